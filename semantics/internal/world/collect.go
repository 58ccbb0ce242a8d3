package world

import (
	"slices"

	"acton/internal/ir"
	"acton/semantics/internal/local"
)

// Collection is mark and sweep over actors. The roots are the instances and every actor that
// can act by itself. An actor that no root leads to can never get a message again, so
// dropping it changes no behaviour, and frees its name. The invariant is that every state
// which a step leaves holds no such actor.

// IsRoot reports whether an actor stays, whether or not anything refers to it.
func (r *Rules) IsRoot(slot int, a *local.Actor) bool {
	return slot <= r.Environment() || a.Core.Life == ir.Alive && (a.Enabled() || r.HasTimeout(slot))
}

func (r *Rules) collect(n *local.Node) {
	r.reached = append(r.reached[:0], make([]bool, len(n.Actors))...)
	pending := r.slots[:0]
	reach := func(actors []int) {
		for _, actor := range actors {
			if slot := r.SlotOf(actor); slot < len(r.reached) && !r.reached[slot] {
				r.reached[slot], pending = true, append(pending, slot)
			}
		}
	}
	for slot := range n.Actors {
		if r.IsRoot(slot, &n.Actors[slot]) {
			r.reached[slot], pending = true, append(pending, slot)
		}
	}
	for i := 0; i < len(pending); i++ {
		a := &n.Actors[pending[i]]
		reach(a.Core.Mentions)
		for _, m := range a.Box {
			reach(m.Mentions)
		}
	}
	r.slots = pending
	for slot, reached := range r.reached {
		if life := n.Actors[slot].Core.Life; !reached && life != ir.Absent {
			if n.Actors[slot] = (local.Actor{Core: r.Absent(slot)}); r.Program.MustEnd && life == ir.Alive {
				r.abandon(n, r.Program.ClassIndex(r.At(slot).Number))
			}
			r.note(n, local.Event{Slot: slot, Collected: true})
		}
	}
}

// abandon remembers that an actor of a class was dropped though it had not ended.
func (r *Rules) abandon(n *local.Node, class int) {
	if at, known := slices.BinarySearch(r.Abandoned(n), ir.Value(class)); !known {
		environment := &n.Actors[r.Environment()]
		environment.Core = r.Core(r.Environment(), slices.Insert(slices.Clone(environment.Core.Vars), budgets+at, ir.Value(class)), nil)
	}
}

// Abandoned returns the classes of which an actor was dropped before it ended.
func (r *Rules) Abandoned(n *local.Node) []ir.Value {
	if !r.General {
		return nil
	}
	return n.Actors[r.Environment()].Core.Vars[budgets:]
}
