package library

import (
	"fmt"
	"strings"
	"unicode/utf16"

	"acton/frontend/internal/activejava/types"
	"acton/internal/heap"
	"acton/internal/ir"
)

// mostCells bounds how much of one value is shown.
const mostCells = 1_000

// Notation says how values are printed, and how they read in traces.
func (r *Runtime) Notation() ir.Notation {
	return ir.Notation{
		Literal: func(h *heap.Heap, v ir.Value, name func(ir.Value) string) string {
			w := &writer{Runtime: r, heap: h, name: name, references: map[heap.Value]int{}, labels: map[heap.Value]int{}}
			w.count(v)
			w.value(v)
			return w.String()
		},
		Text: func(h *heap.Heap, v ir.Value) string {
			var text strings.Builder
			for _, char := range ir.DecodeText(decode(r.units(h, v))) {
				if utf16.IsSurrogate(char) { // Java prints this for half of a pair.
					char = '?'
				}
				text.WriteRune(char)
			}
			return text.String()
		},
	}
}

// writer shows a value. An object that is reached twice gets a label, as in Cell@1{next: Cell@1}.
type writer struct {
	*Runtime
	strings.Builder
	heap               *heap.Heap
	name               func(ir.Value) string
	references, labels map[heap.Value]int
}

func (w *writer) count(v heap.Value) {
	if !heap.IsCell(v) || w.heap.At(v).Form == heap.Raw || w.references[v] == 0 && len(w.references) == mostCells {
		return
	}
	if w.references[v]++; w.references[v] == 1 {
		for _, item := range w.heap.At(v).Items {
			w.count(item)
		}
	}
}

func (w *writer) value(v heap.Value) {
	kind, _ := unbox(w.heap, v)
	switch t := w.typeOf(w.heap, v); {
	case heap.IsActor(v):
		w.WriteString(w.name(heap.Payload(v)))
	case t.Is("String"):
		w.WriteString(ir.Quote(decode(w.units(w.heap, v))))
	case kind == types.Char:
		quoted := ir.Quote(decode(w.units(w.heap, v)))
		w.WriteString("'" + strings.NewReplacer(`\"`, `"`, `'`, `\'`).Replace(quoted[1:len(quoted)-1]) + "'")
	case !heap.IsCell(v) || w.heap.At(v).Type < firstClassCell:
		w.WriteString(decode(w.units(w.heap, v)))
	case w.references[v] == 0:
		w.WriteString("...")
	case w.labels[v] > 0:
		fmt.Fprintf(w, "%s@%d", t, w.labels[v])
	default:
		w.cell(v, t)
	}
}

func (w *writer) cell(v heap.Value, t types.Type) {
	cell := w.heap.At(v)
	fields, items, brackets := w.cells[cell.Type-firstClassCell].fields, cell.Items, "[]"
	object := t.Kind == types.Declared && !t.Class.Generic
	if w.references[v] > 1 {
		w.labels[v] = len(w.labels) + 1
		fmt.Fprintf(w, "%s@%d", t, w.labels[v])
	} else if object {
		w.WriteString(t.String())
	}
	if object {
		brackets = "{}"
	} else if t.Kind == types.Declared {
		items = elements(w.heap, v)
	}
	w.WriteString(brackets[:1])
	for i, item := range items {
		if i > 0 {
			w.WriteString(", ")
		}
		if object {
			w.WriteString(fields[i].Name + ": ")
		}
		w.value(item)
	}
	w.WriteString(brackets[1:])
}
