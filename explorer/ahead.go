package explorer

import (
	"acton/explorer/internal/visited"
	"acton/internal/space"
)

const longestStride = 1 << 16

// runAhead speeds through layers of one state, where each probe would otherwise
// wait for the last. It follows single successors without asking whether they are
// new, and then adds them all at once. That is safe because nothing else waits to
// be expanded: once the run meets an old state, all that follows is old too.
// It reports whether it took a step.
func (s *search) runAhead() bool {
	w, only, words := s.workers[0], s.Todo[0], s.set.Words()
	state, err := w.reader.Read(s.set.Store, &s.set.Logs[only.Shard], only.From, only.To, words)
	if err != nil {
		s.fault = err
		return true
	}
	// The stride grows with the depth, which bounds the work wasted past the end.
	stride := min(1+s.Layers/8, int64(max(longestStride, s.budget.bucketWords/words)))
	if limit := s.options.Limits.MaxStates; limit > 0 {
		stride = min(stride, limit+1-s.States)
	}
	run := s.follow(w, state, int(stride))
	if len(run) == 0 {
		return false
	}
	if len(run) > sharedFrom {
		w.makeRoom(s.budget.bucketWords)
	}
	w.scatter(run, words)
	before := s.States
	s.insert(1)
	fresh := int(s.States - before)
	s.Transitions += int64(min(fresh+1, len(run)/words))
	s.journalRun(w, run[:fresh*words], words)
	if fresh*words < len(run) {
		s.Todo = s.Todo[:0]
	}
	s.gather(1)
	return true
}

// follow returns up to n states, each the only successor of the last.
func (s *search) follow(w *worker, state []uint64, n int) []uint64 {
	b, words := &w.batch, len(state)
	run := w.run[:0]
	b.Settled = s.settled
	for len(run) < n*words {
		b.Reset(words)
		if w.expander.Expand(state, b) == 0 || len(b.Next) != words || b.Failed > 0 || len(b.Marks) > 0 {
			break
		}
		for _, word := range b.Next {
			run = append(run, word)
		}
		if state = run[len(run)-words:]; len(run)%256 < words && (s.ctx.Err() != nil || s.system.Bytes() > s.budget.systemRoom) {
			break
		}
	}
	w.run = run
	return run
}

// journalRun makes a layer of each state, and leaves the last to be expanded.
func (s *search) journalRun(w *worker, run []uint64, words int) {
	w.entries = w.entries[:0]
	for ; len(run) > 0; run = run[words:] {
		shard := visited.ShardOf(space.Hash(run[:words]))
		w.entries = append(w.entries, journalEntry(shard, 1, true))
		s.Marked[shard]++
		s.Todo[0] = span{Shard: shard, From: s.Marked[shard] - 1, To: s.Marked[shard]}
	}
	s.Journal.Append(s.set.Store, w.entries, 1, s.set.BlockWords)
	s.Layers, s.Closed = s.Layers+int64(len(w.entries)), s.States
}
