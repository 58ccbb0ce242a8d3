package outcomes

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/jobs/internal/load"
	"acton/jobs/internal/verify"
	"acton/semantics"
)

func randomGraph(r *rand.Rand, cyclic bool) *graph.Graph {
	g := &graph.Graph{States: 2 + r.IntN(5), First: []uint32{0}}
	for _, output := range []string{"", "", "", "a\n", "b\n", "a\nb\n", "\n"} {
		g.Labels = append(g.Labels, graph.Label{Output: output})
	}
	edge := func(to int) graph.Edge { return graph.Edge{To: uint32(to), Label: uint32(r.IntN(len(g.Labels)))} }
	g.Starts = []graph.Edge{edge(0), edge(r.IntN(g.States))}[:1+r.IntN(2)]
	for s := range g.States {
		if s+1 < g.States {
			// Like a real graph it has no unreachable state, so a state that leads nowhere needs another start.
			if r.IntN(5) == 0 {
				g.Starts = append(g.Starts, edge(s+1))
			} else {
				g.Edges = append(g.Edges, edge(s+1), edge(s+1+r.IntN(g.States-s-1)))
			}
			if cyclic && r.IntN(3) == 0 {
				g.Edges = append(g.Edges, edge(r.IntN(s+1)))
			}
		}
		g.First = append(g.First, uint32(len(g.Edges)))
	}
	return g
}

// paths counts, by output, the paths of at most so many steps that stop and print at most so many lines.
func paths(g *graph.Graph, steps, lines int) map[string]*big.Int {
	type at struct {
		state  uint32
		output string
	}
	counts, now := map[string]*big.Int{}, map[at]*big.Int{}
	follow := func(into map[at]*big.Int, output string, n *big.Int, edges []graph.Edge) {
		for _, e := range edges {
			if to := (at{e.To, output + g.Labels[e.Label].Output}); strings.Count(to.output, "\n") <= lines {
				add(into, to, n)
			}
		}
	}
	follow(now, "", big.NewInt(1), g.Starts)
	for range steps {
		next := map[at]*big.Int{}
		for here, n := range now {
			if len(g.Out(here.state)) == 0 {
				add(counts, here.output, n)
			}
			follow(next, here.output, n, g.Out(here.state))
		}
		now = next
	}
	return counts
}

func add[K comparable](counts map[K]*big.Int, key K, n *big.Int) {
	if counts[key] == nil {
		counts[key] = new(big.Int)
	}
	counts[key].Add(counts[key], n)
}

func TestCountsAgreeWithBruteForceOnRandomGraphs(t *testing.T) {
	// A path of more than enough steps that prints at most 4 lines goes round a silent cycle.
	const lines, enough = 4, 36
	infinite, endlessOnes := 0, 0
	for seed := range uint64(600) {
		g := randomGraph(rand.New(rand.NewPCG(seed, 1)), seed%3 > 0)
		want, more := map[string]string{}, paths(g, 2*enough, lines)
		for output, n := range paths(g, enough, lines) {
			if want[output] = n.String(); more[output].Cmp(n) != 0 {
				want[output] = "<nil>"
				infinite++
			}
		}
		list, err := Find(t.Context(), &result.Model{Program: &ir.Program{}}, g, 200)
		if err != nil {
			t.Fatal(err)
		}
		got := map[string]string{}
		for _, o := range list.Outcomes {
			checkPath(t, g, o)
			if strings.Count(o.Output, "\n") <= lines {
				got[o.Output] = o.Schedules.String()
			}
		}
		if !maps.Equal(got, want) {
			t.Fatalf("seed %d: got %q, want %q", seed, got, want)
		}
		if forEver := printsForEver(g); forEver != (list.Endless != nil) || forEver && list.Complete() {
			t.Fatalf("seed %d: endless is %v, and the reasons are %q", seed, list.Endless, list.Reasons)
		} else if forEver {
			endlessOnes++
		}
	}
	if infinite < 20 || endlessOnes < 20 {
		t.Errorf("only %d infinite counts and %d endless printers were tried", infinite, endlessOnes)
	}
}

// printsForEver looks for a run that prints at more steps than there are states.
func printsForEver(g *graph.Graph) bool {
	most := make([]int, g.States)
	for range 10 * g.States * g.States {
		for s := range uint32(g.States) {
			for _, e := range g.Out(s) {
				most[e.To] = max(most[e.To], most[s]+min(1, len(g.Labels[e.Label].Output)))
			}
		}
	}
	return slices.Max(most) > g.States
}

func checkPath(t *testing.T, g *graph.Graph, o result.Outcome) {
	t.Helper()
	edges := g.Starts
	for _, e := range o.Path {
		if !slices.Contains(edges, e) {
			t.Fatalf("%v is no path", o.Path)
		}
		edges = g.Out(e.To)
	}
	if len(edges) > 0 {
		t.Fatalf("%v does not stop", o.Path)
	}
}

func find(t *testing.T, text string, s ir.Settings) *result.Outcomes {
	t.Helper()
	s.AllowStop = true
	m, err := load.Load(load.Options{Path: result.Stdin, Stdin: strings.NewReader(text), Language: "acton", Settings: s})
	if err != nil {
		t.Fatal(err)
	}
	g, err := verify.Graph(t.Context(), m.Program, m.Settings, result.Limits{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	list, err := Find(t.Context(), m, g, 0)
	if err != nil {
		t.Fatal(err)
	}
	return list
}

const market = `
actor Stall(2) { knownactors { } actorvars { int sold; }
    msghandler buy(int n) { sold = sold + n; print(sold); if (sold > 2) print("sold\nout"); } }
actor Buyer(1) { knownactors { Stall stall; } actorvars { }
    msghandler initial() { print(?("hm", "hm", "oh")); self.go(); }
    msghandler go() { stall.buy(?(1, 2)); print("paid"); } }
main { Stall stall():(); Buyer a(stall):(); Buyer b(stall):(); }`

func TestCountsAgreeWithEveryScheduleOfTheMachine(t *testing.T) {
	for _, s := range []ir.Settings{{Step: ir.StepSend}, {Step: ir.StepHandler}, {Step: ir.StepHandler, Overflow: ir.OverflowDrop}} {
		list, want := find(t, market, s), map[string]int64{}
		var walk func(run *semantics.Run, output string)
		walk = func(run *semantics.Run, output string) {
			if output += graph.Output(run.Trace().Last().Prints); len(run.Enabled()) == 0 {
				want[output]++
			}
			for _, actor := range run.Enabled() {
				options, _ := run.Options(t.Context(), actor)
				for _, option := range options {
					next := run.Fork()
					if err := next.Follow(t.Context(), trace.Move{Actor: actor, Choices: trace.Indexes(option.Choices)}); err != nil {
						t.Fatal(err)
					}
					walk(next, output)
				}
			}
		}
		if err := semantics.NewMachine(list.Model.Program, list.Model.Settings).EachStart(t.Context(), func(run *semantics.Run) { walk(run, "") }); err != nil {
			t.Fatal(err)
		}
		got := map[string]int64{}
		err := list.Traces(t.Context(), func(o *result.Outcome, run *trace.Trace) error {
			output := graph.Output(run.Start.Prints)
			for _, step := range run.Steps {
				output += graph.Output(step.Prints)
			}
			got[output] = o.Schedules.Int64()
			return nil
		})
		if err != nil || !list.Complete() || len(want) < 10 || !maps.Equal(got, want) {
			t.Errorf("%+v: %v; got %v, want %v", s, err, got, want)
		}
	}
}

func TestCountsPastSixtyFourBitsAreExact(t *testing.T) {
	list := find(t, `actor C(1) { knownactors { } actorvars { }
	    msghandler initial() { self.go(100); } msghandler go(int n) { if (n > 1) self.go(n - 1); } }
	main { C a():(); C b():(); }`, ir.Settings{Step: ir.StepHandler})
	if want := new(big.Int).Binomial(200, 100); len(list.Outcomes) != 1 || list.Outcomes[0].Schedules.Cmp(want) != 0 {
		t.Errorf("got %+v, want one output with %v schedules", list.Outcomes, want)
	}
}

func TestAnOutputSaysWhereItPartsFromTheOneBefore(t *testing.T) {
	list := find(t, `actor C(1) { knownactors { } actorvars { }
	    msghandler initial() { self.go(); } msghandler go() { print("a"); if (?(true, false)) print(?("b", "c")); } }
	main { C c():(); }`, ir.Settings{})
	var got []string
	for _, o := range list.Outcomes[1:] {
		got = append(got, fmt.Sprintln(o.Parting.Line, *o.Parting.This, o.Parting.That == nil, o.Parting.Step))
	}
	if want := []string{"2 b true 2\n", "2 c false 2\n"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnInterruptedListIsNotComplete(t *testing.T) {
	whole := find(t, market, ir.Settings{})
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errors.New("enough"))
	if list, err := Find(ctx, whole.Model, whole.Graph, 0); err != nil || !slices.Equal(list.Reasons, []string{"enough"}) {
		t.Errorf("%v, %+v", err, list)
	}
}

func TestOutputsAreOneHoweverTheirLinesWereSplit(t *testing.T) {
	// Three runs print "ab": in two steps, in one, and in one without the line's end.
	g := &graph.Graph{
		Starts: []graph.Edge{{}}, States: 3, First: []uint32{0, 3, 4, 4},
		Labels: []graph.Label{{}, {Output: "a"}, {Output: "b\n"}, {Output: "ab\n"}, {Output: "ab"}},
		Edges:  []graph.Edge{{To: 1, Label: 1}, {To: 2, Label: 3}, {To: 2, Label: 4}, {To: 2, Label: 2}},
	}
	list, err := Find(t.Context(), &result.Model{Program: &ir.Program{}}, g, 0)
	if err != nil || len(list.Outcomes) != 1 || list.Outcomes[0].Output != "ab\n" || list.Outcomes[0].Schedules.Int64() != 3 {
		t.Errorf("the outcomes are %+v, %v", list.Outcomes, err)
	}
}
