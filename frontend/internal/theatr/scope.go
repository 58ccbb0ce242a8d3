package theatr

import (
	"fmt"
	"maps"
	"slices"

	"acton/frontend/internal/theatr/parse"
	"acton/internal/ir"
	"acton/internal/source"
)

// symbol is what a name stands for.
type symbol struct {
	name  *parse.Name
	typ   *typ
	place ir.Expr // a Load, unless it is sender or self
	owner *body   // nil for a global

	function *function // of a nested function, whose closure is in place
	global   *global
}

// global is what is known of a global variable.
type global struct {
	first    ir.Expr
	assigned bool
}

// globalMark is the Instance of a Load that names a global, until the link.
const globalMark = -1

// use is a place where a function names a global.
type use struct {
	global *global
	at     *parse.Name
}

// scope is the names of one block.
type scope struct {
	outer   *scope
	symbols map[string]*symbol
}

// within runs f in a block of its own.
func (b *body) within(f func()) {
	b.scope = &scope{outer: b.scope}
	f()
	b.scope = b.scope.outer
}

// lookup returns the variable or the nested function that a name stands for, or nil.
func (b *body) lookup(name string) *symbol {
	for s := b.scope; s != nil; s = s.outer {
		if found := s.symbols[name]; found != nil {
			return found
		}
	}
	return b.globals[name]
}

// bind enters a symbol in the current block. A "_" binds nothing where a pattern has it.
func (b *body) bind(s *symbol) *symbol {
	if b.scope.symbols == nil {
		b.scope.symbols = map[string]*symbol{}
	}
	s.owner, b.scope.symbols[s.name.Text] = b, s
	return s
}

// variable declares a variable. One directly in a class is part of the actor's state.
func (b *body) variable(name *parse.Name, t *typ) *symbol {
	if b.fn.role != startUpRole || b.scope != b.top {
		return b.bind(&symbol{name: name, typ: t, place: b.Local(name.Text, t.irType(), name.Span)})
	}
	class := b.fn.class.ir
	if hidden := b.scope.symbols[name.Text]; hidden != nil {
		v := &class.Vars[hidden.place.(*ir.Load).Var]
		v.Name = fmt.Sprintf("%s@%d:%d", v.Name, v.Span.Line(), v.Span.Place().Column)
	}
	place := &ir.Load{Space: ir.State, Var: len(class.Vars), VarType: t.irType(), Span: name.Span}
	class.Vars = append(class.Vars, ir.Var{Name: name.Text, Type: t.irType(), Span: name.Span})
	b.state = append(b.state, value{place, t})
	return b.bind(&symbol{name: name, typ: t, place: place})
}

// copies reports whether the function has a copy of a symbol, rather than the symbol itself.
func (b *body) copies(s *symbol) bool { return b.closure != nil && s.owner != nil && s.owner != b }

// read returns a symbol's value. A closure gets a copy of each outer one that it reads.
func (b *body) read(s *symbol, at *parse.Name) value {
	if s.global != nil {
		b.fn.uses = append(b.fn.uses, use{s.global, at})
	}
	if !b.copies(s) {
		if load, ok := s.place.(*ir.Load); ok {
			here := *load
			here.Span = at.Span
			return value{&here, s.typ}
		}
		return value{s.place, s.typ}
	}
	index, ok := b.copied[s]
	if !ok {
		b.captures = append(b.captures, s)
		index = len(b.captures)
		b.copied[s] = index
	}
	if s.function != nil {
		return value{part(b.closure, index), s.typ}
	}
	return unbox(part(b.closure, index), s.typ)
}

// writable returns the variable that a name stands for, if this function may assign it.
func (b *body) writable(name *parse.Name) (*ir.Load, *typ) {
	s := b.lookup(name.Text)
	switch {
	case name.Text == "sender" || name.Text == "none" || s == nil && name.Text == "self" && b.class != nil:
		b.errorf(name, "'%s' cannot be assigned", name.Text)
	case s == nil && b.named[name.Text] != nil, s != nil && s.function != nil:
		b.errorf(name, "'%s' is a function, not a variable", name.Text)
	case s == nil:
		b.unknown(name)
	case b.copies(s):
		b.errorf(name, "a lambda or a nested function has only a copy of '%s', and cannot assign it", name.Text)
	default:
		if s.global != nil {
			s.global.assigned = true
		}
		return b.read(s, name).Expr.(*ir.Load), s.typ
	}
	return nil, nil
}

func (b *body) unknown(name *parse.Name) value {
	switch text := name.Text; {
	case b.classes[text] != nil:
		return b.errorf(name, "'%s' is a class; make an actor of it with new %[1]s(...)", text)
	case b.structs[text] != nil:
		return b.errorf(name, "'%s' is a struct; make one with new %[1]s()", text)
	case text == "null" || text == "nil":
		return b.errorf(name, "'%s' is not declared; write 'none' for no actor", text)
	case text == "self" || text == "this":
		return b.errorf(name, "'%s' is not declared; 'self' is the running actor, inside a class only", text)
	}
	return b.errorf(name, "'%s' is not declared%s", name.Text, b.suggest(name))
}

// suggest offers a visible name that is close to one that is not.
func (b *body) suggest(name *parse.Name) string {
	if b.log.Full() {
		return ""
	}
	var names []string
	for s := b.scope; s != nil; s = s.outer {
		names = append(names, slices.Sorted(maps.Keys(s.symbols))...)
	}
	names = slices.Concat(names, slices.Sorted(maps.Keys(b.globals)), slices.Sorted(maps.Keys(b.named)), []string{"true", "false", "print", "sender"})
	return source.DidYouMean(name.Text, names)
}

func (b *body) name(e *parse.Name, want *typ) value {
	switch s := b.lookup(e.Text); {
	case e.Text == "none" && want.is("func"):
		return value{want.zeroValue(), want}
	case e.Text == "none":
		return value{b.actorType.zeroValue(), b.actorType}
	case e.Text == "sender" && b.sender == nil:
		return b.errorf(e, "there is a 'sender' only in a handler and in 'drop'")
	case e.Text == "sender":
		return b.read(b.sender, e)
	case s != nil && s.function != nil:
		return value{b.read(s, e).Expr, b.asValue(s.function, e)}
	case s != nil:
		return b.read(s, e)
	case b.named[e.Text] != nil:
		f := b.named[e.Text]
		return value{f.closure(nil), b.asValue(f, e)}
	case e.Text == "self" && b.class != nil:
		b.extension(e, "'self'")
		return b.read(b.self, e)
	case e.Text == "geturl" || e.Text == "flush":
		return b.errorf(e, "the built-in '%s' can only be called", e.Text)
	}
	return b.unknown(e)
}
