package semantics

import (
	"slices"
	"strings"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics/internal/machine"
	"acton/semantics/internal/world"
)

// stored is the states of a graph, by number.
type stored struct {
	*expander
	machine *machine.Machine
	states  []uint64
	words   int
	current []uint64 // the state that vars reads
	vars    ir.Variables
}

func (s *system) Describe(g *graph.Graph, states []uint64) error {
	store := &stored{
		expander: s.newExpander(), machine: machine.New(s.model.Program, s.model.Settings),
		states: states, words: s.Words(),
	}
	store.Fit(store.words)
	store.vars = store.Variables(&store.current)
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
				if label.Output, label.Fault = graph.Output(step.Prints), step.Fault; step.Unended {
					label.Output = strings.TrimSuffix(label.Output, "\n")
				}
				if edge.Label = s.InternLabel(label, s.likeOf(edge.Label)); len(kept) > first && kept[len(kept)-1] == edge {
					continue
				}
			}
			kept = append(kept, edge)
		}
	}
	g.Edges, g.First[g.Expanded()] = kept, uint32(len(kept))
	return nil
}

// likeOf keeps the failures of different offers apart.
func (s *stored) likeOf(label uint32) uint64 { return s.Labels.All()[label].Likeness }

func (s *stored) at(state uint32) []uint64 { return s.states[int(state)*s.words:][:s.words] }

func (s *stored) config(state uint32) ir.Config {
	s.Reset()
	return s.Export(s.Unpack(s.at(state)))
}

func (s *stored) Vars(state uint32, instance int) []ir.Value {
	s.current = s.at(state)
	return s.vars(instance)
}

func (s *stored) Enabled(state uint32, instance int) bool {
	if !s.General {
		return s.CanStep(s.at(state), instance)
	}
	s.Reset()
	slot := s.SlotOf(instance)
	return slices.ContainsFunc(s.Rules.Offers(nil, s.Unpack(s.at(state))), func(o world.Offer) bool { return o.Slot == slot && !o.Action.IsFault() })
}

func (s *stored) View(state uint32) trace.State { return s.machine.View(s.config(state)) }
