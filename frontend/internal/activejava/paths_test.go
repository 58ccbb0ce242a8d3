package activejava_test

import (
	"strings"
	"testing"

	"acton/frontend"
	"acton/internal/ir"
	"acton/properties"
	"acton/semantics"
)

const world = `
class Cell { static final int TOP = 9; static final String NAME = "cell"; int n = 3; boolean on = true; Cell next; Integer box; }
class Wide extends Cell { long big = 1L << 60; double third = 1.0 / 3; }
ainterface Source { event Actor changed; }
aclass Node implements Source { private int id; Cell cell = new Cell(), alias = cell; Node next; event Actor changed; Node(int id) { this.id = id; } }
actor Main implements Entrypoint {
    private Node[] nodes = {new Node(7), null};
    Source source = nodes[0];
    Cell cell = new Wide(), alias = cell, other = new Wide(), none;
    List<Cell> cells = new ArrayList<>();
    List raw = new LinkedList();
    String name = "ce" + nodes.length, unset;
    char letter = 'a';
    actor Inner { int n = 2; }
    Main() { cells.add(cell); raw.add(5); }
    react (String[] args) {}
}`

func compileWorld(t testing.TB) (*ir.Program, ir.Variables) {
	t.Helper()
	p, diagnostics := frontend.Compile("m.ajava", []byte(world), frontend.Options{})
	if p == nil {
		t.Fatal(diagnostics)
	}
	run, err := semantics.NewMachine(p, p.Defaults).Begin(t.Context(), func(int) int { return 0 })
	if err != nil {
		t.Fatal(err)
	}
	return p, run.Vars
}

func TestAPathFollowsFieldsAndIsFalseThroughNull(t *testing.T) {
	p, vars := compileWorld(t)
	for want, conditions := range map[bool][]string{
		true: {
			"Main.nodes[0].id == 7", "Main.nodes[0].cell.n * 3 == Cell.TOP", "Main.nodes[1] == null", "Main.nodes.length == 2",
			"Main.nodes[Main.cell.n - 3].next == null", "Main.cells.size() == 1 && Main.cells.get(0).on", "!Main.none.on",
			"Main.cell == Main.alias", "Main.cell != Main.other", "Main.cells.get(0) == Main.cell", "Main.nodes[0].cell == Main.nodes[0].alias",
			"Main.source.changed == Main.nodes[0].changed", "Main.source.changed != null", "Main.source == Main.nodes[0]",
			`Main.name == "ce2"`, `Main.name.equals("ce2") && Main.name.length() == 3`, `Cell.NAME != Main.unset`,
			"Main.letter + 1 == 'b'", "Main.cell instanceof Wide", "((Wide) Main.cell).big >> 59 == 2", "((Wide) Main.cell).third * 3 == 1",
			"Main.raw.get(0) == 5", "(int) Main.raw.get(0) < 6", "Inner.n == Main.Inner.n", "Main.none.n > 0 -> false",
			"Math.max(Main.cell.n, Integer.MAX_VALUE) > 3", "(Main.none == null ? 1 : Main.none.n) == 1", "Main.cell.n / 0.0 > 1",
		},
		false: {
			"Main.none.n == 0", "Main.none.n != 0", "Main.none.next == null", "Main.none.on", "Main.none.on == false", "-Main.none.n + 1 > 0",
			"Main.nodes[1].id == 0", "Main.nodes[1].next == null", "Main.nodes[2] == null", "Main.nodes[-1] == null", "Main.nodes[Main.none.n] != null",
			"Main.cells.get(1) == null", "Main.cell.box == 0", "Main.unset.isEmpty()", "1 / Main.none.n == 0", "((Wide) Main.nodes[0].cell).big == 0",
			"Main.nodes[0].cell == Main.cell",
		},
	} {
		for _, text := range conditions {
			property, diagnostics := frontend.Property(p, ir.Invariant, text, "", nil)
			if diagnostics != nil {
				t.Errorf("%s: %v", text, diagnostics)
			} else if got, err := properties.Compile(p, property.Condition).Holds(vars); got != want || err != nil {
				t.Errorf("%s is %v, %v; want %v", text, got, err, want)
			}
		}
	}
}

func TestAWrongPathIsRefusedWithItsCause(t *testing.T) {
	p, _ := compileWorld(t)
	for text, want := range map[string]string{
		"Main.nods == null":     "did you mean 'nodes'?",
		"letter == 'a'":         "did you mean 'Main.letter'?",
		"Node.id == 1":          "starts at a singleton",
		"Main.cell.big == 1":    "cast to 'Wide' first",
		"Main.cell.n":           "expected a boolean",
		"Main.cell == 1":        "bad operand types Cell and int",
		"Main.cell == Main":     "incomparable types",
		"Main.cells[0] == null": "an array is required",
		"Main.cells.clear()":    "cannot call 'clear'",
		"Main.args == null":     "no field named 'args'",
		strings.Repeat("Main.nodes[", 400) + "0" + strings.Repeat("].id", 400) + " == 0": "limit of 100000",
	} {
		if _, got := frontend.Property(p, ir.Invariant, text, "", nil); !strings.Contains(got.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", text, got, want)
		}
	}
}

func FuzzPaths(f *testing.F) {
	f.Add(`G(Main.nodes[Main.cell.n - 3].cell.next == null -> F(((Wide) Main.cells.get(0)).big > Math.abs(-1.5)))`)
	f.Add(`(Main.cell.on ? Main.source : null) instanceof Node ^ Main.name.equals(Cell.NAME) | (char) Main.raw.get(0) << 2 != ~Inner.n`)
	p, vars := compileWorld(f)
	f.Fuzz(func(t *testing.T, text string) {
		if property, diagnostics := frontend.Property(p, ir.LTL, text, "", nil); !diagnostics.Failed() {
			for _, atom := range property.Atoms() {
				wantKind(t, atom, ir.Bool)
				_, _ = properties.Compile(p, atom).Holds(vars) // A division may fail, but nothing may panic.
			}
		}
	})
}
