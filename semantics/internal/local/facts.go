package local

import (
	"maps"
	"slices"
	"sync"

	"acton/semantics/internal/vm"
)

// Facts are what a search saw on its way, from which warnings are made. A checkpoint stores them.
// They name actors by their numbers.
type Facts struct {
	Ran        map[Handled]bool
	Dropped    map[Dropped]bool
	Overwrites map[Overwritten]bool
	Fills      []int // by instance
	// Whether some step was not taken because of the bound on actors, or on mailboxes.
	ActorBound, MailboxBound bool
}

// Handled is a message that an actor took.
type Handled struct{ Actor, Message int }

// Dropped is a send that found no room.
type Dropped struct {
	From, To, Message int
	Site              vm.Site
}

// Overwritten is a value that an actor set and replaced within a step.
type Overwritten struct {
	Actor int
	vm.Overwrite
}

type facts struct {
	sync.Mutex
	Facts
}

func (f *facts) init(actors int) {
	f.Facts = Facts{
		Ran: map[Handled]bool{}, Dropped: map[Dropped]bool{}, Overwrites: map[Overwritten]bool{}, Fills: make([]int, actors),
	}
}

// knownFacts spares a worker the lock for what it has already told.
type knownFacts struct {
	dropped    map[Dropped]bool
	overwrites map[Overwritten]bool
	fills      []int
	bounds     [2]bool
}

// Facts returns a copy of the facts so far.
func (s *Store) Facts() Facts {
	s.facts.Lock()
	defer s.facts.Unlock()
	f := &s.facts
	return Facts{
		Ran: maps.Clone(f.Ran), Dropped: maps.Clone(f.Dropped), Overwrites: maps.Clone(f.Overwrites), Fills: slices.Clone(f.Fills),
		ActorBound: f.ActorBound, MailboxBound: f.MailboxBound,
	}
}

func (s *Stepper) noteRun(slot, message int) {
	if slot >= len(s.ran) {
		s.ran = append(s.ran, make([][]bool, slot+1-len(s.ran))...)
	}
	if s.ran[slot] == nil {
		s.ran[slot] = make([]bool, len(s.Program.Messages))
	}
	s.ran[slot][message] = true
	s.facts.Lock()
	defer s.facts.Unlock()
	s.facts.Ran[Handled{Actor: s.At(slot).Number, Message: message}] = true
}

// NoteBound records that a step passed a bound.
func (s *Stepper) NoteBound(cause vm.Cause) {
	if known := &s.known.bounds[cause-vm.MailboxBound]; !*known {
		*known = true
		s.facts.Lock()
		defer s.facts.Unlock()
		s.facts.ActorBound = s.facts.ActorBound || cause == vm.ActorBound
		s.facts.MailboxBound = s.facts.MailboxBound || cause == vm.MailboxBound
	}
}

func note[K Dropped | Overwritten](known *map[K]bool, lock *facts, shared map[K]bool, fact K) {
	if (*known)[fact] {
		return
	}
	if *known == nil {
		*known = map[K]bool{}
	}
	(*known)[fact] = true
	lock.Lock()
	defer lock.Unlock()
	shared[fact] = true
}

// Overflow deals with a send from a slot to a full mailbox. It returns the fault, or
// NoFault if the message is dropped and the step goes on.
func (s *Stepper) Overflow(slot int, send *Send) vm.Cause {
	to := s.At(send.To)
	if to.Class.Full == vm.NoFault {
		note(&s.known.dropped, &s.facts, s.facts.Dropped, Dropped{From: s.At(slot).Number, To: to.Number, Message: send.Index, Site: send.Site})
	}
	return to.Class.Full
}

// Drop is Overflow for a model that is not general. It reports whether the step goes on.
func (s *Stepper) Drop(actor int, send *Send) bool { return s.Overflow(actor, send) == vm.NoFault }

func (s *Stepper) noteOverwrites(x *vm.Exec, actor int) {
	x.Overwrites(func(o vm.Overwrite) {
		note(&s.known.overwrites, &s.facts, s.facts.Overwrites, Overwritten{Actor: actor, Overwrite: o})
	})
}

// NoteFill records how many slots of a mailbox are in use.
func (s *Stepper) NoteFill(actor, fill int) {
	if s.known.fills == nil {
		s.known.fills = make([]int, len(s.Actors))
	}
	if actor < len(s.Actors) && fill > s.known.fills[actor] {
		s.known.fills[actor] = fill
		s.facts.Lock()
		defer s.facts.Unlock()
		s.facts.Fills[actor] = max(s.facts.Fills[actor], fill)
	}
}
