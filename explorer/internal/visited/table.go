package visited

import (
	"math"
	"sync/atomic"

	"acton/internal/space"
)

// prefetched is how many slots are touched before any is probed, so that their
// cache misses overlap.
const prefetched = 128

// Table is an exact index over one shard's log: open addressing over whole
// states. A slot of zeros is empty, so the state of zeros is a flag.
type Table struct {
	pages   [][]uint64
	words   int
	perPage int // slots
	count   int64
	limit   int64
	zero    bool
	touched uint64 // keeps the compiler from dropping the loads of prefetch
	use     atomic.Int32
}

// shape is the size of a table.
type shape struct{ pages, perPage, words int }

// shapeFor returns a size with room for more than count states, also for a few very wide ones. Small tables stay
// sparse, which is faster; large ones fill up, since memory is what runs out.
func shapeFor(shard int, count int64, words int) shape {
	slots := int(count)*4 + 8
	switch size := int(count) * words; {
	case size > denseWords && count > denseWords/8:
		slots = denseSlots(shard, count)
	case size > sparseWords:
		slots = int(count)*7/4 + 4
	case size > sparseWords/2 && words > 1:
		slots = int(count)*5/2 + 4
	case size > pageWords/8:
		slots = int(count)*7/2 + 4
	}
	perPage := max(1, pageWords/words)
	return shape{pages: (slots + perPage - 1) / perPage, perPage: min(slots, perPage), words: words}
}

const (
	sparseWords = 1 << 15
	denseWords  = 3 << 15
	denseLoad   = 0.86
	denseGrowth = 1.27
)

// denseSlots picks the next size on a ladder whose steps differ from shard to shard. All shards fill
// at one pace, so with equal ladders they would all be emptiest at once, and that would set the peak.
func denseSlots(shard int, count int64) int {
	phase := float64(shard) / Shards
	// The margin makes sure that a table which is full goes up a step.
	step := math.Ceil(math.Log(1.05*float64(count)/denseLoad)/math.Log(denseGrowth) - phase)
	return int(math.Pow(denseGrowth, step+phase))
}

func (s shape) pageSize() int {
	if size := s.perPage * s.words; size > pageWords || size <= pageWords-s.words {
		return size
	}
	return pageWords
}

func (s shape) bytes() int64 { return int64(s.pages) * int64(s.pageSize()) * 8 }

func (t *Table) bytes() int64 { return int64(len(t.pages)) * int64(cap(t.pages[0])) * 8 }

func newTable(s shape, from *pool) *Table {
	t := &Table{words: s.words, perPage: s.perPage, pages: make([][]uint64, s.pages)}
	for i := range t.pages {
		if size := s.pageSize(); size == pageWords {
			t.pages[i] = from.get()
		} else {
			t.pages[i] = make([]uint64, size)
		}
	}
	slots := int64(s.pages * s.perPage)
	if t.limit = slots * 3 / 5; t.limit*int64(s.words) > sparseWords {
		t.limit = slots * 4 / 5
	}
	if t.limit*int64(s.words) > denseWords {
		t.limit = int64(float64(slots) * denseLoad)
	}
	return t
}

// home returns a hash's page and slot. It keeps the order of the bits below the
// shard's, so a table is copied into a larger one from front to back.
func (t *Table) home(hash uint64) (page, slot uint32) {
	scaled := (hash << shardBits >> 32) * uint64(len(t.pages))
	return uint32(scaled >> 32), uint32(uint64(uint32(scaled)) * uint64(t.perPage) >> 32)
}

// insert adds states until the table is full. It appends the new ones to fresh,
// and returns those that it did not get to.
func (t *Table) insert(states, fresh []uint64) (rest, grown []uint64) {
	for len(states) > 0 && t.count < t.limit {
		n := t.words * int(min(prefetched, t.limit-t.count))
		n = min(n, len(states))
		before := len(fresh)
		if t.words == 1 {
			fresh = t.insertWords(states[:n], fresh)
		} else {
			fresh = t.insertRows(states[:n], fresh)
		}
		t.count += int64((len(fresh) - before) / t.words)
		states = states[n:]
	}
	return states, fresh
}

func (t *Table) insertWords(states, fresh []uint64) []uint64 {
	var pages, slots [prefetched]uint32
	for i, state := range states {
		pages[i%prefetched], slots[i%prefetched] = t.home(space.HashWord(state))
	}
	t.prefetch(pages[:len(states)], &slots)
	for i, state := range states {
		if state == 0 {
			fresh = t.insertZero(states[i:][:1], fresh)
			continue
		}
		p, slot := int(pages[i]), int(slots[i])
		for page := t.pages[p]; page[slot] != state; {
			if page[slot] == 0 {
				page[slot], fresh = state, append(fresh, state)
				break
			}
			if slot++; slot == t.perPage {
				p, slot = (p+1)%len(t.pages), 0
				page = t.pages[p]
			}
		}
	}
	return fresh
}

func (t *Table) insertRows(states, fresh []uint64) []uint64 {
	var pages, starts [prefetched]uint32
	words, end := t.words, t.perPage*t.words
	n := len(states) / words
	for i := range n {
		page, slot := t.home(space.Hash(states[i*words:][:words]))
		pages[i], starts[i] = page, slot*uint32(words)
	}
	t.prefetch(pages[:n], &starts)
	for i := range n {
		state := states[i*words:][:words]
		p, at := int(pages[i]), int(starts[i])
		for page := t.pages[p]; ; {
			var differs, used uint64
			slot := page[at:][:len(state)]
			for w, word := range state {
				differs, used = differs|(slot[w]^word), used|slot[w]
			}
			if used == 0 && differs == 0 {
				fresh = t.insertZero(state, fresh)
			} else if used == 0 {
				for w, word := range state {
					slot[w], fresh = word, append(fresh, word)
				}
			}
			if used == 0 || differs == 0 {
				break
			}
			if at += words; at == end {
				p, at = (p+1)%len(t.pages), 0
				page = t.pages[p]
			}
		}
	}
	return fresh
}

func (t *Table) prefetch(pages []uint32, starts *[prefetched]uint32) {
	var sum uint64
	all := t.pages
	for i, page := range pages {
		sum += all[page][starts[i%prefetched]]
	}
	t.touched = sum
}

func (t *Table) insertZero(state, fresh []uint64) []uint64 {
	if t.zero {
		return fresh
	}
	t.zero = true
	return append(fresh, state...)
}

// copyTo moves every state into a larger table.
func (t *Table) copyTo(larger *Table, scratch *Scratch) {
	larger.zero, larger.count = t.zero, t.count
	if t.words == 1 {
		t.copyWords(larger, scratch)
		return
	}
	for _, page := range t.pages {
		states := scratch.read[:0]
		for at := 0; at < t.perPage*t.words; at += t.words {
			var used uint64
			for _, word := range page[at : at+t.words] {
				used, states = used|word, append(states, word)
			}
			if used == 0 {
				states = states[:len(states)-t.words]
			}
		}
		for scratch.read = states; len(states) > 0; {
			n := min(len(states), prefetched*t.words)
			scratch.known, states = larger.insertRows(states[:n], scratch.known[:0]), states[n:]
		}
	}
}

func (t *Table) copyWords(larger *Table, scratch *Scratch) {
	scratch.read = append(scratch.read[:0], make([]uint64, t.perPage)...)
	states := scratch.read
	for _, page := range t.pages {
		n := 0
		for _, state := range page { // without a branch, which could not be predicted
			states[n] = state
			n += int((state | -state) >> 63)
		}
		for _, state := range states[:n] {
			home, slot := larger.home(space.HashWord(state))
			to := larger.pages[home]
			for to[slot] != 0 {
				if slot++; int(slot) == larger.perPage {
					home, slot = (home+1)%uint32(len(larger.pages)), 0
					to = larger.pages[home]
				}
			}
			to[slot] = state
		}
	}
}
