package reports

import (
	"fmt"
	"image/png"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"acton/internal/result"
	"acton/jobs"
)

func load(t *testing.T, language, text string, claims ...jobs.Claim) *result.Model {
	t.Helper()
	m, err := jobs.Load(jobs.LoadOptions{Path: result.Stdin, Stdin: strings.NewReader(text), Language: language, Claims: claims})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// counters is a model whose actors each count round and round.
func counters(t *testing.T, actors, modulus int) *result.Model {
	t.Helper()
	text := fmt.Sprintf(`reactiveclass C(2) { statevars { int n; } C() { self.tick(); }
		msgsrv tick() { n = (n + 1) %% %d; self.tick(); } } main {`, modulus)
	for i := range actors {
		text += fmt.Sprintf("C c%d():();", i)
	}
	return load(t, "rebeca", text+"}")
}

func TestTheLayoutSuitsTheGraph(t *testing.T) {
	for _, c := range []struct {
		actors, modulus int
		want            string
	}{{2, 3, "layers"}, {1, 200, "columns"}, {2, 7, "springs"}, {3, 6, "springs"}} {
		got, text := "layers", exported(t, counters(t, c.actors, c.modulus), "dot")
		if strings.Contains(text, "pos=") {
			got = "columns"
		} else if strings.Contains(text, `layout="neato"`) {
			got = "springs"
		}
		if got != c.want {
			t.Errorf("%d actors that count modulo %d are drawn in %s", c.actors, c.modulus, got)
		}
	}
}

func TestALargePictureHasASizeThatOpens(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil || testing.Short() {
		t.Skip("it needs Graphviz, and some seconds")
	}
	for _, m := range []*result.Model{counters(t, 3, 6), counters(t, 1, 300)} {
		size, err := png.DecodeConfig(strings.NewReader(exported(t, m, "png")))
		if long, short := max(size.Width, size.Height), min(size.Width, size.Height); err != nil || long > 4800 || long > 2*short {
			t.Errorf("%d by %d pixels, %v", size.Width, size.Height, err)
		}
	}
}

func TestAnAldebaranLabelIsShortPrintableASCIIAndStaysDistinct(t *testing.T) {
	if got, want := aldebaranLabel("a.say(\"é|\\😀\n\")", ""), `a.say(\x22\u00e9\x7c\\\U0001f600\x0a\x22)`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	seen, legal := map[string]bool{}, regexp.MustCompile(`^([ !#-\[\]-{}~]|\\u0633)* !overflow$`)
	for _, letter := range []string{"a", "س"} {
		for _, length := range []int{830, 831, 832, 4987, 4988, 4989, 9000, 9001} {
			got := aldebaranLabel(strings.Repeat(letter, length), " !overflow")
			if len(got) > 4998 || !legal.MatchString(got) || seen[got] {
				t.Errorf("%d of %s give %d characters that end in %s", length, letter, len(got), got[len(got)-60:])
			}
			seen[got] = true
		}
	}
}

func TestManyStepsBetweenTwoStatesShareAnArrow(t *testing.T) {
	m := load(t, "rebeca", "reactiveclass C(2) { C() { self.go(); } msgsrv go() { int k = ?(1..100); self.go(); } } main { C a():(); }")
	if text := exported(t, m, "dot"); strings.Count(text, "->") != 6 || !strings.Contains(text, "and 94 more steps") {
		t.Error(text)
	}
}
