package machine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics/internal/local"
	"acton/semantics/internal/world"
)

// Run is one execution under way. Its methods take an actor by its index in the trace's
// states, or by its number. For an instance the two are the same.
type Run struct {
	machine *Machine
	now     moment
	trace   trace.Trace
	offers  []world.Offer // of now, once they are needed
}

// moment is a state with what a trace needs to know of its past. Its slices are never changed in place.
type moment struct {
	node     *local.Node
	view     trace.State
	slots    []int           // by index of view
	handling []trace.Message // the last message that each actor took
	sent     int
	origin   int64 // the absolute time at which the state's own times count from zero
	failed   bool
	// aliases gives, for a name that a reduced search gave an actor, the name that it has in this run.
	aliases map[int]int
}

// At starts a run in the middle.
func (m *Machine) At(config ir.Config) *Run { return m.from(m.rules.Import(config)) }

func (m *Machine) from(n *local.Node) *Run {
	now := moment{node: n, slots: m.rules.Present(nil, n)}
	m.describe(&now, nil)
	for i, actor := range now.view {
		now.handling[i] = trace.Message{Name: actor.Handling, From: i, To: i}
	}
	return &Run{machine: m, now: now, trace: trace.Trace{Start: trace.Step{Actor: -1, After: now.view}}}
}

// View describes a configuration.
func (m *Machine) View(config ir.Config) trace.State { return m.At(config).now.view }

// Trace returns the run so far. Later steps extend it.
func (r *Run) Trace() *trace.Trace { return &r.trace }

// Forget drops the steps so far, so that an endless run takes no more memory.
func (r *Run) Forget() {
	r.trace = trace.Trace{Start: trace.Step{Actor: -1, After: r.now.view, Fault: r.trace.Last().Fault}}
}

// Fork returns an independent run at the same state, without the steps so far.
func (r *Run) Fork() *Run {
	fork := *r
	fork.Forget()
	return &fork
}

// Key is equal for two runs exactly when their states are.
func (r *Run) Key() string {
	var key []byte
	for _, a := range r.Config() {
		key = ir.AppendWords(key, []ir.Value{ir.Value(a.Actor), ir.Value(a.Life), a.Clock, ir.Truth(a.Duplicate), ir.Value(len(a.Mailbox))})
		key = ir.AppendWords(ir.AppendWords(key, a.Vars), a.Frame)
		for _, m := range a.Mailbox {
			if m.Index == ir.ReplyMessage {
				m.Sender = ir.Nobody
			}
			key = ir.AppendWords(ir.AppendWords(key, []ir.Value{ir.Value(m.Index), m.Sender, m.Arrival, m.Deadline}), m.Args)
		}
	}
	return string(key)
}

// Config returns the current state.
func (r *Run) Config() ir.Config { return r.machine.rules.Export(r.now.node) }

// slotOf returns the slot of an actor, or -1 if the run has never had it.
func (r *Run) slotOf(actor int) int {
	switch {
	case actor == ir.Environment:
		return r.machine.rules.Environment()
	case ir.IsMade(actor):
		if i := slices.IndexFunc(r.now.view, func(a *trace.Actor) bool { return a.Number == actor }); i >= 0 {
			return r.now.slots[i]
		}
	case actor >= 0 && actor < len(r.now.slots):
		return r.now.slots[actor]
	}
	return -1
}

// Vars is the current state as ir.Variables.
func (r *Run) Vars(actor int) []ir.Value {
	if actor == ir.Environment {
		return r.machine.rules.Situation(nil, r.now.node)
	}
	if slot := r.slotOf(actor); slot >= 0 {
		return r.now.node.Actors[slot].Core.Vars
	}
	return nil
}

// Stuck reports whether some actors wait for each other's replies.
func (r *Run) Stuck() bool { return ir.Situation(r.Vars(ir.Environment)).Ending() == ir.Stuck }

func (r *Run) all() []world.Offer {
	if r.offers == nil && !r.now.failed {
		r.offers = r.machine.rules.Offers([]world.Offer{}, r.now.node)
	}
	return r.offers
}

// Enabled lists, by index, the actors that can take a step which is no fault. It has just
// ir.Environment when time must pass. At a stop, and after a failed step, it is empty.
func (r *Run) Enabled() []int { return r.movers(false) }

// Movers is Enabled with the actors to which a fault can happen.
func (r *Run) Movers() []int { return r.movers(true) }

func (r *Run) movers(faults bool) []int {
	var actors []int
	for _, offer := range r.all() {
		if faults || !offer.Action.IsFault() {
			actors = append(actors, r.machine.indexOf(&r.now, offer.Slot))
		}
	}
	slices.Sort(actors)
	return slices.Compact(actors)
}

func (r *Run) offersOf(actor int) []world.Offer {
	slot, offers := r.slotOf(actor), r.all()
	first := slices.IndexFunc(offers, func(o world.Offer) bool { return o.Slot == slot })
	if first < 0 {
		return nil
	}
	end := first
	for end < len(offers) && offers[end].Slot == slot {
		end++
	}
	return offers[first:end]
}

// Offers lists what an actor can do next: its own steps first, and then its faults.
func (r *Run) Offers(actor int) []trace.Offer {
	var plain []trace.Offer
	for _, offer := range r.offersOf(actor) {
		plain = append(plain, r.machine.rules.Plain(&r.now.node.Actors[offer.Slot], &offer))
	}
	return plain
}

// offer returns one of an actor's offers, or says why there is none.
func (r *Run) offer(actor, nth int) (*world.Offer, error) {
	offers, slot := r.offersOf(actor), r.slotOf(actor)
	switch {
	case r.now.failed:
		return nil, errors.New("the run has already failed")
	case nth >= 0 && nth < len(offers):
		return &offers[nth], nil
	case actor == ir.Environment:
		return nil, errors.New("time cannot pass here")
	case slot < 0 && r.machine.program.Has(actor):
		return nil, fmt.Errorf("%s has not been made", r.machine.program.Name(actor))
	case slot < 0:
		return nil, fmt.Errorf("the model has no actor number %d", actor+1)
	}
	name, own := r.machine.program.Name(r.machine.rules.At(slot).Number), &r.now.node.Actors[slot]
	switch {
	case len(offers) > 0:
		return nil, fmt.Errorf("%s cannot take that step, and has %s to pick from", name, count(len(offers), "other"))
	case own.Core.Life == ir.Absent:
		return nil, fmt.Errorf("%s is not alive", name)
	case own.Core.Life == ir.Crashed:
		return nil, fmt.Errorf("%s has crashed", name)
	case own.Enabled():
		return nil, fmt.Errorf("%s must wait", name)
	}
	return nil, fmt.Errorf("%s has no message to handle", name)
}

// Step lets an actor take one step that is no fault. If it has several on offer, pick first chooses among those.
func (r *Run) Step(ctx context.Context, actor int, pick Picker) (*trace.Step, error) {
	own := slices.IndexFunc(r.offersOf(actor), func(o world.Offer) bool { return o.Action.IsFault() })
	if own < 0 {
		own = len(r.offersOf(actor))
	}
	nth := min(own-1, 0)
	if own > 1 {
		nth = pick(own)
	}
	return r.Take(ctx, actor, nth, pick)
}

// Take takes one of an actor's offers.
func (r *Run) Take(ctx context.Context, actor, offer int, pick Picker) (*trace.Step, error) {
	taken, err := r.offer(actor, offer)
	if err != nil {
		return nil, err
	}
	next, step, err := r.one(ctx, taken, pick)
	if err != nil {
		return nil, err
	}
	r.advance(next, step)
	return r.trace.Last(), nil
}

// Options lists every step that an actor could take, its faults included, and takes none.
func (r *Run) Options(ctx context.Context, actor int) ([]trace.Step, error) {
	_, err := r.offer(actor, 0)
	var steps []trace.Step
	for offers := r.offersOf(actor); len(offers) > 0 && err == nil; offers = offers[1:] {
		err = r.each(ctx, &offers[0], nil, func(_ moment, step trace.Step) { steps = append(steps, step) })
	}
	return steps, err
}

func (r *Run) advance(next moment, step trace.Step) {
	r.now, r.trace.Steps, r.offers = next, append(r.trace.Steps, step), nil
}

func (r *Run) one(ctx context.Context, offer *world.Offer, pick Picker) (next moment, step trace.Step, err error) {
	err = r.each(ctx, offer, pick, func(m moment, s trace.Step) { next, step = m, s })
	return next, step, err
}

// each visits the outcomes of an offer: all, or the one that pick chooses.
func (r *Run) each(ctx context.Context, offer *world.Offer, pick Picker, visit func(moment, trace.Step)) error {
	m := r.machine
	from, first := m.open(r.now, offer)
	return m.outcomes(ctx, pick, func(emit func(*local.Node)) { m.rules.Apply(from.node, offer, emit) }, func(n *local.Node) {
		step := first
		next := m.record(from, n, &step)
		m.close(&r.now, &next, offer, &step)
		visit(next, step)
	})
}
