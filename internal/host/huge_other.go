//go:build !linux

package host

// HugeWords returns zeroed words.
func HugeWords(n int) []uint64 { return make([]uint64, n) }
