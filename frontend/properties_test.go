package frontend

import (
	"fmt"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/properties"
)

func propertyModel(t testing.TB) *ir.Program {
	return compile(t, "m.rebeca", `
		env int LIMIT = 3;
		env int[3] PRIMES = {2, 3, 5};
		reactiveclass Base(1) { statevars { int n; } void hide() { n = 99; } }
		reactiveclass Cell extends Base(1) {
			knownrebecs { Cell peer; }
			statevars { boolean flag; byte n; int[2][2] grid; String word; char[2] letters; Cell spare; }
			Cell(byte first) { hide(); n = first; grid[1][0] = 7; word = "hi"; letters[0] = 'o'; letters[1] = 'k'; }
		}
		main { Cell a(b):(1); Cell b(b):(2); }`)
}

func TestConditionsHaveJavasMeaning(t *testing.T) {
	p := propertyModel(t)
	vars := begin(t, p).Vars
	const file = "property { define { total = a.n + b.n; full = total == LIMIT; } }"
	for text, want := range map[string]bool{
		"full && !a.flag": true,
		"a.n == 99":       false,
		"a.grid[a.n][0] == 7 && a.grid == b.grid":  true,
		"a.grid[1] == {7, 0}":                      true,
		"a.grid != {{0, 0}, {7, 0}}":               false,
		"a.peer == b && a.peer == b.peer":          true,
		"a.spare == null && a.peer != null":        true,
		`a.word == "hi" && a.word != "unheard of"`: true,
		`a.letters == "ok" && a.letters[0] == 'o'`: true,
		"PRIMES[2] == 5 && total / 2.0 > 1":        true,
		"false -> false -> false":                  true,
		"true || true -> false":                    false,
		"a.flag -> 1 / 0 == 1":                     true,
		"(byte) 200 < 0 && (b.n << 2 | 1) == 9;":   true,
		"(a.flag ? 1 : pow(b.n, 3)) == 8":          true,
	} {
		property, diagnostics := Property(p, ir.Invariant, text, "m.property", []byte(file))
		if diagnostics != nil {
			t.Errorf("%s: %v", text, diagnostics)
			continue
		}
		if got, fault := properties.Compile(p, property.Condition).Holds(vars); got != want || fault != nil {
			t.Errorf("%s is %v (fault %v), want %v", text, got, fault, want)
		}
	}
}

func shape(f *ir.Formula) string {
	if f == nil {
		return ""
	}
	if f.Op == ir.Atom {
		return "[" + f.Span.Text() + "]"
	}
	return fmt.Sprintf("%c(%s%s)", " !&|XGFUWR"[f.Op], shape(f.X), shape(f.Y))
}

func TestAFileGivesItsPropertiesInOrderWithTheLargestAtoms(t *testing.T) {
	got, diagnostics := Properties(propertyModel(t), "m.property", []byte(`property {
		Reachable { R: a.flag; }
		define { often = G(F(a.flag || b.flag)); }
		LTL { L: !often -> U(a.n < 2 && !a.flag, X(W(true, R(a.flag, b.flag)))) && b.flag; }
		Final { F: a.flag; }
		Assertion { A: a.flag; }
	}`))
	if diagnostics != nil {
		t.Fatal(diagnostics)
	}
	var kinds []string
	for _, p := range got {
		kinds = append(kinds, p.Name+":"+string(p.Kind))
	}
	if want := "R:reachable L:ltl F:final A:invariant"; strings.Join(kinds, " ") != want {
		t.Fatalf("got %v, want %s", kinds, want)
	}
	if want := "|(!(!(G(F([a.flag || b.flag]))))&(U([a.n < 2 && !a.flag]X(W([true]R([a.flag][b.flag]))))[b.flag]))"; shape(got[1].Formula) != want {
		t.Errorf("got  %s\nwant %s", shape(got[1].Formula), want)
	}
}

func TestAnAtomBeforeAnArrowIsNotNegated(t *testing.T) {
	got, _ := Property(propertyModel(t), ir.LTL, "a.flag -> F(b.flag)", "", nil)
	if want := "|(!([a.flag])F([b.flag]))"; shape(got.Formula) != want {
		t.Errorf("got %s, want %s", shape(got.Formula), want)
	}
}

func TestAFlagsErrorNamesTheFlag(t *testing.T) {
	for text, want := range map[string]string{
		"a.flag &&": "--ltl:1:10: error: expected a value after '&&', found the end of the text",
		"":          "--ltl:1:1: error: expected a value, found the end of the text",
		"G(bad)":    "--ltl:1:1: error: this uses a name whose definition in m.property has an error",
	} {
		_, got := Property(propertyModel(t), ir.LTL, text, "m.property", []byte("property { define { bad = +; } }"))
		if got.Error() != want {
			t.Errorf("%q gave %v, want %s", text, got, want)
		}
	}
}
