package frontend

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"acton/frontend/internal/acton"
	"acton/frontend/internal/atalk"
	"acton/frontend/internal/check"
	"acton/frontend/internal/rebeca"
	"acton/frontend/internal/syntax"
	"acton/internal/source"
)

// language has functions for its tables, so that start-up builds only those it needs.
type language struct {
	name      string
	extension string
	marks     []string // words that give the language away
	dialect   func() *syntax.Dialect
	rules     func() *check.Rules
	parse     func(*syntax.Parser) *syntax.Model
}

func languages() []language {
	return []language{
		{acton.Name, ".act", []string{"msghandler", "knownactors", "actorvars"}, acton.Dialect, acton.Rules, acton.Parse},
		{atalk.Name, ".atk", []string{"receiver", "end"}, atalk.Dialect, atalk.Rules, atalk.Parse},
		{rebeca.Name, ".rebeca", []string{"reactiveclass", "msgsrv", "statevars", "knownrebecs"}, rebeca.Dialect, rebeca.Rules, rebeca.Parse},
	}
}

// Languages returns the names that Options.Language takes.
func Languages() []string {
	var names []string
	for _, l := range languages() {
		names = append(names, l.name)
	}
	return names
}

func choose(file *source.File, name string) (language, error) {
	all, names := languages(), Languages()
	if name != "" {
		if i := slices.Index(names, strings.ToLower(name)); i >= 0 {
			return all[i], nil
		}
		return language{}, fmt.Errorf("the language must be one of %s, not '%s'%s", strings.Join(names, ", "), name, source.DidYouMean(name, names))
	}
	extension := strings.ToLower(filepath.Ext(file.Name))
	if i := slices.IndexFunc(all, func(l language) bool { return l.extension == extension }); i >= 0 {
		return all[i], nil
	}
	if extension == ".property" {
		return language{}, fmt.Errorf("this is a property file; name the model instead, and the %s file beside it is read too", extension)
	}
	best, most := language{}, 0
	for _, l := range all {
		if score := l.likeness(file); score > most {
			best, most = l, score
		}
	}
	if most == 0 {
		return best, fmt.Errorf("neither the name nor the content shows a known language; give one with --lang %s", strings.Join(names, "|"))
	}
	return best, nil
}

// likeness is 0 unless the file declares a class as the language does, outside
// comments. It grows with each of the language's marks that the file has, and
// most of all if the file parses.
func (l language) likeness(file *source.File) int {
	dialect, declares, found := l.dialect(), false, map[string]bool{}
	for p := syntax.NewParser(file, dialect, false, &source.Log{}); p.Tok.Kind != syntax.End; p.Next() {
		declares = declares || p.At(dialect.Tops[0])
		if p.At(l.marks...) {
			found[p.Tok.Text] = true
		}
	}
	if !declares {
		return 0
	}
	p := syntax.NewParser(file, dialect, false, &source.Log{})
	if l.parse(p); p.Damaged() {
		return len(found)
	}
	return len(found) + 100
}
