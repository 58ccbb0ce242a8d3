// Package lasso evaluates, shortens and explains one endless run.
//
// It reads formulas by their definitions and knows nothing of automata, so it is a
// second opinion on every counterexample, and the judge of every shortening.
package lasso

import (
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/properties/internal/budget"
	"acton/properties/internal/fair"
)

// Lasso is a stem and then a cycle that repeats for ever. Position i of the run is the
// state Path[i].To, after i steps.
type Lasso struct {
	// Path starts with an edge of Graph.Starts, and ends in the state at position Loop.
	Path []graph.Edge
	Loop int
}

// Truth says whether an atom holds in a state.
type Truth func(atom ir.Expr, state uint32) bool

// Cycle returns the edges that repeat. There are none if the run stops.
func (l Lasso) Cycle() []graph.Edge { return l.Path[l.Loop+1:] }

// positions returns how many different positions the run has.
func (l Lasso) positions() int { return max(len(l.Path)-1, l.Loop+1) }

func (l Lasso) after(position int) int {
	if position+1 == l.positions() {
		return l.Loop
	}
	return position + 1
}

// Refutes reports whether the run is fair, and f is false at its start.
func (l Lasso) Refutes(f *ir.Formula, truth Truth, fairness *fair.Tally) bool {
	return fairness.Cycle(l.Cycle()).Fair() && !l.values(f, truth)[0]
}

// values returns the value of a formula at each position.
func (l Lasso) values(f *ir.Formula, truth Truth) []bool {
	var x, y []bool
	if f.X != nil {
		x = l.values(f.X, truth)
	}
	if f.Y != nil {
		y = l.values(f.Y, truth)
	}
	v := make([]bool, l.positions())
	// The first round of the cycle settles its first position, and the second all others.
	later := f.Op == ir.Always || f.Op == ir.WeakUntil || f.Op == ir.Release
	for _, first := range []int{l.Loop, 0} {
		for i := len(v) - 1; i >= first; i-- {
			switch f.Op {
			case ir.Atom:
				v[i] = truth(f.Atom, l.Path[i].To)
			case ir.Negation:
				v[i] = !x[i]
			case ir.Conjunction:
				v[i] = x[i] && y[i]
			case ir.Disjunction:
				v[i] = x[i] || y[i]
			case ir.Next:
				v[i] = x[l.after(i)]
			case ir.Always:
				v[i] = x[i] && later
			case ir.Eventually:
				v[i] = x[i] || later
			case ir.Until, ir.WeakUntil:
				v[i] = y[i] || x[i] && later
			case ir.Release:
				v[i] = y[i] && (x[i] || later)
			}
			later = v[i]
		}
	}
	return v
}

func size(f *ir.Formula) (n int) {
	f.Walk(func(*ir.Formula) { n++ })
	return n
}

// PathTo returns a shortest path to a state. States are numbered breadth first, so
// a state's lowest predecessor is on one.
func PathTo(b budget.Budget, g *graph.Graph, target uint32) ([]graph.Edge, error) {
	type arrival struct {
		from, label uint32
		known       bool
	}
	arrivals, err := budget.Make[arrival](&b, int(target)+1)
	if err != nil {
		return nil, err
	}
	note := func(from uint32, edges []graph.Edge) {
		for _, e := range edges {
			if e.To <= target && !arrivals[e.To].known {
				arrivals[e.To] = arrival{from, e.Label, true}
			}
		}
	}
	const nowhere = graph.Failed
	note(nowhere, g.Starts)
	for state := uint32(0); !arrivals[target].known; state++ {
		note(state, g.Out(state))
	}
	var path []graph.Edge
	for state := target; state != nowhere; state = arrivals[state].from {
		if err := budget.Push(&b, &path, graph.Edge{To: state, Label: arrivals[state].label}); err != nil {
			return nil, err
		}
	}
	slices.Reverse(path)
	return path, nil
}
