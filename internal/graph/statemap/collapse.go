package statemap

import (
	"context"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/trace"
)

// checkEvery is how many states pass between two looks at the context.
const checkEvery = 1024

// Collapse merges the states that look the same, and keeps one of each set of like steps.
// A stopped or violating state looks unlike one that is not.
func (s *Map) Collapse(ctx context.Context) (*Map, error) {
	store := &representatives{Store: s.Store}
	c := &Map{Graph: &graph.Graph{Labels: s.Labels, Cut: s.Cut, Store: store}, Model: s.Model, Look: s.Look, Merged: []int{}, monitor: s.monitor}
	class, classes := make([]uint32, s.States), map[string]uint32{}
	var key []byte
	for state := range uint32(s.States) {
		if state%checkEvery == 0 && ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		key = s.appendKey(key[:0], state)
		to, known := classes[string(key)]
		if !known {
			to = uint32(len(classes))
			classes[string(key)] = to
			store.states, c.Marks, c.Merged = append(store.states, state), append(c.Marks, 0), append(c.Merged, 0)
		}
		class[state] = to
		c.Marks[to] |= s.Marks[state]
		c.Merged[to]++
	}
	c.States = len(classes)
	return c, s.mergeEdges(ctx, c.Graph, class)
}

func (s *Map) appendKey(key []byte, state uint32) []byte {
	for actor := range s.Actors(state) {
		key = actor.AppendKey(key)
	}
	if key = append(key, byte(s.Marks[state]&(Stopped|Violating))); s.Marks[state]&Violating != 0 {
		kind, property := s.Violation(state)
		key = append(append(key, kind...), property...)
	}
	return key
}

func (s *Map) mergeEdges(ctx context.Context, into *graph.Graph, class []uint32) error {
	type step struct {
		from uint32
		graph.Edge
	}
	seen := map[step]bool{}
	merge := func(list []graph.Edge, from uint32, edges []graph.Edge) []graph.Edge {
		for _, e := range edges {
			if e.To != graph.Failed {
				e.To = class[e.To]
			}
			if !seen[step{from, e}] {
				seen[step{from, e}], list = true, append(list, e)
			}
		}
		return list
	}
	into.Starts = merge(nil, graph.Failed, s.Starts)
	out := make([][]graph.Edge, into.States)
	for state := range uint32(s.Expanded()) {
		if state%checkEvery == 0 && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		from := class[state]
		out[from] = merge(out[from], from, s.Out(state))
	}
	into.First = []uint32{0}
	for _, edges := range out {
		into.Edges = append(into.Edges, edges...)
		into.First = append(into.First, uint32(len(into.Edges)))
	}
	return nil
}

// representatives answers for a merged state with the first state that it stands for.
type representatives struct {
	graph.Store
	states []uint32
}

func (r *representatives) Vars(state uint32, instance int) []ir.Value {
	return r.Store.Vars(r.states[state], instance)
}

func (r *representatives) Enabled(state uint32, instance int) bool {
	return r.Store.Enabled(r.states[state], instance)
}

func (r *representatives) View(state uint32) trace.State { return r.Store.View(r.states[state]) }
