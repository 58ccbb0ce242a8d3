package words

import (
	"fmt"
	"slices"
	"strings"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/trace"
)

// Teller words steps in a language's own terms.
type Teller struct {
	Words ir.Vocabulary
	Value int // the most characters of one value or message
	Items int // the most effects of one kind
}

// Action says what a step's actor does, without its name: "handles go() from east".
func (t Teller) Action(s *trace.Step) string {
	if s.Resumed {
		return "goes on with " + t.Words.Handler + " " + Clip(s.Message.Name, t.Value)
	}
	return "handles " + t.Message(s.After, s.Message)
}

// Message names a message and its sender.
func (t Teller) Message(state trace.State, m trace.Message) string {
	return Clip(Call(m), t.Value) + " from " + t.Name(state, m.From)
}

// Call shows a message as it is written in a send.
func Call(m trace.Message) string { return m.Name + "(" + strings.Join(m.Args, ", ") + ")" }

// Name names an actor.
func (t Teller) Name(state trace.State, actor int) string { return Clip(state[actor].Name, t.Value) }

// Move names a step of a graph, without clipping it: "east.go(3)", or "east.go..." for one that goes on
// with a handler. The alternative taken at each choice follows, from 1, as in "link.carry() ?2".
func Move(p *ir.Program, label *graph.Label) string {
	var text strings.Builder
	if label.Actor < 0 {
		text.WriteString("start")
	} else {
		text.WriteString(p.Instances[label.Actor].Name + "." + label.Message)
	}
	if label.Resumed {
		text.WriteString("...")
	}
	for _, c := range label.Choices {
		fmt.Fprintf(&text, " ?%d", c.Index+1)
	}
	return text.String()
}

// Lines says which lines a step ran.
func Lines(s *trace.Step) string {
	if s.EndLine <= s.Line {
		return fmt.Sprintf("line %d", s.Line)
	}
	return fmt.Sprintf("lines %d-%d", s.Line, s.EndLine)
}

// Choices words what a step chose or read.
func (t Teller) Choices(s *trace.Step) []string {
	return tell(t, s.Choices, func(c trace.Choice) string {
		if c.Read {
			return `reads "` + Clip(c.Text, t.Value) + `"`
		}
		return fmt.Sprintf("chooses %s (%d of %d, line %d)", Clip(c.Text, t.Value), c.Index+1, c.Of, c.Line)
	})
}

// Changes words the variables that a step changed. Of a long array it gives the changed elements.
func (t Teller) Changes(s *trace.Step) []string {
	var changes []trace.Change
	for _, c := range s.Changes {
		changes = append(changes, t.Narrow(c)...)
	}
	return tell(t, changes, func(c trace.Change) string {
		name := Clip(c.Name, t.Value)
		if s.Actor < 0 {
			return t.Name(s.After, c.Actor) + "." + name + " = " + Clip(c.New, t.Value)
		}
		return name + ": " + Clip(c.Old, t.Value) + " → " + Clip(c.New, t.Value)
	})
}

// Sends words what a step sent, and what was lost.
func (t Teller) Sends(s *trace.Step) []string {
	return tell(t, s.Sends, func(send trace.Send) string {
		m := send.Message
		text := "sends " + Clip(Call(m), t.Value) + " to " + t.Name(s.After, m.To)
		if s.Actor < 0 {
			text = t.Name(s.After, m.From) + " " + text
		}
		switch {
		case !send.Lost:
			return text
		case s.Fault != nil && s.Fault.Kind == trace.Overflow:
			return text + ", whose mailbox is full"
		default:
			return text + ", whose full mailbox drops it"
		}
	})
}

// Prints words what a step printed.
func (t Teller) Prints(s *trace.Step) []string {
	return tell(t, s.Prints, func(line string) string { return t.Words.Prints + ` "` + Clip(line, t.Value) + `"` })
}

// tell keeps the last item of a long list, because that is where a step fails.
func tell[T trace.Choice | trace.Change | trace.Send | string](t Teller, items []T, word func(T) string) []string {
	var lines []string
	for i, item := range items {
		if len(items) > t.Items && i == t.Items-2 {
			return append(lines, "… "+Number(len(items)-i-1)+" more …", word(items[len(items)-1]))
		}
		lines = append(lines, word(item))
	}
	return lines
}

// Narrow splits the change of an array that is too long to show into changes of its elements.
func (t Teller) Narrow(c trace.Change) []trace.Change {
	before, after := elements(c.Old), elements(c.New)
	if max(len(c.Old), len(c.New)) <= t.Value/2 || len(after) == 0 || len(before) != len(after) {
		return []trace.Change{c}
	}
	var changes []trace.Change
	for i := range after {
		if before[i] != after[i] {
			element := trace.Change{Actor: c.Actor, Name: fmt.Sprintf("%s[%d]", c.Name, i), Old: before[i], New: after[i]}
			changes = append(changes, t.Narrow(element)...)
		}
	}
	return changes
}

// elements splits an array's literal. It gives none where quoted text could hold a comma or a bracket.
func elements(literal string) []string {
	if !strings.HasPrefix(literal, "[") || strings.ContainsAny(literal, `"'`) {
		return nil
	}
	var items []string
	depth, from := 0, 1
	for i, r := range literal {
		switch r {
		case '[':
			depth++
		case ']':
			depth--
		}
		if depth == 0 || depth == 1 && r == ',' {
			items, from = append(items, literal[from:i]), i+len(", ")
		}
	}
	return items
}

// Stretch is the steps with the indexes From up to, but without, To.
type Stretch struct{ From, To int }

// Excerpt picks about most of a run's steps: the first, those where a cycle starts, and above all the last.
func Excerpt(steps, loop, most int) []Stretch {
	if steps <= most {
		return []Stretch{{0, steps}}
	}
	few := most / 6
	kept := []Stretch{{0, few}}
	wanted := []Stretch{{steps - 3*few, steps}}
	if loop >= 0 {
		wanted = slices.Insert(wanted, 0, Stretch{max(0, min(loop-1, wanted[0].From)), min(loop+few, steps)})
	}
	for _, next := range wanted {
		if last := &kept[len(kept)-1]; next.From <= last.To+1 {
			last.To = max(last.To, next.To)
		} else {
			kept = append(kept, next)
		}
	}
	return kept
}
