package modelverse

import (
	"fmt"

	"acton/frontend/internal/lower"
	"acton/frontend/internal/modelverse/library"
	"acton/internal/ir"
	"acton/internal/source"
)

// call checks a call. Whether its result is used matters only to one through a variable.
func (b *body) call(e *expression, used bool) operand {
	switch name := e.token.text; {
	case name == "input":
		return b.input(e)
	case name == "output":
		return b.output(e)
	case name == "assert" && b.find(name) == nil:
		return b.assert(e)
	}
	switch f := b.lookUp(e.token); {
	case f == nil:
	case f.isMain():
		b.named(e.token)
	case f.function:
		return b.direct(e, f)
	case f.typ == library.Element:
		return b.indirect(e, f, used)
	case f.typ != library.Invalid:
		b.log.Errorf(e.token.span, "'%s' is %s, and only a function or an Element can be called", f.name, f.typ.Indefinite())
	}
	b.values(e.operands)
	return noValue(library.Invalid, e.span)
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// arguments checks the arguments of a call, and reports whether there are as many as wanted.
func (b *body) arguments(e *expression, wanted int) ([]operand, bool) {
	if len(e.operands) != wanted {
		b.log.Errorf(e.token.span, "'%s' takes %s, but is given %d", e.token.text, counted(wanted, "argument"), len(e.operands))
	}
	return b.values(e.operands), len(e.operands) == wanted
}

func argumentRole(i int, function string) string {
	return fmt.Sprintf("argument %d of %s", i+1, function)
}

func (b *body) direct(e *expression, f *binding) operand {
	operands, ok := b.arguments(e, len(f.params))
	if !ok {
		return noValue(f.typ, e.span)
	}
	args := make([]ir.Expr, len(operands))
	for i, x := range operands {
		args[i] = b.fitted(x, f.params[i], argumentRole(i, f.name))
	}
	if f.callee == nil || b.log.Failed() {
		return noValue(f.typ, e.span) // This program will not run.
	}
	return b.invoke(f.callee, args, e.span, nil)
}

// invoke calls a function with arguments that fit. If that takes an instruction, the result
// goes to dst, or without one to a new temporary.
func (b *body) invoke(f *callee, args []ir.Expr, at source.Span, dst *ir.Load) operand {
	switch {
	case f.result == library.Void:
		b.code.Emit(ir.Instr{Code: ir.Call, Span: at, Index: f.index, Args: args})
		return noValue(library.Void, at)
	case f.primitive != nil && !f.primitive.Writes:
		return operand{f.result, apply(f.primitive, at, args...), at}
	case dst == nil:
		dst = b.temporary(ir.Object)
	}
	if f.primitive == nil {
		b.code.Emit(ir.Instr{Code: ir.Call, Span: at, Dst: dst, Index: f.index, Args: args})
		return operand{f.result, dst, at}
	}
	if f.name == library.SetPop {
		set, member := b.save(operand{code: args[0]}).code, b.temporary(ir.Int)
		b.code.Emit(ir.Instr{Code: ir.ChooseRange, Span: at, Dst: member, Args: []ir.Expr{lower.Int(0), apply(library.LastMember(), at, set)}})
		args = []ir.Expr{set, member}
	}
	b.code.Emit(ir.Instr{Code: ir.Perform, Span: at, Dst: dst, X: apply(f.primitive, at, args...)})
	return operand{f.result, dst, at}
}

// indirect calls through a variable, by a branch over the functions that any variable may hold.
// The branch is written out at each call, because a shared dispatcher would count as an open call.
func (b *body) indirect(e *expression, variable *binding, used bool) operand {
	held := b.save(read(variable, e.token.span)).code
	operands := b.values(e.operands)
	for i := range operands {
		operands[i] = b.save(operands[i])
	}
	number := b.save(operand{code: apply(library.Callee(variable.name), e.span, held)}).code
	result, done, void := b.temporary(ir.Object), b.code.Label(), b.code.Label()
	for _, f := range b.candidates(len(operands)) {
		next := b.code.Label()
		b.code.Unless(&ir.Binary{Op: ir.Eq, X: number, Y: lower.Int(f.number)}, next)
		if used && f.result == library.Void {
			b.code.Jump(void)
		} else {
			args := make([]ir.Expr, len(operands))
			for i, x := range operands {
				args[i] = checked(x, f.params[i], argumentRole(i, f.name))
			}
			if x := b.invoke(f, args, e.span, result); x.code != result && x.typ != library.Void {
				b.code.Store(result, boxed(x.code))
			}
			b.code.Jump(done)
		}
		b.code.Mark(next)
	}
	wrong := func(why string) {
		b.code.Emit(ir.Instr{Code: ir.Perform, Span: e.span, X: apply(library.WrongCall(variable.name, why), e.span, held)})
	}
	wrong("does not take " + counted(len(operands), "argument"))
	b.code.Mark(void)
	wrong("is Void, so it has no result to use")
	b.code.Mark(done)
	return operand{library.Element, result, e.span}
}

// candidates lists the functions with so many parameters that a variable may hold.
func (b *body) candidates(params int) (list []*callee) {
	if b.log.Failed() || b.full() {
		return nil
	}
	// Each argument of each candidate is code too, though it is no instruction of its own.
	b.instructions += len(b.held[params]) * params
	return b.held[params]
}

func (b *body) assert(e *expression) operand {
	if b.Strict {
		b.log.Errorf(e.token.span, "'assert' is an extension, which the Modelverse's own parser does not take")
	}
	if len(e.operands) < 1 || len(e.operands) > 2 {
		return b.fail(e.token.span, "'assert' takes a condition, and perhaps a String that says why")
	}
	assert := ir.Instr{Code: ir.Assert, Span: e.span, X: b.truth(b.value(e.operands[0]), "the condition of assert")}
	if len(e.operands) == 2 {
		why := e.operands[1]
		if why.kind != constantExpression || why.token.value.Type != library.String {
			return b.fail(why.span, "the reason of an assert must be a String in quotes")
		}
		assert.Text = why.token.value.Text()
	}
	b.code.Emit(assert)
	return noValue(library.Void, e.span)
}

func (b *body) input(e *expression) operand {
	b.arguments(e, 0)
	if b.firstInput.File == nil {
		b.firstInput = e.span
	}
	user, tickets := &ir.Const{Kind: ir.Actor, Value: ir.ActorValue(userActor)}, []int{inputTicket}
	value := b.temporary(ir.Object)
	b.code.Emit(ir.Instr{Code: ir.Assign, Span: e.span, Dst: parity(), X: &ir.Unary{Op: ir.Not, X: parity()}})
	b.code.Emit(ir.Instr{Code: ir.Send, Span: e.span, X: user, Index: userActor, Tickets: tickets, Quiet: true})
	b.code.Emit(ir.Instr{Code: ir.Await, Span: e.span, Args: []ir.Expr{user}, Tickets: tickets})
	b.code.Emit(ir.Instr{Code: ir.Receive, Span: e.span, Dst: value, Tickets: tickets})
	return operand{library.Element, value, e.span}
}

func (b *body) output(e *expression) operand {
	if operands, ok := b.arguments(e, 1); ok {
		x := operands[0]
		if x.code = boxed(x.code); x.typ == library.Element {
			x.code = apply(library.Printable(), e.span, x.code)
		}
		value := b.save(x).code
		remember(b.code, apply(library.Copy(), e.span, value))
		b.code.Emit(ir.Instr{Code: ir.Print, Span: e.span, X: value})
	}
	return noValue(library.Void, e.span)
}
