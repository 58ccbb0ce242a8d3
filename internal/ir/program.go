// Package ir is the typed intermediate form that every language lowers to.
//
// A function is a flat list of instructions over expressions that have no side
// effects, so a handler can be suspended between any two instructions and
// analysed as a plain flow graph. Names are already resolved to indexes.
// Whatever differs between languages is data on the Program.
package ir

import (
	"slices"

	"acton/internal/source"
)

// Program is a checked model. Nothing changes it after the front end.
type Program struct {
	File      *source.File
	Language  string // the --lang name; to show and to save, never to branch on
	Words     Vocabulary
	Defaults  Settings
	KeepsSlot bool // the message being handled keeps its mailbox slot

	Strings   []string // the values of kind String; Strings[0] is ""
	Messages  []Message
	Classes   []*Class
	Instances []Instance
	Constants []Constant
}

// Vocabulary lets reports speak the model's own language.
type Vocabulary struct {
	Handler string // "msghandler", "receiver", "msgsrv"
	Prints  string // "prints", "writes"
	Nobody  string // "nobody", "null"
	// Capacity shows where a mailbox size is written, given the class and the
	// size: "actor %s(%d)".
	Capacity string
}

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

// Settings are the choices that decide what a program means.
type Settings struct {
	Step      StepMode
	Overflow  OverflowMode
	AllowStop bool
	Inputs    []string // what a Read can give
}

// Message is a kind of message. Name and parameter types identify it in the whole program.
type Message struct {
	Name   string
	Params []Type
}

// Class is an actor type that can have instances, with all that it inherits.
type Class struct {
	Name     string
	Span     source.Span
	Capacity int
	Vars     []Var
	// Funcs holds handlers, constructors and methods. Classes may share a Func:
	// its variable and function indexes are read in the class that runs it.
	Funcs []*Func
	// Handlers maps an index of Program.Messages to an index of Funcs.
	Handlers map[int]int
}

// Var is a state variable, a parameter or a local. It starts as all zeros.
type Var struct {
	Name  string // empty for a temporary
	Type  Type
	Known bool // bound in main to another actor
	Span  source.Span
}

// Func is a handler, a constructor or a method.
type Func struct {
	Name   string
	Span   source.Span
	Params int   // the first Params locals are the parameters
	Locals []Var // never reused at another type
	Code   []Instr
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
	Start *Func
}

// Constant is a named value of the model, which properties may read.
type Constant struct {
	Name  string
	Type  Type
	Words []Value
}

// ClassOf returns the class of an instance.
func (p *Program) ClassOf(instance int) *Class { return p.Classes[p.Instances[instance].Class] }

// IsOf reports whether a reference names an instance of one of the classes.
func (p *Program) IsOf(actor Value, classes []int) bool {
	return actor != Nobody && slices.Contains(classes, p.Instances[actor-1].Class)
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
