package local

import (
	"slices"
	"sync/atomic"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/mailbox"
	"acton/semantics/internal/vm"
)

// Core is an actor without its mailbox.
type Core struct {
	ID   uint32 // for a by-value actor, that of its frame
	View uint32 // equal for two cores when no property can tell them apart; not for a by-value actor
	Status
	Words    []ir.Value
	Vars     []ir.Value // the first Words: the variables and their heap. Nil if it is Absent
	Frame    []ir.Value // the rest
	Hash     uint64
	Mentions []int // the actors made at run time that it refers to
	// Handling says that the actor is busy with a message that it took out of its mailbox.
	Handling bool
	steps    atomic.Pointer[[]atomic.Pointer[Step]]
}

// Status is what a core holds besides its words. It is zero in a model that is not general.
type Status struct {
	Life  ir.Life
	Clock int64
	// Duplicate says that the message being handled also stayed in the mailbox, so it needs no second slot.
	Duplicate bool
}

// Words returns the status as words.
func (s Status) Words() []ir.Value {
	return []ir.Value{ir.Value(s.Life), s.Clock, ir.Truth(s.Duplicate)}
}

// Message is a message to one actor.
type Message = mailbox.Message

func newCore(id uint32, vars, frame []ir.Value) *Core {
	words := slices.Concat(vars, frame)
	return &Core{
		ID: id, Words: words, Vars: words[:len(vars):len(vars)], Frame: words[len(vars):], Hash: space.MixAll(1, words), Handling: len(frame) > 0,
	}
}

// Core returns the core of a live actor with this content.
func (s *Stepper) Core(slot int, vars, frame []ir.Value) *Core {
	return s.CoreWith(slot, vars, frame, Status{})
}

// CoreWith returns the core with this content and status.
func (s *Stepper) CoreWith(slot int, vars, frame []ir.Value, status Status) *Core {
	if s.isByValue(slot) {
		return newCore(s.FrameCore(slot, frame).ID, vars, frame)
	}
	return s.intern(s.At(slot), vars, frame, status)
}

// Absent returns the core of an actor that is not there.
func (s *Stepper) Absent(slot int) *Core {
	if t := s.At(slot); t.Absent != nil {
		return t.Absent
	}
	return s.CoreWith(slot, nil, nil, Status{Life: ir.Absent})
}

func (s *Store) isByValue(slot int) bool { return slot < len(s.ByValue) && s.ByValue[slot] }

// FrameCore returns what is interned of a by-value actor.
func (s *Stepper) FrameCore(slot int, frame []ir.Value) *Core {
	return s.intern(&s.Actors[slot], nil, frame, Status{})
}

// JoinCore joins a by-value actor's variables to what is interned of it.
func JoinCore(vars []ir.Value, frame *Core) *Core { return newCore(frame.ID, vars, frame.Frame) }

func (s *Stepper) intern(t *Tables, vars, frame []ir.Value, status Status) *Core {
	if s.Real {
		return s.describe(t, newCore(0, vars, frame), status)
	}
	if s.key = ir.AppendWords(ir.AppendWords(s.key[:0], vars), frame); status != (Status{}) {
		s.key = ir.AppendWords(s.key, status.Words())
	}
	return t.Cores.Intern(s.key, func(id uint32) *Core {
		s.WillAdd()
		s.Charge(entryBytes + len(s.key) + 8*(len(vars)+len(frame)))
		core := s.describe(t, newCore(id, vars, frame), status)
		if len(t.visible) > 0 && (len(vars) > 0 || s.General) {
			core.View = *t.views.Intern(t.view(core), func(id uint32) *uint32 { return &id })
		}
		return core
	})
}

// describe fills in what follows from a new core's content.
func (s *Stepper) describe(t *Tables, core *Core, status Status) *Core {
	if core.Status = status; status != (Status{}) {
		core.Hash = space.MixAll(core.Hash, status.Words())
	}
	if status.Life == ir.Absent {
		core.Vars = nil
	} else if s.General && t.Class != nil {
		core.Mentions = onlyMade(t.Class.Mentioned(nil, core.Vars, core.Frame))
		core.Handling = core.Handling && !status.Duplicate && !vm.IsConstructing(core.Frame)
	}
	return core
}

func (t *Tables) view(core *Core) []byte {
	view := []byte{byte(core.Life)}
	if t.seesHeap || core.Life == ir.Absent {
		return ir.AppendWords(view, core.Vars)
	}
	for _, w := range t.visible {
		view = ir.AppendWords(view, core.Vars[w:w+1])
	}
	return view
}

func onlyMade(actors []int) []int {
	actors = slices.DeleteFunc(actors, func(actor int) bool { return !ir.IsMade(actor) })
	slices.Sort(actors)
	return slices.Clip(slices.Compact(actors))
}

// Message returns the message with this content, less what its handler does not need.
// It may overwrite args.
func (s *Stepper) Message(to, index int, sender ir.Value, args []ir.Value) *Message {
	return s.Post(to, &ir.Envelope{Index: index, Sender: sender, Args: args})
}

// Post is Message for a whole envelope, which it may change.
func (s *Stepper) Post(to int, e *ir.Envelope) *Message {
	t := s.At(to)
	if s.ForgetSender || s.ForgetDead {
		s.Forget(t, e)
	}
	hash := space.MixAll(space.Mix(uint64(e.Index), uint64(e.Sender)), e.Args)
	if s.Settings.Time != "" {
		hash = space.Mix(space.Mix(hash, uint64(e.Arrival)), uint64(e.Deadline))
	}
	if s.Real {
		m := s.newMessage(t, 0, e, hash)
		m.Note = &mailbox.Note{}
		return m
	}
	recent := &s.recent[(hash>>32+uint64(to)*97)%uint64(len(s.recent))]
	if m := *recent; m != nil && m.To == to && m.Equal(e) {
		return m
	}
	s.key = ir.AppendWords(ir.AppendWords(s.key[:0], []ir.Value{ir.Value(e.Index), e.Sender, e.Arrival, e.Deadline}), e.Args)
	*recent = t.Messages.Intern(s.key, func(id uint32) *Message {
		s.WillAdd()
		s.Charge(entryBytes + len(s.key) + 8*len(e.Args))
		return s.newMessage(t, id, e, hash)
	})
	return *recent
}

// Forget takes from a message to a slot what the reductions say that nobody needs. It may overwrite the arguments.
func (s *Store) Forget(to *Tables, e *ir.Envelope) {
	if e.Index < 0 || !to.Class.Handles(e.Index) {
		return
	}
	own := s.Policy.NeedsOwn() && e.Sender == ir.ActorValue(to.Number)
	if s.ForgetSender && !own && !s.Policy.NeedsSender() && !to.Class.NeedsSender(e.Index) {
		e.Sender = ir.Nobody
	}
	if s.ForgetDead && len(e.Args) > 0 {
		e.Args = to.Class.ForgetArgs(e.Index, e.Args)
	}
}

func (s *Store) newMessage(t *Tables, id uint32, e *ir.Envelope, hash uint64) *Message {
	m := &Message{ID: id, To: t.Slot, Own: e.Sender == ir.ActorValue(t.Number), Hash: hash}
	m.Index, m.Sender, m.Args, m.Arrival, m.Deadline = e.Index, e.Sender, slices.Clone(e.Args), e.Arrival, e.Deadline
	if s.General {
		m.Mentions = onlyMade(t.Class.MentionedIn([]int{int(e.Sender) - 1}, e.Index, m.Args))
	}
	return m
}
