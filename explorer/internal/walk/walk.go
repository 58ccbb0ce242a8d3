// Package walk samples a transition system with random runs, and shrinks what they find.
//
// It stores no states, so it can hunt for bugs in a system of any size, but it proves nothing.
// A run depends only on the seed and its number: every decision is made from the meaning of steps,
// never from the words of a state. Workers take numbers in order, and the lowest run that meets a
// mark is the one reported, so the number of workers makes no difference to what is found.
package walk

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"acton/internal/host"
	"acton/internal/space"
)

const (
	// claimed is how many runs a worker takes at once.
	claimed = 16
	// pollEvery is how many steps a run takes between two looks at the memory.
	pollEvery = 64
	// mostMemory bounds a worker's system, since larger tables would only miss the cache.
	mostMemory = 256 << 20
)

// sampler is what the workers share.
type sampler struct {
	space.Sampling
	ctx         context.Context
	next, end   atomic.Int64 // runs from end on are not needed
	runs, steps atomic.Int64

	mu        sync.Mutex
	violation *find
	goals     map[space.Kind]*find
	cut       error
}

// Sample makes random runs until one meets a violation, or a limit is reached.
func Sample(ctx context.Context, o space.Sampling) *space.Sampled {
	s := &sampler{Sampling: o, ctx: ctx, goals: map[space.Kind]*find{}}
	s.next.Store(o.First)
	if s.end.Store(math.MaxInt64); o.Runs > 0 {
		s.end.Store(o.First + o.Runs)
	}
	if s.Workers = max(1, o.Workers); o.Steps > 0 {
		s.Workers = 1 // or it would be left to chance which runs fit
	}
	var workers sync.WaitGroup
	for range s.Workers {
		workers.Go((&worker{sampler: s}).work)
	}
	workers.Wait()
	return s.conclude()
}

func (s *sampler) conclude() *space.Sampled {
	sampled := &space.Sampled{Runs: s.runs.Load(), Steps: s.steps.Load(), Cut: s.cut, Found: map[space.Kind]space.Path{}}
	finds := []*find{s.violation}
	for _, kind := range s.Goals {
		if f := s.goals[kind]; f != nil && (s.violation == nil || f.run <= s.violation.run) {
			finds = append(finds, f)
		}
	}
	var w *walker
	for _, f := range slices.DeleteFunc(finds, func(f *find) bool { return f == nil }) {
		if w == nil {
			sampled.System = s.NewSystem()
			w = newWalker(s.ctx, sampled.System)
		}
		if kind, path := shrink(w, f, cmp.Or(s.Effort, math.MaxInt64), func() bool { return s.ctx.Err() != nil }); path != nil {
			sampled.Found[kind] = path
		} else {
			sampled.Cut = errors.Join(errors.New("a run met what was looked for, but could not be made again"), context.Cause(s.ctx))
		}
	}
	return sampled
}

// worker makes runs on one goroutine.
type worker struct {
	*sampler
	walker    *walker
	scheduler scheduler
	labels    []uint32 // of the steps of the current run
	settled   []bool   // by kind: marks that this worker has no more use for
	_         host.Padding
}

func (w *worker) work() {
	defer w.retire()
	if w.Dive > 0 {
		w.dive()
	}
	for first := w.next.Add(claimed) - claimed; first < w.end.Load(); first = w.next.Add(claimed) - claimed {
		for run := first; run < min(first+claimed, w.end.Load()); run++ {
			err := w.attempt(run)
			if errors.Is(err, errNoRoom) { // what earlier runs left behind may be to blame
				w.retire()
				err = w.attempt(run)
			}
			steps := w.steps.Add(int64(len(w.labels)))
			if w.runs.Add(1); w.Gauge != nil {
				w.Gauge.States.Store(steps)
				w.Gauge.Transitions.Store(steps)
			}
			// A run of no steps still uses up a step, so that the budget always ends.
			if err != nil || w.Steps > 0 && max(steps, w.runs.Load()) >= w.Steps {
				w.stop(err)
				return
			}
		}
	}
}

func (w *worker) stop(cause error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.end.Store(0)
	if errors.Is(cause, errNoRoom) {
		cause = space.OutOfMemory("a single run", w.Memory, "Make the runs shorter with --max-depth.")
	}
	w.cut = cmp.Or(w.cut, cause)
}

func (w *worker) retire() {
	if w.walker != nil && w.Retire != nil {
		w.Retire(w.walker.system)
	}
	w.walker = nil
}

// attempt makes one run, and notes what it meets.
func (w *worker) attempt(run int64) error {
	share := w.Memory / int64(w.Workers)
	if w.walker != nil && w.walker.system.Bytes() > min(share/2, mostMemory) {
		w.retire()
	}
	if w.walker == nil {
		w.walker = newWalker(w.ctx, w.NewSystem())
	}
	at, depth := w.walker, cmp.Or(w.Depth, depthOf(run))
	if w.Steps > 0 {
		depth = int(min(int64(depth), w.Steps-w.steps.Load()))
	}
	w.scheduler.reset(w.Seed, run, w.Processes)
	start := int(w.scheduler.below(uint64(at.starts())))
	at.start(start)
	for w.labels = w.labels[:0]; ; {
		if w.ctx.Err() != nil {
			return context.Cause(w.ctx)
		}
		if len(w.labels)%pollEvery == 0 && at.system.Bytes()+int64(4*len(w.labels)) > share {
			return errNoRoom
		}
		at.batch.Settled, at.batch.Prefer = w.settled, w.scheduler.prefer()
		err := at.expand()
		if err == nil && len(at.steps) == 0 && at.batch.Failed > 0 { // another process may still have a way on
			at.batch.Prefer = nil
			err = at.expand()
		}
		if err != nil {
			return err
		}
		if len(at.batch.Marks) > 0 && w.note(run, start) || len(at.steps) == 0 || len(w.labels) == depth {
			return nil
		}
		step := w.scheduler.pick(at)
		w.labels = append(w.labels, at.steps[step].Label)
		at.take(step)
	}
}

// note records the marks of the current state, and reports whether they end the sampling.
func (w *worker) note(run int64, start int) bool {
	lower := func(old *find, kind space.Kind) *find {
		if old != nil && old.run <= run {
			return old
		}
		f := &find{run: run, kind: kind, start: start}
		for _, label := range w.labels {
			f.moves = append(f.moves, *w.walker.move(label))
		}
		return f
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, mark := range w.walker.batch.Marks {
		if slices.Contains(w.Goals, mark.Kind) {
			w.goals[mark.Kind] = lower(w.goals[mark.Kind], mark.Kind)
		}
		if mark.Kind >= space.LimitStep {
			w.settled = append(w.settled, make([]bool, max(0, int(mark.Kind)+1-len(w.settled)))...)
			w.settled[mark.Kind] = true
		}
	}
	kind, found := w.walker.violation()
	if found {
		w.violation = lower(w.violation, kind)
	}
	last := found || w.Frugal && w.walker.marked(space.LimitStep)
	if last {
		w.end.Store(min(w.end.Load(), run))
	}
	return last
}
