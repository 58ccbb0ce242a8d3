// Package theatr compiles Theatr, whose actors are made and end at run time.
//
// Package parse builds the tree, and package library holds the data. This package checks each
// function and writes its code in one pass. What only the whole file shows is left to the
// link, which gives each class a copy of the functions that it can reach: which globals are
// constants, which classes are one-shot, which functions a value can hold, and which
// messages end up in drop.
//
// Ints, floats, bools, chars and actors are plain words. All other values are Objects. The
// actor main is the first instance, and the globals are its variables. An actor that main
// gives a name is an Unborn instance, so that properties can read it.
package theatr

import (
	"slices"

	"acton/frontend/internal/syntax"
	"acton/frontend/internal/theatr/library"
	"acton/frontend/internal/theatr/parse"
	"acton/internal/ir"
	"acton/internal/source"
)

// Name is the language's name for --lang.
const Name = "theatr"

// Options say how a program is compiled.
type Options struct {
	Strict bool     // reject the extensions
	Set    []string // NAME=VALUE for globals that are never assigned
	Inputs []string // the arguments of main
	// CheckOnly says that the program will not run, so shared globals are only a warning.
	CheckOnly bool
}

// compiler is the state of compiling one file.
type compiler struct {
	Options
	log     *source.Log
	tree    *parse.File
	program *ir.Program
	names   *library.Names
	types

	globals   map[string]*symbol
	named     map[string]*function // at the top level
	classes   map[string]*class
	handlers  map[string][]*function // of all classes, by name
	main      *function
	classList []*class
	functions []*function // by number, which a Call holds until the link
	messages  []*message
	sent      map[string]int     // the index of each message, by its name and types
	callers   map[*typ]*function // what calls a value of each function type
	born      map[string]bool    // the names of the instances

	inferring    int // how many functions wait for the result type of another
	instructions int
}

// Compile checks a program. Its result is not to be used if the log has an error.
func Compile(file *source.File, o Options, log *source.Log) *ir.Program {
	tree := parse.Program(file, log)
	if tree.Damaged {
		return nil
	}
	c := &compiler{
		Options: o, log: log, tree: tree, names: &library.Names{}, types: newTypes(),
		globals: map[string]*symbol{}, named: map[string]*function{}, classes: map[string]*class{}, handlers: map[string][]*function{},
		sent: map[string]int{}, callers: map[*typ]*function{}, born: map[string]bool{"main": true},
	}
	c.program = &ir.Program{
		File: file, Language: Name, MustEnd: true, Strings: []string{""}, Notation: c.names.Notation(), MaxCalls: maxCalls,
		Words:     ir.Vocabulary{Handler: "handler", Prints: "prints", Nobody: "none"},
		Defaults:  ir.Settings{Step: ir.StepSend, Overflow: ir.OverflowError},
		Classes:   []*ir.Class{{Name: "main", Deaf: true}},
		Instances: []ir.Instance{{Name: "main"}},
	}
	c.declare()
	for _, f := range slices.Clone(c.functions) {
		if f.class == nil {
			c.finish(f)
		}
	}
	for _, class := range c.classList {
		c.compileClass(class)
	}
	c.applySettings()
	c.checkSharing()
	if log.Failed() {
		return nil
	}
	c.link()
	return c.program
}

// maxCalls is how deep calls may nest. Theatr programs recurse where others loop.
const maxCalls = 10_000

// Likeness guesses from a file's content whether it is Theatr. It is 0 unless a line starts
// with the header of main, and it is highest if the file parses.
func Likeness(file *source.File) int {
	hasMain, found := false, map[string]bool{}
	for p := syntax.NewParser(file, parse.Dialect(), false, &source.Log{}); p.Tok.Kind != syntax.End; p.Next() {
		hasMain = hasMain || p.At("func") && p.Peek(1).Is("main") || p.At("main") && p.Peek(1).Is("(")
		if p.At("func", "->", "|") || p.At("receive", "drop", ")") && p.Peek(1).Is(":") {
			found[p.Tok.Text] = true
		}
	}
	if !hasMain {
		return 0
	}
	log := &source.Log{}
	if parse.Program(file, log); !log.Failed() {
		return len(found) + 100
	}
	if found["func"] || found["receive"] {
		return len(found)
	}
	return 0
}

func (c *compiler) errorf(at parse.Expr, format string, args ...any) value {
	c.log.Errorf(at.Base().Span, format, args...)
	return value{}
}

func (c *compiler) extension(at parse.Expr, what string) {
	if c.Strict {
		c.errorf(at, "%s is an extension, which Theatr itself does not have", what)
	}
}
