// Package order is the partial-order reduction: where several orders of the same steps
// lead to the same state, it explores one of them.
//
// Two steps of different actors are independent if neither disables the other and both
// orders give the same state. Actors share nothing but mailboxes, so two steps are dependent
// only if they send to the same mailbox, or if one frees a slot that the other needs. A step
// is visible if it changes a variable that an invariant or a reachable condition reads.
//
// Three techniques build on that:
//
//   - Stubborn sets (stubborn.go). If nothing that the other actors can still do is dependent
//     on the next steps of a few actors, only those steps are taken. dependence.go decides
//     that from the static analysis in footprints.go. The cycle proviso (proviso.go) stops
//     the few from putting the others off for ever.
//   - Step compression (compress.go). A stubborn set of one deterministic step is taken at
//     once, and the state before it is not stored.
//   - Deferred local steps (defer.go). Where every actor must move, a step that no other
//     actor can observe waits until the next step of its actor that can be observed.
//
// Reducer does this for a fixed set of actors with one queue each. General, in the files of that name,
// does it for actors made at run time, replies, timeouts, networks and faults.
//
// The invariant of all three is that a state from which a violation or a stop can be reached
// keeps a successor that is no farther from it. The successors of a state depend on nothing
// but its content, so the reduced graph is the same for any search order and any number of
// workers. docs/reductions.md has the arguments in full.
package order

import (
	"math/bits"

	"acton/internal/host"
	"acton/semantics/internal/local"
)

// Reducer is the reduced next-state function of one worker.
type Reducer struct {
	s          *local.Stepper
	footprints *Footprints // nil if the model is too large to analyse
	stopped    func() bool
	polls      int

	points  []pointCache // by actor
	pending []pending    // of the state that listPending saw last

	// These describe the state being expanded.
	enabled    uint64
	dependents [MaxActors]uint64 // by enabled actor
	circling   uint64            // the actors that compression only takes round a cycle, back to where they were
	localRuns  []*localRun       // by actor

	runCache []*[runCacheSlots]*localRun // by actor
	noRun    localRun                    // of an actor that has nothing to do

	proviso    provisoRun
	compressed int // how many steps have been compressed so far
	scanned    int // how many queued messages have been looked at so far
}

// New returns a reducer. Without footprints it only defers local steps. Once stopped
// reports true, it interrupts the stepper and leaves the state half expanded.
func New(s *local.Stepper, footprints *Footprints, stopped func() bool) *Reducer {
	n := len(s.Actors)
	return &Reducer{
		s: s, footprints: footprints, stopped: stopped, points: make([]pointCache, n),
		runCache: make([]*[runCacheSlots]*localRun, n), localRuns: host.Private[*localRun](n),
	}
}

// Successors implements local.Next.
func (r *Reducer) Successors(n *local.Node, emit func(*local.Node)) {
	stubborn := r.stubbornSet(n)
	if r.circling = 0; stubborn == 0 {
		r.expandFully(n, func(next *local.Node) { emit(r.compress(n, next, maxProvisoSteps)) })
		return
	}
	for ; stubborn != 0; stubborn &= stubborn - 1 {
		actor := bits.TrailingZeros64(stubborn)
		step := r.s.StepOf(actor, &n.Actors[actor])
		for i := 0; i < len(step.Outcomes) && !r.interrupted(); i++ {
			next := r.s.Copy(n)
			r.s.Do(next, actor, &step.Outcomes[i])
			emit(r.compress(n, next, 0))
		}
	}
}

// pollEvery is how many successors are made between two looks at the search's limits.
const pollEvery = 64

// interrupted reports whether to give up on the state. One state can have millions of
// successors, each a long compressed run, so the search cannot wait for its end.
func (r *Reducer) interrupted() bool {
	if r.polls++; r.polls%pollEvery == 0 && r.stopped() {
		r.s.Interrupted = true
	}
	return r.s.Interrupted
}
