package verify

import (
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
)

// eachWay verifies a program under both step modes, with and without reductions.
func eachWay(t *testing.T, name, text string, settings ir.Settings, check func(*result.Result, *naive)) {
	t.Helper()
	p := compile(t, name, text)
	for _, settings.Step = range []ir.StepMode{ir.StepSend, ir.StepHandler} {
		settings.Overflow = ir.OverflowError
		n := exploreNaively(p, settings, 5000)
		if n == nil {
			t.Fatalf("%s under %s: the naive checker finds no end to the states", name, settings.Step)
		}
		for _, reduce := range []result.Reductions{{}, allReductions()} {
			check(run(t, result.Request{Program: p, Settings: settings, Reduce: reduce, Limits: result.Limits{MaxStates: 5000, Memory: 1 << 30}}), n)
		}
	}
}

func TestEndlessMakingOfActorsCanHaveFinitelyManyStates(t *testing.T) {
	for name, text := range map[string]string{
		"a helper that ends, for each request.th": `
helper():
    receive:
        work(actor client, List<int> data): answer(data.head()) | client
server():
    receive:
        ask(int n): work(sender, [1 - n]) | new helper(); server()
client(actor s):
    ask(0) | s
    receive:
        answer(int n): ask(n) | s; client()
main(): s = new server(); new client(s)`,
		"a helper that is forgotten, for each request.rebeca": `
reactiveclass Helper(1) { knownrebecs { Server boss; } Helper() { self.work(); } msgsrv work() { boss.ask(); } }
reactiveclass Server(2) { Server() { self.ask(); } msgsrv ask() { Helper h = new Helper(self):(); } }
main { Server s():(); }`,
		"a chain of successors that end.th": `
link(int n):
    receive:
        go(): go | new link((n + 1) % 3)
main(): go | new link(0)`,
		"a chain of successors that are forgotten.rebeca": `
reactiveclass Link(2) { Link() { self.go(); } msgsrv go() { Link next = new Link():(); } }
main { Link first():(); }`,
	} {
		t.Run(name, func(t *testing.T) {
			eachWay(t, name, text, ir.Settings{MaxActors: 8}, func(r *result.Result, n *naive) {
				if r.Verdict != result.Verified || n.cut || n.failure >= 0 || len(n.stops) > 0 || n.crowd == 0 {
					t.Errorf("%s %s under %s %v; the naive checker was cut short: %t", r.Verdict, r.Reason, r.Settings.Step, r.Reductions, n.cut)
				}
			})
		})
	}
}

func TestABoundIsMetExactlyWhereTheNaiveCheckerMeetsIt(t *testing.T) {
	const keepsThree = "pet(): \nmain(): actor a = new pet(); actor b = new pet(); List<actor> all = [new pet()]; die | all[0]; die | a; die | b"
	flood := func(last string) string {
		return "sink(): receive: put(): sink()\nmain():\n s = new sink()\n for (int i = 1; i <= " + last + "; i++): put | s"
	}
	for _, c := range []struct {
		text      string
		maxActors int
		flag      string // that an inconclusive result names, or empty if there is room
	}{{keepsThree, 3, ""}, {keepsThree, 2, "--max-actors"}, {flood("16"), 0, ""}, {flood("17"), 0, "--mailbox"}} {
		eachWay(t, "m.th", c.text, ir.Settings{MaxActors: c.maxActors, AllowStop: true}, func(r *result.Result, n *naive) {
			said := r.Reason + strings.Join(r.Advice, " ")
			// A reduction may leave out the only orders that fill a mailbox.
			spared := r.Verdict == result.Verified && c.flag == "--mailbox" && len(r.Reductions) > 0
			if cut := c.flag != ""; n.cut != cut || !spared && (cut != (r.Verdict == result.Inconclusive) || !strings.Contains(said, c.flag)) {
				t.Errorf("%s (%s) under %s %v; the naive checker was cut short: %t\n%s", r.Verdict, said, r.Settings.Step, r.Reductions, n.cut, c.text)
			}
		})
	}
}
