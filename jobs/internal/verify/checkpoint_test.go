package verify

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"acton/explorer"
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
				// A search beside the main one may find the violation, but the main one must have been cut short.
				if r := run(t, q); r.Verdict == result.Verified || r.Counts.States > q.Limits.MaxStates {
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

// Each change stands for something that a later release may do differently.
func TestACheckpointOutlivesChangesToActon(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*space.Origin)
		want   space.Reuse
	}{
		"nothing":             {func(*space.Origin) {}, space.Continue},
		"the order reduction": {func(o *space.Origin) { o.Revisions[3].Number++ }, space.Reexpand},
		"what auto chooses": {func(o *space.Origin) {
			o.Revisions, o.Settings[len(o.Settings)-2].Value = o.Revisions[:3], "sender,dead"
		}, space.Reexpand},
		"what is dead": {func(o *space.Origin) { o.Revisions[2].Number++ }, space.Restart},
		"the lowering": {func(o *space.Origin) { o.Settings[len(o.Settings)-4].Value = "other" }, space.Restart},
	} {
		for _, invariant := range []string{"!hub.busy", "hub.sum != 42"} {
			q := relayRequest(t, allReductions(), invariant)
			want := run(t, q)
			q.Checkpoint = t.TempDir()
			j := startedJob(t, q)
			system := j.system(j.Reduce)
			options := space.Options{Limits: j.Limits, Checkpoint: j.checkpoint(system)}
			options.Limits.MaxStates = want.Counts.States / 2
			c.change(&options.Checkpoint.Origin)
			if _, err := explorer.Search(t.Context(), system, options); err != nil {
				t.Fatal(err)
			}
			got := run(t, q)
			restarted := slices.ContainsFunc(got.Warnings, func(w result.Warning) bool { return w.Kind == result.Restarted })
			if restarted != (c.want == space.Restart) || got.Resumed == restarted || (got.Counts.Depth < 0) != (c.want == space.Reexpand) {
				t.Errorf("%s: resumed %t, restarted %t, depth %d", name, got.Resumed, restarted, got.Counts.Depth)
			}
			if got.Verdict != want.Verdict || !reflect.DeepEqual(got.Violation, want.Violation) || got.Properties[1].Verdict != result.Verified {
				t.Errorf("%s, %s:\n got %+v\nwant %+v", name, invariant, got, want)
			}
		}
	}
}

func TestEverySettingIsPartOfACheckpointsIdentity(t *testing.T) {
	j := startedJob(t, relayRequest(t, result.Reductions{}, "!hub.busy"))
	var change func(settings reflect.Value)
	change = func(settings reflect.Value) {
		for field, v := range settings.Fields() {
			before := j.identity(j.Reduce)
			switch v.Kind() {
			case reflect.Struct:
				change(v)
			case reflect.Bool:
				v.SetBool(!v.Bool())
			case reflect.String:
				v.SetString("other")
			case reflect.Int:
				v.SetInt(7)
			case reflect.Pointer:
				v.Set(reflect.New(field.Type.Elem()))
			default:
				v.Set(reflect.ValueOf([]string{"other"}))
			}
			if slices.Equal(before, j.identity(j.Reduce)) {
				t.Errorf("a checkpoint would resume with another %s", field.Name)
			}
		}
	}
	change(reflect.ValueOf(&j.Settings).Elem())
}

func startedJob(t testing.TB, q result.Request) *job {
	j, err := newJob(t.Context(), q)
	if err != nil || !j.construct() {
		t.Fatal(err)
	}
	t.Cleanup(j.finish)
	return j
}

// Tables only give names to things. Whichever ones are accepted, a search over them must find the model's own states.
func FuzzSavedTables(f *testing.F) {
	q := relayRequest(f, result.Reductions{}, "!hub.busy")
	q.Settings.Step = ir.StepHandler
	j := startedJob(f, q)
	search := func(t testing.TB, system space.ActorSystem, states int64) result.Counts {
		outcome, err := explorer.Search(t.Context(), system, space.Options{Limits: result.Limits{Memory: 1 << 28, MaxStates: states}})
		if err != nil {
			t.Fatal(err)
		}
		system.Warnings(true)
		return outcome.Counts
	}
	model := j.model(result.Reductions{})
	want := search(f, semantics.New(f.Context(), model), 0)
	for model.Scramble = 1; model.Scramble < 4; model.Scramble++ {
		system := semantics.New(f.Context(), model)
		search(f, system, 40)
		saved, err := system.Save()
		if err != nil || semantics.New(f.Context(), model).Restore(saved) != nil {
			f.Fatal("tables that were just saved are refused")
		}
		f.Add(saved)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if system := semantics.New(t.Context(), model); system.Restore(data) == nil {
			if got := search(t, system, 0); got != want {
				t.Errorf("the tables were accepted, and give %+v in place of %+v", got, want)
			}
		}
	})
}

// Users keep checkpoints of format 2. If this fails, give the new fields a new format, and migrate the old one.
func TestTheFieldsOfFormat2StayAsTheyAre(t *testing.T) {
	q := relayRequest(t, result.Reductions{}, "!hub.busy")
	q.Checkpoint, q.Limits.MaxStates = t.TempDir(), 20
	run(t, q)
	manifest, err := os.ReadFile(filepath.Join(q.Checkpoint, "acton.manifest"))
	if err != nil {
		t.Fatal(err)
	}
	field := regexp.MustCompile(`[a-z]{4}[a-z_.\[\]0-9]* (u?int(8|32|64)?|bool|string)`)
	got := strings.Join(field.FindAllString(strings.Replace(string(manifest), relay, "", 1), -1), "\n") + "\n"
	want, err := os.ReadFile("testdata/format2.txt")
	if err != nil || got != strings.ReplaceAll(string(want), "\r", "") {
		t.Errorf("the fields are now:\n%s", got)
	}
}
