// Package mix hashes content, quickly and the same way in every run.
//
// The hashes order states and break ties, so traces and checkpoints depend on them.
// Equality never does.
package mix

import "math/bits"

// Two odd multipliers whose bits have no pattern.
const (
	Golden = 0x9e3779b97f4a7c15
	Spread = 0xd6e8feb86659fd93
)

// One folds a value into a running hash.
func One(hash, value uint64) uint64 {
	hi, lo := bits.Mul64(hash*Spread^value+Golden, Golden)
	return hi ^ lo
}

// All folds values into a running hash.
func All(hash uint64, values []int64) uint64 {
	for _, v := range values {
		hash = One(hash, uint64(v))
	}
	return hash
}
