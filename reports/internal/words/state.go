package words

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"acton/internal/result"
	"acton/internal/trace"
)

// Variables lists an actor's variables as "name = value", without the bindings that never change.
func (t Teller) Variables(a *trace.Actor) []string {
	var lines []string
	for _, v := range a.Vars {
		if !v.Fixed {
			lines = append(lines, t.Variable(v))
		}
	}
	return lines
}

// Variable gives "name = value".
func (t Teller) Variable(v trace.Var) string {
	return Clip(v.Name, t.Value) + " = " + Clip(v.Value, t.Value)
}

// Position says where an actor is in the handler that it has begun.
func (t Teller) Position(a *trace.Actor) string {
	return fmt.Sprintf("in %s, line %d", Clip(a.Handling, t.Value), a.Line)
}

// Mailbox lists the waiting messages, the next one first.
func (t Teller) Mailbox(state trace.State, actor int) []string {
	var lines []string
	for _, m := range state[actor].Mailbox {
		lines = append(lines, t.Message(state, m))
	}
	return lines
}

// Notable picks at most n actors of the state after a step, in their own order. It prefers those that
// the step touched, then those that the violation reads, then those that have work to do.
func Notable(s *trace.Step, v *result.Violation, n int) []int {
	rank, actors := make([]int, len(s.After)), make([]int, len(s.After))
	for i, a := range s.After {
		actors[i] = i
		switch {
		case i == s.Actor:
			rank[i] = 5
		case v != nil && slices.ContainsFunc(v.Values, func(read trace.Var) bool { return strings.HasPrefix(read.Name, a.Name+".") }):
			rank[i] = 3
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

// Kind names the kind of a violation for a reader. JSON files a final condition
// that fails under deadlocks, but a system that stops in the wrong state is not stuck.
func Kind(kind trace.Kind, property string) string {
	if kind == trace.Deadlock && property != "" {
		return "final condition"
	}
	return string(kind)
}

// Headline names a violation in a few words.
func Headline(v *result.Violation) string {
	name := Clip(v.Property, 60)
	switch v.Kind {
	case trace.Invariant:
		return "invariant " + name + " fails"
	case trace.LTL:
		return "LTL property " + name + " fails"
	case trace.Unreachable:
		return name + " is unreachable"
	case trace.Overflow:
		return "mailbox overflow"
	case trace.Assertion:
		return "assertion fails"
	case trace.Runtime:
		return "runtime error"
	case trace.Deadlock:
		if name != "" {
			return "final condition " + name + " fails"
		}
	}
	return string(v.Kind)
}
