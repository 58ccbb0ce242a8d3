package properties

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/internal/source"
	"acton/internal/trace"
)

// model is a state graph given outright. Its atom n is bit n of a state's value.
type model struct {
	*graph.Graph
	program *ir.Program
	values  []ir.Value
}

// step is an edge of a model.
type step struct {
	actor, to int
	choices   []graph.Choice
}

// richStep is a step with all that a label can say. It fails if it leads to state -1.
type richStep struct {
	graph.Label
	to int
}

type store struct{ values []ir.Value }

func (s store) Vars(state uint32, _ int) []ir.Value { return s.values[state : state+1] }
func (store) Enabled(uint32, int) bool              { panic("the edges say who can step") }
func (store) View(uint32) trace.State               { panic("no state is shown") }

// newModel numbers what the first states reach, breadth first.
func newModel(starts int, value func(state int) ir.Value, steps func(state int) []step) *model {
	return newRichModel(starts, value, func(state int) (rich []richStep) {
		for _, s := range steps(state) {
			rich = append(rich, richStep{graph.Label{Actor: s.actor, Choices: s.choices}, s.to})
		}
		return rich
	})
}

func newRichModel(starts int, value func(state int) ir.Value, steps func(state int) []richStep) *model {
	m := &model{Graph: &graph.Graph{First: []uint32{0}}, program: &ir.Program{
		Classes:   []*ir.Class{{Vars: []ir.Var{{Name: "bits", Type: ir.Type{Kind: ir.Int}}}}},
		Instances: []ir.Instance{{Name: "ann"}, {Name: "bob"}, {Name: "cy"}},
	}}
	var states []int
	numbers, labels := map[int]uint32{-1: graph.Failed}, map[string]uint32{}
	edge := func(s richStep) graph.Edge {
		if _, known := numbers[s.to]; !known {
			numbers[s.to], states, m.values = uint32(len(states)), append(states, s.to), append(m.values, value(s.to))
		}
		key := fmt.Sprint(s.Actor, s.Choices, s.Action, s.Task, s.Handles, s.Resumed)
		if _, known := labels[key]; !known {
			labels[key] = uint32(len(m.Labels))
			m.Labels = append(m.Labels, s.Label)
		}
		return graph.Edge{To: numbers[s.to], Label: labels[key]}
	}
	for i := range starts {
		m.Starts = append(m.Starts, edge(richStep{graph.Label{Actor: -1, Choices: []graph.Choice{{Index: i, Of: starts}}}, i}))
	}
	for ; m.States < len(states); m.States++ {
		for _, s := range steps(states[m.States]) {
			m.Edges = append(m.Edges, edge(s))
		}
		m.First = append(m.First, uint32(len(m.Edges)))
	}
	m.Store = store{m.values}
	return m
}

// listed makes a model from each state's value and steps.
func listed(values []ir.Value, steps ...[]step) *model {
	return newModel(1, func(s int) ir.Value { return values[s] }, func(s int) []step { return steps[s] })
}

// randomModel has up to three actors, with two sites of choice each, which may be nested.
func randomModel(r *rand.Rand) *model {
	size, actors, chooses := 2+r.IntN(6), 1+r.IntN(3), r.IntN(3) > 0
	var branch func(actor int, before []graph.Choice) []step
	branch = func(actor int, before []graph.Choice) []step {
		if !chooses || r.IntN(2+4*len(before)) > 0 {
			return []step{{actor, r.IntN(size), before}}
		}
		var steps []step
		site := r.IntN(2)
		for i := range 2 + site {
			steps = append(steps, branch(actor, append(before[:len(before):len(before)], graph.Choice{Site: site, Index: i, Of: 2 + site}))...)
		}
		return steps
	}
	return newModel(1+r.IntN(2), func(int) ir.Value { return r.Int64N(8) }, func(int) (steps []step) {
		for actor := range actors {
			if r.IntN(5) > 0 {
				steps = append(steps, branch(actor, nil)...)
			}
		}
		return steps
	})
}

// randomRichModel has an instance that takes two messages in any order, which may be lost or
// duplicated, and a made actor with two strands, which may crash. In some models a few steps
// fail, some states are not expanded, or the labels of a hundred other actors come first.
func randomRichModel(r *rand.Rand) *model {
	size, fails, lossy := 2+r.IntN(6), r.IntN(4) == 0, r.IntN(2) == 0
	m := newRichModel(1, func(int) ir.Value { return r.Int64N(8) }, func(int) (steps []richStep) {
		add := func(label graph.Label, oneIn int) bool {
			to := r.IntN(size)
			if r.IntN(oneIn) > 0 {
				return false
			} else if fails && r.IntN(8) == 0 {
				to = -1
			}
			steps = append(steps, richStep{label, to})
			return true
		}
		for id := range uint64(2) {
			if add(graph.Label{Task: 1 + id, Handles: 1 + id}, 2) && lossy {
				add(graph.Label{Task: 1 + id, Action: trace.Lose}, 1)
				add(graph.Label{Task: 1 + id, Handles: 1 + id, Action: trace.Duplicate}, 3)
			}
			add(graph.Label{Actor: ir.MadeActor(1, 0, 70), Task: id, Resumed: true}, 2)
		}
		if add(graph.Label{Actor: 1, Choices: either(0, 0)}, 3) {
			add(graph.Label{Actor: 1, Choices: either(0, 1)}, 1)
		}
		add(graph.Label{Actor: ir.MadeActor(1, 0, 70), Action: trace.Crash}, 3)
		return steps
	})
	// A move names its edge by the label's number.
	others := 100 * r.IntN(2)
	for _, edges := range [][]graph.Edge{m.Starts, m.Edges} {
		for i := range edges {
			edges[i].Label += uint32(others)
		}
	}
	for place := range others {
		m.Labels = slices.Insert(m.Labels, 0, graph.Label{Actor: ir.MadeActor(0, 0, place)})
	}
	for i := range m.Labels {
		m.Labels[i].Offer = i
	}
	if r.IntN(3) == 0 {
		m.Graph = m.Prefix(r.IntN(m.States))
	}
	return m
}

func (m *model) refute(f *ir.Formula, fairness ir.Fairness) (*Counterexample, error) {
	return Refute(context.Background(), m.program, m.Graph, claim(f), fairness, 0)
}

func claim(f *ir.Formula) ir.Property {
	return ir.Property{Name: "Claim", Kind: ir.LTL, Formula: f, Span: f.Span}
}

func spanOf(text string) source.Span {
	return source.Span{File: source.NewFile("claim", text), End: len(text)}
}

var bits = &ir.Load{Space: ir.State, VarType: ir.Type{Kind: ir.Int}}

// bit returns the atom bn.
func bit(n int) *ir.Formula {
	test := apply(ir.Ne, apply(ir.And, bits, number(1<<n)), number(0))
	return &ir.Formula{Atom: test, Span: spanOf(fmt.Sprint("b", n))}
}

func join(op ir.Temporal, x, y *ir.Formula) *ir.Formula { return &ir.Formula{Op: op, X: x, Y: y} }

// form applies an operator to one or two formulas.
func form(op ir.Temporal, operands ...*ir.Formula) *ir.Formula {
	f := &ir.Formula{Op: op, X: operands[0]}
	text := f.X.Span.Text()
	if len(operands) > 1 {
		f.Y = operands[1]
		text += ", " + f.Y.Span.Text()
	}
	f.Span = spanOf([]string{"", "!", "and", "or", "X", "G", "F", "U", "W", "R"}[op] + "(" + text + ")")
	return f
}

func always(f *ir.Formula) *ir.Formula     { return form(ir.Always, f) }
func eventually(f *ir.Formula) *ir.Formula { return form(ir.Eventually, f) }
func not(f *ir.Formula) *ir.Formula        { return form(ir.Negation, f) }
func implies(x, y *ir.Formula) *ir.Formula { return form(ir.Disjunction, not(x), y) }

// randomFormula has up to so many temporal operators. It favours G and F, on which fairness bears.
func randomFormula(r *rand.Rand, temporal int) *ir.Formula {
	if temporal == 0 && r.IntN(4) > 0 {
		return bit(r.IntN(3))
	}
	ops := []ir.Temporal{
		ir.Negation, ir.Conjunction, ir.Disjunction, ir.Next, ir.Until, ir.WeakUntil, ir.Release,
		ir.Always, ir.Always, ir.Eventually, ir.Eventually, ir.Eventually,
	}
	if temporal == 0 {
		ops = ops[:3]
	}
	op := ops[r.IntN(len(ops))]
	if op >= ir.Next {
		temporal--
	}
	switch op {
	case ir.Negation, ir.Next, ir.Always, ir.Eventually:
		return form(op, randomFormula(r, temporal))
	}
	left := r.IntN(temporal + 1)
	return form(op, randomFormula(r, left), randomFormula(r, temporal-left))
}
