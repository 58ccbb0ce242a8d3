package order

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

// General is the reduced next-state function of one worker for a general model: one with actors made
// at run time, replies, timeouts, a network or faults.
//
// It uses the same three techniques as Reducer, but cannot rest on a fixed set of actors with one
// step each. So it takes steps through package world, and reads what they did from their events.
// Dependence follows from who holds a reference to whom (general_stubborn.go), and lost messages are
// deferred like local steps (general_defer.go).
type General struct {
	r        *world.Rules
	summary  *Summary
	stubborn bool // it looks for stubborn sets and compresses steps, besides deferring
	polls    int
	work     int // so far, as Choose counts it
	maxWork  int // at which a census interrupts it; 0 in a search

	slots    []slotCache
	deferred deferral
	search   stubbornSearch
	proviso  provisoRun
	offers   []world.Offer // scratch space for offersOf
	waits    []world.Wait
}

// slotCache is what a worker remembers of one slot. The lists are by interned number.
type slotCache struct {
	runs            *[runCacheSlots]generalRun
	cores, messages []*holding
}

// emitter takes a successor, and the number of the model's steps that lead to it.
type emitter func(n *local.Node, steps int)

// Covers reports whether General may be used for a model. Time makes every step depend on every
// other, and so does a list of all actors.
func Covers(store *local.Store) bool {
	return store.Settings.Time == "" && !store.Program.Uses(ir.AllActors)
}

// NewGeneral returns a reducer. Unless stubborn is set, it only defers steps.
func NewGeneral(r *world.Rules, summary *Summary, stubborn bool) *General {
	r.KeepEvents()
	return &General{r: r, summary: summary, stubborn: stubborn}
}

// Successors implements local.Next.
func (g *General) Successors(n *local.Node, emit func(*local.Node)) {
	g.expand(n, func(next *local.Node, _ int) { emit(next) })
}

func (g *General) expand(n *local.Node, emit emitter) {
	if !g.stubborn {
		g.expandFully(n, emit)
		return
	}
	successors, allowance := g.stubbornSuccessors(n), 0
	compressed := func(next *local.Node, steps int) {
		next, more := g.compress(next, allowance)
		emit(next, steps+more)
	}
	if successors == nil {
		allowance = maxProvisoSteps
		g.expandFully(n, compressed)
	}
	for i := 0; i < len(successors) && !g.interrupted(); i++ {
		compressed(successors[i], 1)
	}
}

func (g *General) interrupted() bool {
	if g.polls++; g.maxWork > 0 && g.work > g.maxWork {
		g.r.Interrupted = true
	}
	return g.r.Interrupted || g.polls%pollEvery == 0 && g.r.Stopped()
}

func (g *General) cacheOf(slot int) *slotCache {
	if more := slot + 1 - len(g.slots); more > 0 {
		g.slots = append(g.slots, make([]slotCache, more)...)
	}
	return &g.slots[slot]
}

// offersOf returns what an actor can do with the budgets of a state. They are good until the next call.
func (g *General) offersOf(n *local.Node, slot int, a *local.Actor) []world.Offer {
	g.work += slotWork
	g.offers = g.r.Own(g.offers[:0], slot, a)
	if g.r.Settings.Faults.Possible() {
		g.offers = slices.DeleteFunc(g.offers, func(o world.Offer) bool { return !g.r.Affordable(n.Actors, o.Action) })
	}
	return g.offers
}

// apply returns the state after each way to take an offer. There are none if the search was interrupted.
func (g *General) apply(n *local.Node, offer world.Offer) (results []*local.Node) {
	g.work += applyWork + len(n.Actors)
	g.r.Apply(n, &offer, func(next *local.Node) { results = append(results, next) })
	return results
}

// firstPart returns the step of an offer that runs a handler, up to its first query. It is a cheap
// look at what apply would do.
func (g *General) firstPart(offer *world.Offer, a local.Actor) *local.Step {
	g.r.Begin(offer, &a)
	return g.r.StepFor(offer, a.Core)
}

func (g *General) classOf(slot int) int { return g.r.Program.ClassIndex(g.r.At(slot).Number) }

// observable reports whether a property that is checked in every state, or another actor's Peek,
// can tell two cores of a slot apart.
func (g *General) observable(slot int, before, after *local.Core) bool {
	if before == after || slot == g.r.Environment() {
		return false
	}
	t, class, instance := g.r.At(slot), &g.summary.classes[g.classOf(slot)], slot < g.r.Environment()
	switch {
	case before.Life == ir.Absent && !instance:
		return false // nothing can refer to a new actor before its creator does
	case before.Life != after.Life && instance:
		return g.summary.watched[slot] || len(class.peeked) > 0
	case before.Life != after.Life:
		return class.followed || len(class.peeked) > 0
	}
	return t.Sees(before, after) || slices.ContainsFunc(class.peeked, func(v int) bool {
		if t.Class.Vars[v].Type.Kind == ir.Object {
			return !slices.Equal(before.Vars, after.Vars)
		}
		return before.Vars[t.Class.Offsets[v]] != after.Vars[t.Class.Offsets[v]]
	})
}

// hasWork reports whether some offer is no fault.
func hasWork(offers []world.Offer) bool {
	return slices.ContainsFunc(offers, func(o world.Offer) bool { return !o.Action.IsFault() })
}

// onlyRun reports whether the offers are just one, which runs a handler. A timeout does not count,
// since an arrival takes it off offer.
func onlyRun(offers []world.Offer) bool { return len(offers) == 1 && offers[0].Action == trace.Run }

// failsWhenFull reports whether a send to a slot's full mailbox is a violation or passes a bound. To
// fill such a mailbox sooner than a run does can only show that, and never changes what is delivered.
func (g *General) failsWhenFull(slot int) bool { return g.r.At(slot).Class.Full != vm.NoFault }
