package verify

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
)

var (
	seeds     = flag.Int("seeds", 150, "how many random models to try")
	firstSeed = flag.Int("first-seed", 0, "the seed of the first random model")
)

// trial is a random model, with what the naive checker saw in it.
type trial struct {
	*testing.T
	*rand.Rand
	text    string
	request result.Request
	naive   *naive
}

// The mailboxes are made as small as they can be, or one slot smaller, since that is
// where an order matters.
func TestOnRandomModels(t *testing.T) {
	checks := []func(*trial){
		theEngineAgreesWithTheNaiveChecker,
		theGraphAgreesWithTheNaiveChecker,
		reductionsKeepVerdictsAndWarnings,
		reductionsLoseNoStateThatAPropertySees,
		reductionsLoseNoStop,
		orderKeepsEveryStop,
		reductionsKeepLTLVerdicts,
	}
	count, ran := *seeds, 0
	if testing.Short() {
		count /= 10
	}
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		random := rand.New(rand.NewPCG(uint64(seed), 7))
		name, text := randomModel(random)
		p := compile(t, name, text)
		settings := ir.Settings{
			Step:      []ir.StepMode{ir.StepSend, ir.StepHandler}[random.IntN(2)],
			Overflow:  []ir.OverflowMode{ir.OverflowError, ir.OverflowDrop}[random.IntN(2)],
			AllowStop: random.IntN(8) > 0,
		}
		roomy := exploreNaively(p, settings, 1500)
		for _, class := range p.Classes {
			class.Capacity = 1 + random.IntN(2)
		}
		if roomy != nil {
			for i, fill := range roomy.fills {
				p.ClassOf(i).Capacity = max(p.ClassOf(i).Capacity, fill-seed%3/2)
			}
		}
		if n := exploreNaively(p, settings, 4000); n != nil {
			ran++
			t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
				for _, check := range checks {
					check(&trial{T: t, Rand: random, text: text, naive: n, request: result.Request{
						Program: p, Settings: settings, Workers: 1 + random.IntN(3), Limits: result.Limits{Memory: 1 << 30},
						Scramble: uint64(random.IntN(4)) * uint64(seed),
					}})
				}
			})
		}
	}
	if ran < count/2 {
		t.Errorf("only %d of %d models were small enough to try", ran, count)
	}
}

func (t *trial) failf(format string, got, want int) {
	t.Helper()
	t.Fatalf(format+"\n%+v %+v %s\n%s", got, want, t.request.Settings, t.request.Reduce, t.request.Search, t.text)
}

// nearest is the length of a shortest violation, or -1, given that of a property's.
func (t *trial) nearest(property int) int {
	lengths := []int{t.naive.failure, property}
	final := slices.ContainsFunc(t.request.Properties, func(p ir.Property) bool { return p.Kind == ir.Final })
	if !t.request.Settings.AllowStop && !final {
		lengths = append(lengths, t.naive.stop)
	}
	if lengths = slices.DeleteFunc(lengths, func(n int) bool { return n < 0 }); len(lengths) == 0 {
		return -1
	}
	return slices.Min(lengths)
}

// expect checks the verdict and the trace's length.
func (t *trial) expect(steps int) *result.Result {
	t.Helper()
	r, got := run(t.T, t.request), -1
	if r.Verdict == result.Inconclusive {
		t.Fatalf("inconclusive: %s\n%s", r.Reason, t.text)
	}
	if r.Violation != nil && r.Violation.Trace != nil {
		got = len(r.Violation.Trace.Steps)
	}
	if got != steps {
		t.failf("the violation takes %d steps, and the naive checker's %d", got, steps)
	}
	return r
}

func theEngineAgreesWithTheNaiveChecker(t *trial) {
	n := t.naive
	for _, t.request.Search = range []result.Search{result.BFS, result.DFS} {
		t.request.Mailboxes = t.request.Search == result.DFS
		r := t.expect(t.nearest(-1))
		if r.Verdict != result.Verified {
			continue
		}
		if drops := slices.ContainsFunc(r.Warnings, func(w result.Warning) bool { return w.Kind == result.DroppedMessage }); drops != n.drops {
			t.Fatalf("a warning of drops: %t; drops: %t\n%s", drops, n.drops, t.text)
		}
		for i, box := range r.Mailboxes {
			if box.Fill != n.fills[i] {
				t.failf("a mailbox's fill is %d, and the naive checker's %d", box.Fill, n.fills[i])
			}
		}
		// The naive checker keeps dead locals, so under --step send it has more states.
		want := result.Counts{States: int64(len(n.states)), Transitions: int64(n.transitions), Depth: slices.Max(n.depths)}
		if t.request.Search == result.DFS {
			want.Depth = -1
		}
		if t.request.Settings.Step == ir.StepHandler && r.Counts != want || r.Counts.States > want.States {
			t.Fatalf("counts are %+v, and the naive checker's %+v\n%s", r.Counts, want, t.text)
		}
	}
}

func theGraphAgreesWithTheNaiveChecker(t *trial) {
	g, err := Graph(t.Context(), t.request.Program, t.request.Settings, result.Limits{}, nil)
	if err != nil || g.Cut != nil {
		t.Fatal(err, g.Cut)
	}
	if t.request.Settings.Step == ir.StepHandler && (g.States != len(t.naive.states) || len(g.Edges) != t.naive.transitions) {
		t.Fatalf("%d states and %d edges, against %d and %d\n%s", g.States, len(g.Edges), len(t.naive.states), t.naive.transitions, t.text)
	}
}

// eachReduction tries every reduction by itself, and then all together in both orders of search.
func (t *trial) eachReduction(check func()) {
	t.request.Search = result.BFS
	for _, t.request.Reduce = range []result.Reductions{{Sender: true}, {Dead: true}, {Order: true}, {Symmetry: true}, allReductions()} {
		check()
	}
	t.request.Search = result.DFS
	check()
}

func reductionsKeepVerdictsAndWarnings(t *trial) {
	plain := t.expect(t.nearest(-1))
	t.eachReduction(func() {
		r := t.expect(t.nearest(-1))
		if r.Verdict != result.Verified {
			return
		}
		if r.Counts.States > plain.Counts.States {
			t.failf("%d states, and %d without reduction", int(r.Counts.States), int(plain.Counts.States))
		}
		// Under symmetry a warning speaks of all the interchangeable actors.
		if got, want := places(r.Warnings), places(plain.Warnings); !reflect.DeepEqual(got, want) ||
			!t.request.Reduce.Symmetry && !reflect.DeepEqual(r.Warnings, plain.Warnings) {
			t.Fatalf("warnings are %v, and without %+v %v\n%s", r.Warnings, t.request.Reduce, plain.Warnings, t.text)
		}
	})
}

func places(warnings []result.Warning) map[[2]int]bool {
	set := map[[2]int]bool{}
	for _, w := range warnings {
		if w.Kind != result.IdleActor {
			set[[2]int{w.Place.Line, w.Place.Column}] = true
		}
	}
	return set
}

// condition describes x and y of a few actors in a state, and returns a test for it.
func (t *trial) condition(state naiveState) (string, func(naiveState) bool) {
	const x = 2
	var terms []string
	actors, anyone := t.Perm(len(state))[:1+t.IntN(2)], t.IntN(3) == 0
	term := func(i, like int) string {
		return fmt.Sprintf("a%d.x == %d && a%d.y == %d", i, state[like].Vars[x][0], i, state[like].Vars[x+1][0])
	}
	same := func(s naiveState, i, like int) bool {
		return reflect.DeepEqual(s[i].Vars[x:x+2], state[like].Vars[x:x+2])
	}
	if anyone { // a condition that leaves the actors interchangeable
		all := t.Perm(len(state))
		for _, i := range all {
			terms = append(terms, term(i, actors[0]))
		}
		return strings.Join(terms, " || "), func(s naiveState) bool {
			return slices.ContainsFunc(all, func(i int) bool { return same(s, i, actors[0]) })
		}
	}
	for _, i := range actors {
		terms = append(terms, term(i, i))
	}
	return strings.Join(terms, " && "), func(s naiveState) bool {
		return !slices.ContainsFunc(actors, func(i int) bool { return !same(s, i, i) })
	}
}

// firstDepth returns the depth of the first state that passes a test, or -1.
func (t *trial) firstDepth(test func(naiveState) bool) int {
	if i := slices.IndexFunc(t.naive.states, test); i >= 0 {
		return t.naive.depths[i]
	}
	return -1
}

func reductionsLoseNoStateThatAPropertySees(t *trial) {
	states, p := t.naive.states, t.request.Program
	if len(states) == 0 {
		return
	}
	// A blend of two states may or may not be reachable.
	target := slices.Clone(states[len(states)-1-t.IntN(1+len(states)/4)])
	target[0] = states[t.IntN(len(states))][0]
	text, test := t.condition(target)
	t.request.Properties = []ir.Property{property(t.T, p, ir.Invariant, "!("+text+")")}
	t.eachReduction(func() { t.expect(t.nearest(t.firstDepth(test))) })

	t.request.Properties = []ir.Property{property(t.T, p, ir.Reachable, text)}
	t.eachReduction(func() {
		r := t.expect(t.nearest(-1))
		if unreachable := r.Violation != nil && r.Violation.Kind == trace.Unreachable; t.nearest(-1) < 0 && unreachable != (t.firstDepth(test) < 0) {
			t.Fatalf("%s is unreachable: %t, under %+v\n%s", text, unreachable, t.request.Reduce, t.text)
		}
	})
	if t.request.Witnesses = true; t.nearest(-1) < 0 && t.firstDepth(test) >= 0 {
		if got := len(t.expect(-1).Properties[0].Witness.Steps); got != t.firstDepth(test) {
			t.failf("the witness takes %d steps, and the naive checker's %d", got, t.firstDepth(test))
		}
	}
}

func reductionsLoseNoStop(t *trial) {
	if stops := t.naive.stops; len(stops) > 0 {
		text, test := t.condition(stops[t.IntN(len(stops))])
		depth := t.firstDepth(func(s naiveState) bool {
			return test(s) && !slices.ContainsFunc(s, func(a naiveActor) bool { return len(a.Calls)+len(a.Mailbox) > 0 })
		})
		t.request.Properties = []ir.Property{property(t.T, t.request.Program, ir.Final, "!("+text+")")}
		t.eachReduction(func() { t.expect(t.nearest(depth)) })
	}
}

// Each distinct stop becomes a final condition that fails there alone.
func orderKeepsEveryStop(t *trial) {
	const x, most = 2, 12
	var stops []string
	for _, stop := range t.naive.stops {
		var terms []string
		for i, actor := range stop {
			terms = append(terms, fmt.Sprintf("a%d.x != %d || a%d.y != %d", i, actor.Vars[x][0], i, actor.Vars[x+1][0]))
		}
		stops = append(stops, strings.Join(terms, " || "))
	}
	stops = slices.Compact(slices.Sorted(slices.Values(stops)))
	t.request.Reduce = result.Reductions{Order: true}
	for i := 0; i < min(most, len(stops)) && t.naive.failure < 0; i++ {
		t.request.Properties = []ir.Property{property(t.T, t.request.Program, ir.Final, stops[i])}
		if r := run(t.T, t.request); r.Verdict != result.Violated {
			t.Fatalf("%s: the stop that breaks %s was lost\n%+v\n%s", r.Verdict, stops[i], t.request.Settings, t.text)
		}
	}
}

func reductionsKeepLTLVerdicts(t *trial) {
	if t.nearest(-1) >= 0 {
		return
	}
	text, _ := t.condition(t.naive.states[t.IntN(len(t.naive.states))])
	shape := []string{"G(F(@))", "F(G(!(@)))", "F(@)", "G((@) -> X(@))", "X(X(!(@)))"}[t.IntN(5)]
	t.request.Properties = []ir.Property{property(t.T, t.request.Program, ir.LTL, strings.ReplaceAll(shape, "@", text))}
	t.request.Fairness = []ir.Fairness{ir.FairNone, ir.FairActors, ir.FairChoices}[t.IntN(3)]
	plain := run(t.T, t.request)
	t.request.Reduce = allReductions()
	if r := run(t.T, t.request); r.Verdict != plain.Verdict || r.Verdict == result.Inconclusive {
		t.Fatalf("%s %s, and without reduction %s\n%s", r.Verdict, r.Reason, plain.Verdict, t.text)
	}
}
