package pack

import (
	"slices"

	"acton/internal/space"
	"acton/semantics/internal/local"
)

// Added is a layout whose lists of wholes start at given numbers.
type Added struct {
	Layout Saved `schema:"layout"`
	First  []int `schema:"first"`
}

// Additions returns all plans and the wholes since a cursor, and reports whether anything is new.
// It must not overlap a worker's step.
func (l *Layout) Additions(since *space.Cursor) (added Added, grown bool) {
	grown = since.Layout != l.version.Load() || len(since.Wholes) != len(l.plans)
	since.Layout, since.Wholes = l.version.Load(), append(since.Wholes, make([]int, len(l.plans)-len(since.Wholes))...)
	added = Added{Layout: l.saveFrom(since.Wholes), First: slices.Clone(since.Wholes)}
	for slot, wholes := range added.Layout.Wholes {
		since.Wholes[slot] += len(wholes)
		grown = grown || len(wholes) > 0
	}
	return added, grown
}

// EmptyLayout returns a layout that is to Adopt another.
func EmptyLayout(store *local.Store) *Layout { return &Layout{store: store} }

// Adopt takes another layout's additions, once the store has that one's. It must not overlap a worker's step.
func (l *Layout) Adopt(s *local.Stepper, added *Added) error {
	plans := added.Layout.Plans
	if len(plans) < len(l.plans) || len(plans) > s.Slots() || len(plans) != len(added.First) || len(plans) != len(added.Layout.Wholes) {
		return local.ErrMisfit
	}
	l.used = 0
	for slot, plan := range plans {
		if slot == len(l.plans) {
			l.add(s, Plan{Form: plan.Form, Bases: plan.Bases})
		}
		l.plans[slot].Fields = convertFields[Segment](plan.Fields)
		l.used += bitsOf(slices.Concat(l.plans[slot].Fields...))
	}
	l.words.Store(int64(max(1, (l.used+63)/64)))
	l.version.Add(1)
	c := l.NewCodec(s)
	for slot, wholes := range added.Layout.Wholes {
		if !c.restoreWholes(c.actors[slot], added.First[slot], wholes) {
			return local.ErrMisfit
		}
	}
	return nil
}
