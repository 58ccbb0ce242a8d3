package replay

import (
	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics"
)

// lasso gathers a run's states as a graph with that one run, on which a formula can be decided.
type lasso struct {
	loop    int
	key     string // of the state at which the cycle starts
	configs []ir.Config
	views   []trace.State
}

func (l *lasso) visit(run *semantics.Run) {
	if len(l.configs) == l.loop {
		l.key = run.Key()
	}
	l.configs, l.views = append(l.configs, run.Config()), append(l.views, run.Trace().Last().After)
}

func (l *lasso) Vars(state uint32, instance int) []ir.Value { return l.configs[state][instance].Vars }
func (l *lasso) Enabled(state uint32, instance int) bool    { return l.configs[state][instance].Enabled() }
func (l *lasso) View(state uint32) trace.State              { return l.views[state] }

func (l *lasso) graph(t *trace.Trace) *graph.Graph {
	g := &graph.Graph{Starts: []graph.Edge{{}}, Labels: []graph.Label{label(&t.Start)}, First: []uint32{0}, Store: l}
	for i := range t.Steps {
		to := i + 1
		if to == len(t.Steps) && l.loop < to {
			to = l.loop
		}
		g.Edges = append(g.Edges, graph.Edge{To: uint32(to), Label: uint32(len(g.Labels))})
		g.Labels, g.First = append(g.Labels, label(&t.Steps[i])), append(g.First, uint32(i+1))
	}
	if l.loop == len(t.Steps) {
		g.First = append(g.First, uint32(len(g.Edges)))
	}
	g.States = g.Expanded()
	return g
}

func label(s *trace.Step) graph.Label {
	l := graph.Label{Actor: s.Actor, Handler: s.Message.Name, Message: s.Message.Name, Resumed: s.Resumed}
	for _, c := range s.Choices {
		// A trace tells choices apart only by their lines.
		l.Choices = append(l.Choices, graph.Choice{Site: c.Line, Index: c.Index, Of: c.Of})
	}
	return l
}
