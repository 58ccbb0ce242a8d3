// Package local interns what actors hold, and memoizes their steps.
//
// Actors share nothing, so a step is a pure function of one actor's core (its
// variables and suspended handler) and one message. Both are interned, and a core
// remembers its step for each message. The interpreter then runs once for each
// local situation, however many states share it.
//
// Numbers are given out in the order in which workers happen to meet things. So
// nothing that decides a result may depend on them; hashes of content serve for that.
package local

import (
	"slices"
	"sync/atomic"

	"acton/internal/host"
	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/flow"
	"acton/semantics/internal/vm"
)

// Options say what a Store keeps and what it forgets.
type Options struct {
	Settings     ir.Settings
	Observed     [][]bool // by instance and variable: what any property reads
	Visible      [][]bool // what of that is read in every state
	ForgetSender bool
	ForgetDead   bool
	Detail       space.LabelDetail
	Fills        bool   // measure the mailboxes
	Loose        []bool // by instance: its variables seldom repeat, so only its frames are interned
	Memory       int64  // the budget of the whole search
}

// Store holds what all workers share.
type Store struct {
	Options
	Program *ir.Program
	Code    *vm.Code
	Actors  []Tables
	Labels  Table[Label]

	watched    bool
	tidies     bool // an idle actor has something to forget or to note
	keepsSlot  bool
	capacities []int
	facts      facts
	_          host.Padding
	bytes      atomic.Int64
	memo       atomic.Int64
}

// Tables are one instance's.
type Tables struct {
	Class    *vm.Class
	Cores    Table[Core]
	Messages Table[Message] // that were sent to it
	views    Table[uint32]
	visible  []int // the words of the Visible variables
}

// Core is an actor without its mailbox.
type Core struct {
	ID    uint32 // for a loose actor, that of its frame
	View  uint32 // equal for two cores when no property can tell them apart; not for a loose actor
	Words []ir.Value
	Vars  []ir.Value // the first Words
	Frame []ir.Value // the rest
	Hash  uint64
	steps atomic.Pointer[[]atomic.Pointer[Step]]
}

// Message is a message to one actor.
type Message struct {
	ID     uint32
	To     int
	Index  int
	Sender ir.Value
	Args   []ir.Value
	Hash   uint64
}

// NewStore compiles a program.
func NewStore(p *ir.Program, o Options) *Store {
	watched := slices.ContainsFunc(o.Observed, func(vars []bool) bool { return slices.Contains(vars, true) })
	if o.Loose == nil {
		o.Loose = make([]bool, len(p.Instances))
	}
	compile := vm.Options{
		Settings: o.Settings, Record: o.Detail == space.Texts, ForgetDead: o.ForgetDead, Observed: flow.ByClass(p, o.Observed), Watch: watched,
	}
	s := &Store{Options: o, Program: p, Code: vm.Compile(p, compile), Actors: make([]Tables, len(p.Instances)), watched: watched}
	s.keepsSlot, s.tidies = p.KeepsSlot, watched
	for _, class := range s.Code.Classes {
		for v := range class.Vars {
			s.tidies = s.tidies || !class.Live.Idle.Var(v)
		}
	}
	s.facts.init(len(s.Actors))
	for i := range s.Actors {
		t := &s.Actors[i]
		t.Class = s.Code.ClassOf(i)
		s.capacities = append(s.capacities, t.Class.Capacity)
		for v, read := range o.Visible[i] {
			for w := t.Class.Offsets[v]; read && w < t.Class.Offsets[v+1]; w++ {
				t.visible = append(t.visible, w)
			}
		}
	}
	return s
}

// Bytes estimates the memory that the store and those who Charge it hold.
func (s *Store) Bytes() int64 { return s.bytes.Load() + s.memo.Load() }

// Charge counts memory that lives as long as the store.
func (s *Store) Charge(bytes int) { s.bytes.Add(int64(bytes)) }

// entryBytes is about what a table spends on a value besides the value's own words.
const entryBytes = 240

func newCore(id uint32, vars, frame []ir.Value) *Core {
	words := slices.Concat(vars, frame)
	return &Core{ID: id, Words: words, Vars: words[:len(vars)], Frame: words[len(vars):], Hash: space.MixAll(1, words)}
}

// Core returns the core with this content.
func (s *Stepper) Core(actor int, vars, frame []ir.Value) *Core {
	if s.Loose[actor] {
		return newCore(s.FrameCore(actor, frame).ID, vars, frame)
	}
	return s.intern(actor, vars, frame)
}

// FrameCore returns what is interned of a loose actor.
func (s *Stepper) FrameCore(actor int, frame []ir.Value) *Core { return s.intern(actor, nil, frame) }

// LooseCore joins a loose actor's variables to what is interned of it.
func LooseCore(vars []ir.Value, frame *Core) *Core { return newCore(frame.ID, vars, frame.Frame) }

func (s *Stepper) intern(actor int, vars, frame []ir.Value) *Core {
	t := &s.Actors[actor]
	s.key = ir.AppendWords(ir.AppendWords(s.key[:0], vars), frame)
	return t.Cores.Intern(s.key, func(id uint32) *Core {
		s.Charge(entryBytes + len(s.key) + 8*(len(vars)+len(frame)))
		core := newCore(id, vars, frame)
		if len(t.visible) > 0 && len(vars) > 0 {
			var view []byte
			for _, w := range t.visible {
				view = ir.AppendWords(view, vars[w:w+1])
			}
			core.View = *t.views.Intern(view, func(id uint32) *uint32 { return &id })
		}
		return core
	})
}

// Message returns the message with this content, less what its handler does not need.
// It may overwrite args.
func (s *Stepper) Message(to, index int, sender ir.Value, args []ir.Value) *Message {
	if class := s.Actors[to].Class; s.ForgetSender || s.ForgetDead {
		if s.ForgetSender && !class.NeedsSender(index) {
			sender = ir.Nobody
		}
		if s.ForgetDead && len(args) > 0 {
			class.ForgetArgs(index, args)
		}
	}
	hash := space.MixAll(space.Mix(uint64(index), uint64(sender)), args)
	recent := &s.recent[(hash>>32+uint64(to)*97)%uint64(len(s.recent))]
	if m := *recent; m != nil && m.To == to && m.Index == index && m.Sender == sender && slices.Equal(m.Args, args) {
		return m
	}
	s.key = ir.AppendWords(ir.AppendWords(s.key[:0], []ir.Value{ir.Value(index), sender}), args)
	*recent = s.Actors[to].Messages.Intern(s.key, func(id uint32) *Message {
		s.Charge(entryBytes + len(s.key) + 8*len(args))
		return &Message{ID: id, To: to, Index: index, Sender: sender, Args: slices.Clone(args), Hash: hash}
	})
	return *recent
}
