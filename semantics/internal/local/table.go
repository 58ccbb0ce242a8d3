package local

import "sync"

// Table gives each distinct key one value and a small number. Workers share it,
// and keep their own caches in front of it.
type Table[T any] struct {
	mu    sync.RWMutex
	index map[string]*T
	list  []*T
}

// Intern returns the value of a key. It calls create, with the next number, if the key is new.
func (t *Table[T]) Intern(key []byte, create func(id uint32) *T) *T {
	t.mu.RLock()
	value := t.index[string(key)]
	t.mu.RUnlock()
	if value != nil {
		return value
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if value = t.index[string(key)]; value == nil {
		if t.index == nil {
			t.index = map[string]*T{}
		}
		value = create(uint32(len(t.list)))
		t.index[string(key)], t.list = value, append(t.list, value)
	}
	return value
}

// All returns the values so far, by number. The list is read-only.
func (t *Table[T]) All() []*T {
	t.mu.RLock()
	defer t.mu.RUnlock()
	return t.list
}

// View is one worker's copy of a table's list, which it reads without a lock.
type View[T any] struct {
	Table *Table[T]
	list  []*T
}

// At returns the value with a number.
func (v *View[T]) At(id uint64) *T {
	if id >= uint64(len(v.list)) {
		v.list = v.Table.All()
	}
	return v.list[id]
}
