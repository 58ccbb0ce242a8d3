package order

import (
	"slices"

	"acton/internal/ir"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

const (
	// MaxActors is how many instances fit the bit sets of the analysis.
	MaxActors = 64
	// A model that needs more edges, relaxations or visits of points than these is not analysed.
	maxEdges  = 200_000
	maxWork   = 30_000_000
	maxVisits = 3_000_000
	// From manySends on, a count of sends is taken to have no bound, so that a cycle converges.
	manySends = 64
	unbounded = 1 << 30
)

// Footprints is the static analysis behind the dependence relation. It is read-only once made.
//
// To leave an actor out of a stubborn set, one must know all that its pending work can do,
// not only in its next step but through any chain of messages. The analysis builds a graph
// whose nodes, the points, are instructions as one actor runs them for one sender. Edges follow
// control flow, calls and sends. Values that never change (bindings, constants, the sender)
// resolve branches and the targets of sends, and every other branch is taken both ways.
//
// The footprint of a point is a least fixed point over that graph: the mailboxes that can be
// sent to from there, and a bound on the number of sends to one of them. It is computed once for
// each actor on the assumption that this actor takes no step, which is true of the members of a
// stubborn set and cuts most chains short. A footprint may be too large, but never too small.
type Footprints struct {
	store  *local.Store
	fixed  [][][]ir.Value
	index  map[place]int32
	points []point
	visits int
	// reach[a][p] is the footprint of point p while actor a takes no step.
	reach [][]footprint
}

// place is an instruction as one actor runs it.
type place struct {
	actor  int
	site   vm.Site
	sender ir.Value // Nobody if it is unknown or will not be read
}

// point is a node of the graph.
type point struct {
	place
	next    []int32 // the points where control can go on
	entered []int32 // the entry of the function that it calls, or of each handler that its send can start
	sends   bool    // it is a send
	loops   bool    // its function has a loop
	proviso bool    // taking the message of its handler is a proviso step
}

// footprint is what can follow from a point while one actor stands still.
type footprint struct {
	mailboxes uint64 // the actors that can be sent to
	count     int32  // the most sends to the actor that stands still
}

// Analyse returns a model's footprints, or nil if it is too large. Orbits gives each instance
// the lowest one that the symmetry reduction may rename it to.
func Analyse(store *local.Store, initial []*local.Node, orbits []int) *Footprints {
	if len(store.Actors) > MaxActors {
		return nil
	}
	f := &Footprints{store: store, fixed: store.Fixed(initial), index: map[place]int32{}}
	for _, n := range initial {
		for _, actor := range n.Actors {
			for _, m := range actor.Box {
				f.add(f.entry(m.To, m.Index, m.Sender))
			}
		}
	}
	roots, edges := len(f.points), 0
	for p := 0; p < len(f.points); p++ {
		f.link(p)
		if edges += len(f.points[p].next) + len(f.points[p].entered); edges > maxEdges {
			return nil
		}
	}
	if !f.markProviso(roots, orbits) {
		return nil
	}
	// In post-order most points come after those that they lead to, so few passes are needed.
	successors := func(p int32) []int32 { return slices.Concat(f.points[p].next, f.points[p].entered) }
	order := depthFirst(len(f.points), roots, successors, func(int32) {})
	f.markLoops()
	work := 0
	for actor := range store.Actors {
		reach := make([]footprint, len(f.points))
		for f.relax(actor, order, reach) {
			if work += edges; work > maxWork {
				return nil
			}
		}
		f.reach = append(f.reach, reach)
	}
	return f
}

func (f *Footprints) at(actor int, site vm.Site, sender ir.Value) place {
	if !f.store.Actors[actor].Class.Live.Before[site.Func][site.PC].Sender() {
		sender = ir.Nobody
	}
	return place{actor: actor, site: site, sender: sender}
}

func (f *Footprints) entry(actor, message int, sender ir.Value) place {
	return f.at(actor, vm.Site{Func: int32(f.store.Actors[actor].Class.Handlers[message])}, sender)
}

func (f *Footprints) find(p place) int32 {
	if point, ok := f.index[p]; ok {
		return point
	}
	return -1
}

func (f *Footprints) add(p place) int32 {
	if f.find(p) < 0 {
		f.index[p], f.points = int32(len(f.points)), append(f.points, point{place: p})
	}
	return f.index[p]
}

// link adds the edges out of a point, and the points that they lead to.
func (f *Footprints) link(index int) {
	p := f.points[index]
	fn := f.store.Actors[p.actor].Class.Funcs[p.site.Func]
	if int(p.site.PC) == len(fn.Code) {
		return
	}
	in, next := &fn.Code[p.site.PC], fn.Next(int(p.site.PC))
	known := constants{fixed: f.fixed[p.actor], self: ir.ActorValue(p.actor), sender: p.sender, fn: fn, program: f.store.Program}
	switch in.Code {
	case ir.Branch:
		if value, ok := known.value(in.X); ok {
			next = next[1-value:][:1]
		}
	case ir.Call:
		p.entered = append(p.entered, f.add(f.at(p.actor, vm.Site{Func: int32(in.Index)}, p.sender)))
	case ir.Send:
		p.sends = true
		receivers := known.actors(in.X, 0)
		for to := range f.store.Actors {
			if _, handles := f.store.Actors[to].Class.Handlers[in.Index]; handles && receivers&(1<<to) != 0 {
				p.entered = append(p.entered, f.add(f.entry(to, in.Index, known.self)))
			}
		}
	default:
	}
	for _, pc := range next {
		p.next = append(p.next, f.add(f.at(p.actor, vm.Site{Func: p.site.Func, PC: int32(pc)}, p.sender)))
	}
	f.points[index] = p
}

// relax recomputes the footprint of each point from those of its successors, and reports whether
// any grew. The points of the actor that stands still keep an empty footprint.
func (f *Footprints) relax(still int, order []int32, reach []footprint) bool {
	grew := false
	for _, index := range order {
		p := &f.points[index]
		if p.actor == still {
			continue
		}
		var rest, started footprint
		for _, next := range p.next {
			rest = either(rest, reach[next])
		}
		for _, start := range p.entered {
			e := reach[start]
			if to := f.points[start].actor; p.sends {
				if e.mailboxes |= 1 << to; to == still {
					e.count = 1
				}
			}
			started = either(started, e)
		}
		both := footprint{mailboxes: rest.mailboxes | started.mailboxes, count: unbounded}
		if sum := int(rest.count) + int(started.count); sum < manySends {
			both.count = int32(sum)
		}
		grew, reach[index] = grew || both != reach[index], both
	}
	return grew
}

// either returns the footprint of a choice between two ways on.
func either(a, b footprint) footprint {
	return footprint{mailboxes: a.mailboxes | b.mailboxes, count: max(a.count, b.count)}
}
