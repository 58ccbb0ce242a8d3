package verify

import (
	"context"
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/space"
	"acton/internal/trace"
	"acton/semantics"
)

// Graph returns the unreduced state graph of a program, or as much of it as the limits allow.
// progress may be nil.
func Graph(ctx context.Context, p *ir.Program, s ir.Settings, limits result.Limits, progress func(result.Progress)) (*graph.Graph, error) {
	j, err := newJob(ctx, result.Request{Program: p, Settings: s, Limits: limits, Progress: progress})
	if err != nil {
		return nil, err
	}
	defer j.finish()
	var all []*trace.Step
	err = j.machine.EachStart(ctx, func(run *semantics.Run) {
		all = append(all, &run.Trace().Start)
		j.addStart(run)
	})
	g := &graph.Graph{First: []uint32{0}, Cut: err}
	if err == nil && len(j.starts) > 0 {
		model := j.model(result.Reductions{})
		model.Labels = space.Texts
		if g, _, err = j.graph(model, j.progress.phase("")); err != nil {
			return &graph.Graph{First: []uint32{0}, Cut: err}, nil
		}
	}
	for i, first := range all {
		if first.Fault != nil {
			g.Starts = slices.Insert(g.Starts, min(i, len(g.Starts)), graph.Edge{To: graph.Failed, Label: uint32(len(g.Labels))})
			g.Labels = append(g.Labels, startLabel(first))
		}
	}
	return g, nil
}
