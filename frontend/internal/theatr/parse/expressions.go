package parse

import "acton/frontend/internal/syntax"

// binaryLevel returns how tightly an infix operator binds, or -1 for any other token.
func binaryLevel(t *token) int {
	if t.kind != syntax.Fixed {
		return -1
	}
	switch t.text {
	case "||":
		return 0
	case "&&":
		return 1
	case "==", "!=":
		return 2
	case "<", ">", "<=", ">=":
		return 3
	case "+", "-":
		return 4
	case "*", "/", "%":
		return 5
	}
	return -1
}

func (p *parser) expr() (e Expr) {
	p.nested(func() {
		start := p.mark()
		if e = p.binary(0); p.at("=") {
			p.effects++
			b := &Binary{Op: "=", At: p.next().span, X: e, Y: p.expr()}
			b.Node, e = p.from(start), b
		}
	})
	return e
}

func (p *parser) binary(least int) Expr {
	start := p.mark()
	e := p.unary()
	for level := binaryLevel(p.tok()); level >= least; level = binaryLevel(p.tok()) {
		if p.atStep(p.pos) && p.endsSimple(p.pos+2) {
			p.failf(p.tok().span, "'%s%[1]s' is a statement of its own, and gives no value", p.tok().text)
		}
		p.operator()
		op := p.next()
		b := &Binary{Op: op.text, At: op.span, X: e, Y: p.binary(level + 1)}
		b.Node, e = p.from(start), b
	}
	return e
}

func (p *parser) unary() Expr {
	start := p.mark()
	u := &Unary{}
	switch cast := p.token(p.pos + 1); {
	case p.at("!", "-", "+"):
		u.Op = p.next().text
	case p.at("(") && isSimpleType(cast) && p.token(p.pos+2).is(")"):
		if u.Op = firstSpelling(cast.text); !cast.is("int", "float", "double", "char") {
			p.failf(cast.span, "the only casts are (int), (float) and (char)")
		}
		p.pos += 3
	default:
		return p.postfix()
	}
	p.nested(func() { u.X = p.unary() })
	u.Node = p.from(start)
	return u
}

func (p *parser) postfix() Expr {
	start := p.mark()
	e := p.primary()
	for p.at("(", ".", "[") {
		p.operator()
		switch {
		case p.at("("):
			p.effects++
			e = &Call{Func: e, Args: p.args()}
		case p.accept("."):
			m := &Member{X: e, Name: p.name("the name of a field or a method")}
			if m.Called = p.at("("); m.Called {
				m.Args = p.args()
			}
			if e = m; m.Name.Text == "map" {
				p.effects++
			}
		default:
			p.pos++
			e = &Index{X: e, At: p.expr()}
			p.expect("]", "after the index")
		}
		*e.Base() = p.from(start)
	}
	return e
}

func (p *parser) args() (args []Expr) {
	p.expect("(", "before the arguments")
	p.list(")", func() { args = append(args, p.expr()) })
	return args
}

func (p *parser) primary() (e Expr) {
	start, t := p.mark(), p.tok()
	made := p.accept("new")
	switch {
	case (isContainer(p.tok()) || p.at("Tuple")) && p.token(p.pos+1).is("["):
		e = p.items(&Items{Word: firstSpelling(p.next().text), Made: made})
	case made:
		p.effects++
		e = &New{Type: p.typ(), Args: p.args()}
	case t.kind == syntax.Word:
		return p.name("a name")
	case p.accept("sender", "none"):
		e = &Name{Text: t.text}
	case p.at("["):
		e = p.items(&Items{})
	case p.at("(") && p.token(p.past(p.pos)).is("->"):
		e = p.lambda()
	case p.at("("):
		items := p.args()
		if len(items) == 0 {
			p.failf(p.from(start).Span, "expected an expression between the parentheses")
		}
		if len(items) == 1 {
			return items[0]
		}
		e = &Items{Word: "Tuple", Items: items}
	case p.at("?") && p.token(p.pos+1).is("("):
		p.pos++
		p.effects++
		e = &Choice{Alternatives: p.args()}
	default:
		return p.literal("an expression")
	}
	*e.Base() = p.from(start)
	return e
}

// items parses what square brackets enclose.
func (p *parser) items(e *Items) Expr {
	p.pos++
	for more := !p.at("]"); more; more = p.accept(",", ";") {
		if p.token(p.pos - 1).is(";") {
			e.Semicolons = append(e.Semicolons, len(e.Items))
		}
		e.Items = append(e.Items, p.expr())
		if e.Word == "" && len(e.Items) == 1 && p.at("|") {
			b := &Binary{Op: "|", At: p.next().span, X: e.Items[0], Y: p.expr()}
			p.expect("]", "after the List")
			return b
		}
	}
	if p.at(":") {
		p.failf(p.tok().span, "a Dict is written as [key, value; key, value]")
	}
	if !p.accept("]") {
		p.unexpected("',' or ']'")
	}
	return e
}

func (p *parser) lambda() Expr {
	e := &Lambda{}
	p.pos++
	p.list(")", func() {
		var v Var
		if p.atVariable(p.pos) {
			v.Type = p.typ()
		}
		v.Name = p.name("the parameter's name")
		e.Params = append(e.Params, v)
	})
	p.expect("->", "after the parameters")
	e.Body = p.expr()
	return e
}
