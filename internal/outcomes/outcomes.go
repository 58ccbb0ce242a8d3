// Package outcomes lists what the runs that stop can print, from a state graph.
//
// It never walks schedules, of which there can be astronomically many. It walks
// the tree of printed prefixes, and keeps for each prefix the states that it can
// lead to, each with its number of schedules: a subset construction with weights.
// States from which no run stops are left out, so every prefix leads to an output,
// and the cost follows the states and the different outputs. Prefixes are taken by
// the length of their shortest output, so a list that has no end starts with the
// shortest.
package outcomes

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"acton/internal/graph"
	"acton/internal/load"
	"acton/internal/machine"
	"acton/internal/result"
	"acton/internal/trace"
)

// The default bounds on a list.
const (
	mostOutcomes = 10_000
	fewOutcomes  = 20 // where the list could never be complete
	// mostSteps bounds the schedules of a list together, since outputs can grow ever longer.
	mostSteps = 5_000_000
)

// List is a model's different outputs.
type List struct {
	Model    *load.Model
	Graph    *graph.Graph
	Outcomes []Outcome // by their text
	// Reasons say why the list is not complete. There are none if it is.
	Reasons []string
	// Exact says that every run was counted, and not only those in a part of the graph.
	Exact     bool
	Endless   *Endless // set if a run can print for ever
	Violation *result.Violation
}

// Outcome is one output.
type Outcome struct {
	Output    string
	Schedules *big.Int     // nil for infinitely many
	Path      []graph.Edge // one run that prints it; the first edge is a start
	Parting   *Parting     // nil for the first of a list
}

// Parting is where an output leaves the one before it in the list, which of all before it is the most alike.
type Parting struct {
	Line       int     // the first line that differs, from 1
	This, That *string // that line of each, or nil past its end
	Step       int     // the first index at which the two paths differ
}

// Endless is the output of a run that prints Stem, and then Cycle again and again.
type Endless struct{ Stem, Cycle string }

// Find lists at most limit outputs, or a default number for 0. If the context ends, so does the list.
func Find(ctx context.Context, m *load.Model, g *graph.Graph, limit int) (*List, error) {
	list := &List{Model: m, Graph: g, Reasons: g.Gaps(), Endless: endless(g)}
	list.Exact = len(list.Reasons) == 0
	w := newWalk(g)
	if limit == 0 {
		if limit = mostOutcomes; !list.Exact || list.Endless != nil && w.unbounded() {
			limit = fewOutcomes
		}
	}
	if list.Endless != nil {
		list.Reasons = append(list.Reasons, "the program can print for ever")
	}
	list.gather(ctx, w, limit)
	slices.SortFunc(list.Outcomes, func(a, b Outcome) int { return slices.Compare(lines(a.Output), lines(b.Output)) })
	for i := 1; i < len(list.Outcomes); i++ {
		list.Outcomes[i].Parting = part(&list.Outcomes[i], &list.Outcomes[i-1])
	}
	var err error
	list.Violation, err = violation(context.WithoutCancel(ctx), m, g)
	return list, err
}

func (l *List) gather(ctx context.Context, w *walk, limit int) {
	for steps := 0; w.more(); {
		if len(l.Outcomes) == limit {
			l.Reasons = append(l.Reasons, fmt.Sprintf("there are more than %d outputs, and --max-outcomes N lists more", limit))
			return
		}
		if steps > mostSteps {
			l.Reasons = append(l.Reasons, fmt.Sprintf("the schedules of the list are past %d steps in all", mostSteps))
			return
		}
		outcome, ok := w.next(ctx)
		if !ok {
			l.interrupt(ctx)
			return
		}
		l.Outcomes, steps = append(l.Outcomes, outcome), steps+len(outcome.Path)
	}
}

// interrupt notes that the end of a context has cut the list short.
func (l *List) interrupt(ctx context.Context) {
	if reason := context.Cause(ctx).Error(); !slices.Contains(l.Reasons, reason) {
		l.Reasons = append(l.Reasons, reason)
	}
}

// Complete reports whether the list has every output.
func (l *List) Complete() bool { return len(l.Reasons) == 0 }

// Traces calls visit with a real run for each outcome, in order. If the context ends, so does the list.
func (l *List) Traces(ctx context.Context, visit func(*Outcome, *trace.Trace) error) error {
	engine := machine.New(l.Model.Program, l.Model.Settings)
	for i := range l.Outcomes {
		run, err := engine.Replay(ctx, l.Graph.Schedule(l.Outcomes[i].Path))
		if ctx.Err() != nil {
			l.Outcomes = l.Outcomes[:i]
			l.interrupt(ctx)
			return nil
		}
		if err != nil {
			return err
		}
		if err := visit(&l.Outcomes[i], run.Trace()); err != nil {
			return err
		}
	}
	return nil
}

func lines(output string) []string { return slices.Collect(strings.Lines(output)) }

func part(this, that *Outcome) *Parting {
	a, b := lines(this.Output), lines(that.Output)
	same := commonPrefix(a, b)
	at := func(lines []string) *string {
		if same == len(lines) {
			return nil
		}
		return new(strings.TrimSuffix(lines[same], "\n"))
	}
	return &Parting{Line: same + 1, This: at(a), That: at(b), Step: commonPrefix(this.Path, that.Path)}
}

func commonPrefix[T comparable](a, b []T) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

func printed(g *graph.Graph, path []graph.Edge) string {
	var output strings.Builder
	for _, e := range path {
		output.WriteString(g.Labels[e.Label].Output)
	}
	return output.String()
}
