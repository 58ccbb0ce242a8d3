// Package format1 reads the checkpoints of the first release. Nothing in it may change.
//
// That release stored its own structs with encoding/gob, which matches fields by their Go
// names and passes over any that it does not know. So this package keeps a copy of those
// structs, of the digest that names a model, of the hash that splits states into shards,
// and of the way that states were packed. The explorer and the semantics convert the
// structs to their own on resume, and the next save is in the current format.
//
// The states themselves are not converted: today's hash and packing read them as they are.
// Each resume tests that on a sample, against Hash and Tables.Unpack.
package format1

import (
	"bytes"
	"encoding/gob"
	"errors"
	"math/bits"
)

// Shards is how many logs a checkpoint has. The top 7 bits of a state's Hash give its log.
const Shards = 128

// Checkpoint is the content of a manifest.
type Checkpoint struct {
	Identity []Setting
	Search   Search
	Tables   Tables
}

// Setting is one thing that decided the search.
type Setting struct {
	Name, Value string
	Digest      bool
}

// Search is what the explorer stored.
type Search struct {
	Position Position
	Words    int
	Logs     []Log
	FileSize int64
	System   []byte // the encoded Tables
}

// Position is how far the search had come.
type Position struct {
	Layers                      int64
	Todo, Stack                 []Span
	Marked                      [Shards]int64
	Closed, States, Transitions int64
	Found                       map[int]*Finding
	Journal                     Log
}

// Span is a range of a log.
type Span struct {
	Shard    int
	From, To int64
}

// Finding is the marked states of one layer. A goal has none unless the search had --witness.
type Finding struct {
	Layer  int64
	States []struct {
		Rank  uint64
		Words []uint64
	}
}

// Log is a list of states.
type Log struct {
	Blocks []Block
	Tail   Block
}

// Block is a part of a log, in Data or else in the file of states.
type Block struct {
	First        int64
	Count, Words int
	Offset       int64
	Sum          uint32
	Data         []uint64
}

// Decode reads what follows a manifest's heading and checksum.
func Decode(body []byte) (*Checkpoint, error) {
	c, decoder := &Checkpoint{}, gob.NewDecoder(bytes.NewReader(body))
	if err := decoder.Decode(&c.Identity); err != nil {
		return nil, err
	}
	if err := decoder.Decode(&c.Search); err != nil {
		return nil, err
	}
	if err := gob.NewDecoder(bytes.NewReader(c.Search.System)).Decode(&c.Tables); err != nil {
		return nil, err
	}
	for _, found := range c.Search.Position.Found {
		if found == nil {
			return nil, errors.New("one of its findings is empty")
		}
	}
	return c, nil
}

// Hash is the hash by which states were split into logs.
func Hash(state []uint64) uint64 {
	const golden, spread = 0x9e3779b97f4a7c15, 0xd6e8feb86659fd93
	sum, factor := uint64(0), uint64(golden)
	for _, word := range state {
		hi, lo := bits.Mul64(word, factor)
		sum += hi ^ lo
		factor *= spread
	}
	return sum * spread
}
