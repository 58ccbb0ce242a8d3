package check

import (
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

func (c *checker) operation(e syntax.Expr) operand {
	switch e := e.(type) {
	case *syntax.Unary:
		return c.unary(e)
	case *syntax.Binary:
		return c.binary(e)
	case *syntax.Step:
		return c.step(e)
	case *syntax.Conditional:
		test := c.condition(e.If, "a condition")
		t, arms := c.unify([]syntax.Expr{e.Then, e.Else}, "both values of '?:'")
		if test.valid && t.valid {
			return t.of(lower.Cond(test.expr, arms[0], arms[1]))
		}
	case *syntax.Choice:
		return c.choice(e)
	case *syntax.Cast:
		return c.cast(e)
	case *syntax.InstanceOf:
		return c.instanceOf(e)
	}
	return operand{}
}

// number checks an operand of arithmetic. A whole one may not be real.
func (c *checker) number(x operand, e syntax.Expr, operator string, whole bool) operand {
	if !x.valid || c.isNumber(x.typ) && (!whole || c.isInteger(x.typ)) {
		return x
	}
	wanted := "an int"
	if c.rules.Promotes && !whole {
		wanted = "a number"
	}
	if x.is(ir.String) && c.rules.Promotes && (operator == "+" || operator == "+=") {
		return c.fail(e, "joining strings with '%s' is not supported, except in an assertion's message", operator)
	}
	return c.fail(e, "'%s' needs %s, but this is %s", operator, wanted, c.aType(x.typ))
}

func (c *checker) unary(e *syntax.Unary) operand {
	if e.Op == ir.Not {
		return c.not(c.logical(e.X, e.Text), e)
	}
	x := c.number(c.value(e.X), e.X, e.Text, e.Op == ir.Complement)
	if x = c.convert(x, scalar(promoted(x.Kind, x.Kind)), e); !x.valid || e.Op == ir.Add {
		return x
	}
	return x.of(lower.Unary(e.Op, x.expr))
}

// logical checks an operand of a logical operator, which may be a temporal formula.
func (c *checker) logical(e syntax.Expr, operator string) operand {
	return c.asCondition(c.expr(e), e, "an operand of '"+operator+"'")
}

func (c *checker) not(x operand, at syntax.Expr) operand {
	switch {
	case !x.valid:
		return x
	case x.formula != nil:
		return temporal(ir.Negation, at, x.formula, nil)
	}
	return c.truth(lower.Unary(ir.Not, x.expr))
}

func (c *checker) binary(e *syntax.Binary) operand {
	switch e.Form {
	case syntax.Assigns:
		target := c.target(e.X, e.Text)
		value := c.expect(e.Y, target.typ, "the value of '"+excerpt(e.X)+"'")
		if !value.valid {
			return value
		}
		return target.of(&lower.Assign{Dst: target.expr.(*ir.Load), X: value.expr})
	case syntax.Updates:
		return c.update(e)
	case syntax.Plain:
		if e.Op == ir.Eq || e.Op == ir.Ne {
			return c.equality(e)
		}
		return c.arithmetic(e, c.value(e.X), c.value(e.Y))
	default:
		return c.logic(e)
	}
}

func (c *checker) logic(e *syntax.Binary) operand {
	x, y := c.logical(e.X, e.Text), c.logical(e.Y, e.Text)
	if e.Form == syntax.Implies {
		if y.formula != nil { // an atom stays what its text says
			x.formula = x.asFormula(e.X)
		}
		x = c.not(x, e.X)
	}
	switch {
	case !x.valid || !y.valid:
		return operand{}
	case x.formula != nil || y.formula != nil:
		op := ir.Disjunction
		if e.Op == ir.And {
			op = ir.Conjunction
		}
		return temporal(op, e, x.asFormula(e.X), y.asFormula(e.Y))
	case e.Form == syntax.Eager:
		return c.truth(lower.Binary(e.Op, x.expr, y.expr, e.Span))
	case e.Op == ir.And:
		return c.truth(lower.Cond(x.expr, y.expr, lower.Bool(false)))
	}
	return c.truth(lower.Cond(x.expr, lower.Bool(true), y.expr))
}

// working returns the type in which a binary operator works on its operands.
func (c *checker) working(e *syntax.Binary, x, y operand) typ {
	bitwise := e.Op == ir.And || e.Op == ir.Or || e.Op == ir.Xor
	switch {
	case bitwise && (!x.valid || !y.valid):
		return typ{}
	case bitwise && x.is(ir.Bool):
		return c.fit(y, x.typ, e.Y, "an operand of '"+e.Text+"'").typ
	}
	whole := bitwise || e.Op == ir.Shl || e.Op == ir.Shr || e.Op == ir.ShrUnsigned
	if x.valid && !c.number(x, e.X, e.Text, whole).valid {
		return typ{} // the other operand is most likely wrong in the same way
	}
	if !c.number(y, e.Y, e.Text, whole).valid || !x.valid {
		return typ{}
	}
	return scalar(promoted(x.Kind, y.Kind))
}

func (c *checker) arithmetic(e *syntax.Binary, x, y operand) operand {
	t := c.working(e, x, y)
	if !t.valid {
		return operand{}
	}
	result := lower.Binary(e.Op, c.convert(x, t, e.X).expr, c.convert(y, t, e.Y).expr, e.Span)
	if e.Op.Compares() {
		return c.truth(result)
	}
	return t.of(result)
}

func (c *checker) equality(e *syntax.Binary) operand {
	before := c.visited
	x, y := c.value(e.X), c.value(e.Y)
	switch {
	case !x.valid || !y.valid:
		return operand{}
	case c.isNumber(x.typ) && c.isNumber(y.typ):
		return c.arithmetic(e, x, y)
	case c.claims != nil && len(x.Dims)+len(y.Dims) > 0:
		x, y = c.asArray(x, e.X), c.asArray(y, e.Y)
		if x.valid && y.valid && x.sameShape(y.typ) {
			return c.truth(c.compareItems(e, x.expr, y.expr, c.visited-before))
		}
	}
	if x.valid && y.valid && x.sameShape(y.typ) {
		return c.truth(lower.Binary(e.Op, x.expr, y.expr, e.Span))
	}
	return c.fail(e, "'%s' needs two values of one type, but these are %s and %s", e.Text, c.aType(x.typ), c.aType(y.typ))
}

// target checks what an operator writes to.
func (c *checker) target(e syntax.Expr, operator string) operand {
	switch x := c.value(e); {
	case x.variable, !x.valid:
		return x
	case x.readOnly != "":
		return c.fail(e, "%s, so '%s' cannot change it", x.readOnly, operator)
	}
	return c.fail(e, "'%s' needs a variable to change, but '%s' is only a value", operator, excerpt(e))
}

func (c *checker) update(e *syntax.Binary) operand {
	target, y := c.target(e.X, e.Text), c.value(e.Y)
	if y = c.convert(y, c.working(e, target, y), e.Y); !y.valid {
		return y
	}
	return target.of(&lower.Update{Dst: target.expr.(*ir.Load), Op: e.Op, X: y.expr, Span: e.Span})
}

func (c *checker) step(e *syntax.Step) operand {
	target := c.number(c.target(e.X, e.Text), e.X, e.Text, false)
	if !target.valid {
		return target
	}
	one := lower.Convert(ir.Int, promoted(target.Kind, ir.Int), lower.Int(1))
	return target.of(&lower.Update{Dst: target.expr.(*ir.Load), Op: e.Op, X: one, Postfix: e.Postfix, Span: e.Span})
}

func (c *checker) choice(e *syntax.Choice) operand {
	if c.claims != nil {
		return c.fail(e, "a property cannot make a choice")
	}
	t, alternatives := c.unify(e.Alternatives, "the alternatives of a choice")
	choice := &lower.Choice{Result: t.Type, Alternatives: alternatives, Span: e.Span}
	for _, alternative := range e.Alternatives {
		choice.Texts = append(choice.Texts, excerpt(alternative))
	}
	return t.of(choice)
}

func (c *checker) cast(e *syntax.Cast) operand {
	if _, builtin := c.rules.Types[e.To.Text]; c.claims != nil && !builtin {
		return c.fail(e.To, "a property can cast only to a number type")
	}
	to, x := c.resolveType(syntax.Type{Name: e.To}), c.value(e.X)
	switch {
	case !to.valid || !x.valid:
		return operand{}
	case x.is(ir.Actor) && to.class != nil && !x.null && (x.class == nil || c.cost(x.typ, to) == never):
		return to.of(&lower.Narrow{X: x.expr, Classes: to.class.concrete, Span: e.Span})
	case c.isNumber(to) && c.isNumber(x.typ), x.sameShape(to):
		return c.convert(x, to, e)
	}
	return c.fail(e, "%s cannot be cast to %s", c.aType(x.typ), c.typeName(to))
}

func (c *checker) instanceOf(e *syntax.InstanceOf) operand {
	if c.claims != nil {
		return c.fail(e, "'instanceof' is not supported in a property; compare with an instance instead")
	}
	x, t := c.fit(c.value(e.X), actorOf(nil), e.X, "what 'instanceof' tests"), c.actorType(e.Class)
	switch {
	case !x.valid || !t.valid:
		return operand{}
	case t.class == nil:
		return c.truth(lower.Binary(ir.Ne, x.expr, &ir.Const{Kind: ir.Actor}, e.Span))
	}
	return c.truth(&ir.Is{X: x.expr, Classes: t.class.concrete})
}
