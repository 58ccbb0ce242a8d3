package local

import (
	"errors"
	"maps"
	"slices"

	"acton/internal/ir"
)

// Saved is a store as a checkpoint holds it. Its field names are the stored format.
type Saved struct {
	Cores    [][][]ir.Value // by instance and number: the variables, then the frame
	Messages [][][]ir.Value // by instance and number: the index, the sender, then the arguments
	Facts    Facts
}

// Save returns the tables and the facts. The memo is left to be filled again.
func (s *Store) Save() Saved {
	saved := Saved{Facts: s.Facts()}
	for i := range s.Actors {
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

// ErrMisfit says that saved tables are not of this program.
var ErrMisfit = errors.New("its tables do not fit the model")

// Restore fills an empty store, so that every number means what it did.
func (s *Stepper) Restore(saved *Saved) error {
	if n := len(s.Actors); len(saved.Cores) != n || len(saved.Messages) != n || len(saved.Facts.Fills) != n {
		return ErrMisfit
	}
	for i := range s.Actors {
		class := s.Actors[i].Class
		size := class.Size()
		if s.Loose[i] {
			size = 0
		}
		for id, words := range saved.Cores[i] {
			if len(words) < size || !class.Holds(words[size:]) || s.intern(i, words[:size], words[size:]).ID != uint32(id) {
				return ErrMisfit
			}
		}
		for id, words := range saved.Messages[i] {
			if len(words) < 2 || !class.Takes(int(words[0]), words[2:]) ||
				s.Message(i, int(words[0]), words[1], slices.Clone(words[2:])).ID != uint32(id) {
				return ErrMisfit
			}
		}
	}
	maps.Copy(s.facts.Ran, saved.Facts.Ran)
	maps.Copy(s.facts.Dropped, saved.Facts.Dropped)
	maps.Copy(s.facts.Overwrites, saved.Facts.Overwrites)
	copy(s.facts.Fills, saved.Facts.Fills)
	return nil
}
