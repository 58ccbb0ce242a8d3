// Package trace describes a run as plain values: names, texts and lines.
//
// The machine writes a trace, and every report draws from it without knowing
// how states are stored. Texts are the model's own and are not escaped.
package trace

import "acton/internal/source"

// Schedule is all that decides a run.
type Schedule struct {
	Start []int // the alternatives that the constructors take
	Moves []Move
}

// Move is one step: who takes it, and the alternative taken at each choice on the way.
type Move struct {
	Actor   int
	Choices []int
}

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
	Actor    int     // an index of a State; -1 in Trace.Start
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
}

// Message is one sent message.
type Message struct {
	ID       int // from 1, in the order of sending within a trace; 0 in a State outside one
	Name     string
	Args     []string
	From, To int // indexes of a State
}

// Send is a message, and what became of it.
type Send struct {
	Message Message
	Line    int
	Place   source.Place // of a send that is Lost
	Lost    bool         // the mailbox was full: the message was dropped, or is the Fault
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
	// Limit is no violation: the step outran a limit, so the result is inconclusive.
	Limit Kind = "limit"
)

// Fault is why a step or a state is wrong.
type Fault struct {
	Kind    Kind
	Message string // the cause, in one sentence without a full stop
	Place   source.Place
	Hints   []string // what to try, a sentence each
}

// Indexes returns which alternative each choice took.
func Indexes(choices []Choice) []int {
	var indexes []int
	for _, choice := range choices {
		indexes = append(indexes, choice.Index)
	}
	return indexes
}
