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
	// Go aligns nothing to huge pages, and those at the two ends are shared with other data, so they are left out.
	if from, size := wholePages(uintptr(unsafe.Pointer(unsafe.SliceData(items))), uintptr(n)*unsafe.Sizeof(items[0])); size > 0 {
		_, _, _ = unix.Syscall(unix.SYS_MADVISE, from, size, unix.MADV_HUGEPAGE) // it is only advice
	}
	return items
}

// wholePages returns the huge pages that lie entirely within a range.
func wholePages(start, size uintptr) (from, length uintptr) {
	from, to := (start+hugePage-1)&^(hugePage-1), (start+size)&^(hugePage-1)
	return from, max(to, from) - from
}
