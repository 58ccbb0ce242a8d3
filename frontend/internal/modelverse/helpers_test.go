package modelverse_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/result"
	"acton/jobs"
)

// program wraps statements, with " ; " between lines, in a main that has the primitives.
func program(statements string) string {
	return "include \"primitives.alh\"\nVoid function main():\n\t" + strings.ReplaceAll(statements, " ; ", "\n\t") + "\n"
}

func options(text string, settings ir.Settings) jobs.LoadOptions {
	return jobs.LoadOptions{Path: result.Stdin, Stdin: strings.NewReader(text), Language: "modelverse", Settings: settings}
}

func load(t *testing.T, o jobs.LoadOptions) *result.Model {
	t.Helper()
	m, err := jobs.Load(o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// run returns what one run prints, with a space after each line, and then how it failed, if it did.
func run(t *testing.T, o jobs.LoadOptions, stdin string) (string, *record.Simulation) {
	t.Helper()
	var out strings.Builder
	o.AnyInput = true
	r, err := jobs.Simulate(t.Context(), load(t, o), jobs.SimulateOptions{
		Scheduler: record.Random, Steps: 1000, Whole: true, Stdin: strings.NewReader(stdin),
		Print: func(line string) error { out.WriteString(strings.ReplaceAll(line, "\n", " ")); return nil },
	})
	switch {
	case err != nil:
		t.Fatal(err)
	case r.Violation != nil:
		out.WriteString(string(r.Violation.Kind) + ": " + r.Violation.Message)
	case r.Ending == record.Cut:
		out.WriteString("limit: " + r.Reason)
	}
	return strings.TrimSpace(out.String()), r
}

func verify(t *testing.T, o jobs.LoadOptions) (*result.Model, *result.Result) {
	t.Helper()
	m := load(t, o)
	r, err := jobs.Verify(t.Context(), m.Ask(result.Request{Search: result.BFS, Workers: 1, Limits: result.Limits{MaxStates: 100_000}}))
	if err != nil {
		t.Fatal(err)
	}
	return m, r
}

// folder writes files into a new current folder.
func folder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}
