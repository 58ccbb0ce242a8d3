package reports

import (
	"encoding/json"
	"fmt"
	"html"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/jobs"
	"acton/reports/internal/reporttest"
)

// readable undoes the escapes of DOT and Mermaid.
func readable(text string) string {
	text = regexp.MustCompile(`&?#(\d+;)`).ReplaceAllString(text, "&#$1")
	return strings.ReplaceAll(html.UnescapeString(text), "\u2060", "")
}

func TestEachFormatShowsTimeFaultsMadeActorsAndRequests(t *testing.T) {
	for _, c := range []struct {
		model    string
		settings ir.Settings
		moves    string
		want     map[string][]string
	}{
		{"oven.rebeca", ir.Settings{}, "", map[string][]string{
			"txt": {
				"1. [t=0] time passes, from 0 to 2", "sends bake(2) to oven (arrival 4, deadline 7)", "is busy until 5",
				"[t=9] oven is too late for bake(2)", "sent at 3, arrived at 4, expired at 7", "oven was busy with bake from 2 to 5 (step 2)",
			},
			"dot":     {"missed deadline", "--time global", "time passes, from 5 to 9", "busy until 9", "(arrival 4, deadline 7)"},
			"seq.dot": {">time<", "<B>9</B>", "arrival 4, deadline 7"},
			"mmd":     {"7. time passes, from 5 to 9", "a0->>a1: 9. [t=9] bake(2) sent at 3 (arrival 4, deadline 7)"},
		}},
		{"oven.rebeca", ir.Settings{Time: ir.TimeFloating}, "", map[string][]string{
			"txt": {"[t=2] oven handles bake(1)", "is busy until 9", "clock at 9"},
			"dot": {"--time floating"},
		}},
		{"link.rebeca", reporttest.Unreliable(), reporttest.EveryFault, map[string][]string{
			"txt": {
				"1. sink handles a duplicate of put(1)", "2. sink loses put(2) from source\n", "3. source restarts", "5. source crashes\n",
				"never handled: done() from sink", "sends done() to source, which has crashed", "crashed; mailbox empty",
			},
			"dot":     {"<S>put(2) from source</S>", "»» duplicate", "↻ restart", "■ crash", "--network unordered --lose 1"},
			"seq.dot": {"lost: put(2)", "2× put(1)", `color="#c2410c:#ffffff:#c2410c"`, "↻ restarts", "■ crashes"},
			"mmd":     {"a0--)a1: a copy stays", "a0-xa1: 2. put(2) is lost", "3. ↻ restarts", "5. crashes\n  destroy a0", "done() (nobody is there)"},
		}},
		{"helpers.rebeca", ir.Settings{}, "", map[string][]string{
			"txt": {"makes Helper#2@boss, with boss = boss, job = 2", "Helper#1@boss is gone"},
			"dot": {"makes Helper#1@boss", "job = 2"},
			"mmd": {"create participant a1_1 as Helper#1@boss\n  a0-->>a1_1: new", "destroy a1_1"},
		}},
		{"late.th", ir.Settings{Step: ir.StepHandler}, "main.main client#1@main.start-up client#1@main!timeout server#1@main.ask", map[string][]string{
			"txt": {"client#1@main times out", "ends\n", "to client#1@main, which has ended"},
			"mmd": {"3. times out", "answer() (nobody is there)"},
		}},
		{"peers.ajava", ir.Settings{}, "", map[string][]string{
			"txt": {
				`"asking ", with no line end`, "sends the request react(int) 7 to Peer#1@Main", "gets reply 7 from Peer#1@Main, for the request of step",
				"  Peer#1@Main waits for Peer#2@Main, at line 3\n  Peer#2@Main waits for Peer#1@Main, at line 3",
			},
			"dot":     {"Peer#2@Main waits for Peer#1@Main, at line 3"},
			"seq.dot": {"Peer#2@Main waits for Peer#1@Main, at line 3"},
			"mmd":     {"a1_1-->>a0: reply 7 (to ", "a1_1-->>a2_1: waits for, at line 3"},
		}},
	} {
		r := reporttest.Play(t, c.model, c.settings, c.moves)
		for format, parts := range c.want {
			text := readable(saved(t, r, format))
			for _, part := range parts {
				if !strings.Contains(text, part) {
					t.Errorf("%s as %s lacks %q:\n%.4000s", c.model, format, part, text)
				}
			}
		}
		if _, err := exec.LookPath("dot"); err == nil && !testing.Short() {
			svgText(t, saved(t, r, "svg"))
			svgText(t, saved(t, r, "seq.svg"))
		}
	}
}

func TestARuntimeErrorShowsItsCalls(t *testing.T) {
	m := load(t, "rebeca", `reactiveclass A(1) { A() { self.go(); }
		msgsrv go() { down(3); }
		int down(int n) { if (n == 0) return 1 / n;
			return down(n - 1); } } main { A a():(); }`)
	found, err := jobs.Verify(t.Context(), m.Ask(result.Request{}))
	if err != nil {
		t.Fatal(err)
	}
	const want = "  in down, at line 3\n  called from down, at line 4 (3 times)\n  called from go, at line 2\n"
	if got := printed(t, false, func(p *Printer) { p.Result(m, found) }); !strings.Contains(got, want) {
		t.Error(got)
	}
}

// graphOf exports the graph of a model of reporttest.
func graphOf(t *testing.T, name string, s ir.Settings, format string, collapse bool, show ...string) string {
	t.Helper()
	m, err := jobs.Load(reporttest.Options(t, name, s))
	if err != nil {
		t.Fatal(err)
	}
	mapped, err := jobs.MapStates(t.Context(), m, jobs.MapOptions{Show: show, Collapse: collapse})
	if err != nil {
		return err.Error()
	}
	var out strings.Builder
	if _, err := (&GraphFile{Format: format}).Write(t.Context(), &out, mapped.Map); err != nil {
		t.Fatal(err)
	}
	if format == "json" && !json.Valid([]byte(out.String())) {
		t.Fatal(out.String())
	}
	return readable(out.String())
}

func TestAGraphShowsMadeActorsTimeAndFaults(t *testing.T) {
	none := ir.Settings{}
	for _, c := range [][2]string{
		{graphOf(t, "helpers.rebeca", none, "aut", false), `"Helper#2@boss.work()"`},
		{graphOf(t, "helpers.rebeca", none, "json", false, "Helper.job"), `{"id":0,"initial":true,"actors":[]}`},
		{graphOf(t, "helpers.rebeca", none, "json", false, "Helper#2@boss.job"), `"actors":[{"name":"Helper#2@boss","variables":[{"name":"job","value":"2"}]}]`},
		{graphOf(t, "helpers.rebeca", none, "dot", true, "Helper.job"), "5 states collapsed into 3"},
		{graphOf(t, "helpers.rebeca", none, "dot", false, "Helper.jop"), "Helper has no variable named 'jop'"},
		{graphOf(t, "late.th", none, "json", true, "server.seen"), `{"name":"seen","value":"[1, 7]"}`},
		{graphOf(t, "late.th", none, "aut", false), `"timeout client#1@main"`},
		{graphOf(t, "oven.rebeca", none, "aut", false), `(0,"time +2",1)`},
		{graphOf(t, "oven.rebeca", none, "json", false), `"action":"time","time":2`},
		{graphOf(t, "peers.ajava", none, "json", false), `"violation":{"kind":"deadlock"}`},
		{graphOf(t, "link.rebeca", reporttest.Unreliable(), "aut", false), `"lose sink.put(2)"`},
		{graphOf(t, "link.rebeca", reporttest.Unreliable(), "mmd", true, "sink.sum"), `-.->|"crash sink"|`},
		{graphOf(t, "link.rebeca", reporttest.Unreliable(), "json", true, "sink.sum"), `"value":"3"}],"crashed":true`},
	} {
		if !strings.Contains(c[0], c[1]) {
			t.Errorf("%s is not in %.1500s", c[1], c[0])
		}
	}
}

func TestAVerifiedResultSaysWhatItHoldsFor(t *testing.T) {
	const model = `reactiveclass S(2) { knownrebecs { R r; } S() { self.go(); } msgsrv go() { if (?(false, false, true)) r.m(); } }
		reactiveclass R(4) { msgsrv m() { } } main { R x():(); R y():(); S a(x):(); S b(%s):(); }`
	report := func(second string, change func(*ir.Settings)) string {
		m := load(t, "rebeca", fmt.Sprintf(model, second))
		m.Settings.AllowStop = true
		change(&m.Settings)
		found, err := jobs.Verify(t.Context(), m.Ask(result.Request{Reduce: result.AutoReductions()}))
		if err != nil {
			t.Fatal(err)
		}
		return printed(t, false, func(p *Printer) { p.Result(m, found) })
	}
	same := func(*ir.Settings) {}
	for got, want := range map[string]string{
		report("y", same): "on the direct network, with no faults\n",
		report("x", same): "assumes that x gets messages from a and b in the order of sending; --network links lets them overtake\n",
		report("x", func(s *ir.Settings) {
			s.Network, s.Faults = ir.NetworkLinks, ir.Faults{Lose: ir.Any, Crash: 1, Restart: 2}
		}): "on the links network, with any number of lost messages, up to 1 crash and up to 2 restarts\n",
	} {
		if !strings.HasSuffix(got, want) {
			t.Errorf("%s does not end in %s", got, want)
		}
	}
}

func TestARandomSearchCountsRunsAndGivesItsSeed(t *testing.T) {
	m := counters(t, 2, 3)
	found, err := jobs.Verify(t.Context(), m.Ask(result.Request{Search: result.Random, Seed: 7, Runs: 3, MaxDepth: 10}))
	var data strings.Builder
	if err != nil || ResultJSON(&data, m, found) != nil {
		t.Fatal(err)
	}
	text := printed(t, false, func(p *Printer) { p.Result(m, found) })
	if !strings.Contains(text, "\n  3 runs, ") || !strings.HasSuffix(text, "--search random --seed 7\n") || !strings.Contains(data.String(), `"runs": 3`) {
		t.Error(text, data.String())
	}
}

func TestASearchThatCannotEndNamesWhatKeepsGrowing(t *testing.T) {
	const theatr = "a(int n, List<int> all):\n    Dict<int,int> dead\n    receive:\n        m():\n            dead[0] = n\n            m | self\n            %s\n" +
		"func main() -> int:\n    m | new a(0, new List[1])\n    return 0\n"
	for _, c := range [][3]string{
		{"theatr", fmt.Sprintf(theatr, "print(n)\n            if (n < 0):\n                timeout\n            a(n + 1, all)"), "a.n keeps growing, at line 10"},
		{"theatr", fmt.Sprintf(theatr, "if (all[0] == 0):\n                timeout\n            a(n, all.add(0))"), "a.all keeps growing, at line 9"},
		{"rebeca", `reactiveclass A(1) { statevars { A next; } A() { self.go(); }
			msgsrv go() { if (next == self) next.go();
			next = new A():(); } } main { A a():(); }`, "the number of A actors keeps growing, at line 3"},
		{"activejava", `actor Main implements Entrypoint { private List<Integer> all = new ArrayList<Integer>();
			react (String[] args) { this <-- 0; }
			react (int n) { all.add(n);
			if (all.size() > 0) this <-- 0; } }`, "Main.all keeps growing, at line 3"},
	} {
		m := load(t, c[0], c[1])
		found, err := jobs.Verify(t.Context(), m.Ask(result.Request{Reduce: result.AutoReductions(), Limits: result.Limits{MaxStates: 300}}))
		if err != nil {
			t.Fatal(err)
		}
		if got := printed(t, false, func(p *Printer) { p.Result(m, found) }); !strings.HasPrefix(got, c[2]) {
			t.Errorf("%s does not start with %s", got, c[2])
		}
	}
}
