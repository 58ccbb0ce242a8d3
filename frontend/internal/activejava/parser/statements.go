package parser

import (
	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/syntax"
)

const maxElseIfs = 5_000

func (p *parser) block() *ast.Block {
	open := p.Expect("{", "to open a block")
	b := &ast.Block{Stmts: p.statements("}")}
	p.Close(open, "}")
	b.Node = p.From(open)
	return b
}

// statements stops at a reactor too, which shows that a closing brace is missing.
func (p *parser) statements(ends ...string) (list []ast.Stmt) {
	for !p.At(ends...) && p.Tok.Kind != syntax.End {
		if p.At("react", "public", "private", "protected") && !p.Peek(1).Is("=", ";", ".") {
			p.Spoil()
			break
		}
		p.recovering(func() { list = append(list, p.statement()) })
	}
	return list
}

func (p *parser) statement() (s ast.Stmt) {
	p.Nested(func() { s = p.unnested() })
	return s
}

// substatement parses the body of an if or of a loop.
func (p *parser) substatement() ast.Stmt {
	p.operators = 0
	s := p.statement()
	if _, declares := s.(*ast.Declare); declares {
		p.Errorf(s.Where(), "a variable cannot be declared here; put braces around it")
	}
	return s
}

func (p *parser) unnested() ast.Stmt {
	start := p.Tok
	keyword := ast.Node{Span: start.Span}
	p.refuseWord()
	switch {
	case p.At("{"):
		return p.block()
	case p.Accept(";"):
		return &ast.Block{Node: keyword}
	case p.Accept("if"):
		return p.ifChain(keyword)
	case p.Accept("while"):
		return &ast.Loop{Node: keyword, Condition: p.parenthesized("while"), Body: p.substatement()}
	case p.Accept("do"):
		s := &ast.Loop{Node: keyword, TestsLast: true, Body: p.substatement()}
		p.Expect("while", "after the body of 'do'")
		s.Condition = p.parenthesized("while")
		p.semicolon()
		return s
	case p.Accept("for"):
		return p.forLoop(keyword)
	case p.Accept("switch"):
		return p.switchCases(keyword)
	case p.Accept("fork"):
		return p.fork(keyword)
	case p.At("else"):
		p.Failf(start.Span, "this 'else' has no 'if'")
	case p.At("case", "default"):
		p.Failf(start.Span, "this '%s' is not directly inside a 'switch'", start.Text)
	case start.Kind == syntax.Word && p.Peek(1).Is(":"):
		p.refuse(start.Span, "labels", "use a flag, or return from a method")
	}
	s := p.simple()
	p.semicolon()
	return s
}

// ifChain counts a chain of else-ifs as one level of nesting, and has a limit of its own for them.
func (p *parser) ifChain(keyword ast.Node) ast.Stmt {
	s := &ast.If{Node: keyword, Condition: p.parenthesized("if"), Then: p.substatement()}
	switch {
	case !p.Accept("else"):
	case !p.At("if"):
		s.Else = p.substatement()
	case p.elseIfs == maxElseIfs:
		p.Failf(p.Tok.Span, "this follows more than the limit of %d 'else if's", maxElseIfs)
	default:
		p.elseIfs, p.operators = p.elseIfs+1, 0
		defer func() { p.elseIfs-- }()
		s.Else = p.ifChain(ast.Node{Span: p.Next().Span})
	}
	return s
}

// simple parses a statement that ends in a semicolon, without that.
func (p *parser) simple() ast.Stmt {
	start := p.Tok
	switch {
	case p.Accept("break", "continue"):
		if p.Tok.Kind == syntax.Word && p.Peek(1).Is(";") {
			p.refuse(p.Tok.Span, "labels", "use a flag, or return from a method")
		}
		return &ast.Jump{Node: p.From(start), Continues: start.Is("continue")}
	case p.Accept("return"):
		s := &ast.Return{}
		if !p.At(";", "}") {
			s.X = p.expr()
		}
		s.Node = p.From(start)
		return s
	case p.Accept("assert"):
		s := &ast.Assert{Condition: p.expr()}
		if p.Accept(":") {
			s.Detail = p.expr()
		}
		s.Node = p.From(start)
		return s
	case p.atDeclaration():
		vars := p.declarators(p.localModifiers(), p.typ(), true)
		return &ast.Declare{Node: p.From(start), Vars: vars}
	}
	return p.effect()
}

func (p *parser) effect() ast.Stmt {
	start := p.Tok
	x := p.expr()
	if p.Accept("<--") {
		y := p.expr()
		return &ast.Arrow{Node: p.From(start), X: x, Y: y}
	}
	return &ast.Evaluate{Node: p.From(start), X: x}
}

func (p *parser) atDeclaration() bool {
	if p.At("final", "static", "abstract", "@") || p.atClass() || p.atPrimitive(0) || p.At("linear") && p.atLinear() {
		return true
	}
	n := p.pastType(0)
	return n > 0 && (p.Peek(n).Kind == syntax.Word || p.Peek(n).Is("fork", "react", "aclass", "ainterface") && p.Peek(n+1).Is("=", ";"))
}

func (p *parser) localModifiers() ast.Modifiers {
	modifiers := p.modifiers()
	if p.atClass() {
		p.refuse(p.Tok.Span, "local classes", "declare it outside the method")
	}
	return modifiers
}

func (p *parser) forLoop(keyword ast.Node) ast.Stmt {
	if p.At("-") {
		p.refuse(keyword.Span, "the draft notation 'for-all-in'", "write 'for (Type item : list)'")
	}
	p.Expect("(", "after 'for'")
	s, start := &ast.Loop{Node: keyword}, p.Tok
	if p.atDeclaration() {
		vars := p.declarators(p.localModifiers(), p.typ(), true)
		if len(vars) == 1 && vars[0].Value == nil && p.Accept(":") {
			in := p.expr()
			p.Expect(")", "to close 'for ('")
			return &ast.Foreach{Node: keyword, Item: vars[0], In: in, Body: p.substatement()}
		}
		s.Init = []ast.Stmt{&ast.Declare{Node: p.From(start), Vars: vars}}
		p.Expect(";", "after the first part of 'for'")
	} else {
		p.List(";", func() { s.Init = append(s.Init, p.effect()) })
	}
	if !p.At(";") {
		s.Condition = p.expr()
	}
	p.Expect(";", "after the condition of 'for'")
	p.List(")", func() { s.Update = append(s.Update, p.effect()) })
	s.Body = p.substatement()
	return s
}

func (p *parser) switchCases(keyword ast.Node) ast.Stmt {
	s := &ast.Switch{Node: keyword, X: p.parenthesized("switch")}
	open := p.Expect("{", "to open the cases")
	for p.At("case", "default") {
		p.recovering(func() { p.labels(s) })
		if stmts := p.statements("case", "default", "}"); len(s.Cases) > 0 {
			s.Cases[len(s.Cases)-1].Stmts = stmts
		}
	}
	if len(s.Cases) == 0 && !p.At("}") {
		p.Try(func() { p.Unexpected("'case' or 'default'") })
		p.statements("}")
	}
	p.Close(open, "}")
	return s
}

func (p *parser) labels(s *ast.Switch) {
	keyword := p.Next()
	at := ast.Node{Span: keyword.Span}
	if keyword.Is("default") {
		s.Cases = append(s.Cases, ast.Case{Node: at})
	}
	for more := keyword.Is("case"); more; more = p.Accept(",") {
		if p.Tok.Kind == syntax.Word && p.Peek(1).Is("->") {
			p.Next()
			break
		}
		s.Cases = append(s.Cases, ast.Case{Node: at, Value: p.expr()})
	}
	if p.At("->") {
		p.refuse(p.Tok.Span, "'->' in a switch", "write 'case ...:' and 'break;'")
	}
	p.Expect(":", "after the label")
}

func (p *parser) fork(keyword ast.Node) ast.Stmt {
	s := &ast.Fork{Node: keyword}
	if !p.At("{") {
		p.Expect("(", "or '{' after 'fork'")
		for more := true; more; more = p.Accept(";") && !p.At(")") {
			s.Items = append(s.Items, p.item())
		}
		if !p.Accept(")") {
			p.Unexpected("';' or ')' after the request")
		}
	}
	if p.At("{") {
		s.Body = p.block()
	} else {
		p.semicolon()
	}
	return s
}

func (p *parser) item() ast.Item {
	if p.atDeclaration() {
		v := p.variable(p.localModifiers(), p.typ())
		p.Expect("=", "after '"+v.Name.Text+"'")
		return ast.Item{Var: v, Request: p.expr()}
	}
	x := p.expr()
	if assign, ok := x.(*ast.Binary); ok && assign.Form == syntax.Assigns {
		return ast.Item{Target: assign.X, Request: assign.Y}
	}
	return ast.Item{Request: x}
}
