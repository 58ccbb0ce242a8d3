package vm

import (
	"slices"
	"testing"

	"acton/frontend"
	"acton/internal/ir"
)

// outcomes runs the handler go of a Rebeca class with the variables a and n, and lists what each outcome leaves.
func outcomes(t *testing.T, body string, record bool) (left [][]ir.Value, loops bool) {
	t.Helper()
	text := "reactiveclass A(1) { statevars { int[4] a; int n; } msgsrv go() { int i; a[1] = 3; a[2] = 5; " + body + " } } main { A x():(); }"
	p, diagnostics := frontend.Compile("m.rebeca", []byte(text), frontend.Options{})
	if p == nil {
		t.Fatal(diagnostics)
	}
	code := Compile(p, Options{Settings: p.Defaults, Record: record})
	x := code.NewExec(code.Classes[0])
	x.Load(make([]ir.Value, 5), 0)
	for x.Take(0, &ir.Envelope{Sender: 1}); x.Next(); {
		left = append(left, append(slices.Clone(x.Vars()), ir.Value(x.Fault.Cause)))
	}
	return left, slices.ContainsFunc(code.Classes[0].instrs, func(in instr) bool { return in.op >= opJump && in.op <= opAddIfLt && in.e > 0 })
}

// Code that records is never unrolled, so it says what the loop means.
func TestAnUnrolledLoopDoesWhatTheLoopDoes(t *testing.T) {
	for body, unrolled := range map[string]bool{
		"for (i = 0; i < 4; i++) n = n + a[i]; a[0] = i;":                        true,
		"for (i = 1; i < 4; i = i + 1) if (a[i] > 3) n++; else a[i] = a[i - 1];": true,
		"for (i = 0; i < 4; i++) { if (a[i] == 0) continue; n += i; }":           true,
		"for (i = 0; i < 6; i++) a[i] = i;":                                      true,
		"for (i = 0; i < 4; i++) assertion(a[i] < 5 && (n = n + 1) > 0);":        true,
		"for (int j = 0; j < 3; j++) { n = n * 2; a[j] = n > 0 ? j : ++n; }":     true,
		"for (i = 0; i < 4; i++) { if (a[i] == 3) break; n++; } a[0] = i;":       false,
		"for (i = 0; i < 4; i++) { i++; n++; }":                                  false,
		"for (i = 0; i < 2; i++) n += ?(1, 2);":                                  false,
		"for (i = 0; i < 500; i++) n++;":                                         false,
		"for (i = 0; i < 3; i++) for (int j = 0; j < 3; j++) n += a[j] * i;":     false,
	} {
		want, _ := outcomes(t, body, true)
		if got, loops := outcomes(t, body, false); loops == unrolled || !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s leaves %v, want %v; a loop is left: %t", body, got, want, loops)
		}
	}
}
