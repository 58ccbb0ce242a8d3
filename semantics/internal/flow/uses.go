// Package flow answers static questions about the intermediate form: what code
// can run, what it writes, and which values can still matter.
//
// Every answer errs on the safe side, because reductions rest on them.
package flow

import (
	"acton/internal/ir"
)

// Observed reports, by instance and variable, what the conditions read.
func Observed(p *ir.Program, conditions []ir.Expr) [][]bool {
	observed := make([][]bool, len(p.Instances))
	for i := range observed {
		observed[i] = make([]bool, len(p.ClassOf(i).Vars))
	}
	for _, condition := range conditions {
		ir.Walk(condition, func(e ir.Expr) {
			if load, ok := e.(*ir.Load); ok {
				observed[load.Instance][load.Var] = true
			}
		})
	}
	return observed
}

// ByClass merges what Observed says of each class's instances.
func ByClass(p *ir.Program, observed [][]bool) [][]bool {
	merged := make([][]bool, len(p.Classes))
	for c, class := range p.Classes {
		merged[c] = make([]bool, len(class.Vars))
	}
	for i, vars := range observed {
		for v, read := range vars {
			if read {
				merged[p.Instances[i].Class][v] = true
			}
		}
	}
	return merged
}

// CanFault reports whether evaluating e can divide by zero or leave an array.
func CanFault(e ir.Expr) bool {
	return Deciders(e, func(ir.Expr) {})
}

// Deciders visits the parts of e whose values decide whether it faults, and
// reports whether there are any.
func Deciders(e ir.Expr, visit func(ir.Expr)) bool {
	faults := false
	for _, operand := range ir.Operands(e) {
		faults = Deciders(operand, visit) || faults
	}
	switch e := e.(type) {
	case *ir.Load:
		for d, index := range e.Indexes {
			if c, ok := index.(*ir.Const); !ok || c.Value < 0 || c.Value >= ir.Value(e.VarType.Dims[d]) {
				visit(index)
				faults = true
			}
		}
	case *ir.Binary:
		if e.Op != ir.Div && e.Op != ir.Rem {
			break
		}
		if c, ok := e.Y.(*ir.Const); !ok || c.Value == 0 || c.Kind.IsReal() {
			visit(e.Y)
			faults = true
		}
	case *ir.Cond:
		if faults {
			visit(e.If)
		}
	}
	return faults
}

// OnlyJumps reports whether a function ends at pc with nothing left to do.
func OnlyJumps(f *ir.Func, pc int) bool {
	for range len(f.Code) + 1 {
		switch {
		case pc == len(f.Code):
			return true
		case f.Code[pc].Code == ir.Jump:
			pc = f.Code[pc].Targets[0]
		default:
			return f.Code[pc].Code == ir.Return && f.Code[pc].X == nil
		}
	}
	return false
}
