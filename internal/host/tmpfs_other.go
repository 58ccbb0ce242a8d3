//go:build !linux

package host

// InMemory reports whether a folder's files are kept in memory. Only Linux makes that common.
func InMemory(string) bool { return false }
