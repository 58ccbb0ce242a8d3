package theatr

import (
	"fmt"
	"slices"

	"acton/frontend/internal/lower"
	"acton/frontend/internal/theatr/library"
	"acton/frontend/internal/theatr/parse"
	"acton/internal/ir"
	"acton/internal/source"
)

// value is a checked expression. Its effects have been written as instructions, and Expr is
// what is left. After an error typ is nil, and Expr may be. For void, Expr is nil.
type value struct {
	ir.Expr
	typ *typ
}

// word returns the expression, or after an error one that can stand in for it.
func (v value) word() ir.Expr {
	if v.Expr == nil {
		return lower.Int(0)
	}
	return v.Expr
}

func builtin(f *ir.Primitive, at source.Span, args ...ir.Expr) ir.Expr {
	return &ir.Builtin{Func: f, Args: args, Span: at}
}

func (c *compiler) text(text string) ir.Expr { return &ir.Builtin{Func: library.Text(text)} }

// part reads an item of a tuple, a struct or a closure, as an Object.
func part(cell ir.Expr, index int) ir.Expr {
	return builtin(library.Part(), source.Span{}, cell, lower.Int(index))
}

func boxWord(x ir.Expr) ir.Expr { return lower.Convert(x.Type().Kind, ir.Object, x) }

// box returns a value as an Object.
func box(v value) ir.Expr {
	if v.typ.is("float") {
		return builtin(library.Make(library.Float), source.Span{}, v.word())
	}
	return boxWord(v.word())
}

func boxAll(list []value) []ir.Expr {
	boxed := make([]ir.Expr, len(list))
	for i, v := range list {
		boxed[i] = box(v)
	}
	return boxed
}

func unbox(x ir.Expr, t *typ) value {
	if t.is("float") {
		return value{builtin(library.Unbox(), source.Span{}, x), t}
	}
	return value{lower.Convert(ir.Object, t.irType().Kind, x), t}
}

func words(list []value) (words []ir.Expr) {
	for _, v := range list {
		words = append(words, v.word())
	}
	return words
}

func typesOf(list []value) (types []*typ) {
	for _, v := range list {
		types = append(types, v.typ)
	}
	return types
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// keep evaluates a value now, so that later code neither changes it nor hides its fault.
func (b *body) keep(v value) value {
	switch x := v.word().(type) {
	case *ir.Const, *ir.Self, *ir.Sender:
		return value{x, v.typ}
	case *ir.Load:
		if x.Space == ir.Local && b.fn.code.Locals[x.Var].Name == "" {
			return v
		}
	}
	return value{b.Save(v.Expr), v.typ}
}

// inOrder evaluates expressions from left to right. Each is kept if a later one has effects.
func (b *body) inOrder(list []parse.Expr, evaluate func(i int, e parse.Expr) value) []value {
	last := len(list) - 1
	for last > 0 && !list[last].Base().Effects {
		last--
	}
	values := make([]value, len(list))
	for i, e := range list {
		if values[i] = evaluate(i, e); i < last {
			values[i] = b.keep(values[i])
		}
	}
	return values
}

// fit checks that a value has the type that something takes.
func (c *compiler) fit(v value, want *typ, at parse.Expr, what string) value {
	if v.typ != nil && want != nil && v.typ != want {
		c.errorf(at, "%s must be %s, but this is %s%s", what, want.a(), v.typ.a(), castAdvice(v.typ, want))
	}
	if v.typ != want || want == nil {
		return value{Expr: want.zeroValue()}
	}
	return v
}

func castAdvice(from, to *typ) string {
	if from.is("int") && to.is("float", "char") || from.is("float", "char") && to.is("int") {
		return fmt.Sprintf("; nothing converts by itself, so write (%s)", to)
	}
	return ""
}

// typed evaluates an expression that must have a type.
func (b *body) typed(e parse.Expr, want *typ, what string) value {
	if want == nil {
		b.unchecked(e)
		return value{Expr: want.zeroValue()}
	}
	return b.fit(b.expr(e, want), want, e, what)
}

// unchecked looks for errors in expressions whose expected types were lost to another error.
func (b *body) unchecked(list ...parse.Expr) value {
	for _, e := range list {
		if !needsType(e) {
			b.any(e, nil)
		}
	}
	return value{}
}

// needsType reports whether an expression has no type unless one is expected of it.
func needsType(e parse.Expr) bool {
	switch e := e.(type) {
	case *parse.Items:
		return len(e.Items) == 0 || slices.ContainsFunc(e.Items, needsType)
	case *parse.Lambda:
		return slices.ContainsFunc(e.Params, func(v parse.Var) bool { return v.Type == nil })
	}
	return false
}

// arguments evaluates the arguments of a call, and reports whether they fit its parameters.
func (b *body) arguments(at parse.Expr, callee string, params []*typ, args []parse.Expr) ([]value, bool) {
	if len(args) != len(params) {
		b.errorf(at, "%s takes %s, but is given %d", callee, describeParams(params), len(args))
		b.unchecked(args...)
		return nil, false
	}
	values := b.inOrder(args, func(i int, e parse.Expr) value {
		return b.typed(e, params[i], fmt.Sprintf("argument %d of %s", i+1, callee))
	})
	return values, !slices.Contains(typesOf(values), nil)
}

func describeParams(params []*typ) string {
	if len(params) == 0 {
		return "no arguments"
	}
	return count(len(params), "argument") + " (" + typeList(params) + ")"
}

func (c *compiler) literal(e *parse.Literal) value {
	t := c.known[e.Type]
	if t == c.stringType {
		return value{c.text(e.Text), t}
	}
	return value{&ir.Const{Kind: t.irType().Kind, Value: e.Value}, t}
}
