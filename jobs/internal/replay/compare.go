package replay

import (
	"fmt"
	"slices"
	"strings"

	"acton/internal/record"
	"acton/internal/trace"
)

// compareStep says how a step differs from the saved one, or returns "".
func compareStep(saved *record.Step, step *trace.Step) string {
	now := record.NewStep(step)
	if saved.Turn == nil {
		if saved.Time != now.Time {
			return difference("time", fmt.Sprint("passes by ", saved.Time), fmt.Sprint("passes by ", now.Time))
		}
		return compareFaults(&saved.Effects, step)
	}
	if was, is := action(saved.Turn), action(now.Turn); was != is {
		return difference(saved.Actor, was, is)
	}
	return compare(saved.Actor, &saved.Effects, step)
}

func action(t *record.Turn) string {
	message := call(t.Handler, t.Args) + " from " + t.Sender
	switch {
	case t.Action == trace.Crash:
		return "crashes"
	case t.Action == trace.Restart:
		return "restarts"
	case t.Action == trace.Timeout:
		return "times out"
	case t.Action == trace.Lose:
		return "loses " + message
	case t.Action == trace.Duplicate:
		return "handles a duplicate of " + message
	case t.Resumed:
		return "goes on with " + message
	}
	return "handles " + message
}

func call(handler string, args []string) string {
	return handler + "(" + strings.Join(args, ", ") + ")"
}

// compare says how the effects of a step, or of the start, differ from the saved ones, or returns "".
func compare(who string, saved *record.Effects, step *trace.Step) string {
	if reason := compareFaults(saved, step); reason != "" {
		return reason
	}
	now, start := record.NewEffects(step), step.Actor < 0
	was, is := describeEffects(saved, start), describeEffects(&now, start)
	for kind := range was {
		for i := range max(len(was[kind]), len(is[kind])) {
			switch {
			case i >= len(is[kind]):
				return fmt.Sprintf("in the trace %s %s, but now it does not", who, was[kind][i])
			case i >= len(was[kind]):
				return fmt.Sprintf("%s now %s, which it does not in the trace", who, is[kind][i])
			case was[kind][i] != is[kind][i]:
				return difference(who, was[kind][i], is[kind][i])
			}
		}
	}
	return ""
}

func compareFaults(saved *record.Effects, step *trace.Step) string {
	switch {
	case step.Fault != nil && string(step.Fault.Kind) != saved.Fault:
		return fmt.Sprintf("it now fails, unlike in the trace: %s (line %d)", step.Fault.Message, step.Fault.Place.Line)
	case step.Fault == nil && saved.Fault != "":
		return fmt.Sprintf("in the trace it fails (%s), but now it does not", saved.Fault)
	}
	return ""
}

func difference(who, was, is string) string {
	return fmt.Sprintf("in the trace %s %s, but now it %s", who, was, is)
}

// describeEffects words the reads, changes, sends and prints of a step, and the actors that it makes.
func describeEffects(e *record.Effects, start bool) [5][]string {
	var reads, changes, sends, prints, made []string
	for _, c := range e.Choices {
		if c.Read {
			reads = append(reads, fmt.Sprintf("reads %q", c.Input()))
		}
	}
	for _, c := range e.Changes {
		changes = append(changes, fmt.Sprintf("changes %s.%s from %s to %s", c.Actor, c.Variable, c.Old, c.New))
	}
	slices.Sort(changes) // the order of declarations means nothing
	for _, s := range e.Sends {
		text := "sends " + call(s.Handler, s.Args)
		if start {
			text += " from " + s.Sender
		}
		if text += " to " + s.To; s.Lost {
			text += " (whose mailbox is full)"
		}
		if s.Arrival != nil {
			text += fmt.Sprint(", to arrive at ", *s.Arrival)
		}
		if s.Deadline != nil {
			text += fmt.Sprint(", with the deadline ", *s.Deadline)
		}
		sends = append(sends, text)
	}
	for _, line := range e.Prints {
		prints = append(prints, fmt.Sprintf("prints %q", line))
	}
	if e.Unended && len(prints) > 0 {
		prints[len(prints)-1] += " without a line end"
	}
	for _, name := range e.Made {
		made = append(made, "makes "+name)
	}
	return [...][]string{reads, changes, sends, prints, made}
}
