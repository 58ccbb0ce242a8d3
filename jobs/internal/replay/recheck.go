package replay

import (
	"cmp"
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
	v := p.judge(p.model.Properties, p.model.Settings.AllowStop || !deadlock)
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

func (p *replayer) judge(claims []ir.Property, allowStop bool) *result.Violation {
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

// temporal returns the violation of an LTL property on the run, or nil.
func (p *replayer) temporal(ctx context.Context, property ir.Property) (*result.Violation, error) {
	if p.cycle == nil {
		return p.faultyAtom(property), nil
	}
	if reason := cmp.Or(p.closes(ctx), p.starves()); reason != "" {
		return nil, p.explain(ctx, len(p.saved.Trace), fmt.Errorf("every step fits, but %s", reason))
	}
	found, err := properties.Refute(ctx, p.model.Program, p.cycle.graph(p.run.Trace()), property, p.model.Fairness, 0)
	if err != nil || found == nil {
		return nil, err
	}
	v := &result.Violation{Fault: found.Fault, Property: property.Name, Loop: p.cycle.loop, Forgotten: p.saved.Violation.Forgotten}
	// The hints of Refute are about all runs of a graph, and this one has a single run.
	v.Hints = nil
	return v, nil
}

func (p *replayer) faultyAtom(property ir.Property) *result.Violation {
	for _, atom := range property.Atoms() {
		claim := ir.Property{Name: property.Name, Kind: ir.Invariant, Span: property.Span, Condition: atom}
		if v := p.judge([]ir.Property{claim}, true); v != nil && v.Kind == trace.Runtime {
			return v
		}
	}
	return nil
}

// closes says why the lasso's end does not lead back to its cycle, or returns "".
func (p *replayer) closes(ctx context.Context) string {
	loop := p.cycle.loop
	switch {
	case loop == len(p.saved.Trace) && len(p.run.Enabled()) > 0:
		return "the run no longer stops there"
	case p.run.Key() == p.cycle.key:
		return ""
	case p.saved.Violation.Forgotten && p.repeats(ctx):
		return ""
	}
	return fmt.Sprintf("the last one no longer leads back to the state before step %d", loop+1)
}

// starves says which actor the cycle is unfair to, or returns "". An actor that can step can until it does.
func (p *replayer) starves() string {
	cycle := p.run.Trace().Steps[p.cycle.loop:]
	for _, actor := range p.run.Enabled() {
		if p.model.Fairness != ir.FairNone && !slices.ContainsFunc(cycle, func(s trace.Step) bool { return s.Actor == actor }) {
			return fmt.Sprintf("the cycle is not fair: %s can step, and never does", p.model.Program.Instances[actor].Name)
		}
	}
	return ""
}

// repeats reports whether the cycle can be taken again, which is what shows of one that closes up to forgotten data.
func (p *replayer) repeats(ctx context.Context) bool {
	again := p.run.Fork()
	for _, saved := range p.saved.Trace[p.cycle.loop:] {
		if p.follow(ctx, again, &saved) != nil {
			return false
		}
		if step := again.Trace().Last(); step.Fault != nil || step.Message.Name != saved.Handler {
			return false
		}
	}
	return true
}
