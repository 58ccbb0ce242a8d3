package parse

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// constant parses the first value of a global.
func (p *parser) constant() *Literal {
	start, negated := p.mark(), p.accept("-")
	l := p.literal("a literal, which is the only first value that a global can have")
	switch l.Node = p.from(start); {
	case !negated || l.Type == "":
	case l.Type == "int":
		l.Value = -l.Value
	case l.Type == "float":
		l.Value = ir.RealValue(-ir.Real(l.Value))
	default:
		p.log.Errorf(l.Span, "'-' takes an int or a float, not a %s", l.Type)
	}
	return l
}

func (p *parser) literal(expected string) *Literal {
	t := p.tok()
	l := &Literal{Node: Node{Span: t.span}}
	switch {
	case t.is("true", "false"):
		l.Type, l.Value = "bool", ir.Truth(t.text == "true")
	case t.kind == syntax.Number:
		p.number(l)
	case t.kind == syntax.String:
		l.Type, l.Text = "string", p.unescaped()
	case t.kind == syntax.Char:
		if text := p.unescaped(); len(text) == 1 {
			l.Type, l.Value = "char", int64(text[0])
		} else {
			p.log.Errorf(t.span, "a char is one byte; write this as a string, in double quotes")
		}
	default:
		p.unexpected(expected)
	}
	p.pos++
	return l
}

func (p *parser) number(l *Literal) {
	t := p.tok()
	if strings.Trim(t.text, "0123456789") == "." {
		value, err := strconv.ParseFloat(t.text, 64)
		if err != nil {
			p.log.Errorf(t.span, "%s is too large for a float", t.describe())
			return
		}
		l.Type, l.Value = "float", ir.RealValue(value)
		return
	}
	digits, base := strings.ToLower(t.text), 10
	if len(digits) > 2 && digits[0] == '0' {
		if i := strings.IndexByte("box", digits[1]); i >= 0 {
			digits, base = digits[2:], []int{2, 8, 16}[i]
		}
	}
	switch value, err := strconv.ParseUint(digits, base, 64); {
	case errors.Is(err, strconv.ErrSyntax):
		p.log.Errorf(t.span, "%s is not a number; write one as 12, 0x1F, 0o17, 0b11 or 1.5, and start a name with a letter", t.describe())
	case err != nil, value > math.MaxInt32:
		p.log.Errorf(t.span, "%s does not fit in an int, whose largest value is %d", t.describe(), math.MaxInt32)
	default:
		l.Type, l.Value = "int", int64(value)
	}
}

// unescaped reads the current literal from the source, since the scanner knows Java's escapes.
func (p *parser) unescaped() string {
	span := p.tok().span
	raw := span.Text()
	_, opener := utf8.DecodeRuneInString(raw)
	_, closer := utf8.DecodeLastRuneInString(raw)
	var text strings.Builder
	for i := opener; i < len(raw)-closer; i++ {
		if raw[i] != '\\' {
			text.WriteByte(raw[i])
			continue
		}
		i++
		if k := strings.IndexByte(`ntrbf\/'"`, raw[i]); k >= 0 {
			text.WriteByte("\n\t\r\b\f\\/'\""[k])
			continue
		}
		p.log.Errorf(span, `this has an unknown escape; the escapes are \n \t \r \b \f \\ \/ \' and \"`)
		return "?"
	}
	return text.String()
}
