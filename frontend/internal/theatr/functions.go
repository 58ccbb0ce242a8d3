package theatr

import (
	"iter"
	"slices"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/theatr/library"
	"acton/frontend/internal/theatr/parse"
	"acton/internal/ir"
	"acton/internal/source"
)

// role says what a function is to its class.
type role uint8

const (
	plainRole   role = iota // a function or a lambda
	startUpRole             // what New runs
	handlerRole             // a handler or drop
	afterRole
)

// function is anything that has code.
type function struct {
	*parse.Func
	code   *ir.Func
	number int
	role   role
	class  *class // unless its role is plain
	nested bool   // it takes its closure as a last parameter

	params []*typ
	result *typ
	typed  bool // result is known
	// valueType is set if it is used as a value.
	valueType *typ

	reaches []*function // what it calls by name, and what is defined in it
	uses    []use

	started bool
	pause   func(struct{}) bool
	resume  func() (struct{}, bool)
}

// body is the state of compiling one function.
type body struct {
	*compiler
	*lower.Builder
	fn           *function
	class        *class // that encloses it
	scope, top   *scope
	self, sender *symbol

	closure  *ir.Load // in a nested function or a lambda
	captures []*symbol
	copied   map[*symbol]int // the index of each capture in the closure
	state    []value         // the state variables that a start-up has declared

	breakTo, continueTo []lower.Label
	conditional         int // how many enclosing expressions may not be evaluated
}

func (c *compiler) newFunction(written *parse.Func) *function {
	f := &function{Func: written, number: len(c.functions), code: &ir.Func{Name: written.Name.Text, Span: written.Span}}
	c.functions, c.names.Funcs = append(c.functions, f), append(c.names.Funcs, written.Name.Text)
	for _, param := range written.Params {
		f.params = append(f.params, c.resolve(param.Type))
	}
	switch {
	case written.Result != nil:
		f.result, f.typed = c.resolveResult(written.Result), true
	case written.Broken:
		f.typed = true
	case !written.Returns:
		f.result, f.typed = c.voidType, true
	}
	return f
}

// newBody starts the code of a function, in a new block inside outer.
func (c *compiler) newBody(f *function, outer *scope) *body {
	b := &body{compiler: c, Builder: lower.NewBuilder(f.code), fn: f, class: f.class, scope: &scope{outer: outer}}
	if b.top, f.started = b.scope, true; f.class != nil {
		b.self = &symbol{typ: c.actorType, place: &ir.Self{}, owner: b}
	}
	if f.role == handlerRole {
		b.sender = &symbol{typ: c.actorType, place: &ir.Sender{}, owner: b}
	}
	return b
}

// inner starts the code of a nested function or a lambda.
func (b *body) inner(f *function) *body {
	in := b.newBody(f, b.scope)
	in.class, in.self, in.sender, in.copied = b.class, b.self, b.sender, map[*symbol]int{}
	f.nested, b.fn.reaches = true, append(b.fn.reaches, f)
	return in
}

// parameter adds a parameter, which is not visible yet.
func (b *body) parameter(name string, t ir.Type, at source.Span) *ir.Load {
	b.fn.code.Params++
	return b.Local(name, t, at)
}

func (b *body) checkParameterName(name *parse.Name) {
	if first := b.scope.symbols[name.Text]; first != nil {
		b.repeated("parameter", name, first.name)
	}
}

func (b *body) parameters() {
	for i, param := range b.fn.Params {
		b.checkParameterName(param.Name)
		t := b.fn.params[i]
		b.bind(&symbol{name: param.Name, typ: t, place: b.parameter(param.Name.Text, t.irType(), param.Name.Span)})
	}
}

// rest compiles the statements of a function, and what happens if it runs off its end.
func (b *body) rest() {
	if b.fn.Broken {
		return
	}
	b.statements(b.fn.Body)
	b.Statement(b.fn.Span)
	if b.fn.result == b.voidType {
		b.leave()
	} else {
		b.Emit(ir.Instr{Code: ir.Return, X: b.fn.result.zeroValue()})
	}
	b.done()
}

// leave returns without a value.
func (b *body) leave() {
	in := ir.Instr{Code: ir.Return}
	if b.fn.role == handlerRole || b.fn.role == afterRole {
		in.Index = endsOneShot
	}
	b.Emit(in)
}

func (b *body) done() {
	b.Finish()
	b.spend(b.Size(), b.fn.Name)
}

// spend counts instructions, and reports whether they are still within the limit.
func (c *compiler) spend(instructions int, at parse.Expr) bool {
	within := c.instructions <= limit.Instructions
	if c.instructions += instructions; within && c.instructions > limit.Instructions {
		c.errorf(at, "here the model passes the limit of %d instructions", limit.Instructions)
	}
	return c.instructions <= limit.Instructions
}

// finish compiles what is left of a top-level function.
func (c *compiler) finish(f *function) {
	switch {
	case f.resume != nil:
		f.resume()
	case !f.started:
		c.compile(f)
	}
}

func (c *compiler) compile(f *function) {
	b := c.newBody(f, nil)
	b.parameters()
	b.rest()
}

// resultOf returns a function's result type. Where that is not written, the function is
// compiled as a coroutine up to its first return, and no further. What it calls after that
// may then call the function that is asking, whichever of the two comes first in the file.
func (c *compiler) resultOf(f *function, at parse.Expr) *typ {
	switch {
	case f.typed:
	case f.started:
		c.errorf(at, "'%s' is used recursively before its first 'return', so its result type must be written: add '-> type' to line %d", f.Name.Text, f.Span.Line())
	case c.inferring > limit.Nesting:
		c.errorf(at, "more than the limit of %d functions wait for each other's result type; write that of '%s'", limit.Nesting, f.Name.Text)
	default:
		f.resume, _ = iter.Pull(func(yield func(struct{}) bool) {
			f.pause = yield
			c.compile(f)
		})
		c.inferring++
		f.resume()
		c.inferring--
	}
	return f.result
}

// settle gives a function the type of its first return.
func (f *function) settle(result *typ) {
	if f.result, f.typed = result, true; f.pause != nil {
		f.pause(struct{}{})
	}
}

// asValue returns the type of a function that is used as a value.
func (c *compiler) asValue(f *function, at parse.Expr) *typ {
	f.valueType = c.compound(at, "func", append(slices.Clone(f.params), c.resultOf(f, at))...)
	return f.valueType
}

// closure makes the function's value.
func (f *function) closure(captured []ir.Expr) ir.Expr {
	return builtin(library.Make(library.Closure), source.Span{}, append([]ir.Expr{boxWord(lower.Int(f.number))}, captured...)...)
}

// close makes the value of an inner function, with copies of what it reads.
func (b *body) close(in *body) ir.Expr {
	captured := make([]ir.Expr, len(in.captures))
	for i, s := range in.captures {
		if x := b.read(s, in.fn.Name); s.function != nil {
			captured[i] = x.Expr
		} else {
			captured[i] = box(x)
		}
	}
	return in.fn.closure(captured)
}

func (b *body) nestedFunction(written *parse.Func) {
	name := written.Name
	b.refuseBuiltinName(name)
	if first := b.scope.symbols[name.Text]; first != nil && first.function != nil {
		b.repeated("function", name, first.name)
	}
	f := b.newFunction(written)
	in := b.inner(f)
	in.parameters()
	in.closure = in.parameter("", ir.Type{Kind: ir.Object}, name.Span)
	in.scope.outer = &scope{outer: b.scope, symbols: map[string]*symbol{name.Text: {name: name, place: in.closure, owner: in, function: f}}}
	in.rest()
	closure := b.close(in)
	s := b.variable(name, b.compound(name, "func", b.voidType)) // Its true type is that of f.
	s.function = f
	b.Store(s.place.(*ir.Load), closure)
}

// lambda takes the types of untyped parameters from those that are expected.
func (b *body) lambda(e *parse.Lambda, expected []*typ, result *typ) value {
	f := b.newFunction(&parse.Func{Node: e.Node, Name: &parse.Name{Node: e.Node, Text: "lambda"}})
	in := b.inner(f)
	unpacks := len(e.Params) > 1 && len(expected) == 1 && expected[0].is("Tuple") && len(expected[0].args) == len(e.Params)
	var tuple *ir.Load
	if unpacks {
		f.params, tuple, expected = expected, in.parameter("", expected[0].irType(), e.Span), expected[0].args
	}
	if expected != nil && len(expected) != len(e.Params) {
		if !slices.Contains(expected, nil) {
			b.errorf(e, "this lambda has %s, but it is given (%s)", count(len(e.Params), "parameter"), typeList(expected))
		}
		expected, f.params = make([]*typ, len(e.Params)), []*typ{nil}
	}
	places, types := make([]*ir.Load, len(e.Params)), make([]*typ, len(e.Params))
	for i, param := range e.Params {
		switch {
		case param.Type != nil:
			types[i] = b.resolve(param.Type)
		case expected != nil:
			types[i] = expected[i]
		default:
			b.errorf(param.Name, "nothing here says what type '%s' has; write one, as in (int %[1]s) -> ...", param.Name.Text)
		}
		if !unpacks {
			f.params, places[i] = append(f.params, types[i]), in.parameter(param.Name.Text, types[i].irType(), param.Name.Span)
		}
	}
	in.closure = in.parameter("", ir.Type{Kind: ir.Object}, e.Span)
	for i, param := range e.Params {
		if unpacks {
			places[i] = in.Local(param.Name.Text, types[i].irType(), param.Name.Span)
			in.Store(places[i], b.fit(unbox(part(tuple, i), expected[i]), types[i], param.Name, "'"+param.Name.Text+"'").Expr)
		}
		if param.Name.Text != "_" {
			in.checkParameterName(param.Name)
			in.bind(&symbol{name: param.Name, typ: types[i], place: places[i]})
		}
	}
	in.conditional++
	x := in.any(e.Body, result)
	f.result = x.typ
	in.Emit(ir.Instr{Code: ir.Return, X: x.Expr})
	in.done()
	return value{b.close(in), b.asValue(f, e)}
}

// compileClass compiles the start-up, whose block holds the state, and then the other blocks inside it.
func (c *compiler) compileClass(class *class) {
	if class.Broken {
		return
	}
	b, declarations := c.newBody(class.start, nil), len(class.Params)
	for i, param := range class.Params {
		b.checkParameterName(param.Name)
		t := class.start.params[i]
		b.Store(b.variable(param.Name, t).place.(*ir.Load), b.parameter(param.Name.Text, t.irType(), param.Name.Span))
	}
	if len(class.Body) > 0 {
		// Which variables the start-up declares is known only after it. They need their zero
		// values first, since it may return before it reaches them.
		zeros, start := b.Label(), b.Label()
		b.Jump(zeros)
		b.Mark(start)
		b.Emit(ir.Instr{Code: ir.Yield})
		b.statements(class.Body)
		b.Statement(class.Span)
		b.leave()
		b.Mark(zeros)
		for _, v := range b.state[declarations:] {
			if v.typ != nil && v.typ.kind == ir.Object {
				b.Store(v.Expr.(*ir.Load), v.typ.zeroValue())
			}
		}
		b.Jump(start)
	}
	b.done()
	if class.Wait != nil {
		unused := c.newBody(&function{Func: class.After, code: &ir.Func{}, class: class, role: afterRole}, b.top)
		unused.conditional++
		unused.typed(class.Wait, c.intType, "the time of 'after'")
	}
	for _, f := range class.all {
		block := c.newBody(f, b.top)
		block.parameters()
		block.rest()
	}
}
