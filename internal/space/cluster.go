package space

import "acton/internal/exchange"

// Cluster spreads a breadth-first search over worker processes.
type Cluster struct {
	exchange.Cluster
	// Job is what a worker makes its Replica from, and Identity is what that must then report.
	Job      []byte
	Identity string
	Original Original
	// Begun is set once all the workers have been there. A search that starts again does not wait for those that died since.
	Begun bool
	// Count, if set, is told how many successors the workers have computed.
	Count func(successors int64)
}

// Original is the coordinator's System. It alone gives out the numbers and widths that make up the words of states.
// Its methods must not overlap an expansion.
type Original interface {
	// Additions returns what has been given out since a cursor, or nil, and moves the cursor.
	Additions(since *Cursor) []byte
	// MergeFacts takes in a Replica's Facts.
	MergeFacts(facts []byte) error
}

// Cursor says how much of an Original has been published. The zero Cursor is its start.
type Cursor struct {
	Layout                  int64
	Cores, Messages, Wholes []int // by slot
}

// Replica is a worker's System. It packs states into the same words as its Original, because it gives out
// nothing itself. Where that would be needed, Expand returns NeedsOriginal, and the batch is not to be used.
type Replica interface {
	System
	// Adopt takes Additions, in order. They may overlap. It must be called once before any other method.
	Adopt(additions []byte) error
	// Facts returns what the expansions so far have shown besides successors and marks, such as a bound that was passed.
	Facts() []byte
	// Identity describes all that decides the successors of a state.
	Identity() string
}

// NeedsOriginal is what a Replica's Expand returns for states that it cannot expand.
const NeedsOriginal = -1
