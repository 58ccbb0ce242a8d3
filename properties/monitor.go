package properties

import (
	"fmt"
	"slices"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/space"
	"acton/internal/trace"
)

// Monitor makes the checks of single states: invariants, final and reachable
// conditions, and deadlock. It is safe for concurrent use.
type Monitor struct {
	program   *ir.Program
	checks    []check
	allowStop bool
	// hasEndings says that a state can be finished or stuck, so that its situation must be read.
	hasEndings bool
}

type check struct {
	ir.Property
	condition *Condition
	goal      space.Kind
}

// NewMonitor compiles the properties that are not LTL. Where property i is a
// reachable or a final condition that holds, it gives the mark FirstGoal + i.
func NewMonitor(p *ir.Program, s ir.Settings, properties []ir.Property) *Monitor {
	m := &Monitor{program: p, allowStop: s.AllowStop, hasEndings: p.MustEnd || awaits(p)}
	for i, property := range properties {
		if property.Kind != ir.LTL {
			m.checks = append(m.checks, check{property, Compile(p, property.Condition), space.FirstGoal + space.Kind(i)})
			m.allowStop = m.allowStop || property.Kind == ir.Final
		}
	}
	return m
}

// awaits reports whether an actor of the program can wait for a reply.
func awaits(p *ir.Program) bool {
	waits := func(f *ir.Func) bool {
		return f != nil && slices.ContainsFunc(f.Code, func(in ir.Instr) bool { return in.Code == ir.Await || in.Code == ir.Fork })
	}
	return slices.ContainsFunc(p.Classes, func(c *ir.Class) bool { return slices.ContainsFunc(c.Funcs, waits) }) ||
		slices.ContainsFunc(p.Instances, func(i ir.Instance) bool { return waits(i.Start) })
}

func (m *Monitor) ending(vars space.Vars) ir.Ending {
	if !m.hasEndings {
		return ir.Undeclared
	}
	return ir.Situation(vars(ir.Environment)).Ending()
}

// Deadlocked reports whether a state is a deadlock apart from any final condition: some
// actors wait for each other, or it is a stop that nothing declares a proper end.
func (m *Monitor) Deadlocked(vars space.Vars, stop bool) bool {
	ending := m.ending(vars)
	return ending == ir.Stuck || stop && !m.allowStop && ending != ir.Finished
}

// Judge appends the marks of a state.
func (m *Monitor) Judge(marks []space.Kind, vars space.Vars, stop bool) []space.Kind {
	bad := m.Deadlocked(vars, stop)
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
// Where actors wait for each other, that is the cause, and no final condition is blamed.
func (m *Monitor) Blame(vars space.Vars, stop bool) *result.Violation {
	stop = stop && m.ending(vars) != ir.Stuck
	for i := range m.checks {
		c := &m.checks[i]
		if c.Kind == ir.Final && !stop {
			continue
		}
		if fault := c.fault(m.program, vars); fault != nil {
			return &result.Violation{Fault: *fault, Property: c.Name, Values: c.condition.Values(vars), Loop: -1}
		}
	}
	return nil
}

// Failing returns the names of all the properties that fail in a state.
func (m *Monitor) Failing(vars space.Vars, stop bool) []string {
	var names []string
	for i := range m.checks {
		if c := &m.checks[i]; c.Kind != ir.Final || stop {
			if fault := c.fault(m.program, vars); fault != nil && fault.Kind != trace.Limit {
				names = append(names, c.Name)
			}
		}
	}
	return names
}

// AllowsStop reports whether a stop is a proper end where no final condition fails.
func (m *Monitor) AllowsStop() bool { return m.allowStop }

func (c *check) fault(p *ir.Program, vars space.Vars) *trace.Fault {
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
			Message: fmt.Sprintf("the system stops, and the final condition %s is false%s", c.Name, failedCases(p, c.Cases, vars)),
			Hints:   []string{p.FollowVariables()},
		}
	}
	return &trace.Fault{
		Kind: trace.Invariant, Place: c.Span.Place(), Hints: []string{p.FollowVariables()},
		Message: fmt.Sprintf("the invariant %s is false%s", c.Name, failedCases(p, c.Cases, vars)),
	}
}
