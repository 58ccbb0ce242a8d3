package symbols

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"acton/internal/source"
)

type tokenKind uint8

const (
	none tokenKind = iota // outside the text
	name
	keyword
	builtinType
	literal
	sign
)

// role says what a name can refer to, where the clause around it shows that.
type role uint8

const (
	anyRole role = iota
	typeRole
	messageRole // the message of a Theatr send, whose receiver comes later
)

type token struct {
	text         string
	kind         tokenKind
	role         role
	first        bool // of its line
	start        int
	line, indent int // indent is that of the token's line
	pair         int // the matching bracket, or -1
	receiver     int // for a messageRole, the last token of the receiver

	scope    *scope
	declares *Symbol
	refers   []*Symbol
}

func (t *token) end() int { return t.start + len(t.text) }

func (t *token) isWord() bool { return t.kind == name || t.kind == keyword || t.kind == builtinType }

// at returns a token, or an empty one outside the text, so that patterns need no bounds checks.
func (f *File) at(i int) *token {
	if i < 0 || i >= len(f.tokens) {
		return &token{pair: -1}
	}
	return &f.tokens[i]
}

func (f *File) is(i int, texts ...string) bool {
	return i >= 0 && i < len(f.tokens) && slices.Contains(texts, f.tokens[i].text)
}

// continues reports whether there is a token at i, on the line of the one before it.
func (f *File) continues(i int) bool { return i < len(f.tokens) && !f.tokens[i].first }

// after returns the index after a token, or after the bracket that closes it.
func (f *File) after(i int) int { return max(i, f.at(i).pair) + 1 }

// find returns the first of some texts in a range, outside brackets, or else stop.
func (f *File) find(start, stop int, texts ...string) int {
	for i := start; i < stop; i = f.after(i) {
		if f.is(i, texts...) {
			return i
		}
	}
	return stop
}

// closing returns the bracket that closes the one at open, or stop if none does before it.
func (f *File) closing(open, stop int) int {
	if pair := f.at(open).pair; pair > open {
		return min(pair, stop)
	}
	return stop
}

func (f *File) span(start, stop int) source.Span {
	return source.Span{File: f.Source, Start: f.at(start).start, End: f.at(max(start, stop-1)).end()}
}

// written returns a range of tokens on one line, without comments.
func (f *File) written(start, stop int) string {
	const most = 100
	var text strings.Builder
	for i := start; i < min(stop, start+most); i++ {
		if i > start && f.at(i).start > f.at(i-1).end() {
			text.WriteByte(' ')
		}
		text.WriteString(f.at(i).text)
	}
	if stop > start+most {
		text.WriteString(" ...")
	}
	return text.String()
}

func (f *File) scan() {
	text := f.Source.Text
	kinds := map[string]tokenKind{}
	for _, word := range f.language.keywords {
		kinds[word] = keyword
	}
	for _, word := range f.language.types {
		kinds[word] = builtinType
	}
	f.tokens = make([]token, 0, len(text)/4)
	line, indent, first := 0, 0, true
	for i := 0; i < len(text); {
		rest, size := text[i:], 1
		switch comment := f.language.commentSize(rest); {
		case rest[0] == '\n':
			line, indent, first = line+1, 0, true
		case rest[0] == '\t' && first:
			indent += 4 - indent%4
		case rest[0] == ' ' && first:
			indent++
		case rest[0] <= ' ':
		case comment > 0:
			size = comment
			f.prose = append(f.prose, source.Span{File: f.Source, Start: i, End: i + size})
			if lines := strings.Count(rest[:size], "\n"); lines > 0 {
				line, first = line+lines, true
			}
		default:
			t := token{start: i, line: line, indent: indent, first: first, pair: -1, scope: f.top}
			t.kind, size = f.language.tokenSize(rest)
			t.text, first = rest[:size], false
			switch t.kind {
			case name:
				t.kind = max(name, kinds[t.text])
			case literal:
				f.prose = append(f.prose, source.Span{File: f.Source, Start: i, End: i + size})
			}
			f.tokens = append(f.tokens, t)
		}
		i += size
	}
	f.pairBrackets("(", ")")
	f.pairBrackets("[", "]")
	f.pairBrackets("{", "}")
}

// commentSize returns the size of the comment that starts a text, or 0. A block comment that is
// never closed ends with its line, so that it hides nothing while it is being typed.
func (l *language) commentSize(text string) int {
	if text[0] != '/' && text[0] != '#' {
		return 0
	}
	block := l.blockComments && strings.HasPrefix(text, "/*")
	if block {
		if end := strings.Index(text[2:], "*/"); end >= 0 {
			return end + 4
		}
	}
	if block || slices.ContainsFunc(l.comments, func(mark string) bool { return strings.HasPrefix(text, mark) }) {
		line, _, _ := strings.Cut(text, "\n")
		return len(line)
	}
	return 0
}

func (l *language) tokenSize(text string) (tokenKind, int) {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case inWord(r):
		if size = strings.IndexFunc(text, func(r rune) bool { return !inWord(r) }); size < 0 {
			size = len(text)
		}
		if unicode.IsDigit(r) {
			return literal, size
		}
		return name, size
	case r == '"' || r == '\'':
		for ; size < len(text) && text[size] != '\n'; size++ {
			if text[size] == text[0] {
				return literal, size + 1
			}
			if text[size] == '\\' && size+1 < len(text) && text[size+1] != '\n' {
				size++
			}
		}
		return literal, size
	case l.openMembers && strings.HasPrefix(text, "<--"):
		return sign, 3
	case len(text) > 1:
		switch text[:2] {
		case "<<", "->", "==", "!=", "<=", ">=", "||", "&&", "..":
			return sign, 2
		}
	}
	return sign, size
}

func inWord(r rune) bool { return r == '_' || r == '$' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func (f *File) pairBrackets(open, shut string) {
	var stack []int
	for i := range f.tokens {
		if t := &f.tokens[i]; t.text == open {
			stack = append(stack, i)
		} else if top := len(stack) - 1; t.text == shut && top >= 0 {
			t.pair, f.tokens[stack[top]].pair = stack[top], i
			stack = stack[:top]
		}
	}
}
