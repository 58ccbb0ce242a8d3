package checker

import (
	"math"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/internal/ir"
)

// isConstant reports whether e is a constant expression in Java's sense, which null is not.
func isConstant(e typed.Expr) bool {
	constant, ok := e.(*typed.Const)
	return ok && (constant.Type.IsPrimitive() || constant.IsString)
}

func truth(b bool, at ast.Expr) typed.Expr {
	return &typed.Const{Value: value(primitive(types.Boolean), at), Word: ir.Truth(b)}
}

func fitsChar(e typed.Expr) bool {
	constant, ok := e.(*typed.Const)
	return ok && constant.Type.Kind == types.Int && constant.Word >= 0 && constant.Word <= math.MaxUint16
}

// converted builds the conversions of x to a type, which are known to be allowed.
func (c *context) converted(x typed.Expr, to types.Type) typed.Expr {
	from, at := typeOf(x), typed.Value{Type: to, Span: x.Info().Span}
	constant, _ := x.(*typed.Const)
	switch {
	case from.Kind == types.Invalid || to.Kind == types.Invalid:
		return typed.Value{Span: at.Span}
	case from.Same(to):
		return x
	case len(argument(x)) > 1 && !c.Converts(from, to):
		cond := x.(*typed.Cond)
		return &typed.Cond{Value: at, If: cond.If, Then: c.converted(arm(cond.Then), to), Else: c.converted(arm(cond.Else), to)}
	case from.IsPrimitive() && to.IsPrimitive() && constant != nil:
		return &typed.Const{Value: at, Word: ir.Converted(from.Word(), to.Word(), constant.Word)}
	case from.IsPrimitive() && to.IsReference() && !to.Same(c.Boxed(from)):
		return c.converted(c.converted(x, c.Boxed(from)), to)
	case from.IsReference() && to.IsPrimitive() && !to.Same(from.Unboxed()):
		return c.converted(c.converted(x, from.Unboxed()), to)
	}
	if element, ok := x.(*typed.Convert); ok && element.Erasure && to.Is("Object") {
		return element.X // Java checks an element of a list only where its type is needed.
	}
	return &typed.Convert{Value: at, X: x}
}

// arm returns a branch of a ?: on references as it was before it got the type of the whole.
func arm(e typed.Expr) typed.Expr { return e.(*typed.Convert).X }

// argument lists the types that e can have. Where the two arms of a ?: have no single least
// supertype, each can still fit what is wanted.
func argument(e typed.Expr) types.Argument {
	if cond, ok := e.(*typed.Cond); ok && cond.Joined {
		return append(argument(arm(cond.Then)), argument(arm(cond.Else))...)
	}
	return types.Argument{typeOf(e)}
}

// assigned converts x as an assignment does, or reports why it cannot.
func (c *context) assigned(x typed.Expr, to types.Type) typed.Expr {
	from, at := typeOf(x), ast.Node{Span: x.Info().Span}
	switch {
	case argument(x).Fits(to, c.Converts):
		return c.converted(x, to)
	case to.Unboxed().Kind == types.Char && fitsChar(x):
		return c.converted(c.converted(x, to.Unboxed()), to)
	case types.Subtype(from, to):
		return c.fail(at, "the linear type %s cannot be converted to %s, which is not linear", from, to)
	case from.IsNumber() && to.IsNumber():
		return c.fail(at, "incompatible types: possible lossy conversion from %s to %s", from, to)
	case from.String() == to.String():
		return c.fail(at, "incompatible types: %s cannot be converted to %s", from.Full(), to.Full())
	}
	return c.fail(at, "incompatible types: %s cannot be converted to %s", from, to)
}

// restored gives an element that comes out of a list the type of the list's argument.
func (c *context) restored(element typed.Expr, list types.Type) typed.Expr {
	if list.Elem == nil || list.Elem.Is("Object") || list.Elem.Kind == types.Variable {
		return element
	}
	return &typed.Convert{Value: typed.Value{Type: *list.Elem, Span: element.Info().Span}, X: element, Checked: true, Erasure: true}
}

func (c *context) cast(x typed.Expr, to types.Type, at ast.Expr) typed.Expr {
	from := typeOf(x)
	switch {
	case from.Kind == types.Invalid || to.Kind == types.Invalid:
		return invalid(at)
	case isConstant(x) && from.Same(to):
		return moveTo(x.(*typed.Const), at)
	case from.IsNumber() && to.IsNumber() || c.Converts(from, to):
		x = c.converted(x, to)
		if constant, ok := x.(*typed.Const); ok {
			return moveTo(constant, at)
		}
		return &typed.Convert{Value: value(to, at), X: x}
	case from.IsLinear() && !to.IsLinear():
		return c.fail(at, "the linear type %s cannot be converted to %s, which is not linear", from, to)
	case to.IsPrimitive() && from.Is("Object"):
		return c.converted(c.cast(x, c.Boxed(to), at), to)
	case from.IsReference() && to.IsReference() && types.Overlap(from, to):
		return &typed.Convert{Value: value(to, at), X: x, Checked: true}
	}
	return c.fail(at, "incompatible types: %s cannot be cast to %s", from, to)
}

// sources visits each linear variable, field, element or this that e can read its value from.
func sources(e typed.Expr, visit func(typed.Expr)) {
	if !typeOf(e).IsLinear() {
		return
	}
	switch e := e.(type) {
	case *typed.Convert:
		sources(e.X, visit)
	case *typed.Cond:
		sources(e.Then, visit)
		sources(e.Else, visit)
	case *typed.Local, *typed.Field, *typed.Element, *typed.This, *typed.Assign:
		visit(e)
	}
}

// copied checks the right side of '=', which must not give a linear value a second holder.
func (c *context) copied(x typed.Expr, to types.Type) typed.Expr {
	x = c.assigned(x, to)
	sources(x, func(from typed.Expr) {
		c.log.Errorf(from.Info().Span, "'=' cannot copy '%s', whose type %s is linear; move it with '<--'", from.Info().Span.Text(), typeOf(from))
	})
	return x
}

// moved checks a value that is moved or lent, if it is linear.
func (c *context) moved(x typed.Expr) typed.Expr {
	sources(x, func(from typed.Expr) {
		final := false
		switch from := from.(type) {
		case *typed.This:
			c.log.Errorf(from.Span, "'this' is linear here, and cannot be moved or lent")
		case *typed.Assign:
			c.log.Errorf(from.Span, "the value of this assignment is linear, and cannot be used again; assign first, and then move the variable")
		case *typed.Local:
			final = from.Final
		case *typed.Field:
			final = from.Field.Modifiers.Has(ast.Final)
		}
		if at := from.Info().Span; final {
			c.log.Errorf(at, "'%s' is final, so its linear value cannot be moved or lent", at.Text())
		}
	})
	return x
}
