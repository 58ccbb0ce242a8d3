package check

import (
	"strings"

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
	case which == Delay:
		c.delay(e, wanted)
	case which == StartTimer, which == StopTimer, which == ReadTimer:
		return c.timerCall(e, which, wanted)
	case which == Crashed && c.takes(e, 1):
		return c.crashed(e)
	case which == Abs && c.takes(e, 1), (which == Min || which == Max) && c.takes(e, 2):
		return c.extreme(e, which, wanted)
	case which == AllActors && c.takes(e, 0):
		return c.allActors(e)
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

// extreme checks min, max and abs.
func (c *checker) extreme(e *syntax.Call, which Builtin, wanted bool) operand {
	c.extension(e.Name, "'"+e.Name.Text+"'")
	before, kind := c.visited, ir.Int
	values := c.values(e.Args)
	for i, x := range values {
		values[i], kind = c.number(x, e.Args[i], e.Name.Text, false), promoted(kind, x.Kind)
	}
	if !allValid(values) {
		return operand{}
	}
	if !wanted {
		return c.fail(e, "'%s' only gives a value, which this statement does not use", e.Name.Text)
	}
	let, constant := &lower.Let{Result: ir.Type{Kind: kind}}, true
	for _, x := range values {
		_, known := x.expr.(*ir.Const)
		let.Args, constant = append(let.Args, lower.Convert(x.Kind, kind, x.expr)), constant && known
	}
	let.Body = func(args []ir.Expr) ir.Expr {
		compare := func(op ir.Op, y ir.Expr) ir.Expr { return lower.Binary(op, args[0], y, e.Span) }
		if which == Abs {
			zero := lower.Convert(ir.Int, kind, lower.Int(0))
			return lower.Cond(compare(ir.Le, zero), lower.Binary(ir.Sub, zero, args[0], e.Span), args[0])
		}
		if which == Min {
			return lower.Cond(compare(ir.Le, args[1]), args[0], args[1])
		}
		return lower.Cond(compare(ir.Ge, args[1]), args[0], args[1])
	}
	if !constant && c.props == nil {
		return scalar(kind).of(let)
	}
	if !constant {
		c.visited += (c.visited - before) * (3 - len(values)) // the body repeats its operands
	}
	return scalar(kind).of(let.Body(let.Args))
}

// allActors is the list that the built-in function of that name gives.
func (c *checker) allActors(e *syntax.Call) operand {
	t := c.listOf(actorOf(nil))
	if c.spawns {
		return t.of(&lower.AllActors{Span: e.Span})
	}
	if c.allInstances == nil {
		words := make([]ir.Value, c.instanceCount)
		for i := range words {
			words[i] = ir.ActorValue(i)
		}
		c.allInstances = lower.Table(e.Name.Text+"()", t.Type, words)
	}
	return t.of(c.allInstances)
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
		return strings.ToValidUTF8(text.Text, "\uFFFD")
	}
	parts, rest := []syntax.Expr{}, e
	for sum, ok := rest.(*syntax.Binary); ok && sum.Text == "+" && c.rules.Promotes; sum, ok = rest.(*syntax.Binary) {
		parts, rest = append(parts, sum.Y), sum.X
	}
	joins := c.joins
	values := c.values(append(parts, rest))
	c.joins = joins // the message is never evaluated
	for _, x := range values {
		if x.valid && lower.HasEffects(x.expr) {
			c.fail(e, "an assertion's message is not evaluated, so it cannot assign, choose or call")
		}
	}
	if len(values) == 1 {
		if text, ok := c.fit(values[0], scalar(ir.String), e, "an assertion's message").expr.(*ir.Const); ok {
			return strings.ToValidUTF8(c.texts[text.Value], "\uFFFD")
		}
	}
	return excerpt(e)
}

func (c *checker) listMethod(e *syntax.Call, list operand) operand {
	switch name := e.Name.Text; {
	case name != "size" && name != "get":
		return c.fail(e.Name, "%s has only size() and get(i)", c.aType(list.typ))
	case name == "size" && c.takes(e, 0):
		if c.spawns {
			return scalar(ir.Int).of(lower.ListSize(list.expr, e.Span))
		}
		if lower.HasEffects(list.expr) {
			return c.fail(e.Target, "keep this list in a variable before asking for its size")
		}
		return scalar(ir.Int).of(lower.Int(list.Dims[0]))
	case name == "get" && c.takes(e, 1):
		item := c.listItem(e, list)
		if item.valid && item.class != nil { // the list may have come from one of any actors
			item.expr = &lower.Narrow{X: item.expr, Classes: item.class.concrete, Span: e.Span}
		}
		return item.of(item.expr)
	}
	return operand{}
}

func (c *checker) listItem(e *syntax.Call, list operand) operand {
	if !c.spawns {
		return c.index(list, e.Target, e.Args[0], e)
	}
	if at := c.expect(e.Args[0], scalar(ir.Int), "an index"); at.valid {
		return actorOf(list.class).of(lower.ListItem(list.expr, at.expr, e.Span))
	}
	return operand{}
}
