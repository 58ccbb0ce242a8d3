package codegen

import (
	"slices"

	"acton/frontend/internal/activejava/library"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/lower"
	"acton/internal/ir"
)

// place is a variable, a field or an element whose object and index have been evaluated.
type place struct {
	get func() ir.Expr
	set func(ir.Expr)
}

func (b *builder) variablePlace(v *ir.Load) place {
	return place{get: func() ir.Expr { return v }, set: func(x ir.Expr) { b.assign(v, x) }}
}

// cellPlace is a field of a cell. Java checks the object for null only when the field is used.
func (b *builder) cellPlace(cell ir.Expr, index int, t types.Type, checked func(ir.Expr) ir.Expr) place {
	return place{
		get: func() ir.Expr { return Unboxed(b.apply(library.Getting(index), b.at, checked(cell)), t.Word()) },
		set: func(x ir.Expr) { b.perform(library.Setting(index), b.at, checked(cell), Boxed(x)) },
	}
}

func (b *builder) variable(v *typed.Var) place {
	if v.Captured {
		if b.reaction.shared[v] == nil {
			b.reaction.shared[v] = b.share(v.Type.Word())
		}
		return b.variablePlace(b.reaction.shared[v])
	}
	if _, known := b.vars[v]; !known {
		b.vars[v] = b.variablePlace(b.local(v.Name, v.Type.Word()))
	}
	return b.vars[v]
}

// place evaluates the parts of a Local, a Field or an Element. With keep, the place stays the same whatever code follows.
func (b *builder) place(e typed.Expr, keep bool) place {
	parts := func(list ...typed.Expr) []ir.Expr {
		xs := b.operands(list...)
		for i, x := range xs {
			if keep {
				xs[i] = b.stable(x)
			}
		}
		return xs
	}
	switch e := e.(type) {
	case *typed.Local:
		return b.variable(e.Var)
	case *typed.Field:
		if e.Field.Owner.Active {
			return b.ownField(e.Field.In(b.actor.class))
		}
		return b.cellPlace(parts(e.X)[0], e.Field.Index, e.Type, func(object ir.Expr) ir.Expr {
			return b.nonNull(object, e.X, e.Span, "use the field '"+e.Field.Name+"'")
		})
	}
	element := e.(*typed.Element)
	xs, at := parts(element.X, element.Index), element.Span
	array := b.nonNull(xs[0], element.X, at, "use an element")
	return place{
		get: func() ir.Expr { return Unboxed(b.apply(library.Element(), at, array, xs[1]), element.Type.Word()) },
		set: func(x ir.Expr) { b.perform(b.Runtime.SetElement(), at, array, xs[1], Boxed(x)) },
	}
}

func (b *builder) ownField(f *types.Field) place {
	v := b.actor.variable(b.Slots[f])
	return place{get: func() ir.Expr { return v }, set: func(x ir.Expr) {
		if b.assign(v, x); hasSetFlag(f) {
			b.assign(b.actor.variable(v.Var+1), lower.Bool(true))
		}
	}}
}

func (b *builder) assignment(e *typed.Assign, wanted bool) ir.Expr {
	target := b.place(e.Target, true)
	var old ir.Expr
	if e.Old != nil {
		old = b.stable(target.get())
		b.holes[e.Old] = old
	}
	x := b.consumed(e.X)
	if _, local := e.Target.(*typed.Local); wanted || !local && x.Type().Kind != ir.Actor && e.Old == nil {
		x = b.stable(x) // The right side fails before the target is checked.
	}
	if target.set(x); e.Postfix {
		return old
	}
	return x
}

// pending is a value that has been evaluated, but if it is linear has not moved yet.
type pending struct {
	take func() ir.Expr
	// restore moves a value, of a static type, back to where the linear one came from.
	restore func(ir.Expr, types.Type)
}

// consumed evaluates e, and moves it if it is linear.
func (b *builder) consumed(e typed.Expr) ir.Expr {
	if !e.Info().Type.IsLinear() {
		return b.expr(e)
	}
	return b.hold(e).take()
}

func (b *builder) hold(e typed.Expr) pending {
	if e.Info().Type.IsLinear() {
		switch e := e.(type) {
		case *typed.Local, *typed.Field, *typed.Element:
			return b.holdPlace(e)
		case *typed.Convert:
			inner := b.hold(e.X)
			return pending{take: func() ir.Expr { return b.stable(b.convert(e, inner.take())) }, restore: inner.restore}
		case *typed.Cond:
			return b.holdEither(e)
		}
	}
	x := b.stable(b.expr(e))
	return pending{take: func() ir.Expr { return x }, restore: func(ir.Expr, types.Type) {}}
}

func (b *builder) holdPlace(e typed.Expr) pending {
	from, at := b.place(e, true), e.Info()
	if _, local := e.(*typed.Local); !local {
		b.stable(from.get()) // A null or a bad index fails before later arguments run.
	}
	return pending{
		take: func() ir.Expr {
			x := b.stable(from.get())
			from.set(b.apply(library.Vacating(b.span(at.Span).Line()), at.Span, x))
			return x
		},
		restore: func(x ir.Expr, t types.Type) {
			if !types.Subtype(t, at.Type) { // The method may have put an object of another subclass there.
				x = b.apply(b.Runtime.Casting(at.Type), at.Span, x)
			}
			from.set(x)
		},
	}
}

func (b *builder) holdEither(e *typed.Cond) pending {
	test := b.stable(b.expr(e.If))
	var then, otherwise pending
	b.either(test, func() { then = b.hold(e.Then) }, func() { otherwise = b.hold(e.Else) })
	return pending{
		take: func() ir.Expr {
			x := b.local("", ir.Object)
			b.either(test, func() { b.assign(x, then.take()) }, func() { b.assign(x, otherwise.take()) })
			return x
		},
		restore: func(x ir.Expr, t types.Type) {
			b.either(test, func() { then.restore(x, t) }, func() { otherwise.restore(x, t) })
		},
	}
}

// operands evaluates expressions from left to right, and moves none.
func (b *builder) operands(list ...typed.Expr) []ir.Expr {
	xs, _ := b.arguments(list, len(list))
	return xs
}

// arguments evaluates expressions from left to right, and then moves the linear ones from index first on.
//
// An expression of the intermediate form is evaluated only when an instruction uses it. So if a
// later operand needs instructions, an earlier one must be put in a temporary before those. Each
// operand gets an instruction for that, and the ones that no other code follows are taken back.
func (b *builder) arguments(list []typed.Expr, first int) ([]ir.Expr, []pending) {
	xs, moves, saves := make([]ir.Expr, len(list)), make([]pending, len(list)), make([]int, len(list))
	for i, e := range list {
		if saves[i] = -1; i >= first && e.Info().Type.IsLinear() {
			moves[i] = b.hold(e)
		} else if xs[i] = b.expr(e); !b.isStable(xs[i]) {
			saves[i] = b.emit(ir.Instr{Code: ir.Assign, X: xs[i]})
		}
	}
	for i, move := range moves {
		if move.take != nil {
			xs[i] = move.take()
		}
	}
	for i, save := range slices.Backward(saves) {
		if save >= 0 && save == len(b.fn.Code)-1 {
			b.retract(save)
		} else if save >= 0 {
			temporary := b.local("", xs[i].Type().Kind)
			b.fn.Code[save].Dst, xs[i] = temporary, temporary
		}
	}
	return xs, moves
}
