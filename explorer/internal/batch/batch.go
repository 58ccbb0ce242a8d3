// Package batch compresses sets of states, for the network and for the logs of a cluster.
//
// Order does not matter in a set, so states are sorted, which makes neighbours alike and brings
// repeats together. States of one word are then split into planes of bytes, each with a Huffman code. In a
// wider state each word is a byte that says which of its bytes differ from the state before, and
// then those bytes.
package batch

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"

	"acton/internal/exchange"
)

// Words is the most that one batch holds, unless it is a single state. It then codes to less than 330 kB.
const Words = 1 << 15

// Coder holds the buffers of one goroutine.
type Coder struct {
	// Compressor may be nil. What is coded without one can be decoded with one.
	Compressor exchange.Compressor

	keys, spare []uint64
	planes      *planes
}

// Append appends the code of some states. It may leave out repeats, and overwrites the states.
func (c *Coder) Append(data []byte, states []uint64, words int) []byte {
	data = binary.AppendUvarint(data, uint64(words))
	if words > 1 {
		return c.appendRows(data, states, words)
	}
	return c.appendWords(data, states)
}

// appendRows sorts by the high bits of the first word, and keeps each state's index in the low ones.
func (c *Coder) appendRows(data []byte, states []uint64, words int) []byte {
	const indexBits = 16
	c.keys = c.keys[:0]
	for i := range len(states) / words {
		c.keys = append(c.keys, states[i*words]>>indexBits<<indexBits|uint64(i))
	}
	last := make([]uint64, words)
	for i, key := range c.sort(c.keys, indexBits) {
		state := states[int(uint16(key))*words:][:words]
		if i > 0 && slices.Equal(state, last) {
			continue
		}
		for w, word := range state {
			mask := len(data)
			data = append(data, 0)
			for differs := word ^ last[w]; differs != 0; {
				shift := bits.TrailingZeros64(differs) &^ 7
				data[mask] |= 1 << (shift / 8)
				data, differs = append(data, byte(differs>>shift)), differs&^(0xff<<shift)
			}
		}
		last = state
	}
	return data
}

// sort is a radix sort on the bits from low up. It returns either keys or a buffer of its own.
func (c *Coder) sort(keys []uint64, low int) []uint64 {
	const digitBits, digits = 11, 1 << 11
	if len(keys) < digits/4 {
		slices.Sort(keys)
		return keys
	}
	var varying uint64
	for _, key := range keys {
		varying |= key ^ keys[0]
	}
	c.spare = slices.Grow(c.spare[:0], len(keys))[:len(keys)]
	other := c.spare
	for varying = varying >> low << low; varying != 0; keys, other = other, keys {
		shift := bits.TrailingZeros64(varying) & 63
		varying &^= (digits - 1) << shift
		var starts [digits]uint32
		for _, key := range keys {
			starts[key>>shift%digits]++
		}
		var sum uint32
		for digit, count := range starts {
			starts[digit], sum = sum, sum+count
		}
		for _, key := range keys {
			at := &starts[key>>shift%digits]
			other[*at] = key
			*at++
		}
	}
	return keys
}

var errDamaged = errors.New("a batch of states is damaged")

// Decode appends the states of a batch, widened to a number of words.
func (c *Coder) Decode(states []uint64, data []byte, words int) ([]uint64, error) {
	coded, size := binary.Uvarint(data)
	if size <= 0 || coded == 0 || coded > uint64(words) {
		return nil, errDamaged
	}
	if coded == 1 {
		return c.decodeWords(states, data[size:], words)
	}
	state := make([]uint64, words)
	for data = data[size:]; len(data) > 0; states = append(states, state...) {
		if data = decodeRow(state[:coded], data); data == nil {
			return nil, errDamaged
		}
	}
	return states, nil
}

// decodeRow turns a state into the next, and returns the rest of the data, or nil if it is cut short.
func decodeRow(state []uint64, data []byte) []byte {
	for w := range state {
		if len(data) == 0 || len(data) <= bits.OnesCount8(data[0]) {
			return nil
		}
		at := 1
		for mask := data[0]; mask != 0; mask, at = mask&(mask-1), at+1 {
			state[w] ^= uint64(data[at]) << (8 * bits.TrailingZeros8(mask))
		}
		data = data[at:]
	}
	return data
}
