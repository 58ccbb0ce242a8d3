package symmetry

import "slices"

// Past these, a part keeps only the identity. Fewer renamings merge fewer states, and lose nothing.
const (
	mostTurns = 720
	mostTries = 2_000_000
)

// matcher finds the maps between parts that keep the wiring.
type matcher struct {
	*wiring
	colours []uint64
	movable []bool
	holders [][]int // by instance: who names it
	image   []int   // by instance: where the map so far sends it, or -1
	taken   []bool
	tries   int
}

// families splits the movable instances into parts, and groups those that match.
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
		if !m.movable[i] || placed[i] {
			continue
		}
		part := m.partOf(i, placed)
		at := slices.IndexFunc(families, func(f family) bool {
			maps := m.maps(f.parts[0], part, 1)
			if len(maps) > 0 {
				part = maps[0]
			}
			return len(maps) > 0
		})
		if at < 0 {
			families = append(families, family{parts: [][]int{part}, turns: m.turns(part)})
		} else {
			families[at].parts = append(families[at].parts, part)
		}
	}
	return slices.DeleteFunc(families, func(f family) bool { return len(f.parts)*len(f.turns) == 1 })
}

// partOf lists the movable instances that are wired to one, each after a neighbour.
func (m *matcher) partOf(first int, placed []bool) []int {
	part := []int{first}
	placed[first] = true
	for i := 0; i < len(part); i++ {
		for _, next := range slices.Concat(m.links[part[i]], m.holders[part[i]]) {
			if next >= 0 && m.movable[next] && !placed[next] {
				placed[next], part = true, append(part, next)
			}
		}
	}
	return part
}

func (m *matcher) turns(part []int) [][]int {
	turns := [][]int{Identity(len(part))}
	maps := m.maps(part, part, mostTurns+1)
	if len(maps) > mostTurns || m.tries > mostTries {
		return turns
	}
	member := map[int]int{}
	for i, instance := range part {
		member[instance] = i
	}
	for _, images := range maps {
		if !slices.Equal(images, part) {
			for i, instance := range images {
				images[i] = member[instance]
			}
			turns = append(turns, images)
		}
	}
	return turns
}

// maps returns up to limit lists of images in one part for the members of another.
func (m *matcher) maps(from, to []int, limit int) [][]int {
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
			if m.tries++; len(found) == limit || m.tries > mostTries {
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
func (m *matcher) candidates(member int, part []int) []int {
	for _, holder := range m.holders[member] {
		if image := m.image[holder]; image >= 0 {
			if to := m.links[image][slices.Index(m.links[holder], member)]; to >= 0 && m.movable[to] {
				return []int{to}
			}
			return nil
		}
	}
	return part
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
