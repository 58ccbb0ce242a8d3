package semantics

import (
	"slices"

	"acton/internal/result"
	"acton/semantics/internal/local"
	"acton/semantics/internal/order"
	"acton/semantics/internal/symmetry"
)

// reductions are the partial-order and symmetry reductions that a system uses.
type reductions struct {
	group   *symmetry.Group // nil without symmetry
	ordered bool
	futures *order.Futures
}

// reduces reports whether states must be unpacked for a reduction.
func (r *reductions) reduces() bool { return r.ordered || r.group != nil }

// reduce wraps one worker's plain steps in the reductions. The second result is nil without symmetry.
func (r *reductions) reduce(stepper *local.Stepper) (local.Next, *symmetry.Reducer) {
	var next local.Next = stepper
	if r.ordered {
		next = order.New(stepper, r.futures)
	}
	if r.group == nil {
		return next, nil
	}
	renamer := r.group.NewReducer(stepper, next)
	return renamer, renamer
}

func (s *system) chooseReductions(trial *local.Stepper, starts []*local.Node) {
	m := &s.model
	if m.Reduce.Symmetry {
		s.group = symmetry.Find(trial.Store, starts, slices.Concat(m.Everywhere, m.AtStops))
	}
	if s.group != nil && m.Fills && !s.group.NewReducer(trial, trial).Keeps(starts) {
		s.group = nil
	}
	if m.Reduce.Order && !m.Fills && len(m.Program.Instances) > 1 {
		s.ordered, s.futures = true, order.NewFutures(trial.Store, starts, s.orbits())
	}
	if s.ordered && m.Reduce.IfFaster && m.Scramble == 0 {
		gain := order.New(trial, s.futures).Guess(starts)
		s.ordered = gain.States >= leastGain || gain.States >= leastSmallGain && (gain.Small || s.group != nil)
		if gain.Futures < leastShare {
			s.futures = nil
		}
	}
}

// An unpacked step costs several packed ones, and looking for rivals doubles that.
const (
	leastGain      = 8
	leastSmallGain = 2 // where time is no concern, or symmetry unpacks the states anyway
	leastShare     = 0.05
)

// orbits gives each instance the lowest one that it is interchangeable with.
func (s *system) orbits() []int {
	if s.group != nil {
		return s.group.Orbits
	}
	return symmetry.Identity(len(s.model.Program.Instances))
}

func (s *system) Reductions() result.Reductions {
	used := s.model.Reduce
	used.Order, used.Symmetry = s.ordered, s.group != nil
	return used
}
