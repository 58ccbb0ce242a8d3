package explorer

import (
	"cmp"
	"context"
	"errors"
	"runtime/debug"
	"time"

	"acton/explorer/internal/visited"
	"acton/internal/space"
)

// budget is how the memory limit is shared out. Tables get what the rest leaves,
// since they alone can be given up.
type budget struct {
	systemRoom  int64 // bytes for the system and the tables together
	bucketWords int   // for each worker's successors in one round
	mostWords   int   // the same, once tables are missing
	logBytes    int64 // for logs in memory
	blockWords  int

	system     int64 // what the system took when the tables last got their share
	alongside  int64 // what the work beside the search holds
	candidates int64 // successors since the last check
	scanned    int64
	wasted     int64 // states read back during the present streak of poor rounds
	poor       int   // the length of that streak
}

const (
	// processBytes is what the program takes before it holds a state.
	processBytes = 12 << 20
	// mostSlack is kept from the tables, for their pool's unused pages and the collector's lag.
	mostSlack = 12 << 20
	// roundWords is the least room for a worker's successors. Past that, the workers together get
	// one word for every statesPerWord stored states, and past largeRound a quarter of that.
	roundWords    = 1 << 19
	statesPerWord = 2
	largeRound    = 1 << 22
	spanBytes     = 2 * 24
)

// divideMemory shares out the memory limit at the start of a search.
func (s *search) divideMemory() {
	memory, b := s.options.Limits.Memory, &s.budget
	b.blockWords = s.set.BlockWords
	if memory < 128<<20 {
		b.blockWords /= 4
	}
	b.logBytes = min(memory/32, 24<<20)
	buckets := memory / 5
	b.mostWords = max(1, int(buckets/10)/len(s.workers))
	b.bucketWords = min(roundWords, b.mostWords)
	b.systemRoom = memory - processBytes - buckets - b.logBytes - int64(8*b.blockWords*visited.Shards)
	if s.tuning.budget != nil {
		s.tuning.budget(b)
	}
	if s.set.BlockWords = b.blockWords; s.folder == nil {
		s.set.Store.InMemory = b.logBytes
	}
	s.allow(s.system.Bytes())
}

// allow leaves the system room to grow, because taking memory back from the tables is slow.
func (s *search) allow(held int64) {
	s.budget.system = held + held/2
	limits := &s.options.Limits
	if s.set.Allow(cmp.Or(s.tuning.tables, s.budget.systemRoom-s.budget.system-min(limits.Memory/8, mostSlack))) && limits.OwnsProcess {
		debug.FreeOSMemory()
	}
}

// check runs between rounds. It enforces the limits, moves memory from the tables to the system, and saves the
// checkpoint when that is due. It returns what must stop the search. After most small rounds it only looks at the context.
func (s *search) check() error {
	if s.ctx.Err() != nil {
		return context.Cause(s.ctx)
	}
	b := &s.budget
	if s.rounds++; s.rounds%64 != 1 && b.candidates < parallelFrom && !s.tuning.saveOften {
		return nil
	}
	s.publish()
	if err := s.set.Store.Err(); err != nil {
		return diskCutoff(err)
	}
	system, stack := s.system.Bytes()+b.alongside, int64(spanBytes*len(s.Stack))
	switch memory := s.options.Limits.Memory; {
	case b.systemRoom <= 0:
		return space.OutOfMemory("a search to start", memory)
	case system+stack > b.systemRoom && stack > system:
		return space.OutOfMemory("the depth-first stack", memory, "A breadth-first search keeps its frontier on disk: try --search bfs.")
	case system+stack > b.systemRoom:
		return s.systemTooLarge()
	case system+stack > b.system:
		s.allow(system + stack)
	}
	// The more of a layer one round holds, the more of its repeats never reach a table.
	wanted, filled := int(s.States/statesPerWord)*s.set.Words(), 2*int(b.candidates)*s.set.Words() >= b.bucketWords
	if filled && min(wanted, largeRound+wanted/4)/len(s.workers) >= 2*b.bucketWords {
		b.bucketWords = min(2*b.bucketWords, b.mostWords)
	}
	if s.thrashing() {
		return space.OutOfMemory("a search this narrow: each of its few new states means reading all the old ones from disk",
			s.options.Limits.Memory)
	}
	if s.folder != nil && (s.tuning.saveOften || time.Now().After(s.saveAt)) {
		return s.save()
	}
	return nil
}

func (s *search) systemTooLarge() error {
	return space.OutOfMemory("the intern tables of the actors' own states and messages, which cannot move to disk", s.options.Limits.Memory)
}

// A round is poor if it reads back this many states for each successor. The end of
// every large search has some; an endless narrow one has nothing else.
const (
	poorRatio  = 1000
	poorChecks = 32
	poorStates = 10_000_000_000
)

// thrashing reports whether the search spends nearly all its time reading old states from disk.
func (s *search) thrashing() bool {
	b := &s.budget
	scanned := s.set.Scanned.Load() - b.scanned
	if b.scanned += scanned; scanned > 0 {
		b.bucketWords = b.mostWords // fewer rounds mean fewer readings of the logs
	}
	if b.poor, b.wasted = b.poor+1, b.wasted+scanned; scanned <= poorRatio*b.candidates {
		b.poor, b.wasted = 0, 0
	}
	b.candidates = 0
	return b.poor > poorChecks && b.wasted > poorStates
}

func (s *search) publish() {
	if g := s.options.Gauge; g != nil {
		g.States.Store(s.States)
		g.Transitions.Store(s.Transitions)
		g.Depth.Store(int64(s.counts().Depth))
		g.Frontier.Store(s.States - s.JournaledStates + total(s.Todo) + total(s.Stack))
	}
}

func diskCutoff(err error) error {
	advice := "Free some space, or name another folder with TMPDIR or --checkpoint."
	if errors.Is(err, visited.ErrDiskLimit) {
		advice = "Raise the limit with --disk, or make the model smaller."
	}
	return &space.Cutoff{Reason: err.Error(), Advice: []string{advice}}
}
