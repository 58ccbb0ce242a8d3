package explore

import (
	"fmt"
	"strings"

	"acton/internal/result"
	"acton/internal/trace"
	"acton/reports/internal/page"
	"acton/reports/internal/words"
)

// offer is a result.Offer in words.
type offer struct {
	Actor   int   `json:"actor"`
	Ways    []way `json:"ways"`
	Faults  []way `json:"faults,omitempty"`
	Line    int   `json:"line,omitempty"`
	Omitted int   `json:"omitted,omitempty"`
}

type way struct {
	Move    string       `json:"move"`
	Action  trace.Action `json:"action,omitempty"`
	Label   string       `json:"label,omitempty"` // tells it from the actor's other messages and strands
	Choices []string     `json:"choices,omitempty"`
	Partial bool         `json:"partial,omitempty"` // more choices follow
	Effect  string       `json:"effect"`
}

const effectLength = 200

func newOffers(offers []result.Offer, model *result.Model) []offer {
	tell := words.Teller{Words: model.Program.Words, Value: effectLength}
	var list []offer
	for _, o := range offers {
		item := offer{Actor: o.Actor, Ways: []way{}, Line: o.Line, Omitted: o.Omitted}
		for _, w := range o.Ways {
			item.Ways = append(item.Ways, newWay(w, tell))
		}
		for _, w := range o.Faults {
			item.Faults = append(item.Faults, newWay(w, tell))
		}
		list = append(list, item)
	}
	return list
}

func newWay(from result.Way, tell words.Teller) way {
	w, s := way{Move: from.Move, Action: from.Action, Partial: from.Partial()}, from.Step
	if s == nil {
		w.Label, w.Effect = from.Move, "Work out what "+from.Move+" can do"
		return w
	}
	w.Choices, w.Effect = page.Choices(s.Choices[:from.Choices]), tell.Who(s)+" "+tell.Action(s)
	switch {
	case words.IsStart(s):
		w.Effect = "Start again from this state"
	case s.Action == trace.Tick:
		w.Label = fmt.Sprintf("+%d", s.Elapsed)
	case s.Resumed:
		w.Label = fmt.Sprintf("line %d", s.Line)
	case words.Takes(s):
		w.Label = tell.Message(s.After, s.Message)
	default:
		w.Label = string(s.Action)
	}
	if !w.Partial {
		w.Effect += changesText(s)
	}
	return w
}

// changesText lists a step's changes after a colon, if it has any.
func changesText(s *trace.Step) string {
	var texts []string
	for _, c := range s.Changes {
		if c.Name != "" {
			texts = append(texts, c.Name+" = "+c.New)
		}
	}
	if len(texts) == 0 {
		return ""
	}
	return ": " + words.Clip(strings.Join(texts, ", "), effectLength)
}
