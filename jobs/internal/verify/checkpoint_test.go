package verify

import (
	"flag"
	"os"
	"reflect"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/space"
	"acton/semantics"
)

const relay = `
actor Hub(3) {
    knownactors { }
    actorvars { int sum; boolean busy; }
    msghandler add(int n) { busy = true; sum = (sum + n) % 50; busy = false; sender.more(); sender.more(); }
    msghandler never() { }
}
actor Spoke(1) {
    knownactors { Hub hub; }
    actorvars { int sent; }
    msghandler initial() { self.more(); }
    msghandler more() { if (sent < 3) { sent++; hub.add(?(1, 7)); } }
}
main { Hub hub():(); Spoke a(hub):(); Spoke b(hub):(); }`

func relayRequest(t testing.TB, reduce result.Reductions, invariant string) result.Request {
	p := compile(t, "relay.act", relay)
	q := request(p, ir.StepSend, reduce)
	q.Settings.Overflow = ir.OverflowDrop
	q.Properties = []ir.Property{property(t, p, ir.Invariant, invariant), property(t, p, ir.Reachable, "hub.sum == 1")}
	return q
}

// lasting leaves out what differs from run to run.
func lasting(r *result.Result) *result.Result {
	r.Elapsed, r.Workers, r.Growth, r.Resumed = 0, 0, nil, false
	return r
}

func TestAResumedSearchEndsAsAnUnbrokenOne(t *testing.T) {
	for _, invariant := range []string{"!hub.busy", "hub.sum != 42"} {
		for scramble, reduce := range []result.Reductions{{}, {}, {}, result.AutoReductions(), allReductions()} {
			q := relayRequest(t, reduce, invariant)
			q.Scramble = uint64(scramble)
			want := run(t, q)
			q.Checkpoint = t.TempDir()
			for _, share := range []int64{9, 3, 2} {
				q.Limits.MaxStates, q.Workers = want.Counts.States/share, int(share)
				if r := run(t, q); r.Verdict != result.Inconclusive {
					t.Fatalf("%s at 1/%d of the states", r.Verdict, share)
				}
			}
			q.Limits.MaxStates = 0
			for range 2 { // the second time, the checkpoint holds the whole search
				if got := run(t, q); !got.Resumed || !reflect.DeepEqual(lasting(got), lasting(want)) {
					t.Errorf("%s, %+v:\n got %+v\nwant %+v", invariant, reduce, got, want)
				}
			}
		}
	}
}

func TestACheckpointOfAnotherSearchIsRefused(t *testing.T) {
	folder := t.TempDir()
	fresh := func() result.Request {
		q := relayRequest(t, result.Reductions{}, "!hub.busy")
		q.Checkpoint, q.Limits.MaxStates = folder, 50
		return q
	}
	run(t, fresh())
	for says, change := range map[string]func(*result.Request){
		"another model": func(q *result.Request) {
			q.Program = compile(t, "relay.act", strings.Replace(relay, "% 50", "% 51", 1))
		},
		"other properties": func(q *result.Request) { q.Properties = q.Properties[:1] },
		"--step":           func(q *result.Request) { q.Settings.Step = ir.StepHandler },
		"--overflow":       func(q *result.Request) { q.Settings.Overflow = ir.OverflowError },
		"--allow-stop":     func(q *result.Request) { q.Settings.AllowStop = false },
		"--search":         func(q *result.Request) { q.Search = result.DFS },
		"the reductions":   func(q *result.Request) { q.Reduce.Dead = true },
	} {
		q := fresh()
		change(&q)
		if _, err := Run(t.Context(), q); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("the error is %v, want one about %s", err, says)
		}
	}
	q := fresh()
	if q.Program = compile(t, "moved.act", "// A comment changes nothing.\n"+relay); !run(t, q).Resumed {
		t.Error("the same model under another name was not resumed")
	}
}

var record = flag.String("record-checkpoints", "", "store checkpoints of the current format in this folder of testdata")

// Users keep checkpoints across releases. If this fails, add a migration; never record a stored format again.
func TestStoredCheckpointsStillResume(t *testing.T) {
	for name, reduce := range map[string]result.Reductions{"unreduced": {}, "reduced": allReductions()} {
		q := relayRequest(t, reduce, "hub.sum != 42")
		want := run(t, q)
		if *record != "" {
			half := q
			half.Checkpoint, half.Limits.MaxStates, half.Scramble = "testdata/"+*record+"/"+name, want.Counts.States/2, 1
			run(t, half)
		}
		q.Checkpoint = t.TempDir()
		if err := os.CopyFS(q.Checkpoint, os.DirFS("testdata/format1/"+name)); err != nil {
			t.Fatal(err)
		}
		if got := run(t, q); !got.Resumed || !reflect.DeepEqual(lasting(got), lasting(want)) {
			t.Errorf("%s:\n got %+v\nwant %+v", name, got, want)
		}
	}
}

func FuzzSavedTables(f *testing.F) {
	j, err := newJob(f.Context(), relayRequest(f, result.Reductions{}, "!hub.busy"))
	if err != nil || !j.construct() {
		f.Fatal(err)
	}
	defer j.finish()
	model := j.model(result.Reductions{})
	model.Scramble = 1
	system := semantics.New(f.Context(), model)
	system.NewExpander().Expand(system.Initial(), &space.Batch{Words: system.Words()})
	saved, err := system.Save()
	if err != nil {
		f.Fatal(err)
	}
	f.Add(saved)
	f.Add(saved[:len(saved)/2])
	f.Fuzz(func(t *testing.T, data []byte) {
		if system := semantics.New(t.Context(), model); system.Restore(data) == nil && len(system.Initial()) != system.Words() {
			t.Error("the tables were accepted, and the initial state does not fit them")
		}
	})
}
