// Package explorer searches a transition system. It knows nothing of actors.
//
// The problem is to store tens of millions of states a second, exactly, on many cores. The usual
// shared hash table costs a lock or an atomic write for each state, and a cache miss that nothing
// overlaps. So this is a level-synchronous search with delayed duplicate detection: successors are
// gathered first, and compared with the visited set in large batches.
//
// The search goes layer by layer. Breadth first, a layer is all the states that the last one found.
// Depth first, it is the newest few on a stack. A layer takes one or more rounds, each of two phases.
// First the workers expand states, and partition the successors by hash into shards. Then each worker
// takes whole shards, and appends the new states to those shards' logs. No shard has two workers at
// once, so no state needs a lock.
//
// The frontier is a list of ranges of the logs, and a journal records which ranges each layer added.
// The invariant between rounds is that every stored state is expanded, or lies in Todo or Stack, or
// is not in the journal yet. That is why a checkpoint is little more than the logs, and why a trace
// can be rebuilt without parent pointers.
package explorer

import (
	"context"
	"errors"
	"maps"
	"math/bits"
	"os"
	"slices"
	"time"

	"acton/explorer/internal/checkpoint"
	"acton/explorer/internal/visited"
	"acton/internal/host"
	"acton/internal/result"
	"acton/internal/space"
)

// Search explores a system until it is done, meets a mark that ends it, or is cut
// short. An error means that the checkpoint cannot be used.
func Search(ctx context.Context, system space.System, o space.Options) (*space.Outcome, error) {
	return searchWith(ctx, system, o, tuning{})
}

// tuning lets tests cause on a small system what a large one meets, such as a full disk or a lack of memory.
type tuning struct {
	cache     func(visited.Cache) visited.Cache
	file      func(visited.File) visited.File
	budget    func(*budget)
	tables    int64 // if not 0, the bytes that tables get
	saveOften bool
}

// search is one search under way. Only the goroutine that runs explore changes it between rounds.
type search struct {
	position
	ctx     context.Context
	system  space.System
	options space.Options
	tuning  tuning
	set     *visited.Set
	workers []*worker
	budget  budget
	folder  *checkpoint.Folder
	saveAt  time.Time
	cluster *coordinator // nil for a search in this process
	// spilledTo is the folder of the file of states, if that is itself in memory.
	spilledTo string

	found    map[space.Kind]*finding
	grown    shardSet // the shards whose logs may have states that are not in the journal
	ahead    nextChain
	settled  []bool // by kind: goals whose nearest states have all been found
	scanOnly bool   // the search will end with this layer, so successors are not kept
	limits   int    // steps that outran a limit
	fault    error
	rounds   int
}

// position is how far a search has come. With the logs and the findings, it is all that a checkpoint holds.
type position struct {
	Layers          int64                 `schema:"layers"`
	Todo            []span                `schema:"todo"`             // what is left of the newest layer
	Stack           []span                `schema:"stack"`            // depth first: states that wait for a later layer
	Journaled       [visited.Shards]int64 `schema:"journaled"`        // how much of each log the journal covers
	JournaledStates int64                 `schema:"journaled_states"` // the sum of Journaled
	States          int64                 `schema:"states"`
	Transitions     int64                 `schema:"transitions"`
	Journal         visited.Log           `schema:"journal"`
	// Reexpanded says that the first layer holds the states of an earlier search as well as the initial ones.
	Reexpanded bool `schema:"reexpanded"`
}

// span is a range of a shard's log.
type span struct {
	Shard int   `schema:"shard"`
	From  int64 `schema:"from"`
	To    int64 `schema:"to"`
}

func total(spans []span) int64 {
	var n int64
	for _, s := range spans {
		n += s.To - s.From
	}
	return n
}

// shardSet is a bit set of shards.
type shardSet [visited.Shards / 64]uint64

func (s *shardSet) add(shard int) { s[shard/64] |= 1 << (shard % 64) }

func (s *shardSet) fill() {
	for i := range s {
		s[i] = ^uint64(0)
	}
}

// take removes and returns the lowest shard, or -1.
func (s *shardSet) take() int {
	for i, word := range s {
		if word != 0 {
			s[i] &= word - 1
			return i*64 + bits.TrailingZeros64(word)
		}
	}
	return -1
}

// patience is how long a cancelled search may take to finish its round. After that the round is given
// up, and the checkpoint stays at its last save.
const patience = time.Second

func searchWith(ctx context.Context, system space.System, o space.Options, t tuning) (*space.Outcome, error) {
	s := &search{ctx: ctx, system: system, options: o, tuning: t}
	s.found = map[space.Kind]*finding{}
	if o.Checkpoint.Folder != "" {
		var err error
		if s.folder, err = checkpoint.Open(o.Checkpoint.Folder); err != nil {
			return nil, err
		}
		defer s.folder.Close()
	}
	var err error
	if s.set, err = visited.New(s.newStore(), system.Words(), t.cache); err != nil {
		return nil, err
	}
	defer s.set.Close()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(patience, func() { s.set.Store.Interrupt.Store(true) }) })()
	outcome := &space.Outcome{}
	if err := s.resume(outcome); errors.Is(err, visited.ErrInterrupted) {
		return &space.Outcome{Cut: context.Cause(ctx)}, nil
	} else if err != nil {
		return nil, err
	}
	for range max(1, o.Workers) {
		s.workers = append(s.workers, &worker{expander: system.NewExpander()})
	}
	s.divideMemory()
	if !outcome.Resumed {
		// The manifest comes first, so that states without one are a sign of damage.
		if err := s.save(); err != nil {
			return nil, err
		}
	}
	if outcome.Restarted {
		s.folder.RemoveStates()
	}
	if s.Layers == 0 {
		s.workers[0].partition(system.Initial(), s.set.Words())
		s.insert(1)
	}
	if o.Cluster != nil {
		members, err := enlist(ctx, o.Cluster, o.Limits.Disk)
		if refused, ok := errors.AsType[refusal](err); ok {
			return nil, refused.error
		} else if err != nil {
			outcome.Counts, outcome.Cut = s.counts(), err
			return outcome, nil
		}
		s.cluster = &coordinator{membership: members, s: s}
		defer s.cluster.finish(outcome)
	}
	outcome.Cut = s.explore()
	s.conclude(outcome)
	outcome.MemoryFolder = s.spilledTo
	return outcome, nil
}

func (s *search) newStore() *visited.Store {
	store, folder := &visited.Store{Disk: s.options.Limits.Disk}, os.TempDir()
	open := func(bool) (*os.File, error) { return host.TempFile() }
	if s.folder != nil {
		open, folder = s.folder.OpenStates, s.options.Checkpoint.Folder
	}
	if store.Disk == 0 {
		store.Disk = host.Disk(folder)
	}
	store.Open = func(create bool) (visited.File, error) {
		file, err := open(create)
		if err == nil && host.InMemory(folder) {
			s.spilledTo = folder
		}
		if err == nil && s.tuning.file != nil {
			return s.tuning.file(file), nil
		}
		return file, err
	}
	return store
}

// explore returns why the search was cut short, if it was.
func (s *search) explore() error {
	var over error
	for s.fault == nil {
		_, ended := s.ending()
		if ended = ended || s.goalsMet(); !ended && over == nil {
			// The rest of the layer is still looked at, so that the verdict does not
			// depend on where a round happened to end. A checkpoint must not see that.
			if over = s.overLimit(); over != nil {
				if err := s.save(); err != nil {
					return err
				}
				s.folder = nil
			}
		}
		s.scanOnly = over != nil || ended
		if s.scanOnly && (len(s.Todo) == 0 || s.options.DepthFirst || s.limits > mostLimits) {
			if !ended {
				return over
			}
			return s.saveLast(nil)
		}
		if len(s.Todo) == 0 && s.cluster != nil && s.cluster.isWide() {
			return s.cluster.explore()
		}
		if len(s.Todo) == 0 && !s.nextLayer() {
			return s.saveLast(nil)
		}
		if cut := s.check(); cut != nil {
			return s.saveLast(cut)
		}
		if s.scanOnly || !s.frontierIsOneState() || !s.followChain() {
			s.round()
		}
	}
	if errors.Is(s.fault, visited.ErrInterrupted) {
		return context.Cause(s.ctx)
	}
	return diskCutoff(s.fault)
}

// overLimit returns why the search may store no more states, or nil.
func (s *search) overLimit() (err error) {
	states, limit := s.States, s.options.Limits.MaxStates
	if limit > 0 {
		states = min(states, limit)
	}
	if s.options.Alongside != nil {
		s.budget.alongside, err = s.options.Alongside(states)
	}
	if s.States > states {
		return space.TooManyStates(limit)
	}
	return err
}

// mostLimits ends a layer early when its steps keep using up their whole budget.
const mostLimits = 8

// ending returns the mark that ends the search, if there is one.
func (s *search) ending() (space.Kind, bool) {
	for kind := space.BadState; kind < space.FirstGoal && len(s.found) > 0; kind++ {
		if s.found[kind] != nil {
			return kind, true
		}
	}
	return 0, false
}

// goalsMet reports whether the search was only for some goals, and has met them all.
func (s *search) goalsMet() bool {
	return s.options.OnlyWitnesses && !slices.ContainsFunc(s.options.Witnesses, func(goal space.Kind) bool { return s.found[goal] == nil })
}

// A depth-first layer grows with the search. A small search dives one state at a
// time, and a large one has enough work to share.
const (
	sequentialStates = 1 << 13
	layerShare       = 48
	widestLayer      = 1 << 18
)

// nextLayer journals the new states and picks the next to expand. It reports whether there are any.
func (s *search) nextLayer() bool {
	s.Todo = s.closeLayer(s.Todo[:0])
	if s.options.DepthFirst {
		s.Stack = append(s.Stack, s.Todo...)
		s.Todo = takeStates(&s.Stack, s.Todo[:0], min(1+max(0, s.States-sequentialStates)/layerShare, widestLayer))
	}
	return len(s.Todo) > 0
}

// closeLayer journals the states that were added since it last ran, and appends them to spans.
func (s *search) closeLayer(spans []span) []span {
	entries := s.workers[0].entries[:0]
	for shard := s.grown.take(); shard >= 0; shard = s.grown.take() {
		if end := s.set.Logs[shard].Len(); end > s.Journaled[shard] {
			spans = append(spans, span{Shard: shard, From: s.Journaled[shard], To: end})
			entries = append(entries, journalEntry(shard, end-s.Journaled[shard], len(entries) == 0))
			s.Journaled[shard] = end
		}
	}
	if s.workers[0].entries, s.JournaledStates = entries, s.States; len(entries) > 0 {
		s.Journal.Append(s.set.Store, entries, 1, s.set.BlockWords)
		s.Layers++
	}
	return spans
}

// takeStates moves up to n states from the end of one list to another.
func takeStates(from *[]span, to []span, n int64) []span {
	for n > 0 && len(*from) > 0 {
		last := &(*from)[len(*from)-1]
		part := *last
		part.From = max(part.From, part.To-n)
		if last.To = part.From; last.From == last.To {
			*from = (*from)[:len(*from)-1]
		}
		to, n = append(to, part), n-(part.To-part.From)
	}
	return to
}

func (s *search) counts() result.Counts {
	counts := result.Counts{States: s.States, Transitions: s.Transitions, Depth: int(max(0, s.Layers-1))}
	if _, ended := s.ending(); ended {
		counts.States = s.JournaledStates // the same for any number of workers
	} else if limit := s.options.Limits.MaxStates; limit > 0 {
		counts.States = min(counts.States, limit)
	}
	if s.options.DepthFirst || s.Reexpanded {
		counts.Depth = -1
	}
	return counts
}

func (s *search) conclude(outcome *space.Outcome) {
	outcome.Counts, outcome.Found, outcome.Reexpanded = s.counts(), map[space.Kind]space.Path{}, s.Reexpanded
	ending, ended := s.ending()
	var kinds []space.Kind
	if ended && outcome.Cut == nil {
		kinds = append(kinds, ending)
	}
	for _, kind := range slices.Sorted(maps.Keys(s.found)) {
		if slices.Contains(s.options.Witnesses, kind) {
			kinds = append(kinds, kind)
		} else if kind >= space.FirstGoal {
			outcome.Found[kind] = nil
		}
	}
	if err := s.findPaths(kinds, outcome.Found); err != nil && outcome.Cut == nil {
		outcome.Cut = err
	}
	if s.cluster.holds(s.Layers) {
		outcome.Sample = s.cluster.sample
	} else if outcome.Cut != nil || s.States > sampleSize {
		outcome.Sample = s.sample()
	}
}
