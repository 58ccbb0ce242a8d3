package properties

import (
	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/trace"
	"acton/properties/internal/bitset"
	"acton/properties/internal/buchi"
	"acton/properties/internal/budget"
)

// atoms holds, for each atom of a formula, the states in which it is true.
type atoms map[ir.Expr]bitset.Set

// faultyState is the first state in which an atom cannot be evaluated.
type faultyState struct {
	state uint32
	fault *trace.Fault
}

// evaluate runs every atom once in every state.
func evaluate(b *budget.Budget, p *ir.Program, g *graph.Graph, f *ir.Formula) (atoms, *faultyState, error) {
	all := atoms{}
	var conditions []*Condition
	var sets []bitset.Set
	for _, atom := range atomsOf(f) {
		set, err := bitset.New(b, uint64(g.States))
		if err != nil {
			return nil, nil, err
		}
		all[atom], sets, conditions = set, append(sets, set), append(conditions, Compile(p, atom))
	}
	var state uint32
	vars := func(instance int) []ir.Value { return g.Vars(state, instance) }
	for ; int(state) < g.States; state++ {
		for i, c := range conditions {
			holds, fault := c.Holds(vars)
			if fault != nil {
				return nil, &faultyState{state, fault}, nil
			}
			if holds {
				sets[i].Add(uint64(state))
			}
		}
		if err := b.Tick(); err != nil {
			return nil, nil, err
		}
	}
	return all, nil, nil
}

// atomsOf lists a formula's atoms. The uses of a defined name are one atom.
func atomsOf(f *ir.Formula) []ir.Expr {
	var list []ir.Expr
	listed := map[ir.Expr]bool{}
	f.Walk(func(part *ir.Formula) {
		if part.Op == ir.Atom && !listed[part.Atom] {
			listed[part.Atom], list = true, append(list, part.Atom)
		}
	})
	return list
}

func (a atoms) holds(atom ir.Expr, state uint32) bool { return a[atom].Has(uint64(state)) }

// spell gives one letter to all the states that agree on the atoms of f, and fills
// letters with each state's.
func (a atoms) spell(b budget.Budget, f *ir.Formula, letters []uint32) (buchi.Alphabet, error) {
	clear(letters)
	examples := []uint32{0} // a state for each letter
	for _, atom := range atomsOf(f) {
		scratch, set := b, a[atom]
		finer, err := budget.Make[uint32](&scratch, 4*len(examples))
		if err != nil {
			return buchi.Alphabet{}, err
		}
		// Each letter splits in two at most. One half holds new letters plus 1, the other their examples.
		finer, examples = finer[:2*len(examples)], finer[2*len(examples):][:0]
		for state, letter := range letters {
			slot := &finer[2*int(letter)+int(ir.Truth(set.Has(uint64(state))))]
			if *slot == 0 {
				examples = append(examples, uint32(state))
				*slot = uint32(len(examples))
			}
			letters[state] = *slot - 1
		}
		if err := scratch.Tick(); err != nil {
			return buchi.Alphabet{}, err
		}
	}
	return buchi.Alphabet{
		Letters: len(examples),
		Holds:   func(atom ir.Expr, letter int) bool { return a.holds(atom, examples[letter]) },
	}, nil
}
