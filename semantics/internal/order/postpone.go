package order

import (
	"slices"

	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

const (
	// longestDelay bounds the silent steps that wait together. An actor with more may
	// have no end of them, and takes them one by one.
	longestDelay = 8
	mostVariants = 256
	delaySlots   = 256
)

// delay is the silent steps that an actor can take in a row: those with one outcome
// that touch no other mailbox and that no property sees.
type delay struct {
	outcomes []*local.Outcome
	states   []local.Actor // before each, and after the last
	loud     *local.Step   // what follows them; nil if the actor runs out of work
}

// delayOf looks in a small cache first, since an actor is in the same state again and again.
func (r *Reducer) delayOf(actor int, own *local.Actor) *delay {
	if r.delays[actor] == nil {
		r.delays[actor] = new([delaySlots]*delay)
	}
	slot := &r.delays[actor][own.Slot(0)%delaySlots]
	if *slot == nil {
		*slot = &delay{}
	} else if (*slot).states[0].Equal(own) {
		return *slot
	}
	d := *slot
	r.measure(d, actor, *own)
	// The stepper's Reset takes back the mailboxes, so the delay keeps its own.
	for i := range d.states {
		d.states[i].Box = slices.Clip(slices.Clone(d.states[i].Box))
	}
	return d
}

func (r *Reducer) measure(d *delay, actor int, own local.Actor) {
	d.outcomes, d.states, d.loud = d.outcomes[:0], append(d.states[:0], own), nil
	for own.Enabled() {
		step := r.s.StepOf(actor, &own)
		if !r.silent(own, actor, step) {
			d.loud = step
			return
		}
		if len(d.outcomes) == longestDelay {
			d.outcomes, d.states, d.loud = d.outcomes[:0], d.states[:1], r.s.StepOf(actor, &d.states[0])
			return
		}
		o := &step.Outcomes[0]
		r.s.Take(actor, &own)
		for _, send := range o.Sends {
			r.s.Push(&own, send.Message)
		}
		own.Core = o.Core
		d.outcomes, d.states = append(d.outcomes, o), append(d.states, own)
	}
}

func (r *Reducer) silent(own local.Actor, actor int, step *local.Step) bool {
	o := &step.Outcomes[0]
	return len(step.Outcomes) == 1 && !step.Visible && o.Fault == vm.NoFault &&
		!slices.ContainsFunc(o.Sends, func(s local.Send) bool { return s.To != actor }) && r.fits(own, actor, actor, o)
}

// catchUp lets an actor take the first count of its silent steps, in place.
func (r *Reducer) catchUp(n *local.Node, actor, count int) {
	d := r.current[actor]
	if count > 0 && !r.s.Tracing {
		n.Actors[actor] = d.states[count]
		return
	}
	for _, o := range d.outcomes[:count] {
		r.s.Do(n, actor, o)
	}
}

// postpone gives every actor's next step that is not silent, after the silent ones before it.
func (r *Reducer) postpone(n *local.Node, emit func(*local.Node)) {
	quiet, waiting := true, false
	for actor := range n.Actors {
		d := &r.idle
		if own := &n.Actors[actor]; own.Enabled() {
			d = r.delayOf(actor, own)
		}
		r.current[actor], quiet, waiting = d, quiet && d.loud == nil, waiting || len(d.outcomes) > 0
	}
	if quiet && waiting { // only silent steps are left, and they end in a stop
		end := r.s.Copy(n)
		for actor := range n.Actors {
			r.catchUp(end, actor, len(r.current[actor].outcomes))
		}
		emit(end)
		return
	}
	for actor := range n.Actors {
		d := r.current[actor]
		for i := 0; d.loud != nil && i < len(d.loud.Outcomes); i++ {
			ready, variants := r.s.Copy(n), 0
			r.catchUp(ready, actor, len(d.outcomes))
			if !r.deliver(ready, actor, &d.loud.Outcomes[i], 0, &variants, emit) {
				r.s.Successors(n, emit)
				return
			}
		}
	}
}

// deliver takes an outcome once for each point that its receivers, from send number
// first on, may have reached in their own silent steps, where the point matters: after
// a send to itself, or anywhere if the mailbox can be full. It reports false if there are too many.
func (r *Reducer) deliver(n *local.Node, actor int, o *local.Outcome, first int, variants *int, emit func(*local.Node)) bool {
	for s := first; s < len(o.Sends); s++ {
		to := o.Sends[s].To
		d := r.current[to]
		if to == actor || len(d.outcomes) == 0 || slices.ContainsFunc(o.Sends[:s], func(e local.Send) bool { return e.To == to }) {
			continue
		}
		for taken, silent := range d.outcomes {
			if len(silent.Sends) > 0 || !r.fits(d.states[taken], to, actor, o) {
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
	return *variants <= mostVariants
}
