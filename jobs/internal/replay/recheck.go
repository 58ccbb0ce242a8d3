package replay

import (
	"context"
	"fmt"
	"slices"

	"acton/frontend"
	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/result"
	"acton/internal/source"
	"acton/internal/trace"
	"acton/jobs/internal/simulate"
	"acton/properties"
)

// recheck decides again what is wrong at the end of the run, and that it is what the file says.
func (p *replayer) recheck(ctx context.Context) (*result.Violation, error) {
	saved, end := p.saved.Violation, len(p.saved.Trace)
	if saved != nil && saved.Definition != nil {
		if err := p.define(saved.Property, saved.Definition); err != nil {
			return nil, err
		}
	}
	// The trace holds only the property that it violates, and another may have permitted a stop.
	deadlock := saved != nil && saved.Kind == string(trace.Deadlock)
	v := p.violation(p.model.Properties, p.model.Settings.AllowStop || !deadlock)
	if saved == nil {
		return v, nil
	}
	if v == nil && saved.Definition != nil && saved.Definition.Kind == ir.LTL {
		var err error
		if v, err = p.temporal(ctx, p.model.Properties[0]); err != nil {
			return nil, err
		}
	}
	if v == nil || string(v.Kind) != saved.Kind {
		return nil, p.misfit(end, fmt.Sprintf("every step fits, but the run no longer ends in its violation (%s: %s)", saved.Kind, saved.Message))
	}
	v.Trace = p.run.Trace()
	if len(v.Hints) == 0 {
		v.Hints = saved.Hints
	}
	return v, nil
}

func (p *replayer) violation(claims []ir.Property, allowStop bool) *result.Violation {
	return simulate.Violation(properties.NewMonitor(p.model.Program, ir.Settings{AllowStop: allowStop}, claims), p.run)
}

// define makes the saved property the model's only one. It keeps its place in the saved property file if it can.
func (p *replayer) define(name string, d *record.Definition) error {
	program := p.model.Program
	var text []byte
	if d.File != "" {
		text, p.model.PropertyFile = []byte(d.FileText), source.NewFile(d.File, d.FileText)
		all, _ := frontend.Properties(program, d.File, text) // another of them may not fit the model any more
		if i := slices.IndexFunc(all, func(q ir.Property) bool {
			return q.Name == name && q.Kind == d.Kind && q.Span.Text() == d.Expression
		}); i >= 0 {
			p.model.Properties = all[i : i+1]
			return nil
		}
	}
	property, diagnostics := frontend.Property(program, d.Kind, d.Expression, d.File, text)
	if i := slices.IndexFunc(diagnostics, func(d source.Diagnostic) bool { return d.Severity == source.Error }); i >= 0 {
		return p.misfit(len(p.saved.Trace), fmt.Sprintf("every step fits, but the property %s does not: %s", name, diagnostics[i].Message))
	}
	property.Name = name
	p.model.Properties = []ir.Property{property}
	return nil
}
