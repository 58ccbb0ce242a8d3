package parse

import (
	"slices"

	"acton/frontend/internal/syntax"
	"acton/internal/source"
)

// Program parses a whole file.
func Program(file *source.File, log *source.Log) *File {
	list, whole := tokens(file, log)
	p := &parser{tokens: list, log: log, file: &File{Damaged: !whole}, quiet: !whole, level: -1, inlineIf: -1}
	for p.tok().kind != syntax.End {
		if p.tok().kind == syntax.Newline || p.at(";") {
			p.pos++
		} else if !p.try(p.topLevel) {
			p.file.Damaged = true
		}
	}
	return p.file
}

// Constant parses the value that --set gives a global, from an offset on. It returns nil after an error.
func Constant(file *source.File, offset int, log *source.Log) (value *Literal) {
	list, _ := tokens(file, log)
	p := &parser{tokens: list, log: log, file: &File{}}
	for p.tok().kind != syntax.End && p.tok().span.Start < offset {
		p.pos++
	}
	p.try(func() {
		if literal := p.constant(); p.tok().kind == syntax.End {
			value = literal
		} else {
			p.unexpected("nothing after the value")
		}
	})
	return value
}

func (p *parser) topLevel() {
	t, after := p.tok(), p.token(p.pos+1)
	named := t.kind == syntax.Word && after.is("(")
	switch {
	case p.accept("struct"):
		p.structure()
	case p.at("func"), named && t.text == "main":
		p.file.Funcs = append(p.file.Funcs, p.funcDeclaration())
	case named:
		p.class()
	case t.kind == syntax.Word && after.is(":"):
		p.failf(after.span, "expected '(' after '%s'; a class or a function has parentheses even without parameters", t.text)
	case t.kind == syntax.Word && after.kind == syntax.Word && p.token(p.pos+2).is("(", ":", "{"):
		p.unexpected("'func' or 'struct'", "func", "struct")
	case p.atVariable(p.pos):
		p.global()
	default:
		p.unexpected("a function, a class, a struct or a global variable", "func", "struct")
	}
}

func (p *parser) global() {
	start := p.mark()
	g := &Declare{Var: Var{Type: p.typ(), Name: p.name("the name of a global variable")}}
	if p.at("(") {
		p.failf(p.tok().span, "a function is written as func %s(...) -> %s:", g.Name.Text, g.Type.Span.Text())
	}
	if p.accept("=") {
		g.Value = p.constant()
	}
	g.Node = p.from(start)
	p.end("global variable, whose first value is one literal")
	p.file.Globals = append(p.file.Globals, g)
}

func (p *parser) structure() {
	s := &Struct{Name: p.name("the struct's name")}
	if p.tok().kind == syntax.Newline && p.token(p.pos+1).is("{") {
		p.pos++
	}
	if !p.at("{") {
		p.unexpected("'{' after the struct's name")
	}
	errors := p.errors
	p.nested(func() {
		p.braces(func() {
			s.Fields = append(s.Fields, Var{Type: p.typ(), Name: p.name("the field's name")})
			p.end("field")
		})
	})
	p.file.Damaged = p.file.Damaged || p.errors != errors
	p.file.Structs = append(p.file.Structs, s)
}

func (p *parser) funcDeclaration() *Func {
	start := p.mark()
	p.accept("func")
	f := &Func{Name: p.name("the function's name"), Params: p.params()}
	if p.accept("->") {
		f.Result = p.typ()
	}
	p.body(f, start, "after the function's header")
	return f
}

// body parses the colon and the block of a function, whose header started at a mark.
func (p *parser) body(f *Func, start mark, context string) {
	f.Node = p.from(start)
	p.expect(":", context)
	outer, errors := p.function, p.errors
	p.function = f
	f.Body = p.statements(p.token(start.pos).indent)
	p.function, f.Broken = outer, p.errors != errors
}

func (p *parser) params() (params []Var) {
	p.expect("(", "before the parameters")
	p.list(")", func() {
		if p.tok().kind == syntax.Word && p.token(p.pos+1).is(",", ")") {
			p.failf(p.tok().span, "a parameter needs a type and a name, as in int %s", p.tok().text)
		}
		params = append(params, p.variable("the parameter's name"))
	})
	return params
}

func (p *parser) class() {
	start, errors := p.mark(), p.errors
	c := &Class{Func: Func{Name: p.name("the class's name"), Params: p.params()}}
	c.Node = p.from(start)
	if p.at("->") {
		p.failf(c.Name.Span, "a class has no result; if '%s' is a function, write 'func' before it", c.Name.Text)
	}
	p.expect(":", "after the class's header")
	p.function = &c.Func
	sections, reached := []string{"receive", "drop", "after"}, -1
	p.block(p.token(start.pos).indent, func() {
		t := p.tok()
		section := slices.IndexFunc(sections, func(word string) bool { return t.is(word) })
		switch {
		case section < 0 && t.kind == syntax.Word && p.token(p.pos+1).is(":"):
			p.unexpected("a statement, 'receive', 'drop' or 'after'", sections...)
		case section < 0 && reached >= 0:
			p.failf(t.span, "this is level with '%s'; start-up statements come before it, and handlers are indented under 'receive'", sections[reached])
		case section < 0:
			c.Body = append(c.Body, p.statement())
		case section == reached:
			p.failf(t.span, "a class has only one '%s'", t.text)
		case section < reached:
			p.failf(t.span, "'%s' must come before '%s'", t.text, sections[reached])
		default:
			reached = section
			p.section(c)
		}
	})
	c.Broken = p.errors != errors
	p.file.Classes = append(p.file.Classes, c)
}

func (p *parser) section(c *Class) {
	start, word := p.mark(), p.next()
	f := &Func{Name: &Name{Node{Span: word.span}, word.text}}
	switch word.text {
	case "receive":
		p.expect(":", "after 'receive'")
		p.block(word.indent, func() { c.Handlers = append(c.Handlers, p.handler()) })
	case "drop":
		c.Drop = f
		p.body(f, start, "after 'drop'")
	default:
		if c.After = f; !p.at(":") && !p.atLineEnd() {
			p.operators = 0
			c.Wait = p.expr()
		}
		p.body(f, start, "before the block of 'after'")
	}
}

func (p *parser) handler() *Func {
	if p.at("drop", "after") {
		p.failf(p.tok().span, "'%s' is not a message; write it level with 'receive'", p.tok().text)
	}
	start := p.mark()
	f := &Func{Name: p.name("the name of a message")}
	if p.at("(") {
		f.Params = p.params()
	}
	p.body(f, start, "after the handler's header")
	return f
}

// variable parses a type and a name, or the form that a variable of a function type has.
func (p *parser) variable(what string) Var {
	start := p.mark()
	if !p.accept("func") {
		return Var{Type: p.typ(), Name: p.name(what)}
	}
	v := Var{Name: p.name(what), Type: &Type{Word: "func"}}
	p.expect("(", "before the types of the parameters")
	p.list(")", func() { v.Type.Args = append(v.Type.Args, p.typ()) })
	p.expect("->", "and a result type; a function that is defined here needs ':'")
	v.Type.Args = append(v.Type.Args, p.typ())
	v.Type.Node = p.from(start)
	return v
}

func isContainer(t *token) bool {
	return t.is("List", "list", "Array", "array", "Set", "Dict", "Dictionary")
}

func isSimpleType(t *token) bool {
	return t.is("int", "float", "double", "bool", "boolean", "char", "string", "actor", "void", "Tuple")
}

// atVariable reports whether a type and a name, rather than an expression, start at an index.
func (p *parser) atVariable(i int) bool {
	t, after := p.token(i), p.token(p.past(i))
	switch {
	case isSimpleType(t), isContainer(t):
		return !after.is("[") || !isContainer(t) && !t.is("Tuple")
	case t.is("("):
		return after.kind == syntax.Word && t.partner > i+2
	}
	return (t.kind == syntax.Word || t.is("none")) && after.kind == syntax.Word
}

func (p *parser) typ() *Type {
	start, word := p.mark(), p.tok()
	t := &Type{Word: firstSpelling(word.text)}
	argument := func() { p.nested(func() { t.Args = append(t.Args, p.typ()) }) }
	switch {
	case word.kind == syntax.Word:
		p.name("a type")
	case isSimpleType(word), word.is("none"):
		p.pos++
	case isContainer(word):
		p.pos++
		p.expect("<", "and the type of the items after '"+word.text+"'")
		if argument(); t.Word == "Dict" {
			p.expect(",", "and the type of the values")
			argument()
		}
		p.expect(">", "after the type of the items")
	case p.accept("("):
		if p.list(")", argument); len(t.Args) < 2 {
			p.failf(p.from(start).Span, "a tuple has at least two items")
		}
	default:
		p.unexpected("a type")
	}
	if t.Node = p.from(start); p.at("[", "*") {
		p.failf(p.tok().span, "Theatr has no '%s' in a type; write Array<%s> for several values", p.tok().text, t.Span.Text())
	}
	return t
}
