package order

import (
	"slices"

	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

const (
	// longestLocalRun bounds the local steps that are deferred together. An actor with more may
	// have no end of them, and takes them one by one.
	longestLocalRun = 8
	// maxVariants bounds the interleavings of one outcome with its receivers' local steps.
	maxVariants   = 256
	runCacheSlots = 256
)

// localRun is the local steps that an actor can take in a row. A step is local if it is
// invisible, has one outcome, cannot fail, and sends to no other actor.
type localRun struct {
	outcomes []*local.Outcome
	states   []local.Actor // the actor before each of them, and after the last
	next     *local.Step   // the step after them, which is not local; nil if the actor runs out of work
}

// localRunOf looks in a small cache first, since an actor is in the same state again and again.
func (r *Reducer) localRunOf(actor int, own *local.Actor) *localRun {
	if r.runCache[actor] == nil {
		r.runCache[actor] = new([runCacheSlots]*localRun)
	}
	slot := &r.runCache[actor][own.Slot(0)%runCacheSlots]
	if *slot == nil {
		*slot = &localRun{}
	} else if (*slot).states[0].Equal(own) {
		return *slot
	}
	run := *slot
	r.findLocalRun(run, actor, *own)
	// The stepper's Reset takes back the mailboxes, so the run keeps its own.
	for i := range run.states {
		run.states[i].Box = slices.Clip(slices.Clone(run.states[i].Box))
	}
	return run
}

// findLocalRun fills in run by running a copy of the actor.
func (r *Reducer) findLocalRun(run *localRun, actor int, own local.Actor) {
	run.outcomes, run.states, run.next = run.outcomes[:0], append(run.states[:0], own), nil
	for own.Enabled() {
		step := r.s.StepOf(actor, &own)
		if !r.isLocal(own, actor, step) {
			run.next = step
			return
		}
		if len(run.outcomes) == longestLocalRun {
			run.outcomes, run.states, run.next = run.outcomes[:0], run.states[:1], r.s.StepOf(actor, &run.states[0])
			return
		}
		o := &step.Outcomes[0]
		r.s.Take(actor, &own)
		for _, send := range o.Sends {
			r.s.Push(&own, send.Message)
		}
		own.Core = o.Core
		run.outcomes, run.states = append(run.outcomes, o), append(run.states, own)
	}
}

func (r *Reducer) isLocal(own local.Actor, actor int, step *local.Step) bool {
	o := &step.Outcomes[0]
	return len(step.Outcomes) == 1 && !step.Visible && o.Fault == vm.NoFault &&
		!slices.ContainsFunc(o.Sends, func(s local.Send) bool { return s.To != actor }) && r.fits(own, actor, actor, o)
}

// catchUp lets an actor take the first count of its local steps, in place.
func (r *Reducer) catchUp(n *local.Node, actor, count int) {
	run := r.localRuns[actor]
	if count > 0 && !r.s.Tracing {
		n.Actors[actor] = run.states[count]
		return
	}
	for _, o := range run.outcomes[:count] {
		r.s.Do(n, actor, o)
	}
}

// expandFully gives the successors of a state in which every actor moves.
//
// Each transition is an actor's local steps together with the step that follows them. Nobody can
// tell whether a local step has been taken, except by sending to its actor, and deliver covers
// that. So any run can be reordered into such transitions, apart from local steps at its end,
// which no property sees. They matter only for reaching a stop, so they are all taken once nothing
// else is left.
func (r *Reducer) expandFully(n *local.Node, emit func(*local.Node)) {
	onlyLocal, deferred := true, false
	for actor := range n.Actors {
		run := &r.noRun
		if own := &n.Actors[actor]; own.Enabled() {
			run = r.localRunOf(actor, own)
		}
		r.localRuns[actor], onlyLocal, deferred = run, onlyLocal && run.next == nil, deferred || len(run.outcomes) > 0
	}
	if onlyLocal && deferred { // only local steps are left, and they end in a stop
		end := r.s.Copy(n)
		for actor := range n.Actors {
			r.catchUp(end, actor, len(r.localRuns[actor].outcomes))
		}
		emit(end)
		return
	}
	for actor := range n.Actors {
		run := r.localRuns[actor]
		for i := 0; run.next != nil && i < len(run.next.Outcomes); i++ {
			if r.interrupted() {
				return
			}
			ready, variants := r.s.Copy(n), 0
			r.catchUp(ready, actor, len(run.outcomes))
			if !r.deliver(ready, actor, &run.next.Outcomes[i], 0, &variants, emit) {
				r.s.Successors(n, emit)
				return
			}
		}
	}
}

// deliver emits an outcome once for each place that its receivers may have reached in their local
// runs, where the place makes a difference. An arrival commutes with a local step unless that step
// sends to its own actor, or frees a slot that the arrival needs. The receivers of the sends before
// number first are already placed. It reports false if there are too many variants.
func (r *Reducer) deliver(n *local.Node, actor int, o *local.Outcome, first int, variants *int, emit func(*local.Node)) bool {
	for s := first; s < len(o.Sends); s++ {
		to := o.Sends[s].To
		run := r.localRuns[to]
		if to == actor || len(run.outcomes) == 0 || slices.ContainsFunc(o.Sends[:s], func(e local.Send) bool { return e.To == to }) {
			continue
		}
		for taken, step := range run.outcomes {
			if len(step.Sends) > 0 || !r.fits(run.states[taken], to, actor, o) {
				variant := r.s.Copy(n)
				if r.catchUp(variant, to, taken+1); !r.deliver(variant, actor, o, s+1, variants, emit) {
					return false
				}
			}
		}
	}
	r.s.Do(n, actor, o)
	emit(n)
	*variants++
	return *variants <= maxVariants
}
