package properties

import (
	"fmt"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/space"
	"acton/internal/trace"
)

// Monitor makes the checks of single states: invariants, final and reachable
// conditions, and deadlock. It is safe for concurrent use.
type Monitor struct {
	checks    []check
	allowStop bool
}

type check struct {
	ir.Property
	condition *Condition
	goal      space.Kind
}

// NewMonitor compiles the properties that are not LTL. Where property i is a
// reachable or a final condition that holds, it gives the mark FirstGoal + i.
func NewMonitor(p *ir.Program, s ir.Settings, properties []ir.Property) *Monitor {
	m := &Monitor{allowStop: s.AllowStop}
	for i, property := range properties {
		if property.Kind != ir.LTL {
			m.checks = append(m.checks, check{property, Compile(p, property.Condition), space.FirstGoal + space.Kind(i)})
			m.allowStop = m.allowStop || property.Kind == ir.Final
		}
	}
	return m
}

// Judge appends the marks of a state.
func (m *Monitor) Judge(marks []space.Kind, vars space.Vars, stop bool) []space.Kind {
	bad := stop && !m.allowStop
	for i := range m.checks {
		c := &m.checks[i]
		if c.Kind == ir.Final && !stop {
			continue
		}
		holds, fault := c.condition.Holds(vars)
		if c.Kind != ir.Invariant && holds {
			marks = append(marks, c.goal)
		}
		bad = bad || fault != nil || c.Kind != ir.Reachable && !holds
	}
	if bad {
		marks = append(marks, space.BadState)
	}
	return marks
}

// Blame returns the first property that fails in a state, without a trace, or nil.
func (m *Monitor) Blame(vars space.Vars, stop bool) *result.Violation {
	for i := range m.checks {
		c := &m.checks[i]
		if c.Kind == ir.Final && !stop {
			continue
		}
		if fault := c.fault(vars); fault != nil {
			return &result.Violation{Fault: *fault, Property: c.Name, Values: c.condition.Values(vars), Loop: -1}
		}
	}
	return nil
}

// AllowsStop reports whether a stop is a proper end where no final condition fails.
func (m *Monitor) AllowsStop() bool { return m.allowStop }

const followVariables = "Follow the variables that it reads back through the steps: which order of messages did the code not expect?"

func (c *check) fault(vars space.Vars) *trace.Fault {
	holds, fault := c.condition.Holds(vars)
	switch {
	case fault != nil:
		fault.Message = fmt.Sprintf("property %s cannot be evaluated: %s", c.Name, fault.Message)
		return fault
	case holds || c.Kind == ir.Reachable:
		return nil
	case c.Kind == ir.Final:
		return &trace.Fault{
			Kind: trace.Deadlock, Place: c.Span.Place(),
			Message: fmt.Sprintf("no actor can take another step, and the final condition %s is false", c.Name),
			Hints: []string{
				followVariables,
				"If the actors should go on, look for a message that one of them waits for and nobody sends.",
			},
		}
	}
	return &trace.Fault{
		Kind: trace.Invariant, Place: c.Span.Place(), Message: fmt.Sprintf("the invariant %s is false", c.Name),
		Hints: []string{followVariables},
	}
}
