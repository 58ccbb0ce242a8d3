package buchi

import (
	"cmp"
	"encoding/binary"
	"iter"
	"slices"
)

const (
	gone = ^uint32(0)
	// maxMergeWork bounds the rows that merging reads. It saves time, so it must not take much.
	maxMergeWork = 1 << 20
)

// from yields a state's moves on every letter.
func (a *Automaton) from(state uint32) iter.Seq[Move] {
	return func(yield func(Move) bool) {
		for letter := range uint32(a.letters) {
			for _, m := range a.Moves(state, letter) {
				if !yield(m) {
					return
				}
			}
		}
	}
}

// pruned drops the states that cannot lead to acceptance, and finds the cycling moves.
func (a *Automaton) pruned() *Automaton {
	component, members := a.components()
	accepts, useful := make([]bool, len(members)), make([]bool, len(members))
	for c, states := range members {
		var postponed []int32
		cyclic := false
		for _, state := range states {
			for m := range a.from(state) {
				switch {
				case component[m.To] != c:
					useful[c] = useful[c] || useful[component[m.To]]
				case cyclic:
					postponed = Common(postponed, m.Postponed)
				default:
					postponed, cyclic = m.Postponed, true
				}
			}
		}
		accepts[c] = cyclic && len(postponed) == 0
		useful[c] = useful[c] || accepts[c]
	}
	names := make([]uint32, a.States)
	var kept []int // the component of each state that stays
	for state, c := range component {
		if names[state] = gone; useful[c] {
			names[state], kept = uint32(len(kept)), append(kept, c)
		}
	}
	small := a.renamed(names)
	small.cycling = make([][]Move, len(small.rows))
	for i, row := range small.rows {
		if c := kept[i/a.letters]; accepts[c] {
			small.cycling[i] = slices.DeleteFunc(slices.Clone(row), func(m Move) bool { return kept[m.To] != c })
		}
	}
	return small
}

// components finds the strongly connected components by Tarjan's method, each after
// those that it leads to. It recurses no deeper than maxStates.
func (a *Automaton) components() (component []int, members [][]uint32) {
	component = make([]int, a.States)
	height := make([]uint32, a.States) // on the stack, from 1
	var stack []uint32
	var visit func(state uint32) uint32
	visit = func(state uint32) uint32 {
		if height[state] != 0 {
			return height[state]
		}
		stack = append(stack, state)
		low := uint32(len(stack))
		height[state] = low
		for m := range a.from(state) {
			low = min(low, visit(m.To))
		}
		if low == height[state] {
			for _, member := range stack[low-1:] {
				component[member], height[member] = len(members), gone
			}
			members, stack = append(members, slices.Clone(stack[low-1:])), stack[:low-1]
		}
		return low
	}
	for state := range uint32(a.States) {
		visit(state)
	}
	return component, members
}

// merged makes one state of each class of bisimilar states.
func (a *Automaton) merged() *Automaton {
	names, classes := make([]uint32, a.States), 1
	for work := len(a.rows); work <= maxMergeWork; work += len(a.rows) {
		finer, numbers := make([]uint32, a.States), map[string]uint32{}
		for state := range uint32(a.States) {
			key := a.signature(state, names)
			if _, known := numbers[key]; !known {
				numbers[key] = uint32(len(numbers))
			}
			finer[state] = numbers[key]
		}
		if len(numbers) == classes || len(numbers) == a.States {
			return a.renamed(finer)
		}
		names, classes = finer, len(numbers)
	}
	return a
}

func (a *Automaton) signature(state uint32, names []uint32) string {
	key := binary.AppendUvarint(nil, uint64(names[state]))
	for letter := range uint32(a.letters) {
		for _, m := range renamedRow(a.Moves(state, letter), names) {
			key = appendKey(binary.AppendUvarint(key, uint64(m.To)+1), m.Postponed)
		}
		key = append(key, 0)
	}
	return string(key)
}

// renamed gives states new names, which first appear in order. The first state of a name stands for all.
func (a *Automaton) renamed(names []uint32) *Automaton {
	renamed := &Automaton{letters: a.letters}
	for state, name := range names {
		if name != uint32(renamed.States) {
			continue
		}
		renamed.States++
		for letter := range uint32(a.letters) {
			renamed.rows = append(renamed.rows, renamedRow(a.Moves(uint32(state), letter), names))
		}
	}
	return renamed
}

func renamedRow(row []Move, names []uint32) []Move {
	var moves []Move
	for _, m := range row {
		if names[m.To] != gone {
			moves = append(moves, Move{To: names[m.To], Postponed: m.Postponed})
		}
	}
	order := func(x, y Move) int { return cmp.Or(cmp.Compare(x.To, y.To), slices.Compare(x.Postponed, y.Postponed)) }
	slices.SortFunc(moves, order)
	return slices.CompactFunc(moves, func(x, y Move) bool { return order(x, y) == 0 })
}
