//go:build !windows

package host

import (
	"os"

	"golang.org/x/sys/unix"
)

func freeBytes(folder string) (uint64, error) {
	var stat unix.Statfs_t
	err := unix.Statfs(folder, &stat)
	return stat.Bavail * uint64(stat.Bsize), err
}

// TempFile makes a file that is gone when the process ends, however it ends.
func TempFile() (*os.File, error) {
	file, err := os.CreateTemp("", "acton-states-*")
	if err != nil {
		return nil, err
	}
	return file, os.Remove(file.Name())
}
