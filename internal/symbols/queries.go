package symbols

import (
	"slices"
	"sort"
	"strings"

	"acton/internal/source"
)

// File returns the file of a name, or nil.
func (p *Program) File(name string) *File {
	for _, f := range p.files {
		if f.Source.Name == name {
			return f
		}
	}
	return nil
}

// tokenAt returns the token that holds an offset, or the word that ends there, or -1.
func (f *File) tokenAt(offset int) int {
	i := sort.Search(len(f.tokens), func(i int) bool { return f.tokens[i].end() > offset })
	switch inside := i < len(f.tokens) && f.tokens[i].start <= offset; {
	case inside && (f.at(i).isWord() || f.at(i).refers != nil):
		return i
	case f.at(i-1).isWord() && f.at(i-1).end() == offset:
		return i - 1
	}
	return -1
}

// Lookup returns the name at an offset of a linked file, and what it can refer to.
func (f *File) Lookup(offset int) (source.Span, []*Symbol) {
	i := f.tokenAt(offset)
	if i < 0 {
		return source.Span{}, nil
	}
	return f.span(i, i+1), f.at(i).refers
}

// References lists the places that can refer to any of some symbols.
func (p *Program) References(targets []*Symbol, withDeclarations bool) []source.Span {
	var places []source.Span
	for _, f := range p.files {
		for i := range f.tokens {
			t := &f.tokens[i]
			if (withDeclarations || t.declares == nil) && slices.ContainsFunc(t.refers, func(s *Symbol) bool { return slices.Contains(targets, s) }) {
				places = append(places, f.span(i, i+1))
			}
		}
	}
	return places
}

// Comment returns the comment lines straight above a declaration, without their marks.
func (s *Symbol) Comment() string {
	f := s.home.file
	if s.Kind == Parameter || s.Owner != nil && s.Owner.At.Line() == s.At.Line() {
		return ""
	}
	var lines []string
	text := f.Source.Text
	lineStart := func(offset int) int { return strings.LastIndexByte(text[:offset], '\n') + 1 }
	below := lineStart(s.Extent.Start)
	for i := sort.Search(len(f.prose), func(i int) bool { return f.prose[i].Start >= below }) - 1; i >= 0; i-- {
		c := f.prose[i]
		if c.End != below-1 || f.language.commentSize(c.Text()) == 0 || strings.TrimSpace(text[lineStart(c.Start):c.Start]) != "" {
			break
		}
		for _, line := range slices.Backward(strings.Split(strings.TrimSuffix(c.Text(), "*/"), "\n")) {
			lines = append(lines, strings.TrimSpace(strings.TrimLeft(line, "/*# \t")))
		}
		below = lineStart(c.Start)
	}
	slices.Reverse(lines)
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

// WithPlaceholder puts a letter at an offset, so that Completions finds a name there even on an empty line.
func WithPlaceholder(text string, offset int) string { return text[:offset] + "x" + text[offset:] }

// Completions lists what the name at an offset could be, the nearest declarations first. It does
// not go by what has been typed of the name, because an editor filters the list itself.
func (p *Program) Completions(f *File, offset int) []*Symbol {
	i := f.tokenAt(offset)
	if i < 0 || !f.at(i).isWord() {
		return nil
	}
	chains, wanted, isMember := p.memberScopes(f, i)
	if !isMember {
		chains, wanted = [][]*scope{p.visibleScopes(f.at(i).scope)}, func(s *Symbol) bool { return f.canName(s, i) }
	}
	var found []*Symbol
	type key struct{ name, overload string }
	seen := map[key]bool{}
	offer := func(s *Symbol) {
		k := key{name: s.Name}
		if s.Kind.isRoutine() {
			k.overload = s.Signature
		}
		if !seen[k] && s != f.at(i).declares {
			seen[k], found = true, append(found, s)
		}
	}
	for _, in := range slices.Concat(chains...) {
		for _, s := range in.list {
			if wanted(s) && (s.Kind != Handler || s.Name != "initial" || f.language.bareSends) {
				offer(s)
			}
		}
	}
	if !isMember {
		for _, word := range slices.Concat(f.language.keywords, f.language.types, f.language.builtins) {
			offer(&Symbol{Name: word, Kind: Keyword})
		}
	}
	return found
}
