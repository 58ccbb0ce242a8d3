package format1

import "slices"

// Tables give the words of states their meaning.
type Tables struct {
	Store  Store
	Layout Layout
}

// Store holds what was interned, by instance and number.
type Store struct {
	Cores    [][][]int64 // the variables, then the suspended handler
	Messages [][][]int64 // the message's index, the sender, then the arguments
	Facts    Facts
}

// Facts are what the search had seen, from which warnings are made.
type Facts struct {
	Ran        map[Handled]bool
	Dropped    map[Dropped]bool
	Overwrites map[Overwritten]bool
	Fills      []int
}

// Handled is a message that an actor took.
type Handled struct{ Actor, Message int }

// Dropped is a send that found no room.
type Dropped struct {
	From, To, Message int
	Site              Site
}

// Overwritten is a value that an actor set and replaced within one step.
type Overwritten struct {
	Actor     int
	Overwrite struct {
		Var           int
		Set, Replaced Site
	}
}

// Site is an instruction.
type Site struct{ Func, PC int32 }

// Layout says where each actor lies in a state.
type Layout struct {
	Plans  []Plan
	Wholes [][][]uint32 // by instance and number: the core, then the messages
}

// The forms of a Plan.
const (
	Whole = iota // field 0 indexes Wholes
	Split        // field 0 is the core, field 1 the length of the mailbox, and the rest are its messages
	Loose        // as Split, with a field for each word of the variables before the messages
)

// Plan is how one actor is stored.
type Plan struct {
	Form   uint8
	Bases  []int64     // a Loose variable is stored as its distance from this, in zigzag code
	Fields [][]Segment // the low bits first
}

// Segment is a run of bits within one word.
type Segment struct{ Word, Shift, Bits int }

// Actor is one instance in a state, in the words of a Store.
type Actor struct {
	Core    []int64
	Mailbox [][]int64
}

// Unpack reads a state, and reports whether its numbers are all in the tables.
// The tables must have been checked against their program.
func (t *Tables) Unpack(state []uint64) (actors []Actor, ok bool) {
	for i := range t.Layout.Plans {
		plan, cores, messages := &t.Layout.Plans[i], t.Store.Cores[i], t.Store.Messages[i]
		numbers := t.numbers(i, state)
		if len(numbers) == 0 || numbers[0] >= uint64(len(cores)) {
			return nil, false
		}
		var actor Actor
		for w, base := range plan.Bases {
			code := plan.field(2+w, state)
			actor.Core = append(actor.Core, base+(int64(code>>1)^-int64(code&1)))
		}
		actor.Core = slices.Concat(actor.Core, cores[numbers[0]])
		for _, m := range numbers[1:] {
			if m >= uint64(len(messages)) {
				return nil, false
			}
			actor.Mailbox = append(actor.Mailbox, messages[m])
		}
		actors = append(actors, actor)
	}
	return actors, true
}

// numbers returns the number of an instance's core, and then those of its messages.
func (t *Tables) numbers(instance int, state []uint64) (numbers []uint64) {
	plan, wholes := &t.Layout.Plans[instance], t.Layout.Wholes[instance]
	id, length := plan.field(0, state), plan.field(1, state)
	switch {
	case plan.Form == Whole && id < uint64(len(wholes)):
		for _, n := range wholes[id] {
			numbers = append(numbers, uint64(n))
		}
	case plan.Form != Whole && length <= uint64(len(plan.Fields)):
		numbers = append(numbers, id)
		for slot := range int(length) {
			numbers = append(numbers, plan.field(2+len(plan.Bases)+slot, state))
		}
	}
	return numbers
}

// field reads a field. Bits that were added after the state was stored are zeros.
func (p *Plan) field(index int, state []uint64) (value uint64) {
	if index >= len(p.Fields) {
		return 0
	}
	at := 0
	for _, s := range p.Fields[index] {
		if s.Word < len(state) {
			value |= state[s.Word] >> s.Shift & (1<<s.Bits - 1) << at
		}
		at += s.Bits
	}
	return value
}
