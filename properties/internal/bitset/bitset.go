// Package bitset holds large sets of numbers, at one bit for each possible member.
//
// A set that is complete can number its members, so that data about them sits in
// flat arrays with no room for the numbers that are absent.
package bitset

import (
	"iter"
	"math"
	"math/bits"

	"acton/properties/internal/budget"
)

// Set is a set of the numbers below a fixed size.
type Set []uint64

// New returns an empty set.
func New(b *budget.Budget, size uint64) (Set, error) {
	return budget.Make[uint64](b, int((size+63)/64))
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

// Ranked is a set that no longer changes, with its members numbered from 0.
type Ranked struct {
	Set
	Len    int
	before []uint32 // how many members the earlier words hold
}

// Ranked numbers the members, of which there must be fewer than 2^31.
func (s Set) Ranked(b *budget.Budget) (Ranked, error) {
	before, err := budget.Make[uint32](b, len(s))
	if err != nil {
		return Ranked{}, err
	}
	count := 0
	for i, word := range s {
		before[i] = uint32(count)
		if count += bits.OnesCount64(word); count >= math.MaxInt32 {
			return Ranked{}, budget.ErrMemory
		}
	}
	return Ranked{Set: s, Len: count, before: before}, nil
}

// Rank returns the number of a member.
func (r *Ranked) Rank(n uint64) uint32 {
	return r.before[n/64] + uint32(bits.OnesCount64(r.Set[n/64]&(1<<(n%64)-1)))
}
