package verify

import (
	"context"
	"errors"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
)

func oneHandler(t *testing.T, vars, body string) *ir.Program {
	t.Helper()
	return compile(t, "one.act", `
actor Solo(4) {
    knownactors { }
    actorvars { int x; `+vars+` }
    msghandler initial() { self.go(); }
    msghandler go() { int i; `+body+` }
    msghandler rest() { }
}
main { Solo solo():(); }`)
}

func TestEndlessHandlersAreToldFromLongOnes(t *testing.T) {
	for _, c := range []struct {
		body     string
		step     ir.StepMode
		overflow ir.OverflowMode
		want     trace.Kind
	}{
		{"for (;;) { }", ir.StepSend, ir.OverflowError, trace.Divergence},
		{"for (;;) i = (i + 1) % 300000;", ir.StepSend, ir.OverflowError, trace.Divergence},
		{"for (; i < 100000; i++) { } for (;;) x = 1 - x;", ir.StepSend, ir.OverflowError, trace.Divergence},
		{"for (; i != 9;) i = ?(0, 1, 2, 3, 4, 5, 6, 7, 8, 9);", ir.StepSend, ir.OverflowError, trace.Divergence},
		{"for (; i < 3000; i++) if (?(false, true)) break;", ir.StepSend, ir.OverflowError, ""},
		{"for (;;) print(x);", ir.StepSend, ir.OverflowError, ""},
		{"for (;;) print(x);", ir.StepHandler, ir.OverflowError, trace.Divergence},
		{"for (;;) self.rest();", ir.StepHandler, ir.OverflowError, trace.Overflow},
		{"for (; ?(true, false);) self.rest();", ir.StepHandler, ir.OverflowError, trace.Overflow},
		{"for (;;) self.rest();", ir.StepHandler, ir.OverflowDrop, trace.Divergence},
		{"for (;;) self.rest();", ir.StepSend, ir.OverflowDrop, ""},
	} {
		for _, reduce := range []result.Reductions{{}, result.AutoReductions()} {
			q := request(oneHandler(t, "", c.body), c.step, reduce)
			q.Settings.Overflow = c.overflow
			r, got := run(t, q), trace.Kind("")
			if r.Violation != nil {
				got = r.Violation.Kind
			}
			if got != c.want || r.Verdict == result.Inconclusive {
				t.Errorf("%s (%s, %s): %s %s %s, want %q", c.body, c.step, c.overflow, r.Verdict, got, r.Reason, c.want)
			}
		}
	}
}

func TestAStepThatOutrunsALimitIsNeverVerified(t *testing.T) {
	if testing.Short() {
		t.Skip("each case uses up a whole budget")
	}
	for _, c := range []struct{ vars, body, says string }{
		{"", "for (;;) i++;", "runs too long in go: one step may make 50000000 loop passes and calls (one.act:6)"},
		{"", "for (; ?(true, true);) x++;", "more than 65536 ways"},
		{"", "for (; i < 17; i++) x = ?(0, 1);", "more than 65536 ways"},
		{"int a[100000]; int b[100000];", "for (;; i++) a = b;", "runs too long"},
		{"int a[100000];", "for (; i < 14; i++) a[i] = ?(0, 1);", "memory limit"},
	} {
		q := request(oneHandler(t, c.vars, c.body), ir.StepHandler, result.Reductions{})
		q.Limits.Memory = 100 << 20
		if r := run(t, q); r.Verdict != result.Inconclusive || !strings.Contains(r.Reason, c.says) {
			t.Errorf("%s: %s: %s", c.body, r.Verdict, r.Reason)
		}
	}
}

func TestAFloodOfAHugeMailboxIsAnOverflow(t *testing.T) {
	p := oneHandler(t, "", "for (;;) self.rest();")
	p.Classes[0].Capacity = 200_000
	if v := run(t, request(p, ir.StepHandler, result.Reductions{})).Violation; v == nil || v.Kind != trace.Overflow {
		t.Errorf("the violation is %+v", v)
	}
}

func TestAFloodOfAnotherMailboxIsAnOverflowUnderReduction(t *testing.T) {
	p := compile(t, "flood.rebeca", `
reactiveclass Source(2) {
    knownrebecs { Sink sink; }
    Source() { self.burst(); }
    msgsrv burst() { for (int i = 0; i < 20000; i++) sink.take(i); self.burst(); }
}
reactiveclass Sink(100000) { msgsrv take(int i) { assertion(i >= 0); } }
main { Source source(sink):(); Sink sink():(); }`)
	if v := run(t, request(p, ir.StepHandler, allReductions())).Violation; v == nil || v.Kind != trace.Overflow || len(v.Trace.Steps) != 6 {
		t.Errorf("the violation is %+v", v)
	}
}

func TestASearchThatIsCutShortNamesWhatGrows(t *testing.T) {
	p := oneHandler(t, "boolean flag; int other;", "x++; flag = !flag; other = x % 20; self.go();")
	q := request(p, ir.StepHandler, result.Reductions{})
	q.Limits.MaxStates, q.Properties = 5000, []ir.Property{property(t, p, ir.Invariant, "solo.x >= 0")}
	r := run(t, q)
	if r.Verdict != result.Inconclusive || r.Counts.States != 5000 || r.Properties[0].Verdict != result.Inconclusive ||
		len(r.Growth) != 2 || r.Growth[0].Name != "solo.x" || r.Growth[1] != (result.Growth{Name: "solo.other", Values: 20}) {
		t.Errorf("the result is %+v", r)
	}
}

func TestACancelledSearchGivesTheCause(t *testing.T) {
	for _, body := range []string{"x++; self.go();", "for (; i < 40000000; i++) x++; self.go();"} {
		ctx, cancel := context.WithCancelCause(t.Context())
		q := request(oneHandler(t, "", body), ir.StepHandler, result.Reductions{})
		q.Progress = func(result.Progress) { cancel(errors.New("time is up")) }
		if r, err := Run(ctx, q); err != nil || r.Verdict != result.Inconclusive || r.Reason != "time is up" {
			t.Errorf("%s: %+v, %v", body, r, err)
		}
		cancel(nil)
	}
}

func TestCountsOnLargeModelsAreThoseOfOtherCheckers(t *testing.T) {
	if testing.Short() {
		t.Skip("millions of states")
	}
	for path, want := range map[string][2]int64{
		"bench/clients7.act": {893439, 2490985}, "bench/window5.act": {1279122, 4017324},
		"bench/election9.act": {1152594, 5114733}, "bench/chain.act": {3000000, 3000000},
	} {
		q := request(load(t, path), ir.StepHandler, result.Reductions{})
		q.Limits.Memory = 40 << 20 // so that logs go to disk, and only some tables fit
		if r := run(t, q); r.Verdict != result.Verified || [2]int64{r.Counts.States, r.Counts.Transitions} != want {
			t.Errorf("%s: %s %s with %+v, want %v", path, r.Verdict, r.Reason, r.Counts, want)
		}
	}
}

// A random walk finds a puzzle's positions slowly, but a table of them all would not fit.
func TestAnActorWithVeryManyStatesNeedsNoTableOfThem(t *testing.T) {
	q := request(compile(t, "puzzle.act", `
actor Puzzle(1) {
    knownactors { }
    actorvars { int tile[9]; int hole; }
    msghandler initial() { int i; for (i = 0; i < 9; i++) tile[i] = i; self.slide(); }
    msghandler slide() {
        int to;
        to = hole + ?(hole % 3 > 0 ? -1 : 0, hole % 3 < 2 ? 1 : 0, hole > 2 ? -3 : 0, hole < 6 ? 3 : 0);
        tile[hole] = tile[to]; tile[to] = 0; hole = to;
        self.slide();
    }
}
actor Idler(1) {
    knownactors { }
    actorvars { }
    msghandler initial() { self.idle(); }
    msghandler idle() { self.idle(); }
}
main { Puzzle p():(); Idler i():(); }`), ir.StepHandler, result.Reductions{})
	q.Limits.Memory = 64 << 20
	if r := run(t, q); r.Verdict != result.Verified || r.Counts.States != 181440 {
		t.Errorf("%s with %d states, want half of 9!: %s", r.Verdict, r.Counts.States, r.Reason)
	}
}

func TestAFinalConditionThatIsNeverTestedGetsAWarning(t *testing.T) {
	for body, want := range map[string]bool{"self.go();": true, "x = 0;": false} {
		q := request(oneHandler(t, "", "self.rest(); "+body), ir.StepHandler, result.AutoReductions())
		q.Properties = []ir.Property{property(t, q.Program, ir.Final, "solo.x == 0")}
		if r := run(t, q); r.Verdict != result.Verified || (len(r.Warnings) == 1 && r.Warnings[0].Kind == result.UntestedFinal) != want {
			t.Errorf("%s: %s with %v", body, r.Verdict, r.Warnings)
		}
	}
}

func TestAnUnseenValueGetsAWarningHoweverMuchAStepWrites(t *testing.T) {
	const fill = "for (i = 0; i < 5000; i++) a[i] = 7; "
	for body, want := range map[string]bool{
		"x = 1; x = 0;":                             true,
		"x = 1; x = 0; x = 1;":                      false,
		"x = ?(0, 1, 2); x = 2;":                    true,
		"x = ?(0, 2); x = 2;":                       false,
		"if (?(true, false)) x = 1; else x = 2;":    false,
		fill:                                        false,
		fill + "x = 1; x = 0;":                      true,
		fill + "x = 1; x = 2;":                      true,
		fill + "x = 1; x = 0; x = 1;":               false,
		fill + "x = 1; x = 0; x = 1; x = 2; x = 1;": true,
		fill + "a = b;":                             true,
		"for (; i < 9000; i++) x = 1 - x; x = 1;":   false,

		"for (; i < 9000; i++) x = 1 - x; x = 2; x = 1;": true,
	} {
		q := request(oneHandler(t, "int a[5000]; int b[5000];", "self.rest(); "+body), ir.StepHandler, result.Reductions{})
		q.Properties = []ir.Property{property(t, q.Program, ir.Invariant, "solo.x + solo.a[0] >= 0")}
		if r := run(t, q); r.Verdict != result.Verified || (len(r.Warnings) == 1 && r.Warnings[0].Kind == result.UnseenValue) != want {
			t.Errorf("%s: %s with %v", body, r.Verdict, r.Warnings)
		}
	}
}
