package outcomes

import (
	"cmp"
	"context"
	"time"

	"acton/internal/graph"
	"acton/internal/result"
	"acton/internal/space"
	"acton/jobs/internal/memory"
	"acton/jobs/internal/verify"
)

// Without a limit on states, a search takes firstStates, and then moreStates unless the program seems to count for ever.
const (
	firstStates = 250_000
	moreStates  = 3_000_000
)

// lateListing is how long the outputs of a graph may take once the time limit has cut its search short.
const lateListing = time.Second

// Options say how many outputs to list.
type Options struct {
	Limits   result.Limits
	Most     int                   // 0 for a default number
	Progress func(result.Progress) // may be nil
}

// Run searches a model's states, and lists the outputs of the runs that stop.
func Run(ctx context.Context, m *result.Model, o Options) (*result.Outcomes, error) {
	g, err := search(ctx, m, o)
	if err != nil {
		return nil, err
	}
	if ctx.Err() != nil {
		var cancel func()
		ctx, cancel = context.WithTimeoutCause(context.WithoutCancel(ctx), lateListing, context.Cause(ctx))
		defer cancel()
	}
	ctx, release := memory.Guard(ctx, o.Limits, "the list of outputs")
	defer release()
	list, err := Find(ctx, m, g, o.Most)
	list.Advice = space.Advice(cmp.Or(g.Cut, context.Cause(ctx)))
	return list, err
}

func search(ctx context.Context, m *result.Model, o Options) (*graph.Graph, error) {
	upTo := func(states int64) (*graph.Graph, error) {
		limits := o.Limits
		limits.MaxStates = states
		return verify.Graph(ctx, m.Program, m.Settings, limits, o.Progress)
	}
	if o.Limits.MaxStates > 0 {
		return upTo(o.Limits.MaxStates)
	}
	g, err := upTo(firstStates)
	// Interleaving makes many states out of few different steps. Counting makes a new step every few states.
	if err != nil || !space.IsTooManyStates(g.Cut) || len(g.Labels) > firstStates/10 {
		return g, err
	}
	return upTo(moreStates)
}
