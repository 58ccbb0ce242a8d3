package verify

import (
	"reflect"
	"slices"
	"strings"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
)

// These checks compare the reductions with the naive checker, and with the search that has none.

func reductionsKeepVerdictsAndWarnings(t *trial) {
	plain := t.expect(t.nearest(-1))
	t.eachReduction(func() {
		r := t.expect(t.nearest(-1))
		if r.Verdict != result.Verified {
			return
		}
		// A crash can freeze a dead variable that was zeroed inside a handler, which makes a state of its own.
		if r.Counts.States > plain.Counts.States && t.static() && t.request.Settings.Faults.Crash == 0 {
			t.failf("%d states, and %d without reduction", r.Counts.States, plain.Counts.States)
		}
		t.compareWarnings(r, plain)
	})
}

func (t *trial) compareWarnings(reduced, plain *result.Result) {
	t.Helper()
	if !reflect.DeepEqual(reduced.Warnings, plain.Warnings) {
		t.failf("the warnings are\n%v\nand without reduction\n%v", reduced.Warnings, plain.Warnings)
	}
}

func reductionsLoseNoStateThatAPropertySees(t *trial) {
	states := t.naive.states
	if len(states) == 0 {
		return
	}
	// A blend of two states may or may not be reachable.
	target, first := slices.Clone(states[len(states)-1-t.IntN(1+len(states)/4)]), t.observed()[0]
	target[first] = states[t.IntN(len(states))][first]
	text, test := t.condition(target)
	depth := t.firstDepth(test)
	t.claim(ir.Invariant, "!("+text+")")
	t.someReductions(func() { t.expect(t.nearest(depth)) })

	t.claim(ir.Reachable, text)
	t.someReductions(func() {
		r := t.expect(t.nearest(-1))
		if unreachable := r.Violation != nil && r.Violation.Kind == trace.Unreachable; t.nearest(-1) < 0 && unreachable != (depth < 0) {
			t.failf("it is unreachable: %t", unreachable)
		}
	})
	if t.request.Witnesses = true; t.nearest(-1) < 0 && depth >= 0 {
		if got := len(t.expect(-1).Properties[0].Witness.Steps); got != depth {
			t.failf("the witness takes %d steps, and the naive checker's %d", got, depth)
		}
	}
}

func reductionsLoseNoStop(t *trial) {
	if stops := t.stops(); len(stops) > 0 {
		text, test := t.condition(stops[t.IntN(len(stops))])
		depth := t.naive.depths[t.naive.stops[slices.IndexFunc(stops, test)]]
		t.claim(ir.Final, "!("+text+")")
		t.someReductions(func() { t.expect(t.nearest(depth)) })
	}
}

// Each distinct stop becomes a final condition that fails there alone.
func orderKeepsEveryStop(t *trial) {
	const most = 3
	stops := t.descriptions(t.stops())
	t.request.Reduce = result.Reductions{Order: true}
	for i := 0; i < min(most, len(stops)) && t.naive.failure < 0; i++ {
		t.claim(ir.Final, "!("+stops[i]+")")
		if r := run(t.T, t.request); r.Verdict != result.Violated {
			t.failf("%s: the stop that breaks the final condition was lost", r.Verdict)
		}
	}
}

func reductionsKeepLTLVerdicts(t *trial) {
	if t.nearest(-1) >= 0 || t.request.Settings.Time != "" {
		return
	}
	text, _ := t.condition(t.naive.states[t.IntN(len(t.naive.states))])
	shape := []string{"G(F(@))", "F(G(!(@)))", "F(@)", "G((@) -> X(@))", "X(X(!(@)))"}[t.IntN(5)]
	t.claim(ir.LTL, strings.ReplaceAll(shape, "@", text))
	t.request.Fairness = []ir.Fairness{ir.FairNone, ir.FairActors, ir.FairChoices}[t.IntN(3)]
	plain := run(t.T, t.request)
	t.request.Reduce = allReductions()
	if r := run(t.T, t.request); r.Verdict != plain.Verdict || r.Verdict == result.Inconclusive {
		t.failf("with fairness %s: %s %s, and without reduction %s", t.request.Fairness, r.Verdict, r.Reason, plain.Verdict)
	}
}

// Whatever the search without reductions settles within a limit, auto settles too, and alike.
// The limits lie around the number of states that the former needs.
func autoIsAsGoodAsNoneUnderTightLimits(t *trial) {
	depth := -1
	if states := t.naive.states; len(states) > 0 && t.IntN(2) == 0 {
		text, test := t.condition(states[t.IntN(len(states))])
		t.claim(ir.Invariant, "!("+text+")")
		depth = t.firstDepth(test)
	}
	truth := t.expect(t.nearest(depth))
	needed := max(1, truth.Counts.States)
	for _, t.request.Limits.MaxStates = range []int64{1 + t.Int64N(needed), needed, needed + 1 + t.Int64N(needed)} {
		t.request.Reduce = result.Reductions{}
		none := run(t.T, t.request)
		t.request.Reduce = result.AutoReductions()
		auto := run(t.T, t.request)
		for _, r := range []*result.Result{none, auto} {
			if r.Verdict != truth.Verdict && r.Verdict != result.Inconclusive {
				t.failf("%s under %v, and without a limit %s", r.Verdict, r.Reductions, truth.Verdict)
			}
		}
		if auto.Verdict == result.Inconclusive && (none.Verdict == result.Violated || none.Verdict == result.Verified && t.static()) {
			t.failf("inconclusive (%s), and without reduction %s", auto.Reason, none.Verdict)
		}
		if auto.Verdict == result.Verified {
			t.compareWarnings(auto, truth)
		}
	}
}
