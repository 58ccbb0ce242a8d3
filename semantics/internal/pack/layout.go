// Package pack stores a state in a few words, exactly, and steps it without unpacking it.
//
// The problem is that memory and hashing, not running code, decide how large a search can be.
// The idea is collapse compression: the parts of a state are interned, and the state holds only
// their numbers, each in a bit field that is just wide enough. The invariant is that two states
// have the same words exactly when they are equal, at whatever time each was packed.
//
// That must survive numbers that outgrow their fields. A field is therefore a list of segments,
// and grows by a segment after all the bits in use. Every state packed earlier has zeros there,
// which are the correct high bits of its smaller number, so none is ever packed again. When the
// bits pass the end of the last word, a worker sets Outgrown and drops its results, the search
// appends a zero word to every state, and the work is repeated. An actor made at run time gets its
// field in the same way, and number 0 means that it is not there.
//
// What is interned is chosen for each actor, because a table pays only if its entries repeat:
//
//   - Whole: one number for the core and the mailbox together. Taking a step, or receiving a
//     message, is then one look-up, which gives the bits to flip (old number XOR new number).
//   - Split: a number for the core, the mailbox's length, and a number for the message in each
//     slot, with zeros in the empty ones. This suits a mailbox with very many orderings.
//   - ByValue: as Split, but only the suspended handler is interned. Each word of the variables
//     is a field, and steps are run and not memoized. This suits variables that seldom repeat.
//
// A Sample of short random runs makes the first choice, and repack.go corrects it. The choice
// affects speed and size, never a result. In a general model every actor is Whole (general.go).
package pack

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"acton/internal/ir"
	"acton/semantics/internal/local"
)

// Form is how an actor is stored.
type Form uint8

// The forms.
const (
	Whole Form = iota
	Split
	ByValue
)

// The indexes of an actor's fields. The slots of its mailbox follow the variables.
const (
	idField     = 0
	lengthField = 1
	firstVar    = 2
)

// Segment is a run of bits within one word.
type Segment struct {
	Word, Shift, Bits int
}

// Plan is how one actor is stored.
type Plan struct {
	Form   Form
	Bases  []ir.Value  // for ByValue: each word of the variables is stored as its distance from this
	Fields [][]Segment // the segments of each field, the low bits first
}

// Layout says where every field lies. All workers share it, and it only ever grows. A worker
// keeps a copy, which it renews when the version has changed.
type Layout struct {
	store *local.Store

	mu      sync.Mutex
	wholes  []*local.Table[whole] // by slot, as are the plans
	plans   []Plan
	used    int // how many bits of a state belong to some field
	words   atomic.Int64
	version atomic.Int64
}

// whole is an interned core and mailbox.
type whole struct {
	local.Actor
	id uint32
}

// NewLayout lays out the fields of a sample, each in one piece where it can.
func NewLayout(s *local.Stepper, sample *Sample) *Layout {
	l := &Layout{store: s.Store}
	l.words.Store(1)
	for _, actor := range sample.actors {
		if ir.IsMade(actor.number) {
			s.SlotOf(actor.number)
		}
		l.add(s, Plan{Form: actor.form, Bases: actor.bases})
	}
	for i, actor := range sample.actors {
		for field, width := range actor.widths {
			l.extend(i, field, width)
		}
	}
	return l
}

// add gives the next slot its plan. Zeros must mean that an actor made at run time is not
// there, so that is the first thing interned for it.
func (l *Layout) add(s *local.Stepper, plan Plan) {
	table := &local.Table[whole]{}
	if absent := s.At(len(l.plans)).Absent; absent != nil {
		table.Intern(binary.AppendUvarint(nil, uint64(absent.ID)), func(uint32) *whole { return &whole{Actor: local.Actor{Core: absent}} })
	}
	l.plans, l.wholes = append(l.plans, plan), append(l.wholes, table)
}

// reach gives a plan to every slot up to one.
func (l *Layout) reach(s *local.Stepper, slot int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for len(l.plans) <= slot {
		l.store.WillAdd()
		l.add(s, Plan{Form: Whole})
		l.version.Add(1)
	}
}

// Words returns how many words a state needs by now.
func (l *Layout) Words() int { return int(l.words.Load()) }

// extend gives a field at least width bits.
func (l *Layout) extend(actor, field, width int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.grow(&l.plans[actor], field, width)
}

// extendSlots gives a mailbox at least count slots of at least width bits.
func (l *Layout) extendSlots(actor, count, width int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	plan := &l.plans[actor]
	first := firstVar + len(plan.Bases)
	if len(plan.Fields) > first {
		count, width = max(count, len(plan.Fields)-first), max(width, bitsOf(plan.Fields[first]))
	}
	for slot := range count {
		l.grow(plan, first+slot, width)
	}
}

func bitsOf(segments []Segment) (width int) {
	for _, s := range segments {
		width += s.Bits
	}
	return width
}

func (l *Layout) grow(plan *Plan, field, width int) {
	l.store.WillAdd()
	for len(plan.Fields) <= field {
		plan.Fields = append(plan.Fields, nil)
	}
	segments := slices.Clone(plan.Fields[field])
	for width -= bitsOf(segments); width > 0; {
		next := Segment{Word: l.used / 64, Shift: l.used % 64, Bits: min(width, 64-l.used%64)}
		l.used, width = l.used+next.Bits, width-next.Bits
		if n := len(segments) - 1; n >= 0 && segments[n].Word == next.Word && segments[n].Shift+segments[n].Bits == next.Shift {
			segments[n].Bits += next.Bits
		} else {
			segments = append(segments, next)
		}
	}
	plan.Fields[field] = segments
	l.words.Store(int64(max(1, (l.used+63)/64)))
	l.version.Add(1)
}

// field is one worker's copy of a field, shaped for speed.
type field struct {
	mask  uint64 // of the first segment
	max   uint64 // the greatest value that fits all segments
	word  int
	shift uint8
	bits  uint8
	more  []Segment // those after the first
}

func newField(segments []Segment) field {
	if len(segments) == 0 {
		return field{}
	}
	first := segments[0]
	return field{
		mask: ones(first.Bits), max: ones(bitsOf(segments)),
		word: first.Word, shift: uint8(first.Shift), bits: uint8(first.Bits), more: segments[1:],
	}
}

// joined returns one field over fields that lie side by side, or else one of no bits.
func joined(fields [][]Segment) field {
	var all Segment
	for i, segments := range fields {
		if len(segments) != 1 || i > 0 && (segments[0].Word != all.Word || segments[0].Shift != all.Shift+all.Bits) {
			return field{}
		}
		if i == 0 {
			all.Word, all.Shift = segments[0].Word, segments[0].Shift
		}
		all.Bits += segments[0].Bits
	}
	return newField([]Segment{all})
}

func ones(n int) uint64 { return 1<<n - 1 }

func (f *field) get(state []uint64) uint64 {
	value, at := state[f.word]>>(f.shift&63)&f.mask, int(f.bits)
	for _, s := range f.more {
		value |= state[s.Word] >> (s.Shift & 63) & ones(s.Bits) << (at & 63)
		at += s.Bits
	}
	return value
}

// flip changes the bits that are set in delta, which must fit.
func (f *field) flip(state []uint64, delta uint64) {
	state[f.word] ^= delta & f.mask << (f.shift & 63)
	at := int(f.bits)
	for _, s := range f.more {
		state[s.Word] ^= delta >> (at & 63) & ones(s.Bits) << (s.Shift & 63)
		at += s.Bits
	}
}

// distance is the zigzag code of a word's difference from a base, so that values near the base need few bits.
func distance(value, base ir.Value) uint64 {
	d := value - base
	return uint64(d<<1 ^ d>>63)
}

func atDistance(code uint64, base ir.Value) ir.Value { return base + (int64(code>>1) ^ -int64(code&1)) }

func width(greatest uint64) int { return bits.Len64(greatest) }
