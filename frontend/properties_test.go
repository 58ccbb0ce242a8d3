package frontend

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"acton/frontend/internal/syntax"
	"acton/internal/ir"
	"acton/internal/source"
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
	const file = "property { define { total = a.n + b.n; full = total == LIMIT; above(Cell c, int least) = c.n > least && total == 3; } }"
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
		`a.word + 1 + 'x' == "hi1x" && a.word + a.n != b.word + b.n && "" + true == "true"`:            true,
		`"\ud83d\ude00" == "😀" && "\ud83d" != "\ud83e" && '\ud83d' != '\ud83e'`:                        true,
		"a instanceof Base && !(a.spare instanceof Cell)":                                              true,
		"((Base) a).n == 99 && ((Cell) (Base) a.peer).n == 2":                                          true,
		"a.peer.peer.n == 2 && a.peer.grid[1][0] == 7 && a.peer.grid == a.grid":                        true,
		"crashed(a) || crashed(a.peer)":                                                                false,
		"a.spare != null && a.spare.flag":                                                              false,
		"PRIMES[a.n] == 3 && PRIMES[b.n] == 5 && PRIMES.length == 3 && a.grid[0].length == 2":          true,
		"min(a.n, b.n) == 1 && max(a.n, 1.5) == 1.5 && abs(a.n - 5) == 4 && abs(b.n) == 2":             true,
		"forall(Cell c: c.n > 0) && !forall(Cell c: c.n > 1)":                                          true,
		"exists(Cell c, Cell d: c != d && c.peer == d && d.peer == c)":                                 false,
		"count(Cell c: c.peer == b) == 2 && sum(Cell c: c.n) == 3 && sum(Base c: c.n) == 198":          true,
		"sum(int i in 1..LIMIT, int j in i..LIMIT: 1) == 6":                                            true,
		"forall(int i in 1..0: false) && !exists(int i in 1..0: true) && sum(int i in 1..0: 0.5) == 0": true,
		"forall(int i in 0..2: i == 2 || PRIMES[i] < PRIMES[i + 1])":                                   true,
		"forall(Cell a: above(a, 0)) && exists(int total in 1..1: above(b, total) && full)":            true,
		"(a.flag ? 1 : pow(b.n, 3)) == 8":                                                              true,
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

func checked(t *testing.T, p *ir.Program, kind ir.PropertyKind, text string) ir.Property {
	t.Helper()
	property, diagnostics := Property(p, kind, text, "", nil)
	if diagnostics != nil {
		t.Fatalf("%s: %v", text, diagnostics)
	}
	return property
}

func TestABadReferenceOrIndexInAPropertyIsAFault(t *testing.T) {
	p := propertyModel(t)
	vars := begin(t, p).Vars
	for text, want := range map[string]string{
		"a.spare.flag":                        "'a.spare' is null",
		"a.spare.grid[0][0] == 0":             "'a.spare' is null",
		"PRIMES[a.n + 2] == 0":                "index 3 is out of range for PRIMES",
		"exists(Cell c: c.grid[c.n][0] == 7)": "index 2 is out of range", // though it holds for the first
	} {
		_, fault := properties.Compile(p, checked(t, p, ir.Invariant, text).Condition).Holds(vars)
		if fault == nil || !strings.Contains(fault.Message, want) {
			t.Errorf("%s gave the fault %v, want %s", text, fault, want)
		}
	}
}

func TestTheFalseCasesOfAForallAreThoseThatItFailsFor(t *testing.T) {
	p := propertyModel(t)
	vars := begin(t, p).Vars
	for text, want := range map[string]string{
		"forall(Cell c: c.n == 1)":                                      "c = b",
		"forall(Cell c, Cell d: c.n <= d.n)":                            "c = b, d = a",
		"forall(Cell c: c.n == 2 -> forall(int i in 0..2: i < c.n))":    "c = b, i = 2",
		"(a.flag -> forall(Cell c: false)) && forall(Cell d: d.n == 2)": "d = a",
		"!forall(Cell c: c.n == 1) && false":                            "",
		"forall(Cell c: c.flag && forall(int i in 0..1: i >= 0))":       "c = a; c = b",
	} {
		var failed []string
		for _, one := range checked(t, p, ir.Invariant, text).Cases {
			if holds, _ := properties.Compile(p, one.Condition).Holds(vars); !holds {
				failed = append(failed, one.Binding)
			}
		}
		if got := strings.Join(failed, "; "); got != want {
			t.Errorf("%s fails for %q, want %q", text, got, want)
		}
	}
}

func TestAForallAroundTemporalOperatorsLabelsEachInstance(t *testing.T) {
	var got []string
	checked(t, propertyModel(t), ir.LTL, "forall(Cell c, Cell d: c != d -> F(c.n == d.n))").Formula.Walk(func(f *ir.Formula) {
		if f.Op == ir.Eventually {
			got = append(got, f.Binding)
		}
	})
	if want := "c = a, d = b; c = b, d = a"; strings.Join(got, "; ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

func TestOnlyInstancesWhoseOrderCannotMatterAreMarkedAsQuantified(t *testing.T) {
	p := propertyModel(t)
	for text, want := range map[string]string{
		"G(forall(Cell c, Cell d: c == d || c.peer.n != d.n))": "",
		"G(count(Cell c: crashed(c)) < 2)":                     "",
		"G(forall(Cell c: c == b || c.flag))":                  "b",
		"G(sum(Cell c: c.n / 3.0) < 1)":                        "a b",
		"forall(Cell c: F(c.flag))":                            "a b",
	} {
		named := map[string]bool{}
		property := checked(t, p, ir.LTL, text)
		for _, atom := range property.Atoms() {
			ir.Walk(atom, func(e ir.Expr) {
				if v, ok := e.(*ir.Load); ok && !v.Quantified {
					named[p.Name(v.Instance)] = true
				} else if c, ok := e.(*ir.Const); ok && c.Kind == ir.Actor && !c.Quantified {
					named[p.Name(int(c.Value-1))] = true
				}
			})
		}
		if got := strings.Join(slices.Sorted(maps.Keys(named)), " "); got != want {
			t.Errorf("%s names %q, want %q", text, got, want)
		}
	}
}

// echoScope stands for a language that checks expressions itself. It writes down what it is given.
type echoScope struct{ seen *[]string }

func (echoScope) Language() string                    { return "echo" }
func (echoScope) Value(syntax.Expr, *source.Log) bool { return true }

func (s echoScope) Condition(e syntax.Expr, _ *source.Log) ir.Expr {
	var words []string
	var visit func(syntax.Expr) syntax.Expr
	visit = func(e syntax.Expr) syntax.Expr {
		switch e := e.(type) {
		case *syntax.Name:
			words = append(words, e.Text)
		case *syntax.Literal:
			words = append(words, strconv.FormatInt(e.Value, 10))
		case *syntax.Binary:
			words = append(words, e.Text)
		}
		return syntax.Rewritten(e, visit)
	}
	visit(e)
	*s.seen = append(*s.seen, strings.Join(words, " "))
	return &ir.Lives{}
}

func TestALanguagesOwnScopeGetsAtomsWithDefinitionsAndRangesWrittenOut(t *testing.T) {
	var seen []string
	_, diagnostics := Properties(&ir.Program{Scope: echoScope{&seen}}, "m.property", []byte(`property {
		define { big = x > 5000000000; at(int i) = xs[i] == i; }
		LTL { L: G(big -> F(forall(int k in 0..2 - 1: at(k)))); }
	}`))
	if want := "> x 5000000000; && == xs 0 0 == xs 1 1"; diagnostics != nil || strings.Join(seen, "; ") != want {
		t.Errorf("got %q and %v, want %s", seen, diagnostics, want)
	}
}
