package library

import (
	"math"
	"slices"

	"acton/frontend/internal/activejava/types"
	"acton/internal/heap"
	"acton/internal/ir"
)

// In a heap every value is boxed, also in a field of a primitive type, so a cell can be read
// without knowing its class. A box has no identity, and one value has one form. An object is
// a Mutable cell of its fields, and an array one of its elements. A list's elements follow
// one item that watches for changes during a loop.

// The types of cell that need no class. The classes and array types of a program follow them.
const (
	stringCell int32 = iota // UTF-16 units
	longCell
	doubleCell
	holderCell // the front end's own: what a method is lent, or a count of loops
	firstClassCell
)

const (
	longAtom   = heap.FirstAtomType + iota // a long that fits
	doubleAtom                             // a double whose low bits are zero, without those
	movedAtom                              // reads as null, and holds the line of the move
	randomAtom

	spareBits = 16 // what an atom's payload lacks of a whole word
)

// Random is the value of every Random, since none has state.
func Random() heap.Value { return heap.Atom(randomAtom, 0) }

func isAtom(v heap.Value, t heap.AtomType) bool { return heap.IsAtom(v) && heap.TypeOfAtom(v) == t }

// IsNull reports whether a reference is null, which one that was moved away is too.
func IsNull(v heap.Value) bool { return v == heap.Null || isAtom(v, movedAtom) }

// Box returns the Object for a word of any kind.
func Box(h *heap.Heap, k ir.Kind, x ir.Value) heap.Value {
	switch {
	case k == ir.Long && x<<spareBits>>spareBits == x:
		return heap.Atom(longAtom, x)
	case k == ir.Long:
		return h.New(longCell, heap.Raw, []heap.Value{x})
	case k == ir.Double && x>>spareBits<<spareBits == x:
		return heap.Atom(doubleAtom, x>>spareBits)
	case k == ir.Double:
		return h.New(doubleCell, heap.Raw, []heap.Value{x})
	}
	return ir.Converted(k, ir.Object, x)
}

// unbox returns what a box holds. The kind is Invalid for any other value.
func unbox(h *heap.Heap, v heap.Value) (types.Kind, ir.Value) {
	switch {
	case heap.IsInt(v):
		return types.Int, heap.Payload(v)
	case isAtom(v, heap.Bool):
		return types.Boolean, heap.Payload(v)
	case isAtom(v, heap.Char):
		return types.Char, heap.Payload(v)
	case isAtom(v, longAtom):
		return types.Long, heap.Payload(v)
	case isAtom(v, doubleAtom):
		return types.Double, heap.Payload(v) << spareBits
	case heap.IsCell(v) && h.At(v).Type == longCell:
		return types.Long, h.At(v).Items[0]
	case heap.IsCell(v) && h.At(v).Type == doubleCell:
		return types.Double, h.At(v).Items[0]
	}
	return types.Invalid, 0
}

// zero is what a field or an element starts as. It needs no cell.
func zero(t types.Type) heap.Value { return Box(nil, t.Word(), 0) }

// same is Java's == on references, but it compares strings and boxes by value.
func same(h *heap.Heap, x, y heap.Value) bool {
	if x == y || IsNull(x) && IsNull(y) {
		return true
	}
	if !heap.IsCell(x) || !heap.IsCell(y) {
		return false
	}
	a, b := h.At(x), h.At(y)
	if a.Form != heap.Raw || a.Type != b.Type {
		return false
	}
	h.Work += len(a.Items)
	return slices.Equal(a.Items, b.Items)
}

// Apply is ir.Apply with Java's division of doubles, which never fails.
func Apply(op ir.Op, k ir.Kind, x, y ir.Value) (ir.Value, bool) {
	switch {
	case k == ir.Double && op == ir.Div:
		return ir.RealValue(ir.Real(x) / ir.Real(y)), true
	case k == ir.Double && op == ir.Rem:
		return ir.RealValue(math.Mod(ir.Real(x), ir.Real(y))), true
	}
	return ir.Apply(op, k, x, y)
}

// room refuses to make more data than an actor may hold, before the memory is taken.
func room(words int) error {
	if words > heap.MaxWords {
		return heap.Limit("an array or a string is larger than the data of one actor may be")
	}
	return nil
}
