package explore

import (
	"context"
	"slices"
	"strings"

	"acton/internal/trace"
	"acton/reports/internal/page"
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
	w := way{Move: moveText(s, choices), Choices: page.Choices(s.Choices[:choices]), Partial: choices < len(s.Choices)}
	switch {
	case s.Actor < 0:
		w.Effect = "Start again from this state"
	case s.Resumed:
		w.Effect = "Go on with " + words.Call(s.Message)
	default:
		w.Effect = "Take " + words.Call(s.Message) + " from " + s.After[s.Message.From].Name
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

// offers lists what can happen at the position. Steps that there is no time to try
// are offered unseen, as partial ways: narrowing to one gives it the request's whole time.
func (r *replayed) offers(ctx context.Context, narrow string) ([]offer, error) {
	hurried, cancel := context.WithTimeout(ctx, glanceTime)
	defer cancel()
	narrowed, isNarrowed := parseMove(narrow)
	state := r.past().Last().After
	var actors []int
	if r.at == 0 && len(r.trace.Start.Choices) > 0 {
		actors = append(actors, -1)
	}
	if r.at < maxSteps {
		actors = append(actors, r.here.Enabled()...)
	}
	var offers []offer
	for _, actor := range actors {
		take, name := startsOf(r.machine), ""
		if actor >= 0 {
			take, name = stepsOf(r.here, actor), state[actor].Name
		}
		var o offer
		var err error
		switch {
		case isNarrowed && narrowed.actor == name:
			o, err = take.offer(ctx, actor, narrowed.choices)
		case actor < 0:
			o, err = take.offer(ctx, actor, nil)
		default:
			if o, err = take.offer(hurried, actor, nil); err != nil {
				o, err = unseen(actor, state[actor]), nil
			}
		}
		if err != nil {
			return nil, err
		}
		offers = append(offers, o)
	}
	return offers, nil
}

func unseen(index int, actor *trace.Actor) offer {
	handler := actor.Handling
	if handler == "" {
		handler = actor.Mailbox[0].Name
	}
	return offer{Actor: index, Ways: []way{{Move: actor.Name + "." + handler, Partial: true, Effect: "Work out what " + handler + " can do"}}}
}
