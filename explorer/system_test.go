package explorer

import (
	"context"
	"encoding/binary"
	"errors"
	"sync/atomic"

	"acton/internal/space"
)

// lattice is a system of numbers below size, with steps given by a function. Numbers
// from wideFrom on need a second word, so that states grow during a search.
type lattice struct {
	next     func(n uint64) []uint64
	bad      func(n uint64) bool
	wideFrom uint64
	wide     atomic.Bool
	bytes    atomic.Int64
	expanded atomic.Int64
	onExpand func(count int64)
}

// tangle has size states, most of them in a few wide layers.
func tangle(size uint64) *lattice {
	return &lattice{wideFrom: size, next: func(n uint64) []uint64 { return []uint64{(n + 1) % size, n * 7 % size, (n*n + 3) % size} }}
}

// rope is one state wide, apart from a few forks that join again.
func rope(size uint64) *lattice {
	return &lattice{wideFrom: size, next: func(n uint64) []uint64 {
		if n%1000 == 500 {
			return []uint64{n + 1, n + 2}
		}
		return []uint64{(n + 1) % size}
	}}
}

func (l *lattice) Words() int {
	if l.wide.Load() {
		return 2
	}
	return 1
}

func (l *lattice) Initial() []uint64           { return make([]uint64, l.Words()) }
func (l *lattice) NewExpander() space.Expander { return l }
func (l *lattice) Bytes() int64                { return l.bytes.Load() }
func (l *lattice) Rank(state []uint64) uint64  { return number(state) }

func (l *lattice) FollowLoop(run, _ []uint64, _ int, _ []bool) []uint64 { return run }

func (l *lattice) Save() ([]byte, error) { return binary.AppendUvarint(nil, uint64(l.Words())), nil }

func (l *lattice) Restore(saved []byte) error {
	if len(saved) != 1 {
		return errors.New("not a lattice")
	}
	l.wide.Store(saved[0] == 2)
	return nil
}

func number(state []uint64) uint64 {
	if len(state) > 1 {
		return state[0] + state[1]
	}
	return state[0]
}

func (l *lattice) Expand(states []uint64, out *space.Batch) int {
	count := len(states) / out.Words
	for i := range count {
		n, before := number(states[i*out.Words:][:out.Words]), len(out.Next)
		for _, next := range l.next(n) {
			if next >= l.wideFrom && out.Words == 1 {
				l.wide.Store(true)
				out.Retract(i, before, 0)
				return i
			}
			low := next
			if next >= l.wideFrom {
				low = next % 3
			}
			out.Next = append(out.Next, []uint64{low, next - low}[:out.Words]...)
			if out.Labelled {
				out.Steps = append(out.Steps, space.Step{State: int32(i)})
			}
		}
		if out.Ends = append(out.Ends, len(out.Next)); l.bad != nil && l.bad(n) {
			out.Mark(i, space.BadState)
		}
		if total := l.expanded.Add(1); l.onExpand != nil {
			l.onExpand(total)
		}
	}
	return count
}

// plain searches with a map. It returns the distance of every number, and the transitions.
func (l *lattice) plain() (map[uint64]int, int64) {
	depths, transitions := map[uint64]int{0: 0}, int64(0)
	for queue := []uint64{0}; len(queue) > 0; queue = queue[1:] {
		for _, next := range l.next(queue[0]) {
			transitions++
			if _, seen := depths[next]; !seen {
				depths[next], queue = depths[queue[0]]+1, append(queue, next)
			}
		}
	}
	return depths, transitions
}

// stopAfter returns a context that ends once the system has expanded so many more states.
func (l *lattice) stopAfter(ctx context.Context, states int64) context.Context {
	ctx, cancel := context.WithCancel(ctx)
	l.onExpand = func(count int64) {
		if count >= states {
			cancel()
		}
	}
	return ctx
}
