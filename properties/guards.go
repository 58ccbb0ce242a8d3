package properties

import (
	"fmt"
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/properties/internal/budget"
)

// An atom that cannot be evaluated in some state, such as one with an index out of range, is
// an error only if the formula needs it there. In G(i < 3 -> xs[i] == 0 && F(done)), the guard
// protects the index as it would in one expression.
//
// The whole formula is needed in the initial states. && and || need their left operand, and
// the right one unless the state alone shows that the left one decides. X needs its operand
// in the next states, and the other temporal operators need theirs from then on; but U and W
// do not need their left operand in a state where the right one holds. A breadth-first search
// over pairs of a subformula and a state follows these rules. If it meets no fault, the value
// of the formula does not depend on any faulting atom, so those can count as false.

// need says that a subformula is needed in a state, and how the search came there.
type need struct {
	formula *ir.Formula
	edge    graph.Edge
	parent  int // an index of the queue; -1 in an initial state
}

type needSearch struct {
	*refuter
	scratch budget.Budget
	risky   map[*ir.Formula]bool       // it contains an atom that faults somewhere
	queued  map[*ir.Formula]budget.Set // by state
	queue   []need
	err     error
}

// unguardedFault returns a shortest way to a state in which a needed atom faults, or nil.
func (r *refuter) unguardedFault() (*Counterexample, error) {
	if len(r.atoms.faults) == 0 {
		return nil, nil
	}
	s := &needSearch{refuter: r, scratch: r.budget, risky: map[*ir.Formula]bool{}, queued: map[*ir.Formula]budget.Set{}}
	s.markRisky(r.property.Formula)
	s.enqueue(r.property.Formula, r.graph.Starts, -1)
	for i := 0; i < len(s.queue) && s.err == nil; i++ {
		if atom := s.visit(s.queue[i].formula, i); atom != nil {
			return s.counterexample(atom, i), nil
		}
	}
	return nil, s.err
}

func (s *needSearch) markRisky(f *ir.Formula) bool {
	if f == nil {
		return false
	}
	x, y := s.markRisky(f.X), s.markRisky(f.Y)
	s.risky[f] = x || y || s.atoms.faults[f.Atom] != nil
	return s.risky[f]
}

func (s *needSearch) enqueue(f *ir.Formula, edges []graph.Edge, parent int) {
	if s.queued[f] == nil && s.err == nil {
		s.queued[f], s.err = budget.NewSet(&s.scratch, uint64(s.graph.States))
	}
	queued := s.queued[f]
	for _, e := range edges {
		if s.err == nil && e.To != graph.Failed && !queued.Has(uint64(e.To)) {
			queued.Add(uint64(e.To))
			s.err = budget.Push(&s.scratch, &s.queue, need{f, e, parent})
		}
	}
}

// visit follows a need within the state of a queue item. It returns the first atom that faults, or nil.
func (s *needSearch) visit(f *ir.Formula, item int) ir.Expr {
	if s.err == nil {
		s.err = s.scratch.Tick()
	}
	if !s.risky[f] || s.err != nil {
		return nil
	}
	state := s.queue[item].edge.To
	known := int(state) < s.graph.Expanded()
	first, second, decider := f.X, f.Y, true
	switch f.Op {
	case ir.Atom:
		if s.atoms.faults[f.Atom].Has(uint64(state)) {
			return f.Atom
		}
		return nil
	case ir.Next:
		if !known {
			return nil
		}
		if s.enqueue(f.X, s.graph.Out(state), item); !s.graph.Stops(state) {
			return nil
		}
	case ir.Conjunction:
		decider = false
	case ir.Until, ir.WeakUntil:
		first, second = f.Y, f.X
	}
	if f.Op > ir.Next && known {
		s.enqueue(f, s.graph.Out(state), item)
	}
	if atom := s.visit(first, item); atom != nil {
		return atom
	}
	if s.risky[second] && (f.Op == ir.Release || !s.surely(first, decider, state)) {
		return s.visit(second, item)
	}
	return nil
}

// surely reports whether a state alone shows that a formula has a value there.
func (s *needSearch) surely(f *ir.Formula, value bool, state uint32) bool {
	switch f.Op {
	case ir.Atom:
		faults := s.atoms.faults[f.Atom]
		return s.atoms.holds[f.Atom].Has(uint64(state)) == value && (faults == nil || !faults.Has(uint64(state)))
	case ir.Negation:
		return s.surely(f.X, !value, state)
	case ir.Conjunction, ir.Disjunction:
		if value == (f.Op == ir.Conjunction) {
			return s.surely(f.X, value, state) && s.surely(f.Y, value, state)
		}
		return s.surely(f.X, value, state) || s.surely(f.Y, value, state)
	case ir.Always, ir.Eventually:
		return value == (f.Op == ir.Eventually) && s.surely(f.X, value, state)
	}
	return false
}

func (s *needSearch) counterexample(atom ir.Expr, item int) *Counterexample {
	_, fault := Compile(s.program, atom).Holds(s.vars(s.queue[item].edge.To))
	fault.Message = fmt.Sprintf("property %s cannot be evaluated: %s", s.property.Name, fault.Message)
	var path []graph.Edge
	for ; item >= 0; item = s.queue[item].parent {
		path = append(path, s.queue[item].edge)
	}
	slices.Reverse(path)
	return &Counterexample{Schedule: s.graph.Schedule(path), Loop: -1, Fault: *fault}
}
