package rebeca

import "acton/frontend/internal/syntax"

func statement(p *syntax.Parser) syntax.Stmt {
	start := p.Tok
	switch {
	case p.At("@"):
		annotations(p)
		return p.Statement()
	case p.Accept(";"):
		return &syntax.Block{Node: p.From(start)}
	case p.Accept("while"):
		condition := p.Parenthesized()
		return &syntax.Loop{Node: p.From(start), Condition: condition, Body: p.Statement()}
	case p.Accept("switch"):
		return switchArms(p, start)
	case p.Accept("return"):
		s := &syntax.Return{}
		if !p.At(";", "}") {
			s.X = p.Expr()
		}
		s.Node = p.From(start)
		p.Semicolon()
		return s
	case p.At("pAlt", "palt") && p.Peek(1).Is("{"):
		probabilisticAlternatives(p)
		return &syntax.Block{Node: p.From(start)}
	case p.At("do") && p.Peek(1).Is("{"):
		p.Hinted()
	}
	s := simple(p)
	p.Semicolon()
	return s
}

// simple reads a declaration or an expression.
func simple(p *syntax.Parser) syntax.Stmt {
	start := p.Tok
	if atDeclaration(p) {
		vars := variables(p)
		return &syntax.Declare{Node: p.From(start), Vars: vars}
	}
	x := p.Expr()
	return &syntax.Evaluate{Node: p.From(start), X: x}
}

// atDeclaration looks past what could be a type, for the name that only a declaration has next.
func atDeclaration(p *syntax.Parser) bool {
	if p.Tok.Kind != syntax.Word {
		return false
	}
	if p.At("boolean", "byte", "short", "int", "char", "float", "double") {
		return true
	}
	next := 1
	if p.Peek(1).Is("<") && p.Peek(3).Is(">") {
		next = 4
	}
	for open := 0; open > 0 || p.Peek(next).Is("["); next++ {
		switch t := p.Peek(next); {
		case t.Is("["):
			open++
		case t.Is("]"):
			open--
		case t.Is(";", "{", "}"), t.Kind == syntax.End:
			return false
		}
	}
	return p.Peek(next).Kind == syntax.Word
}

func clause(p *syntax.Parser) []syntax.Stmt {
	var list []syntax.Stmt
	for more := true; more; more = p.Accept(",") {
		list = append(list, simple(p))
	}
	return list
}

func switchArms(p *syntax.Parser, start syntax.Token) syntax.Stmt {
	x := p.Parenthesized()
	s := &syntax.Switch{Node: p.From(start), X: x}
	p.Braced("to start the cases", func() {
		annotations(p)
		if !p.At("case", "default") {
			if len(s.Arms) == 0 {
				p.Unexpected("'case'", "case", "default")
			}
			body := s.Arms[len(s.Arms)-1].Body
			body.Stmts = append(body.Stmts, p.Statement())
			return
		}
		label := p.Next()
		s.Arms = append(s.Arms, syntax.Arm{Body: &syntax.Block{Node: p.From(label)}})
		if label.Is("case") {
			s.Arms[len(s.Arms)-1].Test = p.Expr()
		}
		p.Expect(":", "after '"+label.Text+"'")
	})
	return s
}

func probabilisticAlternatives(p *syntax.Parser) {
	keyword := p.Next()
	p.Errorf(keyword.Span, "%s", refusal(keyword.Text, probabilistic))
	p.Braced("after '"+keyword.Text+"'", func() {
		p.Expr()
		p.Expect(":", "after the probability")
		p.Statement()
	})
}

// timing reads the after(t) and deadline(d) that may follow a send.
func timing(p *syntax.Parser, call *syntax.Call) {
	for p.At("after", "deadline") && p.Peek(1).Is("(") {
		word := p.Next()
		p.Next()
		time := p.RangeOrExpr()
		if _, interval := time.(*syntax.Range); interval || p.At(",") {
			p.Failf(word.Span, "an interval of time, as in %s(1, 2), is not supported; %[1]s(?(1..2)) tries each whole number in it", word.Text)
		}
		p.Expect(")", "to close '"+word.Text+"('")
		switch {
		case word.Is("after") && call.After != nil, word.Is("deadline") && call.Deadline != nil:
			p.Errorf(word.Span, "this send already has its '%s'", word.Text)
		case word.Is("deadline"):
			call.Deadline = time
		case call.Deadline != nil:
			p.Errorf(word.Span, "'after' must come before 'deadline'")
		default:
			call.After = time
		}
	}
}

func primary(p *syntax.Parser) syntax.Expr {
	start := p.Tok
	switch {
	case p.At("@"): // as on a binding in main
		annotations(p)
		return p.Expr()
	case p.Accept("super"):
		if p.At("(") {
			p.Failf(start.Span, "Rebeca cannot call a parent's constructor; move the shared part to a method")
		}
		return &syntax.Super{Node: p.From(start)}
	case p.Accept("new"):
		made := &syntax.New{Class: p.Name("a class after 'new'")}
		if p.At("[") {
			p.Failf(start.Span, "'new' makes only actors; an array needs none, as in int[3] a;")
		}
		made.Bindings, made.Args = p.BindingsAndArguments(made.Class)
		made.Node, p.Made = p.From(start), append(p.Made, made)
		return made
	}
	return nil
}
