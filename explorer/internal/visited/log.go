package visited

import (
	"cmp"
	"errors"
	"slices"
	"sort"

	"acton/internal/space"
)

// Log is an append-only list of states. Tables, frontiers, traces and checkpoints are all
// derived from the logs.
type Log struct {
	Blocks []Block `schema:"blocks"`
	Tail   Block   `schema:"tail"`
}

// Len returns how many states the log holds.
func (l *Log) Len() int64 { return l.Tail.First + int64(l.Tail.Count) }

// Append adds states. A block is full at blockWords words.
func (l *Log) Append(store *Store, states []uint64, words, blockWords int) {
	tail, full := &l.Tail, max(1, blockWords/words)*words
	for len(states) > 0 {
		if tail.Count > 0 && (tail.Words != words || len(tail.Data) >= full) {
			l.seal(store, full)
		}
		n := min(len(states), full-len(tail.Data))
		if need := len(tail.Data) + n; need > cap(tail.Data) {
			tail.Data = append(store.buffer(min(full, 4*need)), tail.Data...)
		}
		tail.Data, tail.Words, states = append(tail.Data, states[:n]...), words, states[n:]
		tail.Count += n / words
	}
}

func (l *Log) seal(store *Store, full int) {
	block, buffer := l.Tail, l.Tail.Data[:0]
	if !store.keep(&block) {
		buffer = store.buffer(full)
	}
	l.Blocks, l.Tail = append(l.Blocks, block), Block{First: l.Len(), Data: buffer}
}

// Reader reads logs for one goroutine. It remembers the last block that came from the file.
type Reader struct {
	last   *Log
	first  int64
	data   []uint64
	buffer []uint64
	wide   []uint64
}

// Read returns the states from index from on, up to index to or the end of their
// block. They are good until the reader or the log is used again.
func (r *Reader) Read(store *Store, l *Log, from, to int64, words int) ([]uint64, error) {
	block := &l.Tail
	if from < block.First {
		block = &l.Blocks[sort.Search(len(l.Blocks), func(i int) bool { return l.Blocks[i].First > from })-1]
	}
	data := block.Data
	if data == nil {
		if r.last != l || r.first != block.First {
			var err error
			r.last = nil
			if r.data, err = store.read(block, &r.buffer); err != nil {
				return nil, err
			}
			r.last, r.first = l, block.First
		}
		data = r.data
	}
	data = data[int(from-block.First)*block.Words : int(min(to-block.First, int64(block.Count)))*block.Words]
	if block.Words == words {
		return data, nil
	}
	r.wide = space.Widen(r.wide[:0], data, block.Words, words)
	return r.wide, nil
}

// Each reads a whole log, block by block.
func (r *Reader) Each(store *Store, l *Log, words int, visit func(states []uint64)) error {
	for from := int64(0); from < l.Len(); {
		states, err := r.Read(store, l, from, l.Len(), words)
		if err == nil {
			err = store.interrupted()
		}
		if err != nil {
			return err
		}
		visit(states)
		from += int64(len(states) / words)
	}
	return nil
}

// Check proves that a log from a checkpoint is whole, with states of at most words words.
func (l *Log) Check(store *Store, words int) error {
	var next int64
	var buffer []uint64
	for i, b := range append(slices.Clip(l.Blocks), l.Tail) {
		filed := i < len(l.Blocks)
		sized := b.Count >= 0 && b.Count <= maxBlockWords && b.Words <= words && (b.Words > 0 || b.Count == 0)
		inFile := b.Data == nil && b.Count > 0 && b.Offset >= 0 && int64(8*b.Count*b.Words) <= store.size-b.Offset
		if b.First != next || !sized || filed && !inFile || !filed && len(b.Data) != b.Count*b.Words {
			return errors.New("its list of blocks does not add up")
		}
		if next += int64(b.Count); filed {
			if _, err := store.read(&b, &buffer); err != nil || store.interrupted() != nil {
				return cmp.Or(err, ErrInterrupted)
			}
		}
	}
	return nil
}
