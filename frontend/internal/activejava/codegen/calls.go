package codegen

import (
	"slices"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/library"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/lower"
	"acton/internal/ir"
	"acton/internal/source"
)

func (b *builder) call(e *typed.Call) ir.Expr {
	m, list := e.Method, e.Args
	if _, own := e.Receiver.(*typed.This); own && e.Receiver.Info().Type.IsActor() && !e.Exact {
		m = b.actor.class.Implementation(m)
	}
	if e.Receiver != nil && !m.Owner.Active { // An actor's methods always run on the running actor.
		list = append([]typed.Expr{e.Receiver}, list...)
	}
	first := len(list) - len(e.Args)
	xs, moves := b.arguments(list, first)
	if first > 0 {
		if !neverNull(e.Receiver) && slices.ContainsFunc(xs[1:], func(x ir.Expr) bool { return !b.isStable(x) }) {
			b.stabilise(xs) // The arguments fail before the receiver is checked.
		}
		xs[0] = b.nonNull(Boxed(xs[0]), e.Receiver, e.Span, "call '"+m.Name+"'")
	}
	var lent []int
	for i, param := range m.Params {
		xs[first+i] = rekinded(xs[first+i], param.Word())
		if isLent(m, param) {
			b.stabilise(xs)
			xs[first+i], lent = b.stable(b.apply(library.Holding(), e.Span, xs[first+i])), append(lent, i)
		}
	}
	result := rekinded(b.target(e, m, xs), e.Type.Word())
	// In reverse, so that a variable which is passed twice gets back its value and not the null that followed it.
	for _, i := range slices.Backward(lent) {
		moves[first+i].restore(b.apply(library.Getting(0), e.Span, xs[first+i]), m.Params[i])
	}
	return result
}

func (b *builder) stabilise(xs []ir.Expr) {
	for i, x := range xs {
		xs[i] = b.stable(x)
	}
}

// target runs the code that a call stands for.
func (b *builder) target(e *typed.Call, m *types.Method, xs []ir.Expr) ir.Expr {
	if x, ok := b.instruction(e, xs); ok {
		return x
	}
	if e.Receiver == nil || e.Exact || m.Owner.Active || m.Owner.Modifiers.Has(ast.Final) {
		return b.invoke(m, xs, e.Span)
	}
	methods, groups := b.overriders(m, e.Receiver.Info().Type)
	if m.Owner != b.Library["Object"] {
		inherited := slices.IndexFunc(b.Library["Object"].Named[m.Name], m.SameParams)
		switch last := len(methods) - 1; {
		case inherited >= 0: // An interface can repeat a method of Object.
			m = b.Library["Object"].Named[m.Name][inherited]
		case last >= 0:
			m, methods, groups = methods[last], methods[:last], groups[:last]
		default: // No object has such a class, so the receiver has been found null.
			b.stabilise(xs)
			return zero(m.Result.Word())
		}
	}
	return b.dispatch(methods, groups, xs, e.Value, func() ir.Expr { return b.invoke(m, xs, e.Span) })
}

// overriders returns the implementations of m in the passive classes of a type, other than Object's own, and the classes that run each.
func (b *builder) overriders(m *types.Method, receiver types.Type) ([]*types.Method, [][]*types.Class) {
	if receiver.Kind != types.Declared {
		return nil, nil
	}
	classes := slices.DeleteFunc(b.Instantiable(receiver.Class), func(class *types.Class) bool {
		return class.Active || class.Implementation(m).Owner == b.Library["Object"]
	})
	return GroupBy(classes, func(class *types.Class) *types.Method { return class.Implementation(m) })
}

// dispatch calls the method of the group that has the class of xs[0], and for any other value does what otherwise emits.
func (b *builder) dispatch(methods []*types.Method, groups [][]*types.Class, xs []ir.Expr, call typed.Value, otherwise func() ir.Expr) ir.Expr {
	if len(methods) == 0 {
		return otherwise()
	}
	b.stabilise(xs)
	group, end := b.stable(b.apply(b.Runtime.Classifying(groups), call.Span, xs[0])), b.label()
	result := b.local("", call.Type.Word())
	keep := func(x ir.Expr) {
		if x != nil {
			b.assign(result, rekinded(x, result.VarType.Kind))
		}
	}
	for i, m := range methods {
		b.when(compare(ir.Eq, group, lower.Int(i)), func() {
			keep(b.invoke(m, xs, call.Span))
			b.jump(end)
		})
	}
	keep(otherwise())
	b.mark(end)
	return result
}

// invoke calls exactly m.
func (b *builder) invoke(m *types.Method, xs []ir.Expr, at source.Span) ir.Expr {
	if m.Modifiers.Has(ast.Native) {
		return b.apply(b.Runtime.Native(m), at, slices.Clone(xs)...)
	}
	key := funcKey{method: m, lane: b.lane}
	if m.Owner.Library {
		key.blame = b.span(at)
	}
	call := ir.Instr{Code: ir.Call, Span: at, Index: b.function(b.actor, key), Args: slices.Clone(xs)}
	if m.Result.Kind == types.Void {
		b.emit(call)
		return nil
	}
	call.Dst = b.local("", m.Result.Word())
	b.emit(call)
	return call.Dst
}

// instruction emits the methods of the library that print, choose, or may call the program's toString.
func (b *builder) instruction(e *typed.Call, xs []ir.Expr) (ir.Expr, bool) {
	text := func() ir.Expr {
		switch {
		case len(xs) == 0:
			return b.apply(library.Text(nil), e.Span)
		case e.Method.Params[0].Kind == types.Array:
			return b.apply(library.FromChars(), e.Span, b.nonNull(xs[0], e.Args[0], e.Span, "read the characters"))
		}
		return b.text(xs[0], e.Args[0])
	}
	switch owner := e.Method.Owner.Type(); {
	case owner.Is("out"):
		b.emit(ir.Instr{Code: ir.Print, Span: e.Span, X: text(), Unended: e.Method.Name == "print"})
		return nil, true
	case owner.Is("String") && e.Method.Name == "valueOf":
		return b.apply(b.Runtime.ToString(), e.Span, text()), true
	case owner.Is("Random"):
		b.stabilise(xs)
		return b.random(xs[1:], e.Span), true
	}
	return nil, false
}

// random is nextInt with a bound, or nextBoolean without.
func (b *builder) random(bound []ir.Expr, at source.Span) ir.Expr {
	if len(bound) == 0 {
		result, no, yes := b.local("", ir.Bool), b.label(), b.label()
		b.assign(result, lower.Bool(false))
		b.emit(ir.Instr{Code: ir.Choose, Span: at, Targets: []int{int(no), int(yes)}, Alternatives: []string{"false", "true"}})
		b.mark(yes)
		b.assign(result, lower.Bool(true))
		b.mark(no)
		return result
	}
	b.when(compare(ir.Le, bound[0], lower.Int(0)), func() { b.fail(at, "the bound of 'nextInt' must be positive") })
	result := b.local("", ir.Int)
	b.emit(ir.Instr{Code: ir.ChooseRange, Span: at, Dst: result, Args: []ir.Expr{lower.Int(0), lower.Binary(ir.Sub, bound[0], lower.Int(1), b.span(at))}})
	return result
}

func (b *builder) creation(e *typed.New) ir.Expr {
	xs, _ := b.arguments(e.Args, 0)
	switch {
	case e.Type.IsActor():
		return b.newActor(e, xs)
	case e.Constructor.Modifiers.Has(ast.Native):
		return b.invoke(e.Constructor, xs, e.Span)
	}
	object := b.stable(b.apply(b.Runtime.Allocating(e.Type.Class), e.Span))
	if len(xs) > 0 || b.Bodies[e.Constructor].Stmts != nil {
		b.invoke(e.Constructor, append([]ir.Expr{object}, xs...), e.Span)
	}
	return object
}

// rekinded gives a word the kind that is expected. They differ where an actor is the element of a list, or
// where an override returns one in place of an Object.
func rekinded(x ir.Expr, k ir.Kind) ir.Expr {
	if x == nil || x.Type().Kind == k {
		return x
	}
	return Unboxed(Boxed(x), k)
}
