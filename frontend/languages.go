package frontend

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"acton/frontend/internal/activejava"
	"acton/frontend/internal/acton"
	"acton/frontend/internal/atalk"
	"acton/frontend/internal/modelverse"
	"acton/frontend/internal/rebeca"
	"acton/frontend/internal/theatr"
	"acton/internal/ir"
	"acton/internal/source"
)

// language is one of the input languages.
type language struct {
	name       string   // for --lang
	extensions []string // in lower case, with the dot
	constants  bool     // its models can have constants for --set to change
	// likeness guesses the language from the content: 0 if the file is not in it, one for
	// each of its typical words that the file has, and 100 more if the file parses.
	likeness func(*source.File) int
	// compile checks a model. Its result is ignored if the log has an error.
	compile func(*source.File, Options, *source.Log) *ir.Program
}

func languages() []language {
	return []language{
		grammar{acton.Dialect, acton.Rules, acton.Parse, []string{"msghandler", "knownactors", "actorvars"}}.language(acton.Name, ".act"),
		grammar{atalk.Dialect, atalk.Rules, atalk.Parse, []string{"receiver", "end"}}.language(atalk.Name, ".atk"),
		grammar{rebeca.Dialect, rebeca.Rules, rebeca.Parse, []string{"reactiveclass", "msgsrv", "statevars", "knownrebecs"}}.language(rebeca.Name, ".rebeca"),
		{name: theatr.Name, extensions: []string{".th"}, constants: true, likeness: theatr.Likeness, compile: func(f *source.File, o Options, log *source.Log) *ir.Program {
			return theatr.Compile(f, theatr.Options{Strict: o.Strict, Set: o.Set, Inputs: o.Settings.Inputs, CheckOnly: o.CheckOnly}, log)
		}},
		{name: modelverse.Name, extensions: []string{".alc", ".alh"}, constants: true, likeness: modelverse.Likeness, compile: func(f *source.File, o Options, log *source.Log) *ir.Program {
			return modelverse.Compile(f, modelverse.Options{Files: o.Files, Strict: o.Strict, Set: o.Set, Settings: o.Settings, CheckOnly: o.CheckOnly}, log)
		}},
		{name: activejava.Name, extensions: []string{".ajava"}, likeness: activejava.Likeness, compile: func(f *source.File, o Options, log *source.Log) *ir.Program {
			return activejava.Compile(f, activejava.Options{Strict: o.Strict, CheckOnly: o.CheckOnly, Main: o.Settings.Main, Args: o.Settings.Args}, log)
		}},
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

// Extensions returns the endings of the names of model files, each with its dot.
func Extensions() []string {
	var extensions []string
	for _, l := range languages() {
		extensions = append(extensions, l.extensions[0]) // any other is for files that are only included
	}
	return extensions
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
	if i := slices.IndexFunc(all, func(l language) bool { return slices.Contains(l.extensions, extension) }); i >= 0 {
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
