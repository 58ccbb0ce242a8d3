package reports

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"

	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/result"
	"acton/internal/source"
)

type diagnosticJSON struct {
	Severity source.Severity `json:"severity"`
	File     string          `json:"file"`
	Line     int             `json:"line"`
	Column   int             `json:"column"`
	Message  string          `json:"message"`
}

type resultJSON struct {
	record.Header
	Verdict     result.Verdict `json:"verdict"`
	Reason      string         `json:"reason,omitempty"`
	Advice      []string       `json:"advice,omitempty"`
	States      int64          `json:"states"`
	Transitions int64          `json:"transitions"`
	Depth       *int           `json:"depth,omitempty"`
	Seconds     float64        `json:"seconds"`
	Search      result.Search  `json:"search"`
	Workers     int            `json:"workers"`
	Nodes       int            `json:"nodes,omitempty"`
	Reductions  []string       `json:"reductions"`
	*randomJSON
	Resumed      bool              `json:"resumed,omitempty"`
	PropertyFile string            `json:"property_file,omitempty"`
	Properties   []propertyJSON    `json:"properties"`
	Warnings     []warningJSON     `json:"warnings"`
	Growth       []growthJSON      `json:"growth,omitempty"`
	Mailboxes    []mailboxJSON     `json:"mailboxes,omitempty"`
	Diagnostics  []diagnosticJSON  `json:"diagnostics,omitempty"`
	Violation    *record.Violation `json:"violation,omitempty"`
	Assumes      string            `json:"assumes,omitempty"`
	Input        *string           `json:"input,omitempty"`
	Covers       string            `json:"covers,omitempty"`
}

type randomJSON struct {
	Seed  int64 `json:"seed"`
	Runs  int64 `json:"runs"`
	Steps int64 `json:"steps"`
}

type propertyJSON struct {
	Name       string            `json:"name"`
	Kind       ir.PropertyKind   `json:"kind"`
	Verdict    result.Verdict    `json:"verdict"`
	Reductions []string          `json:"reductions"`
	Witness    *record.Run       `json:"witness,omitempty"`
	Violation  *record.Violation `json:"violation,omitempty"`
}

type warningJSON struct {
	Kind    result.WarningKind `json:"kind"`
	Message string             `json:"message"`
	record.Place
}

type growthJSON struct {
	Name   string `json:"name"`
	Values int    `json:"values"`
	Grows  bool   `json:"grows,omitempty"`
	record.Place
}

type mailboxJSON struct {
	Actor    string `json:"actor"`
	Fill     int    `json:"fill"`
	Capacity int    `json:"capacity"`
}

// DiagnosticsJSON writes the object that check prints, as does any command whose input has errors.
func DiagnosticsJSON(w io.Writer, diagnostics source.Diagnostics) error {
	return writeJSON(w, struct {
		Format      int              `json:"format"`
		Diagnostics []diagnosticJSON `json:"diagnostics"`
	}{record.Format, newDiagnostics(diagnostics)}, 0)
}

func newDiagnostics(diagnostics source.Diagnostics) []diagnosticJSON {
	items := make([]diagnosticJSON, len(diagnostics))
	for i, d := range diagnostics {
		items[i] = diagnosticJSON{d.Severity, d.Place.File, d.Place.Line, d.Place.Column, d.Message}
	}
	return items
}

// ResultJSON writes the object that verify prints.
func ResultJSON(w io.Writer, m *result.Model, r *result.Result) error {
	out := resultJSON{
		Header: record.NewHeader(m), Verdict: r.Verdict, Reason: r.Reason, Advice: advice(r),
		States: r.Counts.States, Transitions: r.Counts.Transitions, Seconds: float64(r.Elapsed.Microseconds()) / 1e6,
		Search: r.Search, Workers: r.Workers, Nodes: r.Nodes, Reductions: append([]string{}, r.Reductions...), Resumed: r.Resumed,
		Properties: []propertyJSON{}, Warnings: newWarnings(r.Warnings),
		Diagnostics: newDiagnostics(m.Warnings), Violation: record.NewViolation(m, r.Violation),
		Assumes: assumption(r), Input: failingInput(m, r.Violation), Covers: coveredInputs(m.Program),
	}
	out.randomJSON = (*randomJSON)(r.Random)
	if r.Counts.Depth >= 0 {
		out.Depth = &r.Counts.Depth
	}
	if m.PropertyFile != nil {
		out.PropertyFile = m.PropertyFile.Name
	}
	for _, p := range r.Properties {
		property := propertyJSON{Name: p.Name, Kind: p.Kind, Verdict: p.Verdict, Reductions: append([]string{}, p.Reductions...)}
		if property.Violation = record.NewViolation(m, p.Violation); p.Witness != nil {
			property.Witness = new(record.NewRun(p.Witness))
		}
		out.Properties = append(out.Properties, property)
	}
	for _, g := range r.Growth {
		out.Growth = append(out.Growth, growthJSON{g.Name, g.Values, g.Grows, record.NewPlace(g.Place)})
	}
	for _, box := range r.Mailboxes {
		out.Mailboxes = append(out.Mailboxes, mailboxJSON(box))
	}
	steps := 0
	if out.Violation != nil {
		steps = len(out.Violation.Trace)
	}
	return writeJSON(w, out, steps)
}

func newWarnings(warnings []result.Warning) []warningJSON {
	items := make([]warningJSON, len(warnings))
	for i, w := range warnings {
		items[i] = warningJSON{Kind: w.Kind, Message: w.Message, Place: record.NewPlace(w.Place)}
	}
	return items
}

// writeJSON indents an object, unless it holds so many steps that only a program will read it.
func writeJSON(w io.Writer, value any, steps int) error {
	indent := "  "
	if steps > 1000 {
		indent = ""
	}
	_, err := w.Write(append(marshal(value, indent), '\n'))
	return err
}

// marshal leaves <, > and & readable, and escapes the control characters that JSON would let through.
func marshal(value any, indent string) []byte {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	_ = encoder.Encode(value) // structs of strings and finite numbers always encode
	var out []byte
	rest := bytes.TrimSuffix(buffer.Bytes(), []byte("\n"))
	for {
		i := bytes.IndexFunc(rest, func(r rune) bool { return 0x7f <= r && r <= 0x9f })
		if i < 0 && out == nil {
			return rest
		} else if i < 0 {
			return append(out, rest...)
		}
		out = append(out, rest[:i]...)
		if rest[i] != 0x7f {
			i++ // the second of its two bytes is its code
		}
		out, rest = fmt.Appendf(out, `\u%04x`, rest[i]), rest[i+1:]
	}
}
