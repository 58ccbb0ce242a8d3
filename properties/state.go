package properties

import (
	"slices"

	"acton/internal/heap"
	"acton/internal/ir"
)

// state is what a compiled expression reads.
type state struct {
	vars    ir.Variables
	objects *objects // nil for an expression that uses no heap
}

// objects is the heap of one evaluation. An actor's heap is added to it when one of that
// actor's objects is first read, so two paths to one cell give one pointer.
type objects struct {
	heap    heap.Heap
	decoded []decodedHeap
	words   []ir.Value // copies of the encoded heaps, because vars may reuse its buffers
	args    []ir.Value // a stack of the arguments of primitives
}

type decodedHeap struct {
	actor  int
	offset ir.Value
}

func (o *objects) reset() {
	o.heap.Reset()
	o.heap.Work, o.decoded, o.words = 0, o.decoded[:0], o.words[:0]
}

// object reads the Object at an index of an actor's words. Its heap starts at index size.
func (s state) object(actor, index, size int) ir.Value {
	words, o := s.vars(actor), s.objects
	v := wordAt(words, ir.Value(index))
	if !heap.IsCell(v) {
		return v
	}
	i := slices.IndexFunc(o.decoded, func(d decodedHeap) bool { return d.actor == actor })
	if i < 0 {
		start := len(o.words)
		o.words = append(o.words, words[size:]...)
		i, o.decoded = len(o.decoded), append(o.decoded, decodedHeap{actor, o.heap.Decode(o.words[start:])})
	}
	return heap.Moved(v, o.decoded[i].offset)
}

// wordAt reads one of an actor's words. An absent actor has none, and reads as zeros.
func wordAt(words []ir.Value, index ir.Value) ir.Value {
	if len(words) == 0 {
		return 0
	}
	return words[index]
}
