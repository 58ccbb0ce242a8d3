package atalk

import "acton/frontend/internal/syntax"

// Parse reads a whole program.
func Parse(p *syntax.Parser) *syntax.Model {
	m := &syntax.Model{File: p.Tok.Span.File}
	for skipBlankLines(p); p.Tok.Kind != syntax.End; skipBlankLines(p) {
		p.Recovering(p.AtTop, func() {
			if !p.At("actor") {
				p.Unexpected("'actor'", "actor")
			}
			class := actor(p)
			m.Classes = append(m.Classes, class)
			m.Instances = append(m.Instances, &syntax.Instance{Name: class.Name, Class: class.Name})
		})
	}
	if len(m.Classes) == 0 && !p.Damaged() {
		p.Try(func() { p.Unexpected("at least one 'actor'") })
	}
	return m
}

func skipBlankLines(p *syntax.Parser) {
	for p.Tok.Kind == syntax.Newline {
		p.Next()
	}
}

func atLineEnd(p *syntax.Parser) bool {
	return p.Tok.Kind == syntax.Newline || p.Tok.Kind == syntax.End
}

// line parses the rest of a line, and skips it after an error.
func line(p *syntax.Parser, parse func()) {
	whole := p.Try(func() {
		if parse(); !atLineEnd(p) {
			p.Unexpected("the end of the line")
		}
	})
	if !whole {
		// A block that is wrongly closed on this line is still closed.
		p.SkipTo(func() bool { return atLineEnd(p) || p.At("end") && p.Peek(1).Kind == syntax.Newline })
	}
	skipBlankLines(p)
}

func end(p *syntax.Parser, open syntax.Token) {
	if p.Close(open, "end") {
		line(p, func() {})
	}
}

func actor(p *syntax.Parser) *syntax.Class {
	open, class := p.Next(), &syntax.Class{}
	line(p, func() {
		class.Name = p.Name("the name of the actor")
		p.Expect("<", "and the size of the mailbox, as in "+class.Name.Text+"<10>")
		class.Capacity = p.Size("the mailbox")
		p.Expect(">", "after the size of the mailbox")
	})
	for !p.At("end") && !p.AtTop() {
		switch {
		case p.At("receiver"):
			class.Funcs = append(class.Funcs, receiver(p))
		case p.At("int", "char"):
			line(p, func() { class.Vars = append(class.Vars, stateVariables(p)...) })
		default:
			p.Recovering(p.AtMember, func() { p.Unexpected("'receiver', a variable or 'end'", "receiver", "int", "char", "end") })
		}
	}
	end(p, open)
	return class
}

func stateVariables(p *syntax.Parser) []*syntax.Var {
	vars := variables(p)
	for _, v := range vars {
		if v.Value != nil {
			p.Errorf(v.Value.Where(), "an actor's variable cannot be given a value here; assign it in 'init'")
		}
	}
	return vars
}

func receiver(p *syntax.Parser) *syntax.Func {
	open, f := p.Next(), &syntax.Func{}
	line(p, func() {
		f.Name = p.Name("the name of the receiver")
		p.Expect("(", "to start the parameters")
		p.List(")", func() {
			t := valueType(p)
			f.Params = append(f.Params, &syntax.Var{Type: t, Name: p.Name("the name of the parameter")})
		})
		f.Starts = f.Name.Text == "init" && len(f.Params) == 0
		f.NoSender = f.Starts
	})
	if !p.Contained(func() { f.Body = closedBlock(p, open) }) {
		f.Body.Stmts = nil
	}
	return f
}

func valueType(p *syntax.Parser) syntax.Type {
	if !p.At("int", "char") {
		p.Unexpected("a type (int or char)", "int", "char")
	}
	t := syntax.Type{Name: p.AnyName()}
	for p.Accept("[") {
		t.Sizes = append(t.Sizes, p.Size("the array"))
		p.Expect("]", "after the size, which is one number")
	}
	return t
}

func variables(p *syntax.Parser) []*syntax.Var {
	t := valueType(p)
	var vars []*syntax.Var
	for more := true; more; more = p.Accept(",") {
		v := &syntax.Var{Type: t, Name: p.Name("the name of the variable")}
		if p.At("[") {
			p.Failf(p.Tok.Span, "the size of an array follows its type, as in %s[3] %s", t.Name.Text, v.Name.Text)
		}
		if p.Accept("=") {
			v.Value = p.Expr()
		}
		vars = append(vars, v)
	}
	return vars
}

// block reads statements up to an 'end' or one of the other stops.
func block(p *syntax.Parser, stops ...string) *syntax.Block {
	b := &syntax.Block{Node: syntax.Node{Span: p.Tok.Span}}
	p.Try(func() {
		p.Nested(func() {
			for !p.At("end") && !p.At(stops...) && !p.AtMember() {
				b.Stmts = append(b.Stmts, statement(p))
			}
		})
	})
	return b
}

func closedBlock(p *syntax.Parser, open syntax.Token) *syntax.Block {
	b := block(p)
	end(p, open)
	return b
}

func statement(p *syntax.Parser) (s syntax.Stmt) {
	start := p.Tok
	switch {
	case p.Accept("begin"):
		line(p, func() {})
		return closedBlock(p, start)
	case p.At("if"):
		return ifChain(p)
	case p.Accept("foreach"):
		loop := &syntax.Foreach{}
		line(p, func() {
			loop.Item = p.Name("a name for each item")
			p.Expect("in", "after the name of the item")
			loop.Array = p.Expr()
			loop.Node = p.From(start)
		})
		loop.Body = closedBlock(p, start)
		return loop
	}
	line(p, func() { s = simple(p) })
	return s
}

func ifChain(p *syntax.Parser) syntax.Stmt {
	open := p.Tok
	s := &syntax.If{Node: syntax.Node{Span: open.Span}}
	for more := true; more; more = p.At("elseif", "else") {
		var arm syntax.Arm
		keyword := p.Next()
		line(p, func() {
			switch {
			case len(s.Arms) > 0 && s.Arms[len(s.Arms)-1].Test == nil && !p.Damaged():
				p.Failf(keyword.Span, "'%s' cannot follow 'else'", keyword.Text)
			case !keyword.Is("else"):
				arm.Test = p.Expr()
			case p.At("if"):
				p.Failf(p.From(keyword).Span, "write 'elseif' as one word")
			}
		})
		arm.Body = block(p, "elseif", "else")
		s.Arms = append(s.Arms, arm)
	}
	end(p, open)
	return s
}

// simple reads a statement of one line.
func simple(p *syntax.Parser) syntax.Stmt {
	start := p.Tok
	switch {
	case p.At("int", "char"):
		vars := variables(p)
		return &syntax.Declare{Node: p.From(start), Vars: vars}
	case p.Accept("quit"):
		return &syntax.Return{Node: p.From(start)}
	case p.Accept("break"):
		return &syntax.Break{Node: p.From(start)}
	case p.Accept("write"):
		x := p.Parenthesized()
		return &syntax.Print{Node: p.From(start), X: x}
	case p.At("else", "elseif"):
		p.Failf(start.Span, "this '%s' has no 'if' before it", start.Text)
	case p.Peek(1).Is("<<"):
		return send(p)
	}
	x := p.Expr()
	return &syntax.Evaluate{Node: p.From(start), X: x}
}

func send(p *syntax.Parser) syntax.Stmt {
	start := p.Tok
	var target syntax.Expr
	switch {
	case p.Accept("self"):
		target = &syntax.Self{Node: p.From(start)}
	case p.Accept("sender"):
		target = &syntax.Sender{Node: p.From(start)}
	default:
		target = &syntax.InstanceName{Name: p.Name("an actor, 'self' or 'sender'")}
	}
	p.Next()
	call := p.Call(start, target, p.Name("the name of a receiver"))
	return &syntax.Evaluate{Node: p.From(start), X: call}
}

func primary(p *syntax.Parser) syntax.Expr {
	start := p.Tok
	if p.At("self", "sender") {
		p.Failf(start.Span, "'%s' is not a value; it can stand only before '<<'", start.Text)
	}
	if !p.Accept("read") {
		return nil
	}
	p.Expect("(", "after 'read'")
	count := p.Size("what is read")
	p.Expect(")", "after the number of characters")
	return &syntax.Read{Node: p.From(start), Count: count}
}
