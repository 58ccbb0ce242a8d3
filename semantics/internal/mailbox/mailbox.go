// Package mailbox is the one place that says how mailboxes work: where a message goes, which
// messages are on offer, and when a slot is freed.
//
// A mailbox is a list, and a Policy keeps it in a canonical order: two mailboxes that will
// always offer the same are the same list. So states can be compared word by word, whatever
// the network. Replies come first, by ticket; they are never on offer and take no slot.
package mailbox

import (
	"cmp"
	"slices"

	"acton/internal/ir"
)

// Message is a message to one actor.
type Message struct {
	ir.Envelope
	ID       uint32 // its number among the messages to its receiver, in a search
	To       int    // the receiver's slot in a state
	Own      bool   // the receiver sent it to itself; known only where a policy needs that
	Hash     uint64 // of its content
	Mentions []int  // the actors made at run time that it refers to
	Note     *Note  // nil in a search
}

// Note is what a trace knows of a message besides its content.
type Note struct {
	ID      int // from 1, in the order of sending
	Sent    int64
	Request bool
	Answers int // the ID of the request, for a reply
}

// Policy is the rules of the mailboxes of one model.
type Policy struct {
	order     order
	keepsSlot bool
	lossy     bool
}

type order uint8

const (
	fifo      order = iota // one queue
	bySender               // a queue for each sender
	unordered              // a queue for the actor's own messages, and a bag for the rest
	byArrival              // a bag, of which the earliest are on offer
)

// New returns the policy of a program under some settings.
func New(p *ir.Program, s *ir.Settings) Policy {
	policy := Policy{keepsSlot: p.KeepsSlot, lossy: s.Faults.Lose != 0 || s.Faults.Duplicate != 0}
	switch {
	case s.Time != "":
		policy.order = byArrival
	case s.Network == ir.NetworkLinks:
		policy.order = bySender
	case s.Network == ir.NetworkUnordered:
		policy.order = unordered
	}
	return policy
}

// FIFO reports whether a message goes last, and only the first is on offer.
func (p Policy) FIFO() bool { return p.order == fifo }

// KeepsSlot reports whether a message keeps its slot until its handler ends, and not only until it is taken.
func (p Policy) KeepsSlot() bool { return p.keepsSlot }

// NeedsSender reports whether the policy itself must know who sent each message.
func (p Policy) NeedsSender() bool { return p.order == bySender }

// NeedsOwn reports whether the policy must know which messages an actor sent to itself.
// Those never travel, so they stay in order, and are never lost or duplicated.
func (p Policy) NeedsOwn() bool { return p.order == unordered || p.lossy }

// Room returns how many more messages a mailbox takes, given how many wait in it, and
// whether its actor is handling one that it took out.
func (p Policy) Room(capacity, waiting int, handling bool) int {
	if handling && p.keepsSlot {
		waiting++
	}
	return capacity - waiting
}

// Replies returns how many of a mailbox's first messages are replies.
func Replies(box []*Message) int {
	n := 0
	for n < len(box) && box[n].Index == ir.ReplyMessage {
		n++
	}
	return n
}

// Place returns the index at which a message enters a mailbox.
func (p Policy) Place(box []*Message, m *Message) int {
	at := len(box)
	for at > 0 && p.compare(box[at-1], m) > 0 {
		at--
	}
	return at
}

// Sort restores the order of a mailbox whose messages were changed, as a renaming does.
func (p Policy) Sort(box []*Message) { slices.SortStableFunc(box, p.compare) }

// compare orders two messages. Those that compare as equal stay in the order of sending.
func (p Policy) compare(a, b *Message) int {
	switch {
	case a.Index == ir.ReplyMessage || b.Index == ir.ReplyMessage:
		if a.Index != b.Index {
			return a.Index - b.Index
		}
		return cmp.Compare(a.Args[0], b.Args[0])
	case p.order == fifo, p.order == unordered && a.Own && b.Own:
		return 0
	case p.order == bySender:
		return cmp.Compare(a.Sender, b.Sender)
	case p.order == unordered && a.Own != b.Own:
		return int(ir.Truth(b.Own) - ir.Truth(a.Own))
	case a.Arrival != b.Arrival:
		return cmp.Compare(a.Arrival, b.Arrival)
	}
	return cmp.Or(a.Index-b.Index, cmp.Compare(a.Sender, b.Sender), slices.Compare(a.Args, b.Args), cmp.Compare(a.Deadline, b.Deadline))
}

// Offered appends the indexes of the messages that an idle actor of a class may take.
func (p Policy) Offered(indexes []int, box []*Message, class *ir.Class) []int {
	first := Replies(box)
	if p.order == byArrival {
		return earliest(indexes, box, class)
	}
	for i := first; i < len(box) && (i == first || p.order != fifo); i++ {
		if i == first || p.compare(box[i-1], box[i]) != 0 {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// earliest offers the messages that arrive first and, of those, the ones whose handler has
// the best priority. Equal messages are each on offer.
func earliest(indexes []int, box []*Message, class *ir.Class) []int {
	start, best := len(indexes), NoPriority
	for i := 0; i < len(box) && box[i].Arrival == box[0].Arrival; i++ {
		priority := Priority(class.Funcs[class.Handlers[box[i].Index]].Priority)
		if priority < best {
			indexes, best = indexes[:start], priority
		}
		if priority == best {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// NoPriority comes after every priority that a model can give.
const NoPriority = 1 << 31

// Priority returns a priority as a number, of which the lower goes first.
func Priority(given *int) int {
	if given == nil {
		return NoPriority
	}
	return *given
}
