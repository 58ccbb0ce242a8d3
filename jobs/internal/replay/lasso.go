package replay

// A violation of an LTL property is decided afresh by the same check as in a search, on a graph
// that holds only the saved run. The steps that the run leaves untaken are edges that lead
// nowhere, so that the check knows what fairness is owed.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/properties"
	"acton/semantics"
)

// lasso gathers the states of a run that violates an LTL property.
type lasso struct {
	loop   int              // the state at which the cycle starts, or -1 for a finite run
	states []*semantics.Run // each without its steps
}

func newLasso(loop *int) *lasso {
	if loop == nil {
		return &lasso{loop: -1}
	}
	return &lasso{loop: *loop}
}

func (l *lasso) visit(run *semantics.Run) { l.states = append(l.states, run.Fork()) }

func (l *lasso) Vars(state uint32, actor int) []ir.Value { return l.states[state].Vars(actor) }
func (l *lasso) View(state uint32) trace.State           { return l.states[state].Trace().Start.After }

func (l *lasso) Enabled(state uint32, actor int) bool {
	return slices.ContainsFunc(l.states[state].Offers(actor), func(o trace.Offer) bool { return !o.Action.IsFault() })
}

func (l *lasso) graph(t *trace.Trace) *graph.Graph {
	g := &graph.Graph{Starts: []graph.Edge{{}}, Labels: []graph.Label{{Actor: ir.Environment}}, First: []uint32{0}, States: len(l.states), Store: l}
	add := func(to uint32, label graph.Label) {
		g.Edges, g.Labels = append(g.Edges, graph.Edge{To: to, Label: uint32(len(g.Labels))}), append(g.Labels, label)
	}
	for i := range t.Steps {
		step, state, to := &t.Steps[i], l.states[i], i+1
		if to == len(t.Steps) && 0 <= l.loop && l.loop < to {
			to, g.States = l.loop, to
		}
		taken := offerLabel(state, step.Actor, state.Offers(step.Actor)[step.Offer])
		for _, c := range step.Choices {
			// A trace tells choices apart only by their lines.
			taken.Choices = append(taken.Choices, graph.Choice{Site: c.Line, Index: c.Index, Of: c.Of})
		}
		add(uint32(to), taken)
		for _, actor := range state.Enabled() {
			for _, offer := range state.Offers(actor) {
				add(graph.Failed, offerLabel(state, actor, offer))
			}
		}
		g.First = append(g.First, uint32(len(g.Edges)))
	}
	if g.Expanded() < g.States && len(l.states[len(t.Steps)].Enabled()) == 0 {
		g.First = append(g.First, uint32(len(g.Edges)))
	}
	return g
}

// offerLabel returns what fairness needs to know of an offer of the actor with an index.
func offerLabel(state *semantics.Run, actor int, offer trace.Offer) graph.Label {
	if actor != ir.Environment {
		actor = state.Trace().Start.After[actor].Number
	}
	return graph.Label{Actor: actor, Action: offer.Action, Task: offer.Task, Handles: offer.Handles, Resumed: offer.Action == trace.Run && offer.Message == nil}
}

// temporal returns the violation of an LTL property on the run, or nil.
func (p *replayer) temporal(ctx context.Context, property ir.Property) (*result.Violation, error) {
	loop := p.cycle.loop
	if loop >= 0 {
		if reason := cmp.Or(p.closes(ctx), p.starves()); reason != "" {
			return nil, p.explain(ctx, len(p.saved.Trace), fmt.Errorf("every step fits, but %s", reason))
		}
	}
	g := p.cycle.graph(p.run.Trace())
	found, err := p.refute(ctx, g, property, p.model.Fairness)
	if found == nil && err == nil && loop >= 0 {
		if unfair, _ := p.refute(ctx, g, property, ir.FairNone); unfair != nil {
			return nil, p.misfit(len(p.saved.Trace), fmt.Sprintf("every step fits, but the cycle is not fair under --fairness %s", p.model.Fairness))
		}
	}
	if found == nil {
		return nil, err
	}
	v := &result.Violation{Fault: found.Fault, Property: property.Name, Loop: loop, Forgotten: p.saved.Violation.Forgotten}
	// The hints of Refute are about all runs of a graph, and this one has a single run.
	v.Hints = nil
	if loop < 0 {
		v.Values = properties.Values(p.model.Program, property, p.run.Vars)
	}
	return v, nil
}

// refute returns a counterexample of the same form as the saved run, or nil.
func (p *replayer) refute(ctx context.Context, g *graph.Graph, property ir.Property, f ir.Fairness) (*properties.Counterexample, error) {
	g.Cut = errOneRun
	found, err := properties.Refute(ctx, p.model.Program, g, property, f, 0)
	if errors.Is(err, errOneRun) || found != nil && found.Loop < 0 && p.cycle.loop >= 0 {
		return nil, nil
	}
	return found, err
}

// errOneRun is what Refute returns for the graph of a run that is no counterexample.
var errOneRun = errors.New("the graph holds only one run")

// closes says why the lasso's end does not lead back to its cycle, or returns "".
func (p *replayer) closes(ctx context.Context) string {
	loop := p.cycle.loop
	switch {
	case loop == len(p.saved.Trace) && len(p.run.Enabled()) > 0:
		return "the run no longer stops there"
	case p.run.Key() == p.cycle.states[loop].Key():
		return ""
	case p.saved.Violation.Forgotten && p.repeats(ctx):
		return ""
	}
	return fmt.Sprintf("the last one no longer leads back to the state before step %d", loop+1)
}

// starves says which actor can step all through the cycle and never does, or returns "".
func (p *replayer) starves() string {
	if p.model.Fairness == ir.FairNone {
		return ""
	}
	starved := p.cycle.states[p.cycle.loop].Enabled()
	for i, step := range p.run.Trace().Steps[p.cycle.loop:] {
		enabled := p.cycle.states[p.cycle.loop+i].Enabled()
		starved = slices.DeleteFunc(starved, func(actor int) bool { return actor == step.Actor || !slices.Contains(enabled, actor) })
	}
	if len(starved) == 0 || starved[0] == ir.Environment {
		return ""
	}
	return fmt.Sprintf("the cycle is not fair: %s can step, and never does", p.run.Trace().Last().After[starved[0]].Name)
}

// repeats reports whether the cycle can be taken again, which is what shows of one that closes up to forgotten data.
func (p *replayer) repeats(ctx context.Context) bool {
	again := p.run.Fork()
	for _, saved := range p.saved.Trace[p.cycle.loop:] {
		if p.follow(ctx, again, &saved) != nil {
			return false
		}
		if step := again.Trace().Last(); step.Fault != nil || saved.Turn != nil && step.Message.Name != saved.Handler {
			return false
		}
	}
	return true
}
