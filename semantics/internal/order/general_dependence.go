package order

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

// memberAt takes the steps of an enabled actor, and finds what they are dependent on.
func (g *General) memberAt(slot int) *member {
	s := &g.search
	m, n := &s.members[slot], s.state
	if m.known {
		return m
	}
	m.known = true
	own := &n.Actors[slot]
	if g.waits, _ = g.r.WaitsOf(g.waits[:0], slot, own); len(g.waits) > 0 {
		m.guards = append(m.guards, slot) // a reply would put another strand on offer
	}
	for _, offer := range slices.Clone(g.offersOf(n, slot, own)) {
		m.proviso = m.proviso || offer.Action == trace.Timeout || offer.Message != nil && g.summary.proviso[offer.Message.Index]
		for _, next := range g.apply(n, offer) {
			if m.results = append(m.results, next); !g.addStep(m, slot, next) {
				m.unsafe = true
				return m
			}
		}
	}
	return m
}

// addStep adds what one step of a member is dependent on. It reports false if that is everybody.
func (g *General) addStep(m *member, slot int, next *local.Node) bool {
	if next.Fault != vm.NoFault {
		return false
	}
	n := g.search.state
	for i := range next.Actors {
		if before := g.coreAt(n, i); g.observable(i, before, next.Actors[i].Core) {
			return false
		}
	}
	before, after := &n.Actors[slot], &next.Actors[slot]
	if before.Busy() && after.Busy() && g.holdingOf(slot, before.Core).loops {
		m.proviso = true
	}
	// To free a slot early, or the whole mailbox, would hide an overflow.
	if after.Core.Life != ir.Alive || g.r.Policy.KeepsSlot() && !after.Busy() {
		m.guards = append(m.guards, slot)
	}
	for event := next.Events; event != nil; event = event.Before {
		if event.Peeked {
			m.guards = append(m.guards, event.Slot)
		}
		if event.Outcome != nil && !g.addOutcome(m, event) {
			return false
		}
	}
	// To free an actor early would hide that another's New passes --max-actors.
	return !g.summary.creates || len(g.search.enabled) == 1 || !g.othersMayCreate(slot) || !g.mayFree(slot, next)
}

func (g *General) coreAt(n *local.Node, slot int) *local.Core {
	if slot >= len(n.Actors) {
		return g.r.Absent(slot)
	}
	return n.Actors[slot].Core
}

func (g *General) addOutcome(m *member, event *local.Event) bool {
	o := event.Outcome
	switch q := o.Query; {
	case q != nil && q.Code == ir.Flush:
		m.guards = append(m.guards, event.Slot)
	case q != nil && q.Code == ir.New:
		m.proviso = m.proviso || g.summary.classes[q.Index].funcs[q.Func].proviso
	}
	for i := range o.Sends {
		to := o.Sends[i].To
		switch {
		case event.Fates[i] == local.Lost:
			return false
		case o.Sends[i].Index == ir.ReplyMessage, event.Fates[i] == local.Vanished:
			// A reply has a place of its own, and an actor that is gone stays gone.
		case g.r.Policy.FIFO() || !g.failsWhenFull(to) || g.r.HasTimeout(to) || g.summary.flushes:
			m.guards = append(m.guards, to)
		}
	}
	return true
}

// mayFree reports whether an actor made at run time can be gone sooner because of a step: the step ends
// or collects one, leaves its own actor without work, or gives up a reference. Whatever the others do
// without the step, an actor that waits for the mover goes on waiting, and keeps both of them alive.
// Nor does anybody take the messages that the step sends, so those keep their receivers alive.
func (g *General) mayFree(slot int, next *local.Node) bool {
	after, kept := &next.Actors[slot], g.waitersOf(slot)
	if after.Core.Life != ir.Alive || !g.r.IsRoot(slot, after) && len(kept) == 0 {
		return true
	}
	var sent []*local.Message
	for event := next.Events; event != nil; event = event.Before {
		if event.Collected || event.Made && next.Actors[event.Slot].Core.Life != ir.Alive {
			return true
		}
		// A reference in a message is as good as kept, unless the receiver can get rid of it unread.
		for i := 0; event.Outcome != nil && i < len(event.Fates) && !g.summary.ends && !g.summary.flushes; i++ {
			if m := event.Outcome.Sends[i].Message; event.Fates[i] == local.Delivered {
				sent, kept = append(sent, m), append(kept, g.r.At(m.To).Number)
			}
		}
	}
	givenUp := func(actor int) bool {
		mentions := func(m *local.Message) bool { return slices.Contains(m.Mentions, actor) }
		return actor != g.r.At(slot).Number && !slices.Contains(kept, actor) && !slices.Contains(after.Core.Mentions, actor) &&
			!slices.ContainsFunc(after.Box, mentions) && !slices.ContainsFunc(sent, mentions)
	}
	before := &g.search.state.Actors[slot]
	return slices.ContainsFunc(before.Core.Mentions, givenUp) ||
		slices.ContainsFunc(before.Box, func(m *local.Message) bool { return slices.ContainsFunc(m.Mentions, givenUp) })
}

// waitersOf returns the numbers of the actors that lack a reply of the one in a slot.
func (g *General) waitersOf(slot int) (actors []int) {
	for i := 0; g.r.Waits && i < len(g.search.present); i++ {
		other := g.search.present[i]
		if own := &g.search.state.Actors[other]; own.Busy() {
			g.waits, _ = g.r.WaitsOf(g.waits[:0], other, own)
			if slices.ContainsFunc(g.waits, func(w world.Wait) bool { return w.For == slot }) {
				actors = append(actors, g.r.At(other).Number)
			}
		}
	}
	return actors
}

// othersMayCreate reports whether the work of any other actor can lead to a New.
func (g *General) othersMayCreate(slot int) bool {
	return slices.ContainsFunc(g.search.present, func(other int) bool { return other != slot && g.mayCreate(other) })
}

// mayCreate looks at the next step itself where that is certain. A handler that makes actors only for
// some arguments, as in divide and conquer, is then known not to for the others.
func (g *General) mayCreate(slot int) bool {
	s := &g.search
	own := s.state.Actors[slot]
	if own.Core.Life != ir.Alive {
		return false
	}
	leads := func(m *local.Message) bool { return m.Index >= 0 && g.summary.creating[m.Index] }
	if g.summary.classes[g.classOf(slot)].timeoutCreates {
		return true
	}
	if !s.members[slot].single || own.Busy() || !g.r.Policy.FIFO() {
		return g.holdingOf(slot, own.Core).creates || slices.ContainsFunc(own.Box, leads)
	}
	offer := g.offersOf(s.state, slot, &own)[0]
	return slices.ContainsFunc(own.Box[offer.Index+1:], leads) || slices.ContainsFunc(g.firstPart(&offer, own).Outcomes, func(o local.Outcome) bool {
		return o.Core == nil || g.holdingOf(slot, o.Core).creates || slices.ContainsFunc(o.Sends, func(send local.Send) bool { return leads(send.Message) })
	})
}

// holder is an actor that holds a reference to another.
type holder struct {
	slot     int32
	peekable bool // whoever knows the holder can read the reference without asking it
}

// holding is what the search needs to know of a core or a message.
type holding struct {
	refers, peekable []int // slots
	loops            bool  // a function with a loop is on a call stack
	creates          bool  // the rest of the handler can lead to a New
}

// holdersOf returns who holds a reference to a slot, in the order of the actors' names.
func (g *General) holdersOf(target int) []holder {
	s := &g.search
	if s.linked {
		return s.holders[target]
	}
	for len(s.holders) < len(s.members) {
		s.holders = append(s.holders, nil)
	}
	for slot := range s.holders {
		s.holders[slot] = s.holders[slot][:0]
	}
	for _, slot := range s.present {
		own := &s.state.Actors[slot]
		if own.Core.Life == ir.Absent {
			continue
		}
		core := g.holdingOf(slot, own.Core)
		s.link(slot, core.refers, false)
		s.link(slot, core.peekable, true)
		for _, m := range own.Box {
			s.link(slot, g.messageHolding(m).refers, false)
		}
	}
	s.linked = true
	return s.holders[target]
}

func (s *stubbornSearch) link(from int, targets []int, peekable bool) {
	for _, to := range targets {
		if to < len(s.members) {
			s.holders[to] = append(s.holders[to], holder{slot: int32(from), peekable: peekable})
		}
	}
}

func (g *General) holdingOf(slot int, core *local.Core) *holding {
	known := entry(&g.cacheOf(slot).cores, core.ID)
	if *known != nil {
		return *known
	}
	h, code, class := &holding{}, g.r.At(slot).Class, g.classOf(slot)
	if core.Life != ir.Absent {
		held := code.Mentioned(nil, core.Vars, core.Frame)
		var peekable []int
		for _, v := range g.summary.classes[class].peeked {
			if word := core.Vars[code.Offsets[v]]; code.Vars[v].Type.Kind == ir.Actor && word != ir.Nobody {
				peekable = append(peekable, int(word)-1)
			} else if code.Vars[v].Type.Kind == ir.Object {
				peekable = append(peekable, held...)
			}
		}
		h.refers, h.peekable = g.slotsOf(append(held, g.summary.classes[class].named...)), g.slotsOf(peekable)
	}
	for _, site := range code.Sites(core.Frame) {
		h.loops = h.loops || g.summary.classes[class].funcs[site.Func].loops
		h.creates = h.creates || g.summary.createsFrom(class, site)
	}
	g.charge(h)
	*known = h
	return h
}

func (g *General) messageHolding(m *local.Message) *holding {
	known := entry(&g.cacheOf(m.To).messages, m.ID)
	if *known == nil {
		actors := g.r.At(m.To).Class.MentionedIn(nil, m.Index, m.Args)
		if m.Sender != ir.Nobody {
			actors = append(actors, int(m.Sender)-1)
		}
		*known = &holding{refers: g.slotsOf(actors)}
		g.charge(*known)
	}
	return *known
}

func entry(list *[]*holding, id uint32) **holding {
	if more := int(id) + 1 - len(*list); more > 0 {
		*list = append(*list, make([]*holding, more)...)
	}
	return &(*list)[id]
}

func (g *General) charge(h *holding) { g.r.Charge(80 + 8*(len(h.refers)+len(h.peekable))) }

// slotsOf turns a list of actors into that of their slots, in place, and keeps one of each.
func (g *General) slotsOf(actors []int) []int {
	slices.Sort(actors)
	actors = slices.Compact(actors)
	for i, actor := range actors {
		actors[i] = g.r.SlotOf(actor)
	}
	return actors
}
