package explorer

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"acton/internal/graph"
	"acton/internal/result"
	"acton/internal/space"
)

func options(workers int, depthFirst bool) space.Options {
	return space.Options{Workers: workers, DepthFirst: depthFirst, Limits: result.Limits{Memory: 1 << 30}}
}

// cramped sends the logs to disk, and leaves room for only some of the tables.
func cramped() tuning {
	return tuning{tables: 150 << 10, budget: func(b *budget) {
		b.logBytes, b.blockWords, b.bucketWords, b.mostWords = 0, 32, 1<<11, 1<<13
	}}
}

func mustSearch(ctx context.Context, t *testing.T, l *lattice, o space.Options, tune tuning) *space.Outcome {
	t.Helper()
	outcome, err := searchWith(ctx, l, o, tune)
	if err != nil {
		t.Fatal(err)
	}
	return outcome
}

func wantCounts(t *testing.T, l *lattice, o space.Options, outcome *space.Outcome) {
	t.Helper()
	depths, transitions := l.plain()
	want := result.Counts{States: int64(len(depths)), Transitions: transitions, Depth: slices.Max(slices.Collect(maps.Values(depths)))}
	if o.DepthFirst {
		want.Depth = -1
	}
	if outcome.Cut != nil || outcome.Counts != want {
		t.Fatalf("counts %+v, cut by %v; want %+v", outcome.Counts, outcome.Cut, want)
	}
}

// systems makes each shape of system anew, narrow and with states that grow.
func systems() map[string]func() *lattice {
	widened := func(l *lattice, from uint64) *lattice { l.wideFrom = from; return l }
	return map[string]func() *lattice{
		"tangle":       func() *lattice { return tangle(30011) },
		"wider tangle": func() *lattice { return widened(tangle(30011), 30005) },
		"rope":         func() *lattice { return rope(20000) },
		"wider rope":   func() *lattice { return widened(rope(20000), 12345) },
	}
}

func eachSearch(t *testing.T, check func(t *testing.T, system func() *lattice, o space.Options)) {
	for name, system := range systems() {
		for _, o := range []space.Options{options(1, false), options(4, false), options(3, true)} {
			t.Run(fmt.Sprintf("%s, %d workers, depth first %t", name, o.Workers, o.DepthFirst), func(t *testing.T) { check(t, system, o) })
		}
	}
}

// When states grow, a round ends early, and may leave one state of a wider layer.
func TestTheLastStateOfALayerIsNotTakenForAWholeOne(t *testing.T) {
	const size = 120
	for wideFrom := uint64(3); wideFrom < size; wideFrom++ {
		for _, depthFirst := range []bool{false, true} {
			// Two chains side by side: the odd numbers and the even ones.
			l := &lattice{wideFrom: wideFrom, next: func(n uint64) []uint64 {
				if n == 0 {
					return []uint64{1, 2}
				}
				return []uint64{min(n+2, size)}
			}}
			o := options(1, depthFirst)
			wantCounts(t, l, o, mustSearch(t.Context(), t, l, o, tuning{}))
		}
	}
}

func TestCountsAreExactInMemoryAndOnDisk(t *testing.T) {
	eachSearch(t, func(t *testing.T, system func() *lattice, o space.Options) {
		for _, tune := range []tuning{{}, cramped()} {
			l := system()
			wantCounts(t, l, o, mustSearch(t.Context(), t, l, o, tune))
		}
	})
}

func numbers(path space.Path) []uint64 {
	var list []uint64
	for _, state := range path {
		list = append(list, number(state))
	}
	return list
}

func withBadStates(l *lattice) *lattice {
	l.bad = func(n uint64) bool { return n > 15000 && n%3571 == 17 }
	return l
}

func TestAPathIsARealOneAndBreadthFirstTheSameShortestOne(t *testing.T) {
	eachSearch(t, func(t *testing.T, system func() *lattice, o space.Options) {
		l := withBadStates(system())
		outcome := mustSearch(t.Context(), t, l, o, cramped())
		path := numbers(outcome.Found[space.BadState])
		if len(path) == 0 || path[0] != 0 || !l.bad(path[len(path)-1]) {
			t.Fatalf("the path %v does not lead from the start to a bad state (%v)", path, outcome.Cut)
		}
		for i := range path[1:] {
			if !slices.Contains(l.next(path[i]), path[i+1]) {
				t.Fatalf("%d does not lead to %d", path[i], path[i+1])
			}
		}
		if o.DepthFirst {
			return
		}
		depths, _ := l.plain()
		for n, depth := range depths {
			if l.bad(n) && depth < len(path)-1 {
				t.Fatalf("the path takes %d steps, and %d is %d away", len(path)-1, n, depth)
			}
		}
		alone := mustSearch(t.Context(), t, withBadStates(system()), options(1, false), tuning{})
		if !slices.Equal(path, numbers(alone.Found[space.BadState])) || outcome.Counts != alone.Counts {
			t.Errorf("one worker in memory finds another path, or counts %+v against %+v", alone.Counts, outcome.Counts)
		}
	})
}

func TestDepthFirstGoesDeepBeforeItGoesWide(t *testing.T) {
	tree := &lattice{wideFrom: 1 << 62, next: func(n uint64) []uint64 { return []uint64{2*n + 1, 2*n + 2} }, bad: func(n uint64) bool { return n > 1<<50 }}
	o := options(2, true)
	o.Limits.MaxStates = 1000
	if outcome := mustSearch(t.Context(), t, tree, o, tuning{}); len(outcome.Found[space.BadState]) < 50 {
		t.Errorf("no state at depth 50 was reached: %v", outcome.Cut)
	}
}

func TestAStateLimitCutsOnlyASearchThatPassesIt(t *testing.T) {
	eachSearch(t, func(t *testing.T, system func() *lattice, o space.Options) {
		depths, _ := system().plain()
		o.Limits.MaxStates = int64(len(depths))
		wantCounts(t, system(), o, mustSearch(t.Context(), t, system(), o, tuning{}))
		o.Limits.MaxStates--
		if outcome := mustSearch(t.Context(), t, system(), o, tuning{}); outcome.Cut == nil || outcome.Counts.States != o.Limits.MaxStates {
			t.Errorf("%d states, cut by %v", outcome.Counts.States, outcome.Cut)
		}
	})
}

func TestWhatCannotMoveToDiskIsNamedWhenMemoryRunsOut(t *testing.T) {
	l := tangle(30011)
	l.onExpand = func(int64) { l.bytes.Add(1 << 20) }
	if cut := mustSearch(t.Context(), t, l, options(2, false), tuning{}).Cut; cut == nil || !strings.Contains(cut.Error(), "intern tables") {
		t.Errorf("cut by %v", cut)
	}
	tree := &lattice{wideFrom: 1 << 62, next: func(n uint64) []uint64 { return []uint64{n*0x9e3779b1%(1<<60) + 1, n*7%(1<<60) + 2} }}
	if cut := mustSearch(t.Context(), t, tree, options(2, true), tuning{budget: func(b *budget) { b.systemRoom = 100 << 10 }}).Cut; cut == nil || !strings.Contains(cut.Error(), "depth-first stack") {
		t.Errorf("cut by %v", cut)
	}
}

func TestACancelledSearchSaysWhyAndLeavesNoFile(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	l := tangle(30011)
	outcome := mustSearch(l.stopAfter(t.Context(), 15000), t, l, options(2, false), cramped())
	if !errors.Is(outcome.Cut, context.Canceled) || outcome.Counts.States < 15000 || len(outcome.Sample) == 0 {
		t.Errorf("%d states, %d in the sample, cut by %v", outcome.Counts.States, len(outcome.Sample), outcome.Cut)
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func TestNumbersFollowABreadthFirstWalk(t *testing.T) {
	l, g := systems()["wider tangle"](), &graph.Graph{}
	initial, states := Number(t.Context(), l, result.Limits{Memory: 1 << 30}, result.Counts{}, &space.Gauge{}, g)
	order, numberOf := []uint64{0}, map[uint64]uint32{0: 0}
	for i := 0; i < len(order); i++ {
		var want []graph.Edge
		for _, next := range l.next(order[i]) {
			if _, seen := numberOf[next]; !seen {
				numberOf[next], order = uint32(len(order)), append(order, next)
			}
			want = append(want, graph.Edge{To: numberOf[next]})
		}
		if number(states[2*i:][:2]) != order[i] || !reflect.DeepEqual(g.Out(uint32(i)), want) {
			t.Fatalf("state %d has the edges %v, want %v", i, g.Out(uint32(i)), want)
		}
	}
	if g.States != len(order) || g.Cut != nil || initial[0] != 0 {
		t.Errorf("%d states, cut by %v; want %d", g.States, g.Cut, len(order))
	}
}

func TestAGuessAtTheSizeChangesOnlyTheRoom(t *testing.T) {
	build := func(guess result.Counts) *graph.Graph {
		g := &graph.Graph{}
		Number(t.Context(), systems()["wider tangle"](), result.Limits{Memory: 64 << 20}, guess, &space.Gauge{}, g)
		return g
	}
	whole := build(result.Counts{})
	for _, percent := range []int{1, 99, 100, 101, 500, 1500, 1e6} {
		g := build(result.Counts{States: int64(whole.States * percent / 100), Transitions: int64(len(whole.Edges) * percent / 100)})
		if !reflect.DeepEqual(g, whole) {
			t.Errorf("a guess of %d%%: %d states, cut by %v; want %d", percent, g.States, g.Cut, whole.States)
		}
		if percent == 100 && cap(g.Edges) != len(g.Edges) {
			t.Errorf("the right guess leaves room for %d edges, want %d", cap(g.Edges), len(g.Edges))
		}
	}
}

func TestACutGraphIsTheFirstPartOfTheWhole(t *testing.T) {
	whole := &graph.Graph{}
	Number(t.Context(), tangle(30011), result.Limits{Memory: 1 << 30}, result.Counts{}, &space.Gauge{}, whole)
	for _, limit := range []int{1, 7, 20000} {
		g := &graph.Graph{}
		Number(t.Context(), tangle(30011), result.Limits{Memory: 1 << 30, MaxStates: int64(limit)}, result.Counts{}, &space.Gauge{}, g)
		beyond := func(e graph.Edge) bool { return int(e.To) >= g.States }
		if g.Cut == nil || g.States > limit || g.States < limit-2 ||
			!slices.Equal(g.Edges, whole.Edges[:whole.First[g.Expanded()]]) || slices.ContainsFunc(g.Edges, beyond) {
			t.Errorf("limit %d: %d states, %d expanded, cut by %v", limit, g.States, g.Expanded(), g.Cut)
		}
	}
}
