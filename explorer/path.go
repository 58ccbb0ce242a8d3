package explorer

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"

	"acton/explorer/internal/visited"
	"acton/internal/space"
)

// A journal entry says how many states a layer added to a shard.
const (
	opensLayer = 1 << 63
	countBits  = 48
)

func journalEntry(shard int, count int64, first bool) uint64 {
	entry := uint64(shard)<<countBits | uint64(count)
	if first {
		entry |= opensLayer
	}
	return entry
}

// journalReader reads the journal backwards.
type journalReader struct {
	search  *search
	ends    [visited.Shards]int64
	next    int64 // entries before this one are unread
	entries []uint64
	reader  visited.Reader
}

var errJournal = errors.New("the record of the search's layers does not match its states")

// previous appends the spans of the layer before the last one that it gave.
func (r *journalReader) previous(spans []span) ([]span, error) {
	for {
		if len(r.entries) == 0 {
			if err := r.fill(); err != nil {
				return nil, err
			}
		}
		entry := r.entries[len(r.entries)-1]
		r.entries = r.entries[:len(r.entries)-1]
		shard, count := int(entry&^opensLayer>>countBits), int64(entry&(1<<countBits-1))
		if shard >= visited.Shards || count > r.ends[shard] || count == 0 {
			return nil, errJournal
		}
		spans = append(spans, span{Shard: shard, From: r.ends[shard] - count, To: r.ends[shard]})
		if r.ends[shard] -= count; entry&opensLayer != 0 {
			return spans, nil
		}
	}
}

func (r *journalReader) fill() (err error) {
	if r.next == 0 {
		return errJournal
	}
	journal := &r.search.Journal
	from := journal.Tail.First
	if r.next <= from {
		from = journal.Blocks[sort.Search(len(journal.Blocks), func(i int) bool { return journal.Blocks[i].First >= r.next })-1].First
	}
	r.entries, err = r.reader.Read(r.search.set.Store, journal, from, r.next, 1)
	r.next = from
	return err
}

// findPaths finds a way to a state of each kind of mark, and enters it in paths.
//
// States have no parent pointers. Instead this walks back through the layers, expands each
// again, and keeps the states that have a successor among those kept before. It then goes
// forward by the first successor that was kept. Breadth first, that gives a shortest path,
// with ties broken by actor and choice. One walk serves all the kinds.
func (s *search) findPaths(kinds []space.Kind, paths map[space.Kind]space.Path) error {
	var trails []*trail
	for _, kind := range kinds {
		if goal := s.found[kind]; s.Reexpanded || len(goal.States) == 0 {
			paths[kind] = nil
		} else {
			trails = append(trails, &trail{goal: goal, layers: []kept{{goal.flat(s.set.Words()), s.set.Words()}}})
		}
	}
	err := s.walkBack(trails)
	for i := 0; i < len(trails) && err == nil; i++ {
		var path space.Path
		if path, err = s.forward(trails[i].layers); err == nil {
			paths[trails[i].goal.Kind] = path
		}
	}
	if err != nil {
		return fmt.Errorf("the search found what it looked for, but stopped before the trace was ready: %w", err)
	}
	return nil
}

// trail is the way back from one finding, as far as it is known.
type trail struct {
	goal    *finding
	layers  []kept
	targets visited.KeySet // the states of the last of those layers
	found   finding        // their predecessors in the layer that is being expanded
}

func (s *search) walkBack(trails []*trail) error {
	back := &journalReader{search: s, ends: s.Journaled, next: s.Journal.Len()}
	for _, w := range s.workers {
		w.batch.Ordered = true
	}
	var spans []span
	var active []*trail
	for layer := s.Layers - 1; layer >= 0 && len(trails) > 0; layer-- {
		active = active[:0]
		for _, t := range trails {
			if layer < t.goal.Layer || s.options.DepthFirst && layer == t.goal.Layer {
				active = append(active, t)
			}
		}
		var err error
		if s.cluster.holds(layer) {
			err = s.cluster.predecessors(layer, active)
		} else if spans, err = back.previous(spans[:0]); err == nil {
			err = s.predecessors(spans, active)
		}
		if err != nil {
			return err
		}
		for _, t := range active {
			if len(t.found.States) > 0 {
				t.layers, t.found.States = append(t.layers, kept{t.found.flat(s.set.Words()), s.set.Words()}), t.found.States[:0]
			}
		}
	}
	return nil
}

// kept is the states of one layer from which the goal can be reached.
type kept struct {
	states []uint64
	words  int
}

func (k kept) fill(set *visited.KeySet, words int) {
	set.Reset(len(k.states)/k.words, words)
	if k.words == words {
		set.Add(k.states)
	} else {
		set.Add(space.Widen(nil, k.states, k.words, words))
	}
}

// predecessors expands some states, and adds those that lead to the end of a trail to its found.
func (s *search) predecessors(spans []span, trails []*trail) error {
	for len(spans) > 0 && len(trails) > 0 {
		if s.ctx.Err() != nil {
			return context.Cause(s.ctx)
		}
		if s.system.Bytes() > s.options.Limits.Memory {
			return s.systemTooLarge()
		}
		for _, t := range trails {
			t.layers[len(t.layers)-1].fill(&t.targets, s.set.Words())
		}
		workers := s.workersFor(total(spans))
		q := s.newQueue(&spans, workers)
		s.inParallel(workers, func(w *worker) {
			for q.take(w) {
				if !s.successors(w, func(states []uint64) bool { return s.match(w, states, trails, q) }) {
					q.giveBack(w)
					return
				}
			}
		})
		if s.collect(workers); s.fault != nil {
			return s.fault
		}
	}
	return nil
}

// match looks through the successors in the worker's batch, and reports whether to go on.
func (s *search) match(w *worker, states []uint64, trails []*trail, q *queue) bool {
	b := &w.batch
	for _, t := range trails {
		t.targets.Match(b.Next, func(index, _ int) {
			state := states[sort.SearchInts(b.Ends, (index+1)*b.Words)*b.Words:][:b.Words]
			q.mu.Lock()
			defer q.mu.Unlock()
			t.found.add(w.expander, state)
		})
	}
	return s.ctx.Err() == nil
}

// forward turns the kept layers into a path. It starts at the initial state that is nearest to the goal,
// since the way back of a depth-first search may pass one before it ends.
func (s *search) forward(trail []kept) (space.Path, error) {
	words, w := s.set.Words(), s.workers[0]
	var path space.Path
	var targets visited.KeySet
	first := func(states []uint64, of kept) bool {
		of.fill(&targets, words)
		at := -1
		targets.Match(states, func(index, _ int) {
			if at < 0 {
				at = index
				path = append(path, slices.Clone(states[at*words:][:words]))
			}
		})
		return at >= 0
	}
	initial := s.system.Initial()
	start := slices.IndexFunc(trail, func(k kept) bool { return first(initial, k) })
	if start < 0 {
		return nil, errJournal
	}
	for _, next := range slices.Backward(trail[:start]) {
		w.batch.Reset(words)
		if w.expander.Expand(path[len(path)-1], &w.batch) == 0 && s.ctx.Err() != nil {
			return nil, context.Cause(s.ctx)
		}
		if !first(w.batch.Next, next) {
			return nil, errJournal
		}
	}
	return path, nil
}

// sampleSize is how many states are enough to tell what varies most.
const sampleSize = 1 << 14

// sample reads states at even distances through the logs. What cannot be read is left out.
func (s *search) sample() [][]uint64 {
	const run = 16 // states in a row, to spare the disk
	var states [][]uint64
	reader, words := &s.workers[0].reader, s.set.Words()
	stride := run * (1 + s.States*int64(1+words/16)/sampleSize)
	for shard := range s.set.Logs {
		log := &s.set.Logs[shard]
		for from := int64(0); from < log.Len(); from += stride {
			part, _ := reader.Read(s.set.Store, log, from, from+run, words)
			states = slices.AppendSeq(states, slices.Chunk(slices.Clone(part), words))
		}
	}
	return states
}
