// Package verify runs a whole verification: it makes the transition system, searches
// it, checks the properties, and turns what was found into a result.
//
// The main search decides everything but LTL. Three smaller ones run beside it: a deep probe
// (probe.go), early looks for LTL counterexamples (runs.go), and unreduced searches that back a
// reduced one (unreduced.go). A random search (random.go) takes the place of them all.
//
// No search is believed. Each gives only a path, which is run again on the unreduced machine, and
// what is reported is what that run shows. If the two disagree, the result is inconclusive.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"acton/internal/host"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/space"
	"acton/internal/trace"
	"acton/properties"
	"acton/semantics"
)

// job is one verification.
type job struct {
	result.Request
	ctx context.Context
	// grace ends gracePeriod after ctx does, so that what was found in time still gets its trace.
	grace      context.Context
	endGrace   func()
	machine    *semantics.Machine
	monitor    *properties.Monitor
	starts     []start
	pastFaults bool // only properties can be violated, as in the further searches of keepGoing
	progress   *progress
	result     *result.Result
	runs       map[*trace.Trace]*semantics.Run // of each violation that was found, to ask about its last state
}

// start is a state to search from, and the way to it.
type start struct {
	schedule trace.Schedule
	config   ir.Config
	step     *trace.Step // the constructors' part of it
}

// longSearch is the time from which a search says what made it large.
const longSearch = time.Second

const gracePeriod = 500 * time.Millisecond

// mostWorkers is as many as the visited set can keep busy.
const mostWorkers = 128

func newJob(ctx context.Context, request result.Request) (*job, error) {
	if missing := semantics.CheckInputs(request.Program, request.Settings); len(missing) > 0 {
		return nil, missing
	}
	if err := semantics.CheckSettings(request.Program, request.Settings); err != nil {
		return nil, err
	}
	if request.Search == result.Random && (request.Checkpoint != "" || request.Mailboxes) {
		return nil, errors.New("a random search keeps no states, so it cannot take --checkpoint or --mailboxes")
	}
	if err := checkCluster(&request); err != nil {
		return nil, err
	}
	request.Workers = min(cmp.Or(request.Workers, runtime.GOMAXPROCS(0)), mostWorkers)
	request.Search = cmp.Or(request.Search, result.BFS)
	request.Fairness = cmp.Or(request.Fairness, ir.FairActors)
	if request.Limits.Memory == 0 {
		request.Limits.Memory = host.Memory()
	}
	if request.Witnesses && request.Search != result.Random && slices.ContainsFunc(request.Properties, func(p ir.Property) bool { return p.Kind == ir.Reachable }) {
		// A witness is a shortest path, and only these keep every distance.
		request.Search, request.Reduce.Order = result.BFS, false
	}
	j := &job{
		Request: request, ctx: ctx, runs: map[*trace.Trace]*semantics.Run{}, progress: startProgress(request.Progress),
		machine: semantics.NewMachine(request.Program, request.Settings),
		monitor: properties.NewMonitor(request.Program, request.Settings, request.Properties),
		result: &result.Result{
			Verdict: result.Verified, Settings: request.Settings, Search: request.Search,
			Workers: request.Workers, Fairness: request.Fairness,
		},
	}
	if request.Cluster != nil {
		j.result.Nodes = request.Cluster.Nodes
	}
	grace, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	release := context.AfterFunc(ctx, func() { time.AfterFunc(gracePeriod, func() { cancel(context.Cause(ctx)) }) })
	j.grace, j.endGrace = grace, func() { release(); cancel(nil) }
	for _, p := range request.Properties {
		j.result.Properties = append(j.result.Properties, result.Property{Name: p.Name, Kind: p.Kind, Verdict: result.Inconclusive})
	}
	return j, nil
}

// Run verifies a program. An error means that the request cannot be carried out at all.
func Run(ctx context.Context, request result.Request) (*result.Result, error) {
	j, err := newJob(ctx, request)
	if err != nil {
		return nil, err
	}
	defer j.finish()
	switch {
	case !j.construct():
	case j.Search == result.Random:
		j.sample()
	default:
		if err := j.searchAll(); err != nil {
			return nil, err
		}
	}
	if j.KeepGoing && j.result.Violation != nil && j.Search != result.Random {
		return j.result, j.keepGoing()
	}
	if j.result.Verdict == result.Verified {
		j.result.FanIn = j.fanIn()
	}
	return j.result, nil
}

// searchAll runs the main search, with the deep probe and the early looks at LTL beside it.
// What those find is held, and reported only if the main search finds nothing by heldStates.
func (j *job) searchAll() error {
	probe, ltl := j.newProbe(), j.newRuns()
	complete, err := j.checkStates(func(states int64) (int64, error) {
		probe.keepPace(states)
		bytes := ltl.keepPace(states)
		if states >= heldStates && (probe.found != nil || ltl.found() != nil) {
			return bytes, errHeld
		}
		return bytes, nil
	})
	if err != nil {
		return err
	}
	if !complete && j.result.Violation == nil {
		probe.lastLook(j.result.Counts.States)
	}
	if probe.found != nil {
		j.report(probe.found)
	}
	if complete || j.result.Violation == nil {
		ltl.finish(complete)
	}
	j.blame()
	return nil
}

// Nearest finds a shortest way from the end of a run to a state or a step that is a
// violation. The trace includes the run.
func Nearest(ctx context.Context, request result.Request, from trace.Schedule) (*result.Result, error) {
	request.Search, request.Reduce.Order, request.Checkpoint = result.BFS, false, ""
	request.Properties = slices.DeleteFunc(slices.Clone(request.Properties), func(p ir.Property) bool {
		return p.Kind == ir.LTL || p.Kind == ir.Reachable
	})
	j, err := newJob(ctx, request)
	if err != nil {
		return nil, err
	}
	defer j.finish()
	run, err := j.machine.Replay(ctx, from)
	if err != nil {
		return nil, err
	}
	if run.Trace().Last().Fault != nil {
		j.failed(run)
		return j.result, nil
	}
	j.starts = []start{{schedule: from, config: run.Config()}}
	if _, err := j.checkStates(nil); err != nil {
		return nil, err
	}
	j.blame()
	return j.result, nil
}

func (j *job) finish() {
	j.endGrace()
	j.result.Elapsed = j.progress.stop()
}

// construct runs the constructors, and reports whether none fails.
func (j *job) construct() bool {
	var failed *semantics.Run
	err := j.machine.EachStart(j.ctx, func(run *semantics.Run) {
		if !j.addStart(run) && failed == nil {
			failed = run
		}
		j.noteDrops(&run.Trace().Start)
	})
	switch {
	case failed != nil:
		j.failed(failed)
	case err != nil:
		j.cutShort(err)
	}
	return failed == nil && err == nil
}

// addStart takes a run of the constructors, and reports whether they succeeded.
func (j *job) addStart(run *semantics.Run) bool {
	first := &run.Trace().Start
	if first.Fault == nil {
		j.starts = append(j.starts, start{schedule: trace.Schedule{Start: trace.Indexes(first.Choices)}, config: run.Config(), step: first})
	}
	return first.Fault == nil
}

// noteDrops warns of messages that are lost before the search begins.
func (j *job) noteDrops(first *trace.Step) {
	for _, send := range first.Sends {
		if send.Lost && j.Settings.Overflow == ir.OverflowDrop {
			warning := result.Dropped(send.Message.Name, first.After[send.Message.To].Name, send.Place)
			if !slices.Contains(j.result.Warnings, warning) {
				j.result.Warnings = append(j.result.Warnings, warning)
			}
		}
	}
}

// failed reports a run whose last step has a fault.
func (j *job) failed(run *semantics.Run) {
	j.report(&result.Violation{Fault: *run.Trace().Last().Fault, Trace: run.Trace(), Shortest: true, Loop: -1})
}

// report keeps the first violation. A step that outran a limit is none.
func (j *job) report(v *result.Violation) {
	if v.Kind == trace.Limit {
		j.cutShort(limitCutoff(&v.Fault))
		return
	}
	if r := j.result; r.Violation == nil {
		r.Verdict, r.Violation, r.Reason, r.Advice = result.Violated, v, "", nil
	}
}

func limitCutoff(f *trace.Fault) error {
	cutoff := &space.Cutoff{Reason: f.Message, Advice: f.Hints}
	if f.Place.Line > 0 {
		cutoff.Reason += fmt.Sprintf(" (%s:%d)", f.Place.File, f.Place.Line)
	}
	return cutoff
}

// cutShort makes the result inconclusive, unless a violation or an earlier cause has settled it.
func (j *job) cutShort(cause error) {
	r := j.result
	if r.Verdict != result.Verified {
		return
	}
	r.Verdict, r.Reason = result.Inconclusive, cause.Error()
	if cutoff, ok := errors.AsType[*space.Cutoff](cause); ok {
		r.Advice = cutoff.Advice
	} else if limit, ok := errors.AsType[*properties.LimitError](cause); ok {
		r.Advice = limit.Advice
	}
}

// conditions lists what the properties of some kinds evaluate.
func (j *job) conditions(kinds ...ir.PropertyKind) []ir.Expr {
	var conditions []ir.Expr
	for i := range j.Properties {
		if slices.Contains(kinds, j.Properties[i].Kind) {
			conditions = append(conditions, j.Properties[i].Atoms()...)
		}
	}
	return conditions
}

func (j *job) model(reduce result.Reductions) space.Model {
	model := space.Model{Program: j.Program, Settings: j.Settings, Reduce: reduce, Memory: j.Limits.Memory, Scramble: j.Scramble}
	for _, s := range j.starts {
		model.Initial = append(model.Initial, s.config)
	}
	return model
}
