package library

import (
	"errors"
	"fmt"
	"slices"

	"acton/frontend/internal/activejava/ast"
	"acton/frontend/internal/activejava/types"
	"acton/internal/heap"
	"acton/internal/ir"
)

// Java finds a list that changes during a loop by counting its changes, which here would make
// states differ for ever. Instead a list's first item is a watch: a cell that counts the loops
// over it, or null if there are none. Adding or removing drops the watch, which those loops notice.

func elements(h *heap.Heap, list heap.Value) []heap.Value { return h.At(list).Items[1:] }

// splice replaces a range of a list's elements.
func splice(h *heap.Heap, list heap.Value, from, to int, with ...heap.Value) {
	items := h.At(list).Items
	h.Work += len(items) - to
	items[0] = heap.Null
	h.Resize(list, slices.Replace(items, 1+from, 1+to, with...))
}

// Watch starts a loop over a list, and gives the watch.
func Watch() *ir.Primitive {
	return writing(total("watch", ir.Object, func(h *heap.Heap, args []ir.Value) ir.Value {
		items := h.At(args[0]).Items
		if items[0] == heap.Null {
			items[0] = h.New(holderCell, heap.Mutable, []heap.Value{heap.Int(0)})
		}
		count := h.At(items[0]).Items
		count[0] = heap.Int(heap.Payload(count[0]) + 1)
		return items[0]
	}))
}

// WatchedSize gives the size of a list, or fails if the list has dropped the watch that is its second argument.
func WatchedSize() *ir.Primitive {
	return partial("watched size", ir.Int, func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		if h.At(args[0]).Items[0] != args[1] {
			return 0, errors.New("an element was added to the list or removed from it during this loop over it")
		}
		return ir.Value(len(elements(h, args[0]))), nil
	})
}

// Unwatch ends a loop over a list, given its watch.
func Unwatch() *ir.Primitive {
	return writing(total("unwatch", ir.Object, func(h *heap.Heap, args []ir.Value) ir.Value {
		items, count := h.At(args[0]).Items, h.At(args[1]).Items
		if count[0] = heap.Int(heap.Payload(count[0]) - 1); count[0] == heap.Int(0) && items[0] == args[1] {
			items[0] = heap.Null
		}
		return heap.Null
	}))
}

func (r *Runtime) listMethod(name string, m *types.Method) *ir.Primitive {
	result := m.Result.Word()
	switch {
	case m.Role == ast.Constructor:
		return newList(name, r.number(m.Owner.Type()))
	case m.Name == "size":
		return Count(true)
	case m.Name == "isEmpty":
		return total(name, result, func(h *heap.Heap, args []ir.Value) ir.Value { return ir.Truth(len(elements(h, args[0])) == 0) })
	case m.Name == "clear":
		return writing(total(name, result, func(h *heap.Heap, args []ir.Value) ir.Value {
			splice(h, args[0], 0, len(elements(h, args[0])))
			return heap.Null
		}))
	case m.Params == nil:
		return headMethod(name, m.Name)
	case m.Params[0].Kind == types.Int:
		return indexedMethod(name, m.Name)
	}
	return writing(total(name, result, func(h *heap.Heap, args []ir.Value) ir.Value {
		end := len(elements(h, args[0]))
		splice(h, args[0], end, end, args[1])
		return ir.Truth(true)
	}))
}

func newList(name string, number int32) *ir.Primitive {
	return partial(fmt.Sprint(name, number), ir.Object, func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		items := []heap.Value{heap.Null}
		for _, copied := range args {
			if IsNull(copied) {
				return 0, errors.New("cannot copy a list that is null")
			}
			items = append(items, elements(h, copied)...)
		}
		return h.New(number, heap.Mutable, items), nil
	})
}

// headMethod is peek, poll or remove of a queue.
func headMethod(name, method string) *ir.Primitive {
	p := partial(name, ir.Object, func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		items := elements(h, args[0])
		switch {
		case len(items) == 0 && method == "remove":
			return 0, errors.New("cannot remove the head of an empty queue")
		case len(items) == 0:
			return heap.Null, nil
		}
		head := items[0]
		if method != "peek" {
			splice(h, args[0], 0, 1)
		}
		return head, nil
	})
	p.Writes, p.Fails = method != "peek", method == "remove"
	return p
}

// indexedMethod is get, set, add or remove at an index.
func indexedMethod(name, method string) *ir.Primitive {
	p := partial(name, ir.Object, func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		items, index := elements(h, args[0]), int(args[1])
		if method == "add" && index >= 0 && index <= len(items) {
			splice(h, args[0], index, index, args[2])
			return heap.Null, nil
		}
		if err := inBounds(args[1], len(items)); err != nil {
			return 0, err
		}
		old := items[index]
		switch method {
		case "set":
			items[index] = args[2]
		case "remove":
			splice(h, args[0], index, index+1)
		}
		return old, nil
	})
	p.Writes = method != "get"
	return p
}
