// Package library holds Theatr's data and what can be done with it at run time.
//
// Theatr copies everything, so no cell ever changes: an operation makes a new one. A cell's
// type says what it is, so values can be compared and shown without their static types.
// Ints, bools, chars and actors are boxed in the word itself.
package library

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"acton/internal/heap"
	"acton/internal/ir"
)

// Shape is the type of a cell.
type Shape int32

// The shapes.
const (
	String      Shape = iota // raw, a word for each byte
	Float                    // raw, one word
	List                     // the items
	Array                    // the items
	Set                      // the items, in the order of first insertion
	Dict                     // keys and values in turn, in that order too
	Tuple                    // the items
	Closure                  // the number of a function, and the values that it has copied
	FirstStruct              // the fields; each struct has its own shape from here on
)

const errTooLarge = heap.Limit("a value is too large to compare, to print or to hold")

type values = []ir.Value

func total(name string, result ir.Kind, run func(h *heap.Heap, args values) ir.Value) *ir.Primitive {
	return &ir.Primitive{Name: "theatr." + name, Result: result, Run: func(h *heap.Heap, args values) (ir.Value, error) { return run(h, args), nil }}
}

// bounded is a primitive that cannot fail, but can run into a limit.
func bounded(name string, result ir.Kind, run func(h *heap.Heap, args values) (ir.Value, error)) *ir.Primitive {
	return &ir.Primitive{Name: "theatr." + name, Result: result, Run: run}
}

func partial(name string, result ir.Kind, run func(h *heap.Heap, args values) (ir.Value, error)) *ir.Primitive {
	return &ir.Primitive{Name: "theatr." + name, Result: result, Fails: true, Run: run}
}

func newCell(h *heap.Heap, shape Shape, items values) ir.Value {
	if shape <= Float {
		return h.New(int32(shape), heap.Raw, items)
	}
	return h.New(int32(shape), heap.Frozen, items)
}

func newString(h *heap.Heap, text string) ir.Value {
	items := make(values, len(text))
	for i := range items {
		items[i] = ir.Value(text[i])
	}
	return newCell(h, String, items)
}

// Text gives a string literal.
func Text(text string) *ir.Primitive {
	return total("text "+strconv.Quote(text), ir.Object, func(h *heap.Heap, _ values) ir.Value { return newString(h, text) })
}

// Make gives a cell of its arguments. A Set or a Dict keeps each item or key once.
func Make(shape Shape) *ir.Primitive {
	return bounded(fmt.Sprint("make ", shape), ir.Object, func(h *heap.Heap, args values) (ir.Value, error) {
		if shape != Set && shape != Dict {
			return newCell(h, shape, slices.Clone(args)), nil
		}
		var items values
		c := comparison{h: h}
		for entry := range slices.Chunk(args, shape.width()) {
			if at := c.find(shape, items, entry[0]); at < 0 {
				items = append(items, entry...)
			} else {
				copy(items[at+1:], entry[1:])
			}
		}
		return newCell(h, shape, items), c.done()
	})
}

// width is how many items of a cell make one entry.
func (s Shape) width() int {
	if s == Dict {
		return 2
	}
	return 1
}

// Unbox gives the float that Make(Float) boxed.
func Unbox() *ir.Primitive {
	return total("unbox", ir.Double, func(h *heap.Heap, args values) ir.Value { return h.At(args[0]).Items[0] })
}

// Divide divides floats, where zero is no fault.
func Divide() *ir.Primitive {
	return total("divide", ir.Double, func(_ *heap.Heap, args values) ir.Value { return ir.RealValue(ir.Real(args[0]) / ir.Real(args[1])) })
}

// Truncate is the cast of a float to an int.
func Truncate() *ir.Primitive {
	return partial("truncate", ir.Int, func(_ *heap.Heap, args values) (ir.Value, error) {
		if whole := math.Trunc(ir.Real(args[0])); whole >= math.MinInt32 && whole <= math.MaxInt32 {
			return ir.Value(whole), nil
		}
		return 0, fmt.Errorf("the float %s does not fit in an int", floatLiteral(ir.Real(args[0])))
	})
}

// Join is the + of strings.
func Join() *ir.Primitive {
	return bounded("join", ir.Object, func(h *heap.Heap, args values) (ir.Value, error) {
		x, y := h.At(args[0]).Items, h.At(args[1]).Items
		if len(x)+len(y) > heap.MaxWords {
			return 0, errTooLarge
		}
		return newCell(h, String, slices.Concat(x, y)), nil
	})
}

// Part gives the item of a cell at an Int index that is known to be in range.
func Part() *ir.Primitive {
	return total("part", ir.Object, func(h *heap.Heap, args values) ir.Value { return h.At(args[0]).Items[args[1]] })
}

// Item gives the item of a List, an Array, a tuple or a struct at an Int index, or a string's Char.
func Item(result ir.Kind) *ir.Primitive {
	return partial(fmt.Sprint("item ", result), result, func(h *heap.Heap, args values) (ir.Value, error) {
		items := h.At(args[0]).Items
		if err := checkIndex(args[1], len(items)); err != nil {
			return 0, err
		}
		return items[args[1]], nil
	})
}

func checkIndex(index ir.Value, size int) error {
	if index < 0 || index >= ir.Value(size) {
		return fmt.Errorf("the index %d is out of range, since the size is %d", index, size)
	}
	return nil
}

// WithItem gives a cell in which the item at an Int index is replaced.
func WithItem() *ir.Primitive {
	return partial("with item", ir.Object, func(h *heap.Heap, args values) (ir.Value, error) {
		cell := h.At(args[0])
		if err := checkIndex(args[1], len(cell.Items)); err != nil {
			return 0, err
		}
		items := slices.Clone(cell.Items)
		items[args[1]] = args[2]
		return newCell(h, Shape(cell.Type), items), nil
	})
}

// Size gives the number of a container's entries, or of a string's bytes.
func Size() *ir.Primitive {
	return total("size", ir.Int, func(h *heap.Heap, args values) ir.Value {
		cell := h.At(args[0])
		return ir.Value(len(cell.Items) / Shape(cell.Type).width())
	})
}

// Prepend is [x|xs].
func Prepend() *ir.Primitive {
	return total("prepend", ir.Object, func(h *heap.Heap, args values) ir.Value {
		return newCell(h, List, slices.Concat(args[:1], h.At(args[1]).Items))
	})
}

// Head gives a List's first item.
func Head() *ir.Primitive {
	return partial("head", ir.Object, func(h *heap.Heap, args values) (ir.Value, error) {
		if items := h.At(args[0]).Items; len(items) > 0 {
			return items[0], nil
		}
		return 0, errors.New("an empty List has no head")
	})
}

// Tail gives a List without its first item.
func Tail() *ir.Primitive {
	return partial("tail", ir.Object, func(h *heap.Heap, args values) (ir.Value, error) {
		if items := h.At(args[0]).Items; len(items) > 0 {
			return newCell(h, List, items[1:]), nil
		}
		return 0, errors.New("an empty List has no tail")
	})
}

// Keys gives the List of a Dict's keys.
func Keys() *ir.Primitive {
	return total("keys", ir.Object, func(h *heap.Heap, args values) ir.Value {
		var keys values
		for entry := range slices.Chunk(h.At(args[0]).Items, Dict.width()) {
			keys = append(keys, entry[0])
		}
		return newCell(h, List, keys)
	})
}

// Blank describes the zero value of a type: a cell of a shape with these parts, or else a word.
type Blank struct {
	Cell  bool
	Shape Shape
	Parts []*Blank
	Word  ir.Value
}

// Zero gives the value that a Blank describes.
func Zero(b *Blank) *ir.Primitive {
	return total("zero "+string(b.describe(nil)), ir.Object, func(h *heap.Heap, _ values) ir.Value { return b.build(h) })
}

func (b *Blank) describe(text []byte) []byte {
	if !b.Cell {
		return fmt.Append(text, b.Word, ",")
	}
	text = fmt.Append(text, b.Shape, "(")
	for _, part := range b.Parts {
		text = part.describe(text)
	}
	return append(text, ')')
}

func (b *Blank) build(h *heap.Heap) ir.Value {
	if !b.Cell {
		return b.Word
	}
	items := make(values, len(b.Parts))
	for i, part := range b.Parts {
		items[i] = part.build(h)
	}
	return newCell(h, b.Shape, items)
}
