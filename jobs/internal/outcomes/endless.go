package outcomes

import (
	"math"
	"slices"

	"acton/internal/graph"
	"acton/internal/result"
)

// endless returns the output of a run that prints for ever, or nil if the graph has none.
func endless(g *graph.Graph) *result.Endless {
	if !slices.ContainsFunc(g.Labels, func(l graph.Label) bool { return l.Output != "" }) {
		return nil
	}
	from, edge, found := printingCycle(g, components(g), func(graph.Edge) bool { return true })
	if !found {
		return nil
	}
	return &result.Endless{Stem: printed(g, shortestPath(g, g.Starts, from)), Cycle: printed(g, shortestPath(g, []graph.Edge{edge}, from))}
}

// printingCycle finds a wanted edge that prints and lies on a cycle.
func printingCycle(g *graph.Graph, component []uint32, wanted func(graph.Edge) bool) (from uint32, edge graph.Edge, found bool) {
	for s := range uint32(g.Expanded()) {
		for _, e := range g.Out(s) {
			if int64(e.To) < int64(len(component)) && component[e.To] == component[s] && g.Labels[e.Label].Output != "" && wanted(e) {
				return s, e, true
			}
		}
	}
	return 0, graph.Edge{}, false
}

// components gives the expanded states that can reach each other the same number. It is the
// path-based algorithm, without recursion: a state's number is its place on the stack until it is closed.
func components(g *graph.Graph) []uint32 {
	type frame struct{ state, edge uint32 }
	var calls []frame
	var stack, roots []uint32
	number := make([]uint32, g.Expanded())
	closed := uint32(math.MaxUint32)
	enter := func(s uint32) {
		stack = append(stack, s)
		number[s] = uint32(len(stack))
		calls, roots = append(calls, frame{s, g.First[s]}), append(roots, number[s])
	}
	for start := range uint32(len(number)) {
		if number[start] == 0 {
			enter(start)
		}
		for len(calls) > 0 {
			top := &calls[len(calls)-1]
			if top.edge < g.First[top.state+1] {
				to := g.Edges[top.edge].To
				top.edge++
				if int64(to) >= int64(len(number)) {
					continue
				}
				if number[to] == 0 {
					enter(to)
				}
				for number[to] < roots[len(roots)-1] {
					roots = roots[:len(roots)-1]
				}
				continue
			}
			if root := roots[len(roots)-1]; root == number[top.state] {
				for _, member := range stack[root-1:] {
					number[member] = closed
				}
				stack, roots, closed = stack[:root-1], roots[:len(roots)-1], closed-1
			}
			calls = calls[:len(calls)-1]
		}
	}
	return number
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
