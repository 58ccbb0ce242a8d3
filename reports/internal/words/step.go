package words

import (
	"fmt"
	"slices"
	"strings"

	"acton/internal/ir"
	"acton/internal/trace"
)

// Before words what a step starts from: the times of its message, the replies that it uses, and its choices.
func (t Teller) Before(s *trace.Step) []string {
	var lines []string
	if times := s.Message.Times; times != nil && Takes(s) {
		line := fmt.Sprintf("sent at %d, arrived at %d", times.Sent, times.Arrival)
		if Misses(s) {
			line += fmt.Sprintf(", expired at %d", times.Deadline)
		} else if times.Deadline != ir.NoDeadline {
			line += fmt.Sprintf(", expires at %d", times.Deadline)
		}
		lines = append(lines, line)
	}
	var replies []string
	for _, j := range t.History.Leaving(s) {
		if j.Reply && j.Fate == Taken && j.To == s.Actor {
			replies = append(replies, "gets "+t.Message(s.After, j.Message)+t.answering(j.Message))
		}
	}
	return slices.Concat(lines, First(replies, t.Items), t.Choices(s))
}

// After words all that a step does to the world, for a view that shows the state itself.
func (t Teller) After(s *trace.Step) []string {
	made := tell(t, s.Made, func(actor int) string { return "makes " + t.Name(s.After, actor) })
	return slices.Concat(made, t.Sends(s), t.Prints(s), t.Ending(s))
}

// Choices words what a step chose or read.
func (t Teller) Choices(s *trace.Step) []string {
	return tell(t, s.Choices, func(c trace.Choice) string {
		if c.Read {
			return `reads "` + Clip(c.Text, t.Value) + `"`
		}
		if c.Line == 0 {
			return fmt.Sprintf("chooses %s (%d of %d)", Clip(c.Text, t.Value), c.Index+1, c.Of)
		}
		return fmt.Sprintf("chooses %s (%d of %d, line %d)", Clip(c.Text, t.Value), c.Index+1, c.Of, c.Line)
	})
}

// Made words the actors that a step made.
func (t Teller) Made(s *trace.Step) []string {
	return tell(t, s.Made, func(actor int) string {
		text := "makes " + t.Name(s.After, actor)
		if values := t.Variables(s.After[actor]); len(values) > 0 && !IsStart(s) && s.After[actor].Life == ir.Alive {
			text += ", with " + strings.Join(First(values, t.Items), ", ")
		}
		return text
	})
}

// Sends words what a step sent, and what was lost.
func (t Teller) Sends(s *trace.Step) []string {
	return tell(t, s.Sends, func(send trace.Send) string {
		m, verb := send.Message, "sends "
		if m.Request {
			verb = "sends the request "
		}
		text := verb + Clip(Call(m), t.Value) + " to " + t.Name(s.After, m.To) + t.answering(m)
		if m.From != s.Actor {
			text = t.Name(s.After, m.From) + " " + text
		}
		switch {
		case send.Vanished && s.After[m.To].Life == ir.Crashed:
			return text + ", which has crashed"
		case send.Vanished:
			return text + ", which has ended"
		case !send.Lost:
			return text + Due(m, s.Time)
		case s.Fault != nil && (s.Fault.Kind == trace.Overflow || s.Fault.Kind == trace.Limit):
			return text + ", whose mailbox is full"
		default:
			return text + ", whose full mailbox drops it"
		}
	})
}

// Due gives the arrival of a message, unless that is at a time that goes without saying, and its deadline.
func Due(m trace.Message, obvious int64) string {
	var times []string
	if m.Times != nil && m.Times.Arrival != obvious {
		times = append(times, fmt.Sprintf("arrival %d", m.Times.Arrival))
	}
	if m.Times != nil && m.Times.Deadline != ir.NoDeadline {
		times = append(times, fmt.Sprintf("deadline %d", m.Times.Deadline))
	}
	if len(times) == 0 {
		return ""
	}
	return " (" + strings.Join(times, ", ") + ")"
}

// answering says which request a reply answers.
func (t Teller) answering(m trace.Message) string {
	index := t.History.Index(m.Answers)
	if !m.Reply || m.Answers == 0 || index < 0 {
		return ""
	}
	if sent := t.History.Journeys[index].Sent; sent > 0 {
		return fmt.Sprintf(", for the request of step %d", t.Skipped+sent)
	}
	return ""
}

// Prints words what a step printed.
func (t Teller) Prints(s *trace.Step) []string {
	lines := tell(t, s.Prints, func(line string) string { return t.Words.Prints + ` "` + Clip(line, t.Value) + `"` })
	if s.Unended && len(lines) > 0 {
		lines[len(lines)-1] += ", with no line end"
	}
	return lines
}

// Holding words what keeps a step's actor from going on: a delay, or the replies that it lacks.
func (t Teller) Holding(s *trace.Step) []string {
	if s.Actor < 0 || s.Fault != nil {
		return nil
	}
	if until := t.busyUntil(s); until > s.Time {
		return []string{fmt.Sprintf("is busy until %d", until)}
	}
	return t.Waits(s.After, s.Actor)
}

// Ending words how a step leaves its actor, and what is gone after it.
func (t Teller) Ending(s *trace.Step) []string {
	var cleared []string
	lines := append(t.Holding(s), tell(t, s.Gone, func(actor int) string {
		if actor == s.Actor {
			return "ends"
		}
		return t.Name(s.After, actor) + " is gone"
	})...)
	for _, j := range t.History.Leaving(s) {
		if j.Fate == Cleared {
			cleared = append(cleared, t.Message(s.After, j.Message))
		}
	}
	if len(cleared) > 0 {
		lines = append(lines, "never handled: "+strings.Join(First(cleared, min(t.Items, 6)), ", "))
	}
	return lines
}

// tell keeps the last item of a long list, because that is where a step fails.
func tell[T trace.Choice | trace.Change | trace.Send | string | int](t Teller, items []T, word func(T) string) []string {
	var lines []string
	for i, item := range items {
		if len(items) > t.Items && i == t.Items-2 {
			return append(lines, "… "+Number(len(items)-i-1)+" more …", word(items[len(items)-1]))
		}
		lines = append(lines, word(item))
	}
	return lines
}
