package symmetry

import "slices"

// Past these bounds a component keeps only the identity. A subgroup merges fewer states, and is as sound.
const (
	maxAutomorphisms = 720
	maxTries         = 2_000_000
)

// matcher finds the isomorphisms between components by backtracking: it maps one member after
// another, and checks each binding as soon as both of its ends are mapped.
type matcher struct {
	*wiring
	colours []uint64
	movable []bool
	holders [][]int // by instance: who names it
	image   []int   // by instance: where the map so far sends it, or -1
	taken   []bool
	tries   int
}

// families splits the movable instances into components, and groups those that are isomorphic.
func (m *matcher) families() []family {
	n := len(m.colours)
	m.holders, m.image, m.taken = make([][]int, n), slices.Repeat([]int{-1}, n), make([]bool, n)
	for i, links := range m.links {
		for _, to := range links {
			if to >= 0 {
				m.holders[to] = append(m.holders[to], i)
			}
		}
	}
	var families []family
	placed := make([]bool, n)
	for i := range n {
		if !m.movable[i] || placed[i] || m.ctx.Err() != nil {
			continue
		}
		component := m.componentOf(i, placed)
		at := slices.IndexFunc(families, func(f family) bool {
			maps := m.isomorphisms(f.components[0], component, 1)
			if len(maps) > 0 {
				component = maps[0]
			}
			return len(maps) > 0
		})
		if at < 0 {
			families = append(families, family{components: [][]int{component}, automorphisms: m.automorphisms(component)})
		} else {
			families[at].components = append(families[at].components, component)
		}
	}
	return slices.DeleteFunc(families, func(f family) bool { return len(f.components)*len(f.automorphisms) == 1 })
}

// componentOf lists the movable instances that are connected to one. Each comes after a neighbour, which
// narrows its candidates when the list is mapped in order.
func (m *matcher) componentOf(first int, placed []bool) []int {
	component := []int{first}
	placed[first] = true
	for i := 0; i < len(component); i++ {
		for _, next := range slices.Concat(m.links[component[i]], m.holders[component[i]]) {
			if next >= 0 && m.movable[next] && !placed[next] {
				placed[next], component = true, append(component, next)
			}
		}
	}
	return component
}

func (m *matcher) automorphisms(component []int) [][]int {
	automorphisms := [][]int{Identity(len(component))}
	maps := m.isomorphisms(component, component, maxAutomorphisms+1)
	if len(maps) > maxAutomorphisms || m.tries > maxTries {
		return automorphisms
	}
	member := map[int]int{}
	for i, instance := range component {
		member[instance] = i
	}
	for _, images := range maps {
		if !slices.Equal(images, component) {
			for i, instance := range images {
				images[i] = member[instance]
			}
			automorphisms = append(automorphisms, images)
		}
	}
	return automorphisms
}

// isomorphisms returns up to limit isomorphisms between two components, each as the images of from.
func (m *matcher) isomorphisms(from, to []int, limit int) [][]int {
	var found [][]int
	var images []int
	var extend func()
	extend = func() {
		if len(images) == len(from) {
			found = append(found, slices.Clone(images))
			return
		}
		member := from[len(images)]
		for _, image := range m.candidates(member, to) {
			if m.tries++; len(found) == limit || m.tries > maxTries {
				return
			}
			if m.taken[image] || m.colours[image] != m.colours[member] || !m.alike(member, image) {
				continue
			}
			if m.image[member], m.taken[image] = image, true; m.consistent(member) {
				images = append(images, image)
				extend()
				images = images[:len(images)-1]
			}
			m.image[member], m.taken[image] = -1, false
		}
	}
	if len(from) == len(to) {
		extend()
	}
	return found
}

// candidates narrows the images of an instance to one if a mapped instance names it.
func (m *matcher) candidates(member int, component []int) []int {
	for _, holder := range m.holders[member] {
		if image := m.image[holder]; image >= 0 {
			if to := m.links[image][slices.Index(m.links[holder], member)]; to >= 0 && m.movable[to] {
				return []int{to}
			}
			return nil
		}
	}
	return component
}

// consistent reports whether the map so far keeps every link from and to an instance.
func (m *matcher) consistent(member int) bool {
	imageOf := func(i int) (int, bool) {
		if i < 0 || !m.movable[i] {
			return i, true
		}
		return m.image[i], m.image[i] >= 0
	}
	for _, holder := range append(slices.Clip(m.holders[member]), member) {
		if renamed, known := imageOf(holder); known {
			for slot, to := range m.links[holder] {
				if image, known := imageOf(to); known && m.links[renamed][slot] != image {
					return false
				}
			}
		}
	}
	return true
}
