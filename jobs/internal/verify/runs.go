package verify

// LTL is decided on a state graph of its own, which may be far larger than the main search, or
// endless. So the graph is grown in stages, each a fixed number of times larger than the last, and
// a counterexample is looked for after each. While the main search runs, the graph keeps pace with
// it at a fraction of its size. The stages are counted in states, so what is found is repeatable.

import (
	"context"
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

const (
	firstStage  = 1 << 13
	stageFactor = 4
	// A stage is looked at if the main search has stageLag times its states. Looks at larger
	// stages would add much to the cost of a property that holds.
	stageLag = 8
	// Past lateStage, and stageFactor times the main search, the graph may well be endless, so the looks resume.
	lateStage = 1 << 18
	// memoryShare divides the memory limit for the graph while the main search runs.
	memoryShare = 4
)

// runs is the check of a job's LTL properties.
type runs struct {
	*job
	claims []*claim
	reduce result.Reductions
	stage  int  // how many states the next stage expands
	paused bool // the graph does not fit beside the main search

	system  space.ActorSystem
	builder *explorer.Builder
	graph   *graph.Graph
	initial []uint32
	looked  int // how many states were expanded at the last look
}

// claim is an LTL property, and what is known of it so far.
type claim struct {
	ir.Property
	own       *result.Property
	violation *result.Violation
	doubt     error // why the last look did not decide it
}

// settled reports whether a larger graph could add nothing. It could turn a finite run into a lasso.
func (c *claim) settled() bool {
	return c.own.Verdict == result.Verified || c.violation != nil && (c.violation.Loop >= 0 || c.violation.Kind != trace.LTL)
}

// newRuns prepares the check. It costs nothing until the graph first grows.
func (j *job) newRuns() *runs {
	r := &runs{job: j, stage: firstStage}
	for i, p := range j.Properties {
		if p.Kind == ir.LTL {
			r.claims = append(r.claims, &claim{Property: p, own: &j.result.Properties[i]})
		}
	}
	// Forgetting keeps every run as it is, but it can make two messages one, and fairness may be owed
	// to each. The other reductions lose the steps that X counts and the actors that fairness names.
	reorders := j.Settings.Network != "" && j.Settings.Network != ir.NetworkDirect
	if j.Fairness == ir.FairNone || !reorders && (j.Fairness == ir.FairActors || j.Settings.Faults.Lose == 0) {
		r.reduce = result.Reductions{Sender: j.Reduce.Sender, Dead: j.Reduce.Dead}
	}
	return r
}

// open reports whether some property has no verdict yet.
func (r *runs) open() bool {
	return slices.ContainsFunc(r.claims, func(c *claim) bool { return c.violation == nil && !c.settled() })
}

// found returns the violation of the first property that has one, or nil.
func (r *runs) found() *result.Violation {
	for _, c := range r.claims {
		if c.violation != nil {
			return c.violation
		}
	}
	return nil
}

// keepPace is told how many states the main search has, and returns the memory that the graph holds.
func (r *runs) keepPace(states int64) int64 {
	for !r.paused && r.open() && int64(r.stage)*stageLag <= states && r.ctx.Err() == nil {
		limits := r.Limits
		limits.Memory /= memoryShare
		r.grow(r.ctx, explorer.Growth{Expanded: r.stage, Limits: limits, Gauge: &space.Gauge{}})
		if r.paused = r.graph.Cut != nil && r.ctx.Err() == nil; r.paused {
			r.system, r.builder, r.graph, r.looked = nil, nil, nil, 0
		} else if r.graph.Cut == nil {
			r.look(limits.Memory)
			r.stage *= stageFactor
		}
	}
	if r.builder == nil {
		return 0
	}
	return r.builder.Bytes()
}

// finish decides what it can once the main search has ended, and reports it.
func (r *runs) finish(complete bool) {
	if len(r.claims) == 0 {
		return
	}
	if r.ctx.Err() == nil && (complete || r.found() == nil) {
		r.growToEnd(complete)
	}
	// After a time limit or a signal, a graph that is still small gets a chance to grow.
	for size := firstStage >> 8; r.ctx.Err() != nil && r.grace.Err() == nil && r.found() == nil && r.open() && size <= firstStage; size *= stageFactor {
		r.grow(r.grace, explorer.Growth{Expanded: size, Limits: r.Limits, Gauge: &space.Gauge{}})
		r.look(r.Limits.Memory)
	}
	for _, c := range r.claims {
		c.own.Reductions = r.reduce.Names()
		switch {
		case c.violation != nil:
			c.own.Verdict = result.Violated
			r.report(c.violation)
		case c.own.Verdict == result.Verified:
		case r.ctx.Err() != nil:
			r.cutShort(context.Cause(r.ctx))
		case c.doubt != nil:
			r.cutShort(c.doubt)
		default:
			r.cutShort(errors.New("the state graph for LTL is not complete"))
		}
	}
}

// growToEnd grows the graph until it is whole, or a limit ends it, or nothing is left to learn.
// After a main search that was cut short, it goes no further than the first late stage.
func (r *runs) growToEnd(complete bool) {
	counts, gauge := r.result.Counts, r.progress.phase("")
	for last := false; !last && slices.ContainsFunc(r.claims, func(c *claim) bool { return !c.settled() }); r.stage *= stageFactor {
		late := r.stage >= lateStage && int64(r.stage) >= stageFactor*counts.States
		if !late && int64(r.stage)*stageLag > counts.States {
			continue
		}
		r.progress.rename("building the state graph for LTL")
		growth := explorer.Growth{Expanded: r.stage, Limits: r.Limits, Gauge: gauge, Recompute: true}
		if complete && late {
			growth.Guess = counts
		}
		if r.grow(r.ctx, growth); r.ctx.Err() != nil {
			return
		}
		r.progress.rename("looking for a run that violates LTL")
		r.look(r.Limits.Memory)
		last = r.graph.Cut != nil || r.graph.Expanded() == r.graph.States || !complete && (late || r.found() != nil)
	}
}

func (r *runs) grow(ctx context.Context, growth explorer.Growth) {
	if r.builder == nil {
		model := r.model(r.reduce)
		model.Elsewhere, model.Labels = r.conditions(ir.LTL), space.Moves
		r.system, r.graph = semantics.New(r.grace, model), &graph.Graph{}
		r.builder, r.initial = explorer.NewBuilder(r.system, r.graph)
	}
	r.builder.Grow(ctx, growth)
}

// look searches the graph as it is for a counterexample to each property that is not settled.
func (r *runs) look(memory int64) {
	g := r.graph
	if g.Expanded() == r.looked && g.Cut == nil {
		return
	}
	r.looked = g.Expanded()
	// Without edges, Describe does not run each failed step to find its fault, which does not matter here.
	described := &graph.Graph{}
	err := r.system.Describe(described, r.builder.States())
	g.Store, g.Labels = described.Store, described.Labels
	r.addStarts(g, r.initial)
	for _, c := range r.claims {
		if c.doubt = err; err == nil && !c.settled() {
			c.doubt = r.check(c, memory)
		}
		// The product may fit once the edges are dropped.
		if _, limited := errors.AsType[*properties.LimitError](c.doubt); limited && g.Expanded() == g.States && g.Computed == nil && r.builder.Bytes() > memory/memoryShare {
			r.builder.DropEdges()
			c.doubt = r.check(c, memory)
		}
	}
}

// check looks for a counterexample to one property. It returns why that left the property open, or nil.
func (r *runs) check(c *claim, memory int64) error {
	room := max(1, memory-r.builder.Bytes())
	found, err := properties.Refute(r.grace, r.Program, r.graph, c.Property, r.Fairness, room)
	switch {
	case err != nil:
		return err
	case found == nil:
		c.own.Verdict = result.Verified
		r.result.Warnings = append(r.result.Warnings, properties.Vacuous(r.ctx, r.Program, r.graph, c.Property, r.Fairness, room)...)
		return nil
	case found.Fault.Kind == trace.Limit:
		return limitCutoff(&found.Fault)
	}
	violation, err := r.run(c, found)
	if err == nil {
		c.violation = violation
	}
	return err
}

// run takes a counterexample's steps on the machine.
func (r *runs) run(c *claim, found *properties.Counterexample) (*result.Violation, error) {
	if err := r.affords(found.Schedule); err != nil {
		return nil, err
	}
	stem := found.Schedule
	if found.Loop >= 0 {
		stem.Moves = stem.Moves[:found.Loop]
	}
	run, err := r.machine.Replay(r.grace, stem)
	if err != nil {
		return nil, err
	}
	opening := run.Key()
	for _, move := range found.Schedule.Moves[len(stem.Moves):] {
		if err := run.Follow(r.grace, move); err != nil {
			return nil, err
		}
	}
	violation := &result.Violation{Fault: found.Fault, Property: c.Name, Trace: run.Trace(), Loop: found.Loop, Forgotten: run.Key() != opening}
	if found.Loop < 0 {
		violation.Shortest = found.Fault.Kind != trace.LTL
		violation.Values = properties.Values(r.Program, c.Property, run.Vars)
	}
	return violation, nil
}

// graph numbers the states of a model from the job's starts.
func (j *job) graph(model space.Model, gauge *space.Gauge) (*graph.Graph, int64, error) {
	system, g := semantics.New(j.ctx, model), &graph.Graph{}
	initial, states := explorer.Number(j.ctx, system, j.Limits, j.result.Counts, gauge, g)
	err := system.Describe(g, states)
	j.addStarts(g, initial)
	return g, 0, err
}

// addStarts gives a graph that has just been described an edge for each of the job's starts.
func (j *job) addStarts(g *graph.Graph, initial []uint32) {
	g.Starts = nil
	for i, s := range j.starts {
		g.Starts = append(g.Starts, graph.Edge{To: initial[i], Label: uint32(len(g.Labels))})
		g.Labels = append(g.Labels, startLabel(s.step))
	}
}

func startLabel(first *trace.Step) graph.Label {
	label := graph.Label{Actor: -1, Output: graph.Output(first.Prints), Fault: first.Fault}
	for _, c := range first.Choices {
		label.Choices = append(label.Choices, graph.Choice{Index: c.Index, Of: c.Of})
	}
	return label
}
