package property

import (
	"maps"
	"slices"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// sections maps each section to its kind of property. Definitions have none.
func sections() map[string]ir.PropertyKind {
	return map[string]ir.PropertyKind{"define": "", "Assertion": ir.Invariant, "LTL": ir.LTL, "Final": ir.Final, "Reachable": ir.Reachable}
}

// Parse reads a property file. An entry with a syntax error keeps its name, so
// that the others can still be checked.
func Parse(p *syntax.Parser) *syntax.PropertyFile {
	file := &syntax.PropertyFile{}
	p.Try(func() {
		p.Expect("property", "at the start of a property file")
		open := p.Expect("{", "after 'property'")
		for !p.At("}") && p.Tok.Kind != syntax.End {
			p.Recovering(func() bool { return atSection(p) }, func() { section(p, file) })
		}
		if p.Close(open, "}") && p.Tok.Kind != syntax.End {
			p.Unexpected("nothing after the '}' that closes 'property'")
		}
	})
	return file
}

func atSection(p *syntax.Parser) bool { return p.Tok.Kind == syntax.Word && p.Peek(1).Is("{") }

func section(p *syntax.Parser, file *syntax.PropertyFile) {
	kind, known := sections()[p.Tok.Text]
	switch {
	case p.At("TCTL", "CTL", "PCTL"):
		p.Failf(p.Tok.Span, "'%s' properties are not supported; the sections are define, Assertion, LTL, Final and Reachable", p.Tok.Text)
	case !known || p.Tok.Kind != syntax.Word:
		p.Unexpected("a section (define, Assertion, LTL, Final or Reachable) or '}'", slices.Collect(maps.Keys(sections()))...)
	}
	list, separator := &file.Properties, ":"
	if kind == "" {
		list, separator = &file.Definitions, "="
	}
	keyword := p.Next()
	open := p.Expect("{", "after '"+keyword.Text+"'")
	for !p.At("}") && p.Tok.Kind != syntax.End && !atSection(p) {
		entry := syntax.Entry{Kind: kind}
		if !p.Contained(func() { readEntry(p, &entry, separator) }) {
			entry.Value = &syntax.Bad{}
		}
		if entry.Name != nil {
			*list = append(*list, entry)
		}
	}
	p.Close(open, "}")
}

func readEntry(p *syntax.Parser, entry *syntax.Entry, separator string) {
	start := p.Tok.Span
	whole := p.Try(func() {
		name := p.Name("a name")
		if entry.Kind == "" && p.Accept("(") {
			entry.Name = name
			p.List(")", func() {
				t := syntax.Type{Name: p.Name("the type of a parameter")}
				entry.Params = append(entry.Params, &syntax.Var{Type: t, Name: p.Name("the name of the parameter")})
			})
		}
		if !p.At(":", "=") {
			p.Unexpected("'" + separator + "' after the name, as in Name" + separator + " expression")
		}
		if entry.Name = name; !p.At(separator) {
			p.Errorf(p.Tok.Span, "expected '%s' after '%s', found '%s'", separator, name.Text, p.Tok.Text)
		}
		p.Next()
		entry.Value = p.Expr()
		p.Semicolon()
	})
	if whole {
		return
	}
	if p.Tok.Span == start {
		p.Next()
	}
	p.SkipTo(func() bool { return p.At(";", "}") })
	p.Accept(";")
}

// atQuantifier looks for the declaration that follows the word, so that the words stay free as names.
func atQuantifier(p *syntax.Parser) bool {
	return p.At("forall", "exists", "count", "sum") && p.Peek(1).Is("(") && p.Peek(2).Kind == syntax.Word &&
		(p.Peek(3).Kind == syntax.Word || p.Peek(3).Is(":"))
}

func quantifier(p *syntax.Parser) syntax.Expr {
	word := p.Next()
	p.Next()
	q := &syntax.Quantifier{Word: word.Text}
	for more := true; more; more = p.Accept(",") {
		if p.Peek(1).Is(":", ",") || p.Peek(1).Is("in") && !p.Peek(2).Is(":", ",", "in") {
			p.Failf(p.Tok.Span, "a variable of '%s' needs a type and a name, as in %[1]s(Node a: ...) or %[1]s(int i in 0..2: ...)", word.Text)
		}
		bound := syntax.Bound{Type: p.Name("a class or 'int'"), Name: p.Name("the name of a variable")}
		if p.Accept("in") {
			x := p.RangeOrExpr()
			if bound.Range, _ = x.(*syntax.Range); bound.Range == nil {
				p.Failf(x.Where(), "expected a range after 'in', such as 0..N-1")
			}
		}
		if q.Bound = append(q.Bound, bound); len(q.Bound) > limit.Nesting {
			p.Failf(bound.Name.Span, "this has more than the limit of %d variables", limit.Nesting)
		}
	}
	p.Expect(":", "after the variables of '"+word.Text+"'")
	q.Body = p.Expr()
	p.Expect(")", "to close '"+word.Text+"('")
	q.Node = p.From(word)
	return q
}
