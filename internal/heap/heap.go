// Package heap holds the data that one actor makes at run time.
//
// The problem is that two states which differ only in addresses or in garbage must be one
// state. So a heap exists only during a step. Between steps it is a row of words that
// Encode writes by walking from the actor's variables in a fixed order, numbering cells as
// it meets them. The invariant: two heaps get the same words exactly when no program can
// tell them apart. Garbage is never met. A cell that cannot change has no identity, so
// equal ones are written once, however they were shared.
//
// The package knows no language. Lists, maps, strings and objects are all cells, whose
// Type and items mean what the language's primitives make them mean.
package heap

import "slices"

// MaxWords bounds the data of one actor, or of one message. A cell takes a word for each
// item, and two more.
const MaxWords = 1 << 22

const headerWords = 2

// Limit is the error of a primitive that ran into a bound of the checker. Unlike other
// errors it is no fault of the model, so it makes a result inconclusive.
type Limit string

func (l Limit) Error() string { return string(l) }

// Form says how a cell's items are read, and whether they can change.
type Form uint8

// The forms.
const (
	// Mutable cells have an identity, and their items are Values that may be assigned.
	Mutable Form = iota
	// Frozen cells never change, and their items are Values. Compare them by content:
	// equal ones may or may not have the same address.
	Frozen
	// Raw cells are like Frozen ones, but their items are plain words, such as characters or bits.
	Raw
)

// Cell is one list, string, object or other piece of data.
type Cell struct {
	Type  int32 // the language's own number for what this is
	Form  Form
	Items []Value
}

// Heap is the cells of one actor during a step. The zero value is empty.
type Heap struct {
	// Work counts the items that have been touched, for the budget of a step. New adds to
	// it, and so should a primitive that walks through much data without making any.
	Work int

	cells []Cell
	words int
	coder coder
}

func pointer(index int) Value { return Value(index+1) << tagBits }
func indexOf(v Value) int     { return int(v>>tagBits) - 1 }

// New makes a cell, which takes over items.
func (h *Heap) New(typ int32, form Form, items []Value) Value {
	if form != Mutable {
		items = slices.Clip(items)
	}
	h.cells = append(h.cells, Cell{Type: typ, Form: form, Items: items})
	h.words += headerWords + len(items)
	h.Work += headerWords + len(items)
	return pointer(len(h.cells) - 1)
}

// At returns the cell that v points to. Only the items of a Mutable one may be assigned.
func (h *Heap) At(v Value) Cell { return h.cells[indexOf(v)] }

// Resize gives a Mutable cell other items.
func (h *Heap) Resize(v Value, items []Value) {
	cell := &h.cells[indexOf(v)]
	h.words += len(items) - len(cell.Items)
	cell.Items = items
}

// Words returns the size of the heap, garbage included.
func (h *Heap) Words() int { return h.words }

// Reset empties the heap.
func (h *Heap) Reset() {
	clear(h.cells)
	h.cells, h.words = h.cells[:0], 0
}

// NewText makes a Raw cell with a word for each code point.
func (h *Heap) NewText(typ int32, text string) Value {
	items := make([]Value, 0, len(text))
	for _, r := range text {
		items = append(items, Value(r))
	}
	return h.New(typ, Raw, items)
}

// Text is the inverse of NewText.
func (h *Heap) Text(v Value) string {
	items := h.At(v).Items
	runes := make([]rune, len(items))
	for i, item := range items {
		runes[i] = rune(item)
	}
	return string(runes)
}
