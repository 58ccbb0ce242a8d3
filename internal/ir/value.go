package ir

import (
	"encoding/binary"
	"math"
	"strconv"
	"strings"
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
	Actor              // Nobody, or ActorValue of an instance
)

// IsReal reports whether words of the kind hold floating-point bits.
func (k Kind) IsReal() bool { return k == Float || k == Double }

// Nobody is the reference to no actor.
const Nobody Value = 0

// ActorValue returns the reference to an instance.
func ActorValue(instance int) Value { return Value(instance) + 1 }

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
func (t Type) Indexed(n int) Type { return Type{Kind: t.Kind, Dims: t.Dims[n:]} }

// Printed returns the line that printing a value writes, without its end.
func (p *Program) Printed(t Type, words []Value) string {
	switch {
	case t.Kind == String && len(t.Dims) == 0:
		return p.Strings[words[0]]
	case t.Kind == Char && len(t.Dims) <= 1:
		return charText(words)
	}
	return p.Format(t, words)
}

// Format shows the value at the start of words as a literal.
func (p *Program) Format(t Type, words []Value) string {
	words = words[:t.Size()]
	if t.Kind == Char && len(t.Dims) == 1 {
		return quote(charText(words), '"')
	}
	if len(t.Dims) > 0 {
		item := t.Indexed(1)
		size := item.Size()
		items := make([]string, t.Dims[0])
		for i := range items {
			items[i] = p.Format(item, words[i*size:(i+1)*size])
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	v := words[0]
	switch t.Kind {
	case Bool:
		return strconv.FormatBool(v != 0)
	case Char:
		return quote(charText(words[:1]), '\'')
	case Float:
		return strconv.FormatFloat(Real(v), 'g', -1, 32)
	case Double:
		return strconv.FormatFloat(Real(v), 'g', -1, 64)
	case String:
		return quote(p.Strings[v], '"')
	case Actor:
		if v == Nobody {
			return p.Words.Nobody
		}
		return p.Instances[v-1].Name
	default:
		return strconv.FormatInt(v, 10)
	}
}

// FormatArgs shows each argument of a message.
func (p *Program) FormatArgs(message int, words []Value) []string {
	var args []string
	for _, t := range p.Messages[message].Params {
		args, words = append(args, p.Format(t, words)), words[t.Size():]
	}
	return args
}

func charText(words []Value) string {
	var text strings.Builder
	for _, w := range words {
		text.WriteRune(rune(w))
	}
	return text.String()
}

// quote keeps a value on one line, and leaves every script as it is. So it does
// with a backslash, which ACTon cannot escape.
func quote(text string, mark rune) string {
	escapes := strings.NewReplacer("\n", `\n`, "\t", `\t`, "\x00", `\0`, string(mark), `\`+string(mark))
	return string(mark) + escapes.Replace(text) + string(mark)
}
