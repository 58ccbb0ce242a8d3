package explore

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/properties"
	"acton/semantics"
)

// checker evaluates a model's properties in single states.
type checker struct {
	claims  []claim
	monitor *properties.Monitor
}

type claim struct {
	ir.Property
	atoms []atom
}

type atom struct {
	text      string
	condition *properties.Condition
}

func newChecker(model *result.Model) *checker {
	k := &checker{monitor: properties.NewMonitor(model.Program, model.Settings, model.Properties)}
	for _, p := range model.Properties {
		c := claim{Property: p}
		add := func(text string, e ir.Expr) {
			if !slices.ContainsFunc(c.atoms, func(a atom) bool { return a.text == text }) {
				c.atoms = append(c.atoms, atom{text, properties.Compile(model.Program, e)})
			}
		}
		if p.Formula == nil {
			add(p.Span.Text(), p.Condition)
		}
		p.Formula.Walk(func(f *ir.Formula) {
			if f.Op == ir.Atom {
				add(f.Span.Text(), f.Atom)
			}
		})
		k.claims = append(k.claims, c)
	}
	return k
}

func (k *checker) values(run *semantics.Run) []result.PropertyValue {
	var list []result.PropertyValue
	for _, c := range k.claims {
		p := result.PropertyValue{Name: c.Name, Kind: c.Kind, Text: c.Span.Text()}
		for _, a := range c.atoms {
			holds, fault := a.condition.Holds(run.Vars)
			shown := result.ConditionValue{Text: a.text, Holds: holds, Values: a.condition.Values(run.Vars)}
			if fault != nil {
				shown.Fault = fault.Message
			}
			p.Conditions = append(p.Conditions, shown)
		}
		list = append(list, p)
	}
	return list
}

// violation says what is wrong with the state that a run's last step led to, or is nil.
func (k *checker) violation(run *semantics.Run, last *trace.Step) *result.Violation {
	if last.Fault != nil {
		return &result.Violation{Fault: *last.Fault, Loop: -1}
	}
	stopped := len(run.Enabled()) == 0
	v := k.monitor.Blame(run.Vars, stopped)
	if v == nil && k.monitor.Deadlocked(run.Vars, stopped) {
		return &result.Violation{Fault: run.Deadlock(), Loop: -1}
	}
	return v
}
