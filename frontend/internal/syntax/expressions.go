package syntax

import (
	"slices"

	"acton/frontend/internal/limit"
	"acton/internal/ir"
)

// Expr parses an expression.
func (p *Parser) Expr() Expr {
	if p.inside == 0 {
		p.operators = 0
	}
	p.inside++
	x := p.nestedInfix(Assignment)
	p.inside--
	return x
}

// Lone parses a text that is one expression, such as the value of a flag.
func (p *Parser) Lone() Expr {
	var x Expr
	whole := p.Try(func() {
		x = p.Expr()
		if p.Accept(";"); p.Tok.Kind != End {
			p.Unexpected("an operator or the end of the expression")
		}
	})
	if !whole {
		return &Bad{}
	}
	return x
}

// Exprs parses expressions between commas, and the closing symbol.
func (p *Parser) Exprs(closer string) []Expr {
	var list []Expr
	p.List(closer, func() { list = append(list, p.Expr()) })
	return list
}

// Parenthesized parses an expression in the parentheses that follow a keyword.
func (p *Parser) Parenthesized() Expr {
	keyword := p.previous.Text
	p.Expect("(", "after '"+keyword+"'")
	x := p.Expr()
	p.Expect(")", "to close '"+keyword+" ('")
	return x
}

// Size parses the plain number that gives the size of something.
func (p *Parser) Size(of string) Expr {
	if p.At("-") && p.Peek(1).Kind == Number {
		return p.prefix() // the checker says why not
	}
	if p.Tok.Kind != Number {
		p.Unexpected("a number for the size of " + of)
	}
	return p.number(false)
}

// operator consumes an operator and counts it, since a long chain of them makes a deep tree
// even without any nesting in the text.
func (p *Parser) operator() Token {
	if p.operators++; p.operators > limit.Operators {
		p.overLimit("this expression has more than the limit of %d operators", limit.Operators)
	}
	if slices.Contains(p.dialect.Extensions, p.Tok.Text) {
		p.extension(p.Tok.Span, "'"+p.Tok.Text+"'")
	}
	return p.Next()
}

func (p *Parser) nestedInfix(loosest Level) (x Expr) {
	p.Nested(func() { x = p.infix(loosest) })
	return x
}

func (p *Parser) infix(loosest Level) Expr {
	start := p.Tok
	x := p.prefix()
	cast, _ := x.(*Cast)
	for p.Tok.Kind == Fixed {
		op, ok := p.dialect.Infix[p.Tok.Text]
		if !ok || op.Level < loosest {
			break
		}
		text := p.operator().Text
		switch {
		case op.Form == Selects:
			then := p.Expr()
			p.Expect(":", "between the two values of '?'")
			otherwise := p.nestedInfix(Selection)
			x = &Conditional{p.From(start), x, then, otherwise}
		case op.Form == Classifies:
			class := p.Name("a class after '" + text + "'")
			x = &InstanceOf{p.From(start), x, class}
		case op.Level <= Implication:
			y := p.nestedInfix(op.Level)
			x = &Binary{p.From(start), op, text, x, y}
		default:
			y := p.infix(op.Level + 1)
			x = &Binary{p.From(start), op, text, x, y}
		}
	}
	if cast != nil && cast.Followed && !p.atInfix() {
		cast.Whole = x
	}
	return x
}

func (p *Parser) nestedPrefix() (x Expr) {
	p.Nested(func() { x = p.prefix() })
	return x
}

func (p *Parser) prefix() Expr {
	start := p.Tok
	op, isPrefix := p.dialect.Prefix[start.Text]
	switch {
	case p.At("-") && p.Peek(1).Kind == Number && !p.Peek(2).Is("++", "--", "["):
		p.Next()
		x := p.ownPrimary()
		if x == nil {
			x = p.number(true)
		}
		return &Unary{p.From(start), ir.Neg, start.Text, x}
	case isPrefix && start.Kind == Fixed:
		p.Next()
		x := p.nestedPrefix()
		return &Unary{p.From(start), op, start.Text, x}
	case p.At("++", "--") && p.dialect.Has(Steps):
		p.Next()
		x := p.nestedPrefix()
		return &Step{p.From(start), stepOp(start), start.Text, false, x}
	case p.atCast():
		return p.cast()
	}
	return p.postfix()
}

func stepOp(t Token) ir.Op {
	if t.Text == "++" {
		return ir.Add
	}
	return ir.Sub
}

func (p *Parser) postfix() Expr {
	start := p.Tok
	x := p.primary()
	for {
		switch {
		case p.At("["):
			p.operator()
			at := p.Expr()
			p.Expect("]", "after the index")
			x = &Index{p.From(start), x, at}
		case p.At("++", "--") && p.dialect.Has(Steps):
			t := p.operator()
			x = &Step{p.From(start), stepOp(t), t.Text, true, x}
		case p.At(".") && p.dialect.Has(Members):
			p.operator()
			x = p.member(start, x)
		default:
			return x
		}
	}
}

func (p *Parser) member(start Token, x Expr) Expr {
	// No keyword can follow a dot, so the checker can say more than the parser could.
	if p.Tok.Kind != Word && (p.Tok.Kind != Fixed || !isLetter(rune(p.Tok.Text[0]))) {
		p.Unexpected("a name after '.'")
	}
	name := p.AnyName()
	if p.At("(") {
		return p.Call(start, x, name)
	}
	return &Member{p.From(start), x, name}
}

// Call parses the arguments of a call or a send that began at start.
func (p *Parser) Call(start Token, target Expr, name *Name) Expr {
	if target == nil && slices.Contains(p.dialect.Extensions, name.Text) {
		p.extension(name.Span, "'"+name.Text+"'")
	}
	p.Expect("(", "after '"+name.Text+"'")
	args := p.Exprs(")")
	call := &Call{Node: p.From(start), Target: target, Name: name, Args: args}
	if p.dialect.AfterCall != nil {
		p.dialect.AfterCall(p, call)
	}
	return call
}

// ownPrimary parses an operand that only this dialect has, or returns nil.
func (p *Parser) ownPrimary() Expr {
	if p.dialect.Primary == nil {
		return nil
	}
	return p.dialect.Primary(p)
}

func (p *Parser) primary() Expr {
	if x := p.ownPrimary(); x != nil {
		return x
	}
	t := p.Tok
	switch t.Kind {
	case Number:
		return p.number(false)
	case Word:
		name := p.AnyName()
		if p.At("(") {
			return p.Call(t, nil, name)
		}
		return name
	case String:
		return &Literal{Node: Node{p.Next().Span}, Kind: ir.String, Text: t.Text}
	case Char:
		return &Literal{Node: Node{p.Next().Span}, Kind: ir.Char, Value: ir.Value(ir.DecodeText(t.Text)[0])}
	case Broken:
		p.Unexpected("a value") // the scanner has said why
		return nil
	default:
		return p.fixedPrimary()
	}
}

func (p *Parser) fixedPrimary() Expr {
	t := p.Tok
	here := Node{t.Span}
	switch {
	case p.Accept("true", "false"):
		return &Literal{Node: here, Kind: ir.Bool, Value: ir.Truth(t.Text == "true")}
	case p.Accept("null"):
		return &Literal{Node: here, Kind: ir.Actor}
	case p.Accept("self"):
		return &Self{here}
	case p.Accept("sender"):
		return &Sender{here}
	case p.Accept("("):
		x := p.Expr()
		p.Expect(")", "to close the '('")
		return x
	case p.dialect.Has(Arrays) && p.Accept("{"):
		items := p.Exprs("}")
		return &Array{p.From(t), items}
	case p.At("?") && p.Peek(1).Is("("):
		return p.choice()
	}
	if p.previous.Kind == Fixed && !p.previous.Is(";", "{", "}") {
		p.Unexpected("a value after '" + p.previous.Text + "'")
	}
	p.Unexpected("a value")
	return nil
}

func (p *Parser) choice() Expr {
	start := p.Next()
	p.Next()
	if slices.Contains(p.dialect.Extensions, "?(") {
		p.extension(p.From(start).Span, "the choice '?(...)'")
	}
	if p.At(")") {
		p.Unexpected("the values to choose from")
	}
	var alternatives []Expr
	weighted := false
	p.List(")", func() {
		alternatives = append(alternatives, p.RangeOrExpr())
		if p.Accept(":") {
			weighted = true
			p.Expr()
		}
	})
	if weighted {
		p.Errorf(p.From(start).Span, "the probabilistic choice '?(p: a, q: b)' is not supported; '?(a, b)' explores every alternative")
		return &Bad{p.From(start)}
	}
	return &Choice{p.From(start), alternatives}
}
