package workspace

import (
	"errors"
	"path/filepath"
	"slices"

	"acton/internal/source"
	"acton/internal/symbols"
	"acton/jobs/internal/load"
)

// Check returns what acton check says of the programs that the open files belong to, by path.
func (w Workspace) Check() map[string]source.Diagnostics {
	byPath, checked := map[string]source.Diagnostics{}, map[string]bool{}
	for _, path := range w.paths() {
		model := w.rootOf(path)
		if model == "" {
			byPath[path] = source.Diagnostics{{
				Severity: source.Warning, Place: source.Place{File: path},
				Message: "this file is not checked, because no model of the same name is beside it",
			}}
			continue
		}
		if checked[model] {
			continue
		}
		checked[model] = true
		for _, d := range w.check(model) {
			if d.Place.File != model && !filepath.IsAbs(d.Place.File) { // it is about a flag
				d.Place = source.Place{File: model}
			}
			// Two programs can include one file.
			if !slices.Contains(byPath[d.Place.File], d) {
				byPath[d.Place.File] = append(byPath[d.Place.File], d)
			}
		}
	}
	return byPath
}

func (w Workspace) check(model string) source.Diagnostics {
	o := w.options
	o.Path, o.Files, o.Language, o.PropertyFile = model, w.files(), w.language(model), w.propertyFileOf(model)
	o.AnyInput, o.CheckOnly = true, true
	m, err := load.Load(o)
	if err == nil {
		return m.Warnings
	}
	if diagnostics, ok := errors.AsType[source.Diagnostics](err); ok {
		return diagnostics
	}
	return source.Refusal(model, err.Error())
}

// rootOf returns the model that a file belongs to: the one beside a property file, an open one that
// includes the file, or else the file itself. It is "" for a property file that has no model.
func (w Workspace) rootOf(path string) string {
	switch w.language(path) {
	case symbols.PropertyLanguage:
		return w.modelOf(path)
	case "modelverse":
		root, most := path, 0
		for _, other := range w.paths() {
			if other == path || w.language(other) != "modelverse" {
				continue
			}
			files := w.indexModel(other)
			if len(files) > most && slices.ContainsFunc(files, func(f *symbols.File) bool { return f.Source.Name == path }) {
				root, most = other, len(files)
			}
		}
		return root
	}
	return path
}
