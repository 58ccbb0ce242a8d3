package local

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/internal/trace"
	"acton/semantics/internal/mailbox"
	"acton/semantics/internal/vm"
)

// Actor is the state of one slot. Its Box is never changed in place.
type Actor struct {
	Core *Core
	Box  []*Message
}

// Busy reports whether the actor is in the middle of a handler.
func (a *Actor) Busy() bool { return len(a.Core.Frame) > 0 }

// Enabled reports whether the actor has work. In a model that is not general, it can then step.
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

// Equal compares content, except that the cores of a by-value actor are never equal.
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
	Events *Event       // the last of the step that led here, where package world keeps them
}

// Event is one thing that happened to a slot in a step. Just one of the fields after Slot is set.
type Event struct {
	Before *Event
	Slot   int

	Outcome *Outcome
	Fates   []Fate // of that outcome's sends, as far as they were made

	Made, Collected, Peeked bool
	Served                  *Message   // a request that was handled before the initial state
	Prints                  []vm.Print // of a Flush
	Shift                   int64      // by which all times were moved back
	Fault                   *vm.Fault
}

// Fate is what became of a message.
type Fate uint8

// The fates.
const (
	Delivered Fate = iota
	Lost           // the mailbox was full
	Vanished       // the receiver had ended or crashed
)

// All returns the events up to this one, in order.
func (e *Event) All() []*Event {
	var events []*Event
	for ; e != nil; e = e.Before {
		events = append(events, e)
	}
	slices.Reverse(events)
	return events
}

// Hash is a hash of the content of a state that has no actors made at run time.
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

// Successors takes every step of every actor, in a model that is not general. So do StepOf, Do and Take.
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
func (s *Stepper) Room(slot int, a *Actor) int { return s.OwnRoom(slot, a, a.Core.Handling) }

// OwnRoom is Room in the middle of the actor's own step, in which it may handle a message that it took out.
func (s *Stepper) OwnRoom(slot int, a *Actor, handling bool) int {
	waiting := len(a.Box)
	if s.General {
		waiting -= mailbox.Replies(a.Box)
	}
	return s.Policy.Room(s.At(slot).Class.Slots, waiting, handling)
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
		case room <= 0:
			if n.Fault = s.Overflow(actor, send); n.Fault != vm.NoFault {
				return
			}
			continue
		case send.To == actor:
			ownRoom--
		}
		if s.Push(&n.Actors[send.To], send.Message); s.Fills {
			s.NoteFill(send.To, s.Actors[send.To].Class.Slots-room+1)
		}
	}
	if n.Fault = o.Fault; o.Fault == vm.NoFault {
		own.Core = o.Core
	}
}

// Take removes the message that an actor is about to handle, unless it is busy.
// It returns the room for what the actor sends itself in that step.
func (s *Stepper) Take(actor int, a *Actor) int {
	if !a.Busy() {
		a.Box = a.Box[1:]
	}
	return s.OwnRoom(actor, a, true)
}

// Remove takes a message out of a mailbox.
func (s *Stepper) Remove(a *Actor, index int) {
	if index == 0 {
		a.Box = a.Box[1:]
		return
	}
	box := s.NewBox(len(a.Box) - 1)
	copy(box[copy(box, a.Box[:index]):], a.Box[index+1:])
	a.Box = box
}

// From longBox messages on, a mailbox gets spare slots, or a flood would copy it again and again.
const longBox = 32

// Push adds a message to a mailbox.
func (s *Stepper) Push(a *Actor, m *Message) {
	n, at := len(a.Box), len(a.Box)
	if s.General {
		at = s.Policy.Place(a.Box, m)
		s.Passes += (n - at) / 4
	}
	switch {
	case n < longBox || at < n:
		box := s.NewBox(n + 1)
		box[copy(box, a.Box[:at])] = m
		copy(box[at+1:], a.Box[at:])
		a.Box = box
	case n < cap(a.Box) && a.Box[:n+1][n] == nil: // no other node has taken this slot
		a.Box = append(a.Box, m)
	default:
		a.Box = append(append(make([]*Message, 0, 2*n), a.Box...), m)
	}
}

// NewBox returns a mailbox to fill in, good until Reset.
func (s *Stepper) NewBox(n int) []*Message {
	if s.Real { // a run keeps its states, and never calls Reset
		return make([]*Message, n)
	}
	return carve(&s.boxes, n)
}

// NewNode returns a node to fill in, good until Reset.
func (s *Stepper) NewNode() *Node { return s.NewNodeOf(s.FixedSlots()) }

// NewNodeOf is NewNode for some number of slots.
func (s *Stepper) NewNodeOf(slots int) *Node {
	if s.Real {
		return &Node{Actors: make([]Actor, slots)}
	}
	n := &carve(&s.nodes, 1)[0]
	*n = Node{Actors: carve(&s.actors, slots)}
	return n
}

// Copy returns a node to change, good until Reset.
func (s *Stepper) Copy(n *Node) *Node {
	c := s.NewNodeOf(len(n.Actors))
	copy(c.Actors, n.Actors)
	c.Moves, c.Events = n.Moves, n.Events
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
