package product

import (
	"slices"

	"acton/properties/internal/budget"
	"acton/properties/internal/fair"
)

// A node's status is unseen, then its height on the stack from 1, and in the end
// either useless or the number of its good component, from firstGood up.
const (
	unseen    = 0
	firstGood = 1 << 31
	useless   = ^uint32(0)
)

// frame is a node whose edges the depth-first search is going through.
type frame struct {
	height     uint32
	low        uint32 // the least height that it is known to reach; more than height if on no cycle
	move, edge uint32 // the next to try

	// Actors as bits, gathered on the way so that most unfair components need no second look.
	enabled uint64 // can step in this state
	served  uint64 // step or cannot step in what the node's subtree adds to the component
	arrival uint64 // takes the edge to the child that is being explored
}

func (s *search) statusOf(n node) uint32 {
	if !s.cyclers.Has(n) {
		return useless
	}
	return s.status[s.cyclers.Rank(n)]
}

func (s *search) setStatus(nodes []node, status uint32) {
	for _, n := range nodes {
		s.status[s.cyclers.Rank(n)] = status
	}
}

// decompose judges every component that an unseen node reaches without a banned choice.
// It is Tarjan's method with an explicit stack.
func (s *search) decompose(root node, banned []fair.Site) error {
	if s.statusOf(root) != unseen {
		return nil
	}
	base := len(s.frames)
	err := s.enter(root)
	for err == nil && len(s.frames) > base {
		top := len(s.frames) - 1
		if child, found := s.advance(&s.frames[top], banned); found {
			err = s.enter(child)
			continue
		}
		done := s.frames[top]
		s.frames = s.frames[:top]
		done.served |= ^done.enabled
		if done.low < done.height {
			parent := &s.frames[top-1]
			parent.low = min(parent.low, done.low)
			parent.served |= done.served | parent.arrival
			continue
		}
		members := s.stack[done.height-1:]
		if done.low == done.height && s.owed&^done.served == 0 {
			err = s.judge(members, banned)
		} else {
			s.setStatus(members, useless)
		}
		s.stack = s.stack[:done.height-1]
	}
	return err
}

func (s *search) enter(n node) error {
	if err := budget.Push(s.budget, &s.stack, n); err != nil {
		return err
	}
	height := uint32(len(s.stack))
	s.status[s.cyclers.Rank(n)] = height
	if err := budget.Push(s.budget, &s.frames, frame{height: height, low: height + 1}); err != nil {
		return err
	}
	return s.budget.Tick()
}

// advance goes on through a frame's edges as far as the next unseen node.
func (s *search) advance(f *frame, banned []fair.Site) (child node, found bool) {
	n := s.stack[f.height-1]
	edges, moves := s.out(n), s.Automaton.Cycling(s.reading(n))
	for ; int(f.move) < len(moves); f.move, f.edge = f.move+1, 0 {
		target := moves[f.move].To
		for i, e := range edges[f.edge:] {
			actor := s.Steps.Bit(e.Label)
			f.enabled |= actor
			if banned != nil && s.Steps.Uses(e.Label, banned) {
				continue
			}
			to := s.node(e.To, target)
			status := s.statusOf(to)
			if status == unseen {
				f.edge, f.arrival = f.edge+uint32(i)+1, actor
				return to, true
			}
			if status < firstGood {
				f.low, f.served = min(f.low, status), f.served|actor
			}
		}
	}
	return 0, false
}

// judge gives the members of a component, which has a cycle, their last status.
func (s *search) judge(members []node, banned []fair.Site) error {
	if err := s.tally(members, banned); err != nil {
		return err
	}
	// No part of a component can supply a step or a move that the whole lacks.
	if _, starved := s.needs.Starved(); starved || !s.needs.accepting() {
		s.setStatus(members, useless)
		return nil
	}
	if biased := s.needs.Biased(); len(biased) > 0 {
		return s.refine(members, slices.Concat(banned, biased))
	}
	status := firstGood + s.good
	s.good++
	s.setStatus(members, status)
	if banned == nil {
		return nil
	}
	s.bans[status] = banned
	const bytesPerEntry = 64
	return s.budget.Take(bytesPerEntry)
}

// tally gathers a component's states and inner edges. An edge that is not banned
// leads either to a member or to a node that has its last status. It stops once the verdict is sure.
func (s *search) tally(members []node, banned []fair.Site) error {
	s.needs.reset()
	for _, n := range members {
		s.needs.Visit(s.state(n))
		edges := s.out(n)
		for _, m := range s.Automaton.Cycling(s.reading(n)) {
			for _, e := range edges {
				if s.statusOf(s.node(e.To, m.To)) < firstGood && !s.Steps.Uses(e.Label, banned) {
					s.needs.Take(e.Label)
					s.needs.move(m)
				}
			}
		}
		if err := s.budget.Tick(); err != nil || s.needs.accepting() && s.needs.Settled() {
			return err
		}
	}
	return nil
}

// refine splits a component again, without choices that no cycle in it can be fair to.
// Each level bans another site, so the program's text bounds this recursion.
func (s *search) refine(members []node, banned []fair.Site) error {
	if len(s.stack)+len(members) >= firstGood-1 {
		return budget.ErrMemory
	}
	s.setStatus(members, unseen)
	for _, n := range members {
		if err := s.decompose(n, banned); err != nil {
			return err
		}
	}
	return nil
}
