// Package workspace answers an editor's questions about files, some of which are not saved.
//
// A Workspace is a value that never changes: an edit makes a new one. So a slow check can run on
// one while questions are answered from the next, with no lock. Nothing is cached, because to
// index a program again takes a few milliseconds, and a cache could go stale when a file changes on disk.
package workspace

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"acton/frontend"
	"acton/internal/source"
	"acton/internal/symbols"
	"acton/jobs/internal/load"
)

// Workspace is the texts that an editor has open. The zero Workspace has none.
type Workspace struct {
	// options are those of every check. Their Language is for the files whose name shows none.
	options load.Options
	open    map[string]document // by path
}

type document struct {
	text     string
	language string // what the editor takes it for
}

// With returns the workspace in which a path holds a text. An empty language keeps the one it had.
func (w Workspace) With(path, language, text string) Workspace {
	if language == "" {
		language = w.open[path].language
	}
	open := map[string]document{}
	maps.Copy(open, w.open)
	// An editor counts every kind of line end as one, so this moves no position.
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(text, "\uFEFF"))
	open[path], w.open = document{text, language}, open
	return w
}

// Without returns the workspace in which a path is read from the disk again.
func (w Workspace) Without(path string) Workspace {
	w.open = maps.Clone(w.open)
	delete(w.open, path)
	return w
}

// Text returns the text of an open file.
func (w Workspace) Text(path string) (text string, isOpen bool) {
	d, isOpen := w.open[path]
	return d.text, isOpen
}

func (w Workspace) paths() []string { return slices.Sorted(maps.Keys(w.open)) }

func (w Workspace) files() *source.Files {
	files := &source.Files{}
	unsaved := map[string]string{}
	for path, d := range w.open {
		unsaved[files.Identity(path)] = d.text
	}
	files.Unsaved = unsaved
	return files
}

// read returns nil for a file that cannot be read. Check says why.
func (w Workspace) read(path string) *source.File {
	if d, isOpen := w.open[path]; isOpen {
		return source.NewFile(path, d.text)
	}
	files := w.files()
	if files.Kind(path) != source.Plain {
		return nil
	}
	data, err := files.Read(path)
	if err != nil {
		return nil
	}
	file, _ := source.Decode(path, data)
	return file
}

// language goes by the file's name, then by the flag, then by the editor, and last by the content.
func (w Workspace) language(path string) string {
	if strings.HasSuffix(strings.TrimSuffix(strings.ToLower(path), ".txt"), ".property") || w.open[path].language == "acton-property" {
		return symbols.PropertyLanguage
	}
	for _, name := range []string{frontend.LanguageOf(source.NewFile(path, "")), w.options.Language, w.open[path].language} {
		if slices.Contains(frontend.Languages(), name) {
			return name
		}
	}
	if file := w.read(path); file != nil {
		return frontend.LanguageOf(file)
	}
	return ""
}

// modelOf returns the model that reads a property file by itself, an open one first, or "".
func (w Workspace) modelOf(propertyFile string) string {
	candidates, folder := w.paths(), filepath.Dir(propertyFile)
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed offers no model
	for _, entry := range entries {
		candidates = append(candidates, filepath.Join(folder, entry.Name()))
	}
	candidates = slices.DeleteFunc(candidates, func(path string) bool {
		return !slices.Contains(load.Options{Path: path}.Paths(), propertyFile)
	})
	// A model whose name shows its language comes before, say, the notes or the header beside it.
	for _, byName := range []bool{true, false} {
		for _, path := range candidates {
			named := frontend.LanguageOf(source.NewFile(path, "")) != "" && !strings.EqualFold(filepath.Ext(path), ".alh")
			if named == byName && !slices.Contains([]string{"", symbols.PropertyLanguage}, w.language(path)) {
				return path
			}
		}
	}
	return ""
}

// propertyFileOf returns the property file beside a model, which may not be saved yet, or "".
func (w Workspace) propertyFileOf(model string) string {
	files := w.files()
	for _, path := range (load.Options{Path: model}).Paths() {
		if path != model && files.Kind(path) != source.Absent {
			return path
		}
	}
	return ""
}
