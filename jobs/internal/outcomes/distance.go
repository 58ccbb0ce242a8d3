package outcomes

import (
	"maps"
	"math"
	"slices"

	"acton/internal/graph"
)

// never is the distance of a state from which no known run stops.
const never = math.MaxInt32

// unitsToStop returns, for each state, the fewest units that a run from it prints before it stops.
// It is Dijkstra's algorithm on the reversed graph, with a bucket for each distance.
func (w *walk) unitsToStop() []int32 {
	g := w.g
	weights := make([]int32, len(g.Labels))
	for i := range g.Labels {
		weights[i] = int32(w.units(g.Labels[i].Output))
	}
	distance := slices.Repeat([]int32{never}, g.States)
	buckets := map[int32][]uint32{}
	for s := range uint32(g.Expanded()) {
		if g.Stops(s) && !w.stuck(s) {
			distance[s], buckets[0] = 0, append(buckets[0], s)
		}
	}
	if len(buckets) == 0 {
		return distance
	}
	back := reverse(g)
	for len(buckets) > 0 {
		d := slices.Min(slices.Collect(maps.Keys(buckets)))
		states := buckets[d]
		delete(buckets, d)
		for _, s := range states {
			if distance[s] != d {
				continue
			}
			for _, e := range back.Out(s) {
				if through := int32(min(int64(d)+int64(weights[e.Label]), never-1)); through < distance[e.To] && !w.stuck(e.To) {
					distance[e.To], buckets[through] = through, append(buckets[through], e.To)
				}
			}
		}
	}
	return distance
}

// reverse returns the edges turned round, without the failed ones.
func reverse(g *graph.Graph) *graph.Graph {
	// Shifted by one, the counts become the places to fill, and filling turns those into First.
	first := make([]uint32, g.States+2)
	for _, e := range g.Edges {
		if e.To != graph.Failed {
			first[e.To+2]++
		}
	}
	for i := 1; i < len(first); i++ {
		first[i] += first[i-1]
	}
	edges := make([]graph.Edge, first[len(first)-1])
	for s := range uint32(g.Expanded()) {
		for _, e := range g.Out(s) {
			if e.To != graph.Failed {
				edges[first[e.To+1]] = graph.Edge{To: s, Label: e.Label}
				first[e.To+1]++
			}
		}
	}
	return &graph.Graph{First: first[:g.States+1], Edges: edges}
}
