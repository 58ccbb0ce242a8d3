// Package symmetry is the symmetry reduction: of the states that differ only in the names of
// interchangeable actors, it keeps one.
//
// Code can only compare references, test their class and send to them. So a permutation of
// instances of one class maps runs to runs, as long as it preserves the bindings that never
// change, moves no instance that the code names, and leaves each property's condition the same.
// These permutations form a group. The states that it maps a state to are that state's orbit, and
// the search stores one state of each orbit, its canonical form.
//
// Find computes the group once, as the automorphisms of the graph of fixed bindings. It keeps them
// in two layers, so that n identical clients do not need a list of n! permutations: the connected
// components that are isomorphic and can trade places, and the automorphisms of one component,
// such as the rotations of a ring. Reducer.Canonical then sorts the actors of each state.
//
// The invariant is that a state is only ever replaced by its image under a permutation of the
// group. Hashes choose that permutation, so a collision can leave two states of one orbit
// unmerged, but can never merge two orbits.
package symmetry

import (
	"context"
	"maps"
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/local"
)

// Group is the permutations of instances that preserve the behaviour of a model. It is read-only once made.
type Group struct {
	// Orbits gives each instance the lowest one that it can be renamed to.
	Orbits   []int
	families []family
	movable  []bool
}

// family is a set of isomorphic components, which can trade places. Member i of one maps to member i of another.
type family struct {
	components    [][]int
	automorphisms [][]int // of one component, as orders of its members; the first is the identity
}

// wiring is the graph of the bindings that never change, with a colour for each instance.
type wiring struct {
	ctx     context.Context
	program *ir.Program
	fixed   [][][]ir.Value
	colours []uint64
	starts  []string // by instance: how faults treat it
	links   [][]int  // by instance: whom each of its fixed references names, or -1
}

// Applies reports whether the reduction covers a model. It does not rename references in a heap or
// in the name of an actor made at run time, and it knows nothing of ending, priorities or time.
func Applies(store *local.Store) bool {
	return store.Code.Plain() && store.Settings.Time == "" && !store.Program.Uses(ir.End)
}

// Find returns a model's group, or nil if no two instances are interchangeable.
// Each of the conditions must keep its value under a permutation. It gives up, with nil, once ctx is done.
func Find(ctx context.Context, store *local.Store, initial []*local.Node, conditions []ir.Expr) *Group {
	w := newWiring(store, initial)
	w.ctx = ctx
	constructors := w.addFaults(&store.Settings.Faults)
	// A pinned instance is one that every permutation must leave in place.
	pinned := make([]bool, len(w.colours))
	pin := func(e ir.Expr) {
		ir.Walk(e, func(e ir.Expr) {
			if c, ok := e.(*ir.Const); ok && c.Kind == ir.Actor && c.Value != ir.Nobody {
				pinned[c.Value-1] = true
			}
		})
	}
	for c, class := range store.Program.Classes {
		class.EachInstr(func(in *ir.Instr) {
			for _, e := range in.Reads() {
				pin(e)
			}
		}, constructors[c]...)
	}
	// The instances that a condition names are pinned only if the group does not preserve it otherwise.
	conditions = slices.DeleteFunc(slices.Clone(conditions), func(condition ir.Expr) bool { return !namesInstance(condition) })
	roles := slices.Clone(w.colours)
	for i, condition := range conditions {
		markRoles(condition, uint64(i), func(instance int, role uint64) { roles[instance] += role })
	}
	g := w.group(roles, pinned)
	for g != nil {
		broken := slices.IndexFunc(conditions, func(condition ir.Expr) bool { return ctx.Err() != nil || !g.preserves(condition) })
		if broken < 0 {
			break
		}
		markRoles(conditions[broken], 0, func(instance int, _ uint64) { pinned[instance] = true })
		conditions = slices.Delete(conditions, broken, broken+1)
		g = w.group(roles, pinned)
	}
	return g
}

// newWiring colours by class, and by all that the constructors left apart from references.
func newWiring(store *local.Store, initial []*local.Node) *wiring {
	w := &wiring{program: store.Program, fixed: store.Fixed(initial)}
	for i, fixed := range w.fixed {
		class := store.Actors[i].Class
		colour, links := uint64(store.Program.Instances[i].Class), []int{}
		for _, n := range initial {
			vars, start := n.Actors[i].Core.Vars, uint64(len(n.Actors[i].Box))
			for v := range class.Vars {
				for _, word := range vars[class.Offsets[v]:class.Offsets[v+1]] {
					if class.Vars[v].Type.Kind != ir.Actor {
						start = space.Mix(start, uint64(word))
					}
				}
			}
			for _, m := range n.Actors[i].Box {
				if hash := messageShape(store.Program, m).hash; store.Policy.FIFO() {
					start = space.Mix(start, hash)
				} else {
					start += hash // the order of such a mailbox depends on names
				}
			}
			colour += space.Mix(start, 1)
		}
		for v, words := range fixed {
			colour = space.Mix(colour, uint64(len(words)))
			for _, word := range words {
				if class.Vars[v].Type.Kind == ir.Actor {
					links = append(links, int(word)-1)
				}
			}
		}
		w.colours, w.links = append(w.colours, colour), append(w.links, links)
	}
	return w
}

// alike reports, without trusting a hash, whether two instances have one class, the same
// faults, and the same fixed values apart from references.
func (w *wiring) alike(a, b int) bool {
	if w.program.ClassOf(a) != w.program.ClassOf(b) || w.starts[a] != w.starts[b] {
		return false
	}
	for v, variable := range w.program.ClassOf(a).Vars {
		x, y := w.fixed[a][v], w.fixed[b][v]
		if len(x) != len(y) || variable.Type.Kind != ir.Actor && !slices.Equal(x, y) {
			return false
		}
	}
	return true
}

// refine is colour refinement: it splits the colours by whom an instance names and who names it,
// until no class splits. Only instances of one colour can be mapped to each other.
func (w *wiring) refine(colours []uint64) []uint64 {
	for classes := 0; ; {
		now := len(slices.Compact(slices.Sorted(slices.Values(colours))))
		if now <= classes || w.ctx.Err() != nil {
			return colours
		}
		next := make([]uint64, len(colours))
		for i, links := range w.links {
			next[i] += space.Mix(colours[i], 0)
			for slot, to := range links {
				if to >= 0 {
					next[i] += space.Mix(colours[to], uint64(2*slot+1))
					next[to] += space.Mix(colours[i], uint64(2*slot+2))
				}
			}
		}
		colours, classes = next, now
	}
}

// group returns the automorphisms that keep the roles and move no pinned instance, or nil if there are none.
func (w *wiring) group(roles []uint64, pinned []bool) *Group {
	colours := slices.Clone(roles)
	for i := range colours {
		if pinned[i] {
			colours[i] = space.Mix(colours[i], uint64(i))
		}
	}
	colours = w.refine(colours)
	sizes := map[uint64]int{}
	for _, colour := range colours {
		sizes[colour]++
	}
	m := &matcher{wiring: w, colours: colours, movable: make([]bool, len(colours))}
	for i, colour := range colours {
		m.movable[i] = sizes[colour] > 1 && !pinned[i]
	}
	g := &Group{families: m.families(), movable: make([]bool, len(colours))}
	if len(g.families) == 0 || w.ctx.Err() != nil {
		return nil
	}
	g.findOrbits()
	return g
}

func (g *Group) findOrbits() {
	for i := range g.movable {
		g.Orbits = append(g.Orbits, i)
	}
	for _, f := range g.families {
		for member := range f.components[0] {
			images := map[int]bool{}
			for _, component := range f.components {
				for _, automorphism := range f.automorphisms {
					images[component[automorphism[member]]] = true
				}
			}
			orbit := slices.Sorted(maps.Keys(images))
			for _, i := range orbit {
				g.Orbits[i], g.movable[i] = orbit[0], len(orbit) > 1
			}
		}
	}
}

// eachGenerator visits a set of generators of the group, until visit returns false. A permutation
// gives the new index of every instance.
func (g *Group) eachGenerator(visit func(permutation []int) bool) bool {
	try := func(from, to []int) bool {
		permutation := Identity(len(g.Orbits))
		for i := range from {
			permutation[from[i]] = to[i]
		}
		return visit(permutation)
	}
	for _, f := range g.families {
		first := f.components[0]
		for _, automorphism := range f.automorphisms[1:] {
			mapped := make([]int, len(first))
			for i := range mapped {
				mapped[i] = first[automorphism[i]]
			}
			if !try(first, mapped) {
				return false
			}
		}
		// One swap and one cycle make every permutation of the components.
		if len(f.components) > 1 && (!try(slices.Concat(first, f.components[1]), slices.Concat(f.components[1], first)) ||
			!try(slices.Concat(f.components...), slices.Concat(slices.Concat(f.components[1:]...), first))) {
			return false
		}
	}
	return true
}

// Identity returns the permutation that changes nothing.
func Identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}
