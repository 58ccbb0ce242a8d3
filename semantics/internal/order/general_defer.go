package order

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

// deferral is the state of expandFully.
type deferral struct {
	present []int
	runs    []generalRun    // by slot
	offers  [][]world.Offer // by slot: what is on offer after the run
	// ahead says, by slot, how many local steps the actor must also be able to take before an arrival.
	ahead    []int
	arrivals []int // by slot, for one step
	bounded  bool  // some step passed --max-actors or --mailbox
}

// expandFully gives the successors of a state in which every actor moves.
//
// Nobody can tell when a local step was taken or a message was lost, so both wait until they are
// needed. A transition is an actor's local run, then the losses that uncover a message, and then one
// other step. Any run to a violation can be reordered to begin with such a transition, except in three
// cases, each of which gets transitions of its own:
//
//   - An arrival does not commute with its receiver's local run. The receiver may then go first.
//   - A step passes a bound that it might not pass after deferred steps. All steps are then taken singly.
//   - Only deferred steps are left, and they end in a stop. All are then taken at once.
func (g *General) expandFully(n *local.Node, emit emitter) {
	d := g.findRuns(n)
	for _, slot := range d.present {
		run := &d.runs[slot]
		if offers := d.offers[slot]; len(offers) > 0 && !g.r.Interrupted {
			g.takeOffers(g.catchUp(n, slot, run, run.steps), offers, run.steps, emit)
		}
	}
	if d.bounded {
		g.r.Successors(n, func(next *local.Node) { emit(next, 1) })
		return
	}
	for _, slot := range d.present {
		if steps := d.ahead[slot]; steps > 0 {
			emit(g.catchUp(n, slot, &d.runs[slot], steps), steps)
		}
	}
	g.runToStop(n, emit)
}

func (g *General) findRuns(n *local.Node) *deferral {
	d := &g.deferred
	d.present, d.bounded = g.r.Present(d.present[:0], n), false
	d.runs, d.ahead, d.arrivals = zeroed(d.runs, len(n.Actors)), zeroed(d.ahead, len(n.Actors)), zeroed(d.arrivals, len(n.Actors))
	for len(d.offers) < len(n.Actors) {
		d.offers = append(d.offers, nil)
	}
	busy := 0
	for _, slot := range d.present {
		busy += int(ir.Truth(n.Actors[slot].Enabled()))
	}
	for _, slot := range d.present {
		own := &n.Actors[slot]
		d.runs[slot].to, d.offers[slot] = *own, append(d.offers[slot][:0], g.offersOf(n, slot, own)...)
		if !onlyRun(d.offers[slot]) {
			continue
		}
		// A lone actor has no orders to save, and may be counting for ever.
		if run := g.runOf(n, slot); run.steps > 0 && (busy > 1 || !run.cut) {
			d.runs[slot], d.offers[slot] = run, append(d.offers[slot][:0], g.offersOf(n, slot, &run.to)...)
		}
	}
	return d
}

func zeroed[T int | bool | generalRun | member](list []T, n int) []T {
	list = slices.Grow(list[:0], n)[:n]
	clear(list)
	return list
}

// takeOffers takes some offers of one actor, in a state that some steps have led to.
func (g *General) takeOffers(n *local.Node, offers []world.Offer, steps int, emit emitter) {
	for i := 0; i < len(offers) && !g.interrupted(); i++ {
		switch offer := offers[i]; {
		case offer.Action == trace.Lose && g.defersLoss(offer.Slot):
			g.uncover(n, offer, steps, emit)
		case !g.needless(n, &offer):
			for _, next := range g.apply(n, offer) {
				g.noteConflicts(next, offer.Slot)
				if emit(next, steps+1); g.interrupted() {
					return
				}
			}
		}
	}
}

// defersLoss reports whether an actor's losses can wait. They cannot if a fuller mailbox would drop
// other messages, or hold back a timeout.
func (g *General) defersLoss(slot int) bool { return g.failsWhenFull(slot) && !g.r.HasTimeout(slot) }

// uncover loses a message only in order to go on with the next of its queue. A bag has no next.
func (g *General) uncover(n *local.Node, loss world.Offer, steps int, emit emitter) {
	box := n.Actors[loss.Slot].Box
	if g.unordered() || loss.Index+1 == len(box) || !g.r.Policy.FIFO() && box[loss.Index+1].Sender != loss.Message.Sender {
		return
	}
	n = g.takeSure(n, loss)
	offers := slices.DeleteFunc(slices.Clone(g.offersOf(n, loss.Slot, &n.Actors[loss.Slot])), func(o world.Offer) bool {
		return o.Message == nil || o.Index != loss.Index
	})
	g.takeOffers(n, offers, steps+1, emit)
}

func (g *General) unordered() bool { return g.r.Settings.Network == ir.NetworkUnordered }

// needless reports whether an offer only takes a message and ignores it, where that leads nowhere new.
// With losses to spare it is one more way to lose the message. And a message that stays in a bag is in
// nobody's way, unless a stop has to be reached.
func (g *General) needless(n *local.Node, offer *world.Offer) bool {
	if offer.Action != trace.Run || offer.Message == nil || offer.Message.Own || !g.defersLoss(offer.Slot) ||
		g.r.Settings.Faults.Lose != ir.Any && (!g.unordered() || g.summary.stopsMatter) {
		return false
	}
	own := n.Actors[offer.Slot]
	return !slices.ContainsFunc(g.firstPart(offer, own).Outcomes, func(o local.Outcome) bool {
		return o.Fault != vm.NoFault || o.Core != own.Core || len(o.Sends) > 0 || o.Query != nil
	})
}

// noteConflicts looks for the sends of a step that do not commute with their receiver's local run: it
// sends to itself and the two messages share a queue, or the mailbox can be full.
func (g *General) noteConflicts(next *local.Node, mover int) {
	d := &g.deferred
	d.bounded = d.bounded || next.Fault.IsBound()
	for event := next.Events; event != nil; event = event.Before {
		for i := 0; event.Outcome != nil && i < len(event.Outcome.Sends); i++ {
			send := &event.Outcome.Sends[i]
			if send.To == mover || send.To >= len(d.runs) || d.runs[send.To].steps == 0 || send.Index == ir.ReplyMessage {
				continue
			}
			run := &d.runs[send.To]
			if d.arrivals[send.To]++; d.arrivals[send.To] > run.room {
				d.ahead[send.To] = 1
			} else if g.r.Policy.FIFO() && d.ahead[send.To] == 0 {
				d.ahead[send.To] = run.ownSend
			}
		}
	}
	clear(d.arrivals)
}

// runToStop takes all deferred steps, if that leads to a stop.
func (g *General) runToStop(n *local.Node, emit emitter) {
	d, losing := &g.deferred, g.summary.stopsMatter && g.r.Settings.Faults.Lose != 0
	for _, slot := range d.present {
		end := &d.runs[slot].to
		losable := losing && !end.Busy() && g.defersLoss(slot) && !slices.ContainsFunc(end.Box, func(m *local.Message) bool { return m.Own })
		if !losable && hasWork(d.offers[slot]) {
			return
		}
	}
	steps := 0
	for _, slot := range d.present {
		n, steps = g.catchUp(n, slot, &d.runs[slot], d.runs[slot].steps), steps+d.runs[slot].steps
		for !g.interrupted() {
			offers := g.offersOf(n, slot, &n.Actors[slot])
			if !hasWork(offers) {
				break
			}
			loss := slices.IndexFunc(offers, func(o world.Offer) bool { return o.Action == trace.Lose })
			if loss < 0 {
				return // the budget is too small
			}
			n, steps = g.takeSure(n, offers[loss]), steps+1
		}
	}
	if steps > 0 {
		emit(n, steps)
	}
}
