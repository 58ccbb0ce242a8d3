package explorer

import (
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"acton/explorer/internal/visited"
	"acton/internal/host"
	"acton/internal/space"
)

const (
	// parallelFrom is the number of states from which a round is worth waking the other workers for.
	parallelFrom = 512
	// chunkStates is how many states are expanded at once, so that their successors stay in cache.
	chunkStates  = 256
	largeBuckets = 1 << 21 // words
	longestRound = 500 * time.Millisecond
)

// worker holds the buffers of one goroutine. Its buckets take successors by shard until the round stores them.
type worker struct {
	expander space.Expander
	batch    space.Batch
	reader   visited.Reader
	scratch  visited.Scratch
	buckets  [visited.Shards][]uint64
	dirty    shardSet
	buffered int // words in the buckets
	slab     int // words that they were made for

	taken       []span
	inputs      [][]uint64
	entries     []uint64
	transitions int64
	limits      int
	found       map[space.Kind]*finding
	fault       error
	_           host.Padding
}

// inParallel runs a job on the first n workers.
func (s *search) inParallel(n int, job func(*worker)) {
	var others sync.WaitGroup
	for _, w := range s.workers[1:n] {
		others.Go(func() { job(w) })
	}
	job(s.workers[0])
	others.Wait()
}

// workersFor returns how many workers should share some states.
func (s *search) workersFor(states int64) int {
	if states < parallelFrom {
		return 1
	}
	return len(s.workers)
}

// queue hands out the states of some spans.
type queue struct {
	mu    sync.Mutex
	spans *[]span
	share int64
}

func (s *search) newQueue(spans *[]span, workers int) *queue {
	return &queue{spans: spans, share: min(1+total(*spans)/int64(4*workers), int64(max(1, s.set.BlockWords/s.set.Words())))}
}

func (q *queue) take(w *worker) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	w.taken = takeStates(q.spans, w.taken[:0], q.share)
	return len(w.taken) > 0
}

func (q *queue) giveBack(w *worker) {
	q.mu.Lock()
	defer q.mu.Unlock()
	*q.spans = append(*q.spans, w.taken...)
}

// round expands states of the layer until the buckets are full, and adds their successors.
func (s *search) round() {
	workers := s.workersFor(total(s.Todo))
	if workers == 1 {
		w := s.workers[0]
		w.taken, s.Todo = s.Todo, w.taken[:0]
		s.expand(w, time.Time{})
		w.taken, s.Todo = s.Todo, w.taken
	} else {
		s.expandInParallel(workers)
	}
	s.insert(workers)
	s.collect(workers)
}

func (s *search) expandInParallel(workers int) {
	q, end := s.newQueue(&s.Todo, workers), time.Now().Add(longestRound)
	s.inParallel(workers, func(w *worker) {
		s.allocateBuckets(w)
		for q.take(w) {
			if !s.expand(w, end) {
				q.giveBack(w)
				return
			}
		}
	})
}

// expand works through the worker's spans, and reports whether the round can go on.
// What it does not get to stays in them.
func (s *search) expand(w *worker, end time.Time) bool {
	return s.successors(w, func(states []uint64) bool {
		b := &w.batch
		w.transitions += int64(len(b.Next)/b.Words + b.Failed)
		for _, mark := range b.Marks {
			s.note(w, mark.Kind, states[mark.State*b.Words:][:b.Words])
		}
		if !s.scanOnly {
			w.partition(b.Next, b.Words)
		}
		return w.buffered < s.budget.bucketWords && w.limits == 0 && s.ctx.Err() == nil &&
			(end.IsZero() || s.system.Bytes() <= s.budget.systemRoom && time.Now().Before(end))
	})
}

// successors expands the worker's spans in chunks, and calls use on the states of
// each while their successors are in the batch. It reports whether it got to the end
// without being told to stop.
func (s *search) successors(w *worker, use func(states []uint64) bool) bool {
	words := s.set.Words()
	for len(w.taken) > 0 {
		part := &w.taken[len(w.taken)-1]
		states, err := w.reader.Read(s.set.Store, &s.set.Logs[part.Shard], part.From, min(part.To, part.From+chunkStates), words)
		if err != nil {
			w.fault = err
			return false
		}
		w.batch.Reset(words)
		w.batch.Settled = s.settled
		done := w.expander.Expand(states, &w.batch)
		if part.From += int64(done); part.From == part.To {
			w.taken = w.taken[:len(w.taken)-1]
		}
		if !use(states[:done*words]) || done == 0 {
			return false
		}
	}
	return true
}

// allocateBuckets gives the empty buckets their full size at once, so that they leave no garbage.
func (s *search) allocateBuckets(w *worker) {
	words := s.budget.bucketWords
	if w.slab == words {
		return
	}
	if w.slab > 0 && s.options.Limits.OwnsProcess {
		clear(w.buckets[:])
		// Otherwise the old buckets would stay until the heap had doubled. Large ones leave a
		// hole that nothing else fits into, so that goes back to the system.
		if words < largeBuckets {
			runtime.GC()
		} else {
			debug.FreeOSMemory()
		}
	}
	size := words/visited.Shards*9/8 + 200
	slab := host.Huge[uint64](size * visited.Shards)
	for shard := range w.buckets {
		w.buckets[shard] = slab[shard*size:][:0:size]
	}
	w.slab = words
}

// partition puts each state in the bucket of its shard.
func (w *worker) partition(states []uint64, words int) {
	w.buffered += len(states)
	switch {
	case len(states) < 16*words:
		for ; len(states) > 0; states = states[words:] {
			shard := visited.ShardOf(space.Hash(states[:words]))
			w.buckets[shard] = append(w.buckets[shard], states[:words]...)
			w.dirty.add(shard)
		}
		return
	case words == 1:
		for _, state := range states {
			bucket := &w.buckets[visited.ShardOf(space.HashWord(state))]
			*bucket = append(*bucket, state)
		}
	default:
		for ; len(states) > 0; states = states[words:] {
			bucket := &w.buckets[visited.ShardOf(space.Hash(states[:words]))]
			*bucket = space.Append(*bucket, states[:words])
		}
	}
	w.dirty.fill()
}

// insert empties the buckets of the first n workers into the visited set.
func (s *search) insert(n int) {
	var dirty shardSet
	words := 0
	for _, w := range s.workers[:n] {
		for i := range dirty {
			dirty[i] |= w.dirty[i]
			s.grown[i] |= w.dirty[i]
		}
		words, w.dirty, w.buffered = words+w.buffered, shardSet{}, 0
	}
	candidates := int64(words / s.set.Words())
	s.budget.candidates += candidates
	if workers := s.workersFor(candidates / 4); workers == 1 {
		for shard := dirty.take(); shard >= 0; shard = dirty.take() {
			s.States += s.insertShard(s.workers[0], shard, n)
		}
	} else {
		s.States += s.insertAll(workers, n)
	}
	s.set.Settle()
}

func (s *search) insertAll(workers, n int) int64 {
	var next, added atomic.Int64
	s.inParallel(workers, func(w *worker) {
		for shard := next.Add(1) - 1; shard < visited.Shards; shard = next.Add(1) - 1 {
			added.Add(s.insertShard(w, int(shard), n))
		}
	})
	return added.Load()
}

// insertShard returns how many states were new.
func (s *search) insertShard(w *worker, shard, n int) int64 {
	w.inputs = w.inputs[:0]
	for _, from := range s.workers[:n] {
		if bucket := from.buckets[shard]; len(bucket) > 0 {
			w.inputs, from.buckets[shard] = append(w.inputs, bucket), bucket[:0]
		}
	}
	if len(w.inputs) == 0 {
		return 0
	}
	before := s.set.Logs[shard].Len()
	if err := s.set.Add(shard, w.inputs, &w.scratch); err != nil {
		w.fault = err
	}
	return s.set.Logs[shard].Len() - before
}

// collect takes in what the workers found, and widens states if they must grow.
func (s *search) collect(workers int) {
	for _, w := range s.workers {
		if w.fault != nil {
			s.fault = w.fault
		}
	}
	for _, w := range s.workers[:workers] {
		s.Transitions, s.limits = s.Transitions+w.transitions, s.limits+w.limits
		w.transitions, w.limits = 0, 0
		if len(w.found) > 0 {
			s.merge(w)
		}
	}
	if words := s.system.Words(); words > s.set.Words() {
		s.set.Widen(words)
	}
}
