package explore

import (
	"strconv"
	"strings"

	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics"
)

// A move is the name of an option, and then :N for each alternative taken, from 0. The
// constructors' move has only the alternatives. Names, unlike numbers, either keep their
// meaning when the model is edited or are seen not to fit. Links hold them, so they never change.
//
//	actor.handler       takes a message, or goes on with a handler
//	actor.handler~2     the second such option, where messages or strands share a name
//	actor.handler!lose  and likewise !duplicate
//	actor!crash         and likewise !restart and !timeout
//	!time               lets time pass
type move struct {
	name    string
	choices []int
}

func parseMove(text string) (move, bool) {
	parts := strings.Split(text, ":")
	m := move{name: parts[0]}
	for _, part := range parts[1:] {
		n, err := strconv.Atoi(part)
		if err != nil || n < 0 {
			return move{}, false
		}
		m.choices = append(m.choices, n)
	}
	actor, rest := splitName(m.name)
	return m, text != "" && (m.name == "" || len(rest) > 1 && (actor != "" || rest == "!"+string(trace.Tick)))
}

// splitName parts the actor's name from the rest of an option's, which starts with its mark.
func splitName(name string) (actor, rest string) {
	if at := strings.IndexAny(name, ".!"); at >= 0 {
		return name[:at], name[at:]
	}
	return name, ""
}

// moveText writes a move that makes the first few choices of a step.
func moveText(name string, s *trace.Step, choices int) string {
	text := []byte(name)
	for _, c := range s.Choices[:choices] {
		text = strconv.AppendInt(append(text, ':'), int64(c.Index), 10)
	}
	return string(text)
}

// option is one thing that can happen next, before any choice is made.
type option struct {
	name   string
	actor  int // an index of the state, or ir.Environment
	offer  int
	action trace.Action
}

// options lists what an actor can do.
func options(p *ir.Program, run *semantics.Run, actor int) []option {
	var list []option
	var state *trace.Actor
	if actor != ir.Environment {
		state = stateOf(run)[actor]
	}
	counts := map[string]int{}
	for i, offer := range run.Offers(actor) {
		var name, suffix string
		if state != nil {
			name = plain(state.Name)
		}
		if offer.Action != trace.Run {
			suffix = "!" + string(offer.Action)
		}
		if offer.Message != nil && offer.Action != trace.Timeout {
			name += "." + plain(p.MessageName(offer.Message.Index))
		} else if offer.Action == trace.Run {
			name += "." + plain(state.Handling)
		}
		if counts[name+suffix]++; counts[name+suffix] > 1 {
			name += "~" + strconv.Itoa(counts[name+suffix])
		}
		list = append(list, option{name + suffix, actor, i, offer.Action})
	}
	return list
}

// plain replaces the marks that moves and links are made of.
func plain(name string) string {
	if name == "" {
		return "_"
	}
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(".,:!~ ", r) {
			return '_'
		}
		return r
	}, name)
}

func stateOf(run *semantics.Run) trace.State { return run.Trace().Last().After }
