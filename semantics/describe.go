package semantics

import (
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics/internal/machine"
)

// stored is the states of a graph, by number.
type stored struct {
	*expander
	machine *machine.Machine
	states  []uint64
	words   int
	buffers [][]ir.Value
}

func (s *system) Describe(g *graph.Graph, states []uint64) error {
	store := &stored{
		expander: s.newExpander(), machine: machine.New(s.model.Program, s.model.Settings),
		states: states, words: s.Words(), buffers: make([][]ir.Value, len(s.store.Actors)),
	}
	store.Fit(store.words)
	g.Store, g.Labels = store, s.labels()
	if !slices.ContainsFunc(g.Edges, func(e graph.Edge) bool { return e.To == graph.Failed }) {
		return nil
	}
	err := store.explainFailures(g)
	g.Labels = s.labels()
	return err
}

func (s *system) labels() []graph.Label {
	var labels []graph.Label
	for _, label := range s.store.Labels.All() {
		labels = append(labels, label.Label)
	}
	return labels
}

// explainFailures runs each failed step on the machine. The memo takes mailboxes to
// be empty, so only a real run knows where a step overflows; the choices after that
// were never made, and steps that differ only there are one.
func (s *stored) explainFailures(g *graph.Graph) error {
	kept := g.Edges[:0]
	for state := range uint32(g.Expanded()) {
		edges, first := g.Out(state), len(kept)
		g.First[state] = uint32(first)
		for _, edge := range edges {
			if edge.To == graph.Failed {
				step, err := s.machine.At(s.config(state)).Fail(s.system.ctx, g.Move(edge))
				if err != nil {
					return err
				}
				label := g.Labels[edge.Label]
				label.Choices = label.Choices[:min(len(label.Choices), len(step.Choices))]
				label.Output, label.Fault = graph.Output(step.Prints), step.Fault
				if edge.Label = s.InternLabel(label); len(kept) > first && kept[len(kept)-1] == edge {
					continue
				}
			}
			kept = append(kept, edge)
		}
	}
	g.Edges, g.First[g.Expanded()] = kept, uint32(len(kept))
	return nil
}

func (s *stored) at(state uint32) []uint64 { return s.states[int(state)*s.words:][:s.words] }

func (s *stored) config(state uint32) ir.Config {
	s.Reset()
	return s.Unpack(s.at(state)).Export()
}

func (s *stored) Vars(state uint32, instance int) []ir.Value {
	return s.Codec.Vars(s.at(state), instance, &s.buffers[instance])
}

func (s *stored) Enabled(state uint32, instance int) bool { return s.CanStep(s.at(state), instance) }

func (s *stored) View(state uint32) trace.State { return s.machine.View(s.config(state)) }
