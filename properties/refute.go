package properties

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/trace"
	"acton/properties/internal/buchi"
	"acton/properties/internal/budget"
	"acton/properties/internal/fair"
	"acton/properties/internal/lasso"
	"acton/properties/internal/product"
)

// Counterexample is a fair run that violates a formula, a finite run that violates it
// however it goes on, or a shortest way to a state in which one of its atoms faults.
type Counterexample struct {
	Schedule trace.Schedule
	// Loop is the index of the move at which the cycle starts. It is the number of moves
	// for a run that stops, and -1 for a finite run and for an atom that faults.
	Loop  int
	Fault trace.Fault
}

// LimitError says that a property is too large to decide, so the result is inconclusive.
type LimitError struct {
	Reason string
	Advice []string // a sentence each
}

func (e *LimitError) Error() string { return e.Reason }

// Refute looks for a fair run of a graph that violates an LTL property. It returns nil, and no
// error, only if the property holds. A state with no steps but faults may repeat for ever.
//
// The graph may be cut, and may have steps that fail. A counterexample is then a lasso if the
// graph has one, and else a finite run. If there is neither, the error is the graph's Cut, or a
// *LimitError.
//
// It takes about memory bytes at most beside the graph, or any amount for 0. Any other
// error is a *LimitError, or the cause of the context's end.
func Refute(ctx context.Context, p *ir.Program, g *graph.Graph, prop ir.Property, f ir.Fairness, memory int64) (*Counterexample, error) {
	r := &refuter{program: p, graph: g, whole: g.Whole(), property: prop, fairness: f, budget: budget.New(ctx, memory)}
	found, err := r.refute()
	switch {
	case g.Computed != nil && g.Computed.Err != nil:
		return nil, cmp.Or(context.Cause(ctx), g.Computed.Err)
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
	case found != nil || err != nil || r.whole:
		return found, err
	case g.Cut != nil:
		return nil, g.Cut
	}
	return nil, &LimitError{Reason: fmt.Sprintf("some steps of the model could not be taken, so %s is not decided for the runs that need them", prop.Name)}
}

// maxLimited is how many parts of a formula may prove too large before the rest are left untried.
const maxLimited = 3

// refuter decides one property on one graph.
type refuter struct {
	program  *ir.Program
	graph    *graph.Graph
	whole    bool
	property ir.Property
	fairness ir.Fairness
	budget   budget.Budget

	atoms atoms
}

func (r *refuter) prepare() (err error) {
	r.atoms, err = evaluate(&r.budget, r.program, r.graph, r.property.Formula)
	return err
}

func (r *refuter) refute() (*Counterexample, error) {
	if err := r.prepare(); err != nil {
		return nil, err
	}
	if found, err := r.unguardedFault(); found != nil || err != nil {
		return found, err
	}
	steps := fair.Index(r.graph, r.fairness)
	var limits []error // a part that is too large leaves the property open only if no other part refutes it
	var finite lasso.Run
	var finitePart *ir.Formula
	for part := range buchi.Split(r.property.Formula) {
		run, err := r.find(part, steps)
		switch {
		case errors.Is(err, buchi.ErrTooLarge), errors.Is(err, budget.ErrMemory):
			limits = append(limits, err)
		case err != nil:
			return nil, err
		case run.Path == nil:
		case run.Loop != lasso.NoLoop:
			return r.report(run, part, steps)
		case finitePart == nil || len(run.Path) < len(finite.Path):
			finite, finitePart = run, part
		}
		if len(limits) == maxLimited {
			break
		}
	}
	if finitePart != nil {
		return r.report(finite, finitePart, steps)
	}
	return nil, errors.Join(limits...)
}

func (r *refuter) product(b *budget.Budget, part *ir.Formula, steps *fair.Steps) (product.Product, error) {
	alphabet, letters, err := r.atoms.spell(b, part, r.graph.States)
	if err != nil {
		return product.Product{}, err
	}
	alphabet.Partial = !r.whole
	automaton, err := buchi.Violations(b, part, alphabet)
	return product.Product{Graph: r.graph, Steps: steps, Letters: letters, Automaton: automaton}, err
}

func (r *refuter) find(part *ir.Formula, steps *fair.Steps) (lasso.Run, error) {
	b := r.budget
	p, err := r.product(&b, part, steps)
	if err != nil {
		return lasso.Run{}, err
	}
	return p.Find(&b)
}

// violated reports whether the graph has a counterexample under a fairness.
func (r *refuter) violated(f ir.Fairness) (bool, error) {
	steps := fair.Index(r.graph, f)
	for part := range buchi.Split(r.property.Formula) {
		b := r.budget
		p, err := r.product(&b, part, steps)
		if err != nil {
			return false, err
		}
		if exists, err := p.Exists(&b); exists || err != nil {
			return exists, err
		}
	}
	return false, nil
}

// report shortens a run that violates a part of the formula, and shows it only if it
// is a counterexample to the whole by the definitions.
func (r *refuter) report(run lasso.Run, part *ir.Formula, steps *fair.Steps) (*Counterexample, error) {
	checker := &lasso.Checker{Graph: r.graph, Atoms: r.atoms.holds, Tally: steps.Tally(), Budget: r.budget}
	run = checker.Shortened(run, part)
	if !checker.Refutes(run, r.property.Formula) {
		if err := checker.Budget.Tick(); err != nil {
			return nil, err
		}
		return nil, fmt.Errorf("internal error: the run that was found against %s is no fair counterexample", r.property.Name)
	}
	why := checker.Explain(run, part, r.failedCases)
	if err := checker.Budget.Tick(); err != nil {
		return nil, err
	}
	if run.Loop == lasso.NoLoop {
		why += ", and no later step can change that"
	}
	return &Counterexample{
		Schedule: r.graph.Schedule(run.Path),
		Loop:     run.Loop,
		Fault: trace.Fault{
			Kind:    trace.LTL,
			Message: fmt.Sprintf("property %s is violated: %s", r.property.Name, why),
			Place:   r.property.Span.Place(),
			Hints:   r.hints(run),
		},
	}, nil
}

// failedCases names the instances for which the quantifiers inside an atom fail in a state.
func (r *refuter) failedCases(atom ir.Expr, state uint32) string {
	inside := map[ir.Expr]bool{}
	ir.Walk(atom, func(e ir.Expr) { inside[e] = true })
	cases := slices.DeleteFunc(slices.Clone(r.property.Cases), func(c ir.Case) bool { return !inside[c.Condition] })
	return failedCases(r.program, cases, r.vars(state))
}

func (r *refuter) vars(state uint32) ir.Variables {
	return func(actor int) []ir.Value { return r.graph.Vars(state, actor) }
}
