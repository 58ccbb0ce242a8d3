// Package activejava compiles ActiveJava: a subset of Java with active classes, requests, forks,
// events and linear types.
//
// The phases are its sub-packages. parser gives an ast, checker turns that into a typed tree
// over the declarations in types, and codegen lowers the tree to the intermediate form. library
// declares what a program finds ready, and holds the primitives that run it. paths checks the
// expressions of properties.
package activejava

import (
	"slices"
	"strings"

	"acton/frontend/internal/activejava/checker"
	"acton/frontend/internal/activejava/codegen"
	"acton/frontend/internal/activejava/library"
	"acton/frontend/internal/activejava/parser"
	"acton/frontend/internal/activejava/paths"
	"acton/frontend/internal/activejava/typed"
	"acton/frontend/internal/activejava/types"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
	"acton/internal/source"
)

// Name is the language's name for --lang.
const Name = "activejava"

// Options say how a program is compiled.
type Options struct {
	Strict    bool     // reject loops and assert inside actor classes
	CheckOnly bool     // the program will not run, so it needs no entry
	Main      string   // the entry, if there are several
	Args      []string // what the entry is sent
}

// Compile checks a program. The result is usable only if the log has no error.
func Compile(file *source.File, o Options, log *source.Log) *ir.Program {
	classes, whole := parser.Parse(file, false, log)
	if !whole {
		return nil
	}
	ready, _ := parser.Parse(source.NewFile("the library", library.Source), true, log)
	checked := checker.Check(file, ready, classes, o.Strict, log)
	if log.Failed() {
		return nil
	}
	generated := codegen.Generate(checked, entry(checked, o, log), o.Args, log)
	generated.Program.Language, generated.Program.Scope = Name, paths.NewScope(Name, checked, generated)
	return generated.Program
}

// entry returns the singleton that is sent the arguments, or nil.
func entry(p *typed.Program, o Options, log *source.Log) *types.Class {
	var entries []*types.Class
	var names []string
	at, advice := source.Span{File: p.File}, "declare 'actor Main implements Entrypoint { react (String[] args) { ... } }'"
	for _, class := range p.Classes {
		switch {
		case class.Library || !class.Extends(p.Library["Entrypoint"]):
		case class.Singleton:
			entries, names = append(entries, class), append(names, class.Full())
		case class.IsConcrete():
			at, advice = class.Span, "declare '"+class.Name+"' with 'actor' in place of 'aclass'"
		}
	}
	picked := slices.Index(names, o.Main)
	if picked < 0 {
		picked = slices.IndexFunc(entries, func(class *types.Class) bool { return class.Name == o.Main })
	}
	switch {
	case picked >= 0:
		return entries[picked]
	case o.Main == "" && len(entries) == 1:
		return entries[0]
	case o.Main == "" && o.CheckOnly:
	case entries == nil:
		log.Errorf(at, "the program has no entry, which is a singleton actor that implements Entrypoint; %s", advice)
	case o.Main == "":
		log.Errorf(entries[1].Span, "the program has several entries; pick one with --main %s", strings.Join(names, "|"))
	default:
		log.Errorf(entries[0].Span, "--main %s does not name a singleton actor that implements Entrypoint; write --main %s", o.Main, strings.Join(names, "|"))
	}
	return nil
}

// Likeness guesses from its content whether a file is in this language: 0 if it is not, one for
// each of the language's own words that it has, and 100 more if it parses.
func Likeness(file *source.File) int {
	found := map[string]bool{}
	for p := syntax.NewParser(file, parser.Dialect(), false, &source.Log{}); p.Tok.Kind != syntax.End; p.Next() {
		if p.At("aclass", "ainterface", "Entrypoint", "<--") || p.At("react") && p.Peek(1).Is("(", "-") {
			found[p.Tok.Text] = true
		}
	}
	if !found["react"] && !found["aclass"] && !found["ainterface"] {
		return 0
	}
	if _, whole := parser.Parse(file, false, &source.Log{}); whole {
		return len(found) + 100
	}
	return len(found)
}
