package frontend

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
)

func inHandler(statements string) string {
	return `reactiveclass A(2) { statevars { int i, j; byte b; double d; A peer; String s; }
		msgsrv m() { ` + statements + ` } } main { A a():(); }`
}

func TestACastEarnsAWarningWhereRMCCanReadItDifferently(t *testing.T) {
	for statement, warns := range map[string]bool{
		"i = (byte) i + j;":         true,
		"d = (double) i / j;":       true,
		"i = (int) d * 2;":          true,
		"d = (int) i + d;":          true,
		"i = j * (int) i + j;":      true,
		"i = -(int) i + j;":         true,
		"i = (byte) (i + j);":       false,
		"i = ((byte) i) + j;":       false,
		"i = j + (byte) i;":         false,
		"i = (int) b + j;":          false,
		"i = j + (int) b * j;":      false,
		"d = (double) d / j;":       false,
		"((A) sender).m();":         false,
		"peer = (A) ?(self, peer);": false,
	} {
		p, diagnostics := Compile("m.rebeca", []byte(inHandler(statement)), Options{})
		if p == nil || (len(diagnostics) > 0) != warns {
			t.Errorf("%s gave %v, want a warning: %v", statement, diagnostics, warns)
		}
	}
}

func TestOnlyAModelThatJoinsStringsAtRunTimeKeepsThemOnTheHeap(t *testing.T) {
	for statement, want := range map[string]ir.Kind{
		`s = "a" + 1 + 'c';`:                   ir.String,
		`assertion(i > 0, "i is " + (s + i));`: ir.String,
		`s = "a" + i;`:                         ir.Object,
		`s += "a";`:                            ir.Object,
	} {
		if vars := compile(t, "m.rebeca", inHandler(statement)).Classes[0].Vars; vars[len(vars)-1].Type.Kind != want {
			t.Errorf("with %s a String has kind %d, want %d", statement, vars[len(vars)-1].Type.Kind, want)
		}
	}
}

func TestALocalOfASwitchIsClearedOnlyIfItsOldValueCouldBeRead(t *testing.T) {
	for laterArm, cleared := range map[string]bool{"j = x;": true, "x = 2; j = x;": false, "j = 2;": false} {
		p := compile(t, "m.rebeca", inHandler(`for (i = 0; i < 2; i++) switch (i) { case 0: int x = 1; j = x; break; default: `+laterArm+` }`))
		if got := slices.ContainsFunc(p.Classes[0].Funcs[0].Code, func(in ir.Instr) bool { return in.Code == ir.Clear }); got != cleared {
			t.Errorf("with %s, cleared is %v", laterArm, got)
		}
	}
}

func TestAModelIsTimedIfItUsesTimeOrIsToldTo(t *testing.T) {
	for text, timed := range map[string]bool{
		inHandler("self.m();"):                                                              false,
		inHandler("int now = 1; i = now;"):                                                  false,
		inHandler("} void delay(int t) { delay(t);"):                                        false,
		inHandler("} @Priority(1) msgsrv n() {"):                                            false,
		inHandler("} @priority(1) msgsrv n() {"):                                            true,
		inHandler("self.m() after(0);"):                                                     true,
		inHandler("sender.m() deadline(1);"):                                                true,
		inHandler("delay(1);"):                                                              true,
		inHandler("i = currentMessageWaitingTime;"):                                         true,
		"reactiveclass A(1) { statevars { Timer t; } } main { }":                            true,
		"reactiveclass A(1) { statevars { Timer t; } } reactiveclass Timer(1) { } main { }": false,
	} {
		if got := compile(t, "m.rebeca", text).Defaults.Time; (got == ir.TimeGlobal) != timed {
			t.Errorf("the time is %q in:\n%s", got, text)
		}
	}
	p, _ := Compile("m.rebeca", []byte(inHandler("")), Options{Settings: ir.Settings{Time: ir.TimeFloating}})
	if _, diagnostics := Property(p, ir.LTL, "G(a.i == 0)", "", nil); !strings.Contains(diagnostics.Error(), "not supported on a timed model") {
		t.Errorf("LTL under --time gave %v", diagnostics)
	}
}

func TestEachInstanceOfAnArrayHasItsOwnNameBindingsAndPriority(t *testing.T) {
	p := compile(t, "m.rebeca", `env int N = 2; env int index = 7;
		interface Port { } reactiveclass Base implements Port(1) { } reactiveclass A extends Base(1) { knownrebecs { A left; } }
		main { @priority(N - index) A n[N](index == 0 ? null : n[index - 1]):(); @priority(index) A last(n[N - 1]):(); }`, "N=3")
	var got []string
	for _, in := range p.Instances {
		got = append(got, fmt.Sprintf("%s %s %d", in.Name, p.Format(ir.Type{Kind: ir.Actor}, []ir.Value{in.Bindings[0]}), *in.Priority))
	}
	if want := "n[0] null 3, n[1] n[0] 2, n[2] n[1] 1, last n[2] 7"; strings.Join(got, ", ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
	if got := p.Classes[0].Ancestors; !slices.Equal(got, []string{"Base", "Port"}) {
		t.Errorf("the ancestors are %v", got)
	}
}
