package order

import (
	"math/bits"
	"slices"

	"acton/internal/space"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

const (
	// Bounds on one run of hurried steps. Only sticky steps can make it endless.
	mostSticky  = 256
	mostHurried = 1 << 10
	mostScanned = 1 << 15 // each step looks through every mailbox
	// landmarkEvery is about how many sticky steps lie between two at which a run stops.
	landmarkEvery = 32
)

// hurry takes, in place, the steps that have one outcome and no rival. It takes sticky
// steps only within its allowance. It looks only at the actors that have changed since
// from, or whose rivals all have.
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
	given, tired := touched, r.scanned+mostScanned
	for todo, steps := touched|r.freedBy(touched), 0; steps < mostHurried && r.scanned < tired; steps++ {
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
	for moved := touched &^ given; moved != 0 && len(r.fired) > 0; moved &= moved - 1 {
		if actor := bits.TrailingZeros64(moved); n.Actors[actor].Hash() == from.Actors[actor].Hash() {
			r.resting |= 1 << actor
		}
	}
	return n
}

func (r *Reducer) freedBy(touched uint64) (freed uint64) {
	for rest := r.enabled &^ r.resting; rest != 0; rest &= rest - 1 {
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
		if len(step.Outcomes) == 1 && r.rivals(n, actor, step) == 0 && (!r.sticky(n, actor, step) || r.fire(actor, own, allowance)) {
			return actor, step
		}
	}
	return 0, nil
}

// fire reports whether to hurry a sticky step. Runs merge only if they stop at the same
// places wherever they began, so the content of steps picks those places: a few steps
// are landmarks, and a cycle that has none is left before its least step.
func (r *Reducer) fire(actor int, own *local.Actor, allowance int) bool {
	step := space.Mix(own.Core.Hash, uint64(actor))
	if head := own.Head(); head != nil {
		step = space.Mix(step, head.Hash)
	}
	if len(r.fired) >= allowance || step%landmarkEvery == 0 {
		return false
	}
	for _, earlier := range slices.Backward(r.fired) {
		if earlier == step {
			return false
		}
		if earlier < step {
			break
		}
	}
	r.fired = append(r.fired, step)
	return true
}
