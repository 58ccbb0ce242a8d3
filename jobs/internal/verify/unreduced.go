package verify

// A reduction keeps every violation, but not the effort of finding it. Partial-order reduction may
// take all the choices of one actor before another moves at all, and so bury a shallow bug under
// millions of states, or reach a step that outruns a limit first. Forgetting dead data can turn a
// loop that repeats its state into one that only runs for ever, or the other way round. So a reduced
// search is backed by bounded searches without any reduction: some while it runs, each a small share
// of the work so far, and one after it if it ends without a verdict.

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"acton/explorer"
	"acton/internal/result"
	"acton/internal/space"
	"acton/semantics"
)

const (
	// An unreduced search starts when the reduced one has made firstMilestone transitions, and again
	// each time that number has grown by milestoneFactor. It may store one state for every
	// transitionsPerState of those. A reduced transition costs several plain ones.
	firstMilestone      = 1 << 18
	milestoneFactor     = 4
	transitionsPerState = 8
	maxUnreducedStates  = 1 << 22
	// unreducedShare divides the memory limit for a search that runs beside the reduced one.
	unreducedShare = 8
)

// searched is a finished search, and the violation that its path shows on the machine.
type searched struct {
	system    space.ActorSystem
	outcome   *space.Outcome
	violation *result.Violation
	doubt     error // why a path that it found shows no violation
}

// search runs the main search. If an unreduced search finds a violation first, it returns that one instead.
func (j *job) search(system space.ActorSystem, options space.Options) (*searched, error) {
	backup, used := &unreduced{job: j, options: options}, system.Reductions()
	var outcome *space.Outcome
	var err error
	if used.Order {
		outcome, err = backup.accompany(system)
	} else {
		outcome, err = explorer.Search(j.ctx, system, options)
	}
	if err != nil {
		return nil, err
	}
	main := &searched{system: system, outcome: outcome}
	if backup.found == nil {
		main.violation, main.doubt = j.violation(system, outcome)
		undecided := used.Order && (outcome.Cut != nil || system.Bound() != nil) || (used.Order || used.Dead) && main.doubt != nil
		if main.violation == nil && undecided {
			backup.look(j.ctx, maxUnreducedStates, j.Limits.Memory-system.Bytes())
		}
	}
	if backup.found != nil {
		other := &searched{system: backup.system, outcome: backup.found}
		other.outcome.Resumed, other.outcome.Restarted = outcome.Resumed, outcome.Restarted
		other.violation, other.doubt = j.violation(other.system, other.outcome)
		return other, nil
	}
	return main, nil
}

// unreduced is the searches without reduction that back one main search.
type unreduced struct {
	job     *job
	options space.Options // of the main search

	mu     sync.Mutex
	system space.ActorSystem
	found  *space.Outcome // the search that found a violation, if any did
}

// look searches up to a number of states, and reports whether a violation has been found.
func (u *unreduced) look(ctx context.Context, states, memory int64) bool {
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.found != nil || ctx.Err() != nil || memory <= 0 {
		return u.found != nil
	}
	limits := u.options.Limits
	if limits.Memory = memory; limits.MaxStates == 0 || states < limits.MaxStates {
		limits.MaxStates = states
	}
	model := u.job.judgedModel(result.Reductions{})
	model.Memory = memory
	system := semantics.New(ctx, model)
	outcome, err := explorer.Search(ctx, system, space.Options{
		DepthFirst: u.options.DepthFirst, Workers: u.options.Workers, Limits: limits,
	})
	if err == nil && (outcome.Found[space.BadState] != nil || outcome.Found[space.BadStep] != nil) {
		u.system, u.found = system, outcome
	}
	return u.found != nil
}

var errFoundUnreduced = errors.New("a search without reductions found a violation")

// accompany runs the main search, and looks without reduction at each milestone. Milestones are
// counted, so results are repeatable. Slow steps could use up a time limit before the next one, so it
// also looks when half of that time has gone.
func (u *unreduced) accompany(system space.System) (*space.Outcome, error) {
	ctx, cancel := context.WithCancelCause(u.job.ctx)
	look := func(states int64) {
		if u.look(ctx, states, u.options.Limits.Memory/unreducedShare) {
			cancel(errFoundUnreduced)
		}
	}
	var timed sync.WaitGroup
	defer timed.Wait()
	defer cancel(nil)
	if deadline, ok := ctx.Deadline(); ok {
		timed.Go(func() {
			select {
			case <-time.After(time.Until(deadline) / 2):
				look(maxUnreducedStates)
			case <-ctx.Done():
			}
		})
	}
	counted := &metered{System: system, look: look}
	if u.options.Cluster != nil {
		u.options.Cluster.Count = counted.count
	}
	return explorer.Search(ctx, counted, u.options)
}

// metered is a system that counts its transitions, and calls look at each milestone.
type metered struct {
	space.System
	look        func(states int64)
	transitions atomic.Int64
}

func (m *metered) NewExpander() space.Expander {
	return &meteredExpander{Expander: m.System.NewExpander(), system: m}
}

type meteredExpander struct {
	space.Expander
	system *metered
}

func (e *meteredExpander) Expand(states []uint64, out *space.Batch) int {
	done := e.Expander.Expand(states, out)
	e.system.count(int64(len(out.Next) / out.Words))
	return done
}

func (m *metered) count(added int64) {
	total := m.transitions.Add(added)
	for milestone := int64(firstMilestone); milestone <= min(total, maxUnreducedStates*transitionsPerState); milestone *= milestoneFactor {
		if total-added < milestone {
			m.look(milestone / transitionsPerState)
		}
	}
}
