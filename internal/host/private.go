package host

import (
	"math/bits"
	"unsafe"
)

const cacheLines = 128 // bytes: processors fetch lines in pairs

// Private returns n zeros that share no cache line with anything else, for a small
// list that one worker writes all the time. Go aligns sizes that are powers of two.
func Private[T any](n int) []T {
	var item T
	size := int(unsafe.Sizeof(item))
	return make([]T, n, 1<<bits.Len(uint(max(n*size, 4*cacheLines)-1))/size)
}

// Padding keeps the fields around it off each other's cache lines.
type Padding [cacheLines]byte
