// Package pack stores a state in a few words, exactly, and steps it without unpacking it.
//
// A state is a set of bit fields. When a value outgrows its field, the field gets
// more bits after all those in use. Older states have zeros there, so they never
// need repacking. What the fields are depends on how an actor's states repeat:
//
//   - Whole: one number for its core and mailbox together. A step or an arrival is
//     then one look-up, which gives the bits to flip.
//   - Split: a number for its core, and its mailbox slot by slot. This suits a
//     mailbox whose orderings are past counting.
//   - Loose: as Split, but each word of its variables is a field too, and its steps
//     are run and not remembered. This suits variables that seldom repeat.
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
	Loose
)

// The fields of an actor. Slots follow the variables.
const (
	idField     = 0
	lengthField = 1
	firstVar    = 2
)

// Segment is a run of bits within one word.
type Segment struct {
	Word, Shift, Bits int
}

// Plan is how one actor is stored. Its field names are part of the checkpoint format.
type Plan struct {
	Form   Form
	Bases  []ir.Value  // for Loose: each word of the variables is stored as its distance from this
	Fields [][]Segment // the low bits first
}

// Layout is what all workers share.
type Layout struct {
	store *local.Store

	mu      sync.Mutex
	wholes  []*local.Table[whole] // by slot, as are the plans
	plans   []Plan
	used    int // bits
	words   atomic.Int64
	version atomic.Int64
}

// whole is an interned core and mailbox.
type whole struct {
	local.Actor
	id uint32
}

// NewLayout lays out the fields of a survey, each in one piece where it can.
func NewLayout(s *local.Stepper, survey *Survey) *Layout {
	l := &Layout{store: s.Store}
	l.words.Store(1)
	for _, actor := range survey.actors {
		if ir.IsMade(actor.number) {
			s.SlotOf(actor.number)
		}
		l.add(s, Plan{Form: actor.form, Bases: actor.bases})
	}
	for i, actor := range survey.actors {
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
	max   uint64
	word  int
	shift uint8
	bits  uint8
	more  []Segment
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

// distance codes a word so that values near the base need few bits.
func distance(value, base ir.Value) uint64 {
	d := value - base
	return uint64(d<<1 ^ d>>63)
}

func atDistance(code uint64, base ir.Value) ir.Value { return base + (int64(code>>1) ^ -int64(code&1)) }

func width(greatest uint64) int { return bits.Len64(greatest) }
