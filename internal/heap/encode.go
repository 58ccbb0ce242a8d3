package heap

import (
	"encoding/binary"
	"slices"
)

// An encoded heap lists its cells in the order of their numbers. Each is a word for its
// type and form, a word for its length, and its items.

// coder is the scratch of Encode.
type coder struct {
	numbers []Value          // by old index: the cell's new pointer, or Null if it was not met
	met     []int            // the old indexes, by new index
	equal   map[string]Value // the cells that cannot change, by content
	key     []byte
	path    []int
}

// Encode appends the cells that the roots lead to, in canonical form, and changes each
// root to point into those. The heap itself stays as it is.
func (h *Heap) Encode(words []Value, roots []*Value) []Value {
	c := &h.coder
	c.numbers, c.met = append(c.numbers[:0], make([]Value, len(h.cells))...), c.met[:0]
	clear(c.equal)
	for _, root := range roots {
		*root = h.number(*root)
	}
	for i := 0; i < len(c.met); i++ {
		cell := &h.cells[c.met[i]]
		words = append(words, Value(cell.Type)<<tagBits|Value(cell.Form), Value(len(cell.Items)))
		if cell.Form == Raw {
			words = append(words, cell.Items...)
			continue
		}
		for _, item := range cell.Items {
			words = append(words, h.number(item))
		}
	}
	return words
}

// number returns a value with its pointer renumbered. A Mutable cell gets its number when
// it is met. Any other is known by its content, so the cells inside it are numbered first;
// that ends, because a cell that cannot change holds only cells that are older.
func (h *Heap) number(v Value) Value {
	if !IsCell(v) {
		return v
	}
	c := &h.coder
	for c.path = append(c.path[:0], indexOf(v)); len(c.path) > 0; {
		depth := len(c.path)
		index := c.path[depth-1]
		if cell := &h.cells[index]; c.numbers[index] == Null && cell.Form == Frozen {
			for _, item := range slices.Backward(cell.Items) {
				if IsCell(item) && c.numbers[indexOf(item)] == Null {
					c.path = append(c.path, indexOf(item))
				}
			}
		}
		if len(c.path) == depth {
			if c.path = c.path[:depth-1]; c.numbers[index] == Null {
				c.numbers[index] = c.add(index, &h.cells[index])
			}
		}
	}
	return c.numbers[indexOf(v)]
}

func (c *coder) add(index int, cell *Cell) Value {
	if cell.Form != Mutable {
		c.key = append(binary.AppendVarint(c.key[:0], int64(cell.Type)), byte(cell.Form))
		for _, item := range cell.Items {
			if cell.Form == Frozen && IsCell(item) {
				item = c.numbers[indexOf(item)]
			}
			c.key = binary.AppendVarint(c.key, item)
		}
		if twin, ok := c.equal[string(c.key)]; ok {
			return twin
		}
		if c.equal == nil {
			c.equal = map[string]Value{}
		}
		c.equal[string(c.key)] = pointer(len(c.met))
	}
	c.met = append(c.met, index)
	return pointer(len(c.met) - 1)
}

// Decode adds the cells of an encoded heap, and returns what Moved needs to follow the
// pointers into it. On an empty heap they stay as they are. The words must not change later.
func (h *Heap) Decode(words []Value) (offset Value) {
	offset = Value(len(h.cells)) << tagBits
	h.words += len(words)
	for len(words) > 0 {
		end := headerWords + int(words[1])
		cell := Cell{Type: int32(words[0] >> tagBits), Form: Form(words[0] & tagMask), Items: words[headerWords:end:end]}
		if cell.Form == Mutable || cell.Form == Frozen && offset != 0 {
			cell.Items = slices.Clone(cell.Items)
			for i, item := range cell.Items {
				cell.Items[i] = Moved(item, offset)
			}
		}
		h.cells, words = append(h.cells, cell), words[end:]
	}
	return offset
}

// Decoded returns a heap with just the cells of an encoded one.
func Decoded(words []Value) *Heap {
	h := &Heap{}
	h.Decode(words)
	return h
}

// Moved returns a value of an encoded heap as it reads after the Decode that gave offset.
func Moved(v, offset Value) Value {
	if IsCell(v) {
		return v + offset
	}
	return v
}

// EachItem visits the index of each word of an encoded heap that is a Value.
func EachItem(words []Value, visit func(index int)) {
	for at := 0; at < len(words); at += headerWords + int(words[at+1]) {
		for i := 0; Form(words[at]&tagMask) != Raw && i < int(words[at+1]); i++ {
			visit(at + headerWords + i)
		}
	}
}

// Valid reports whether words from outside are an encoded heap into which the roots can point.
func Valid(words []Value, roots []Value) bool {
	cells := 0
	for rest := words; len(rest) > 0; cells++ {
		if len(rest) < headerWords || Form(rest[0]&tagMask) > Raw || uint64(rest[1]) > uint64(len(rest)-headerWords) {
			return false
		}
		rest = rest[headerWords+rest[1]:]
	}
	dangles := func(v Value) bool { return IsCell(v) && uint(indexOf(v)) >= uint(cells) }
	valid := !slices.ContainsFunc(roots, dangles)
	EachItem(words, func(i int) { valid = valid && !dangles(words[i]) })
	return valid
}
