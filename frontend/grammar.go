package frontend

import (
	"strings"

	"acton/frontend/internal/check"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
	"acton/internal/source"
)

// grammar is a language that uses the shared syntax tree and checker. Its tables are
// functions, so that start-up builds only those that it needs.
type grammar struct {
	dialect func() *syntax.Dialect
	rules   func() *check.Rules
	parse   func(*syntax.Parser) *syntax.Model
	marks   []string // words that give the language away
}

func (g grammar) language(name, extension string) language {
	return language{name: name, extensions: []string{extension}, constants: true, likeness: g.likeness, compile: g.compile}
}

func (g grammar) compile(file *source.File, o Options, log *source.Log) *ir.Program {
	dialect := g.dialect()
	p := syntax.NewParser(file, dialect, o.Strict, log)
	model := g.parse(p)
	if p.Damaged() {
		return nil
	}
	rules := g.rules()
	if rules.Clocks != nil && o.Settings.Time != "" {
		rules.Program.Defaults.Time = ir.TimeGlobal
	}
	return check.Model(model, rules, settings(o.Set, dialect, log), log)
}

// likeness is 0 unless the file declares a class as the language does, outside
// comments. It grows with each of the language's marks that the file has, and
// most of all if the file parses.
func (g grammar) likeness(file *source.File) int {
	dialect, declares, found := g.dialect(), false, map[string]bool{}
	for p := syntax.NewParser(file, dialect, false, &source.Log{}); p.Tok.Kind != syntax.End; p.Next() {
		declares = declares || p.At(dialect.Tops[0])
		if p.At(g.marks...) {
			found[p.Tok.Text] = true
		}
	}
	if !declares {
		return 0
	}
	p := syntax.NewParser(file, dialect, false, &source.Log{})
	if g.parse(p); p.Damaged() {
		return len(found)
	}
	return len(found) + 100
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
