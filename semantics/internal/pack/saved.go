package pack

import (
	"slices"

	"acton/internal/format1"
	"acton/internal/ir"
	"acton/semantics/internal/local"
)

// Saved is a layout as a checkpoint holds it.
type Saved struct {
	Plans  []SavedPlan  `schema:"plans"`
	Wholes [][][]uint32 `schema:"wholes"` // by instance and number: the core, then the messages
}

// SavedPlan is a stored Plan.
type SavedPlan struct {
	Form   Form             `schema:"form"`
	Bases  []ir.Value       `schema:"bases"`
	Fields [][]SavedSegment `schema:"fields"`
}

// SavedSegment is a stored Segment.
type SavedSegment struct {
	Word  int `schema:"word"`
	Shift int `schema:"shift"`
	Bits  int `schema:"bits"`
}

func convertFields[To, From Segment | SavedSegment | format1.Segment](from [][]From) [][]To {
	to := make([][]To, len(from))
	for i, segments := range from {
		for _, segment := range segments {
			to[i] = append(to[i], To(segment))
		}
	}
	return to
}

// ConvertFormat1 returns a layout of the first release as it would be saved today.
func ConvertFormat1(old *format1.Layout) Saved {
	saved := Saved{Wholes: old.Wholes}
	for _, plan := range old.Plans {
		saved.Plans = append(saved.Plans, SavedPlan{Form(plan.Form), plan.Bases, convertFields[SavedSegment](plan.Fields)})
	}
	return saved
}

// Save must not overlap a worker's step.
func (l *Layout) Save() Saved { return l.saveFrom(make([]int, len(l.plans))) }

// saveFrom leaves out so many of the first wholes of each slot.
func (l *Layout) saveFrom(first []int) Saved {
	saved := Saved{Wholes: make([][][]uint32, len(l.plans))}
	for _, plan := range l.plans {
		saved.Plans = append(saved.Plans, SavedPlan{plan.Form, plan.Bases, convertFields[SavedSegment](plan.Fields)})
	}
	for i := range l.wholes {
		for _, w := range l.wholes[i].All()[first[i]:] {
			ids := []uint32{w.Core.ID}
			for _, m := range w.Box {
				ids = append(ids, m.ID)
			}
			saved.Wholes[i] = append(saved.Wholes[i], ids)
		}
	}
	return saved
}

// ByValue reports which actors are ByValue.
func (s *Saved) ByValue() []bool {
	byValue := make([]bool, len(s.Plans))
	for i, plan := range s.Plans {
		byValue[i] = plan.Form == ByValue
	}
	return byValue
}

// Restore returns the saved layout over a restored store.
func Restore(s *local.Stepper, saved *Saved) (*Layout, error) {
	if len(saved.Plans) != len(saved.Wholes) || len(saved.Plans) > s.Slots() || len(saved.Plans) < s.FixedSlots() {
		return nil, local.ErrMisfit
	}
	l := &Layout{store: s.Store}
	for _, plan := range saved.Plans {
		if s.General && plan.Form != Whole {
			return nil, local.ErrMisfit
		}
		l.add(s, Plan{Form: plan.Form, Bases: plan.Bases, Fields: convertFields[Segment](plan.Fields)})
	}
	segments := slices.Collect(func(yield func(Segment) bool) {
		for _, plan := range l.plans {
			for _, segment := range slices.Concat(plan.Fields...) {
				yield(segment)
			}
		}
	})
	slices.SortFunc(segments, func(a, b Segment) int { return (a.Word-b.Word)*64 + a.Shift - b.Shift })
	for _, segment := range segments {
		if segment.Word != l.used/64 || segment.Shift != l.used%64 || segment.Bits <= 0 || segment.Bits > 64-segment.Shift {
			return nil, local.ErrMisfit
		}
		l.used += segment.Bits
	}
	l.words.Store(int64(max(1, (l.used+63)/64)))
	c := l.NewCodec(s)
	for i, plan := range l.plans {
		vars := 0
		if plan.Form == ByValue {
			vars = s.Actors[i].Class.Size()
		}
		if plan.Form > ByValue || len(plan.Bases) != vars || !plan.wellFormed() || !c.restoreWholes(c.actors[i], 0, saved.Wholes[i]) {
			return nil, local.ErrMisfit
		}
	}
	return l, nil
}

// wellFormed reports whether each field fits a word, and all slots of the mailbox are equally wide.
func (p *Plan) wellFormed() bool {
	slots := p.Fields[min(len(p.Fields), firstVar+len(p.Bases)):]
	return !slices.ContainsFunc(p.Fields, func(field []Segment) bool { return bitsOf(field) > 64 }) &&
		!slices.ContainsFunc(slots, func(slot []Segment) bool { return bitsOf(slot) != bitsOf(slots[0]) })
}

func (c *Codec) restoreWholes(a *actor, first int, wholes [][]uint32) bool {
	cores, messages := a.cores.Table.All(), a.messages.Table.All()
	for id, ids := range wholes {
		if len(ids) == 0 || int(ids[0]) >= len(cores) {
			return false
		}
		parts := local.Actor{Core: cores[ids[0]]}
		for _, m := range ids[1:] {
			if int(m) >= len(messages) {
				return false
			}
			parts.Box = append(parts.Box, messages[m])
		}
		if c.wholeID(a, &parts) != uint64(first+id) {
			return false
		}
	}
	return true
}
