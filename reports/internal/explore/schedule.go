package explore

import (
	"strconv"
	"strings"

	"acton/internal/trace"
)

// A move is written actor.handler, then :N for each alternative taken, from 0. The
// constructors' move has only the alternatives. Names, unlike numbers, either keep
// their meaning when the model is edited or are seen not to fit.
type move struct {
	actor, handler string
	choices        []int
}

func parseMove(text string) (move, bool) {
	parts := strings.Split(text, ":")
	var m move
	m.actor, m.handler, _ = strings.Cut(parts[0], ".")
	for _, part := range parts[1:] {
		n, err := strconv.Atoi(part)
		if err != nil || n < 0 {
			return move{}, false
		}
		m.choices = append(m.choices, n)
	}
	return m, text != "" && (m.actor == "") == (m.handler == "")
}

// moveText writes the move of a step, as far as its first few choices.
func moveText(s *trace.Step, choices int) string {
	var text strings.Builder
	if s.Actor >= 0 {
		text.WriteString(s.After[s.Actor].Name + "." + s.Message.Name)
	}
	for _, c := range s.Choices[:choices] {
		text.WriteString(":" + strconv.Itoa(c.Index))
	}
	return text.String()
}

// scheduleText writes a run's moves. The constructors have one only if they chose.
func scheduleText(t *trace.Trace) []string {
	moves := []string{}
	if len(t.Start.Choices) > 0 {
		moves = append(moves, moveText(&t.Start, len(t.Start.Choices)))
	}
	for i := range t.Steps {
		moves = append(moves, moveText(&t.Steps[i], len(t.Steps[i].Choices)))
	}
	return moves
}
