package examples

import (
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/jobs"
)

func TestEachProtocolHoldsAtSeveralSizesAndFailsWithItsMistake(t *testing.T) {
	unordered := ir.Settings{Network: ir.NetworkUnordered}
	for _, test := range []struct {
		file     string
		set      []string
		settings ir.Settings
		fails    string // the property, or empty for a verified model
	}{
		{"two_phase.act", []string{"N=1"}, unordered, ""},
		{"two_phase.act", []string{"N=4"}, ir.Settings{Network: ir.NetworkUnordered, Faults: ir.Faults{Duplicate: 1}}, ""},
		{"two_phase.act", []string{"TRUST_ORDER=true"}, ir.Settings{Network: ir.NetworkLinks}, ""},
		{"two_phase.act", []string{"TRUST_ORDER=true"}, unordered, "NoneWaits"},
		{"paxos.act", []string{"N=1", "P=3"}, unordered, ""},
		{"paxos.act", []string{"N=2"}, ir.Settings{Network: ir.NetworkUnordered, Faults: ir.Faults{Duplicate: 1}}, ""},
		{"paxos.act", []string{"OWN_VALUE=true"}, ir.Settings{}, "Agreement"},
		{"paxos.act", []string{"N=1"}, ir.Settings{Network: ir.NetworkLinks, Faults: ir.Faults{Lose: 2}}, "SomeoneDecides"},
		{"raft.act", []string{"N=2", "TERMS=3"}, unordered, ""},
		{"raft.act", []string{"N=4", "TERMS=1"}, ir.Settings{Network: ir.NetworkLinks}, ""},
		{"raft.act", []string{"OLD_VOTES=true"}, ir.Settings{}, "OneLeaderPerTerm"},
	} {
		test.settings.Step = ir.StepHandler
		m, err := jobs.Load(jobs.LoadOptions{Path: test.file, Set: test.set, Settings: test.settings})
		if err != nil {
			t.Fatal(err)
		}
		r, err := jobs.Verify(t.Context(), m.Ask(result.Request{Search: result.BFS}))
		if err != nil {
			t.Fatal(err)
		}
		if v := r.Violation; test.fails == "" && r.Verdict != result.Verified || test.fails != "" && (v == nil || v.Property != test.fails) {
			t.Errorf("%s with %v is %s: %+v", test.file, test.set, r.Verdict, v)
		}
	}
}
