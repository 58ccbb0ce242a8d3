//go:build !linux

package host

// Huge returns n zeros.
func Huge[T any](n int) []T { return make([]T, n) }
