package semantics

import (
	"errors"
	"slices"

	"acton/internal/format1"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/schema"
	"acton/internal/space"
	"acton/semantics/internal/flow"
	"acton/semantics/internal/local"
	"acton/semantics/internal/order"
	"acton/semantics/internal/pack"
	"acton/semantics/internal/symmetry"
)

// stepsRevision is raised when a released program takes other steps than it did, or when
// the words of a core, a message or a packed state come to mean something else.
const stepsRevision = 1

// Revisions lists the version of each part that decides the states of a search with some reductions.
func Revisions(used result.Reductions) []space.Revision {
	known := map[string]space.Revision{
		"sender":   {Number: flow.SenderRevision, Content: true},
		"dead":     {Number: flow.DeadRevision, Content: true},
		"order":    {Number: order.Revision},
		"symmetry": {Number: symmetry.Revision},
	}
	revisions := []space.Revision{{Part: "steps", Number: stepsRevision, Content: true}}
	for _, name := range used.Names() {
		revisions = append(revisions, space.Revision{Part: name, Number: known[name].Number, Content: known[name].Content})
	}
	return revisions
}

// saved is what a checkpoint holds of a system.
type saved struct {
	Store  local.Saved `schema:"store"`
	Layout pack.Saved  `schema:"layout"`
}

func (s *system) Save() ([]byte, error) {
	return schema.Append(nil, &saved{Store: s.store.Save(), Layout: s.layout.Save()}), nil
}

func (s *system) Restore(data []byte) error {
	var old saved
	if err := schema.Decode(data, &old); err != nil {
		return err
	}
	return s.restore(&old)
}

func (s *system) restore(old *saved) error {
	if len(old.Layout.Plans) < len(s.store.Actors) {
		return local.ErrMisfit
	}
	stepper := s.newStore(old.Layout.ByValue()).NewStepper(s.ctx)
	if err := stepper.Restore(&old.Store); err != nil {
		return err
	}
	layout, err := pack.Restore(stepper, &old.Layout)
	if err != nil {
		return err
	}
	s.store, s.layout = stepper.Store, layout
	s.packInitial()
	return nil
}

// RestoreFormat1 restores a system that New made from tables of format 1. Stored states are used as
// they are, so it checks that today's packing reads a sample of them as the frozen one does.
func RestoreFormat1(made space.ActorSystem, tables *format1.Tables, sample [][]uint64) error {
	s := made.(*system)
	if err := s.restore(&saved{Store: convertStore(&tables.Store), Layout: pack.ConvertFormat1(&tables.Layout)}); err != nil {
		return err
	}
	e := s.newExpander()
	for _, state := range sample {
		was, ok := tables.Unpack(state)
		if !ok || len(state) > s.Words() {
			return local.ErrMisfit
		}
		node, _ := e.unpack(state)
		if now := e.Export(node); len(now) < len(was) || !slices.EqualFunc(was, now[:len(was)], sameActor) {
			return errors.New("this acton packs states in another way than format 1")
		}
	}
	return nil
}

func sameActor(was format1.Actor, now ir.ActorState) bool {
	return slices.Equal(was.Core, slices.Concat(now.Vars, now.Frame)) &&
		slices.EqualFunc(was.Mailbox, now.Mailbox, func(words []int64, m ir.Envelope) bool {
			return slices.Equal(words, append([]int64{int64(m.Index), m.Sender}, m.Args...))
		})
}

func convertStore(old *format1.Store) local.Saved {
	store := local.Saved{Cores: old.Cores, Messages: old.Messages, Fills: old.Facts.Fills}
	for f := range old.Facts.Ran {
		store.Ran = append(store.Ran, local.SavedHandled(f))
	}
	for f := range old.Facts.Dropped {
		store.Dropped = append(store.Dropped, local.SavedDropped{From: f.From, To: f.To, Message: f.Message, Site: local.SavedSite(f.Site)})
	}
	for f := range old.Facts.Overwrites {
		o := f.Overwrite
		store.Overwrites = append(store.Overwrites, local.SavedOverwritten{
			Actor: f.Actor, Var: o.Var, Set: local.SavedSite(o.Set), Replaced: local.SavedSite(o.Replaced),
		})
	}
	return store
}
