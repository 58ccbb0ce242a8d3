// Package semantics turns a program into a transition system for the explorer.
//
// An unreduced search steps the packed words directly. A reduced one unpacks each
// state, and the reductions wrap the next-state function of the unpacked form:
// symmetry around partial order around the plain steps. Forgetting senders and dead
// data happens below both, when a core or a message is interned.
package semantics

import (
	"context"
	"slices"

	"acton/internal/result"
	"acton/internal/space"
	"acton/semantics/internal/flow"
	"acton/semantics/internal/local"
	"acton/semantics/internal/order"
	"acton/semantics/internal/pack"
	"acton/semantics/internal/symmetry"
)

// New returns the transition system of a model. Long steps give up once ctx is done.
func New(ctx context.Context, model space.Model) space.ActorSystem {
	s := &system{ctx: ctx, model: model}
	trial := s.newStore(nil).NewTrial()
	starts := s.starts(trial)
	s.chooseReductions(trial, starts)
	var survey *pack.Survey
	if model.Scramble != 0 {
		survey = pack.Scrambled(model.Scramble, starts[0])
	} else {
		survey = pack.NewSurvey(trial, starts)
	}
	s.store = s.newStore(survey.Loose())
	s.layout = pack.NewLayout(s.store, survey)
	s.packInitial()
	return s
}

type system struct {
	ctx    context.Context
	model  space.Model
	store  *local.Store
	layout *pack.Layout

	group   *symmetry.Group
	ordered bool
	futures *order.Futures

	initial      []uint64 // a state for each of the model's
	initialWords int
}

func (s *system) newStore(loose []bool) *local.Store {
	m := &s.model
	return local.NewStore(m.Program, local.Options{
		Settings: m.Settings, ForgetSender: m.Reduce.Sender, ForgetDead: m.Reduce.Dead,
		Observed: flow.Observed(m.Program, slices.Concat(m.Everywhere, m.AtStops, m.Elsewhere)),
		Visible:  flow.Observed(m.Program, m.Everywhere),
		Detail:   m.Labels, Fills: m.Fills, Loose: loose, Memory: m.Memory,
	})
}

func (s *system) starts(stepper *local.Stepper) []*local.Node {
	starts := make([]*local.Node, len(s.model.Initial))
	for i, config := range s.model.Initial {
		starts[i] = stepper.Import(config)
	}
	return starts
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

func (s *system) packInitial() {
	e := s.newExpander()
	starts := s.starts(e.Stepper)
	for done := false; !done; done = !e.Outgrown {
		s.initialWords = s.layout.Words()
		s.initial = make([]uint64, len(starts)*s.initialWords)
		e.Fit(s.initialWords)
		for i, start := range starts {
			e.Reset()
			e.Repack(s.initial[i*s.initialWords:][:s.initialWords], nil, e.representative(start))
		}
	}
}

func (s *system) Words() int { return s.layout.Words() }

func (s *system) Bytes() int64 { return s.store.Bytes() }

func (s *system) Initial() []uint64 { return space.Widen(nil, s.initial, s.initialWords, s.Words()) }

func (s *system) NewExpander() space.Expander { return s.newExpander() }

func (s *system) Reductions() result.Reductions {
	used := s.model.Reduce
	used.Order, used.Symmetry = s.ordered, s.group != nil
	return used
}
