package ir

import (
	"encoding/binary"
	"math"
)

// Value is one word of data. An array is its elements' words, row by row.
type Value = int64

// Kind is the type of one word.
type Kind uint8

// The kinds. Zero is the default value of each.
const (
	Bool   Kind = iota // 0 or 1
	Byte               // signed, 8 bits
	Short              // signed, 16 bits
	Int                // signed, 32 bits
	Char               // a code point
	Float              // the bits of a float64 that a float32 holds exactly
	Double             // the bits of a float64
	String             // an index of Program.Strings
	Actor              // Nobody, or ActorValue of an actor
	Long               // signed, 64 bits
	Object             // a heap.Value; never ordered or computed with
)

// IsReal reports whether words of the kind hold floating-point bits.
func (k Kind) IsReal() bool { return k == Float || k == Double }

// RealValue returns the word for a number. All NaNs get one word, so that they are one state.
func RealValue(f float64) Value {
	if math.IsNaN(f) {
		f = math.NaN()
	}
	return Value(math.Float64bits(f))
}

// Real is the inverse of RealValue.
func Real(v Value) float64 { return math.Float64frombits(uint64(v)) }

// AppendWords appends words to a map key, so that different lists give different keys.
func AppendWords(key []byte, words []Value) []byte {
	key = binary.AppendUvarint(key, uint64(len(words)))
	for _, w := range words {
		key = binary.AppendVarint(key, w)
	}
	return key
}

// Type is a kind, or an array of it with the outermost size first.
type Type struct {
	Kind Kind
	Dims []int
	Enum []string // for an Int of an enum type, the names of its values
}

// Size returns how many words a value of the type takes.
func (t Type) Size() int {
	size := 1
	for _, d := range t.Dims {
		size *= d
	}
	return size
}

// Indexed returns the type that is left after n indexes.
func (t Type) Indexed(n int) Type { return Type{Kind: t.Kind, Dims: t.Dims[n:], Enum: t.Enum} }
