// Package semantics turns a program into a transition system for the explorer.
//
// An unreduced search steps the packed words directly. A reduced one unpacks each
// state, and the reductions wrap the next-state function of the unpacked form:
// symmetry around partial order around the plain steps. Forgetting senders and dead
// data happens below both, when a core or a message is interned.
package semantics

import (
	"cmp"
	"context"
	"slices"

	"acton/internal/space"
	"acton/semantics/internal/flow"
	"acton/semantics/internal/local"
	"acton/semantics/internal/machine"
	"acton/semantics/internal/pack"
	"acton/semantics/internal/vm"
)

// New returns the transition system of a model. Long steps give up once ctx is done.
func New(ctx context.Context, model space.Model) space.ActorSystem {
	model.Settings.Time = cmp.Or(model.Settings.Time, model.Program.Defaults.Time)
	s := &system{ctx: ctx, model: model}
	trial := s.newStore(nil).NewTrial()
	starts := s.starts(trial)
	s.chooseReductions(trial, starts)
	var sample *pack.Sample
	switch {
	case model.Scramble != 0:
		sample = pack.Scrambled(model.Scramble, trial, starts[0])
	case model.Brief && trial.General: // any other model needs the sample to choose its forms
		sample = pack.Unsampled(trial, starts[0])
	default:
		sample = pack.NewSample(trial, starts)
	}
	s.layOut(sample)
	return s
}

func (s *system) layOut(sample *pack.Sample) {
	s.store = s.newStore(sample.ByValue())
	s.layout = pack.NewLayout(s.store.NewStepper(s.ctx), sample)
	s.packInitial()
}

func (s *system) Mispacked(states int64) bool {
	return s.model.Scramble == 0 && s.layout.Misjudged(states)
}

func (s *system) Repack(states int64) {
	first, _ := s.newExpander().unpack(s.initial[:s.initialWords])
	s.layOut(s.layout.Resample(states, first))
}

type system struct {
	ctx    context.Context
	model  space.Model
	store  *local.Store
	layout *pack.Layout

	reductions

	initial      []uint64 // a state for each of the model's
	initialWords int
}

func (s *system) newStore(byValue []bool) *local.Store {
	m := &s.model
	all := slices.Concat(m.Everywhere, m.AtStops, m.Elsewhere)
	return local.NewStore(m.Program, local.Options{
		Settings: m.Settings, ForgetSender: m.Reduce.Sender, ForgetDead: m.Reduce.Dead,
		Observed: flow.Observed(m.Program, all), Followed: flow.Followed(m.Program, all),
		Visible: flow.Observed(m.Program, m.Everywhere), VisibleFollowed: flow.Followed(m.Program, m.Everywhere),
		Detail: m.Labels, Fills: m.Fills, ByValue: byValue, Memory: m.Memory,
	})
}

func (s *system) starts(stepper *local.Stepper) []*local.Node {
	starts := make([]*local.Node, len(s.model.Initial))
	for i, config := range s.model.Initial {
		starts[i] = stepper.Import(config)
	}
	return starts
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

func (s *system) Bound() error {
	switch facts := s.store.Facts(); {
	case facts.ActorBound:
		return machine.Bound(&s.model.Settings, vm.ActorBound)
	case facts.MailboxBound:
		return machine.Bound(&s.model.Settings, vm.MailboxBound)
	}
	return nil
}
