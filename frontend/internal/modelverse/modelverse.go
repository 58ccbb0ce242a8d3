// Package modelverse compiles the action language of the Modelverse.
//
// A reader puts included files in place and checks the layout, a parser builds a small tree,
// and one pass over that checks types and writes code. Every variable is an ir.Object, and
// package library holds what can be done with one.
//
// A program becomes two actors. main runs the code, and its state variables are the globals
// and the locals of main()'s own block. user is generated from --input and --values: input()
// sends it a request and waits, and it chooses a value to reply with, or never replies. So the
// search needs to know nothing of inputs, and the shortest trace has the fewest of them.
package modelverse

import (
	"strings"

	"acton/frontend/internal/modelverse/library"
	"acton/internal/ir"
	"acton/internal/source"
)

// Name is the language's name for --lang.
const Name = "modelverse"

// Options say how a program is read.
type Options struct {
	Strict   bool
	Set      []string // PATH=VALUE
	Settings ir.Settings
	Files    *source.Files
	// CheckOnly accepts a module, and an import that has no value.
	CheckOnly bool
}

// The two actors. Each is the one instance of the class, and handles the message, that has its number.
const (
	mainActor = iota
	userActor
)

const mainName = "main"

// Compile checks a program. The result means nothing if the log has an error.
func Compile(file *source.File, o Options, log *source.Log) *ir.Program {
	r := newReader(file, o, log)
	inputs := readInputs(o.Settings, log)
	if log.Failed() {
		return nil
	}
	t := parse(r)
	if t == nil {
		return nil
	}
	c := newCompiler(file, t, o, log)
	c.compile()
	c.program.Classes = append(c.program.Classes, inputs.class(c.firstInput))
	c.program.Instances = append(c.program.Instances, ir.Instance{Name: "user", Class: userActor, Start: userStart()})
	c.program.Sources = r.others
	c.program.User = &ir.User{Actor: userActor}
	if c.firstInput.File != nil {
		c.program.User.Covers = inputs.describe()
	}
	return c.program
}

func newReader(file *source.File, o Options, log *source.Log) *reader {
	r := &reader{finder: newFinder(file, o.Files), log: log, strict: o.Strict}
	for _, name := range o.Settings.Include {
		if path, err := r.given(name, true); err != nil {
			log.Errorf(flagSpan("--include", name), "%v", err)
		} else {
			r.folders = append(r.folders, path)
		}
	}
	for _, name := range o.Settings.Link {
		path, err := r.given(name, false)
		if err == nil {
			var d *document
			d, err = r.read(path)
			r.links = append(r.links, d)
		}
		if err != nil {
			log.Errorf(flagSpan("--link", name), "%v", err)
		}
	}
	return r
}

// flagSpan lets a diagnostic show the text of a flag.
func flagSpan(flag, text string) source.Span {
	return source.Span{File: source.NewFile(flag, text), End: len(text)}
}

// Likeness is 0 unless some line starts a function as this language does, and over 100 if the main function does.
func Likeness(file *source.File) int {
	score := 0
	for text := range strings.Lines(file.Text) {
		first, rest, _ := strings.Cut(text, " ")
		if name, found := strings.CutPrefix(strings.TrimSpace(rest), "function "); found && typeNamed(first) != library.Invalid {
			if score = 2; strings.HasPrefix(name, "main(") {
				return score + 100
			}
		}
	}
	return score
}
