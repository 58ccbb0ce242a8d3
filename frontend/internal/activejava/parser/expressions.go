package parser

import (
	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/limit"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

func (p *parser) expr() ast.Expr { return p.nested(syntax.Assignment) }

func (p *parser) nested(loosest syntax.Level) (x ast.Expr) {
	p.Nested(func() { x = p.infix(loosest) })
	return x
}

func (p *parser) parenthesized(keyword string) ast.Expr {
	p.Expect("(", "after '"+keyword+"'")
	x := p.expr()
	p.closeParen("to close '" + keyword + " ('")
	return x
}

func (p *parser) closeParen(context string) {
	if p.At("<--") {
		p.Failf(p.Tok.Span, "'<--' is a send or a move, which is a statement; to compare with a decrement, write '< --'")
	}
	p.refuseWord()
	p.Expect(")", context)
}

func (p *parser) initialiser() ast.Expr {
	if p.At("{") {
		return p.items()
	}
	return p.expr()
}

func (p *parser) items() *ast.Items {
	open, items := p.Next(), &ast.Items{}
	p.Nested(func() {
		for more := !p.Accept(","); more && !p.At("}"); more = p.Accept(",") {
			before := p.operators // Items lie side by side, so they do not deepen the tree.
			items.List = append(items.List, p.initialiser())
			p.operators = before
		}
	})
	if !p.Accept("}") {
		p.Unexpected("',' or '}'")
	}
	items.Node = p.From(open)
	return items
}

// operator consumes one. A chain of them deepens the tree without nesting in the text.
func (p *parser) operator() syntax.Token {
	if p.operators++; p.operators > limit.Operators {
		p.Failf(p.Tok.Span, "this expression has more than the limit of %d operators", limit.Operators)
	}
	return p.Next()
}

func (p *parser) infix(loosest syntax.Level) ast.Expr {
	start := p.Tok
	x := p.prefix()
	for p.Tok.Kind == syntax.Fixed {
		op, ok := p.dialect.Infix[p.Tok.Text]
		if !ok || op.Level < loosest {
			break
		}
		text := p.operator().Text
		switch op.Form {
		case syntax.Selects:
			then := p.expr()
			p.Expect(":", "between the two values of '?'")
			otherwise := p.nested(syntax.Selection)
			x = &ast.Conditional{Node: p.From(start), If: x, Then: then, Else: otherwise}
		case syntax.Classifies:
			t := p.typ()
			if p.Tok.Kind == syntax.Word {
				p.refuse(p.Tok.Span, "patterns after 'instanceof'", "use a cast")
			}
			x = &ast.InstanceOf{Node: p.From(start), X: x, Type: t}
		default:
			tighter := op.Level + 1
			if op.Level == syntax.Assignment {
				tighter = op.Level
			}
			y := p.nested(tighter)
			x = &ast.Binary{Node: p.From(start), Operator: op, Text: text, X: x, Y: y}
		}
	}
	return x
}

func (p *parser) operand() (x ast.Expr) {
	p.Nested(func() { x = p.prefix() })
	return x
}

func (p *parser) prefix() ast.Expr {
	start := p.Tok
	op, isPrefix := p.dialect.Prefix[start.Text]
	switch {
	case p.At("-") && p.Peek(1).Kind == syntax.Number:
		p.Next()
		x := p.number(true)
		return &ast.Unary{Node: p.From(start), Op: ir.Neg, Text: start.Text, X: x}
	case isPrefix && start.Kind == syntax.Fixed:
		p.Next()
		x := p.operand()
		return &ast.Unary{Node: p.From(start), Op: op, Text: start.Text, X: x}
	case p.Accept("++", "--"):
		x := p.operand()
		return &ast.Step{Node: p.From(start), Op: stepOp(start), Text: start.Text, X: x}
	case p.atLambda():
		p.refuse(start.Span, "lambdas ('->')", "declare a class that implements an interface")
	case p.atCast():
		p.Next()
		to := p.typ()
		p.Expect(")", "to close the cast")
		x := p.operand()
		return &ast.Cast{Node: p.From(start), To: to, X: x}
	}
	return p.postfix()
}

func stepOp(t syntax.Token) ir.Op {
	if t.Is("++") {
		return ir.Add
	}
	return ir.Sub
}

func (p *parser) atLambda() bool {
	if !p.At("(") {
		return p.Tok.Kind == syntax.Word && p.Peek(1).Is("->")
	}
	n := 1
	for p.Peek(n).Kind == syntax.Word || p.atPrimitive(n) || p.Peek(n).Is(",", "[", "]", "final") {
		n++
	}
	return p.Peek(n).Is(")") && p.Peek(n+1).Is("->")
}

// atCast tells (T) x from (a) - b as Java does: only a primitive type may be followed by a sign.
func (p *parser) atCast() bool {
	if !p.At("(") {
		return false
	}
	n := p.pastType(1)
	if n < 0 || !p.Peek(n).Is(")") {
		return false
	}
	next := p.Peek(n + 1)
	return p.atPrimitive(1) || next.Kind != syntax.Fixed && next.Kind != syntax.End ||
		next.Is("(", "!", "~", "this", "super", "new", "null", "true", "false", "switch")
}

func (p *parser) postfix() ast.Expr {
	start := p.Tok
	x := p.primary()
	for {
		switch {
		case p.At("["):
			p.operator()
			at := p.expr()
			p.Expect("]", "after the index")
			x = &ast.Index{Node: p.From(start), X: x, At: at}
		case p.At("("):
			args := p.arguments()
			x = &ast.Apply{Node: p.From(start), X: x, Args: args}
		case p.At("++", "--"):
			t := p.operator()
			x = &ast.Step{Node: p.From(start), Op: stepOp(t), Text: t.Text, Postfix: true, X: x}
		case p.At("."):
			p.operator()
			name := p.selected()
			x = &ast.Select{Node: p.From(start), X: x, Name: name}
		case p.At("::"):
			p.refuseWord()
		default:
			return x
		}
	}
}

func (p *parser) selected() *ast.Name {
	switch {
	case p.At("class"):
		p.refuse(p.Tok.Span, "class literals ('.class')", "")
	case p.At("this", "super", "new"):
		p.refuse(p.Tok.Span, "'."+p.Tok.Text+"'", "every nested type is static")
	case p.At("<"):
		p.refuse(p.Tok.Span, "type arguments of methods", "")
	}
	return p.Name("a name after '.'")
}

func (p *parser) arguments() (args []ast.Expr) {
	p.operator()
	p.List(")", func() { args = append(args, p.expr()) })
	return args
}

func (p *parser) primary() ast.Expr {
	t := p.Tok
	here := ast.Node{Span: t.Span}
	switch {
	case t.Kind == syntax.Number:
		return p.number(false)
	case t.Kind == syntax.String, t.Kind == syntax.Char:
		return p.quoted()
	case t.Kind == syntax.Word:
		return p.AnyName()
	case p.Accept("true", "false"):
		return &ast.Literal{Node: here, Kind: ir.Bool, Value: ir.Truth(t.Is("true"))}
	case p.Accept("null"):
		return &ast.Literal{Node: here, Kind: ir.Object}
	case p.Accept("this", "super"):
		return &ast.This{Node: here, Super: t.Is("super")}
	case p.Accept("("):
		x := p.expr()
		p.closeParen("to close the '('")
		return &ast.Paren{Node: p.From(t), X: x}
	case p.Accept("new"):
		return p.creation(t)
	case p.At("switch"):
		p.refuse(t.Span, "'switch' as an expression", "use a switch statement")
	case p.At("{"):
		p.Failf(t.Span, "an array initialiser stands only in a declaration, or after 'new Type[]'")
	case p.atPrimitive(0) && p.Peek(1).Is(".") && p.Peek(2).Is("class"):
		p.refuse(t.Span, "class literals ('.class')", "")
	}
	p.refuseWord()
	p.Unexpected("an expression")
	return nil
}

func (p *parser) creation(start syntax.Token) ast.Expr {
	t := p.bareType()
	if p.At("(") {
		args := p.arguments()
		if p.At("{") {
			p.refuse(p.From(start).Span, "anonymous classes", "declare a class with a name")
		}
		return &ast.New{Node: p.From(start), Type: t, Args: args}
	}
	if !p.At("[") {
		p.Unexpected("'(' or '[' after the type")
	}
	array := &ast.NewArray{}
	for p.At("[") && !p.Peek(1).Is("]") {
		p.operator()
		array.Sizes = append(array.Sizes, p.expr())
		p.Expect("]", "after the size")
		t.Rank++
	}
	switch array.Type = p.brackets(t); {
	case p.At("{") && array.Sizes == nil:
		array.Items = p.items()
	case p.At("{"):
		p.Errorf(p.items().Span, "an array has a size or an initialiser, not both")
	case array.Sizes == nil || p.At("["):
		p.Failf(p.From(start).Span, "a new array needs its first sizes, or an initialiser")
	}
	array.Node = p.From(start)
	return array
}
