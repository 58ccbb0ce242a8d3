package pack

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/internal/trace"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

// This file fills a worker's tables for a general model, by asking the rules about one actor
// at a time. Nothing is kept that was worked out while states were too narrow, or after the
// stepper gave up, since it may be wrong.

const (
	profileBytes = 2 * 112
	// mostRaised bounds the raisings that are kept for one state of an actor.
	mostRaised = 12
)

func (c *Codec) trustworthy() bool { return !c.Outgrown && !c.Interrupted }

func (c *Codec) describe(a *actor, id uint64) *profile {
	if more := int(id) + 1 - len(a.profiles); more > 0 {
		a.profiles = append(a.profiles, make([]profile, more)...)
		c.Charge(more * profileBytes)
	}
	own, p := &a.wholes.At(id).Actor, &a.profiles[id]
	p.described = true
	if c.Rules.Timed {
		p.Readiness = c.Rules.Readiness(a.index, own)
	}
	if c.Rules.Collects && own.Core.Life != ir.Absent {
		if p.mentions, p.alive = c.bitsOf(mentionsOf(own)), 1<<a.index; c.Rules.IsRoot(a.index, own) {
			p.reaches = p.alive | p.mentions
		}
	}
	return p
}

func mentionsOf(a *local.Actor) []int {
	actors := slices.Clone(a.Core.Mentions)
	for _, m := range a.Box {
		actors = append(actors, m.Mentions...)
	}
	return actors
}

// bitsOf returns a set of actors as bits by slot. Slots past 63 get none, and then no such set is trusted.
func (c *Codec) bitsOf(actors []int) (set uint64) {
	for _, actor := range actors {
		set |= 1 << c.SlotOf(actor)
	}
	return set
}

func (c *Codec) learnOffers(a *actor, id uint64) {
	before, offers := a.wholes.At(id).Actor, span{first: int32(len(c.offers))}
	for _, offer := range c.Rules.Own(nil, a.index, &before) {
		known := knownOffer{
			Offer: offer, moves: span{count: unknown}, budget: c.Rules.BudgetIndex(offer.Action),
			fault: offer.Action.IsFault(), anyTime: offer.Action == trace.Crash || offer.Action == trace.Restart,
		}
		if offer.Action != trace.Restart {
			known.moves = c.learnEffects(a, id, &before, &offer)
		}
		c.offers = append(c.offers, known)
		offers.count++
		c.Charge(2 * 80)
	}
	if p := c.profile(a, id); c.trustworthy() {
		p.offers, p.learnt = offers, true
	}
}

// learnEffects returns the moves of an offer, with an unknown count if one of them needs the rules.
func (c *Codec) learnEffects(a *actor, id uint64, before *local.Actor, offer *world.Offer) span {
	c.Reset()
	own := *before
	holds := c.Rules.Begin(offer, &own)
	outcomes := []local.Outcome{{Core: own.Core}}
	if offer.Action != trace.Lose && offer.Action != trace.Crash {
		outcomes = c.Rules.StepFor(offer, own.Core).Outcomes
	}
	moves := span{first: int32(len(c.effects)), count: int32(len(outcomes))}
	for i := range outcomes {
		move, ok := c.learnEffect(a, id, own, holds, &outcomes[i])
		if !ok {
			c.effects = c.effects[:moves.first]
			return span{count: unknown}
		}
		if c.Detail != space.NoLabels {
			move.label = c.Rules.Label(before, offer, &local.Event{Slot: a.index, Outcome: &outcomes[i]})
		}
		c.effects = append(c.effects, move)
	}
	return moves
}

func (c *Codec) learnEffect(a *actor, id uint64, own local.Actor, holds bool, o *local.Outcome) (move effect, ok bool) {
	if o.Fault != vm.NoFault || o.Query != nil || o.Core.Life == ir.Absent {
		return move, false
	}
	var kept []int
	move.sends.first = int32(len(c.sends))
	for _, s := range o.Sends {
		if s.To != a.index {
			c.sends = append(c.sends, send{to: c.actorAt(s.To), message: s.ID, Send: s})
			kept = append(append(kept, s.Mentions...), c.At(s.To).Number)
			move.sends.count++
		} else if c.Rules.Vanishes(a.index, own.Core) || c.OwnRoom(a.index, &own, holds) <= 0 {
			return move, false
		} else {
			c.Push(&own, s.Message)
		}
	}
	own.Core = o.Core
	if move.delta = c.numberAfter(a, id, &own); c.Rules.Collects {
		doubtful := append(mentionsOf(&a.wholes.At(id).Actor), c.At(a.index).Number)
		if c.Rules.IsRoot(a.index, &own) {
			kept = append(append(kept, mentionsOf(&own)...), c.At(a.index).Number)
		}
		doubtful = slices.DeleteFunc(doubtful, func(actor int) bool { return slices.Contains(kept, actor) })
		move.drops, move.doubtful = len(doubtful) > 0, c.bitsOf(doubtful)
		move.mentions, move.kept = c.bitsOf(mentionsOf(&own)), c.bitsOf(kept)
	}
	c.Charge(2*48 + 64*int(move.sends.count))
	return move, true
}

func (c *Codec) learnArrival(a *actor, id uint64, m *local.Message) uint32 {
	own, delta := a.wholes.At(id).Actor, fullMailbox
	switch {
	case !c.Affords(0):
		return vanishes
	case c.Rules.Vanishes(a.index, own.Core):
		delta = vanishes
	case m.Index == ir.ReplyMessage || c.Room(a.index, &own) > 0:
		c.Reset()
		c.Push(&own, m)
		delta = c.numberAfter(a, id, &own)
	}
	c.keepArrival(a, id, m.ID, delta)
	return delta
}

func (c *Codec) keepArrival(a *actor, id uint64, message, delta uint32) {
	if p := c.profile(a, id); message < mostArrivals && c.trustworthy() {
		more := max(0, int(message)+1-len(p.arrivals))
		p.arrivals = append(p.arrivals, make([]uint32, more)...)
		p.arrivals[message] = delta
		c.Charge(8 * more)
	}
}

// spending returns the bits of the environment's number that spending a budget flips, or fullMailbox if it is used up.
func (c *Codec) spending(state []uint64, budget int) uint32 {
	a := c.environment
	id := a.id.get(state)
	if known := c.profile(a, id).arrivals; budget < len(known) && known[budget] != unknownArrival {
		return known[budget]
	}
	delta := fullMailbox
	if after := c.Rules.Spend(a.wholes.At(id).Core, budget); after != nil {
		delta = c.numberAfter(a, id, &local.Actor{Core: after})
	}
	c.keepArrival(a, id, uint32(budget), delta)
	return delta
}

func (c *Codec) learnRaising(a *actor, id uint64, by world.Raising) uint32 {
	c.Reset()
	own := a.wholes.At(id).Actor
	c.Rules.Raise(a.index, &own, by)
	delta := c.numberAfter(a, id, &own)
	if p := c.profile(a, id); len(p.raised) < mostRaised && c.trustworthy() {
		p.raised = append(p.raised, raised{by, delta})
		c.Charge(48)
	}
	return delta
}
