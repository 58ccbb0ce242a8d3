package order

import (
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

// These bound a census by work done, so that it decides the same in every run.
const (
	censusStates = 2000
	censusWork   = 1 << 19 // steps times actors
)

// Census counts the states that lie within some number of steps of the initial ones.
type Census struct {
	States, Depth int
	Complete      bool // there are no others
}

// CountPlain counts states without reduction, as deep as it can afford.
func CountPlain(r *world.Rules, initial []*local.Node) Census {
	return count(r, initial, censusStates, func(n *local.Node, emit emitter) {
		r.Successors(n, func(next *local.Node) { emit(next, 1) })
	})
}

// Count counts the states that the reduction stores, up to a depth in steps of the model. Compared with
// CountPlain at that depth, it shows what the reduction saves. The saving mostly grows with the depth.
func (g *General) Count(initial []*local.Node, depth int) Census {
	return count(g.r, initial, depth, g.expand)
}

// count is Dijkstra's search with a bucket for each depth. It knows states by their hashes alone, since
// no verdict rests on it.
func count(r *world.Rules, initial []*local.Node, depth int, expand func(*local.Node, emitter)) Census {
	buckets, nearest := make([][]*local.Node, depth+1), map[uint64]int{}
	for _, n := range initial {
		buckets[0], nearest[r.Hash(n)] = append(buckets[0], n), 0
	}
	census, work, deepest := Census{}, 0, 0
	for ; census.Depth <= deepest; census.Depth++ {
		var layer []*local.Node
		for _, n := range buckets[census.Depth] {
			if nearest[r.Hash(n)] == census.Depth {
				layer = append(layer, n)
			}
		}
		if census.States += len(layer); census.States >= censusStates || census.Depth == depth {
			return census
		}
		for _, n := range layer {
			r.Reset()
			expand(n, func(next *local.Node, steps int) {
				at := census.Depth + steps
				if work += steps * len(next.Actors); next.Fault != vm.NoFault || at > depth || work > censusWork {
					return
				}
				hash := r.Hash(next)
				if known, met := nearest[hash]; !met || at < known {
					nearest[hash], buckets[at], deepest = at, append(buckets[at], next.Detach()), max(deepest, at)
				}
			})
			if work > censusWork || r.Spent() {
				return census
			}
		}
	}
	census.Complete = true
	return census
}
