// Package host asks the machine what it has to spare.
package host

import (
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

const (
	assumedMemory = 4 << 30
	mostDisk      = 32 << 30
)

// Memory returns the default budget: half of what the machine or its cgroup allows, and no more than GOMEMLIMIT.
func Memory() int64 {
	total, err := memlimit.FromSystem()
	if err != nil {
		total = assumedMemory
	}
	if limit, err := memlimit.FromCgroup(); err == nil && limit > 0 {
		total = min(total, limit)
	}
	return min(int64(total/2), debug.SetMemoryLimit(-1)) // a negative limit only reads it
}

// Disk returns the default limit on disk use in a folder: half of what is free, up to 32 GiB.
func Disk(folder string) int64 {
	free, err := freeBytes(folder)
	if err != nil {
		return mostDisk
	}
	return int64(min(free/2, mostDisk))
}
