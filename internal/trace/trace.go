// Package trace describes a run as plain values: names, texts and lines.
//
// The machine writes a trace, and every report draws from it without knowing
// how states are stored. Texts are the model's own and are not escaped.
package trace

import (
	"acton/internal/ir"
	"acton/internal/source"
)

// Schedule is all that decides a run.
type Schedule struct {
	Start []int // the alternatives that the constructors take
	Moves []Move
}

// Move is one step: who takes it, and the alternative taken at each choice on the way.
type Move struct {
	// Actor is the actor's number, as package ir gives it, or ir.Environment for time passing.
	Actor int
	// Offer is which of the actor's offers it takes, from 0.
	Offer int
	// Like, if set, takes the place of Offer: the move takes the first offer that it accepts.
	// A reduced search knows a message only in part, and not where it lies in the mailbox.
	Like func(Offer) bool
	// Made, if set, names the actors that the step makes as a reduced search named them, which
	// frees names sooner than a real run. Later moves may use those names.
	Made    []int
	Choices []int
}

// Offer is one thing that an actor can do next, before any choice is made.
type Offer struct {
	Action Action
	Strand int // for a suspended handler, which of its strands goes on
	// Message is the one that is taken, lost or duplicated. It is nil for any other offer.
	Message *ir.Envelope
	// Task and Handles are what fairness needs to know, as in graph.Label.
	Task, Handles uint64
}

// Action is the sort of a step, spelled as JSON spells it.
type Action string

// The actions.
const (
	Run       Action = "" // the actor takes a message, or goes on with a handler
	Timeout   Action = "timeout"
	Tick      Action = "time" // time passes; the step has no actor
	Lose      Action = "lose"
	Duplicate Action = "duplicate"
	Crash     Action = "crash"
	Restart   Action = "restart"
)

// IsFault reports whether nothing ever forces the action. A state with no other steps is a stop.
func (a Action) IsFault() bool { return a == Lose || a == Duplicate || a == Crash || a == Restart }

// Trace is a run from its start.
type Trace struct {
	// Start is what the constructors did. It has no actor, and After is the initial state.
	Start Step
	Steps []Step
}

// Last returns the last step, or Start if there is none.
func (t *Trace) Last() *Step {
	if len(t.Steps) == 0 {
		return &t.Start
	}
	return &t.Steps[len(t.Steps)-1]
}

// Step is what one actor did.
type Step struct {
	Actor    int // an index of a State; -1 in Trace.Start and for a Tick
	Action   Action
	Offer    int     // as in Move
	Message  Message // the one being handled
	Resumed  bool    // an earlier step took the message
	Finished bool    // the handler ended
	Line     int     // where the step began
	EndLine  int     // the last line that it ran
	Choices  []Choice
	Changes  []Change
	Sends    []Send
	Prints   []string // lines, without their ends
	Fault    *Fault   // if set, After is the state at the moment of the fault
	After    State

	Unended bool  // the last of Prints has no line end, so the next print goes on with it
	Made    []int // the actors that the step made
	Gone    []int // those that ended or were collected
	// In a timed model, the absolute time at which the step began, and how much passed in it.
	Time, Elapsed int64
}

// Message is one sent message.
type Message struct {
	ID       int // from 1, in the order of sending within a trace; 0 in a State outside one
	Name     string
	Args     []string
	From, To int  // indexes of a State
	Request  bool // its sender awaits a reply
	Reply    bool
	Answers  int    // of a Reply: the ID of its request
	Times    *Times // in a timed model
}

// Times are when a message was sent, arrives and expires. In a trace they are absolute.
type Times struct {
	Sent, Arrival int64
	Deadline      int64 // or ir.NoDeadline
}

// Send is a message, and what became of it.
type Send struct {
	Message  Message
	Line     int
	Place    source.Place // of a send that is Lost
	Lost     bool         // the mailbox was full: the message was dropped, or is the Fault
	Vanished bool         // the receiver had ended or crashed
}

// Choice is one evaluation of ?(..), or one read.
type Choice struct {
	Line  int
	Index int // which alternative, from 0
	Of    int
	Text  string // the alternative's source, or what was read
	Read  bool
}

// Change is a state variable that differs after a step.
type Change struct {
	Actor    int
	Name     string
	Old, New string
}

// State lists the actors in the order of main. Steps share the actors that did not change.
// Actors made at run time follow in the order in which a run first made their names. A later
// state of a run is never shorter: it keeps those that are gone, and may make them anew.
type State []*Actor

// Actor is one instance at one moment.
type Actor struct {
	Name     string
	Class    string
	Capacity int
	Vars     []Var
	Mailbox  []Message
	Handling string // the handler that it is in the middle of, or empty
	Line     int    // where that handler goes on

	Number int // as in Move.Actor
	Life   ir.Life
	Waits  []Wait // the replies that it lacks
	// In a timed model, its clock, and when a handler that is in a delay goes on.
	Clock, Resumes int64
}

// Wait says that an actor waits for another's reply.
type Wait struct {
	Actor, For int // indexes of a State
	Place      source.Place
}

// Var is a state variable and its value.
type Var struct {
	Name  string
	Value string
	Fixed bool // a binding that the model never assigns, which views may leave out
}

// Kind is a kind of violation, spelled as JSON spells it.
type Kind string

// The kinds of violation.
const (
	Deadlock    Kind = "deadlock"
	Overflow    Kind = "overflow"
	Assertion   Kind = "assertion"
	Runtime     Kind = "runtime"
	Divergence  Kind = "divergence"
	Invariant   Kind = "invariant"
	LTL         Kind = "ltl"
	Unreachable Kind = "unreachable"
	Deadline    Kind = "deadline"
	// Limit is no violation: the step outran a limit, so the result is inconclusive.
	Limit Kind = "limit"
)

// Fault is why a step or a state is wrong.
type Fault struct {
	Kind    Kind
	Message string // the cause, in one sentence without a full stop
	Place   source.Place
	Hints   []string // what to try, a sentence each
	Stack   []Call   // if the fault is inside a call: the open functions, the innermost first
	Cycle   []Wait   // for a deadlock of requests: each waits for the next
}

// Call is a function that is running, and where it is.
type Call struct {
	Func  string
	Place source.Place
}

// Indexes returns which alternative each choice took.
func Indexes(choices []Choice) []int {
	var indexes []int
	for _, choice := range choices {
		indexes = append(indexes, choice.Index)
	}
	return indexes
}
