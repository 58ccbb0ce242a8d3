package graph

import "acton/internal/trace"

// Limit returns the fault of a step that outran a limit, which leaves the graph incomplete, or nil.
func (g *Graph) Limit() *trace.Fault {
	for _, edges := range [][]Edge{g.Starts, g.Edges} {
		for _, e := range edges {
			if e.To == Failed && g.Labels[e.Label].Fault.Kind == trace.Limit {
				return g.Labels[e.Label].Fault
			}
		}
	}
	return nil
}
