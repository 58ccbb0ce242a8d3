package order

import "acton/internal/ir"

// constants evaluates expressions from the values that cannot change while one actor runs one function.
type constants struct {
	program      *ir.Program
	fn           *ir.Func
	fixed        [][]ir.Value // by variable; nil if it can change
	self, sender ir.Value
}

// value returns the word that e must have, if there is one.
func (k *constants) value(e ir.Expr) (ir.Value, bool) {
	switch e := e.(type) {
	case *ir.Const:
		return e.Value, true
	case *ir.Self:
		return k.self, true
	case *ir.Sender:
		return k.sender, k.sender != ir.Nobody
	case *ir.Load:
		if e.Space == ir.State && k.fixed[e.Var] != nil && len(e.VarType.Dims) == 0 {
			return k.fixed[e.Var][0], true
		}
	case *ir.Unary:
		x, ok := k.value(e.X)
		return ir.ApplyUnary(e.Op, e.Type().Kind, x), ok
	case *ir.Convert:
		x, ok := k.value(e.X)
		return ir.Converted(e.X.Type().Kind, e.To, x), ok
	case *ir.Binary:
		x, xKnown := k.value(e.X)
		if y, yKnown := k.value(e.Y); xKnown && yKnown {
			return ir.Apply(e.Op, e.X.Type().Kind, x, y)
		}
	case *ir.Cond:
		if test, ok := k.value(e.If); ok && test != 0 {
			return k.value(e.Then)
		} else if ok {
			return k.value(e.Else)
		}
	case *ir.Is:
		x, ok := k.value(e.X)
		return ir.Truth(ok && k.program.IsOf(x, e.Classes)), ok
	}
	return 0, false
}

// deepestCopy bounds how many copies from local to local are followed.
const deepestCopy = 2

// actors returns a set that has every instance that a reference, or an array of them, can hold.
func (k *constants) actors(e ir.Expr, depth int) uint64 {
	if value, ok := k.value(e); ok {
		return setOf(value)
	}
	switch e := e.(type) {
	case *ir.Cond:
		return k.actors(e.Then, depth) | k.actors(e.Else, depth)
	case *ir.Load:
		if e.Space == ir.State && k.fixed[e.Var] != nil {
			return setOf(k.fixed[e.Var]...)
		}
		if e.Space == ir.Local && e.Var >= k.fn.Params && depth < deepestCopy {
			return k.assigned(e.Var, depth+1)
		}
	}
	return everyone
}

// assigned returns the instances that any instruction puts in a local.
func (k *constants) assigned(local, depth int) uint64 {
	var set uint64
	for i := 0; i < len(k.fn.Code) && set != everyone; i++ {
		switch in := &k.fn.Code[i]; {
		case in.Dst == nil || in.Dst.Space != ir.Local || in.Dst.Var != local || in.Code == ir.Clear:
		case in.Code == ir.Assign:
			set |= k.actors(in.X, depth)
		default:
			set = everyone
		}
	}
	return set
}

func setOf(references ...ir.Value) (set uint64) {
	for _, actor := range references {
		if actor != ir.Nobody {
			set |= 1 << (actor - 1)
		}
	}
	return set
}
