package reports

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode"

	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/result"
	"acton/jobs"
)

// failingRun runs a model to its violation.
func failingRun(t *testing.T, text string) record.Record {
	t.Helper()
	m, err := jobs.Load(jobs.LoadOptions{Path: result.Stdin, Stdin: strings.NewReader(text), Language: "acton"})
	if err != nil {
		t.Fatal(err)
	}
	run, err := jobs.Simulate(t.Context(), m, jobs.SimulateOptions{Whole: true, Print: func(string) error { return nil }})
	if err != nil || run.Violation == nil {
		t.Fatalf("%v, %+v", err, run)
	}
	return run.Record
}

func saved(t *testing.T, r record.Record, format string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "trace."+format)
	if err := SaveTrace(t.Context(), path, r); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func exported(t *testing.T, m *result.Model, format string) string {
	t.Helper()
	mapped, err := jobs.MapStates(t.Context(), m, jobs.MapOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if _, err := (&GraphFile{Format: format}).Write(t.Context(), &out, mapped.Map); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// speaker stores, sends and prints a text, and then fails on a line that holds it.
func speaker(t *testing.T, text string) record.Record {
	t.Helper()
	return failingRun(t, fmt.Sprintf(`actor S(1) { knownactors { } actorvars { string s; }
	msghandler initial() { self.say("%s"); }
	msghandler say(string t) { s = t; print(t);
		assert(false, "%[1]s"); } }
	main { S x():(); }`, text))
}

func markupTexts() []string {
	return []string{`</script><b>&amp;&#35;`, `\N\G\\ \l ' \`, `{a|b} ]]> #35; %% $$x$$`, "سلام، می\u200cروم `x`"}
}

// svgText returns what a picture shows, and fails if it is not well-formed.
func svgText(t *testing.T, svg string) string {
	t.Helper()
	var text strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			text.Write(data)
		}
	}
}

func TestAModelsTextStaysTextInAPicture(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	for _, text := range markupTexts() {
		r := speaker(t, text)
		for _, svg := range []string{saved(t, r, "svg"), exported(t, r.Model, "svg")} {
			if shown := svgText(t, svg); !strings.Contains(shown, `s = "`+text+`"`) {
				t.Errorf("%s is not in %s", text, shown)
			}
		}
	}
}

func TestAModelsTextStaysTextInEveryOtherFormat(t *testing.T) {
	entity := regexp.MustCompile(`#(\d+;)`)
	for _, text := range markupTexts() {
		r := speaker(t, text)
		literal, _ := json.Marshal(`"` + text + `"`)
		for _, data := range []string{saved(t, r, "json"), exported(t, r.Model, "json")} {
			var compact strings.Builder
			for decoder := json.NewDecoder(strings.NewReader(data)); ; {
				token, err := decoder.Token()
				if err != nil {
					break
				}
				again, _ := json.Marshal(token)
				compact.Write(again)
			}
			if !json.Valid([]byte(data)) || !strings.Contains(compact.String(), string(literal)) {
				t.Errorf("%s is not in %s", literal, data)
			}
		}
		chart := exported(t, r.Model, "mmd")
		if strings.Contains(chart, text) || !strings.Contains(html.UnescapeString(entity.ReplaceAllString(strings.ReplaceAll(chart, "#8288;", ""), "&#$1")), text) {
			t.Errorf("%s is raw or missing in %s", text, chart)
		}
		for line := range strings.Lines(exported(t, r.Model, "aut")) {
			if !regexp.MustCompile(`^(des .*|\(\d+,"[^"|]*",\d+\))\n$`).MatchString(line) {
				t.Errorf("%q is no line of an Aldebaran file", line)
			}
		}
		if !strings.Contains(saved(t, r, "txt"), `prints "`+text+`"`) {
			t.Errorf("%s is not in the text", text)
		}
	}
}

func TestPicturesKeepPersianValuesInTheirOrder(t *testing.T) {
	r := speaker(t, "سلام")
	for text, want := range map[string]string{
		saved(t, r, "dot"): "سلام&#34;\u200e", exported(t, r.Model, "dot"): "سلام&#34;\u200e",
		saved(t, r, "mmd"): "سلام#34;#8206;", exported(t, r.Model, "mmd"): "سلام#34;#8206;",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in %s", want, text)
		}
	}
}

func TestNoFormatHoldsARawControlCharacter(t *testing.T) {
	r := speaker(t, "a\x1b[2J\a\x7f\u009bz")
	texts := map[string]string{"printed": printed(t, false, func(p *Printer) { p.Printed(r.Trace.Steps[0].Prints[0]) })}
	for _, format := range []string{"txt", "json", "dot", "mmd"} {
		texts["trace "+format] = saved(t, r, format)
	}
	for _, format := range []string{"json", "dot", "mmd", "aut"} {
		texts["graph "+format] = exported(t, r.Model, format)
	}
	for name, text := range texts {
		if !strings.Contains(text, "2J") || strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }) {
			t.Errorf("%s is %q", name, text)
		}
	}
}

func ring(t *testing.T, actors, steps int) record.Record {
	t.Helper()
	text := fmt.Sprintf(`actor N(1) { knownactors { N next; } actorvars { int hops; }
	msghandler initial(boolean first) { if (first) self.pass(1); }
	msghandler pass(int n) { hops = n; assert(n < %d); next.pass(n + 1); } }
	main {`, steps)
	for i := range actors {
		text += fmt.Sprintf("N n%d(n%d):(%t);\n", i, (i+1)%actors, i == 0)
	}
	return failingRun(t, text+"}")
}

func TestHugeTracesStayShortAndEndWithTheFailure(t *testing.T) {
	for _, r := range []record.Record{ring(t, 2, 100_000), ring(t, 300, 1000)} {
		last := fmt.Sprintf("%d. %s handles pass", len(r.Trace.Steps), r.Trace.Last().After[r.Trace.Last().Actor].Name)
		for _, text := range []string{saved(t, r, "dot"), printed(t, false, func(p *Printer) { p.Trace(r) })} {
			if len(text) > 60_000 || !strings.Contains(text, last) || !strings.Contains(text, "are left out") {
				t.Errorf("%d bytes, which end in %s", len(text), text[len(text)-2000:])
			}
		}
	}
}

func TestATextFileLeavesNothingOut(t *testing.T) {
	text := saved(t, ring(t, 50, 1000), "txt")
	if strings.Count(text, " handles pass") != 1000 || strings.Count(text, "mailbox empty") != 50 {
		t.Errorf("it ends in %s", text[len(text)-2000:])
	}
}

func TestAPictureMarksChangesAndTheFailureTheSameWayEachTime(t *testing.T) {
	r := ring(t, 3, 20)
	first := saved(t, r, "dot")
	for _, want := range []string{`BGCOLOR="#fef08a">hops: 1 → 4`, `BGCOLOR="#fef08a">pass(2) from n0`, `COLOR="#dc2626"`, "Violation: assertion"} {
		if !strings.Contains(first, want) {
			t.Errorf("%s is not drawn", want)
		}
	}
	for range 5 {
		if saved(t, r, "dot") != first {
			t.Fatal("the DOT differs from one time to the next")
		}
	}
}

func TestWithoutARendererTheMessageSaysWhatToInstall(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	for format, want := range map[string]string{"svg": "acton-dot", "png": "Graphviz", "pdf": "or ask for .svg"} {
		if err := CheckTracePath(filepath.Join(t.TempDir(), "a."+format), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", format, err)
		}
	}
}

// wide violates a property that reads its last variable, a long array.
func wide(t *testing.T, show ...string) record.Record {
	t.Helper()
	m := load(t, "rebeca", `reactiveclass A(2) { statevars { int a, b, c, d, e, f, g, noise; int[30] last; }
		A() { last[29] = 77; self.go(); } msgsrv go() { a++; noise++; self.go(); } } main { A x():(); }`,
		jobs.Claim{Kind: ir.Invariant, Text: "x.a < 22 || x.last[0] > 0"})
	found, err := jobs.Verify(t.Context(), m.Ask(result.Request{}))
	if err != nil || found.Violation == nil {
		t.Fatalf("%v, %+v", err, found)
	}
	m.Show = show
	return record.Record{Model: m, Trace: found.Violation.Trace, Violation: found.Violation}
}

func TestAPictureNeverHidesOrCutsWhatTheFailedPropertyReads(t *testing.T) {
	r := wide(t, "x.b")
	if got := strings.Count(saved(t, r, "dot"), "77]"); got < 23 {
		t.Errorf("the array's end is on %d of 23 cards", got)
	}
	if got := saved(t, r, "seq.dot"); !strings.Contains(got, "77]") || !strings.Contains(got, `BGCOLOR="#fef08a">22<`) {
		t.Error(got)
	}
}

func TestShowPicksTheVariablesOfEveryFormatButJSON(t *testing.T) {
	for _, format := range []string{"txt", "dot", "seq.dot", "mmd", "html", "json"} {
		if !strings.Contains(saved(t, wide(t), format), "noise") {
			t.Errorf("%s lacks a variable", format)
		}
		// A page also holds the model's text, where the name is not in quotes.
		text := strings.NewReplacer("noise;", "", "noise++", "").Replace(saved(t, wide(t, "*.b"), format))
		if strings.Contains(text, "noise") != (format == "json") {
			t.Errorf("%s does not keep to --show", format)
		}
	}
}

func TestTwentyTwoStepsFitASlide(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	// On a slide of 960 by 540 points, text of 14 points must keep at least 10.
	var width, height int
	svg := saved(t, ring(t, 5, 22), "seq.svg")
	_, attributes, _ := strings.Cut(svg, "<svg ")
	if _, err := fmt.Sscanf(attributes, `width="%dpt" height="%dpt"`, &width, &height); err != nil {
		t.Fatal(err)
	}
	if size := 14 * min(960/float64(width), 540/float64(height)); size < 10 || !strings.Contains(svgText(t, svg), "pass(22)") {
		t.Errorf("text has %.1f points in a picture of %d by %d", size, width, height)
	}
}
