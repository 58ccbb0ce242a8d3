package space

import "acton/internal/graph"

// Labelled is a System whose steps have labels.
type Labelled interface {
	System
	// Label returns what a step of a Labelled batch does.
	Label(id uint32) graph.Label
}

// Sampling says which random runs to make. Runs are numbered, and a run depends only on the seed and its number.
type Sampling struct {
	// NewSystem makes a system without reductions of order or symmetry. Each worker has its own, and
	// replaces it when it outgrows the worker's share of Memory. Retire, if set, is given each one after use.
	// Both must be safe for concurrent use.
	NewSystem func() Labelled
	Retire    func(Labelled)
	Memory    int64
	Workers   int
	Gauge     *Gauge // may be nil

	// Processes is how many processes there are, if that never changes, or else 0. Labels number them from 0.
	Processes int

	Seed  uint64
	First int64 // the number of the first run
	Runs  int64 // 0 for no limit
	Steps int64 // over all runs, which one worker then makes; 0 for no limit
	Depth int   // the most steps of a run; 0 to vary it
	// Dive is how many states a depth-first search takes before the runs. It needs Steps.
	Dive int64
	// Frugal ends the sampling at the first step that outruns a limit, since each such step takes seconds.
	Frugal bool
	// Goals are those to find a path to. Effort is how many steps the shrinking of one path may take, or 0 for no limit.
	Goals  []Kind
	Effort int64
}

// Sampled is what random runs found.
type Sampled struct {
	Runs, Steps int64
	Cut         error // why there were fewer runs than asked for, unless a violation ended them
	// Found has a path for the violation, if there is one, and for each goal that was met. They are paths of System.
	Found  map[Kind]Path
	System Labelled
}
