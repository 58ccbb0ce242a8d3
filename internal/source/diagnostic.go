package source

import (
	"fmt"
	"slices"
	"strings"
)

// Severity says whether a diagnostic stops the work.
type Severity string

// The severities, spelled as JSON spells them.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Diagnostic is one remark about an input.
type Diagnostic struct {
	Severity Severity
	Place    Place
	Message  string
}

// String gives the form that editors recognise: file:line:column: severity: message.
func (d Diagnostic) String() string {
	if d.Place.Line == 0 {
		return fmt.Sprintf("%s: %s: %s", d.Place.File, d.Severity, d.Message)
	}
	return fmt.Sprintf("%s:%d:%d: %s: %s", d.Place.File, d.Place.Line, d.Place.Column, d.Severity, d.Message)
}

// Diagnostics is a list in source order. It serves as an error when it holds one.
type Diagnostics []Diagnostic

// Failed reports whether any diagnostic is an error.
func (ds Diagnostics) Failed() bool {
	return slices.ContainsFunc(ds, func(d Diagnostic) bool { return d.Severity == Error })
}

func (ds Diagnostics) Error() string {
	lines := make([]string, len(ds))
	for i, d := range ds {
		lines[i] = d.String()
	}
	return strings.Join(lines, "\n")
}
