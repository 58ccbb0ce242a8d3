package explorer

import (
	"cmp"
	"slices"

	"acton/internal/space"
)

// mostFound is how many equally near states compete for a trace.
const mostFound = 1024

// finding holds the states of one layer that have one kind of mark. Workers meet them in any order,
// so when there are too many it keeps those of the lowest rank, which are the same in every run.
type finding struct {
	Kind   space.Kind `schema:"kind"`
	Layer  int64      `schema:"layer"`
	States []ranked   `schema:"states"`
}

type ranked struct {
	Rank  uint64   `schema:"rank"`
	Words []uint64 `schema:"words"`
}

func (f *finding) add(e space.Expander, state []uint64) {
	rank := e.Rank(state)
	if len(f.States) < mostFound || rank < f.States[mostFound-1].Rank {
		f.insert(ranked{Rank: rank, Words: slices.Clone(state)})
	}
}

func (f *finding) insert(state ranked) {
	at, there := slices.BinarySearchFunc(f.States, state.Rank, func(r ranked, rank uint64) int { return cmp.Compare(r.Rank, rank) })
	if !there {
		f.States = slices.Insert(f.States, at, state)
		f.States = f.States[:min(len(f.States), mostFound)]
	}
}

// flat returns the states side by side.
func (f *finding) flat(words int) []uint64 {
	var states []uint64
	for _, state := range f.States {
		states = space.Widen(states, state.Words, len(state.Words), words)
	}
	return states
}

// note records a marked state in the findings of a worker.
func (s *search) note(w *worker, kind space.Kind, state []uint64) {
	if w.found == nil {
		w.found = map[space.Kind]*finding{}
	}
	if w.found[kind] == nil {
		w.found[kind] = &finding{Kind: kind, Layer: s.Layers - 1}
	}
	if kind == space.LimitStep {
		w.limits++
	}
	if kind < space.FirstGoal || slices.Contains(s.options.Witnesses, kind) {
		w.found[kind].add(w.expander, state)
	}
}

// merge keeps, for each kind of mark, the states of the first layer that has any.
func (s *search) merge(w *worker) {
	for kind, found := range w.found {
		first := s.found[kind]
		switch {
		case first == nil:
			s.found[kind] = found
		case first.Layer == found.Layer:
			for _, state := range found.States {
				first.insert(state)
			}
		case kind >= space.FirstGoal:
			s.settled = append(s.settled, make([]bool, max(0, int(kind)+1-len(s.settled)))...)
			s.settled[kind] = true
		}
	}
	clear(w.found)
}
