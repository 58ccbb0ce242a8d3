package theatr

import (
	"acton/frontend/internal/lower"
	"acton/frontend/internal/theatr/library"
	"acton/frontend/internal/theatr/parse"
	"acton/internal/ir"
)

// expr evaluates an expression that must give a value. The expected type, which may be nil,
// only settles what the expression leaves open. It is the caller that checks it.
func (b *body) expr(e parse.Expr, want *typ) value {
	v := b.any(e, want)
	if v.typ == b.voidType {
		return b.errorf(e, "this gives no value")
	}
	return v
}

// any is expr for an expression that may be void.
func (b *body) any(e parse.Expr, want *typ) value {
	switch e := e.(type) {
	case *parse.Literal:
		return b.literal(e)
	case *parse.Name:
		return b.name(e, want)
	case *parse.Unary:
		return b.unary(e)
	case *parse.Binary:
		return b.binary(e, want)
	case *parse.Call:
		return b.call(e)
	case *parse.Member:
		return b.member(e, want)
	case *parse.Index:
		return b.index(e)
	case *parse.New:
		return b.construct(e, nil)
	case *parse.Items:
		return b.items(e, want)
	case *parse.Lambda:
		if want.is("func") {
			return b.lambda(e, want.params(), want.result())
		}
		return b.lambda(e, nil, nil)
	default:
		return b.choice(e.(*parse.Choice), want)
	}
}

func (b *body) unary(e *parse.Unary) value {
	x := b.expr(e.X, nil)
	switch t := x.typ; {
	case t == nil:
		return value{lower.Int(0), b.known[e.Op]}
	case e.Op == "!" && t == b.boolType:
		return value{lower.Unary(ir.Not, x.Expr), t}
	case e.Op == "-" && t.is("int", "float"):
		return value{lower.Unary(ir.Neg, x.Expr), t}
	case e.Op == "+" && t.is("int", "float"), t == b.known[e.Op]:
		return x
	case e.Op == "int" && t == b.floatType:
		return value{builtin(library.Truncate(), e.Span, x.Expr), b.intType}
	case e.Op == "int" && t == b.charType, e.Op == "float" && t == b.intType:
		return value{lower.Convert(t.kind, b.known[e.Op].kind, x.Expr), b.known[e.Op]}
	case e.Op == "char" && t == b.intType:
		return value{lower.Convert(ir.Int, ir.Char, lower.Binary(ir.And, x.Expr, lower.Int(0xff), e.Span)), b.charType}
	case e.Op == "!":
		return b.errorf(e, "'!' takes a bool, not %s", t.a())
	case e.Op == "-" || e.Op == "+":
		return b.errorf(e, "'%s' takes an int or a float, not %s", e.Op, t.a())
	case e.Op == "int":
		return b.errorf(e, "(int) takes a float or a char, not %s", t.a())
	}
	return b.errorf(e, "(%s) takes an int, not %s", e.Op, x.typ.a())
}

func (b *body) binary(e *parse.Binary, want *typ) value {
	switch e.Op {
	case "=":
		return b.assign(e, true)
	case "|":
		return b.prepend(e, want)
	}
	var x, y value
	if needsType(e.X) && !e.X.Base().Effects && !e.Y.Base().Effects {
		y = b.expr(e.Y, nil)
		x = b.expr(e.X, y.typ)
	} else {
		if x = b.expr(e.X, nil); e.Y.Base().Effects {
			x = b.keep(x)
		}
		if x.typ == nil {
			return b.unchecked(e.Y)
		}
		y = b.expr(e.Y, x.typ)
	}
	return b.operate(e.Op, x, y, e)
}

// operator returns what a symbol computes, and the types that it takes. Those of == are left open.
func operator(symbol string) (op ir.Op, takes []string, inWords string) {
	numbers, ordered := []string{"int", "float"}, []string{"int", "float", "char"}
	const twoNumbers, twoOrdered = "two ints or two floats", "two ints, two floats or two chars"
	switch symbol {
	case "+":
		return ir.Add, append(numbers, "string"), "two ints, two floats or two strings"
	case "-":
		return ir.Sub, numbers, twoNumbers
	case "*":
		return ir.Mul, numbers, twoNumbers
	case "/":
		return ir.Div, numbers, twoNumbers
	case "%":
		return ir.Rem, []string{"int"}, "two ints"
	case "&&":
		return ir.And, []string{"bool"}, "two bools"
	case "||":
		return ir.Or, []string{"bool"}, "two bools"
	case "<":
		return ir.Lt, ordered, twoOrdered
	case "<=":
		return ir.Le, ordered, twoOrdered
	case ">":
		return ir.Gt, ordered, twoOrdered
	case ">=":
		return ir.Ge, ordered, twoOrdered
	case "==":
		return ir.Eq, nil, "two values of one type"
	}
	return ir.Ne, nil, "two values of one type"
}

func (b *body) operate(symbol string, x, y value, at parse.Expr) value {
	op, takes, inWords := operator(symbol)
	t, span := x.typ, at.Base().Span
	switch {
	case t == nil || y.typ == nil:
		return value{}
	case t != y.typ || takes != nil && !t.is(takes...):
		advice := ""
		if t.is(takes...) && y.typ.is(takes...) && !t.is("string") && !y.typ.is("string") {
			advice = "; nothing converts by itself, so write a cast"
		}
		return b.errorf(at, "'%s' takes %s, not %s and %s%s", symbol, inWords, t.a(), y.typ.a(), advice)
	case t.hasFunc:
		return b.errorf(at, "functions cannot be compared")
	case takes == nil && t.kind == ir.Object:
		equal := builtin(library.Equal(), span, x.Expr, y.Expr)
		if op == ir.Ne {
			equal = lower.Unary(ir.Not, equal)
		}
		return value{equal, b.boolType}
	case op.Compares():
		return value{lower.Binary(op, x.Expr, y.Expr, span), b.boolType}
	case t == b.stringType:
		return value{builtin(library.Join(), span, x.Expr, y.Expr), t}
	case t == b.floatType && op == ir.Div:
		return value{builtin(library.Divide(), span, x.Expr, y.Expr), t}
	}
	return value{lower.Binary(op, x.Expr, y.Expr, span), t}
}

func (b *body) choice(e *parse.Choice, want *typ) value {
	b.extension(e, "a choice '?(...)'")
	if len(e.Alternatives) == 0 {
		return b.errorf(e, "a choice needs at least one alternative, as in ?(1, 2)")
	}
	choose, labels := ir.Instr{Code: ir.Choose, Span: e.Span}, make([]lower.Label, len(e.Alternatives))
	for i, alternative := range e.Alternatives {
		labels[i] = b.Label()
		choose.Targets = append(choose.Targets, int(labels[i]))
		choose.Alternatives = append(choose.Alternatives, alternative.Base().Span.Text())
	}
	b.Emit(choose)
	b.conditional++
	var result *ir.Load
	done := b.Label()
	for i, alternative := range e.Alternatives {
		var v value
		if b.Mark(labels[i]); i == 0 {
			v = b.expr(alternative, want)
			want, result = v.typ, b.Local("", v.typ.irType(), e.Span)
		} else {
			v = b.typed(alternative, want, "like the first alternative, each")
		}
		b.Store(result, v.word())
		b.Jump(done)
	}
	b.conditional--
	b.Mark(done)
	return value{result, want}
}
