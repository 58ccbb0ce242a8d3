package result

import (
	"context"
	"math/big"
	"slices"

	"acton/internal/graph"
	"acton/internal/trace"
)

// Outcomes are a model's different outputs.
type Outcomes struct {
	Model    *Model
	Graph    *graph.Graph
	Outcomes []Outcome // by their text
	// Reasons say why the list is not complete. There are none if it is.
	Reasons []string
	Advice  []string // what to do about a limit among them
	// Exact says that every run was counted, and not only those in a part of the graph.
	Exact     bool
	Endless   *Endless // set if a run can print for ever
	Violation *Violation
	// Replay runs a schedule of the model.
	Replay func(context.Context, trace.Schedule) (*trace.Trace, error)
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

// Interrupt notes that the end of a context has cut the list short.
func (l *Outcomes) Interrupt(ctx context.Context) {
	if reason := context.Cause(ctx).Error(); !slices.Contains(l.Reasons, reason) {
		l.Reasons = append(l.Reasons, reason)
	}
}

// Complete reports whether the list has every output.
func (l *Outcomes) Complete() bool { return len(l.Reasons) == 0 }

// Traces calls visit with a real run for each outcome, in order. If the context ends, so does the list.
func (l *Outcomes) Traces(ctx context.Context, visit func(*Outcome, *trace.Trace) error) error {
	for i := range l.Outcomes {
		run, err := l.Replay(ctx, l.Graph.Schedule(l.Outcomes[i].Path))
		if ctx.Err() != nil {
			l.Outcomes = l.Outcomes[:i]
			l.Interrupt(ctx)
			return nil
		}
		if err != nil {
			return err
		}
		if err := visit(&l.Outcomes[i], run); err != nil {
			return err
		}
	}
	return nil
}
