// Package frontend turns the text of models and properties into the intermediate form.
//
// One scanner, syntax tree, checker and lowering serve every language. A
// language is a folder under internal/ with its words, the grammar of its
// declarations and statements, and its static rules as data. Adding one takes
// that folder and a line in languages.
package frontend

import (
	"strings"

	"acton/frontend/internal/check"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
	"acton/internal/source"
)

// Options say how a model is read.
type Options struct {
	Language string   // empty to go by the file's extension, and then its content
	Strict   bool     // reject what the course's own compiler would not take
	Set      []string // NAME=VALUE for constants of the model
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
	dialect, log := l.dialect(), &source.Log{}
	p := syntax.NewParser(file, dialect, o.Strict, log)
	model := l.parse(p)
	if p.Damaged() {
		return nil, log.Diagnostics()
	}
	program := check.Model(model, l.rules(), settings(o.Set, dialect, log), log)
	if log.Failed() {
		program = nil
	}
	return program, log.Diagnostics()
}

func settings(texts []string, dialect *syntax.Dialect, log *source.Log) []check.Setting {
	var list []check.Setting
	for _, text := range texts {
		file := source.NewFile("--set", text)
		name, value, found := strings.Cut(text, "=")
		at := source.Span{File: file, End: len(name)}
		if !found {
			log.Errorf(at, "expected NAME=VALUE, found '%s'", text)
			continue
		}
		list = append(list, check.Setting{
			Name: &syntax.Name{Node: syntax.Node{Span: at}, Text: strings.TrimSpace(name)},
			Value: func(wantsText bool) syntax.Expr {
				if wantsText && !strings.HasPrefix(value, `"`) { // the shell has taken the quotes
					return &syntax.Literal{Node: syntax.Node{Span: at}, Kind: ir.String, Text: value}
				}
				p := syntax.NewParser(file, dialect, false, log)
				for p.Tok.Kind != syntax.End && p.Tok.Span.Start <= len(name) {
					p.Next()
				}
				return p.Lone()
			},
		})
	}
	return list
}
