package record

import (
	"crypto/sha256"
	"fmt"
	"unicode/utf8"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/source"
	"acton/internal/trace"
)

// File returns the trace file of a run.
func (r Record) File() File {
	file := File{Header: NewHeader(r.Model), Run: NewRun(r.Trace)}
	file.Settings.Stdin = r.Stdin
	if r.Violation != nil {
		file.Violation = describe(r.Model, r.Violation)
	}
	return file
}

// NewHeader describes a model and its settings.
func NewHeader(m *result.Model) Header {
	return Header{
		Format: Format, Model: m.Program.File.Name, Language: m.Program.Language, Settings: newSettings(m), Sources: NewSources(m.Program),
	}
}

// NewSources identifies the files that a program includes.
func NewSources(p *ir.Program) (sources []Source) {
	for _, file := range p.Sources {
		sources = append(sources, Source{File: file.Name, SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(file.Text)))})
	}
	return sources
}

// NewViolation describes a violation with the run that leads to it. Nil gives nil.
func NewViolation(m *result.Model, v *result.Violation) *Violation {
	if v == nil {
		return nil
	}
	stored := describe(m, v)
	stored.Trace = []Step{}
	if v.Trace != nil {
		stored.Run = NewRun(v.Trace)
	}
	return stored
}

func describe(m *result.Model, v *result.Violation) *Violation {
	stored := &Violation{
		Kind: string(v.Kind), Message: v.Message, Property: v.Property, Place: NewPlace(v.Place), Source: v.Place.Source,
		Hints: v.Hints, Values: newValues(v.Values), Shortest: v.Shortest, Forgotten: v.Forgotten,
	}
	for _, call := range v.Stack {
		stored.Stack = append(stored.Stack, Call{Function: call.Func, Place: NewPlace(call.Place)})
	}
	if v.Trace != nil {
		stored.Cycle = newWaits(v.Trace.Last().After, v.Cycle)
	}
	if v.Loop >= 0 {
		stored.Loop = new(v.Loop)
	}
	if p := violated(m.Properties, v); p != nil {
		stored.Definition = &Definition{Kind: p.Kind, Expression: p.Span.Text()}
		if f := m.PropertyFile; f != nil {
			stored.Definition.File, stored.Definition.FileText = f.Name, f.Text
		}
	}
	return stored
}

// violated finds a violation's property. Flags of different kinds can have one text, and so one name.
func violated(properties []ir.Property, v *result.Violation) *ir.Property {
	kinds := map[trace.Kind]ir.PropertyKind{
		trace.Invariant: ir.Invariant, trace.Deadlock: ir.Final, trace.LTL: ir.LTL, trace.Unreachable: ir.Reachable,
	}
	kind, known := kinds[v.Kind]
	for i, p := range properties {
		if p.Name == v.Property && (!known || p.Kind == kind) {
			return &properties[i]
		}
	}
	return nil
}

// NewPlace keeps the position of a place.
func NewPlace(p source.Place) Place { return Place{File: p.File, Line: p.Line, Column: p.Column} }

// NewRun describes a trace.
func NewRun(t *trace.Trace) Run {
	run := Run{Start: new(NewEffects(&t.Start)), Trace: make([]Step, len(t.Steps)), State: []Actor{}}
	for i := range t.Steps {
		run.Trace[i] = NewStep(&t.Steps[i])
	}
	state := t.Last().After
	for i, a := range state {
		run.State = append(run.State, Actor{
			Name: a.Name, Class: a.Class, Variables: newValues(a.Vars), Capacity: a.Capacity,
			Mailbox: NewMailbox(state, i), Handling: a.Handling, Line: a.Line,
			Life: map[ir.Life]string{ir.Absent: "absent", ir.Crashed: "crashed"}[a.Life], Waits: newWaits(state, a.Waits), Clock: a.Clock, Resumes: a.Resumes,
		})
	}
	return run
}

// NewMailbox describes the messages that wait for an actor.
func NewMailbox(state trace.State, actor int) []Message {
	mailbox := make([]Message, len(state[actor].Mailbox))
	for i, m := range state[actor].Mailbox {
		mailbox[i] = newMessage(state, m)
	}
	return mailbox
}

func newWaits(state trace.State, waits []trace.Wait) (described []Wait) {
	for _, w := range waits {
		described = append(described, Wait{Actor: state[w.Actor].Name, For: state[w.For].Name, Place: NewPlace(w.Place)})
	}
	return described
}

// NewStep describes a step.
func NewStep(s *trace.Step) Step {
	if s.Action == trace.Tick {
		return Step{Time: s.Elapsed, Effects: Effects{Fault: NewEffects(s).Fault}}
	}
	return Step{Effects: NewEffects(s), Turn: &Turn{
		Actor: s.After[s.Actor].Name, Action: s.Action, Offer: s.Offer, Handler: s.Message.Name, Args: s.Message.Args, Sender: s.After[s.Message.From].Name,
		Resumed: s.Resumed, Finished: s.Finished, Line: s.Line, EndLine: s.EndLine, At: s.Time, Elapsed: s.Elapsed,
	}}
}

// NewEffects describes what a step, or the start, did.
func NewEffects(s *trace.Step) Effects {
	e := Effects{Prints: s.Prints, Unended: s.Unended}
	for _, actor := range s.Made {
		e.Made = append(e.Made, s.After[actor].Name)
	}
	for _, actor := range s.Gone {
		e.Gone = append(e.Gone, s.After[actor].Name)
	}
	for _, c := range s.Choices {
		choice := Choice{Line: c.Line, Index: c.Index, Of: c.Of, Text: c.Text, Read: c.Read}
		if !utf8.ValidString(c.Text) {
			choice.Bytes = []byte(c.Text)
		}
		e.Choices = append(e.Choices, choice)
	}
	for _, c := range s.Changes {
		e.Changes = append(e.Changes, Change{Actor: s.After[c.Actor].Name, Variable: c.Name, Old: c.Old, New: c.New})
	}
	for _, send := range s.Sends {
		e.Sends = append(e.Sends, Send{
			Message: newMessage(s.After, send.Message), To: s.After[send.Message.To].Name, Line: send.Line, Lost: send.Lost, Vanished: send.Vanished,
		})
	}
	if s.Fault != nil {
		e.Fault = string(s.Fault.Kind)
	}
	return e
}

func newMessage(state trace.State, m trace.Message) Message {
	message := Message{Handler: m.Name, Args: m.Args, Sender: state[m.From].Name, Request: m.Request, Reply: m.Reply}
	if m.Times != nil {
		message.Arrival = &m.Times.Arrival
	}
	if m.Times != nil && m.Times.Deadline != ir.NoDeadline {
		message.Deadline = &m.Times.Deadline
	}
	return message
}

func newValues(vars []trace.Var) []Value {
	values := make([]Value, len(vars))
	for i, v := range vars {
		values[i] = Value{Name: v.Name, Value: v.Value}
	}
	return values
}
