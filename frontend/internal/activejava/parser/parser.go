// Package parser reads ActiveJava by recursive descent, over the scanner that all languages share.
//
// It knows the Java that is outside the subset well enough to refuse it by name. After an
// error it skips to the next statement or member, so that one run reports many.
package parser

import (
	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/syntax"
	"acton/internal/source"
)

// Dialect returns the words and symbols of ActiveJava.
func Dialect() *syntax.Dialect {
	return &syntax.Dialect{
		Name: "ActiveJava",
		Keywords: []string{
			"abstract", "assert", "boolean", "break", "byte", "case", "catch", "char", "class", "const", "continue",
			"default", "do", "double", "else", "enum", "extends", "false", "final", "finally", "float", "for", "goto",
			"if", "implements", "import", "instanceof", "int", "interface", "long", "native", "new", "null", "package",
			"private", "protected", "public", "return", "short", "static", "strictfp", "super", "switch",
			"synchronized", "this", "throw", "throws", "transient", "true", "try", "void", "volatile", "while",
			"aclass", "ainterface", "react", "fork", "<--", "->", "::", "...",
		},
		Comment:  "//",
		Features: syntax.BlockComments | syntax.JavaLiterals | syntax.Chars | syntax.Steps | syntax.OwnEscapes,
		Prefix:   syntax.JavaPrefixes(),
		Infix:    syntax.JavaOperators(),
		Escapes:  escapes(),
		Tops:     []string{"aclass", "ainterface", "actor"},
	}
}

type parser struct {
	*syntax.Parser
	dialect   *syntax.Dialect
	library   bool
	operators int // in the current statement or field
	elseIfs   int // around the current statement
}

// Parse reads a program. It reports false if declarations may be missing from the tree.
// Only the library may declare native methods and type parameters.
func Parse(file *source.File, library bool, log *source.Log) ([]*ast.Class, bool) {
	dialect := Dialect()
	p := &parser{Parser: syntax.NewParser(file, dialect, false, log), dialect: dialect, library: library}
	var classes []*ast.Class
	for p.Tok.Kind != syntax.End {
		p.recovering(func() {
			switch {
			case p.Accept(";"):
			case p.Accept("package", "import"):
				p.skipImport()
			default:
				modifiers := p.modifiers()
				if !p.atClass() {
					p.refuseWord()
					p.Unexpected("a class, interface, aclass, ainterface, actor or message", "class", "interface", "aclass", "ainterface", "actor", "message")
				}
				classes = append(classes, p.class(modifiers))
			}
		})
	}
	return classes, !p.Damaged()
}

func (p *parser) skipImport() {
	p.Accept("static")
	for p.Name("a name"); p.Accept(".") && !p.Accept("*"); {
		p.Name("a name after '.'")
	}
	p.semicolon()
}

// recovering parses a statement or a member. After an error it skips the rest of that: up to a
// semicolon, or to the end of a block that nothing continues.
func (p *parser) recovering(parse func()) {
	start := p.Tok.Span
	if p.operators = 0; p.Try(parse) {
		return
	}
	depth, done := 0, false
	p.SkipTo(func() bool {
		switch {
		case done && !p.At("else", "catch", "finally", ")", ";", ","):
			return true
		case p.At("}") && depth == 0 && p.Tok.Span != start:
			return true
		case p.At("{"):
			depth++
		case p.At("}"):
			depth = max(depth-1, 0)
		}
		done = depth == 0 && p.At(";", "}")
		return false
	})
}

// semicolon reports a missing one at the end of what precedes it, as javac does.
func (p *parser) semicolon() {
	if p.Accept(";") {
		return
	}
	p.refuseWord()
	end := p.From(syntax.Token{}).Span
	if end.Start = end.End; end.Line() < p.Tok.Span.Line() {
		p.Errorf(end, "expected ';' at the end of this line")
		return
	}
	p.Unexpected("';'")
}

// refuse fails on a part of Java that is outside the subset.
func (p *parser) refuse(at source.Span, what, advice string) {
	if advice != "" {
		advice = "; " + advice
	}
	p.Failf(at, "ActiveJava does not support %s%s", what, advice)
}

// refuseWord fails if the current token belongs only to what is outside the subset.
func (p *parser) refuseWord() {
	at, word := p.Tok.Span, "'"+p.Tok.Text+"'"
	switch {
	case p.At("try", "catch", "finally", "throw", "throws"):
		p.refuse(at, word, "it has no exceptions, and whatever would throw is a runtime violation")
	case p.At("synchronized", "volatile"):
		p.refuse(at, word, "actors share no data")
	case p.At("enum"):
		p.refuse(at, word, "use 'static final int' constants")
	case p.At("record") && p.Peek(1).Kind == syntax.Word && p.Peek(2).Is("(", "<"):
		p.refuse(at, word, "declare a 'message' or a class")
	case p.At("byte", "short"):
		p.refuse(at, word, "use 'int'")
	case p.At("float"):
		p.refuse(at, word, "use 'double'")
	case p.At("transient", "strictfp", "native", "goto", "const"):
		p.refuse(at, word, "")
	case p.At("::"):
		p.refuse(at, "method references ('::')", "")
	case p.At("..."):
		p.refuse(at, "varargs ('...')", "take an array")
	case p.At("->"):
		p.refuse(at, "'->', of a lambda or of the draft notation for a send", "a send is written 'actor <-- message;'")
	}
}

func (p *parser) atPrimitive(n int) bool {
	return p.Peek(n).Is("boolean", "char", "int", "long", "double", "void", "byte", "short", "float")
}

// pastType returns how far ahead the token is that follows a type starting n tokens ahead, or -1.
func (p *parser) pastType(n int) int {
	if !p.atPrimitive(n) && p.Peek(n).Kind != syntax.Word {
		return -1
	}
	for n++; p.Peek(n).Is(".") && p.Peek(n+1).Kind == syntax.Word; {
		n += 2
	}
	for open := 0; open > 0 || p.Peek(n).Is("<"); {
		switch t := p.Peek(n); {
		case t.Is("<"):
			open++
		case t.Is(">", ">>", ">>>") && len(t.Text) <= open:
			open -= len(t.Text)
		case t.Kind != syntax.Word && !p.atPrimitive(n) && !t.Is(",", ".", "[", "]", "?", "extends", "super"):
			return -1
		}
		if n++; open == 0 {
			break
		}
	}
	for p.Peek(n).Is("[") && p.Peek(n+1).Is("]") {
		n += 2
	}
	return n
}

// bareType parses a type without its brackets.
func (p *parser) bareType() *ast.Type {
	start, t := p.Tok, &ast.Type{}
	p.refuseWord()
	switch {
	case p.At("?"):
		p.refuse(p.Tok.Span, "wildcards ('?')", "name the type of the elements")
	case p.At("var") && !p.Peek(1).Is("."):
		p.refuse(p.Tok.Span, "'var'", "write the type")
	case p.atPrimitive(0):
		t.Path = append(t.Path, p.AnyName())
	default:
		for t.Path = append(t.Path, p.Name("a type")); p.At(".") && p.Peek(1).Kind == syntax.Word; {
			p.operator()
			t.Path = append(t.Path, p.AnyName())
		}
		if p.Accept("<") {
			p.Nested(func() { p.typeArguments(t) })
		}
	}
	t.Node = p.From(start)
	return t
}

func (p *parser) typeArguments(t *ast.Type) {
	t.Diamond = p.At(">")
	for more := !t.Diamond; more; more = p.Accept(",") {
		t.Args = append(t.Args, p.typ())
	}
	if p.At(">>", ">>>") { // The scanner took the closers of outer lists too.
		p.Tok.Text = p.Tok.Text[1:]
		p.Tok.Span.Start++
		return
	}
	p.Expect(">", "to close the type arguments")
}

func (p *parser) typ() *ast.Type { return p.brackets(p.bareType()) }

// brackets returns t with the pairs of brackets that follow.
func (p *parser) brackets(t *ast.Type) *ast.Type {
	array := *t
	for p.At("[") && p.Peek(1).Is("]") {
		p.Next()
		p.Next()
		array.Rank++
	}
	return &array
}
