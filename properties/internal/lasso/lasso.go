// Package lasso evaluates, shortens and explains one run: a lasso, or a finite prefix.
//
// It reads formulas by their definitions and knows nothing of automata, so it is an
// independent check of every counterexample, and of every shortening.
package lasso

import (
	"errors"
	"slices"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/properties/internal/budget"
	"acton/properties/internal/fair"
)

// NoLoop is the Loop of a finite run that may go on in any way.
const NoLoop = -1

// Run is a stem and then a cycle that repeats for ever, or only a stem. Position i of the
// run is the state Path[i].To, after i steps.
type Run struct {
	// Path starts with an edge of Graph.Starts. In a lasso it ends in the state at position Loop.
	Path []graph.Edge
	Loop int
}

// Cycle returns the edges that repeat. There are none if the run stops or is finite.
func (r Run) Cycle() []graph.Edge {
	if r.Loop == NoLoop {
		return nil
	}
	return r.Path[r.Loop+1:]
}

// positions returns how many different positions the run has.
func (r Run) positions() int { return len(r.Path) - min(1, len(r.Cycle())) }

// after returns the position that follows one, or NoLoop at the end of a finite run.
func (r Run) after(position int) int {
	if position+1 == r.positions() {
		return r.Loop
	}
	return position + 1
}

// Checker holds runs of one graph against formulas. Once its budget has run out, it
// finds that no run refutes anything.
type Checker struct {
	Graph  *graph.Graph
	Atoms  map[ir.Expr]budget.Set // the states in which each is true
	Tally  *fair.Tally
	Budget budget.Budget
}

// Refutes reports whether a run is fair, and f is sure to be false at its start.
func (c *Checker) Refutes(r Run, f *ir.Formula) bool {
	return c.Tally.Cycle(r.Cycle()).Fair() && c.values(r, f)[0] == no && c.Budget.Tick() == nil
}

// truth is a value of Kleene's three-valued logic, in which "and" is min and "or" is max.
// Only a finite run leaves anything unknown.
type truth int8

const (
	no truth = iota - 1
	unknown
	yes
)

func truthOf(b bool) truth {
	if b {
		return yes
	}
	return no
}

// values returns the value of a formula at each position.
func (c *Checker) values(r Run, f *ir.Formula) []truth {
	if c.Budget.Tick() != nil {
		return make([]truth, r.positions())
	}
	var x, y []truth
	if f.X != nil {
		x = c.values(r, f.X)
	}
	if f.Y != nil {
		y = c.values(r, f.Y)
	}
	v, atom := make([]truth, r.positions()), c.Atoms[f.Atom]
	if c.Budget.Work(len(v)) != nil {
		return v
	}
	// Positions are taken from the last to the first. The first round of a cycle settles its
	// first position, and the second all others.
	later, rounds := truthOf(f.Op == ir.Always || f.Op == ir.WeakUntil || f.Op == ir.Release), []int{r.Loop, 0}
	if r.Loop == NoLoop {
		later, rounds = unknown, rounds[1:]
	}
	for _, first := range rounds {
		for i := len(v) - 1; i >= first; i-- {
			switch f.Op {
			case ir.Atom:
				v[i] = truthOf(atom.Has(uint64(r.Path[i].To)))
			case ir.Negation:
				v[i] = -x[i]
			case ir.Conjunction:
				v[i] = min(x[i], y[i])
			case ir.Disjunction:
				v[i] = max(x[i], y[i])
			case ir.Next:
				if next := r.after(i); next != NoLoop {
					v[i] = x[next]
				}
			case ir.Always:
				v[i] = min(x[i], later)
			case ir.Eventually:
				v[i] = max(x[i], later)
			case ir.Until, ir.WeakUntil:
				v[i] = max(y[i], min(x[i], later))
			case ir.Release:
				v[i] = min(y[i], max(x[i], later))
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

// pathTo returns a shortest path to a state. States are numbered breadth first, so
// a state's lowest predecessor is on one.
func pathTo(b budget.Budget, g *graph.Graph, target uint32) ([]graph.Edge, error) {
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
		if int(state) >= g.Expanded() {
			return nil, errors.New("no step leads to the state")
		}
		note(state, g.Out(state))
		if err := b.Tick(); err != nil {
			return nil, err
		}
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
