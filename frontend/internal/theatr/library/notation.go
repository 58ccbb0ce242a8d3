package library

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"acton/internal/heap"
	"acton/internal/ir"
)

// Names is what showing a value needs to know of a program.
type Names struct {
	Structs []StructNames // by shape, from FirstStruct
	Funcs   []string      // by the number in a closure
}

// StructNames names a struct and its fields.
type StructNames struct {
	Name   string
	Fields []string
}

// longestLiteral is where a value that is only shown is cut short.
const longestLiteral = 100_000

// Notation returns how a program's values are shown.
func (n *Names) Notation() ir.Notation {
	return ir.Notation{Literal: n.literal, Text: func(h *heap.Heap, v ir.Value) string { return printed(h, v).text() }}
}

func (n *Names) literal(h *heap.Heap, v ir.Value, actor func(ir.Value) string) string {
	w := &writer{h: h, most: longestLiteral, names: n, actor: actor}
	w.value(v)
	return w.text()
}

func printed(h *heap.Heap, v ir.Value) *writer {
	w := &writer{h: h, most: heap.MaxWords}
	w.value(v)
	return w
}

// Show gives the string that print writes for a value.
func Show() *ir.Primitive {
	return bounded("show", ir.Object, func(h *heap.Heap, args values) (ir.Value, error) {
		w := printed(h, args[0])
		if w.full() {
			return 0, errTooLarge
		}
		return newString(h, string(w.bytes)), nil
	})
}

// Hidden says which parts of a type are written as a word when a message is flushed. The
// value alone cannot tell, since no actor and no function are the same word.
type Hidden struct {
	Word  string    // "actor" or "func", if the whole value is hidden
	Parts []*Hidden // for the items of a cell, in turn; nil where nothing is hidden
}

// Flushed returns how flush writes a message whose arguments have these kinds.
func Flushed(name string, params []ir.Type, hidden []*Hidden) func(*heap.Heap, []ir.Value) string {
	return func(h *heap.Heap, args values) string {
		w := &writer{h: h, most: heap.MaxWords}
		w.write(name + "(")
		for i, t := range params {
			if i > 0 {
				w.write(", ")
			}
			switch t.Kind {
			case ir.Double:
				w.float(ir.Real(args[i]))
			default:
				w.part(ir.Converted(t.Kind, ir.Object, args[i]), hidden[i])
			}
		}
		w.write(")")
		return w.text()
	}
}

// writer writes values as print does, or if it has names, as a program would write them.
type writer struct {
	h     *heap.Heap
	bytes []byte
	most  int
	names *Names
	actor func(ir.Value) string
}

func (w *writer) full() bool     { return len(w.bytes) > w.most }
func (w *writer) write(s string) { w.bytes = append(w.bytes, s...) }

// text reads bytes that are not UTF-8 as Latin-1, so that every output is valid text.
func (w *writer) text() string {
	var text strings.Builder
	for rest := w.bytes; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if r == utf8.RuneError && size == 1 {
			r = rune(rest[0])
		}
		text.WriteRune(r)
		rest = rest[size:]
	}
	if w.full() {
		text.WriteString("...")
	}
	return text.String()
}

func (w *writer) value(v ir.Value) { w.part(v, nil) }

func (w *writer) part(v ir.Value, hidden *Hidden) {
	payload := heap.Payload(v)
	switch {
	case hidden != nil && hidden.Word != "":
		w.write(hidden.Word)
	case heap.IsCell(v):
		w.cell(w.h.At(v), hidden)
	case heap.IsAtom(v) && heap.TypeOfAtom(v) == heap.Char:
		w.quoted('\'', values{payload})
	case heap.IsAtom(v) && w.names != nil:
		w.write(strconv.FormatBool(payload != 0))
	case v == heap.Null:
		w.write("none")
	case heap.IsActor(v) && w.actor != nil:
		w.write(w.actor(payload))
	default:
		w.bytes = strconv.AppendInt(w.bytes, payload, 10)
	}
}

func (w *writer) cell(cell heap.Cell, hidden *Hidden) {
	var fields []string
	brackets, shape := "[]", Shape(cell.Type)
	switch {
	case shape == String:
		w.quoted('"', cell.Items)
		return
	case shape == Float:
		w.float(ir.Real(cell.Items[0]))
		return
	case shape == Closure:
		w.write("func " + w.names.Funcs[heap.Payload(cell.Items[0])])
		return
	case shape >= Tuple:
		brackets = "()"
		if i := int(shape - FirstStruct); w.names != nil && i >= 0 && i < len(w.names.Structs) {
			w.write(w.names.Structs[i].Name)
			fields = w.names.Structs[i].Fields
		}
	case w.names != nil && shape != List:
		w.write([]string{"Array", "Set", "Dict"}[shape-Array])
	}
	w.write(brackets[:1])
	for i := 0; i < len(cell.Items) && !w.full(); i++ {
		if i > 0 && shape == Dict && i%2 == 0 {
			w.write("; ")
		} else if i > 0 {
			w.write(", ")
		}
		if fields != nil {
			w.write(fields[i] + ": ")
		}
		if hidden == nil {
			w.value(cell.Items[i])
		} else {
			w.part(cell.Items[i], hidden.Parts[i%len(hidden.Parts)])
		}
	}
	w.write(brackets[1:])
}

func (w *writer) quoted(mark byte, text values) {
	if w.names == nil {
		for _, b := range text {
			w.bytes = append(w.bytes, byte(b))
		}
		return
	}
	w.bytes = append(w.bytes, mark)
	for _, b := range text {
		switch i := strings.IndexByte("\n\t\r\b\f\\\x00", byte(b)); {
		case i >= 0:
			w.bytes = append(w.bytes, '\\', `ntrbf\0`[i])
		case byte(b) == mark:
			w.bytes = append(w.bytes, '\\', mark)
		case b < ' ':
			w.write(`\x` + strconv.FormatInt(b>>4, 16) + strconv.FormatInt(b&15, 16))
		default:
			w.bytes = append(w.bytes, byte(b))
		}
	}
	w.bytes = append(w.bytes, mark)
}

func (w *writer) float(f float64) {
	if w.names != nil || math.IsNaN(f) || math.IsInf(f, 0) {
		w.write(floatLiteral(f))
	} else {
		w.bytes = strconv.AppendFloat(w.bytes, f, 'f', 6, 64)
	}
}

func floatLiteral(f float64) string {
	text := strings.TrimPrefix(strings.ToLower(strconv.FormatFloat(f, 'g', -1, 64)), "+")
	if !strings.ContainsAny(text, ".en") {
		text += ".0"
	}
	return text
}
