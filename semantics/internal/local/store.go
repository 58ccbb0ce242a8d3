// Package local interns what actors hold, and memoizes their steps.
//
// Actors share nothing, so a step is a pure function of one actor's core (its variables and
// suspended handler) and one message. Both are interned, and a core remembers its step for
// each message. The interpreter then runs once for each local situation, however many
// states share it.
//
// Each actor has a slot: its place in a state, and its own intern tables. The instances have
// the first slots. In a general model the environment has the next, and a name of an actor
// made at run time gets one when a worker first meets it.
//
// Slots and interned numbers are given out in the order in which workers happen to meet
// things. So nothing that decides a result may depend on them; hashes of content serve for that.
package local

import (
	"encoding/binary"
	"slices"
	"sync/atomic"

	"acton/internal/host"
	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/flow"
	"acton/semantics/internal/mailbox"
	"acton/semantics/internal/vm"
)

// Options say what a Store keeps and what it forgets.
type Options struct {
	Settings ir.Settings
	// Observed is what any property reads, and Visible what of that is read in every state.
	// Both are by instance and variable, and nil for nothing.
	Observed, Visible [][]bool
	// Followed and VisibleFollowed are the same by class, for what is read through references.
	Followed, VisibleFollowed [][]bool

	ForgetSender bool
	ForgetDead   bool
	Detail       space.LabelDetail
	Fills        bool   // measure the mailboxes
	ByValue      []bool // by instance: its variables seldom repeat, so only its frames are interned
	Memory       int64  // the budget of the whole search
	// Real is for single runs: nothing is interned or memoized, and outcomes have their Detail.
	Real bool
}

// Store holds what all workers share.
type Store struct {
	Options
	Program *ir.Program
	Code    *vm.Code
	Policy  mailbox.Policy
	Actors  []Tables // of the instances
	Labels  Table[Label]
	// General says that the model needs the rules of package world. In any other, every
	// instance is always there, is a fixed row of words, and has one step at most on offer.
	General bool
	// Frozen says that another process gives out the numbers: see WillAdd.
	Frozen bool

	environment Tables
	made        Table[Tables]

	watched bool
	forgets bool // even a step that leaves its actor idle has something to forget or to note
	facts   facts
	_       host.Padding
	bytes   atomic.Int64
	memo    atomic.Int64
}

// Tables are one slot's.
type Tables struct {
	Slot     int
	Number   int       // the actor's, or ir.Environment
	Class    *vm.Class // nil for the environment
	Cores    Table[Core]
	Messages Table[Message] // that were sent to it
	Absent   *Core          // for an actor made at run time; it is number 0
	views    Table[uint32]
	visible  []int // the words of the visible variables
	// seesHeap says that a visible variable is an Object, so that any change may be seen.
	seesHeap bool
}

// NewStore compiles a program.
func NewStore(p *ir.Program, o Options) *Store {
	if o.ByValue == nil {
		o.ByValue = make([]bool, len(p.Instances))
	}
	observed := flow.Union(flow.ByClass(p, o.Observed), o.Followed)
	watched := slices.ContainsFunc(observed, func(vars []bool) bool { return slices.Contains(vars, true) })
	durable, _ := p.Durable(o.Settings.Faults.Durable) // a job has refused wrong names by now
	code := vm.Compile(p, vm.Options{
		Settings: o.Settings, Record: o.Real || o.Detail == space.Texts,
		ForgetDead: o.ForgetDead, Observed: observed, Kept: durable, Watch: watched,
	})
	s := &Store{Options: o, Program: p, Code: code, Policy: mailbox.New(p, &o.Settings), Actors: make([]Tables, len(p.Instances)), watched: watched}
	s.General, s.forgets = s.isGeneral(), watched || !code.Plain()
	for _, class := range code.Classes {
		for v := range class.Vars {
			s.forgets = s.forgets || !class.Live.Idle.Var(v)
		}
	}
	s.facts.init(len(s.Actors))
	for i := range s.Actors {
		var visible []bool
		if o.Visible != nil {
			visible = o.Visible[i]
		}
		s.Actors[i].init(i, i, code.ClassOf(i), visible)
	}
	s.environment.Slot, s.environment.Number = len(s.Actors), ir.Environment
	return s
}

func (s *Store) isGeneral() bool {
	p := s.Program
	return !s.Code.Plain() || !s.Policy.FIFO() || s.Settings.Faults.Possible() || p.MustEnd || p.Uses(ir.End, ir.Reply) ||
		slices.ContainsFunc(p.Classes, func(c *ir.Class) bool { return c.Deaf || c.Capacity == 0 }) ||
		slices.ContainsFunc(p.Messages, func(m ir.Message) bool { return m.Timeout }) ||
		slices.ContainsFunc(p.Instances, func(i ir.Instance) bool { return i.Unborn })
}

func (t *Tables) init(slot, number int, class *vm.Class, visible []bool) {
	t.Slot, t.Number, t.Class = slot, number, class
	for v, read := range visible {
		t.seesHeap = t.seesHeap || read && class.Vars[v].Type.Kind == ir.Object
		for w := class.Offsets[v]; read && w < class.Offsets[v+1]; w++ {
			t.visible = append(t.visible, w)
		}
	}
}

// Sees reports whether a property that is checked in every state can tell two of the slot's cores apart.
func (t *Tables) Sees(a, b *Core) bool {
	if a.Life != b.Life || t.seesHeap {
		return a.Life != b.Life || !slices.Equal(a.Vars, b.Vars)
	}
	return a.Life != ir.Absent && slices.ContainsFunc(t.visible, func(w int) bool { return a.Vars[w] != b.Vars[w] })
}

// Environment returns the environment's slot. Only a general model has it.
func (s *Store) Environment() int { return len(s.Actors) }

// FixedSlots returns how many slots every state has.
func (s *Store) FixedSlots() int { return len(s.Actors) + int(ir.Truth(s.General)) }

// Slots returns how many slots there are by now.
func (s *Store) Slots() int { return s.FixedSlots() + len(s.made.All()) }

// At returns the tables of a slot.
func (s *Stepper) At(slot int) *Tables {
	switch made := slot - len(s.Actors) - 1; {
	case slot < len(s.Actors):
		return &s.Actors[slot]
	case made < 0:
		return &s.environment
	default:
		return s.madeTables.At(uint64(made))
	}
}

// SlotOf returns the slot of an actor, or of ir.Environment.
func (s *Stepper) SlotOf(actor int) int {
	if !ir.IsMade(actor) {
		if actor == ir.Environment {
			return s.Environment()
		}
		return actor
	}
	slot, known := s.slots[actor]
	if !known {
		slot = s.made.Intern(binary.AppendUvarint(nil, uint64(actor)), func(id uint32) *Tables {
			s.WillAdd()
			var visible []bool
			if s.VisibleFollowed != nil {
				visible = s.VisibleFollowed[s.Program.ClassIndex(actor)]
			}
			t := &Tables{}
			t.init(s.FixedSlots()+int(id), actor, s.Code.ClassOf(actor), visible)
			t.Absent = s.intern(t, nil, nil, Status{Life: ir.Absent})
			s.Charge(4 * entryBytes)
			return t
		}).Slot
		s.slots[actor] = slot
	}
	return slot
}

// Bytes estimates the memory that the store and those who Charge it hold.
func (s *Store) Bytes() int64 { return s.bytes.Load() + s.memo.Load() }

// Charge counts memory that lives as long as the store.
func (s *Store) Charge(bytes int) {
	if !s.Real {
		s.bytes.Add(int64(bytes))
	}
}

// entryBytes is about what a table spends on a value besides the value's own words.
const entryBytes = 280
