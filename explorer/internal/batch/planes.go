package batch

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"slices"
)

// A sorted state of one word shares its high bytes with the one before. It is stored as its level (the place of
// the highest byte that differs), by how much that byte has grown, and the bytes below. A byte in one place always
// holds the same fields, whose values are far from equally likely. So each place has a plane of its own, as have
// the levels and the growths, and each plane gets its own Huffman code.
const (
	places      = 7 // the top byte is never below another
	levelPlane  = places
	growthPlane = places + 1
)

// planes has one byte to spare, because bytes are copied before it is known whether they count.
type planes [places + 2][Words + 1]byte

// How a plane is stored, if not as a Huffman code of this many bytes.
const (
	plain    = 0
	constant = 1
	// leastCoded is the length from which a plane is worth its table.
	leastCoded = 256
)

func (c *Coder) appendWords(data []byte, states []uint64) []byte {
	if c.planes == nil {
		c.planes = &planes{}
	}
	var lengths [len(planes{})]int
	var last uint64
	p, n := c.planes, 0
	for i, state := range c.sort(states, 0) {
		if state == last && i > 0 {
			continue
		}
		level := (bits.Len64(state^last|1) - 1) / 8
		p[levelPlane][n], p[growthPlane][n] = byte(level), byte(state>>(8*level)-last>>(8*level))
		for place := range places {
			p[place][lengths[place]] = byte(state >> (8 * place))
			lengths[place] -= (place - level) >> 8 // one more if it is below the level, without a branch
		}
		last, n = state, n+1
	}
	lengths[levelPlane], lengths[growthPlane] = n, n
	for i, length := range lengths {
		data = c.appendPlane(binary.AppendUvarint(data, uint64(length)), p[i][:length])
	}
	return data
}

func (c *Coder) appendPlane(data, plane []byte) []byte {
	switch {
	case len(plane) < leastCoded:
	case bytes.Count(plane, plane[:1]) == len(plane):
		return append(data, constant, plane[0])
	case c.Compressor != nil:
		if code := c.Compressor.Compress(plane); len(code) > constant {
			return append(binary.AppendUvarint(data, uint64(len(code))), code...)
		}
	}
	return append(append(data, plain), plane...)
}

// readPlane fills a plane, and returns its length and the rest of the data, which is nil if it is damaged.
func (c *Coder) readPlane(plane, data []byte) (int, []byte) {
	var header [2]int
	for i := range header {
		n, size := binary.Uvarint(data)
		if size <= 0 || n > Words {
			return 0, nil
		}
		header[i], data = int(n), data[size:]
	}
	length, form, size := header[0], header[1], header[1]
	if form == plain {
		size = length
	}
	if size > len(data) {
		return 0, nil
	}
	switch plane = plane[:length:length]; form {
	case plain:
		copy(plane, data)
	case constant:
		copy(plane, slices.Repeat(data[:1], length))
	default:
		if c.Compressor == nil || !c.Compressor.Decompress(plane, data[:size]) {
			return 0, nil
		}
	}
	return length, data[size:]
}

func (c *Coder) decodeWords(states []uint64, data []byte, words int) ([]uint64, error) {
	if c.planes == nil {
		c.planes = &planes{}
	}
	var lengths, used [len(planes{})]int
	p := c.planes
	for i := range p {
		if lengths[i], data = c.readPlane(p[i][:], data); data == nil {
			return nil, errDamaged
		}
	}
	n, first := lengths[levelPlane], len(states)
	states = append(states, make([]uint64, n*words)...)
	var state uint64
	for i := range n {
		level := int(p[levelPlane][i] & 7)
		var low uint64
		for place := range places {
			low |= uint64(p[place][used[place]]) << (8 * place)
			used[place] -= (place - level) >> 8
		}
		below := uint64(1)<<(8*level) - 1
		state = state&^below + uint64(p[growthPlane][i])<<(8*level) | low&below
		states[first+i*words] = state
	}
	if used[levelPlane], used[growthPlane] = n, n; used != lengths || len(data) > 0 {
		return nil, errDamaged
	}
	return states, nil
}
