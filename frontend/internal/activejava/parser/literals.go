package parser

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

func escapes() map[rune]rune {
	all := syntax.JavaEscapes()
	all['s'] = ' '
	return all
}

// quoted reads a string or a character from its source again, since Java counts in UTF-16 units and
// rejects an unknown escape.
func (p *parser) quoted() ast.Expr {
	at := p.Tok.Span
	if strings.HasPrefix(at.File.Text[at.Start:], `"""`) {
		p.refuse(at, "text blocks", "join strings with '+'")
	}
	literal := &ast.Literal{Node: ast.Node{Span: at}, Kind: ir.String}
	_, open := utf8.DecodeRuneInString(at.Text())
	_, closer := utf8.DecodeLastRuneInString(at.Text())
	for rest := at.File.Text[at.Start+open : at.End-closer]; rest != ""; {
		r, size := utf8.DecodeRuneInString(rest)
		if r != '\\' {
			literal.Text, rest = utf16.AppendRune(literal.Text, r), rest[size:]
			continue
		}
		unit, size := p.escape(rest[1:])
		if size == 0 {
			p.Errorf(at, "'%.2s' is not a valid escape; write '\\\\' for a backslash", rest)
		}
		literal.Text, rest = append(literal.Text, unit), rest[1+size:]
	}
	if p.Next().Kind == syntax.Char {
		if len(literal.Text) != 1 {
			p.Failf(at, "this character does not fit in a char; use a String")
		}
		literal.Kind, literal.Value = ir.Char, ir.Value(literal.Text[0])
	}
	return literal
}

// escape reads what follows a backslash. The size is 0 if that is no escape.
func (p *parser) escape(after string) (unit uint16, size int) {
	letter, _ := utf8.DecodeRuneInString(after)
	if r, ok := p.dialect.Escapes[letter]; ok {
		return uint16(r), 1
	}
	if digits := strings.TrimLeft(after, "u"); letter == 'u' && len(digits) >= 4 {
		if code, err := strconv.ParseUint(digits[:4], 16, 16); err == nil {
			return uint16(code), len(after) - len(digits) + 4
		}
	}
	for size := min(3, len(after)); size > 0; size-- {
		if code, err := strconv.ParseUint(after[:size], 8, 8); err == nil {
			return uint16(code), size
		}
	}
	return 0, 0
}

// number reads a numeral. The least int and the least long can be written only after a minus sign.
func (p *parser) number(negated bool) ast.Expr {
	t := p.Next()
	literal, digits := &ast.Literal{Node: ast.Node{Span: t.Span}, Kind: ir.Int}, strings.ToLower(t.Text)
	hex := strings.HasPrefix(digits, "0x")
	if hex && strings.Contains(digits, "p") {
		p.refuse(t.Span, "hexadecimal floating-point literals", "")
	}
	if !hex && strings.ContainsAny(digits, ".efd") {
		literal.Kind, literal.Value = ir.Double, ir.RealValue(p.real(t, digits))
		return literal
	}
	bits, name, advice := 32, "an int", "; write an 'L' after a long"
	digits, long := strings.CutSuffix(digits, "l")
	if long {
		literal.Kind, bits, name, advice = ir.Long, 64, "a long", ""
	}
	value, err := strconv.ParseUint(withoutSeparators(digits), 0, bits)
	largest := uint64(1)<<(bits-1) - 1 + uint64(ir.Truth(negated))
	switch {
	case errors.Is(err, strconv.ErrSyntax), strings.HasPrefix(digits, "0o"), strings.HasPrefix(digits, "0x_"), strings.HasPrefix(digits, "0b_"):
		p.Errorf(t.Span, "'%.40s' is not a number, and a name cannot start with a digit", t.Text)
	case err != nil, digits[0] != '0' && value > largest:
		p.Errorf(t.Span, "the number %.40s is too large for %s%s", t.Text, name, advice)
	}
	literal.Value = ir.Converted(ir.Long, literal.Kind, ir.Value(value))
	return literal
}

// withoutSeparators shortens each run of underscores to the single one that Go's syntax has.
func withoutSeparators(digits string) string {
	for strings.Contains(digits, "__") {
		digits = strings.ReplaceAll(digits, "__", "_")
	}
	return digits
}

func (p *parser) real(t syntax.Token, digits string) float64 {
	digits, short := strings.CutSuffix(withoutSeparators(digits), "f")
	if !short {
		digits = strings.TrimSuffix(digits, "d")
	}
	value, err := strconv.ParseFloat(digits, 64)
	mantissa, _, _ := strings.Cut(digits, "e")
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		p.Errorf(t.Span, "'%.40s' is not a number, and a name cannot start with a digit", t.Text)
	case short:
		p.refuse(t.Span, "'float'", "leave out the '"+t.Text[len(t.Text)-1:]+"' to write a double")
	case math.IsInf(value, 0):
		p.Errorf(t.Span, "the number %.40s is too large for a double", t.Text)
	case value == 0 && strings.ContainsAny(mantissa, "123456789"):
		p.Errorf(t.Span, "the number %.40s is too small for a double", t.Text)
	}
	return value
}
