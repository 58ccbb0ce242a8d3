package explore

import (
	"context"
	"fmt"
	"math/rand/v2"

	"acton/internal/trace"
	"acton/semantics"
)

// outcome is a step, and the run that it leaves.
type outcome struct {
	run  *semantics.Run
	step *trace.Step
}

// stepper takes one step from a fixed state, which begins with the given alternatives.
type stepper func(ctx context.Context, choices []int) (outcome, error)

func stepsOf(from *semantics.Run, o option) stepper {
	return picking(func(ctx context.Context, pick func(int) int) (outcome, error) {
		run := from.Fork()
		step, err := run.Take(ctx, o.actor, o.offer, pick)
		return outcome{run, step}, err
	})
}

func startsOf(m *semantics.Machine) stepper {
	return picking(func(ctx context.Context, pick func(int) int) (outcome, error) {
		run, err := m.Begin(ctx, pick)
		if err != nil {
			return outcome{}, err
		}
		return outcome{run, &run.Trace().Start}, nil
	})
}

// picking settles the choices that are not given with their first alternative. That could keep
// a loop going for ever, so once the step is sure to have more than maxWays, it picks at random.
func picking(take func(context.Context, func(int) int) (outcome, error)) stepper {
	return func(parent context.Context, choices []int) (outcome, error) {
		if parent.Err() != nil {
			return outcome{}, context.Cause(parent)
		}
		ctx, stop := context.WithCancelCause(parent)
		defer stop(nil)
		random := rand.New(rand.NewPCG(0, 0))
		picks, firsts := 0, 0
		return take(ctx, func(alternatives int) int {
			picks++
			switch {
			case picks == maxChoices+1:
				stop(fmt.Errorf("one step makes more than %d choices", maxChoices))
			case picks <= len(choices):
				return min(choices[picks-1], alternatives-1)
			case firsts == maxWays:
				return random.IntN(alternatives)
			case alternatives > 1:
				firsts++
			}
			return 0
		})
	}
}

// outcomes lists up to maxWays steps whose choices begin with made, and says whether that is all of them.
func (take stepper) outcomes(ctx context.Context, made []int) (list []outcome, all bool, err error) {
	for next := made; len(list) < maxWays; {
		o, err := take(ctx, next)
		if err != nil {
			return nil, false, err
		}
		list = append(list, o)
		open := len(o.step.Choices) - 1
		for open >= len(made) && o.step.Choices[open].Index == o.step.Choices[open].Of-1 {
			open--
		}
		if open < len(made) {
			return list, true, nil
		}
		next = trace.Indexes(o.step.Choices[:open+1])
		next[open]++
	}
	return list, false, nil
}
