// Package huffman is the workers' exchange.Compressor.
//
// It is a package of its own because its library asks the processor for its features when a
// program starts. That is slow in a virtual machine, so acton itself must not link it.
package huffman

import (
	"github.com/klauspost/compress/huff0"

	"acton/internal/exchange"
)

type compressor struct{ encoder, decoder huff0.Scratch }

// New returns a compressor for one goroutine.
func New() exchange.Compressor { return &compressor{} }

func (c *compressor) Compress(data []byte) []byte {
	c.encoder.Reuse = huff0.ReusePolicyNone
	code, _, err := huff0.Compress4X(data, &c.encoder)
	if err != nil {
		return nil
	}
	return code
}

func (c *compressor) Decompress(data, code []byte) bool {
	table, code, err := huff0.ReadTable(code, &c.decoder)
	if err != nil {
		return false
	}
	decoded, err := table.Decoder().Decompress4X(data[:0:len(data)], code)
	return err == nil && copy(data, decoded) == len(data)
}
