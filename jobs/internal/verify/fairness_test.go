package verify

import (
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
)

// One choice can take each alternative again and again, and still never give a.x a 1.
func TestFairnessIsOwedToAChoiceAsItIsWritten(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		want result.Verdict
	}{
		"two choices": {`
			reactiveclass A(2) { statevars { int x; } A() { self.m(); } msgsrv m() { int y = ?(0, 1); x = ?(0, 1); self.m(); } }
			main { A a():(); }`, result.Verified},
		"one in a method that is also called through super": {`
			reactiveclass P(2) { int pick() { return ?(0, 1); } }
			reactiveclass A extends P(2) { statevars { int x; } A() { self.m(); } msgsrv m() { super.pick(); x = pick(); self.m(); } }
			main { A a():(); }`, result.Violated},
		"one in a reply that has two overloads": {`
			reactiveclass S(2) { msgsrv ask() { sender.got(?(0, 1)); } }
			reactiveclass A(2) { knownrebecs { S s; } statevars { int x; } A() { s.ask(); } msgsrv got(int n) { x = n; s.ask(); } }
			reactiveclass B(2) { knownrebecs { S s; } B() { s.ask(); } msgsrv got(byte n) { s.ask(); } }
			main { S s():(); A a(s):(); B b(s):(); }`, result.Violated},
	} {
		q := request(compile(t, "fair.rebeca", c.text), ir.StepHandler, result.AutoReductions())
		q.Fairness, q.Properties = ir.FairChoices, []ir.Property{property(t, q.Program, ir.LTL, "G(F(a.x == 1))")}
		if r := run(t, q); r.Verdict != c.want {
			t.Errorf("%s: %s %s, want %s", name, r.Verdict, r.Reason, c.want)
		}
	}
}
