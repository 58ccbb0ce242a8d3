package codegen

import (
	"fmt"
	"strings"

	"acton/frontend/internal/activejava/library"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/lower"
	"acton/internal/ir"
	"acton/internal/source"
)

// builder writes the code of one function.
type builder struct {
	*generator
	actor  *actor
	fn     *ir.Func
	lane   lane
	labels []int
	at     source.Span // the current statement
	blame  source.Span // in the library's code, the place in the program that stands for all of it

	this     ir.Expr
	vars     map[*typed.Var]place
	holes    map[*typed.Hole]ir.Expr
	loops    []loop
	exit     label     // where a handler or a strand ends
	reaction *reaction // nil in a method
	// handler says that a return goes to exit. Otherwise returnsValue says whether it needs a value.
	handler, returnsValue bool
}

type label int

func (g *generator) newBuilder(a *actor, fn *ir.Func, in lane, blame source.Span) *builder {
	b := &builder{
		generator: g, actor: a, fn: fn, lane: in, at: fn.Span, blame: blame, this: &ir.Self{},
		vars: map[*typed.Var]place{}, holes: map[*typed.Hole]ir.Expr{},
	}
	b.exit = b.label()
	return b
}

func (b *builder) finish() {
	for _, in := range b.fn.Code {
		for i, target := range in.Targets {
			in.Targets[i] = b.labels[target]
		}
	}
}

// span returns the place that reports give for a piece of code.
func (b *builder) span(at source.Span) source.Span {
	switch {
	case b.blame.File != nil:
		return b.blame
	case at.File == nil:
		return b.at
	}
	return at
}

func (b *builder) emit(in ir.Instr) int {
	in.Span = b.span(in.Span)
	b.spend(1, in.Span)
	b.fn.Code = append(b.fn.Code, in)
	return len(b.fn.Code) - 1
}

// retract takes back the instructions from one on.
func (b *builder) retract(from int) {
	b.size -= len(b.fn.Code) - from
	b.fn.Code = b.fn.Code[:from]
}

func (b *builder) label() label {
	b.labels = append(b.labels, 0)
	return label(len(b.labels) - 1)
}

func (b *builder) mark(l label) { b.labels[l] = len(b.fn.Code) }

func (b *builder) jump(to label) { b.emit(ir.Instr{Code: ir.Jump, Targets: []int{int(to)}}) }

// unless goes to a label if the test is false, and otherwise goes on.
func (b *builder) unless(test ir.Expr, to label) {
	if constant, known := test.(*ir.Const); known && constant.Value != 0 {
		return
	}
	next := b.label()
	b.emit(ir.Instr{Code: ir.Branch, X: test, Targets: []int{int(next), int(to)}})
	b.mark(next)
}

// when emits code that runs only if the test is true.
func (b *builder) when(test ir.Expr, then func()) {
	end := b.label()
	b.unless(test, end)
	then()
	b.mark(end)
}

// either emits code for both outcomes of a test.
func (b *builder) either(test ir.Expr, then, otherwise func()) {
	end := b.label()
	b.when(test, func() {
		then()
		b.jump(end)
	})
	otherwise()
	b.mark(end)
}

func (b *builder) fail(at source.Span, format string, args ...any) {
	b.emit(ir.Instr{Code: ir.Fail, Span: at, Text: fmt.Sprintf(format, args...)})
}

// local adds a variable. One without a name is a temporary.
func (b *builder) local(name string, k ir.Kind) *ir.Load {
	t := ir.Type{Kind: k}
	b.fn.Locals = append(b.fn.Locals, ir.Var{Name: name, Type: t, Span: b.span(b.at)})
	return &ir.Load{Var: len(b.fn.Locals) - 1, VarType: t}
}

func (b *builder) assign(to *ir.Load, x ir.Expr) { b.emit(ir.Instr{Code: ir.Assign, Dst: to, X: x}) }

// isStable reports whether x gives the same value later, and cannot fail. A temporary never changes while its value is wanted.
func (b *builder) isStable(x ir.Expr) bool {
	switch x := x.(type) {
	case *ir.Const, *ir.Self:
		return true
	case *ir.Load:
		return x.Space == ir.Local && b.fn.Locals[x.Var].Name == ""
	}
	return false
}

// stable evaluates x now, for use later or more than once.
func (b *builder) stable(x ir.Expr) ir.Expr {
	if b.isStable(x) {
		return x
	}
	temporary := b.local("", x.Type().Kind)
	b.assign(temporary, x)
	return temporary
}

// apply calls a primitive. One that writes takes an instruction.
func (b *builder) apply(p *ir.Primitive, at source.Span, args ...ir.Expr) ir.Expr {
	call := &ir.Builtin{Func: p, Args: args, Span: b.span(at)}
	if !p.Writes {
		return call
	}
	result := b.local("", p.Result)
	b.emit(ir.Instr{Code: ir.Perform, Span: at, Dst: result, X: call})
	return result
}

// perform calls a primitive for what it writes.
func (b *builder) perform(p *ir.Primitive, at source.Span, args ...ir.Expr) {
	b.emit(ir.Instr{Code: ir.Perform, Span: at, X: &ir.Builtin{Func: p, Args: args, Span: b.span(at)}})
}

// Boxed gives a word of any kind as an Object.
func Boxed(x ir.Expr) ir.Expr {
	k := x.Type().Kind
	if k == ir.Long || k == ir.Double {
		return &ir.Builtin{Func: library.Boxing(k), Args: []ir.Expr{x}}
	}
	return lower.Convert(k, ir.Object, x)
}

// Unboxed is the inverse of Boxed, for an Object that is known to hold a word of kind k.
func Unboxed(x ir.Expr, k ir.Kind) ir.Expr {
	if k == ir.Long || k == ir.Double {
		return &ir.Builtin{Func: library.Unboxing(k), Args: []ir.Expr{x}}
	}
	return lower.Convert(ir.Object, k, x)
}

func zero(k ir.Kind) ir.Expr { return &ir.Const{Kind: k} }

func compare(op ir.Op, x, y ir.Expr) ir.Expr { return lower.Binary(op, x, y, source.Span{}) }

func not(x ir.Expr) ir.Expr { return lower.Unary(ir.Not, x) }

// nonNull returns x, the value of e, with a check that it is not null. The action completes "cannot ...".
func (b *builder) nonNull(x ir.Expr, e typed.Expr, at source.Span, action string) ir.Expr {
	if neverNull(e) {
		return x
	}
	complaint := "cannot " + action + ", because " + quoted(e.Info().Span) + " is null"
	if x.Type().Kind != ir.Actor {
		return b.apply(library.NonNull(complaint), at, x)
	}
	x = b.stable(x)
	b.when(compare(ir.Eq, x, zero(ir.Actor)), func() { b.fail(at, "%s", complaint) })
	return x
}

func neverNull(e typed.Expr) bool {
	switch e := e.(type) {
	case *typed.This, *typed.Singleton, *typed.New, *typed.NewArray, *typed.Concat:
		return true
	case *typed.Const:
		return e.IsString || e.Word != 0 || e.Type.IsPrimitive()
	case *typed.Convert:
		return e.Type.IsPrimitive() || neverNull(e.X)
	}
	return e.Info().Type.IsPrimitive()
}

// quoted shows a piece of source on one short line.
func quoted(at source.Span) string {
	const longest = 60
	if at.End-at.Start > longest {
		return "this expression"
	}
	return "'" + strings.Join(strings.Fields(at.Text()), " ") + "'"
}
