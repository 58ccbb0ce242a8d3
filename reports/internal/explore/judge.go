package explore

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/properties"
	"acton/reports/internal/page"
	"acton/semantics"
)

// judge evaluates a model's properties in single states.
type judge struct {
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

func newJudge(model *result.Model) *judge {
	j := &judge{monitor: properties.NewMonitor(model.Program, model.Settings, model.Properties)}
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
		j.claims = append(j.claims, c)
	}
	return j
}

// property is a property's conditions in one state. Only an LTL formula has more than one.
type property struct {
	Name       string          `json:"name"`
	Kind       ir.PropertyKind `json:"kind"`
	Text       string          `json:"text"`
	Conditions []condition     `json:"conditions"`
}

type condition struct {
	Text   string       `json:"text"`
	Holds  bool         `json:"holds"`
	Fault  string       `json:"fault,omitempty"`
	Values []page.Value `json:"values,omitempty"`
}

func (j *judge) values(run *semantics.Run) []property {
	var list []property
	for _, c := range j.claims {
		p := property{Name: c.Name, Kind: c.Kind, Text: c.Span.Text()}
		for _, a := range c.atoms {
			holds, fault := a.condition.Holds(run.Vars)
			shown := condition{Text: a.text, Holds: holds, Values: page.NewValues(a.condition.Values(run.Vars))}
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
func (j *judge) violation(run *semantics.Run, last *trace.Step) *result.Violation {
	if last.Fault != nil {
		return &result.Violation{Fault: *last.Fault, Loop: -1}
	}
	stopped := len(run.Enabled()) == 0
	v := j.monitor.Blame(run.Vars, stopped)
	if v == nil && stopped && !j.monitor.AllowsStop() {
		return &result.Violation{Fault: run.Deadlock(), Loop: -1}
	}
	return v
}
