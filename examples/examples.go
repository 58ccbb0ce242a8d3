// Package examples bundles the models of this folder, so that an installed
// binary is enough for a class.
//
// A model's first line is a comment that sums it up. A lesson is a pair: NAME
// has the bug, and NAME_fixed has the mend.
package examples

import (
	"embed"
	"io/fs"
	"path"
	"strings"
)

//go:embed *.act *.atk *.rebeca *.th *.alc *.ajava *.property
var bundle embed.FS

// Example is a model with the files that belong to it.
type Example struct {
	Name    string // the model's file name without its extension
	Summary string // one sentence
	Files   []File // the model, then its properties if it has any
}

// File is a file's name, without a folder, and its content.
type File struct {
	Name string
	Data []byte
}

// All returns the examples in the order of their names.
func All() []Example {
	const properties = ".property"
	// Reading the bundle fails only for a name that it does not hold.
	entries, _ := fs.ReadDir(bundle, ".")
	var all []Example
	for _, entry := range entries {
		extension := path.Ext(entry.Name())
		if extension == properties {
			continue
		}
		example := Example{Name: strings.TrimSuffix(entry.Name(), extension)}
		for _, name := range []string{entry.Name(), example.Name + properties} {
			if data, err := bundle.ReadFile(name); err == nil {
				example.Files = append(example.Files, File{Name: name, Data: data})
			}
		}
		first, _, _ := strings.Cut(string(example.Files[0].Data), "\n")
		example.Summary = strings.Trim(first, "/# \r")
		all = append(all, example)
	}
	return all
}
