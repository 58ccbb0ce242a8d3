package verify

import (
	"errors"
	"fmt"
	"maps"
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
	model.Check, model.Fills = j.monitor.Judge, j.Mailboxes
	if j.pastFaults {
		model.Check, model.PastFaults = withoutCycles(model.Check), true
	}
	model.Everywhere, model.AtStops, model.Elsewhere = j.conditions(ir.Invariant, ir.Reachable), j.conditions(ir.Final), j.conditions(ir.LTL)
	return model
}

// checkStates is the main search. It reports whether it covered every state.
func (j *job) checkStates(alongside func(states int64) (bytes int64, stop error)) (complete bool, err error) {
	system, r := j.system(j.Reduce), j.result
	options := space.Options{
		DepthFirst: j.Search == result.DFS, Workers: j.Workers, Limits: j.Limits,
		Gauge: j.progress.phase(""), Checkpoint: j.checkpoint(system), Cluster: j.cluster(system), Alongside: alongside, Witnesses: j.goals(),
	}
	found, err := j.searchWellPacked(system, options)
	if err != nil {
		return false, err
	}
	system, outcome, violation, err := found.system, found.outcome, found.violation, found.doubt
	r.Counts, r.Resumed, r.Reductions = outcome.Counts, outcome.Resumed, system.Reductions().Names()
	if outcome.Restarted {
		r.Warnings = append(r.Warnings, result.Warning{
			Kind: result.Restarted, Message: "the checkpoint was made by an acton that ran this model differently, so the search started again",
		})
	}
	if folder := outcome.MemoryFolder; folder != "" {
		r.Warnings = append(r.Warnings, result.Warning{
			Kind: result.DiskInMemory,
			Message: "states were moved to " + folder + ", which is a tmpfs and so is itself in memory; " +
				"they take memory beyond --memory unless TMPDIR or --checkpoint names a folder on a disk",
		})
	}
	if outcome.Cut == nil && err == nil {
		err = system.Bound()
	}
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
		r.Growth = system.Growth(outcome.Sample, r.Verdict == result.Inconclusive)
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
		if path == nil {
			again, err := j.searchAgain(system, nil)
			if err != nil {
				return nil, err
			}
			return j.violation(system, again)
		}
		run, err := j.follow(system, path, kind)
		if err != nil {
			return nil, err
		}
		if violation := simulate.Violation(j.monitor, run); violation != nil {
			j.runs[violation.Trace] = run
			return violation, nil
		}
		if fault := run.Trace().Last().Fault; fault != nil {
			return nil, limitCutoff(fault)
		}
		return nil, errors.New("a state that the search took for a violation is none when it is run")
	}
	return nil, nil
}

// searchAgain searches from the initial states alone, for the way to what a resumed search has met
// without knowing the way. It ends at a violation, or once it has met the goals, if there are any.
func (j *job) searchAgain(system space.System, goals []space.Kind) (*space.Outcome, error) {
	outcome, err := explorer.Search(j.ctx, system, space.Options{
		DepthFirst: j.Search == result.DFS, Workers: j.Workers, Limits: j.Limits, Witnesses: goals, OnlyWitnesses: len(goals) > 0,
		Gauge: j.progress.phase("looking for the trace"),
	})
	switch {
	case err != nil:
		return nil, err
	case outcome.Cut != nil:
		return nil, fmt.Errorf("the search found what it looked for, but stopped before the trace was ready: %w", outcome.Cut)
	case !slices.ContainsFunc(slices.Collect(maps.Keys(outcome.Found)), func(k space.Kind) bool { return len(goals) > 0 || k < space.FirstGoal }):
		return nil, errors.New("what was found among the checkpoint's states cannot be reached from the start")
	}
	return outcome, nil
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
	run, err := j.machine.Replay(j.grace, schedule)
	if err == nil && fails {
		_, err = run.Fail(j.grace, moves[len(moves)-1])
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
	if most := j.Limits.MaxStates; most > 0 {
		limits.MaxStates = min(limits.MaxStates, most)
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
