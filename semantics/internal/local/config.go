package local

import (
	"cmp"
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
)

// Import interns a configuration, less what the store forgets.
func (s *Stepper) Import(config ir.Config) *Node {
	n := &Node{Actors: make([]Actor, s.FixedSlots())}
	for _, actor := range config {
		slot := s.SlotOf(actor.Actor)
		s.Reach(n, slot)
		own, class := &n.Actors[slot], s.At(slot).Class
		vars, frame := slices.Clone(actor.Vars), slices.Clone(actor.Frame)
		if class != nil && actor.Life != ir.Absent {
			vars = class.Forget(vars, frame)
		}
		own.Core = s.CoreWith(slot, vars, frame, Status{Life: actor.Life, Clock: actor.Clock, Duplicate: actor.Duplicate})
		for _, e := range actor.Mailbox {
			if e.Args = slices.Clone(e.Args); e.Index == ir.ReplyMessage && !s.Real {
				e.Sender = ir.Nobody
			}
			own.Box = append(own.Box, s.Post(slot, &e))
		}
		s.Policy.Sort(own.Box)
		if own.Box = slices.Clip(own.Box); s.Fills {
			s.NoteFill(slot, len(actor.Mailbox))
		}
	}
	return n
}

// Reach lengthens a node so that it has a slot. The actors that it gains are absent.
func (s *Stepper) Reach(n *Node, slot int) {
	for len(n.Actors) <= slot {
		n.Actors = append(slices.Clip(n.Actors), Actor{Core: s.Absent(len(n.Actors))})
	}
}

// Present appends the slots of a node's actors in an order that is the same in every run:
// all instances, and then by name those actors made at run time that are there.
func (s *Stepper) Present(slots []int, n *Node) []int {
	for slot := range s.Actors {
		slots = append(slots, slot)
	}
	first := len(slots)
	for slot := s.FixedSlots(); slot < len(n.Actors); slot++ {
		if n.Actors[slot].Core.Life != ir.Absent {
			slots = append(slots, slot)
		}
	}
	slices.SortFunc(slots[first:], func(a, b int) int { return cmp.Compare(s.At(a).Number, s.At(b).Number) })
	return slots
}

// Export returns a node as plain values.
func (s *Stepper) Export(n *Node) ir.Config {
	slots := s.Present(nil, n)
	if s.General {
		slots = append(slots, s.Environment())
	}
	config := make(ir.Config, len(slots))
	for i, slot := range slots {
		core := n.Actors[slot].Core
		config[i] = ir.ActorState{
			Actor: s.At(slot).Number, Life: core.Life, Clock: core.Clock, Duplicate: core.Duplicate, Vars: core.Vars, Frame: core.Frame,
		}
		for _, m := range n.Actors[slot].Box {
			config[i].Mailbox = append(config[i].Mailbox, m.Envelope)
		}
	}
	return config
}

// Hash is a hash of a node's content, which does not depend on the slots that names were given.
func (s *Stepper) Hash(n *Node) uint64 {
	fixed := Node{Actors: n.Actors[:s.FixedSlots()]}
	hash := fixed.Hash()
	for slot := len(fixed.Actors); slot < len(n.Actors); slot++ {
		if a := &n.Actors[slot]; a.Core.Life != ir.Absent {
			hash += space.Mix(a.Hash(), uint64(s.At(slot).Number))
		}
	}
	return hash
}
