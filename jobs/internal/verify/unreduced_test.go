package verify

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
)

// shop has a bug five steps deep, beside an actor OTHER that has nothing to do with it.
const shop = `
actor Other(1) { knownactors { } actorvars { int n; int rate; boolean never; } OTHER }
actor Shop(1) {
    knownactors { }
    actorvars { int left; }
    msghandler initial() { left = 4; self.sell(); }
    msghandler sell() { left = left - ?(0, 1); assert(left >= 0); self.sell(); }
}
main { Other other():(); Shop shop():(); }`

const wideChoices = `
    msghandler initial() { self.a(); }
    msghandler a() { if (n == 0) n = 1; self.b(); }
    msghandler b() { n = n * 7 + ?(0, 1, 2, 3, 4, 5, 6); self.c(); }
    msghandler c() { n = n * 7 + ?(0, 1, 2, 3, 4, 5, 6); self.d(); }
    msghandler d() { n = n * 7 + ?(0, 1, 2, 3, 4, 5, 6); self.a(); }`

func TestNoReductionHidesAShallowViolation(t *testing.T) {
	if testing.Short() {
		t.Skip("some cases use up a whole budget")
	}
	for _, c := range []struct {
		name, other string
		states      int64
		kind        trace.Kind
		steps       int
	}{
		{"choices of another actor, with a limit", wideChoices, 5000, trace.Assertion, 5},
		{"choices of another actor, without one", wideChoices, 0, trace.Assertion, 5},
		{"a handler that runs too long", `
			msghandler initial() { self.a(); }
			msghandler a() { self.b(); } msghandler b() { self.c(); } msghandler c() { self.d(); }
			msghandler d() { self.e(); } msghandler e() { self.f(); }
			msghandler f() { for (n = 0; n < 2000000000; n++) rate = 0; }`, 0, trace.Assertion, 5},
		{"a loop that repeats only for a value that is not forgotten", `
			msghandler initial() { rate = 1; self.a(); }
			msghandler a() { for (; !never; ) n = n + 1 - rate; }`, 0, trace.Divergence, 1},
	} {
		q := request(compile(t, "shop.act", strings.Replace(shop, "OTHER", c.other, 1)), ir.StepHandler, allReductions())
		q.Limits.MaxStates = c.states
		if r := run(t, q); r.Violation == nil || r.Violation.Kind != c.kind || len(r.Violation.Trace.Steps) != c.steps {
			t.Errorf("%s: %s %s %+v", c.name, r.Verdict, r.Reason, r.Violation)
		}
	}
}

// The workers are interchangeable, but only the first to ask is ever served.
func TestWarningsNameOnlyTheActorsThatTheyAreTrueOf(t *testing.T) {
	p := compile(t, "desk.rebeca", `
reactiveclass Desk(4) {
    statevars { int served; }
    msgsrv ask() { if (served < 2) { served++; ((Worker) sender).work(); if (served == 1) ((Worker) sender).work(); } }
}
reactiveclass Worker(1) { knownrebecs { Desk d; } Worker() { d.ask(); } msgsrv work() { } }
main { Desk d():(); Worker a(d):(); Worker b(d):(); Worker c(d):(); }`)
	q := request(p, ir.StepHandler, result.Reductions{})
	q.Settings.Overflow = ir.OverflowDrop
	plain := run(t, q).Warnings
	q.Reduce = allReductions()
	if r := run(t, q); len(plain) != 2 || !reflect.DeepEqual(r.Warnings, plain) || !slices.Contains(r.Reductions, "symmetry") {
		t.Errorf("under %v the warnings are %+v, and without them %+v", r.Reductions, r.Warnings, plain)
	}
}

func TestAutoLeavesSymmetryOutForSparesThatNeverChange(t *testing.T) {
	for wake, want := range map[string]bool{"": false, "self.wake();": true} {
		p := compile(t, "spares.rebeca", `
reactiveclass Spare(2) { statevars { int n; } Spare() { `+wake+` } msgsrv wake() { n = (n + 1) % 5; assertion(n < 5); self.wake(); } }
reactiveclass Clock(2) { Clock() { self.tick(); } msgsrv tick() { self.tick(); } }
main { Clock c():(); Spare a():(); Spare b():(); }`)
		if used := run(t, request(p, ir.StepHandler, result.AutoReductions())).Reductions; slices.Contains(used, "symmetry") != want {
			t.Errorf("with %q auto uses %v", wake, used)
		}
	}
}
