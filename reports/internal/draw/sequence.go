package draw

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"acton/internal/ir"
	"acton/internal/record"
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
	// everyone stands for the span of a note over the whole diagram, which is known only at the end.
	everyone = "\x00"
)

// Sequence writes a run as a Mermaid sequence diagram. Of a run too long for Mermaid it keeps
// the end, and says so.
//
// Mermaid's arrows are level, so a message cannot leave at one step and land at
// another. Each arrow is drawn at the step that takes its message, and carries
// that step's number; a note marks the send. Messages that nobody took come last.
func Sequence(w io.Writer, r record.Record) error {
	d := &diagram{Record: r, tell: words.NewTeller(r, maxRunes, maxLines), births: map[int][]int{}, used: map[string]bool{}}
	for i := range r.Trace.Steps {
		for _, actor := range r.Trace.Steps[i].Made {
			d.births[actor] = append(d.births[actor], i+1)
		}
	}
	ending, room := d.ending(), maxBytes
	for _, actor := range r.Trace.Last().After {
		room -= len("  participant a000_00 as \n") + len(escape(actor.Name))
	}
	body, first := d.body(room - size(ending))
	head, span := d.participants(first)
	text := strings.Join(slices.Concat([]string{"sequenceDiagram"}, head, body, ending), "\n") + "\n"
	_, err := io.WriteString(w, strings.ReplaceAll(text, everyone, span))
	return err
}

type diagram struct {
	record.Record
	tell   words.Teller
	births map[int][]int   // the steps that made each actor
	used   map[string]bool // the participants that a line names
	number int             // of the step that is being drawn
}

func size(lines []string) int {
	text := strings.Join(lines, "\n")
	return len(text) + 1 + strings.Count(text, everyone)*len("a0,a000_00")
}

// id names an actor's participant. Mermaid cannot use one again once it has ended, so each life has its own.
func (d *diagram) id(actor int) string {
	id := fmt.Sprintf("a%d", actor)
	if lives, _ := slices.BinarySearch(d.births[actor], d.number+1); lives > 0 {
		id += fmt.Sprintf("_%d", lives)
	}
	d.used[id] = true
	return id
}

// participants declares the actors that are there after some steps, and those that a later arrow comes from.
func (d *diagram) participants(steps int) (lines []string, span string) {
	state, used := d.Trace.Start.After, d.used
	if steps > 0 {
		state = d.Trace.Steps[steps-1].After
	}
	d.number, d.used = steps, map[string]bool{}
	var ids []string
	for i, actor := range state {
		if id := d.id(i); actor.Life != ir.Absent || used[id] {
			ids, lines = append(ids, id), append(lines, "  participant "+id+" as "+escape(actor.Name))
		}
	}
	if len(ids) == 0 {
		return []string{"  participant main"}, "main"
	}
	return lines, strings.Join(slices.Compact([]string{ids[0], ids[len(ids)-1]}), ",")
}

// body draws as many of the last steps as there is room for, with a box round those that repeat.
// It also returns how many it leaves out.
func (d *diagram) body(room int) (lines []string, first int) {
	d.number = 0
	t, loop := d.Trace, d.Loop()
	lines = d.effects(&t.Start, "start")
	room -= size(lines)
	var blocks [][]string
	for first = len(t.Steps); first > 0; first-- {
		d.number = first
		block := d.step(&t.Steps[first-1])
		if room -= size(block); room < 0 && len(blocks) > 0 {
			break
		}
		blocks = append(blocks, block)
	}
	slices.Reverse(blocks)

	if first > 0 {
		lines = []string{d.note(-1, fmt.Sprintf("steps 1 to %d are left out (a .html trace shows them all)", first))}
	}
	loops := loop >= 0 && loop < len(t.Steps)
	for i, block := range blocks {
		if loops && first+i == max(first, loop) {
			lines = append(lines, "  loop for ever")
		}
		lines = append(lines, block...)
	}
	if loops {
		lines = append(lines, "  end")
	}
	return lines, first
}

func (d *diagram) step(s *trace.Step) []string {
	title := fmt.Sprintf("%d. ", d.number)
	if when := d.tell.When(s); when != "" && s.Action != trace.Tick {
		title += "[" + when + "] "
	}
	var lines []string
	for _, j := range d.tell.History.Leaving(s) {
		if j.Fate == words.Taken {
			lines = append(lines, d.arrow(j.Message, "-->>", words.Call(j.Message)+d.answering(j.Message)))
		}
	}
	call := words.Call(s.Message)
	if s.Message.Times != nil {
		call += fmt.Sprintf(" sent at %d", s.Message.Times.Sent) + words.Due(s.Message, s.Message.Times.Sent)
	}
	switch {
	case s.Action == trace.Tick:
		return []string{d.note(-1, title+"time "+d.tell.Action(s))}
	case s.Action == trace.Lose:
		return faulty(d.arrow(s.Message, "-x", title+call+" is lost"))
	case s.Action == trace.Crash:
		return faulty(slices.Concat(d.effects(s, ""), d.destroy(s.Actor, title+"crashes"))...)
	case s.Action == trace.Restart:
		return faulty(d.effects(s, title+"↻ restarts")...)
	case s.Action == trace.Duplicate:
		lines = faulty(d.arrow(s.Message, "->>", title+call), d.arrow(s.Message, "--)", "a copy stays"))
	case s.Action == trace.Timeout:
		return d.effects(s, title+"times out")
	case s.Resumed:
		return append(lines, d.effects(s, strings.TrimSuffix(title+"goes on with "+s.Message.Name, " with "))...)
	default:
		lines = append(lines, d.arrow(s.Message, "->>", title+call))
	}
	return append(lines, d.effects(s, "")...)
}

// faulty shades the lines of a fault.
func faulty(lines ...string) []string {
	return slices.Concat([]string{"  rect rgba(234, 88, 12, 0.15)"}, lines, []string{"  end"})
}

// answering names the step that took the request of a reply, since that is where its arrow is.
func (d *diagram) answering(reply trace.Message) string {
	if i := d.tell.History.Index(reply.Answers); i >= 0 && d.tell.History.Journeys[i].Left > 0 {
		return fmt.Sprintf(" (to %d)", d.tell.History.Journeys[i].Left)
	}
	return ""
}

// destroy ends a lifeline. Mermaid does that only at an arrow, whose label it would write over the name.
func (d *diagram) destroy(actor int, why string) []string {
	id := d.id(actor)
	return []string{d.note(actor, why), "  destroy " + id, "  " + id + "-->" + id + ": " + escape(" ")}
}

// effects draws what a step made, chose, changed, printed and sent, under an optional title.
func (d *diagram) effects(s *trace.Step, title string) []string {
	var lines []string
	notes := d.notes(s)
	if title != "" && (s.Actor >= 0 || len(notes) > 0) {
		notes = slices.Insert(notes, 0, title)
	}
	if len(notes) > 0 {
		lines = append(lines, d.note(s.Actor, notes...))
	}
	if s.Actor < 0 {
		return append(lines, d.unsent(s)...)
	}
	for _, actor := range s.Made {
		lines = append(lines, "  create participant "+d.id(actor)+" as "+escape(s.After[actor].Name), "  "+d.id(s.Actor)+"-->>"+d.id(actor)+": new")
	}
	lines = append(lines, d.unsent(s)...)
	for _, actor := range s.Gone {
		lines = append(lines, d.destroy(actor, "ends")...)
	}
	return lines
}

func (d *diagram) notes(s *trace.Step) (notes []string) {
	for _, c := range s.Choices {
		verb := "chooses "
		if c.Read {
			verb = "reads "
		}
		notes = append(notes, verb+c.Text)
	}
	for _, c := range s.Changes {
		name := c.Name
		if c.Actor != s.Actor {
			name = s.After[c.Actor].Name + "." + name
		}
		if c.Name != "" {
			notes = append(notes, name+" = "+c.New)
		}
	}
	for _, text := range s.Prints {
		notes = append(notes, "“"+text+"”")
	}
	for _, send := range s.Sends {
		if !send.Lost && !send.Vanished && s.Actor >= 0 {
			notes = append(notes, "sends "+words.Call(send.Message)+words.Due(send.Message, s.Time))
		}
	}
	return append(notes, d.tell.Holding(s)...)
}

// unsent crosses out the messages that a step kept from being handled.
func (d *diagram) unsent(s *trace.Step) []string {
	var full, vanished, cleared []trace.Message
	for _, send := range s.Sends {
		if send.Lost {
			full = append(full, send.Message)
		} else if send.Vanished {
			vanished = append(vanished, send.Message)
		}
	}
	for _, j := range d.tell.History.Leaving(s) {
		if j.Fate == words.Cleared {
			cleared = append(cleared, j.Message)
		}
	}
	return slices.Concat(d.untaken(full, "-x", "mailbox full"), d.untaken(vanished, "-x", "nobody is there"), d.untaken(cleared, "--x", "never handled"))
}

// ending draws the messages that still wait, and what went wrong.
func (d *diagram) ending() []string {
	d.number = len(d.Trace.Steps)
	var waiting []trace.Message
	for _, actor := range d.Trace.Last().After {
		waiting = append(waiting, actor.Mailbox...)
	}
	slices.SortStableFunc(waiting, func(a, b trace.Message) int { return a.ID - b.ID })
	lines := d.untaken(waiting, "--)", "waiting")

	fault, property := d.Trace.Last().Fault, ""
	if v := d.Violation; v != nil {
		fault, property = &v.Fault, v.Property
		if v.Loop == d.number {
			lines = append(lines, d.note(-1, "the run stops, and stays so for ever"))
		}
	}
	if fault == nil {
		return lines
	}
	lines = append(lines, "  rect rgba(220, 38, 38, 0.25)")
	for _, w := range fault.Cycle[:min(len(fault.Cycle), maxArrows)] {
		lines = append(lines, d.arrow(trace.Message{From: w.Actor, To: w.For}, "-->>", fmt.Sprintf("waits for, at line %d", w.Place.Line)))
	}
	text := words.Wrap(strings.Fields(words.Kind(fault.Kind, property)+": "+fault.Message), " ", max(30, 24*len(d.Trace.Start.After)))
	lines = append(lines, d.note(-1, text...))
	if details := d.tell.Details(d.Trace, fault); len(details) > 0 && len(fault.Cycle) == 0 {
		lines = append(lines, d.note(-1, details...))
	}
	return append(lines, "  end")
}

func (d *diagram) untaken(messages []trace.Message, head, why string) []string {
	var lines []string
	for i, m := range messages {
		if i == maxArrows {
			return append(lines, d.note(-1, fmt.Sprintf("and %d more (%s)", len(messages)-i, why)))
		}
		lines = append(lines, d.arrow(m, head, words.Call(m)+" ("+why+")"))
	}
	return lines
}

// note puts texts over one actor, or over all of them for -1.
func (d *diagram) note(actor int, texts ...string) string {
	over := everyone
	if actor >= 0 {
		over = d.id(actor)
	}
	var lines []string
	for _, text := range words.First(texts, maxLines) {
		lines = append(lines, escape(text))
	}
	return "  Note over " + over + ": " + strings.Join(lines, "<br/>")
}

func (d *diagram) arrow(m trace.Message, head, label string) string {
	return "  " + d.id(m.From) + head + d.id(m.To) + ": " + escape(label)
}
