package syntax

import "acton/internal/source"

// This file holds what the languages with braces and semicolons have in common.

// Semicolon consumes a semicolon. If one is missing at the end of a line, it reports that and goes on.
func (p *Parser) Semicolon() {
	if p.Accept(";") {
		return
	}
	lineEnded := p.Tok.line > p.previous.line && !p.At("{")
	if !lineEnded && !p.At("}") {
		p.Unexpected("';'")
	}
	end := p.previous.Span.End
	p.Errorf(source.Span{File: p.file, Start: end, End: end}, "expected ';' after %s", p.found(p.previous))
}

// Braced parses items in braces. After an error in one, it goes on with the next.
func (p *Parser) Braced(context string, item func()) {
	open := p.Expect("{", context)
	for !p.At("}") && !p.AtMember() {
		start := p.Tok.Span
		if !p.Try(item) {
			p.skipItem(start)
		}
	}
	p.Close(open, "}")
}

// skipItem skips past a semicolon, or to a brace, so that a block's statements still get read.
func (p *Parser) skipItem(start source.Span) {
	if p.Tok.Kind == Broken && p.Peek(1).line > p.Tok.line { // An unclosed quote has swallowed the rest of its line, with the semicolon.
		p.Next()
		return
	}
	if p.Tok.Span == start && !p.At(";") {
		p.Next()
	}
	for {
		p.SkipTo(func() bool { return p.At(";", "{", "}") || p.AtMember() })
		endsList := p.At("}") && p.Peek(1).Is(";", ",", ")")
		startsList := p.At("{") && p.previous.Is("=", ",", "(", "{")
		if !endsList && !startsList {
			break
		}
		p.Next()
	}
	p.Accept(";")
}

// Head parses what comes before a body in braces. After an error it skips to that
// body, so that its errors are found too, and fails only if there is none.
func (p *Parser) Head(parse func()) {
	whole := p.Try(func() {
		if parse(); !p.At("{") {
			p.Expect("{", "to start the body")
		}
	})
	if whole {
		return
	}
	line := p.previous.line // a later brace belongs to a statement, if the body's own is missing
	if p.SkipTo(func() bool { return p.At("{", "}") || p.Tok.line > line || p.AtMember() }); !p.At("{") {
		panic(bailout{})
	}
}

// ClassBody parses a class's members in braces. After an error in one, it goes
// on at the next keyword that starts a member. It returns the token that ends the body.
func (p *Parser) ClassBody(member func()) Token {
	open := p.Expect("{", "to start the body")
	for !p.At("}") && !p.AtTop() {
		p.Recovering(p.AtMember, member)
	}
	end := p.Tok
	p.Close(open, "}")
	return end
}

// Body parses a function's body. One with a syntax error comes back empty.
func (p *Parser) Body(statement func() Stmt) *Block {
	var body *Block
	if !p.Contained(func() { body = p.block("to start the body", statement) }) {
		body.Stmts = nil
	}
	return body
}

func (p *Parser) block(context string, statement func() Stmt) *Block {
	start, b := p.Tok, &Block{}
	p.Braced(context, func() { b.Stmts = append(b.Stmts, statement()) })
	b.Node = p.From(start)
	return b
}

// Statement parses a block, if, for, break or continue, and leaves the rest to the dialect.
func (p *Parser) Statement() (s Stmt) {
	p.Nested(func() { s = p.statement() })
	return s
}

func (p *Parser) statement() Stmt {
	start := p.Tok
	switch {
	case p.At("{"):
		return p.block("to start a block", p.Statement)
	case p.At("if"):
		return p.ifChain()
	case p.Accept("for"):
		return p.forLoop(start)
	case p.Accept("break"):
		p.Semicolon()
		return &Break{Node{start.Span}}
	case p.Accept("continue"):
		p.Semicolon()
		return &Continue{Node{start.Span}}
	case p.Accept("else"):
		if !p.Damaged() { // After an error, its 'if' may just have been skipped.
			p.damagef(start.Span, "this 'else' has no 'if' before it")
		}
		return p.Statement()
	}
	return p.dialect.Statement(p)
}

// ifChain keeps "else if" flat, so that a long chain is not deep.
func (p *Parser) ifChain() Stmt {
	s := &If{Node: Node{p.Tok.Span}}
	for {
		var arm Arm
		if p.Accept("if") {
			arm.Test = p.Parenthesized()
		}
		body := p.Statement()
		arm.Body = &Block{Node{body.Where()}, []Stmt{body}}
		s.Arms = append(s.Arms, arm)
		if arm.Test == nil || !p.Accept("else") {
			return s
		}
	}
}

func (p *Parser) forLoop(start Token) Stmt {
	loop := &Loop{}
	p.Expect("(", "after 'for'")
	if !p.At(";") {
		loop.Init = p.dialect.Clause(p)
	}
	p.Expect(";", "after the first part of 'for'")
	if !p.At(";") {
		loop.Condition = p.Expr()
	}
	p.Expect(";", "after the condition of 'for'")
	if !p.At(")") {
		loop.Update = p.dialect.Clause(p)
	}
	p.Expect(")", "to close 'for ('")
	loop.Node = p.From(start)
	loop.Body = p.Statement()
	return loop
}

// Instance parses one line of main: Class name(bindings):(arguments); or with name[count].
func (p *Parser) Instance() *Instance {
	in := &Instance{Class: p.Name("the type of an instance"), Name: p.Name("the name of the instance")}
	if p.At("[") {
		p.extension(p.Next().Span, "an array of instances")
		in.Count = p.Expr()
		p.Expect("]", "after the number of instances")
	}
	in.Bindings, in.Args = p.BindingsAndArguments(in.Name)
	p.Semicolon()
	return in
}

// BindingsAndArguments parses the two lists that follow the name of an actor that is being made.
func (p *Parser) BindingsAndArguments(name *Name) (bindings, args []Expr) {
	p.Expect("(", "to start the actors that '"+name.Text+"' knows")
	bindings = p.Exprs(")")
	p.Expect(":", "and the arguments, as in "+name.Text+"(...):()")
	p.Expect("(", "to start the arguments")
	return bindings, p.Exprs(")")
}

// Declarations parses a file that ends with main. The other function parses one
// of the declarations before that.
func (p *Parser) Declarations(declaration func(*Model), instance func() *Instance) *Model {
	m, sawMain := &Model{File: p.file, Strict: p.strict}, false
	for p.Tok.Kind != End && !sawMain {
		p.Recovering(p.AtTop, func() {
			if !p.At("main") {
				declaration(m)
				return
			}
			if sawMain = true; len(m.Classes) == 0 && !p.Damaged() {
				p.Errorf(p.Tok.Span, "expected at least one '%s' before 'main'", p.dialect.Tops[0])
			}
			p.Next()
			p.Braced("after 'main'", func() { m.Instances = append(m.Instances, instance()) })
		})
	}
	switch {
	case p.Damaged():
	case !sawMain:
		p.Errorf(p.here(), "expected 'main { ... }' at the end, to make the actors")
	case p.Tok.Kind != End:
		p.Errorf(p.Tok.Span, "expected the end of the file after 'main', found %s", p.found(p.Tok))
		m.Unread = map[string]bool{}
		for p.SkipTo(p.AtTop); p.Tok.Kind != End; p.SkipTo(p.AtTop) {
			p.Next()
			m.Unread[p.Tok.Text] = true
		}
	}
	m.Made = p.Made
	return m
}
