package semantics

// The words of a state hold interned numbers and depend on field widths, so all processes of a
// cluster must agree on those. Only the coordinator's system gives them out, and publishes them in
// order. A worker's replica is frozen: an expansion that needs anything new is abandoned, and the
// coordinator does it. The invariant is that a replica's tables are a prefix of the original's.

import (
	"fmt"

	"acton/internal/schema"
	"acton/internal/space"
	"acton/semantics/internal/local"
	"acton/semantics/internal/pack"
)

type additions struct {
	Store  []local.Added `schema:"store"`
	Layout pack.Added    `schema:"layout"`
}

// Original returns a system that New made, as the coordinator of a cluster uses it. It also returns
// the Identity of the replicas that take the same steps, given a description of the model.
func Original(made space.ActorSystem, model string) (space.Original, string) {
	s := made.(*system)
	return s, s.identity(model)
}

// identity adds to a description of the model what the trials of the reductions chose.
func (s *system) identity(model string) string {
	return fmt.Sprintln(model, Revisions(s.Reductions()), s.orbits(), s.footprints != nil, s.stubborn)
}

func (s *system) Additions(since *space.Cursor) []byte {
	slots, interned := s.store.Additions(since)
	layout, grown := s.layout.Additions(since)
	if !interned && !grown {
		return nil
	}
	return schema.Append(nil, &additions{Store: slots, Layout: layout})
}

func (s *system) MergeFacts(facts []byte) error {
	var other local.Saved
	if err := schema.Decode(facts, &other); err != nil {
		return err
	}
	return s.store.NewTrial().MergeFacts(&other)
}

type replica struct {
	*system
	model string
}

// Replica turns a system that New made into a worker's, with a memory limit of its own.
func Replica(made space.ActorSystem, model string, memory int64) space.Replica {
	s := made.(*system)
	s.store, s.layout, s.model.Memory = nil, nil, memory
	return &replica{system: s, model: s.identity(model)}
}

func (r *replica) Identity() string { return r.model }

func (r *replica) Facts() []byte { return schema.Append(nil, new(r.store.SaveFacts())) }

func (r *replica) Adopt(data []byte) error {
	var added additions
	if err := schema.Decode(data, &added); err != nil {
		return err
	}
	if r.store == nil {
		r.store = r.newStore(added.Layout.Layout.ByValue())
		r.layout = pack.EmptyLayout(r.store)
	}
	r.store.Frozen = false
	defer func() { r.store.Frozen = true }()
	stepper := r.store.NewStepper(r.ctx)
	if err := stepper.Adopt(added.Store); err != nil {
		return err
	}
	return r.layout.Adopt(stepper, &added.Layout)
}

func (r *replica) NewExpander() space.Expander { return &frozenExpander{r.newExpander()} }

type frozenExpander struct{ *expander }

// Expand replaces the expander after an abandoned step, which may have left its caches half written.
func (f *frozenExpander) Expand(states []uint64, out *space.Batch) (done int) {
	defer func() {
		switch cause := recover(); cause.(type) {
		case nil:
		case local.Frozen:
			f.Discard()
			f.expander, done = f.system.newExpander(), space.NeedsOriginal
		default:
			panic(cause)
		}
	}()
	return f.expander.Expand(states, out)
}
