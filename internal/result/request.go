package result

import (
	"time"

	"acton/internal/exchange"
	"acton/internal/ir"
	"acton/internal/source"
)

// Search is a search order, spelled as the --search flag spells it.
type Search string

// The search orders.
const (
	BFS    Search = "bfs"
	DFS    Search = "dfs"
	Random Search = "random"
)

// Limits bound a search. A zero Memory or Disk picks a share of what the machine has;
// a zero MaxStates is no limit. Time is bounded by the search's context, whose
// cause becomes the reason that the result gives.
type Limits struct {
	Memory, Disk int64
	MaxStates    int64
	// OwnsProcess says that nothing else runs in the process, so garbage collections may be forced to keep to Memory.
	OwnsProcess bool
}

// Reductions says which reductions a search may use.
type Reductions struct {
	Sender   bool // forget senders that are never read
	Dead     bool // forget data that can have no effect
	Order    bool // explore one order of independent steps
	Symmetry bool // keep one state for each class of interchangeable actors
	IfFaster bool // leave Order out where a short trial shows that it would cost more than it saves
}

// AutoReductions is what --reduce auto means.
func AutoReductions() Reductions {
	return Reductions{Sender: true, Dead: true, Order: true, Symmetry: true, IfFaster: true}
}

// Request is what to verify, and how.
type Request struct {
	Program    *ir.Program
	Settings   ir.Settings
	Properties []ir.Property
	Fairness   ir.Fairness
	// Set and PropertyFile are as in a Model. A checkpoint holds them with the program's text.
	Set          []string
	PropertyFile *source.File

	Search     Search
	Workers    int // 0 for all cores
	Reduce     Reductions
	Limits     Limits
	Checkpoint string // a folder, or empty
	KeepGoing  bool   // after a violation, decide the other properties too
	Witnesses  bool   // find a trace to each reachable condition
	Mailboxes  bool   // measure each mailbox's greatest fill
	// Seed, Runs and MaxDepth steer a Random search. Zero Runs and MaxDepth leave those to it.
	Seed, Runs int64
	MaxDepth   int

	Cluster *exchange.Cluster // nil for a search in this process

	Scramble uint64 // for tests: see space.Model
	// Progress, if set, is called from one goroutine a few times a second.
	Progress func(Progress)
}

// Progress is the state of a search that is under way.
type Progress struct {
	Phase    string // empty for the main search, else what is being done, as "checking Name"
	Counts   Counts
	Frontier int64
	Memory   int64 // bytes
	Elapsed  time.Duration
}

// Names lists the reductions as the --reduce flag spells them.
func (r Reductions) Names() []string {
	var names []string
	for i, used := range [...]bool{r.Sender, r.Dead, r.Order, r.Symmetry} {
		if used {
			names = append(names, [...]string{"sender", "dead", "order", "symmetry"}[i])
		}
	}
	return names
}
