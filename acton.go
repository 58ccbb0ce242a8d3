// Package acton verifies actor programs from Go.
//
// It is the short way that the acton command takes: Load a model, Verify it, and
// write the report or the trace. The package is small on purpose, because every
// name in it is promised for good.
package acton

import (
	"context"
	"errors"
	"fmt"
	"io"

	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/result"
	"acton/jobs"
	"acton/reports"
)

// Options are the command's flags of the same names. The zero value is the command's default.
type Options struct {
	Step      string // "send" or "handler"
	Overflow  string // "error" or "drop"
	AllowStop bool
	Inputs    []string
	Set       []string // NAME=VALUE
	Property  string   // a property file, or "none"; empty for the one beside the model
}

// Model is a checked program with its properties. It is safe for concurrent use.
type Model struct{ loaded *result.Model }

// Load reads a model and its property file. The error lists every compile error, one on each line.
func Load(path string, o Options) (*Model, error) {
	s := ir.Settings{Step: ir.StepMode(o.Step), Overflow: ir.OverflowMode(o.Overflow), AllowStop: o.AllowStop, Inputs: o.Inputs}
	if s.Step != "" && s.Step != ir.StepSend && s.Step != ir.StepHandler {
		return nil, fmt.Errorf("Options.Step is %q, not send or handler", o.Step)
	}
	if s.Overflow != "" && s.Overflow != ir.OverflowError && s.Overflow != ir.OverflowDrop {
		return nil, fmt.Errorf("Options.Overflow is %q, not error or drop", o.Overflow)
	}
	loaded, err := jobs.Load(jobs.LoadOptions{Path: path, Set: o.Set, Settings: s, PropertyFile: o.Property})
	if err != nil {
		return nil, err
	}
	return &Model{loaded}, nil
}

// Verdict is the answer of a verification.
type Verdict string

// The verdicts.
const (
	Verified     Verdict = "verified"
	Violated     Verdict = "violated"
	Inconclusive Verdict = "inconclusive"
)

// Result is what a verification found.
type Result struct {
	Verdict Verdict
	// Reason is the cause of the violation, or what cut the search short.
	Reason string

	model *result.Model
	found *result.Result
}

// Verify searches every interleaving, on all cores and with every reduction.
// If the context ends first, the verdict is Inconclusive.
func (m *Model) Verify(ctx context.Context) (*Result, error) {
	found, err := jobs.Verify(ctx, m.loaded.Ask(result.Request{Search: result.BFS, Reduce: result.AutoReductions()}))
	if err != nil {
		return nil, err
	}
	r := &Result{Verdict: Verdict(found.Verdict), Reason: found.Reason, model: m.loaded, found: found}
	if found.Violation != nil {
		r.Reason = found.Violation.Message
	}
	return r, nil
}

// WriteText writes the report that acton verify prints.
func (r *Result) WriteText(w io.Writer) error {
	p := reports.NewPrinter(w, false)
	p.Result(r.model, r.found)
	return p.Flush()
}

// WriteJSON writes the object that acton verify --json prints.
func (r *Result) WriteJSON(w io.Writer) error { return reports.ResultJSON(w, r.model, r.found) }

// SaveTrace writes the violation's trace in the format of the path's extension, as --trace does.
func (r *Result) SaveTrace(ctx context.Context, path string) error {
	v := r.found.Violation
	if v == nil || v.Trace == nil {
		return errors.New("the result has no trace")
	}
	return reports.SaveTrace(ctx, path, record.Record{Model: r.model, Trace: v.Trace, Violation: v})
}
