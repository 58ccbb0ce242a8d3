package properties

import (
	"acton/internal/graph"
	"acton/internal/ir"
	"acton/properties/internal/buchi"
	"acton/properties/internal/budget"
	"acton/properties/internal/product"
)

// atoms holds the values of a formula's atoms in every state of a graph.
type atoms struct {
	holds map[ir.Expr]budget.Set
	// faults has, for an atom that cannot be evaluated everywhere, the states in which it
	// cannot. It counts as false there.
	faults map[ir.Expr]budget.Set
}

// evaluate runs every atom once in every state.
func evaluate(b *budget.Budget, p *ir.Program, g *graph.Graph, f *ir.Formula) (atoms, error) {
	all, list := atoms{map[ir.Expr]budget.Set{}, map[ir.Expr]budget.Set{}}, atomsOf(f)
	var conditions []*Condition
	var sets []budget.Set
	for _, atom := range list {
		set, err := budget.NewSet(b, uint64(g.States))
		if err != nil {
			return all, err
		}
		all.holds[atom], sets, conditions = set, append(sets, set), append(conditions, Compile(p, atom))
	}
	var state uint32
	vars := func(actor int) []ir.Value { return g.Vars(state, actor) }
	for ; int(state) < g.States; state++ {
		for i, c := range conditions {
			if holds, fault := c.Holds(vars); holds {
				sets[i].Add(uint64(state))
			} else if fault != nil {
				if err := all.addFault(b, list[i], state, g.States); err != nil {
					return all, err
				}
			}
		}
		if err := b.Work(len(conditions)); err != nil {
			return all, err
		}
	}
	return all, nil
}

func (a atoms) addFault(b *budget.Budget, atom ir.Expr, state uint32, states int) error {
	if a.faults[atom] == nil {
		set, err := budget.NewSet(b, uint64(states))
		if err != nil {
			return err
		}
		a.faults[atom] = set
	}
	a.faults[atom].Add(uint64(state))
	return nil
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

// spell returns the alphabet of a formula, and the letter of each state.
func (a atoms) spell(b *budget.Budget, f *ir.Formula, states int) (all buchi.Alphabet, letters product.Letters, err error) {
	const atomsInAByte = 8
	if list := atomsOf(f); len(list) <= atomsInAByte {
		if letters.Narrow, err = budget.Make[uint8](b, states); err == nil {
			all, err = alphabet(*b, a, list, letters.Narrow)
		}
	} else if letters.Wide, err = budget.Make[uint32](b, states); err == nil {
		all, err = alphabet(*b, a, list, letters.Wide)
	}
	return all, letters, err
}

// alphabet gives one letter to all the states that agree on a list of atoms, and fills
// letters with each state's. It refines the partition of the states by one atom at a time.
func alphabet[Letter uint8 | uint32](b budget.Budget, a atoms, list []ir.Expr, letters []Letter) (buchi.Alphabet, error) {
	examples := []uint32{0} // a state for each letter
	for _, atom := range list {
		scratch, set := b, a.holds[atom]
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
			letters[state] = Letter(*slot - 1)
		}
		if err := scratch.Work(len(letters)); err != nil {
			return buchi.Alphabet{}, err
		}
	}
	return buchi.Alphabet{
		Letters: len(examples),
		Holds:   func(atom ir.Expr, letter int) bool { return a.holds[atom].Has(uint64(examples[letter])) },
	}, nil
}
