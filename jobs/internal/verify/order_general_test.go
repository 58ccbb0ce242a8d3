package verify

import (
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
)

func TestIndependentWorkersCostFewStates(t *testing.T) {
	for name, text := range map[string]string{
		"print.th": `
worker(int n):
    for (int i = 0; i < 3; i++):
        print i
func main() -> int:
    for (int i = 0; i < 10; i++):
        new worker(i)
    return 0`,
		"choose.th": `
worker(int n):
    receive:
        work(int k):
            assert(?(1, 2) + k + n > 0)
func main() -> int:
    for (int i = 0; i < 10; i++):
        work(i) | new worker(i)
    return 0`,
		"helpers.ajava": `
aclass Helper returns int { react (int k) { return k * k; } }
aclass Worker { static final Random R = new Random(); react (int k) { Helper h = new Helper(); assert h(k + R.nextInt(2)) >= 0; } }
actor Main implements Entrypoint { react (String[] args) { for (int i = 0; i < 10; i++) { Worker w = new Worker(); w <-- i; } } }`,
	} {
		q := request(compile(t, name, text), ir.StepSend, result.AutoReductions())
		q.Limits.MaxStates = 100
		if r := run(t, q); r.Verdict != result.Verified {
			t.Errorf("%s: %s %s", name, r.Verdict, r.Reason)
		}
	}
}

// In each model only some orders fail or pass a bound, and a careless reduction drops just those.
func TestOrderKeepsTheRunsThatMatterInGeneralModels(t *testing.T) {
	const bomb = "aclass Judge { int first; react (int who) { if (first == 0) first = who; assert first == 1; } }\n"
	for _, c := range []struct {
		trap, name, text string
		settings         ir.Settings
		want             result.Verdict
	}{
		{"the rival reads its target from a field", "peek.ajava", bomb + `
aclass Near { final Judge judge = new Judge(); react (Far f) { f <-- this; judge <-- 1; } }
aclass Far { react (Near n) { this <-- n.judge; } react (Judge j) { j <-- 2; } }
actor Main implements Entrypoint { Near n = new Near(); Far f = new Far(); react (String[] args) { n <-- f; } }`, ir.Settings{}, result.Violated},
		{"the rival names its target in its code", "name.ajava", strings.Replace(bomb, "aclass", "actor", 1) + `
aclass Late { react (int n) { Judge <-- 2; } }
aclass Far { react (int n) { new Late() <-- 0; } }
actor Main implements Entrypoint { Far f = new Far(); react (String[] args) { f <-- 0; Judge <-- 1; } }`, ir.Settings{}, result.Violated},
		{"a reply lets another strand go first", "strand.ajava", `
aclass Echo returns int { react (int n) { return n; } }
actor Main implements Entrypoint {
    int x; Echo e = new Echo();
    void set() { x = 1; } int get() { return x; }
    react (String[] args) { fork (int r = e(1);) { assert get() == 1; } set(); }
}`, ir.Settings{}, result.Violated},
		{"a request to itself, beside an actor that never stops", "stuck.ajava", `
aclass Loop returns int { react (int n) { Loop me = this; return me(n); } }
actor Clock { react (int n) { this <-- n; } }
actor Main implements Entrypoint { Loop l = new Loop(); react (String[] args) { Clock <-- 0; int r = l(1); } }`, ir.Settings{}, result.Violated},
		{"a timeout comes before the message", "late.th", `
waiter():
    receive:
        go():
            print 1
    after 1:
        assert(false)
func main() -> int:
    go | new waiter()
    return 0`, ir.Settings{}, result.Violated},
		{"the workers are slow to end", "slow.th", `
worker():
    print 1
func main() -> int:
    for (int i = 0; i < 4; i++):
        new worker()
    return 0`, ir.Settings{MaxActors: 3}, result.Inconclusive},
		{"the bug needs the workers to end in time", "quick.th", `
worker():
    print 1
func main() -> int:
    for (int i = 0; i < 4; i++):
        new worker()
    assert(false)
    return 0`, ir.Settings{MaxActors: 1}, result.Violated},
		{"the receiver is slow to take", "flood.th", `
sink():
    receive:
        put():
            sink()
func main() -> int:
    s = new sink()
    for (int i = 0; i < 20; i++):
        put | s
    return 0`, ir.Settings{}, result.Inconclusive},
		{"a loss uncovers the next message", "gap.rebeca", gap, ir.Settings{Network: ir.NetworkLinks, Faults: ir.Faults{Lose: 2}}, result.Violated},
		{"one loss is too few", "gap.rebeca", gap, ir.Settings{Network: ir.NetworkLinks, Faults: ir.Faults{Lose: 1}}, result.Verified},
	} {
		q := request(compile(t, c.name, c.text), ir.StepSend, result.Reductions{Sender: true, Dead: true, Order: true})
		q.Settings.MaxActors, q.Settings.Network, q.Settings.Faults = c.settings.MaxActors, c.settings.Network, c.settings.Faults
		// A search without reductions makes up for a lost violation, and then the result names none.
		if r := run(t, q); r.Verdict != c.want || !slices.Contains(r.Reductions, "order") {
			t.Errorf("%s: %s %s, under %v", c.trap, r.Verdict, r.Reason, r.Reductions)
		}
	}
}

const gap = `
reactiveclass Sink(4) { statevars { int seen; } msgsrv put(int n) { assertion(n - seen < 3); seen = n; } }
reactiveclass Source(2) { knownrebecs { Sink s; } Source() { self.go(); } msgsrv go() { s.put(1); s.put(2); s.put(3); } }
main { Sink k():(); Source s(k):(); }`

func TestLossesCostNoStatesWhereNoStopIsChecked(t *testing.T) {
	q := request(compile(t, "gap.rebeca", strings.Replace(gap, "< 3", "< 9", 1)), ir.StepHandler, result.Reductions{})
	q.Settings.Network = ir.NetworkUnordered
	reliable := run(t, q).Counts.States
	q.Settings.Faults.Lose, q.Reduce.Order = ir.Any, true
	if r := run(t, q); r.Verdict != result.Verified || r.Counts.States > reliable {
		t.Errorf("%s with %d states, and %d without losses", r.Verdict, r.Counts.States, reliable)
	}
}

func TestAutoUsesOrderInAGeneralModelOnlyWhereItPays(t *testing.T) {
	p := load(t, "jobs/internal/verify/testdata/paxos.act")
	q := request(p, ir.StepHandler, result.AutoReductions())
	q.Settings.Network, q.Settings.Faults.Lose = ir.NetworkUnordered, ir.Any
	q.Properties = []ir.Property{property(t, p, ir.Invariant, "p1.decided == 0 || p2.decided == 0 || p1.decided == p2.decided")}
	if r := run(t, q); r.Verdict != result.Verified || r.Counts.States > 893_738/10 {
		t.Errorf("Paxos with losses: %s with %d states", r.Verdict, r.Counts.States)
	}
	q = request(load(t, "bench/dynamic/philosophers.rebeca"), ir.StepHandler, result.AutoReductions())
	q.Limits.MaxStates = 100
	if used := run(t, q).Reductions; slices.Contains(used, "order") {
		t.Errorf("auto uses %v for philosophers that all depend on each other", used)
	}
}
