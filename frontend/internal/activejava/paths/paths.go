// Package paths checks the expressions of properties about an ActiveJava program.
//
// A path starts at a singleton and follows fields through actors, objects and arrays. It can meet
// null or a bad index, so each value comes with a condition under which it exists. Arithmetic
// passes those conditions on. A comparison or a boolean field uses them up: it is false unless they hold.
package paths

import (
	"slices"

	"acton/frontend/internal/activejava/codegen"
	"acton/frontend/internal/activejava/library"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
	"acton/internal/source"
)

// Scope is the check.Scope of a program.
type Scope struct {
	language  string
	program   *typed.Program
	generated codegen.Result
}

// NewScope is given a program before and after its lowering.
func NewScope(language string, program *typed.Program, generated codegen.Result) *Scope {
	return &Scope{language, program, generated}
}

// Language returns the language's name.
func (s *Scope) Language() string { return s.language }

// Condition checks a truth value, and returns nil after an error.
func (s *Scope) Condition(e syntax.Expr, log *source.Log) ir.Expr {
	c := &checker{s, log}
	x := c.truth(e)
	if x.Kind == types.Invalid {
		return nil
	}
	if size(x.word, map[ir.Expr]int{}) > limit.Formula {
		c.fail(e, "with the tests for null and for bad indexes written out, this has more than the limit of %d operators and operands", limit.Formula)
		return nil
	}
	return x.word
}

// size counts a shared expression at each use, as whoever evaluates it does.
func size(e ir.Expr, known map[ir.Expr]int) int {
	if known[e] == 0 {
		n := 1
		for _, operand := range ir.Operands(e) {
			n = min(n+size(operand, known), limit.Formula+1)
		}
		known[e] = n
	}
	return known[e]
}

// Value checks the expression of a definition.
func (s *Scope) Value(e syntax.Expr, log *source.Log) bool {
	return (&checker{s, log}).value(e).Kind != types.Invalid
}

type checker struct {
	*Scope
	log *source.Log
}

// operand is a checked expression. The zero operand stands for one with an error.
type operand struct {
	types.Type
	word   ir.Expr // nil for the name of a class that is no singleton
	exists ir.Expr
}

func always(t types.Type, word ir.Expr) operand { return operand{t, word, lower.Bool(true)} }

func both(x, y ir.Expr) ir.Expr {
	if constant, known := y.(*ir.Const); known && constant.Value != 0 {
		return x
	}
	return lower.Cond(x, y, lower.Bool(false))
}

func apply(p *ir.Primitive, args ...ir.Expr) ir.Expr { return &ir.Builtin{Func: p, Args: args} }

// present is the condition that x exists and is not null.
func (x operand) present() ir.Expr {
	return both(x.exists, codegen.Operation(ir.Ne, x.word, &ir.Const{Kind: x.Word()}, source.Span{}))
}

func (c *checker) fail(at syntax.Expr, format string, args ...any) operand {
	c.log.Errorf(at.Where(), format, args...)
	return operand{}
}

func (c *checker) value(e syntax.Expr) operand {
	x := c.expr(e)
	if x.Kind != types.Invalid && x.word == nil {
		return c.fail(e, "'%s' is a type; a path starts at a singleton actor", x.Type)
	}
	return x
}

func (c *checker) class(name string) *types.Class {
	var found *types.Class
	for _, class := range c.program.Classes {
		if class.Name == name && (found == nil || found.Library || found.Outer != nil && class.Outer == nil) {
			found = class
		}
	}
	return found
}

func (c *checker) named(class *types.Class) operand {
	if !class.Singleton {
		return always(class.Type(), nil)
	}
	return always(class.Type(), &ir.Const{Kind: ir.Actor, Value: ir.ActorValue(c.generated.Instances[class])})
}

func (c *checker) name(e *syntax.Name) operand {
	if class := c.class(e.Text); class != nil {
		return c.named(class)
	}
	var names []string
	for _, class := range c.program.Classes {
		if f := class.Field(e.Text); f != nil && (class.Singleton || f.IsStatic()) && !class.Library {
			return c.fail(e, "a path starts at a singleton actor or a class; did you mean '%s.%s'?", class.Name, e.Text)
		}
		if !class.Library {
			names = append(names, class.Name)
		}
	}
	return c.fail(e, "'%s' is not a defined name, a singleton actor or a class%s", e.Text, source.DidYouMean(e.Text, names))
}

func (c *checker) member(e *syntax.Member) operand {
	x, name := c.expr(e.X), e.Name.Text
	switch {
	case x.Kind == types.Invalid:
		return x
	case x.Kind == types.Array && name == "length":
		return operand{types.Type{Kind: types.Int}, apply(library.Count(false), x.word), x.present()}
	case x.Kind != types.Declared:
		return c.fail(e.Name, "%s has no field '%s'", x.Type, name)
	}
	switch f := x.Class.Field(name); {
	case f == nil && x.Class.Nested(name) != nil:
		return c.named(x.Class.Nested(name))
	case f == nil:
		return c.noField(x.Class, e.Name)
	case f.IsStatic():
		return always(f.Type, codegen.Constant(c.program.Constants[f]))
	case x.word == nil:
		return c.fail(e.X, "'%s' is a type; a path starts at a singleton actor, and follows fields from there", x.Type)
	case x.IsActor():
		return operand{f.Type, c.stateVariable(x, f, e.Span), x.present()}
	default:
		return operand{f.Type, codegen.Unboxed(apply(library.Lookup(false), x.word, lower.Int(f.Index)), f.Type.Word()), x.present()}
	}
}

func (c *checker) noField(class *types.Class, name *syntax.Name) operand {
	var names []string
	for _, ancestor := range class.Ancestors {
		for _, f := range ancestor.Fields {
			names = append(names, f.Name)
		}
	}
	advice := source.DidYouMean(name.Text, names)
	subclasses := c.program.Instantiable(class)
	if i := slices.IndexFunc(subclasses, func(sub *types.Class) bool { return sub.Field(name.Text) != nil }); i >= 0 {
		advice = "; a path follows declared types, so cast to '" + subclasses[i].Name + "' first"
	}
	return c.fail(name, "'%s' has no field named '%s'%s", class.Name, name.Text, advice)
}

func (c *checker) stateVariable(actor operand, f *types.Field, at source.Span) ir.Expr {
	if instance, ok := actor.word.(*ir.Const); ok && actor.Class.Singleton && instance.Value != ir.Nobody {
		return &ir.Load{Space: ir.State, Instance: int(instance.Value - 1), Var: c.generated.Slots[f], VarType: ir.Type{Kind: f.Type.Word()}, Span: at}
	}
	var x ir.Expr = &ir.Const{Kind: f.Type.Word()}
	fields, groups := codegen.GroupBy(c.program.Instantiable(actor.Class), f.In)
	for i, field := range fields {
		classes := c.generated.Indexes(groups[i])
		read := &ir.Field{X: actor.word, Classes: classes, Var: c.generated.Slots[field], Kind: f.Type.Word()}
		if i == 0 {
			x = read
		} else {
			x = lower.Cond(&ir.Is{X: actor.word, Classes: classes}, read, x)
		}
	}
	return x
}

// item is an element of an array or a list.
func (c *checker) item(of operand, at syntax.Expr) operand {
	index := c.unboxed(c.value(at))
	switch {
	case index.Kind == types.Invalid:
		return index
	case index.Kind != types.Int && index.Kind != types.Char:
		return c.fail(at, "an index is an int, not %s", index.Type)
	}
	list, t, i := of.Kind != types.Array, c.program.Named("Object"), lower.Convert(index.Word(), ir.Int, index.word)
	if of.Elem != nil {
		t = *of.Elem
	}
	within := both(lower.Binary(ir.Ge, i, lower.Int(0), at.Where()), lower.Binary(ir.Lt, i, apply(library.Count(list), of.word), at.Where()))
	x := operand{t, apply(library.Lookup(list), of.word, i), both(both(of.exists, index.exists), within)}
	if list && of.Elem != nil { // A raw reference to the list may have added anything.
		return c.narrowed(x, t)
	}
	x.word = codegen.Unboxed(x.word, t.Word())
	return x
}

// narrowed is a cast between references. Where that would fail, the value does not exist.
func (c *checker) narrowed(x operand, to types.Type) operand {
	object := codegen.Boxed(x.word)
	null := codegen.Operation(ir.Eq, object, &ir.Const{Kind: ir.Object}, source.Span{})
	fits := lower.Cond(null, lower.Bool(true), apply(c.generated.Runtime.InstanceOf(to.Erased()), object))
	return operand{to, codegen.Unboxed(object, to.Word()), both(x.exists, fits)}
}

func (c *checker) call(e *syntax.Call) operand {
	of, name := always(c.program.Named("Math"), nil), e.Name.Text
	if e.Target != nil {
		of = c.expr(e.Target)
	}
	list := of.Kind == types.Declared && of.Class.Generic && of.word != nil
	sized := list && name == "size" || of.Is("String") && of.word != nil && name == "length"
	switch count := len(e.Args); {
	case of.Kind == types.Invalid:
		return of
	case sized && count == 0:
		return operand{types.Type{Kind: types.Int}, apply(library.Count(list), of.word), of.present()}
	case (list || of.Is("String") && of.word != nil) && name == "isEmpty" && count == 0:
		return condition(both(of.present(), lower.Binary(ir.Eq, apply(library.Count(list), of.word), lower.Int(0), e.Span)))
	case list && name == "get" && count == 1:
		return c.item(of, e.Args[0])
	case of.Is("String") && of.word != nil && name == "equals" && count == 1:
		of.exists = of.present()
		return c.identity(e, ir.Eq, of, c.value(e.Args[0]))
	case of.Is("Math") && of.Class.Named[name] != nil:
		return c.math(e, of.Class.Named[name])
	}
	return c.fail(e.Name, "a property cannot call '%s'; it can use a list's size(), isEmpty() and get(i), a String's length(), isEmpty() and equals(s), and Math", name)
}

func (c *checker) math(e *syntax.Call, overloads []*types.Method) operand {
	var operands []operand
	var arguments []types.Argument
	for _, arg := range e.Args {
		x := c.unboxed(c.value(arg))
		if x.Kind == types.Invalid {
			return x
		}
		operands, arguments = append(operands, x), append(arguments, types.Argument{x.Type})
	}
	best := c.program.Resolve(overloads, arguments)
	if len(best) != 1 {
		return c.fail(e, "these arguments do not fit Math.%s", overloads[len(overloads)-1])
	}
	call := &ir.Builtin{Func: c.generated.Runtime.Native(best[0]), Span: e.Span}
	result := always(best[0].Result, call)
	for _, x := range operands {
		call.Args, result.exists = append(call.Args, x.as(result.Type)), both(result.exists, x.exists)
	}
	return result
}
