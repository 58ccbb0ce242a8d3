package pack

import (
	"math/bits"
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/internal/trace"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

// This file steps the packed states of a general model: one with actors or data made at run
// time, with time, with a network or with faults.
//
// Every actor is interned together with its mailbox, so whatever the rules of package world
// do to one actor is a function from numbers to numbers, which a worker computes once and
// keeps. A common step is then a few look-ups and flipped bits, as in any other model. The
// invariant is that each successor is exactly what the rules give. Whenever that cannot be
// seen from the tables (a step asks a query, fails or ends its actor, or may leave an actor
// unreachable) the successors of that one offer are taken back, and the rules give them.

// profile is what one worker knows of one state of an actor in a general model.
type profile struct {
	described, learnt bool // learnt says that the offers are known too
	offers            span // of Codec.offers
	// As bits by slot: the actors that it refers to; those and itself if it is a root; and itself if it is there.
	mentions, reaches, alive uint64
	world.Readiness
	arrivals []uint32 // as in row; for the environment, by budget
	raised   []raised
}

// raised says which bits of an actor's number a raising of clocks flips.
type raised struct {
	by    world.Raising
	delta uint32
}

// knownOffer is an offer with the moves of its outcomes.
type knownOffer struct {
	world.Offer
	moves   span // of Codec.effects; its count is unknown if only the rules can take it
	budget  int  // which one it spends, or -1
	fault   bool
	anyTime bool // it need not wait for its actor's turn
}

// effect is an outcome with the actor's own part done.
type effect struct {
	delta, label uint32
	sends        span // of Codec.sends
	// drops says that it may leave an actor unreachable. That can only begin with one of doubtful.
	drops    bool
	doubtful uint64
	// After it, the actor refers to mentions, and it or its messages keep kept from being collected.
	mentions, kept uint64
}

// census is what the tables say of all the actors of one state. A root is an actor that is never
// collected (world.Rules.IsRoot). Counting up to two roots for each actor shows which stay reached
// whatever a single root does.
type census struct {
	turn world.Turn
	// The actors that one root leads to directly, those that two do, and those that are there.
	once, twice, alive uint64
	mentions           [64]uint64 // by slot
	movers             []mover
}

// mover is an actor that has offers: its position in Codec.order, and the number of its state.
type mover struct {
	position int32
	id       uint32
}

// vanishes stands in place of an arrival's delta where the receiver has ended, has crashed or takes no messages.
const vanishes = fullMailbox - 1

func (c *Codec) profile(a *actor, id uint64) *profile {
	if id < uint64(len(a.profiles)) && a.profiles[id].described {
		return &a.profiles[id]
	}
	return c.describe(a, id)
}

// stepGeneral adds the successors of a state to out in order, and reports whether any is no fault.
func (c *Codec) stepGeneral(state []uint64, index int, out *space.Batch) (enabled bool) {
	order, timed, all := c.order, c.Rules.Timed, &c.census
	if c.count(state); out.Prefer != nil {
		c.sortMovers(out.Prefer)
	}
	for _, own := range all.movers {
		if enabled && out.Prefer != nil {
			break
		}
		a, p := order[own.position], &order[own.position].profiles[own.id]
		offers, due := p.offers, !timed || all.turn.Admits(p.Readiness)
		rooted := all.twice | all.once&^p.reaches
		for i := range offers.count {
			offer := &c.offers[offers.first+i]
			if !due && !offer.anyTime {
				continue
			}
			var spent uint32
			if offer.budget >= 0 {
				if spent = c.spending(state, offer.budget); spent == fullMailbox {
					continue
				}
			}
			if enabled = enabled || !offer.fault; !c.take(a, offer, spent, rooted, state, index, out) {
				c.apply(offer.Offer, state, index, out)
			}
		}
	}
	if timed && all.turn.Wait() > 0 {
		c.tick(&all.turn, state, index, out)
		return true
	}
	return enabled
}

// sortMovers puts the movers of the census in the order of a list of instances.
func (c *Codec) sortMovers(instances []int32) {
	rest := c.census.movers
	for _, instance := range instances {
		if i := slices.IndexFunc(rest, func(m mover) bool { return c.order[m.position].index == int(instance) }); i >= 0 {
			rest[0], rest[i] = rest[i], rest[0]
			rest = rest[1:]
		}
	}
}

// count takes the census of a state.
func (c *Codec) count(state []uint64) {
	all, timed := &c.census, c.Rules.Timed
	all.turn, all.movers = world.NewTurn(), all.movers[:0]
	var once, twice, alive uint64
	for position, a := range c.order {
		id := a.id.get(state)
		if id >= uint64(len(a.profiles)) || !a.profiles[id].learnt {
			c.learnOffers(a, id)
		}
		p := &a.profiles[id]
		if p.offers.count > 0 {
			all.movers = append(all.movers, mover{int32(position), uint32(id)})
		}
		if timed {
			all.turn.Add(p.Readiness)
		}
		once, twice, alive, all.mentions[a.index&63] = once|p.reaches, twice|once&p.reaches, alive|p.alive, p.mentions
	}
	all.once, all.twice, all.alive = once, twice, alive
}

func (c *Codec) turnOf(state []uint64) world.Turn {
	turn := world.NewTurn()
	for _, a := range c.order {
		turn.Add(c.profile(a, a.id.get(state)).Readiness)
	}
	return turn
}

// take adds the successors of an offer from the tables, and reports whether it could.
// The actors in rooted are other roots, or other roots refer to them.
func (c *Codec) take(a *actor, offer *knownOffer, spent uint32, rooted uint64, state []uint64, index int, out *space.Batch) bool {
	if offer.moves.count == unknown {
		return false
	}
	words, steps := len(out.Next), len(out.Steps)
	for i := range offer.moves.count {
		move, next := &c.effects[offer.moves.first+i], Successor(out, state)
		if a.id.flip(next, uint64(move.delta)); spent != 0 {
			c.environment.id.flip(next, uint64(spent))
		}
		done := true
		for s := int32(0); s < move.sends.count && done; s++ {
			done = c.arriveGeneral(next, a.index, &c.sends[move.sends.first+s])
		}
		if done && move.drops {
			done = len(c.actors) <= 64 && c.census.stillReached(a.index, move, rooted)
		}
		if !done {
			out.Next, out.Steps = out.Next[:words], out.Steps[:steps]
			return false
		}
		if c.floats && !c.Outgrown {
			turn := c.turnOf(next)
			c.raise(next, c.Rules.Raising(&turn))
		}
		if out.Labelled {
			Conclude(out, index, move.label, vm.NoFault)
		}
	}
	return true
}

// arriveGeneral adds a message to an actor, and reports whether that took no more than the tables know.
func (c *Codec) arriveGeneral(state []uint64, from int, s *send) bool {
	id, delta := s.to.id.get(state), uint32(unknownArrival)
	if id < uint64(len(s.to.profiles)) {
		if known := s.to.profiles[id].arrivals; int(s.message) < len(known) {
			delta = known[s.message]
		}
	}
	if delta == unknownArrival {
		delta = c.learnArrival(s.to, id, s.Message)
	}
	if delta < vanishes {
		s.to.id.flip(state, uint64(delta))
		return true
	}
	// A message that is not delivered may have held the last reference to an actor.
	return !c.Rules.Collects && (delta == vanishes || c.Overflow(from, &s.Send) == vm.NoFault)
}

// stillReached reports whether the roots lead to every actor that a move of one slot puts in doubt.
// The move changes only what that actor refers to, and adds roots, so the census serves for the rest.
func (all *census) stillReached(slot int, move *effect, rooted uint64) bool {
	doubtful, reached, own := move.doubtful&all.alive, rooted|move.kept, uint64(1)<<(slot&63)
	for done := uint64(0); doubtful&^reached != 0; {
		next := reached &^ done & all.alive
		if next == 0 {
			return false
		}
		if done |= next; next&own != 0 {
			reached |= move.mentions
		}
		for next &^= own; next != 0; next &= next - 1 {
			reached |= all.mentions[bits.TrailingZeros64(next)&63]
		}
	}
	return true
}

func (c *Codec) tick(turn *world.Turn, state []uint64, index int, out *space.Batch) {
	if c.raise(Successor(out, state), c.Rules.Raising(turn)); out.Labelled {
		offer := world.Offer{Slot: c.Environment(), Action: trace.Tick, Wait: turn.Wait()}
		Conclude(out, index, c.Rules.Label(nil, &offer, nil), vm.NoFault)
	}
}

func (c *Codec) raise(state []uint64, by world.Raising) {
	if by == (world.Raising{}) {
		return
	}
next:
	for _, a := range c.order {
		id := a.id.get(state)
		for _, known := range c.profile(a, id).raised {
			if known.by == by {
				a.id.flip(state, uint64(known.delta))
				continue next
			}
		}
		delta := c.learnRaising(a, id, by)
		a.id.flip(state, uint64(delta))
	}
}

// apply leaves one offer to the rules.
func (c *Codec) apply(offer world.Offer, state []uint64, index int, out *space.Batch) {
	c.Reset()
	before := c.Unpack(state)
	c.Rules.Apply(before, &offer, func(n *local.Node) {
		if next := Successor(out, state); n.Fault == vm.NoFault {
			c.Repack(next, before, n)
		}
		var label uint32
		if out.Labelled {
			label = c.Rules.Label(&before.Actors[offer.Slot], &offer, n.Events)
		}
		Conclude(out, index, label, n.Fault)
	})
}

// Situation appends the words of a state's ir.Situation.
func (c *Codec) Situation(words []ir.Value, state []uint64) []ir.Value {
	if !c.General {
		return words
	}
	c.Reset()
	return c.Rules.Situation(words, c.Unpack(state))
}
