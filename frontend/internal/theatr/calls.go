package theatr

import (
	"acton/frontend/internal/lower"
	"acton/frontend/internal/theatr/parse"
	"acton/internal/ir"
)

func (b *body) call(e *parse.Call) value {
	name, named := e.Func.(*parse.Name)
	if !named {
		return b.callExpression(e, "this function")
	}
	s, quoted := b.lookup(name.Text), "'"+name.Text+"'"
	switch {
	case s != nil && s.function != nil:
		closure := b.read(s, name)
		if s.owner.fn.role == startUpRole { // The start-up may have returned before the definition.
			b.requireFunction(closure, e)
		}
		return b.callNamed(s.function, e, closure)
	case s != nil && (s.global == nil || b.named[name.Text] == nil) && b.calledClass(e) == nil:
		return b.callExpression(e, quoted)
	case b.named[name.Text] != nil:
		return b.callNamed(b.named[name.Text], e)
	case b.calledClass(e) == b.class && b.class != nil:
		b.errorf(e, "the self-call %s(...) is a statement of its own, and gives no value", name.Text)
	case b.calledClass(e) != nil:
		b.errorf(e, "'%s' is a class, which only its own actors can call; make an actor of it with new %[1]s(...)", name.Text)
	case name.Text == "geturl":
		args, _ := b.arguments(e, quoted, []*typ{b.stringType, b.stringType}, e.Args)
		for _, arg := range args {
			b.discard(arg)
		}
		return value{lower.Int(0), b.intType}
	case name.Text == "flush":
		if _, ok := b.arguments(e, quoted, nil, e.Args); ok && b.inReaction(e, "flush()") {
			b.Emit(ir.Instr{Code: ir.Flush, Span: e.Span})
		}
		return value{typ: b.voidType}
	case name.Text == "assert":
		b.assertion(e)
		return value{typ: b.voidType}
	case b.handlers[name.Text] != nil:
		b.errorf(name, "'%s' is a message, not a function; send it with %[1]s(...) | target", name.Text)
	case name.Text == "sender" || name.Text == "none" || name.Text == "self":
		return b.callExpression(e, quoted)
	default:
		b.unknown(name)
	}
	return b.unchecked(e.Args...)
}

// calledClass returns the class that a call names, if any. Only a function hides a class.
func (b *body) calledClass(e *parse.Call) *class {
	name, ok := e.Func.(*parse.Name)
	if !ok {
		return nil
	}
	if s := b.lookup(name.Text); s != nil && (s.function != nil || s.typ.is("func")) {
		return nil
	}
	if b.class != nil && b.class.Name.Text == name.Text {
		return b.class
	}
	return b.classes[name.Text]
}

func (b *body) callNamed(f *function, e *parse.Call, closure ...value) value {
	b.fn.reaches = append(b.fn.reaches, f)
	args, _ := b.arguments(e, "'"+f.Name.Text+"'", f.params, e.Args)
	return b.emitCall(f, append(args, closure...), b.resultOf(f, e), e)
}

func (b *body) emitCall(f *function, args []value, result *typ, at parse.Expr) value {
	in := ir.Instr{Code: ir.Call, Span: at.Base().Span, Index: f.number, Args: words(args)}
	if result == b.voidType {
		b.Emit(in)
		return value{typ: result}
	}
	in.Dst = b.Local("", result.irType(), in.Span)
	b.Emit(in)
	return value{in.Dst, result}
}

func (b *body) callExpression(e *parse.Call, callee string) value {
	f := b.keep(b.expr(e.Func, nil))
	if !f.typ.is("func") {
		if f.typ != nil {
			b.errorf(e.Func, "this is %s, which cannot be called", f.typ.a())
		}
		return b.unchecked(e.Args...)
	}
	args, _ := b.arguments(e, callee, f.typ.params(), e.Args)
	return b.callValue(f, args, e)
}

// callValue calls a function value, through a function that the link writes for its type.
func (b *body) callValue(f value, args []value, at parse.Expr) value {
	b.requireFunction(f, at)
	caller := b.callers[f.typ]
	if caller == nil {
		node := *at.Base()
		caller = b.newFunction(&parse.Func{Node: node, Name: &parse.Name{Node: node, Text: "call"}})
		caller.params, caller.result, b.callers[f.typ] = f.typ.params(), f.typ.result(), caller
	}
	return b.emitCall(caller, append(args, f), f.typ.result(), at)
}

func (b *body) requireFunction(f value, at parse.Expr) {
	span, fine := at.Base().Span, b.Label()
	b.Unless(&ir.Binary{Op: ir.Eq, X: f.Expr, Y: &ir.Const{Kind: ir.Object}, Span: span}, fine)
	b.Emit(ir.Instr{Code: ir.Fail, Span: span, Text: "the function that is called is none"})
	b.Mark(fine)
}

// writeCaller writes the function that calls any value of a type, by the number in its closure.
func (c *compiler) writeCaller(caller *function, callees []*function) {
	b := c.newBody(caller, nil)
	var args []value
	for _, t := range caller.params {
		args = append(args, value{b.parameter("", t.irType(), caller.Span), t})
	}
	closure := b.parameter("", ir.Type{Kind: ir.Object}, caller.Span)
	number := b.Save(unbox(part(closure, 0), c.intType).Expr)
	for i, f := range callees {
		next, given := b.Label(), args
		if b.Statement(f.Span); i < len(callees)-1 {
			b.Unless(lower.Binary(ir.Eq, number, lower.Int(f.number), f.Span), next)
		}
		if f.nested {
			given = append(given, value{Expr: closure})
		}
		b.Emit(ir.Instr{Code: ir.Return, X: b.emitCall(f, given, caller.result, f.Func).Expr})
		b.Mark(next)
	}
	b.done()
}

func (b *body) assertion(e *parse.Call) {
	b.extension(e.Func, "'assert'")
	if len(e.Args) != 1 && len(e.Args) != 2 {
		b.errorf(e, "'assert' takes a condition and perhaps a reason, as in assert(n > 0, \"why\")")
		return
	}
	args, _ := b.arguments(e, "'assert'", []*typ{b.boolType, b.stringType}[:len(e.Args)], e.Args)
	in := ir.Instr{Code: ir.Assert, Span: e.Span, X: args[0].Expr, Args: words(args[1:])}
	if reason, ok := e.Args[len(e.Args)-1].(*parse.Literal); ok {
		in.Text, in.Args = reason.Text, nil
	}
	b.Emit(in)
}

// discard evaluates a value only for its faults.
func (b *body) discard(v value) {
	if v.Expr != nil {
		b.Do(v.Expr)
	}
}
