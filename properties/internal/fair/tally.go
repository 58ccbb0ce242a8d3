package fair

import (
	"slices"

	"acton/internal/graph"
)

// Tally gathers states and steps, and tells what they still lack to be fair.
type Tally struct {
	*Steps

	begun      bool
	candidates []int32 // the tasks that may be starved: they could step in every state so far
	starved    []bool  // by task: it is a candidate, and has not stepped

	raised  []Duty
	lacking []int  // by duty: 0 if it is not raised, and else 1 plus the alternatives not yet taken
	taken   []bool // by alternative
}

// Tally returns an empty tally.
func (s *Steps) Tally() *Tally {
	return &Tally{Steps: s, starved: make([]bool, len(s.tasks)), lacking: make([]int, len(s.duties)), taken: make([]bool, len(s.dutyOf))}
}

// Reset empties the tally, in time that depends only on what it holds.
func (t *Tally) Reset() {
	for _, task := range t.candidates {
		t.starved[task] = false
	}
	for _, d := range t.raised {
		t.lacking[d] = 0
		clear(t.taken[t.first[d]:][:t.duties[d].alternatives])
	}
	t.begun, t.candidates, t.raised = false, t.candidates[:0], t.raised[:0]
}

// Visit adds a state. The first must come before any step.
func (t *Tally) Visit(state uint32) {
	t.candidates = slices.DeleteFunc(t.candidates, func(task int32) bool {
		t.starved[task] = t.starved[task] && t.canStep(state, task)
		return !t.starved[task]
	})
	if t.begun && !t.hasOffers {
		return
	}
	for _, e := range t.graph.Out(state) {
		s := &t.steps[e.Label]
		if !t.begun && s.enables != noTask && !t.starved[s.enables] {
			t.starved[s.enables], t.candidates = true, append(t.candidates, s.enables)
		}
		for _, d := range s.offers {
			t.raise(d)
		}
	}
	t.begun = true
}

func (t *Tally) raise(d Duty) {
	if t.lacking[d] == 0 {
		t.lacking[d], t.raised = 1+t.duties[d].alternatives, append(t.raised, d)
	}
}

// Take adds a step.
func (t *Tally) Take(label uint32) {
	s := &t.steps[label]
	if s.serves != noTask {
		t.starved[s.serves] = false
	}
	for _, alternative := range s.takes {
		if d := t.dutyOf[alternative]; !t.taken[alternative] {
			t.raise(d)
			t.taken[alternative] = true
			t.lacking[d]--
		}
	}
}

// Wants reports whether an edge, with the state that it leads to, supplies something that is lacking.
func (t *Tally) Wants(e graph.Edge) bool {
	s := &t.steps[e.Label]
	for _, task := range t.candidates {
		if t.starved[task] && (task == s.serves || !t.canStep(e.To, task)) {
			return true
		}
	}
	return slices.ContainsFunc(s.takes, func(alternative int32) bool {
		return !t.taken[alternative] && t.lacking[t.dutyOf[alternative]] > 0
	})
}

// Starved returns an actor with a task that could always step but never did, if there is one.
func (t *Tally) Starved() (actor int, found bool) {
	for _, task := range t.candidates {
		if t.starved[task] {
			return t.tasks[task].actor, true
		}
	}
	return 0, false
}

// Unmet returns, in order, the duties that were raised and lack an alternative.
func (t *Tally) Unmet() []Duty {
	var unmet []Duty
	for _, d := range t.raised {
		if t.lacking[d] > 1 {
			unmet = append(unmet, d)
		}
	}
	slices.Sort(unmet)
	return unmet
}

// Fair reports whether nothing is lacking.
func (t *Tally) Fair() bool {
	_, starved := t.Starved()
	return !starved && len(t.Unmet()) == 0
}

// Settled reports whether nothing is lacking, and no further state or step could change that.
func (t *Tally) Settled() bool { return len(t.duties) == 0 && t.Fair() }

// Cycle makes the tally hold just the edges of a cycle.
func (t *Tally) Cycle(edges []graph.Edge) *Tally {
	t.Reset()
	for _, e := range edges {
		t.Visit(e.To)
		t.Take(e.Label)
	}
	return t
}
