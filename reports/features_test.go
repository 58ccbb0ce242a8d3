package reports

import (
	"encoding/json"
	"html"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"acton/internal/graph/statemap"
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
			"mmd":     {"a0--)a1: a copy stays", "a0-xa1: 2. put(2) is lost", "3. ↻ restarts", "destroy a0\n  a0-xa0: 5. crashes", "done() (nobody is there)"},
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
	g, err := jobs.Graph(t.Context(), m.Program, m.Settings, result.Limits{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	look, err := statemap.NewLook(m.Program, show, collapse)
	if err != nil {
		return err.Error()
	}
	states := jobs.MapStates(m, g, look)
	if collapse {
		if states, err = states.Collapse(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	if _, err := (&GraphFile{Format: format}).Write(t.Context(), &out, states); err != nil {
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
