package order

import (
	"slices"
	"testing"

	"acton/frontend"
	"acton/internal/ir"
	"acton/semantics/internal/local"
	"acton/semantics/internal/machine"
	"acton/semantics/internal/vm"
	"acton/semantics/internal/world"
)

// model is a small program, ready to be stepped.
type model struct {
	*world.Rules
	starts []*local.Node
}

func load(t *testing.T, name, text string, change func(*ir.Settings)) *model {
	t.Helper()
	p, diagnostics := frontend.Compile(name, []byte(text), frontend.Options{})
	if p == nil {
		t.Fatal(diagnostics)
	}
	settings := p.Defaults
	if change != nil {
		change(&settings)
	}
	store := local.NewStore(p, local.Options{Settings: settings, ForgetSender: true, Memory: 1 << 30})
	m := &model{Rules: world.New(store.NewStepper(t.Context()))}
	if err := machine.New(p, settings).EachStart(t.Context(), func(run *machine.Run) { m.starts = append(m.starts, m.Import(run.Config())) }); err != nil {
		t.Fatal(err)
	}
	return m
}

func never() bool { return false }

// reached is the states that some steps reach, by hash.
type reached struct {
	states map[uint64]*local.Node
	faults map[vm.Cause]bool
}

func (m *model) explore(from []*local.Node, next func(*local.Node, func(*local.Node))) reached {
	s := reached{map[uint64]*local.Node{}, map[vm.Cause]bool{}}
	var queue []*local.Node
	add := func(n *local.Node) {
		if n.Fault != vm.NoFault {
			s.faults[n.Fault] = true
		} else if hash := m.Hash(n); s.states[hash] == nil {
			s.states[hash] = n.Detach()
			queue = append(queue, s.states[hash])
		}
	}
	for _, n := range from {
		add(n)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		next(queue[0], add)
	}
	return s
}

// stepsOf returns the next-state function in which only the members of a set move, or only the others.
func (m *model) stepsOf(set []int, members bool) func(*local.Node, func(*local.Node)) {
	return func(n *local.Node, emit func(*local.Node)) {
		for _, offer := range m.Offers(nil, n) {
			if slices.Contains(set, offer.Slot) == members {
				m.Apply(n, &offer, emit)
			}
		}
	}
}
