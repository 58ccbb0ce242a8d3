package theatr

import (
	"cmp"
	"maps"
	"slices"

	"acton/frontend/internal/lower"
	"acton/frontend/internal/theatr/library"
	"acton/frontend/internal/theatr/parse"
	"acton/internal/ir"
	"acton/internal/source"
)

// items evaluates a container or a tuple that is written out.
func (b *body) items(e *parse.Items, want *typ) value {
	word := e.Word
	switch {
	case word != "":
	case want.isContainer(), want.is("Tuple"):
		word = want.word
	case len(e.Semicolons) > 0:
		word = "Dict"
	default:
		word = "List"
	}
	if !want.is(word) {
		want = nil
	}
	width := 1 // how many types the items have in turn
	switch word {
	case "Tuple":
		if width = len(e.Items); width < 2 {
			return b.errorf(e, "a tuple has at least two items")
		}
	case "Dict":
		if width = 2; len(e.Items)%2 != 0 || slices.ContainsFunc(e.Semicolons, func(i int) bool { return i%2 != 0 }) {
			return b.errorf(e, "a Dict is written in pairs, as [key, value; key, value]")
		}
	}
	if len(e.Items) == 0 {
		if want == nil {
			return b.errorf(e, "nothing here says what this empty container holds; write the type, as in new List<int>()")
		}
		return value{want.zeroValue(), want}
	}
	args := make([]*typ, width)
	items := b.inOrder(e.Items, func(i int, item parse.Expr) value {
		v := b.expr(item, cmp.Or(want.arg(i%width), args[i%width]))
		if i < width || v.typ != nil && v.typ == want.arg(i%width) {
			args[i%width] = v.typ
		}
		return v
	})
	for i := range items {
		items[i] = b.fit(items[i], args[i%width], e.Items[i], "like the others in this "+word+", each")
	}
	t := b.compound(e, word, args...)
	if t == nil {
		return value{}
	}
	return value{builtin(library.Make(t.shape), e.Span, boxAll(items)...), t}
}

func (b *body) prepend(e *parse.Binary, want *typ) value {
	if !want.is("List") {
		want = nil
	}
	x := b.expr(e.X, want.arg(0))
	if e.Y.Base().Effects {
		x = b.keep(x)
	}
	rest := b.typed(e.Y, b.compound(e, "List", x.typ), "what follows '|'")
	return value{builtin(library.Prepend(), e.Span, box(x), rest.Expr), rest.typ}
}

// step is one field or index on the way into a value.
type step struct {
	of, typ *typ
	key     ir.Expr
	at      source.Span
}

func (s step) get(cell ir.Expr) value {
	switch s.of.word {
	case "string":
		return value{builtin(library.Item(ir.Char), s.at, cell, s.key), s.typ}
	case "Dict":
		return unbox(builtin(library.Lookup(), s.at, cell, s.key), s.typ)
	case "Tuple", "struct":
		return unbox(builtin(library.Part(), s.at, cell, s.key), s.typ)
	}
	return unbox(builtin(library.Item(ir.Object), s.at, cell, s.key), s.typ)
}

func (s step) set(cell ir.Expr, item value) value {
	if s.of.is("Dict") {
		return value{builtin(library.WithKey(), s.at, cell, s.key, box(item)), s.of}
	}
	return value{builtin(library.WithItem(), s.at, cell, s.key, box(item)), s.of}
}

// indexStep evaluates the index of a value of type t. The step's typ is nil after an error.
func (b *body) indexStep(t *typ, e *parse.Index) step {
	s := step{of: t, at: e.Span, key: lower.Int(0)}
	switch literal, _ := e.At.(*parse.Literal); {
	case t == nil:
		b.unchecked(e.At)
	case t.is("List", "Array", "string"):
		s.key, s.typ = b.typed(e.At, b.intType, "an index").Expr, cmp.Or(t.arg(0), b.charType)
	case t.is("Dict"):
		s.key, s.typ = box(b.typed(e.At, t.arg(0), "a key of this Dict")), t.arg(1)
	case t.is("Set"):
		b.errorf(e, "a Set has no indexes; test for an item with contains(x)")
	case !t.is("Tuple"):
		b.errorf(e, "%s has no items to index", t.a())
	case literal == nil || literal.Type != "int":
		b.errorf(e.At, "the index of a tuple must be written as a number, since its items differ in type")
	case literal.Value >= int64(len(t.args)):
		b.errorf(e.At, "the tuple %s has only the items 0 to %d", t, len(t.args)-1)
	default:
		s.key, s.typ = lower.Int(int(literal.Value)), t.args[literal.Value]
	}
	return s
}

func (b *body) fieldStep(t *typ, e *parse.Member) step {
	name := e.Name.Text
	switch {
	case t == nil:
	case t.is("actor"):
		b.errorf(e.Name, "an actor's variables are its own; ask for '%s' with a message", name)
	case slices.Contains(methodsOf(t), name):
		b.errorf(e.Name, "'%s' is a method; write %[1]s(...)", name)
	case !t.is("struct"):
		b.errorf(e.Name, "%s has no fields", t.a())
	default:
		if i, ok := t.fields[name]; ok {
			return step{of: t, typ: t.args[i], key: lower.Int(i), at: e.Span}
		}
		b.errorf(e.Name, "the struct '%s' has no field named '%s'%s", t, name, source.DidYouMean(name, slices.Sorted(maps.Keys(t.fields))))
	}
	return step{key: lower.Int(0)}
}

func (b *body) index(e *parse.Index) value {
	x := b.expr(e.X, nil)
	if e.At.Base().Effects {
		x = b.keep(x)
	}
	if s := b.indexStep(x.typ, e); s.typ != nil {
		return s.get(x.Expr)
	}
	return value{}
}

func (b *body) member(e *parse.Member, want *typ) value {
	if name, ok := e.X.(*parse.Name); ok && b.classes[name.Text] != nil && b.lookup(name.Text) == nil {
		return b.errorf(e, "a message needs an actor to go to, as in %s.%s(...) | target", name.Text, e.Name.Text)
	}
	x := b.expr(e.X, nil)
	if e.Called {
		return b.method(x, e, want)
	}
	if s := b.fieldStep(x.typ, e); s.typ != nil {
		return s.get(x.Expr)
	}
	return value{}
}

func methodsOf(t *typ) []string {
	switch t.word {
	case "string":
		return []string{"size"}
	case "List":
		return []string{"size", "contains", "remove", "add", "map", "head", "tail"}
	case "Array", "Set":
		return []string{"size", "contains", "remove", "add", "map"}
	case "Dict":
		return []string{"size", "contains", "remove", "keys"}
	}
	return nil
}

func (b *body) method(x value, e *parse.Member, want *typ) value {
	t, name := x.typ, e.Name.Text
	switch {
	case t == nil:
		return b.unchecked(e.Args...)
	case t.is("actor"):
		return b.errorf(e, "a message is sent as %s(...) | %s", name, e.X.Base().Span.Text())
	case !slices.Contains(methodsOf(t), name):
		return b.errorf(e.Name, "%s has no method named '%s'%s", t.a(), name, source.DidYouMean(name, methodsOf(t)))
	case name == "map":
		return b.mapItems(b.keep(x), e, want)
	case (name == "contains" || name == "remove") && t.arg(0).hasFunc:
		return b.errorf(e.Name, "'%s' compares the items, and functions cannot be compared", name)
	}
	var params []*typ
	if name == "contains" || name == "remove" || name == "add" {
		params = t.args[:1]
	}
	if len(e.Args) > 0 && e.Args[0].Base().Effects {
		x = b.keep(x)
	}
	args, ok := b.arguments(e, "'"+name+"'", params, e.Args)
	if !ok {
		return value{}
	}
	apply := func(f *ir.Primitive) ir.Expr {
		return builtin(f, e.Span, append([]ir.Expr{x.Expr}, boxAll(args)...)...)
	}
	switch name {
	case "size":
		return value{apply(library.Size()), b.intType}
	case "contains":
		return value{apply(library.Contains()), b.boolType}
	case "remove":
		return value{apply(library.Remove()), t}
	case "add":
		return value{apply(library.Add()), t}
	case "keys":
		return value{apply(library.Keys()), b.compound(e, "List", t.arg(0))}
	case "head":
		return unbox(apply(library.Head()), t.arg(0))
	}
	return value{apply(library.Tail()), t}
}

// mapItems writes map as a loop, since the function may print, send or choose.
func (b *body) mapItems(x value, e *parse.Member, want *typ) value {
	if len(e.Args) != 1 {
		return b.errorf(e, "'map' takes one function, but is given %s", count(len(e.Args), "argument"))
	}
	var f value
	if lambda, ok := e.Args[0].(*parse.Lambda); ok {
		f = b.lambda(lambda, x.typ.args, want.arg(0))
	} else {
		f = b.expr(e.Args[0], nil)
	}
	switch {
	case f.typ == nil:
		return value{}
	case !f.typ.is("func") || !slices.Equal(f.typ.params(), x.typ.args) || f.typ.result() == b.voidType:
		return b.errorf(e.Args[0], "'map' needs a function that takes %s and gives a value, but this is %s", x.typ.arg(0).a(), f.typ.a())
	}
	f, t := b.keep(f), b.compound(e, x.typ.word, f.typ.result())
	mapped, i, top, done := b.Save(t.zeroValue()), b.Save(lower.Int(0)), b.Label(), b.Label()
	b.Mark(top)
	b.Unless(lower.Binary(ir.Lt, i, builtin(library.Size(), e.Span, x.Expr), e.Span), done)
	item := b.callValue(f, []value{unbox(builtin(library.Part(), e.Span, x.Expr, i), x.typ.arg(0))}, e)
	b.Store(mapped, builtin(library.Add(), e.Span, mapped, box(item)))
	b.Store(i, lower.Binary(ir.Add, i, lower.Int(1), e.Span))
	b.Jump(top)
	b.Mark(done)
	return value{mapped, t}
}
