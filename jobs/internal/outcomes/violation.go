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
func violation(ctx context.Context, m *result.Model, monitor *properties.Monitor, g *graph.Graph) (*result.Violation, error) {
	path := failingPath(g)
	// States are numbered breadth-first, so the first bad one is a nearest one.
	for s := range uint32(g.States) {
		vars, stopped := variables(g, s), int(s) < g.Expanded() && g.Stops(s)
		if monitor.Deadlocked(vars, false) || monitor.Blame(vars, stopped) != nil {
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

func variables(g *graph.Graph, state uint32) ir.Variables {
	return func(actor int) []ir.Value { return g.Vars(state, actor) }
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
