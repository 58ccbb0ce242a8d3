package vm

import (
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
	Refused // a Fail instruction
	Endless
	TooLong
	TooManyAlternatives
	TooMuchData
	NoInput
	Interrupted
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
	Index       ir.Value // of an array
	Size        int
	Err         error // from Exec.Input
}

// fail ends the outcome. It returns false, as "the step does not go on".
func (x *Exec) fail(f Fault) bool {
	f.Site, f.Span = x.site(), x.class.spans[x.pc-1]
	x.Fault = f
	return false
}
