package explorer

import (
	"cmp"
	"slices"

	"acton/internal/graph"
	"acton/internal/host"
	"acton/internal/result"
	"acton/internal/space"
)

// numbering gives states the numbers of a breadth-first walk. Unlike the visited
// set it must answer "which number", at once, so it is one table in memory.
type numbering struct {
	words   int
	states  []uint64
	slots   []uint64 // for each: the number plus one, then the state
	size    int
	touched uint64
	guess   result.Counts // at the final size
}

func (n *numbering) count() int { return len(n.states) / n.words }

func (n *numbering) home(state []uint64) int {
	return int(space.Hash(state)>>32*uint64(n.size)>>32) * (n.words + 1)
}

// slot returns where a state is, or where it belongs.
func (n *numbering) slot(state []uint64, at int) []uint64 {
	for {
		slot := n.slots[at:][:n.words+1]
		if slot[0] == 0 || slot[1] == state[0] && slices.Equal(slot[2:], state[1:]) {
			return slot
		}
		if at += n.words + 1; at == len(n.slots) {
			at = 0
		}
	}
}

// reserve makes room for more states, of a width that may be greater.
func (n *numbering) reserve(more, words int) {
	need := n.count() + more
	if words == n.words && need < n.size*2/3 {
		return
	}
	old, oldWords := n.slots, n.words
	if words != n.words {
		n.states, n.words = space.Widen(nil, n.states, n.words, words), words
	}
	n.size = max(3*need+64, slotsFor(near(need, int(n.guess.States))))
	n.slots = host.Huge[uint64](n.size * (words + 1))
	state := make([]uint64, words)
	for ; len(old) > 0; old = old[oldWords+1:] {
		if old[0] != 0 {
			copy(state, old[1:oldWords+1])
			copy(n.slot(state, n.home(state)), old[:oldWords+1])
		}
	}
}

// number appends the number of each state, and gives the new ones theirs.
func (n *numbering) number(numbers []uint32, states []uint64) []uint32 {
	n.reserve(len(states)/n.words, n.words)
	var homes [64]int
	for part := range slices.Chunk(states, len(homes)*n.words) {
		count := len(part) / n.words
		for i := range count {
			homes[i] = n.home(part[i*n.words:][:n.words])
		}
		for _, home := range homes[:count] {
			n.touched += n.slots[home] // so that the cache misses overlap
		}
		for i, home := range homes[:count] {
			state := part[i*n.words:][:n.words]
			slot := n.slot(state, home)
			if slot[0] == 0 {
				n.states = append(grown(n.states, n.words, int(n.guess.States)*n.words), state...)
				slot[0] = uint64(n.count())
				copy(slot[1:], state)
			}
			numbers = append(numbers, uint32(slot[0]-1))
		}
	}
	return numbers
}

// slotsFor is the size of a table that takes so many states without growing.
func slotsFor(states int) int { return 2 * states }

// near returns a guessed size once it is not far above the need, and else 0. By then
// states have mostly stopped widening, which would copy all the room again.
func near(need, guess int) int {
	if need > guess || 16*need < guess {
		return 0
	}
	return guess
}

// grown makes room for more items: to the guessed size if that is near, and else by
// doubling, where append would add a quarter and copy a large slice again and again.
func grown[T uint32 | uint64 | graph.Edge](list []T, more, guess int) []T {
	need := len(list) + more
	if need <= cap(list) {
		return list
	}
	return append(host.Huge[T](cmp.Or(near(need, guess), 2*need))[:0], list...)
}
