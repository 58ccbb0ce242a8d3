package lasso

import (
	"cmp"
	"iter"
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/properties/internal/budget"
	"acton/properties/internal/fair"
)

const (
	// Nobody reads a lasso longer than maxTidied, so it is only folded.
	maxTidied = 2000
	// maxTried bounds the values that are computed for all the variants that are tried.
	maxTried = 1 << 23
)

// Shortened returns a lasso that is no longer, is still fair, and still violates f.
func (l Lasso) Shortened(b budget.Budget, g *graph.Graph, f *ir.Formula, truth Truth, fairness *fair.Tally) Lasso {
	l = l.folded()
	if len(l.Path) > maxTidied {
		return l
	}
	cost := size(f)
	for tried, improved := 0, true; improved; {
		improved = false
		for other := range l.variants(b, g) {
			if tried += cost * len(l.Path); tried > maxTried || b.Tick() != nil {
				return l
			}
			if len(other.Path) < len(l.Path) && other.Refutes(f, truth, fairness) {
				l, improved = other.folded(), true
				break
			}
		}
	}
	return l
}

// folded starts the cycle as early as the same run allows.
func (l Lasso) folded() Lasso {
	for last := len(l.Path) - 1; 0 < l.Loop && l.Loop < last; last-- {
		if l.Path[l.Loop] != l.Path[last] || l.Path[l.Loop-1].To != l.Path[last-1].To {
			break
		}
		l = Lasso{l.Path[:last], l.Loop - 1}
	}
	return l
}

// variants yields other runs of the graph: wherever a state comes twice, the one that
// stays in that loop and the one that skips it; and the one with the shortest stem.
func (l Lasso) variants(b budget.Budget, g *graph.Graph) iter.Seq[Lasso] {
	return func(yield func(Lasso) bool) {
		earlier := map[uint32][]int{}
		for j, e := range l.Path {
			for _, i := range earlier[e.To] {
				if !yield(Lasso{l.Path[:j+1], i}) {
					return
				}
				skipped := slices.Concat(l.Path[:i+1], l.Path[j+1:])
				if j <= l.Loop && !yield(Lasso{skipped, l.Loop - (j - i)}) {
					return
				}
				if i >= l.Loop && j-i < len(l.Cycle()) && !yield(Lasso{skipped, l.Loop}) {
					return
				}
			}
			earlier[e.To] = append(earlier[e.To], j)
		}
		ring := l.Path[l.Loop:]
		nearest := slices.MinFunc(ring, func(x, y graph.Edge) int { return cmp.Compare(x.To, y.To) })
		if stem, err := PathTo(b, g, nearest.To); err == nil {
			at, cycle := slices.Index(ring, nearest), l.Cycle()
			yield(Lasso{slices.Concat(stem, cycle[at:], cycle[:at]), len(stem) - 1})
		}
	}
}
