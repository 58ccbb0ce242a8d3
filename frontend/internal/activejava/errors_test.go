package activejava_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"acton/frontend"
	"acton/internal/ir"
	"acton/internal/source"
)

func glob(t testing.TB, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	return paths
}

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func check(text string) source.Diagnostics {
	_, diagnostics := frontend.Compile("m.ajava", []byte(text), frontend.Options{CheckOnly: true})
	return diagnostics
}

// Each file in testdata/errors has what is expected of a line in a comment on it, as <error: part of the message>.
func TestEveryFaultIsReportedOnItsLineAndNothingElseIs(t *testing.T) {
	marker := regexp.MustCompile(`<error: (.*?)>(?: <|$)`)
	for _, path := range glob(t, "testdata/errors/*") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text := read(t, path)
			_, got := frontend.Compile(path, []byte(text), frontend.Options{Strict: strings.Contains(path, "strict"), CheckOnly: true})
			for i, line := range strings.Split(text, "\n") {
				for _, want := range marker.FindAllStringSubmatch(strings.ReplaceAll(line, "> <error", "> <<error"), -1) {
					found := slices.IndexFunc(got, func(d source.Diagnostic) bool { return d.Place.Line == i+1 && strings.Contains(d.Message, want[1]) })
					if found < 0 {
						t.Errorf("line %d lacks %q", i+1, want[1])
						continue
					}
					got = slices.Delete(got, found, found+1)
				}
			}
			for _, d := range got {
				t.Errorf("unexpected: %v", d)
			}
		})
	}
}

func TestExtensionsAreAllowedUnlessTheCheckIsStrict(t *testing.T) {
	if got := check(read(t, "testdata/errors/strict.ajava")); got != nil {
		t.Error(got)
	}
}

func TestAMissingBraceOrACircleOfConstantsGivesOneError(t *testing.T) {
	for text, want := range map[string]string{
		"aclass A {\n react (int n) {\n  if (n > 0) {\n }\n react (long n) {}\n}":      "expected '}' to close the '{' of line 3",
		"class A { static final int X = B.Y; }\nclass B { static final int Y = A.X; }": "must be set to a constant",
		"class A { String s = \"\"\"\n text\"\"\"; }":                                  "text blocks",
	} {
		if got := check(text); got == nil || !strings.Contains(got[0].Message, want) {
			t.Errorf("got %v, want %q, for:\n%s", got, want, text)
		}
	}
}

func TestTheEntryIsTheSingletonThatImplementsEntrypoint(t *testing.T) {
	const entry = " implements Entrypoint { react (String[] args) {} }\n"
	for _, c := range []struct{ text, main, want string }{
		{"actor A" + entry, "", ""},
		{"actor A" + entry + "actor B" + entry, "B", ""},
		{"class Outer { actor A" + entry + "} actor B" + entry, "Outer.A", ""},
		{"class A {}", "", "has no entry"},
		{"aclass A" + entry, "", "with 'actor' in place of 'aclass'"},
		{"actor A" + entry + "actor B" + entry, "", "pick one with --main A|B"},
		{"actor A" + entry + "actor B {}", "B", "write --main A"},
	} {
		_, got := frontend.Compile("m.ajava", []byte(c.text), frontend.Options{Settings: ir.Settings{Main: c.main}})
		if got.Failed() != (c.want != "") || !strings.Contains(got.Error(), c.want) {
			t.Errorf("--main %q: got %v, want %q, for:\n%s", c.main, got, c.want, c.text)
		}
		if got := check(c.text); got != nil {
			t.Errorf("a check needs no entry, but got %v", got)
		}
	}
}

func TestTheContentShowsTheLanguage(t *testing.T) {
	p, diagnostics := frontend.Compile("notes.txt", []byte(program("", "")), frontend.Options{})
	if p == nil || p.Language != "activejava" {
		t.Fatal(p, diagnostics)
	}
}

func TestInputPastALimitIsRefusedByThatLimit(t *testing.T) {
	each := func(n int, format string) string {
		var text strings.Builder
		for i := range n {
			fmt.Fprintf(&text, format+"\n", i, i+1)
		}
		return text.String()
	}
	many, nested := strings.Repeat, "limit of 1000 levels"
	for name, c := range map[string]struct{ text, want string }{
		"parentheses":    {program("", "int n = "+many("(", 5000)+"1;"), nested},
		"blocks":         {program("", many("{", 5000)), nested},
		"classes":        {each(5000, "class C%[2]d { // %[1]d"), nested},
		"type arguments": {"class A { " + many("List<", 5000) + " }", nested},
		"initialisers":   {program("", "int[] a = "+many("{", 5000)), nested},
		"constants":      {"class A {" + each(2000, "static final int C%d = A.C%d;") + "static final int C2000 = 0; }", nested},
		"operators":      {program("", "int n = 1"+many("+1", 6000)+";"), "limit of 5000 operators"},
		"members":        {program("", "args"+many(".a", 6000)+";"), "limit of 5000 operators"},
		"else if":        {program("", many("if (true); else ", 6000)+";"), "limit of 5000 'else if's"},
		"dimensions":     {program("", "int"+many("[]", 33)+" a;"), "limit of 32 dimensions"},
		"types":          {each(10_001, "class C%[2]d {} // %[1]d"), "limit of 10000 types"},
		"supertypes":     {each(300, "class C%d extends C%d {}") + "class C300 {}", "limit of 250 supertypes"},
		"fields":         {"class A {" + each(5001, "int f%d = %d;") + "}", "limit of 5000 members"},
		"overloads":      {"class A {" + each(251, "class C%d {} void f(C%[1]d x%d) {}") + "}", "limit of 250 overloads"},
		"strands":        {program("", many("fork {}", 101)), "limit of 100 forks"},
		"text":           {`class A { static final String S0 = "ab";` + each(40, "static final String S%[2]d = S%[1]d + S%[1]d;") + "}", "limit of 65535 characters"},
		"instructions":   {program("int n; void f() {"+many("n++;", 3000)+"}", many("fork { f(); }", 100)), "limit of 500000 instructions"},
	} {
		if got := check(c.text); got == nil || !strings.Contains(got.Error(), c.want) {
			t.Errorf("%s: got %.300v, want %q", name, got, c.want)
		}
	}
	if got := check(program("", many("if (args == null); else ", 3000)+";")); got != nil {
		t.Errorf("a chain of else-ifs counts as one level, but got %.300v", got)
	}
}
