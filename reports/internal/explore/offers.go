package explore

import (
	"context"
	"slices"
	"strings"

	"acton/internal/machine"
	"acton/internal/trace"
	"acton/reports/internal/view"
	"acton/reports/internal/words"
)

const (
	// A step can have millions of ways. Past maxWays, the user makes its choices one at a time.
	maxWays         = 8
	maxAlternatives = 256
)

// offer is what one actor can do next, or for actor -1 how the run can start.
type offer struct {
	Actor   int   `json:"actor"`
	Ways    []way `json:"ways"`
	Line    int   `json:"line,omitempty"` // of the first choice that is open
	Omitted int   `json:"omitted,omitempty"`
}

type way struct {
	Move    string   `json:"move"`
	Choices []string `json:"choices,omitempty"`
	Partial bool     `json:"partial,omitempty"` // more choices follow
	Effect  string   `json:"effect"`
}

// outcome is a step, and the run that it leaves.
type outcome struct {
	run  *machine.Run
	step *trace.Step
}

// stepper takes one step from a fixed state, with the given alternatives and then the first of each choice.
type stepper func(ctx context.Context, choices []int) (outcome, error)

func stepsOf(from *machine.Run, actor int) stepper {
	return func(ctx context.Context, choices []int) (outcome, error) {
		if err := ctx.Err(); err != nil {
			return outcome{}, err
		}
		run := from.Fork()
		step, err := run.Step(ctx, actor, follow(choices))
		return outcome{run, step}, err
	}
}

func startsOf(m *machine.Machine) stepper {
	return func(ctx context.Context, choices []int) (outcome, error) {
		run, err := m.Begin(ctx, follow(choices))
		if err != nil {
			return outcome{}, err
		}
		return outcome{run, &run.Trace().Start}, nil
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

// offer lists the steps whose choices begin with made, or if they are many, the next choice's alternatives.
func (take stepper) offer(ctx context.Context, actor int, made []int) (offer, error) {
	o := offer{Actor: actor}
	list, all, err := take.outcomes(ctx, made)
	if err != nil {
		return o, err
	}
	if choices := list[0].step.Choices; len(choices) > len(made) {
		o.Line = choices[len(made)].Line
	}
	if all {
		for _, each := range list {
			o.Ways = append(o.Ways, newWay(each.step, len(each.step.Choices)))
		}
		return o, nil
	}
	alternatives := list[0].step.Choices[len(made)].Of
	o.Omitted = max(0, alternatives-maxAlternatives)
	for i := range alternatives - o.Omitted {
		each, err := take(ctx, append(slices.Clone(made), i))
		if err != nil {
			return o, err
		}
		o.Ways = append(o.Ways, newWay(each.step, len(made)+1))
	}
	return o, nil
}

func newWay(s *trace.Step, choices int) way {
	w := way{Move: moveText(s, choices), Choices: view.Choices(s.Choices[:choices]), Partial: choices < len(s.Choices)}
	switch {
	case s.Actor < 0:
		w.Effect = "Start again from this state"
	case s.Resumed:
		w.Effect = "Go on with " + view.Call(s.Message)
	default:
		w.Effect = "Take " + view.Call(s.Message) + " from " + s.After[s.Message.From].Name
	}
	if !w.Partial && len(s.Changes) > 0 {
		w.Effect += ": " + changesText(s.Changes)
	}
	return w
}

func changesText(changes []trace.Change) string {
	texts := make([]string, len(changes))
	for i, c := range changes {
		texts[i] = c.Name + " = " + c.New
	}
	return words.Clip(strings.Join(texts, ", "), 200)
}

// offers lists what can happen at the position.
func (r *replayed) offers(ctx context.Context, narrow string, stepping bool) ([]offer, error) {
	narrowed, _ := parseMove(narrow)
	var offers []offer
	add := func(actor int, name string, take stepper) error {
		var made []int
		if narrowed.actor == name {
			made = narrowed.choices
		}
		o, err := take.offer(ctx, actor, made)
		offers = append(offers, o)
		return err
	}
	if r.at == 0 && len(r.trace.Start.Choices) > 0 {
		if err := add(-1, "", startsOf(r.machine)); err != nil {
			return nil, err
		}
	}
	if !stepping {
		return offers, nil
	}
	for _, actor := range r.here.Enabled() {
		if err := add(actor, r.trace.Start.After[actor].Name, stepsOf(r.here, actor)); err != nil {
			return nil, err
		}
	}
	return offers, nil
}
