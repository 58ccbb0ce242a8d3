//go:build linux

package host

import (
	"os"
	"strings"
	"testing"
)

func TestAdviceCoversOnlyOurOwnPages(t *testing.T) {
	const base = 8 * hugePage
	for _, c := range [][4]uintptr{
		{base, 2 * hugePage, base, 2 * hugePage},
		{base + 8192, 2 * hugePage, base + hugePage, hugePage},
		{base + 8192, hugePage, base + hugePage, 0},
		{base + 8192, 8, base + hugePage, 0},
	} {
		if from, size := wholePages(c[0], c[1]); from != c[2] || size != c[3] {
			t.Errorf("%#x bytes at %#x give %#x bytes at %#x", c[1], c[0], size, from)
		}
	}
}

func TestAFolderInMemoryIsKnown(t *testing.T) {
	if mounts, _ := os.ReadFile("/proc/mounts"); !strings.Contains(string(mounts), " /dev/shm tmpfs ") {
		t.Skip("/dev/shm is not a tmpfs")
	}
	if !InMemory("/dev/shm") || InMemory("/proc") {
		t.Errorf("/dev/shm: %t, /proc: %t", InMemory("/dev/shm"), InMemory("/proc"))
	}
}
