// Package statemap prepares a state graph for export.
//
// A Map adds to a graph what a reader wants to see: which states start, stop or
// violate something, and which parts of a state to show. Collapsing gives another
// Map, whose states stand for all those that look the same, so every format is
// written in one way for both.
package statemap

import (
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
)

// Mark says what stands out about a state.
type Mark uint8

// The marks.
const (
	Initial   Mark = 1 << iota
	Stopped        // it has no steps but faults
	Violating      // Map.Violation says what
	Cut            // some of its steps are not known
)

// Map is a state graph with its marks.
type Map struct {
	*graph.Graph
	Model *result.Model
	Look  *Look
	Marks []Mark
	// Merged says how many states each one stands for. It is nil unless the map is collapsed.
	Merged  []int
	monitor Monitor
}

// Monitor checks single states against a model's properties.
type Monitor interface {
	Blame(vars ir.Variables, stop bool) *result.Violation
	Deadlocked(vars ir.Variables, stop bool) bool
}

// New marks a graph's states.
func New(m *result.Model, g *graph.Graph, look *Look, monitor Monitor) *Map {
	s := &Map{Graph: g, Model: m, Look: look, Marks: make([]Mark, g.States), monitor: monitor}
	for _, e := range g.Starts {
		if e.To != graph.Failed {
			s.Marks[e.To] |= Initial
		}
	}
	for state := range uint32(g.States) {
		if int(state) >= g.Expanded() || slices.ContainsFunc(g.Out(state), g.Outran) {
			s.Marks[state] |= Cut
		} else if g.Stops(state) {
			s.Marks[state] |= Stopped
		}
		if kind, _ := s.Violation(state); kind != "" {
			s.Marks[state] |= Violating
		}
	}
	return s
}

// Violation returns what is wrong with a state, and the property if one says so. The kind is empty if nothing is.
func (s *Map) Violation(state uint32) (kind trace.Kind, property string) {
	stopped := s.Marks[state]&Stopped != 0
	vars := func(actor int) []ir.Value { return s.Vars(state, actor) }
	if v := s.monitor.Blame(vars, stopped); v != nil {
		return v.Kind, v.Property
	}
	if s.monitor.Deadlocked(vars, stopped) {
		return trace.Deadlock, ""
	}
	return "", ""
}

// Steps returns the edges that leave a state. One beyond the cut has none.
func (s *Map) Steps(state uint32) []graph.Edge {
	if int(state) >= s.Expanded() {
		return nil
	}
	return s.Out(state)
}
