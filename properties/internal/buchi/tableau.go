package buchi

import (
	"slices"

	"acton/properties/internal/budget"
)

// The limits on a construction, which reaches either in about a second. Work is counted
// in the terms that are compared. A large alphabet comes from a large model, so it is allowed more work.
const (
	maxStates     = 1 << 15
	maxWork       = 1 << 28
	workPerLetter = 1 << 14
	workPerRow    = 256
	workPerBranch = 16
)

// branch is one way to satisfy a term on a letter.
type branch struct {
	rest      []int32 // what must hold from the next letter on
	postponed []int32 // the untils among those that were due now
}

// subsumes reports whether a branch asks no more than another, which is then not needed.
func (w branch) subsumes(other branch) bool {
	return subset(w.postponed, other.postponed) && subset(w.rest, other.rest)
}

// tableau builds the states that can be reached from a term.
//
// The expansion laws split a term into what the present letter must satisfy and what the rest
// of the word must: U(x, y) is y, or else x and then U(x, y) again, and R(x, y) is y and
// either x or R(x, y) again. Each outcome is a branch, which becomes a move. The invariant is
// that the words accepted from a state are those that satisfy all of its terms. Taking the
// second branch of an until for ever would never satisfy it, so that move lists it as postponed.
//
// After the first error, every method does nothing.
type tableau struct {
	*terms
	budget   *budget.Budget
	workLeft int
	err      error

	implied [][]int32 // by term
	states  [][]int32
	numbers map[string]uint32

	letter int
	known  map[int32][]branch // the branches of terms on that letter
}

func expand(b *budget.Budget, terms *terms, root int32) (*Automaton, error) {
	size := terms.alphabet.size()
	t := &tableau{
		terms: terms, budget: b, workLeft: maxWork + workPerLetter*size,
		numbers: map[string]uint32{}, known: map[int32][]branch{},
	}
	t.findImplied()
	t.state(t.implied[root])
	a := &Automaton{letters: size}
	for ; a.States < len(t.states); a.States++ {
		roots := t.roots(t.states[a.States])
		for t.letter = range size {
			clear(t.known)
			branches := t.all(roots)
			row := make([]Move, len(branches))
			for i, w := range branches {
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

// findImplied lists for each term those that every way to satisfy it satisfies at once.
// States are closed under this, so G(F(a)) with and without a pending F(a) is one state.
func (t *tableau) findImplied() {
	t.implied = make([][]int32, len(t.list))
	for n, term := range t.list {
		switch {
		case term.op == and:
			for _, arg := range term.args {
				t.implied[n] = append(t.implied[n], t.implied[arg]...)
			}
			slices.Sort(t.implied[n])
			t.implied[n] = slices.Compact(t.implied[n])
		case term.op == release:
			t.implied[n] = union(t.implied[term.args[1]], []int32{int32(n)})
		case int32(n) != yes:
			t.implied[n] = []int32{int32(n)}
		}
		if !t.spend(workPerBranch * len(t.implied[n])) {
			return
		}
	}
}

// roots leaves out the terms of a state that another of them implies.
func (t *tableau) roots(state []int32) []int32 {
	var roots, covered []int32
	for _, n := range slices.Backward(state) {
		if _, found := slices.BinarySearch(covered, n); !found && t.spend(len(covered)) {
			roots, covered = append(roots, n), union(covered, t.implied[n])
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

// branches returns the least demanding branches to satisfy a term on the current letter.
func (t *tableau) branches(n int32) []branch {
	branches, known := t.known[n]
	if known || !t.spend(workPerBranch) {
		return branches
	}
	switch term := t.list[n]; term.op {
	case letters:
		if t.has(n, t.letter) {
			branches = []branch{{}}
		}
	case and:
		branches = t.all(term.args)
	case or:
		for _, arg := range term.args {
			branches = t.either(branches, t.branches(arg))
		}
	case next:
		branches = []branch{{rest: t.implied[term.args[0]]}}
	case until:
		later := []branch{{rest: t.implied[n], postponed: []int32{n}}}
		branches = t.either(t.branches(term.args[1]), t.both(t.branches(term.args[0]), later))
	case release:
		later := []branch{{rest: t.implied[n]}}
		branches = t.both(t.branches(term.args[1]), t.either(t.branches(term.args[0]), later))
	}
	t.known[n] = branches
	return branches
}

func (t *tableau) all(terms []int32) []branch {
	branches := []branch{{}}
	for _, n := range terms {
		if branches = t.both(branches, t.branches(n)); len(branches) == 0 {
			break
		}
	}
	return branches
}

func (t *tableau) both(xs, ys []branch) []branch {
	var branches []branch
	for _, x := range xs {
		for _, y := range ys {
			if t.err != nil {
				return nil
			}
			branches = t.add(branches, branch{union(x.rest, y.rest), union(x.postponed, y.postponed)})
		}
	}
	return branches
}

func (t *tableau) either(xs, ys []branch) []branch {
	branches := slices.Clone(xs)
	for _, y := range ys {
		branches = t.add(branches, y)
	}
	return branches
}

// add keeps a list of branches of which none subsumes another.
func (t *tableau) add(branches []branch, w branch) []branch {
	if !t.spend((workPerBranch+len(branches))*(1+len(w.rest))) ||
		slices.ContainsFunc(branches, func(old branch) bool { return old.subsumes(w) }) {
		return branches
	}
	return append(slices.DeleteFunc(branches, w.subsumes), w)
}
