package visited

import "github.com/dgraph-io/ristretto/v2"

// Cache holds tables by shard. It may refuse, delay or evict any of them.
type Cache interface {
	Get(shard int) (*Table, bool)
	Set(shard int, t *Table, cost int64) bool
	Del(shard int)
	Wait()
	UpdateMaxCost(cost int64)
	Close()
}

// newCache calls onExit for each table that leaves or is rejected, and sometimes with nil.
func newCache(onExit func(*Table)) (Cache, error) {
	return ristretto.NewCache(&ristretto.Config[int, *Table]{
		NumCounters:        10 * Shards,
		MaxCost:            1,
		BufferItems:        1024, // each full buffer wakes a goroutine, and a narrow search makes many Gets
		IgnoreInternalCost: true,
		OnExit:             onExit,
	})
}

// The states of a table. The cache can evict one while a worker uses it, so its pages go back to the
// pool only when both are done with it.
const (
	busy int32 = iota
	idle
	dropped // by the cache, while busy
	freed
)

// acquire returns a shard's table for the caller alone, or nil.
func (s *Set) acquire(shard int) *Table {
	t, ok := s.cache.Get(shard)
	if !ok || !t.use.CompareAndSwap(idle, busy) {
		return nil
	}
	// A Set that took effect late leaves a table that is behind its log.
	if t.words != s.words || t.count != s.Logs[shard].Len() {
		s.discard(shard, t)
		return nil
	}
	return t
}

func (s *Set) release(t *Table) {
	if !t.use.CompareAndSwap(busy, idle) {
		s.free(t)
	}
}

// discard frees a table that the caller holds.
func (s *Set) discard(shard int, t *Table) {
	s.cache.Del(shard)
	s.free(t)
}

// offer gives the cache a table that the caller holds, and goes on holding.
func (s *Set) offer(shard int, t *Table) {
	s.offered.Store(true)
	if !s.cache.Set(shard, t, t.bytes()) {
		t.use.Store(dropped)
	}
}

func (s *Set) onExit(t *Table) {
	for t != nil {
		switch use := t.use.Load(); {
		case use == idle && t.use.CompareAndSwap(idle, dropped):
			s.free(t)
			return
		case use == busy && t.use.CompareAndSwap(busy, dropped), use >= dropped:
			return
		}
	}
}

func (s *Set) free(t *Table) {
	t.use.Store(freed)
	s.used.Add(-t.bytes())
	s.pool.put(t.pages)
}
