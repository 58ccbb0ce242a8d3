package reports

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"acton/internal/record"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/reports/internal/words"
)

// What a terminal shows of a long run. A .txt trace has no such limits.
const (
	mostSteps  = 240
	mostActors = 24
	mostItems  = 20
	mostValue  = 120
)

func (p *Printer) most(n int) int {
	if p.whole {
		return math.MaxInt32
	}
	return n
}

func (p *Printer) teller(r record.Record) words.Teller {
	return words.Teller{Words: r.Model.Program.Words, Value: p.most(mostValue), Items: p.most(mostItems)}
}

// Trace tells a run step by step. It ends with the cause of its violation, the last state and what to try.
func (p *Printer) Trace(r record.Record) {
	if r.Trace != nil {
		p.steps(r)
	}
	if r.Violation != nil {
		p.cause(r.Violation, p.teller(r))
	}
	if r.Trace != nil {
		p.state(r)
	}
	if r.Violation != nil {
		p.section("What to try:", r.Violation.Hints)
	}
}

func (p *Printer) steps(r record.Record) {
	t, loop, tell := r.Trace, r.Loop(), p.teller(r)
	digits := len(fmt.Sprint(r.Skipped+len(t.Steps))) + 2
	indent := strings.Repeat(" ", digits+4)
	if r.Skipped == 0 {
		p.linef("%s", p.paint(bold, "Start"))
		p.effects(&t.Start, tell, indent)
	}
	shown := -r.Skipped
	for _, stretch := range words.Excerpt(len(t.Steps), loop, p.most(mostSteps)) {
		if stretch.From > shown {
			p.linef("%s", p.paint(faint, fmt.Sprintf("  … steps %s to %s are left out; --trace FILE.txt writes them all …",
				words.Number(r.Skipped+shown+1), words.Number(r.Skipped+stretch.From))))
		}
		for i := stretch.From; i < stretch.To; i++ {
			if i == loop {
				p.linef("%s", p.paint(purple, "The cycle starts here:"))
			}
			s, colour := &t.Steps[i], bold
			if s.Fault != nil {
				colour = red
			}
			p.linef("%s %s %s %s", p.paint(colour, fmt.Sprintf("%*d.", digits, r.Skipped+i+1)),
				p.paint(colour, tell.Name(s.After, s.Actor)), tell.Action(s), p.paint(faint, "("+words.Lines(s)+")"))
			p.effects(s, tell, indent)
		}
		shown = stretch.To
	}
	if loop >= 0 {
		p.linef("%s", p.paint(purple, cycleEnd(r.Violation, len(t.Steps))))
	}
	p.blank()
}

func cycleEnd(v *result.Violation, steps int) string {
	text := fmt.Sprintf("It loops back to step %d: steps %[1]d to %d repeat for ever.", v.Loop+1, steps)
	switch v.Loop {
	case steps:
		return "The run stops here, and stays in this state for ever."
	case steps - 1:
		text = fmt.Sprintf("It loops back to step %d, which repeats for ever.", steps)
	}
	if v.Forgotten {
		text += "\nThe state is the same each time, apart from data that can have no effect."
	}
	return text
}

func (p *Printer) effects(s *trace.Step, tell words.Teller, indent string) {
	changes := tell.Changes(s)
	for i := range changes {
		changes[i] = p.paint(cyan, changes[i])
	}
	p.hanging(indent, slices.Concat(tell.Choices(s), changes, tell.Sends(s), tell.Prints(s)))
}

func (p *Printer) cause(v *result.Violation, tell words.Teller) {
	p.linef("%s %s.", p.paint(red, "Violation ("+words.Kind(v.Kind, v.Property)+"):"), words.Clip(v.Message, messageLength))
	if v.Place.File != "" {
		p.linef("  at %s", position(v.Place))
		p.quote(v.Place, red)
	}
	var values []string
	for _, value := range v.Values {
		values = append(values, tell.Variable(value))
	}
	p.hanging("  with ", words.List(words.First(values, 2*tell.Items), lineWidth))
	p.blank()
}

func (p *Printer) state(r record.Record) {
	last, tell := r.Trace.Last(), p.teller(r)
	actors := words.Notable(last, r.Violation, p.most(mostActors))
	if len(last.After) == 0 {
		return
	}
	column := 0
	for _, i := range actors {
		column = max(column, words.Width(tell.Name(last.After, i)))
	}
	p.linef("%s", p.paint(bold, "Final state:"))
	for _, i := range actors {
		a := last.After[i]
		lines := words.List(words.First(tell.Variables(a), 2*tell.Items), lineWidth-column)
		if a.Handling != "" {
			lines = append(lines, fmt.Sprintf("inside %s %s, at line %d", tell.Words.Handler, words.Clip(a.Handling, tell.Value), a.Line))
		}
		if waiting := words.First(tell.Mailbox(last.After, i), tell.Items); len(waiting) > 0 {
			waiting[0] = fmt.Sprintf("mailbox %d/%d: %s", len(a.Mailbox), a.Capacity, waiting[0])
			lines = append(lines, words.List(waiting, lineWidth-column)...)
		} else if n := len(lines); n > 0 {
			lines[n-1] += p.paint(faint, "; mailbox empty")
		} else {
			lines = []string{p.paint(faint, "mailbox empty")}
		}
		p.hanging("  "+words.Pad(tell.Name(last.After, i), column+2), lines)
	}
	if rest := len(last.After) - len(actors); rest > 0 {
		p.linef("  … and %s; --trace FILE.txt writes them all", words.Count(rest, "other actor"))
	}
	p.blank()
}
