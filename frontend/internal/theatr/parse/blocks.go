package parse

import "acton/frontend/internal/syntax"

// block parses the items of a block whose header's line has the given indentation: what
// braces enclose, the rest of the line, or the lines below that are indented deeper. It
// leaves the end of its last line for the caller.
func (p *parser) block(header int, item func()) {
	outer := p.level
	p.nested(func() {
		if p.tok().kind == syntax.Newline && p.bracesBelow(header) {
			p.pos++
		}
		switch {
		case p.at("{"):
			p.braces(item)
		case p.tok().kind == syntax.Newline:
			p.indented(header, item)
		default:
			p.restOfLine(item)
		}
	})
	p.level = outer
}

// bracesBelow reports whether the next line opens the block with a brace. It does not if the
// braces are only the first statement of an indented block.
func (p *parser) bracesBelow(header int) bool {
	open := p.token(p.pos + 1)
	if !open.is("{") {
		return false
	}
	after := p.token(open.partner + 2)
	goesOn := open.partner > 0 && p.token(open.partner+1).kind == syntax.Newline && after.indent == open.indent && !after.is("else", "}")
	return p.level < 0 || open.indent <= header || !goesOn
}

func (p *parser) braces(item func()) {
	open := p.next()
	for p.level = -1; !p.accept("}"); {
		switch {
		case p.tok().kind == syntax.End:
			p.file.Damaged = true
			p.failf(open.span, "this '{' is never closed with '}'")
		case p.tok().kind == syntax.Newline, p.at(";"):
			p.pos++
		default:
			p.try(item)
		}
	}
}

func (p *parser) restOfLine(item func()) {
	for !p.atLineEnd() {
		if !p.accept(";") {
			item()
		}
	}
}

func (p *parser) indented(header int, item func()) {
	first := p.token(p.pos + 1)
	p.level = first.indent
	for misplaced := -1; p.tok().kind == syntax.Newline; {
		line := p.token(p.pos + 1)
		if line.indent <= header || line.is("}") {
			return
		}
		switch p.pos++; {
		case line.indent == first.indent, line.indent == misplaced:
		case line.indent > first.indent:
			p.errorf(line.span, "this line is indented deeper than line %d, but no block starts here", first.span.Line())
		default:
			p.errorf(line.span, "this line is level with no open block: it is indented by %d, line %d by %d, and that block's header by %d",
				line.indent, first.span.Line(), first.indent, header)
		}
		misplaced = line.indent
		p.try(func() { p.restOfLine(item) })
	}
}

// end checks that a statement, a field or a global ends here.
func (p *parser) end(what string) {
	if !p.accept(";") && !p.atLineEnd() {
		p.unexpected("the end of the " + what)
	}
}

// acceptElse consumes an 'else' that belongs to the 'if' at the given index.
func (p *parser) acceptElse(head int, inline bool) bool {
	braced := p.token(p.pos - 1).is("}")
	if braced && p.accept("else") {
		return true
	}
	below := p.token(p.pos + 1)
	if p.tok().kind != syntax.Newline || !below.is("else") {
		return false
	}
	if below.indent == p.token(head).indent && !inline || braced && below.indent > p.level {
		p.pos += 2
		return true
	}
	return false
}
