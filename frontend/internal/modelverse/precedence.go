package modelverse

import (
	"slices"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/modelverse/library"
	"acton/internal/ir"
)

// level is how tightly an operator binds.
type level uint8

const (
	noOperator level = iota
	disjunction
	conjunction
	negation
	comparison
	sum
	product
	sign
)

func infix(text string) (ir.Op, level) {
	switch text {
	case "or":
		return ir.Or, disjunction
	case "and":
		return ir.And, conjunction
	}
	if i := slices.Index([]string{"==", "!=", "<", "<=", ">", ">="}, text); i >= 0 {
		return ir.Eq + ir.Op(i), comparison
	}
	switch op := ir.Add + ir.Op(slices.Index([]string{"+", "-", "*", "/", "%"}, text)); op {
	case ir.Add, ir.Sub:
		return op, sum
	case ir.Mul, ir.Div, ir.Rem:
		return op, product
	}
	return 0, noOperator
}

func (p *parser) expression() (e *expression) {
	p.nested(func() { e = p.binary(disjunction) })
	return e
}

// node finishes an expression that began at start.
func (p *parser) node(start token, e *expression) *expression {
	if p.operators++; p.operators > limit.Operators {
		abandon(p.log, e.token.span, "this line has more than the limit of %d operators", limit.Operators)
	}
	e.span = p.from(start)
	e.effects = e.kind == callExpression || e.kind == choiceExpression || slices.ContainsFunc(e.operands, func(x *expression) bool { return x.effects })
	return e
}

// binary parses an expression whose operators bind at least as tightly as loosest.
func (p *parser) binary(loosest level) *expression {
	start := p.peek(0)
	e := p.unary(loosest)
	for previous := noOperator; ; {
		op, binds := infix(p.peek(0).text)
		if binds < loosest {
			return e
		}
		if binds == comparison && previous == comparison {
			abandon(p.log, p.peek(0).span, "comparisons cannot be chained; join them with 'and'")
		}
		operator := p.take()
		e, previous = p.node(start, &expression{kind: operatorExpression, token: operator, op: op, operands: []*expression{e, p.binary(binds + 1)}}), binds
	}
}

func (p *parser) unary(loosest level) *expression {
	start, op, binds := p.peek(0), ir.Neg, sign
	switch {
	case p.at("not") && loosest > negation:
		abandon(p.log, start.span, "'not' binds more loosely than the operator before it; put it in parentheses with its operand")
	case p.at("not"):
		op, binds = ir.Not, negation
	case !p.at("-"):
		return p.indexed()
	}
	p.take()
	if number := p.peek(0); op == ir.Neg && number.kind == constant && isDigit(rune(number.text[0])) && p.peek(1).text != "[" {
		p.take()
		number.value, _ = library.ParseConstant("-" + number.text) // It was a constant without the sign.
		return &expression{kind: constantExpression, span: p.from(start), token: number}
	}
	e := &expression{kind: operatorExpression, token: start, op: op}
	p.nested(func() { e.operands = []*expression{p.binary(binds)} })
	return p.node(start, e)
}

func (p *parser) indexed() *expression {
	start := p.peek(0)
	e := p.primary()
	for p.at("[") {
		e = &expression{kind: indexExpression, token: p.take(), operands: []*expression{e, p.expression()}}
		p.expect("]", "after the index")
		p.node(start, e)
	}
	return e
}

func (p *parser) primary() *expression {
	t := p.peek(0)
	switch {
	case t.kind == constant:
		return &expression{kind: constantExpression, span: t.span, token: p.take()}
	case p.at("True", "False"):
		t.value, _ = library.ParseConstant(p.take().text)
		return &expression{kind: constantExpression, span: t.span, token: t}
	case p.accept("("):
		e := p.expression()
		p.expect(")", "to close the '('")
		return e
	case p.at("?") && p.peek(1).text == "(":
		p.extension(t, "a choice with ?(..)")
		e := p.call(choiceExpression)
		if len(e.operands) == 0 {
			abandon(p.log, e.span, "a choice needs at least one alternative")
		}
		return e
	case p.at("input", "output"):
		return p.call(callExpression)
	case p.at("!"):
		p.unexpected("an expression (to negate, write 'not')")
	case t.kind != word || isReserved(t.text):
		p.unexpected("an expression")
	case p.peek(1).text == "(":
		return p.call(callExpression)
	}
	p.tree.mentioned[t.text] = true
	return &expression{kind: nameExpression, span: t.span, token: p.take()}
}

func (p *parser) call(kind expressionKind) *expression {
	e := &expression{kind: kind, token: p.take()}
	p.expect("(", "after '"+e.token.text+"'")
	p.list(func() { e.operands = append(e.operands, p.expression()) })
	return p.node(e.token, e)
}
