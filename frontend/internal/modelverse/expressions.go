package modelverse

import (
	"maps"
	"slices"

	"acton/frontend/internal/lower"
	"acton/frontend/internal/modelverse/library"
	"acton/internal/heap"
	"acton/internal/ir"
	"acton/internal/source"
)

// operand is a checked expression. The instructions for its calls and choices have been
// written, and its code is what is left to evaluate: an ir.Object, or for a Boolean perhaps an ir.Bool.
type operand struct {
	typ  library.Type
	code ir.Expr
	span source.Span
}

// noValue is an operand of a type that has no values: Void, or Invalid after an error.
func noValue(t library.Type, at source.Span) operand {
	return operand{t, &ir.Const{Kind: ir.Object, Value: heap.Null}, at}
}

func (b *body) fail(at source.Span, format string, args ...any) operand {
	b.log.Errorf(at, format, args...)
	return noValue(library.Invalid, at)
}

func apply(p *ir.Primitive, at source.Span, args ...ir.Expr) ir.Expr {
	return &ir.Builtin{Func: p, Args: args, Span: at}
}

func boxed(e ir.Expr) ir.Expr {
	if e.Type().Kind == ir.Object {
		return e
	}
	return &ir.Convert{To: ir.Object, X: e}
}

// isSettled reports whether code cannot fail, and has a value that no call can change.
func isSettled(code ir.Expr) bool {
	switch code := code.(type) {
	case *ir.Const:
		return true
	case *ir.Load:
		return code.Space == ir.Local
	}
	return false
}

// save evaluates an operand now.
func (b *body) save(x operand) operand {
	if !isSettled(x.code) {
		temporary := b.temporary(x.code.Type().Kind)
		b.code.Store(temporary, x.code)
		x.code = temporary
	}
	return x
}

// fitted returns an operand as an Object of the wanted type. The role names what takes it.
func (b *body) fitted(x operand, wanted library.Type, role string) ir.Expr {
	if !x.typ.Fits(wanted) {
		return b.fail(x.span, "%s must be %s, but this is %s", role, wanted.Indefinite(), x.typ.Indefinite()).code
	}
	return checked(x, wanted, role)
}

// checked is fitted for a place where a wrong type is found only when the program runs.
func checked(x operand, wanted library.Type, role string) ir.Expr {
	if x.typ == wanted || wanted == library.Element {
		return boxed(x.code)
	}
	return apply(library.Check(wanted, role), x.span, boxed(x.code))
}

// truth returns an operand as an ir.Bool.
func (b *body) truth(x operand, role string) ir.Expr {
	if x.code.Type().Kind == ir.Bool {
		return x.code
	}
	code := b.fitted(x, library.Boolean, role)
	if c, ok := code.(*ir.Const); ok {
		return lower.Bool(heap.Payload(c.Value) != 0)
	}
	return &ir.Convert{To: ir.Bool, X: code}
}

// values checks expressions that are evaluated from left to right.
func (b *body) values(list []*expression) []operand {
	lastEffect := -1
	for i, e := range list {
		if e.effects {
			lastEffect = i
		}
	}
	operands := make([]operand, len(list))
	for i, e := range list {
		if operands[i] = b.value(e); i < lastEffect {
			operands[i] = b.save(operands[i])
		}
	}
	return operands
}

func (b *body) value(e *expression) operand {
	switch e.kind {
	case constantExpression:
		return operand{e.token.value.Type, located(e.token.value.Expr(), e.span), e.span}
	case nameExpression:
		return b.named(e.token)
	case callExpression:
		x := b.call(e, true)
		if x.typ == library.Void {
			return b.fail(e.span, "'%s' is Void, so it has no result to use", e.token.text)
		}
		return x
	case choiceExpression:
		return b.choice(e)
	case indexExpression:
		both := b.values(e.operands)
		if t := both[0].typ; t != library.Element && t != library.Invalid {
			b.log.Warnf(e.span, "this fails when it runs, because '[ ]' reads a list or a dictionary, and not %s", t.Indefinite())
		}
		return operand{library.Element, apply(library.Index(), e.span, boxed(both[0].code), boxed(both[1].code)), e.span}
	}
	return b.operator(e, b.values(e.operands))
}

// located gives a constant its place, for the limit that a very large one runs into.
func located(constant ir.Expr, at source.Span) ir.Expr {
	if builtin, ok := constant.(*ir.Builtin); ok {
		builtin.Span = at
	}
	return constant
}

// find returns what a name stands for here, or nil.
func (b *body) find(name string) *binding {
	for _, block := range slices.Backward(b.blocks) {
		if local := block[name]; local != nil {
			return local
		}
	}
	return b.globals[name]
}

// lookUp is find, with an error if there is nothing.
func (b *body) lookUp(name token) *binding {
	found := b.find(name.text)
	switch {
	case found != nil:
	case b.primitives[name.text] != nil:
		b.log.Errorf(name.span, "'%s' is not declared; it is a primitive, so add the line include \"%s\"", name.text, primitivesHeader)
	case advice(name.text) != "":
		b.log.Errorf(name.span, "'%s' is not declared%s", name.text, advice(name.text))
	default:
		b.log.Errorf(name.span, "%s is not declared%s", excerpt(name.text), b.suggest(name.text))
	}
	return found
}

func (b *body) suggest(name string) string {
	// Each suggestion looks at every name, so only the first errors get one.
	const mostSuggestions = 20
	if b.suggestions++; b.suggestions > mostSuggestions {
		return ""
	}
	names := slices.Collect(maps.Keys(b.globals))
	for _, block := range b.blocks {
		names = slices.AppendSeq(names, maps.Keys(block))
	}
	return source.DidYouMean(name, names)
}

func (b *body) named(name token) operand {
	switch found := b.lookUp(name); {
	case found == nil:
	case found.isMain():
		return b.fail(name.span, "main is where the program starts, and cannot be called or used as a value")
	case !found.function:
		return read(found, name.span)
	case found.callee != nil:
		return operand{library.Element, library.FunctionValue(found.callee.number, found.callee.name).Expr(), name.span}
	default:
		return noValue(library.Element, name.span) // Only a module has a function that is never defined.
	}
	return noValue(library.Invalid, name.span)
}

func read(variable *binding, at source.Span) operand {
	if variable.assigned {
		return operand{variable.typ, variable.place, at}
	}
	return operand{variable.typ, apply(library.Defined(variable.name), at, variable.place), at}
}

func (b *body) choice(e *expression) operand {
	result, done := b.temporary(ir.Object), b.code.Label()
	choose := ir.Instr{Code: ir.Choose, Span: e.span}
	for _, alternative := range e.operands {
		choose.Targets = append(choose.Targets, int(b.code.Label()))
		choose.Alternatives = append(choose.Alternatives, alternative.span.Text())
	}
	b.code.Emit(choose)
	for i, alternative := range e.operands {
		b.code.Mark(lower.Label(choose.Targets[i]))
		b.code.Store(result, boxed(b.value(alternative).code))
		b.code.Jump(done)
	}
	b.code.Mark(done)
	return operand{library.Element, result, e.span}
}

func (b *body) operator(e *expression, x []operand) operand {
	switch role := "an operand of '" + e.token.text + "'"; e.op {
	case ir.Not:
		return operand{library.Boolean, &ir.Unary{Op: ir.Not, X: b.truth(x[0], role)}, e.span}
	case ir.And, ir.Or:
		return operand{library.Boolean, &ir.Binary{Op: e.op, X: b.truth(x[0], role), Y: b.truth(x[1], role), Span: e.span}, e.span}
	case ir.Neg:
		if !x[0].typ.Fits(library.Float) {
			return b.fail(e.span, "'-' takes a number, not %s", x[0].typ.Indefinite())
		}
		return operand{x[0].typ, apply(library.Operator(ir.Neg), e.span, boxed(x[0].code)), e.span}
	}
	result, ok := resultOf(e.op, x[0].typ, x[1].typ)
	if !ok {
		return b.fail(e.span, "'%s' takes %s, not %s and %s", e.token.text, library.Operands(e.op), x[0].typ.Indefinite(), x[1].typ.Indefinite())
	}
	return operand{result, apply(library.Operator(e.op), e.span, boxed(x[0].code), boxed(x[1].code)), e.span}
}

// resultOf gives the type of arithmetic or of a comparison, if the operands can fit.
func resultOf(op ir.Op, x, y library.Type) (result library.Type, ok bool) {
	both := func(t library.Type) bool { return x.Fits(t) && y.Fits(t) }
	invalid := x == library.Invalid || y == library.Invalid
	switch {
	case op.Compares():
		return library.Boolean, invalid || op == ir.Eq || op == ir.Ne || both(library.Float)
	case invalid:
		return library.Invalid, true
	case both(library.Integer):
		result = library.Integer
	case both(library.Float) && op != ir.Rem:
		result = library.Float
	case both(library.String) && op == ir.Add:
		result = library.String
	default:
		return library.Invalid, false
	}
	if x == library.Element || y == library.Element {
		result = library.Element
	}
	return result, true
}
