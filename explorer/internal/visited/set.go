// Package visited is the exact set of states that a search has seen.
//
// The set may be larger than memory, and its tables live in ristretto, a cache that may refuse or
// evict anything. So states are split by hash into shards, and each shard keeps its states in an
// append-only log, which can move to disk. The shard's hash table is only an index over that log.
// While a shard has no table, a batch is checked by reading the whole log and striking out the
// states that it holds, and the table is rebuilt when there is room. The invariant is that a log
// holds each of its states once, so whatever the cache drops costs time and never a state.
package visited

import (
	"sync/atomic"
)

const (
	shardBits = 7
	// Shards is how many shards there are.
	Shards = 1 << shardBits

	maxBlockWords = 1 << 12
)

// ShardOf returns the shard of a state's hash.
func ShardOf(hash uint64) int { return int(hash >> (64 - shardBits)) }

// Set is the visited set. Different shards may be added to at once; nothing else may overlap an Add.
type Set struct {
	Logs       [Shards]Log
	Store      *Store
	BlockWords int
	// Scanned counts the states that were read back for want of a table.
	Scanned atomic.Int64

	words     int
	cache     Cache
	pool      pool
	allowance int64
	used      atomic.Int64
	offered   atomic.Bool
}

// Scratch is the memory of one goroutine's Adds.
type Scratch struct {
	Reader
	fresh, read, known []uint64
	recent             recentStates
	batch              KeySet
	seen               []bool
}

// New returns an empty set. Tests wrap the cache in one that fails; wrap may be nil.
func New(store *Store, words int, wrap func(Cache) Cache) (*Set, error) {
	s := &Set{Store: store, words: words, BlockWords: maxBlockWords}
	cache, err := newCache(s.onExit)
	if err != nil {
		return nil, err
	}
	if s.cache = cache; wrap != nil {
		s.cache = wrap(cache)
	}
	return s, nil
}

// Close frees the cache and the file.
func (s *Set) Close() {
	s.cache.Close()
	s.Store.Close()
}

// Words returns the width of states.
func (s *Set) Words() int { return s.words }

// Widen makes states wider. Their shards stay as they are.
func (s *Set) Widen(words int) {
	s.words = words
	s.evictAll()
}

func (s *Set) evictAll() {
	for shard := range Shards {
		s.cache.Del(shard)
	}
	s.cache.Wait()
}

// Allow sets the memory that tables may take. It reports whether it left them all to the garbage collector.
func (s *Set) Allow(bytes int64) (dropped bool) {
	s.allowance = max(1, bytes)
	s.pool.arena = s.allowance / 32
	s.cache.UpdateMaxCost(s.allowance)
	if dropped = s.pool.bytes() > s.allowance+s.allowance/8+8*pageWords; dropped {
		s.evictAll()
		s.pool.drop()
	}
	return dropped
}

// Settle makes the tables of the last Adds visible to the next.
func (s *Set) Settle() {
	if s.offered.Load() {
		s.offered.Store(false)
		s.cache.Wait()
	}
}

const leastFiltered = 32

// Add appends to a shard's log those states of the batches that it does not hold, in
// order. It overwrites the batches.
func (s *Set) Add(shard int, batches [][]uint64, scratch *Scratch) error {
	if count := len(batches[0]) * len(batches) / s.words; count >= leastFiltered {
		scratch.recent.fit(count, s.words)
		for i, states := range batches {
			batches[i] = scratch.recent.filter(states)
		}
	}
	t, cached := s.acquire(shard), true
	if t == nil {
		var err error
		if t, err = s.rebuild(shard, scratch); err != nil {
			return err
		}
		cached = false
	}
	for i := 0; i < len(batches) && t != nil; {
		batches[i], scratch.fresh = t.insert(batches[i], scratch.fresh[:0])
		s.Logs[shard].Append(s.Store, scratch.fresh, s.words, s.BlockWords)
		if len(batches[i]) == 0 {
			i++
			continue
		}
		larger := s.reserve(shard, t.count, 1)
		if larger != nil {
			t.copyTo(larger, scratch)
		}
		// ristretto makes no room for a key that grows, so the old table goes first.
		s.discard(shard, t)
		t, cached = larger, false
	}
	if t == nil {
		return s.addByScan(shard, batches, scratch)
	}
	if !cached {
		s.offer(shard, t)
	}
	s.release(t)
	return nil
}

// reserve returns an empty table for more than count states, or nil if the
// allowance has no room for that many such tables.
func (s *Set) reserve(shard int, count, tables int64) *Table {
	shape := shapeFor(shard, count, s.words)
	if s.used.Add(shape.bytes())+(tables-1)*shape.bytes() > s.allowance {
		s.used.Add(-shape.bytes())
		return nil
	}
	return newTable(shape, &s.pool)
}

// rebuild makes a shard's table from its log, or returns nil. It asks for room to spare, because
// otherwise two shards would keep evicting each other.
func (s *Set) rebuild(shard int, scratch *Scratch) (*Table, error) {
	log := &s.Logs[shard]
	t := s.reserve(shard, log.Len(), 4)
	if t == nil {
		return nil, nil
	}
	err := scratch.Each(s.Store, log, s.words, func(states []uint64) {
		_, scratch.known = t.insert(states, scratch.known[:0])
	})
	if err != nil {
		s.free(t)
		return nil, err
	}
	return t, nil
}

// addByScan needs memory for the batches only, however long the log is.
func (s *Set) addByScan(shard int, batches [][]uint64, scratch *Scratch) error {
	log, batch, total := &s.Logs[shard], &scratch.batch, 0
	for _, states := range batches {
		total += len(states) / s.words
	}
	batch.Reset(total, s.words)
	for _, states := range batches {
		batch.Add(states)
	}
	scratch.seen = append(scratch.seen[:0], make([]bool, len(batch.States)/s.words)...)
	seen := scratch.seen
	err := scratch.Each(s.Store, log, s.words, func(states []uint64) {
		batch.Match(states, func(_, member int) { seen[member] = true })
	})
	if err != nil {
		return err
	}
	s.Scanned.Add(log.Len())
	fresh := scratch.fresh[:0]
	for i, old := range seen {
		if !old {
			fresh = append(fresh, batch.States[i*s.words:][:s.words]...)
		}
	}
	scratch.fresh = fresh
	log.Append(s.Store, fresh, s.words, s.BlockWords)
	return nil
}
