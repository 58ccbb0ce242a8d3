package order

import (
	"maps"
	"slices"
	"testing"

	"acton/internal/ir"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// relay has two racing clients of a server, a chain that learns its target from a message, and a pair that
// never stops.
const relay = `
reactiveclass Server(4) { statevars { int last; } msgsrv put(int v) { last = v; ((Client) sender).done(); } }
reactiveclass Client(3) {
    knownrebecs { Server s; } statevars { int n; }
    Client(int id) { self.think(id); }
    msgsrv think(int id) { n = ?(0, 1); self.via(s, id); }
    msgsrv via(Server to, int id) { to.put(id); n = 2; }
    msgsrv done() { n = 3; }
}
reactiveclass Ping(2) {
    knownrebecs { Ping other; }
    Ping(boolean first) { if (first) self.ping(); }
    msgsrv ping() { self.pong(); }
    msgsrv pong() { other.ping(); }
}
main { Server s():(); Client a(s):(1); Client b(s):(2); PAIR }`

const pair = "Ping p(q):(true); Ping q(p):(false);"

// team has workers that each ask a helper of their own, and then report to one boss.
const team = `
aclass Helper returns int { react (int k) { return k + 1; } }
aclass Boss { int last; react (int k) { last = k; } }
aclass Worker {
    final Boss boss;
    Worker(Boss boss) { this.boss = boss; }
    react (int k) { Helper h = new Helper(); fork (int r = h(k);) { boss <-- r; } }
}
actor Main implements Entrypoint {
    Boss boss = new Boss();
    Worker a = new Worker(boss), b = new Worker(boss);
    react (String[] args) { a <-- 1; b <-- 2; }
}`

const timers = `
clock(int n):
    receive:
        set(int k):
            clock(k)
    after 1:
        if (n == 0):
            timeout
        clock(n - 1)
func main() -> int:
    a = new clock(1)
    b = new clock(2)
    set(2) | a
    return 0`

func eachModel(t *testing.T, test func(*testing.T, *model)) {
	finite, endless := replacePair(""), replacePair(pair)
	for _, c := range []struct {
		name, text string
		change     func(*ir.Settings)
	}{
		{"handler.rebeca", endless, nil},
		{"send.rebeca", endless, func(s *ir.Settings) { s.Step = ir.StepSend }},
		{"stops.rebeca", finite, func(s *ir.Settings) { s.Step = ir.StepSend }},
		{"links.rebeca", endless, func(s *ir.Settings) { s.Step, s.Network = ir.StepSend, ir.NetworkLinks }},
		{"lossy.rebeca", finite, func(s *ir.Settings) { s.Step, s.Network, s.Faults.Lose = ir.StepSend, ir.NetworkUnordered, ir.Any }},
		{"crash.rebeca", finite, func(s *ir.Settings) { s.Faults.Crash, s.Faults.Lose = 1, 1 }},
		{"team.ajava", team, nil},
		{"timers.th", timers, nil},
	} {
		t.Run(c.name, func(t *testing.T) { test(t, load(t, c.name, c.text, c.change)) })
	}
}

func replacePair(with string) string { return relay[:len(relay)-len("PAIR }")] + with + "}" }

// reducer returns the reduced next-state function, and the one that gives a state's stubborn set.
func (m *model) reducer() (local.Next, func(*local.Node) []int) {
	if m.General {
		g := NewGeneral(m.Rules, Summarise(m.Store, nil, true), true)
		return g, func(n *local.Node) (best []int) {
			for i := 0; g.beginSearch(n) && i < len(g.search.enabled); i++ {
				if g.closure(g.search.enabled[i], len(g.search.enabled)-1, false) && (best == nil || len(g.search.set) < len(best)) {
					best = slices.Clone(g.search.set)
				}
			}
			return best
		}
	}
	r := New(m.Stepper, m.footprints(), never)
	return r, func(n *local.Node) (set []int) {
		for actor, bits := 0, r.stubbornSet(n); bits != 0; actor, bits = actor+1, bits>>1 {
			if bits&1 != 0 {
				set = append(set, actor)
			}
		}
		return set
	}
}

func (m *model) footprints() *Footprints {
	orbits := make([]int, len(m.Actors))
	for i := range orbits {
		orbits[i] = i
	}
	return Analyse(m.Store, m.starts, orbits)
}

func TestTheStepsOfAStubbornSetCommuteWithAllThatTheOthersCanDo(t *testing.T) {
	eachModel(t, func(t *testing.T, m *model) {
		_, stubborn := m.reducer()
		sets := 0
		for _, n := range m.explore(m.starts, m.Successors).states {
			set := stubborn(n)
			if set == nil {
				continue
			}
			sets++
			members, others := m.stepsOf(set, true), m.stepsOf(set, false)
			var first []*local.Node
			members(n, func(next *local.Node) { first = append(first, next) })
			early := m.explore(first, others).states
			for _, later := range m.explore([]*local.Node{n}, others).states {
				members(later, func(late *local.Node) {
					if early[m.Hash(late)] == nil {
						t.Fatalf("the slots %v are not stubborn in %+v", set, m.Export(n))
					}
				})
			}
		}
		if sets == 0 {
			t.Error("no state has a stubborn set")
		}
	})
}

func TestEveryCycleHasAFullyExpandedState(t *testing.T) {
	eachModel(t, func(t *testing.T, m *model) {
		_, stubborn := m.reducer()
		states := m.explore(m.starts, m.Successors).states
		hashes := slices.Sorted(maps.Keys(states))
		edges := func(i int32) (targets []int32) {
			n := states[hashes[i]]
			m.stepsOf(stubborn(n), true)(n, func(next *local.Node) {
				at, _ := slices.BinarySearch(hashes, m.Hash(next))
				targets = append(targets, int32(at))
			})
			return targets
		}
		depthFirst(len(hashes), len(hashes), edges, func(i int32) {
			t.Fatalf("stubborn sets alone lead round a cycle through %+v", m.Export(states[hashes[i]]))
		})
	})
}

func TestTheReducedGraphHasFewerStatesAndTheSameStops(t *testing.T) {
	eachModel(t, func(t *testing.T, m *model) {
		next, _ := m.reducer()
		plain, reduced := m.explore(m.starts, m.Successors), m.explore(m.starts, next.Successors)
		if len(reduced.states) >= len(plain.states) || !maps.Equal(reduced.faults, plain.faults) {
			t.Errorf("%d states and the faults %v; without reduction %d and %v", len(reduced.states), reduced.faults, len(plain.states), plain.faults)
		}
		// A deferred loss is saved if a crash wipes its message, so stops are compared without the budgets.
		withoutBudgets := func(n *local.Node) uint64 { return (&local.Node{Actors: n.Actors[:len(m.Actors)]}).Hash() }
		stops := map[uint64]bool{}
		for hash, n := range reduced.states {
			stops[withoutBudgets(n)] = stops[withoutBudgets(n)] || m.Stops(n)
			if plain.states[hash] == nil {
				t.Fatalf("no run reaches %+v", m.Export(n))
			}
		}
		for _, n := range plain.states {
			if m.Stops(n) && !stops[withoutBudgets(n)] {
				t.Fatalf("the stop %+v was lost", m.Export(n))
			}
		}
	})
}

func TestAFootprintCoversAllThatTheOthersCanSend(t *testing.T) {
	m := load(t, "relay.rebeca", replacePair(pair), func(s *ir.Settings) { s.Step = ir.StepSend })
	r := New(m.Stepper, m.footprints(), never)
	for _, n := range m.explore(m.starts, m.Successors).states {
		for still := range n.Actors {
			if !r.listPending(n) {
				t.Fatalf("some work of %+v has no point", m.Export(n))
			}
			var bound footprint
			for _, work := range r.pending {
				f := r.footprints.reach[still][work.point]
				bound.mailboxes, bound.count = bound.mailboxes|f.mailboxes, min(unbounded-1, bound.count+f.count)
			}
			for _, later := range m.explore([]*local.Node{n}, m.stepsOf([]int{still}, false)).states {
				if arrived := len(later.Actors[still].Box) - len(n.Actors[still].Box); arrived > int(bound.count) {
					t.Fatalf("%d messages arrive where the bound is %d", arrived, bound.count)
				}
				for to := range later.Actors {
					if len(later.Actors[to].Box) > len(n.Actors[to].Box) && bound.mailboxes>>to&1 == 0 {
						t.Fatalf("actor %d gets a message, and is not in %b", to, bound.mailboxes)
					}
				}
			}
		}
	}
}

func TestAWideStateIsGivenUpWhenTheSearchStops(t *testing.T) {
	m := load(t, "wide.rebeca", `
reactiveclass Die(2) { statevars { int n; } Die() { self.roll(); } msgsrv roll() { n = ?(1..5000); } }
main { Die a():(); Die b():(); }`, nil)
	successors := 0
	New(m.Stepper, m.footprints(), func() bool { return true }).Successors(m.starts[0], func(n *local.Node) {
		if n.Fault == vm.NoFault {
			successors++
		}
	})
	if !m.Interrupted || successors > pollEvery {
		t.Errorf("%d successors; interrupted: %t", successors, m.Interrupted)
	}
}
