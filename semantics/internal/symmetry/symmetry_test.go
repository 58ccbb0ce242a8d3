package symmetry

import (
	"maps"
	"slices"
	"testing"

	"acton/frontend"
	"acton/internal/ir"
	"acton/semantics/internal/local"
	"acton/semantics/internal/machine"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

const classes = `
reactiveclass Server(8) {
    statevars { Client last; }
    msgsrv ask(int n) { last = (Client) sender; if (n > 0) last.answer(); }
}
reactiveclass Client(3) {
    knownrebecs { Server s; Client peer; }
    statevars { int x; int y; }
    Client(int again) { if (y > 0) x = again; y = 1; self.go(); }
    msgsrv go() { s.ask(0); if (peer == self) s.ask(1); }
    msgsrv answer() { x = 1; }
}
`

const (
	three = "Server s():(); Client a(s, a):(0); Client b(s, b):(0); Client c(s, c):(0);"
	two   = "Server s():(); Client a(s, a):(0); Client b(s, b):(0);"
	ring  = "Server s():(); Client a(s, b):(0); Client b(s, c):(0); Client c(s, a):(0);"
)

type model struct {
	*world.Rules
	group  *Group
	starts []*local.Node
}

func load(t *testing.T, instances string, settings ir.Settings, invariant string) *model {
	t.Helper()
	p, diagnostics := frontend.Compile("clients.rebeca", []byte(classes+"main {"+instances+"}"), frontend.Options{})
	if p == nil {
		t.Fatal(diagnostics)
	}
	var conditions []ir.Expr
	if invariant != "" {
		property, diagnostics := frontend.Property(p, ir.Invariant, invariant, "", nil)
		if diagnostics.Failed() {
			t.Fatal(diagnostics)
		}
		conditions = property.Atoms()
	}
	settings.Step, settings.Overflow = ir.StepHandler, ir.OverflowError
	m := &model{Rules: world.New(local.NewStore(p, local.Options{Settings: settings, Memory: 1 << 30}).NewStepper(t.Context()))}
	if err := machine.New(p, settings).EachStart(t.Context(), func(run *machine.Run) { m.starts = append(m.starts, m.Import(run.Config())) }); err != nil {
		t.Fatal(err)
	}
	m.group = Find(t.Context(), m.Store, m.starts, conditions)
	return m
}

func TestWhatTellsInstancesApart(t *testing.T) {
	all, apart, onlyA := []int{0, 1, 1, 1}, []int(nil), []int{0, 1, 2, 2}
	otherArgument := "Server s():(); Client a(s, a):(5); Client b(s, b):(0); Client c(s, c):(0);"
	for _, c := range []struct {
		name, instances, invariant string
		faults                     ir.Faults
		orbits                     []int
	}{
		{"nothing", three, "", ir.Faults{Lose: ir.Any, Crash: 1, Restart: 1}, all},
		{"being faulty", three, "", ir.Faults{Crash: 1, Faulty: []string{"a"}}, onlyA},
		{"an argument that leaves no trace", otherArgument, "", ir.Faults{Crash: 1}, all},
		{"that argument, at a restart", otherArgument, "", ir.Faults{Restart: 1}, onlyA},
		{"a quantifier", three, "forall(Client k: exists(Client j: 6 / (j.x + 1) >= k.x))", ir.Faults{}, all},
		{"a name beside a quantifier", three, "forall(Client k: 6 / (k.x + 1) > a.x)", ir.Faults{}, onlyA},
		{"a crash that is asked for", three, "!crashed(a)", ir.Faults{Crash: 1}, onlyA},
		{"the variable behind a reference", two, "a.peer.x == 0 || b.peer.y == 0", ir.Faults{}, apart},
		{"one member of a ring", ring, "a.x == 0", ir.Faults{}, apart},
	} {
		var orbits []int
		if group := load(t, c.instances, ir.Settings{Faults: c.faults}, c.invariant).group; group != nil {
			orbits = group.Orbits
		}
		if !slices.Equal(orbits, c.orbits) {
			t.Errorf("%s: the orbits are %v, want %v", c.name, orbits, c.orbits)
		}
	}
}

// A permutation must map the successors of a state onto those of its image, and both must have one canonical form.
func TestPermutationsPreserveStepsAndCanonicalForms(t *testing.T) {
	for name, c := range map[string]struct {
		instances string
		settings  ir.Settings
	}{
		"direct":     {three, ir.Settings{}},
		"links":      {three, ir.Settings{Network: ir.NetworkLinks}},
		"unordered":  {three, ir.Settings{Network: ir.NetworkUnordered, Faults: ir.Faults{Lose: 1}}},
		"duplicates": {two, ir.Settings{Network: ir.NetworkLinks, Faults: ir.Faults{Duplicate: 1}}},
		"crashes":    {ring, ir.Settings{Network: ir.NetworkUnordered, Faults: ir.Faults{Crash: 2}}},
		"restarts":   {ring, ir.Settings{Faults: ir.Faults{Restart: 1, Durable: []string{"Client.y"}}}},
	} {
		m := load(t, c.instances, c.settings, "")
		r := m.group.NewReducer(m.Stepper, m.Rules, func() bool { return false })
		successors := func(n *local.Node, permutation []int) map[uint64]*local.Node {
			set := map[uint64]*local.Node{}
			m.Successors(n, func(next *local.Node) {
				if next.Fault == vm.NoFault {
					next = r.rename(next, permutation)
					set[next.Hash()] = next
				}
			})
			return set
		}
		same, seen := Identity(len(m.Actors)), map[uint64]bool{}
		for queue := m.starts; len(queue) > 0; queue = queue[1:] {
			n := queue[0]
			m.group.eachGenerator(func(permutation []int) bool {
				image := r.rename(n, permutation)
				if !maps.EqualFunc(successors(n, permutation), successors(image, same), func(_, _ *local.Node) bool { return true }) {
					t.Fatalf("%s: %v does not preserve the steps of %+v", name, permutation, m.Export(n))
				}
				if r.Canonical(n).Hash() != r.Canonical(image).Hash() {
					t.Fatalf("%s: %+v and its image under %v have different canonical forms", name, m.Export(n), permutation)
				}
				return true
			})
			for hash, next := range successors(n, same) {
				if !seen[hash] {
					seen[hash], queue = true, append(queue, next)
				}
			}
		}
		if len(seen) < 50 {
			t.Errorf("%s: only %d states were tried", name, len(seen))
		}
	}
}

func TestATrialKeepsTheReductionForVeryManyActors(t *testing.T) {
	m := load(t, "Server s():(); Client c[600](s, c[index]):(0);", ir.Settings{}, "")
	if !m.group.NewReducer(m.Stepper, m.Stepper, func() bool { return false }).Saves(m.starts) {
		t.Error("600 interchangeable clients are taken to save nothing")
	}
}
