package verify

import (
	"runtime/metrics"
	"sync"
	"time"

	"acton/internal/result"
	"acton/internal/space"
)

const progressEvery = 200 * time.Millisecond

// progress reports on the current phase from a goroutine of its own, so that a slow round does not hold it up.
type progress struct {
	began time.Time
	done  chan struct{}
	ended sync.WaitGroup

	mu    sync.Mutex
	name  string
	gauge *space.Gauge
}

func startProgress(report func(result.Progress)) *progress {
	p := &progress{began: time.Now(), done: make(chan struct{}), gauge: &space.Gauge{}}
	if report == nil {
		return p
	}
	p.ended.Go(func() {
		ticker := time.NewTicker(progressEvery)
		defer ticker.Stop()
		for {
			select {
			case <-p.done:
				return
			case <-ticker.C:
				report(p.now())
			}
		}
	})
	return p
}

// phase starts a search, and returns its gauge.
func (p *progress) phase(name string) *space.Gauge {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.name, p.gauge = name, &space.Gauge{}
	return p.gauge
}

// rename starts work on what the last search found.
func (p *progress) rename(name string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.name = name
}

func (p *progress) elapsed() time.Duration { return time.Since(p.began) }

func (p *progress) now() result.Progress {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	p.mu.Lock()
	defer p.mu.Unlock()
	g := p.gauge
	return result.Progress{
		Phase: p.name, Frontier: g.Frontier.Load(), Elapsed: p.elapsed(),
		Counts: result.Counts{States: g.States.Load(), Transitions: g.Transitions.Load(), Depth: int(g.Depth.Load())},
		Memory: int64(samples[0].Value.Uint64() - samples[1].Value.Uint64()),
	}
}

// stop returns when the last report is over.
func (p *progress) stop() time.Duration {
	close(p.done)
	p.ended.Wait()
	return p.elapsed()
}
