package main

import (
	"context"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"acton/internal/host"
	"acton/internal/space"
)

const heapCheckEvery = 10 * time.Millisecond

// limitHeap makes the garbage collector work harder as the process nears its budget.
func (l *limitFlags) limitHeap() {
	if l.Memory == 0 {
		l.Memory = host.Memory()
	}
	debug.SetMemoryLimit(l.Memory)
}

// guardHeap returns a context that ends once what the process holds passes its budget.
// It is for work on a finished graph, which unlike a search keeps no account of its own.
func (l *limitFlags) guardHeap(parent context.Context, what string, advice ...string) (ctx context.Context, stop func()) {
	l.limitHeap()
	ctx, cancel := context.WithCancelCause(parent)
	go func() {
		ticker := time.NewTicker(heapCheckEvery)
		defer ticker.Stop()
		for ; ctx.Err() == nil; <-ticker.C {
			if liveHeap() <= l.Memory {
				continue
			}
			runtime.GC() // the figure is the last collection's, and may count what the search has since let go
			if liveHeap() > l.Memory {
				cancel(space.OutOfMemory(what, l.Memory, advice...))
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
