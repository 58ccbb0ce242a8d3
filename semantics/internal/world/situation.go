package world

import (
	"slices"

	"acton/internal/ir"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// Situation appends the words of a state's ir.Situation.
func (r *Rules) Situation(words []ir.Value, n *local.Node) []ir.Value {
	if !r.General {
		return words
	}
	ending := ir.Undeclared
	if r.Program.MustEnd && r.allEnded(n) {
		ending = ir.Finished
	} else if r.Waits && len(r.Cycle(n)) > 0 {
		ending = ir.Stuck
	}
	words = append(words, ir.Value(ending))
	for slot := range r.Actors {
		words = append(words, ir.Value(n.Actors[slot].Core.Life))
	}
	return words
}

func (r *Rules) allEnded(n *local.Node) bool {
	for slot := range n.Actors {
		if slot != r.Environment() && n.Actors[slot].Core.Life == ir.Alive {
			return false
		}
	}
	return len(r.Abandoned(n)) == 0
}

// Wait says that a strand of the actor in one slot lacks a reply of the one in another.
type Wait struct {
	Slot, For, Strand int
	Site              vm.Site
}

// WaitsOf appends the replies that an actor lacks. It also reports whether each of its strands lacks one.
func (r *Rules) WaitsOf(waits []Wait, slot int, a *local.Actor) (all []Wait, blocked bool) {
	r.strands, blocked = vm.Strands(r.strands[:0], a.Core.Frame), a.Busy()
	for strand := range r.strands {
		s, before := &r.strands[strand], len(waits)
		for i := missingReply(s, a.Box, 0); i >= 0; i = missingReply(s, a.Box, i+1) {
			_, from := s.Reply(i)
			waits = append(waits, Wait{Slot: slot, For: r.SlotOf(from), Strand: strand, Site: s.Asked()})
		}
		blocked = blocked && len(waits) > before
	}
	return waits, blocked
}

// Cycle returns actors that will wait for each other for ever, each for the next, or nil.
//
// It looks for the greatest set of actors whose every strand waits for one of the set. It
// starts from all that are blocked, and strikes out any with a strand that waits only for
// actors outside, until none is left to strike. Following waits within what remains must come round.
func (r *Rules) Cycle(n *local.Node) []Wait {
	r.reached = append(r.reached[:0], make([]bool, len(n.Actors))...)
	waits, stuck := r.waits[:0], r.reached
	for slot := range n.Actors {
		if a := &n.Actors[slot]; a.Busy() {
			waits, stuck[slot] = r.WaitsOf(waits, slot, a)
		}
	}
	r.waits, r.reached = waits, stuck
	inside := func(w Wait) bool { return w.For < len(stuck) && stuck[w.For] }
	for struck := true; struck; {
		struck = false
		for rest := waits; len(rest) > 0; {
			end := 1
			for end < len(rest) && rest[end].Slot == rest[0].Slot && rest[end].Strand == rest[0].Strand {
				end++
			}
			if stuck[rest[0].Slot] && !slices.ContainsFunc(rest[:end], inside) {
				stuck[rest[0].Slot], struck = false, true
			}
			rest = rest[end:]
		}
	}
	if !slices.Contains(stuck, true) {
		return nil
	}
	present := r.Present(nil, n)
	var path []Wait
	for slot := present[slices.IndexFunc(present, func(slot int) bool { return stuck[slot] })]; ; slot = path[len(path)-1].For {
		if at := slices.IndexFunc(path, func(w Wait) bool { return w.Slot == slot }); at >= 0 {
			return path[at:]
		}
		path = append(path, waits[slices.IndexFunc(waits, func(w Wait) bool { return w.Slot == slot && inside(w) })])
	}
}
