package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The files in this folder were written by the first release, and users keep files like
// them. If a test of them fails, add a migration. Never record them again.
const format1 = "testdata/format1"

// storedSearch is a checkpoint, and what the release said when it ran that search without a break.
// The counts are given only for an unreduced search.
type storedSearch struct {
	Name, Args, Verdict, Kind                   string
	Stored                                      int // the states that the checkpoint holds, at least
	States, Transitions, Depth, Steps, Warnings *int
}

func storedSearches(t *testing.T) (searches []storedSearch) {
	data, err := os.ReadFile(filepath.Join(format1, "checkpoints.json"))
	if err == nil {
		err = json.Unmarshal(data, &searches)
	}
	if err != nil {
		t.Fatal(err)
	}
	return searches
}

// command copies the checkpoint, and returns the command line that resumes the copy.
func (s *storedSearch) command(t *testing.T) []string {
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filepath.Join(format1, "checkpoints", s.Name))); err != nil {
		t.Fatal(err)
	}
	args := strings.Fields(s.Args)
	args[0] = filepath.Join(format1, args[0])
	return slices.Concat([]string{"verify", "--json", "--checkpoint", folder}, args)
}

func TestCheckpointsOfFormat1Resume(t *testing.T) {
	for _, want := range storedSearches(t) {
		t.Run(want.Name, func(t *testing.T) {
			args := want.command(t)
			saved := filepath.Join(t.TempDir(), "trace.json")
			for range 2 { // the second run resumes what the first one saved, in today's format
				var got struct {
					answer
					Resumed bool
				}
				out := acton(append(args, "--trace", saved)...)
				if err := json.Unmarshal([]byte(out.stdout), &got); err != nil {
					t.Fatal(err)
				}
				if !got.Resumed || got.Verdict != want.Verdict || got.Violation.Kind != want.Kind || got.Verdict == "verified" && got.States < want.Stored {
					t.Fatalf("want %s %s, resumed from %d states; got\n%.600s%s", want.Verdict, want.Kind, want.Stored, out.stdout, out.stderr)
				}
				for i, count := range []int{got.States, got.Transitions, got.Depth, len(got.Violation.Trace), len(got.Warnings)} {
					if exact := []*int{want.States, want.Transitions, want.Depth, want.Steps, want.Warnings}[i]; exact != nil && *exact != count {
						t.Errorf("%s: %d, want %d", []string{"states", "transitions", "depth", "steps", "warnings"}[i], count, *exact)
					}
				}
				if want.Kind == "" {
					continue
				}
				if replayed := acton("replay", args[4], saved); replayed.exit != exitViolation {
					t.Errorf("the trace does not replay: %s", replayed.stderr)
				}
			}
		})
	}
}

func TestACheckpointOfFormat1IsRefusedForAnotherSearch(t *testing.T) {
	searches := storedSearches(t)
	stored := searches[slices.IndexFunc(searches, func(s storedSearch) bool { return s.Name == "spilled" })]
	for flags, says := range map[string]string{
		"--set LIMIT=3": "another model", "--invariant a.cast<9": "other properties", "--step send": "--step",
		"--reduce auto": "the reductions", "--search dfs": "--search", "--network links": "--network",
	} {
		args := stored.command(t)
		if got := acton(append(args, strings.Fields(flags)...)...); got.exit != exitBadInput || !strings.Contains(got.stderr, says) {
			t.Errorf("%s: exit %d, %s", flags, got.exit, got.stderr)
		}
	}
}

// A trace is named after its model and its kind of violation.
func TestTracesOfFormat1Replay(t *testing.T) {
	traces, _ := filepath.Glob(filepath.Join(format1, "traces", "*.json"))
	if len(traces) == 0 {
		t.Fatal("there are no traces")
	}
	for _, path := range traces {
		parts := strings.Split(filepath.Base(path), ".")
		models, _ := filepath.Glob(filepath.Join(format1, parts[0]+".*"))
		again := filepath.Join(t.TempDir(), "again.json")
		got := acton("replay", models[0], path, "--trace", again)
		replayed := answer{}
		replayed.Violation.Kind = "none"
		data, err := os.ReadFile(again)
		if err != nil || json.Unmarshal(data, &replayed) != nil || replayed.Violation.Kind != parts[1] || (got.exit == 0) != (parts[1] == "none") {
			t.Errorf("%s: exit %d with the violation %s: %s", path, got.exit, replayed.Violation.Kind, got.stderr)
		}
	}
}
