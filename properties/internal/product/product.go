// Package product searches the product of a state graph and an automaton for a fair
// accepting cycle.
//
// The product is never stored. A node is a number made of a state and an automaton
// state, and its edges are read off the graph's. One sweep in the order of the states
// marks the nodes that can be reached, at a bit each. Only those that have a cycling
// move are numbered and split into strongly connected components. A component that is
// unfair to a choice loses that choice's edges and is split again, as for any Streett
// condition. Last, breadth-first searches find the nearest good component and a way round it.
package product

import (
	"math/bits"

	"acton/internal/graph"
	"acton/internal/ir"
	"acton/properties/internal/bitset"
	"acton/properties/internal/buchi"
	"acton/properties/internal/budget"
	"acton/properties/internal/fair"
)

// Product is a whole graph, and an automaton that reads the letters of its states.
type Product struct {
	Graph     *graph.Graph
	Steps     *fair.Steps
	Letters   []uint32 // by state
	Automaton *buchi.Automaton
}

// node is a state of the graph, then in the low bits the automaton's state before it reads that state.
type node = uint64

type search struct {
	Product
	budget *budget.Budget
	shift  uint8
	stay   [1]graph.Edge

	cyclers bitset.Ranked // the reachable nodes that have a cycling move
	status  []uint32      // by rank among those
	stack   []node
	frames  []frame
	needs   needs
	owed    uint64                 // the actors, as bits, that a cycle must be fair to
	good    uint32                 // how many good components there are
	bans    map[uint32][]fair.Site // by status: the choices that a good component must avoid
}

// Find returns a fair run that the automaton accepts, or nil. The path starts with one
// of Graph.Starts and ends in the state that path[loop] leads to, which for a run
// that stops is its last edge.
func (p Product) Find(b *budget.Budget, f ir.Fairness) (path []graph.Edge, loop int, err error) {
	s, err := p.search(b, f)
	if err != nil || s.good == 0 {
		return nil, 0, err
	}
	return s.lasso()
}

// Exists reports whether Find would find a run.
func (p Product) Exists(b *budget.Budget, f ir.Fairness) (bool, error) {
	s, err := p.search(b, f)
	return s.good > 0, err
}

func (p Product) search(b *budget.Budget, f ir.Fairness) (*search, error) {
	s := &search{Product: p, budget: b, needs: needs{Tally: p.Steps.Tally(f)}, bans: map[uint32][]fair.Site{}}
	if p.Automaton.States == 0 {
		return s, nil
	}
	if f != ir.FairNone {
		s.owed = ^uint64(0)
	}
	s.shift = uint8(bits.Len(uint(p.Automaton.States - 1)))
	cyclers, err := s.reach()
	if err != nil {
		return s, err
	}
	if s.cyclers, err = cyclers.Ranked(b); err != nil {
		return s, err
	}
	if s.status, err = budget.Make[uint32](b, s.cyclers.Len); err != nil {
		return s, err
	}
	for n := range cyclers.All() {
		if err := s.decompose(n, nil); err != nil {
			return s, err
		}
	}
	return s, nil
}

func (s *search) node(state, automaton uint32) node {
	return node(state)<<(s.shift&63) | node(automaton)
}

func (s *search) state(n node) uint32 { return uint32(n >> (s.shift & 63)) }

// reading returns a node's automaton state and the letter that it reads.
func (s *search) reading(n node) (automaton, letter uint32) {
	return uint32(n & (1<<(s.shift&63) - 1)), s.Letters[s.state(n)]
}

// out returns the edges of a node's state, which are good until the next call.
func (s *search) out(n node) []graph.Edge {
	state := s.state(n)
	if edges := s.Graph.Out(state); len(edges) > 0 {
		return edges
	}
	s.stay[0] = graph.Edge{To: state, Label: s.Steps.Stay}
	return s.stay[:]
}

func (s *search) newSet() (bitset.Set, error) {
	return bitset.New(s.budget, s.node(uint32(s.Graph.States), 0))
}

// reach returns the reachable nodes that have a cycling move. It takes nodes in order,
// which reads the graph from end to end; only those found behind the sweep wait on a stack.
func (s *search) reach() (bitset.Set, error) {
	reached, err := s.newSet()
	if err != nil {
		return nil, err
	}
	cyclers, err := s.newSet()
	if err != nil {
		return nil, err
	}
	for _, e := range s.Graph.Starts {
		reached.Add(s.node(e.To, 0))
	}
	for sweep := range reached.All() {
		for n := sweep; ; {
			if len(s.Automaton.Cycling(s.reading(n))) > 0 {
				cyclers.Add(n)
			}
			if err := s.spread(n, sweep, reached); err != nil {
				return nil, err
			}
			if len(s.stack) == 0 {
				break
			}
			n, s.stack = s.stack[len(s.stack)-1], s.stack[:len(s.stack)-1]
		}
	}
	return cyclers, nil
}

func (s *search) spread(n, sweep node, reached bitset.Set) error {
	edges := s.out(n)
	for _, m := range s.Automaton.Moves(s.reading(n)) {
		for _, e := range edges {
			to := s.node(e.To, m.To)
			if to < sweep && !reached.Has(to) {
				if err := budget.Push(s.budget, &s.stack, to); err != nil {
					return err
				}
			}
			reached.Add(to)
		}
	}
	return s.budget.Tick()
}
