package local

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/internal/trace"
	"acton/semantics/internal/vm"
)

// Actor is one instance's state. Its Box is never changed in place.
type Actor struct {
	Core *Core
	Box  []*Message
}

// Busy reports whether the actor is in the middle of a handler.
func (a *Actor) Busy() bool { return len(a.Core.Frame) > 0 }

// Enabled reports whether the actor can step.
func (a *Actor) Enabled() bool { return len(a.Box) > 0 || a.Busy() }

// Head returns the message that an enabled actor takes next, or nil while it is busy.
func (a *Actor) Head() *Message {
	if a.Busy() {
		return nil
	}
	return a.Box[0]
}

// Same is a quick test for "unchanged". It may miss equal actors.
func (a *Actor) Same(b *Actor) bool {
	return a.Core == b.Core && len(a.Box) == len(b.Box) && (len(a.Box) == 0 || &a.Box[0] == &b.Box[0])
}

// Equal compares content, except that the cores of a loose actor are never equal.
func (a *Actor) Equal(b *Actor) bool { return a.Core == b.Core && slices.Equal(a.Box, b.Box) }

// Slot is a quick hash for a worker's caches. It depends on interned numbers.
func (a *Actor) Slot(salt uint32) uint32 {
	slot := salt + a.Core.ID
	for _, m := range a.Box {
		slot = slot*37 + m.ID + 1
	}
	return slot
}

// Hash is a hash of the actor's content.
func (a *Actor) Hash() uint64 {
	hash := a.Core.Hash
	for _, m := range a.Box {
		hash = space.Mix(hash, m.Hash)
	}
	return hash
}

// Node is an unpacked state, or the failure that a step led to instead.
type Node struct {
	Actors []Actor
	Fault  vm.Cause
	Moves  []trace.Move // that led here, while Tracing
}

// Hash is a hash of the state's content.
func (n *Node) Hash() uint64 {
	var hash uint64
	for i := range n.Actors {
		hash = space.Mix(hash, n.Actors[i].Hash())
	}
	return hash
}

// Next is the next-state function on nodes, which reductions wrap.
type Next interface {
	// Successors gives emit each successor, which it may change. They are good until the stepper's Reset.
	Successors(n *Node, emit func(*Node))
}

// Successors takes every step of every actor.
func (s *Stepper) Successors(n *Node, emit func(*Node)) {
	for actor := range n.Actors {
		if n.Actors[actor].Enabled() {
			step := s.StepOf(actor, &n.Actors[actor])
			for i := range step.Outcomes {
				next := s.Copy(n)
				s.Do(next, actor, &step.Outcomes[i])
				emit(next)
			}
		}
	}
}

// StepOf returns the next step of an enabled actor.
func (s *Stepper) StepOf(actor int, a *Actor) *Step {
	return s.Step(actor, a.Core, a.Head())
}

// Room returns how many more messages an actor's mailbox takes.
func (s *Store) Room(actor int, a *Actor) int {
	room := s.capacities[actor] - len(a.Box)
	if s.keepsSlot && a.Busy() {
		room--
	}
	return room
}

// Do lets an actor take a step, in place.
func (s *Stepper) Do(n *Node, actor int, o *Outcome) {
	if s.Tracing {
		n.Moves = append(slices.Clip(n.Moves), trace.Move{Actor: actor, Choices: o.Choices})
	}
	own := &n.Actors[actor]
	ownRoom := s.Take(actor, own)
	for i := range o.Sends {
		send := &o.Sends[i]
		room := ownRoom
		if send.To != actor {
			room = s.Room(send.To, &n.Actors[send.To])
		}
		switch {
		case room <= 0 && !s.Drop(actor, send):
			n.Fault = vm.FullMailbox
			return
		case room <= 0:
			continue
		case send.To == actor:
			ownRoom--
		}
		if s.Push(&n.Actors[send.To], send.Message); s.Fills {
			s.NoteFill(send.To, s.capacities[send.To]-room+1)
		}
	}
	if n.Fault = o.Fault; o.Fault == vm.NoFault {
		own.Core = o.Core
	}
}

// Take removes the message that an actor is about to handle, unless it is busy.
// It returns the room for what the actor sends itself in that step.
func (s *Store) Take(actor int, a *Actor) int {
	room := s.Room(actor, a)
	if !a.Busy() {
		if a.Box = a.Box[1:]; !s.keepsSlot {
			room++
		}
	}
	return room
}

// From longBox messages on, a mailbox gets spare slots, or a flood would copy it again and again.
const longBox = 32

// Push adds a message to a mailbox.
func (s *Stepper) Push(a *Actor, m *Message) {
	n := len(a.Box)
	switch {
	case n < longBox:
		box := s.NewBox(n + 1)
		box[copy(box, a.Box)] = m
		a.Box = box
	case n < cap(a.Box) && a.Box[:n+1][n] == nil: // no other node has taken this slot
		a.Box = append(a.Box, m)
	default:
		a.Box = append(append(make([]*Message, 0, 2*n), a.Box...), m)
	}
}

// NewBox returns a mailbox to fill in, good until Reset.
func (s *Stepper) NewBox(n int) []*Message { return carve(&s.boxes, n) }

// NewNode returns a node to fill in, good until Reset.
func (s *Stepper) NewNode() *Node {
	n := &carve(&s.nodes, 1)[0]
	n.Actors, n.Fault, n.Moves = carve(&s.actors, len(s.Actors)), vm.NoFault, nil
	return n
}

// Copy returns a node to change, good until Reset.
func (s *Stepper) Copy(n *Node) *Node {
	c := s.NewNode()
	copy(c.Actors, n.Actors)
	c.Moves = n.Moves
	return c
}

// Reset takes back all nodes and mailboxes.
func (s *Stepper) Reset() { s.actors, s.boxes, s.nodes = s.actors[:0], s.boxes[:0], s.nodes[:0] }

// mostCarved bounds an arena, so that a state with very many steps only makes garbage.
const mostCarved = 1 << 16

func carve[T Actor | *Message | Node](arena *[]T, n int) []T {
	used := len(*arena)
	if used+n > cap(*arena) {
		*arena, used = make([]T, 0, max(n, min(mostCarved, 2*cap(*arena)+16*n))), 0
	}
	*arena = (*arena)[:used+n]
	return (*arena)[used : used+n : used+n]
}

// Import interns a configuration of the machine, less what the store forgets.
func (s *Stepper) Import(config ir.Config) *Node {
	n := &Node{Actors: make([]Actor, len(config))}
	for i, actor := range config {
		vars, frame := slices.Clone(actor.Vars), slices.Clone(actor.Frame)
		s.Actors[i].Class.Forget(vars, frame)
		n.Actors[i].Core = s.Core(i, vars, frame)
		for _, m := range actor.Mailbox {
			n.Actors[i].Box = append(n.Actors[i].Box, s.Message(i, m.Index, m.Sender, slices.Clone(m.Args)))
		}
		if n.Actors[i].Box = slices.Clip(n.Actors[i].Box); s.Fills {
			s.NoteFill(i, len(actor.Mailbox))
		}
	}
	return n
}

// Export returns a node as a configuration of the machine.
func (n *Node) Export() ir.Config {
	config := make(ir.Config, len(n.Actors))
	for i, actor := range n.Actors {
		config[i] = ir.ActorState{Vars: actor.Core.Vars, Frame: actor.Core.Frame}
		for _, m := range actor.Box {
			config[i].Mailbox = append(config[i].Mailbox, ir.Envelope{Index: m.Index, Sender: m.Sender, Args: m.Args})
		}
	}
	return config
}

// Fixed returns, by instance and variable, the words of each variable that no
// handler assigns and that is the same in all the initial states. The rest are nil.
func (s *Store) Fixed(initial []*Node) [][][]ir.Value {
	fixed := make([][][]ir.Value, len(s.Actors))
	for i := range fixed {
		class := s.Actors[i].Class
		fixed[i] = make([][]ir.Value, len(class.Vars))
		for v, written := range class.Written {
			words := func(n *Node) []ir.Value { return n.Actors[i].Core.Vars[class.Offsets[v]:class.Offsets[v+1]] }
			if !written && !slices.ContainsFunc(initial, func(n *Node) bool { return !slices.Equal(words(n), words(initial[0])) }) {
				fixed[i][v] = words(initial[0])
			}
		}
	}
	return fixed
}
