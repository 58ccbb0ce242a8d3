package frontend

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics"
)

func begin(t testing.TB, p *ir.Program) *semantics.Run {
	t.Helper()
	run, err := semantics.NewMachine(p, p.Defaults).Begin(t.Context(), func(int) int { return 0 })
	if err != nil {
		t.Fatal(err)
	}
	return run
}

// outcomes lists how the runs of a program end: what they print, and their fault
// or else the first actor's variable 'result', if it has one.
func outcomes(t *testing.T, p *ir.Program) []string {
	t.Helper()
	var all []string
	var explore func(run *semantics.Run, last trace.Step, seen []string)
	explore = func(run *semantics.Run, last trace.Step, seen []string) {
		seen = slices.Concat(seen, last.Prints)
		if len(run.Enabled()) == 0 {
			all = append(all, strings.Join(append(seen, ending(last)...), " "))
		}
		for _, actor := range run.Enabled() {
			steps, err := run.Options(t.Context(), actor)
			if err != nil {
				t.Fatal(err)
			}
			for _, step := range steps {
				next := run.Fork()
				if err := next.Follow(t.Context(), trace.Move{Actor: actor, Choices: trace.Indexes(step.Choices)}); err != nil {
					t.Fatal(err)
				}
				explore(next, step, seen)
			}
		}
	}
	settings := p.Defaults
	settings.Inputs = []string{"no", "ok"}
	err := semantics.NewMachine(p, settings).EachStart(t.Context(), func(run *semantics.Run) { explore(run.Fork(), run.Trace().Start, nil) })
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func ending(last trace.Step) []string {
	if last.Fault != nil {
		return []string{string(last.Fault.Kind) + " in: " + strings.TrimSpace(last.Fault.Place.Source)}
	}
	for _, v := range last.After[0].Vars {
		if v.Name == "result" {
			return []string{"result=" + v.Value}
		}
	}
	return nil
}

// Each file in testdata/programs lists its outcomes in comments that start with "=> ".
func TestProgramsEndAsTheirCommentsSay(t *testing.T) {
	marker := regexp.MustCompile(`(?m)^(?://|#) => (.*)$`)
	for _, path := range glob(t, "testdata/programs/*") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text := string(read(t, path))
			var want []string
			for _, match := range marker.FindAllStringSubmatch(text, -1) {
				want = append(want, match[1])
			}
			slices.Sort(want)
			if got := outcomes(t, compile(t, path, text)); !slices.Equal(got, want) {
				t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
			}
		})
	}
}

func TestPlainStatementsNeedNoTemporaries(t *testing.T) {
	for statement, instructions := range map[string]int{
		"i++;":                     1,
		"a[i]--;":                  1,
		"n += a[i] * 2;":           1,
		"n = 2 * 3 + K;":           1,
		"n = a[i] = 4;":            2,
		"i = f(n + 1);":            1,
		"n = ?(1, 2);":             5,
		"if (i > 0 && n > 0) n--;": 2,
		"if (?(true, false)) n--;": 4,
		"a = {1, i};":              2,
	} {
		p := compile(t, "m.rebeca", `env int K = 1; reactiveclass A(1) { statevars { int n; int[2] a; }
			msgsrv m(int i) { `+statement+` } int f(int x) { return x; } } main { A a():(); }`)
		if f := p.Classes[0].Funcs[0]; len(f.Code) != instructions || len(f.Locals) != 1 {
			t.Errorf("%s takes %d instructions and %d temporaries, want %d and none", statement, len(f.Code), len(f.Locals)-1, instructions)
		}
	}
}

func TestOnlyJumpsFollowALastSend(t *testing.T) {
	p := compile(t, "m.act", `actor A(1) { knownactors { } actorvars { int n; }
		msghandler m(int i) { if (n > 0) { self.m(n++); } else if (?(true, false)) sender.m(n = 2); else self.m(?(1, 2)); } }
		main { A a():(); }`)
	f, sends := p.Classes[0].Funcs[0], 0
	for pc, in := range f.Code {
		if in.Code != ir.Send {
			continue
		}
		sends++
		for next := pc + 1; next < len(f.Code); next = f.Next(next)[0] {
			if f.Code[next].Code != ir.Jump {
				t.Fatalf("instruction %d follows the send at %d", next, pc)
			}
		}
	}
	if sends != 3 {
		t.Errorf("got %d sends, want 3", sends)
	}
}
