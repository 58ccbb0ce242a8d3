package vm

import (
	"errors"

	"acton/internal/ir"
	"acton/internal/source"
	"acton/internal/trace"
)

// Cause is why a step failed.
type Cause uint8

// The causes. Those from TooLong on are limits of the checker, not faults of the model.
const (
	NoFault Cause = iota
	FullMailbox
	FailedAssertion
	DivisionByZero
	BadIndex
	SendToNobody
	NoHandler
	NoResult
	TooDeep
	Refused // a Fail instruction, or a primitive
	NoReply // a reply that a constructor needs cannot be had
	EmptyRange
	NegativeTime
	MissedDeadline
	Endless
	TooLong
	TooManyAlternatives
	TooMuchData
	TooLarge // an actor's heap, or a value in it
	TooManyQueries
	NoInput
	Interrupted
	MailboxBound
	ActorBound
)

// IsBound reports whether a step passed a bound on actors or mailboxes. Such a step is not
// taken, but the search goes on.
func (c Cause) IsBound() bool { return c >= MailboxBound }

var (
	errPeekAtNobody       = errors.New("it reads a variable of no actor")
	errDelayInConstructor = errors.New("a constructor cannot delay")
)

// Kind returns the kind of violation that a cause is.
func (c Cause) Kind() trace.Kind {
	switch {
	case c >= TooLong:
		return trace.Limit
	case c == FullMailbox:
		return trace.Overflow
	case c == FailedAssertion:
		return trace.Assertion
	case c == MissedDeadline:
		return trace.Deadline
	case c == Endless:
		return trace.Divergence
	}
	return trace.Runtime
}

// Fault is a failure with what is needed to explain it.
type Fault struct {
	Cause       Cause
	Site        Site
	Span        source.Span
	To, Message int      // of a send
	Index       ir.Value // of an array; or a time, or the start of a range
	Size        int
	Err         error  // from Exec.Input, a primitive, or the text of an Assert or a Fail
	Calls       []Site // the open calls, the innermost first; only in code that records
}

// fail ends the outcome. It returns false, as "the step does not go on".
func (x *Exec) fail(f Fault) bool {
	f.Site, f.Span = x.site(), x.class.spans[x.pc-1]
	for stack := x.stack; x.records && len(stack) > 0; {
		var at Site
		at, _, stack = x.caller(stack)
		f.Calls = append(f.Calls, at)
	}
	x.Fault = f
	return false
}
