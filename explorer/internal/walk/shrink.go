package walk

// A random run reaches its mark by a long and aimless way. Shrinking is delta debugging on its
// moves: leave out a stretch, run the rest again, and keep the result if it still meets the mark.
// A move that is no longer on offer is skipped, so the steps that depended on the stretch go with
// it. Stretches halve in length down to one move, and single moves are tried until none can go.
// The invariant is that the path is a real one, whose last state alone has the mark.

import (
	"slices"

	"acton/internal/space"
)

// find is a run that met a mark.
type find struct {
	run   int64
	kind  space.Kind
	start int
	moves []move
}

type shrinker struct {
	*walker
	kind   space.Kind
	moves  []move
	path   space.Path // the state before each move, and the last one
	effort int64      // the steps that are left

	taken  []move
	states []uint64
}

// shrink returns a short path to a find's mark, which for a violation may be of another kind. The path is
// nil if the run cannot be made again. Once stopped says so, it returns what it has.
func shrink(w *walker, f *find, effort int64, stopped func() bool) (space.Kind, space.Path) {
	s := &shrinker{walker: w, kind: f.kind, moves: f.moves, effort: effort}
	w.start(f.start)
	if s.path = (space.Path{slices.Clone(w.state)}); !s.try(0, 0) {
		return f.kind, nil
	}
	s.cutCycles()
	for size := max(1, len(s.moves)/2); ; size = max(1, size/2) {
		before := len(s.moves)
		// Going from the end makes the cheap tries first, and removes steps before those that caused them.
		for to := before; to > 0 && s.effort > 0 && !stopped(); to = min(to-size, len(s.moves)) {
			s.try(max(0, to-size), to)
		}
		if size == 1 && len(s.moves) == before {
			return s.kind, s.path
		}
	}
}

// cutCycles leaves out each stretch that ends in the state in which it began.
func (s *shrinker) cutCycles() {
	last := map[uint64]int{}
	for i, state := range s.path {
		last[space.Hash(state)] = i
	}
	var moves []move
	var path space.Path
	for i := 0; i < len(s.path); i++ {
		if later := last[space.Hash(s.path[i])]; slices.Equal(s.path[i], s.path[later]) {
			i = later
		}
		if path = append(path, s.path[i]); i < len(s.moves) {
			moves = append(moves, s.moves[i])
		}
	}
	s.moves, s.path = moves, path
}

// try leaves out the moves from one index to another, and keeps the result if it meets the mark.
func (s *shrinker) try(from, to int) bool {
	s.put(s.path[from])
	s.taken, s.states = s.taken[:0], s.states[:0]
	words := len(s.state)
	for rest := s.moves[to:]; s.expand() == nil; s.effort-- {
		if len(s.state) > words {
			s.states, words = space.Widen(nil, s.states, words, len(s.state)), len(s.state)
		}
		if s.meets() {
			s.moves = append(s.moves[:from], s.taken...)
			s.path = slices.AppendSeq(s.path[:from+1], slices.Chunk(slices.Clone(s.states), words))
			return true
		}
		step := -1
		for ; step < 0 && len(rest) > 0; rest = rest[1:] {
			step = s.find(&rest[0])
		}
		if step < 0 {
			break
		}
		s.taken = append(s.taken, *s.move(s.steps[step].Label))
		s.take(step)
		s.states = append(s.states, s.state...)
	}
	return false
}

func (s *shrinker) meets() bool {
	if s.kind >= space.FirstGoal {
		return s.marked(s.kind)
	}
	kind, found := s.violation()
	if found {
		s.kind = kind
	}
	return found
}
