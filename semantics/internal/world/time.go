package world

import (
	"math"
	"slices"

	"acton/internal/ir"
	"acton/semantics/internal/local"
	"acton/semantics/internal/mailbox"
	"acton/semantics/internal/vm"
)

// Two timed states that differ by a constant in all their times behave alike. So every state
// is shifted until its earliest clock reads zero, and then equal behaviour means equal words.
// A model that reads the absolute time is not shifted, except at a stop under floating time
// that no restart can follow.
//
// Both ways of keeping time come down to one operation, Raise: the clocks that are behind some
// moment are brought up to it. Under global time that is the Tick, and all clocks are equal.
// Under floating time it follows every step.

// Never is when an actor with nothing to do is ready.
const Never = math.MaxInt64

// Readiness says when an actor can step, and how it ranks among those that can then.
type Readiness struct {
	Clock, Ready int64
	Priority     int
}

// Readiness returns that of an actor. One that is not alive has no clock, and gives Never for that too.
func (r *Rules) Readiness(slot int, a *local.Actor) Readiness {
	if a.Core.Life != ir.Alive || slot == r.Environment() {
		return Readiness{Clock: Never, Ready: Never}
	}
	t := r.At(slot)
	ready, handler := Readiness{Clock: a.Core.Clock, Ready: Never, Priority: mailbox.NoPriority}, 0
	switch {
	case a.Busy():
		r.strands = vm.Strands(r.strands[:0], a.Core.Frame)
		ready.Ready, handler = ready.Clock+r.strands[0].Left(), int(t.Class.Outermost(r.strands[0].Stack))
	case len(a.Box) > 0:
		r.indexes = r.Policy.Offered(r.indexes[:0], a.Box, t.Class.Class)
		ready.Ready, handler = max(ready.Clock, a.Box[0].Arrival), t.Class.Handlers[a.Box[r.indexes[0]].Index]
	default:
		return ready
	}
	if r.Program.GlobalPriority {
		ready.Priority = mailbox.Priority(t.Class.Funcs[handler].Priority)
	} else if !ir.IsMade(t.Number) {
		ready.Priority = mailbox.Priority(r.Program.Instances[t.Number].Priority)
	}
	return ready
}

// Turn gathers the readiness of a state's actors, and says whose turn it is.
type Turn struct {
	Earliest, Latest int64 // of the clocks
	Soonest          int64
	priority         int
}

// NewTurn returns a turn that knows of no actor.
func NewTurn() Turn { return Turn{Earliest: Never, Latest: math.MinInt64, Soonest: Never} }

// Add takes in one actor.
func (t *Turn) Add(a Readiness) {
	if a.Clock != Never {
		t.Earliest, t.Latest = min(t.Earliest, a.Clock), max(t.Latest, a.Clock)
	}
	if a.Ready < t.Soonest || a.Ready == t.Soonest && a.Priority < t.priority {
		t.Soonest, t.priority = a.Ready, a.Priority
	}
}

// Admits reports whether an actor may step now.
func (t *Turn) Admits(a Readiness) bool {
	return a.Ready == t.Earliest && a.Ready != Never && a.Priority == t.priority
}

// Wait returns how much time must pass before some actor can step. It is 0 if none ever can.
func (t *Turn) Wait() int64 {
	if t.Soonest == Never {
		return 0
	}
	return t.Soonest - t.Earliest
}

func (r *Rules) turn(n *local.Node, slots []int) Turn {
	turn := NewTurn()
	for i := 0; r.Timed && i < len(slots); i++ {
		turn.Add(r.Readiness(slots[i], &n.Actors[slots[i]]))
	}
	return turn
}

// Raising is a moment up to which clocks are raised, and how far all times are then shifted back.
type Raising struct{ To, Shift int64 }

// Raising returns what brings a state to the moment at which its next actor is ready.
func (r *Rules) Raising(t *Turn) Raising {
	switch {
	case t.Earliest == Never:
		return Raising{}
	case t.Soonest == Never && r.Code.Absolute() && r.Settings.Faults.Restart != 0:
		return Raising{To: t.Latest} // a restart goes on from the stop, and must not find time turned back
	case t.Soonest == Never:
		return Raising{To: t.Latest, Shift: t.Latest}
	case r.Code.Absolute():
		return Raising{To: t.Soonest}
	}
	return Raising{To: t.Soonest, Shift: t.Soonest}
}

// raise brings every actor of a state to the moment at which the next is ready.
func (r *Rules) raise(n *local.Node) {
	r.slots = r.Present(r.slots[:0], n)
	turn := r.turn(n, r.slots)
	raising := r.Raising(&turn)
	for _, slot := range r.slots {
		r.Raise(slot, &n.Actors[slot], raising)
	}
	r.note(n, local.Event{Slot: r.Environment(), Shift: raising.Shift})
}

// Raise applies a raising to one actor.
func (r *Rules) Raise(slot int, a *local.Actor, by Raising) {
	core := a.Core
	if core.Life != ir.Alive || slot == r.Environment() {
		return
	}
	if passed := max(0, by.To-core.Clock); passed > 0 || by.Shift != 0 {
		r.words = append(r.words[:0], core.Words...)
		vars, frame, status := r.words[:len(core.Vars)], r.words[len(core.Vars):], core.Status
		r.At(slot).Class.Advance(vars, frame, passed)
		status.Clock += passed - by.Shift
		// A timer that nothing reads has been forgotten, and must not start to count again.
		if vars = r.At(slot).Class.Forget(vars, frame); status != core.Status || !slices.Equal(r.words, core.Words) {
			a.Core = r.CoreWith(slot, vars, frame, status)
		}
	}
	if by.Shift != 0 && len(a.Box) > 0 {
		box := r.NewBox(len(a.Box))
		r.Passes += 8 * len(box)
		for i, m := range a.Box {
			box[i] = r.shift(m, by.Shift)
		}
		a.Box = box
	}
}

type shiftedMessage struct {
	before, after *local.Message
	by            int64
}

func (r *Rules) shift(m *local.Message, by int64) *local.Message {
	cached := &r.shifted[(m.Hash>>20+uint64(by)*31+uint64(m.To)*7)%uint64(len(r.shifted))]
	if cached.before != m || cached.by != by {
		e := m.Envelope
		e.Args, e.Arrival, e.Deadline = slices.Clone(e.Args), e.Arrival-by, vm.Earlier(e.Deadline, by)
		if *cached = (shiftedMessage{before: m, after: r.Post(m.To, &e), by: by}); r.Real {
			cached.after.Note = m.Note
		}
	}
	return cached.after
}
