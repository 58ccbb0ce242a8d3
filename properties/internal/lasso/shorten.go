package lasso

import (
	"cmp"
	"iter"
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/properties/internal/budget"
)

const (
	// Nobody reads a lasso longer than maxShortened, so it is only folded.
	maxShortened = 2000
	// maxTried bounds the values that are computed for all the variants that are tried.
	maxTried = 1 << 23
)

// Shortened returns a lasso that is no longer, is still fair, and still violates f.
// A finite run is already as short as it can be.
func (c *Checker) Shortened(r Run, f *ir.Formula) Run {
	r = r.folded()
	if r.Loop == NoLoop || len(r.Path) > maxShortened {
		return r
	}
	cost := size(f)
	for tried, improved := 0, true; improved; {
		improved = false
		for other := range r.variants(c.Budget, c.Graph) {
			if tried += cost * len(r.Path); tried > maxTried || c.Budget.Tick() != nil {
				return r
			}
			if len(other.Path) < len(r.Path) && c.Refutes(other, f) {
				r, improved = other.folded(), true
				break
			}
		}
	}
	return r
}

// folded starts the cycle as early as the same run allows.
func (r Run) folded() Run {
	for last := len(r.Path) - 1; 0 < r.Loop && r.Loop < last; last-- {
		if r.Path[r.Loop] != r.Path[last] || r.Path[r.Loop-1].To != r.Path[last-1].To {
			break
		}
		r = Run{r.Path[:last], r.Loop - 1}
	}
	return r
}

// variants yields other runs of the graph: wherever a state comes twice, the one that
// stays in that loop and the one that skips it; and the one with the shortest stem.
func (r Run) variants(b budget.Budget, g *graph.Graph) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		earlier := map[uint32][]int{}
		for j, e := range r.Path {
			for _, i := range earlier[e.To] {
				if !yield(Run{r.Path[:j+1], i}) {
					return
				}
				skipped := slices.Concat(r.Path[:i+1], r.Path[j+1:])
				if j <= r.Loop && !yield(Run{skipped, r.Loop - (j - i)}) {
					return
				}
				if i >= r.Loop && j-i < len(r.Cycle()) && !yield(Run{skipped, r.Loop}) {
					return
				}
			}
			earlier[e.To] = append(earlier[e.To], j)
		}
		ring := r.Path[r.Loop:]
		nearest := slices.MinFunc(ring, func(x, y graph.Edge) int { return cmp.Compare(x.To, y.To) })
		if stem, err := pathTo(b, g, nearest.To); err == nil {
			at, cycle := slices.Index(ring, nearest), r.Cycle()
			yield(Run{slices.Concat(stem, cycle[at:], cycle[:at]), len(stem) - 1})
		}
	}
}
