package record

import "acton/internal/trace"

// Ending is why a run ended.
type Ending int

// The endings.
const (
	Stopped   Ending = iota // no actor can step
	StepLimit               // the limit on steps was reached
	Violated
	Cut // by a signal, or a step that outran a limit
)

// Simulation is a finished run under a scheduler.
type Simulation struct {
	Record
	Ending  Ending
	Reason  string // for Cut
	Steps   int
	Seed    int64
	Seeded  bool // another seed could give another run
	Dropped int
	// FirstDrop is the first message that a full mailbox dropped.
	FirstDrop trace.Send
}

// Scheduler says who takes the next step, spelled as the --schedule flag spells it.
type Scheduler string

// The schedulers.
const (
	Random     Scheduler = "random"
	RoundRobin Scheduler = "round-robin"
)
