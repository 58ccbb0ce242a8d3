package walk

import (
	"encoding/binary"
	"slices"
)

// dive is a depth-first search of at most Dive states, in a random order. Unlike a run it never
// comes back to a state, so it gets out of cycles and goes as deep as its budget.
func (w *worker) dive() {
	type entry struct {
		state []uint64
		depth int
		label uint32 // of the step to it, or the index of an initial state
	}
	at, seen, stack, bytes := newWalker(w.ctx, w.NewSystem()), map[string]bool{}, []entry{}, int64(0)
	w.walker = at
	push := func(state []uint64, depth int, label uint32) {
		if key := keyOf(state); !seen[key] {
			seen[key], stack = true, append(stack, entry{slices.Clone(state), depth, label})
			bytes += int64(entryBytes + 16*len(state))
		}
	}
	for i := range at.starts() {
		at.start(i)
		push(at.state, 0, uint32(i))
	}
	w.scheduler.reset(w.Seed, w.First, 0)
	start := 0
	for left := w.Dive; left > 0 && len(stack) > 0 && w.ctx.Err() == nil && bytes+at.system.Bytes() < w.Memory; left-- {
		top := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; top.depth == 0 {
			start, w.labels = int(top.label), w.labels[:0]
		} else {
			w.labels = append(w.labels[:top.depth-1], top.label)
		}
		if at.put(top.state); at.expand() != nil || len(at.batch.Marks) > 0 && w.note(w.First-1, start) {
			return
		}
		first := len(stack)
		for i, step := range at.steps {
			push(at.batch.Next[i*len(at.state):][:len(at.state)], top.depth+1, step.Label)
		}
		if pushed := stack[first:]; len(pushed) > 1 {
			next, last := w.scheduler.below(uint64(len(pushed))), len(pushed)-1
			pushed[next], pushed[last] = pushed[last], pushed[next]
		}
	}
}

// entryBytes is about what the dive spends on a state besides its words.
const entryBytes = 128

// keyOf leaves out the zeros at the end, so that a state keeps its key when states grow wider.
func keyOf(state []uint64) string {
	for len(state) > 0 && state[len(state)-1] == 0 {
		state = state[:len(state)-1]
	}
	key := make([]byte, 0, 8*len(state))
	for _, word := range state {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return string(key)
}
