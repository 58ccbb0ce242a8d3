package symmetry

import (
	"cmp"
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// Reducer wraps a next-state function for one worker, and gives canonical forms only.
type Reducer struct {
	// Permutation gives the new index of each instance in the last canonical form.
	Permutation []int

	group   *Group
	s       *local.Stepper
	inner   local.Next
	stopped func() bool
	work    int // actors and edges looked at since stopped was last asked
	shapes  []shapes
	recent  [1 << 10]struct {
		actor int
		core  *local.Core
	}
	words   []ir.Value
	colours []uint64
	next    []uint64
	edges   []edge
	linked  []coloured // the movable actors that have edges
	views   []view
}

// edge is a reference between two movable actors.
type edge struct {
	from, to int
	label    uint64
}

type coloured struct {
	colour uint64
	actor  int
}

// view is a component, with its members in the order of one automorphism.
type view struct{ component, automorphism []int }

// NewReducer wraps inner. Once stopped reports true, it interrupts the stepper.
func (g *Group) NewReducer(s *local.Stepper, inner local.Next, stopped func() bool) *Reducer {
	n := len(g.Orbits)
	return &Reducer{
		Permutation: Identity(n), group: g, s: s, inner: inner, stopped: stopped,
		shapes: make([]shapes, n), colours: make([]uint64, n), next: make([]uint64, n),
	}
}

// Successors implements local.Next.
func (r *Reducer) Successors(n *local.Node, emit func(*local.Node)) {
	r.inner.Successors(n, func(next *local.Node) {
		if next.Fault == vm.NoFault && !r.interrupted(len(next.Actors)) {
			next = r.Canonical(next)
		}
		emit(next)
	})
}

// pollWork is how much work is done between two looks at the search's limits.
const pollWork = 1 << 14

// interrupted counts work, and reports whether to give up on the state.
func (r *Reducer) interrupted(work int) bool {
	if r.work += work; r.work >= pollWork {
		r.work, r.s.Interrupted = 0, r.s.Interrupted || r.stopped()
	}
	return r.s.Interrupted
}

// Canonical returns the canonical form of a state, and leaves the permutation to it in r.Permutation.
//
// To try every permutation would cost n! steps. Instead each actor gets a colour: a hash of what it
// holds and of who refers to it, which does not depend on the names of the movable actors. Each
// component is then put in the order of its automorphism with the least colours, and the components
// of a family are sorted by their colours. All states of one orbit have the same colours, so they
// end as the same state, unless actors with one colour are not in fact interchangeable there.
func (r *Reducer) Canonical(n *local.Node) *local.Node {
	r.colour(n)
	if len(r.edges) > 0 {
		r.individualise()
	}
	moved := false
	for _, f := range r.group.families {
		r.views = r.views[:0]
		for _, component := range f.components {
			best := view{component, f.automorphisms[0]}
			for _, automorphism := range f.automorphisms[1:] {
				if other := (view{component, automorphism}); r.compare(other, best) < 0 {
					best = other
				}
			}
			r.views = append(r.views, best)
		}
		slices.SortStableFunc(r.views, r.compare)
		for i, v := range r.views {
			for member, to := range f.components[i] {
				from := v.component[v.automorphism[member]]
				r.Permutation[from], moved = to, moved || from != to
			}
		}
	}
	if !moved {
		return n
	}
	return r.rename(n, r.Permutation)
}

func (r *Reducer) compare(a, b view) int {
	for i := range a.automorphism {
		if order := cmp.Compare(r.colours[a.component[a.automorphism[i]]], r.colours[b.component[b.automorphism[i]]]); order != 0 {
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
	for i, orbit := range r.group.Orbits {
		own := r.absorb(uint64(orbit), i, 0, r.coreShape(i, n.Actors[i].Core))
		if r.s.Policy.FIFO() {
			for slot, m := range n.Actors[i].Box {
				own = r.absorb(own, i, slot+1, r.messageShape(m))
			}
		} else {
			own += r.absorbQueues(i, n.Actors[i].Box)
		}
		r.colours[i] += own
	}
}

// absorbQueues colours a mailbox that is made of several queues, or a queue and a bag. The order of
// those depends on names, so a message is known only by its shape and its place in its own queue.
func (r *Reducer) absorbQueues(holder int, box []*local.Message) (sum uint64) {
	place := uint64(0)
	for i, m := range box {
		if place++; i == 0 || m.Sender != box[i-1].Sender || !m.Own && !r.s.Policy.NeedsSender() {
			place = 1
		}
		s := r.messageShape(m)
		sum += r.absorb(place, holder, int(space.Mix(s.hash, place)>>34)+1, s)
	}
	return sum
}

// absorb adds one core or message of a holder to its colour so far, which it returns.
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

// individualise gives each actor that has edges a colour of its own, by individualisation and
// refinement: it spreads colours along the edges, and when that splits no more ties, it gives one
// of the tied actors a new colour. It does not backtrack over that choice.
func (r *Reducer) individualise() {
	clear(r.next)
	r.linked = r.linked[:0]
	for _, e := range r.edges {
		for _, actor := range [...]int{e.from, e.to} {
			if r.next[actor] == 0 {
				r.next[actor], r.linked = 1, append(r.linked, coloured{actor: actor})
			}
		}
	}
	for ties, round := len(r.linked), 0; round < 4*len(r.linked) && !r.interrupted(len(r.colours)+len(r.edges)); round++ {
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
	slices.SortFunc(r.linked, func(a, b coloured) int { return cmp.Or(cmp.Compare(a.colour, b.colour), a.actor-b.actor) })
	for i := len(r.linked) - 1; i > 0; i-- {
		if r.linked[i].colour == r.linked[i-1].colour {
			count, first = count+1, r.linked[i-1].actor
		}
	}
	return count, first
}

// Preserves reports whether every permutation maps a set of states onto itself. If it does so for
// the initial states, then what one instance can do, all of its orbit can.
func (r *Reducer) Preserves(states []*local.Node) bool {
	known := map[uint64]bool{}
	for _, n := range states {
		known[n.Hash()] = true
	}
	return r.group.eachGenerator(func(permutation []int) bool {
		return !r.interrupted(len(states)*len(permutation)) && !slices.ContainsFunc(states, func(n *local.Node) bool { return !known[r.rename(n, permutation).Hash()] })
	})
}
