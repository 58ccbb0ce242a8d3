package parse

import "acton/frontend/internal/syntax"

func (p *parser) statements(header int) (body []Stmt) {
	p.block(header, func() { body = append(body, p.statement()) })
	return body
}

func (p *parser) statement() Stmt {
	start, t := p.mark(), p.tok()
	p.operators = 0
	var s Stmt
	switch {
	case p.at("{"):
		return &Block{Node{Span: t.span}, p.statements(t.indent)}
	case p.at("if"):
		return p.conditional()
	case p.at("while", "for"):
		return p.loop()
	case t.kind == syntax.Word && t.text == "elif" && p.token(p.past(p.pos+1)).is(":"), p.at("else"):
		p.unexpected("a statement")
	case p.atFunction():
		return p.funcDeclaration()
	case p.at("receive", "drop", "after"):
		p.failf(t.span, "'%s' belongs directly in a class, level with its start-up statements", t.text)
	case p.at("case"):
		p.failf(t.span, "'case' belongs in the block of a match, as in x match")
	case p.accept("return", "break", "continue", "timeout", "print"):
		c := &Command{Word: t.text}
		if t.text == "print" || t.text == "return" && !p.atLineEnd() && !p.at(";") {
			c.Value = p.expr()
		}
		p.function.Returns = p.function.Returns || t.text == "return"
		c.Node, s = p.from(start), c
	case p.atSend():
		s = p.send()
	default:
		if s = p.simple(); p.at("match") {
			return p.match(s, t.indent)
		}
	}
	p.end("statement")
	return s
}

// atFunction reports whether the header of a function, with its colon, starts here.
func (p *parser) atFunction() bool {
	i := p.pos
	if p.at("func") {
		i++
	}
	if p.token(i).kind != syntax.Word || !p.token(i+1).is("(") {
		return false
	}
	after := p.past(i + 1)
	if !p.token(after).is("->") {
		return p.token(after).is(":") || p.at("func")
	}
	for after++; ; after++ {
		if t := p.token(after); t.kind != syntax.Word && !isSimpleType(t) && !isContainer(t) && !t.is("none", "<", ">", ",", "(", ")") {
			return t.is(":") || !p.at("func") || p.token(i+3).kind == syntax.Word && !p.token(i+2).is("(", ")")
		}
	}
}

func (p *parser) atSend() bool {
	i := p.pos
	if p.tok().kind == syntax.Word && p.token(i+1).is(".") {
		i += 2
	}
	if p.token(i).kind != syntax.Word {
		return false
	}
	if i++; p.token(i).is("(") {
		i = p.past(i)
	}
	return p.token(i).is("|")
}

func (p *parser) send() Stmt {
	start := p.mark()
	s := &Send{Name: p.name("the name of a message")}
	if p.accept(".") {
		s.Class, s.Name, p.file.Qualifies = s.Name, p.name("the name of a message"), true
	}
	if s.Bare = !p.at("("); !s.Bare {
		s.Args = p.args()
	}
	p.expect("|", "before the actor that gets the message")
	s.To = p.expr()
	s.Node = p.from(start)
	return s
}

func (p *parser) conditional() Stmt {
	start, inline := p.mark(), p.inlineIf == p.pos
	word := p.next()
	s := &If{Test: p.condition(word)}
	s.Node, p.inlineIf = p.from(start), p.pos
	s.Then = p.statements(word.indent)
	if p.acceptElse(start.pos, inline) {
		indent := p.token(p.pos - 1).indent
		p.accept(":")
		s.Else = p.statements(indent)
	}
	return s
}

// condition parses the test of an if or a while, and the colon that may follow it.
func (p *parser) condition(word *token) Expr {
	p.expect("(", "around the condition of '"+word.text+"'")
	test := p.expr()
	p.expect(")", "after the condition")
	if binaryLevel(p.tok()) >= 0 && !p.at("+", "-") {
		p.failf(p.tok().span, "the whole condition of '%s' goes in one pair of parentheses", word.text)
	}
	p.accept(":")
	return test
}

func (p *parser) loop() Stmt {
	start, word := p.mark(), p.next()
	s := &Loop{}
	if word.text == "while" {
		s.Test = p.condition(word)
	} else {
		p.expect("(", "after 'for', as in for (int i = 0; i < n; i++)")
		p.list(";", func() { s.Init = append(s.Init, p.simple()) })
		if !p.at(";") {
			s.Test = p.expr()
		}
		p.expect(";", "after the loop's condition")
		p.list(")", func() { s.Step = append(s.Step, p.simple()) })
		p.accept(":")
	}
	s.Node = p.from(start)
	s.Body = p.statements(word.indent)
	return s
}

func (p *parser) match(subject Stmt, indent int) Stmt {
	switch subject.(type) {
	case *Declare, *Unpack, *Update:
		p.failf(p.tok().span, "'match' follows an expression, and gives no value")
	}
	p.pos++
	s := &Match{Node: *subject.Base(), Subject: subject}
	p.accept(":")
	p.block(indent, func() {
		var c Case
		word := p.tok()
		p.operators = 0
		p.expect("case", "in the block of a match")
		switch {
		case p.tok().kind == syntax.Word && p.tok().text == "_" && p.token(p.pos+1).is(":"):
			p.pos++
		case p.at("(") && p.tok().partner > p.pos+2 && p.atVariable(p.pos+1):
			p.pos++
			c.Binding = &Var{Type: p.typ(), Name: p.name("a name for the value")}
			p.expect(")", "after the name")
		default:
			c.Value = p.expr()
		}
		p.expect(":", "after the case")
		c.Body = p.statements(word.indent)
		s.Cases = append(s.Cases, c)
	})
	return s
}

// simple parses a statement that may also stand in the header of a for.
func (p *parser) simple() Stmt {
	start := p.mark()
	switch {
	case p.at("func"), p.atVariable(p.pos):
		s := &Declare{Var: p.variable("the variable's name")}
		if p.accept("=") {
			s.Value = p.expr()
		}
		s.Node = p.from(start)
		return s
	case p.at("(") && p.token(p.pos+2).is(",") && p.token(p.past(p.pos)).is("="):
		s := &Unpack{}
		p.pos++
		p.list(")", func() { s.Names = append(s.Names, p.name("the name of a variable")) })
		p.expect("=", "after the names")
		s.Value = p.expr()
		s.Node = p.from(start)
		return s
	case p.atStep(p.pos) && p.endsSimple(p.pastPlace(p.pos+2)):
		op := p.next().text
		p.pos++
		place := p.postfix()
		return &Update{Node: p.from(start), Op: op, Place: place}
	case p.atStep(p.pastPlace(p.pos)) && p.endsSimple(p.pastPlace(p.pos)+2):
		place := p.postfix()
		op := p.next().text
		p.pos++
		return &Update{Node: p.from(start), Op: op, Place: place}
	}
	e := p.expr()
	if !p.at("+=", "-=", "*=", "/=", "%=") {
		return e
	}
	s := &Update{Place: e, Op: p.next().text[:1], Value: p.expr()}
	s.Node = p.from(start)
	return s
}

// atStep reports whether "++" or "--" is at an index.
func (p *parser) atStep(i int) bool {
	t, second := p.token(i), p.token(i+1)
	return t.is("+", "-") && second.is(t.text) && t.span.End == second.span.Start
}

func (p *parser) endsSimple(i int) bool {
	t := p.token(i)
	return t.kind == syntax.Newline || t.kind == syntax.End || t.is(";", ",", ")", "}")
}

// pastPlace returns the index after the place that starts at i, or i if there is none.
func (p *parser) pastPlace(i int) int {
	if p.token(i).kind != syntax.Word {
		return i
	}
	for i++; ; {
		switch t := p.token(i); {
		case t.is(".") && p.token(i+1).kind == syntax.Word:
			i += 2
		case t.is("[") && t.partner > 0:
			i = t.partner + 1
		default:
			return i
		}
	}
}
