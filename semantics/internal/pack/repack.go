package pack

import (
	"acton/semantics/internal/local"
)

// Interning pays only while each entry of a table serves many states. A sample can misjudge
// that, for instance where an actor's data starts to vary only deep in the search. So the real
// search is watched, and it starts again with another form for an actor whose tables keep pace
// with the states. That is known early, so little work is lost.

const (
	// A table is judged once it has this many bytes, and must then serve leastSharing states with each entry.
	judgedFrom   = 24 << 20
	leastSharing = 24
	// A table that takes this share of the memory is given up however well it serves.
	mostShare = 4
)

// Misjudged reports whether some actor is in a form that does not pay, after so many states.
func (l *Layout) Misjudged(states int64) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	for slot := 0; slot < len(l.plans) && !l.store.General; slot++ {
		if l.betterForm(slot, states) != l.plans[slot].Form {
			return true
		}
	}
	return false
}

func (l *Layout) betterForm(slot int, states int64) Form {
	tables, form := &l.store.Actors[slot], l.plans[slot].Form
	wasteful := func(entries, bytesEach int) bool {
		bytes := int64(entries) * int64(bytesEach)
		return bytes > judgedFrom && states < leastSharing*int64(entries) || bytes > l.store.Memory/mostShare
	}
	// A core costs its words twice, once as a key, and then its steps.
	switch {
	case form != ByValue && wasteful(len(tables.Cores.All()), 600+10*tables.Class.Size()):
		return ByValue
	case form == Whole && wasteful(len(l.wholes[slot].All()), wholeBytes+rowBytes+100):
		return Split
	}
	return form
}

// Resample returns the forms and widths that the search so far shows to be right. The first state gives the bases.
func (l *Layout) Resample(states int64, first *local.Node) *Sample {
	l.mu.Lock()
	defer l.mu.Unlock()
	sample := &Sample{}
	for slot := range l.plans {
		plan := &l.plans[slot]
		a := sampled{number: slot, form: l.betterForm(slot, states), bases: plan.Bases}
		if a.form == plan.Form {
			for _, field := range plan.Fields {
				a.widths = append(a.widths, bitsOf(field))
			}
		} else {
			for _, w := range l.wholes[slot].All() {
				a.longest = max(a.longest, len(w.Box))
			}
			a.longest = max(a.longest, len(plan.Fields)-firstVar)
			a.layOut(&l.store.Actors[slot], first.Actors[slot].Core)
		}
		sample.actors = append(sample.actors, a)
	}
	sample.spread()
	return sample
}
