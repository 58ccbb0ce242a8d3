package acton

import "acton/frontend/internal/syntax"

// Parse reads a whole program.
func Parse(p *syntax.Parser) *syntax.Model {
	return p.Declarations(func(m *syntax.Model) { declaration(p, m) }, p.Instance)
}

func declaration(p *syntax.Parser, m *syntax.Model) {
	switch {
	case p.At("enum"):
		m.Enums = append(m.Enums, p.Enum())
	case p.At("env"):
		m.Constants = append(m.Constants, constants(p)...)
	default:
		m.Classes = append(m.Classes, actor(p))
	}
}

func constants(p *syntax.Parser) []*syntax.Var {
	p.Extension(p.Next().Span, "'env'")
	t := syntax.Type{Name: valueType(p)}
	var list []*syntax.Var
	for more := true; more; more = p.Accept(",") {
		v := &syntax.Var{Name: p.Name("the name of the constant"), Type: t}
		if p.Accept("=") {
			v.Value = p.Expr()
		}
		list = append(list, v)
	}
	p.Semicolon()
	return list
}

func actor(p *syntax.Parser) *syntax.Class {
	if !p.Accept("actor") {
		p.Unexpected("'actor' or 'main'", "actor", "main")
	}
	class := &syntax.Class{Name: p.Name("the name of the actor")}
	p.Head(func() {
		if p.Accept("extends") {
			class.Parent = p.Name("the actor that is extended")
		}
		if !p.Accept("(") {
			p.Unexpected("the size of the mailbox, as in "+class.Name.Text+"(10)", "extends")
		}
		class.Capacity = p.ConstantSize("the mailbox", ")")
		p.Expect(")", "after the size of the mailbox")
	})
	b := &actorBody{Parser: p, class: class, due: []string{"knownactors", "actorvars"}}
	if end := p.ClassBody(b.member); end.Is("}") {
		b.requireSections(end)
	}
	return class
}

// actorBody keeps track of the sections, which are required and have an order.
type actorBody struct {
	*syntax.Parser
	class *syntax.Class
	due   []string
	lost  bool // after one complaint, the order is no longer followed
}

func (b *actorBody) member() {
	switch {
	case b.At("knownactors"):
		b.section(knownActor)
	case b.At("actorvars"):
		b.section(variables)
	case b.At("msghandler"):
		b.requireSections(b.Tok)
		b.handler()
	case len(b.due) > 0 && !b.lost:
		b.lost = true
		b.Unexpected("'"+b.due[0]+"'", b.due[0])
	default:
		b.Unexpected("'msghandler' or '}'", "msghandler")
	}
}

func (b *actorBody) requireSections(at syntax.Token) {
	if len(b.due) > 0 && !b.lost {
		b.Errorf(at.Span, "expected '%s { }' here; an actor starts with 'knownactors' and then 'actorvars', even if they are empty", b.due[0])
		b.lost = true
	}
}

func (b *actorBody) section(item func(*syntax.Parser) []*syntax.Var) {
	switch {
	case len(b.due) > 0 && b.At(b.due[0]):
		b.due = b.due[1:]
	case len(b.due) == 0 && !b.lost:
		b.Errorf(b.Tok.Span, "an actor has only one '%s'", b.Tok.Text)
	default:
		b.requireSections(b.Tok)
	}
	keyword := b.Next().Text
	b.Braced("after '"+keyword+"'", func() { b.class.Vars = append(b.class.Vars, item(b.Parser)...) })
}

func (b *actorBody) handler() {
	p, f := b.Parser, &syntax.Func{}
	p.Next()
	if p.At("initial") {
		f.Name, f.Role, f.NoSender = p.AnyName(), syntax.Constructor, true
		if len(b.class.Funcs) > 0 && b.class.Funcs[0].Role != syntax.Constructor {
			p.Errorf(f.Name.Span, "'initial' must be the first msghandler of its actor")
		}
	} else {
		f.Name = p.Name("the name of the msghandler")
	}
	p.Head(func() {
		p.Expect("(", "to start the parameters")
		p.List(")", func() { f.Params = append(f.Params, variable(p, valueType(p))) })
	})
	declaring := true
	f.Body = p.Body(func() syntax.Stmt {
		if declaring = declaring && atVariable(p); declaring {
			return locals(p)
		}
		return p.Statement()
	})
	b.class.Funcs = append(b.class.Funcs, f)
}

func knownActor(p *syntax.Parser) []*syntax.Var {
	if p.At("int", "boolean", "string") {
		p.Failf(p.Tok.Span, "'knownactors' holds only actors; declare this in 'actorvars'")
	}
	class := syntax.Type{Name: p.Name("the type of a knownactor, or '}'")}
	if p.At("[") {
		p.Failf(p.Tok.Span, "the size of an array follows its name, as in %s peers[3]", class.Name.Text)
	}
	return declarators(p, func() *syntax.Var {
		v := &syntax.Var{Name: p.Name("the name of the knownactor"), Type: class, Known: true}
		if p.At("[") {
			p.Extension(p.Next().Span, "an array of knownactors")
			v.Type.Sizes = []syntax.Expr{p.ConstantSize("the array", "]")}
			p.Expect("]", "after the size, which is one number")
		}
		return v
	})
}

func atVariable(p *syntax.Parser) bool {
	return p.At("int", "boolean", "string") ||
		p.Tok.Kind == syntax.Word && p.Peek(1).Kind == syntax.Word && !p.At("return", "do") && p.Peek(2).Is(";", "[", "=", ",")
}

func valueType(p *syntax.Parser) *syntax.Name {
	if !p.At("int", "boolean", "string") && !p.AtEnumType() {
		p.Unexpected("a type (int, boolean or string)", "int", "boolean", "string")
	}
	name := p.AnyName()
	if p.At("[") {
		p.Failf(p.Tok.Span, "the size of an array follows its name, as in int a[3]")
	}
	return name
}

func variable(p *syntax.Parser, typeName *syntax.Name) *syntax.Var {
	v := &syntax.Var{Name: p.Name("the name of the variable"), Type: syntax.Type{Name: typeName}}
	if p.At("[") {
		if open := p.Next(); typeName.Text == "boolean" || typeName.Text == "string" {
			p.Errorf(open.Span, "an array can hold only ints")
		}
		v.Type.Sizes = []syntax.Expr{p.ConstantSize("the array", "]")}
		p.Expect("]", "after the size, which is one number")
	}
	return v
}

func variables(p *syntax.Parser) []*syntax.Var {
	typeName := valueType(p)
	return declarators(p, func() *syntax.Var { return variable(p, typeName) })
}

// declarators reads the rest of a declaration, which may have only one name and no value.
func declarators(p *syntax.Parser, one func() *syntax.Var) []*syntax.Var {
	var vars []*syntax.Var
	for {
		vars = append(vars, one())
		if p.At("=") {
			p.Errorf(p.Next().Span, "a declaration cannot give a value; assign it in a statement of its own")
			p.Expr()
		}
		if !p.At(",") {
			p.Semicolon()
			return vars
		}
		if comma := p.Next(); len(vars) == 1 {
			p.Errorf(comma.Span, "each variable needs a declaration of its own")
		}
	}
}

func locals(p *syntax.Parser) syntax.Stmt {
	start := p.Tok
	vars := variables(p)
	return &syntax.Declare{Node: p.From(start), Vars: vars}
}

func statement(p *syntax.Parser) syntax.Stmt {
	start := p.Tok
	switch {
	case atVariable(p):
		s := locals(p)
		p.Errorf(start.Span, "variables are declared only at the start of a msghandler, before its statements")
		return s
	case p.Accept("print"):
		x := p.Parenthesized()
		s := &syntax.Print{Node: p.From(start), X: x}
		p.Semicolon()
		return s
	case p.At(";"):
		p.Errorf(p.Next().Span, "expected a statement, found ';'")
		return &syntax.Block{Node: p.From(start)}
	case !p.Peek(1).Is("=", ".", "[", "++", "--"):
		p.Hinted()
	}
	s := action(p, true)
	p.Semicolon()
	return s
}

// action reads an expression that may stand alone: an assignment, a step, or a call if those are allowed.
func action(p *syntax.Parser, calls bool) syntax.Stmt {
	start := p.Tok
	if p.At("int", "boolean", "string") {
		p.Failf(start.Span, "variables are declared only at the start of a msghandler, not in a 'for'")
	}
	x := p.Expr()
	stands := false
	switch e := x.(type) {
	case *syntax.Binary:
		stands = e.Form == syntax.Assigns
	case *syntax.Step:
		stands = true
		p.Extension(e.Span, "'"+e.Text+"' as a statement")
	case *syntax.Call:
		if stands = calls; e.Name.Text == "initial" {
			p.Errorf(e.Name.Span, "'initial' cannot be sent; it runs once, when the actor is made")
			x = &syntax.Bad{Node: e.Node}
		}
	}
	if !stands {
		p.Hinted()
		if !calls {
			p.Failf(x.Where(), "the first and the last part of a 'for' must be assignments")
		}
		p.Failf(x.Where(), "this is not a statement; expected an assignment or a send")
	}
	return &syntax.Evaluate{Node: p.From(start), X: x}
}

func primary(p *syntax.Parser) syntax.Expr {
	if p.At("self") && !p.Peek(1).Is(".") {
		p.Extension(p.Tok.Span, "'self' as a value")
	}
	return nil
}
