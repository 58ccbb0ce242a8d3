package source

import (
	"cmp"
	"fmt"
	"slices"
)

// The most errors and warnings that a Log keeps.
const (
	maxErrors   = 500
	maxWarnings = 100
)

// Log gathers diagnostics in any order. The zero Log is ready to use.
type Log struct {
	list     Diagnostics
	errors   int
	warnings []warning
	faulty   map[Span]bool
}

type warning struct {
	at      Span
	message string
}

// Errorf records an error, unless the same span already has one.
func (l *Log) Errorf(at Span, format string, args ...any) {
	if l.Full() || l.faulty[at] {
		return
	}
	if l.faulty == nil {
		l.faulty = map[Span]bool{}
	}
	l.faulty[at] = true
	l.errors++
	l.list = append(l.list, Diagnostic{Error, at.Place(), fmt.Sprintf(format, args...)})
}

// Warnf records a warning, unless the same span already has it.
func (l *Log) Warnf(at Span, format string, args ...any) {
	if len(l.warnings) >= maxWarnings {
		return
	}
	w := warning{at, fmt.Sprintf(format, args...)}
	if !slices.Contains(l.warnings, w) {
		l.warnings = append(l.warnings, w)
		l.list = append(l.list, Diagnostic{Warning, at.Place(), w.message})
	}
}

// Failed reports whether an error was recorded.
func (l *Log) Failed() bool { return l.errors > 0 }

// Full reports whether further errors are dropped, so that work on them can stop.
func (l *Log) Full() bool { return l.errors >= maxErrors }

// Diagnostics returns what was recorded, in source order.
func (l *Log) Diagnostics() Diagnostics {
	list := slices.Clone(l.list)
	slices.SortStableFunc(list, func(a, b Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Place.File, b.Place.File), a.Place.Line-b.Place.Line, a.Place.Column-b.Place.Column)
	})
	if l.Full() {
		list = append(list, Refusal(list[len(list)-1].Place.File, fmt.Sprintf("stopped after %d errors", maxErrors))...)
	}
	return list
}

// Refusal is an error about a file as a whole.
func Refusal(file, message string) Diagnostics {
	return Diagnostics{{Severity: Error, Place: Place{File: file}, Message: message}}
}
