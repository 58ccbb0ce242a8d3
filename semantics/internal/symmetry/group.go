// Package symmetry keeps one state for each class of interchangeable actors.
//
// Renaming instances of one class changes no behaviour, as long as neither code
// nor a property tells them apart. The renamings that also keep main's wiring form
// a group, found here in two layers: parts (sets of instances wired to each other)
// that can trade places, and ways to map a part onto itself, such as the rotations
// of a ring. A state is brought to its representative by colouring the actors from
// their content and sorting, so no permutation is tried in vain. Any renaming in
// the group is sound; the colours decide only how many states are merged.
package symmetry

import (
	"maps"
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/local"
)

// Group is the renamings of a model. It is read-only once made.
type Group struct {
	// Orbits gives each instance the lowest one that it can be renamed to.
	Orbits   []int
	families []family
	movable  []bool
}

// family is parts that can trade places. Member i of one maps to member i of another.
type family struct {
	parts [][]int
	turns [][]int // the ways to map a part onto itself, as orders of its members; the first is the identity
}

// wiring is what never changes about the instances.
type wiring struct {
	program *ir.Program
	fixed   [][][]ir.Value
	colours []uint64
	links   [][]int // by instance: whom each of its fixed references names, or -1
}

// Find returns a model's group, or nil if no two instances are interchangeable.
// Each of the conditions must keep its value under a renaming.
func Find(store *local.Store, initial []*local.Node, conditions []ir.Expr) *Group {
	w := newWiring(store, initial)
	pinned := make([]bool, len(w.colours))
	pin := func(e ir.Expr) {
		ir.Walk(e, func(e ir.Expr) {
			if c, ok := e.(*ir.Const); ok && c.Kind == ir.Actor && c.Value != ir.Nobody {
				pinned[c.Value-1] = true
			}
		})
	}
	for _, class := range store.Program.Classes {
		class.EachInstr(func(in *ir.Instr) {
			for _, e := range in.Reads() {
				pin(e)
			}
		})
	}
	// First try with the instances that conditions name told apart only by their role there.
	roles := slices.Clone(w.colours)
	for i, condition := range conditions {
		markRoles(condition, uint64(i), func(instance int, role uint64) { roles[instance] += role })
	}
	g := w.group(roles, pinned)
	for g != nil {
		broken := slices.IndexFunc(conditions, func(condition ir.Expr) bool { return !g.keeps(condition) })
		if broken < 0 {
			break
		}
		markRoles(conditions[broken], 0, func(instance int, _ uint64) { pinned[instance] = true })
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
				start = space.Mix(start, messageShape(store.Program, m).hash)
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

// alike reports, without trusting a hash, whether two instances have one class and
// the same fixed values apart from references.
func (w *wiring) alike(a, b int) bool {
	if w.program.ClassOf(a) != w.program.ClassOf(b) {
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

// refine splits colours by whom an instance names and who names it, until nothing changes.
func (w *wiring) refine(colours []uint64) []uint64 {
	for classes := 0; ; {
		now := len(slices.Compact(slices.Sorted(slices.Values(colours))))
		if now <= classes {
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
	if len(g.families) == 0 {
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
		for member := range f.parts[0] {
			images := map[int]bool{}
			for _, part := range f.parts {
				for _, turn := range f.turns {
					images[part[turn[member]]] = true
				}
			}
			orbit := slices.Sorted(maps.Keys(images))
			for _, i := range orbit {
				g.Orbits[i], g.movable[i] = orbit[0], len(orbit) > 1
			}
		}
	}
}

// eachGenerator visits renamings from which all the others are made. Each gives the new index of every instance.
func (g *Group) eachGenerator(visit func(renaming []int) bool) bool {
	try := func(from, to []int) bool {
		renaming := Identity(len(g.Orbits))
		for i := range from {
			renaming[from[i]] = to[i]
		}
		return visit(renaming)
	}
	for _, f := range g.families {
		first := f.parts[0]
		for _, turn := range f.turns[1:] {
			turned := make([]int, len(first))
			for i := range turned {
				turned[i] = first[turn[i]]
			}
			if !try(first, turned) {
				return false
			}
		}
		// One swap and one cycle make every permutation of the parts.
		if len(f.parts) > 1 && (!try(slices.Concat(first, f.parts[1]), slices.Concat(f.parts[1], first)) ||
			!try(slices.Concat(f.parts...), slices.Concat(slices.Concat(f.parts[1:]...), first))) {
			return false
		}
	}
	return true
}

// Identity returns the renaming that changes nothing.
func Identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}
