package ir

import (
	"cmp"
	"strconv"
)

// StepMode says how far an actor gets in one step.
type StepMode string

// The step modes, spelled as the --step flag spells them.
const (
	StepSend    StepMode = "send"
	StepHandler StepMode = "handler"
)

// OverflowMode says what a send to a full mailbox does.
type OverflowMode string

// The overflow modes, spelled as the --overflow flag spells them.
const (
	OverflowError OverflowMode = "error"
	OverflowDrop  OverflowMode = "drop"
)

// TimeMode says how clocks advance. It is empty for a model without time.
type TimeMode string

// The time modes, spelled as the --time flag spells them.
const (
	TimeGlobal   TimeMode = "global"
	TimeFloating TimeMode = "floating"
)

// Network says which of its messages an idle actor may take. Empty means NetworkDirect.
type Network string

// The networks, spelled as the --network flag spells them.
const (
	NetworkDirect    Network = "direct"
	NetworkLinks     Network = "links"
	NetworkUnordered Network = "unordered"
)

// Budget is how often a fault may happen in one run, over all actors.
type Budget int

// Any is the budget without a limit.
const Any Budget = -1

func (b Budget) String() string {
	if b == Any {
		return "any"
	}
	return strconv.Itoa(int(b))
}

// Faults says what may go wrong around a model.
type Faults struct {
	Lose, Duplicate, Crash, Restart Budget
	Faulty                          []string // the instances or classes that can crash or restart; empty for all
	Durable                         []string // CLASS.VARIABLE: what survives a restart
}

// Possible reports whether any fault can happen.
func (f *Faults) Possible() bool {
	return f.Lose != 0 || f.Duplicate != 0 || f.Crash != 0 || f.Restart != 0
}

// The bounds that hold where no flag gives another.
const (
	DefaultMaxActors = 64
	DefaultMailbox   = 16
)

// Settings are the choices that decide what a program means. A zero field has its default.
type Settings struct {
	Step      StepMode
	Overflow  OverflowMode
	AllowStop bool
	Inputs    []string // what a Read can give, or what else the language makes of --input

	MaxActors int // the most live actors that were made at run time
	Mailbox   int // the size of the mailboxes that the model gives none
	Time      TimeMode
	Network   Network
	Faults    Faults

	// The rest are read by a front end, which builds them into the program.
	Main          string   // the entry class
	Args          []string // the entry's arguments
	Values        []string // what the environment may send, as each --values gave it
	MaxInputs     *int     // how many of those at most; 0 for no limit
	Include, Link []string
}

// Capacity returns the size of a class's mailbox.
func (s *Settings) Capacity(class *Class) int {
	return cmp.Or(class.Capacity, s.Mailbox, DefaultMailbox)
}
