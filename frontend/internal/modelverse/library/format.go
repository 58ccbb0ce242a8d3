package library

import (
	"strconv"
	"strings"

	"acton/internal/heap"
	"acton/internal/ir"
)

// Nodes may share parts, so a small heap can have a text of any length. These bound it, in bytes.
const (
	longestOutput  = 1 << 24
	longestLiteral = 1 << 16
	longestBrief   = 60
)

const errLongOutput = heap.Limit("the text of a node is longer than the limit of 16 MiB")

// Notation returns how traces and outputs write values.
func Notation() ir.Notation {
	return ir.Notation{
		Literal: func(h *heap.Heap, v word, _ func(word) string) string {
			text, _ := format(h, v, true, longestLiteral)
			return text
		},
		Text: func(h *heap.Heap, v word) string {
			text, _ := format(h, v, false, longestOutput)
			return text
		},
	}
}

// Printable returns the primitive that passes a value on, unless an output would have to cut it short.
func Printable() *ir.Primitive {
	return &ir.Primitive{Name: "printable", Result: ir.Object, Run: func(h *heap.Heap, args []word) (word, error) {
		if cellType(h, args[0]) != nodeCell {
			return args[0], nil
		}
		text, whole := format(h, args[0], false, longestOutput)
		if h.Work += len(text); !whole {
			return 0, errLongOutput
		}
		return args[0], nil
	}}
}

type formatter struct {
	h       *heap.Heap
	text    []byte
	longest int
	open    map[word]bool // the nodes that are being written
	cut     bool
}

// format writes a value. It leaves out the rest of a node once the text is longer than longest.
func format(h *heap.Heap, v word, quoted bool, longest int) (text string, whole bool) {
	if !quoted && cellType(h, v) == StringCell {
		return h.Text(v), true
	}
	f := formatter{h: h, longest: longest}
	f.value(v)
	return string(f.text), !f.cut
}

func (f *formatter) write(text string) { f.text = append(f.text, text...) }

func (f *formatter) value(v word) {
	switch t := typeOf(f.h, v); {
	case heap.IsInt(v):
		f.text = strconv.AppendInt(f.text, heap.Payload(v), 10)
	case t == Invalid:
		f.write("no value")
	case t == Integer:
		f.text = largeOf(f.h, v).Append(f.text, 10)
	case t == Float:
		digits := strconv.FormatFloat(floatOf(f.h, v), 'f', -1, 64)
		if f.write(digits); !strings.Contains(digits, ".") {
			f.write(".0")
		}
	case t == Boolean:
		f.write([...]string{"False", "True"}[heap.Payload(v)])
	case t == Action:
		f.write("!" + Actions()[heap.Payload(v)])
	case t == String:
		f.quoted(f.h.At(v).Items)
	case cellType(f.h, v) == functionCell:
		f.write(textOf(f.h.At(v).Items[1:]))
	default:
		f.node(v)
	}
}

func (f *formatter) quoted(items []word) {
	f.write(`"`)
	for _, item := range items {
		switch item {
		case '\n':
			f.write(`\n`)
		case '\t':
			f.write(`\t`)
		case '"', '\\':
			f.text = append(f.text, '\\', byte(item))
		default:
			f.write(string(rune(item)))
		}
	}
	f.write(`"`)
}

func (f *formatter) node(v word) {
	if f.open[v] {
		f.write("...")
		return
	}
	if f.open == nil {
		f.open = map[word]bool{}
	}
	f.open[v] = true
	s, entries := contents(f.h, v)
	brackets := [...]string{empty: "[]", list: "[]", dictionary: "{}", set: "{}"}[s]
	f.write(brackets[:1])
	for i := 0; i < len(entries) && !f.cut; i++ {
		if i%s.width() == 1 {
			f.write(": ")
		} else if i > 0 {
			f.write(", ")
		}
		if f.cut = len(f.text) > f.longest; f.cut {
			f.write("...")
		} else {
			f.value(entries[i])
		}
	}
	f.write(brackets[1:])
	delete(f.open, v)
}

// brief writes a value for a message.
func brief(h *heap.Heap, v word) string {
	text, _ := format(h, v, true, longestBrief)
	if characters := []rune(text); len(characters) > longestBrief {
		return string(characters[:longestBrief]) + "..."
	}
	return text
}

// describe writes a value for a message, with what it is.
func describe(h *heap.Heap, v word) string {
	switch cellType(h, v) {
	case functionCell:
		return "the function " + brief(h, v)
	case nodeCell:
		s, _ := contents(h, v)
		return "the " + s.String() + " " + brief(h, v)
	}
	return "the " + typeOf(h, v).String() + " " + brief(h, v)
}
