package explorer

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"acton/explorer/internal/checkpoint"
	"acton/explorer/internal/visited"
	"acton/internal/space"
)

func keptIn(folder string, reuse space.Reuse) space.Checkpoint {
	return space.Checkpoint{Folder: folder, Admit: func(int, *space.Origin) (space.Reuse, error) { return reuse, nil }}
}

func TestStoredStatesAreExpandedAgainOrGivenUp(t *testing.T) {
	depths, transitions := tangle(30011).plain()
	for _, reuse := range []space.Reuse{space.Reexpand, space.Restart} {
		o := halfDone(t)
		o.Checkpoint, o.Limits.MaxStates = keptIn(o.Checkpoint.Folder, reuse), 0
		got := mustSearch(t.Context(), t, tangle(30011), o, cramped())
		if got.Counts.States != int64(len(depths)) || got.Counts.Transitions != transitions ||
			got.Reexpanded != (reuse == space.Reexpand) || got.Restarted != (reuse == space.Restart) {
			t.Errorf("reuse %d gives %+v", reuse, got.Counts)
		}
	}
}

func TestASearchStoppedAgainAndAgainEndsAsAnUnbrokenOne(t *testing.T) {
	eachSearch(t, func(t *testing.T, system func() *lattice, o space.Options) {
		for _, prepare := range []func(*lattice) *lattice{withBadStates, func(l *lattice) *lattice { return l }} {
			o.Checkpoint = space.Checkpoint{}
			unbroken := mustSearch(t.Context(), t, prepare(system()), o, tuning{})
			o.Checkpoint = keptIn(t.TempDir(), space.Continue)
			var outcome *space.Outcome
			for stop := int64(0); stop == 0 || outcome.Cut != nil; stop++ {
				l, ctx := prepare(system()), t.Context()
				if o.Limits.MaxStates = 0; stop%2 == 0 {
					ctx = l.stopAfter(ctx, 1+stop*1500)
				} else {
					o.Limits.MaxStates = stop * 2000
				}
				if outcome = mustSearch(ctx, t, l, o, cramped()); outcome.Resumed != (stop > 0) || stop > 100 {
					t.Fatalf("run %d: resumed %t, cut by %v", stop, outcome.Resumed, outcome.Cut)
				}
			}
			o.Limits.MaxStates = 0
			got, want := numbers(outcome.Found[space.BadState]), numbers(unbroken.Found[space.BadState])
			if exact := !o.DepthFirst || want == nil; (got == nil) != (want == nil) || exact && (outcome.Counts != unbroken.Counts || !slices.Equal(got, want)) {
				t.Errorf("counts %+v and %d states in the path, want %+v and %d", outcome.Counts, len(got), unbroken.Counts, len(want))
			}
		}
	})
}

// spyFile calls a function after every write, as a moment at which the process could be killed.
type spyFile struct {
	visited.File
	wrote func()
}

func (f spyFile) WriteAt(data []byte, offset int64) (int, error) {
	defer f.wrote()
	return f.File.WriteAt(data, offset)
}

func TestAKillAfterAnyWriteLeavesAWholeCheckpoint(t *testing.T) {
	o, tune, writes := options(1, false), cramped(), 0
	o.Checkpoint, tune.saveOften = keptIn(t.TempDir(), space.Continue), true
	var remains []string
	tune.file = func(file visited.File) visited.File {
		return spyFile{file, func() {
			if writes++; writes%61 == 1 {
				remains = append(remains, t.TempDir())
				if err := os.CopyFS(remains[len(remains)-1], os.DirFS(o.Checkpoint.Folder)); err != nil {
					t.Error(err)
				}
			}
		}}
	}
	system := systems()["wider tangle"]
	mustSearch(t.Context(), t, system(), o, tune)
	if len(remains) < 10 {
		t.Fatalf("only %d moments were tried", len(remains))
	}
	for _, o.Checkpoint.Folder = range remains {
		o.Workers = 3
		wantCounts(t, system(), o, mustSearch(t.Context(), t, system(), o, cramped()))
	}
}

func TestASearchGoesOnOnceAFullDiskHasRoom(t *testing.T) {
	o, tune := options(2, false), cramped()
	o.Checkpoint, tune.saveOften = keptIn(t.TempDir(), space.Continue), true
	tune.file = func(file visited.File) visited.File { return badFile{file, "full", 100 << 10} }
	if outcome := mustSearch(t.Context(), t, tangle(30011), o, tune); outcome.Cut == nil {
		t.Fatal("the disk did not fill")
	}
	wantCounts(t, tangle(30011), o, mustSearch(t.Context(), t, tangle(30011), o, cramped()))
}

func halfDone(t *testing.T) space.Options {
	o := options(1, false)
	o.Checkpoint, o.Limits.MaxStates = keptIn(t.TempDir(), space.Continue), 20000
	mustSearch(t.Context(), t, tangle(30011), o, cramped())
	return o
}

func contents(t *testing.T, folder string) map[string][]byte {
	files := map[string][]byte{}
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		files[entry.Name()], err = os.ReadFile(filepath.Join(folder, entry.Name()))
	}
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestAnUnfitCheckpointIsRefusedAndLeftAsItIs(t *testing.T) {
	edit := func(name string, change func([]byte) []byte) func(*testing.T, *space.Options) error {
		return func(t *testing.T, o *space.Options) error {
			return os.WriteFile(filepath.Join(o.Checkpoint.Folder, name), change(contents(t, o.Checkpoint.Folder)[name]), 0o600)
		}
	}
	remove := func(name string) func(*testing.T, *space.Options) error {
		return func(_ *testing.T, o *space.Options) error { return os.Remove(filepath.Join(o.Checkpoint.Folder, name)) }
	}
	flip := func(data []byte) []byte { data[len(data)/2] ^= 1; return data }
	for says, spoil := range map[string]func(*testing.T, *space.Options) error{
		"manifest fails its checksum": edit("acton.manifest", flip),
		"does not begin as one does":  edit("acton.manifest", func([]byte) []byte { return nil }),
		"has format 3":                edit("acton.manifest", func(data []byte) []byte { return bytes.Replace(data, []byte("format 2"), []byte("format 3"), 1) }),
		"states fails its checksum":   edit("acton.states", flip),
		"cut short":                   edit("acton.states", func(data []byte) []byte { return data[:len(data)-8] }),
		"no manifest":                 remove("acton.manifest"),
		"acton.states":                remove("acton.states"),
		"is of another search": func(_ *testing.T, o *space.Options) error {
			o.Checkpoint.Admit = func(int, *space.Origin) (space.Reuse, error) { return 0, errors.New("is of another search") }
			return nil
		},
		"in use by another process": func(t *testing.T, o *space.Options) error {
			other, err := checkpoint.Open(o.Checkpoint.Folder)
			if err == nil {
				t.Cleanup(other.Close)
			}
			return err
		},
	} {
		t.Run(says, func(t *testing.T) {
			o := halfDone(t)
			if err := spoil(t, &o); err != nil {
				t.Fatal(err)
			}
			before := contents(t, o.Checkpoint.Folder)
			if _, err := Search(t.Context(), tangle(30011), o); err == nil || !strings.Contains(err.Error(), says) {
				t.Errorf("the error is %v", err)
			}
			if !reflect.DeepEqual(before, contents(t, o.Checkpoint.Folder)) {
				t.Error("the checkpoint was changed")
			}
		})
	}
}

// The checksum is made to fit, so that the fuzzer reaches what lies behind it.
func FuzzManifest(f *testing.F) {
	const heading = "acton checkpoint, format 2\n"
	o := options(1, false)
	o.Checkpoint, o.Limits.MaxStates = keptIn(f.TempDir(), space.Continue), 20
	if _, err := Search(f.Context(), tangle(101), o); err != nil {
		f.Fatal(err)
	}
	path := filepath.Join(o.Checkpoint.Folder, "acton.manifest")
	whole, err := os.ReadFile(path)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(whole[len(heading)+sha256.Size:])
	f.Add(whole[len(heading)+sha256.Size : len(whole)/2])
	f.Fuzz(func(t *testing.T, body []byte) {
		sum := sha256.Sum256(body)
		if err := os.WriteFile(path, slices.Concat([]byte(heading), sum[:], body), 0o600); err != nil {
			t.Fatal(err)
		}
		l := tangle(101)
		l.bad, o.Limits.MaxStates = func(n uint64) bool { return n == 77 }, 1000
		if outcome, err := Search(t.Context(), l, o); err != nil && !strings.Contains(err.Error(), "left as it is") || err == nil && !outcome.Resumed {
			t.Errorf("neither refused nor resumed: %v", err)
		}
	})
}
