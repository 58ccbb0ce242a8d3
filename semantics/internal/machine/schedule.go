package machine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"acton/internal/trace"
	"acton/semantics/internal/world"
)

// Misfit says where a schedule stops fitting a program.
type Misfit struct {
	Step   int // from 1; 0 for the constructors
	Reason string
}

func (e *Misfit) Error() string {
	if e.Step == 0 {
		return "the start does not fit: " + e.Reason
	}
	return fmt.Sprintf("step %d does not fit: %s", e.Step, e.Reason)
}

// Replay runs a schedule. With a *Misfit it also returns the run so far, if one began.
func (m *Machine) Replay(ctx context.Context, schedule trace.Schedule) (*Run, error) {
	choices := script{choices: schedule.Start}
	run, err := m.Begin(ctx, choices.pick)
	if err != nil {
		return nil, err
	}
	if reason := choices.misfit(&run.trace.Start); reason != "" {
		return nil, &Misfit{Reason: reason}
	}
	for _, move := range schedule.Moves {
		if err := run.Follow(ctx, move); err != nil {
			return run, err
		}
	}
	return run, nil
}

// Follow takes a given step. If that does not fit, the run is left as it was.
func (r *Run) Follow(ctx context.Context, move trace.Move) error {
	at := len(r.trace.Steps) + 1
	offer, err := r.find(move)
	if err != nil {
		return &Misfit{Step: at, Reason: err.Error()}
	}
	choices := script{choices: move.Choices}
	next, step, err := r.one(ctx, offer, choices.pick)
	if err != nil {
		return err
	}
	if reason := choices.misfit(&step); reason != "" {
		return &Misfit{Step: at, Reason: reason}
	}
	for i := range min(len(move.Made), len(step.Made)) {
		next.alias(move.Made[i], step.After[step.Made[i]].Number)
	}
	r.advance(next, step)
	return nil
}

func (m *moment) alias(reduced, actual int) {
	aliases := map[int]int{reduced: actual}
	for from, to := range m.aliases {
		if from != reduced && to != actual {
			aliases[from] = to
		}
	}
	m.aliases = aliases
}

// find returns the offer that a move takes.
func (r *Run) find(move trace.Move) (*world.Offer, error) {
	actor := move.Actor
	if actual, ok := r.now.aliases[actor]; ok {
		actor = actual
	}
	if move.Like == nil {
		return r.offer(actor, move.Offer)
	}
	reduced := func(actual int) int {
		for from, to := range r.now.aliases {
			if to == actual {
				return from
			}
		}
		return actual
	}
	return r.offer(actor, slices.IndexFunc(r.Offers(actor), func(offer trace.Offer) bool {
		return move.Like(world.Renamed(r.machine.rules.At(r.slotOf(actor)).Class, offer, reduced))
	}))
}

// Fail takes a step that a search saw fail. The search may have had other dead data,
// or have given up on the step's choices, so if the move's own do not fail here, the
// first that do are taken.
func (r *Run) Fail(ctx context.Context, move trace.Move) (*trace.Step, error) {
	offer, err := r.find(move)
	if err != nil {
		return nil, err
	}
	choices := script{choices: move.Choices}
	next, step, err := r.one(ctx, offer, choices.pick)
	if err == nil && (step.Fault == nil || choices.wrong != "") {
		step.Fault = nil
		err = r.each(ctx, offer, nil, func(m moment, s trace.Step) {
			if step.Fault == nil {
				next, step = m, s
			}
		})
	}
	if err == nil && step.Fault == nil {
		err = errors.New("a step that failed in the search does not fail when it is run")
	}
	if err != nil {
		return nil, err
	}
	r.advance(next, step)
	return r.trace.Last(), nil
}

// script picks the alternatives of a list, and remembers the first that is not there.
type script struct {
	choices []int
	used    int
	wrong   string
}

func (s *script) pick(alternatives int) int {
	s.used++
	switch {
	case s.wrong != "":
	case s.used > len(s.choices):
		s.wrong = "it makes a choice that the schedule does not settle"
	case s.choices[s.used-1] < 0 || s.choices[s.used-1] >= alternatives:
		s.wrong = fmt.Sprintf("it takes alternative %d of a choice that has %d", s.choices[s.used-1]+1, alternatives)
	default:
		return s.choices[s.used-1]
	}
	return 0
}

// misfit lets a fault cut a step short of its last choices.
func (s *script) misfit(step *trace.Step) string {
	if s.wrong == "" && s.used < len(s.choices) && step.Fault == nil {
		return fmt.Sprintf("it makes %s where the schedule has %d", count(s.used, "choice"), len(s.choices))
	}
	return s.wrong
}
