package order

import (
	"math/bits"
	"slices"

	"acton/internal/space"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

const (
	// These bound one compressed run. Only proviso steps could make it endless.
	maxProvisoSteps = 256
	maxCompressed   = 1 << 10
	maxScanned      = 1 << 15 // queued messages looked at, since each step looks through every mailbox
	// stopEvery is about how many proviso steps lie between two at which a run stops.
	stopEvery = 32
)

// compress extends the transition from one state to n by further steps, in place, so that the
// states between them are never stored.
//
// A step can be added if it has one outcome and no dependents. It is then a stubborn set by
// itself, and the state before it would have had just that successor. Such a step is invisible,
// so the skipped state looks the same to every property as the one after it. Up to allowance
// proviso steps may be added too. The caller allows them only after a fully expanded state, which
// is all that the cycle proviso asks for.
//
// To save time, compress tries only the actors that the transition has changed, and those whose
// dependents it has all changed. To miss a step costs a stored state, and is never wrong.
func (r *Reducer) compress(from, n *local.Node, allowance int) *local.Node {
	if r.footprints == nil || n.Fault != vm.NoFault {
		return n
	}
	var touched uint64
	for i := range n.Actors {
		if !n.Actors[i].Same(&from.Actors[i]) {
			touched |= 1 << i
		}
	}
	r.proviso.reset()
	given, scanLimit := touched, r.scanned+maxScanned
	for todo, steps := touched|r.freedBy(touched), 0; steps < maxCompressed && r.scanned < scanLimit; steps++ {
		actor, step := r.nextCompressible(n, &todo, allowance)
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
		r.compressed++
	}
	// An actor that only came back to where it was need not be tried for the next successor.
	for moved := touched &^ given; moved != 0 && len(r.proviso) > 0; moved &= moved - 1 {
		if actor := bits.TrailingZeros64(moved); n.Actors[actor].Hash() == from.Actors[actor].Hash() {
			r.circling |= 1 << actor
		}
	}
	return n
}

// freedBy returns the enabled actors whose dependents have all been touched.
func (r *Reducer) freedBy(touched uint64) (freed uint64) {
	for rest := r.enabled &^ r.circling; rest != 0; rest &= rest - 1 {
		if r.dependents[bits.TrailingZeros64(rest)]&^touched == 0 {
			freed |= rest & -rest
		}
	}
	return freed
}

// nextCompressible takes actors out of todo until one has a step that can be compressed.
func (r *Reducer) nextCompressible(n *local.Node, todo *uint64, allowance int) (int, *local.Step) {
	enabled := enabledIn(n)
	if enabled&(enabled-1) == 0 {
		allowance = 0 // a lone actor has no orders to save, and may be counting for ever
	}
	if *todo &= enabled; *todo == 0 || !r.listPending(n) {
		return 0, nil
	}
	for ; *todo != 0; *todo &= *todo - 1 {
		actor := bits.TrailingZeros64(*todo)
		own := &n.Actors[actor]
		step := r.s.StepOf(actor, own)
		if len(step.Outcomes) == 1 && r.dependentsOf(n, actor, step) == 0 && (!r.isProvisoStep(n, actor, step) || r.admitProvisoStep(actor, own, allowance)) {
			return actor, step
		}
	}
	return 0, nil
}

func (r *Reducer) admitProvisoStep(actor int, own *local.Actor, allowance int) bool {
	step := space.Mix(own.Core.Hash, uint64(actor))
	if head := own.Head(); head != nil {
		step = space.Mix(step, head.Hash)
	}
	return r.proviso.admit(step, allowance)
}

// provisoRun is the proviso steps of one compressed run, as hashes of their content.
type provisoRun []uint64

func (p *provisoRun) reset() { *p = (*p)[:0] }

// admit reports whether to compress a proviso step, and records it if so.
//
// Runs that enter a cycle at different states save nothing unless they stop at the same ones. So
// the content of a step decides, and not the length of the run. A run stops before each step whose
// hash is a multiple of stopEvery. On a cycle that has no such step, it stops when it meets the
// step with the least hash for the second time.
func (p *provisoRun) admit(step uint64, allowance int) bool {
	if len(*p) >= allowance || step%stopEvery == 0 {
		return false
	}
	for _, earlier := range slices.Backward(*p) {
		if earlier == step {
			return false
		}
		if earlier < step {
			break
		}
	}
	*p = append(*p, step)
	return true
}
