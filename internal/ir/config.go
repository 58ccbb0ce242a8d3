package ir

import "slices"

// Config is a state as plain values: the instances in the order of main, the live actors
// that were made at run time, and last the Environment, if the model has one. Its slices
// are never changed in place, so copies of a Config may share them.
type Config []ActorState

// ActorState is the state of one actor.
type ActorState struct {
	Actor   int // its number
	Life    Life
	Clock   int64   // in a timed model
	Vars    []Value // the words of its variables, and then its encoded heap
	Frame   []Value // its suspended handler, as the semantics lays it out
	Mailbox []Envelope
	// Duplicate says that the message being handled also stayed in the mailbox.
	Duplicate bool
}

// Enabled reports whether the actor has work.
func (a *ActorState) Enabled() bool { return len(a.Frame) > 0 || len(a.Mailbox) > 0 }

// Life says whether an actor can run.
type Life uint8

// The stages of life.
const (
	Alive   Life = iota
	Absent       // not made yet, ended, or collected; its variables read as zeros
	Crashed      // stopped for good, with its variables as they were
)

// ReplyMessage is the Index of an Envelope that holds a reply. Its arguments are the
// ticket, and the value as an Object.
const ReplyMessage = -1

// NoDeadline is the Deadline of a message that has none.
const NoDeadline = 1<<31 - 1

// Envelope is a message with all that travels with it.
type Envelope struct {
	Index  int // of Program.Messages, or ReplyMessage
	Sender Value
	Args   []Value // the words of its arguments, and then their encoded heap
	// In a timed model, when it arrives and by when it must be taken.
	Arrival, Deadline int64
}

// Equal reports whether two envelopes have the same content.
func (e *Envelope) Equal(o *Envelope) bool {
	return e.Index == o.Index && e.Sender == o.Sender && e.Arrival == o.Arrival && e.Deadline == o.Deadline && slices.Equal(e.Args, o.Args)
}

// Variables gives the words of an actor's variables, followed by its encoded heap, in some
// state. For an actor that is Absent it gives nil. For Environment it gives a Situation.
type Variables = func(actor int) []Value

// Situation is what checks need to know of a state besides its variables: an Ending, and
// then the Life of each instance. It is empty where all instances are always alive.
type Situation []Value

// Ending says what it means that a state has no way on, or that a part of it has none.
type Ending Value

// The endings.
const (
	// Undeclared leaves it to the settings and the final conditions whether a stop is proper.
	Undeclared Ending = iota
	// Finished says that every actor has ended, so a stop is proper.
	Finished
	// Stuck says that some actors wait for each other's replies, which is a deadlock whatever else can step.
	Stuck
)

// Ending returns the state's ending.
func (s Situation) Ending() Ending {
	if len(s) == 0 {
		return Undeclared
	}
	return Ending(s[0])
}

// Life returns an instance's stage of life.
func (s Situation) Life(instance int) Life {
	if len(s) == 0 {
		return Alive
	}
	return Life(s[1+instance])
}
