// Package space is the narrow next-state interface between the semantics and the explorer.
//
// A state is a row of words, compared exactly. Rows may have to grow during a
// search, and a row stays the same state when zero words are added to its end.
package space

import (
	"math/bits"
	"slices"
)

// System is a transition system.
type System interface {
	// Words returns how many words a state needs by now.
	Words() int
	// Initial returns the initial states in order, each of Words words.
	Initial() []uint64
	// NewExpander returns an expander for one goroutine.
	NewExpander() Expander
	// Bytes estimates the memory that the system holds, and cannot give up.
	Bytes() int64
	// Save returns all that gives the words of states their meaning, and Restore
	// takes it back, before any state is expanded.
	Save() ([]byte, error)
	Restore(saved []byte) error
}

// Expander computes successors.
type Expander interface {
	// Expand puts the successors of states in an empty batch, and returns how many
	// states it finished. It stops early when out is full, after slow steps, when
	// the search is cancelled, and when the System needs more words.
	Expand(states []uint64, out *Batch) int
	// FollowLoop may append to run up to n states, each the only successor of the one
	// before, which Expand would not mark. It is a shortcut, and need add none.
	FollowLoop(run, state []uint64, n int, settled []bool) []uint64
	// Rank is a hash of what a state means. Unlike its words, it is the same in every run.
	Rank(state []uint64) uint64
}

// Kind is a reason to mark a state. Of those that end a search, the lower comes first.
type Kind int

// The kinds of mark.
const (
	BadState  Kind = iota // the state is a violation
	BadStep               // a step from it fails
	LimitStep             // a step from it outruns a limit
	FirstGoal             // it satisfies a goal; goal n is FirstGoal + n
)

// In reports whether a list by kind, which may be short, has this one.
func (k Kind) In(kinds []bool) bool { return int(k) < len(kinds) && kinds[k] }

// Mark points out one of the states given to Expand.
type Mark struct {
	State int
	Kind  Kind
}

// Full is the number of words at which a Batch takes no more states.
const Full = 1 << 16

// Batch takes what Expand finds.
type Batch struct {
	Words  int
	Next   []uint64
	Failed int // steps that lead to no state
	Marks  []Mark
	// Settled lists by Kind the goals that need no more marks. It may be short.
	Settled []bool

	// An Ordered batch takes the successors state by state, in an order fixed by their meaning.
	Ordered bool
	Ends    []int // for each state, where its successors end in Next

	// Prefer, if set, lists the system's processes in some order. Expand may then leave out the steps of
	// those after the first that has one which is no fault. A random run needs no more than that.
	Prefer []int32

	// A Labelled batch, which must be Ordered, also takes each state's steps, the failed ones included.
	Labelled bool
	Steps    []Step
}

// Step is a step of a Labelled batch. Those that did not fail match Next in order.
type Step struct {
	State  int32
	Label  uint32
	Failed bool
}

// Reset empties the batch for states of a width.
func (b *Batch) Reset(words int) {
	b.Words, b.Next, b.Failed, b.Marks, b.Steps, b.Ends = words, b.Next[:0], 0, b.Marks[:0], b.Steps[:0], b.Ends[:0]
}

// Mark marks a state, unless that was just done or is no longer wanted.
func (b *Batch) Mark(state int, kind Kind) {
	mark := Mark{State: state, Kind: kind}
	if kind.In(b.Settled) || len(b.Marks) > 0 && b.Marks[len(b.Marks)-1] == mark {
		return
	}
	b.Marks = append(b.Marks, mark)
}

// Retract takes back all of the last state, given the lengths before it.
func (b *Batch) Retract(state, next, failed int) {
	b.Next, b.Failed = b.Next[:next], failed
	b.Marks = slices.DeleteFunc(b.Marks, func(m Mark) bool { return m.State == state })
	b.Steps = slices.DeleteFunc(b.Steps, func(s Step) bool { return int(s.State) == state })
}

// Hash spreads states over its high bits. Zero words at the end do not change it.
// Checkpoints are split by it, so it is part of their format.
func Hash(state []uint64) uint64 {
	var sum uint64
	factor := uint64(golden)
	for _, w := range state {
		hi, lo := bits.Mul64(w, factor)
		sum += hi ^ lo
		factor *= spread
	}
	return sum * spread
}

// HashWord is Hash for a state of one word.
func HashWord(w uint64) uint64 {
	hi, lo := bits.Mul64(w, golden)
	return (hi ^ lo) * spread
}

// Append appends a state.
func Append(states, state []uint64) []uint64 {
	for _, word := range state { //nolint:staticcheck // for a word or two, a loop beats the call that append(...) makes
		states = append(states, word)
	}
	return states
}

// Widen appends states of from words each as states of to words each.
func Widen(dst, states []uint64, from, to int) []uint64 {
	if from == to {
		return append(dst, states...)
	}
	for ; len(states) > 0; states = states[from:] {
		dst = append(append(dst, states[:from]...), make([]uint64, to-from)...)
	}
	return dst
}
