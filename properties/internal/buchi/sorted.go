package buchi

import (
	"encoding/binary"
	"slices"
)

// Sets of terms are sorted lists, and are never changed once made.

func union(a, b []int32) []int32 {
	switch {
	case subset(b, a):
		return a
	case subset(a, b):
		return b
	}
	both := make([]int32, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		if a[0] > b[0] {
			a, b = b, a
		}
		if a[0] < b[0] {
			both = append(both, a[0])
		}
		a = a[1:]
	}
	return append(append(both, a...), b...)
}

func subset(a, b []int32) bool {
	for _, item := range b {
		if len(a) == 0 || a[0] < item {
			break
		}
		if a[0] == item {
			a = a[1:]
		}
	}
	return len(a) == 0
}

// Common returns the eventualities that both lists put off. It leaves them as they are.
func Common(a, b []int32) []int32 {
	if subset(a, b) {
		return a
	}
	var both []int32
	for _, item := range a {
		if _, found := slices.BinarySearch(b, item); found {
			both = append(both, item)
		}
	}
	return both
}

// appendKey encodes a list so that a series of lists can be the key of a map.
func appendKey(key []byte, list []int32) []byte {
	key = binary.AppendUvarint(key, uint64(len(list)))
	for _, item := range list {
		key = binary.AppendUvarint(key, uint64(item))
	}
	return key
}
