package explore

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"acton/internal/trace"
	"acton/reports/internal/page"
	"acton/semantics"
)

// What a small panel can show.
const (
	nearbyDepth = 4
	nearbyWidth = 8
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

	run *semantics.Run
}

type edge struct {
	From  int    `json:"from"`
	To    int    `json:"to"`
	Actor int    `json:"actor"`
	Label string `json:"label"`
}

type nearbyWalk struct {
	nearby
	judge  *judge
	past   []stateKey
	known  map[stateKey]int // a state's key to its node
	widths [nearbyDepth + 1]int
}

// nearby walks breadth first until the picture is full or its time is up.
func (r *replayed) nearby(ctx context.Context, j *judge) nearby {
	ctx, cancel := context.WithTimeout(ctx, glanceTime)
	defer cancel()
	w := nearbyWalk{judge: j, past: r.keys[:r.at], known: map[stateKey]int{}}
	w.add(node{Note: "The current state"}, outcome{r.here, r.past().Last()})
	for i := 0; i < len(w.Nodes); i++ {
		if i == 0 || w.Nodes[i].Mark == "" {
			w.expand(ctx, i)
		}
	}
	return w.nearby
}

func (w *nearbyWalk) expand(ctx context.Context, from int) {
	source := w.Nodes[from]
	depth := source.Depth + 1
	full := func() bool { return depth > nearbyDepth || w.widths[depth] == nearbyWidth }
	for _, actor := range source.run.Enabled() {
		if full() {
			w.Nodes[from].More = true
			return
		}
		// Steps that cannot be tried are only left out of the picture.
		outcomes, all, _ := stepsOf(source.run, actor).outcomes(ctx, nil)
		for _, o := range outcomes {
			to, ok := w.known[keyOf(o.run)]
			if !ok || o.step.Fault != nil {
				if full() {
					all = false
					continue
				}
				path := append(slices.Clone(source.Path), moveText(o.step, len(o.step.Choices)))
				to = w.add(node{Depth: depth, Path: path, Note: noteOf(o.step)}, o)
			}
			w.Edges = append(w.Edges, edge{From: from, To: to, Actor: actor, Label: labelOf(o.step)})
		}
		w.Nodes[from].More = w.Nodes[from].More || !all
	}
}

func (w *nearbyWalk) add(n node, o outcome) int {
	n.run, n.Seen = o.run, -1
	if o.step.Fault == nil {
		key := keyOf(o.run)
		w.known[key] = len(w.Nodes)
		n.Seen = slices.Index(w.past, key)
	}
	switch v := w.judge.violation(o.run, o.step); {
	case v != nil:
		n.Mark = "violation"
		n.Note += ". " + v.Message
	case len(o.run.Enabled()) == 0:
		n.Mark = "stop"
	case n.Seen >= 0:
		n.Note += fmt.Sprintf(" (as at step %d)", n.Seen)
	}
	w.widths[n.Depth]++
	w.Nodes = append(w.Nodes, n)
	return len(w.Nodes) - 1
}

func labelOf(s *trace.Step) string {
	label := moveText(s, 0)
	if len(s.Choices) > 0 {
		label += " " + strings.Join(page.Choices(s.Choices), ",")
	}
	return label
}

func noteOf(s *trace.Step) string {
	if len(s.Changes) == 0 {
		return labelOf(s)
	}
	return labelOf(s) + ": " + changesText(s.Changes)
}
