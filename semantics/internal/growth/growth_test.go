package growth

import (
	"fmt"
	"strings"
	"testing"

	"acton/frontend"
	"acton/internal/ir"
	"acton/semantics/internal/machine"
)

// growing says what keeps growing after the first steps of a model, as "name:line".
func growing(t *testing.T, name, text string) string {
	t.Helper()
	p, diagnostics := frontend.Compile(name, []byte(text), frontend.Options{})
	if p == nil {
		t.Fatal(diagnostics)
	}
	first := func(int) int { return 0 }
	run, err := machine.New(p, p.Defaults).Begin(t.Context(), first)
	var sample []ir.Config
	for ; err == nil && len(sample) < 40; _, err = run.Step(t.Context(), run.Enabled()[0], first) {
		sample = append(sample, run.Config())
	}
	if err != nil {
		t.Fatal(err)
	}
	var found []string
	for _, g := range Find(t.Context(), p, machine.New(p, p.Defaults), nil, sample) {
		if g.Grows {
			found = append(found, fmt.Sprintf("%s:%d", g.Name, g.Place.Line))
		}
	}
	return strings.Join(found, " ")
}

func TestOnlyACounterWithNoBoundKeepsGrowing(t *testing.T) {
	for body, want := range map[string]string{
		"n++;":              "a.n:4",
		"n = n - 2;":        "a.n:4",
		"n = n + ?(1, -1);": "a.n:4",
		"row[1] += 1;":      "a.row:4",
		"if (?(false, true)) n = 0;\nelse n = n + 1;": "a.n:5",
		"k++;":                  "a's mailbox:5",
		"n = (n + 1) % 50;":     "",
		"n = (n + 1) % 100000;": "",
		"if (n < 100000) n++;":  "",
		"small++;":              "",
	} {
		model := `reactiveclass A(2) { statevars { int n; byte small; int[2] row; }
			A() { n = 0; self.go(0); }
			msgsrv go(int k) {
			` + body + `
			self.go(k); } }
			main { A a():(); }`
		if got := growing(t, "m.rebeca", model); got != want {
			t.Errorf("%s: got %q, want %q", body, got, want)
		}
	}
}
