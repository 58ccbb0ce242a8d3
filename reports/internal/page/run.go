package page

import (
	"acton/internal/trace"
	"acton/reports/internal/words"
)

// Run is a trace. Steps[0] is the start, so a step's index is its number.
type Run struct {
	Actors   []Actor   `json:"actors"`
	Steps    []Step    `json:"steps"`
	Messages []Message `json:"messages"`
	Values   []string  `json:"values"`
}

// Actor is what never changes of an instance.
type Actor struct {
	Name     string   `json:"name"`
	Class    string   `json:"class"`
	Capacity int      `json:"capacity"`
	Vars     []string `json:"vars"`
}

// Message is one send, and the steps at its two ends.
type Message struct {
	Call  string `json:"call"`
	From  int    `json:"from"`
	To    int    `json:"to"`
	Sent  int    `json:"sent"`
	Taken int    `json:"taken,omitempty"` // 0 if no step takes it
	Lost  bool   `json:"lost,omitempty"`
}

// Step is what one actor did. Message and Sends index Run.Messages.
type Step struct {
	Actor   int      `json:"actor"`
	Message int      `json:"message"`
	Resumed bool     `json:"resumed,omitempty"`
	Line    int      `json:"line"`
	EndLine int      `json:"endLine"`
	Choices []string `json:"choices,omitempty"`
	Changes []Change `json:"changes,omitempty"`
	Sends   []int    `json:"sends,omitempty"`
	Prints  []string `json:"prints,omitempty"`
	States  []State  `json:"states,omitempty"`
}

// Change is a variable's old and new value, as indexes of Run.Values.
type Change struct {
	Actor int    `json:"actor"`
	Name  string `json:"name"`
	Old   int    `json:"old"`
	New   int    `json:"new"`
}

// State is one actor after a step. Vars index Run.Values. Mailboxes are first in,
// first out, so a page works them out from the messages.
type State struct {
	Actor    int    `json:"actor"`
	Vars     []int  `json:"vars,omitempty"`
	Handling string `json:"handling,omitempty"`
	Line     int    `json:"line,omitempty"`
}

// NewRun describes a trace.
func NewRun(t *trace.Trace) Run {
	b := builder{
		run:      Run{Actors: []Actor{}, Messages: []Message{}, Values: []string{}},
		messages: map[int]int{},
		values:   map[string]int{},
	}
	for _, a := range t.Start.After {
		actor := Actor{Name: a.Name, Class: a.Class, Capacity: a.Capacity, Vars: []string{}}
		for _, v := range a.Vars {
			if !v.Fixed {
				actor.Vars = append(actor.Vars, v.Name)
			}
		}
		b.run.Actors = append(b.run.Actors, actor)
	}
	b.add(&t.Start, nil)
	before := t.Start.After
	for i := range t.Steps {
		b.add(&t.Steps[i], before)
		before = t.Steps[i].After
	}
	return b.run
}

type builder struct {
	run      Run
	messages map[int]int // a message's ID to its index
	values   map[string]int
}

func (b *builder) add(s *trace.Step, before trace.State) {
	number := len(b.run.Steps)
	step := Step{
		Actor: s.Actor, Message: -1, Resumed: s.Resumed, Line: s.Line, EndLine: s.EndLine,
		Choices: Choices(s.Choices), Prints: s.Prints,
	}
	if s.Actor >= 0 {
		step.Message = b.message(s.Message, 0)
		if !s.Resumed {
			b.run.Messages[step.Message].Taken = number
		}
	}
	for _, send := range s.Sends {
		index := b.message(send.Message, number)
		b.run.Messages[index].Lost = send.Lost
		step.Sends = append(step.Sends, index)
	}
	for _, c := range s.Changes {
		step.Changes = append(step.Changes, Change{Actor: c.Actor, Name: c.Name, Old: b.value(c.Old), New: b.value(c.New)})
	}
	for i, actor := range s.After {
		if before == nil || i == s.Actor {
			step.States = append(step.States, b.state(i, actor))
		}
	}
	b.run.Steps = append(b.run.Steps, step)
}

func (b *builder) state(index int, a *trace.Actor) State {
	state := State{Actor: index, Handling: a.Handling, Line: a.Line}
	for _, v := range a.Vars {
		if !v.Fixed {
			state.Vars = append(state.Vars, b.value(v.Value))
		}
	}
	return state
}

func (b *builder) message(m trace.Message, sent int) int {
	index, ok := b.messages[m.ID]
	if !ok {
		index = len(b.run.Messages)
		b.messages[m.ID] = index
		b.run.Messages = append(b.run.Messages, Message{Call: words.Call(m), From: m.From, To: m.To, Sent: sent})
	}
	return index
}

func (b *builder) value(text string) int {
	index, ok := b.values[text]
	if !ok {
		index = len(b.run.Values)
		b.values[text] = index
		b.run.Values = append(b.run.Values, text)
	}
	return index
}

// Choices gives the text of each alternative that a step took.
func Choices(choices []trace.Choice) []string {
	var texts []string
	for _, c := range choices {
		texts = append(texts, c.Text)
	}
	return texts
}
