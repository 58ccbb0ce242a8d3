// Package judge decides what is wrong with one state of a run or a graph.
//
// A search has its own, faster way to the same answers. Single runs, replays,
// exports and the list of outcomes look at one state at a time, and ask here.
package judge

import (
	"acton/internal/ir"
	"acton/internal/machine"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/properties"
)

// Judge holds a program's invariants and Final conditions.
type Judge struct {
	invariants, finals []claim
}

type claim struct {
	ir.Property
	condition *properties.Condition
}

// Vars gives the words of an instance's variables.
type Vars = func(instance int) []ir.Value

// New compiles those of the properties that one state decides.
func New(p *ir.Program, all []ir.Property) *Judge {
	j := &Judge{}
	for _, property := range all {
		switch property.Kind {
		case ir.Invariant:
			j.invariants = append(j.invariants, claim{property, properties.Compile(p, property.Condition)})
		case ir.Final:
			j.finals = append(j.finals, claim{property, properties.Compile(p, property.Condition)})
		}
	}
	return j
}

// HasFinal reports whether a Final condition declares a stop to be a proper end.
func (j *Judge) HasFinal() bool { return len(j.finals) > 0 }

// State returns the first property that a state violates, without a trace, or nil.
func (j *Judge) State(vars Vars, stopped bool) *result.Violation {
	if v := first(j.invariants, vars); v != nil || !stopped {
		return v
	}
	return first(j.finals, vars)
}

// Run returns what is wrong at the end of a run, or nil. A stop is not wrong in itself, and a limit is no violation.
func (j *Judge) Run(run *machine.Run) *result.Violation {
	var v *result.Violation
	if fault := run.Trace().Last().Fault; fault == nil {
		v = j.State(run.Vars, len(j.finals) > 0 && len(run.Enabled()) == 0)
	} else if fault.Kind != trace.Limit {
		v = &result.Violation{Fault: *fault, Loop: -1}
	}
	if v != nil {
		v.Trace = run.Trace()
	}
	return v
}

func first(claims []claim, vars Vars) *result.Violation {
	for i := range claims {
		c := &claims[i]
		if holds, fault := c.condition.Holds(vars); !holds {
			return &result.Violation{Fault: c.explain(fault), Property: c.Name, Values: c.condition.Values(vars), Loop: -1}
		}
	}
	return nil
}

func (c *claim) explain(fault *trace.Fault) trace.Fault {
	switch {
	case fault != nil:
		named := *fault
		named.Message = "the property " + c.Name + " cannot be evaluated: " + fault.Message
		return named
	case c.Kind == ir.Final:
		return trace.Fault{Kind: trace.Deadlock, Place: c.Span.Place(), Message: "the system stops where the final condition " + c.Name + " is false"}
	}
	return trace.Fault{Kind: trace.Invariant, Place: c.Span.Place(), Message: "the invariant " + c.Name + " is false"}
}
