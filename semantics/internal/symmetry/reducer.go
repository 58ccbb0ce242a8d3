package symmetry

import (
	"cmp"
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// Reducer wraps a next-state function for one worker, and gives representatives only.
type Reducer struct {
	// Renaming gives the new index of each instance in the last representative.
	Renaming []int

	group  *Group
	s      *local.Stepper
	inner  local.Next
	shapes []shapes
	recent [1 << 10]struct {
		actor int
		core  *local.Core
	}
	words   []ir.Value
	colours []uint64
	next    []uint64
	edges   []edge
	linked  []tinted // the movable actors that have edges
	views   []view
}

// edge is a reference between two movable actors.
type edge struct {
	from, to int
	label    uint64
}

type tinted struct {
	colour uint64
	actor  int
}

// view is a part, with its members in the order of one turn.
type view struct{ part, turn []int }

// NewReducer wraps inner.
func (g *Group) NewReducer(s *local.Stepper, inner local.Next) *Reducer {
	n := len(g.Orbits)
	return &Reducer{
		Renaming: Identity(n), group: g, s: s, inner: inner,
		shapes: make([]shapes, n), colours: make([]uint64, n), next: make([]uint64, n),
	}
}

// Successors implements local.Next.
func (r *Reducer) Successors(n *local.Node, emit func(*local.Node)) {
	r.inner.Successors(n, func(next *local.Node) {
		if next.Fault == vm.NoFault {
			next = r.Representative(next)
		}
		emit(next)
	})
}

// Representative returns the state that stands for a state's class.
func (r *Reducer) Representative(n *local.Node) *local.Node {
	r.colour(n)
	if len(r.edges) > 0 {
		r.separate()
	}
	moved := false
	for _, f := range r.group.families {
		r.views = r.views[:0]
		for _, part := range f.parts {
			best := view{part, f.turns[0]}
			for _, turn := range f.turns[1:] {
				if other := (view{part, turn}); r.compare(other, best) < 0 {
					best = other
				}
			}
			r.views = append(r.views, best)
		}
		slices.SortStableFunc(r.views, r.compare)
		for i, v := range r.views {
			for member, to := range f.parts[i] {
				from := v.part[v.turn[member]]
				r.Renaming[from], moved = to, moved || from != to
			}
		}
	}
	if !moved {
		return n
	}
	return r.rename(n, r.Renaming)
}

func (r *Reducer) compare(a, b view) int {
	for i := range a.turn {
		if order := cmp.Compare(r.colours[a.part[a.turn[i]]], r.colours[b.part[b.turn[i]]]); order != 0 {
			return order
		}
	}
	return 0
}

// colour gives each actor a hash of what it holds and of where the unmovable actors
// mention it, and lists the references between movable ones.
func (r *Reducer) colour(n *local.Node) {
	clear(r.colours)
	r.edges = r.edges[:0]
	for i := range n.Actors {
		own := r.absorb(uint64(r.group.Orbits[i]), i, 0, r.coreShape(i, n.Actors[i].Core))
		for slot, m := range n.Actors[i].Box {
			own = r.absorb(own, i, slot+1, r.messageShape(m))
		}
		r.colours[i] += own
	}
}

func (r *Reducer) absorb(own uint64, holder, slot int, s *shape) uint64 {
	own = space.Mix(own, s.hash)
	for _, ref := range s.refs {
		label := uint64(slot)<<32 + uint64(ref.word+1)
		switch movable := r.group.movable; {
		case ref.to == holder:
			own = space.Mix(own, label)
		case !movable[ref.to]:
			own = space.Mix(space.Mix(own, label), uint64(ref.to))
		case !movable[holder]:
			r.colours[ref.to] += space.Mix(label, uint64(holder))
		default:
			r.edges = append(r.edges, edge{from: holder, to: ref.to, label: label})
		}
	}
	return own
}

// separate gives the actors that have edges a colour each. It spreads colours along
// the edges, and when that no longer helps, singles out one of the tied actors.
func (r *Reducer) separate() {
	clear(r.next)
	r.linked = r.linked[:0]
	for _, e := range r.edges {
		for _, actor := range [...]int{e.from, e.to} {
			if r.next[actor] == 0 {
				r.next[actor], r.linked = 1, append(r.linked, tinted{actor: actor})
			}
		}
	}
	for ties, round := len(r.linked), 0; round < 4*len(r.linked); round++ {
		for i, colour := range r.colours {
			r.next[i] = space.Mix(colour, 0)
		}
		for _, e := range r.edges {
			r.next[e.from] += space.Mix(r.colours[e.to], 2*e.label+1)
			r.next[e.to] += space.Mix(r.colours[e.from], 2*e.label+2)
		}
		r.colours, r.next = r.next, r.colours
		left, first := r.ties()
		if left == 0 {
			return
		}
		if left >= ties {
			r.colours[first]++
		}
		ties = left
	}
}

// ties counts the linked actors that share a colour with an earlier one, and returns the first that is tied.
func (r *Reducer) ties() (count, first int) {
	for i := range r.linked {
		r.linked[i].colour = r.colours[r.linked[i].actor]
	}
	slices.SortFunc(r.linked, func(a, b tinted) int { return cmp.Or(cmp.Compare(a.colour, b.colour), a.actor-b.actor) })
	for i := len(r.linked) - 1; i > 0; i-- {
		if r.linked[i].colour == r.linked[i-1].colour {
			count, first = count+1, r.linked[i-1].actor
		}
	}
	return count, first
}

// Keeps reports whether every renaming maps a set of states onto itself. If it does so for
// the initial states, then what one instance can do, all of its orbit can.
func (r *Reducer) Keeps(states []*local.Node) bool {
	known := map[uint64]bool{}
	for _, n := range states {
		known[n.Hash()] = true
	}
	return r.group.eachGenerator(func(renaming []int) bool {
		return !slices.ContainsFunc(states, func(n *local.Node) bool { return !known[r.rename(n, renaming).Hash()] })
	})
}
