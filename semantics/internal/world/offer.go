package world

import (
	"acton/internal/ir"
	"acton/internal/space"
	"acton/internal/trace"
	"acton/semantics/internal/local"
	"acton/semantics/internal/mailbox"
	"acton/semantics/internal/vm"
)

// Offer is one thing that can happen next, before any choice is made.
type Offer struct {
	Slot    int // the environment's for a Tick
	Action  trace.Action
	Message *local.Message // the one that is taken, lost or duplicated, or the timeout
	Index   int            // of that message in the mailbox, or of the strand that goes on
	Nth     int            // its place among its actor's offers
	Wait    int64          // for a Tick, how much time passes
}

// Own appends what one actor could do, whatever the rest of the state: first its own
// steps, and then its faults. Time, priorities and budgets are left to the caller.
func (r *Rules) Own(offers []Offer, slot int, a *local.Actor) []Offer {
	if a.Core.Life != ir.Alive {
		return offers
	}
	t, faults := r.At(slot), &r.Settings.Faults
	switch {
	case a.Busy():
		r.strands = vm.Strands(r.strands[:0], a.Core.Frame)
		for i := range r.strands {
			if missingReply(&r.strands[i], a.Box, 0) < 0 {
				offers = append(offers, Offer{Slot: slot, Index: i})
			}
		}
	case len(a.Box) > 0:
		r.indexes = r.Policy.Offered(r.indexes[:0], a.Box, t.Class.Class)
		for _, action := range [...]trace.Action{trace.Run, trace.Lose, trace.Duplicate} {
			for _, i := range r.indexes {
				if action == trace.Run || !a.Box[i].Own && *budgetOf(faults, action) != 0 {
					offers = append(offers, Offer{Slot: slot, Action: action, Message: a.Box[i], Index: i})
				}
			}
		}
	case r.HasTimeout(slot):
		timeout := r.Post(slot, &ir.Envelope{Index: r.timeouts[r.Program.ClassIndex(t.Number)], Sender: ir.ActorValue(t.Number)})
		offers = append(offers, Offer{Slot: slot, Action: trace.Timeout, Message: timeout})
	}
	for _, action := range [...]trace.Action{trace.Crash, trace.Restart} {
		if *budgetOf(faults, action) != 0 && r.isFaulty(t.Number) {
			offers = append(offers, Offer{Slot: slot, Action: action})
		}
	}
	return offers
}

// HasTimeout reports whether the class of a slot's actor has a timeout.
func (r *Rules) HasTimeout(slot int) bool {
	return r.timeouts[r.Program.ClassIndex(r.At(slot).Number)] >= 0
}

// missingReply returns the first reply, from the given one on, that a strand needs and a mailbox lacks, or -1.
func missingReply(s *vm.Strand, box []*local.Message, from int) int {
	for i := from; i < s.Awaited(); i++ {
		if ticket, _ := s.Reply(i); replyIndex(box, ticket) < 0 {
			return i
		}
	}
	return -1
}

func replyIndex(box []*local.Message, ticket ir.Value) int {
	for i := range mailbox.Replies(box) {
		if box[i].Args[0] == ticket {
			return i
		}
	}
	return -1
}

// Offers appends all that can happen next in a state, in an order that is the same in every run.
func (r *Rules) Offers(offers []Offer, n *local.Node) []Offer {
	r.slots = r.Present(r.slots[:0], n)
	turn := r.turn(n, r.slots)
	for _, slot := range r.slots {
		a, first := &n.Actors[slot], len(offers)
		due := !r.Timed || turn.Admits(r.Readiness(slot, a))
		own := r.Own(offers, slot, a)
		offers = own[:first] // those that are kept are written over those that were read
		for _, offer := range own[first:] {
			if (due || offer.Action == trace.Crash || offer.Action == trace.Restart) && r.Affordable(n.Actors, offer.Action) {
				offer.Nth = len(offers) - first
				offers = append(offers, offer)
			}
		}
	}
	if wait := turn.Wait(); wait > 0 {
		offers = append(offers, Offer{Slot: r.Environment(), Action: trace.Tick, Wait: wait})
	}
	return offers
}

// Stops reports whether nothing but faults can happen in a state.
func (r *Rules) Stops(n *local.Node) bool {
	r.offers = r.Offers(r.offers[:0], n)
	for i := range r.offers {
		if !r.offers[i].Action.IsFault() {
			return false
		}
	}
	return true
}

// Plain returns an offer as a plain value. The actor is the one that has the offer.
func (r *Rules) Plain(a *local.Actor, offer *Offer) trace.Offer {
	plain := trace.Offer{Action: offer.Action}
	switch m := offer.Message; {
	case offer.Action == trace.Timeout:
	case m != nil:
		// A hash with its lowest bit set is never 0, which stands for none.
		if plain.Message = &m.Envelope; !r.Policy.FIFO() && !r.Timed {
			plain.Task = m.Hash | 1
		}
		if r.Settings.Faults.Lose != 0 && !m.Own && offer.Action != trace.Lose {
			plain.Handles = space.Mix(m.Hash, uint64(r.At(offer.Slot).Number)) | 1
		}
	case offer.Action == trace.Run:
		if plain.Strand = offer.Index; r.forks {
			plain.Task = 1 + uint64(r.At(offer.Slot).Class.Outermost(vm.Strands(nil, a.Core.Frame)[offer.Index].Stack))
		}
	}
	return plain
}

// like returns the test that a real offer must pass to be this one, which knows its message only in part.
func (r *Rules) like(offer *Offer) func(trace.Offer) bool {
	store, t, action, index, m := r.Store, r.At(offer.Slot), offer.Action, offer.Index, offer.Message
	return func(actual trace.Offer) bool {
		if actual.Action != action || actual.Message == nil || m == nil {
			return actual.Action == action && actual.Message == nil && (action != trace.Run || m == nil && actual.Strand == index)
		}
		e := *actual.Message
		e.Args = append([]ir.Value(nil), e.Args...)
		store.Forget(t, &e)
		return m.Equal(&e)
	}
}

// Renamed returns a real offer of an actor of some class as it reads under other names for the actors.
func Renamed(class *vm.Class, offer trace.Offer, rename func(actor int) int) trace.Offer {
	if offer.Message != nil {
		e := *offer.Message
		if e.Args = class.RenameArgs(e.Index, e.Args, rename); e.Sender != ir.Nobody {
			e.Sender = ir.ActorValue(rename(int(e.Sender) - 1))
		}
		offer.Message = &e
	}
	return offer
}
