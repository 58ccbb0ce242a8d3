package frontend

import (
	"fmt"
	"strings"
	"testing"

	"acton/frontend/internal/limit"
	"acton/internal/source"
)

// numbered repeats a pattern, with # replaced by 1 to n and @ by the number before.
func numbered(pattern string, n int) string {
	var text strings.Builder
	for i := 1; i <= n; i++ {
		text.WriteString(strings.ReplaceAll(strings.ReplaceAll(pattern, "#", fmt.Sprint(i)), "@", fmt.Sprint(i-1)))
	}
	return text.String()
}

func class(members string) string { return "reactiveclass A(1) { " + members + " } main { A a():(); }" }

func handler(body string) string { return class("statevars { int n; } msgsrv m() { " + body + " }") }

func nested(open, inner, closer string, n int) string {
	return strings.Repeat(open, n) + inner + strings.Repeat(closer, n)
}

func TestWhatFitsALimitCompilesAndWhatIsPastItGetsOneError(t *testing.T) {
	const slack = 10 // for the levels around the part that grows
	for name, c := range map[string]struct {
		most  int
		model func(n int) string
	}{
		"parentheses": {limit.Nesting - slack, func(n int) string { return handler("n = " + nested("(", "1", ")", n) + ";") }},
		"prefixes":    {limit.Nesting - slack, func(n int) string { return handler("n = " + nested("~", "1", "", n) + ";") }},
		"assignments": {limit.Nesting - slack, func(n int) string { return handler(nested("n = ", "1", "", n) + ";") }},
		"blocks":      {limit.Nesting - slack, func(n int) string { return handler(nested("{", "", "}", n)) }},
		"Atalk blocks": {limit.Nesting - slack, func(n int) string {
			return "actor A<1>\nreceiver m()\n" + nested("if 1\n", "", "end\n", n) + "end\nend"
		}},
		"operators":  {limit.Operators - 1, func(n int) string { return handler("n = " + nested("", "n", " + n++", n/2) + ";") }},
		"elements":   {limit.Array, func(n int) string { return handler(fmt.Sprintf("int[1000][%d] a;", n/1000)) }},
		"dimensions": {limit.Dimensions, func(n int) string { return handler("int" + strings.Repeat("[1]", n) + " a;") }},
		"mailbox":    {limit.Mailbox, func(n int) string { return fmt.Sprintf("reactiveclass A(%d) { } main { }", n) }},
		"classes":    {limit.Classes, func(n int) string { return numbered("reactiveclass C#(1) { }", n) + "main { }" }},
		"instances":  {limit.Instances, func(n int) string { return "reactiveclass A(1) { } main {" + numbered("A a#():();", n) + "}" }},
		"ancestors": {limit.Ancestors, func(n int) string {
			return "reactiveclass C0(1) { }" + numbered("reactiveclass C# extends C@(1) { }", min(n, limit.Ancestors+1)) + "main { }"
		}},
		"overloads": {limit.Overloads, func(n int) string { return class(numbered("void f(int[#] a) { }", min(n, limit.Overloads+1))) }},
		"state":     {limit.Data / limit.Array, func(n int) string { return class("statevars {" + numbered("int[1000000] a#;", n) + "}") }},
		"recursion": {limit.NestedData, func(n int) string { return class(fmt.Sprintf("void f() { int[%d] a; f(); }", n)) }},
		"locals":    {limit.Data / limit.Array, func(n int) string { return handler(numbered("int[1000000] a#;", n)) }},
	} {
		t.Run(name, func(t *testing.T) {
			compile(t, "m.txt", c.model(c.most))
			p, got := Compile("m.txt", []byte(c.model(2*c.most)), Options{})
			if p != nil || len(got) != 1 || !strings.Contains(got[0].Message, "limit of") || got[0].Place.Line == 0 {
				t.Errorf("got %.300v, want one error about a limit", got)
			}
		})
	}
}

func TestALongElseIfChainIsNotNesting(t *testing.T) {
	compile(t, "m.rebeca", handler(numbered("if (n == #) n = @; else ", 5*limit.Nesting)+"n = 0;"))
}

func TestHugeInputsAreRefused(t *testing.T) {
	table := "env int[1000] ROW = {1" + strings.Repeat(", 1", 999) + "}; env int[100][1000] T = {ROW" + strings.Repeat(", ROW", 99) + "};"
	for want, text := range map[string]string{
		"limit of 8 MiB":           strings.Repeat(" ", source.MaxSize+1),
		"words and symbols":        handler(strings.Repeat(";", limit.Tokens)),
		"500000 instructions":      table + class(numbered("int f#(int i) { return T[i][i]; }", 20)),
		"strings that are joined":  `env String s0 = "a";` + numbered("env String s# = s@ + s@;", 60) + class(""),
		"10000 instances":          "reactiveclass A(1) { } main { A a[6000]():(); A b[6000]():(); }",
		"stopped after 500 errors": handler(numbered("missing# = 1;\n", 2000)),
	} {
		if p, got := Compile("m.rebeca", []byte(text), Options{}); p != nil || !strings.Contains(got[len(got)-1].Message, want) {
			t.Errorf("got %.300v, want %q", got, want)
		}
	}
}

func TestDefinitionsThatDoubleAreMeasuredAsWrittenOut(t *testing.T) {
	file := func(doublings, uses int) []byte {
		return []byte("property { define { d0 = a.flag;" + numbered("d# = d@ && d@;", doublings) + "} LTL {" +
			numbered(fmt.Sprintf("P#: G(d%d);", doublings), uses) + "} }")
	}
	p := propertyModel(t)
	if _, got := Properties(p, "m.property", file(14, 1)); got != nil {
		t.Error(got)
	}
	for want, data := range map[string][]byte{"written out": file(200, 1), "together": file(14, 1000)} {
		if _, got := Properties(p, "m.property", data); len(got) != 1 || !strings.Contains(got[0].Message, want) {
			t.Errorf("got %.300v, want one error with %q", got, want)
		}
	}
}

func TestWhatIsWrittenOutInAPropertyCannotGrowWithoutBound(t *testing.T) {
	p := propertyModel(t)
	for name, sections := range map[string]string{
		"parameters":  "define { d0(int i) = i;" + numbered("d#(int i) = d@(i) + d@(i);", 100) + "}",
		"arguments":   "define { d(int i) = i + i; } Final { P: " + nested("d(", "a.n", ")", 100) + " > 0; }",
		"abs":         "Final { P: " + nested("abs(", "a.n", ")", 100) + " > 0; }",
		"casts":       "Final { P: " + strings.Repeat("(Cell) (ReactiveClass) ", 100) + "a.peer == a; }",
		"tables":      "Final { P: " + nested("PRIMES[", "a.n", "]", 100) + " > 0; }",
		"quantifiers": "LTL { P: forall(Cell c0" + numbered(", Cell c#", 100) + ": F(true)); }",
	} {
		if _, got := Properties(p, "m.property", []byte("property {"+sections+"}")); len(got) != 1 || !strings.Contains(got[0].Message, "limit of") {
			t.Errorf("%s: got %.300v, want one error about a limit", name, got)
		}
	}
}

// BenchmarkCompile shows that cost grows in step with the input: MB/s stays level.
func BenchmarkCompile(b *testing.B) {
	const station = `reactiveclass Station#(4) {
	knownrebecs { Station@ left; }
	statevars { int[4] seen; byte turn; boolean busy; }
	Station#(byte first) { turn = first; self.pass(0); }
	int next(int i) { return (i + turn) % 4; }
	msgsrv pass(int hops) {
		for (int i = 0; i < 4; i++) seen[next(i)] += ?(0, hops);
		if (busy && hops > 2) sender.pass(0); else left.pass(hops + 1);
	}
}
`
	for _, classes := range []int{10, 100, 1000} {
		data := []byte("reactiveclass Station0(1) { msgsrv pass(int hops) { } }\n" + numbered(station, classes) +
			"main { Station0 s0():();" + numbered("Station# s#(s@):(1);\n", classes) + "}")
		b.Run(fmt.Sprint(classes*11, " lines"), func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				if p, diagnostics := Compile("m.rebeca", data, Options{}); p == nil {
					b.Fatal(diagnostics)
				}
			}
		})
	}
}
