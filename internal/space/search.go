package space

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/dustin/go-humanize"

	"acton/internal/result"
)

// Options say how to search.
type Options struct {
	DepthFirst bool
	Workers    int
	Limits     result.Limits // Memory must be set
	Gauge      *Gauge        // may be nil

	Checkpoint Checkpoint
	Cluster    *Cluster // nil for a search in this process

	// Witnesses are the goals to find a path to. That takes about as long as the search took to meet them.
	Witnesses []Kind
	// OnlyWitnesses ends the search once it has met each of those.
	OnlyWitnesses bool
	// Alongside, if set, is called between rounds, so that other work can keep pace with the
	// search. It returns the memory that this work holds, and an error to end the search.
	Alongside func(states int64) (bytes int64, stop error)
}

// Gauge lets another goroutine watch a search.
type Gauge struct {
	States, Transitions, Depth, Frontier atomic.Int64
}

// Path is a list of states from an initial one, each a successor of the last.
type Path [][]uint64

// Outcome is what a search found. Its states have the System's final width or less.
type Outcome struct {
	Counts  result.Counts
	Resumed bool
	// MemoryFolder is where states went to disk, if that saved no memory.
	MemoryFolder string
	// Restarted says that there was a checkpoint, but that its states could not be used.
	Restarted bool
	// Reexpanded says that the search started from stored states, so it has no depth and no paths.
	Reexpanded bool
	Cut        error // why the search is not complete, unless a mark ended it
	// Found has an entry for the mark that ended the search, and for each goal that
	// was met. A path is nil if the search does not know the way.
	Found  map[Kind]Path
	Sample [][]uint64 // states from all over the search, if it was large or cut short
}

// Cutoff is a limit that ended a search.
type Cutoff struct {
	Reason string
	Advice []string
	states bool // it is the limit on states
}

func (c *Cutoff) Error() string { return c.Reason }

// OutOfMemory says that something which cannot move to disk has outgrown the budget.
func OutOfMemory(what string, budget int64, advice ...string) *Cutoff {
	return &Cutoff{
		Reason: fmt.Sprintf("the memory limit of %s is too small for %s", humanize.IBytes(uint64(budget)), what),
		Advice: append([]string{"Raise the limit with --memory, or make the model smaller."}, advice...),
	}
}

// TooManyStates says that a search found more states than it may.
func TooManyStates(limit int64) *Cutoff {
	return &Cutoff{
		Reason: fmt.Sprintf("the model has more than %s states, the limit", humanize.Comma(limit)),
		Advice: []string{"Raise the limit with --max-states, or make the model smaller."}, states: true,
	}
}

// IsTooManyStates reports whether the limit on states is what cut a search short.
func IsTooManyStates(cut error) bool {
	cutoff, ok := errors.AsType[*Cutoff](cut)
	return ok && cutoff.states
}

// Advice says what to do about the limit that cut some work short, if one did.
func Advice(cut error) []string {
	if cutoff, ok := errors.AsType[*Cutoff](cut); ok {
		return cutoff.Advice
	}
	return nil
}

// WithTimeLimit returns a context that ends after a time other than 0, with a cause in plain words.
func WithTimeLimit(parent context.Context, limit time.Duration) (context.Context, func()) {
	if limit == 0 {
		return parent, func() {}
	}
	return context.WithTimeoutCause(parent, limit, fmt.Errorf("the time limit was reached (--timeout %s)", limit))
}
