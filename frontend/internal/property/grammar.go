package property

import (
	"maps"
	"slices"

	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// sections maps each section to its kind of property. Definitions have none.
func sections() map[string]ir.PropertyKind {
	return map[string]ir.PropertyKind{"define": "", "Assertion": ir.Invariant, "LTL": ir.LTL, "Final": ir.Final, "Reachable": ir.Reachable}
}

// Parse reads a property file. An entry with a syntax error keeps its name, so
// that the others can still be checked.
func Parse(p *syntax.Parser) *syntax.Claims {
	file := &syntax.Claims{}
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

func section(p *syntax.Parser, file *syntax.Claims) {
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
		claim := syntax.Claim{Kind: kind}
		if !p.Contained(func() { entry(p, &claim, separator) }) {
			claim.Value = &syntax.Bad{}
		}
		if claim.Name != nil {
			*list = append(*list, claim)
		}
	}
	p.Close(open, "}")
}

func entry(p *syntax.Parser, claim *syntax.Claim, separator string) {
	start := p.Tok.Span
	whole := p.Try(func() {
		name := p.Name("a name")
		if !p.At(":", "=") {
			p.Unexpected("'" + separator + "' after the name, as in Name" + separator + " expression")
		}
		if claim.Name = name; !p.At(separator) {
			p.Errorf(p.Tok.Span, "expected '%s' after '%s', found '%s'", separator, name.Text, p.Tok.Text)
		}
		p.Next()
		claim.Value = p.Expr()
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
