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

	"acton/internal/vm"
	"acton/semantics/internal/local"
)

// Reducer is the reduced next-state function of one worker.
type Reducer struct {
	// Work counts the steps taken and the conflicts looked for, as a measure of cost.
	Work int

	s       *local.Stepper
	futures *Futures // nil if they are not known
	cache   []itemCache
	items   []item
	fired   []firing
	delays  []delay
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
	return &Reducer{s: s, futures: futures, cache: make([]itemCache, n), delays: make([]delay, n)}
}

// Successors implements local.Next.
func (r *Reducer) Successors(n *local.Node, emit func(*local.Node)) {
	few := r.enough(n)
	if few == 0 {
		r.postpone(n, func(next *local.Node) { emit(r.hurry(next, mostSticky)) })
		return
	}
	for ; few != 0; few &= few - 1 {
		actor := bits.TrailingZeros64(few)
		step := r.s.StepOf(actor, &n.Actors[actor])
		for i := range step.Outcomes {
			emit(r.hurry(r.after(n, actor, &step.Outcomes[i]), 0))
		}
	}
}

func (r *Reducer) after(n *local.Node, actor int, o *local.Outcome) *local.Node {
	next := r.s.Copy(n)
	r.do(next, actor, o)
	return next
}

func (r *Reducer) do(n *local.Node, actor int, o *local.Outcome) {
	r.Work++
	r.s.Do(n, actor, o)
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
	if enabled&(enabled-1) == 0 || !r.gather(n) {
		return 0
	}
	var needs [MostActors]uint64
	for rest := enabled; rest != 0; rest &= rest - 1 {
		actor := bits.TrailingZeros64(rest)
		needs[actor] = enabled
		if step := r.s.StepOf(actor, &n.Actors[actor]); !r.sticky(n, actor, step) {
			needs[actor] = (r.rivals(n, actor, step) | 1<<actor) & enabled
		}
	}
	best := enabled
	for rest := enabled; rest != 0; rest &= rest - 1 {
		set := rest & -rest
		for todo := set; todo != 0 && set != enabled; {
			more := needs[bits.TrailingZeros64(todo)] &^ set
			set, todo = set|more, todo&(todo-1)|more
		}
		if bits.OnesCount64(set) < bits.OnesCount64(best) {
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
// sticky step only while its allowance lasts, and never the same one twice.
func (r *Reducer) hurry(n *local.Node, allowance int) *local.Node {
	if r.futures == nil {
		return n
	}
	r.fired = r.fired[:0]
	for range mostHurried {
		if n.Fault != vm.NoFault || !r.hurryOne(n, allowance) {
			break
		}
	}
	return n
}

func (r *Reducer) hurryOne(n *local.Node, allowance int) bool {
	enabled := enabledIn(n)
	if enabled&(enabled-1) == 0 {
		allowance = 0 // a lone actor has no orders to save, and may be counting for ever
	}
	if !r.gather(n) {
		return false
	}
	for ; enabled != 0; enabled &= enabled - 1 {
		actor := bits.TrailingZeros64(enabled)
		step := r.s.StepOf(actor, &n.Actors[actor])
		if len(step.Outcomes) > 1 {
			continue
		}
		sticky := r.sticky(n, actor, step)
		this := firing{actor: actor, core: n.Actors[actor].Core.Hash, head: n.Actors[actor].Head()}
		if sticky && (len(r.fired) >= allowance || slices.Contains(r.fired, this)) || r.rivals(n, actor, step) != 0 {
			continue
		}
		if sticky {
			r.fired = append(r.fired, this)
		}
		r.do(n, actor, &step.Outcomes[0])
		return true
	}
	return false
}
