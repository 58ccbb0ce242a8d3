package explorer

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"acton/internal/graph"
	"acton/internal/result"
	"acton/internal/space"
)

func TestAGraphDoesNotDependOnItsStagesOrOnStoringItsEdges(t *testing.T) {
	roomy := result.Limits{Memory: 1 << 30}
	whole := &graph.Graph{}
	_, states := Number(t.Context(), systems()["wider tangle"](), roomy, result.Counts{}, &space.Gauge{}, whole)
	for _, dropAt := range []int{1, 81, math.MaxInt} {
		g := &graph.Graph{}
		b, _ := NewBuilder(systems()["wider tangle"](), g)
		for size := 1; g.Expanded() < g.States; size *= 3 {
			b.Grow(t.Context(), Growth{Expanded: size, Limits: roomy, Gauge: &space.Gauge{}})
			if g.Cut != nil || g.Expanded() != min(size, g.States) || g.States != whole.Prefix(size).States && size > 1 {
				t.Fatalf("stage %d: %d of %d states expanded, cut by %v", size, g.Expanded(), g.States, g.Cut)
			}
			if size == dropAt {
				b.DropEdges()
			}
		}
		if !slices.Equal(b.States(), states) || g.Transitions() != len(whole.Edges) || !g.Whole() {
			t.Fatalf("got %d states and %d edges, want %d and %d", g.States, g.Transitions(), whole.States, len(whole.Edges))
		}
		inOrder := rand.New(rand.NewPCG(1, 1)).Perm(g.States)
		shuffled := slices.Clone(inOrder)
		slices.Sort(inOrder)
		for _, state := range slices.Concat(inOrder, shuffled) {
			if got, want := g.Out(uint32(state)), whole.Out(uint32(state)); !slices.Equal(got, want) {
				t.Fatalf("state %d has the edges %v, want %v", state, got, want)
			}
		}
	}
}

func TestEdgesThatDoNotFitAreDroppedOnlyIfThatIsAllowed(t *testing.T) {
	const size = 300_007
	for _, recompute := range []bool{false, true} {
		g := &graph.Graph{}
		b, _ := NewBuilder(tangle(size), g)
		limits := result.Limits{Memory: processBytes + 40*size}
		b.Grow(t.Context(), Growth{Expanded: math.MaxInt, Limits: limits, Gauge: &space.Gauge{}, Recompute: recompute})
		if g.Whole() != recompute || (g.Computed != nil) != recompute || b.Bytes() > limits.Memory {
			t.Errorf("recompute %t: %d states in %d bytes, cut by %v", recompute, g.States, b.Bytes(), g.Cut)
		}
	}
}
