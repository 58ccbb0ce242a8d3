package properties

import (
	"fmt"
	"slices"

	"acton/internal/ir"
	"acton/internal/source"
	"acton/internal/trace"
)

func (c *Condition) compile(e ir.Expr) word {
	switch e := e.(type) {
	case *ir.Const:
		return constant(e.Value)
	case *ir.Load:
		return c.load(e)
	case *ir.Unary:
		op, kind := e.Op, e.Type().Kind
		return mapped(c.compile(e.X), func(x ir.Value) ir.Value { return ir.ApplyUnary(op, kind, x) })
	case *ir.Convert:
		from, to := e.X.Type().Kind, e.To
		return mapped(c.compile(e.X), func(x ir.Value) ir.Value { return ir.Converted(from, to, x) })
	case *ir.Is:
		return mapped(c.compile(e.X), func(x ir.Value) ir.Value {
			return ir.Truth(x != ir.Nobody && slices.Contains(e.Classes, c.program.Instances[x-1].Class))
		})
	case *ir.Binary:
		if len(e.X.Type().Dims) > 0 {
			return c.compareArrays(e)
		}
		return c.binary(e)
	case *ir.Cond:
		return c.conditional(e)
	default:
		return func(state) (ir.Value, *trace.Fault) {
			return 0, runtimeFault(source.Span{}, "a property has no self and no sender")
		}
	}
}

func constant(v ir.Value) word {
	return func(state) (ir.Value, *trace.Fault) { return v, nil }
}

func mapped(operand word, f func(ir.Value) ir.Value) word {
	return func(s state) (ir.Value, *trace.Fault) {
		x, fault := operand(s)
		if fault != nil {
			return 0, fault
		}
		return f(x), nil
	}
}

func (c *Condition) conditional(e *ir.Cond) word {
	test, then, otherwise := c.compile(e.If), c.compile(e.Then), c.compile(e.Else)
	return func(s state) (ir.Value, *trace.Fault) {
		switch v, fault := test(s); {
		case fault != nil:
			return 0, fault
		case v != 0:
			return then(s)
		}
		return otherwise(s)
	}
}

// both evaluates two operands from left to right.
func both(left, right word, s state) (x, y ir.Value, fault *trace.Fault) {
	if x, fault = left(s); fault == nil {
		y, fault = right(s)
	}
	return x, y, fault
}

func (c *Condition) binary(e *ir.Binary) word {
	left, right, kind := c.compile(e.X), c.compile(e.Y), e.X.Type().Kind
	return func(s state) (ir.Value, *trace.Fault) {
		x, y, fault := both(left, right, s)
		if fault != nil {
			return 0, fault
		}
		v, ok := ir.Apply(e.Op, kind, x, y)
		if !ok {
			return 0, runtimeFault(e.Span, "division by zero")
		}
		return v, nil
	}
}

func (c *Condition) compareArrays(e *ir.Binary) word {
	a, b := e.X.(*ir.Load), e.Y.(*ir.Load)
	left, right, typ := c.address(a), c.address(b), a.Type()
	size := ir.Value(typ.Size())
	same := func(x, y ir.Value) bool {
		v, _ := ir.Apply(ir.Eq, typ.Kind, x, y)
		return v != 0
	}
	return func(s state) (ir.Value, *trace.Fault) {
		x, y, fault := both(left, right, s)
		if fault != nil {
			return 0, fault
		}
		equal := slices.EqualFunc(s(a.Instance)[x:x+size], s(b.Instance)[y:y+size], same)
		return ir.Truth(equal == (e.Op == ir.Eq)), nil
	}
}

func (c *Condition) load(e *ir.Load) word {
	instance := e.Instance
	if _, start, _, rest := c.narrowed(e); len(rest) == 0 {
		return func(s state) (ir.Value, *trace.Fault) { return s(instance)[start], nil }
	}
	address := c.address(e)
	return func(s state) (ir.Value, *trace.Fault) {
		at, fault := address(s)
		if fault != nil {
			return 0, fault
		}
		return s(instance)[at], nil
	}
}

// address computes where a load starts among its instance's words.
func (c *Condition) address(e *ir.Load) word {
	name, start, typ, rest := c.narrowed(e)
	address := constant(ir.Value(start))
	for i, expr := range rest {
		row, index := address, c.compile(expr)
		length, stride := ir.Value(typ.Dims[i]), ir.Value(typ.Indexed(i+1).Size())
		address = func(s state) (ir.Value, *trace.Fault) {
			at, n, fault := both(row, index, s)
			if fault == nil && (n < 0 || n >= length) {
				fault = runtimeFault(e.Span, fmt.Sprintf("index %d is out of range for %s, where it must be 0 to %d", n, name, length-1))
			}
			return at + n*stride, fault
		}
	}
	return address
}

func runtimeFault(at source.Span, message string) *trace.Fault {
	return &trace.Fault{Kind: trace.Runtime, Message: message, Place: at.Place()}
}
