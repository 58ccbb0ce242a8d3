package symmetry

import (
	"math/rand/v2"
	"slices"

	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

const (
	// These bound the trial by work done, so that it decides the same in every run.
	trialSteps = 1 << 12
	trialWork  = 1 << 18 // successors times actors
	// A trial that could afford fewer steps than this has seen too little to drop the reduction.
	leastSteps = 64
	// leastGain is how many times fewer states there must be for the reduction to be kept.
	leastGain = 1.5
	// An orbit this large can save so much that it is kept if it could be woken at all.
	largeOrbit = 5
)

// Saves reports whether the reduction is likely to merge states. It follows random runs, with a
// fixed seed, and counts the colours that the actors of each orbit take. If n actors take k
// colours, then about k^n states become as many as there are multisets of n colours. Spares that no
// message reaches take one colour, and save nothing.
func (r *Reducer) Saves(initial []*local.Node) bool {
	sizes := make([]int, len(r.group.Orbits))
	for _, orbit := range r.group.Orbits {
		sizes[orbit]++
	}
	random := rand.New(rand.NewPCG(5, 6))
	seen, colours, gain := map[uint64]bool{}, make([]int, len(sizes)), 1.0
	var now *local.Node
	step := 0
	for work := 0; step < trialSteps && work < trialWork; step++ {
		if now == nil {
			r.s.Reset()
			now = r.s.Copy(initial[random.IntN(len(initial))])
		}
		r.colour(now)
		for i, orbit := range r.group.Orbits {
			if sizes[orbit] >= largeOrbit && now.Actors[i].Enabled() {
				return true
			}
			if sizes[orbit] > 1 && !seen[r.colours[i]] {
				gain /= merged(sizes[orbit], colours[orbit])
				seen[r.colours[i]] = true
				colours[orbit]++
				gain *= merged(sizes[orbit], colours[orbit])
			}
		}
		if gain >= leastGain || r.s.Spent() || r.refersToLargeOrbit(now, sizes) {
			return true
		}
		from, successors := now, 0
		now = nil
		r.inner.Successors(from, func(n *local.Node) {
			if successors++; n.Fault == vm.NoFault && random.IntN(successors) == 0 {
				now = n
			}
		})
		work += successors * len(sizes)
	}
	return step < leastSteps
}

// merged returns k^n over the number of multisets of n out of k.
func merged(n, k int) float64 {
	ratio := 1.0
	for i := 1; i <= n && k > 1; i++ {
		ratio *= float64(k*i) / float64(k+i-1)
	}
	return ratio
}

// refersToLargeOrbit reports whether an actor that is in no orbit knows a member of a large one. It
// could start them later than the trial looks.
func (r *Reducer) refersToLargeOrbit(n *local.Node, sizes []int) bool {
	large := func(ref reference) bool { return sizes[r.group.Orbits[ref.to]] >= largeOrbit }
	for i, movable := range r.group.movable {
		if !movable && slices.ContainsFunc(r.coreShape(i, n.Actors[i].Core).refs, large) {
			return true
		}
	}
	return false
}
