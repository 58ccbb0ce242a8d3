// Package symbols finds what a text declares and what each of its names refers to, for an editor.
//
// The compilers stop at text that does not parse, and most text that is being typed does not.
// So this package does not parse. It works in four passes, none of which can fail:
//
//  1. tokens.go splits the text into tokens and pairs its brackets.
//  2. clauses.go groups the tokens into a tree of clauses, by braces, indentation or 'end'.
//  3. declare*.go recognises the clauses that declare something, and builds the scopes.
//  4. resolve.go looks each name up, following the declared types through '.', calls and indexes.
//
// A clause that is not understood declares nothing, so an error costs only its own clause.
// languages.go holds what differs between the languages. Nothing here reports errors or
// affects a verdict.
package symbols

import "acton/internal/source"

// Kind says what a symbol is.
type Kind string

// The kinds, in the words that an editor shows.
const (
	Class       Kind = "class"
	Struct      Kind = "struct"
	Enum        Kind = "enum"
	EnumValue   Kind = "enum value"
	Handler     Kind = "handler"
	Function    Kind = "function"
	Constructor Kind = "constructor"
	Field       Kind = "variable"
	Global      Kind = "global variable"
	Constant    Kind = "constant"
	Instance    Kind = "instance"
	Parameter   Kind = "parameter"
	Local       Kind = "local variable"
	Section     Kind = "section"
	Property    Kind = "property"
	Definition  Kind = "definition"
	Keyword     Kind = "keyword"
)

func (k Kind) isType() bool    { return k == Class || k == Struct || k == Enum }
func (k Kind) isRoutine() bool { return k == Handler || k == Function }

// Symbol is one declared name.
type Symbol struct {
	Name      string
	Kind      Kind
	Signature string      // the declaration as it is written, on one line
	At        source.Span // the name
	Extent    source.Span // the whole declaration, with its body
	Owner     *Symbol     // what it is declared in, or nil
	Children  []*Symbol   // what an outline shows inside it

	home    *scope   // where it is declared
	body    *scope   // its members, or its parameters and locals
	of      typeName // a variable's type, or a routine's result
	accepts typeName // the message of an ActiveJava reactor
	parents []string
	arity   int
	from    int // the first token that can see it
}

// typeName is as much of a type as finding a member needs: a name, inside some arrays or containers.
type typeName struct {
	name  string
	depth int
}

// maxAlike bounds the declarations of one name in one scope that a look-up goes through.
const maxAlike = 200

type scope struct {
	file   *File
	parent *scope
	owner  *Symbol
	list   []*Symbol
	named  map[string][]*Symbol
}

func (s *scope) add(symbol *Symbol) {
	if s.named == nil {
		s.named = map[string][]*Symbol{}
	}
	s.list = append(s.list, symbol)
	if alike := s.named[symbol.Name]; len(alike) < maxAlike {
		s.named[symbol.Name] = append(alike, symbol)
	}
}

func (s *scope) inner(owner *Symbol) *scope { return &scope{file: s.file, parent: s, owner: owner} }

// class returns the symbol whose members the scope holds, or nil.
func (s *scope) class() *Symbol {
	if s.owner != nil && s.owner.body == s && s.owner.Kind.isType() {
		return s.owner
	}
	return nil
}

// File is the index of one text.
type File struct {
	Source   *source.File
	Outline  []*Symbol
	Includes []string // the files that it names, as they are written

	language *language
	tokens   []token
	prose    []source.Span // the comments and the quoted texts
	top      *scope
	main     *scope // where the instances are declared, or nil
}

// Index reads a text in a language that --lang names, or in PropertyLanguage. The index of a text
// in any other language is empty.
func Index(text *source.File, languageName string) *File {
	f := &File{Source: text, language: languageNamed(languageName)}
	f.top = &scope{file: f}
	if f.language == nil {
		f.language = &language{}
		return f
	}
	f.scan()
	f.declareAll(f.language.nest(f), f.top)
	return f
}

// declareAll declares a whole block before the blocks inside it, which may use its later names.
func (f *File) declareAll(block []*clause, in *scope) {
	inner := make([]*scope, len(block))
	for i, c := range block {
		f.cover(c.start, c.stop, in)
		inner[i] = f.language.declare(f, c, in)
	}
	for i, c := range block {
		if inner[i] == nil && len(c.children) > 0 {
			inner[i] = in.inner(in.owner)
		}
		f.declareAll(c.children, inner[i])
	}
}

// cover puts a range of tokens into a scope.
func (f *File) cover(start, stop int, in *scope) {
	for i := start; i < stop; i++ {
		f.tokens[i].scope = in
	}
}
