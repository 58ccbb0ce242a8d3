package lower

import "acton/internal/ir"

// variables is a set of variables as a bit mask: 32 bits for state variables and 32 for locals.
// Several variables share a bit, which can only make the lowering save an operand needlessly.
type variables uint64

const allState variables = 1<<32 - 1

// facts is the effect analysis of an expression: what evaluating it may do.
type facts struct {
	hoists        bool // it needs instructions
	faults        bool
	reads, writes variables
}

func (f facts) and(g facts) facts {
	return facts{f.hoists || g.hoists, f.faults || g.faults, f.reads | g.reads, f.writes | g.writes}
}

// disturbedBy reports whether a value must be saved before later code runs: because that code
// writes what it reads, or because its fault must come before that code's effects.
func (f facts) disturbedBy(later facts) bool {
	return later.hoists && f.faults || f.reads&later.writes != 0
}

// variable returns the set that holds v. A temporary gets the empty set, since it never changes
// while its value is needed.
func (b *Builder) variable(v *ir.Load) variables {
	switch {
	case v.Space == ir.State:
		return 1 << (v.Var % 32)
	case b.fn.Locals[v.Var].Name == "":
		return 0
	}
	return 1 << (32 + v.Var%32)
}

func (b *Builder) factsOf(exprs ...ir.Expr) facts {
	var all facts
	for _, e := range exprs {
		if _, constant := e.(*ir.Const); constant {
			continue
		}
		f, ok := b.known[e]
		if !ok {
			f = b.factsOf(operands(e)...).and(b.own(e))
			b.known[e] = f
		}
		all = all.and(f)
	}
	return all
}

// own gives the facts of one node, without its operands.
func (b *Builder) own(e ir.Expr) facts {
	f := facts{hoists: needsCode(e)}
	switch e := e.(type) {
	case *Assign:
		f.writes = b.variable(e.Dst)
	case *Update:
		f.writes = b.variable(e.Dst)
	case *Call:
		f.reads, f.writes = allState, allState
	case *ir.Clock:
		f.reads = allState // a call may delay, which moves the clock
	case *ir.Load:
		f.reads, f.faults = b.variable(e), !fixed(e)
	case *ir.Builtin:
		// A primitive may read cells of the heap, which a call can change as it can the state.
		f.reads, f.faults = allState, e.Func.Fails
	case *ir.Binary:
		divisor, known := e.Y.(*ir.Const)
		safe := known && ir.Converted(divisor.Kind, ir.Bool, divisor.Value) != 0
		f.faults = (e.Op == ir.Div || e.Op == ir.Rem) && !safe
	}
	return f
}

// fixed reports whether all indexes of a place are constants within their bounds.
func fixed(place *ir.Load) bool {
	for i, index := range place.Indexes {
		if !inRange(index, place.VarType.Dims[i]) {
			return false
		}
	}
	return true
}
