package parse

import (
	"strings"

	"acton/frontend/internal/syntax"
	"acton/internal/source"
)

// Dialect returns Theatr's words and symbols. There is no "--" or "++", since those are two
// signs everywhere but in a statement of their own.
func Dialect() *syntax.Dialect {
	return &syntax.Dialect{
		Name: "Theatr",
		Keywords: strings.Fields(`struct func receive drop after return break continue timeout print if else while for match case
			int float double bool boolean char string actor void none List list Array array Set Dict Dictionary Tuple
			true false sender new -> == != <= >= && || += -= *= /= %=`),
		Comment:  "//",
		Features: syntax.BlockComments | syntax.JavaLiterals | syntax.Chars,
		Escapes:  map[rune]rune{'n': '\n', 't': '\t', 'r': '\r', 'b': '\b', 'f': '\f', '\\': '\\', '/': '/', '\'': '\'', '"': '"'},
		Tops:     []string{"func", "receive"},
	}
}

// firstSpelling returns the word that a synonym stands for.
func firstSpelling(word string) string {
	switch word {
	case "boolean":
		return "bool"
	case "double":
		return "float"
	case "none":
		return "void"
	case "list":
		return "List"
	case "array":
		return "Array"
	case "Dictionary":
		return "Dict"
	}
	return word
}

// hint says what to write in place of a word or a symbol of other languages.
func hint(text string) string {
	switch text {
	case "elif":
		return "; write 'else if'"
	case "and", "&":
		return "; write '&&'"
	case "or":
		return "; write '||'"
	case "#":
		return "; a comment starts with '//'"
	case "|":
		return "; a send is a statement of its own, as in name(1, 2) | target"
	case "def", "function":
		return "; a function starts with 'func'"
	case "class":
		return "; a class of actors starts with its name, as in name(int n):"
	case "else":
		return "; 'else' starts a line, level with its 'if', or follows '}'"
	}
	return ""
}

type token struct {
	kind    syntax.Kind
	text    string
	span    source.Span
	indent  int // of the line on which its statement starts
	partner int // the index of the bracket that closes this one, or 0
}

const tabWidth = 4

// tokens returns all of a file's tokens, with a Newline wherever a line ends outside ( ) and
// [ ]. It also reports whether the scanner read the file to its end.
func tokens(file *source.File, log *source.Log) ([]token, bool) {
	var plain []token
	scanner := syntax.NewParser(file, Dialect(), false, log)
	for ; scanner.Tok.Kind != syntax.End; scanner.Next() {
		plain = append(plain, token{kind: scanner.Tok.Kind, text: scanner.Tok.Text, span: scanner.Tok.Span})
	}
	pair(plain)
	list := make([]token, 0, len(plain)+len(plain)/4+1)
	end, indent, closes := 0, 0, 0
	for i, t := range plain {
		newline := strings.LastIndexByte(file.Text[end:t.span.Start], '\n')
		if i == 0 || newline >= 0 && i > closes {
			if i > 0 {
				list = append(list, token{kind: syntax.Newline, span: source.Span{File: file, Start: end, End: end}})
			}
			indent = indentation(file.Text[end+newline+1 : t.span.Start])
		}
		if t.text != "{" {
			closes = max(closes, t.partner)
		}
		t.indent, t.partner, end = indent, 0, t.span.End
		list = append(list, t)
	}
	pair(list)
	return append(list, token{kind: syntax.End, span: source.Span{File: file, Start: end, End: end}}), !scanner.Damaged()
}

// pair gives each opening bracket its partner. One that is never closed has none, so it
// does not join the rest of the file into one line.
func pair(list []token) {
	var open [3][]int
	for i, t := range list {
		if t.kind != syntax.Fixed || len(t.text) != 1 {
			continue
		}
		if k := strings.Index("([{", t.text); k >= 0 {
			open[k] = append(open[k], i)
		} else if k := strings.Index(")]}", t.text); k >= 0 && len(open[k]) > 0 {
			last := len(open[k]) - 1
			list[open[k][last]].partner, open[k] = i, open[k][:last]
		}
	}
}

// indentation measures the blanks at the start of a line.
func indentation(line string) (width int) {
	for _, r := range line {
		switch r {
		case '\t':
			width += tabWidth - width%tabWidth
		case ' ', '\u00a0':
			width++
		case '\f', '\ufeff':
		default:
			return width
		}
	}
	return width
}
