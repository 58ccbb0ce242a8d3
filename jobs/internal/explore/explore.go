// Package explore lets a user be the scheduler.
//
// It keeps no run. Each call carries a whole schedule, which the real machine replays, so an
// edit to the model needs no more than the same call again. The answer is the run, what can
// happen next, the value of each property, and the state graph a few steps ahead. All work is
// bounded, since a step can have millions of ways through it.
package explore

import (
	"context"
	"time"

	"acton/internal/result"
)

const (
	maxSteps    = 5000
	maxRunBytes = 64 << 20
	maxChoices  = 10_000      // in one step
	previewTime = time.Second // to try steps that the user has not asked for
)

// Scene replays as much of a schedule as fits the model, and describes the position in it.
func Scene(ctx context.Context, model *result.Model, p result.Position) (*result.Scene, error) {
	r, err := replay(ctx, model, p)
	if err != nil {
		return nil, err
	}
	checker := newChecker(model)
	r.Violation, r.Properties = checker.violation(r.here, r.Past().Last()), checker.values(r.here)
	r.Stopped, r.Full = len(r.here.Enabled()) == 0, r.At == maxSteps
	if r.Offers, err = r.offers(ctx, p.Narrow); err != nil {
		return nil, err
	}
	r.Nearby = r.nearby(ctx, checker)
	return &r.Scene, nil
}
