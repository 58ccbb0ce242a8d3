package properties

import (
	"context"
	"errors"
	"fmt"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/trace"
	"acton/properties/internal/buchi"
	"acton/properties/internal/budget"
	"acton/properties/internal/fair"
	"acton/properties/internal/lasso"
	"acton/properties/internal/product"
)

// Counterexample is a fair run that violates a formula, or a shortest way to a state
// in which one of its atoms faults.
type Counterexample struct {
	Schedule trace.Schedule
	// Loop is the index of the move at which the cycle starts. It is the number of moves
	// for a run that stops, and -1 for an atom that faults.
	Loop  int
	Fault trace.Fault
}

// LimitError says that a property is too large to decide, so the result is inconclusive.
type LimitError struct {
	Reason string
	Advice []string // a sentence each
}

func (e *LimitError) Error() string { return e.Reason }

// Refute looks for a fair run of a whole graph, with no failed steps, that violates an
// LTL property. It returns nil if there is none. A state with no edges repeats for ever.
//
// It takes about memory bytes at most beside the graph, or any amount for 0. The error
// is a *LimitError, or the cause of the context's end.
func Refute(ctx context.Context, p *ir.Program, g *graph.Graph, prop ir.Property, f ir.Fairness, memory int64) (*Counterexample, error) {
	if g.Cut != nil {
		return nil, g.Cut
	}
	r := &refuter{program: p, graph: g, property: prop, fairness: f, budget: budget.New(ctx, memory)}
	found, err := r.refute()
	switch {
	case errors.Is(err, budget.ErrMemory):
		return nil, &LimitError{
			Reason: fmt.Sprintf("the product of the %d states with the automaton of %s ran out of memory, and it cannot move to disk", g.States, prop.Name),
			Advice: []string{"Raise --memory, or check the property on a smaller model."},
		}
	case errors.Is(err, buchi.ErrTooLarge):
		return nil, &LimitError{
			Reason: fmt.Sprintf("the automaton of %s is too large to build", prop.Name),
			Advice: []string{"Split the formula into several properties, or use fewer temporal operators in it."},
		}
	}
	return found, err
}

// maxLimited is how many parts of a formula may prove too large before the rest are left untried.
const maxLimited = 3

type refuter struct {
	program  *ir.Program
	graph    *graph.Graph
	property ir.Property
	fairness ir.Fairness
	budget   budget.Budget

	atoms   atoms
	steps   *fair.Steps
	letters []uint32
}

func (r *refuter) refute() (*Counterexample, error) {
	atoms, faulty, err := evaluate(&r.budget, r.program, r.graph, r.property.Formula)
	if err != nil {
		return nil, err
	}
	if faulty != nil {
		return r.faulted(faulty)
	}
	r.atoms, r.steps = atoms, fair.Index(r.graph, len(r.program.Instances))
	if r.letters, err = budget.Make[uint32](&r.budget, r.graph.States); err != nil {
		return nil, err
	}
	// A part that is too large leaves the property open only if no other part refutes it.
	var limits []error
	for part := range buchi.Split(r.property.Formula) {
		run, err := r.find(part)
		switch {
		case errors.Is(err, buchi.ErrTooLarge), errors.Is(err, budget.ErrMemory):
			if limits = append(limits, err); len(limits) == maxLimited {
				return nil, err
			}
		case err != nil:
			return nil, err
		case run.Path != nil:
			return r.report(run, part)
		}
	}
	return nil, errors.Join(limits...)
}

func (r *refuter) faulted(at *faultyState) (*Counterexample, error) {
	path, err := lasso.PathTo(r.budget, r.graph, at.state)
	if err != nil {
		return nil, err
	}
	fault := *at.fault
	fault.Message = fmt.Sprintf("property %s cannot be evaluated: %s", r.property.Name, fault.Message)
	return &Counterexample{Schedule: r.graph.Schedule(path), Loop: -1, Fault: fault}, nil
}

func (r *refuter) product(b *budget.Budget, part *ir.Formula) (product.Product, error) {
	alphabet, err := r.atoms.spell(*b, part, r.letters)
	if err != nil {
		return product.Product{}, err
	}
	automaton, err := buchi.Violations(b, part, alphabet)
	return product.Product{Graph: r.graph, Steps: r.steps, Letters: r.letters, Automaton: automaton}, err
}

func (r *refuter) find(part *ir.Formula) (run lasso.Lasso, err error) {
	b := r.budget
	p, err := r.product(&b, part)
	if err == nil {
		run.Path, run.Loop, err = p.Find(&b, r.fairness)
	}
	return run, err
}

// report shortens a run that violates a part of the formula, and shows it only if it
// is a counterexample to the whole by the definitions.
func (r *refuter) report(run lasso.Lasso, part *ir.Formula) (*Counterexample, error) {
	tally := r.steps.Tally(r.fairness)
	run = run.Shortened(r.budget, r.graph, part, r.atoms.holds, tally)
	if !run.Refutes(r.property.Formula, r.atoms.holds, tally) {
		return nil, fmt.Errorf("internal error: the run that was found against %s is no fair counterexample", r.property.Name)
	}
	return &Counterexample{
		Schedule: r.graph.Schedule(run.Path),
		Loop:     run.Loop,
		Fault: trace.Fault{
			Kind:    trace.LTL,
			Message: fmt.Sprintf("property %s is violated: %s", r.property.Name, run.Explain(part, r.atoms.holds)),
			Place:   r.property.Span.Place(),
			Hints:   r.hints(run),
		},
	}, nil
}
