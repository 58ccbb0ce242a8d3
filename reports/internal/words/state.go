package words

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
)

// Variables lists an actor's variables as "name = value", without the bindings that never change.
func (t Teller) Variables(a *trace.Actor) []string {
	var lines []string
	for _, v := range a.Vars {
		if Shown(v) {
			lines = append(lines, t.Variable(v))
		}
	}
	return lines
}

// Shown reports whether views show a variable. They leave out a binding that never changes, and what a front end added.
func Shown(v trace.Var) bool { return !v.Fixed && v.Name != "" }

// Variable gives "name = value".
func (t Teller) Variable(v trace.Var) string {
	return Clip(v.Name, t.Value) + " = " + Clip(v.Value, t.Value)
}

// Position says where an actor is in the handler that it has begun.
func (t Teller) Position(a *trace.Actor) string {
	if a.Line == 0 {
		return "in " + Clip(a.Handling, t.Value)
	}
	return fmt.Sprintf("in %s, line %d", Clip(a.Handling, t.Value), a.Line)
}

// Status says what else holds an actor: a crash, a delay, its own clock, or the replies that it lacks.
func (t Teller) Status(state trace.State, actor int) []string {
	switch a := state[actor]; {
	case a.Life == ir.Crashed:
		return []string{"crashed"}
	case t.Time == ir.TimeGlobal && a.Handling != "":
		return []string{fmt.Sprintf("busy until %d", a.Resumes)}
	case t.Time == ir.TimeFloating:
		return []string{fmt.Sprintf("clock at %d", a.Clock)}
	}
	return t.Waits(state, actor)
}

// Waits says whose replies an actor lacks.
func (t Teller) Waits(state trace.State, actor int) []string {
	var lines []string
	for _, w := range state[actor].Waits {
		where := at(w.Place, w.Place)
		if state[actor].Line == 0 && where != "" { // It waits in an included file.
			where += " of " + Clip(filepath.Base(w.Place.File), 60)
		}
		lines = append(lines, "waits for "+t.Name(state, w.For)+where)
	}
	return First(slices.Compact(lines), max(t.Items, 2))
}

// Present counts the actors of a state that exist.
func Present(state trace.State) (n int) {
	for _, a := range state {
		if a.Life != ir.Absent {
			n++
		}
	}
	return n
}

// Mailbox lists the waiting messages, the next one first.
func (t Teller) Mailbox(state trace.State, actor int) []string {
	var lines []string
	for _, m := range state[actor].Mailbox {
		lines = append(lines, t.Message(state, m)+Due(m, math.MinInt64))
	}
	return lines
}

// Notable picks at most n actors that exist in the state after a step, in their own order. It prefers those that
// the step touched, then those that the violation reads, then those that have work to do.
func Notable(s *trace.Step, v *result.Violation, n int) []int {
	rank, actors := make([]int, len(s.After)), []int{}
	for i, a := range s.After {
		if a.Life != ir.Absent {
			actors = append(actors, i)
		}
		switch {
		case i == s.Actor:
			rank[i] = 5
		case v != nil && slices.ContainsFunc(v.Values, func(read trace.Var) bool { return strings.HasPrefix(read.Name, a.Name+".") }):
			rank[i] = 3
		case v != nil && slices.ContainsFunc(v.Cycle, func(w trace.Wait) bool { return w.Actor == i }):
			rank[i] = 3
		case slices.Contains(s.Made, i):
			rank[i] = 2
		case busy(a):
			rank[i] = 1
		}
	}
	for _, send := range s.Sends {
		to := send.Message.To
		if rank[to] = max(rank[to], 2); send.Lost {
			rank[to] = max(rank[to], 4)
		}
	}
	slices.SortStableFunc(actors, func(a, b int) int { return cmp.Compare(rank[b], rank[a]) })
	if len(actors) > n {
		actors = actors[:n]
		// Idle actors are only noise, except at a stop, where there are no others.
		if s.Fault != nil || slices.ContainsFunc(s.After, busy) {
			actors = slices.DeleteFunc(actors, func(i int) bool { return rank[i] == 0 })
		}
	}
	slices.Sort(actors)
	return actors
}

func busy(a *trace.Actor) bool { return len(a.Mailbox) > 0 || a.Handling != "" }
