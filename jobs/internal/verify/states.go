package verify

import (
	"errors"
	"fmt"
	"slices"

	"acton/explorer"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/space"
	"acton/internal/trace"
	"acton/jobs/internal/simulate"
	"acton/semantics"
)

func (j *job) system(reduce result.Reductions) space.ActorSystem {
	return semantics.New(j.ctx, j.judgedModel(reduce))
}

// judgedModel is the model together with the checks of its states.
func (j *job) judgedModel(reduce result.Reductions) space.Model {
	model := j.model(reduce)
	model.Judge, model.Fills = j.monitor.Judge, j.Mailboxes
	model.Everywhere, model.AtStops, model.Elsewhere = j.conditions(ir.Invariant, ir.Reachable), j.conditions(ir.Final), j.conditions(ir.LTL)
	return model
}

// checkStates is the main search. It reports whether it covered every state.
func (j *job) checkStates() (complete bool, err error) {
	system, r := j.system(j.Reduce), j.result
	options := space.Options{
		DepthFirst: j.Search == result.DFS, Workers: j.Workers, Limits: j.Limits, Witnesses: j.Witnesses,
		Gauge: j.progress.phase(""), Checkpoint: j.Checkpoint,
	}
	if j.Checkpoint != "" {
		options.Identity = j.identity(system.Reductions())
	}
	found, err := j.search(system, options)
	if err != nil {
		return false, err
	}
	system, outcome, violation, err := found.system, found.outcome, found.violation, found.doubt
	r.Counts, r.Resumed, r.Reductions = outcome.Counts, outcome.Resumed, system.Reductions().Names()
	complete = violation == nil && err == nil && outcome.Cut == nil
	switch {
	case violation != nil:
		if violation.Shortest = !options.DepthFirst && !system.Reductions().Order; !violation.Shortest {
			violation = j.shorten(violation, outcome.Counts.States)
		}
		j.report(violation)
	case !complete:
		j.cutShort(errors.Join(outcome.Cut, err))
	default:
		r.Mailboxes = system.Mailboxes()
	}
	r.Warnings = append(r.Warnings, system.Warnings(complete)...)
	if r.Verdict == result.Inconclusive || j.progress.elapsed() > longSearch {
		r.Growth = system.Growth(outcome.Sample)
	}
	j.settle(system, outcome, complete)
	return complete, nil
}

// violation runs the path that ended a search, if one did, and says what is wrong at its end.
func (j *job) violation(system space.ActorSystem, outcome *space.Outcome) (*result.Violation, error) {
	for _, kind := range []space.Kind{space.BadState, space.BadStep, space.LimitStep} {
		path, found := outcome.Found[kind]
		if !found {
			continue
		}
		run, err := j.follow(system, path, kind)
		if err != nil {
			return nil, err
		}
		if violation := simulate.Violation(j.monitor, run); violation != nil {
			return violation, nil
		}
		if fault := run.Trace().Last().Fault; fault != nil {
			return nil, limitCutoff(fault)
		}
		return nil, errors.New("a state that the search took for a violation is none when it is run")
	}
	return nil, nil
}

// follow runs a path on the machine.
func (j *job) follow(system space.ActorSystem, path space.Path, ending space.Kind) (*semantics.Run, error) {
	first, moves, err := system.Schedule(path, ending)
	if err != nil {
		return nil, err
	}
	schedule, fails := j.starts[first].schedule, ending == space.BadStep || ending == space.LimitStep
	schedule.Moves = slices.Concat(schedule.Moves, moves)
	if fails {
		schedule.Moves = schedule.Moves[:len(schedule.Moves)-1]
	}
	if err := j.affords(schedule); err != nil {
		return nil, err
	}
	run, err := j.machine.Replay(j.ctx, schedule)
	if err == nil && fails {
		_, err = run.Fail(j.ctx, moves[len(moves)-1])
	}
	return run, err
}

// stepBytes is about what one step of a trace takes, besides a word for each actor.
const stepBytes = 1000

// affords refuses a trace that is too long for the memory limit.
func (j *job) affords(schedule trace.Schedule) error {
	if steps := int64(len(schedule.Moves)); steps*int64(stepBytes+8*len(j.Program.Instances)) > j.Limits.Memory {
		return space.OutOfMemory(fmt.Sprintf("the trace of %d steps that the search found", steps), j.Limits.Memory)
	}
	return nil
}

// A search for a shorter trace may take this many states, or this many times those of the first search.
const (
	shortenStates = 1 << 20
	shortenFactor = 2
)

// shorten looks for a shortest violation with bounded effort, and keeps the given one if it finds none.
func (j *job) shorten(violation *result.Violation, states int64) *result.Violation {
	reduce, limits := j.Reduce, j.Limits
	reduce.Order, limits.MaxStates = false, shortenStates
	if j.Search == result.BFS {
		limits.MaxStates = max(shortenStates, shortenFactor*states)
	}
	system := j.system(reduce)
	outcome, err := explorer.Search(j.ctx, system, space.Options{
		Workers: j.Workers, Limits: limits, Gauge: j.progress.phase("looking for a shorter trace"),
	})
	if err != nil {
		return violation
	}
	shortest, _ := j.violation(system, outcome) // with an error, the first one stands
	if shortest == nil {
		return violation
	}
	shortest.Shortest = true
	return shortest
}

// settle gives each property that is not LTL its verdict.
func (j *job) settle(system space.ActorSystem, outcome *space.Outcome, complete bool) {
	for i, p := range j.Properties {
		own := &j.result.Properties[i]
		path, reached := outcome.Found[space.FirstGoal+space.Kind(i)]
		switch violation := j.result.Violation; {
		case p.Kind == ir.LTL:
			continue
		case violation != nil && violation.Property == p.Name && violation.Trace != nil && !complete:
			own.Verdict = result.Violated
		case reached && p.Kind == ir.Reachable:
			own.Verdict = result.Verified
			own.Witness = j.witness(system, path)
		case complete && p.Kind == ir.Reachable:
			own.Verdict = result.Violated
			j.report(unreachable(p))
		case complete:
			if own.Verdict = result.Verified; p.Kind == ir.Final && !reached {
				j.result.Warnings = append(j.result.Warnings, result.Warning{
					Kind: result.UntestedFinal, Place: p.Span.Place(),
					Message: fmt.Sprintf("the system never stops, so the final condition %s was never tested", p.Name),
				})
			}
		}
		own.Reductions = j.result.Reductions
	}
}

func (j *job) witness(system space.ActorSystem, path space.Path) *trace.Trace {
	if path == nil {
		return nil
	}
	run, err := j.follow(system, path, space.FirstGoal)
	if err != nil {
		j.cutShort(err)
		return nil
	}
	return run.Trace()
}

func unreachable(p ir.Property) *result.Violation {
	return &result.Violation{
		Property: p.Name, Loop: -1,
		Fault: trace.Fault{
			Kind: trace.Unreachable, Place: p.Span.Place(), Message: fmt.Sprintf("no reachable state satisfies %s", p.Name),
			Hints: []string{"Ask for each part of the condition by itself, with --reachable, to see which cannot happen."},
		},
	}
}
