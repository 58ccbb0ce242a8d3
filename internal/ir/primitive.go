package ir

import (
	"acton/internal/heap"
	"acton/internal/source"
)

// Primitive is a function of a language's library, written in Go. It sees one actor's
// heap and its arguments, and must give the same result for the same data: it may compare
// pointers to Mutable cells for equality, but never order or hash any.
type Primitive struct {
	// Name identifies what it does, in digests. Two that differ need different names.
	Name   string
	Result Kind
	// Fails says that Run can return an error other than a heap.Limit. The error's text
	// is the cause of a runtime violation, as in "the list is empty".
	Fails bool
	// Writes says that Run changes a Mutable cell. Only a Perform may then call it.
	Writes bool
	// Shown, if set, is the name under which reports list its result among what a property reads.
	Shown string
	// Run takes one word for each argument, of any kind. It must not keep args.
	Run func(h *heap.Heap, args []Value) (Value, error)
}

// Builtin calls a primitive. Making cells is no side effect, since nothing can see it.
type Builtin struct {
	Func *Primitive
	Args []Expr
	Span source.Span
}

// Type returns the type of the primitive's result.
func (e *Builtin) Type() Type { return Type{Kind: e.Func.Result} }

// Notation is how a language writes words of kind Object. A program that has any must give one.
type Notation struct {
	// Literal shows a value on one line, as the language would write it. The value may hold cycles.
	Literal func(h *heap.Heap, v Value, name func(reference Value) string) string
	// Text returns what a Print writes for a value, and what an Assert or a Fail says with it.
	Text func(h *heap.Heap, v Value) string
}

// Boxed gives the meaning of a Convert to Object, from Bool, Char, Actor, or a whole number of up to 32 bits.
func Boxed(from Kind, x Value) Value {
	switch from {
	case Bool:
		return heap.Atom(heap.Bool, x)
	case Char:
		return heap.Atom(heap.Char, x)
	case Actor:
		return heap.Actor(x)
	default:
		return heap.Int(x)
	}
}
