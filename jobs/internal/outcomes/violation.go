package outcomes

import (
	"context"
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/jobs/internal/simulate"
	"acton/properties"
	"acton/semantics"
)

// violation returns a violation with the fewest steps, or nil. A stop is a proper end.
func violation(ctx context.Context, m *result.Model, g *graph.Graph) (*result.Violation, error) {
	monitor := properties.NewMonitor(m.Program, m.Settings, m.Properties)
	path := failingPath(g)
	// States are numbered breadth-first, so the first bad one is a nearest one.
	for s := uint32(0); int(s) < g.States && len(m.Properties) > 0; s++ {
		stopped := int(s) < g.Expanded() && len(g.Out(s)) == 0
		if monitor.Blame(func(instance int) []ir.Value { return g.Vars(s, instance) }, stopped) != nil {
			if other := shortestPath(g, g.Starts, s); path == nil || len(other) < len(path) {
				path = other
			}
			break
		}
	}
	if path == nil {
		return nil, nil
	}
	run, err := semantics.NewMachine(m.Program, m.Settings).Replay(ctx, g.Schedule(path))
	if err != nil {
		return nil, err
	}
	v := simulate.Violation(monitor, run)
	if v != nil {
		v.Shortest = g.Cut == nil
	}
	return v, nil
}

// failingPath returns a shortest path whose last step fails, or nil.
func failingPath(g *graph.Graph) []graph.Edge {
	fails := func(e graph.Edge) bool { return e.To == graph.Failed && !g.Outran(e) }
	if i := slices.IndexFunc(g.Starts, fails); i >= 0 {
		return g.Starts[i : i+1]
	}
	for s := range uint32(g.Expanded()) {
		if i := slices.IndexFunc(g.Out(s), fails); i >= 0 {
			return append(shortestPath(g, g.Starts, s), g.Out(s)[i])
		}
	}
	return nil
}
