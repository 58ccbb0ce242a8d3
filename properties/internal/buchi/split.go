package buchi

import "acton/internal/ir"

// Split returns formulas whose conjunction is f. Each has fewer atoms than f, and so
// a smaller alphabet, automaton and product.
func Split(f *ir.Formula) []*ir.Formula { return split(f, true) }

// split returns the conjuncts of f if all is set, else its disjuncts.
func split(f *ir.Formula, all bool) []*ir.Formula {
	joins, spreads := ir.Conjunction, ir.Always
	if !all {
		joins, spreads = ir.Disjunction, ir.Eventually
	}
	switch f.Op {
	case joins:
		return append(split(f.X, all), split(f.Y, all)...)
	case spreads, ir.Next, ir.Negation:
		parts := split(f.X, all != (f.Op == ir.Negation))
		for i, part := range parts {
			parts[i] = &ir.Formula{Op: f.Op, X: part}
		}
		return parts
	}
	return []*ir.Formula{f}
}
