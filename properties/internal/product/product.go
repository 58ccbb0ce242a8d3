// Package product searches the product of a state graph and a Büchi automaton for a fair
// run that the automaton accepts. This is the emptiness check of automata-based model checking.
//
// The product is never stored. A node is a number made of a state and an automaton state,
// and its edges are read off the graph's. The check has three passes.
//
//  1. A sweep in the order of the states marks the nodes that can be reached, at a bit each.
//  2. Those that can lie on an accepting cycle are split into strongly connected components.
//     A run can stay in a component for ever and use all of it, so the component holds a
//     counterexample if its edges together are accepting and fair. If they only leave a duty of
//     strong fairness unmet, a cycle may still avoid raising it. So what raises it is removed,
//     and the rest is split again, as in Emerson and Lei's method for Streett conditions.
//  3. Breadth-first searches find the nearest such component, and a way round it.
//
// A run that stops needs no cycle: the automaton knows where it accepts one letter repeated
// for ever. The graph may be partial. Cycles pass only through states whose steps are all
// known, so a run that is found is a fair run of the whole model.
package product

import (
	"math/bits"

	"acton/internal/graph"
	"acton/internal/graph/scc"
	"acton/properties/internal/buchi"
	"acton/properties/internal/budget"
	"acton/properties/internal/fair"
	"acton/properties/internal/lasso"
)

// Product is a graph, and an automaton that reads the letters of its states.
type Product struct {
	Graph     *graph.Graph
	Steps     *fair.Steps
	Letters   Letters
	Automaton *buchi.Automaton
}

// Letters holds the letter of each state in one of two lists. Most alphabets need only the narrow one.
type Letters struct {
	Narrow []uint8
	Wide   []uint32
}

func (l *Letters) of(state uint32) uint32 {
	if l.Wide != nil {
		return l.Wide[state]
	}
	return uint32(l.Narrow[state])
}

// node is a state of the graph, then in the low bits the automaton's state before it reads that state.
type node = uint64

type search struct {
	Product
	budget   *budget.Budget
	shift    uint8
	expanded uint32

	// What the sweep finds.
	candidates budget.Ranked // the nodes that can be reached and have a cycling move
	stops      bool          // some accepted run stops
	badPrefix  bool          // some finite run is accepted however it goes on

	components *scc.Search // over the ranks of the candidates
	needs      needs
	banned     []fair.Duty   // in the component that is being split
	unsettled  remainders    // what is left to split again
	accepted   [][]fair.Duty // by a component's label minus 1: the duties that a cycle in it must avoid
}

// Find returns a run that the automaton accepts: a fair lasso if there is one, and else a
// shortest finite run that is accepted however it goes on. Its Path is nil if there is neither.
func (p Product) Find(b *budget.Budget) (lasso.Run, error) {
	s, err := p.search(b)
	if err != nil || !s.found() {
		return lasso.Run{}, err
	}
	return s.run()
}

// Exists reports whether Find would find a run.
func (p Product) Exists(b *budget.Budget) (bool, error) {
	s, err := p.search(b)
	return err == nil && s.found(), err
}

func (s *search) hasLasso() bool { return s.stops || len(s.accepted) > 0 }
func (s *search) found() bool    { return s.hasLasso() || s.badPrefix }

func (p Product) search(b *budget.Budget) (*search, error) {
	s := &search{Product: p, budget: b, expanded: uint32(p.Graph.Expanded()), needs: needs{Tally: p.Steps.Tally()}}
	if p.Automaton.States == 0 {
		return s, nil
	}
	s.shift = uint8(bits.Len(uint(p.Automaton.States - 1)))
	candidates, err := s.sweep()
	if err != nil {
		return s, err
	}
	if s.candidates, err = candidates.Ranked(b); err != nil {
		return s, err
	}
	return s, s.decompose()
}

func (s *search) node(state, automaton uint32) node {
	return node(state)<<(s.shift&63) | node(automaton)
}

func (s *search) state(n node) uint32 { return uint32(n >> (s.shift & 63)) }

// reading returns a node's automaton state and the letter that it reads.
func (s *search) reading(n node) (automaton, letter uint32) {
	return uint32(n & (1<<(s.shift&63) - 1)), s.Letters.of(s.state(n))
}

// out returns the known edges of a node's state. Some may lead to graph.Failed.
func (s *search) out(n node) []graph.Edge {
	if state := s.state(n); state < s.expanded {
		return s.Graph.Out(state)
	}
	return nil
}

// acceptsStop reports whether a run may stop at a node, and is then accepted.
func (s *search) acceptsStop(n node) bool {
	return s.Automaton.AcceptsRepeated(s.reading(n)) && s.state(n) < s.expanded && s.Graph.Stops(s.state(n))
}

func (s *search) newSet(b *budget.Budget) (budget.Set, error) {
	return budget.NewSet(b, s.node(uint32(s.Graph.States), 0))
}

// sweep returns the candidates. It takes nodes in order, which reads the graph from end to
// end; only the nodes that are found behind the sweep wait on a stack.
func (s *search) sweep() (budget.Set, error) {
	candidates, err := s.newSet(s.budget)
	if err != nil {
		return nil, err
	}
	scratch := *s.budget
	reached, err := s.newSet(&scratch)
	if err != nil {
		return nil, err
	}
	for _, e := range s.Graph.Starts {
		if e.To != graph.Failed {
			reached.Add(s.node(e.To, 0))
		}
	}
	var behind []node
	for front := range reached.All() {
		for n := front; ; n, behind = behind[len(behind)-1], behind[:len(behind)-1] {
			automaton, letter := s.reading(n)
			edges, moves := s.out(n), s.Automaton.Moves(automaton, letter)
			if len(edges) > 0 && len(s.Automaton.Cycling(automaton, letter)) > 0 {
				candidates.Add(n)
			}
			s.stops = s.stops || s.acceptsStop(n)
			s.badPrefix = s.badPrefix || s.Automaton.AcceptsAnyRest(automaton, letter)
			for _, m := range moves {
				for _, e := range edges {
					if e.To == graph.Failed {
						continue
					}
					to := s.node(e.To, m.To)
					if to < front && !reached.Has(to) {
						if err := budget.Push(&scratch, &behind, to); err != nil {
							return nil, err
						}
					}
					reached.Add(to)
				}
			}
			if err := scratch.Work(1 + len(edges)); err != nil {
				return nil, err
			}
			if len(behind) == 0 {
				break
			}
		}
	}
	return candidates, nil
}
