package parser

import (
	"slices"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/syntax"
)

func (p *parser) modifiers() (set ast.Modifiers) {
	for {
		i := slices.Index(ast.ModifierWords(), p.Tok.Text)
		switch {
		case p.At("@"):
			p.annotation()
			continue
		case p.At("default") && !p.Peek(1).Is(":", "->"):
			p.refuse(p.Tok.Span, "default methods", "use an abstract class")
		case p.At("sealed") && p.Peek(1).Kind == syntax.Fixed && p.Peek(2).Kind == syntax.Word && !p.Peek(1).Is("=", ".", "(", "<--"):
			p.refuse(p.Tok.Span, "'sealed'", "")
		case i < 0, !p.At(p.Tok.Text), p.At("native") && !p.library, p.At("linear") && !p.atLinear():
			return set
		}
		modifier := ast.Modifiers(1 << i)
		if set.Has(modifier) {
			p.Errorf(p.Tok.Span, "the modifier '%s' is repeated", p.Tok.Text)
		} else if set.Has(ast.Access) && modifier.Has(ast.Access) {
			p.Errorf(p.Tok.Span, "only one of 'public', 'protected' and 'private' may be given")
		}
		set |= modifier
		p.Next()
	}
}

// atLinear tells the modifier from a type or a variable that is named linear.
func (p *parser) atLinear() bool {
	next := p.Peek(1)
	return next.Is("class", "interface", "aclass", "ainterface", "public", "protected", "private", "static", "final", "abstract") ||
		p.atPrimitive(1) || next.Kind == syntax.Word && p.Peek(2).Kind == syntax.Word
}

func (p *parser) annotation() {
	start := p.Next()
	if !p.Accept("Override", "SuppressWarnings") {
		p.refuse(start.Span, "the annotation '@"+p.Tok.Text+"'", "only @Override and @SuppressWarnings may be written")
	}
	if p.Accept("(") {
		for p.Tok.Kind == syntax.String || p.At("value", "=", "{", "}", ",") {
			p.Next()
		}
		p.Expect(")", "to close the annotation")
	}
}

// atClass reports whether a type's declaration starts here. The words actor and message are also ordinary names.
func (p *parser) atClass() bool {
	named := p.At("actor", "message") && p.Peek(1).Kind == syntax.Word
	return p.At("class", "interface", "aclass", "ainterface") ||
		named && p.At("actor") && p.Peek(2).Is("{", "extends", "implements", "returns", "<") ||
		named && p.At("message") && p.Peek(2).Is("(", "<") && !p.atMethodReturningMessage()
}

func (p *parser) atMethodReturningMessage() bool {
	n := 3
	for p.Peek(n).Kind != syntax.End && !p.Peek(n).Is(")", ";", "{") {
		n++
	}
	return p.Peek(n).Is(")") && p.Peek(n+1).Is("{")
}

func (p *parser) class(modifiers ast.Modifiers) *ast.Class {
	keyword := p.Next()
	c := &ast.Class{
		Modifiers: modifiers, Name: p.Name("a name after '" + keyword.Text + "'"), IsSingle: keyword.Is("actor"),
		Active: keyword.Is("aclass", "ainterface", "actor"), Interface: keyword.Is("interface", "ainterface"),
	}
	p.refuseTypeParameters()
	if keyword.Is("message") {
		p.message(c)
		return c
	}
	c.Extends, c.Implements = p.supertypes("extends"), p.supertypes("implements")
	if p.Accept("returns") {
		c.Returns = p.typ()
	}
	open := p.Expect("{", "to open the body of '"+c.Name.Text+"'")
	p.Nested(func() {
		for !p.At("}") && p.Tok.Kind != syntax.End {
			p.recovering(func() { p.member(c) })
		}
	})
	p.Close(open, "}")
	return c
}

func (p *parser) refuseTypeParameters() {
	if p.At("<") && p.library {
		p.Next()
		p.typeArguments(&ast.Type{})
	} else if p.At("<") {
		p.refuse(p.Tok.Span, "declared type parameters", "only the library's lists and queues are generic")
	}
}

func (p *parser) supertypes(keyword string) (list []*ast.Type) {
	for more := p.Accept(keyword); more; more = p.Accept(",") {
		list = append(list, p.typ())
	}
	return list
}

// message gives a class a public field for each parameter, and a constructor that moves the parameters into them.
func (p *parser) message(c *ast.Class) {
	constructor := &ast.Method{Name: c.Name, Role: ast.Constructor, Modifiers: ast.Public, Params: p.parameters(), Body: &ast.Block{Node: c.Name.Node}}
	for _, param := range constructor.Params {
		c.Fields = append(c.Fields, &ast.Var{Name: param.Name, Modifiers: ast.Public | param.Modifiers, Type: param.Type})
		param.Modifiers = 0
		at := param.Name.Node
		field := &ast.Select{Node: at, X: &ast.This{Node: at}, Name: param.Name}
		constructor.Body.Stmts = append(constructor.Body.Stmts, &ast.Store{Node: at, X: field, Y: param.Name})
	}
	c.Methods = append(c.Methods, constructor)
	p.semicolon()
}

func (p *parser) member(c *ast.Class) {
	if p.Accept(";") {
		return
	}
	modifiers := p.modifiers()
	p.refuseTypeParameters()
	p.refuseDraft(c)
	switch {
	case p.atClass():
		c.Classes = append(c.Classes, p.class(modifiers))
	case p.At("{"):
		p.refuse(p.Tok.Span, "initialiser blocks", "use a constructor")
	case p.At("react"):
		c.Methods = append(c.Methods, p.reactor(modifiers))
	case p.At("event") && p.pastType(1) > 0 && p.Peek(p.pastType(1)).Kind == syntax.Word:
		p.Next()
		for t, more := p.typ(), true; more; more = p.Accept(",") {
			c.Fields = append(c.Fields, &ast.Var{Name: p.Name("the event's name"), Modifiers: modifiers, Type: t, Event: true})
		}
		p.semicolon()
	case p.Tok.Kind == syntax.Word && p.Peek(1).Is("("):
		if !p.At(c.Name.Text) {
			p.Failf(p.Tok.Span, "the method '%s' needs a return type; a constructor is named '%s'", p.Tok.Text, c.Name.Text)
		}
		m := &ast.Method{Name: p.AnyName(), Role: ast.Constructor, Modifiers: modifiers, Params: p.parameters()}
		c.Methods = append(c.Methods, p.body(m))
	default:
		t := p.typ()
		if !p.Peek(1).Is("(") {
			c.Fields = append(c.Fields, p.declarators(modifiers, t, false)...)
			p.semicolon()
			return
		}
		m := &ast.Method{Name: p.Name("the method's name"), Modifiers: modifiers, Params: p.parameters()}
		m.Result = p.brackets(t)
		c.Methods = append(c.Methods, p.body(m))
	}
}

// refuseDraft names the notations of the thesis's appendices, which the language later dropped.
func (p *parser) refuseDraft(c *ast.Class) {
	at, draft := p.Tok.Span, "the draft notation '"+p.Tok.Text+"'"
	switch {
	case p.At(c.Name.Text):
	case p.At("cons") && p.Peek(1).Is("(", "{"):
		p.refuse(at, draft, "a constructor is named after its class")
	case p.At("notification") && p.Peek(1).Kind == syntax.Word && p.Peek(2).Is("(") && !p.atMethodReturningMessage():
		p.refuse(at, draft, "write 'message'")
	case p.At("state") && (p.Peek(1).Is("{") || p.pastType(1) > 0 && p.Peek(p.pastType(1)).Kind == syntax.Word):
		p.refuse(at, draft, "declare plain fields")
	}
}

func (p *parser) reactor(modifiers ast.Modifiers) *ast.Method {
	start := p.Tok
	m := &ast.Method{Name: p.AnyName(), Role: ast.Reactor, Modifiers: modifiers}
	if p.Accept("-") {
		p.Expect("when", "after 'react-'")
		m.Name, m.Role = &ast.Name{Node: p.From(start), Text: "react-when"}, ast.When
		m.Condition = p.parenthesized("react-when")
		return p.body(m)
	}
	if p.At("(") && p.pastType(1) > 0 && p.Peek(p.pastType(1)).Is(")") {
		p.refuse(p.Peek(1).Span, "the draft notation of a reactor without a parameter's name", "write 'react (Type name)'")
	}
	if m.Params = p.parameters(); len(m.Params) != 1 {
		p.Failf(p.From(start).Span, "a reactor has exactly one parameter; declare a 'message' to carry several values, or none")
	}
	return p.body(m)
}

func (p *parser) parameters() (params []*ast.Var) {
	p.Expect("(", "to open the parameters")
	p.List(")", func() { params = append(params, p.variable(p.modifiers(), p.typ())) })
	return params
}

func (p *parser) variable(modifiers ast.Modifiers, t *ast.Type) *ast.Var {
	if p.At("...") {
		p.refuseWord()
	}
	return &ast.Var{Name: p.Name("a name after the type"), Modifiers: modifiers, Type: p.brackets(t)}
}

func (p *parser) declarators(modifiers ast.Modifiers, t *ast.Type, local bool) (vars []*ast.Var) {
	for more := true; more; more = p.Accept(",") {
		v := p.variable(modifiers, t)
		if v.Moves = local && p.Accept("<--"); v.Moves || p.Accept("=") {
			v.Value = p.initialiser()
		}
		vars = append(vars, v)
	}
	return vars
}

func (p *parser) body(m *ast.Method) *ast.Method {
	if p.refuseWord(); !p.Accept(";") {
		if !p.At("{") {
			p.Unexpected("'{' to open the body of '" + m.Name.Text + "'")
		}
		m.Damaged = !p.Contained(func() { m.Body = p.block() })
		if m.Damaged && p.Tok.Kind == syntax.End { // The body may have swallowed other members.
			p.Spoil()
		}
	}
	return m
}
