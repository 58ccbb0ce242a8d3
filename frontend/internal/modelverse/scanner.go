package modelverse

import (
	"errors"
	"strings"
	"unicode/utf8"

	"acton/frontend/internal/modelverse/library"
	"acton/frontend/internal/syntax"
	"acton/internal/source"
)

type tokenKind uint8

const (
	lineEnd  tokenKind = iota
	word               // a name or a reserved word
	symbol             // punctuation, or any character that starts no other token
	constant           // a number, a String or an Action
)

type token struct {
	kind  tokenKind
	text  string
	value library.Constant
	span  source.Span
}

// abandoned unwinds the parser after the first error of syntax, of layout or of an include.
type abandoned struct{}

func abandon(log *source.Log, at source.Span, format string, args ...any) {
	log.Errorf(at, format, args...)
	panic(abandoned{})
}

// scanner reads the tokens of one line. The shared scanner does not serve here, because this
// language has two comment marks, two quotes, and constants that start with '!'.
type scanner struct {
	file    *source.File
	at, end int
	log     *source.Log
	strict  bool
}

func (s *scanner) rest() string { return s.file.Text[s.at:s.end] }

func (s *scanner) from(start int) source.Span {
	return source.Span{File: s.file, Start: start, End: s.at}
}

func isComment(text string) bool {
	return strings.HasPrefix(text, "//") || strings.HasPrefix(text, "#")
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isNamePart(r rune) bool {
	return r == '_' || isDigit(r) || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z'
}

func (s *scanner) takeWhile(fits func(rune) bool) {
	s.at = s.end - len(strings.TrimLeftFunc(s.rest(), fits))
}

func (s *scanner) next() token {
	for s.rest() != "" {
		r, size := utf8.DecodeRuneInString(s.rest())
		if !syntax.IsInvisible(r) {
			break
		}
		if s.at += size; r >= utf8.RuneSelf {
			s.log.Warnf(s.from(s.at-size), "skipped %s; other tools may not", syntax.Describe(r))
		}
	}
	start := s.at
	if s.rest() == "" || isComment(s.rest()) {
		return token{span: s.from(start)}
	}
	t := token{kind: constant}
	switch r, size := utf8.DecodeRuneInString(s.rest()); {
	case isDigit(r):
		s.takeWhile(func(r rune) bool { return isNamePart(r) || r == '.' })
		t.value = s.parsed(start, "a number is digits, perhaps with a point and more digits, and a name cannot start with a digit")
	case isNamePart(r):
		t.kind = word
		s.takeWhile(isNamePart)
	case r == '!' && len(s.rest()) > 1 && isNamePart(rune(s.rest()[1])):
		s.at++
		s.takeWhile(isNamePart)
		t.value = s.parsed(start, "an Action is '!' and one of "+strings.Join(library.Actions(), ", ")+"; to negate, write 'not'")
	case library.IsQuoted(string(syntax.PlainCharacter(r))):
		t.value = s.quoted(r, size)
	case r < ' ' || r > '~':
		s.at += size
		s.foreign(s.from(start), r)
	default:
		t.kind = symbol
		if s.at++; strings.HasPrefix(s.rest(), "=") && strings.ContainsRune("=!<>+-*/", r) || strings.ContainsRune("&|", r) && strings.HasPrefix(s.rest(), string(r)) {
			s.at++
		}
	}
	t.span = s.from(start)
	t.text = t.span.Text()
	return t
}

func (s *scanner) foreign(at source.Span, r rune) {
	if plain := syntax.PlainCharacter(r); plain != r {
		abandon(s.log, at, "%s stands for %c here; replace it with a plain %[2]c", syntax.Describe(r), plain)
	}
	abandon(s.log, at, "%s can be only in a String or a comment; a name is made of A to Z, a to z, digits and _", syntax.Describe(r))
}

func (s *scanner) parsed(start int, rule string) library.Constant {
	at := s.from(start)
	c, err := library.ParseConstant(at.Text())
	switch {
	case errors.Is(err, library.ErrNoConstant):
		abandon(s.log, at, "%s is not a constant: %s", excerpt(at.Text()), rule)
	case err != nil:
		abandon(s.log, at, "%v", err)
	}
	return c
}

// quoted scans a String, whose opening mark may be the curly one of a word processor.
func (s *scanner) quoted(mark rune, size int) library.Constant {
	start, plain, text := s.at, syntax.PlainCharacter(mark), s.rest()
	open, surplus := source.Span{File: s.file, Start: start, End: start + size}, 0
	if mark != plain {
		end := strings.IndexFunc(text[size:], func(r rune) bool { return syntax.PlainCharacter(r) == plain })
		if s.strict || end < 0 {
			s.foreign(open, mark)
		}
		s.log.Warnf(open, "%s stands for %c here; replace it with a plain %[2]c", syntax.Describe(mark), plain)
		_, closer := utf8.DecodeRuneInString(text[size+end:])
		text, surplus = string(plain)+text[size:size+end]+string(plain), size+closer-2
	}
	content, length := library.Unquote(text)
	if length == 0 {
		abandon(s.log, open, "this quote is not closed with a %c on its line", plain)
	}
	s.at += length + surplus
	if s.file.CodePage != "" && len(content) != utf8.RuneCountInString(content) {
		s.log.Warnf(s.from(start), "the file is not Unicode, so this text was read as %s; save the file as UTF-8", s.file.CodePage)
	}
	return library.StringConstant(content)
}

// excerpt quotes a text for a message, and cuts a long one short.
func excerpt(text string) string {
	const longest = 40
	if utf8.RuneCountInString(text) > longest {
		text = string([]rune(text)[:longest]) + "..."
	}
	return "'" + text + "'"
}
