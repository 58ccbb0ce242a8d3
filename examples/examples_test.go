package examples

import (
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/jobs"
)

// lesson is what `acton verify` finds with no flags but those of settings. The zero lesson is a verified model.
type lesson struct {
	kind     trace.Kind
	property string
	steps    int // of a shortest trace; 0 for a lasso
	warning  result.WarningKind
}

func lessons() map[string]lesson {
	return map[string]lesson{
		"box_office":         {kind: trace.Invariant, property: "SoldOnce", steps: 17},
		"box_office_fixed":   {},
		"bridge":             {},
		"bridge_broken":      {kind: trace.Invariant, property: "Exclusion", steps: 4},
		"commit":             {kind: trace.Invariant, property: "Agreement", steps: 8},
		"commit_fixed":       {},
		"doorbell":           {warning: result.DroppedMessage},
		"election":           {kind: trace.Invariant, property: "OneLeader", steps: 8},
		"election_fixed":     {},
		"full_mailbox":       {kind: trace.Overflow, steps: 5},
		"full_mailbox_fixed": {},
		"greetings":          {},
		"greetings_fixed":    {},
		"lossy_link":         {kind: trace.Invariant, property: "AtMostOnce", steps: 6},
		"lossy_link_fixed":   {},
		"lost_update":        {kind: trace.Deadlock, property: "BothCounted", steps: 8},
		"lost_update_fixed":  {},
		"overtaking":         {kind: trace.Assertion, steps: 3},
		"overtaking_fixed":   {},
		"paxos":              {},
		"philosophers":       {kind: trace.Deadlock, steps: 9},
		"philosophers_fixed": {},
		"pump":               {kind: trace.Deadline, steps: 8},
		"pump_fixed":         {},
		"raft":               {},
		"starvation":         {kind: trace.LTL, property: "AdaPrints"},
		"starvation_fixed":   {},
		"transfers":          {kind: trace.Deadlock, steps: 4},
		"transfers_fixed":    {},
		"token_ring":         {},
		"two_phase":          {},
		"undo":               {kind: trace.Assertion, steps: 12},
	}
}

// settings gives input to the example that needs it, and whole-handler steps to those that are large without reductions.
func settings(name string) ir.Settings {
	switch name {
	case "undo":
		return ir.Settings{Values: []string{"-1..1,undo,redo"}, MaxInputs: new(4)}
	case "paxos", "raft":
		return ir.Settings{Step: ir.StepHandler}
	}
	return ir.Settings{}
}

func TestEveryExampleHasItsBugAndEveryMendIsVerified(t *testing.T) {
	if len(All()) != len(lessons()) {
		t.Errorf("there are %d examples, and results for %d", len(All()), len(lessons()))
	}
	for _, example := range All() {
		t.Run(example.Name, func(t *testing.T) {
			m, err := jobs.Load(jobs.LoadOptions{Path: example.Files[0].Name, Settings: settings(example.Name)})
			if err != nil || len(m.Warnings) > 0 {
				t.Fatal(err, m)
			}
			r, err := jobs.Verify(t.Context(), result.Request{
				Program: m.Program, Settings: m.Settings, Properties: m.Properties, Fairness: m.Fairness, Search: result.BFS,
			})
			if err != nil || r.Verdict == result.Inconclusive {
				t.Fatal(err, r)
			}
			var got lesson
			if v := r.Violation; v != nil {
				got.kind, got.property = v.Kind, v.Property
				if v.Loop < 0 {
					got.steps = len(v.Trace.Steps)
				}
			}
			for _, w := range r.Warnings {
				got.warning = w.Kind
			}
			if want, ok := lessons()[example.Name]; !ok || got != want {
				t.Errorf("got %+v, want %+v; warnings %v", got, want, r.Warnings)
			}
		})
	}
}

func TestAnExampleComesWithASummaryAndItsProperties(t *testing.T) {
	for _, example := range All() {
		if !strings.HasSuffix(example.Summary, ".") || len(example.Summary) > 90 {
			t.Errorf("%s: %q is not one short sentence", example.Name, example.Summary)
		}
	}
	bridge := All()[slices.IndexFunc(All(), func(e Example) bool { return e.Name == "bridge" })]
	if len(bridge.Files) != 2 || bridge.Files[0].Name != "bridge.act" || bridge.Files[1].Name != "bridge.property" {
		t.Errorf("%s has %d files", bridge.Name, len(bridge.Files))
	}
}
