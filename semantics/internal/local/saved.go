package local

import (
	"cmp"
	"errors"
	"slices"

	"acton/internal/ir"
	"acton/semantics/internal/vm"
)

// Saved is a store as a checkpoint holds it.
type Saved struct {
	Cores    [][][]ir.Value `schema:"cores"`    // by instance and number: the variables, then the frame
	Messages [][][]ir.Value `schema:"messages"` // by instance and number: the index, the sender, then the arguments
	// A general model has its tables here instead, by slot.
	Slots        []SavedSlot        `schema:"slots"`
	ActorBound   bool               `schema:"actor_bound"`
	MailboxBound bool               `schema:"mailbox_bound"`
	Ran          []SavedHandled     `schema:"ran"`
	Dropped      []SavedDropped     `schema:"dropped"`
	Overwrites   []SavedOverwritten `schema:"overwrites"`
	Fills        []int              `schema:"fills"`
}

// SavedHandled is a stored Handled.
type SavedHandled struct {
	Actor   int `schema:"actor"`
	Message int `schema:"message"`
}

// SavedDropped is a stored Dropped.
type SavedDropped struct {
	From    int       `schema:"from"`
	To      int       `schema:"to"`
	Message int       `schema:"message"`
	Site    SavedSite `schema:"site"`
}

// SavedOverwritten is a stored Overwritten.
type SavedOverwritten struct {
	Actor    int       `schema:"actor"`
	Var      int       `schema:"variable"`
	Set      SavedSite `schema:"set"`
	Replaced SavedSite `schema:"replaced"`
}

// SavedSite is a stored vm.Site.
type SavedSite struct {
	Func int32 `schema:"function"`
	PC   int32 `schema:"instruction"`
}

// Save returns the tables and the facts. The memoized steps are left to be computed again.
func (s *Store) Save() Saved {
	saved := s.SaveFacts()
	saved.Slots = s.saveSlots()
	for i := 0; i < len(s.Actors) && !s.General; i++ {
		var cores, messages [][]ir.Value
		for _, core := range s.Actors[i].Cores.All() {
			cores = append(cores, core.Words)
		}
		for _, m := range s.Actors[i].Messages.All() {
			messages = append(messages, append([]ir.Value{ir.Value(m.Index), m.Sender}, m.Args...))
		}
		saved.Cores, saved.Messages = append(saved.Cores, cores), append(saved.Messages, messages)
	}
	return saved
}

// SaveFacts returns the facts without the tables.
func (s *Store) SaveFacts() Saved {
	facts := s.Facts()
	saved := Saved{Fills: facts.Fills, ActorBound: facts.ActorBound, MailboxBound: facts.MailboxBound}
	for f := range facts.Ran {
		saved.Ran = append(saved.Ran, SavedHandled(f))
	}
	for f := range facts.Dropped {
		saved.Dropped = append(saved.Dropped, SavedDropped{f.From, f.To, f.Message, SavedSite(f.Site)})
	}
	for f := range facts.Overwrites {
		saved.Overwrites = append(saved.Overwrites, SavedOverwritten{f.Actor, f.Var, SavedSite(f.Set), SavedSite(f.Replaced)})
	}
	return saved
}

// ErrMisfit says that saved tables are not of this program.
var ErrMisfit = errors.New("its tables do not fit the model")

// Restore fills an empty store, so that every number means what it did.
func (s *Stepper) Restore(saved *Saved) error {
	if len(saved.Fills) != len(s.Actors) {
		return ErrMisfit
	}
	if s.General {
		return cmp.Or(s.restoreSlots(saved.Slots), s.restoreFacts(saved))
	}
	if n := len(s.Actors); len(saved.Cores) != n || len(saved.Messages) != n || len(saved.Slots) > 0 {
		return ErrMisfit
	}
	for i := range s.Actors {
		class := s.Actors[i].Class
		size := class.Size()
		if s.ByValue[i] {
			size = 0
		}
		for id, words := range saved.Cores[i] {
			if len(words) < size || !class.HoldsFrame(words[size:]) || s.intern(&s.Actors[i], words[:size], words[size:], Status{}).ID != uint32(id) {
				return ErrMisfit
			}
		}
		for id, words := range saved.Messages[i] {
			if len(words) < 2 || words[0] < 0 || !class.Takes(int(words[0]), words[2:]) ||
				s.Message(i, int(words[0]), words[1], slices.Clone(words[2:])).ID != uint32(id) {
				return ErrMisfit
			}
		}
	}
	return s.restoreFacts(saved)
}

func (s *Stepper) restoreFacts(saved *Saved) error {
	within := func(index, count int) bool { return uint(index) < uint(count) }
	takes := func(actor, message int) bool {
		return s.Program.Has(actor) && within(message, len(s.Program.Messages))
	}
	runs := func(actor int, at SavedSite) bool {
		if !s.Program.Has(actor) {
			return false
		}
		return s.Code.ClassOf(actor).HasSite(vm.Site(at))
	}
	fit := true
	s.facts.ActorBound, s.facts.MailboxBound = saved.ActorBound, saved.MailboxBound
	for _, f := range saved.Ran {
		fit = fit && takes(f.Actor, f.Message) && s.Code.ClassOf(f.Actor).Handles(f.Message)
		s.facts.Ran[Handled(f)] = true
	}
	for _, f := range saved.Dropped {
		fit = fit && takes(f.To, f.Message) && runs(f.From, f.Site)
		s.facts.Dropped[Dropped{From: f.From, To: f.To, Message: f.Message, Site: vm.Site(f.Site)}] = true
	}
	for _, f := range saved.Overwrites {
		fit = fit && runs(f.Actor, f.Set) && runs(f.Actor, f.Replaced) && within(f.Var, len(s.Program.ClassOf(f.Actor).Vars))
		s.facts.Overwrites[Overwritten{Actor: f.Actor, Overwrite: vm.Overwrite{Var: f.Var, Set: vm.Site(f.Set), Replaced: vm.Site(f.Replaced)}}] = true
	}
	if copy(s.facts.Fills, saved.Fills); !fit {
		return ErrMisfit
	}
	return nil
}
