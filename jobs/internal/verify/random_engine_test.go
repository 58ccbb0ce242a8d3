package verify

import (
	"slices"
	"strings"

	"acton/internal/ir"
	"acton/internal/result"
)

// These checks compare the engine without reductions with the naive checker.

// exact reports whether the rules fix the counts.
func (t *trial) exact() bool { return t.request.Settings.Step == ir.StepHandler && t.static() }

// static reports whether there are no made actors, replies or strands, which a state can hold in many ways.
func (t *trial) static() bool { return t.naive.crowd == 0 && !t.naive.waits }

func theEngineAgreesWithTheNaiveChecker(t *trial) {
	n := t.naive
	for _, t.request.Search = range []result.Search{result.BFS, result.DFS} {
		t.request.Mailboxes = t.request.Search == result.DFS
		r := t.expect(t.nearest(-1))
		if r.Verdict != result.Verified {
			continue
		}
		if drops := slices.ContainsFunc(r.Warnings, func(w result.Warning) bool { return w.Kind == result.DroppedMessage }); drops != n.drops {
			t.failf("a warning of drops: %t; drops: %t", drops, n.drops)
		}
		for i, instance := range n.program.Instances {
			k := slices.IndexFunc(r.Mailboxes, func(box result.Mailbox) bool { return box.Actor == instance.Name })
			if k >= 0 && r.Mailboxes[k].Fill != n.fills[i] {
				t.failf("the fill of %s is %d, and the naive checker's %d", instance.Name, r.Mailboxes[k].Fill, n.fills[i])
			}
		}
		// The naive checker keeps dead locals, so under --step send it has more states.
		want := result.Counts{States: int64(len(n.states)), Transitions: int64(n.transitions), Depth: slices.Max(n.depths)}
		if t.request.Search == result.DFS {
			want.Depth = -1
		}
		if t.exact() && r.Counts != want || t.static() && r.Counts.States > want.States {
			t.failf("counts are %+v, and the naive checker's %+v", r.Counts, want)
		}
	}
}

func theGraphAgreesWithTheNaiveChecker(t *trial) {
	g, err := Graph(t.Context(), t.request.Program, t.request.Settings, result.Limits{}, nil)
	if err != nil || g.Cut != nil {
		t.failf("no graph: %v %v", err, g)
	}
	// Two equal messages of a timed model make two transitions, but if those fail one edge may stand for both.
	mayMerge := t.request.Settings.Time != "" && t.naive.failure >= 0
	if t.exact() && (g.States != len(t.naive.states) || len(g.Edges) != t.naive.transitions && !mayMerge) {
		t.failf("%d states and %d edges, against %d and %d", g.States, len(g.Edges), len(t.naive.states), t.naive.transitions)
	}
}

// Where counts are not fixed, the two must still reach the same values, and stop with the same.
func theEngineSeesTheSameValues(t *trial) {
	const mostTerms, mostTried = 300, 12
	all, stops := t.descriptions(t.naive.states), append(t.descriptions(t.stops()), "false")
	if t.exact() || t.naive.failure >= 0 || len(all) > mostTerms {
		return
	}
	p := t.request.Program
	t.request.Properties = []ir.Property{property(t.T, p, ir.Invariant, strings.Join(all, " || ")), property(t.T, p, ir.Final, strings.Join(stops, " || "))}
	for _, i := range t.Perm(len(all))[:min(len(all), mostTried)] {
		t.request.Properties = append(t.request.Properties, property(t.T, p, ir.Reachable, all[i]))
	}
	if r := t.expect(-1); r.Verdict != result.Verified {
		t.failf("%s is unreachable", r.Violation.Property)
	}
}

// The naive checker collects as little as the rules allow, so the engine needs no more actors
// than it does. Below that, a search may be cut short, but is never wrong.
func boundsAreKept(t *trial) {
	if t.naive.crowd == 0 {
		return
	}
	s := &t.request.Settings
	s.MaxActors = t.naive.crowd
	t.expect(t.nearest(-1))
	s.MaxActors = 1 + t.IntN(t.naive.crowd)
	bounded := exploreNaively(t.request.Program, *s, len(t.naive.states))
	if bounded == nil {
		return
	}
	within := bounded.failure >= 0 || bounded.stop >= 0 && !s.AllowStop
	for _, t.request.Reduce = range []result.Reductions{{}, allReductions()} {
		switch r := run(t.T, t.request); {
		case r.Verdict == result.Verified && t.nearest(-1) >= 0, r.Verdict == result.Violated && t.nearest(-1) < 0:
			t.failf("%s, though the naive checker's nearest violation is at %d", r.Verdict, t.nearest(-1))
		case r.Verdict == result.Inconclusive && (within || !strings.Contains(r.Reason+strings.Join(r.Advice, ""), "--max-actors")):
			t.failf("inconclusive: %s; the naive checker finds a violation within the bound: %t", r.Reason, within)
		}
	}
}
