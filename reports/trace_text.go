package reports

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"acton/internal/ir"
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

// Trace tells a run step by step. It ends with the cause of its violation, the last state and what to try.
func (p *Printer) Trace(r record.Record) {
	r = shown(r)
	tell := words.NewTeller(r, p.most(mostValue), p.most(mostItems))
	if r.Trace != nil {
		p.steps(r, tell)
	}
	if r.Violation != nil {
		p.cause(r, tell)
	}
	if r.Trace != nil {
		p.state(r, tell)
	}
	if r.Violation != nil {
		p.section("What to try:", r.Violation.Hints)
	}
}

func (p *Printer) steps(r record.Record, tell words.Teller) {
	t, loop := r.Trace, r.Loop()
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
			s := &t.Steps[i]
			p.heading(fmt.Sprintf("%*d.", digits, r.Skipped+i+1), s, tell)
			p.effects(s, tell, indent)
		}
		shown = stretch.To
	}
	if loop >= 0 {
		p.linef("%s", p.paint(purple, cycleEnd(r.Violation, len(t.Steps))))
	}
	p.blank()
}

// heading writes a step's first line: its number, its time, who does what, and the lines that it ran.
func (p *Printer) heading(number string, s *trace.Step, tell words.Teller) {
	colour, action, lines := bold, tell.Action(s), words.Lines(s)
	switch {
	case s.Fault != nil:
		colour = red
	case s.Action.IsFault():
		colour, action = yellow, p.paint(yellow, action)
	case s.Action == trace.Tick:
		colour = faint
	}
	if when := tell.When(s); when != "" {
		number += " [" + when + "]"
	}
	if lines != "" {
		lines = "(" + lines + ")"
	}
	p.linef("%s %s %s %s", p.paint(colour, number), p.paint(colour, tell.Who(s)), action, p.paint(faint, lines))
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
	p.hanging(indent, slices.Concat(tell.Before(s), tell.Made(s), changes, tell.Sends(s), tell.Prints(s), tell.Ending(s)))
}

func (p *Printer) cause(r record.Record, tell words.Teller) {
	v := r.Violation
	p.linef("%s %s.", p.paint(red, "Violation ("+words.Kind(v.Kind, v.Property)+"):"), words.Clip(v.Message, messageLength))
	if v.Place.File != "" {
		p.linef("  at %s", position(v.Place))
		p.quote(v.Place, red)
	}
	p.hanging("  ", tell.Details(r.Trace, &v.Fault))
	var values []string
	for _, value := range v.Values {
		values = append(values, tell.Variable(value))
	}
	p.hanging("  with ", words.List(words.First(values, 2*tell.Items), lineWidth))
	p.blank()
}

func (p *Printer) state(r record.Record, tell words.Teller) {
	last := r.Trace.Last()
	actors := words.Notable(last, r.Violation, p.most(mostActors))
	if len(actors) == 0 {
		return
	}
	column := 0
	for _, i := range actors {
		column = max(column, words.Width(tell.Name(last.After, i)))
	}
	title := "Final state:"
	if tell.Time == ir.TimeGlobal {
		title = fmt.Sprintf("Final state, at time %d:", last.Time+last.Elapsed)
	}
	p.linef("%s", p.paint(bold, title))
	for _, i := range actors {
		a := last.After[i]
		lines := words.List(words.First(tell.Variables(a), 2*tell.Items), lineWidth-column)
		if a.Handling != "" && a.Line == 0 {
			lines = append(lines, "inside "+tell.Handler(a.Handling))
		} else if a.Handling != "" {
			lines = append(lines, fmt.Sprintf("inside %s, at line %d", tell.Handler(a.Handling), a.Line))
		}
		lines = append(lines, tell.Status(last.After, i)...)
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
	if rest := words.Present(last.After) - len(actors); rest > 0 {
		p.linef("  … and %s; --trace FILE.txt writes them all", words.Count(rest, "other actor"))
	}
	p.blank()
}
