package words

import (
	"slices"

	"acton/internal/trace"
)

// Fate is what became of a message in the end.
type Fate string

// The fates, spelled as the pages spell them.
const (
	Waiting  Fate = "waiting"
	Taken    Fate = "taken"
	Full     Fate = "full"     // the mailbox had no room
	Vanished Fate = "vanished" // the receiver had ended or crashed
	Lost     Fate = "lost"     // the network lost it
	Cleared  Fate = "cleared"  // the mailbox was emptied with it inside
)

// Journey follows one message through a run. Steps are numbered from 1, and the start is 0.
type Journey struct {
	trace.Message
	Fate   Fate
	Sent   int
	Left   int   // the step that settled its fate, unless it is Waiting
	Copies []int // the steps that handled it and left it in the mailbox
}

// History joins the ends of each message, which a trace lists at different steps.
type History struct {
	Journeys []*Journey // in the order of sending
	byID     map[int]int
	leaving  map[*trace.Step][]*Journey
}

// NewHistory follows the messages of a run.
func NewHistory(t *trace.Trace) *History {
	h := &History{byID: map[int]int{}, leaving: map[*trace.Step][]*Journey{}}
	h.send(&t.Start, 0)
	// The first steps of a long run may have been dropped, and with them these sends.
	for _, actor := range t.Start.After {
		for _, m := range actor.Mailbox {
			h.journey(m, 0)
		}
	}
	h.settle(&t.Start, 0, nil)
	before := t.Start.After
	for i := range t.Steps {
		h.send(&t.Steps[i], i+1)
		h.settle(&t.Steps[i], i+1, before)
		before = t.Steps[i].After
	}
	return h
}

// Index returns where a message's journey is in Journeys, or -1.
func (h *History) Index(id int) int {
	if h == nil {
		return -1
	}
	if index, known := h.byID[id]; known {
		return index
	}
	return -1
}

// Leaving lists the messages that a step took out of a mailbox, apart from its own Message.
func (h *History) Leaving(s *trace.Step) []*Journey {
	if h == nil {
		return nil
	}
	return h.leaving[s]
}

func (h *History) journey(m trace.Message, sent int) *Journey {
	if _, known := h.byID[m.ID]; !known {
		h.byID[m.ID], h.Journeys = len(h.Journeys), append(h.Journeys, &Journey{Message: m, Fate: Waiting, Sent: sent})
	}
	return h.Journeys[h.byID[m.ID]]
}

func (h *History) send(s *trace.Step, number int) {
	for _, send := range s.Sends {
		switch j := h.journey(send.Message, number); {
		case send.Lost:
			j.Fate, j.Left = Full, number
		case send.Vanished:
			j.Fate, j.Left = Vanished, number
		}
	}
}

// settle finds the messages that left a mailbox in a step. A step names only the one that it
// takes, so the replies that it uses and the messages that it clears are found by comparing states.
func (h *History) settle(s *trace.Step, number int, before trace.State) {
	if Takes(s) {
		switch j := h.journey(s.Message, 0); s.Action {
		case trace.Duplicate:
			j.Copies = append(j.Copies, number)
		case trace.Lose:
			j.Fate, j.Left = Lost, number
		default:
			j.Fate, j.Left = Taken, number
		}
	}
	var suspects []trace.Message
	for i, actor := range before {
		if actor != s.After[i] {
			suspects = append(suspects, actor.Mailbox...)
		}
	}
	for _, send := range s.Sends {
		suspects = append(suspects, send.Message)
	}
	present := map[int]bool{}
	for i, actor := range s.After {
		if i >= len(before) || actor != before[i] {
			for _, m := range actor.Mailbox {
				present[m.ID] = true
			}
		}
	}
	for _, m := range suspects {
		j := h.journey(m, 0)
		if present[m.ID] || j.Fate != Waiting || s.Fault != nil && j.Sent == number {
			continue
		}
		// The constructors handle each other's requests at once.
		if j.Fate, j.Left = Cleared, number; number == 0 || m.Reply && !s.Action.IsFault() {
			j.Fate = Taken
		}
		h.leaving[s] = append(h.leaving[s], j)
	}
}

// IsStart reports whether a step is what the constructors did.
func IsStart(s *trace.Step) bool { return s.Actor < 0 && s.Action != trace.Tick }

// Takes reports whether a step takes its Message from the mailbox, if only to lose or copy it.
func Takes(s *trace.Step) bool {
	return s.Actor >= 0 && !s.Resumed && slices.Contains([]trace.Action{trace.Run, trace.Lose, trace.Duplicate}, s.Action)
}
