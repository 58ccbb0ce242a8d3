package buchi

import (
	"cmp"
	"encoding/binary"
	"slices"

	"acton/internal/graph/scc"
	"acton/properties/internal/budget"
)

const (
	gone = ^uint32(0)
	// maxMergeWork bounds the rows that merging reads. Merging only saves time, so it is given up if it is slow.
	maxMergeWork = 1 << 20
)

// pruned drops the states that cannot lead to acceptance, and finds the cycling moves.
func (a *Automaton) pruned(b *budget.Budget) (*Automaton, error) {
	fates, err := classify(b, a.States, func(state uint32) (rows [][]Move, scale, offset uint32) {
		return a.rows[int(state)*a.letters:][:a.letters], 1, 0
	})
	if err != nil {
		return nil, err
	}
	names := make([]uint32, a.States)
	var kept []fate
	for state, f := range fates {
		if names[state] = gone; f.productive {
			names[state], kept = uint32(len(kept)), append(kept, f)
		}
	}
	small := a.renamed(names)
	small.cycling = make([][]Move, len(small.rows))
	for i, row := range small.rows {
		if f := kept[i/a.letters]; f.accepting {
			small.cycling[i] = slices.DeleteFunc(slices.Clone(row), func(m Move) bool { return kept[m.To].component != f.component })
		}
	}
	return small, nil
}

// findEndings works out AcceptsRepeated and AcceptsAnyRest, on the graph whose nodes are the
// rows and in which a move keeps its letter.
func (a *Automaton) findEndings(b *budget.Budget, alphabet Alphabet) error {
	fates, err := classify(b, len(a.rows), func(row uint32) (rows [][]Move, scale, offset uint32) {
		return a.rows[row:][:1], uint32(a.letters), row % uint32(a.letters)
	})
	if err != nil {
		return err
	}
	a.repeated, a.anyRest = make([]bool, len(a.rows)), make([]bool, len(a.rows))
	for i, row := range a.rows {
		a.repeated[i] = fates[i].productive
		a.anyRest[i] = alphabet.Partial && slices.ContainsFunc(row, func(m Move) bool {
			return fates[int(m.To)*a.letters+alphabet.Letters].productive
		})
	}
	return nil
}

// fate is what a node's strongly connected component means for acceptance.
type fate struct {
	component  uint32
	accepting  bool // a cycle through all of the component postpones nothing for ever
	productive bool // it is accepting, or leads to one that is
}

// classify returns the fate of each node of a graph. The edges of a node are the moves of
// some rows, and a move m leads to the node m.To*scale + offset.
func classify(b *budget.Budget, nodes int, edges func(node uint32) (rows [][]Move, scale, offset uint32)) ([]fate, error) {
	scratch := *b
	fates, err := budget.Make[fate](&scratch, nodes)
	if err != nil {
		return nil, err
	}
	each := func(node uint32, visit func(to uint32, m Move)) {
		rows, scale, offset := edges(node)
		for _, row := range rows {
			for _, m := range row {
				visit(m.To*scale+offset, m)
			}
		}
	}
	var search *scc.Search
	search, err = scc.New(scc.Graph{
		Nodes: nodes, Spend: scratch.Take,
		Arcs: func(arcs []scc.Arc, node uint32) ([]scc.Arc, error) {
			each(node, func(to uint32, _ Move) { arcs = append(arcs, scc.Arc{To: to}) })
			return arcs, scratch.Work(1 + len(arcs))
		},
		Found: func(c scc.Component) (uint32, error) {
			f, first := fate{component: c.Nodes[0]}, true
			var postponed []int32
			for _, node := range c.Nodes {
				each(node, func(to uint32, m Move) {
					switch {
					case !search.Inside(to):
						f.productive = f.productive || fates[to].productive
					case first:
						postponed, first = m.Postponed, false
					default:
						postponed = Common(postponed, m.Postponed)
					}
				})
			}
			f.accepting = c.Cyclic && len(postponed) == 0
			f.productive = f.productive || f.accepting
			for _, node := range c.Nodes {
				fates[node] = f
			}
			return 0, nil
		},
	})
	if err != nil {
		return nil, err
	}
	return fates, search.All()
}

// merged makes one state of each class of bisimilar states, by partition refinement.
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
