// Package library holds the values of the Modelverse action language, and its primitives.
//
// Every value is one word of an actor's heap. Booleans, Actions and the Integers of up to 62
// bits are the word itself, so computing with them allocates nothing. Larger Integers, Floats,
// Strings and functions are cells that never change, and each value has just one form, so
// that equal values make equal states. A node is the only cell that can change. heap.Null is
// no value of the language: it marks a variable that has none, and is what a property calls nothing.
package library

import (
	"fmt"
	"math"
	"slices"

	"acton/internal/heap"
	"acton/internal/ir"
)

// Type is a type of the language.
type Type uint8

// The types. Invalid is that of something whose error has been reported.
const (
	Invalid Type = iota
	Void
	Integer
	Float
	Boolean
	String
	Action
	Element
)

func (t Type) String() string {
	return [...]string{"invalid", "Void", "Integer", "Float", "Boolean", "String", "Action", "Element"}[t]
}

// Indefinite returns the type's name with its article.
func (t Type) Indefinite() string {
	if t == Integer || t == Action || t == Element {
		return "an " + t.String()
	}
	return "a " + t.String()
}

// Fits reports whether an expression of type t may be used as the wanted type. An Element
// may, but its value has to be checked when the program runs.
func (t Type) Fits(wanted Type) bool {
	return t == wanted || t == Element || wanted == Element || t == Integer && wanted == Float || t == Invalid || wanted == Invalid
}

// The limits on one value. Passing one makes a result inconclusive.
const (
	MaxBits  = 1 << 16 // of an Integer
	MaxItems = 1 << 20 // of a String or a node
)

const (
	errManyBits       = heap.Limit("an Integer has more than the limit of 65,536 bits")
	errManyCharacters = heap.Limit("a String has more than the limit of 1,048,576 characters")
	errManyItems      = heap.Limit("a node has more than the limit of 1,048,576 items")
)

// The types of cell.
const (
	noCell       int32 = iota
	largeCell          // a sign, and then the magnitude in 64-bit digits, the lowest first
	floatCell          // the bits of a finite number that is not minus zero
	functionCell       // the function's number, and then its name
	nodeCell           // see nodes.go
	// StringCell is the type of the cells that hold Strings, as heap.NewText makes them.
	StringCell
)

const actionAtom = heap.FirstAtomType

type (
	word = heap.Value
	// operation is the body of a primitive.
	operation = func(h *heap.Heap, args []word) (word, error)
)

func cellType(h *heap.Heap, v word) int32 {
	if heap.IsCell(v) {
		return h.At(v).Type
	}
	return noCell
}

// typeOf gives Element for a node or a function, and Invalid for no value.
func typeOf(h *heap.Heap, v word) Type {
	switch {
	case heap.IsInt(v):
		return Integer
	case v == heap.Null:
		return Invalid
	case heap.IsAtom(v) && heap.TypeOfAtom(v) == heap.Bool:
		return Boolean
	case heap.IsAtom(v):
		return Action
	}
	switch h.At(v).Type {
	case largeCell:
		return Integer
	case floatCell:
		return Float
	case StringCell:
		return String
	}
	return Element
}

func boolean(b bool) word { return heap.Atom(heap.Bool, ir.Truth(b)) }

func isNumber(t Type) bool { return t == Integer || t == Float }

// equal is value_eq.
func equal(h *heap.Heap, a, b word) bool {
	if a == b || !heap.IsCell(a) && !heap.IsCell(b) {
		return a == b
	}
	switch x, y := cellType(h, a), cellType(h, b); {
	case x == y:
		return x != nodeCell && slices.Equal(h.At(a).Items, h.At(b).Items)
	case x == floatCell:
		return typeOf(h, b) == Integer && sameNumber(h, b, floatOf(h, a))
	case y == floatCell:
		return typeOf(h, a) == Integer && sameNumber(h, a, floatOf(h, b))
	}
	return false
}

// sameNumber compares exactly, because converting the Integer could round it.
func sameNumber(h *heap.Heap, integer word, f float64) bool {
	return f == math.Trunc(f) && largeOf(h, integer).Cmp(truncated(f)) == 0
}

// Check returns the primitive that makes a value fit a type, or fails. The role names what
// takes the value, as in "the variable n".
func Check(wanted Type, role string) *ir.Primitive {
	return &ir.Primitive{Name: "fit " + wanted.String(), Result: ir.Object, Fails: true, Run: func(h *heap.Heap, args []word) (word, error) {
		switch found := typeOf(h, args[0]); {
		case found == wanted:
			return args[0], nil
		case found == Integer && wanted == Float:
			return integerToFloat(h, args)
		}
		return 0, fmt.Errorf("%s must be %s, but is %s", role, wanted.Indefinite(), describe(h, args[0]))
	}}
}

// Defined returns the primitive that passes a variable's value on, and fails if it has none.
func Defined(variable string) *ir.Primitive {
	return &ir.Primitive{Name: "defined", Result: ir.Object, Fails: true, Run: func(_ *heap.Heap, args []word) (word, error) {
		if args[0] == heap.Null {
			return 0, fmt.Errorf("%s is read, but has no value", variable)
		}
		return args[0], nil
	}}
}

// FunctionValue returns the value of a function. Different functions need different numbers.
func FunctionValue(number int, name string) Constant {
	return Constant{Type: Element, cell: functionCell, items: append([]word{word(number)}, codePoints(name)...)}
}

// Callee returns the primitive that gives the number of the function that a variable holds.
func Callee(variable string) *ir.Primitive {
	return &ir.Primitive{Name: "callee", Result: ir.Int, Fails: true, Run: func(h *heap.Heap, args []word) (word, error) {
		if cellType(h, args[0]) != functionCell {
			return 0, fmt.Errorf("%s is called, but it holds %s", variable, describe(h, args[0]))
		}
		return h.At(args[0]).Items[0], nil
	}}
}

// WrongCall returns the primitive that fails with the name of the function that a variable holds.
func WrongCall(variable, why string) *ir.Primitive {
	return &ir.Primitive{Name: "wrong call", Result: ir.Object, Fails: true, Run: func(h *heap.Heap, args []word) (word, error) {
		return 0, fmt.Errorf("%s holds %s, which %s", variable, describe(h, args[0]), why)
	}}
}
