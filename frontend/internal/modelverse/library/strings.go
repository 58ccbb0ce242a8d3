package library

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"acton/internal/heap"
	"acton/internal/ir"
)

func codePoints(text string) []word {
	items := make([]word, 0, utf8.RuneCountInString(text))
	for _, r := range text {
		items = append(items, word(r))
	}
	return items
}

func textOf(items []word) string {
	text := make([]byte, 0, len(items))
	for _, item := range items {
		text = utf8.AppendRune(text, rune(item))
	}
	return string(text)
}

func newString(h *heap.Heap, items []word) (word, error) {
	if len(items) > MaxItems {
		return 0, errManyCharacters
	}
	return h.New(StringCell, heap.Raw, items), nil
}

// position returns an index that is an Integer from 0 to last.
func position(h *heap.Heap, index word, last int, within word) (int, error) {
	if n := heap.Payload(index); heap.IsInt(index) && 0 <= n && n <= int64(last) {
		return int(n), nil
	}
	switch {
	case typeOf(h, index) != Integer:
		return 0, fmt.Errorf("an index of a list must be an Integer, but is %s", describe(h, index))
	case last < 0:
		return 0, fmt.Errorf("index %s is out of range for %s, which has no items", brief(h, index), brief(h, within))
	}
	return 0, fmt.Errorf("index %s is out of range for %s, where it must be 0 to %d", brief(h, index), brief(h, within), last)
}

func stringLen(h *heap.Heap, args []word) (word, error) {
	return heap.Int(int64(len(h.At(args[0]).Items))), nil
}

func stringGet(h *heap.Heap, args []word) (word, error) {
	items := h.At(args[0]).Items
	i, err := position(h, args[1], len(items)-1, args[0])
	if err != nil {
		return 0, err
	}
	return newString(h, items[i:i+1])
}

func stringJoin(h *heap.Heap, args []word) (word, error) {
	return newString(h, slices.Concat(h.At(args[0]).Items, h.At(args[1]).Items))
}

func stringSubstr(h *heap.Heap, args []word) (word, error) {
	items := h.At(args[0]).Items
	from, to := heap.Payload(args[1]), heap.Payload(args[2])
	if !heap.IsInt(args[1]) || !heap.IsInt(args[2]) || from < 0 || from > to || to > int64(len(items)) {
		return 0, fmt.Errorf("string_substr needs 0 <= from <= to <= %d for %s, but from is %s and to is %s",
			len(items), brief(h, args[0]), brief(h, args[1]), brief(h, args[2]))
	}
	return newString(h, items[from:to])
}

func stringStartsWith(h *heap.Heap, args []word) (word, error) {
	text, prefix := h.At(args[0]).Items, h.At(args[1]).Items
	h.Work += min(len(text), len(prefix))
	return ir.Truth(len(prefix) <= len(text) && slices.Equal(text[:len(prefix)], prefix)), nil
}

func stringSplit(h *heap.Heap, args []word) (word, error) {
	separator := h.Text(args[1])
	if separator == "" {
		return 0, errors.New("the separator of string_split is empty")
	}
	parts := strings.Split(h.Text(args[0]), separator)
	if len(parts) > MaxItems {
		return 0, errManyItems
	}
	h.Work += len(h.At(args[0]).Items) + len(separator)
	items := make([]word, len(parts))
	for i, part := range parts {
		items[i] = h.NewText(StringCell, part)
	}
	return newNode(h, list, items), nil
}

// cast returns cast_X2Y for a value that is known to have the type from.
func cast(from, to Type) operation {
	return func(h *heap.Heap, args []word) (word, error) {
		switch v := args[0]; {
		case to == String:
			text, whole := format(h, v, false, utf8.UTFMax*MaxItems)
			if !whole {
				return 0, errManyCharacters
			}
			return newString(h, codePoints(text))
		case from == String:
			return parsed(h, v, to)
		case to == Boolean:
			return ir.Truth(floatOf(h, v) != 0), nil
		case to == Float:
			return newFloat(h, floatOf(h, v))
		case from == Boolean:
			return heap.Int(heap.Payload(v)), nil
		default:
			return integerConstant(truncated(floatOf(h, v))).Make(h)
		}
	}
}

// parsed reads a String as a constant of a type. A Boolean comes as an ir.Bool.
func parsed(h *heap.Heap, text word, to Type) (word, error) {
	h.Work += len(h.At(text).Items)
	c, err := ParseConstant(h.Text(text))
	if err == nil {
		c, err = c.As(to)
	}
	switch {
	case err != nil:
		return 0, fmt.Errorf("%s cannot be read as %s", describe(h, text), to.Indefinite())
	case to == Boolean:
		return heap.Payload(c.word), nil
	}
	return c.Make(h)
}
