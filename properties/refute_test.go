package properties

import (
	"context"
	"errors"
	"flag"
	"math/rand/v2"
	"reflect"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/trace"
)

var seeds = flag.Int("seeds", 4000, "how many random graphs and formulas to try")

func TestRandomFormulasOnRandomGraphsAgreeWithBruteForce(t *testing.T) {
	t.Run("actors and choices", func(t *testing.T) { compareRandom(t, randomModel) })
	t.Run("messages, strands, faults and partial graphs", func(t *testing.T) { compareRandom(t, randomRichModel) })
}

func compareRandom(t *testing.T, generate func(*rand.Rand) *model) {
	tallies := map[int]int{} // by how many of the fairness settings have a violation
	for seed := range *seeds {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		m, f := generate(r), randomFormula(r, 1+r.IntN(5))
		violated, count := m.violatedUnder(f), 0
		for _, fairness := range everyFairness {
			if err := m.compare(f, fairness, violated); err != nil {
				t.Fatalf("seed %d, fairness %s, %s: %v", seed, fairness, f.Span.Text(), err)
			}
			count += int(ir.Truth(violated[fairness]))
		}
		tallies[count]++
	}
	for count := range 4 {
		if tallies[count] < *seeds/300 {
			t.Errorf("too few cases are violated under just %d settings: %v", count, tallies)
		}
	}
}

// compare checks the verdict, the lasso, the hints, and that all come out the same twice.
func (m *model) compare(f *ir.Formula, fairness ir.Fairness, violated map[ir.Fairness]bool) error {
	found, err := m.refute(f, fairness)
	_, open := errors.AsType[*LimitError](err)
	switch {
	case err != nil && !open:
		return err
	case (found != nil && found.Loop >= 0) != violated[fairness]:
		return errors.New("the verdict is wrong")
	case open != (found == nil && !m.Whole()):
		return errors.New("just a partial graph must leave the property open")
	case found == nil:
		return nil
	}
	if again, _ := m.refute(f, fairness); !reflect.DeepEqual(found, again) {
		return errors.New("a second search gives another answer")
	}
	hints := strings.Join(found.Fault.Hints, " ")
	cure := slices.IndexFunc(everyFairness, func(stronger ir.Fairness) bool { return !violated[stronger] })
	if !m.Whole() {
		cure = -1
	}
	if cure < 0 && strings.Contains(hints, "holds") || cure >= 0 && !strings.Contains(hints, "holds under --fairness "+string(everyFairness[cure])) {
		return errors.New("the hints are wrong: " + hints)
	}
	if strings.Contains(found.Fault.Message, "''") {
		return errors.New("the message quotes nothing: " + found.Fault.Message)
	}
	return m.recheck(found, f, fairness)
}

func mustRefute(t *testing.T, m *model, f *ir.Formula, fairness ir.Fairness) *Counterexample {
	t.Helper()
	found, err := m.refute(f, fairness)
	if err != nil || found == nil {
		t.Fatalf("%s: got %v, %v", f.Span.Text(), found, err)
	}
	return found
}

func either(site, index int) []graph.Choice { return []graph.Choice{{Site: site, Index: index, Of: 2}} }

func TestAFairCycleIsFoundInsideAComponentThatIsBiased(t *testing.T) {
	// Site 0 can leave for state 3. Without it, so can site 1. Without both, bob can still idle in state 2.
	m := listed([]ir.Value{0, 0, 0, 1},
		[]step{{0, 1, either(0, 0)}, {0, 3, either(0, 1)}},
		[]step{{0, 2, either(1, 0)}, {0, 0, either(1, 1)}},
		[]step{{1, 1, nil}, {1, 2, either(0, 0)}, {1, 2, either(0, 1)}},
		nil)
	found := mustRefute(t, m, eventually(bit(0)), ir.FairChoices)
	if cycle := found.Schedule.Moves[found.Loop:]; found.Loop != 2 || len(cycle) != 2 || cycle[0].Choices[0] == cycle[1].Choices[0] {
		t.Errorf("got %+v", found)
	}
}

func TestTheLassoIsAsShortAsTheGraphAllows(t *testing.T) {
	ring := listed([]ir.Value{0, 1, 0}, []step{{0, 1, nil}}, []step{{0, 2, nil}}, []step{{0, 0, nil}})
	late := form(ir.Next, form(ir.Next, form(ir.Next, form(ir.Next, eventually(always(bit(0)))))))
	for _, f := range []*ir.Formula{eventually(always(bit(0))), always(not(bit(0))), late} {
		if found := mustRefute(t, ring, f, ir.FairActors); found.Loop != 0 || len(found.Schedule.Moves) != 3 {
			t.Errorf("%s: got %+v", f.Span.Text(), found)
		}
	}
}

func TestTheMessageSaysWhy(t *testing.T) {
	// b0 holds after step 1, b1 never, and b2 at every second step from step 2 on.
	m := listed([]ir.Value{0, 1, 4, 0}, []step{{0, 1, nil}}, []step{{0, 2, nil}}, []step{{0, 3, nil}}, []step{{0, 2, nil}})
	for want, f := range map[string]*ir.Formula{
		"'b0' is false in the initial state":                                    bit(0),
		"'b0' is true after step 1":                                             always(not(bit(0))),
		"'b1' is never true on this run":                                        form(ir.Conjunction, eventually(bit(0)), eventually(bit(1))),
		"'b0' stays false for ever after step 2":                                always(eventually(bit(0))),
		"'b2' is false again and again":                                         eventually(always(bit(2))),
		"'b2' is true after step 2, and 'b0' stays false for ever after step 2": always(implies(bit(2), eventually(bit(0)))),
		"'b0' is true after step 1, and the wait for 'b2' that began in the initial state is not over": form(ir.Until, not(bit(0)), bit(2)),
	} {
		fault := mustRefute(t, m, f, ir.FairActors).Fault
		if fault.Message != "property Claim is violated: "+want || fault.Kind != trace.LTL || fault.Place != f.Span.Place() {
			t.Errorf("want %q, got %+v", want, fault)
		}
	}
}

func TestTheHintNamesWhoIsTreatedUnfairly(t *testing.T) {
	starving := listed([]ir.Value{0, 1}, []step{{0, 0, nil}, {1, 1, nil}}, nil)
	if hints := mustRefute(t, starving, eventually(bit(0)), ir.FairNone).Fault.Hints; !strings.Contains(hints[0], "bob can always step") {
		t.Errorf("got %q", hints)
	}
	lossy := listed([]ir.Value{0, 1}, []step{{2, 0, either(0, 0)}, {2, 1, either(0, 1)}}, nil)
	if hints := mustRefute(t, lossy, eventually(bit(0)), ir.FairActors).Fault.Hints; !strings.Contains(hints[0], "cy never takes one of the alternatives that it has in step 1") {
		t.Errorf("got %q", hints)
	}
}

// counter counts round from 0 to size-1.
func counter(size int) *model {
	return newModel(1, func(s int) ir.Value { return ir.Value(s) }, func(s int) []step { return []step{{0, (s + 1) % size, nil}} })
}

func TestAnAtomThatFaultsIsReportedWithTheWayThere(t *testing.T) {
	atom := &ir.Formula{Atom: apply(ir.Ne, apply(ir.Div, number(1), apply(ir.Sub, bits, number(3))), number(9))}
	found := mustRefute(t, counter(5), always(atom), ir.FairActors)
	if found.Loop != -1 || len(found.Schedule.Moves) != 3 || found.Fault.Kind != trace.Runtime ||
		found.Fault.Message != "property Claim cannot be evaluated: division by zero" {
		t.Errorf("got %+v", found)
	}
}

func TestAGuardProtectsAnAtomAcrossTemporalOperators(t *testing.T) {
	compare := func(op ir.Op, n ir.Value) *ir.Formula {
		return &ir.Formula{Atom: apply(op, bits, number(n)), Span: spanOf("guard")}
	}
	risky := &ir.Formula{Atom: apply(ir.Ne, apply(ir.Div, number(1), apply(ir.Sub, bits, number(3))), number(9))}
	goal := eventually(compare(ir.Eq, 3))
	for name, c := range map[string]struct {
		f     *ir.Formula
		steps int // to the fault, or -1 if the formula holds
	}{
		"beside F":              {always(implies(compare(ir.Ne, 3), form(ir.Conjunction, risky, goal))), -1},
		"as a second premise":   {always(implies(compare(ir.Ne, 3), implies(risky, goal))), -1},
		"in a temporal premise": {always(implies(form(ir.Conjunction, compare(ir.Ne, 3), goal), risky)), -1},
		"a step before":         {always(implies(compare(ir.Ne, 2), form(ir.Next, risky))), -1},
		"by the end of a wait":  {form(ir.Until, risky, compare(ir.Eq, 3)), -1},
		"not in later states":   {always(implies(compare(ir.Eq, 4), always(risky))), 8},
		"not in the next state": {always(implies(compare(ir.Ne, 3), form(ir.Next, risky))), 3},
		"not from the right":    {always(form(ir.Disjunction, form(ir.Conjunction, risky, goal), compare(ir.Eq, 3))), 3},
	} {
		found, err := counter(5).refute(c.f, ir.FairActors)
		if err != nil || (found == nil) != (c.steps < 0) || found != nil && (found.Fault.Kind != trace.Runtime || len(found.Schedule.Moves) != c.steps) {
			t.Errorf("%s: got %+v, %v", name, found, err)
		}
	}
}

func TestAPartialGraphGivesTheShortestFiniteRefutation(t *testing.T) {
	m := counter(100)
	m.Graph = m.Prefix(20)
	for steps, f := range map[int]*ir.Formula{
		0: bit(0),
		2: form(ir.Until, not(bit(1)), bit(2)),
		4: form(ir.Conjunction, always(not(bit(3))), always(not(bit(2)))),
		5: always(implies(bit(2), form(ir.Next, not(bit(0))))),
	} {
		if found := mustRefute(t, m, f, ir.FairActors); found.Loop != -1 || len(found.Schedule.Moves) != steps || found.Fault.Kind != trace.LTL {
			t.Errorf("%s: got %+v", f.Span.Text(), found)
		}
	}
	// No known state has bit 6, but a later one may.
	if found, err := m.refute(eventually(bit(6)), ir.FairActors); found != nil || err == nil {
		t.Errorf("got %+v, %v", found, err)
	}
}

func TestAPremiseThatIsNeverTrueGetsOneWarning(t *testing.T) {
	m, goal := counter(4), eventually(bit(0))
	inOneAtom := func(p, q *ir.Formula) *ir.Formula {
		e := &ir.Cond{If: &ir.Unary{Op: ir.Not, X: p.Atom}, Then: &ir.Const{Kind: ir.Bool, Value: 1}, Else: q.Atom}
		return &ir.Formula{Atom: e, Span: spanOf("p -> q")}
	}
	// The instances of a quantifier share their place in the text.
	sometimes, never := implies(bit(1), goal), implies(bit(2), goal)
	never.Span = sometimes.Span
	for name, c := range map[string]struct {
		f    *ir.Formula
		want string
	}{
		"never true":               {always(implies(bit(2), implies(bit(3), goal))), "the premise 'b2' is never true"},
		"true":                     {always(implies(bit(1), goal)), ""},
		"true only later":          {implies(bit(1), goal), "the premise 'b1'"},
		"temporal":                 {implies(eventually(always(bit(0))), always(bit(2))), "the premise 'F(G(b0))'"},
		"not with the outer one":   {always(implies(bit(0), implies(form(ir.Next, bit(0)), goal))), "the premise 'X(b0)'"},
		"under F":                  {eventually(always(implies(bit(2), goal))), "the premise 'b2'"},
		"true under F":             {eventually(implies(bit(1), goal)), ""},
		"inside an atom":           {always(inOneAtom(bit(2), bit(0))), "the premise of 'p -> q'"},
		"true inside an atom":      {always(inOneAtom(bit(0), bit(0))), ""},
		"true for one of a forall": {always(form(ir.Conjunction, never, sometimes)), ""},
	} {
		got := Vacuous(t.Context(), m.program, m.Graph, claim(c.f), ir.FairActors, 0)
		if len(got) != min(1, len(c.want)) || len(got) > 0 && !strings.HasPrefix(got[0].Message, c.want) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestAFailedForallNamesItsInstanceInAFormula(t *testing.T) {
	first, second := always(eventually(bit(0))), always(eventually(bit(2)))
	first.Binding, second.Binding = "i = 0", "i = 2"
	found := mustRefute(t, counter(4), form(ir.Conjunction, first, second), ir.FairActors)
	if !strings.HasSuffix(found.Fault.Message, "for i = 2, 'b2' is never true on this run") {
		t.Errorf("got %q", found.Fault.Message)
	}
}

func TestAVeryDeepGraphNeedsNoDeepStack(t *testing.T) {
	const size = 200_000
	m := counter(size)
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	if found := mustRefute(t, m, eventually(always(bit(0))), ir.FairChoices); found.Loop != 0 || len(found.Schedule.Moves) != size {
		t.Errorf("got a loop at %d of %d moves", found.Loop, len(found.Schedule.Moves))
	}
}

func TestEveryMemoryBoundGivesTheRightVerdictOrALimit(t *testing.T) {
	m, f := counter(500), eventually(always(bit(0)))
	limited, refuted := 0, 0
	for memory := int64(1); memory < 1<<20; memory += memory/8 + 1 {
		found, err := Refute(context.Background(), m.program, m.Graph, claim(f), ir.FairActors, memory)
		if limit, ok := errors.AsType[*LimitError](err); ok && strings.Contains(limit.Reason, "product") && strings.Contains(limit.Advice[0], "--memory") {
			limited++
		} else if refuted++; err != nil || found == nil {
			t.Fatalf("with %d bytes: got %v, %v", memory, found, err)
		}
	}
	if limited == 0 || refuted == 0 {
		t.Errorf("%d bounds were too small and %d were enough", limited, refuted)
	}
}

func TestACancelledSearchGivesTheCause(t *testing.T) {
	m, cause := counter(3), errors.New("interrupted")
	ctx, cancel := context.WithCancelCause(context.Background())
	cancel(cause)
	if found, err := Refute(ctx, m.program, m.Graph, claim(eventually(bit(0))), ir.FairActors, 0); found != nil || !errors.Is(err, cause) {
		t.Errorf("got %v, %v", found, err)
	}
}

func TestAnAutomatonThatExplodesIsRefusedUnlessAnotherPartFails(t *testing.T) {
	later := bit(1)
	for range 40 {
		later = form(ir.Next, later)
	}
	m, huge := counter(4), eventually(form(ir.Conjunction, bit(0), later))
	_, err := m.refute(huge, ir.FairActors)
	if limit, ok := errors.AsType[*LimitError](err); !ok || limit.Reason != "the automaton of Claim is too large to build" {
		t.Errorf("got %v", err)
	}
	mustRefute(t, m, form(ir.Conjunction, huge, bit(0)), ir.FairActors)
}

func TestAHundredAssumptionsAreNoTrouble(t *testing.T) {
	is := func(n int) *ir.Formula {
		return &ir.Formula{Atom: apply(ir.Eq, bits, number(ir.Value(n))), Span: spanOf("is")}
	}
	assumed := always(eventually(is(0)))
	for n := 1; n < 100; n++ {
		assumed = form(ir.Conjunction, assumed, always(eventually(is(n))))
	}
	m := counter(101)
	if found, err := m.refute(implies(assumed, always(eventually(is(100)))), ir.FairNone); found != nil || err != nil {
		t.Errorf("got %v, %v", found, err)
	}
	mustRefute(t, m, implies(assumed, eventually(always(is(100)))), ir.FairNone)
}

func TestHugeFormulasEndInTheRightVerdictOrALimit(t *testing.T) {
	m := counter(8)
	for name, c := range map[string]struct {
		grow  func(f, atom *ir.Formula) *ir.Formula
		holds bool
	}{
		"and": {func(f, atom *ir.Formula) *ir.Formula { return join(ir.Conjunction, f, eventually(atom)) }, true},
		"or":  {func(f, atom *ir.Formula) *ir.Formula { return join(ir.Disjunction, f, always(atom)) }, false},
		"U":   {func(f, atom *ir.Formula) *ir.Formula { return join(ir.Until, atom, f) }, false},
		"R":   {func(f, atom *ir.Formula) *ir.Formula { return join(ir.Release, atom, f) }, false},
		"X":   {func(f, _ *ir.Formula) *ir.Formula { return join(ir.Next, f, nil) }, false},
	} {
		f := eventually(bit(0))
		if !c.holds {
			f = always(bit(0))
		}
		for n := range 20_000 {
			f = c.grow(f, bit(n%3))
		}
		found, err := m.refute(f, ir.FairActors)
		if _, limited := errors.AsType[*LimitError](err); !limited && (err != nil || (found == nil) != c.holds) {
			t.Errorf("%s: got %v, %v", name, found != nil, err)
		}
	}
}
