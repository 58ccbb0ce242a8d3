package theatr

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/source"
	"acton/internal/trace"
	"acton/semantics"
)

func compileText(text string, o Options) (*ir.Program, source.Diagnostics) {
	log := &source.Log{}
	p := Compile(source.NewFile("m.th", text), o, log)
	return p, log.Diagnostics()
}

func mustCompile(t *testing.T, text string, o Options) *ir.Program {
	t.Helper()
	p, diagnostics := compileText(text, o)
	if diagnostics.Failed() {
		t.Fatalf("%v\nin:\n%s", diagnostics, text)
	}
	return p
}

// samples returns the texts of the files that match a pattern, by name.
func samples(t testing.TB, pattern string) map[string]string {
	paths, _ := filepath.Glob(pattern)
	texts := map[string]string{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[filepath.Base(path)] = string(data)
	}
	if len(texts) == 0 {
		t.Fatalf("nothing matches %s", pattern)
	}
	return texts
}

// runOnce runs a program for some steps. The first actor that can step does, and pick makes the choices.
func runOnce(t *testing.T, p *ir.Program, steps int, pick func(int) int) *trace.Trace {
	t.Helper()
	run, err := semantics.NewMachine(p, p.Defaults).Begin(t.Context(), pick)
	for ; err == nil && steps > 0 && len(run.Enabled()) > 0; steps-- {
		_, err = run.Step(t.Context(), run.Enabled()[0], pick)
	}
	if err != nil {
		t.Fatal(err)
	}
	return run.Trace()
}

// outcome is what a run prints, and its fault.
func outcome(run *trace.Trace) string {
	var parts []string
	for _, step := range run.Steps {
		if parts = append(parts, step.Prints...); step.Fault != nil {
			_, cause, _ := strings.Cut(step.Fault.Message, ": ")
			parts = append(parts, string(step.Fault.Kind)+": "+cause)
		}
	}
	return strings.Join(parts, " ")
}

func first(int) int { return 0 }

// Each file lists its outcomes in comments that start with "=> ". One with several has one choice among as many.
func TestProgramsEndAsTheirCommentsSay(t *testing.T) {
	marker := regexp.MustCompile(`(?m)^// => (.*)$`)
	for name, text := range samples(t, "testdata/programs/*.th") {
		t.Run(name, func(t *testing.T) {
			p := mustCompile(t, text, Options{})
			var got, want []string
			for i, line := range marker.FindAllStringSubmatch(text, -1) {
				got, want = append(got, outcome(runOnce(t, p, 1000, func(int) int { return i }))), append(want, line[1])
			}
			if slices.Sort(got); !slices.Equal(got, want) || len(want) == 0 {
				t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
			}
		})
	}
}

func TestAStateShowsValuesAsAProgramWritesThem(t *testing.T) {
	p := mustCompile(t, `
struct point { float x; char c }
func twice(int n): return 2 * n
keeper(Dict<string, Set<bool>> d, (point, Array<actor>) t, func f(int) -> int):
    int n = 1
    int n = 2
main(): k = new keeper(["a\n", [true]], (new point(), [none]), twice)`, Options{})
	var got []string
	for _, v := range runOnce(t, p, 10, first).Last().After[1].Vars {
		got = append(got, v.Name+" = "+v.Value)
	}
	want := []string{`d = Dict["a\n", Set[true]]`, `t = (point(x: 0.0, c: '\0'), Array[none])`, "f = func twice", "n@5:9 = 1", "n = 2"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestOnlyTheFirstActorThatMainNamesDirectlyIsAnInstance(t *testing.T) {
	p := mustCompile(t, `
pet():
func other(): hidden = new pet()
main():
    actor a = new pet()
    actor a = new pet()
    actor late
    late = new pet()
    if (true): inner = new pet()
    actor copy = a`, Options{})
	var names []string
	for _, instance := range p.Instances {
		names = append(names, instance.Name)
	}
	if want := []string{"main", "a", "late"}; !slices.Equal(names, want) {
		t.Errorf("the instances are %v, want %v", names, want)
	}
}

func TestAnAssignedGlobalIsRefusedWhereAnotherActorCouldUseIt(t *testing.T) {
	const start = "int g\nfunc get(): return g\nmain():\n    g = 1\n"
	for rest, line := range map[string]int{
		"    print get()":                      0,
		"    inner(): g++\n    inner()":        0,
		"pet(): print get()":                   2,
		"pet():\n    after: print g":           6,
		"    print [1].map((n) -> n + g)":      5,
		"    func f() -> int = get":            2,
		"    inner(): g++\n    [inner].size()": 5,
	} {
		_, running := compileText(start+rest, Options{})
		_, checking := compileText(start+rest, Options{CheckOnly: true})
		if checking.Failed() || len(checking) != len(running) || running.Failed() != (line > 0) || line > 0 && running[0].Place.Line != line {
			t.Errorf("%q gives %v, and only checked %v; want line %d", rest, running, checking, line)
		}
	}
}

func TestSetChangesOnlyAConstant(t *testing.T) {
	const text = "int N = 1\nstring S\nfloat F\nint n\npet(): print (N, S, F)\nmain(): n++; new pet()"
	p := mustCompile(t, text, Options{Set: []string{"N=-5", "S=two words", "F=.5"}})
	if got, want := outcome(runOnce(t, p, 10, first)), "(-5, two words, 0.500000)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for set, want := range map[string]string{"n=1": "not a constant", "N=1.5": "must be an int", "M=1": "no global named", "N": "NAME=VALUE", "N=": "expected a literal", "N=1 2": "nothing after"} {
		if _, diagnostics := compileText(text, Options{Set: []string{set}}); !strings.Contains(diagnostics.Error(), want) {
			t.Errorf("--set %s gives %v, want %q", set, diagnostics, want)
		}
	}
}

// Shared cells make these values far larger than their heaps.
func TestAHugeValueIsALimitAndNoHang(t *testing.T) {
	nest := "    List<int> a0 = [1, 1]\n"
	for i, t := 1, "List<int>"; i <= 40; i++ {
		t = "List<" + t + ">"
		nest += numbered("    "+t+" a# = [a@, a@]\n", i, i)
	}
	for _, body := range []string{nest + "    print a40", nest + "    print a40 == a40", "    string s = \"x\"\n    while (true): s += s"} {
		if fault := runOnce(t, mustCompile(t, "main():\n"+body, Options{}), 10, first).Last().Fault; fault == nil || fault.Kind != trace.Limit {
			t.Errorf("the fault is %v after ...%s", fault, body[len(body)-20:])
		}
	}
}

func TestTheContentShowsTheLanguage(t *testing.T) {
	for text, likely := range map[string]bool{
		"main(): print 1":                           true,
		"func main() -> int:\n  x = = 1":            true,
		"int main() { return 0; }":                  false,
		"actor A(1) { } main { A a():(); }":         false,
		"// func main() -> int:\nactor A<1>\nend\n": false,
	} {
		if got := Likeness(source.NewFile("m", text)); got > 0 != likely {
			t.Errorf("%q has the likeness %d", text, got)
		}
	}
}
