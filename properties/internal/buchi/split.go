package buchi

import (
	"cmp"
	"iter"

	"acton/internal/ir"
)

// Split yields formulas whose conjunction is f. Each has fewer atoms than f, and so
// a smaller alphabet, automaton and product.
func Split(f *ir.Formula) iter.Seq[*ir.Formula] {
	return func(yield func(*ir.Formula) bool) { split(f, true, yield) }
}

// split yields the conjuncts of f if all is set, else its disjuncts.
func split(f *ir.Formula, all bool, yield func(*ir.Formula) bool) bool {
	if f.Binding != "" {
		yield = bound(f.Binding, yield)
	}
	joins, spreads := ir.Conjunction, ir.Always
	if !all {
		joins, spreads = ir.Disjunction, ir.Eventually
	}
	switch f.Op {
	case joins:
		return split(f.X, all, yield) && split(f.Y, all, yield)
	case spreads, ir.Next, ir.Negation:
		return split(f.X, all != (f.Op == ir.Negation), func(part *ir.Formula) bool {
			return yield(&ir.Formula{Op: f.Op, X: part})
		})
	}
	return yield(f)
}

// bound keeps on each part the quantifier's instance that it comes from.
func bound(binding string, yield func(*ir.Formula) bool) func(*ir.Formula) bool {
	return func(part *ir.Formula) bool {
		own := *part
		own.Binding = cmp.Or(part.Binding, binding)
		return yield(&own)
	}
}
