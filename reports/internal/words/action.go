package words

import (
	"cmp"
	"fmt"
	"strings"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/trace"
)

// Teller words steps in a language's own terms.
type Teller struct {
	Words   ir.Vocabulary
	Time    ir.TimeMode
	History *History // of the run that is told; without it, replies are not paired with requests
	Skipped int      // the steps that came before the run's first
	Value   int      // the most characters of one value or message
	Items   int      // the most effects of one kind
}

// NewTeller words the steps of a run.
func NewTeller(r record.Record, value, items int) Teller {
	t := Teller{Words: r.Model.Program.Words, Time: r.Model.Settings.Time, Skipped: r.Skipped, Value: value, Items: items}
	if r.Trace != nil {
		t.History = NewHistory(r.Trace)
	}
	return t
}

// Who names the actor of a step. Time passes by itself.
func (t Teller) Who(s *trace.Step) string {
	if s.Actor < 0 {
		return "time"
	}
	return t.Name(s.After, s.Actor)
}

// Action says what a step's actor does, without its name: "handles go() from east".
func (t Teller) Action(s *trace.Step) string {
	switch s.Action {
	case trace.Tick:
		return fmt.Sprintf("passes, from %d to %d", s.Time, s.Time+s.Elapsed)
	case trace.Timeout:
		return "times out"
	case trace.Crash:
		return "crashes"
	case trace.Restart:
		return "restarts"
	case trace.Lose:
		return "loses " + t.Message(s.After, s.Message)
	case trace.Duplicate:
		return "handles a duplicate of " + t.Message(s.After, s.Message)
	}
	switch {
	case s.Resumed && s.Message.Name == "":
		return "goes on"
	case s.Resumed:
		return "goes on with " + t.Handler(s.Message.Name)
	case Misses(s):
		return "is too late for " + t.Message(s.After, s.Message)
	}
	return "handles " + t.Message(s.After, s.Message)
}

// Handler names a handler with the language's word for one.
func (t Teller) Handler(name string) string { return t.Words.Handler + " " + Clip(name, t.Value) }

// Misses reports whether a step takes a message after its deadline.
func Misses(s *trace.Step) bool { return s.Fault != nil && s.Fault.Kind == trace.Deadline }

// When gives the time of a step as "t=5", or nothing in a model without time.
func (t Teller) When(s *trace.Step) string {
	if t.Time == "" {
		return ""
	}
	return fmt.Sprintf("t=%d", s.Time)
}

// Message names a message and its sender.
func (t Teller) Message(state trace.State, m trace.Message) string {
	// A state of a graph does not keep the sender of a reply, and gives its receiver instead.
	if m.Reply && m.From == m.To {
		return Clip(Call(m), t.Value)
	}
	return Clip(Call(m), t.Value) + " from " + t.Name(state, m.From)
}

// Call shows a message as it is written in a send. A name that already has a parameter list keeps it.
func Call(m trace.Message) string {
	args := strings.Join(m.Args, ", ")
	if m.Reply || strings.HasSuffix(m.Name, ")") {
		return strings.TrimSpace(m.Name + " " + args)
	}
	return m.Name + "(" + args + ")"
}

// Name names an actor.
func (t Teller) Name(state trace.State, actor int) string { return Clip(state[actor].Name, t.Value) }

// Move names a step of a graph, without clipping it: "east.go(3)", or "east.go..." for one that goes on
// with a handler. The alternative taken at each choice follows, from 1, as in "link.carry() ?2".
// Any other action comes first: "lose east.go(3)", "crash east".
func Move(p *ir.Program, label *graph.Label) string {
	var text strings.Builder
	switch label.Action {
	case trace.Tick:
		fmt.Fprintf(&text, "time +%d", label.Wait)
	case trace.Timeout, trace.Crash, trace.Restart:
		text.WriteString(string(label.Action) + " " + p.Name(label.Actor))
	case trace.Lose, trace.Duplicate:
		text.WriteString(string(label.Action) + " " + p.Name(label.Actor) + "." + label.Message)
	default:
		if label.Actor < 0 {
			text.WriteString("start")
		} else {
			text.WriteString(p.Name(label.Actor) + "." + cmp.Or(label.Message, label.Handler))
		}
		if label.Resumed {
			text.WriteString("...")
		}
	}
	for _, c := range label.Choices {
		fmt.Fprintf(&text, " ?%d", c.Index+1)
	}
	return text.String()
}

// Lines says which lines a step ran, or nothing if it ran none.
func Lines(s *trace.Step) string {
	switch {
	case s.Line == 0, s.Action == trace.Lose, s.Action == trace.Crash, s.Action == trace.Tick:
		return ""
	case s.EndLine <= s.Line:
		return fmt.Sprintf("line %d", s.Line)
	}
	return fmt.Sprintf("lines %d-%d", s.Line, s.EndLine)
}
