package visited

import (
	"math/bits"

	"acton/internal/space"
)

// recentStates is a direct-mapped cache of the states that were just added. Most successors are
// reached several times in one layer. Dropping the repeats here, in the processor's cache and
// without a branch, spares the large tables most of their look-ups.
type recentStates struct {
	slots []uint64
	words int
	shift uint
}

const mostRecentWords = 1 << 15

// fit sizes the cache for a batch. A state in any slot has been added, so the
// slots need no clearing when their number changes.
func (s *recentStates) fit(states, words int) {
	size := bits.Len(uint(max(1, min(states/2, mostRecentWords/2/words))))
	if s.words != words || len(s.slots) < words<<size {
		s.slots, s.words = make([]uint64, words<<size), words
	}
	s.shift = uint(64 - size)
}

// filter keeps, in place, the states that it does not remember, and remembers them.
// The state of zeros always passes, since an empty slot looks like it.
func (s *recentStates) filter(states []uint64) []uint64 {
	n, slots, shift, words := 0, s.slots, s.shift&63, s.words
	if words == 1 {
		for _, state := range states {
			slot := &slots[space.HashWord(state)<<shardBits>>shift]
			differs := *slot ^ state
			*slot, states[n] = state, state
			n += int((differs | -differs | ^(state | -state)) >> 63)
		}
		return states[:n]
	}
	for at := 0; at < len(states); at += words {
		state := states[at : at+words]
		slot, kept := slots[int(space.Hash(state)<<shardBits>>shift)*words:][:len(state)], states[n:][:len(state)]
		var differs, used uint64
		for w, word := range state {
			differs, used = differs|(slot[w]^word), used|word
			slot[w], kept[w] = word, word
		}
		n += words & int(int64(differs|-differs|^(used|-used))>>63)
	}
	return states[:n]
}
