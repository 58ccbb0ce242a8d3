package theatr

import (
	"acton/frontend/internal/lower"
	"acton/frontend/internal/theatr/parse"
	"acton/internal/ir"
)

// place is a variable, and the way to a part of it. Its typ is nil after an error.
type place struct {
	root  *ir.Load
	steps []step
	typ   *typ
}

// place evaluates the indexes of what is assigned.
func (b *body) place(e parse.Expr) place {
	var p place
	var s step
	switch e := e.(type) {
	case *parse.Name:
		p.root, p.typ = b.writable(e)
		return p
	case *parse.Index:
		if p = b.place(e.X); p.typ == b.stringType {
			b.errorf(e, "the bytes of a string cannot be assigned; build a new string with '+'")
			return place{}
		}
		s = b.indexStep(p.typ, e)
	case *parse.Member:
		if e.Called {
			b.errorf(e, "a method gives a new value, which cannot be assigned")
			return place{}
		}
		p = b.place(e.X)
		s = b.fieldStep(p.typ, e)
	default:
		b.errorf(e, "only a variable, a field or an item can be assigned; to compare, write '=='")
		return place{}
	}
	s.key = b.keep(value{Expr: s.key}).Expr
	return place{p.root, append(p.steps, s), s.typ}
}

func (p place) get() value {
	v := value{p.root, p.typ}
	for _, s := range p.steps {
		v = s.get(v.Expr)
	}
	return v
}

// store assigns a place. Since cells never change, each one on the way is made anew.
func (b *body) store(p place, v value) {
	if p.typ == nil || v.typ == nil {
		return
	}
	cells := []ir.Expr{p.root}
	for i := 1; i < len(p.steps); i++ {
		cells = append(cells, b.Save(p.steps[i-1].get(cells[i-1]).Expr))
	}
	for i := len(p.steps) - 1; i >= 0; i-- {
		v = p.steps[i].set(cells[i], v)
	}
	b.Store(p.root, v.Expr)
}

// isNew reports whether an expression starts with 'new'.
func isNew(e parse.Expr) bool {
	_, made := e.(*parse.New)
	items, written := e.(*parse.Items)
	return made || written && items.Made
}

// assign evaluates x = y. If the value is not wanted, this is a whole statement.
func (b *body) assign(e *parse.Binary, wanted bool) value {
	name, _ := e.X.(*parse.Name)
	var actor *parse.Name
	if !wanted {
		actor = name
	}
	if name != nil && isNew(e.Y) && b.conditional == 0 && b.isFree(name) {
		v := b.initialiser(actor, e.Y, nil)
		place := b.variable(name, v.typ).place.(*ir.Load)
		b.Store(place, v.word())
		return value{place, v.typ}
	}
	p := b.place(e.X)
	if p.typ == nil {
		return b.unchecked(e.Y)
	}
	v := b.fit(b.initialiser(actor, e.Y, p.typ), p.typ, e.Y, "'"+e.X.Base().Span.Text()+"'")
	if wanted {
		v = b.keep(v)
	}
	b.store(p, v)
	return v
}

// isFree reports whether a name can be declared by an assignment, since no variable has it.
func (b *body) isFree(name *parse.Name) bool {
	return b.lookup(name.Text) == nil && name.Text != "sender" && name.Text != "none"
}

// initialiser evaluates what a variable gets. If that is an actor which main makes directly
// in its own block, properties know it by the variable's name.
func (b *body) initialiser(variable *parse.Name, e parse.Expr, want *typ) value {
	if made, ok := e.(*parse.New); ok && b.fn == b.main && b.scope == b.top {
		return b.construct(made, variable)
	}
	return b.expr(e, want)
}

func (b *body) declaration(s *parse.Declare) {
	var t *typ
	var v value
	if s.Type.Word == "Tuple" && s.Value != nil {
		v = b.inferredTuple(s)
		t = v.typ
	} else {
		t = b.resolve(s.Type)
	}
	switch first := b.scope.symbols[s.Name.Text]; {
	case s.Value == nil && first != nil:
		b.errorf(s.Name, "'%s' is already declared in this block, on line %d; only a declaration with a first value can hide it", s.Name.Text, first.name.Span.Line())
	case s.Value == nil:
		v.Expr = t.zeroValue()
	case s.Type.Word == "Tuple":
	case t == nil:
		b.unchecked(s.Value)
	default:
		v = b.fit(b.initialiser(s.Name, s.Value, t), t, s.Value, "'"+s.Name.Text+"'")
	}
	b.Store(b.variable(s.Name, t).place.(*ir.Load), v.word())
}

func (b *body) inferredTuple(s *parse.Declare) value {
	e := s.Value
	if items, ok := e.(*parse.Items); ok && items.Word == "" {
		e = &parse.Items{Node: items.Node, Word: "Tuple", Items: items.Items}
	}
	v := b.expr(e, nil)
	if v.typ != nil && !v.typ.is("Tuple") {
		return b.errorf(e, "'%s' must be a tuple, but this is %s", s.Name.Text, v.typ.a())
	}
	return v
}

func (b *body) unpack(s *parse.Unpack) {
	want := &typ{word: "Tuple", args: make([]*typ, len(s.Names))}
	for i, name := range s.Names {
		if known := b.lookup(name.Text); known != nil {
			want.args[i] = known.typ
		}
	}
	tuple := b.keep(b.expr(s.Value, want))
	if t := tuple.typ; t != nil && (!t.is("Tuple") || len(t.args) != len(s.Names)) {
		tuple = b.errorf(s.Value, "this must be a tuple of %s, but it is %s", count(len(s.Names), "item"), t.a())
	}
	for i, name := range s.Names {
		if name.Text == "_" {
			continue
		}
		item := unbox(part(tuple.word(), i), tuple.typ.arg(i))
		if b.isFree(name) {
			b.variable(name, item.typ)
		}
		p := b.place(name)
		if p.typ != nil && item.typ != nil && p.typ != item.typ {
			item = b.errorf(name, "'%s' is %s, but its item of the tuple is %s", name.Text, p.typ.a(), item.typ.a())
		}
		b.store(p, item)
	}
}

func (b *body) update(s *parse.Update) {
	p := b.place(s.Place)
	var y value
	switch {
	case p.typ == nil && s.Value != nil:
		b.unchecked(s.Value)
		return
	case p.typ == nil:
		return
	case s.Value != nil:
	case p.typ == b.intType:
		y = value{lower.Int(1), p.typ}
	case p.typ == b.floatType:
		y = value{&ir.Const{Kind: ir.Double, Value: ir.RealValue(1)}, p.typ}
	default:
		b.errorf(s, "'%s%[1]s' takes an int or a float, not %s", s.Op, p.typ.a())
		return
	}
	old := p.get()
	if s.Value != nil {
		if s.Value.Base().Effects {
			old = b.keep(old)
		}
		y = b.expr(s.Value, nil)
	}
	b.store(p, b.operate(s.Op, old, y, s))
}
