package space

import "acton/internal/format1"

// Origin says what a search was made from. A checkpoint stores it.
type Origin struct {
	Settings  []Setting  `schema:"settings"`
	Sources   []Source   `schema:"sources"` // the program and its properties, as their user wrote them
	Revisions []Revision `schema:"revisions"`
}

// Setting is one thing that decides a search, named as its user knows it.
type Setting struct {
	Name  string `schema:"name"`
	Value string `schema:"value"`
}

// Source is a text that a model was compiled from.
type Source struct {
	Role string `schema:"role"`
	Text string `schema:"text"`
}

// Revision is the version of a part of the system that decides which states a search finds.
type Revision struct {
	Part   string `schema:"part"` // a reduction in use, or the steps themselves
	Number int    `schema:"number"`
	// Content says that the part decides what a state holds, and not only which successors are taken.
	Content bool `schema:"content"`
}

// Reuse says how much of a checkpoint a search can use.
type Reuse int

// The degrees of reuse.
const (
	// Continue goes on where the checkpoint stopped.
	Continue Reuse = iota
	// Reexpand keeps the states, which are all reachable, and expands each of them again.
	Reexpand
	// Restart keeps nothing, because the states no longer mean what they did.
	Restart
)

// Checkpoint says where a search is kept, and which stored search it may go on with.
type Checkpoint struct {
	Folder string // empty for no checkpoint
	Origin Origin
	// Admit decides on a stored search. Its error goes on from the words "the checkpoint".
	Admit func(format int, stored *Origin) (Reuse, error)
	// RestoreFormat1 takes the place of System.Restore for a checkpoint of format 1.
	// It checks that the system reads the sample of states as that format does.
	RestoreFormat1 func(tables *format1.Tables, sample [][]uint64) error
}
