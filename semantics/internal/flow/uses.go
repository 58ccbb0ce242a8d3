// Package flow answers static questions about the intermediate form: what code
// can run, what it writes, and which values can still matter.
//
// Every answer errs on the safe side, because reductions rest on them.
package flow

import (
	"slices"

	"acton/internal/ir"
)

// Observed reports, by instance and variable, what the conditions read.
func Observed(p *ir.Program, conditions []ir.Expr) [][]bool {
	observed := make([][]bool, len(p.Instances))
	for i := range observed {
		observed[i] = make([]bool, len(p.ClassOf(i).Vars))
	}
	eachRead(conditions, func(load *ir.Load) { observed[load.Instance][load.Var] = true }, func(field *ir.Field) {
		for i, instance := range p.Instances {
			if slices.Contains(field.Classes, instance.Class) {
				observed[i][field.Var] = true
			}
		}
	})
	return observed
}

// Followed reports, by class and variable, what the conditions read through references.
func Followed(p *ir.Program, conditions []ir.Expr) [][]bool {
	followed := ByClass(p, nil)
	eachRead(conditions, func(*ir.Load) {}, func(field *ir.Field) {
		for _, class := range field.Classes {
			followed[class][field.Var] = true
		}
	})
	return followed
}

func eachRead(conditions []ir.Expr, load func(*ir.Load), field func(*ir.Field)) {
	for _, condition := range conditions {
		ir.Walk(condition, func(e ir.Expr) {
			switch e := e.(type) {
			case *ir.Load:
				load(e)
			case *ir.Field:
				field(e)
			}
		})
	}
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

// Union returns what either of two lists by class and variable has. The second may be nil.
func Union(a, b [][]bool) [][]bool {
	union := make([][]bool, len(a))
	for c := range a {
		union[c] = slices.Clone(a[c])
		for v := 0; b != nil && v < len(b[c]); v++ {
			union[c][v] = union[c][v] || b[c][v]
		}
	}
	return union
}

// CanFault reports whether evaluating e can divide by zero, leave an array, or make a primitive fail.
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
	case *ir.Builtin:
		if e.Func.Fails {
			visit(e)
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
	in := pastJumps(f, pc)
	return in == nil || in.Code == ir.Return && in.X == nil
}

// OnlyEnds reports whether nothing is left to do at pc but to end the actor.
func OnlyEnds(f *ir.Func, pc int) bool {
	in := pastJumps(f, pc)
	return in != nil && in.Code == ir.End
}

// pastJumps returns the instruction that jumps lead to from pc: nil for the function's end,
// and a Jump if they go round in a circle.
func pastJumps(f *ir.Func, pc int) *ir.Instr {
	for hops := 0; pc < len(f.Code); hops++ {
		if f.Code[pc].Code != ir.Jump || hops > len(f.Code) {
			return &f.Code[pc]
		}
		pc = f.Code[pc].Targets[0]
	}
	return nil
}
