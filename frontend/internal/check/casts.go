package check

import (
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

func (c *checker) cast(e *syntax.Cast) operand {
	to, before := c.resolveType(syntax.Type{Name: e.To}), c.visited
	x := c.value(e.X)
	if !to.valid || !x.valid {
		return operand{}
	}
	if c.rules.WideCasts && e.Followed {
		c.noteWideCast(e, x.typ, to)
	}
	switch {
	case x.is(ir.Actor) && to.class != nil && !x.null && (x.class == nil || c.cost(x.typ, to) == never):
		c.repeatSince(before)
		return to.of(c.narrow(&lower.Narrow{X: x.expr, Classes: to.class.concrete, Span: e.Span}))
	case c.isNumber(to) && c.isNumber(x.typ), x.sameShape(to):
		return c.convert(x, to, e)
	}
	return c.fail(e, "%s cannot be cast to %s", c.aType(x.typ), c.typeName(to))
}

// narrow writes a cast out in a property, which cannot have instructions.
func (c *checker) narrow(e *lower.Narrow) ir.Expr {
	if c.props == nil {
		return e
	}
	return lower.Cond(c.isOf(e.X, e.Classes), e.X, &ir.Const{Kind: ir.Actor})
}

// isOf tests an actor's class. In a property it works that out for a given instance.
func (c *checker) isOf(x ir.Expr, classes []int) ir.Expr {
	if actor, known := x.(*ir.Const); known && c.props != nil {
		return lower.Bool(c.program.IsOf(actor.Value, classes))
	}
	return &ir.Is{X: x, Classes: classes}
}

func (c *checker) instanceOf(e *syntax.InstanceOf) operand {
	x, t := c.fit(c.value(e.X), actorOf(nil), e.X, "what 'instanceof' tests"), c.actorType(e.Class)
	switch {
	case !x.valid || !t.valid:
		return operand{}
	case t.class == nil:
		return c.truth(lower.Binary(ir.Ne, x.expr, &ir.Const{Kind: ir.Actor}, e.Span))
	}
	return c.truth(c.isOf(x.expr, t.class.concrete))
}

// wideCast is a cast that RMC would apply to a larger expression than we do.
type wideCast struct {
	*syntax.Cast
	to ir.Kind
}

// noteWideCast warns of a cast that an operator follows, unless both readings must agree.
// They do if the cast starts the expression that RMC would cast, and changes neither its own
// operand nor the value of that expression. The last is known only once that is checked.
func (c *checker) noteWideCast(e *syntax.Cast, from, to typ) {
	if e.Whole != nil && c.isNumber(from) && to.is(promoted(from.Kind, from.Kind)) {
		c.wideCasts[e.Whole] = wideCast{e, to.Kind}
	} else {
		c.warnOfCast(e)
	}
}

func (c *checker) settleWideCast(whole syntax.Expr, x operand) {
	if cast, ok := c.wideCasts[whole]; ok && x.valid && !x.is(cast.to) && !x.is(ir.Bool) {
		c.warnOfCast(cast.Cast)
	}
}

func (c *checker) warnOfCast(e *syntax.Cast) {
	c.log.Warnf(e.Span, "this cast applies only to '%s', as in Java, but RMC 2.13 and 2.14 cast the whole expression after it; write (%s) to make both read it alike",
		excerpt(e.X), excerpt(e))
}
