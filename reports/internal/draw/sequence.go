package draw

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"acton/internal/result"
	"acton/internal/trace"
	"acton/reports/internal/words"
)

const (
	// maxBytes is just under the size past which Mermaid draws an error in place of the diagram.
	maxBytes = 49_000
	// maxLines keeps one note from dwarfing the diagram.
	maxLines = 8
	// maxArrows bounds the lost messages of a step, and the waiting ones of the run.
	maxArrows = 20
)

// Sequence writes a run as a Mermaid sequence diagram. The violation may be nil. Of a run too
// long for Mermaid it keeps the end, and says so.
//
// Mermaid's arrows are level, so a message cannot leave at one step and land at
// another. Each arrow is drawn at the step that takes its message, and carries
// that step's number; a note marks the send. Messages that nobody took come last.
func Sequence(w io.Writer, t *trace.Trace, v *result.Violation) error {
	d := diagram{actors: len(t.Start.After)}
	lines := []string{"sequenceDiagram"}
	for i, actor := range t.Start.After {
		lines = append(lines, fmt.Sprintf("  participant a%d as %s", i, escape(actor.Name)))
	}
	if d.actors == 0 {
		d.actors = 1
		lines = append(lines, "  participant a0 as main")
	}
	ending := d.ending(t, v)
	lines = slices.Concat(lines, d.body(t, v, maxBytes-size(lines)-size(ending)), ending)
	_, err := io.WriteString(w, strings.Join(lines, "\n")+"\n")
	return err
}

type diagram struct{ actors int }

func size(lines []string) int { return len(strings.Join(lines, "\n")) + 1 }

// body draws as many of the last steps as there is room for, with a box round those that repeat.
func (d diagram) body(t *trace.Trace, v *result.Violation, room int) []string {
	lines := d.effects(&t.Start, "start")
	room -= size(lines)
	var blocks [][]string
	first := len(t.Steps)
	for ; first > 0; first-- {
		block := d.step(first, &t.Steps[first-1])
		if room -= size(block); room < 0 && len(blocks) > 0 {
			break
		}
		blocks = append(blocks, block)
	}
	slices.Reverse(blocks)

	if first > 0 {
		lines = []string{d.note(-1, fmt.Sprintf("steps 1 to %d are left out (a .html trace shows them all)", first))}
	}
	loops := v != nil && v.Loop >= 0 && v.Loop < len(t.Steps)
	for i, block := range blocks {
		if loops && first+i == max(first, v.Loop) {
			lines = append(lines, "  loop for ever")
		}
		lines = append(lines, block...)
	}
	if loops {
		lines = append(lines, "  end")
	}
	return lines
}

func (d diagram) step(number int, s *trace.Step) []string {
	if s.Resumed {
		return d.effects(s, fmt.Sprintf("%d. goes on with %s", number, s.Message.Name))
	}
	taken := arrow(s.Message, "->>", fmt.Sprintf("%d. %s", number, words.Call(s.Message)))
	return append([]string{taken}, d.effects(s, "")...)
}

// effects draws what a step chose, changed, printed and sent, under an optional title.
func (d diagram) effects(s *trace.Step, title string) []string {
	var notes, lines []string
	for _, c := range s.Choices {
		verb := "chooses "
		if c.Read {
			verb = "reads "
		}
		notes = append(notes, verb+c.Text)
	}
	for _, c := range s.Changes {
		name := c.Name
		if s.Actor < 0 {
			name = s.After[c.Actor].Name + "." + name
		}
		notes = append(notes, name+" = "+c.New)
	}
	for _, text := range s.Prints {
		notes = append(notes, "“"+text+"”")
	}
	var lost []trace.Message
	for _, send := range s.Sends {
		if send.Lost {
			lost = append(lost, send.Message)
		} else if s.Actor >= 0 {
			notes = append(notes, "sends "+words.Call(send.Message))
		}
	}
	if title != "" && (s.Actor >= 0 || len(notes) > 0) {
		notes = slices.Insert(notes, 0, title)
	}
	if len(notes) > 0 {
		lines = append(lines, d.note(s.Actor, notes...))
	}
	return append(lines, d.untaken(lost, "-x", "mailbox full")...)
}

// ending draws the messages that still wait, and what went wrong.
func (d diagram) ending(t *trace.Trace, v *result.Violation) []string {
	var waiting []trace.Message
	for _, actor := range t.Last().After {
		waiting = append(waiting, actor.Mailbox...)
	}
	slices.SortStableFunc(waiting, func(a, b trace.Message) int { return a.ID - b.ID })
	lines := d.untaken(waiting, "--)", "waiting")

	fault, property := t.Last().Fault, ""
	if v != nil {
		fault, property = &v.Fault, v.Property
		if v.Loop == len(t.Steps) {
			lines = append(lines, d.note(-1, "the run stops, and stays so for ever"))
		}
	}
	if fault != nil {
		text := words.Wrap(strings.Fields(words.Kind(fault.Kind, property)+": "+fault.Message), " ", max(30, 24*d.actors))
		lines = append(lines, "  rect rgba(220, 38, 38, 0.25)", d.note(-1, text...), "  end")
	}
	return lines
}

func (d diagram) untaken(messages []trace.Message, head, why string) []string {
	var lines []string
	for i, m := range messages {
		if i == maxArrows {
			return append(lines, d.note(-1, fmt.Sprintf("and %d more (%s)", len(messages)-i, why)))
		}
		lines = append(lines, arrow(m, head, words.Call(m)+" ("+why+")"))
	}
	return lines
}

// note puts texts over one actor, or over all of them for -1.
func (d diagram) note(actor int, texts ...string) string {
	over := fmt.Sprintf("a%d", max(actor, 0))
	if actor < 0 && d.actors > 1 {
		over += fmt.Sprintf(",a%d", d.actors-1)
	}
	var lines []string
	for _, text := range words.First(texts, maxLines) {
		lines = append(lines, escape(text))
	}
	return "  Note over " + over + ": " + strings.Join(lines, "<br/>")
}

func arrow(m trace.Message, head, label string) string {
	return fmt.Sprintf("  a%d%sa%d: %s", m.From, head, m.To, escape(label))
}
