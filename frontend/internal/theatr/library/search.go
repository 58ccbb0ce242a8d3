package library

import (
	"fmt"
	"slices"

	"acton/internal/heap"
	"acton/internal/ir"
)

// mostComparisons bounds one operation. Cells can be shared, so a small heap can stand for a huge value.
const mostComparisons = 16 * heap.MaxWords

// comparison compares values of one static type by content.
type comparison struct {
	h    *heap.Heap
	work int
}

// done charges the work to the step, and says whether the answers can be trusted.
func (c *comparison) done() error {
	if c.h.Work += c.work; c.work > mostComparisons {
		return errTooLarge
	}
	return nil
}

func (c *comparison) equal(x, y ir.Value) bool {
	if c.work++; !heap.IsCell(x) || !heap.IsCell(y) {
		return x == y
	}
	a, b := c.h.At(x), c.h.At(y)
	if len(a.Items) != len(b.Items) || c.work > mostComparisons {
		return false
	}
	switch shape := Shape(a.Type); shape {
	case Float:
		return ir.Real(a.Items[0]) == ir.Real(b.Items[0])
	case String:
		c.work += len(a.Items)
		return slices.Equal(a.Items, b.Items)
	case Set, Dict:
		for entry := range slices.Chunk(a.Items, shape.width()) {
			at := c.find(shape, b.Items, entry[0])
			if at < 0 || shape == Dict && !c.equal(entry[1], b.Items[at+1]) {
				return false
			}
		}
		return true
	default:
		return slices.EqualFunc(a.Items, b.Items, c.equal)
	}
}

// find returns the index of the first equal item or key, or -1.
func (c *comparison) find(shape Shape, items values, wanted ir.Value) int {
	for i := 0; i < len(items) && c.work <= mostComparisons; i += shape.width() {
		if c.equal(items[i], wanted) {
			return i
		}
	}
	return -1
}

// locate looks for the second argument in the first.
func locate(h *heap.Heap, args values) (shape Shape, items values, at int, err error) {
	cell, c := h.At(args[0]), comparison{h: h}
	at = c.find(Shape(cell.Type), cell.Items, args[1])
	return Shape(cell.Type), cell.Items, at, c.done()
}

// Equal compares two values by content, and Sets and Dicts in any order.
func Equal() *ir.Primitive {
	return bounded("equal", ir.Bool, func(h *heap.Heap, args values) (ir.Value, error) {
		c := comparison{h: h}
		return ir.Truth(c.equal(args[0], args[1])), c.done()
	})
}

// Contains tests for an item or a key.
func Contains() *ir.Primitive {
	return bounded("contains", ir.Bool, func(h *heap.Heap, args values) (ir.Value, error) {
		_, _, at, err := locate(h, args)
		return ir.Truth(at >= 0), err
	})
}

// Remove gives a container without the first equal item or key.
func Remove() *ir.Primitive {
	return bounded("remove", ir.Object, func(h *heap.Heap, args values) (ir.Value, error) {
		shape, items, at, err := locate(h, args)
		if at < 0 {
			return args[0], err
		}
		return newCell(h, shape, slices.Concat(items[:at], items[at+shape.width():])), err
	})
}

// Add gives a container with an item at its end, unless it is a Set that has it.
func Add() *ir.Primitive {
	return bounded("add", ir.Object, func(h *heap.Heap, args values) (ir.Value, error) {
		cell := h.At(args[0])
		if Shape(cell.Type) == Set {
			if _, _, at, err := locate(h, args); at >= 0 || err != nil {
				return args[0], err
			}
		}
		return newCell(h, Shape(cell.Type), slices.Concat(cell.Items, args[1:2])), nil
	})
}

// Lookup gives the value that a Dict has for a key.
func Lookup() *ir.Primitive {
	return partial("lookup", ir.Object, func(h *heap.Heap, args values) (ir.Value, error) {
		_, items, at, err := locate(h, args)
		switch {
		case err != nil:
			return 0, err
		case at < 0:
			return 0, fmt.Errorf("the Dict has no key %s", (&Names{}).literal(h, args[1], func(ir.Value) string { return "(an actor)" }))
		}
		return items[at+1], nil
	})
}

// WithKey gives a Dict in which a key has a value.
func WithKey() *ir.Primitive {
	return bounded("with key", ir.Object, func(h *heap.Heap, args values) (ir.Value, error) {
		_, items, at, err := locate(h, args)
		if at < 0 {
			return newCell(h, Dict, slices.Concat(items, args[1:3])), err
		}
		items = slices.Clone(items)
		items[at+1] = args[2]
		return newCell(h, Dict, items), err
	})
}
