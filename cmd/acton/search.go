package main

import (
	"context"

	"acton/internal/graph"
	"acton/internal/load"
	"acton/internal/verify"
)

// stateGraph finds a model's unreduced graph, as far as the limits and signals let it.
func (c *console) stateGraph(ctx context.Context, model *load.Model, limits limitFlags) (*graph.Graph, error) {
	ctx, stop := interruptible(ctx, limits.timeout)
	defer stop()
	limits.limitHeap()
	return verify.Graph(ctx, model.Program, model.Settings, limits.Limits)
}
