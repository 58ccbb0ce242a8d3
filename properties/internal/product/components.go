package product

import (
	"slices"

	"acton/internal/graph"
	"acton/internal/graph/scc"
	"acton/properties/internal/buchi"
	"acton/properties/internal/budget"
	"acton/properties/internal/fair"
)

// rejected is the label of a component that holds no fair accepting cycle as a whole.
const rejected = 0

// remainders are what is left of the components that did not meet a duty.
type remainders struct {
	ranks []uint32 // of all of them, end to end
	list  []remainder
}

type remainder struct {
	size   int
	banned []fair.Duty
}

// decompose labels every candidate. Each round bans at least one more duty, so the rounds end.
func (s *search) decompose() (err error) {
	s.components, err = scc.New(scc.Graph{Nodes: s.candidates.Len, Arcs: s.arcs, Found: s.classify, Spend: s.budget.Take})
	if err == nil {
		err = s.components.All()
	}
	for spare := (remainders{}); err == nil && len(s.unsettled.list) > 0; {
		spare, s.unsettled = s.unsettled, remainders{spare.ranks[:0], spare.list[:0]}
		err = s.splitAgain(spare)
	}
	return err
}

func (s *search) splitAgain(all remainders) error {
	for _, r := range all.list {
		ranks := all.ranks[:r.size]
		all.ranks, s.banned = all.ranks[r.size:], r.banned
		s.components.Forget(ranks)
		for _, rank := range ranks {
			if err := s.components.From(rank); err != nil {
				return err
			}
		}
	}
	return nil
}

// target returns the rank of the candidate that an edge and a move lead to, if they lead to one.
func (s *search) target(e graph.Edge, m buchi.Move) (rank uint32, ok bool) {
	to := s.node(e.To, m.To)
	if e.To == graph.Failed || !s.candidates.Has(to) {
		return 0, false
	}
	return s.candidates.Rank(to), true
}

// arcs marks each arc with the tasks that it is fair to: the one that steps, and those that
// cannot. Most unfair components then lack a mark, and need no second look.
func (s *search) arcs(arcs []scc.Arc, rank uint32) ([]scc.Arc, error) {
	n := s.candidates.Member(rank)
	edges := s.out(n)
	var enabled uint32
	for _, e := range edges {
		enabled |= s.Steps.Bits(e.Label).Enables
	}
	for _, m := range s.Automaton.Cycling(s.reading(n)) {
		for _, e := range edges {
			if to, ok := s.target(e, m); ok && (s.banned == nil || !s.Steps.Takes(e.Label, s.banned)) {
				arcs = append(arcs, scc.Arc{To: to, Marks: ^enabled | s.Steps.Bits(e.Label).Serves})
			}
		}
	}
	return arcs, s.budget.Work(1 + len(arcs))
}

// classify returns the label of a component.
func (s *search) classify(c scc.Component) (uint32, error) {
	if !c.Cyclic || ^c.Marks != 0 {
		return rejected, nil
	}
	if err := s.tally(c.Nodes); err != nil {
		return rejected, err
	}
	// No part of a component can supply a step or a move that the whole lacks.
	if _, starved := s.needs.Starved(); starved || !s.needs.accepting() {
		return rejected, nil
	}
	if unmet := s.needs.Unmet(); len(unmet) > 0 {
		return rejected, s.keepRemainder(c.Nodes, unmet)
	}
	err := budget.Push(s.budget, &s.accepted, s.banned)
	return uint32(len(s.accepted)), err
}

// tally gathers a component's states and inner edges. It stops once the verdict is sure.
func (s *search) tally(ranks []uint32) error {
	s.needs.reset()
	for _, rank := range ranks {
		n := s.candidates.Member(rank)
		s.needs.Visit(s.state(n))
		edges := s.out(n)
		for _, m := range s.Automaton.Cycling(s.reading(n)) {
			for _, e := range edges {
				if to, ok := s.target(e, m); ok && s.components.Inside(to) && !s.Steps.Takes(e.Label, s.banned) {
					s.needs.Take(e.Label)
					s.needs.move(m)
				}
			}
		}
		if err := s.budget.Work(len(edges)); err != nil || s.needs.accepting() && s.needs.Settled() {
			return err
		}
	}
	return nil
}

// keepRemainder queues a component without the states and steps that raise its unmet duties.
func (s *search) keepRemainder(ranks []uint32, unmet []fair.Duty) error {
	r := remainder{banned: slices.Concat(s.banned, unmet)}
	slices.Sort(r.banned)
	for _, rank := range ranks {
		if !s.Steps.Offers(s.state(s.candidates.Member(rank)), unmet) {
			r.size++
			if err := budget.Push(s.budget, &s.unsettled.ranks, rank); err != nil {
				return err
			}
		}
		if err := s.budget.Tick(); err != nil {
			return err
		}
	}
	if r.size == 0 {
		return nil
	}
	if err := s.budget.Take(4 * int64(len(r.banned))); err != nil {
		return err
	}
	return budget.Push(s.budget, &s.unsettled.list, r)
}

// label returns the label of a node's component.
func (s *search) label(n node) uint32 {
	if !s.candidates.Has(n) {
		return rejected
	}
	return s.components.Label(s.candidates.Rank(n))
}

// needs tells what a set of product edges lacks to be fair and accepting.
type needs struct {
	*fair.Tally
	moved     bool
	postponed []int32 // the eventualities that every move so far has put off
}

func (n *needs) reset() {
	n.Reset()
	n.moved, n.postponed = false, nil
}

func (n *needs) move(m buchi.Move) {
	if !n.moved {
		n.moved, n.postponed = true, m.Postponed
	} else if len(n.postponed) > 0 {
		n.postponed = buchi.Common(n.postponed, m.Postponed)
	}
}

func (n *needs) accepting() bool { return n.moved && len(n.postponed) == 0 }

func (n *needs) wants(e graph.Edge, m buchi.Move) bool {
	return len(buchi.Common(n.postponed, m.Postponed)) < len(n.postponed) || n.Wants(e)
}
