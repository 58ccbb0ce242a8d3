package parse

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/syntax"
	"acton/internal/source"
)

type parser struct {
	tokens []token
	pos    int
	log    *source.Log
	file   *File

	depth     int
	operators int // in the current statement
	effects   int // how many constructs with effects have been read
	errors    int
	quiet     bool // the rest of the file was not scanned, so errors at its end are noise

	level    int   // the indentation of the current block, or -1 where any will do
	function *Func // the innermost one
	inlineIf int   // the index of an 'if' that directly follows the head of another
}

// bailout unwinds the parser to the nearest call of try.
type bailout struct{}

// mark is where a construct starts.
type mark struct{ pos, effects int }

func (p *parser) mark() mark { return mark{p.pos, p.effects} }

// from covers everything from a mark to the last token that was consumed.
func (p *parser) from(m mark) Node {
	span := p.tokens[m.pos].span
	span.End = max(span.End, p.token(p.pos-1).span.End)
	return Node{Span: span, Effects: p.effects != m.effects}
}

func (p *parser) token(i int) *token { return &p.tokens[max(0, min(i, len(p.tokens)-1))] }
func (p *parser) tok() *token        { return p.token(p.pos) }

func (t *token) is(texts ...string) bool {
	return t.kind == syntax.Fixed && slices.Contains(texts, t.text)
}

func (p *parser) at(texts ...string) bool { return p.tok().is(texts...) }

func (p *parser) next() *token {
	t := p.tok()
	if t.kind != syntax.End {
		p.pos++
	}
	return t
}

func (p *parser) accept(texts ...string) bool {
	found := p.at(texts...)
	if found {
		p.pos++
	}
	return found
}

// expect consumes a token or fails. The context completes "expected 'x'".
func (p *parser) expect(text, context string) {
	if !p.accept(text) {
		p.unexpected("'" + text + "' " + context)
	}
}

// past returns the index after the token at i, or after its partner if it is a "(".
func (p *parser) past(i int) int {
	if t := p.token(i); t.is("(") {
		i = max(i, t.partner)
	}
	return i + 1
}

func (p *parser) atLineEnd() bool {
	return p.tok().kind == syntax.Newline || p.tok().kind == syntax.End || p.at("}")
}

// name consumes a name or fails. It is told what the name is of.
func (p *parser) name(what string) *Name {
	t := p.tok()
	if t.kind == syntax.Fixed && unicode.IsLetter(rune(t.text[0])) && t.text[0] < utf8.RuneSelf {
		p.failf(t.span, "expected %s, but '%s' is a reserved word", what, t.text)
	}
	if t.kind != syntax.Word {
		p.unexpected(what)
	}
	if strings.ContainsFunc(t.text, func(r rune) bool { return r >= utf8.RuneSelf || r == '$' }) {
		p.log.Errorf(t.span, "a name can hold only A to Z, a to z, digits and _")
	}
	p.pos++
	return &Name{Node{Span: t.span}, t.text}
}

// list parses items between commas, and the closing symbol.
func (p *parser) list(closer string, item func()) {
	for more := !p.at(closer); more; more = p.accept(",") {
		item()
	}
	if !p.accept(closer) {
		p.unexpected("',' or '" + closer + "'")
	}
}

func (p *parser) errorf(at source.Span, format string, args ...any) {
	p.errors++
	reported := p.tok().kind == syntax.Broken || p.quiet && p.pos >= len(p.tokens)-2
	if !reported || !p.log.Failed() {
		p.log.Errorf(at, format, args...)
	}
}

func (p *parser) failf(at source.Span, format string, args ...any) {
	p.errorf(at, format, args...)
	panic(bailout{})
}

// unexpected fails at the current token. It suggests one of the words if that is close.
func (p *parser) unexpected(expected string, words ...string) {
	t, advice := p.tok(), ""
	if t.kind == syntax.Word || t.kind == syntax.Fixed {
		advice = hint(t.text)
	}
	if advice == "" && t.kind == syntax.Word {
		advice = source.DidYouMean(t.text, words)
	}
	p.failf(t.span, "expected %s, found %s%s", expected, t.describe(), advice)
}

func (t *token) describe() string {
	const longest = 40
	first, _ := utf8.DecodeRuneInString(t.text)
	switch {
	case t.kind == syntax.End:
		return "the end of the text"
	case t.kind == syntax.Newline:
		return "the end of the line"
	case t.kind == syntax.String:
		return "a string"
	case t.kind == syntax.Char:
		return "a character"
	case t.kind == syntax.Fixed && (first < ' ' || first > '~'):
		return fmt.Sprintf("the character %U", first)
	case utf8.RuneCountInString(t.text) > longest:
		return fmt.Sprintf("'%.*s...'", longest, t.text)
	}
	return "'" + t.text + "'"
}

// try runs parse. After an error it skips the rest of the line, and the lines below that
// are indented deeper, since those are probably the block of a header that was not understood.
func (p *parser) try(parse func()) (ok bool) {
	start, depth, level, function := p.pos, p.depth, p.level, p.function
	defer func() {
		failure := recover()
		if failure == nil {
			return
		}
		if failure != (bailout{}) {
			panic(failure)
		}
		p.depth, p.level, p.function = depth, level, function
		if p.pos == start {
			p.next()
		}
		for indent := p.token(start).indent; p.tok().kind != syntax.End && (level >= 0 || depth == 0 || !p.at("}")); p.pos++ {
			below := p.token(p.pos + 1)
			if p.tok().kind == syntax.Newline && below.indent <= indent && !below.is("else", "{") {
				return
			}
			if p.at("{") {
				p.pos = max(p.pos, p.tok().partner)
			}
		}
	}()
	parse()
	return true
}

// nested runs parse one level deeper.
func (p *parser) nested(parse func()) {
	if p.depth++; p.depth > limit.Nesting {
		p.overLimit("this is nested deeper than the limit of %d levels", limit.Nesting)
	}
	parse()
	p.depth--
}

// operator counts toward the limit on one statement, which bounds the depth of its tree.
func (p *parser) operator() {
	if p.operators++; p.operators > limit.Operators {
		p.overLimit("this has more than the limit of %d operators", limit.Operators)
	}
}

// overLimit gives up on the rest of the file.
func (p *parser) overLimit(format string, most int) {
	p.errorf(p.tok().span, format, most)
	p.pos, p.quiet, p.file.Damaged = len(p.tokens)-1, true, true
	panic(bailout{})
}
