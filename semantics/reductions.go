package semantics

import (
	"context"
	"slices"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/semantics/internal/local"
	"acton/semantics/internal/order"
	"acton/semantics/internal/symmetry"
	"acton/semantics/internal/world"
)

// reductions are the partial-order and symmetry reductions that a system uses.
type reductions struct {
	group *symmetry.Group // nil without symmetry
	// startsAlike says that the group maps the initial states onto themselves. Then whatever one
	// actor of an orbit can do, all of them can.
	startsAlike bool
	ordered     bool
	footprints  *order.Footprints // nil if order only defers local steps
	// These take the place of the footprints in a general model.
	summary  *order.Summary
	stubborn bool
}

// reduces reports whether states must be unpacked for a reduction.
func (r *reductions) reduces() bool { return r.ordered || r.group != nil }

// reduce wraps one worker's plain steps in the reductions. The second result is nil without symmetry.
func (s *system) reduce(rules *world.Rules) (local.Next, *symmetry.Reducer) {
	next := s.inOneOrder(rules)
	if s.group == nil {
		return next, nil
	}
	canonical := s.group.NewReducer(rules.Stepper, next, done(s.ctx))
	return canonical, canonical
}

// inOneOrder wraps plain steps in the partial-order reduction, if that is used.
func (s *system) inOneOrder(rules *world.Rules) local.Next {
	if !s.ordered {
		return plainSteps(rules)
	}
	if rules.General {
		return order.NewGeneral(rules, s.summary, s.stubborn)
	}
	return order.New(rules.Stepper, s.footprints, done(s.ctx))
}

// plainSteps returns the next-state function without reduction.
func plainSteps(rules *world.Rules) local.Next {
	if rules.General {
		return rules
	}
	return rules.Stepper
}

func done(ctx context.Context) func() bool { return func() bool { return ctx.Err() != nil } }

// chooseReductions settles which of the requested reductions apply to the model and, under auto,
// which of those pay. Its trials count work and never read the clock, so results are repeatable.
func (s *system) chooseReductions(trial *local.Stepper, starts []*local.Node) {
	m := &s.model
	onlyIfFaster := m.Reduce.IfFaster && m.Scramble == 0
	if m.Reduce.Symmetry && symmetry.Applies(trial.Store) {
		s.chooseSymmetry(trial, starts, onlyIfFaster)
	}
	switch {
	case !m.Reduce.Order || m.Fills || len(m.Program.Instances) == 1 && !m.Program.Uses(ir.New):
	case !trial.General:
		s.chooseOrder(trial, starts, onlyIfFaster)
	case order.Covers(trial.Store):
		s.chooseGeneralOrder(trial.Store, starts, onlyIfFaster)
	}
}

func (s *system) chooseSymmetry(trial *local.Stepper, starts []*local.Node, onlyIfFaster bool) {
	m := &s.model
	if s.group = symmetry.Find(s.ctx, trial.Store, starts, slices.Concat(m.Everywhere, m.AtStops)); s.group == nil {
		return
	}
	// A stepper of its own keeps this trial from using up the work of the others.
	own := trial.NewTrial()
	canonical := s.group.NewReducer(own, plainSteps(world.New(own)), done(s.ctx))
	s.startsAlike = canonical.Preserves(starts)
	if m.Fills && !s.startsAlike || onlyIfFaster && !canonical.Saves(starts) {
		s.group = nil
	}
}

// An unpacked step costs several packed ones, and looking for stubborn sets doubles that. So order
// must divide the states by leastGain, and stubborn sets must save leastShare of the steps.
const (
	leastGain      = 8
	leastSmallGain = 2 // where time is no concern, or symmetry unpacks the states anyway
	leastShare     = 0.05
)

func (s *system) chooseOrder(trial *local.Stepper, starts []*local.Node, onlyIfFaster bool) {
	s.ordered, s.footprints = true, order.Analyse(trial.Store, starts, s.orbits())
	if !onlyIfFaster {
		return
	}
	gain := order.New(trial, s.footprints, done(s.ctx)).Estimate(starts)
	s.ordered = gain.States >= leastGain || gain.States >= leastSmallGain && (gain.Small || s.group != nil)
	if gain.Stubborn < leastShare {
		s.footprints = nil
	}
}

func (s *system) chooseGeneralOrder(store *local.Store, starts []*local.Node, onlyIfFaster bool) {
	s.summary = order.Summarise(store, s.model.Everywhere, len(s.model.AtStops) > 0)
	use := order.Everything
	if onlyIfFaster {
		use = order.Choose(store, s.summary, starts, s.group != nil)
	}
	s.ordered, s.stubborn = use != order.Nothing, use == order.Everything
}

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
