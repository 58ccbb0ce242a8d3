package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// answer holds the keys of every command's JSON that a case can ask about.
type answer struct {
	Verdict                    string
	Input                      *string
	States, Transitions, Depth int
	Warnings                   []json.RawMessage
	Outcomes                   []struct{ Output string }
	Violation                  struct {
		Kind  string
		Trace []json.RawMessage
	}
	Diagnostics []struct {
		Severity, Message string
		Line              int
	}
}

// expectation is the JSON of a case's header. A nil field is not checked.
type expectation struct {
	Exit, States, Transitions, Depth, Steps *int
	Verdict, Kind, Stdout, Mentions, Input  *string
	Warns                                   *bool
	Outcomes                                []string
	MaxStates                               *int  `json:"max_states"`
	ErrorLine                               *int  `json:"error_line"`
	ErrorLines                              []int `json:"error_lines"`
}

// A case's header holds pairs of comment lines: "$ ARGUMENTS", then "> EXPECTATION".
func TestEveryCaseGivesWhatItsHeaderSays(t *testing.T) {
	header := regexp.MustCompile(`(?m)^(?://|#) \$ (.*)\n(?://|#) > (.*)$`)
	word := regexp.MustCompile(`'[^']*'|\S+`)
	for _, path := range casePaths(t) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pairs := header.FindAllStringSubmatch(strings.ReplaceAll(string(text), "\r", ""), -1)
		if len(pairs) == 0 {
			t.Errorf("%s expects nothing", path)
		}
		for _, pair := range pairs {
			t.Run(filepath.Base(path)+" "+pair[1], func(t *testing.T) {
				var args []string
				for _, arg := range word.FindAllString(pair[1], -1) {
					args = append(args, strings.Trim(arg, "'"))
				}
				var want expectation
				decoder := json.NewDecoder(strings.NewReader(pair[2]))
				decoder.DisallowUnknownFields()
				if err := decoder.Decode(&want); err != nil {
					t.Fatal(err)
				}
				t.Chdir(t.TempDir())
				runCase(t, path, args, want)
			})
		}
	}
}

func casePaths(t *testing.T) []string {
	t.Helper()
	folder, _ := filepath.Abs("testdata/cases")
	paths, _ := filepath.Glob(filepath.Join(folder, "*", "*"))
	paths = slices.DeleteFunc(paths, func(path string) bool { return filepath.Ext(path) == ".property" || filepath.Base(path) == "lib" })
	if len(paths) == 0 {
		t.Fatal("there are no cases")
	}
	return paths
}

func runCase(t *testing.T, path string, args []string, want expectation) {
	t.Helper()
	if args = slices.Insert(args, 1, path); args[0] != "run" {
		args = append(args, "--json")
	}
	out := acton(args...)
	var got answer
	if args[0] != "run" {
		got = decode(t, out.stdout)
	}
	if want.Verdict != nil && want.Exit == nil {
		want.Exit = new(map[string]int{"violated": 1, "inconclusive": 3}[*want.Verdict])
	}
	same(t, "exit", want.Exit, out.exit)
	same(t, "stdout", want.Stdout, out.stdout)
	want.check(t, got)

	// Whatever a search finds must also be a run that replays.
	if got.Violation.Kind != "" && got.Violation.Kind != "unreachable" {
		if err := os.WriteFile("result.json", []byte(out.stdout), 0o666); err != nil {
			t.Fatal(err)
		}
		if again := acton("replay", path, "result.json"); again.exit != exitViolation {
			t.Errorf("replay exits with %d: %s", again.exit, again.stderr)
		}
	}
}

func decode(t *testing.T, text string) (got answer) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &got); err != nil {
		t.Fatalf("%v in %.500s", err, text)
	}
	return got
}

func (want expectation) check(t *testing.T, got answer) {
	t.Helper()
	same(t, "verdict", want.Verdict, got.Verdict)
	if want.Input != nil && got.Input == nil {
		t.Error("the result has no input")
	} else if want.Input != nil {
		same(t, "input", want.Input, *got.Input)
	}
	same(t, "states", want.States, got.States)
	same(t, "transitions", want.Transitions, got.Transitions)
	same(t, "depth", want.Depth, got.Depth)
	same(t, "kind", want.Kind, got.Violation.Kind)
	same(t, "steps", want.Steps, len(got.Violation.Trace))
	warns := len(got.Warnings) > 0
	for _, d := range got.Diagnostics {
		warns = warns || d.Severity == "warning"
	}
	same(t, "warns", want.Warns, warns)
	if want.MaxStates != nil && got.States > *want.MaxStates {
		t.Errorf("%d states, want at most %d", got.States, *want.MaxStates)
	}
	var outputs []string
	for _, o := range got.Outcomes {
		outputs = append(outputs, o.Output)
	}
	if slices.Sort(outputs); want.Outcomes != nil && !slices.Equal(outputs, want.Outcomes) {
		t.Errorf("outcomes %q, want %q", outputs, want.Outcomes)
	}
	lines, messages := map[int]bool{}, ""
	for _, d := range got.Diagnostics {
		if d.Severity == "error" {
			lines[d.Line], messages = true, messages+d.Message+"\n"
		}
	}
	if want.ErrorLine != nil && !lines[*want.ErrorLine] ||
		want.ErrorLines != nil && !slices.Equal(slices.Sorted(maps.Keys(lines)), want.ErrorLines) ||
		want.Mentions != nil && !strings.Contains(messages, *want.Mentions) {
		t.Errorf("errors on the lines %v:\n%s", slices.Sorted(maps.Keys(lines)), messages)
	}
}

func same[T comparable](t *testing.T, key string, want *T, got T) {
	t.Helper()
	if want != nil && *want != got {
		t.Errorf("%s is %v, want %v", key, got, *want)
	}
}

func TestAnExportedGraphHasTheCountsOfTheSearch(t *testing.T) {
	for _, name := range []string{"bridge.act", "lossy_link_fixed.act", "token_ring.rebeca", "doorbell.atk"} {
		for _, step := range []string{"send", "handler"} {
			path := "../../examples/" + name
			want := decode(t, acton("verify", path, "--step", step, "--reduce", "none", "--allow-stop", "--property", "none", "--json").stdout)
			export := func(format string) string { return acton("graph", path, "--step", step, "--format", format).stdout }
			var g struct {
				States, Transitions int
				Nodes, Edges        []json.RawMessage
			}
			if err := json.Unmarshal([]byte(export("json")), &g); err != nil {
				t.Fatal(err)
			}
			dot, aut, mmd := export("dot"), export("aut"), export("mmd")
			var inHeader [2]int
			if _, err := fmt.Sscanf(aut, "des (0,%d,%d)", &inHeader[1], &inHeader[0]); err != nil {
				t.Fatal(err)
			}
			for format, got := range map[string][2]int{
				"json":       {g.States, g.Transitions},
				"json lists": {len(g.Nodes), len(g.Edges)},
				"aut":        inHeader,
				"aut lines":  {inHeader[0], strings.Count(aut, "\n") - 1},
				"dot":        {strings.Count(dot, `shape="box"`), strings.Count(dot, "->n")},
				"mmd":        {strings.Count(mmd, "\")\n"), strings.Count(mmd, "-->")},
			} {
				if want.Verdict != "verified" || got != [2]int{want.States, want.Transitions} {
					t.Errorf("%s, --step %s: %s has %v, and verify gives %+v", name, step, format, got, want)
				}
			}
		}
	}
}
