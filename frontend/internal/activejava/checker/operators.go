package checker

import (
	"slices"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/library"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

func (c *context) unary(e *ast.Unary) typed.Expr {
	x := c.value(e.X)
	t := typeOf(x).Unboxed()
	switch {
	case isInvalid(x):
		return x
	case e.Op == ir.Not && t.Kind == types.Boolean:
	case e.Op == ir.Complement && t.IsWhole(), (e.Op == ir.Neg || e.Op == ir.Add) && t.IsNumber():
		t = types.Promoted(t, t)
	default:
		return c.fail(e, "bad operand type %s for the operator '%s'", typeOf(x), e.Text)
	}
	if e.Op == ir.Add {
		return c.cast(x, t, e)
	}
	x = c.converted(x, t)
	if constant, ok := x.(*typed.Const); ok {
		return &typed.Const{Value: value(t, e), Word: ir.ApplyUnary(e.Op, t.Word(), constant.Word)}
	}
	return &typed.Unary{Value: value(t, e), Op: e.Op, X: x}
}

// binary checks an infix operator, or the one inside a compound assignment.
func (c *context) binary(e *ast.Binary, x, y typed.Expr) typed.Expr {
	if isInvalid(x, y) {
		return invalid(e)
	}
	a, b := typeOf(x).Unboxed(), typeOf(y).Unboxed()
	numbers, wholes, booleans := a.IsNumber() && b.IsNumber(), a.IsWhole() && b.IsWhole(), a.Kind == types.Boolean && b.Kind == types.Boolean
	switch op := e.Op; {
	case e.Form == syntax.Lazy:
		if booleans {
			return c.lazy(e, c.converted(x, a), c.converted(y, a))
		}
	case op == ir.Add && (a.Is("String") || b.Is("String")):
		return c.concat(e, x, y)
	case (op == ir.Eq || op == ir.Ne) && typeOf(x).IsReference() && typeOf(y).IsReference():
		return c.identity(e, x, y)
	case op == ir.Shl || op == ir.Shr || op == ir.ShrUnsigned:
		if wholes {
			return c.arithmetic(e, types.Promoted(a, a), x, y)
		}
	case booleans && slices.Contains([]ir.Op{ir.And, ir.Or, ir.Xor, ir.Eq, ir.Ne}, op):
		return c.arithmetic(e, a, x, y)
	case wholes, numbers && op != ir.And && op != ir.Or && op != ir.Xor:
		return c.arithmetic(e, types.Promoted(a, b), x, y)
	}
	return c.fail(e, "bad operand types %s and %s for the operator '%s'", typeOf(x), typeOf(y), e.Text)
}

// arithmetic applies an operator in the primitive type t.
func (c *context) arithmetic(e *ast.Binary, t types.Type, x, y typed.Expr) typed.Expr {
	at := value(t, e)
	if e.Op.Compares() {
		at.Type = primitive(types.Boolean)
	}
	x, y = c.converted(x, t), c.converted(y, t)
	if isConstant(x) && isConstant(y) {
		if word, ok := library.Apply(e.Op, t.Word(), x.(*typed.Const).Word, y.(*typed.Const).Word); ok {
			return &typed.Const{Value: at, Word: word}
		}
	}
	return &typed.Binary{Value: at, Op: e.Op, X: x, Y: y}
}

func (c *context) lazy(e *ast.Binary, x, y typed.Expr) typed.Expr {
	switch {
	case isConstant(x) && isConstant(y):
		return c.arithmetic(e, typeOf(x), x, y)
	case e.Op == ir.And:
		return &typed.Cond{Value: value(typeOf(x), e), If: x, Then: y, Else: truth(false, e)}
	}
	return &typed.Cond{Value: value(typeOf(x), e), If: x, Then: truth(true, e), Else: y}
}

func (c *context) concat(e *ast.Binary, x, y typed.Expr) typed.Expr {
	if !isConstant(x) || !isConstant(y) {
		return &typed.Concat{Value: value(c.Named("String"), e), X: x, Y: y}
	}
	units := func(e typed.Expr) []uint16 {
		constant := e.(*typed.Const)
		if constant.IsString {
			return constant.Text
		}
		return library.Spell(constant.Type.Kind, constant.Word)
	}
	return c.text(slices.Concat(units(x), units(y)), e)
}

func (c *context) identity(e *ast.Binary, x, y typed.Expr) typed.Expr {
	switch {
	case !types.Overlap(typeOf(x), typeOf(y)):
		return c.fail(e, "incomparable types: %s and %s", typeOf(x), typeOf(y))
	case isConstant(x) && isConstant(y):
		return truth(slices.Equal(x.(*typed.Const).Text, y.(*typed.Const).Text) == (e.Op == ir.Eq), e)
	}
	return &typed.Binary{Value: value(primitive(types.Boolean), e), Op: e.Op, X: x, Y: y}
}

func (c *context) assignment(e *ast.Binary) typed.Expr {
	if e.Form == syntax.Updates && (e.Op == ir.Add || e.Op == ir.Sub) {
		return c.addition(e)
	}
	target, y := c.target(e.X), c.value(e.Y)
	if e.Form == syntax.Updates {
		return c.update(e, target, y)
	}
	return &typed.Assign{Value: value(typeOf(target), e), Target: target, X: c.copied(y, typeOf(target))}
}

// addition checks += and -=, which on an event change its subscribers.
func (c *context) addition(e *ast.Binary) typed.Expr {
	x := c.value(e.X)
	if c.isEvent(typeOf(x)) {
		return c.subscription(e, x)
	}
	return c.update(e, c.assignable(x, e.X), c.value(e.Y))
}

func (c *context) update(e *ast.Binary, target, y typed.Expr) typed.Expr {
	old, t := &typed.Hole{Value: target.Info()}, typeOf(target)
	x := c.binary(e, old, y)
	if t.IsPrimitive() {
		x = c.cast(x, t, e)
	} else {
		x = c.assigned(x, t)
	}
	if local, ok := target.(*typed.Local); ok && local.Final {
		return c.fail(e.X, "cannot assign a value to the final variable '%s'", local.Var.Name)
	}
	return &typed.Assign{Value: value(t, e), Target: target, X: x, Old: old}
}

func (c *context) step(e *ast.Step) typed.Expr {
	target := c.target(e.X)
	t := typeOf(target)
	if isInvalid(target) {
		return target
	}
	if !t.Unboxed().IsNumber() {
		return c.fail(e, "bad operand type %s for the operator '%s'", t, e.Text)
	}
	old, one := &typed.Hole{Value: target.Info()}, &typed.Const{Value: value(primitive(types.Int), e), Word: 1}
	sum := c.binary(&ast.Binary{Node: e.Node, Operator: syntax.Operator{Op: e.Op}}, old, one)
	return &typed.Assign{Value: value(t, e), Target: target, X: c.converted(c.converted(sum, t.Unboxed()), t), Old: old, Postfix: e.Postfix}
}
