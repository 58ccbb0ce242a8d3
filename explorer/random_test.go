package explorer

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"acton/internal/space"
)

var seeds = flag.Int("seeds", 300, "how many random systems to try")

// braid is mostly one or two states wide, so a search keeps changing between its
// ways for narrow layers and for wide ones.
func braid(r *rand.Rand) (successors [][]uint64) {
	size, forks, reach := 2+r.IntN(400), 2+r.IntN(40), 1+r.IntN(4)
	for n := range size {
		next := []uint64{uint64(min(n+1+r.IntN(reach), size-1))}
		for r.IntN(forks) == 0 {
			next = append(next, uint64(r.IntN(min(size, n+10))))
		}
		if r.IntN(size) == 0 {
			next = nil
		}
		successors = append(successors, next)
	}
	return successors
}

// A search is cut at random moments, by states that grow and by stops, and must end as a plain one.
func TestOnRandomSystems(t *testing.T) {
	for seed := range *seeds {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(uint64(seed), 1))
			successors := braid(r)
			size := uint64(len(successors))
			wideFrom, bad := 3+r.Uint64N(size), r.Uint64N(2*size)
			system := func() *lattice {
				return &lattice{wideFrom: wideFrom, next: func(n uint64) []uint64 { return successors[n] }, bad: func(n uint64) bool { return n == bad }}
			}
			o, tune := options(1+r.IntN(3), r.IntN(3) == 0), []tuning{{}, cramped()}[r.IntN(2)]
			if r.IntN(4) == 0 {
				o.Checkpoint = keptIn(t.TempDir(), space.Continue)
				for range 3 {
					l := system()
					mustSearch(l.stopAfter(t.Context(), 1+r.Int64N(int64(size)/2)), t, l, o, tune)
				}
			}
			l := system()
			outcome := mustSearch(t.Context(), t, l, o, tune)
			depths, _ := l.plain()
			depth, reached := depths[bad]
			path, found := outcome.Found[space.BadState]
			switch {
			case found != reached:
				t.Fatalf("the bad state is found: %t; reachable: %t; cut by %v", found, reached, outcome.Cut)
			case !found:
				wantCounts(t, l, o, outcome)
			case number(path[0]) != 0 || number(path[len(path)-1]) != bad || !o.DepthFirst && len(path) != depth+1:
				t.Fatalf("the path to %d, at depth %d, is %v", bad, depth, path)
			}
			for i := 1; i < len(path); i++ {
				if !slices.Contains(successors[number(path[i-1])], number(path[i])) {
					t.Fatalf("step %d of %v is none", i, path)
				}
			}
		})
	}
}
