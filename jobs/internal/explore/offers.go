package explore

import (
	"context"
	"slices"

	"acton/internal/ir"
	"acton/internal/result"
)

const (
	// A step can have millions of ways. Past maxWays, the user makes its choices one at a time.
	maxWays         = 8
	maxAlternatives = 256
)

// offers lists what can happen at the position. An actor whose move is narrowed offers only the rest of that.
func (r *replayed) offers(ctx context.Context, narrow string) ([]result.Offer, error) {
	preview, cancel := context.WithTimeout(ctx, previewTime)
	defer cancel()
	narrowed, isNarrowed := parseMove(narrow)
	var offers []result.Offer
	if r.At == 0 && len(r.Trace.Start.Choices) > 0 {
		var made []int
		if narrowed.name == "" {
			made = narrowed.choices
		}
		offers = []result.Offer{{Actor: result.StartOffer}}
		if err := addWays(ctx, &offers[0], option{}, startsOf(r.machine), made); err != nil {
			return nil, err
		}
	}
	if r.Full {
		return offers, nil
	}
	for _, actor := range r.here.Movers() {
		offer, all := result.Offer{Actor: actor}, options(r.program, r.here, actor)
		if actor == ir.Environment {
			offer.Actor = result.TimeOffer
		}
		if i := slices.IndexFunc(all, func(o option) bool { return o.name == narrowed.name }); isNarrowed && i >= 0 {
			if err := addWays(ctx, &offer, all[i], stepsOf(r.here, all[i]), narrowed.choices); err != nil {
				return nil, err
			}
		} else {
			r.preview(preview, &offer, all)
		}
		offers = append(offers, offer)
	}
	return offers, nil
}

// preview tries each option. One that there is no time to try is offered unseen, as a partial
// way: narrowing to it gives it the caller's whole time. A fault is listed once, whatever it chooses.
func (r *replayed) preview(ctx context.Context, offer *result.Offer, all []option) {
	for _, o := range all {
		take, unseen := stepsOf(r.here, o), result.Way{Move: o.name, Action: o.action}
		if o.action.IsFault() {
			if first, err := take(ctx, nil); err == nil {
				unseen.Step = first.step
			}
			offer.Faults = append(offer.Faults, unseen)
		} else if err := addWays(ctx, offer, o, take, nil); err != nil {
			offer.Ways = append(offer.Ways, unseen)
		}
	}
}

// addWays adds the steps whose choices begin with made, or if they are many, the next choice's alternatives.
func addWays(ctx context.Context, offer *result.Offer, o option, take stepper, made []int) error {
	list, all, err := take.outcomes(ctx, made)
	if err != nil {
		return err
	}
	choices := list[0].step.Choices
	if !all {
		alternatives := choices[len(made)].Of
		list = make([]outcome, min(alternatives, maxAlternatives))
		for i := range list {
			if list[i], err = take(ctx, append(slices.Clone(made), i)); err != nil {
				return err
			}
		}
		offer.Omitted += alternatives - len(list)
	}
	if len(choices) > len(made) && offer.Line == 0 {
		offer.Line = choices[len(made)].Line
	}
	for _, each := range list {
		count := len(each.step.Choices)
		if !all {
			count = len(made) + 1
		}
		offer.Ways = append(offer.Ways, result.Way{Move: moveText(o.name, each.step, count), Action: o.action, Step: each.step, Choices: count})
	}
	return nil
}
