package main

import (
	"context"
	"errors"

	"acton/internal/graph"
	"acton/internal/result"
	"acton/internal/space"
	"acton/jobs"
	"acton/reports"
)

// stateGraph finds a model's unreduced graph, as far as the limits and signals let it.
func (c *console) stateGraph(ctx context.Context, model *result.Model, limits limitFlags) (*graph.Graph, error) {
	ctx, stop := interruptible(ctx, limits.timeout)
	defer stop()
	limits.limitHeap()
	meter := reports.NewMeter(c.stderr, c.stderr.columns(), model.Settings.Step)
	defer meter.Clear()
	return jobs.Graph(ctx, model.Program, model.Settings, limits.Limits, meter.Show)
}

// cutAt reports whether a limit of so many states is what cut a graph short.
func cutAt(g *graph.Graph, states int64) bool {
	cutoff, ok := errors.AsType[*space.Cutoff](g.Cut)
	return ok && cutoff.Reason == space.TooManyStates(states).Reason
}

// advise says what to do about the limit that cut some work short, if one did.
func (c *console) advise(cut error) {
	if cutoff, ok := errors.AsType[*space.Cutoff](cut); ok {
		for _, advice := range cutoff.Advice {
			c.notes.Note(advice)
		}
	}
}
