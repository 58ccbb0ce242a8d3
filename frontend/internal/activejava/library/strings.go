package library

import (
	"fmt"
	"slices"
	"unicode"
	"unicode/utf16"

	"acton/frontend/internal/activejava/types"
	"acton/internal/heap"
	"acton/internal/ir"
)

func widen(text []uint16) []heap.Value {
	units := make([]heap.Value, len(text))
	for i, unit := range text {
		units[i] = heap.Value(unit)
	}
	return units
}

func encode(text string) []heap.Value { return widen(utf16.Encode([]rune(text))) }

// decode keeps a lone surrogate, as ir.EncodeText does.
func decode(units []heap.Value) string {
	runes := make([]rune, len(units))
	for i, unit := range units {
		runes[i] = rune(unit)
	}
	return ir.EncodeText(runes)
}

func newString(h *heap.Heap, text string) heap.Value {
	return h.New(stringCell, heap.Raw, encode(text))
}

// Text makes a constant string.
func Text(text []uint16) *ir.Primitive {
	units := widen(text)
	return total(fmt.Sprintf("text %q", decode(units)), ir.Object, func(h *heap.Heap, _ []ir.Value) ir.Value {
		return h.New(stringCell, heap.Raw, units)
	})
}

// units returns the text of a value whose class does not override toString. The caller must not change it.
func (r *Runtime) units(h *heap.Heap, v heap.Value) []heap.Value {
	if heap.IsCell(v) && h.At(v).Type == stringCell {
		return h.At(v).Items
	}
	if kind, word := unbox(h, v); kind != types.Invalid {
		return widen(Spell(kind, word))
	}
	return encode(r.typeOf(h, v).String())
}

// ToString is Object's own toString. It also takes null.
func (r *Runtime) ToString() *ir.Primitive {
	return total("toString", ir.Object, func(h *heap.Heap, args []ir.Value) ir.Value {
		return h.New(stringCell, heap.Raw, r.units(h, args[0]))
	})
}

// Concat joins the texts of two values whose classes do not override toString.
func (r *Runtime) Concat() *ir.Primitive {
	return &ir.Primitive{Name: "java concat", Result: ir.Object, Run: func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		x, y := r.units(h, args[0]), r.units(h, args[1])
		if err := room(len(x) + len(y)); err != nil {
			return 0, err
		}
		return h.New(stringCell, heap.Raw, slices.Concat(x, y)), nil
	}}
}

// FromChars makes the string of an array of char.
func FromChars() *ir.Primitive {
	return total("from chars", ir.Object, func(h *heap.Heap, args []ir.Value) ir.Value {
		units := slices.Clone(h.At(args[0]).Items)
		for i, char := range units {
			units[i] = heap.Payload(char)
		}
		return h.New(stringCell, heap.Raw, units)
	})
}

func stringMethod(name string, m *types.Method) *ir.Primitive {
	result := m.Result.Word()
	switch m.Name {
	case "length":
		return Length()
	case "isEmpty":
		return total(name, result, func(h *heap.Heap, args []ir.Value) ir.Value { return ir.Truth(len(h.At(args[0]).Items) == 0) })
	case "charAt":
		char := Element()
		char.Name, char.Result = "java "+name, result
		return char
	case "substring":
		return partial(name, result, substring)
	}
	return partial(name, result, func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		var other []heap.Value
		switch {
		case m.Params[0].Kind == types.Int:
			if args[1] < 0 || args[1] > unicode.MaxRune {
				return -1, nil
			}
			if other = args[1:2]; args[1] > 0xFFFF {
				other = encode(string(rune(args[1])))
			}
		case IsNull(args[1]):
			return 0, fmt.Errorf("the argument of '%s' is null", m.Name)
		default:
			other = h.At(args[1]).Items
		}
		from := 0
		if len(args) > 2 {
			from = int(args[2])
		}
		return search(h, m.Name, h.At(args[0]).Items, other, from), nil
	})
}

func substring(h *heap.Heap, args []ir.Value) (ir.Value, error) {
	text := h.At(args[0]).Items
	from, to := args[1], ir.Value(len(text))
	if len(args) > 2 {
		to = args[2]
	}
	if err := inRange(from, to, len(text)); err != nil {
		return 0, err
	}
	return h.New(stringCell, heap.Raw, text[from:to]), nil
}

// search is one of the methods that compare a string with another.
func search(h *heap.Heap, method string, text, other []heap.Value, from int) ir.Value {
	h.Work += len(text)
	standsAt := func(i int) bool {
		return i >= 0 && i+len(other) <= len(text) && slices.Equal(text[i:i+len(other)], other)
	}
	switch method {
	case "startsWith":
		return ir.Truth(standsAt(from))
	case "endsWith":
		return ir.Truth(standsAt(len(text) - len(other)))
	case "compareTo":
		for i := range min(len(text), len(other)) {
			if text[i] != other[i] {
				return text[i] - other[i]
			}
		}
		return ir.Value(len(text) - len(other))
	}
	found := ir.Value(-1)
	for i := min(max(from, 0), len(text)); i <= len(text) && found < 0; i++ {
		if standsAt(i) {
			found = ir.Value(i)
		}
	}
	if method == "contains" {
		return ir.Truth(found >= 0)
	}
	return found
}
