package mailbox

import (
	"math/rand/v2"
	"slices"
	"testing"

	"acton/internal/ir"
)

// message is from an actor to the one whose reference is 1.
func message(sender ir.Value, index int, arrival int64) *Message {
	return &Message{Envelope: ir.Envelope{Index: index, Sender: sender, Args: []ir.Value{0}, Arrival: arrival}, Own: sender == 1}
}

func filled(p Policy, messages ...*Message) (box []*Message) {
	for _, m := range messages {
		box = slices.Insert(box, p.Place(box, m), m)
	}
	return box
}

func offered(p Policy, class *ir.Class, messages ...*Message) (positions []int) {
	box := filled(p, messages...)
	for _, i := range p.Offered(nil, box, class) {
		positions = append(positions, slices.Index(messages, box[i]))
	}
	slices.Sort(positions)
	return positions
}

func TestEachNetworkOffersWhatItsNameSays(t *testing.T) {
	sent := []*Message{message(2, 1, 0), message(1, 2, 0), message(2, 0, 0), message(1, 0, 0), message(3, 0, 0), message(2, 0, 0), message(3, ir.ReplyMessage, 0)}
	for network, want := range map[ir.Network][]int{ir.NetworkDirect: {0}, ir.NetworkLinks: {0, 1, 4}, ir.NetworkUnordered: {0, 1, 2, 4}} {
		if got := offered(New(&ir.Program{}, &ir.Settings{Network: network}), nil, sent...); !slices.Equal(got, want) {
			t.Errorf("%s offers %v, want %v", network, got, want)
		}
	}
}

func TestATimedBagOffersTheBestOfTheEarliest(t *testing.T) {
	class := &ir.Class{Handlers: map[int]int{0: 0, 1: 1, 2: 2}, Funcs: []*ir.Func{{}, {Priority: new(2)}, {Priority: new(1)}}}
	p := New(&ir.Program{}, &ir.Settings{Time: ir.TimeGlobal})
	if got := offered(p, class, message(2, 2, 4), message(2, 0, 3), message(2, 1, 3), message(2, 1, 3)); !slices.Equal(got, []int{2, 3}) {
		t.Errorf("the offers are %v", got)
	}
}

func TestAnOrderThatCannotBeSeenLeavesNoTrace(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		var sent []*Message
		for range 6 {
			sent = append(sent, message(ir.Value(1+r.IntN(3)), r.IntN(2), 0))
		}
		at := r.IntN(5)
		a, b := sent[at], sent[at+1]
		swapped := slices.Concat(sent[:at], []*Message{b, a}, sent[at+2:])
		for network, hidden := range map[ir.Network]bool{ir.NetworkDirect: false, ir.NetworkLinks: a.Sender != b.Sender, ir.NetworkUnordered: !a.Own || !b.Own} {
			p := New(&ir.Program{}, &ir.Settings{Network: network})
			same := slices.EqualFunc(filled(p, sent...), filled(p, swapped...), func(x, y *Message) bool { return x.Equal(&y.Envelope) })
			if same != (hidden || a.Equal(&b.Envelope)) {
				t.Fatalf("%s: swapping %+v and %+v leaves the mailbox the same: %t", network, a, b, same)
			}
		}
	}
}

func TestOnlyAMessageThatKeepsItsSlotTakesRoomWhileItIsHandled(t *testing.T) {
	keeps, frees := New(&ir.Program{KeepsSlot: true}, &ir.Settings{}), New(&ir.Program{}, &ir.Settings{})
	if keeps.Room(3, 1, true) != 1 || keeps.Room(3, 1, false) != 2 || frees.Room(3, 1, true) != 2 {
		t.Error("the room is wrong")
	}
}
