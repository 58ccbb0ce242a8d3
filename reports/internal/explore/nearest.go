package explore

import (
	"context"
	"errors"
	"fmt"
	"time"

	"acton/internal/result"
	"acton/internal/trace"
	"acton/jobs"
	"acton/reports/internal/page"
	"acton/reports/internal/words"
)

// A click must not take the machine over. Larger models are for `acton verify`.
const (
	searchTime   = 20 * time.Second
	searchStates = 5_000_000
	searchMemory = 512 << 20
)

// finding is what a search for a violation came to.
type finding struct {
	Verdict   result.Verdict  `json:"verdict"`
	Summary   string          `json:"summary"`
	Schedule  []string        `json:"schedule,omitempty"`
	Ahead     bool            `json:"ahead,omitempty"` // the schedule goes on from the position
	Violation *page.Violation `json:"violation,omitempty"`
}

// nearest looks ahead of the position. If all is well there, it checks the whole model, liveness included.
func (s *server) nearest(ctx context.Context, p position) (finding, error) {
	model := s.models.current().model
	if model == nil {
		return finding{}, errors.New("the model has errors")
	}
	found, err := jobs.ExploreNearest(ctx, model, result.Position(p), s.limits)
	if err != nil {
		return finding{}, err
	}
	f := finding{Verdict: found.Verdict, Summary: summary(found), Schedule: found.Schedule, Ahead: found.Ahead}
	if v := found.Violation; found.Schedule != nil {
		f.Violation = page.NewViolation(v.Trace, v, model.Settings.Time)
	} else if v != nil && v.Trace != nil {
		f.Summary += fmt.Sprintf(" Its %d steps are too many for this page: use acton verify.", len(v.Trace.Steps))
	}
	return f, nil
}

func summary(f *result.Finding) string {
	const safe = "No bad state can be reached from here"
	states := words.Count(f.Counts.States, "state")
	gaveUp := fmt.Sprintf(", because the search stopped after %s: %s. Use acton verify to search further.", states, f.Reason)
	switch {
	case f.Verdict == result.Verified:
		return "There is no violation, from here or from anywhere: the search examined " + states + "."
	case f.Verdict == result.Inconclusive && f.Whole:
		return safe + ". The rest of the model is unchecked" + gaveUp
	case f.Verdict == result.Inconclusive:
		return "No violation was found" + gaveUp
	case !f.Whole:
		return "A violation lies ahead."
	case f.Violation.Kind == trace.LTL:
		return safe + ", but an endless run from the start violates " + f.Violation.Property + "."
	case f.Violation.Trace == nil:
		return safe + ", but " + f.Violation.Message + "."
	}
	return safe + ", but another run reaches one."
}
