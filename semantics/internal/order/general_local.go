package order

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

const (
	// A local run that is longer than this may have no end, and is cut.
	longestGeneralRun = 256
	// cutEvery is about how many steps lie between two places at which such a run is cut.
	cutEvery = 16
)

// generalRun is the local steps that an actor can take in a row. A step is local if it is all that
// its actor has on offer, has one outcome, cannot fail, is not observable, and touches no other actor.
// It may take a reply, send to its own actor, and end it.
type generalRun struct {
	from, to local.Actor
	faults   int // which faults were affordable, as affordable gives them
	steps    int
	cut      bool // more local steps follow
	ownSend  int  // how many of the steps it takes to send the actor a message; 0 if none does
	room     int  // how many arrivals would fit into the mailbox all along the run
}

// affordable returns a bit for each fault that the budgets of a state have room for.
func (g *General) affordable(n *local.Node) (faults int) {
	for i, action := range [...]trace.Action{trace.Lose, trace.Duplicate, trace.Crash, trace.Restart} {
		if g.r.Settings.Faults.Possible() && g.r.Affordable(n.Actors, action) {
			faults |= 1 << i
		}
	}
	return faults
}

// runOf returns the local run of an actor that has one offer. It depends on nothing else of the state
// but the budgets, so it is cached.
func (g *General) runOf(n *local.Node, slot int) generalRun {
	own, cache := &n.Actors[slot], g.cacheOf(slot)
	if cache.runs == nil {
		cache.runs = new([runCacheSlots]generalRun)
	}
	known, faults := &cache.runs[own.Slot(0)%runCacheSlots], g.affordable(n)
	if known.faults != faults || !known.from.Equal(own) {
		run := g.findRun(n, slot)
		if g.r.Interrupted {
			return run
		}
		// The stepper's Reset takes back the mailboxes, so the cache keeps its own.
		run.from.Box, run.to.Box = slices.Clip(slices.Clone(run.from.Box)), slices.Clip(slices.Clone(run.to.Box))
		run.faults = faults
		*known = run
	}
	return *known
}

// findRun follows an actor's local steps. Runs that began at different places must be cut at the
// same ones in order to merge, so a hash of the actor's state picks the cut: the first that is a
// multiple of cutEvery, or else the least.
func (g *General) findRun(n *local.Node, slot int) generalRun {
	run := generalRun{from: n.Actors[slot], to: n.Actors[slot], room: g.r.Room(slot, &n.Actors[slot])}
	shorter, least := run, ^uint64(0)
	for ; run.steps < longestGeneralRun; run.steps++ {
		next, after, sends := g.localStep(n, slot, run.to)
		if next == nil {
			return run
		}
		if hash := run.to.Hash(); hash%cutEvery == 0 && least > 0 {
			shorter, least = run, 0
		} else if hash < least {
			shorter, least = run, hash
		}
		if sends > 0 && run.ownSend == 0 {
			run.ownSend = run.steps + 1
		}
		n, run.to, run.room = next, after, min(run.room, g.r.Room(slot, &run.to)-sends)
	}
	shorter.cut = true
	return shorter
}

// localStep takes the next step of an actor if it is local. It returns the state after it, or nil; the
// actor as the step left it, even if it was then collected; and how many messages it sent itself.
func (g *General) localStep(n *local.Node, slot int, own local.Actor) (next *local.Node, after local.Actor, sends int) {
	offers := g.offersOf(n, slot, &own)
	if !onlyRun(offers) || g.interrupted() {
		return nil, own, 0
	}
	offer := offers[0]
	if step := g.firstPart(&offer, own); len(step.Outcomes) != 1 || !staysInside(&step.Outcomes[0], slot) {
		return nil, own, 0
	}
	results := g.apply(n, offer)
	if len(results) != 1 || results[0].Fault != vm.NoFault {
		return nil, own, 0
	}
	after = local.Actor{Box: results[0].Actors[slot].Box}
	for event := results[0].Events; event != nil; event = event.Before {
		if o := event.Outcome; o != nil {
			if !staysInside(o, slot) || slices.ContainsFunc(event.Fates, func(f local.Fate) bool { return f != local.Delivered }) {
				return nil, own, 0
			}
			if sends += len(o.Sends); after.Core == nil {
				after.Core = o.Core
			}
		}
	}
	if g.observable(slot, own.Core, after.Core) || g.blocked(slot, &after) {
		return nil, own, 0
	}
	return results[0], after, sends
}

func staysInside(o *local.Outcome, slot int) bool {
	return o.Fault == vm.NoFault && (o.Query == nil || o.Query.Code == ir.Receive) &&
		!slices.ContainsFunc(o.Sends, func(s local.Send) bool { return s.To != slot })
}

// blocked reports whether every strand of an actor waits for a reply. The step that leads there is
// not deferred, since it may close a cycle of waiting, which is a violation at once.
func (g *General) blocked(slot int, a *local.Actor) (blocked bool) {
	if g.r.Waits {
		g.waits, blocked = g.r.WaitsOf(g.waits[:0], slot, a)
	}
	return blocked
}

// catchUp returns the state after the first steps of an actor's local run.
func (g *General) catchUp(n *local.Node, slot int, run *generalRun, steps int) *local.Node {
	if steps > 0 && steps == run.steps && !g.r.Tracing {
		n = g.r.Copy(n)
		n.Actors[slot] = run.to
		g.r.Settle(n)
		return n
	}
	for range steps {
		n = g.takeSure(n, g.offersOf(n, slot, &n.Actors[slot])[0])
		if g.r.Interrupted {
			break
		}
	}
	return n
}

// takeSure takes an offer that has one outcome. It returns the same state if the search was interrupted.
func (g *General) takeSure(n *local.Node, offer world.Offer) *local.Node {
	if results := g.apply(n, offer); len(results) > 0 {
		return results[0]
	}
	return n
}
