package page

import (
	"reflect"

	"acton/internal/ir"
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

// Actor is what never changes of an actor. The list has all that the run ever makes.
type Actor struct {
	Name     string   `json:"name"`
	Class    string   `json:"class"`
	Capacity int      `json:"capacity"`
	Vars     []string `json:"vars"`
}

// Message is one send, and the steps at its two ends. It is in its receiver's mailbox between them.
type Message struct {
	Call    string     `json:"call"`
	From    int        `json:"from"`
	To      int        `json:"to"`
	Sent    int        `json:"sent"`
	Fate    words.Fate `json:"fate"`
	Left    int        `json:"left"` // unless it is waiting
	Copies  []int      `json:"copies,omitempty"`
	Request bool       `json:"request,omitempty"`
	Reply   bool       `json:"reply,omitempty"`
	Answers *int       `json:"answers,omitempty"` // an index of Run.Messages
	Times   *Times     `json:"times,omitempty"`
}

// Times are the absolute times of a message.
type Times struct {
	Sent     int64  `json:"sent"`
	Arrival  int64  `json:"arrival"`
	Deadline *int64 `json:"deadline,omitempty"`
}

// Step is what one actor did. Message and Sends index Run.Messages.
type Step struct {
	Actor   int          `json:"actor"`
	Action  trace.Action `json:"action,omitempty"`
	Message int          `json:"message"`        // or -1 if it takes none
	Call    string       `json:"call,omitempty"` // what a resumed step goes on with
	Resumed bool         `json:"resumed,omitempty"`
	Line    int          `json:"line"`
	EndLine int          `json:"endLine"`
	Choices []string     `json:"choices,omitempty"`
	Changes []Change     `json:"changes,omitempty"`
	Sends   []int        `json:"sends,omitempty"`
	Replies []int        `json:"replies,omitempty"` // those that it uses
	Prints  []string     `json:"prints,omitempty"`
	Unended bool         `json:"unended,omitempty"`
	Made    []int        `json:"made,omitempty"`
	Gone    []int        `json:"gone,omitempty"`
	Holding []string     `json:"holding,omitempty"` // what keeps the actor from going on
	Time    int64        `json:"time,omitempty"`
	Elapsed int64        `json:"elapsed,omitempty"`
	States  []State      `json:"states,omitempty"`
}

// Change is a variable's new value, as an index of Run.Values.
type Change struct {
	Actor int    `json:"actor"`
	Name  string `json:"name"`
	New   int    `json:"new"`
}

// State is one actor after a step. Vars index Run.Values. A page works mailboxes out from the messages.
type State struct {
	Actor    int      `json:"actor"`
	Life     string   `json:"life,omitempty"` // "absent" or "crashed"
	Vars     []int    `json:"vars,omitempty"`
	Handling string   `json:"handling,omitempty"`
	Line     int      `json:"line,omitempty"`
	Status   []string `json:"status,omitempty"`
}

// NewRun describes a trace of a model whose time, if it has any, advances in the given mode.
func NewRun(t *trace.Trace, time ir.TimeMode) Run {
	b := builder{
		run:    Run{Actors: []Actor{}, Messages: []Message{}, Values: []string{}},
		tell:   words.Teller{Time: time, History: words.NewHistory(t), Value: mostValue, Items: mostItems},
		values: map[string]int{}, states: map[int]State{},
	}
	for _, j := range b.tell.History.Journeys {
		b.run.Messages = append(b.run.Messages, b.message(j))
	}
	b.add(&t.Start, nil)
	before := t.Start.After
	for i := range t.Steps {
		b.add(&t.Steps[i], before)
		before = t.Steps[i].After
	}
	return b.run
}

// What a page shows of the phrases that are worded here.
const (
	mostValue = 200
	mostItems = 20
)

type builder struct {
	run    Run
	tell   words.Teller
	values map[string]int
	states map[int]State // the last of each actor
}

func (b *builder) add(s *trace.Step, before trace.State) {
	history := b.tell.History
	step := Step{
		Actor: s.Actor, Action: s.Action, Message: -1, Resumed: s.Resumed, Line: s.Line, EndLine: s.EndLine,
		Choices: Choices(s.Choices), Prints: s.Prints, Unended: s.Unended, Made: s.Made, Gone: s.Gone,
		Holding: b.tell.Holding(s), Time: s.Time, Elapsed: s.Elapsed,
	}
	if words.Takes(s) {
		step.Message = history.Index(s.Message.ID)
	} else if s.Resumed && s.Message.Name != "" {
		step.Call = words.Call(s.Message)
	}
	for _, send := range s.Sends {
		step.Sends = append(step.Sends, history.Index(send.Message.ID))
	}
	for _, j := range history.Leaving(s) {
		if j.Reply && j.Fate == words.Taken {
			step.Replies = append(step.Replies, history.Index(j.ID))
		}
	}
	for _, c := range s.Changes {
		if c.Name != "" {
			step.Changes = append(step.Changes, Change{Actor: c.Actor, Name: c.Name, New: b.value(c.New)})
		}
	}
	for _, actor := range s.Made {
		for _, v := range s.After[actor].Vars {
			if before != nil && words.Shown(v) && s.After[actor].Life == ir.Alive {
				step.Changes = append(step.Changes, Change{Actor: actor, Name: v.Name, New: b.value(v.Value)})
			}
		}
	}
	for i, actor := range s.After {
		if i < len(before) && actor == before[i] {
			continue
		}
		if state := b.state(s.After, i); i >= len(before) || !reflect.DeepEqual(state, b.states[i]) {
			step.States, b.states[i] = append(step.States, state), state
		}
	}
	b.run.Steps = append(b.run.Steps, step)
}

// state describes an actor, and lists it in the run if it is new.
func (b *builder) state(all trace.State, index int) State {
	a := all[index]
	if index == len(b.run.Actors) {
		b.run.Actors = append(b.run.Actors, Actor{Name: a.Name, Class: a.Class, Capacity: a.Capacity, Vars: []string{}})
	}
	if a.Life == ir.Absent {
		return State{Actor: index, Life: "absent"}
	}
	state, names := State{Actor: index, Handling: a.Handling, Line: a.Line, Status: b.tell.Status(all, index)}, []string{}
	if a.Life == ir.Crashed {
		state.Life = "crashed"
	}
	for _, v := range a.Vars {
		if words.Shown(v) {
			state.Vars, names = append(state.Vars, b.value(v.Value)), append(names, v.Name)
		}
	}
	b.run.Actors[index].Vars, b.run.Actors[index].Capacity = names, a.Capacity
	return state
}

func (b *builder) message(j *words.Journey) Message {
	m := Message{
		Call: words.Call(j.Message), From: j.From, To: j.To, Sent: j.Sent, Fate: j.Fate, Left: j.Left, Copies: j.Copies,
		Request: j.Request, Reply: j.Reply,
	}
	if request := b.tell.History.Index(j.Answers); j.Reply && request >= 0 {
		m.Answers = &request
	}
	if t := j.Times; t != nil {
		if m.Times = (&Times{Sent: t.Sent, Arrival: t.Arrival}); t.Deadline != ir.NoDeadline {
			m.Times.Deadline = &t.Deadline
		}
	}
	return m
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
