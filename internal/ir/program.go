// Package ir is the typed intermediate form that every language lowers to.
//
// A function is a flat list of instructions over expressions that have no side
// effects, so a handler can be suspended between any two instructions and
// analysed as a plain flow graph. Names are already resolved to indexes.
// Whatever differs between languages is data on the Program.
package ir

import (
	"acton/internal/heap"
	"acton/internal/source"
)

// Program is a checked model. Nothing changes it after the front end.
type Program struct {
	File      *source.File
	Language  string // the --lang name; to show and to save, never to branch on
	Words     Vocabulary
	Defaults  Settings
	KeepsSlot bool // the message being handled keeps its mailbox slot
	// MustEnd says that a stop is a proper end if every actor has ended. An actor that was
	// collected has not, so a state remembers the classes of those.
	MustEnd bool
	// GlobalPriority says that in a timed model an actor has the priority of its next handler.
	// A model is timed if its Defaults have a Time.
	GlobalPriority bool
	MaxCalls       int // how deep calls may nest; 0 for 1,000
	Notation       Notation
	// Sources are the other files that the model was read from.
	Sources []*source.File
	// Scope is what a front end keeps in order to check properties, if the rest is not enough.
	Scope Scope
	// User is nil unless one of the instances gives the others their input.
	User *User

	Strings   []string // the values of kind String; Strings[0] is ""
	Messages  []Message
	Classes   []*Class
	Instances []Instance
	Constants []Constant
}

// Line returns the line of the model's own file on which a span starts. It is 0 in any other
// file, because the steps of a trace have only numbers for their lines.
func (p *Program) Line(at source.Span) int {
	if at.File != p.File {
		return 0
	}
	return at.Line()
}

// Scope is a front end's own record of a program's names and types.
type Scope interface{ Language() string }

// Vocabulary lets reports speak the model's own language.
type Vocabulary struct {
	Handler string // "msghandler", "receiver", "msgsrv"
	Prints  string // "prints", "writes"
	Nobody  string // "nobody", "null"
	// Capacity shows where a mailbox size is written, given the class and the
	// size: "actor %s(%d)".
	Capacity string
}

// Message is a kind of message. Name and parameter types identify it in the whole program.
type Message struct {
	Name   string
	Params []Type
	Hidden int // how many of the last parameters are the front end's own, and are not shown
	// Timeout says that nobody sends it: a class that handles it may take it whenever it is
	// idle with an empty mailbox.
	Timeout bool
	// Flushed returns the line that a Flush prints for the message. It may be nil if there is no Flush.
	Flushed func(h *heap.Heap, args []Value) string
}

// Size returns how many words the arguments take, without their heap.
func (m *Message) Size() (size int) {
	for _, t := range m.Params {
		size += t.Size()
	}
	return size
}

// Class is an actor type that can have instances, with all that it inherits.
type Class struct {
	Name      string
	Span      source.Span
	Ancestors []string // the names of the classes that it extends
	Capacity  int      // 0 if the model gives none: see Settings.Capacity
	Deaf      bool     // what is sent to it is lost, as if it had ended
	Vars      []Var
	// Funcs holds handlers, constructors and methods. Classes may share a Func:
	// its variable and function indexes are read in the class that runs it.
	Funcs []*Func
	// Handlers maps an index of Program.Messages to an index of Funcs.
	Handlers map[int]int
}

// Var is a state variable, a parameter or a local. It starts as all zeros.
type Var struct {
	Name  string // empty for one of the front end's own, which is not shown
	Type  Type
	Known bool // bound in main to another actor
	Timer bool // an Int that grows with its actor's time, unless it is -1
	Span  source.Span
	// History says that it is there only for properties, which read it with a Load. An
	// instruction that writes it has no other effect, and no other instruction reads it.
	History bool
}

// Func is a handler, a constructor or a method.
type Func struct {
	Name     string
	Span     source.Span
	Params   int   // the first Params locals are the parameters
	Locals   []Var // never reused at another type
	Code     []Instr
	Priority *int // of a handler in a timed model: lower goes first, and nil last
	// Implied says that a handler is a constructor or a library's, so that no warning says that it never runs.
	Implied bool
}

// Instance is one actor. Its reference is ActorValue of its index.
type Instance struct {
	Name  string
	Span  source.Span
	Class int
	// Bindings gives variables of kind Actor their first value, by index of Class.Vars.
	Bindings map[int]Value
	// Start, if any, runs to its end before the initial state, in the order of the
	// instances. It has no parameters: it works out main's arguments, and calls a
	// constructor or sends the first message. Its Sender is the instance itself.
	// If it awaits a reply, the actor that it waits for handles the request at once.
	Start *Func
	// Unborn says that it is Absent until a New names it. That gives a name, which
	// properties can use, to an actor that is made at run time.
	Unborn   bool
	Priority *int // in a timed model: lower goes first, and nil last
}

// Constant is a named value of the model, which properties may read.
type Constant struct {
	Name  string
	Type  Type
	Words []Value
}

// Offsets returns where each variable starts when all are laid end to end, and
// their total size as a last item.
func Offsets(vars []Var) []int {
	offsets := make([]int, len(vars)+1)
	for i, v := range vars {
		offsets[i+1] = offsets[i] + v.Type.Size()
	}
	return offsets
}
