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
	case *syntax.Range:
		return c.choiceRange(e)
	case *syntax.Cast:
		return c.cast(e)
	case *syntax.InstanceOf:
		return c.instanceOf(e)
	}
	return operand{}
}

// number checks an operand of arithmetic. With whole, a float or a double is refused.
func (c *checker) number(x operand, e syntax.Expr, operator string, whole bool) operand {
	if !x.valid || c.isNumber(x.typ) && (!whole || c.isInteger(x.typ)) {
		return x
	}
	wanted := "an int"
	if c.rules.Promotes && !whole {
		wanted = "a number"
	}
	if x.timer {
		return c.fit(x, scalar(ir.Int), e, "an operand of '"+operator+"'")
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
		x, y := c.value(e.X), c.value(e.Y)
		if c.joinsStrings(e, x, y) {
			return c.join(e, x, y)
		}
		return c.arithmetic(e, x, y)
	default:
		return c.logic(e)
	}
}

func (c *checker) logic(e *syntax.Binary) operand {
	x, y := c.logical(e.X, e.Text), c.logical(e.Y, e.Text)
	// Inside a quantifier a guard is often constant, and what it rules out is left out of the formula.
	guard, known := x.expr.(*ir.Const)
	known = known && y.formula != nil && len(c.props.bound) > 0
	if known && (guard.Value != 0) == (e.Op == ir.And || e.Form == syntax.Implies) {
		return y
	} else if known {
		return c.truth(lower.Bool(e.Op != ir.And))
	}
	if e.Form == syntax.Implies {
		if y.formula != nil { // Negate the formula, not the atom, so that reports quote the atom as it is written.
			x.formula = x.asFormula(e.X)
		}
		x = c.not(x, e.X)
	}
	if !x.valid || !y.valid {
		return operand{}
	}
	both := c.connect(e, x, y)
	both.cases = c.casesOf(e.Op, x, y)
	return both
}

func (c *checker) connect(e *syntax.Binary, x, y operand) operand {
	switch {
	case x.formula != nil || y.formula != nil:
		op := ir.Disjunction
		if e.Op == ir.And {
			op = ir.Conjunction
		}
		return temporal(op, e, x.asFormula(e.X), y.asFormula(e.Y))
	case e.Form == syntax.Eager:
		return c.truth(lower.Binary(e.Op, x.expr, y.expr, e.Span))
	case e.Op == ir.And:
		return c.truth(lower.And(x.expr, y.expr))
	}
	return c.truth(lower.Or(x.expr, y.expr))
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
	c.noteComparison(e, x.typ)
	switch {
	case !x.valid || !y.valid:
		return operand{}
	case x.is(ir.Object) && y.is(ir.Object):
		return c.fail(e, "lists of actors cannot be compared in a model that has 'new'")
	case c.isNumber(x.typ) && c.isNumber(y.typ):
		return c.arithmetic(e, x, y)
	case c.props != nil && len(x.Dims)+len(y.Dims) > 0:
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
	if target.is(ir.String) && c.joinsStrings(e, target, y) {
		return c.appendTo(e, target, y)
	}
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
	if c.props != nil {
		return c.fail(e, "a property cannot make a choice")
	}
	if whole, ok := e.Alternatives[0].(*syntax.Range); ok && len(e.Alternatives) == 1 {
		return c.choiceRange(&syntax.Range{Node: e.Node, From: whole.From, To: whole.To})
	}
	t, alternatives := c.unify(e.Alternatives, "the alternatives of a choice")
	choice := &lower.Choice{Result: t.Type, Alternatives: alternatives, Span: e.Span}
	for _, alternative := range e.Alternatives {
		choice.Texts = append(choice.Texts, excerpt(alternative))
	}
	return t.of(choice)
}

// choiceRange checks an alternative a..b of a choice.
func (c *checker) choiceRange(e *syntax.Range) operand {
	from, to := c.expect(e.From, scalar(ir.Int), "an end of a range"), c.expect(e.To, scalar(ir.Int), "an end of a range")
	if !from.valid || !to.valid {
		return operand{}
	}
	return from.of(&lower.Range{From: from.expr, To: to.expr, Span: e.Span})
}
