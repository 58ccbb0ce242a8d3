package verify

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/jobs/internal/simulate"
)

// Each walker has billions of states, and fails its assertion only at its fortieth step.
const walkers = `
actor Walker(1) {
    knownactors { }
    actorvars { int n; int place; }
    msghandler initial() { self.walk(); }
    msghandler walk() {
        n++;
        place = (place * 3 + ?(0, 1, 2)) % 1009;
        assert(n < 40 && place >= 0);
        self.walk();
    }
    msghandler rest() { }
}
main { Walker a():(); Walker b():(); Walker c():(); Walker d():(); }`

func walkersRequest(t *testing.T, search result.Search) result.Request {
	q := request(compile(t, "walkers.act", walkers), ir.StepHandler, result.Reductions{})
	q.Search = search
	return q
}

func TestTheProbeFindsADeepBugInAWideModel(t *testing.T) {
	q := walkersRequest(t, result.BFS)
	q.Limits.MaxStates = 3000
	v := run(t, q).Violation
	if v == nil || v.Kind != trace.Assertion || v.Shortest || len(v.Trace.Steps) != 40 {
		t.Fatalf("the violation is %+v", v)
	}
	if q.Workers = 3; !reflect.DeepEqual(run(t, q).Violation, v) {
		t.Error("more workers give another trace")
	}
}

func TestTheMainSearchWinsOverTheProbe(t *testing.T) {
	q := walkersRequest(t, result.BFS)
	// The nearest state of this kind lies past the first probe, and runs seldom meet one.
	q.Properties = []ir.Property{property(t, q.Program, ir.Invariant, "!(a.place == 8 && b.place == 8 && c.place == 8 && d.place == 2)")}
	r := run(t, q)
	if v := r.Violation; r.Counts.States < firstProbe || v == nil || v.Kind != trace.Invariant || !v.Shortest || len(v.Trace.Steps) != 7 {
		t.Fatalf("after %d states, the violation is %+v", r.Counts.States, v)
	}
}

func TestARandomSearchIsRepeatableAndLeavesNoStepToRemove(t *testing.T) {
	for _, network := range []ir.Network{ir.NetworkDirect, ir.NetworkUnordered} {
		for seed := range int64(4) {
			q := relayRequest(t, result.Reductions{}, "hub.sum != 23")
			q.Search, q.Seed, q.Workers, q.Settings.Network = result.Random, seed, 1, network
			v := run(t, q).Violation
			if q.Workers = 3; v == nil || !reflect.DeepEqual(run(t, q).Violation, v) {
				t.Fatalf("seed %d gives %+v, and something else with more workers", seed, v)
			}
			j := startedJob(t, q)
			for left := range v.Trace.Steps {
				var schedule trace.Schedule
				for _, step := range slices.Delete(slices.Clone(v.Trace.Steps), left, left+1) {
					schedule.Moves = append(schedule.Moves, trace.Move{Actor: step.Actor, Offer: step.Offer, Choices: trace.Indexes(step.Choices)})
				}
				if shorter, err := j.machine.Replay(t.Context(), schedule); err == nil && simulate.Violation(j.monitor, shorter) != nil {
					t.Errorf("%s, seed %d: step %d of %d can be removed", network, seed, left+1, len(v.Trace.Steps))
				}
			}
		}
	}
}

func TestARandomSearchThatFindsNothingVerifiesNothing(t *testing.T) {
	q := walkersRequest(t, result.Random)
	q.Runs, q.MaxDepth = 50, 30
	q.Properties = []ir.Property{
		property(t, q.Program, ir.Invariant, "a.n < 99"), property(t, q.Program, ir.Reachable, "a.n == 20 && b.n == 0"),
		property(t, q.Program, ir.Reachable, "a.n == 99"),
	}
	r := run(t, q)
	if r.Verdict != result.Inconclusive || *r.Random != (result.RandomRuns{Runs: 50, Steps: 1500}) {
		t.Errorf("%s after %+v", r.Verdict, r.Random)
	}
	for i, want := range []result.Verdict{result.Inconclusive, result.Verified, result.Inconclusive} {
		if got := r.Properties[i]; got.Verdict != want {
			t.Errorf("%s is %s", got.Name, got.Verdict)
		}
	}
	if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0].Message, "rest was never reached") {
		t.Errorf("the warnings are %+v", r.Warnings)
	}
}

func TestEveryInvariantThatIsFalseInTheLastStateIsDecided(t *testing.T) {
	q := walkersRequest(t, result.BFS)
	for _, text := range []string{"a.n < 2", "b.n < 9", "a.n != 2"} {
		q.Properties = append(q.Properties, property(t, q.Program, ir.Invariant, text))
	}
	for i, got := range run(t, q).Properties {
		if want := []result.Verdict{result.Violated, result.Inconclusive, result.Violated}[i]; got.Verdict != want {
			t.Errorf("%s is %s", got.Name, got.Verdict)
		}
	}
}
