package codegen

import (
	"slices"

	"acton/frontend/internal/activejava/library"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/lower"
	"acton/internal/ir"
)

// loop is a loop or a switch around the current statement.
type loop struct {
	isSwitch  bool
	next, end label
	leave     func() // emits what a return from inside it must do first; may be nil
}

func (b *builder) statements(list []typed.Stmt) {
	outer := b.at
	for _, s := range list {
		if b.log.Failed() {
			return
		}
		b.at = s.Where()
		b.statement(s)
	}
	b.at = outer
}

func (b *builder) statement(s typed.Stmt) {
	switch s := s.(type) {
	case *typed.Evaluate:
		b.effect(s.X)
	case *typed.If:
		if test := b.expr(s.Condition); s.Else == nil {
			b.when(test, func() { b.statements(s.Then) })
		} else {
			b.either(test, func() { b.statements(s.Then) }, func() { b.statements(s.Else) })
		}
	case *typed.Loop:
		b.loop(s)
	case *typed.Foreach:
		b.foreach(s)
	case *typed.Switch:
		b.switchCases(s)
	case *typed.Jump:
		b.leaveLoop(s.Continues)
	case *typed.Return:
		b.leaveFunction(s.X)
	case *typed.Assert:
		b.assertion(s)
	case *typed.Fork:
		b.fork(s)
	}
}

func (b *builder) inside(l loop, body []typed.Stmt) {
	b.loops = append(b.loops, l)
	b.statements(body)
	b.loops = b.loops[:len(b.loops)-1]
}

func (b *builder) loop(s *typed.Loop) {
	top, l := b.label(), loop{next: b.label(), end: b.label()}
	test := func() {
		b.at = s.Condition.Info().Span
		b.unless(b.expr(s.Condition), l.end)
	}
	if b.mark(top); !s.TestsLast {
		test()
	}
	b.inside(l, s.Body)
	b.mark(l.next)
	if b.statements(s.Update); s.TestsLast {
		test()
	}
	b.jump(top)
	b.mark(l.end)
}

func (b *builder) foreach(s *typed.Foreach) {
	top, l, index := b.label(), loop{next: b.label(), end: b.label()}, b.local("", ir.Int)
	in, list := b.stable(b.nonNull(b.expr(s.In), s.In, s.In.Info().Span, "start the loop")), s.In.Info().Type.Kind != types.Array
	size := b.apply(library.Length(), s.Span, in)
	if list {
		watch := b.apply(library.Watch(), s.Span, in)
		size, l.leave = b.apply(library.WatchedSize(), s.Span, in, watch), func() { b.perform(library.Unwatch(), s.Span, in, watch) }
	}
	b.assign(index, lower.Int(0))
	b.mark(top)
	b.unless(compare(ir.Lt, index, size), l.end)
	b.holes[s.Item] = b.stable(Unboxed(b.apply(library.Lookup(list), s.Span, in, index), s.Item.Type.Word()))
	b.inside(l, s.Body)
	b.mark(l.next)
	b.add(index, 1)
	b.jump(top)
	if b.mark(l.end); list {
		l.leave()
	}
}

func (b *builder) switchCases(s *typed.Switch) {
	b.holes[s.Subject] = b.stable(b.nonNull(b.expr(s.X), s.X, s.Span, "choose a case"))
	l := loop{isSwitch: true, end: b.label()}
	labels, otherwise := make([]label, len(s.Cases)), l.end
	for i, c := range s.Cases {
		if labels[i] = b.label(); c.Test == nil {
			otherwise = labels[i]
		} else {
			b.unless(not(b.expr(c.Test)), labels[i])
		}
	}
	b.jump(otherwise)
	for i, c := range s.Cases {
		b.mark(labels[i])
		b.inside(l, c.Stmts)
	}
	b.mark(l.end)
}

func (b *builder) leaveLoop(continues bool) {
	for _, l := range slices.Backward(b.loops) {
		switch {
		case !continues:
			b.jump(l.end)
			return
		case !l.isSwitch:
			b.jump(l.next)
			return
		}
	}
}

func (b *builder) leaveFunction(result typed.Expr) {
	var x ir.Expr
	if result != nil {
		x = b.stable(b.consumed(result))
	}
	for _, l := range b.loops {
		if l.leave != nil {
			l.leave()
		}
	}
	if !b.handler {
		if x == nil && b.returnsValue {
			b.fail(b.at, "%s returns no value to 'this(...)'", b.fn.Name)
		}
		b.emit(ir.Instr{Code: ir.Return, X: x})
		return
	}
	if b.reaction != nil && b.reaction.asker != nil {
		b.reply(x)
	}
	b.jump(b.exit)
}

func (b *builder) assertion(s *typed.Assert) {
	test := b.expr(s.Condition)
	if s.Detail == nil {
		b.emit(ir.Instr{Code: ir.Assert, X: test})
		return
	}
	b.when(not(test), func() {
		detail := b.text(b.expr(s.Detail), s.Detail)
		b.emit(ir.Instr{Code: ir.Assert, X: lower.Bool(false), Args: []ir.Expr{detail}})
	})
}
