package local

import (
	"maps"
	"slices"
	"sync"

	"acton/internal/ir"
	"acton/semantics/internal/vm"
)

// Facts are what a search saw on its way, from which warnings are made. A checkpoint stores them.
type Facts struct {
	Ran        map[Handled]bool
	Dropped    map[Dropped]bool
	Overwrites map[Overwritten]bool
	Fills      []int // by instance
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
}

// Facts returns a copy of the facts so far.
func (s *Store) Facts() Facts {
	s.facts.Lock()
	defer s.facts.Unlock()
	f := &s.facts
	return Facts{Ran: maps.Clone(f.Ran), Dropped: maps.Clone(f.Dropped), Overwrites: maps.Clone(f.Overwrites), Fills: slices.Clone(f.Fills)}
}

func (s *Stepper) noteRun(actor, message int) {
	if s.ran[actor] == nil {
		s.ran[actor] = make([]bool, len(s.Program.Messages))
	}
	s.ran[actor][message] = true
	s.facts.Lock()
	defer s.facts.Unlock()
	s.facts.Ran[Handled{Actor: actor, Message: message}] = true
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

// Drop handles a send to a full mailbox. It reports whether the step goes on.
func (s *Stepper) Drop(actor int, send *Send) bool {
	if s.Settings.Overflow != ir.OverflowDrop {
		return false
	}
	note(&s.known.dropped, &s.facts, s.facts.Dropped, Dropped{From: actor, To: send.To, Message: send.Index, Site: send.Site})
	return true
}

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
	if fill > s.known.fills[actor] {
		s.known.fills[actor] = fill
		s.facts.Lock()
		defer s.facts.Unlock()
		s.facts.Fills[actor] = max(s.facts.Fills[actor], fill)
	}
}
