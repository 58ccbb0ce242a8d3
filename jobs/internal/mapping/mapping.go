// Package mapping finds a model's unreduced state graph, and prepares it for export.
package mapping

import (
	"context"
	"time"

	"acton/internal/graph"
	"acton/internal/graph/statemap"
	"acton/internal/result"
	"acton/internal/space"
	"acton/jobs/internal/memory"
	"acton/jobs/internal/verify"
	"acton/properties"
)

// Options say which states to map, and what of them to show.
type Options struct {
	Limits result.Limits
	// Timeout, unless 0, ends the search. What it has found by then is still mapped.
	Timeout  time.Duration
	Show     []string // as the --show flag takes them
	Collapse bool
	Drawn    int                   // how many states a picture will show, or 0 for all
	Progress func(result.Progress) // may be nil
}

// Mapped is a state graph for export.
type Mapped struct {
	Map *statemap.Map // nil if Cut is set
	// Gaps say why the graph lacks something that was asked for, and Advice what to do about that.
	Gaps, Advice []string
	Cut          error // why the states could not be merged
}

// foundPerDrawn is how many more states are found than drawn, to say how large the whole is.
const foundPerDrawn = 50

// Run maps a model's states.
func Run(ctx context.Context, m *result.Model, o Options) (*Mapped, error) {
	look, err := statemap.NewLook(m.Program, o.Show, o.Collapse)
	if err != nil {
		return nil, err
	}
	g, enough, err := search(ctx, m, o)
	if err != nil {
		return nil, err
	}
	mapped := &Mapped{Gaps: g.Gaps(), Advice: space.Advice(g.Cut)}
	if enough {
		mapped.Gaps, mapped.Advice = mapped.Gaps[1:], nil
	}
	mapped.Map = statemap.New(m, g, look, properties.NewMonitor(m.Program, m.Settings, m.Properties))
	if o.Collapse {
		if ctx.Err() != nil { // the signal that ended the search still leaves a moment for what it found
			var cancel func()
			ctx, cancel = context.WithTimeoutCause(context.WithoutCancel(ctx), time.Second, context.Cause(ctx))
			defer cancel()
		}
		ctx, release := memory.Guard(ctx, o.Limits, "the merged states", "Name fewer variables with --show, so that more states merge.")
		defer release()
		if mapped.Map, mapped.Cut = mapped.Map.Collapse(ctx); mapped.Cut != nil {
			mapped.Advice = append(mapped.Advice, space.Advice(mapped.Cut)...)
		}
	}
	return mapped, nil
}

// search finds the graph. enough says that it is cut only because a picture needs no more states.
func search(ctx context.Context, m *result.Model, o Options) (g *graph.Graph, enough bool, err error) {
	ctx, cancel := space.WithTimeLimit(ctx, o.Timeout)
	defer cancel()
	limits, drawn := o.Limits, min(o.Drawn, 1<<30)
	if limits.MaxStates > 0 || o.Collapse || drawn == 0 {
		g, err = verify.Graph(ctx, m.Program, m.Settings, limits, o.Progress)
		return g, false, err
	}
	// A state whose steps would pass the limit is left without any, and then the picture may not be full.
	for limits.MaxStates = foundPerDrawn * int64(drawn); ; limits.MaxStates *= foundPerDrawn {
		if g, err = verify.Graph(ctx, m.Program, m.Settings, limits, o.Progress); err != nil {
			return nil, false, err
		}
		if enough = space.IsTooManyStates(g.Cut); !enough || g.States > drawn {
			return g, enough, nil
		}
	}
}
