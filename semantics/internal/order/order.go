// Package order explores one order of steps where one is enough.
//
// Three rules work together. Each leaves, from every state, a successor that is no
// farther from any violation; docs/reductions.md gives the arguments.
//
//   - If what the other actors can still do cannot meet the next steps of a few,
//     only those few are taken.
//   - If that leaves a single step, it is taken at once, and the state before it is not stored.
//   - Otherwise every actor moves, but steps that nobody else can observe wait until
//     they lead to one that can be observed.
package order

import (
	"math/bits"

	"acton/internal/host"
	"acton/semantics/internal/local"
)

// Reducer is the reduced next-state function of one worker.
type Reducer struct {
	s       *local.Stepper
	futures *Futures // nil if they are not known
	cache   []itemCache
	items   []item
	fired   []uint64 // the sticky steps of this hurry, by hash of content
	delays  []*[delaySlots]*delay
	current []*delay // of the state being expanded
	idle    delay
	// blockers are the rivals of each enabled actor in the state being expanded.
	blockers [MostActors]uint64
	enabled  uint64
	resting  uint64 // actors that hurrying only takes round a cycle, back to where they are
	hurried  int    // steps so far
	scanned  int    // queued work that has been looked at so far
}

// New returns a reducer. Without futures it only postpones silent steps.
func New(s *local.Stepper, futures *Futures) *Reducer {
	n := len(s.Actors)
	return &Reducer{s: s, futures: futures, cache: make([]itemCache, n), delays: make([]*[delaySlots]*delay, n), current: host.Private[*delay](n)}
}

// Successors implements local.Next.
func (r *Reducer) Successors(n *local.Node, emit func(*local.Node)) {
	few := r.enough(n)
	if r.resting = 0; few == 0 {
		r.postpone(n, func(next *local.Node) { emit(r.hurry(n, next, mostSticky)) })
		return
	}
	for ; few != 0; few &= few - 1 {
		actor := bits.TrailingZeros64(few)
		step := r.s.StepOf(actor, &n.Actors[actor])
		for i := range step.Outcomes {
			next := r.s.Copy(n)
			r.s.Do(next, actor, &step.Outcomes[i])
			emit(r.hurry(n, next, 0))
		}
	}
}

func enabledIn(n *local.Node) (enabled uint64) {
	for i := range n.Actors {
		if n.Actors[i].Enabled() {
			enabled |= 1 << i
		}
	}
	return enabled
}

// enough returns the smallest set of actors whose steps stand for all, or 0 if
// only all of them do. No sticky step is in it, so it cannot go round a cycle.
func (r *Reducer) enough(n *local.Node) uint64 {
	if r.futures == nil {
		return 0
	}
	enabled := enabledIn(n)
	if r.enabled = 0; enabled&(enabled-1) == 0 || !r.gather(n) {
		return 0
	}
	r.enabled = enabled
	var sticky uint64
	for rest := enabled; rest != 0; rest &= rest - 1 {
		actor := bits.TrailingZeros64(rest)
		step := r.s.StepOf(actor, &n.Actors[actor])
		if r.blockers[actor] = r.rivals(n, actor, step); r.sticky(n, actor, step) {
			sticky |= 1 << actor
		}
	}
	best := enabled
	for rest := enabled; rest != 0; rest &= rest - 1 {
		set := rest & -rest
		for todo := set; todo != 0 && set&sticky == 0; {
			more := r.blockers[bits.TrailingZeros64(todo)] & enabled &^ set
			set, todo = set|more, todo&(todo-1)|more
		}
		if set&sticky == 0 && bits.OnesCount64(set) < bits.OnesCount64(best) {
			best = set
		}
	}
	if best == enabled {
		return 0
	}
	return best
}
