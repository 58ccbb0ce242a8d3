package activejava_test

import (
	"slices"
	"strings"
	"testing"

	"acton/internal/result"
	"acton/internal/trace"
	"acton/jobs"
)

// program puts declarations on line 2, inside the entry, and statements on line 4.
func program(members, statements string) string {
	return "actor Main implements Entrypoint {\n" + members + "\nreact (String[] args) {\n" + statements + "\n} }"
}

func load(t *testing.T, text string) *result.Model {
	t.Helper()
	m, err := jobs.Load(jobs.LoadOptions{Path: "-", Language: "activejava", Stdin: strings.NewReader(text)})
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, text)
	}
	return m
}

// outcomes returns every output, and the violation if some run has one.
func outcomes(t *testing.T, text string) ([]string, *result.Violation) {
	t.Helper()
	found, err := jobs.Outcomes(t.Context(), load(t, text), jobs.OutcomesOptions{Limits: result.Limits{MaxStates: 100_000}})
	if err != nil || found.Violation == nil && found.Reasons != nil {
		t.Fatal(err, found.Reasons)
	}
	var outputs []string
	for _, outcome := range found.Outcomes {
		outputs = append(outputs, outcome.Output)
	}
	return outputs, found.Violation
}

// Each .out file is what OpenJDK 17 printed for its program, with the entry's reactor written as a main method.
func TestASequentialProgramPrintsWhatItDoesOnTheJVM(t *testing.T) {
	for _, path := range glob(t, "testdata/java/*.ajava") {
		got, violation := outcomes(t, read(t, path))
		if want := read(t, strings.TrimSuffix(path, "ajava")+"out"); violation != nil || !slices.Equal(got, []string{want}) {
			t.Errorf("%s: violation %+v; got\n%swant\n%s", path, violation, strings.Join(got, "or\n"), want)
		}
	}
}

func TestWhereItDiffersFromTheJVMOnPurpose(t *testing.T) {
	for expression, want := range map[string]string{
		`args.length + "" == "0"`:                            "true",
		`Integer.valueOf(1000) == Integer.valueOf(1000)`:     "true",
		`(Object) 0.1 == (Object) (args.length + 0.1)`:       "true",
		`(Object) 1 == (Object) 1L`:                          "false",
		`new Object() + " " + new int[0][] + " " + this`:     "Object int[][] Main",
		`Math.pow(2, -44) + " " + 2e23 + " " + 1e23`:         "5.684341886080802E-14 2.0E23 1.0E23", // as from Java 19 on
		`new Random(1) + " " + new Main.Quiet().toString()`:  "Random Quiet",
		`"" + unset + " " + new Quiet().equals(new Quiet())`: "0 false",
	} {
		text := program(`aclass Quiet { public String toString() { return "loud"; } }`, "int unset; System.out.println("+expression+");")
		if got, violation := outcomes(t, text); violation != nil || !slices.Equal(got, []string{want + "\n"}) {
			t.Errorf("%s: got %q and %+v, want %q", expression, got, violation, want)
		}
	}
}

func TestWhatJavaWouldThrowIsARuntimeViolationAtItsLine(t *testing.T) {
	const members = `class Cell { Cell next; int n; int get() { return n; } } linear class Key { int n; } interface Unused { int get(); } ` +
		`aclass Two { react (Unused u) {} react (Cell c) {} private react (String s) {} } class Both extends Cell implements Unused { public int get() { return 0; } } ` +
		`aclass Answer returns int { react (String s) { return 1; } } aclass Sink { react (Object o) {} } int[] row = {1}; int zero; Cell cell = new Cell(); ` +
		`List<Integer> list = new ArrayList<>(); String text = "ab"; Actor nobody; Integer box; Object thing = "s";`
	for statements, want := range map[string]string{
		`row[1] = 0;`:                                   "index 1 is out of bounds for length 1",
		`row = new int[zero - 1];`:                      "cannot be -1",
		`row = null; for (int n : row) {}`:              "'row' is null",
		`zero %= zero;`:                                 "by zero",
		`cell.next.n = 1;`:                              "cannot use the field 'n', because 'cell.next' is null",
		`cell.next.get();`:                              "cannot call 'get', because 'cell.next' is null",
		`zero = box;`:                                   "cannot unbox the Integer, because 'box' is null",
		`switch (box) {}`:                               "'box' is null",
		`text = null; switch (text) {}`:                 "'text' is null",
		`cell = (Cell) thing;`:                          "class String cannot be cast to Cell",
		`Object[] all = new String[1]; all[0] = 1;`:     "class Integer cannot be stored in an array of class String[]",
		`((List) list).add(text); zero = list.get(0);`:  "class String cannot be cast to Integer",
		`list.get(0);`:                                  "index 0 is out of bounds for length 0",
		`new LinkedList().remove();`:                    "empty queue",
		`list.add(1); for (int n : list) list.clear();`: "during this loop",
		`text.substring(2, 1);`:                         "from 2 to 1",
		`text.contains(null);`:                          "'contains' is null",
		`Integer.parseInt("2147483648");`:               `cannot read "2147483648"`,
		`Double.parseDouble("inf");`:                    `cannot read "inf"`,
		`new Random().nextInt(zero);`:                   "must be positive",
		`nobody <-- 1;`:                                 "'nobody' is null",
		`new Sink() <-- box;`:                           "'box' is null",
		`Actor.sendMessage(text, 1);`:                   "not an actor",
		`Actor.sendMessage(new Answer(), text);`:        "takes only requests",
		`Actor.sendMessage(new Two(), text);`:           "Two has no reactor for a message of class String",
		`Actor.sendMessage(new Two(), new Both());`:     "ambiguous",
		`nobody = new Sink(); nobody <-- new Key();`:    "no reactor for a message of class Key",
		`Key a = new Key(), b <-- a, c <-- a; c.n = 1;`: "'c' is null: its value was moved on line 4",
		`list.add(1); for (int n : list) { list.add(1); list.remove(0); }`: "during this loop",
	} {
		_, got := outcomes(t, program(members, statements))
		if got == nil || got.Kind != trace.Runtime || got.Place.Line != 4 || !strings.Contains(got.Message, want) {
			t.Errorf("%s: got %+v, want %q on line 4", statements, got, want)
		}
	}
}

func TestAFaultShowsTheCallStack(t *testing.T) {
	_, got := outcomes(t, program("class Cell { public String toString() { } }", "List l = new LinkedList(); l.add(new Cell()); l.toString();"))
	if got == nil || !strings.Contains(got.Message, "toString() ends without returning a value") {
		t.Fatalf("got %+v", got)
	}
	want := []trace.Call{{Func: "Cell.toString"}, {Func: "List.toString"}, {Func: "react(String[])"}}
	lines := []int{2, 4, 4}
	for i, call := range got.Stack {
		if len(got.Stack) != len(want) || call.Func != want[i].Func || call.Place.Line != lines[i] {
			t.Fatalf("got %+v, want %v on lines %v", got.Stack, want, lines)
		}
	}
	if got.Stack == nil {
		t.Error("there is no stack")
	}
}

func TestCallsNestAboutAsDeepAsOnTheJVM(t *testing.T) {
	const depth = "int depth(int n) { return n == 0 ? 0 : 1 + depth(n - 1); }"
	if got, violation := outcomes(t, program(depth, "System.out.println(depth(9000));")); violation != nil || !slices.Equal(got, []string{"9000\n"}) {
		t.Errorf("got %q and %+v", got, violation)
	}
	if _, violation := outcomes(t, program(depth, "depth(-1);")); violation == nil || violation.Kind != trace.Runtime {
		t.Errorf("got %+v, want a runtime violation", violation)
	}
}

func TestATraceShowsValuesAsJavaWouldNameThem(t *testing.T) {
	const members = `class Cell { Cell next; long n = 1L << 60; char c = '\''; String s = "a\n"; } Object all;`
	_, got := outcomes(t, program(members, `Cell c = new Cell(); c.next = c; List l = new ArrayList(); l.add(0.1); all = new Object[] {c, l, this, null}; assert false : c.n;`))
	if got == nil || got.Kind != trace.Assertion || !strings.Contains(got.Message, "1152921504606846976") {
		t.Fatalf("got %+v", got)
	}
	const want = `[Cell@1{next: Cell@1, n: 1152921504606846976, c: '\'', s: "a\n"}, [0.1], Main, null]`
	if vars := got.Trace.Last().After[0].Vars; len(vars) != 1 || vars[0].Value != want {
		t.Errorf("got %v, want %s", vars, want)
	}
}
