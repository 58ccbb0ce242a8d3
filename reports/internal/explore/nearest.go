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
	r, err := replay(ctx, model, p)
	if err != nil {
		return finding{}, err
	}
	request := result.Request{
		Program: model.Program, Settings: model.Settings, Properties: model.Properties, Fairness: model.Fairness,
		Search: result.BFS, Limits: s.limits,
	}
	ahead, err := jobs.Nearest(ctx, request, scheduleOf(r.past()))
	if err != nil {
		return finding{}, err
	}
	switch ahead.Verdict {
	case result.Violated:
		f := found(ahead, "A violation lies ahead.")
		f.Ahead = f.Violation != nil
		return f, nil
	case result.Inconclusive:
		return gaveUp(ahead, "No violation was found"), nil
	default:
		whole, err := jobs.Verify(ctx, request)
		if err != nil {
			return finding{}, err
		}
		return elsewhere(whole, r.at == 0), nil
	}
}

// elsewhere words the verdict on the whole model, given that no bad state lies ahead.
func elsewhere(r *result.Result, atStart bool) finding {
	const safe = "No bad state can be reached from here"
	switch {
	case r.Verdict == result.Verified:
		return finding{Verdict: r.Verdict, Summary: fmt.Sprintf("There is no violation, from here or from anywhere: the search examined %s.", words.Count(r.Counts.States, "state"))}
	case r.Verdict == result.Inconclusive:
		return gaveUp(r, safe+". The rest of the model is unchecked")
	case r.Violation.Kind == trace.LTL:
		f := found(r, fmt.Sprintf("%s, but an endless run from the start violates %s.", safe, r.Violation.Property))
		f.Ahead = atStart && f.Violation != nil
		return f
	case r.Violation.Trace == nil:
		return finding{Verdict: r.Verdict, Summary: safe + ", but " + r.Violation.Message + "."}
	default:
		return found(r, safe+", but another run reaches one.")
	}
}

func found(r *result.Result, summary string) finding {
	t := r.Violation.Trace
	if len(t.Steps) > maxSteps {
		return finding{Verdict: r.Verdict, Summary: fmt.Sprintf("%s Its %d steps are too many for this page: use acton verify.", summary, len(t.Steps))}
	}
	return finding{Verdict: r.Verdict, Summary: summary, Schedule: scheduleText(t), Violation: page.NewViolation(t, r.Violation)}
}

func gaveUp(r *result.Result, lead string) finding {
	return finding{Verdict: r.Verdict, Summary: fmt.Sprintf(
		"%s, because the search stopped after %s: %s. Use acton verify to search further.", lead, words.Count(r.Counts.States, "state"), r.Reason)}
}

func scheduleOf(t *trace.Trace) trace.Schedule {
	s := trace.Schedule{Start: trace.Indexes(t.Start.Choices)}
	for _, step := range t.Steps {
		s.Moves = append(s.Moves, trace.Move{Actor: step.Actor, Choices: trace.Indexes(step.Choices)})
	}
	return s
}
