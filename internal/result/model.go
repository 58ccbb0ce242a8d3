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
	// PassedOver is the path of a property file beside the model that was not asked for, if there is one.
	PassedOver string
	Warnings   source.Diagnostics
	// Sources are the paths that no output may replace.
	Sources []string
	// Show picks the variables that reports show of a run, as --show names them. Empty means all.
	Show []string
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

// Ask returns a request about the model, with the rest of its fields taken from how.
func (m *Model) Ask(how Request) Request {
	how.Program, how.Settings, how.Properties, how.Fairness = m.Program, m.Settings, m.Properties, m.Fairness
	how.Set, how.PropertyFile = m.Set, m.PropertyFile
	return how
}
