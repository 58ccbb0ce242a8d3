package properties

import (
	"errors"
	"fmt"
	"slices"

	"acton/internal/heap"
	"acton/internal/ir"
	"acton/internal/source"
	"acton/internal/trace"
)

// word is a compiled expression, which computes one word from a state.
type word func(state) (ir.Value, *trace.Fault)

// compiler turns the expressions of properties into closures.
type compiler struct {
	program *ir.Program
	// usesHeap says that something compiled so far needs a state with objects.
	usesHeap bool
}

func (c *compiler) compile(e ir.Expr) word {
	switch e := e.(type) {
	case *ir.Const:
		return constant(e.Value)
	case *ir.Load:
		return c.load(e)
	case *ir.Field:
		return c.field(e)
	case *ir.Lives:
		return func(s state) (ir.Value, *trace.Fault) {
			return ir.Truth(ir.Situation(s.vars(ir.Environment)).Life(e.Instance) == e.Life), nil
		}
	case *ir.Builtin:
		return c.builtin(e)
	case *ir.Unary:
		op, kind := e.Op, e.Type().Kind
		return mapped(c.compile(e.X), func(x ir.Value) ir.Value { return ir.ApplyUnary(op, kind, x) })
	case *ir.Convert:
		from, to := e.X.Type().Kind, e.To
		return mapped(c.compile(e.X), func(x ir.Value) ir.Value { return ir.Converted(from, to, x) })
	case *ir.Is:
		return mapped(c.compile(e.X), func(x ir.Value) ir.Value { return ir.Truth(c.program.IsOf(x, e.Classes)) })
	case *ir.Binary:
		if len(e.X.Type().Dims) > 0 {
			return c.compareArrays(e)
		}
		return c.binary(e)
	case *ir.Cond:
		return c.conditional(e)
	default:
		return func(state) (ir.Value, *trace.Fault) {
			return 0, runtimeFault(source.Span{}, "a property has no self, no sender and no clock")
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

func (c *compiler) conditional(e *ir.Cond) word {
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

func (c *compiler) binary(e *ir.Binary) word {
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

func (c *compiler) compareArrays(e *ir.Binary) word {
	a, b := e.X.(*ir.Load), e.Y.(*ir.Load)
	left, right, typ := c.address(a), c.address(b), a.Type()
	size := ir.Value(typ.Size())
	return func(s state) (ir.Value, *trace.Fault) {
		x, y, fault := both(left, right, s)
		if fault != nil {
			return 0, fault
		}
		xs, ys := s.vars(a.Instance), s.vars(b.Instance)
		for i := range size {
			if same, _ := ir.Apply(ir.Eq, typ.Kind, wordAt(xs, x+i), wordAt(ys, y+i)); same == 0 {
				return ir.Truth(e.Op != ir.Eq), nil
			}
		}
		return ir.Truth(e.Op == ir.Eq), nil
	}
}

func (c *compiler) builtin(e *ir.Builtin) word {
	c.usesHeap = true
	args := make([]word, len(e.Args))
	for i, arg := range e.Args {
		args[i] = c.compile(arg)
	}
	return func(s state) (ir.Value, *trace.Fault) {
		o := s.objects
		base := len(o.args)
		defer func() { o.args = o.args[:base] }()
		for _, arg := range args {
			x, fault := arg(s)
			if fault != nil {
				return 0, fault
			}
			o.args = append(o.args, x)
		}
		v, err := e.Func.Run(&o.heap, o.args[base:])
		if err == nil {
			return v, nil
		}
		fault := runtimeFault(e.Span, err.Error())
		if _, limited := errors.AsType[heap.Limit](err); limited {
			fault.Kind = trace.Limit
		}
		return 0, fault
	}
}

func (c *compiler) field(e *ir.Field) word {
	// Each class may have the variable at another offset.
	offsets := make([][]int, len(c.program.Classes))
	for _, class := range e.Classes {
		offsets[class] = ir.Offsets(c.program.Classes[class].Vars)
	}
	c.usesHeap = c.usesHeap || e.Kind == ir.Object
	owner := c.compile(e.X)
	return func(s state) (ir.Value, *trace.Fault) {
		reference, fault := owner(s)
		if fault != nil || reference == ir.Nobody {
			return 0, fault
		}
		actor := int(reference - 1)
		switch own := offsets[c.program.ClassIndex(actor)]; {
		case own == nil:
			return 0, nil
		case e.Kind == ir.Object:
			return s.object(actor, own[e.Var], own[len(own)-1]), nil
		default:
			return wordAt(s.vars(actor), ir.Value(own[e.Var])), nil
		}
	}
}

func (c *compiler) load(e *ir.Load) word {
	instance := e.Instance
	_, start, typ, rest := c.narrowed(e)
	if len(rest) == 0 && typ.Kind != ir.Object {
		return func(s state) (ir.Value, *trace.Fault) { return wordAt(s.vars(instance), ir.Value(start)), nil }
	}
	c.usesHeap = c.usesHeap || typ.Kind == ir.Object
	address, size := c.address(e), slices.Max(ir.Offsets(c.program.ClassOf(instance).Vars))
	return func(s state) (ir.Value, *trace.Fault) {
		switch at, fault := address(s); {
		case fault != nil:
			return 0, fault
		case typ.Kind == ir.Object:
			return s.object(instance, int(at), size), nil
		default:
			return wordAt(s.vars(instance), at), nil
		}
	}
}

// address computes where a load starts among its instance's words.
func (c *compiler) address(e *ir.Load) word {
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

// narrowed follows a load's indexes for as long as they are constants in range.
// It returns the part of the variable that is left, and the remaining indexes.
func (c *compiler) narrowed(e *ir.Load) (name string, start int, typ ir.Type, rest []ir.Expr) {
	vars := c.program.ClassOf(e.Instance).Vars
	name = c.program.Name(e.Instance) + "." + vars[e.Var].Name
	start, typ = ir.Offsets(vars)[e.Var], e.VarType
	for rest = e.Indexes; len(rest) > 0; rest = rest[1:] {
		index, ok := rest[0].(*ir.Const)
		if !ok || index.Value < 0 || index.Value >= ir.Value(typ.Dims[0]) {
			break
		}
		typ = typ.Indexed(1)
		name = fmt.Sprintf("%s[%d]", name, index.Value)
		start += int(index.Value) * typ.Size()
	}
	return name, start, typ, rest
}

func runtimeFault(at source.Span, message string) *trace.Fault {
	return &trace.Fault{Kind: trace.Runtime, Message: message, Place: at.Place()}
}
