package order

import (
	"math"

	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

// Use says how much of the reduction a general model gets.
type Use int

// The uses.
const (
	Nothing Use = iota
	DeferralOnly
	Everything
)

// Work is counted in plain steps on packed states, so that a choice is the same in every run. The
// weights are rough measurements.
const (
	applyWork    = 8 // to take an offer on an unpacked state, besides one for each slot
	slotWork     = 4 // to list the offers of a slot
	waitingWork  = 4 // of a plain step where actors wait for replies
	renamingWork = 4 // for each slot, to put a successor in canonical form

	slotsPerWork = 16 // whose marks a closure clears

	censusStates = 2000
	censusWork   = 1 << 19
	deepest      = 1 << 16
)

// Choose estimates which use of the reduction gives the fastest search. Renamed says that the symmetry
// reduction is used too.
//
// For each use it counts the states that lie within the same number of the model's steps, and the work
// for one of them. A reduced state costs ten to a hundred plain ones. But the saving multiplies with the
// depth, and a census sees only the first steps, so the saving is raised to a power. Where the whole
// graph is small, time is no concern, and the fewest states win.
func Choose(store *local.Store, summary *Summary, initial []*local.Node, renamed bool) Use {
	plain := countPlain(world.New(store.NewTrial()), initial)
	if plain.complete {
		return Everything
	}
	power, depth := 1.5, len(plain.within)-1
	best, least := Nothing, plain.workPerState(renamed)
	if summary.creates {
		// The first steps of such a model are mostly its set-up, so they show even less of the saving.
		power, depth, least = 2, deepest, 2*least
	}
	for _, use := range []Use{Everything, DeferralOnly} {
		g := NewGeneral(world.New(store.NewTrial()), summary, use == Everything)
		g.maxWork = censusWork
		reduced := count(g.r, initial, depth, g.expand, &g.work)
		if reduced.complete {
			return use
		}
		shared := min(len(plain.within), len(reduced.within)) - 1
		saving := math.Pow(float64(plain.within[shared])/float64(reduced.within[shared]), power)
		if work := reduced.workPerState(renamed) / saving; work < least {
			best, least = use, work
		}
		depth = len(plain.within) - 1
	}
	return best
}

// census is what a bounded search counted.
type census struct {
	within   []int // by depth: the states that are at most that many of the model's steps away
	complete bool  // there are no others

	expanded, work int
	slots          int // of all successors together
}

func (c *census) workPerState(renamed bool) float64 {
	work := c.work
	if renamed {
		work += renamingWork * c.slots
	}
	return float64(work) / float64(max(1, c.expanded))
}

func countPlain(r *world.Rules, initial []*local.Node) census {
	work, each := 0, 1
	if r.Waits {
		each = waitingWork
	}
	return count(r, initial, deepest, func(n *local.Node, emit emitter) {
		r.Successors(n, func(next *local.Node) {
			work += each
			emit(next, 1)
		})
	}, &work)
}

// count is Dijkstra's search with a bucket for each depth. It knows states by their hashes alone, since
// no verdict rests on it. Expand adds to work.
func count(r *world.Rules, initial []*local.Node, depth int, expand func(*local.Node, emitter), work *int) (c census) {
	buckets, nearest := [][]*local.Node{initial}, map[uint64]int{}
	for _, n := range initial {
		nearest[r.Hash(n)] = 0
	}
	spent := func() bool { return *work > censusWork || c.slots > censusWork || r.Spent() }
	states := 0
	for at := 0; at < len(buckets); at++ {
		var layer []*local.Node
		for _, n := range buckets[at] {
			if nearest[r.Hash(n)] == at {
				layer = append(layer, n)
			}
		}
		states += len(layer)
		if c.within = append(c.within, states); states >= censusStates || at == depth {
			return c
		}
		for _, n := range layer {
			r.Reset()
			expand(n, func(next *local.Node, steps int) {
				c.slots += len(next.Actors)
				if r.Interrupted = spent(); next.Fault != vm.NoFault || r.Interrupted {
					return
				}
				hash, far := r.Hash(next), min(at+steps, depth+1)
				if known, met := nearest[hash]; !met || far < known {
					for len(buckets) <= far {
						buckets = append(buckets, nil)
					}
					nearest[hash], buckets[far] = far, append(buckets[far], next.Detach())
				}
			})
			if c.expanded, c.work = c.expanded+1, *work; spent() {
				return c
			}
		}
	}
	c.complete = true
	return c
}
