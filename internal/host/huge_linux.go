package host

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// Huge returns n zeros, in huge pages if the kernel will give them. Random reads
// of a large table otherwise spend much of their time on the page tables.
func Huge[T any](n int) []T {
	items := make([]T, n)
	if size := uintptr(n) * unsafe.Sizeof(items[0]); size >= hugePage {
		// Go aligns nothing to huge pages, so the advice covers those that it shares with its neighbours.
		start := uintptr(unsafe.Pointer(&items[0]))
		from, to := start&^(hugePage-1), (start+size+hugePage-1)&^(hugePage-1)
		_, _, _ = unix.Syscall(unix.SYS_MADVISE, from, to-from, unix.MADV_HUGEPAGE) // only advice
	}
	return items
}
