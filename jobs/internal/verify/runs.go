package verify

import (
	"errors"
	"slices"

	"acton/explorer"
	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/space"
	"acton/internal/trace"
	"acton/properties"
	"acton/semantics"
)

// checkRuns decides the LTL properties, on one graph. Forgetting keeps every run as
// it is. The other reductions lose the steps that X counts and the actors that
// fairness names, so they are left out here.
func (j *job) checkRuns() {
	atoms := j.conditions(ir.LTL)
	if len(atoms) == 0 {
		return
	}
	model := j.model(result.Reductions{Sender: j.Reduce.Sender, Dead: j.Reduce.Dead})
	model.Elsewhere, model.Labels = atoms, space.Moves
	g, room, err := j.graph(model, j.progress.phase("building the state graph for LTL"))
	if err = errors.Join(err, g.Cut); err != nil {
		j.cutShort(err)
		return
	}
	if slices.ContainsFunc(g.Labels, func(l graph.Label) bool { return l.Fault != nil }) {
		j.cutShort(errors.New("a step fails in the state graph that did not fail in the search"))
		return
	}
	for i, p := range j.Properties {
		if p.Kind != ir.LTL {
			continue
		}
		own := &j.result.Properties[i]
		own.Reductions = model.Reduce.Names()
		j.progress.rename("checking " + p.Name)
		if own.Verdict, err = j.checkRun(g, p, room); err != nil {
			j.cutShort(err)
		}
	}
}

func (j *job) checkRun(g *graph.Graph, p ir.Property, room int64) (result.Verdict, error) {
	found, err := properties.Refute(j.ctx, j.Program, g, p, j.Fairness, room)
	if err != nil {
		return result.Inconclusive, err
	}
	if found == nil {
		return result.Verified, nil
	}
	if err := j.affords(found.Schedule); err != nil {
		return result.Inconclusive, err
	}
	stem := found.Schedule
	if found.Loop >= 0 {
		stem.Moves = stem.Moves[:found.Loop]
	}
	run, err := j.machine.Replay(j.ctx, stem)
	if err != nil {
		return result.Inconclusive, err
	}
	opening := run.Key()
	for _, move := range found.Schedule.Moves[len(stem.Moves):] {
		if err := run.Follow(j.ctx, move); err != nil {
			return result.Inconclusive, err
		}
	}
	violation := &result.Violation{Fault: found.Fault, Property: p.Name, Trace: run.Trace(), Loop: found.Loop, Forgotten: run.Key() != opening}
	if found.Loop < 0 {
		violation.Shortest = true
		for _, atom := range p.Atoms() {
			violation.Values = append(violation.Values, properties.Compile(j.Program, atom).Values(run.Vars)...)
		}
	}
	j.report(violation)
	return result.Violated, nil
}

// graph numbers the states of a model from the job's starts, and expects as many as
// any search before it found. It also returns the memory that is left.
func (j *job) graph(model space.Model, gauge *space.Gauge) (*graph.Graph, int64, error) {
	system, g := semantics.New(j.ctx, model), &graph.Graph{}
	initial, states := explorer.Number(j.ctx, system, j.Limits, j.result.Counts, gauge, g)
	err := system.Describe(g, states)
	for i, s := range j.starts {
		g.Starts = append(g.Starts, graph.Edge{To: initial[i], Label: uint32(len(g.Labels))})
		g.Labels = append(g.Labels, startLabel(s.step))
	}
	held := system.Bytes() + int64(8*(cap(g.Edges)+len(states))+4*cap(g.First))
	return g, max(1, j.Limits.Memory-held), err
}

func startLabel(first *trace.Step) graph.Label {
	label := graph.Label{Actor: -1, Output: graph.Output(first.Prints), Fault: first.Fault}
	for _, c := range first.Choices {
		label.Choices = append(label.Choices, graph.Choice{Index: c.Index, Of: c.Of})
	}
	return label
}
