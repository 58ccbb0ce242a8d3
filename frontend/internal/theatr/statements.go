package theatr

import (
	"acton/frontend/internal/lower"
	"acton/frontend/internal/theatr/library"
	"acton/frontend/internal/theatr/parse"
	"acton/internal/ir"
)

func (b *body) block(list []parse.Stmt) { b.within(func() { b.statements(list) }) }

func (b *body) statements(list []parse.Stmt) {
	left := ""
	for _, s := range list {
		if left != "" {
			b.errorf(s, "this can never run, since it follows %s", left)
		}
		left = b.statement(s)
	}
}

// statement compiles a statement. If nothing may follow it, it returns what to call it.
func (b *body) statement(s parse.Stmt) (leaves string) {
	b.Statement(s.Base().Span)
	switch s := s.(type) {
	case *parse.Declare:
		b.declaration(s)
	case *parse.Unpack:
		b.unpack(s)
	case *parse.Update:
		b.update(s)
	case *parse.Func:
		b.nestedFunction(s)
	case *parse.Block:
		b.block(s.Body)
	case *parse.Send:
		b.send(s)
	case *parse.If:
		b.branch(s)
	case *parse.Loop:
		b.within(func() { b.loop(s) })
	case *parse.Match:
		b.match(s)
	case *parse.Command:
		if b.command(s); s.Word == "return" || s.Word == "timeout" {
			return "'" + s.Word + "'"
		}
	default:
		return b.expressionStatement(s)
	}
	return ""
}

func (b *body) expressionStatement(e parse.Expr) (leaves string) {
	switch e := e.(type) {
	case *parse.Call:
		if b.class != nil && b.calledClass(e) == b.class {
			b.selfCall(e)
			return "a self-call, which leaves the handler"
		}
	case *parse.Binary:
		if e.Op == "=" {
			b.assign(e, false)
			return ""
		}
	}
	v := b.any(e, nil)
	if m, ok := e.(*parse.Member); ok && v.typ != nil && (m.Name.Text == "add" || m.Name.Text == "remove") && m.Called {
		b.log.Warnf(m.Span, "'%s' gives a new value and changes nothing; assign the result, as in xs = xs.%[1]s(x)", m.Name.Text)
	}
	b.discard(v)
	return ""
}

func (b *body) command(s *parse.Command) {
	switch s.Word {
	case "return":
		b.giveBack(s)
	case "print":
		b.print(s.Value)
	case "timeout":
		if b.inReaction(s, "'timeout'") {
			b.Emit(ir.Instr{Code: ir.End})
		}
	case "break":
		b.jumpOut(b.breakTo, s, "'break' can stand only in a loop or a match")
	default:
		b.jumpOut(b.continueTo, s, "'continue' can stand only in a loop")
	}
}

func (b *body) jumpOut(labels []lower.Label, at parse.Stmt, complaint string) {
	if len(labels) == 0 {
		b.errorf(at, "%s", complaint)
	} else {
		b.Jump(labels[len(labels)-1])
	}
}

func (b *body) giveBack(s *parse.Command) {
	f, v := b.fn, value{typ: b.voidType}
	if s.Value != nil && f.class != nil {
		b.errorf(s, "in a class, 'return' takes no value; send it in a message")
		b.unchecked(s.Value)
		return
	}
	if s.Value != nil && f.typed && f.result == nil {
		v = b.unchecked(s.Value)
	} else if s.Value != nil {
		v = b.any(s.Value, f.result)
	}
	if !f.typed {
		f.settle(v.typ)
	}
	switch {
	case v.typ == nil || f.result == nil:
	case v.typ == b.voidType && f.result == b.voidType:
		b.leave()
	case f.result == b.voidType:
		b.errorf(s, "'%s' gives no value, but this returns %s", f.Name.Text, v.typ.a())
	case s.Value == nil:
		b.errorf(s, "'%s' must return %s", f.Name.Text, f.result.a())
	default:
		if v = b.fit(v, f.result, s.Value, "the result of '"+f.Name.Text+"'"); f == b.main {
			v = b.keep(v) // The link turns this Return into an End, which evaluates nothing.
		}
		b.Emit(ir.Instr{Code: ir.Return, X: v.Expr})
	}
}

func (b *body) print(e parse.Expr) {
	switch v := b.expr(e, nil); {
	case v.typ == nil:
	case v.typ.hidden != nil:
		b.errorf(e, "%s cannot be printed, since actors and functions have no text", v.typ.a())
	case v.typ == b.intType, v.typ == b.stringType:
		b.Emit(ir.Instr{Code: ir.Print, X: v.Expr})
	default:
		b.Emit(ir.Instr{Code: ir.Print, X: builtin(library.Show(), e.Base().Span, box(v))})
	}
}

func (b *body) test(e parse.Expr, otherwise lower.Label) {
	b.Unless(b.typed(e, b.boolType, "a condition").Expr, otherwise)
}

func (b *body) branch(s *parse.If) {
	otherwise, done := b.Label(), b.Label()
	b.test(s.Test, otherwise)
	if b.block(s.Then); len(s.Else) > 0 {
		b.Jump(done)
	}
	b.Mark(otherwise)
	b.block(s.Else)
	b.Mark(done)
}

// breakable compiles something that 'break' leaves.
func (b *body) breakable(compile func(done lower.Label)) {
	done := b.Label()
	b.breakTo = append(b.breakTo, done)
	compile(done)
	b.breakTo = b.breakTo[:len(b.breakTo)-1]
	b.Mark(done)
}

func (b *body) loop(s *parse.Loop) {
	b.statements(s.Init)
	b.breakable(func(done lower.Label) {
		top, next := b.Label(), b.Label()
		b.Mark(top)
		if b.Statement(s.Span); s.Test != nil {
			b.test(s.Test, done)
		}
		b.continueTo = append(b.continueTo, next)
		b.block(s.Body)
		b.continueTo = b.continueTo[:len(b.continueTo)-1]
		b.Mark(next)
		b.statements(s.Step)
		b.Statement(s.Span)
		b.Jump(top)
	})
}

func (b *body) match(s *parse.Match) {
	subject := b.keep(b.expr(s.Subject, nil))
	b.breakable(func(done lower.Label) {
		for _, arm := range s.Cases {
			next := b.Label()
			b.within(func() {
				b.pattern(subject, arm, next)
				b.statements(arm.Body)
			})
			b.Jump(done)
			b.Mark(next)
		}
	})
}

// pattern goes on if a case fits the subject, and otherwise goes to next.
func (b *body) pattern(subject value, arm parse.Case, next lower.Label) {
	switch {
	case arm.Binding != nil:
		t := subject.typ
		if written := arm.Binding.Type; written.Word != "Tuple" {
			t = b.resolve(written)
		} else if !t.is("Tuple") {
			t = nil
			b.resolve(written)
		}
		if bound := b.variable(arm.Binding.Name, t); t == subject.typ {
			b.Store(bound.place.(*ir.Load), subject.Expr)
		} else {
			b.Jump(next)
		}
	case arm.Value == nil:
	case subject.typ == nil:
		b.unchecked(arm.Value)
	default:
		b.Statement(arm.Value.Base().Span)
		if v := b.expr(arm.Value, subject.typ); v.typ == subject.typ {
			b.Unless(b.operate("==", subject, v, arm.Value).word(), next)
		} else {
			b.discard(v)
			b.Jump(next)
		}
	}
}
