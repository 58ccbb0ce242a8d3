package buchi

import (
	"math/rand/v2"
	"slices"
	"testing"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/properties/internal/budget"
	"acton/properties/internal/fair"
	"acton/properties/internal/lasso"
)

// The tests have two atoms and four letters. Atom n holds of a letter that has bit n.
const letterCount = 4

type fixture struct {
	*rand.Rand
	atoms [2]ir.Expr
}

func newFixture(seed uint64) fixture {
	return fixture{rand.New(rand.NewPCG(seed, 1)), [2]ir.Expr{&ir.Const{Value: 1}, &ir.Const{Value: 2}}}
}

func (x fixture) formula(depth int) *ir.Formula {
	op := ir.Temporal(x.IntN(int(ir.Release) + 1))
	switch {
	case depth == 0 || op == ir.Atom:
		return &ir.Formula{Atom: x.atoms[x.IntN(2)]}
	case op == ir.Negation || op == ir.Next || op == ir.Always || op == ir.Eventually:
		return &ir.Formula{Op: op, X: x.formula(depth - 1)}
	}
	return &ir.Formula{Op: op, X: x.formula(depth - 1), Y: x.formula(depth - 1)}
}

func (x fixture) word() []uint32 {
	word := make([]uint32, 1+x.IntN(4))
	for i := range word {
		word[i] = x.Uint32N(letterCount)
	}
	return word
}

// violates evaluates a formula by its definition, on a word that goes back to index loop after its end.
func (x fixture) violates(t *testing.T, f *ir.Formula, word []uint32, loop int) bool {
	g := &graph.Graph{Labels: []graph.Label{{}}, First: make([]uint32, letterCount+1)}
	run := lasso.Run{Loop: loop}
	for _, letter := range word {
		run.Path = append(run.Path, graph.Edge{To: letter})
	}
	if loop != lasso.NoLoop {
		run.Path = append(run.Path, run.Path[loop])
	}
	checker := lasso.Checker{
		Graph: g, Tally: fair.Index(g, ir.FairNone).Tally(), Budget: budget.New(t.Context(), 0),
		Atoms: map[ir.Expr]budget.Set{x.atoms[0]: {0b1010}, x.atoms[1]: {0b1100}},
	}
	return checker.Refutes(run, f)
}

func automatonOf(t *testing.T, f *ir.Formula, partial bool) *Automaton {
	holds := func(atom ir.Expr, letter int) bool { return int(atom.(*ir.Const).Value)&letter != 0 }
	a, err := Violations(new(budget.New(t.Context(), 0)), f, Alphabet{Letters: letterCount, Holds: holds, Partial: partial})
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// place is an automaton state before it reads a position of a word.
type place struct {
	state    uint32
	position int
}

// reach returns the places that one move or more lead to.
func reach(from place, word []uint32, loop int, moves func(state, letter uint32) []Move) map[place]bool {
	seen := map[place]bool{}
	for queue := []place{from}; len(queue) > 0; queue = queue[1:] {
		for _, m := range moves(queue[0].state, word[queue[0].position]) {
			if to := (place{m.To, following(queue[0].position, word, loop)}); !seen[to] && to.position >= 0 {
				seen[to], queue = true, append(queue, to)
			}
		}
	}
	return seen
}

func following(position int, word []uint32, loop int) int {
	if position+1 == len(word) {
		return loop
	}
	return position + 1
}

// accepts looks for a cycle of Cycling moves that postpones nothing all the time.
func accepts(a *Automaton, start uint32, word []uint32, loop int) bool {
	for home := range reach(place{state: start}, word, loop, a.Moves) {
		moves, postponed := 0, map[int32]int{}
		for at := range reach(home, word, loop, a.Cycling) {
			for _, m := range a.Cycling(at.state, word[at.position]) {
				if reach(place{m.To, following(at.position, word, loop)}, word, loop, a.Cycling)[home] {
					moves++
					for _, until := range m.Postponed {
						postponed[until]++
					}
				}
			}
		}
		fulfilled := moves > 0
		for _, count := range postponed {
			fulfilled = fulfilled && count < moves
		}
		if fulfilled {
			return true
		}
	}
	return false
}

func TestAnAutomatonAcceptsJustTheWordsThatViolateItsFormula(t *testing.T) {
	for seed := range uint64(1000) {
		x := newFixture(seed)
		f := x.formula(3)
		a := automatonOf(t, f, seed%2 == 0)
		for range 8 {
			word := x.word()
			loop := x.IntN(len(word))
			want := x.violates(t, f, word, loop)
			if got := a.States > 0 && accepts(a, 0, word, loop); got != want {
				t.Fatalf("seed %d, %v from %d again: accepted is %t", seed, word, loop, got)
			}
			if slices.ContainsFunc(slices.Collect(Split(f)), func(part *ir.Formula) bool { return x.violates(t, part, word, loop) }) != want {
				t.Fatalf("seed %d: the parts do not mean what the formula does", seed)
			}
		}
		for state := range uint32(a.States) {
			for letter := range uint32(letterCount) {
				if a.AcceptsRepeated(state, letter) != accepts(a, state, []uint32{letter}, 0) {
					t.Fatalf("seed %d: AcceptsRepeated(%d, %d) is wrong", seed, state, letter)
				}
			}
		}
	}
}

func TestTheBadPrefixesAreThoseOfThreeValuedLogic(t *testing.T) {
	for seed := range uint64(3000) {
		x := newFixture(seed)
		f, word := x.formula(3), x.word()
		a, got := automatonOf(t, f, true), false
		if a.States > 0 {
			places := reach(place{}, word, lasso.NoLoop, a.Moves)
			places[place{}] = true
			for at := range places {
				got = got || a.AcceptsAnyRest(at.state, word[at.position])
			}
		}
		if got != x.violates(t, f, word, lasso.NoLoop) {
			t.Fatalf("seed %d: the automaton says %t of %v", seed, got, word)
		}
	}
}

func TestEveryStateLeadsToACycleAndCyclingMovesAreMoves(t *testing.T) {
	for seed := range uint64(1000) {
		a := automatonOf(t, newFixture(seed).formula(4), false)
		anyLetter := func(state, _ uint32) []Move { return slices.Concat(a.rows[int(state)*letterCount:][:letterCount]...) }
		for state := range uint32(a.States) {
			productive := false
			for at := range reach(place{state: state}, []uint32{0}, 0, anyLetter) {
				productive = productive || len(slices.Concat(a.cycling[int(at.state)*letterCount:][:letterCount]...)) > 0
			}
			if !productive {
				t.Fatalf("seed %d: state %d leads to no accepting cycle", seed, state)
			}
		}
		for i, row := range a.cycling {
			for _, m := range row {
				same := func(other Move) bool { return other.To == m.To && slices.Equal(other.Postponed, m.Postponed) }
				if !slices.ContainsFunc(a.rows[i], same) || !slices.IsSorted(m.Postponed) {
					t.Fatalf("seed %d: the cycling move %v is not among %v", seed, m, a.rows[i])
				}
			}
		}
	}
}

func TestCommonFormulasHaveTheirSmallestAutomata(t *testing.T) {
	x := newFixture(0)
	p, q := &ir.Formula{Atom: x.atoms[0]}, &ir.Formula{Atom: x.atoms[1]}
	apply := func(op ir.Temporal, f *ir.Formula) *ir.Formula { return &ir.Formula{Op: op, X: f} }
	implies := func(a, b *ir.Formula) *ir.Formula {
		return &ir.Formula{Op: ir.Disjunction, X: apply(ir.Negation, a), Y: b}
	}
	for name, c := range map[string]struct {
		f      *ir.Formula
		states int
	}{
		"G(p -> p)":    {apply(ir.Always, implies(p, p)), 0},
		"F(p)":         {apply(ir.Eventually, p), 1},
		"F(G(p))":      {apply(ir.Eventually, apply(ir.Always, p)), 1},
		"G(F(p))":      {apply(ir.Always, apply(ir.Eventually, p)), 2},
		"G(p -> F(q))": {apply(ir.Always, implies(p, apply(ir.Eventually, q))), 2},
	} {
		if got := automatonOf(t, c.f, false).States; got != c.states {
			t.Errorf("%s has %d states, want %d", name, got, c.states)
		}
	}
}
