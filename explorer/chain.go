package explorer

import (
	"slices"
	"sync"

	"acton/explorer/internal/visited"
	"acton/internal/space"
)

const (
	longestChain = 1 << 16
	// followLoopEvery keeps a shortcut that does not apply from costing much.
	followLoopEvery = 32
)

// nextChain is the chain after the present one, which another goroutine finds while that is being stored.
type nextChain struct {
	worker           *worker
	from, run, spare []uint64
}

// frontierIsOneState reports whether a single state is all that is yet to be expanded. The last
// state of a layer is not, if the others have found new ones.
func (s *search) frontierIsOneState() bool {
	return s.States == s.JournaledStates && len(s.Stack) == 0 && len(s.Todo) == 1 && total(s.Todo) == 1
}

// followChain speeds through layers of one state, as a counter has millions of. A round for each
// would wait for one cache miss at a time. So this follows single successors without asking whether
// they are new, and then adds the whole chain at once. That is safe because nothing else waits to be
// expanded: every old state has been, so once the chain meets an old state, all that follows is old too.
// It reports whether it took a step.
func (s *search) followChain() bool {
	w, only, words := s.workers[0], s.Todo[0], s.set.Words()
	state, err := w.reader.Read(s.set.Store, &s.set.Logs[only.Shard], only.From, only.To, words)
	if err != nil {
		s.fault = err
		return true
	}
	ahead := &s.ahead
	run := ahead.run
	if !slices.Equal(ahead.from, state) {
		run = s.follow(w, run[:0], state, s.chainLength(0))
	}
	ahead.run, ahead.spare, ahead.from = ahead.spare, run, ahead.from[:0]
	if len(run) == 0 {
		return false
	}
	var next sync.WaitGroup
	if len(run) > parallelFrom {
		s.allocateBuckets(w)
		s.findNextChain(&next, run[len(run)-words:], s.chainLength(len(run)/words))
	}
	w.partition(run, words)
	before := s.States
	s.insert(1)
	fresh := int(s.States - before)
	s.Transitions += int64(min(fresh+1, len(run)/words))
	s.journalChain(w, run[:fresh*words], words)
	if fresh*words < len(run) {
		s.Todo = s.Todo[:0]
	}
	next.Wait()
	s.collect(1)
	return true
}

func (s *search) findNextChain(done *sync.WaitGroup, from []uint64, n int) {
	ahead := &s.ahead
	if ahead.worker == nil {
		ahead.worker = &worker{expander: s.system.NewExpander()}
	}
	ahead.from = append(ahead.from, from...)
	find := func() { ahead.run = s.follow(ahead.worker, ahead.run[:0], ahead.from, n) }
	if len(s.workers) == 1 {
		find()
	} else {
		done.Go(find)
	}
}

// chainLength grows with the depth, so the work that is wasted past the end of a chain stays a small share.
func (s *search) chainLength(pending int) int {
	n := min(1+s.Layers/8, int64(1+max(longestChain, s.budget.bucketWords/4)/s.set.Words()))
	if limit := s.options.Limits.MaxStates; limit > 0 {
		n = min(n, limit+1-s.States-int64(pending))
	}
	return int(n)
}

// follow appends up to n states to run, each the only successor of the last.
func (s *search) follow(w *worker, run, state []uint64, n int) []uint64 {
	b, words := &w.batch, len(state)
	b.Settled = s.settled
	for steps := 1; len(run) < n*words; steps++ {
		b.Reset(words)
		if w.expander.Expand(state, b) == 0 || len(b.Next) != words || b.Failed > 0 || len(b.Marks) > 0 {
			break
		}
		run = append(run, b.Next...)
		if steps%followLoopEvery == 0 {
			if s.ctx.Err() != nil || s.system.Bytes() > s.budget.systemRoom {
				break
			}
			run = w.expander.FollowLoop(slices.Grow(run, n*words-len(run)), run[len(run)-words:], n-len(run)/words, s.settled)
		}
		state = run[len(run)-words:]
	}
	return run
}

// journalChain makes a layer of each state, and leaves the last to be expanded.
func (s *search) journalChain(w *worker, run []uint64, words int) {
	w.entries = w.entries[:0]
	for ; len(run) > 0; run = run[words:] {
		shard := visited.ShardOf(space.Hash(run[:words]))
		w.entries = append(w.entries, journalEntry(shard, 1, true))
		s.Journaled[shard]++
		s.Todo[0] = span{Shard: shard, From: s.Journaled[shard] - 1, To: s.Journaled[shard]}
	}
	s.Journal.Append(s.set.Store, w.entries, 1, s.set.BlockWords)
	s.Layers, s.JournaledStates = s.Layers+int64(len(w.entries)), s.States
}
