package frontend

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/source"
)

func read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func glob(t testing.TB, pattern string) []string {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("nothing matches %s: %v", pattern, err)
	}
	return paths
}

func compile(t testing.TB, name, text string, set ...string) *ir.Program {
	t.Helper()
	p, diagnostics := Compile(name, []byte(text), Options{Set: set})
	if p == nil {
		t.Fatalf("%v\nin:\n%s", diagnostics, text)
	}
	return p
}

// Each file in testdata/errors has what is expected of a line in a comment on it,
// as <error: part of the message> or <warning: part of the message>.
func TestEveryFaultIsReportedOnItsLineAndNothingElseIs(t *testing.T) {
	marker := regexp.MustCompile(`<(error|warning): (.*?)>(?: |$)`)
	for _, path := range glob(t, "testdata/errors/*") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data := read(t, path)
			var got source.Diagnostics
			if filepath.Ext(path) == ".property" {
				_, got = Properties(propertyModel(t), path, data)
			} else {
				_, got = Compile(path, data, Options{Strict: strings.Contains(path, "strict")})
			}
			if !slices.IsSortedFunc(got, func(a, b source.Diagnostic) int { return a.Place.Line - b.Place.Line }) {
				t.Errorf("not in source order:\n%v", got)
			}
			for i, line := range strings.Split(string(data), "\n") {
				for _, want := range marker.FindAllStringSubmatch(line, -1) {
					found := slices.IndexFunc(got, func(d source.Diagnostic) bool {
						return d.Place.Line == i+1 && string(d.Severity) == want[1] && strings.Contains(d.Message, want[2])
					})
					if found < 0 {
						t.Errorf("line %d lacks %s", i+1, want[0])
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

func TestStrictFilesCompileWhenExtensionsAreAllowed(t *testing.T) {
	for _, path := range glob(t, "testdata/errors/strict.*") {
		compile(t, path, string(read(t, path)))
	}
}

func TestAColumnCountsCharactersNotBytes(t *testing.T) {
	_, got := Compile("m.atk", []byte("actor A<1>\nreceiver init()\nwrite({\"سلام\", oops})\nend\nend"), Options{})
	if len(got) != 1 || got[0].Place.Column != 16 || got[0].Place.Width != 4 {
		t.Errorf("got %+v, want one error of width 4 at column 16", got)
	}
}

func TestSetReplacesAConstantOrSaysWhyNot(t *testing.T) {
	const model = `env byte N = 2; env int TWICE = 2 * N; env String S = "a"; env double D;
		reactiveclass A(N) { statevars { int[TWICE] a; } } main { A a():(); }`
	p := compile(t, "m.rebeca", model, "N=7", "N=5", "S=two words", "D=-1.5")
	if class := p.Classes[0]; class.Capacity != 5 || class.Vars[0].Type.Size() != 10 {
		t.Errorf("got a mailbox of %d and an array of %d, want 5 and 10", class.Capacity, class.Vars[0].Type.Size())
	}
	for i, want := range []string{"5", "10", `"two words"`, "-1.5"} {
		if c := p.Constants[i]; p.Format(c.Type, c.Words) != want {
			t.Errorf("%s is %s, want %s", c.Name, p.Format(c.Type, c.Words), want)
		}
	}
	for setting, want := range map[string]string{
		"N=300":  "300 does not fit in 'N', which is a byte",
		"N=true": "'N' must be a byte, but this is a boolean",
		"N=":     "expected a value",
		"N=1 2":  "found '2'",
		"N":      "expected NAME=VALUE",
		"TWIC=1": "no constant named 'TWIC'; did you mean 'TWICE'?",
	} {
		p, got := Compile("m.rebeca", []byte(model), Options{Set: []string{"D=1", setting}})
		if p != nil || len(got) != 1 || !strings.Contains(got[0].Message, want) || got[0].Place.File != "--set" {
			t.Errorf("--set %s gave %v, want %q", setting, got, want)
		}
	}
}
