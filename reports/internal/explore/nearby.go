package explore

import (
	"fmt"
	"strings"

	"acton/internal/result"
	"acton/internal/trace"
	"acton/reports/internal/page"
)

// nearby is the state graph a few steps ahead. Nodes[0] is the current state.
type nearby struct {
	Nodes []node `json:"nodes"`
	Edges []edge `json:"edges,omitempty"`
}

type node struct {
	Depth int      `json:"depth"`
	Path  []string `json:"path,omitempty"` // the moves that lead here
	Mark  string   `json:"mark,omitempty"` // "violation" or "stop"
	Seen  int      `json:"seen"`           // the first step of the run so far that was in this state, or -1
	More  bool     `json:"more,omitempty"` // it has edges that are not drawn
	Note  string   `json:"note"`
}

type edge struct {
	From  int    `json:"from"`
	To    int    `json:"to"`
	Actor int    `json:"actor"`
	Label string `json:"label"`
}

func newNearby(graph result.Nearby) nearby {
	var n nearby
	for _, state := range graph.States {
		item := node{Depth: len(state.Path), Path: state.Path, Seen: state.Seen, More: state.More, Note: "The current state"}
		if item.Depth > 0 {
			name, _, _ := strings.Cut(state.Path[item.Depth-1], ":")
			item.Note = edgeLabel(name, state.Step) + changesText(state.Step)
		}
		switch {
		case state.Violation != nil:
			item.Mark, item.Note = "violation", item.Note+". "+state.Violation.Message
		case state.Stopped:
			item.Mark = "stop"
		case state.Seen >= 0:
			item.Note += fmt.Sprintf(" (as at step %d)", state.Seen)
		}
		n.Nodes = append(n.Nodes, item)
	}
	for _, step := range graph.Steps {
		n.Edges = append(n.Edges, edge{From: step.From, To: step.To, Actor: step.Step.Actor, Label: edgeLabel(step.Name, step.Step)})
	}
	return n
}

func edgeLabel(name string, s *trace.Step) string {
	if s.Action == trace.Tick {
		return fmt.Sprintf("time +%d", s.Elapsed)
	}
	return strings.TrimSpace(strings.Replace(name, "!", " ", 1) + " " + strings.Join(page.Choices(s.Choices), ","))
}
