package syntax

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"acton/internal/ir"
	"acton/internal/source"
)

// quoted scans a string or a character, which starts with mark or its lookalike.
func (s *scanner) quoted(mark rune) (Kind, string) {
	start := s.at
	s.take()
	length := s.quotedLength(mark, s.at-start > 1)
	if length < 0 {
		open := s.from(start)
		line, _, _ := strings.Cut(s.rest(), "\n")
		s.at += len(line)
		if !s.skipping {
			s.log.Errorf(open, "this quote is not closed with a %c on its line", mark)
		}
		return Broken, ""
	}
	raw := s.rest()[:length]
	s.pass(length)
	s.take()
	at := s.from(start)
	text := s.unescape(raw, at)
	if s.file.CodePage != "" && len(raw) != utf8.RuneCountInString(raw) {
		s.log.Warnf(at, "the file is not Unicode, so this text was read as %s; save the file as UTF-8", s.file.CodePage)
	}
	if raw == `\0` && mark == '\'' {
		text = "\x00"
	}
	switch {
	case mark == '"':
		return String, text
	case !s.dialect.Has(Chars):
		s.log.Errorf(at, "a string is written in double quotes, not single ones")
		return String, text
	case len(ir.DecodeText(text)) != 1:
		s.log.Errorf(at, "single quotes hold exactly one character; a string is written in double quotes")
		return Broken, ""
	}
	return Char, text
}

// quotedLength finds the closing mark, or returns -1. A lookalike closes the
// literal only if one opened it, or if the line has no plain mark.
func (s *scanner) quotedLength(mark rune, curly bool) int {
	rest, escaped, lookalike := s.rest(), false, -1
	if mark == '\'' && strings.HasPrefix(rest, "''") {
		return 1
	}
	for i, r := range rest {
		if r == '\n' {
			break
		}
		if !escaped && plain(r) == mark {
			if r == mark || curly {
				return i
			}
			lookalike = i
		}
		escaped = !escaped && r == '\\' && s.dialect.Has(JavaLiterals)
	}
	if lookalike >= 0 || curly || mark != '"' || !s.dialect.Has(LongStrings) {
		return lookalike
	}
	// A later quote closes this string only if a string could end there.
	// Otherwise one forgotten quote would turn the rest of the file inside out.
	text, after, _ := strings.Cut(rest, `"`)
	if strings.IndexAny(strings.TrimLeft(after, " \t\n"), ");,:=!") == 0 {
		return len(text)
	}
	return -1
}

// unescape leaves a backslash as it is where no escape follows.
func (s *scanner) unescape(raw string, at source.Span) string {
	if !strings.Contains(raw, `\`) {
		return raw
	}
	var text []rune
	for {
		before, after, found := strings.Cut(raw, `\`)
		text = append(text, []rune(before)...)
		if !found {
			return ir.EncodeText(text)
		}
		r, length := s.escape(after)
		if length == 0 && s.dialect.Has(JavaLiterals) && !s.dialect.Has(OwnEscapes) && s.firstRemark() {
			s.log.Warnf(at, `'\%.1s' starts no escape, so the backslash stands for itself; write it as '\\'`, after)
		}
		text, raw = append(text, r), after[length:]
	}
}

func (s *scanner) escape(after string) (meaning rune, length int) {
	letter, _ := utf8.DecodeRuneInString(after)
	if r, ok := s.dialect.Escapes[letter]; ok {
		return r, 1
	}
	if s.dialect.Has(JavaLiterals) {
		if digits := strings.TrimLeft(after, "u"); letter == 'u' && len(digits) >= 4 {
			if code, err := strconv.ParseUint(digits[:4], 16, 16); err == nil {
				return rune(code), len(after) - len(digits) + 4
			}
		}
		for length := min(3, len(after)); length > 0; length-- {
			if code, err := strconv.ParseUint(after[:length], 8, 8); err == nil {
				return rune(code), length
			}
		}
	}
	return '\\', 0
}

// number parses a Number token. The least int can be written only after a minus sign.
func (p *Parser) number(negated bool) Expr {
	t := p.Next()
	digits, base, largest := strings.ToLower(t.Text), 10, uint64(math.MaxInt32)
	if negated {
		largest++
	}
	if p.dialect.Has(JavaLiterals) {
		if !strings.HasPrefix(digits, "0x") && strings.ContainsAny(digits, ".efd") {
			return p.real(t, digits)
		}
		digits, base = strings.TrimSuffix(digits, "l"), 0
		if strings.HasPrefix(digits, "0") {
			largest = math.MaxUint32
		}
	}
	value, err := strconv.ParseUint(digits, base, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax) && strings.Contains(digits, "."):
		p.Errorf(t.Span, "%s has only whole numbers", p.dialect.Name)
	case errors.Is(err, strconv.ErrSyntax):
		p.Errorf(t.Span, "%s is not a number, and a name cannot start with a digit", p.found(t))
	case p.dialect.Has(Longs) && (err != nil || value > math.MaxInt64):
		p.Errorf(t.Span, "%s is above the largest number that can be written here, %d", p.found(t), math.MaxInt64)
	case p.dialect.Has(Longs) && value > math.MaxInt32:
		return &Literal{Node: Node{t.Span}, Kind: ir.Long, Value: ir.Value(value)}
	case err != nil, value > largest:
		p.Errorf(t.Span, "%s does not fit in an int, whose largest value is %d", p.found(t), math.MaxInt32)
	default:
		return &Literal{Node: Node{t.Span}, Kind: ir.Int, Value: ir.Value(int32(uint32(value)))}
	}
	return &Bad{Node{t.Span}}
}

func (p *Parser) real(t Token, digits string) Expr {
	kind, bits := ir.Double, 64
	digits, short := strings.CutSuffix(strings.TrimSuffix(digits, "d"), "f")
	if short {
		kind, bits = ir.Float, 32
	}
	value, err := strconv.ParseFloat(strings.ReplaceAll(digits, "_", ""), bits)
	if err != nil {
		p.Errorf(t.Span, "%s is not a number that a float or a double can hold", p.found(t))
		return &Bad{Node{t.Span}}
	}
	return &Literal{Node: Node{t.Span}, Kind: kind, Value: ir.RealValue(value)}
}
