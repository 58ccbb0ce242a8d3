package page

// This file and run.go shape a run into the JSON that the pages draw. A page may hold a hundred
// thousand steps, so nothing is said twice: a step lists only the actors that it changed, and
// messages and values are numbered. The types mirror assets/types.js, and the two change together.

import (
	"path/filepath"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/source"
	"acton/internal/trace"
	"acton/reports/internal/words"
)

// Model is what a page knows of the program.
type Model struct {
	Name   string      `json:"name"`
	Source string      `json:"source"`
	Flags  string      `json:"flags"`
	Time   ir.TimeMode `json:"time,omitempty"`
	Prints string      `json:"prints"` // the language's verb
}

// NewModel describes a program and the settings that it runs under.
func NewModel(m *result.Model) Model {
	p, flags := m.Program, words.World(m.Settings)
	if m.Settings.Overflow == ir.OverflowDrop {
		flags += " --overflow drop"
	}
	return Model{Name: filepath.Base(p.File.Name), Source: p.File.Text, Flags: flags, Time: m.Settings.Time, Prints: p.Words.Prints}
}

// Place is a stretch of one line of a file.
type Place struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Width  int    `json:"width"`
	Source string `json:"source"`
}

// NewPlace keeps only the file's name, because pages are passed around.
func NewPlace(p source.Place) Place {
	if p.File != "" {
		p.File = filepath.Base(p.File)
	}
	return Place(p)
}

// Value is a name and what it holds.
type Value struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// NewValues lists what a property reads.
func NewValues(vars []trace.Var) []Value {
	values := make([]Value, len(vars))
	for i, v := range vars {
		values[i] = Value{Name: v.Name, Value: v.Value}
	}
	return values
}

// Violation is what is wrong at the end of a run.
type Violation struct {
	Kind      string   `json:"kind"` // as a reader is told it
	Message   string   `json:"message"`
	Place     Place    `json:"place"`
	Details   []string `json:"details,omitempty"`
	Hints     []string `json:"hints,omitempty"`
	Values    []Value  `json:"values,omitempty"`
	Loop      int      `json:"loop"` // how many steps come before the cycle, or -1
	Forgotten bool     `json:"forgotten,omitempty"`
}

// NewViolation describes v, or else the fault of the run's last step. It is nil if there is neither.
func NewViolation(t *trace.Trace, v *result.Violation, time ir.TimeMode) *Violation {
	if v == nil {
		fault := t.Last().Fault
		if fault == nil {
			return nil
		}
		v = &result.Violation{Fault: *fault, Loop: -1}
	}
	return &Violation{
		Kind:      words.Kind(v.Kind, v.Property),
		Message:   v.Message,
		Place:     NewPlace(v.Place),
		Details:   words.Teller{Time: time, Value: mostValue, Items: mostItems}.Details(t, &v.Fault),
		Hints:     v.Hints,
		Values:    NewValues(v.Values),
		Loop:      v.Loop,
		Forgotten: v.Forgotten,
	}
}
