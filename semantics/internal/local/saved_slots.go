package local

import (
	"slices"

	"acton/internal/ir"
)

// SavedSlot is the stored tables of one slot of a general model.
type SavedSlot struct {
	Actor    int            `schema:"actor"`
	Cores    []SavedCore    `schema:"cores"`
	Messages []SavedMessage `schema:"messages"`
}

// SavedCore is a stored Core.
type SavedCore struct {
	Vars      []ir.Value `schema:"variables"`
	Frame     []ir.Value `schema:"frame"`
	Life      int        `schema:"life"`
	Clock     int64      `schema:"clock"`
	Duplicate bool       `schema:"duplicate"`
}

// SavedMessage is a stored Message.
type SavedMessage struct {
	Index    int        `schema:"index"`
	Sender   ir.Value   `schema:"sender"`
	Args     []ir.Value `schema:"arguments"`
	Arrival  int64      `schema:"arrival"`
	Deadline int64      `schema:"deadline"`
}

func (s *Store) saveSlots() []SavedSlot {
	var slots []SavedSlot
	stepper := s.NewTrial()
	for slot := 0; s.General && slot < s.Slots(); slot++ {
		t := stepper.At(slot)
		saved := SavedSlot{Actor: t.Number}
		for _, c := range t.Cores.All() {
			saved.Cores = append(saved.Cores, SavedCore{c.Vars, c.Frame, int(c.Life), c.Clock, c.Duplicate})
		}
		for _, m := range t.Messages.All() {
			saved.Messages = append(saved.Messages, SavedMessage(m.Envelope))
		}
		slots = append(slots, saved)
	}
	return slots
}

func (s *Stepper) restoreSlots(slots []SavedSlot) error {
	if len(slots) < s.FixedSlots() {
		return ErrMisfit
	}
	for slot, saved := range slots {
		if saved.Actor != ir.Environment && !s.Program.Has(saved.Actor) || s.SlotOf(saved.Actor) != slot {
			return ErrMisfit
		}
		t := s.At(slot)
		for id, c := range saved.Cores {
			status := Status{Life: ir.Life(c.Life), Clock: c.Clock, Duplicate: c.Duplicate}
			if !s.fits(t, &c) || s.intern(t, c.Vars, c.Frame, status).ID != uint32(id) {
				return ErrMisfit
			}
		}
		for id, m := range saved.Messages {
			e := ir.Envelope(m)
			if t.Class == nil || !t.Class.Takes(e.Index, e.Args) || !s.hasAll(t.Class.MentionedIn(nil, e.Index, e.Args)) ||
				e.Sender != ir.Nobody && !s.Program.Has(int(e.Sender)-1) || s.Post(slot, &e).ID != uint32(id) {
				return ErrMisfit
			}
		}
	}
	return nil
}

// EnvironmentWords is how many words of the environment count the budgets. The rest are classes.
const EnvironmentWords = 4

func (s *Stepper) fits(t *Tables, c *SavedCore) bool {
	switch {
	case t.Class == nil:
		return c.Life == int(ir.Alive) && len(c.Frame) == 0 && len(c.Vars) >= EnvironmentWords &&
			!slices.ContainsFunc(c.Vars[EnvironmentWords:], func(class ir.Value) bool { return uint64(class) >= uint64(len(s.Program.Classes)) })
	case c.Life == int(ir.Absent):
		return len(c.Vars)+len(c.Frame) == 0
	}
	return uint(c.Life) <= uint(ir.Crashed) && t.Class.Holds(c.Vars, c.Frame) && s.hasAll(t.Class.Mentioned(nil, c.Vars, c.Frame))
}

func (s *Store) hasAll(actors []int) bool {
	return !slices.ContainsFunc(actors, func(actor int) bool { return !s.Program.Has(actor) })
}
