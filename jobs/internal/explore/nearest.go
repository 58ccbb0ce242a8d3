package explore

import (
	"context"
	"fmt"
	"slices"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/jobs/internal/verify"
	"acton/semantics"
)

// Nearest finds a shortest way from a position to a violation. If all is well there,
// it checks the whole model, liveness included.
func Nearest(ctx context.Context, model *result.Model, p result.Position, limits result.Limits) (*result.Finding, error) {
	r, err := replay(ctx, model, p)
	if err != nil {
		return nil, err
	}
	request := model.Ask(result.Request{Search: result.BFS, Limits: limits})
	f := &result.Finding{Ahead: true}
	if f.Result, err = verify.Nearest(ctx, request, scheduleOf(r.Past())); err == nil && f.Verdict == result.Verified {
		f.Whole, f.Ahead = true, r.At == 0
		f.Result, err = verify.Run(ctx, request)
	}
	if err != nil {
		return nil, err
	}
	if v := f.Violation; v != nil && v.Trace != nil && len(v.Trace.Steps) <= maxSteps {
		f.Schedule, err = movesOf(ctx, r.machine, model.Program, v.Trace)
		f.Ahead = f.Ahead && (!f.Whole || v.Kind == trace.LTL)
	} else {
		f.Ahead = false
	}
	return f, err
}

func scheduleOf(t *trace.Trace) trace.Schedule {
	s := trace.Schedule{Start: trace.Indexes(t.Start.Choices)}
	for _, step := range t.Steps {
		actor := ir.Environment
		if step.Actor >= 0 {
			actor = step.After[step.Actor].Number
		}
		s.Moves = append(s.Moves, trace.Move{Actor: actor, Offer: step.Offer, Choices: trace.Indexes(step.Choices)})
	}
	return s
}

// movesOf names the steps of a run. A name depends on what else was on offer, so the run is made again.
func movesOf(ctx context.Context, m *semantics.Machine, p *ir.Program, t *trace.Trace) ([]string, error) {
	now, err := startsOf(m)(ctx, trace.Indexes(t.Start.Choices))
	if err != nil {
		return nil, err
	}
	moves := startMoves(&t.Start)
	for i := range t.Steps {
		step := &t.Steps[i]
		all := options(p, now.run, step.Actor)
		at := slices.IndexFunc(all, func(o option) bool { return o.offer == step.Offer })
		if at < 0 {
			return nil, fmt.Errorf("step %d of the run that was found cannot be taken again", i+1)
		}
		if now, err = stepsOf(now.run, all[at])(ctx, trace.Indexes(step.Choices)); err != nil {
			return nil, err
		}
		moves = append(moves, moveText(all[at].name, step, len(step.Choices)))
	}
	return moves, nil
}

// startMoves returns the constructors' move, which they have only if they chose.
func startMoves(start *trace.Step) []string {
	if len(start.Choices) == 0 {
		return []string{}
	}
	return []string{moveText("", start, len(start.Choices))}
}
