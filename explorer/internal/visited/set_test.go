package visited

import (
	"math/rand/v2"
	"testing"

	"acton/internal/space"
)

func TestEveryShapeHasRoomForAnotherStateAndAnEmptySlot(t *testing.T) {
	for _, words := range []int{1, 2, 7, 100, 513, 700, 1025, 1366, 2049, pageWords, 5000, sparseWords + 1} {
		for count := range int64(24) {
			shape := shapeFor(0, count, words)
			if table := newTable(shape, &pool{}); table.limit <= count || table.limit >= int64(shape.pages*shape.perPage) {
				t.Errorf("a table for %d states of %d words has %d slots, and is full at %d", count, words, shape.pages*shape.perPage, table.limit)
			}
		}
	}
}

func TestLargeTablesKeepGrowingAndStayDenseTogether(t *testing.T) {
	for count := int64(2 * denseWords); count < 50_000_000; count += count / 7 {
		slots := 0
		for shard := range Shards {
			shape := shapeFor(shard, count, 1)
			if slots += shape.pages * shape.perPage; float64(shape.pages*shape.perPage)*denseLoad <= float64(count) {
				t.Fatalf("shard %d has no room for %d states", shard, count)
			}
		}
		if load := float64(count*Shards) / float64(slots); load < 0.7 {
			t.Errorf("at %d states each, the tables are only %.2f full", count, load)
		}
	}
}

// smallCache gives ristretto less room than the set counts on, so that its own policy must evict.
// It counts the tables that were in the cache and then vanished without a Del.
type smallCache struct {
	Cache
	held    [Shards]bool
	evicted int
}

func (c *smallCache) UpdateMaxCost(int64) { c.Cache.UpdateMaxCost(64 << 10) }

func (c *smallCache) Del(shard int) {
	c.held[shard] = false
	c.Cache.Del(shard)
}

func (c *smallCache) Wait() {
	c.Cache.Wait()
	for shard, was := range c.held {
		if _, c.held[shard] = c.Get(shard); was && !c.held[shard] {
			c.evicted++
		}
	}
}

func TestNoStateIsLostWhenRistrettoEvicts(t *testing.T) {
	cache := &smallCache{}
	set, err := New(&Store{InMemory: 1 << 30}, 1, func(inner Cache) Cache { cache.Cache = inner; return cache })
	if err != nil {
		t.Fatal(err)
	}
	defer set.Close()
	set.Allow(1 << 30)
	random, seen := rand.New(rand.NewPCG(1, 2)), map[uint64]bool{}
	var scratch Scratch
	for range 30 {
		var batches [Shards][]uint64
		for range 2000 {
			state := random.Uint64N(30_000)
			shard := ShardOf(space.HashWord(state))
			seen[state], batches[shard] = true, append(batches[shard], state)
		}
		for shard, batch := range batches {
			if err := set.Add(shard, [][]uint64{batch}, &scratch); err != nil {
				t.Fatal(err)
			}
		}
		set.Settle()
	}
	for shard := range set.Logs {
		err := scratch.Each(set.Store, &set.Logs[shard], 1, func(states []uint64) {
			for _, state := range states {
				if !seen[state] {
					t.Fatalf("%d is stored twice, or was never added", state)
				}
				delete(seen, state)
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if len(seen) > 0 || cache.evicted == 0 {
		t.Errorf("%d states were lost, over %d evictions", len(seen), cache.evicted)
	}
}
