package walk

import (
	"math/bits"
	"slices"

	"acton/internal/space"
)

// strategy is a way of scheduling one run. A uniform scheduler almost never lets one process get far
// ahead of another, or makes the same choice many times, and many bugs need just that.
type strategy int

const (
	uniform strategy = iota
	// prioritised always runs the enabled process of the highest priority. At a few points the
	// running process drops to the lowest, as in probabilistic concurrency testing (PCT).
	prioritised
	// starving runs one process only when nothing else can run.
	starving
	// biased favours some moves over others throughout the run.
	biased
	strategies
)

// scheduler picks the steps of one run. It scores each step, and the highest score wins. Where the
// processes are fixed, it first puts them in order, so that the system need find the steps of only one.
type scheduler struct {
	strategy strategy
	seed     uint64
	random   uint64
	order    []int32 // the processes, the most preferred first; nil if they are not fixed
	// Faults are preferred at one step in 2^faultShift, and otherwise taken only if nothing else is left.
	faultShift uint64
	// demoted lists the processes that have dropped to the lowest priority, the lowest last.
	demoted []int
	changes int    // how many more will drop
	wait    uint64 // steps until the next does
	gap     uint64 // the longest such wait
}

const mostChanges = 3

func (s *scheduler) reset(seed uint64, run int64, processes int) {
	own := space.Mix(space.Mix(0, seed), uint64(run))
	*s = scheduler{strategy: strategy(run) % strategies, seed: own, random: own, demoted: s.demoted[:0], order: s.order[:0]}
	for i := range processes {
		other := s.below(uint64(i + 1))
		s.order = append(s.order, int32(i))
		s.order[i], s.order[other] = s.order[other], s.order[i]
	}
	// How long a run is cannot be known beforehand, so these are drawn on a logarithmic scale.
	s.faultShift, s.gap = 1+s.below(7), 4<<s.below(7)
	switch s.strategy {
	case prioritised:
		s.changes, s.wait = int(s.below(mostChanges+1)), s.below(s.gap)
	case starving:
		s.changes, s.wait = 1, s.below(s.gap)*s.below(2)
	}
}

// next is the wyrand generator.
func (s *scheduler) next() uint64 {
	s.random += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(s.random, s.random^0xe7037ed1a0b428db)
	return hi ^ lo
}

func (s *scheduler) below(n uint64) uint64 {
	hi, _ := bits.Mul64(s.next(), n)
	return hi
}

// shuffled is how many of the first processes are drawn anew for each step. One of them can usually step.
const shuffled = 3

// prefer returns the order of the processes for the next step.
func (s *scheduler) prefer() []int32 {
	if s.strategy == prioritised {
		return s.order
	}
	free, random := s.order[:max(0, len(s.order)-len(s.demoted))], s.next()
	for i := range min(shuffled, len(free)) {
		var other uint64
		other, random = bits.Mul64(random, uint64(len(free)-i))
		free[i], free[i+int(other)] = free[i+int(other)], free[i]
	}
	return s.order
}

// pick returns which of the walker's steps to take.
func (s *scheduler) pick(w *walker) (step int) {
	if len(w.steps) > 1 {
		step = s.best(w)
	}
	if s.changes > 0 {
		if s.wait--; s.wait > s.gap { // it has passed zero
			s.demote(w.move(w.steps[step].Label).process)
		}
	}
	return step
}

func (s *scheduler) demote(process int) {
	s.demoted, s.changes, s.wait = append(s.demoted, process), s.changes-1, s.below(s.gap)
	if at := slices.Index(s.order, int32(process)); at >= 0 {
		s.order = append(slices.Delete(s.order, at, at+1), int32(process))
	}
}

func (s *scheduler) best(w *walker) int {
	preferFaults := s.next()>>(64-s.faultShift) == 0
	best, highest := 0, uint64(0)
	for i, step := range w.steps {
		m := w.move(step.Label)
		score := s.score(m)
		if m.fault == preferFaults {
			score |= 1 << 63
		}
		if score > highest {
			best, highest = i, score
		}
	}
	return best
}

// score has a rank in bits 32 to 62, and breaks ties by the random bits below.
func (s *scheduler) score(m *move) uint64 {
	const top = 1 << 62
	random := s.next() >> 32
	switch s.strategy {
	case uniform:
		return random
	case biased:
		return random >> (space.Mix(s.seed, m.identity) >> 62)
	}
	for i := len(s.demoted) - 1; i >= 0; i-- {
		if s.demoted[i] == m.process {
			return uint64(mostChanges-i)<<32 | random
		}
	}
	if s.strategy == starving {
		return top | random
	}
	return top | space.Mix(s.seed, uint64(m.process))>>34<<32 | random
}

// depthOf varies the length of runs. Each class is four times as deep and a quarter as frequent as
// the last, so all get about the same share of the steps.
func depthOf(run int64) int {
	const shallowest, classes = 256, 5
	return shallowest << (2 * min(classes-1, bits.TrailingZeros64(uint64(run/int64(strategies)+1))/2))
}
