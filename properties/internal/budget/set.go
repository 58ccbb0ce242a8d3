package budget

import (
	"iter"
	"math"
	"math/bits"
)

// Set is a set of the numbers below a fixed size, at one bit for each possible member.
type Set []uint64

// NewSet returns an empty set.
func NewSet(b *Budget, size uint64) (Set, error) {
	return Make[uint64](b, int((size+63)/64))
}

// Has reports whether n is a member.
func (s Set) Has(n uint64) bool { return s[n/64]&(1<<(n%64)) != 0 }

// Add makes n a member.
func (s Set) Add(n uint64) { s[n/64] |= 1 << (n % 64) }

// Remove takes n out.
func (s Set) Remove(n uint64) { s[n/64] &^= 1 << (n % 64) }

// All yields the members in order, including those that are added ahead of the walk.
func (s Set) All() iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for i := range s {
			for ahead := ^uint64(0); s[i]&ahead != 0; {
				bit := bits.TrailingZeros64(s[i] & ahead)
				ahead = ^uint64(1) << bit
				if !yield(uint64(i)*64 + uint64(bit)) {
					return
				}
			}
		}
	}
}

// Ranked is a set that no longer changes, with its members numbered from 0. Data about
// them can then sit in flat arrays, with no room for the numbers that are absent.
type Ranked struct {
	Set
	Len    int
	before []uint32 // by word: how many members the earlier words hold
	wordOf []uint32 // the word of every 64th member, and then the last word
}

// Ranked numbers the members, of which there must be fewer than 2^31.
func (s Set) Ranked(b *Budget) (Ranked, error) {
	before, err := Make[uint32](b, len(s))
	if err != nil {
		return Ranked{}, err
	}
	r := Ranked{Set: s, before: before}
	for i, word := range s {
		before[i] = uint32(r.Len)
		if r.Len += bits.OnesCount64(word); r.Len >= math.MaxInt32 || uint64(i) >= math.MaxUint32 {
			return Ranked{}, ErrMemory
		}
		if r.Len > 64*len(r.wordOf) {
			if err := Push(b, &r.wordOf, uint32(i)); err != nil {
				return Ranked{}, err
			}
		}
	}
	err = Push(b, &r.wordOf, uint32(len(s)-1))
	return r, err
}

// Rank returns the number of a member.
func (r *Ranked) Rank(n uint64) uint32 {
	return r.before[n/64] + uint32(bits.OnesCount64(r.Set[n/64]&(1<<(n%64)-1)))
}

// Member is the inverse of Rank.
func (r *Ranked) Member(rank uint32) uint64 {
	low, high := r.wordOf[rank/64], r.wordOf[rank/64+1]
	for low < high {
		if middle := high - (high-low)/2; r.before[middle] <= rank {
			low = middle
		} else {
			high = middle - 1
		}
	}
	// Halve the part of the word that holds the member, until it is one bit.
	word, skip, at := r.Set[low], int(rank-r.before[low]), 0
	for width := 32; width > 0; width /= 2 {
		below := bits.OnesCount64(word >> (at & 63) & (1<<(width&63) - 1))
		above := (below - skip - 1) >> 63 // all ones if the member is in the upper half; a branch would be mispredicted
		skip, at = skip-below&above, at+width&above
	}
	return uint64(low)*64 + uint64(at)
}
