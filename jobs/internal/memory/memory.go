// Package memory holds work on a finished graph to the memory limit.
//
// A search keeps its own account of what it holds. Listing outputs and merging states do not,
// so they are watched from outside, by the size of the heap.
package memory

import (
	"cmp"
	"context"
	"runtime"
	"runtime/metrics"
	"time"

	"acton/internal/host"
	"acton/internal/result"
	"acton/internal/space"
)

const checkEvery = 10 * time.Millisecond

// Guard returns a context that ends once the heap passes the limit. In a process that
// acton shares with its caller the heap says nothing about the work, so it is not watched.
func Guard(parent context.Context, limits result.Limits, what string, advice ...string) (ctx context.Context, stop func()) {
	if !limits.OwnsProcess {
		return parent, func() {}
	}
	most := cmp.Or(limits.Memory, host.Memory())
	ctx, cancel := context.WithCancelCause(parent)
	go func() {
		ticker := time.NewTicker(checkEvery)
		defer ticker.Stop()
		for ; ctx.Err() == nil; <-ticker.C {
			if liveHeap() <= most {
				continue
			}
			runtime.GC() // the figure is the last collection's, and may count what the search has since let go
			if liveHeap() > most {
				cancel(space.OutOfMemory(what, most, advice...))
			}
		}
	}()
	return ctx, func() { cancel(nil) }
}

func liveHeap() int64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
