// Package order explores one order of steps where one is enough.
//
// Three rules work together. Each leaves, from every state, a successor that is no
// farther from any violation; docs/reductions.md gives the arguments.
//
//   - If what the other actors can still do cannot meet the next steps of a few,
//     only those few are taken.
//   - If that leaves a single step, it is taken at once, and the state before it is not stored.
//   - Otherwise every actor moves, but steps that nobody else can observe wait until
//     they lead to one that can be observed.
package order

import (
	"math/bits"
	"slices"

	"acton/internal/host"
	"acton/internal/vm"
	"acton/semantics/internal/local"
)

// Reducer is the reduced next-state function of one worker.
type Reducer struct {
	s       *local.Stepper
	futures *Futures // nil if they are not known
	cache   []itemCache
	items   []item
	fired   []firing
	delays  []*[delaySlots]*delay
	current []*delay // of the state being expanded
	idle    delay
	// blockers are the rivals of each enabled actor in the state being expanded.
	blockers [MostActors]uint64
	enabled  uint64
	hurried  int // steps so far
}

// firing is what decides a step. Unlike the memo's pointers, it is the same in every run.
type firing struct {
	actor int
	core  uint64
	head  *local.Message
}

// New returns a reducer. Without futures it only postpones silent steps.
func New(s *local.Stepper, futures *Futures) *Reducer {
	n := len(s.Actors)
	return &Reducer{s: s, futures: futures, cache: make([]itemCache, n), delays: make([]*[delaySlots]*delay, n), current: host.Private[*delay](n)}
}

// Successors implements local.Next.
func (r *Reducer) Successors(n *local.Node, emit func(*local.Node)) {
	few := r.enough(n)
	if few == 0 {
		r.postpone(n, func(next *local.Node) { emit(r.hurry(n, next, mostSticky)) })
		return
	}
	for ; few != 0; few &= few - 1 {
		actor := bits.TrailingZeros64(few)
		step := r.s.StepOf(actor, &n.Actors[actor])
		for i := range step.Outcomes {
			next := r.s.Copy(n)
			r.s.Do(next, actor, &step.Outcomes[i])
			emit(r.hurry(n, next, 0))
		}
	}
}

func enabledIn(n *local.Node) (enabled uint64) {
	for i := range n.Actors {
		if n.Actors[i].Enabled() {
			enabled |= 1 << i
		}
	}
	return enabled
}

// enough returns the smallest set of actors whose steps stand for all, or 0 if
// only all of them do. No sticky step is in it, so it cannot go round a cycle.
func (r *Reducer) enough(n *local.Node) uint64 {
	if r.futures == nil {
		return 0
	}
	enabled := enabledIn(n)
	if r.enabled = 0; enabled&(enabled-1) == 0 || !r.gather(n) {
		return 0
	}
	r.enabled = enabled
	var sticky uint64
	for rest := enabled; rest != 0; rest &= rest - 1 {
		actor := bits.TrailingZeros64(rest)
		step := r.s.StepOf(actor, &n.Actors[actor])
		if r.blockers[actor] = r.rivals(n, actor, step); r.sticky(n, actor, step) {
			sticky |= 1 << actor
		}
	}
	best := enabled
	for rest := enabled; rest != 0; rest &= rest - 1 {
		set := rest & -rest
		for todo := set; todo != 0 && set&sticky == 0; {
			more := r.blockers[bits.TrailingZeros64(todo)] & enabled &^ set
			set, todo = set|more, todo&(todo-1)|more
		}
		if set&sticky == 0 && bits.OnesCount64(set) < bits.OnesCount64(best) {
			best = set
		}
	}
	if best == enabled {
		return 0
	}
	return best
}

// Bounds on one run of hurried steps. Only sticky steps can make it endless.
const (
	mostSticky  = 64
	mostHurried = 1 << 10
)

// hurry takes, in place, the steps that have one outcome and no rival. It takes a
// sticky step only while its allowance lasts, and never the same one twice. It looks
// only at the actors that have changed since from, or whose rivals all have.
func (r *Reducer) hurry(from, n *local.Node, allowance int) *local.Node {
	if r.futures == nil || n.Fault != vm.NoFault {
		return n
	}
	var touched uint64
	for i := range n.Actors {
		if !n.Actors[i].Same(&from.Actors[i]) {
			touched |= 1 << i
		}
	}
	r.fired = r.fired[:0]
	for todo, steps := touched|r.freedBy(touched), 0; steps < mostHurried; steps++ {
		actor, step := r.unrivalled(n, &todo, allowance)
		if step == nil {
			break
		}
		r.s.Do(n, actor, &step.Outcomes[0])
		changed := uint64(1) << actor
		for _, send := range step.Outcomes[0].Sends {
			changed |= 1 << send.To
		}
		touched |= changed
		todo |= changed | r.freedBy(touched)
		r.hurried++
	}
	return n
}

func (r *Reducer) freedBy(touched uint64) (freed uint64) {
	for rest := r.enabled; rest != 0; rest &= rest - 1 {
		if r.blockers[bits.TrailingZeros64(rest)]&^touched == 0 {
			freed |= rest & -rest
		}
	}
	return freed
}

// unrivalled takes actors out of todo until one has a step that can be hurried.
func (r *Reducer) unrivalled(n *local.Node, todo *uint64, allowance int) (int, *local.Step) {
	enabled := enabledIn(n)
	if enabled&(enabled-1) == 0 {
		allowance = 0 // a lone actor has no orders to save, and may be counting for ever
	}
	if *todo &= enabled; *todo == 0 || !r.gather(n) {
		return 0, nil
	}
	for ; *todo != 0; *todo &= *todo - 1 {
		actor := bits.TrailingZeros64(*todo)
		own := &n.Actors[actor]
		step := r.s.StepOf(actor, own)
		if len(step.Outcomes) > 1 || r.rivals(n, actor, step) != 0 {
			continue
		}
		if r.sticky(n, actor, step) {
			this := firing{actor: actor, core: own.Core.Hash, head: own.Head()}
			if len(r.fired) >= allowance || slices.Contains(r.fired, this) {
				continue
			}
			r.fired = append(r.fired, this)
		}
		return actor, step
	}
	return 0, nil
}
