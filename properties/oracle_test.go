package properties

import (
	"errors"
	"fmt"
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/trace"
)

// This file decides formulas by brute force. It shares no code with what it checks.

// atomAt reads an atom that bit made.
func (m *model) atomAt(f *ir.Formula, state uint32) bool {
	mask := f.Atom.(*ir.Binary).X.(*ir.Binary).Y.(*ir.Const).Value
	return m.values[state]&mask != 0
}

// out returns the edges of a state, if it is expanded.
func (m *model) out(state uint32) []graph.Edge {
	if int(state) >= m.Expanded() {
		return nil
	}
	return m.Out(state)
}

// owed returns the steps of a state that are no faults.
func (m *model) owed(state uint32) (labels []graph.Label) {
	for _, e := range m.out(state) {
		if m.Labels[e.Label].Action == trace.Run {
			labels = append(labels, m.Labels[e.Label])
		}
	}
	return labels
}

func (m *model) stops(state uint32) bool { return int(state) < m.Expanded() && len(m.owed(state)) == 0 }

// unfair says what is unfair about repeating some states and steps for ever.
func (m *model) unfair(states []uint32, labels []graph.Label, fairness ir.Fairness) error {
	if fairness == ir.FairNone {
		return nil
	}
	for _, state := range states {
		for _, owed := range m.owed(state) {
			same := func(l graph.Label) bool { return l.Actor == owed.Actor && l.Task == owed.Task }
			isMessage := owed.Task != 0 && !owed.Resumed
			rests := !isMessage && slices.ContainsFunc(states, func(s uint32) bool { return !slices.ContainsFunc(m.owed(s), same) })
			if !rests && !slices.ContainsFunc(labels, func(l graph.Label) bool { return same(l) && (l.Action == trace.Run || l.Action == trace.Lose) }) {
				return fmt.Errorf("task %d of actor %d starves", owed.Task, owed.Actor)
			}
			if fairness == ir.FairChoices && owed.Handles != 0 && !slices.ContainsFunc(labels, func(l graph.Label) bool { return l.Handles == owed.Handles }) {
				return fmt.Errorf("message %d is never handled", owed.Handles)
			}
		}
	}
	if fairness == ir.FairActors {
		return nil
	}
	taken := map[[3]int]map[int]bool{}
	for _, l := range labels {
		for _, c := range l.Choices {
			site := [3]int{l.Actor, c.Site, c.Of}
			if taken[site] == nil {
				taken[site] = map[int]bool{}
			}
			taken[site][c.Index] = true
		}
	}
	for site, alternatives := range taken {
		if len(alternatives) < site[2] {
			return fmt.Errorf("actor %d is biased at site %d", site[0], site[1])
		}
	}
	return nil
}

// recheck follows a counterexample through the graph, and holds it against the definitions.
func (m *model) recheck(c *Counterexample, f *ir.Formula, fairness ir.Fairness) error {
	var states []uint32
	var labels []graph.Label
	edges := m.Starts
	for _, move := range slices.Concat([]trace.Move{{Actor: -1, Choices: c.Schedule.Start}}, c.Schedule.Moves) {
		i := slices.IndexFunc(edges, func(e graph.Edge) bool {
			return m.Move(e).Actor == move.Actor && (move.Actor < 0 || m.Move(e).Offer == move.Offer) && slices.Equal(m.Move(e).Choices, move.Choices)
		})
		if i < 0 {
			return fmt.Errorf("no edge for %v", move)
		}
		states, labels = append(states, edges[i].To), append(labels, m.Labels[edges[i].Label])
		edges = m.out(edges[i].To)
	}
	last := len(states) - 1
	switch {
	case c.Loop < 0:
		return m.recheckPrefix(states, f)
	case states[c.Loop] != states[last]:
		return errors.New("the cycle does not close")
	case c.Loop == last && !m.stops(states[last]):
		return errors.New("the run stops where it could go on")
	case c.Loop == last:
		states = append(states, states[last])
	}
	if m.trueAt(f, states[:c.Loop], states[c.Loop:len(states)-1], 0) {
		return errors.New("the run satisfies the formula")
	}
	return m.unfair(states[c.Loop:], labels[c.Loop+1:], fairness)
}

// recheckPrefix lets a finite run go on with any one value, and then any other for ever.
func (m *model) recheckPrefix(states []uint32, f *ir.Formula) error {
	free := &model{values: slices.Concat(m.values, []ir.Value{0, 1, 2, 3, 4, 5, 6, 7})}
	for next := range uint32(64) {
		first := uint32(len(m.values))
		if free.trueAt(f, append(slices.Clip(states), first+next/8), []uint32{first + next%8}, 0) {
			return errors.New("the finite run can go on to satisfy the formula")
		}
	}
	return nil
}

// trueAt evaluates a formula at a moment of an endless run, by looking far enough ahead.
func (m *model) trueAt(f *ir.Formula, stem, cycle []uint32, now int) bool {
	at := func(f *ir.Formula, moment int) bool { return m.trueAt(f, stem, cycle, moment) }
	switch f.Op {
	case ir.Atom:
		if now < len(stem) {
			return m.atomAt(f, stem[now])
		}
		return m.atomAt(f, cycle[(now-len(stem))%len(cycle)])
	case ir.Negation:
		return !at(f.X, now)
	case ir.Conjunction:
		return at(f.X, now) && at(f.Y, now)
	case ir.Disjunction:
		return at(f.X, now) || at(f.Y, now)
	case ir.Next:
		return at(f.X, now+1)
	}
	for moment := now; moment < max(now, len(stem))+len(cycle); moment++ {
		if value, settled := settles(f, func(g *ir.Formula) bool { return at(g, moment) }); settled {
			return value
		}
	}
	return f.Op != ir.Eventually && f.Op != ir.Until
}

// settles says whether the values of its operands at one moment settle G, F, U, W or R.
func settles(f *ir.Formula, value func(*ir.Formula) bool) (result, settled bool) {
	x := value(f.X)
	switch f.Op {
	case ir.Always:
		return false, !x
	case ir.Eventually:
		return true, x
	}
	y := value(f.Y)
	if f.Op == ir.Release {
		return y, x || !y
	}
	return y, y || !x
}

// guess is a state, with a guessed value for each temporal subformula.
type guess struct {
	state uint32
	bits  int
	ended bool // the run has stopped here, and takes no fault any more
}

// guesser tries every guess in every state, after Lichtenstein and Pnueli.
type guesser struct {
	*model
	temporal []*ir.Formula
}

type guessedStep struct {
	to    guess
	label graph.Label
	needs int // the sites and messages, as bits, that a fair run cannot avoid if it keeps taking this step
}

func (g guesser) value(f *ir.Formula, at guess) bool {
	switch f.Op {
	case ir.Atom:
		return g.atomAt(f, at.state)
	case ir.Negation:
		return !g.value(f.X, at)
	case ir.Conjunction:
		return g.value(f.X, at) && g.value(f.Y, at)
	case ir.Disjunction:
		return g.value(f.X, at) || g.value(f.Y, at)
	}
	return at.bits>>slices.Index(g.temporal, f)&1 == 1
}

func (g guesser) settled(f *ir.Formula, at guess) (result, settled bool) {
	return settles(f, func(operand *ir.Formula) bool { return g.value(operand, at) })
}

// steps returns the steps to every guess that is consistent with this one.
func (g guesser) steps(from guess) (steps []guessedStep) {
	offered := 0
	for _, l := range g.owed(from.state) {
		offered |= messageMask(l)
	}
	add := func(state uint32, label graph.Label) {
		for bits := range 1 << len(g.temporal) {
			to := guess{state, bits, label.Actor < 0}
			if !slices.ContainsFunc(g.temporal, func(f *ir.Formula) bool { return g.value(f, from) != g.follows(f, from, to) }) {
				steps = append(steps, guessedStep{to, label, offered | siteMask(label)})
			}
		}
	}
	for _, e := range g.out(from.state) {
		if e.To != graph.Failed && !from.ended {
			add(e.To, g.Labels[e.Label])
		}
	}
	if g.stops(from.state) {
		add(from.state, graph.Label{Actor: -1})
	}
	return steps
}

func (g guesser) follows(f *ir.Formula, from, to guess) bool {
	if f.Op == ir.Next {
		return g.value(f.X, to)
	}
	if result, settled := g.settled(f, from); settled {
		return result
	}
	return g.value(f, to)
}

// honest reports whether guesses that repeat for ever keep every promise that they make.
func (g guesser) honest(guesses []guess) bool {
	return !slices.ContainsFunc(g.temporal, func(f *ir.Formula) bool {
		return f.Op != ir.Next && !slices.ContainsFunc(guesses, func(at guess) bool {
			_, settled := g.settled(f, at)
			return settled || g.value(f, at) == (f.Op != ir.Eventually && f.Op != ir.Until)
		})
	})
}

// violatedUnder returns the fairness settings under which some lasso violates f.
func (m *model) violatedUnder(f *ir.Formula) map[ir.Fairness]bool {
	g := guesser{model: m}
	f.Walk(func(part *ir.Formula) {
		if part.Op >= ir.Next {
			g.temporal = append(g.temporal, part)
		}
	})
	steps := map[guess][]guessedStep{}
	var reach func(at guess)
	reach = func(at guess) {
		if _, known := steps[at]; !known {
			steps[at] = g.steps(at)
			for _, s := range steps[at] {
				reach(s.to)
			}
		}
	}
	for _, e := range m.Starts {
		for bits := range 1 << len(g.temporal) {
			if start := (guess{e.To, bits, false}); !g.value(f, start) {
				reach(start)
			}
		}
	}
	// A fair run avoids some set of sites and messages in the end. Try every such set.
	sites := 0
	for _, l := range m.Labels {
		sites |= siteMask(l) | messageMask(l)
	}
	violated := map[ir.Fairness]bool{}
	for avoided := range sites + 1 {
		if avoided&^sites == 0 && !violated[ir.FairChoices] {
			g.judgeCycles(steps, avoided, violated)
		}
	}
	return violated
}

func siteMask(l graph.Label) (mask int) {
	for _, c := range l.Choices {
		if l.Actor >= 0 {
			mask |= 1 << (2*l.Actor + c.Site)
		}
	}
	return mask
}

func messageMask(l graph.Label) int { return int(l.Handles) << 6 }

// judgeCycles looks at each greatest set of guesses that reach each other without the avoided sites.
func (g guesser) judgeCycles(steps map[guess][]guessedStep, avoided int, violated map[ir.Fairness]bool) {
	reaches := map[guess]map[guess]bool{}
	for from := range steps {
		reaches[from] = map[guess]bool{}
		for queue := []guess{from}; len(queue) > 0; queue = queue[1:] {
			for _, s := range steps[queue[0]] {
				if s.needs&avoided == 0 && !reaches[from][s.to] {
					reaches[from][s.to], queue = true, append(queue, s.to)
				}
			}
		}
	}
	judged := map[guess]bool{}
	for root := range steps {
		if judged[root] || !reaches[root][root] {
			continue
		}
		var guesses []guess
		var states []uint32
		var labels []graph.Label
		for at := range reaches[root] {
			if reaches[at][root] {
				judged[at], guesses, states = true, append(guesses, at), append(states, at.state)
			}
			for _, s := range steps[at] {
				if s.needs&avoided == 0 && reaches[s.to][root] {
					labels = append(labels, s.label)
				}
			}
		}
		for _, fairness := range everyFairness {
			violated[fairness] = violated[fairness] || g.honest(guesses) && g.unfair(states, labels, fairness) == nil
		}
	}
}

var everyFairness = []ir.Fairness{ir.FairNone, ir.FairActors, ir.FairChoices}
