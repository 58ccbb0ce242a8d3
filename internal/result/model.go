package result

import (
	"path/filepath"
	"strings"

	"acton/internal/ir"
	"acton/internal/source"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Model is a checked program with all that decides what is asked of it.
type Model struct {
	Program    *ir.Program
	Set        []string
	Settings   ir.Settings
	Properties []ir.Property
	Fairness   ir.Fairness
	// PropertyFile is the property file that was read, or nil.
	PropertyFile *source.File
	Warnings     source.Diagnostics
	// Sources are the paths that no output may replace.
	Sources []string
}

// Protect adds an input to Sources. Standard input may be redirected from a file.
func (m *Model) Protect(path string) {
	if path == Stdin {
		path = "/dev/stdin"
	}
	m.Sources = append(m.Sources, path)
}

// Name returns the model's file name without its folder and extension.
func (m *Model) Name() string {
	base := filepath.Base(m.Program.File.Name)
	return strings.TrimSuffix(base, filepath.Ext(base))
}
