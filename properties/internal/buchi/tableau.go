package buchi

import (
	"slices"

	"acton/properties/internal/budget"
)

// The limits on a construction, which reaches either in about a second. Work is counted
// in the terms that are compared. A large alphabet earns more: it comes from a large model.
const (
	maxStates     = 1 << 15
	maxWork       = 1 << 28
	workPerLetter = 1 << 14
	workPerRow    = 256
	workPerWay    = 16
)

// way is one way to satisfy a term on a letter.
type way struct {
	rest      []int32 // what must hold from the next letter on
	postponed []int32 // the untils among those that were due now
}

func (w way) asksNoMoreThan(other way) bool {
	return subset(w.postponed, other.postponed) && subset(w.rest, other.rest)
}

// tableau builds the states that can be reached from a term. Its first error sticks.
type tableau struct {
	*terms
	budget   *budget.Budget
	workLeft int
	err      error

	demands [][]int32 // by term
	states  [][]int32
	numbers map[string]uint32

	letter int
	known  map[int32][]way // the ways of terms on that letter
}

func expand(b *budget.Budget, terms *terms, root int32) (*Automaton, error) {
	size := terms.alphabet.Letters
	t := &tableau{
		terms: terms, budget: b, workLeft: maxWork + workPerLetter*size,
		numbers: map[string]uint32{}, known: map[int32][]way{},
	}
	t.findDemands()
	t.state(t.demands[root])
	a := &Automaton{letters: size}
	for ; a.States < len(t.states); a.States++ {
		roots := t.roots(t.states[a.States])
		for t.letter = range size {
			clear(t.known)
			ways := t.all(roots)
			row := make([]Move, len(ways))
			for i, w := range ways {
				row[i] = Move{To: t.state(w.rest), Postponed: w.postponed}
			}
			a.rows = append(a.rows, row)
			// Simplification makes up to three more copies of each row.
			t.fail(b.Take(4 * int64(24+32*len(row))))
			if !t.spend(workPerRow) {
				return nil, t.err
			}
		}
	}
	return a, nil
}

func (t *tableau) fail(err error) {
	if t.err == nil {
		t.err = err
	}
}

// spend counts work, and reports whether the construction may go on.
func (t *tableau) spend(work int) bool {
	if t.workLeft -= work; t.workLeft < 0 || len(t.states) > maxStates {
		t.fail(ErrTooLarge)
	}
	t.fail(t.budget.Tick())
	return t.err == nil
}

// findDemands lists for each term those that every way to satisfy it satisfies at once.
// States are closed under this, so G(F(a)) with and without a pending F(a) is one state.
func (t *tableau) findDemands() {
	t.demands = make([][]int32, len(t.list))
	for n, term := range t.list {
		switch {
		case term.op == and:
			for _, arg := range term.args {
				t.demands[n] = append(t.demands[n], t.demands[arg]...)
			}
			slices.Sort(t.demands[n])
			t.demands[n] = slices.Compact(t.demands[n])
		case term.op == release:
			t.demands[n] = union(t.demands[term.args[1]], []int32{int32(n)})
		case int32(n) != yes:
			t.demands[n] = []int32{int32(n)}
		}
		if !t.spend(workPerWay * len(t.demands[n])) {
			return
		}
	}
}

// roots leaves out the terms of a state that another of them demands.
func (t *tableau) roots(state []int32) []int32 {
	var roots, covered []int32
	for _, n := range slices.Backward(state) {
		if _, found := slices.BinarySearch(covered, n); !found && t.spend(len(covered)) {
			roots, covered = append(roots, n), union(covered, t.demands[n])
		}
	}
	return roots
}

func (t *tableau) state(terms []int32) uint32 {
	key := appendKey(nil, terms)
	n, known := t.numbers[string(key)]
	if !known {
		n = uint32(len(t.states))
		t.numbers[string(key)], t.states = n, append(t.states, terms)
	}
	return n
}

// ways returns the least demanding ways to satisfy a term on the current letter.
func (t *tableau) ways(n int32) []way {
	ways, known := t.known[n]
	if known || !t.spend(workPerWay) {
		return ways
	}
	switch term := t.list[n]; term.op {
	case letters:
		if t.has(n, t.letter) {
			ways = []way{{}}
		}
	case and:
		ways = t.all(term.args)
	case or:
		for _, arg := range term.args {
			ways = t.either(ways, t.ways(arg))
		}
	case next:
		ways = []way{{rest: t.demands[term.args[0]]}}
	case until:
		later := []way{{rest: t.demands[n], postponed: []int32{n}}}
		ways = t.either(t.ways(term.args[1]), t.both(t.ways(term.args[0]), later))
	case release:
		later := []way{{rest: t.demands[n]}}
		ways = t.both(t.ways(term.args[1]), t.either(t.ways(term.args[0]), later))
	}
	t.known[n] = ways
	return ways
}

func (t *tableau) all(terms []int32) []way {
	ways := []way{{}}
	for _, n := range terms {
		if ways = t.both(ways, t.ways(n)); len(ways) == 0 {
			break
		}
	}
	return ways
}

func (t *tableau) both(xs, ys []way) []way {
	var ways []way
	for _, x := range xs {
		for _, y := range ys {
			if t.err != nil {
				return nil
			}
			ways = t.add(ways, way{union(x.rest, y.rest), union(x.postponed, y.postponed)})
		}
	}
	return ways
}

func (t *tableau) either(xs, ys []way) []way {
	ways := slices.Clone(xs)
	for _, y := range ys {
		ways = t.add(ways, y)
	}
	return ways
}

// add keeps a list of ways of which none asks more than another.
func (t *tableau) add(ways []way, w way) []way {
	if !t.spend((workPerWay+len(ways))*(1+len(w.rest))) ||
		slices.ContainsFunc(ways, func(old way) bool { return old.asksNoMoreThan(w) }) {
		return ways
	}
	return append(slices.DeleteFunc(ways, w.asksNoMoreThan), w)
}
