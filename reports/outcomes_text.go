package reports

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"acton/internal/graph"
	"acton/internal/record"
	"acton/internal/result"
	"acton/reports/internal/words"
)

// What the text shows of one outcome.
const (
	mostLines = 200
	mostMoves = 60
)

// Outcomes lists the outputs, each with a schedule, and then a violation if some run has one.
func (p *Printer) Outcomes(l *result.Outcomes) {
	for i := range l.Outcomes {
		o := &l.Outcomes[i]
		p.linef("%s (%s)", p.paint(bold, fmt.Sprintf("Output %d", i+1)), schedules(o.Schedules, l.Exact))
		p.output(o.Output, o.Parting)
		p.schedule(l, o.Path)
		if o.Parting != nil {
			p.parting(l, i)
		}
		p.blank()
	}
	if l.Endless != nil {
		p.endless(l.Endless)
	}
	if v := l.Violation; v != nil {
		p.linef("%s", p.paint(red, "Some runs fail, and their output is not listed. One of them:"))
		p.Trace(record.Record{Model: l.Model, Trace: v.Trace, Violation: v})
	}
	p.outcomesSummary(l)
}

func (p *Printer) outcomesSummary(l *result.Outcomes) {
	count := words.Count(len(l.Outcomes), "different output")
	switch {
	case !l.Complete():
		p.linef("%s %s so far; %s", p.paint(yellow, "incomplete:"), count, words.Clip(strings.Join(reasons(l), "; "), messageLength))
	case len(l.Outcomes) == 0:
		p.linef("%s no run comes to a proper stop, so there is no output to list", p.paint(green, "complete:"))
	default:
		p.linef("%s %s", p.paint(green, "complete:"), count)
	}
	if l.Violation != nil {
		p.linef("%s %s", p.paint(red, "violated:"), summary(l.Violation))
	}
	p.inputs(l.Model, l.Violation)
	p.linef("  %s, %s; %s", words.Count(l.Graph.States, "state"), words.Count(len(l.Graph.Edges), "transition"), settingFlags(l.Model))
}

// reasons adds what a cut graph suggests but cannot prove: with a counter, endless printing has no cycle.
func reasons(l *result.Outcomes) []string {
	g := l.Graph
	prints := func(e graph.Edge) bool { return g.Labels[e.Label].Output != "" }
	if g.Cut != nil && l.Endless == nil && slices.ContainsFunc(g.Edges[len(g.Edges)*9/10:], prints) {
		return append(slices.Clip(l.Reasons), "runs were still printing there, so the program may print for ever")
	}
	return l.Reasons
}

func schedules(n *big.Int, exact bool) string {
	if n == nil {
		return "infinitely many schedules"
	}
	text := humanize.BigComma(new(big.Int).Set(n)) + " schedules" // BigComma uses its argument up
	if digits := n.String(); len(digits) > 60 {
		text = fmt.Sprintf("about %s.%se%d schedules; --json has every digit", digits[:1], digits[1:4], len(digits)-1)
	} else if digits == "1" {
		text = "1 schedule"
	}
	if !exact {
		return "at least " + text
	}
	return text
}

// output quotes printed lines, and points at the one where the output parts from another.
func (p *Printer) output(output string, parting *result.Parting) {
	if output == "" {
		p.linef("  %s", p.paint(faint, "(nothing)"))
		return
	}
	lines, marked, shown := strings.Split(strings.TrimSuffix(output, "\n"), "\n"), -1, 0
	if parting != nil {
		marked = parting.Line - 1
	}
	for _, stretch := range words.Excerpt(len(lines), marked, mostLines) {
		if stretch.From > shown {
			p.linef("  %s", p.paint(faint, "… "+words.Count(stretch.From-shown, "line")+", which --json has …"))
		}
		for i := stretch.From; i < stretch.To; i++ {
			if line := words.Clip(lines[i], messageLength); i == marked {
				p.linef("  %s", p.paint(cyan, "> "+line))
			} else {
				p.linef("  %s %s", p.paint(faint, "|"), line)
			}
		}
		shown = stretch.To
	}
}

// move leaves out the arguments, which would bury the order of the actors.
func move(l *result.Outcomes, e graph.Edge) string {
	label := l.Graph.Labels[e.Label]
	label.Message = label.Handler
	return words.Clip(words.Move(l.Model.Program, &label), mostValue)
}

func (p *Printer) schedule(l *result.Outcomes, path []graph.Edge) {
	if len(path) > 1 && len(l.Graph.Starts) == 1 {
		path = path[1:]
	}
	var moves []string
	for _, e := range path[:min(len(path), mostMoves)] {
		moves = append(moves, move(l, e))
	}
	if len(path) > mostMoves {
		moves = append(moves, "and "+words.Count(len(path)-mostMoves, "more step"))
	}
	p.hanging("  schedule: ", words.List(moves, lineWidth-12))
}

func (p *Printer) parting(l *result.Outcomes, i int) {
	this, that := &l.Outcomes[i], &l.Outcomes[i-1]
	line := func(text *string) string {
		if text == nil {
			return "its end"
		}
		return `"` + words.Clip(*text, mostValue) + `"`
	}
	at := this.Parting
	p.linef("  parts from output %d at line %d: %s instead of %s", i, at.Line, line(at.This), line(at.That))
	p.linef("  the schedules part at step %d: %s instead of %s", at.Step, move(l, this.Path[at.Step]), move(l, that.Path[at.Step]))
}

func (p *Printer) endless(e *result.Endless) {
	p.linef("%s", p.paint(bold, "The program can print for ever."))
	if e.Stem != "" {
		p.linef("One run prints")
		p.output(e.Stem, nil)
		p.linef("and then, again and again,")
	} else {
		p.linef("One run prints, again and again,")
	}
	p.output(e.Cycle, nil)
	p.blank()
}
