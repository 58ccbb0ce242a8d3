package syntax

import "slices"

// atCast tells (T) x from (a) - b as Java does: only a number type may be followed by a sign.
func (p *Parser) atCast() bool {
	if !p.dialect.Has(Casts) || !p.At("(") || p.Peek(1).Kind != Word || !p.Peek(2).Is(")") {
		return false
	}
	next := p.Peek(3)
	if p.Peek(1).Is("byte", "short", "int", "char", "float", "double", "boolean") && next.Is("-", "+", "++", "--", "?") {
		return true
	}
	if next.Is("?") {
		return p.choiceAt(3)
	}
	return slices.Contains([]Kind{Word, Number, Char, String}, next.Kind) ||
		next.Is("(", "!", "~", "self", "sender", "super", "new", "null", "true", "false")
}

// choiceAt tells the choice in (T) ?(a, b) from the conditional (c) ? (a) : b. A choice has a
// comma or a range between its parentheses, or else the expression ends after them.
func (p *Parser) choiceAt(question int) bool {
	const farthest = 2_000 // tokens, so that nested parentheses do not take quadratic time
	if !p.Peek(question + 1).Is("(") {
		return false
	}
	for open, n := 1, question+2; n < farthest && p.Peek(n).Kind != End; n++ {
		switch t := p.Peek(n); {
		case t.Is("(", "[", "{"):
			open++
		case t.Is(")", "]", "}"):
			if open--; open == 0 {
				return p.Peek(n+1).Is(";", ")", ",")
			}
		case open == 1 && t.Is(",", ".."):
			return true
		}
	}
	return false
}

func (p *Parser) cast() Expr {
	start := p.Next()
	to := p.AnyName()
	p.Next()
	x := p.nestedPrefix()
	return &Cast{Node: p.From(start), To: to, X: x, Followed: p.atInfix()}
}

func (p *Parser) atInfix() bool {
	_, infix := p.dialect.Infix[p.Tok.Text]
	return infix && p.Tok.Kind == Fixed
}
