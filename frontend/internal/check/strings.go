package check

import (
	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// intern gives a string its word. A property's new strings stay out of the program, since
// no variable can hold one.
func (c *checker) intern(text string) ir.Value {
	value, ok := c.strings[text]
	if !ok {
		value = ir.Value(len(c.texts))
		c.strings[text], c.texts = value, append(c.texts, text)
	}
	return value
}

func (c *checker) text(text string) operand {
	return scalar(ir.String).of(&ir.Const{Kind: ir.String, Value: c.intern(text)})
}

// joinsStrings reports whether an operator is Java's + on strings.
func (c *checker) joinsStrings(e *syntax.Binary, x, y operand) bool {
	return c.rules.Promotes && e.Op == ir.Add && (x.is(ir.String) || y.is(ir.String))
}

func (c *checker) join(e *syntax.Binary, x, y operand) operand {
	x, y = c.asString(x, e.X), c.asString(y, e.Y)
	if !x.valid || !y.valid {
		return operand{}
	}
	left, leftKnown := x.expr.(*ir.Const)
	right, rightKnown := y.expr.(*ir.Const)
	if !leftKnown || !rightKnown {
		c.joins = true
		return x.of(&ir.Builtin{Func: lower.Join(), Args: []ir.Expr{x.expr, y.expr}, Span: e.Span})
	}
	a, b := c.texts[left.Value], c.texts[right.Value]
	if c.joinedBytes += len(a) + len(b); c.joinedBytes > limit.JoinedText {
		return c.fail(e, "the constant strings that are joined have more than the limit of %d bytes in all", limit.JoinedText)
	}
	return c.text(ir.EncodeText(ir.DecodeText(a + b)))
}

// appendTo checks target += y on a string.
func (c *checker) appendTo(e *syntax.Binary, target, y operand) operand {
	if y = c.asString(y, e.Y); !y.valid {
		return y
	}
	c.joins = true
	return target.of(&lower.Update{Dst: target.expr.(*ir.Load), Func: lower.Join(), X: y.expr, Span: e.Span})
}

func (c *checker) asString(x operand, at syntax.Expr) operand {
	switch {
	case !x.valid, x.is(ir.String):
		return x
	case !c.isNumber(x.typ) && !x.is(ir.Bool) && !x.isEnum():
		return c.fail(at, "only a string, a number, a boolean or a value of an enum can be joined to a string, but this is %s", c.aType(x.typ))
	}
	if value, known := x.expr.(*ir.Const); known {
		return c.text(lower.Text(x.Type, value.Value))
	}
	return scalar(ir.String).of(lower.Stringify(x.Type, x.expr, at.Where()))
}

// noteComparison counts the items of string arrays that are compared, since each takes code
// of its own if the strings move to the heap.
func (c *checker) noteComparison(e syntax.Expr, t typ) {
	if t.Kind == ir.String && len(t.Dims) > 0 && c.longComparison == nil {
		if c.comparedStrings += t.Size(); c.comparedStrings > limit.Instructions {
			c.longComparison = e
		}
	}
}

// canMoveStrings reports whether there is no error that keeps strings from moving to the heap.
func (c *checker) canMoveStrings() bool {
	if c.longComparison != nil {
		c.fail(c.longComparison, "where strings are joined, the arrays of strings that are compared may have at most %d items in all", limit.Instructions)
	}
	return !c.log.Failed()
}
