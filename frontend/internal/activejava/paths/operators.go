package paths

import (
	"unicode/utf16"

	"acton/frontend/internal/activejava/codegen"
	"acton/frontend/internal/activejava/library"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

func condition(word ir.Expr) operand { return always(types.Type{Kind: types.Boolean}, word) }

// as gives a number in another primitive type.
func (x operand) as(t types.Type) ir.Expr { return lower.Convert(x.Word(), t.Word(), x.word) }

func (c *checker) expr(e syntax.Expr) operand {
	switch e := e.(type) {
	case *syntax.Literal:
		return c.literal(e)
	case *syntax.Name:
		return c.name(e)
	case *syntax.Member:
		return c.member(e)
	case *syntax.Call:
		return c.call(e)
	case *syntax.Index:
		x := c.value(e.X)
		if x.Kind == types.Array {
			return c.item(x, e.At)
		}
		if x.Kind == types.Invalid {
			return x
		}
		return c.fail(e.X, "an array is required, but this is of type %s", x.Type)
	case *syntax.Unary:
		return c.unary(e)
	case *syntax.Binary:
		return c.binary(e)
	case *syntax.Conditional:
		return c.conditional(e)
	case *syntax.Cast:
		return c.cast(e)
	case *syntax.InstanceOf:
		return c.instanceOf(e)
	}
	return c.fail(e, "a property about an ActiveJava program cannot have this; it has paths, constants and operators")
}

func (c *checker) literal(e *syntax.Literal) operand {
	switch e.Kind {
	case ir.String:
		var text []uint16
		for _, r := range ir.DecodeText(e.Text) {
			if utf16.IsSurrogate(r) {
				text = append(text, uint16(r))
			} else {
				text = utf16.AppendRune(text, r)
			}
		}
		return always(c.program.Named("String"), apply(library.Text(text)))
	case ir.Actor:
		return always(types.Type{Kind: types.Null}, &ir.Const{Kind: ir.Object})
	}
	for k := types.Boolean; k <= types.Double; k++ {
		if t := (types.Type{Kind: k}); t.Word() == e.Kind {
			return always(t, &ir.Const{Kind: e.Kind, Value: e.Value})
		}
	}
	return c.fail(e, "ActiveJava does not support 'float'; write a double")
}

// unboxed gives what a box holds, which does not exist if the box is null.
func (c *checker) unboxed(x operand) operand {
	if t := x.Unboxed(); !t.Same(x.Type) {
		return operand{t, codegen.Unboxed(x.word, t.Word()), x.present()}
	}
	return x
}

// truth checks a boolean, which is false if it does not exist.
func (c *checker) truth(e syntax.Expr) operand {
	switch x := c.unboxed(c.value(e)); x.Kind {
	case types.Invalid:
		return x
	case types.Boolean:
		return condition(both(x.exists, x.word))
	default:
		return c.fail(e, "expected a boolean, but this is of type %s", x.Type)
	}
}

func (c *checker) unary(e *syntax.Unary) operand {
	if e.Op == ir.Not {
		x := c.truth(e.X)
		if x.Kind != types.Invalid {
			x.word = lower.Unary(ir.Not, x.word)
		}
		return x
	}
	x := c.unboxed(c.value(e.X))
	switch t := types.Promoted(x.Type, x.Type); {
	case x.Kind == types.Invalid:
		return x
	case !x.IsNumber() || e.Op == ir.Complement && !x.IsWhole():
		return c.fail(e, "bad operand type %s for the operator '%s'", x.Type, e.Text)
	case e.Op == ir.Add:
		return operand{t, x.as(t), x.exists}
	default:
		return operand{t, lower.Unary(e.Op, x.as(t)), x.exists}
	}
}

func (c *checker) logical(e *syntax.Binary) operand {
	x, y := c.truth(e.X), c.truth(e.Y)
	switch {
	case x.Kind == types.Invalid || y.Kind == types.Invalid:
		return operand{}
	case e.Form == syntax.Implies:
		return condition(lower.Cond(x.word, y.word, lower.Bool(true)))
	case e.Op == ir.Or:
		return condition(lower.Cond(x.word, lower.Bool(true), y.word))
	}
	return condition(both(x.word, y.word))
}

func (c *checker) binary(e *syntax.Binary) operand {
	if e.Form == syntax.Lazy || e.Form == syntax.Implies {
		return c.logical(e)
	}
	x, y, equality := c.value(e.X), c.value(e.Y), e.Op == ir.Eq || e.Op == ir.Ne
	if x.Kind == types.Invalid || y.Kind == types.Invalid {
		return operand{}
	}
	if equality && (x.IsReference() && y.IsReference() || x.Is("Object") || y.Is("Object")) {
		return c.identity(e, e.Op, x, y)
	}
	x, y = c.unboxed(x), c.unboxed(y)
	t, bitwise := types.Promoted(x.Type, y.Type), e.Op == ir.And || e.Op == ir.Or || e.Op == ir.Xor
	shift, booleans := e.Level == syntax.Shift, x.Kind == types.Boolean && y.Kind == types.Boolean
	switch {
	case booleans && bitwise:
		return condition(lower.Binary(e.Op, both(x.exists, x.word), both(y.exists, y.word), e.Span))
	case booleans && equality:
		t = x.Type
	case !x.IsNumber() || !y.IsNumber() || (bitwise || shift) && !t.IsWhole():
		return c.fail(e, "bad operand types %s and %s for the operator '%s'", x.Type, y.Type, e.Text)
	case shift:
		t = types.Promoted(x.Type, x.Type)
	}
	result := operand{t, codegen.Operation(e.Op, x.as(t), y.as(t), e.Span), both(x.exists, y.exists)}
	if e.Op.Compares() {
		return condition(both(result.exists, result.word))
	}
	return result
}

func (c *checker) identity(at syntax.Expr, op ir.Op, x, y operand) operand {
	switch {
	case y.Kind == types.Invalid:
		return y
	case !types.Overlap(c.program.Boxed(x.Type), c.program.Boxed(y.Type)):
		return c.fail(at, "incomparable types: %s and %s", x.Type, y.Type)
	case x.IsActor() && y.Kind == types.Null:
		y.word = &ir.Const{Kind: ir.Actor}
	}
	return condition(both(both(x.exists, y.exists), codegen.Operation(op, x.word, y.word, at.Where())))
}

func (c *checker) conditional(e *syntax.Conditional) operand {
	test, x, y := c.truth(e.If), c.value(e.Then), c.value(e.Else)
	if test.Kind == types.Invalid || x.Kind == types.Invalid || y.Kind == types.Invalid {
		return operand{}
	}
	if x.IsPrimitive() || y.IsPrimitive() {
		x, y = c.unboxed(x), c.unboxed(y)
	}
	t := x.Type
	switch {
	case t.Same(y.Type):
	case x.IsNumber() && y.IsNumber():
		t = types.Promoted(t, y.Type)
	case x.IsReference() && y.IsReference():
		t = c.program.Join(t, y.Type)
	default:
		return c.fail(e, "the two values of '?' have the types %s and %s, which do not go together", t, y.Type)
	}
	return operand{t, lower.Cond(test.word, x.as(t), y.as(t)), lower.Cond(test.word, x.exists, y.exists)}
}

func (c *checker) typeNamed(name *syntax.Name) types.Type {
	if t, ok := types.Primitive(name.Text); ok && t.IsPrimitive() {
		return t
	}
	if class := c.class(name.Text); class != nil {
		return class.Type()
	}
	return c.fail(name, "cannot find the type '%s'", name.Text).Type
}

func (c *checker) cast(e *syntax.Cast) operand {
	x, to := c.value(e.X), c.typeNamed(e.To)
	if to.IsPrimitive() && x.Is("Object") {
		x = c.narrowed(x, c.program.Boxed(to))
	}
	if to.IsPrimitive() {
		x = c.unboxed(x)
	}
	switch {
	case x.Kind == types.Invalid || to.Kind == types.Invalid:
		return operand{}
	case x.Same(to) || x.IsNumber() && to.IsNumber():
		return operand{to, x.as(to), x.exists}
	case x.IsReference() && to.IsReference() && types.Overlap(x.Type, to):
		return c.narrowed(x, to)
	}
	return c.fail(e, "incompatible types: %s cannot be cast to %s", x.Type, to)
}

func (c *checker) instanceOf(e *syntax.InstanceOf) operand {
	x, of := c.value(e.X), c.typeNamed(e.Class)
	switch {
	case x.Kind == types.Invalid || of.Kind == types.Invalid:
		return operand{}
	case !x.IsReference() || !of.IsReference() || !types.Overlap(x.Type, of):
		return c.fail(e, "incompatible types: %s can never be an instance of %s", x.Type, of)
	}
	return condition(both(x.exists, apply(c.generated.Runtime.InstanceOf(of), codegen.Boxed(x.word))))
}
