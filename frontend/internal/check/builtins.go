package check

import (
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

func (c *checker) builtin(e *syntax.Call, which Builtin, wanted bool) operand {
	double := scalar(ir.Double)
	argument := func(i int) operand { return c.expect(e.Args[i], double, "an argument of '"+e.Name.Text+"'") }
	switch {
	case which == Assert:
		c.assert(e, wanted)
	case which == AllActors && c.takes(e, 0):
		return c.allActors(e.Name.Text)
	case which == Sqrt && c.takes(e, 1):
		if x := argument(0); x.valid {
			return double.of(lower.Unary(ir.Sqrt, x.expr))
		}
	case which == Pow && c.takes(e, 2):
		if x, y := argument(0), argument(1); x.valid && y.valid {
			return double.of(lower.Binary(ir.Pow, x.expr, y.expr, e.Span))
		}
	}
	return operand{}
}

func (c *checker) takes(e *syntax.Call, count int) bool {
	if len(e.Args) != count {
		c.fail(e.Name, "'%s' takes %s, but is given %d", e.Name.Text, counted(count, "argument"), len(e.Args))
	}
	return len(e.Args) == count
}

func (c *checker) assert(e *syntax.Call, wanted bool) {
	if len(e.Args) != 1 && len(e.Args) != 2 {
		c.fail(e.Name, "'%s' takes a condition and perhaps a message, but is given %s", e.Name.Text, counted(len(e.Args), "argument"))
		return
	}
	in := ir.Instr{Code: ir.Assert}
	test := c.condition(e.Args[0], "what is asserted")
	if len(e.Args) == 2 {
		in.Text = c.reason(e.Args[1])
	}
	if c.valueless(e, wanted) && test.valid {
		in.X = test.expr
		c.out.Emit(in)
	}
}

// reason gives an assertion's message. One that is not constant is shown as it is written.
func (c *checker) reason(e syntax.Expr) string {
	if text, ok := e.(*syntax.Literal); ok && text.Kind == ir.String {
		return text.Text
	}
	parts, rest := []syntax.Expr{}, e
	for sum, ok := rest.(*syntax.Binary); ok && sum.Text == "+" && c.rules.Promotes; sum, ok = rest.(*syntax.Binary) {
		parts, rest = append(parts, sum.Y), sum.X
	}
	values := c.values(append(parts, rest))
	for _, x := range values {
		if x.valid && lower.HasEffects(x.expr) {
			c.fail(e, "an assertion's message is not evaluated, so it cannot assign, choose or call")
		}
	}
	if len(values) == 1 {
		if text, ok := c.fit(values[0], scalar(ir.String), e, "an assertion's message").expr.(*ir.Const); ok {
			return c.program.Strings[text.Value]
		}
	}
	return excerpt(e)
}

func (c *checker) listMethod(e *syntax.Call, list operand) operand {
	switch name := e.Name.Text; {
	case name != "size" && name != "get":
		return c.fail(e.Name, "%s has only size() and get(i)", c.aType(list.typ))
	case name == "size" && c.takes(e, 0):
		if lower.HasEffects(list.expr) {
			return c.fail(e.Target, "keep this list in a variable before asking for its size")
		}
		return scalar(ir.Int).of(lower.Int(list.Dims[0]))
	case name == "get" && c.takes(e, 1):
		item := c.index(list, e.Target, e.Args[0], e)
		if item.valid && item.class != nil { // the list may have come from one of any actors
			item.expr = &lower.Narrow{X: item.expr, Classes: item.class.concrete, Span: e.Span}
		}
		return item.of(item.expr)
	}
	return operand{}
}
