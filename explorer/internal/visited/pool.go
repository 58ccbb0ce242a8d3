package visited

import (
	"sync"

	"acton/internal/host"
)

const (
	pageWords = 1 << 12
	// An arena grows with the pool, because only its inner huge pages are its own.
	leastArena = 4 << 20
	mostArena  = 64 << 20
)

// pool hands out table pages. All have one size, so a table that grows or is
// evicted leaves no hole and no garbage, and the pages can sit in huge pages.
type pool struct {
	mu        sync.Mutex
	free      [][]uint64
	fresh     []uint64
	allocated int64 // bytes
	arena     int64 // the most bytes to take ahead of need
}

// get returns a page of zeros.
func (p *pool) get() []uint64 {
	p.mu.Lock()
	if n := len(p.free); n > 0 {
		page := p.free[n-1]
		p.free = p.free[:n-1]
		p.mu.Unlock()
		clear(page)
		return page
	}
	defer p.mu.Unlock()
	if len(p.fresh) == 0 {
		p.fresh = host.Huge[uint64](int(max(leastArena, min(2*p.allocated, p.arena, mostArena)) / (8 * pageWords) * pageWords))
	}
	page := p.fresh[:pageWords:pageWords]
	p.fresh = p.fresh[pageWords:]
	p.allocated += 8 * pageWords
	return page
}

// put takes back those of the pages that came from get.
func (p *pool) put(pages [][]uint64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, page := range pages {
		if cap(page) == pageWords {
			p.free = append(p.free, page)
		}
	}
}

func (p *pool) bytes() int64 {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.allocated
}

// drop lets the collector have every page. No table may be left.
func (p *pool) drop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.free, p.fresh, p.allocated = nil, nil, 0
}
