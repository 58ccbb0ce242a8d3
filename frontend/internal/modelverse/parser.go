package modelverse

import (
	"slices"
	"strings"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/modelverse/library"
	"acton/internal/source"
)

// parser builds the tree by recursive descent. It stops at its first error of syntax.
type parser struct {
	*reader
	tree      *tree
	line      line
	index     int // of the current token
	depth     int
	operators int         // on this line
	lastLine  source.Span // the code of the line before
}

// parse returns nil after an error of syntax, of layout or of an include.
func parse(r *reader) (t *tree) {
	defer func() {
		if failure := recover(); failure != nil && failure != (abandoned{}) {
			panic(failure)
		}
	}()
	p := &parser{reader: r, tree: &tree{mentioned: map[string]bool{}}}
	r.enter(r.model, 0, token{})
	for p.line = r.next(); p.line.indent >= 0; {
		p.tree.declarations = append(p.tree.declarations, p.topLevel())
	}
	p.tree.primitives = r.primitives
	return p.tree
}

func typeNamed(text string) library.Type {
	for t := library.Void; t <= library.Element; t++ {
		if t.String() == text {
			return t
		}
	}
	return library.Invalid
}

func isReserved(text string) bool {
	switch text {
	case "include", "function", "True", "False", "return", "while", "if", "elif", "else", "or", "and", "not", "input", "output":
		return true
	}
	return typeNamed(text) != library.Invalid
}

func (t token) describe() string {
	if t.kind == lineEnd {
		return "the end of the line"
	}
	return excerpt(t.text)
}

// advice says what to write in place of a word or a symbol of other languages.
func advice(text string) string {
	switch text {
	case "&&", "&":
		return "; write 'and'"
	case "||", "|":
		return "; write 'or'"
	case "=":
		return "; to compare, write '=='"
	case "+=", "-=", "*=", "/=":
		return "; write it out, as in x = x " + text[:1] + " 1"
	case ";":
		return "; a statement ends with its line"
	case "{", "}":
		return "; a block is the lines that are one tab deeper than a header that ends in ':'"
	case "for":
		return "; the only loop is 'while'"
	case "def":
		return "; a function starts as in Integer function f(n : Integer):"
	case "true", "false":
		return "; write 'True' or 'False'"
	case "print":
		return "; output(x) prints a line"
	}
	return ""
}

func (p *parser) peek(n int) token { return p.line.tokens[min(p.index+n, len(p.line.tokens)-1)] }

func (p *parser) at(texts ...string) bool { return slices.Contains(texts, p.peek(0).text) }

func (p *parser) take() token {
	t := p.peek(0)
	p.index++
	return t
}

func (p *parser) accept(text string) bool {
	found := p.at(text)
	if found {
		p.index++
	}
	return found
}

func (p *parser) unexpected(expected string) {
	t := p.peek(0)
	abandon(p.log, t.span, "expected %s, found %s%s", expected, t.describe(), advice(t.text))
}

func (p *parser) expect(text, context string) {
	if !p.accept(text) {
		p.unexpected("'" + text + "' " + context)
	}
}

// from covers the tokens from start to the last that was taken.
func (p *parser) from(start token) source.Span {
	return source.Span{File: start.span.File, Start: start.span.Start, End: max(start.span.End, p.line.tokens[max(p.index-1, 0)].span.End)}
}

func (p *parser) endLine() {
	if p.peek(0).kind != lineEnd {
		p.unexpected("the end of the line")
	}
	p.lastLine = p.from(p.line.tokens[0])
	p.line, p.index, p.operators = p.next(), 0, 0
}

func (p *parser) nested(parse func()) {
	if p.depth++; p.depth > limit.Nesting {
		abandon(p.log, p.peek(0).span, "this is nested deeper than the limit of %d levels", limit.Nesting)
	}
	parse()
	p.depth--
}

func (p *parser) extension(t token, what string) {
	if p.strict {
		p.log.Errorf(t.span, "%s is an extension, which the Modelverse's own parser does not take", what)
	}
}

func (p *parser) name(what string) token {
	if t := p.peek(0); isReserved(t.text) {
		abandon(p.log, t.span, "expected %s, but '%s' is a reserved word", what, t.text)
	} else if t.kind != word {
		p.unexpected(what)
	}
	return p.take()
}

func (p *parser) typeName(expected string) library.Type {
	t := p.peek(0)
	if typeNamed(t.text) != library.Invalid {
		return typeNamed(p.take().text)
	}
	if t.kind == word && advice(t.text) == "" {
		types := []string{"Integer", "Float", "Boolean", "String", "Action", "Element", "Void"}
		help := source.DidYouMean(t.text, types)
		if help == "" {
			help = "; the types are " + strings.Join(types, ", ")
		}
		abandon(p.log, t.span, "expected %s, found %s%s", expected, t.describe(), help)
	}
	p.unexpected(expected)
	return library.Invalid
}

// list parses items between commas, and the closing parenthesis.
func (p *parser) list(item func()) {
	for more := !p.at(")"); more; more = p.accept(",") {
		item()
	}
	if !p.accept(")") {
		p.unexpected("',' or ')'")
	}
}

func (p *parser) topLevel() *declaration {
	d := &declaration{typ: p.typeName("an include, or the type that starts a global or a function")}
	if d.function = p.accept("function"); !d.function {
		p.variable(d)
		return d
	}
	d.name = p.name("the function's name")
	p.expect("(", "after the function's name")
	p.list(func() {
		if typeNamed(p.peek(0).text) != library.Invalid {
			abandon(p.log, p.peek(0).span, "a parameter's name comes before its type, as in n : %s", p.peek(0).text)
		}
		param := &declaration{name: p.name("a parameter's name")}
		p.expect(":", "and a type after the parameter's name")
		param.typ = p.typeName("the parameter's type")
		d.params = append(d.params, param)
	})
	switch {
	case p.at(":"):
		d.body = p.block("after the parameters")
		d.end = p.lastLine
		return d
	case p.accept("="):
		d.imported = p.importPath()
	}
	p.endLine()
	return d
}

// variable parses what follows the type of a global or a local.
func (p *parser) variable(d *declaration) {
	d.name = p.name("a variable's name")
	if p.at("(") {
		abandon(p.log, d.name.span, "expected the word 'function' before the function's name")
	}
	if p.accept("=") {
		if p.at("?") && p.peek(1).text != "(" {
			d.imported = p.importPath()
		} else {
			d.value = p.expression()
		}
	}
	p.endLine()
}

func (p *parser) importPath() *importPath {
	start := p.peek(0)
	p.expect("?", "and the path of a primitive, as in ?primitives/string_len")
	var names []string
	for more := p.peek(0).kind != lineEnd; more; more = p.accept("/") {
		if p.peek(0).kind != word {
			p.unexpected("a name in the path")
		}
		names = append(names, p.take().text)
	}
	return &importPath{strings.Join(names, "/"), p.from(start)}
}

// block parses the end of a header and the lines under it. The reader has checked their depth.
func (p *parser) block(context string) (body []*statement) {
	header := p.line.indent
	p.expect(":", context)
	if p.peek(0).kind != lineEnd {
		p.unexpected("the end of the line after ':', with the block on the next lines")
	}
	p.endLine()
	p.nested(func() {
		for p.line.indent > header {
			body = append(body, p.statement())
		}
	})
	return body
}

func (p *parser) statement() *statement {
	start, s := p.peek(0), &statement{}
	s.span = source.Span{File: start.span.File, Start: start.span.Start, End: p.line.tokens[max(len(p.line.tokens)-2, 0)].span.End}
	switch {
	case start.kind == lineEnd:
	case typeNamed(start.text) != library.Invalid:
		s.kind, s.local = localStatement, &declaration{typ: typeNamed(p.take().text)}
		if p.at("function") {
			abandon(p.log, start.span, "a function cannot be declared inside another")
		}
		p.variable(s.local)
		return s
	case p.accept("while"):
		s.kind, s.arms = whileStatement, []arm{p.arm()}
		return s
	case p.accept("if"):
		s.kind, s.arms = ifStatement, p.arms()
		return s
	case p.at("elif", "else"):
		abandon(p.log, start.span, "this '%s' follows no 'if' or 'elif' at its own indentation", start.text)
	case p.accept("return"):
		if s.kind = returnStatement; !p.at("!") && p.peek(0).kind != lineEnd {
			s.x = p.expression()
		}
		p.expect("!", "at the end of a return")
	case p.at("break", "continue") && (p.peek(1).kind == lineEnd || p.peek(1).text == "!"):
		if s.kind = breakStatement; p.take().text == "continue" {
			s.kind = continueStatement
		}
		p.extension(start, "'"+start.text+"'")
		p.accept("!")
	default:
		p.simpleStatement(s)
	}
	p.endLine()
	return s
}

func (p *parser) simpleStatement(s *statement) {
	start := p.peek(0)
	switch {
	case start.kind == word && p.peek(1).text == "=":
		s.kind, s.target = assignStatement, p.name("a variable's name")
		p.take()
		s.x = p.expression()
	case start.kind == word && p.peek(1).text == "(" && (!isReserved(start.text) || p.at("input", "output")):
		s.kind, s.x = callStatement, p.primary()
	case start.kind != word || isReserved(start.text) || advice(start.text) != "":
		p.unexpected("a statement")
	case p.peek(1).kind == word:
		p.typeName("a statement")
	case p.peek(1).text == "[":
		abandon(p.log, start.span, "only a variable can be assigned; dict_add, list_insert and list_delete change a node")
	default:
		p.take()
		p.unexpected("'=' or '(' after a name")
	}
}

func (p *parser) arm() arm {
	condition := p.expression()
	return arm{condition, p.block("after the condition")}
}

func (p *parser) arms() []arm {
	indent := p.line.indent
	arms := []arm{p.arm()}
	for p.line.indent == indent && p.accept("elif") {
		arms = append(arms, p.arm())
	}
	if p.line.indent == indent && p.accept("else") {
		if p.at("if") {
			abandon(p.log, p.peek(0).span, "write 'elif' for 'else if'")
		}
		arms = append(arms, arm{body: p.block("after 'else'")})
	}
	return arms
}
