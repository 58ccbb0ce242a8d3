// Package load turns a model file, its property file and the user's choices into a Model.
//
// Every command and the library start here, so they agree on defaults, on where
// properties come from, and on how bad input is reported. Loading keeps no
// state: it can be repeated whenever a file is saved.
package load

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"acton/frontend"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/source"
	"acton/semantics"
)

// Options say what to load. A zero field takes the language's default.
type Options struct {
	Path     string
	Stdin    io.Reader     // read if Path is Stdin
	Files    *source.Files // if set, records the files that are read, or gives those that were
	Language string
	Strict   bool
	Set      []string // NAME=VALUE
	Settings ir.Settings
	DenyStop bool // a stop is a deadlock even where the language allows one
	// AnyInput lets a read do without an input of its length, because the model
	// will not run or will read standard input.
	AnyInput bool
	// CheckOnly says that the model will not run.
	CheckOnly bool
	// WholeHistory keeps what only properties read, for a caller that adds properties later.
	WholeHistory bool

	PropertyFile  string // empty for the file beside the model, or NoFile
	OnlyNamedFile bool   // an empty PropertyFile reads none, and the model notes the one beside it
	Claims        []Claim
	Only          []string // the names of the properties to keep; empty for all
	Fairness      ir.Fairness
}

// Load reads and checks a model. Faults in its text come as source.Diagnostics.
func Load(o Options) (*result.Model, error) {
	name, data, err := o.read()
	if err != nil {
		return nil, err
	}
	program, diagnostics := frontend.Compile(name, data, frontend.Options{Language: o.Language, Strict: o.Strict, Set: o.Set, Settings: o.Settings, CheckOnly: o.CheckOnly, Files: o.Files})
	if diagnostics.Failed() {
		return nil, diagnostics
	}
	m := &result.Model{
		Program: program, Set: o.Set, Settings: o.Settings,
		Fairness: cmp.Or(o.Fairness, ir.FairActors), Sources: o.Paths(),
	}
	if o.Path == result.Stdin {
		m.Protect(result.Stdin)
	}
	for _, file := range program.Sources {
		m.Protect(file.Name)
	}
	m.Settings.Time = cmp.Or(m.Settings.Time, program.Defaults.Time)
	m.Settings.Step = cmp.Or(m.Settings.Step, program.Defaults.Step)
	m.Settings.Overflow = cmp.Or(m.Settings.Overflow, program.Defaults.Overflow)
	m.Settings.AllowStop = m.Settings.AllowStop || program.Defaults.AllowStop && !o.DenyStop
	if err := semantics.CheckSettings(program, m.Settings); err != nil {
		return nil, err
	}
	if !o.AnyInput {
		diagnostics = append(diagnostics, semantics.CheckInputs(program, m.Settings)...)
	}
	more, err := addProperties(m, o)
	if err != nil {
		return nil, err
	}
	if m.Warnings = slices.Concat(diagnostics, more); m.Warnings.Failed() {
		return nil, m.Warnings
	}
	if err := keepOnly(m, o.Only); err != nil {
		return nil, err
	}
	if !o.WholeHistory {
		m.Program = m.Program.KeepingHistory(m.Properties)
	}
	return m, nil
}

func (o Options) read() (name string, data []byte, err error) {
	switch {
	case o.Path == result.Stdin && o.Stdin != nil:
		data, err = o.Files.ReadWith(result.Stdin, func() ([]byte, error) { return source.ReadAll("stdin", o.Stdin) })
		return "stdin", data, err
	case strings.EqualFold(filepath.Ext(withoutText(o.Path)), propertyExtension):
		return "", nil, fmt.Errorf("%s is a property file: name the model, and the file beside it is read too", o.Path)
	}
	data, err = o.Files.Read(o.Path)
	return o.Path, data, err
}

// Paths lists the files that loading reads, or would read if they were there.
func (o Options) Paths() []string {
	paths := o.besideModel()
	if o.Path != result.Stdin {
		paths = append(paths, o.Path)
	}
	if o.PropertyFile != "" && o.PropertyFile != NoFile {
		paths = append(paths, o.PropertyFile)
	}
	return paths
}

func stem(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }
