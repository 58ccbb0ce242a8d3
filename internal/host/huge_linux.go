package host

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// HugeWords returns zeroed words, in huge pages if the kernel will give them.
// Random probes of a large table otherwise spend much of their time on the page tables.
func HugeWords(n int) []uint64 {
	words := make([]uint64, n)
	if n >= 1<<18 {
		_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&words[0])), 8*n), unix.MADV_HUGEPAGE) // only advice
	}
	return words
}
