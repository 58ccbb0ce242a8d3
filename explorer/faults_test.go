package explorer

import (
	"io"
	"math/rand/v2"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"acton/explorer/internal/visited"
	"acton/internal/space"
)

// fickleCache refuses, misses and evicts at random, and does not wait for its writes.
type fickleCache struct {
	visited.Cache
	mu     sync.Mutex
	random *rand.Rand
	faults *atomic.Int64
}

func (c *fickleCache) oneIn(n int) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	hit := c.random.IntN(n) == 0
	if hit {
		c.faults.Add(1)
	}
	return hit
}

func (c *fickleCache) Set(shard int, t *visited.Table, cost int64) bool {
	if c.oneIn(8) {
		cost = 1 << 50 // too large, so the real cache rejects it later
	}
	return !c.oneIn(4) && c.Cache.Set(shard, t, cost)
}

func (c *fickleCache) Get(shard int) (*visited.Table, bool) {
	if c.oneIn(4) {
		c.Del((shard + 1) % visited.Shards) // perhaps while another worker has it
	}
	if c.oneIn(4) {
		return nil, false
	}
	return c.Cache.Get(shard)
}

func (c *fickleCache) Wait() {
	if !c.oneIn(2) {
		c.Cache.Wait()
	}
}

func TestACacheThatDropsAndEvictsChangesNoCount(t *testing.T) {
	eachSearch(t, func(t *testing.T, system func() *lattice, o space.Options) {
		for seed, tune := range []tuning{{}, cramped()} {
			var faults atomic.Int64
			tune.cache = func(inner visited.Cache) visited.Cache {
				return &fickleCache{Cache: inner, random: rand.New(rand.NewPCG(uint64(seed), 1)), faults: &faults}
			}
			wantCounts(t, system(), o, mustSearch(t.Context(), t, system(), o, tune))
			if faults.Load() < 100 {
				t.Errorf("only %d faults were tried", faults.Load())
			}
		}
	})
}

// badFile goes wrong past an offset.
type badFile struct {
	visited.File
	fault string
	from  int64
}

func (f badFile) WriteAt(data []byte, offset int64) (int, error) {
	if f.fault == "full" && offset+int64(len(data)) > f.from {
		n, _ := f.File.WriteAt(data[:len(data)/2], offset)
		return n, syscall.ENOSPC
	}
	return f.File.WriteAt(data, offset)
}

func (f badFile) ReadAt(data []byte, offset int64) (int, error) {
	n, err := f.File.ReadAt(data, offset)
	switch {
	case offset < f.from:
	case f.fault == "truncated":
		return 0, io.EOF
	case f.fault == "flipped":
		data[len(data)/2] ^= 4
	}
	return n, err
}

func TestAFaultOfTheDiskCutsTheSearchShort(t *testing.T) {
	for fault, says := range map[string]string{"full": "no space", "truncated": "cut short", "flipped": "checksum"} {
		t.Run(fault, func(t *testing.T) {
			eachSearch(t, func(t *testing.T, system func() *lattice, o space.Options) {
				tune := cramped()
				tune.file = func(file visited.File) visited.File { return badFile{file, fault, 40 << 10} }
				outcome := mustSearch(t.Context(), t, system(), o, tune)
				if outcome.Cut == nil || !strings.Contains(outcome.Cut.Error(), says) || len(outcome.Found) > 0 {
					t.Errorf("cut by %v, found %v", outcome.Cut, outcome.Found)
				}
			})
		})
	}
}

func TestAnEndlessSearchEndsAtTheDiskLimit(t *testing.T) {
	o := options(2, false)
	o.Limits.Disk = 256 << 10
	endless := &lattice{wideFrom: 1 << 62, next: func(n uint64) []uint64 { return []uint64{n + 1} }}
	if cut := mustSearch(t.Context(), t, endless, o, cramped()).Cut; cut == nil || !strings.Contains(cut.Error(), "limit on disk") {
		t.Errorf("cut by %v", cut)
	}
}
