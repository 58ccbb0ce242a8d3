package verify

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
)

func request(p *ir.Program, step ir.StepMode, reduce result.Reductions) result.Request {
	settings := p.Defaults
	settings.Step, settings.AllowStop = step, true
	return result.Request{Program: p, Settings: settings, Reduce: reduce, Limits: result.Limits{Memory: 1 << 30}}
}

func TestReductionsShrinkTheBenchmarks(t *testing.T) {
	if testing.Short() {
		t.Skip("the benchmarks are large")
	}
	for _, c := range []struct {
		path string
		step ir.StepMode
		most int64
	}{
		{"bench/clients7.act", ir.StepHandler, 893439 / 100},
		{"bench/islands7.act", ir.StepHandler, 1663200 / 100},
		{"bench/commit7.act", ir.StepHandler, 3014134 / 100},
		{"bench/election9.act", ir.StepSend, 1152594 / 100},
		{"bench/reduced/clients20.act", ir.StepHandler, 1000},
		{"bench/reduced/philosophers5.act", ir.StepSend, 200_000},
		{"bench/chain.act", ir.StepHandler, 1},
	} {
		if r := run(t, request(load(t, c.path), c.step, result.AutoReductions())); r.Verdict != result.Verified || r.Counts.States > c.most {
			t.Errorf("%s: %s with %d states, want at most %d", c.path, r.Verdict, r.Counts.States, c.most)
		}
	}
}

// Merged steps save nothing unless runs from different starts stop at the same places.
func TestOrderShrinksCountersOfAnyPeriod(t *testing.T) {
	const counter = `
actor Counter(1) {
    knownactors { Counter next; }
    actorvars { int count; int period; }
    msghandler initial(int p) { period = p; if (p > 1) self.tick(); }
    msghandler tick() { count = (count + 1) % period; assert(count != BAD); next.tick(); }
}
`
	for instances, unreduced := range map[string]int64{
		"Counter a(a):(1500); Counter b(b):(1499);":                                   1500 * 1499,
		"Counter a(a):(131); Counter b(b):(127); Counter c(c):(113);":                 131 * 127 * 113,
		"Counter a(a):(101); Counter b(b):(7); Counter c(c):(11); Counter d(d):(13);": 101 * 7 * 11 * 13,
		"Counter a(b):(101); Counter b(a):(1); Counter c(d):(53); Counter d(c):(1);":  202 * 106,
	} {
		verify := func(bad string) *result.Result {
			p := compile(t, "counters.act", strings.Replace(counter, "BAD", bad, 1)+"main {"+instances+"}")
			return run(t, request(p, ir.StepHandler, result.AutoReductions()))
		}
		if r := verify("-1"); r.Verdict != result.Verified || r.Counts.States > unreduced/100 {
			t.Errorf("%s %s with %d states of %d", instances, r.Verdict, r.Counts.States, unreduced)
		}
		if v := verify("100").Violation; v == nil {
			t.Errorf("%s no counter reaches 100", instances)
		}
	}
}

func TestAutoLeavesOrderOutWhereItWouldNotPay(t *testing.T) {
	q := request(load(t, "bench/window5.act"), ir.StepHandler, result.AutoReductions())
	q.Limits.MaxStates = 100
	if used := run(t, q).Reductions; slices.Contains(used, "order") {
		t.Errorf("auto uses %v", used)
	}
	q.Reduce = result.Reductions{Order: true}
	if used := run(t, q).Reductions; !slices.Equal(used, []string{"order"}) {
		t.Errorf("order by itself uses %v", used)
	}
}

// In each model one order alone fails, and it is the one that a careless reduction drops.
func TestOrderKeepsTheOneRunThatFails(t *testing.T) {
	for trap, model := range map[string]string{
		"a message arrives after its receiver's silent sends to itself": `
reactiveclass Quiet(3) {
    statevars { boolean done; }
    Quiet() { self.first(); }
    msgsrv first() { self.second(); }
    msgsrv second() { done = true; }
    msgsrv poke() { assertion(!done); }
}
reactiveclass Poker(2) { knownrebecs { Quiet q; } Poker() { self.go(); } msgsrv go() { q.poke(); } }
main { Quiet q():(); Poker p(q):(); }`,
		"the end of a handler frees a slot": `
reactiveclass Slow(1) {
    knownrebecs { Fast f; }
    statevars { int n; }
    Slow() { self.work(); }
    msgsrv work() { f.ready(); n = 1; }
    msgsrv more() { }
}
reactiveclass Fast(1) { msgsrv ready() { ((Slow) sender).more(); } }
main { Slow s(f):(); Fast f():(); }`,
		"a handler sends for ever": `
reactiveclass Hum(1) { knownrebecs { Ear e; } Hum() { self.go(); } msgsrv go() { while (true) e.hear(); } }
reactiveclass Ear(1) { msgsrv hear() { } }
reactiveclass Bomb(2) { Bomb() { self.go(); } msgsrv go() { if (?(true, false)) self.burst(); else self.go(); } msgsrv burst() { assertion(false); } }
main { Hum h(e):(); Ear e():(); Bomb b():(); }`,
		"the rival is two messages away": `
reactiveclass Judge(2) { statevars { int first; } msgsrv claim(int who) { if (first == 0) first = who; assertion(first == 1); } }
reactiveclass Near(2) { knownrebecs { Judge j; } Near() { self.go(); } msgsrv go() { j.claim(?(1, 1)); } }
reactiveclass Far(2) { knownrebecs { Judge j; } Far() { self.wait(); } msgsrv wait() { if (?(true, true)) self.go(); } msgsrv go() { j.claim(2); } }
main { Near n(j):(); Judge j():(); Far f(j):(); }`,
		"the rival learns its target from a message": `
reactiveclass Judge(2) { statevars { int first; } msgsrv claim(int who) { if (first == 0) first = who; assertion(first == 1); } }
reactiveclass Near(2) { knownrebecs { Judge j; } Near() { self.go(); } msgsrv go() { j.claim(1); } }
reactiveclass Far(2) { Far(Judge j) { self.go(j); } Judge same(Judge j) { return j; } msgsrv go(Judge j) { Judge k = same(j); k.claim(2); } }
main { Near n(j):(); Judge j():(); Far f():(j); }`,
	} {
		for _, search := range []result.Search{result.BFS, result.DFS} {
			q := request(compile(t, "trap.rebeca", model), ir.StepSend, result.Reductions{Order: true})
			if q.Search = search; strings.Contains(model, "while") {
				q.Settings.Overflow = ir.OverflowDrop
			}
			if r := run(t, q); r.Verdict != result.Violated {
				t.Errorf("%s: %s %s", trap, r.Verdict, r.Reason)
			}
		}
	}
}

const peers = `
actor Peer(6) {
    knownactors { Peer next; Peer friend; }
    actorvars { int x; }
    msghandler initial(int n) { if (n > 0) self.go(n); }
    msghandler go(int n) { x = ?(0, 1); if (x == 1) next.pass(n - 1); }
    msghandler pass(int n) { if (sender != friend) x = 2; if (n > 0) sender.pass(0); }
}`

// classes counts a model's states up to renaming, by trying every permutation.
func classes(n *naive) int {
	seen, count := map[string]bool{}, 0
	for _, state := range n.states {
		if !seen[n.key(state)] {
			count++
			eachPermutation(nil, len(state), func(to []int) { seen[n.key(renamed(n.program, state, to))] = true })
		}
	}
	return count
}

func eachPermutation(prefix []int, n int, visit func([]int)) {
	if len(prefix) == n {
		visit(prefix)
	}
	for i := range n {
		if !slices.Contains(prefix, i) {
			eachPermutation(append(slices.Clip(prefix), i), n, visit)
		}
	}
}

func renamed(p *ir.Program, state naiveState, to []int) naiveState {
	after := make(naiveState, len(state))
	for i, actor := range state.clone() {
		for v, variable := range p.ClassOf(i).Vars {
			if variable.Type.Kind == ir.Actor {
				actor.Vars[v][0] = ir.ActorValue(to[actor.Vars[v][0]-1])
			}
		}
		for m := range actor.Mailbox {
			actor.Mailbox[m].Sender = ir.ActorValue(to[actor.Mailbox[m].Sender-1])
		}
		actor.Number = to[i]
		after[to[i]] = actor
	}
	return after
}

func TestSymmetryKeepsExactlyOneStateOfEachClass(t *testing.T) {
	for shape, instances := range map[string]string{
		"clients":      "Peer s(s, s):(0); Peer a(s, a):(2); Peer b(s, b):(2); Peer c(s, c):(2);",
		"a ring":       "Peer a(b, a):(1); Peer b(c, b):(1); Peer c(d, c):(1); Peer d(a, d):(1);",
		"pairs":        "Peer a(b, b):(2); Peer b(a, a):(0); Peer c(d, d):(2); Peer d(c, c):(0);",
		"two rings":    "Peer a(b, a):(1); Peer b(a, b):(1); Peer c(d, c):(1); Peer d(c, d):(1);",
		"a tree":       "Peer s(s, s):(0); Peer a(s, s):(1); Peer b(s, s):(1); Peer t(t, t):(0); Peer c(t, t):(1); Peer d(t, t):(1);",
		"free friends": "Peer s(s, s):(0); Peer a(s, b):(2); Peer b(s, a):(2); Peer c(s, d):(2); Peer d(s, c):(2);",
	} {
		q := request(compile(t, "peers.act", peers+"main {"+instances+"}"), ir.StepHandler, result.Reductions{Symmetry: true})
		n := exploreNaively(q.Program, q.Settings, 50_000)
		if got, want := run(t, q).Counts.States, classes(n); got != int64(want) || want == len(n.states) {
			t.Errorf("%s: %d states, want the %d classes of %d", shape, got, want, len(n.states))
		}
	}
}

func TestAPropertyBreaksOnlyTheSymmetryThatItMust(t *testing.T) {
	p := compile(t, "peers.act", peers+"main { Peer s(s, s):(0); Peer a(s, a):(1); Peer b(s, b):(1); Peer c(s, c):(1); }")
	states := func(invariant string) int64 {
		q := request(p, ir.StepHandler, result.Reductions{Symmetry: true})
		q.Properties = []ir.Property{property(t, p, ir.Invariant, invariant)}
		return run(t, q).Counts.States
	}
	all, two, none := states("s.x < 9"), states("a.x < 9"), states("a.x < 9 && b.x < 8")
	if all >= two || two >= none {
		t.Errorf("%d, %d and %d states with three, two and no interchangeable clients", all, two, none)
	}
	for invariant, want := range map[string]int64{
		"a.x + b.x + c.x < 9":                 all,
		"c.x < 9 && (a.x < 9 && b.x < 9)":     all,
		"a.x + b.x < 9 || c.x < 9":            two,
		"a.x - b.x < 9":                       none,
		"9 / (a.x + 1) + 9 / (b.x + 1) > 0":   none,
		"s.next != a":                         two,
		"a.x * b.x + b.x * c.x + c.x * a.x<9": all,
	} {
		if got := states(invariant); got != want {
			t.Errorf("%s: %d states, want %d", invariant, got, want)
		}
	}
}

const tally = `
actor Clock(1) {
    knownactors { }
    actorvars { int ticks; boolean up; }
    msghandler initial() { self.tick(0); }
    msghandler tick(int n) { ticks++; print(n); up = !up; self.tick(n + ticks); }
}
main { Clock clock():(); }`

func TestACounterThatDecidesNothingIsForgotten(t *testing.T) {
	p := compile(t, "tally.act", tally)
	q := request(p, ir.StepHandler, result.AutoReductions())
	q.Properties = []ir.Property{property(t, p, ir.LTL, "F(G(clock.up))")}
	r := run(t, q)
	if v := r.Violation; r.Counts.States != 2 || v == nil || !v.Forgotten || v.Trace.Last().After[0].Vars[0].Value != "2" {
		t.Errorf("%d states, and the lasso %+v should close up to a counter that really counts", r.Counts.States, v)
	}
	q.Properties = []ir.Property{property(t, p, ir.Invariant, "clock.ticks < 40")}
	if v := run(t, q).Violation; v == nil || len(v.Trace.Steps) != 40 {
		t.Errorf("a counter that a property reads was forgotten: %+v", v)
	}
}

func TestDataThatDecidesAFaultIsNotForgotten(t *testing.T) {
	for _, use := range []string{"unused = 1 / (3 - n);", "unused = cells[n];", "unused = n > 2 ? 1 / zero : 0;", "assertion(copy() < 3);", "self.check(n);"} {
		p := compile(t, "fault.rebeca", `
reactiveclass Counter(3) {
    statevars { int n; int zero; int unused; int[3] cells; }
    Counter() { self.tick(); }
    int copy() { return n; }
    msgsrv check(int m) { assertion(m < 3); }
    msgsrv tick() { n++; `+use+` self.tick(); }
}
main { Counter c():(); }`)
		if r := run(t, request(p, ir.StepHandler, result.Reductions{Dead: true})); r.Verdict != result.Violated {
			t.Errorf("%s: %s", use, r.Verdict)
		}
	}
}

func TestAReducedTraceThatMayNotBeShortestSaysSo(t *testing.T) {
	model := `
actor Walker(1) {
    knownactors { }
    actorvars { }
    msghandler initial(int n) { self.walk(n); }
    msghandler walk(int n) { if (n > 0) self.walk(n - 1); }
}
main {` + "Walker a():(9); Walker b():(10); Walker c():(11); MORE }"
	for more, shortest := range map[string]bool{"": true, "Walker d():(12); Walker e():(13); Walker f():(14);": false} {
		q := request(compile(t, "walkers.act", strings.Replace(model, "MORE", more, 1)), ir.StepHandler, result.AutoReductions())
		q.Settings.AllowStop = false
		if v := run(t, q).Violation; v == nil || v.Shortest != shortest {
			t.Errorf("with %q the violation is %+v", more, v)
		}
	}
}

func TestAResultIsTheSameForAnyNumberOfWorkers(t *testing.T) {
	p := load(t, "bench/philosophers6.act")
	for _, reduce := range []result.Reductions{{}, result.AutoReductions()} {
		var first *result.Result
		for _, workers := range []int{1, 2, 5} {
			q := request(p, ir.StepHandler, reduce)
			q.Workers, q.Properties = workers, []ir.Property{property(t, p, ir.Invariant, "!(p1.eating && p3.eating && f0.contested)")}
			r := run(t, q)
			if r.Elapsed, r.Workers, r.Growth = 0, 0, nil; first == nil {
				first = r
			}
			if r.Violation == nil || r.Counts.States < 2000 || !reflect.DeepEqual(r, first) {
				t.Errorf("%+v: %d workers give %+v, and one gives %+v", reduce, workers, r, first)
			}
		}
	}
}
