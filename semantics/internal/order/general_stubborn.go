package order

import (
	"slices"

	"acton/internal/space"
	"acton/internal/trace"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

// stubbornSearch is the search for a stubborn set in one state.
//
// An actor can send only to an actor that it holds a reference to, and can get a new reference only
// from an actor that it can reach or that can reach it. So while the members of a set stand still,
// the others can touch an actor only if a chain of references leads to it from one that can move,
// and that chain passes through no actor that stands still. The search follows references backwards
// from the actors that the members' steps need left alone. Each enabled actor that it meets becomes a
// member, which cuts the chain there. The invariant at its end is that no chain is left.
type stubbornSearch struct {
	state   *local.Node
	present []int
	enabled []int
	members []member // by slot
	holders [][]holder
	linked  bool // holders has been filled in

	// These belong to the set that is being built.
	set, pending   []int
	inSet, guarded []bool // by slot
}

// member is what an enabled actor would bring into a set. All but the first two fields are filled in on demand.
type member struct {
	enabled, single bool // single: it has one offer, which runs a handler
	known           bool
	unsafe          bool  // its steps are dependent on everybody
	proviso         bool  // one of them is a proviso step
	guards          []int // the slots that nobody else may touch before them
	results         []*local.Node
}

// beginSearch starts the search in a state. It reports false if a crash or a restart can happen. Those
// share a budget, and can wipe a mailbox, so they are dependent on everything.
func (g *General) beginSearch(n *local.Node) bool {
	s := &g.search
	s.state, s.present, s.enabled, s.linked = n, g.r.Present(s.present[:0], n), s.enabled[:0], false
	s.members = zeroed(s.members, len(n.Actors))
	for _, slot := range s.present {
		offers := g.offersOf(n, slot, &n.Actors[slot])
		if slices.ContainsFunc(offers, func(o world.Offer) bool { return o.Action == trace.Crash || o.Action == trace.Restart }) {
			return false
		}
		if len(offers) > 0 {
			faults := slices.ContainsFunc(offers, func(o world.Offer) bool { return o.Action.IsFault() })
			s.enabled, s.members[slot] = append(s.enabled, slot), member{enabled: true, single: onlyRun(offers), known: faults, unsafe: faults}
		}
	}
	return true
}

// stubbornSuccessors returns the successors by the smallest stubborn set that has no proviso step, or
// nil if the state must be fully expanded.
func (g *General) stubbornSuccessors(n *local.Node) (successors []*local.Node) {
	if !g.beginSearch(n) {
		return nil
	}
	s := &g.search
	for i, limit := 0, len(s.enabled)-1; i < len(s.enabled) && limit > 0; i++ {
		if g.closure(s.enabled[i], limit, false) {
			successors, limit = nil, len(s.set)-1
			for _, slot := range s.set {
				successors = append(successors, s.members[slot].results...)
			}
		}
	}
	return successors
}

// closure builds the stubborn set of a seed in s.set, and reports whether there is one of at most limit members.
func (g *General) closure(seed, limit int, allowProviso bool) bool {
	s := &g.search
	s.set, s.pending = s.set[:0], s.pending[:0]
	s.inSet, s.guarded = zeroed(s.inSet, len(s.members)), zeroed(s.guarded, len(s.members))
	g.work += len(s.members) / slotsPerWork
	g.hold(seed)
	for next := 0; ; next++ {
		// References are followed first, because that is cheaper than taking a member's steps.
		for len(s.pending) > 0 && len(s.set) <= limit {
			target := s.pending[len(s.pending)-1]
			s.pending = s.pending[:len(s.pending)-1]
			g.hold(target)
			for _, h := range g.holdersOf(target) {
				if g.hold(int(h.slot)); h.peekable {
					s.guard(int(h.slot))
				}
			}
		}
		if len(s.set) > limit || g.interrupted() {
			return false
		}
		if next == len(s.set) {
			return true
		}
		m := g.memberAt(s.set[next])
		if m.unsafe || m.proviso && !allowProviso {
			return false
		}
		for _, slot := range m.guards {
			s.guard(slot)
		}
	}
}

// guard asks that no actor outside the set can reach a slot.
func (s *stubbornSearch) guard(slot int) {
	// An actor that the step itself makes lies beyond the state, and nobody can know it yet.
	if slot < len(s.guarded) && !s.guarded[slot] {
		s.guarded[slot], s.pending = true, append(s.pending, slot)
	}
}

// hold makes sure that an actor stands still. If it is enabled it joins the set, and otherwise nobody may wake it.
func (g *General) hold(slot int) {
	switch s, patience := &g.search, maxWaitsFollowed; {
	case s.inSet[slot]:
	case s.members[slot].enabled:
		// An idle actor frees a slot of its mailbox, and an arrival may change what it has on offer.
		if s.inSet[slot], s.set = true, append(s.set, slot); !s.state.Actors[slot].Busy() {
			s.guard(slot)
		}
	case !s.guarded[slot] && !g.waitsForSet(slot, &patience):
		s.guard(slot)
	}
}

// maxWaitsFollowed bounds waitsForSet, since waits can form a cycle.
const maxWaitsFollowed = 256

// waitsForSet reports whether an actor cannot move before a member does, because each of its strands
// waits for a member, or for an actor that does so in turn.
func (g *General) waitsForSet(slot int, patience *int) bool {
	s := &g.search
	if *patience--; slot >= len(s.inSet) || s.inSet[slot] || !g.r.Waits || *patience < 0 {
		return slot < len(s.inSet) && s.inSet[slot]
	}
	var few [4]world.Wait
	waits, blocked := g.r.WaitsOf(few[:0], slot, &s.state.Actors[slot])
	for i, held := 0, false; blocked && i < len(waits); i++ {
		held = held || g.waitsForSet(waits[i].For, patience)
		if i+1 == len(waits) || waits[i+1].Strand != waits[i].Strand {
			blocked, held = held, false
		}
	}
	return blocked
}

// maxCompressWork bounds one compressed run, in actors looked at.
const maxCompressWork = 1 << 18

// compress extends a transition by steps that are a stubborn set by themselves and have one outcome,
// as Reducer.compress does. It goes round the actors until none has such a step, and returns the
// state with the number of steps that it added.
func (g *General) compress(n *local.Node, allowance int) (_ *local.Node, steps int) {
	g.proviso.reset()
	s, first := &g.search, 0
	for work := 0; n.Fault == vm.NoFault && steps < maxCompressed && work < maxCompressWork && g.beginSearch(n); steps++ {
		var next *local.Node
		for tried := 0; next == nil && tried < len(s.enabled); tried++ {
			at := (first + tried) % len(s.enabled)
			if next, work = g.compressible(s.enabled[at], allowance), work+len(s.present); next != nil {
				first = at
			}
		}
		if next == nil {
			break
		}
		n = next
	}
	return n, steps
}

// compressible returns the state after an actor's step if that can be compressed, or nil.
func (g *General) compressible(slot, allowance int) *local.Node {
	s := &g.search
	m := &s.members[slot]
	if len(s.enabled) == 1 {
		allowance = 0 // a lone actor has no orders to save, and may be counting for ever
	}
	if !m.single || !g.closure(slot, 1, allowance > 0) || len(m.results) != 1 {
		return nil
	}
	if m.proviso && !g.proviso.admit(space.Mix(s.state.Actors[slot].Hash(), uint64(g.r.At(slot).Number)), allowance) {
		return nil
	}
	return m.results[0]
}
