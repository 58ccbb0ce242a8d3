package verify

// Breadth-first search looks at every shallow state before any deep one, so in a wide model it may
// never reach a bug that every long run has. The probe looks deep for a small share of the work: a
// depth-first dive and some random runs, each time the main search has grown by a fixed factor,
// and once more if a limit ends it. Its seed is fixed and its effort is counted in states, so what
// it finds is repeatable. The main search goes on after a find, since its own traces are shorter.

import (
	"context"
	"errors"
	"time"

	"acton/explorer"
	"acton/internal/result"
	"acton/internal/space"
	"acton/semantics"
)

const (
	firstProbe  = 1 << 18 // states of the main search
	probeFactor = 4
	// A dive and the runs take these shares of the main search's states. A step of theirs costs several of its.
	diveShare = 512
	runsShare = 128
	// lastProbe is the most effort of the probe after a limit, if that is more than its share.
	lastProbe = 1 << 14
	slowProbe = 5 * time.Second
	// briefProbe is the most effort for which choosing how to pack the states would cost more than the probe.
	briefProbe = 1 << 14
	// shrinkEffort bounds the steps that go into shortening a find.
	shrinkEffort = 1 << 20
	// heldStates is how far the main search goes on after a violation was found beside it.
	heldStates = 5_000_000
)

var errHeld = errors.New("a violation was found beside the main search")

// probe is the deep looks beside one main search.
type probe struct {
	*job
	milestone int64
	halfway   time.Time // to the time limit, until that has passed
	nextRun   int64
	found     *result.Violation
}

func (j *job) newProbe() *probe {
	p := &probe{job: j, milestone: firstProbe}
	if deadline, ok := j.ctx.Deadline(); ok {
		p.halfway = time.Now().Add(time.Until(deadline) / 2)
	}
	return p
}

// keepPace is told how many states the main search has.
func (p *probe) keepPace(states int64) {
	for ; states >= p.milestone; p.milestone *= probeFactor {
		p.look(p.milestone/diveShare, p.milestone/runsShare)
	}
	// Nothing can be done after a time limit, and slow steps may never reach a milestone.
	if !p.halfway.IsZero() && time.Now().After(p.halfway) {
		p.halfway = time.Time{}
		p.lastLook(states)
	}
}

// lastLook looks harder, because the main search will not finish.
func (p *probe) lastLook(states int64) {
	effort := min(states/2, lastProbe)
	p.look(effort, max(effort, states/runsShare))
}

func (p *probe) look(states, steps int64) {
	if p.found != nil || p.ctx.Err() != nil || states == 0 || p.Search != result.BFS || p.pastFaults {
		return
	}
	memory := p.Limits.Memory / unreducedShare
	// Deep steps can be far slower than any that the main search has met.
	ctx, cancel := context.WithTimeout(p.ctx, max(slowProbe, p.progress.elapsed()/4))
	defer cancel()
	sampled := explorer.Sample(ctx, space.Sampling{
		NewSystem: p.labelled(memory, states+steps <= briefProbe), Memory: memory, First: p.nextRun, Steps: steps, Dive: states, Effort: shrinkEffort, Frugal: true,
		Processes: fixedActors(p.Program),
	})
	p.nextRun += sampled.Runs
	p.found, _ = p.sampledViolation(sampled) // the probe is only a help, so its troubles are not the user's
}

// labelled returns a maker of systems for random runs. They forget what the search may, and keep every step.
func (j *job) labelled(memory int64, brief bool) func() space.Labelled {
	model := j.judgedModel(result.Reductions{Sender: j.Reduce.Sender, Dead: j.Reduce.Dead})
	model.Labels, model.Fills, model.Memory, model.Brief = space.Moves, false, memory, brief
	return func() space.Labelled { return semantics.New(j.grace, model) }
}

func (j *job) sampledViolation(sampled *space.Sampled) (*result.Violation, error) {
	system, _ := sampled.System.(space.ActorSystem) // nil if nothing was found
	return j.violation(system, &space.Outcome{Found: sampled.Found})
}
