package local

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
)

// Frozen is the value with which a frozen store panics. A step needs a new number deep inside the
// rules and the reductions, none of which could go on without one, so the whole step is abandoned.
type Frozen struct{}

// WillAdd is called before a number or a width is given out, and before anything shared has changed.
func (s *Store) WillAdd() {
	if s.Frozen {
		panic(Frozen{})
	}
}

// Charge counts memory that lives as long as the store, or in a frozen store as long as the stepper.
func (s *Stepper) Charge(bytes int) {
	s.charged += bytes
	s.Store.Charge(bytes)
}

// Discard takes back what a stepper of a frozen store was charged, all of which was for its own caches.
func (s *Stepper) Discard() { s.Store.Charge(-s.charged) }

// Added is the end of one slot's tables.
type Added struct {
	FirstCore    int       `schema:"first_core"`
	FirstMessage int       `schema:"first_message"`
	Slot         SavedSlot `schema:"slot"`
}

// Additions returns, for every slot, what was interned since a cursor, and reports whether that is anything.
func (s *Store) Additions(since *space.Cursor) (slots []Added, grown bool) {
	stepper := s.NewTrial()
	for slot := range s.Slots() {
		if slot == len(since.Cores) {
			since.Cores, since.Messages, grown = append(since.Cores, 0), append(since.Messages, 0), true
		}
		t := stepper.At(slot)
		added := Added{FirstCore: since.Cores[slot], FirstMessage: since.Messages[slot], Slot: SavedSlot{Actor: t.Number}}
		for _, c := range t.Cores.All()[added.FirstCore:] {
			added.Slot.Cores = append(added.Slot.Cores, SavedCore{c.Vars, c.Frame, int(c.Life), c.Clock, c.Duplicate})
		}
		for _, m := range t.Messages.All()[added.FirstMessage:] {
			added.Slot.Messages = append(added.Slot.Messages, SavedMessage(m.Envelope))
		}
		since.Cores[slot] += len(added.Slot.Cores)
		since.Messages[slot] += len(added.Slot.Messages)
		slots, grown = append(slots, added), grown || len(added.Slot.Cores)+len(added.Slot.Messages) > 0
	}
	return slots, grown
}

// Adopt interns another store's additions, and checks that each gets the same number here.
func (s *Stepper) Adopt(slots []Added) error {
	for slot, added := range slots {
		if actor := added.Slot.Actor; actor != ir.Environment && !s.Program.Has(actor) || s.SlotOf(actor) != slot {
			return ErrMisfit
		}
		for i, c := range added.Slot.Cores {
			status := Status{Life: ir.Life(c.Life), Clock: c.Clock, Duplicate: c.Duplicate}
			if int(s.intern(s.At(slot), c.Vars, c.Frame, status).ID) != added.FirstCore+i {
				return ErrMisfit
			}
		}
		for i, m := range added.Slot.Messages {
			if int(s.Post(slot, new(ir.Envelope(m))).ID) != added.FirstMessage+i {
				return ErrMisfit
			}
		}
	}
	return nil
}

// MergeFacts adds the facts of another store to this one's. It must not overlap a step.
func (s *Stepper) MergeFacts(other *Saved) error {
	if len(other.Fills) != len(s.Actors) {
		return ErrMisfit
	}
	merged := *other
	merged.ActorBound, merged.MailboxBound = other.ActorBound || s.facts.ActorBound, other.MailboxBound || s.facts.MailboxBound
	merged.Fills = slices.Clone(other.Fills)
	for i, fill := range s.facts.Fills {
		merged.Fills[i] = max(merged.Fills[i], fill)
	}
	return s.restoreFacts(&merged)
}
