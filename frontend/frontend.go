// Package frontend turns the text of models and properties into the intermediate form.
//
// A language is a folder under internal/ and an entry of languages. ACTon, Atalk and Rebeca
// share one scanner, syntax tree, checker and lowering, and each gives only its words, its
// grammar and its static rules as data. A language that is further from these brings its own
// compiler, and may also check the expressions of properties itself: see check.Scope.
package frontend

import (
	"acton/internal/ir"
	"acton/internal/source"
)

// Options say how a model is read.
type Options struct {
	Language string   // empty to go by the file's extension, and then its content
	Strict   bool     // reject what the course's own compiler would not take
	Set      []string // NAME=VALUE for constants of the model
	// CheckOnly says that the model will not run, so what only stands in the way of that is a warning.
	CheckOnly bool
	// Settings holds what the user gave, with no defaults filled in. Some settings, such as
	// the entry class or --time, decide how the text is compiled.
	Settings ir.Settings
	// Files, if set, is asked for the files that the model includes.
	Files *source.Files
}

// Compile checks a model, in any encoding that source.Decode reads. The program
// is nil if any diagnostic is an error.
func Compile(name string, data []byte, o Options) (*ir.Program, source.Diagnostics) {
	file, refusal := source.Decode(name, data)
	if file == nil {
		return nil, refusal
	}
	l, err := choose(file, o.Language)
	if err != nil {
		return nil, source.Refusal(name, err.Error())
	}
	log := &source.Log{}
	if len(o.Set) > 0 && !l.constants {
		return nil, source.Refusal(name, "--set changes the constants of a model, and this language has none")
	}
	program := l.compile(file, o, log)
	if log.Failed() {
		program = nil
	}
	return program, log.Diagnostics()
}
