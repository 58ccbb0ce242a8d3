package outcomes

import (
	"context"
	"slices"

	"acton/internal/graph"
	"acton/internal/graph/scc"
	"acton/internal/result"
)

// endless returns the output of a run that prints for ever, or nil if the graph has none.
func endless(g *graph.Graph, component []uint32) *result.Endless {
	from, edge, found := printingCycle(g, component, func(graph.Edge) bool { return true })
	if !found {
		return nil
	}
	return &result.Endless{Stem: printed(g, shortestPath(g, g.Starts, from)), Cycle: printed(g, shortestPath(g, []graph.Edge{edge}, from))}
}

// printingCycle finds a wanted edge that prints and lies on a cycle.
func printingCycle(g *graph.Graph, component []uint32, wanted func(graph.Edge) bool) (from uint32, edge graph.Edge, found bool) {
	for s := range uint32(len(component)) {
		for _, e := range g.Out(s) {
			if int64(e.To) < int64(len(component)) && component[e.To] == component[s] && g.Labels[e.Label].Output != "" && wanted(e) {
				return s, e, true
			}
		}
	}
	return 0, graph.Edge{}, false
}

// components gives the expanded states that can reach each other the same number. It returns
// nil if no step prints, since only cycles that print are of interest.
func components(ctx context.Context, g *graph.Graph) ([]uint32, error) {
	if !slices.ContainsFunc(g.Labels, func(l graph.Label) bool { return l.Output != "" }) {
		return nil, nil
	}
	return scc.Number(ctx, g.Expanded(), func(arcs []scc.Arc, state uint32) []scc.Arc {
		for _, e := range g.Out(state) {
			if int64(e.To) < int64(g.Expanded()) {
				arcs = append(arcs, scc.Arc{To: e.To})
			}
		}
		return arcs
	})
}

// shortestPath returns a path that begins with one of the given edges and ends in a state that they can reach.
func shortestPath(g *graph.Graph, first []graph.Edge, target uint32) []graph.Edge {
	type arrival struct {
		from, label uint32
		reached     bool
	}
	const outside = graph.Failed
	arrivals := make([]arrival, g.States)
	var queue []uint32
	follow := func(from uint32, edges []graph.Edge) {
		for _, e := range edges {
			if e.To != graph.Failed && !arrivals[e.To].reached {
				arrivals[e.To], queue = arrival{from, e.Label, true}, append(queue, e.To)
			}
		}
	}
	for follow(outside, first); !arrivals[target].reached; queue = queue[1:] {
		if s := queue[0]; int(s) < g.Expanded() {
			follow(s, g.Out(s))
		}
	}
	var path []graph.Edge
	for s := target; s != outside; s = arrivals[s].from {
		path = append(path, graph.Edge{To: s, Label: arrivals[s].label})
	}
	slices.Reverse(path)
	return path
}
