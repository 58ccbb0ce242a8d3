package visited

import (
	"math/bits"
	"slices"

	"acton/internal/space"
)

// KeySet is a small exact set of states, made to be asked mostly about states
// that it does not hold: a bit filter answers nearly all of those.
type KeySet struct {
	States []uint64 // in the order of adding
	words  int
	slots  []int32 // an index of States plus one
	filter []uint64
	shift  uint
}

// Reset empties the set, and makes room for n states.
func (k *KeySet) Reset(n, words int) {
	size := bits.Len(uint(max(2*n, 8) - 1))
	k.States, k.words, k.shift = k.States[:0], words, uint(64-size-4)
	k.slots = append(k.slots[:0], make([]int32, 1<<size)...)
	k.filter = append(k.filter[:0], make([]uint64, 1<<size/4)...)
}

// bit leaves out the shard's bits, which the states of one shard share.
func (k *KeySet) bit(hash uint64) uint64 { return hash << shardBits >> (k.shift & 63) }

// Add adds states.
func (k *KeySet) Add(states []uint64) {
	for ; len(states) > 0; states = states[k.words:] {
		state := states[:k.words]
		bit := k.bit(space.Hash(state))
		if slot := k.probe(bit, state); *slot == 0 {
			k.filter[bit/64] |= 1 << (bit % 64)
			k.States = append(k.States, state...)
			*slot = int32(len(k.States) / k.words)
		}
	}
}

func (k *KeySet) probe(bit uint64, state []uint64) *int32 {
	for at := int(bit >> 4); ; at = (at + 1) & (len(k.slots) - 1) {
		slot := &k.slots[at]
		if *slot == 0 || slices.Equal(state, k.States[int(*slot-1)*k.words:][:k.words]) {
			return slot
		}
	}
}

// Match visits each of the states that is in the set, with its index there and in the set.
func (k *KeySet) Match(states []uint64, visit func(index, member int)) {
	var passed [256]int32
	for first := 0; first*k.words < len(states); first += len(passed) {
		part := states[first*k.words : min(len(states), (first+len(passed))*k.words)]
		for _, i := range passed[:k.sift(part, &passed)] {
			state := part[int(i)*k.words:][:k.words]
			if slot := *k.probe(k.bit(space.Hash(state)), state); slot != 0 {
				visit(first+int(i), int(slot-1))
			}
		}
	}
}

// sift lists the states that pass the filter, and returns how many do.
func (k *KeySet) sift(states []uint64, passed *[256]int32) int {
	n, filter := 0, k.filter
	if k.words == 1 {
		for i, state := range states {
			bit := k.bit(space.HashWord(state))
			passed[uint8(n)] = int32(i)
			n += int(filter[bit/64] >> (bit % 64) & 1)
		}
		return n
	}
	for i := 0; len(states) > 0; i, states = i+1, states[k.words:] {
		bit := k.bit(space.Hash(states[:k.words]))
		passed[uint8(n)] = int32(i)
		n += int(filter[bit/64] >> (bit % 64) & 1)
	}
	return n
}
