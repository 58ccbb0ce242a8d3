package host

import "golang.org/x/sys/unix"

// InMemory reports whether a folder's files are kept in memory, so that writing to them frees none.
func InMemory(folder string) bool {
	var stat unix.Statfs_t
	if unix.Statfs(folder, &stat) != nil {
		return false
	}
	kind := uint32(stat.Type) // its size differs between processors
	return kind == unix.TMPFS_MAGIC || kind == unix.RAMFS_MAGIC
}
