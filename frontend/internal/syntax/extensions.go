package syntax

import (
	"strings"

	"acton/internal/source"
)

// This file parses the extensions for protocols that ACTon, Rebeca and properties share. None
// of them reserves a word, so each is recognised by what stands around its word.

// RangeOrExpr parses an expression, or a range such as 0..N-1.
func (p *Parser) RangeOrExpr() Expr {
	start := p.Tok
	from := p.Expr()
	if !p.dialect.Has(Ranges) || !p.Accept("..") {
		return from
	}
	to := p.Expr()
	r := &Range{p.From(start), from, to}
	p.extension(r.Span, "the range 'a..b'")
	return r
}

// Enum parses the declaration of an enum, from its keyword on.
func (p *Parser) Enum() *Enum {
	p.extension(p.Next().Span, "'enum'")
	enum := &Enum{Name: p.Name("the name of the enum")}
	p.Expect("{", "to start the values of '"+enum.Name.Text+"'")
	for more := true; more; more = p.Accept(",") && !p.At("}") {
		enum.Values = append(enum.Values, p.Name("the name of a value"))
	}
	if !p.Accept("}") {
		p.Unexpected("',' or '}'")
	}
	p.Accept(";")
	return enum
}

// AtEnumType reports whether the current token is the name of an enum, which may be declared
// further down.
func (p *Parser) AtEnumType() bool {
	if p.enums == nil {
		p.enums = enumNames(p.file, p.dialect)
	}
	return p.Tok.Kind == Word && p.enums[p.Tok.Text]
}

func enumNames(file *source.File, d *Dialect) map[string]bool {
	names := map[string]bool{}
	if !strings.Contains(file.Text, "enum") {
		return names
	}
	for p := NewParser(file, d, false, &source.Log{}); p.Tok.Kind != End; p.Next() {
		if p.At("enum") && p.Peek(2).Is("{") {
			names[p.Peek(1).Text] = true
		}
	}
	return names
}

// ConstantSize parses the size of something up to its closing symbol. Anything but a plain
// number is an extension.
func (p *Parser) ConstantSize(of, closer string) Expr {
	length := 1
	if p.At("-") {
		length = 2
	}
	plain := p.Peek(length-1).Kind == Number && (p.Peek(length).Kind != Fixed || p.dialect.Infix[p.Peek(length).Text].Level == Assignment)
	if plain || p.At(closer) {
		return p.Size(of)
	}
	x := p.Expr()
	p.extension(x.Where(), "a size that is not a plain number")
	return x
}
