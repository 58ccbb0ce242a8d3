package codegen

import (
	"acton/frontend/internal/activejava/library"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/lower"
	"acton/internal/ir"
	"acton/internal/source"
)

// expr emits the instructions that e needs, and returns what gives its value after them. That must be
// used once, before any further instruction. It is nil if e has no value.
func (b *builder) expr(e typed.Expr) ir.Expr {
	switch e := e.(type) {
	case *typed.Const:
		return Constant(e)
	case *typed.Hole:
		return b.holes[e]
	case *typed.This:
		return b.this
	case *typed.Singleton:
		return b.singleton(e.Type.Class, e.Span)
	case *typed.Field:
		if _, own := e.X.(*typed.This); e.Field.Owner.Active && !own {
			return b.foreignField(e)
		}
	case *typed.Length:
		return b.apply(library.Length(), e.Span, b.nonNull(b.expr(e.X), e.X, e.Span, "read the length"))
	case *typed.Unary:
		return lower.Unary(e.Op, b.expr(e.X))
	case *typed.Binary:
		xs := b.operands(e.X, e.Y)
		return Operation(e.Op, xs[0], xs[1], b.span(e.Span))
	case *typed.Concat:
		return b.concat(e)
	case *typed.Cond:
		return b.conditional(e)
	case *typed.Convert:
		return b.convert(e, b.expr(e.X))
	case *typed.InstanceOf:
		return b.apply(b.Runtime.InstanceOf(e.Of), e.Span, Boxed(b.expr(e.X)))
	case *typed.Assign:
		return b.assignment(e, true)
	case *typed.After:
		b.effect(e.First)
		return b.expr(e.X)
	case *typed.Call:
		return b.call(e)
	case *typed.New:
		return b.creation(e)
	case *typed.NewArray:
		return b.newArray(e)
	case *typed.Send:
		return b.send(e)
	}
	return b.place(e, false).get()
}

// effect evaluates e for what it does, which includes failing.
func (b *builder) effect(e typed.Expr) {
	switch e := e.(type) {
	case *typed.Assign:
		b.assignment(e, false)
		return
	case *typed.Convert:
		if e.Erasure {
			b.effect(e.X)
			return
		}
	}
	if x := b.expr(e); x != nil {
		b.stable(x)
	}
}

// Constant gives the value of a constant.
func Constant(e *typed.Const) ir.Expr {
	if e.IsString {
		return &ir.Builtin{Func: library.Text(e.Text)}
	}
	return &ir.Const{Kind: e.Type.Word(), Value: e.Word}
}

// Operation applies an operator as Java does, to two words of one primitive kind or to two references.
func Operation(op ir.Op, x, y ir.Expr, at source.Span) ir.Expr {
	switch k := x.Type().Kind; {
	case k == ir.Object || y.Type().Kind == ir.Object:
		var same ir.Expr = &ir.Builtin{Func: library.Same(), Args: []ir.Expr{Boxed(x), Boxed(y)}, Span: at}
		if op == ir.Ne {
			return not(same)
		}
		return same
	case k == ir.Double && (op == ir.Div || op == ir.Rem):
		return &ir.Builtin{Func: library.Dividing(op), Args: []ir.Expr{x, y}, Span: at}
	}
	return lower.Binary(op, x, y, at)
}

// convert applies a conversion to x, the value of its operand.
func (b *builder) convert(e *typed.Convert, x ir.Expr) ir.Expr {
	from, to := e.X.Info().Type, e.Type
	switch {
	case from.IsPrimitive() && to.IsPrimitive():
		return lower.Convert(from.Word(), to.Word(), x)
	case to.IsPrimitive():
		x = b.nonNull(x, e.X, e.Span, "unbox the "+from.String())
	case e.Checked:
		x = b.apply(b.Runtime.Casting(to), e.Span, Boxed(x))
	case x.Type().Kind == to.Word():
		return x
	}
	return Unboxed(Boxed(x), to.Word())
}

// conditional is one expression if neither arm needs instructions.
func (b *builder) conditional(e *typed.Cond) ir.Expr {
	test, otherwise, end := b.expr(e.If), b.label(), b.label()
	start := len(b.fn.Code)
	b.unless(test, otherwise)
	branched := len(b.fn.Code)
	x := b.expr(e.Then)
	first := b.emit(ir.Instr{Code: ir.Assign, X: x})
	b.jump(end)
	b.mark(otherwise)
	y := b.expr(e.Else)
	if len(b.fn.Code) == branched+2 {
		b.retract(start)
		return lower.Cond(test, x, y)
	}
	result := b.local("", x.Type().Kind)
	b.fn.Code[first].Dst = result
	b.assign(result, y)
	b.mark(end)
	return result
}

func (b *builder) concat(e *typed.Concat) ir.Expr {
	xs := b.operands(e.X, e.Y)
	if b.overridesToString(e.X) || b.overridesToString(e.Y) {
		xs[0], xs[1] = b.stable(xs[0]), b.stable(xs[1])
	}
	return b.apply(b.Runtime.Concat(), e.Span, b.text(xs[0], e.X), b.text(xs[1], e.Y))
}

func (b *builder) toString() *types.Method { return b.Library["Object"].Named["toString"][0] }

func (b *builder) overridesToString(e typed.Expr) bool {
	methods, _ := b.overriders(b.toString(), original(e).Info().Type)
	return methods != nil
}

// text runs the program's own toString on x, the value of e, if its class has one. The
// primitives that take the result know the text of every other value.
func (b *builder) text(x ir.Expr, e typed.Expr) ir.Expr {
	x = Boxed(x)
	if !b.overridesToString(e) {
		return x
	}
	x = b.stable(x)
	methods, groups := b.overriders(b.toString(), original(e).Info().Type)
	return b.dispatch(methods, groups, []ir.Expr{x}, typed.Value{Type: b.Named("String"), Span: e.Info().Span}, func() ir.Expr { return x })
}

func (b *builder) newArray(e *typed.NewArray) ir.Expr {
	if e.Sizes != nil {
		return b.apply(b.Runtime.NewArray(e.Type, len(e.Sizes)), e.Span, b.operands(e.Sizes...)...)
	}
	items, _ := b.arguments(e.Items, 0)
	for i, item := range items {
		items[i] = Boxed(item)
	}
	return b.apply(b.Runtime.ArrayOf(e.Type), e.Span, items...)
}
