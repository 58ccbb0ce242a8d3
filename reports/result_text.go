package reports

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/result"
	"acton/internal/source"
	"acton/internal/trace"
	"acton/reports/internal/words"
)

// longSearch is the time after which a search under --step send mentions the cheaper mode.
const longSearch = 5 * time.Second

const stepHandlerAdvice = "--step handler makes each whole handler one step: it needs far fewer states, but misses orders within a handler."

// Result reports a verification. The verdict comes last, where a terminal leaves it in view.
func (p *Printer) Result(m *result.Model, r *result.Result) {
	for _, property := range r.Properties {
		if property.Witness != nil {
			p.linef("%s %s is reached in %s.", p.paint(green, "Witness:"),
				words.Clip(property.Name, mostValue), words.Count(len(property.Witness.Steps), "step"))
			p.input(m, property.Witness)
			p.Trace(record.Record{Model: m, Trace: property.Witness})
		}
	}
	for _, property := range r.Properties {
		if v := property.Violation; v != nil && v != r.Violation {
			p.Trace(record.Record{Model: m, Trace: v.Trace, Violation: v})
		}
	}
	if v := r.Violation; v != nil {
		p.Trace(record.Record{Model: m, Trace: v.Trace, Violation: v})
	}
	p.warnings(r.Warnings)
	p.mailboxes(r.Mailboxes)
	p.growth(r.Growth)
	p.section("What to try:", advice(r))
	p.properties(m, r)
	p.verdict(r)
	p.inputs(m, r.Violation)
	p.linef("  %s", figures(r))
	p.linef("  %s", method(m, r))
	if r.Verdict == result.Verified && (m.Settings.Time == "" && !m.Program.Uses(ir.Await, ir.Fork) || m.Settings.Faults.Possible()) {
		p.linef("  on %s", words.Network(m.Settings))
	}
	if text := assumption(r); text != "" {
		p.linef("  %s %s", p.paint(yellow, "assumes"), text)
	}
}

// assumption says what the direct network promises that a real one does not.
func assumption(r *result.Result) string {
	f := r.FanIn
	if f == nil {
		return ""
	}
	return fmt.Sprintf("that %s gets messages from %s and %s in the order of sending; --network links lets them overtake",
		words.Clip(f.Receiver, mostValue), words.Clip(f.Senders[0], mostValue), words.Clip(f.Senders[1], mostValue))
}

const growthAdvice = "A search cannot end while something keeps growing: give it a bound, as with a remainder or a test before it grows."

func advice(r *result.Result) []string {
	if r.Verdict == result.Inconclusive && len(r.Growth) > 0 && r.Growth[0].Grows {
		return append([]string{growthAdvice}, r.Advice...)
	}
	long := r.Elapsed >= longSearch && r.Violation == nil || r.Verdict == result.Inconclusive
	said := slices.ContainsFunc(r.Advice, func(a string) bool { return strings.Contains(a, "--step handler") })
	if long && !said && r.Settings.Step == ir.StepSend && r.Random == nil {
		return append(slices.Clip(r.Advice), stepHandlerAdvice)
	}
	return r.Advice
}

func (p *Printer) warnings(warnings []result.Warning) {
	for i, w := range warnings {
		if i == mostItems {
			p.linef("… and %s, which --json lists", words.Count(len(warnings)-i, "more warning"))
			break
		}
		p.Diagnostics(source.Diagnostics{{Severity: source.Warning, Place: w.Place, Message: w.Message}})
	}
	if len(warnings) > 0 {
		p.blank()
	}
}

func (p *Printer) mailboxes(mailboxes []result.Mailbox) {
	var rows [][2]string
	for _, box := range mailboxes {
		rows = append(rows, [2]string{box.Actor, fmt.Sprintf("%d of %d", box.Fill, box.Capacity)})
	}
	p.table("Greatest fill of each mailbox:", rows)
}

func (p *Printer) growth(growth []result.Growth) {
	var rows [][2]string
	title := "What takes the most different values:"
	for _, g := range growth {
		if !g.Grows {
			rows = append(rows, [2]string{g.Name, "at least " + words.Count(g.Values, "value")})
			continue
		}
		title = "What else takes many different values:"
		where := ""
		if g.Place.Line > 0 {
			where = fmt.Sprintf(", at line %d of %s", g.Place.Line, words.Visible(g.Place.File))
		}
		p.linef("%s%s", p.paint(bold, words.Clip(g.Name, mostValue)+" keeps growing"), where)
		p.quote(g.Place, yellow)
		p.blank()
	}
	p.table(title, rows)
}

// table writes names and facts in two columns, or nothing without rows.
func (p *Printer) table(title string, rows [][2]string) {
	if len(rows) == 0 {
		return
	}
	column := 0
	for _, row := range rows {
		column = max(column, words.Width(words.Clip(row[0], mostValue)))
	}
	p.linef("%s", p.paint(bold, title))
	for _, row := range rows {
		p.linef("  %s  %s", words.Pad(words.Clip(row[0], mostValue), column), row[1])
	}
	p.blank()
}

func (p *Printer) properties(m *result.Model, r *result.Result) {
	title := "Properties:"
	if m.PropertyFile != nil {
		title = "Properties (read " + words.Visible(m.PropertyFile.Name) + "):"
		if len(r.Properties) == 0 {
			p.linef("%s none", p.paint(bold, title))
			p.blank()
		}
	}
	var rows [][2]string
	for _, property := range r.Properties {
		fact := p.paint(green, "holds")
		switch property.Verdict {
		case result.Violated:
			fact = p.paint(red, "fails")
		case result.Inconclusive:
			fact = p.paint(yellow, "not decided") + ": the search stopped first"
		case result.Verified:
			if !slices.Equal(property.Reductions, r.Reductions) {
				fact += p.paint(faint, " (reductions: "+list(property.Reductions)+")")
			}
		}
		rows = append(rows, [2]string{words.Pad(string(property.Kind), len(ir.Invariant)+1) + property.Name, fact})
	}
	p.table(title, rows)
}

func (p *Printer) verdict(r *result.Result) {
	switch r.Verdict {
	case result.Verified:
		p.linef("%s %s", p.paint(green, "verified:"), assurance(r))
	case result.Violated:
		p.linef("%s %s", p.paint(red, "violated:"), summary(r.Violation))
	case result.Inconclusive:
		p.linef("%s %s", p.paint(yellow, "inconclusive:"), words.Clip(r.Reason, messageLength))
	}
}

// assurance says what "verified" covers under the settings.
func assurance(r *result.Result) string {
	var faults []string
	if !r.Settings.AllowStop {
		faults = append(faults, string(trace.Deadlock))
	}
	if r.Settings.Overflow == ir.OverflowError {
		faults = append(faults, string(trace.Overflow))
	}
	if r.Settings.Time != "" {
		faults = append(faults, "missed deadline")
	}
	text := "no " + strings.Join(append(faults, "failed assertion", "runtime error"), ", ") + " or divergence"
	if len(r.Properties) > 0 {
		text += ", and every property holds"
	}
	return text
}

// summary names a violation and says how long the way to it is.
func summary(v *result.Violation) string {
	text := words.Headline(v)
	if v.Trace == nil {
		return text
	}
	steps := len(v.Trace.Steps)
	switch {
	case v.Loop == 0 && steps == 0:
		return text + ", on a run that stops at the start"
	case v.Loop == 0:
		return text + ", on a run that repeats " + words.Count(steps, "step") + " for ever"
	case v.Loop >= 0 && v.Loop < steps:
		return fmt.Sprintf("%s, on a run that takes %s and then repeats %s for ever", text, words.Count(v.Loop, "step"), words.Count(steps-v.Loop, "step"))
	case v.Loop >= 0:
		return text + ", on a run that stops after " + words.Count(steps, "step")
	case steps == 0:
		return text + " at the start"
	case v.Shortest:
		return text + " after " + words.Count(steps, "step") + " (a shortest trace)"
	}
	return text + " after " + words.Count(steps, "step") + " (the trace may not be shortest)"
}

func figures(r *result.Result) string {
	text := words.Count(r.Counts.States, "state") + ", " + words.Count(r.Counts.Transitions, "transition")
	if r.Random != nil {
		text = words.Count(r.Random.Runs, "run") + ", " + words.Count(r.Random.Steps, "step")
	} else if r.Counts.Depth >= 0 {
		text += ", depth " + words.Number(r.Counts.Depth)
	}
	text += ", " + duration(r.Elapsed)
	if r.Random != nil && r.Violation != nil {
		text += "; the failing run was shrunk"
	}
	if r.Resumed {
		text += ", resumed from a checkpoint"
	}
	return text
}

// method gives the settings as the flags that would repeat them.
func method(m *result.Model, r *result.Result) string {
	text := settingFlags(m) + " --search " + string(r.Search)
	if r.Random != nil {
		return fmt.Sprintf("%s --seed %d", text, r.Random.Seed)
	}
	if slices.ContainsFunc(r.Properties, func(p result.Property) bool { return p.Kind == ir.LTL }) {
		text += " --fairness " + string(r.Fairness)
	}
	return text + "; reductions: " + list(r.Reductions)
}

func settingFlags(m *result.Model) string { return words.Flags(m.Settings, m.Set) }

func list(names []string) string {
	if len(names) == 0 {
		return "none"
	}
	return strings.Join(names, ", ")
}

func duration(d time.Duration) string {
	switch {
	case d < time.Second:
		return max(d.Round(time.Millisecond), time.Millisecond).String()
	case d < time.Minute:
		return d.Round(100 * time.Millisecond).String()
	}
	return d.Round(time.Second).String()
}
