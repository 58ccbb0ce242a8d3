package order

import (
	"math/bits"

	"acton/semantics/internal/local"
)

// stubbornSet returns the smallest set of enabled actors whose next steps may stand for all
// the steps of a state. It returns 0 if there is none, and the state must be fully expanded.
//
// A set is stubborn if it is closed under dependence: whatever the actors outside it do
// first, through any chain of messages, is independent of the steps in it. A run to a
// violation then either has one of those steps, which can be moved to its front, or has none,
// and is still possible after any of them. Each enabled actor is tried as the seed of such a
// closure. The cycle proviso rules out the sets that have a proviso step.
func (r *Reducer) stubbornSet(n *local.Node) uint64 {
	if r.footprints == nil {
		return 0
	}
	enabled := enabledIn(n)
	if r.enabled = 0; enabled&(enabled-1) == 0 || !r.listPending(n) {
		return 0
	}
	r.enabled = enabled
	var proviso uint64
	for rest := enabled; rest != 0; rest &= rest - 1 {
		actor := bits.TrailingZeros64(rest)
		step := r.s.StepOf(actor, &n.Actors[actor])
		if r.dependents[actor] = r.dependentsOf(n, actor, step); r.isProvisoStep(n, actor, step) {
			proviso |= 1 << actor
		}
	}
	best := enabled
	for rest := enabled; rest != 0; rest &= rest - 1 {
		set := rest & -rest
		for todo := set; todo != 0 && set&proviso == 0; {
			more := r.dependents[bits.TrailingZeros64(todo)] & enabled &^ set
			set, todo = set|more, todo&(todo-1)|more
		}
		if set&proviso == 0 && bits.OnesCount64(set) < bits.OnesCount64(best) {
			best = set
		}
	}
	if best == enabled {
		return 0
	}
	return best
}

func enabledIn(n *local.Node) (enabled uint64) {
	for i := range n.Actors {
		if n.Actors[i].Enabled() {
			enabled |= 1 << i
		}
	}
	return enabled
}
