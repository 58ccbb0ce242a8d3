package syntax

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"acton/frontend/internal/limit"
	"acton/internal/source"
)

// Kind is the sort of a token.
type Kind uint8

// The kinds of token.
const (
	End Kind = iota
	Newline
	Word  // a name
	Fixed // a keyword or a symbol
	Number
	Char
	String
	Broken // a literal that has been reported; if it is not closed, with the rest of its line
)

// Token is one word, symbol or literal.
type Token struct {
	Kind Kind
	Text string // a quoted literal's content; else the token in ASCII
	Span source.Span

	line, indent int
}

const longestSymbol = 4

type scanner struct {
	file    *source.File
	dialect *Dialect
	log     *source.Log
	strict  bool
	fixed   map[string]bool

	at, line, indent int
	count            int
	remarked         int  // the last line with a remark on an odd character
	skipping         bool // an error has been reported, and what follows it is being discarded
	gaveUp           bool // the rest of the file is not read
}

func newScanner(file *source.File, d *Dialect, strict bool, log *source.Log) *scanner {
	s := &scanner{file: file, dialect: d, log: log, strict: strict, fixed: map[string]bool{}}
	for _, word := range d.Keywords {
		s.fixed[word] = true
	}
	for text := range d.Infix {
		s.fixed[text] = true
	}
	for text := range d.Hints {
		s.fixed[text] = s.fixed[text] || !isLetter(rune(text[0]))
	}
	if d.Has(Steps) {
		s.fixed["++"], s.fixed["--"] = true, true
	}
	if d.Has(Ranges) {
		s.fixed[".."] = true
	}
	s.startLine()
	return s
}

func (s *scanner) rest() string { return s.file.Text[s.at:] }

func (s *scanner) from(start int) source.Span {
	return source.Span{File: s.file, Start: start, End: s.at}
}

func (s *scanner) startLine() {
	s.line++
	s.indent = 0
	for _, r := range s.rest() {
		switch r {
		case ' ':
			s.indent++
		case '\t':
			s.indent += 4
		default:
			return
		}
	}
}

// pass moves over n bytes that may hold line ends.
func (s *scanner) pass(n int) {
	s.line += strings.Count(s.rest()[:n], "\n")
	s.at += n
}

func (s *scanner) giveUp() {
	s.gaveUp = true
	s.at = len(s.file.Text)
}

func (s *scanner) next() Token {
	if s.count++; s.count == limit.Tokens {
		s.log.Errorf(s.from(s.at), "the file has more than the limit of %d words and symbols", limit.Tokens)
	}
	if s.count >= limit.Tokens || s.log.Full() {
		s.giveUp()
	}
	s.skipBlanks()
	start := s.at
	t := Token{line: s.line, indent: s.indent}
	t.Kind, t.Text = s.token()
	t.Span = s.from(start)
	return t
}

func (s *scanner) token() (Kind, string) {
	r, _ := utf8.DecodeRuneInString(s.rest())
	switch r = plain(r); {
	case s.rest() == "":
		return End, ""
	case r == '\n':
		s.at++
		s.startLine()
		return Newline, ""
	case isDigit(r), r == '.' && s.dialect.Has(JavaLiterals) && len(s.rest()) > 1 && isDigit(rune(s.rest()[1])):
		return Number, s.number()
	case isLetter(r), r == '$' && s.dialect.Has(JavaLiterals):
		return s.word()
	case r == '"', r == '\'':
		return s.quoted(r)
	}
	return Fixed, s.symbol()
}

func (s *scanner) skipBlanks() {
	for s.rest() != "" {
		rest := s.rest()
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case r == ' ', r == '\t', r == '\f':
			s.at++
		case r == '\n' && !s.dialect.Has(Lines):
			s.at++
			s.startLine()
		case strings.HasPrefix(rest, s.dialect.Comment):
			comment, _, _ := strings.Cut(rest, "\n")
			s.at += len(comment)
		case strings.HasPrefix(rest, "/*") && s.dialect.Has(BlockComments):
			s.blockComment()
		case r != '\n' && isInvisible(r):
			s.at += size
			if s.firstRemark() {
				s.log.Warnf(s.from(s.at-size), "skipped %s; other tools may not", describe(r))
			}
		default:
			return
		}
	}
}

func (s *scanner) blockComment() {
	s.at += len("/*")
	open := s.from(s.at - len("/*"))
	if slices.Contains(s.dialect.Extensions, "/*") {
		s.extension(open, "a /* */ comment")
	}
	length := strings.Index(s.rest(), "*/")
	if length < 0 {
		s.log.Errorf(open, "this comment is never closed with '*/'")
		s.giveUp()
		return
	}
	s.pass(length + len("*/"))
}

func (s *scanner) extension(at source.Span, what string) {
	if s.strict {
		s.log.Errorf(at, "%s is an extension, which %s does not have", what, cmp.Or(s.dialect.Standard, "the course's "+s.dialect.Name))
	}
}

func (s *scanner) firstRemark() bool {
	first := s.remarked != s.line
	s.remarked = s.line
	return first
}

// take consumes one character and returns the ASCII that it stands for.
func (s *scanner) take() rune {
	r, size := utf8.DecodeRuneInString(s.rest())
	s.at += size
	if plain(r) != r && (s.strict || s.firstRemark()) {
		report := s.log.Warnf
		if s.strict {
			report = s.log.Errorf
		}
		report(s.from(s.at-size), "%s stands for %c here; replace it with a plain %[2]c", describe(r), plain(r))
	}
	return plain(r)
}

// takeWhile consumes the characters that fit, and returns them in ASCII.
func (s *scanner) takeWhile(fits func(previous, r rune) bool) string {
	start, previous, odd := s.at, rune(0), false
	for _, r := range s.rest() {
		if !fits(previous, plain(r)) {
			break
		}
		previous = s.take()
		odd = odd || previous != r
	}
	if odd {
		return strings.Map(plain, s.from(start).Text())
	}
	return s.from(start).Text()
}

func (s *scanner) word() (Kind, string) {
	start, java := s.at, s.dialect.Has(JavaLiterals)
	text := s.takeWhile(func(_, r rune) bool {
		return isLetter(r) || isDigit(r) || unicode.IsMark(r) && !isInvisible(r) || java && r == '$'
	})
	if s.fixed[text] {
		return Fixed, text
	}
	if i := strings.IndexFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }); i >= 0 && !java {
		r, _ := utf8.DecodeRuneInString(text[i:])
		s.log.Errorf(s.from(start), "a name cannot hold %s; use A to Z, a to z, digits and _", describe(r))
	}
	return Word, text
}

// number scans a number. It takes letters too, so that 12ab is one token with one error.
func (s *scanner) number() string {
	java, hex := s.dialect.Has(JavaLiterals), strings.HasPrefix(s.rest(), "0x") || strings.HasPrefix(s.rest(), "0X")
	return s.takeWhile(func(previous, r rune) bool {
		exponent := java && !hex && (previous == 'e' || previous == 'E')
		point := r == '.' && (!s.dialect.Has(Ranges) || !strings.HasPrefix(s.rest(), ".."))
		return isDigit(r) || isLetter(r) || point || exponent && (r == '+' || r == '-')
	})
}

func (s *scanner) symbol() string {
	var ahead []rune
	for _, r := range s.rest() {
		if ahead = append(ahead, plain(r)); len(ahead) == longestSymbol || !unicode.IsPunct(r) && !unicode.IsSymbol(r) {
			break
		}
	}
	for len(ahead) > 1 && !s.fixed[string(ahead)] {
		ahead = ahead[:len(ahead)-1]
	}
	for range ahead {
		s.take()
	}
	return string(ahead)
}
