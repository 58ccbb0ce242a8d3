package lower

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"acton/internal/heap"
	"acton/internal/ir"
	"acton/internal/source"
)

// This file holds the primitives of the shared checker. Its only cells are strings that are
// made at run time and lists of actors. Neither can change, and Null is the empty one of each.

// The types of cell.
const (
	stringCell int32 = iota
	listCell
)

func items(h *heap.Heap, v ir.Value) []ir.Value {
	if v == heap.Null {
		return nil
	}
	return h.At(v).Items
}

func newString(h *heap.Heap, text string) ir.Value {
	if text == "" {
		return heap.Null
	}
	var words []ir.Value
	for _, r := range ir.DecodeText(text) {
		words = append(words, ir.Value(r))
	}
	return h.New(stringCell, heap.Raw, words)
}

func textOf(h *heap.Heap, v ir.Value) string {
	var runes []rune
	for _, word := range items(h, v) {
		runes = append(runes, rune(word))
	}
	return ir.EncodeText(runes)
}

// Notation shows strings and lists of actors.
func Notation() ir.Notation {
	return ir.Notation{Text: textOf, Literal: func(h *heap.Heap, v ir.Value, name func(ir.Value) string) string {
		if v == heap.Null || h.At(v).Type == stringCell {
			return ir.Quote(textOf(h, v))
		}
		var names []string
		for _, actor := range items(h, v) {
			names = append(names, name(heap.Payload(actor)))
		}
		return "[" + strings.Join(names, ", ") + "]"
	}}
}

func apply(f *ir.Primitive, at source.Span, args ...ir.Expr) ir.Expr {
	return &ir.Builtin{Func: f, Args: args, Span: at}
}

// Join is the primitive that puts two strings end to end.
func Join() *ir.Primitive {
	return &ir.Primitive{Name: "join strings", Result: ir.Object, Run: func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		left, right := items(h, args[0]), items(h, args[1])
		switch {
		case len(left) == 0:
			return args[1], nil
		case len(right) == 0:
			return args[0], nil
		case len(left)+len(right) > heap.MaxWords:
			return 0, heap.Limit(fmt.Sprintf("a string has more than the limit of %d characters", heap.MaxWords))
		}
		joined, seam := slices.Concat(left, right), len(left)-1
		if pair := utf16.DecodeRune(rune(left[seam]), rune(right[0])); pair != unicode.ReplacementChar {
			joined = slices.Replace(joined, seam, seam+2, ir.Value(pair))
		}
		return h.New(stringCell, heap.Raw, joined), nil
	}}
}

// Stringify makes the string that Text gives for x, which has the type t.
func Stringify(t ir.Type, x ir.Expr, at source.Span) ir.Expr {
	name := fmt.Sprint("string of ", t.Kind, t.Enum[:min(1, len(t.Enum))]) // no two enums share a value
	return apply(&ir.Primitive{Name: name, Result: ir.Object, Run: func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		return newString(h, Text(t, args[0])), nil
	}}, at, x)
}

// Text returns what Java makes of a number, a truth value, a character or an enum's value
// when it is joined to a string.
func Text(t ir.Type, v ir.Value) string {
	switch {
	case t.Enum != nil:
		return t.Enum[v]
	case t.Kind == ir.Bool:
		return strconv.FormatBool(v != 0)
	case t.Kind == ir.Char:
		return ir.EncodeText([]rune{rune(v)})
	case t.Kind == ir.Float:
		return realText(ir.Real(v), 32)
	case t.Kind == ir.Double:
		return realText(ir.Real(v), 64)
	}
	return strconv.FormatInt(v, 10)
}

func realText(f float64, bits int) string {
	withPoint := func(digits string) string {
		if strings.Contains(digits, ".") {
			return digits
		}
		return digits + ".0"
	}
	switch size := math.Abs(f); {
	case math.IsNaN(f):
		return "NaN"
	case math.IsInf(f, 1):
		return "Infinity"
	case math.IsInf(f, -1):
		return "-Infinity"
	case size == 0, 1e-3 <= size && size < 1e7:
		return withPoint(strconv.FormatFloat(f, 'f', -1, bits))
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(f, 'e', -1, bits), "e")
	power, _ := strconv.Atoi(exponent)
	return withPoint(digits) + "E" + strconv.Itoa(power)
}

// SameContent compares two strings, or two lists.
func SameContent(x, y ir.Expr, at source.Span) ir.Expr {
	return apply(&ir.Primitive{Name: "same content", Result: ir.Bool, Run: func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		left, right := items(h, args[0]), items(h, args[1])
		h.Work += min(len(left), len(right))
		return ir.Truth(slices.Equal(left, right)), nil
	}}, at, x, y)
}

// ListSize counts the actors in a list.
func ListSize(list ir.Expr, at source.Span) ir.Expr {
	return apply(&ir.Primitive{Name: "size of list", Result: ir.Int, Run: func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		return ir.Value(len(items(h, args[0]))), nil
	}}, at, list)
}

// ListItem takes an actor from a list.
func ListItem(list, index ir.Expr, at source.Span) ir.Expr {
	return apply(&ir.Primitive{Name: "item of list", Result: ir.Actor, Fails: true, Run: func(h *heap.Heap, args []ir.Value) (ir.Value, error) {
		all, i := items(h, args[0]), args[1]
		if i < 0 || i >= ir.Value(len(all)) {
			return 0, fmt.Errorf("index %d is out of range for a list of %d", i, len(all))
		}
		return heap.Payload(all[i]), nil
	}}, at, list, index)
}

// CheckedIndex is index, or a fault if that is outside the array of this name and size.
func CheckedIndex(index ir.Expr, name string, size int, at source.Span) ir.Expr {
	return apply(&ir.Primitive{Name: fmt.Sprint("index below ", size), Result: ir.Int, Fails: true, Run: func(_ *heap.Heap, args []ir.Value) (ir.Value, error) {
		if args[0] < 0 || args[0] >= ir.Value(size) {
			return 0, fmt.Errorf("index %d is out of range for %s, where it must be 0 to %d", args[0], name, size-1)
		}
		return args[0], nil
	}}, at, index)
}

// Somebody is the actor x, or a fault with this complaint if x is nobody.
func Somebody(x ir.Expr, complaint string, at source.Span) ir.Expr {
	return apply(&ir.Primitive{Name: "not nobody", Result: ir.Actor, Fails: true, Run: func(_ *heap.Heap, args []ir.Value) (ir.Value, error) {
		if args[0] == ir.Nobody {
			return 0, errors.New(complaint)
		}
		return args[0], nil
	}}, at, x)
}
