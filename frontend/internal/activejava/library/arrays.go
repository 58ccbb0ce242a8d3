package library

import (
	"errors"
	"fmt"
	"slices"

	"acton/frontend/internal/activejava/types"
	"acton/internal/heap"
	"acton/internal/ir"
)

// ArrayOf makes an array of type t from its arguments, which are Objects.
func (r *Runtime) ArrayOf(t types.Type) *ir.Primitive {
	n := r.number(t)
	return total(fmt.Sprint("array of ", t.Full(), n), ir.Object, func(h *heap.Heap, args []ir.Value) ir.Value {
		return h.New(n, heap.Mutable, slices.Clone(args))
	})
}

// NewArray makes an array of type t, whose first dimensions have the sizes that its arguments give.
func (r *Runtime) NewArray(t types.Type, sizes int) *ir.Primitive {
	var numbers []int32
	element := t
	for range sizes {
		numbers, element = append(numbers, r.number(element)), *element.Elem
	}
	return partial(fmt.Sprint("new ", t.Full(), numbers), ir.Object, func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		if least := slices.Min(args); least < 0 {
			return 0, fmt.Errorf("the size of an array cannot be %d", least)
		}
		count := 1
		for _, size := range args {
			count *= int(size)
			if err := room(count); err != nil {
				return 0, err
			}
		}
		return filled(h, numbers, args, zero(element)), nil
	})
}

func filled(h *heap.Heap, numbers []int32, sizes []ir.Value, with heap.Value) heap.Value {
	if len(sizes) == 0 {
		return with
	}
	items := make([]heap.Value, sizes[0])
	for i := range items {
		items[i] = filled(h, numbers[1:], sizes[1:], with)
	}
	return h.New(numbers[0], heap.Mutable, items)
}

// Length gives the length of an array.
func Length() *ir.Primitive {
	return total("length", ir.Int, func(h *heap.Heap, args []ir.Value) ir.Value { return ir.Value(len(h.At(args[0]).Items)) })
}

func inBounds(index ir.Value, length int) error {
	if index < 0 || index >= ir.Value(length) {
		return fmt.Errorf("index %d is out of bounds for length %d", index, length)
	}
	return nil
}

// Element reads an element of an array.
func Element() *ir.Primitive {
	return partial("element", ir.Object, func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		items := h.At(args[0]).Items
		if err := inBounds(args[1], len(items)); err != nil {
			return 0, err
		}
		return items[args[1]], nil
	})
}

// SetElement stores its third argument in an array.
func (r *Runtime) SetElement() *ir.Primitive {
	return writing(partial("set element "+r.hierarchy, ir.Object, func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		if err := inBounds(args[1], len(h.At(args[0]).Items)); err != nil {
			return 0, err
		}
		return heap.Null, r.store(h, args[0], args[1], args[1]+1, args[2])
	}))
}

// store puts a value in a range of an array. The array's own class may be narrower than its static type.
func (r *Runtime) store(h *heap.Heap, array heap.Value, from, to ir.Value, v heap.Value) error {
	cell := h.At(array)
	if t := r.cells[cell.Type-firstClassCell]; t.Elem.IsReference() && from < to {
		if actual := r.typeOf(h, v); !types.Subtype(actual, *t.Elem) {
			return fmt.Errorf("a value of class %s cannot be stored in an array of class %s", actual, t.Type)
		}
	}
	for i := from; i < to; i++ {
		cell.Items[i] = v
	}
	h.Work += int(to - from)
	return nil
}

func (r *Runtime) arraysMethod(name string, m *types.Method) *ir.Primitive {
	if m.Name == "toString" {
		return total(name, ir.Object, func(h *heap.Heap, args []ir.Value) ir.Value {
			if IsNull(args[0]) {
				return newString(h, "null")
			}
			text := []heap.Value{'['}
			for i, item := range h.At(args[0]).Items {
				if i > 0 {
					text = append(text, ',', ' ')
				}
				text = append(text, r.units(h, item)...)
			}
			return h.New(stringCell, heap.Raw, append(text, ']'))
		})
	}
	last := len(m.Params) - 1
	return writing(partial(name+r.hierarchy, ir.Object, func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		if IsNull(args[0]) {
			return 0, errors.New("cannot fill an array that is null")
		}
		length := ir.Value(len(h.At(args[0]).Items))
		from, to := ir.Value(0), length
		if last > 1 {
			from, to = args[1], args[2]
		}
		if err := inRange(from, to, int(length)); err != nil {
			return 0, err
		}
		return heap.Null, r.store(h, args[0], from, to, Box(h, m.Params[last].Word(), args[last]))
	}))
}

func inRange(from, to ir.Value, length int) error {
	if from < 0 || from > to || to > ir.Value(length) {
		return fmt.Errorf("the range from %d to %d is out of bounds for length %d", from, to, length)
	}
	return nil
}

// Lookup gives an item of an array, a list or an object, for a property. It gives null for null or a bad index.
func Lookup(list bool) *ir.Primitive {
	return total(fmt.Sprint("lookup ", list), ir.Object, func(h *heap.Heap, args []ir.Value) ir.Value {
		if items := itemsOf(h, args[0], list); inBounds(args[1], len(items)) == nil {
			return items[args[1]]
		}
		return heap.Null
	})
}

// Count gives the size of an array or a list, for a property. It gives 0 for null.
func Count(list bool) *ir.Primitive {
	return total(fmt.Sprint("count ", list), ir.Int, func(h *heap.Heap, args []ir.Value) ir.Value {
		return ir.Value(len(itemsOf(h, args[0], list)))
	})
}

func itemsOf(h *heap.Heap, v heap.Value, list bool) []heap.Value {
	switch {
	case !heap.IsCell(v):
		return nil
	case list:
		return elements(h, v)
	}
	return h.At(v).Items
}
