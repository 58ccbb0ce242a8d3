package syntax

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"acton/frontend/internal/limit"
	"acton/internal/source"
)

// Parser reads one file token by token.
type Parser struct {
	*scanner
	Tok      Token
	previous Token
	ahead    []Token

	// Made gathers each New, since a checker must know their classes before it reads any body.
	Made  []*New
	enums map[string]bool // the names of the file's enums, found on demand

	depth     int
	operators int // in the current outermost expression
	inside    int // open expressions

	damage    int   // errors after which the tree lacks something
	quietLine int   // the last line with a syntax error; it gets no second one
	quietAt   int   // the offset at which recovery stopped
	suspect   Token // the opener of a block whose closer is indented less, so that it is probably the one left open
}

// NewParser starts at the file's first token. A strict parser rejects extensions.
func NewParser(file *source.File, d *Dialect, strict bool, log *source.Log) *Parser {
	p := &Parser{scanner: newScanner(file, d, strict, log), quietAt: -1}
	p.Next()
	return p
}

// Next consumes the current token and returns it.
func (p *Parser) Next() Token {
	p.previous = p.Tok
	if len(p.ahead) > 0 {
		p.Tok, p.ahead = p.ahead[0], p.ahead[1:]
	} else {
		p.Tok = p.next()
	}
	return p.previous
}

// Peek returns the token n places after the current one.
func (p *Parser) Peek(n int) Token {
	if n == 0 {
		return p.Tok
	}
	for len(p.ahead) < n {
		p.ahead = append(p.ahead, p.next())
	}
	return p.ahead[n-1]
}

// Is reports whether the token is one of these words or symbols.
func (t Token) Is(texts ...string) bool {
	return (t.Kind == Fixed || t.Kind == Word) && slices.Contains(texts, t.Text)
}

// At reports whether the current token is one of these words or symbols.
func (p *Parser) At(texts ...string) bool { return p.Tok.Is(texts...) }

// Accept consumes the current token if it is one of these.
func (p *Parser) Accept(texts ...string) bool {
	found := p.At(texts...)
	if found {
		p.Next()
	}
	return found
}

// Expect consumes the given token or fails. The context completes "expected 'x'".
func (p *Parser) Expect(text, context string) Token {
	if !p.At(text) {
		p.Unexpected("'"+text+"' "+context, text)
	}
	return p.Next()
}

// Name consumes a name or fails. The argument completes "expected ...".
func (p *Parser) Name(what string) *Name {
	if p.Tok.Kind == Fixed && isLetter(rune(p.Tok.Text[0])) && p.Tok.line == p.previous.line {
		at := p.Next()
		p.Failf(at.Span, "expected %s, but '%s' is a reserved word", what, at.Text)
	}
	if p.Tok.Kind != Word {
		p.Unexpected(what)
	}
	return p.AnyName()
}

// AnyName consumes the current token as a name, even if it is a keyword.
func (p *Parser) AnyName() *Name {
	t := p.Next()
	return &Name{Node{t.Span}, t.Text}
}

// From returns the span from a token to the last one consumed.
func (p *Parser) From(start Token) Node {
	return Node{source.Span{File: p.file, Start: start.Span.Start, End: max(p.previous.Span.End, start.Span.Start)}}
}

// List parses items between commas, and the closing symbol.
func (p *Parser) List(closer string, item func()) {
	for more := !p.At(closer); more; more = p.Accept(",") {
		item()
	}
	if !p.Accept(closer) {
		p.Unexpected("',' or '" + closer + "'")
	}
}

// Errorf reports an error that leaves the tree whole.
func (p *Parser) Errorf(at source.Span, format string, args ...any) {
	if at.Line() != p.quietLine {
		p.log.Errorf(at, format, args...)
	}
}

// Warnf reports a warning.
func (p *Parser) Warnf(at source.Span, format string, args ...any) { p.log.Warnf(at, format, args...) }

// Extension rejects something if the parse is strict.
func (p *Parser) Extension(at source.Span, what string) { p.extension(at, what) }

// Damaged reports whether declarations may be missing from the tree, so that
// checking it would add only noise.
func (p *Parser) Damaged() bool { return p.damage > 0 || p.gaveUp }

// Spoil marks the tree as damaged, after an error that changes what its names mean.
func (p *Parser) Spoil() { p.damage++ }

// damagef reports a syntax error, unless it follows from an earlier one.
func (p *Parser) damagef(at source.Span, format string, args ...any) {
	p.damage++
	cutShort := p.gaveUp && p.Tok.Kind == End
	recovering := p.Tok.Span.Start == p.quietAt && at.End >= p.previous.Span.Start
	if p.log.Failed() && (cutShort || recovering) {
		return
	}
	if p.previous.Kind != Broken && p.Tok.Kind != Broken || !p.log.Failed() {
		p.Errorf(at, format, args...)
	}
	p.quietLine = at.Line()
}

// bailout unwinds the parser to the nearest Try.
type bailout struct{}

// Failf reports a syntax error and abandons the current construct.
func (p *Parser) Failf(at source.Span, format string, args ...any) {
	p.damagef(at, format, args...)
	panic(bailout{})
}

// Unexpected fails at the current token. It suggests one of the words if that is close.
func (p *Parser) Unexpected(expected string, words ...string) {
	t, advice := p.Tok, ""
	if hint, ok := p.dialect.Hints[t.Text]; ok && t.Is(t.Text) {
		advice = "; " + hint
	} else if t.Kind == Word {
		advice = source.DidYouMean(t.Text, words)
	}
	p.Failf(p.here(), "expected %s, found %s%s", expected, p.found(t), advice)
}

// Hinted fails if the current token is one that the dialect has a hint for.
func (p *Parser) Hinted() {
	if hint, ok := p.dialect.Hints[p.Tok.Text]; ok && p.At(p.Tok.Text) {
		p.Failf(p.Tok.Span, "%s has no '%s'; %s", p.dialect.Name, p.Tok.Text, hint)
	}
}

// here is the current token, or for the end of the file the place after the last text.
func (p *Parser) here() source.Span {
	if p.Tok.Kind != End {
		return p.Tok.Span
	}
	end := len(strings.TrimRight(p.file.Text, " \t\n"))
	return source.Span{File: p.file, Start: end, End: end}
}

func (p *Parser) found(t Token) string {
	const longest = 40
	first, _ := utf8.DecodeRuneInString(t.Text)
	switch {
	case t.Kind == End:
		return "the end of the text"
	case t.Kind == Newline:
		return "the end of the line"
	case t.Kind == String:
		return "a string"
	case t.Kind == Char:
		return "a character"
	case t.Kind == Fixed && (first < ' ' || first > '~'):
		return describe(first)
	case utf8.RuneCountInString(t.Text) > longest:
		return fmt.Sprintf("'%.*s...'", longest, t.Text)
	}
	return "'" + t.Text + "'"
}

// Try runs parse, and reports whether it came to its end.
func (p *Parser) Try(parse func()) (ok bool) {
	depth, inside := p.depth, p.inside
	defer func() {
		if failure := recover(); failure != nil {
			if failure != (bailout{}) {
				panic(failure)
			}
			p.depth, p.inside = depth, inside
		}
	}()
	parse()
	return true
}

// Nested runs parse one level deeper. Past the limit, the rest of the file is not read.
func (p *Parser) Nested(parse func()) {
	if p.depth++; p.depth > limit.Nesting {
		p.overLimit("this is nested deeper than the limit of %d levels", limit.Nesting)
	}
	parse()
	p.depth--
}

func (p *Parser) overLimit(format string, most int) {
	if !p.gaveUp {
		p.log.Errorf(p.Tok.Span, format, most)
	}
	p.giveUp()
	p.ahead = nil
	p.Next()
	panic(bailout{})
}

// Contained parses something that declares no names for others, such as a
// function's body, and reports whether it had no syntax error. An error in it does not keep
// the rest of the file from being checked.
func (p *Parser) Contained(parse func()) bool {
	before := p.damage
	p.suspect = Token{}
	parse()
	whole := p.damage == before
	p.damage = before
	return whole
}

// AtTop reports whether the current token starts a top-level declaration or ends the file.
func (p *Parser) AtTop() bool { return p.Tok.Kind == End || p.atDeclaration(p.dialect.Tops) }

// AtMember is AtTop, but also true at the start of a class's member.
func (p *Parser) AtMember() bool { return p.AtTop() || p.atDeclaration(p.dialect.Members) }

// atDeclaration tells a keyword that starts a declaration from one misused as a name.
func (p *Parser) atDeclaration(keywords []string) bool {
	return p.At(keywords...) && !p.Peek(1).Is("=", ";", ",", ")", ".", ":")
}

// SkipTo discards tokens after an error, until stop holds or the text ends.
func (p *Parser) SkipTo(stop func() bool) {
	for p.skipping = true; p.Tok.Kind != End && !stop(); {
		p.Next()
	}
	p.skipping = false
	if p.AtMember() {
		p.quietAt = p.Tok.Span.Start
	}
}

// Recovering runs parse, and after an error skips at least one token, up to stop.
func (p *Parser) Recovering(stop func() bool, parse func()) {
	start := p.Tok.Span
	if p.Try(parse) {
		return
	}
	if p.Tok.Span == start {
		p.Next()
	}
	p.SkipTo(stop)
	p.quietAt = -1
	if p.AtTop() {
		p.quietAt = p.Tok.Span.Start
	}
}

// Close consumes the closer of the block that started at open, or reports that it is missing.
func (p *Parser) Close(open Token, closer string) bool {
	if p.At(closer) {
		if p.suspect.Kind == End && p.Tok.indent < open.indent {
			p.suspect = open
		}
		p.Next()
		return true
	}
	if p.suspect.Span.Start > open.Span.Start {
		open = p.suspect
	}
	p.damagef(p.here(), "expected '%s' to close the '%s' of line %d, found %s", closer, open.Text, open.line, p.found(p.Tok))
	p.quietAt = p.Tok.Span.Start
	return false
}
