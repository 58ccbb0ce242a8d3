package library

import (
	"errors"
	"fmt"
	"slices"

	"acton/internal/heap"
	"acton/internal/ir"
)

// An empty node is a cell with no items, whatever it once held. The first item of any other
// is its shape, and its entries follow in the order in which they were added: a word each
// for a list or a set, and a key and a value for a dictionary.

// shape is what a node serves as.
type shape int64

const (
	empty shape = iota
	list
	dictionary
	set
)

func (s shape) String() string { return [...]string{"empty node", "list", "dictionary", "set"}[s] }

// width returns the number of words in an entry.
func (s shape) width() int {
	if s == dictionary {
		return 2
	}
	return 1
}

func newNode(h *heap.Heap, s shape, entries []word) word {
	if len(entries) == 0 {
		return h.New(nodeCell, heap.Mutable, nil)
	}
	return h.New(nodeCell, heap.Mutable, append([]word{heap.Int(int64(s))}, entries...))
}

func createNode(h *heap.Heap, _ []word) (word, error) { return newNode(h, empty, nil), nil }

func contents(h *heap.Heap, node word) (shape, []word) {
	items := h.At(node).Items
	if len(items) == 0 {
		return empty, nil
	}
	return shape(heap.Payload(items[0])), items[1:]
}

// node is a node that has been found to serve as a shape.
type node struct {
	h       *heap.Heap
	self    word
	shape   shape
	entries []word
}

// method makes a primitive whose first argument must serve as the shape. The body gets the other arguments.
func (s shape) method(name string, body func(n node, args []word) (word, error)) operation {
	return func(h *heap.Heap, args []word) (word, error) {
		if cellType(h, args[0]) == nodeCell {
			if found, entries := contents(h, args[0]); found == s || found == empty {
				return body(node{h, args[0], s, entries}, args[1:])
			}
		}
		return 0, fmt.Errorf("%s takes a %s, not %s", name, s, describe(h, args[0]))
	}
}

func (n node) count() int { return len(n.entries) / n.shape.width() }

// insertAt puts one entry before the word at an offset, and returns the node.
func (n node) insertAt(offset int, entry ...word) (word, error) {
	if n.count() >= MaxItems {
		return 0, errManyItems
	}
	items := n.h.At(n.self).Items
	if len(items) == 0 {
		items = []word{heap.Int(int64(n.shape))}
	}
	n.h.Work += len(n.entries) - offset
	n.h.Resize(n.self, slices.Insert(items, 1+offset, entry...))
	return n.self, nil
}

// removeAt takes away the entry at an offset, and returns the node.
func (n node) removeAt(offset int) word {
	items, width := n.h.At(n.self).Items, n.shape.width()
	switch {
	case len(n.entries) == width:
		items = nil
	case offset == 0: // A list that serves as a queue should not be moved each time.
		items[width] = items[0]
		items = items[width:]
	default:
		items = slices.Delete(items, 1+offset, 1+offset+width)
		n.h.Work += len(n.entries) - offset
	}
	n.h.Resize(n.self, items)
	return n.self
}

// find returns the offset of a key or a member, or -1.
func (n node) find(key word) int {
	// Comparing two words is far cheaper than the items that the budget of a step counts.
	const comparisonsPerItem = 8
	inline, width, found, at := !heap.IsCell(key), n.shape.width(), -1, 0
	for ; at < len(n.entries) && found < 0; at += width {
		if entry := n.entries[at]; entry == key || (!inline || heap.IsCell(entry)) && equal(n.h, entry, key) {
			found = at
		}
	}
	n.h.Work += at / comparisonsPerItem
	return found
}

// locate returns the offset of what must be there: an index of a list, a key, or a member.
func (n node) locate(key word) (int, error) {
	if n.shape == list {
		return position(n.h, key, len(n.entries)-1, n.self)
	}
	if at := n.find(key); at >= 0 {
		return at, nil
	}
	what := "member"
	if n.shape == dictionary {
		what = "key"
	}
	return 0, fmt.Errorf("%s has no %s %s", describe(n.h, n.self), what, brief(n.h, key))
}

func (n node) length([]word) (word, error) { return heap.Int(int64(n.count())), nil }

func (n node) has(args []word) (word, error) { return ir.Truth(n.find(args[0]) >= 0), nil }

func (n node) read(args []word) (word, error) {
	at, err := n.locate(args[0])
	if err != nil {
		return 0, err
	}
	return n.entries[at+n.shape.width()-1], nil
}

func (n node) remove(args []word) (word, error) {
	at, err := n.locate(args[0])
	if err != nil {
		return 0, err
	}
	return n.removeAt(at), nil
}

func (n node) push(args []word) (word, error) { return n.insertAt(len(n.entries), args...) }

func (n node) insert(args []word) (word, error) {
	at, err := position(n.h, args[1], len(n.entries), n.self)
	if err != nil {
		return 0, err
	}
	return n.insertAt(at, args[0])
}

// add serves sets and dictionaries. A key that is there keeps its place, and gets the new value.
func (n node) add(args []word) (word, error) {
	at := n.find(args[0])
	if at < 0 {
		return n.push(args)
	}
	copy(n.entries[at+1:], args[1:])
	return n.self, nil
}

func (n node) keys([]word) (word, error) {
	keys := make([]word, n.count())
	for i := range keys {
		keys[i] = n.entries[2*i]
	}
	return newNode(n.h, set, keys), nil
}

// index is a[b].
func index(h *heap.Heap, args []word) (word, error) {
	if cellType(h, args[0]) == nodeCell {
		switch s, entries := contents(h, args[0]); s {
		case list, dictionary:
			return node{h, args[0], s, entries}.read(args[1:])
		case empty:
			return 0, fmt.Errorf("an empty node has no index or key %s", brief(h, args[1]))
		}
	}
	return 0, fmt.Errorf("'[ ]' reads a list or a dictionary, not %s", describe(h, args[0]))
}

// LastMember returns the primitive that gives the highest number, as an ir.Int, that set_pop
// can take as a second argument. That argument is the choice of a member.
func LastMember() *ir.Primitive {
	return &ir.Primitive{Name: "last member", Result: ir.Int, Fails: true, Run: set.method(SetPop, func(n node, _ []word) (word, error) {
		if n.count() == 0 {
			return 0, errors.New("set_pop finds the set empty")
		}
		return word(n.count() - 1), nil
	})}
}

func (n node) pop(args []word) (word, error) {
	member := n.entries[args[0]]
	n.removeAt(int(args[0]))
	return member, nil
}

// deepCopy copies every node that a value leads to, and keeps their sharing and their cycles.
func deepCopy(h *heap.Heap, args []word) (word, error) {
	if cellType(h, args[0]) != nodeCell {
		return args[0], nil
	}
	copies := map[word]word{}
	var unfinished []word
	copyOf := func(v word) word {
		if cellType(h, v) != nodeCell {
			return v
		}
		if _, ok := copies[v]; !ok {
			copies[v] = h.New(nodeCell, heap.Mutable, slices.Clone(h.At(v).Items))
			unfinished = append(unfinished, copies[v])
		}
		return copies[v]
	}
	root := copyOf(args[0])
	for i := 0; i < len(unfinished); i++ {
		items := h.At(unfinished[i]).Items
		for j, item := range items {
			items[j] = copyOf(item)
		}
	}
	return root, nil
}

// Copy returns the primitive that copies a value, so that later changes to its nodes do not show.
func Copy() *ir.Primitive { return &ir.Primitive{Name: "copy", Result: ir.Object, Run: deepCopy} }
