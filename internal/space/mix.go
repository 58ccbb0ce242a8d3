package space

import "math/bits"

// The hashes in this file are of content, and are the same in every run. They order
// states and break ties, so traces and checkpoints depend on them. Equality never does.

// Two odd multipliers whose bits have no pattern.
const (
	golden = 0x9e3779b97f4a7c15
	spread = 0xd6e8feb86659fd93
)

// Mix folds a value into a running hash.
func Mix(hash, value uint64) uint64 {
	hi, lo := bits.Mul64(hash*spread^value+golden, golden)
	return hi ^ lo
}

// MixAll folds values into a running hash.
func MixAll(hash uint64, values []int64) uint64 {
	for _, v := range values {
		hash = Mix(hash, uint64(v))
	}
	return hash
}
