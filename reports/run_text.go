package reports

import (
	"fmt"
	"strings"

	"acton/internal/record"
	"acton/internal/source"
	"acton/reports/internal/words"
)

// Printed writes a line that a running program prints, for a terminal. Tabs and line ends stay as they are.
func (p *Printer) Printed(text string) {
	for line := range strings.SplitSeq(text, "\n") {
		cells := strings.Split(line, "\t")
		for i := range cells {
			cells[i] = words.Visible(cells[i])
		}
		fmt.Fprintln(p.w, strings.Join(cells, "\t"))
	}
}

// Run says how a single run ended, and how to repeat it.
func (p *Printer) Run(r *record.Simulation) {
	if r.Dropped > 0 {
		p.dropped(r)
	}
	steps, repeat := words.Count(r.Steps, "step"), ""
	if r.Seeded {
		repeat = fmt.Sprintf("; --seed %d repeats this run", r.Seed)
	}
	if mode := r.Model.Settings.Time; mode != "" {
		steps += " under --time " + string(mode)
	}
	switch r.Ending {
	case record.Stopped:
		p.linef("%s", p.paint(faint, "stopped after "+steps+repeat))
	case record.StepLimit:
		p.linef("%s", p.paint(faint, "still running after "+steps+", the limit (--steps N sets it)"+repeat))
	case record.Cut:
		p.linef("%s %s, after %s%s", p.paint(yellow, "cut short:"), words.Clip(r.Reason, messageLength), steps, repeat)
	case record.Violated:
		p.Trace(r.Record)
		p.linef("%s %s after %s%s", p.paint(red, "violated:"), words.Headline(r.Violation), steps, repeat)
		if r.Skipped == 0 {
			p.input(r.Model, r.Trace)
		}
	}
}

func (p *Printer) dropped(r *record.Simulation) {
	state, send := r.Trace.Last().After, r.FirstDrop
	message := fmt.Sprintf("%s's mailbox was full, and dropped %s from %s",
		state[send.Message.To].Name, send.Message.Name, state[send.Message.From].Name)
	if r.Dropped > 1 {
		message += " (the first of " + words.Count(r.Dropped, "dropped message") + ")"
	}
	message += "; verify --overflow error shows a shortest trace to a full mailbox"
	p.Diagnostics(source.Diagnostics{{Severity: source.Warning, Place: send.Place, Message: message}})
}

// Replay tells a run that fits its model to the end.
func (p *Printer) Replay(r record.Record) {
	p.Trace(r)
	fits := "the trace of " + words.Count(len(r.Trace.Steps), "step") + " fits the model"
	if r.Violation != nil {
		p.linef("%s %s; %s", p.paint(red, "violated:"), words.Headline(r.Violation), fits)
	} else {
		p.linef("%s %s", p.paint(green, "replayed:"), fits)
	}
	p.input(r.Model, r.Trace)
	p.linef("  %s", settingFlags(r.Model))
}
