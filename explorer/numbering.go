package explorer

import (
	"math/bits"
	"slices"

	"acton/internal/graph"
	"acton/internal/host"
	"acton/internal/space"
)

// numbering gives states the numbers of a breadth-first walk. Unlike the visited set it must
// answer "which number" at once, so it stays in memory.
//
// Each state is stored once, in a list by number. The index over that list is a hash table with
// linear probing, at 4 bytes a slot. The low bits of a slot hold a number plus one. The bits that
// are left hold part of the state's hash, so that few wrong states are fetched for comparison.
// The index can be rebuilt from the list at any time.
type numbering struct {
	words  int
	states []uint64
	slots  []uint32
	mask   uint32 // of the bits of a slot that hold a number

	expected int // a guess at the final count, or 0
	most     int // how many states there is memory for
	touched  uint64
}

// probeBatch is how many states are looked up together, so that their cache misses overlap.
const probeBatch = 64

func (n *numbering) count() int { return len(n.states) / n.words }

func (n *numbering) state(number uint32) []uint64 {
	return n.states[int(number)*n.words:][:n.words]
}

// probe is a place in the index, and the hash bits of the state that is sought there.
type probe struct{ at, tag uint32 }

// probes finds where each of some states belongs, and starts to fetch those slots.
func (n *numbering) probes(list []probe, states []uint64) []probe {
	for ; len(states) > 0; states = states[n.words:] {
		hash := space.Hash(states[:n.words])
		list = append(list, probe{at: uint32(hash >> 32 * uint64(len(n.slots)) >> 32), tag: uint32(hash) &^ n.mask})
	}
	var sum uint32
	for _, p := range list {
		sum += n.slots[p.at]
	}
	n.touched += uint64(sum)
	return list
}

// skip returns the first slot from a probe on that is empty or has its tag.
func (n *numbering) skip(p probe) uint32 {
	for slots, tags := n.slots, ^n.mask; slots[p.at] != 0 && slots[p.at]&tags != p.tag; {
		if p.at++; int(p.at) == len(slots) {
			p.at = 0
		}
	}
	return p.at
}

// find returns the slot where a state is, or where it belongs.
func (n *numbering) find(state []uint64, p probe) *uint32 {
	for {
		p.at = n.skip(p)
		if slot := &n.slots[p.at]; *slot == 0 || slices.Equal(n.state(*slot&n.mask-1), state) {
			return slot
		}
		p.at = (p.at + 1) % uint32(len(n.slots))
	}
}

// number appends the number of each state, and gives the new ones theirs. There must be room for them.
func (n *numbering) number(numbers []uint32, states []uint64) []uint32 {
	var buffer [probeBatch]probe
	var fetch [probeBatch]uint32
	count := uint32(n.count())
	for part := range slices.Chunk(states, probeBatch*n.words) {
		probes := n.probes(buffer[:0], part)
		for i := range probes {
			probes[i].at = n.skip(probes[i])
			fetch[i] = max(1, n.slots[probes[i].at]&n.mask) - 1
		}
		if count > 0 {
			var sum uint64
			for _, number := range fetch[:len(probes)] {
				sum += n.states[int(number)*n.words]
			}
			n.touched += sum
		}
		for i, p := range probes {
			state := part[i*n.words:][:n.words]
			slot := n.find(state, p)
			if *slot == 0 {
				count++
				n.states, *slot = space.Append(n.states, state), p.tag|count
			}
			numbers = append(numbers, *slot&n.mask-1)
		}
	}
	return numbers
}

// reserve makes room for more states, of a width that may be greater.
func (n *numbering) reserve(more, words int) {
	need := n.count() + more
	if words != n.words || need*words > cap(n.states) {
		// The index is kept unless memory is short, where it would add to the two copies of the list.
		size := capacity(need, n.expected)
		if size > n.most {
			size, n.slots = max(n.most, need+need/16), nil
		}
		n.states, n.words = space.Widen(host.Huge[uint64](size * words)[:0], n.states, n.words, words), words
	}
	// The index is from a third to two thirds full, and up to four fifths where memory is short.
	if need < len(n.slots)*2/3 || len(n.slots) > n.most && need+need/8 < len(n.slots) {
		return
	}
	largest := max(need, n.most) / 4 * 5
	n.index(min(largest, max(3*need, 2*near(need, n.expected))) + probeBatch)
}

// index builds the index anew. A wider state has the same hash, so widening does not need this.
func (n *numbering) index(size int) {
	n.slots = nil // so that the collector can take it first
	n.slots, n.mask = host.Huge[uint32](size), uint32(uint64(1)<<bits.Len(uint(size))-1)
	var buffer [probeBatch]probe
	var count uint32
	for part := range slices.Chunk(n.states, probeBatch*n.words) {
		for _, p := range n.probes(buffer[:0], part) {
			for n.slots[p.at] != 0 {
				if p.at++; int(p.at) == size {
					p.at = 0
				}
			}
			count++
			n.slots[p.at] = p.tag | count
		}
	}
}

// near returns a guessed size once it is not far above the need, and else 0. By then
// states have mostly stopped widening, which would copy all the room again.
func near(need, guess int) int {
	if need > guess || 16*need < guess {
		return 0
	}
	return guess
}

// capacity returns the size to which a list grows: the guessed one if that is near, and else
// twice the need, where append would add a quarter and copy a large list again and again.
func capacity(need, guess int) int {
	if size := near(need, guess); size > 0 {
		return size
	}
	return 2 * need
}

// grown makes room for more items in a list.
func grown[T uint32 | graph.Edge](list []T, more, guess int) []T {
	need := len(list) + more
	if need <= cap(list) {
		return list
	}
	return append(host.Huge[T](capacity(need, guess))[:0], list...)
}
