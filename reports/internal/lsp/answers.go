package lsp

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"acton/internal/source"
	"acton/internal/symbols"
)

// lookup finds the name at a position, and what it refers to. That is nothing in a file that is not open.
func (s *server) lookup(p queryParams) (*symbols.Program, source.Span, []*symbols.Symbol) {
	path := pathOf(p.TextDocument.URI)
	text, isOpen := s.state.workspace.Text(path)
	if !isOpen {
		return nil, source.Span{}, nil
	}
	program, file := s.state.workspace.Symbols(path)
	name, found := file.Lookup(offsetOf(text, p.Position))
	return program, name, found
}

// locations leaves out what is built in, which has no file to open.
func (s *server) locations(spans []source.Span) []location {
	list := []location{}
	for _, at := range spans {
		if _, isOpen := s.state.documents[at.File.Name]; isOpen || filepath.IsAbs(at.File.Name) {
			list = append(list, location{s.state.uri(at.File.Name), rangeOf(at)})
		}
	}
	return list
}

func (s *server) definition(p queryParams) []location {
	_, _, found := s.lookup(p)
	var spans []source.Span
	for _, symbol := range found {
		spans = append(spans, symbol.At)
	}
	return s.locations(spans)
}

func (s *server) references(p queryParams) []location {
	program, _, found := s.lookup(p)
	if len(found) == 0 {
		return []location{}
	}
	return s.locations(program.References(found, p.Context.IncludeDeclaration))
}

func (s *server) hover(p queryParams) *hoverResult {
	_, name, found := s.lookup(p)
	if len(found) == 0 {
		return nil
	}
	kind, code, prose := "plaintext", func(text string) string { return text }, func(text string) string { return text }
	if slices.Contains(s.client.TextDocument.Hover.Formats, "markdown") {
		kind, code, prose = "markdown", fenced, escaped
	}
	var parts []string
	for _, symbol := range found {
		what := string(symbol.Kind)
		if symbol.Owner != nil && symbol.Owner.Kind != symbols.Section {
			what += " of " + symbol.Owner.Name
		}
		part := strings.TrimSpace(code(symbol.Signature) + "\n\n" + prose(what) + "\n\n" + prose(symbol.Comment()))
		if !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	return &hoverResult{markup{kind, strings.Join(parts, "\n\n")}, rangeOf(name)}
}

// fenced makes a block of code. The text is one line that starts with a word, so it cannot close the fence.
func fenced(text string) string { return "```\n" + text + "\n```" }

// escaped keeps a user's comment from becoming a link, an image or HTML.
func escaped(text string) string {
	var plain strings.Builder
	for _, r := range text {
		if strings.ContainsRune("\\`*_[]<>#!|~&", r) {
			plain.WriteByte('\\')
		}
		plain.WriteRune(r)
	}
	return plain.String()
}

func (s *server) completion(p queryParams) []completionItem {
	items := []completionItem{}
	path := pathOf(p.TextDocument.URI)
	text, isOpen := s.state.workspace.Text(path)
	if !isOpen {
		return items
	}
	offset := offsetOf(text, p.Position)
	program, file := s.state.workspace.With(path, "", symbols.WithPlaceholder(text, offset)).Symbols(path)
	for i, symbol := range program.Completions(file, offset) {
		_, kind := kindCodes(symbol.Kind)
		items = append(items, completionItem{symbol.Name, kind, symbol.Signature, fmt.Sprintf("%05d", i)})
	}
	return items
}

func (s *server) outline(p queryParams) []documentSymbol {
	path := pathOf(p.TextDocument.URI)
	if _, isOpen := s.state.workspace.Text(path); !isOpen {
		return []documentSymbol{}
	}
	_, file := s.state.workspace.Symbols(path)
	return outlineOf(file.Outline)
}

func outlineOf(declared []*symbols.Symbol) []documentSymbol {
	list := make([]documentSymbol, len(declared))
	byPlace := func(a, b *symbols.Symbol) int { return a.At.Start - b.At.Start }
	for i, s := range slices.SortedStableFunc(slices.Values(declared), byPlace) {
		kind, _ := kindCodes(s.Kind)
		list[i] = documentSymbol{s.Name, s.Signature, kind, rangeOf(s.Extent), rangeOf(s.At), outlineOf(s.Children)}
	}
	return list
}

// flatOutline is for an editor that does not take a tree.
func (s *server) flatOutline(p queryParams) []symbolInformation {
	list := []symbolInformation{}
	var flatten func(container string, tree []documentSymbol)
	flatten = func(container string, tree []documentSymbol) {
		for _, d := range tree {
			list = append(list, symbolInformation{d.Name, d.Kind, location{p.TextDocument.URI, d.Range}, container})
			flatten(d.Name, d.Children)
		}
	}
	flatten("", s.outline(p))
	return list
}

// kindCodes returns the protocol's SymbolKind and CompletionItemKind, which pick an editor's icons.
func kindCodes(kind symbols.Kind) (symbol, completion int) {
	switch kind {
	case symbols.Class:
		return 5, 7
	case symbols.Struct:
		return 23, 22
	case symbols.Enum:
		return 10, 13
	case symbols.EnumValue:
		return 22, 20
	case symbols.Handler:
		return 6, 2
	case symbols.Function, symbols.Definition:
		return 12, 3
	case symbols.Constructor:
		return 9, 4
	case symbols.Field:
		return 8, 5
	case symbols.Constant:
		return 14, 21
	case symbols.Section:
		return 3, 9
	case symbols.Property:
		return 7, 10
	case symbols.Keyword:
		return 20, 14
	}
	return 13, 6
}
