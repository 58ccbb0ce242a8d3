package space

import (
	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
)

// Vars gives the words of the actors' variables in some state.
type Vars = ir.Variables

// Model says which transition system to make of a program.
type Model struct {
	Program  *ir.Program
	Settings ir.Settings
	Initial  []ir.Config
	Reduce   result.Reductions
	Memory   int64

	// Check, if set, appends the marks of a state. It must be safe for concurrent use.
	// Unless the state is a stop, it reads only what the Everywhere conditions do.
	Check func(marks []Kind, vars Vars, stop bool) []Kind
	// Everywhere and AtStops are the conditions that Check evaluates. Elsewhere are
	// conditions whose variables must be kept and watched as well.
	Everywhere, AtStops, Elsewhere []ir.Expr

	// PastFaults says that a step which fails is not marked, so that a search goes on without it.
	PastFaults bool

	// Scramble, for tests, seeds an arbitrary layout in place of the one that suits the model.
	Scramble uint64
	// Brief says that the system will take too few steps to repay a look at how best to pack its states.
	Brief bool

	Labels LabelDetail
	Fills  bool // measure the mailboxes exactly, and leave out any reduction that would not
}

// LabelDetail says how much the labels of steps tell.
type LabelDetail int

// The degrees of detail.
const (
	NoLabels LabelDetail = iota
	Moves                // the actor and its choices
	Texts                // and what it handles and prints
)

// ActorSystem is the System of a Model. It also says what its states mean.
type ActorSystem interface {
	Labelled
	// Reductions returns those that are in use.
	Reductions() result.Reductions
	// Schedule returns the real moves along a path, and which of the model's initial
	// states they start from. After a BadStep or a LimitStep, the last move is the one that fails.
	Schedule(path Path, ending Kind) (start int, moves []trace.Move, err error)
	// Mispacked reports whether, after so many states, some actor proves to be stored in a form
	// that does not pay. Repack then picks better forms. That gives all words a new meaning, so
	// the search must start again.
	Mispacked(states int64) bool
	Repack(states int64)
	// Bound returns a *Cutoff if some step was not taken because of --max-actors or --mailbox.
	// A search goes on past such a step, but it is then not complete.
	Bound() error
	// Warnings says what the search saw. A complete one also knows what never happened.
	Warnings(complete bool) []result.Warning
	// Mailboxes returns the greatest fills, if the Model asked for them.
	Mailboxes() []result.Mailbox
	// Growth names what varies most among some states, and after a search that was cut short, what keeps growing.
	Growth(sample [][]uint64, cut bool) []result.Growth
	// Describe gives a graph the labels and the store for its numbered states.
	Describe(g *graph.Graph, states []uint64) error
}
