package lower

import "acton/internal/ir"

// variables is a set that may hold too much: variables share its bits.
type variables uint64

const allState variables = 1<<32 - 1

// facts says what evaluating an expression may do.
type facts struct {
	hoists        bool // it needs instructions
	faults        bool
	reads, writes variables
}

func (f facts) and(g facts) facts {
	return facts{f.hoists || g.hoists, f.faults || g.faults, f.reads | g.reads, f.writes | g.writes}
}

// disturbedBy reports whether a value has to be worked out before later code runs.
func (f facts) disturbedBy(later facts) bool {
	return later.hoists && f.faults || f.reads&later.writes != 0
}

// variable leaves out temporaries, which never change while their value is wanted.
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

// fixed reports whether the place is the same, and exists, whenever it is used.
func fixed(place *ir.Load) bool {
	for i, index := range place.Indexes {
		if !inRange(index, place.VarType.Dims[i]) {
			return false
		}
	}
	return true
}
