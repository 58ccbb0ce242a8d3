package draw

import (
	"fmt"
	"math"
	"path/filepath"

	"github.com/emicklei/dot"

	"acton/internal/record"
	"acton/reports/internal/words"
)

const (
	mostSteps   = 36
	mostColumns = 5
)

// Trace draws a run as a card for each step, with the state after it. The cards wind
// through rows, so that a long run fits a screen and not a strip.
func Trace(r record.Record) *dot.Graph {
	cards := newCards(r)
	steps, loop := len(r.Trace.Steps), r.Loop()
	labels := []markup{cards.start()}
	first, shown := -1, 0 // the card of the cycle's first step
	for _, stretch := range words.Excerpt(steps, loop, mostSteps) {
		if stretch.From > shown {
			labels = append(labels, gap(shown+1, stretch.From))
		}
		for i := stretch.From; i < stretch.To; i++ {
			if i == loop {
				first = len(labels)
			}
			labels = append(labels, cards.step(i))
		}
		shown = stretch.To
	}
	last := len(labels) - 1
	if r.Violation != nil {
		labels = append(labels, cards.failure())
	}

	g := newPicture(traceTitle(r))
	g.Attrs("nodesep", 0.45, "ranksep", 0.55)
	board := newBoard(g, labels)
	for i := 1; i < len(labels); i++ {
		switch edge := board.link(i); {
		case i > last:
			edge.Attrs("color", red, "style", "dashed")
		case first >= 0 && i > first:
			edge.Attr("color", purple)
		}
	}
	if first >= 0 {
		back := g.Edge(board.nodes[last], board.nodes[first])
		back.Attrs("color", purple, "penwidth", 3, "constraint", "false")
	}
	return g
}

func traceTitle(r record.Record) markup {
	title := strong(text(words.Clip(filepath.Base(r.Model.Program.File.Name), 60)))
	if r.Violation != nil {
		title += text(": ") + coloured(red, strong(text(words.Headline(r.Violation))))
	}
	facts := words.Count(len(r.Trace.Steps), "step") + ", " + words.World(r.Model.Settings)
	if len(facts) > cardText {
		title += "<BR/>"
	}
	return title + coloured(grey, text("   "+facts)) + "<BR/> "
}

// board lays cards out in rows that run left to right and right to left in turn.
type board struct {
	graph   *dot.Graph
	nodes   []dot.Node
	columns int
}

func newBoard(g *dot.Graph, labels []markup) board {
	b := board{graph: g, columns: min(mostColumns, max(3, int(math.Ceil(math.Sqrt(float64(len(labels)))))))}
	for i, label := range labels {
		// Graph.AddToSameRank writes its groups in no fixed order.
		rank := g.Subgraph(fmt.Sprintf("row%03d", i/b.columns))
		rank.Delete("label")
		rank.Attr("rank", "same")
		node := rank.Node(fmt.Sprintf("card%03d", i))
		node.Attrs("shape", "plain", "label", dot.HTML(label))
		b.nodes = append(b.nodes, node)
		if place := i % b.columns; i >= b.columns && place > 0 {
			g.Edge(b.nodes[i-2*place-1], node).Attrs("style", "invis", "weight", 100)
		}
	}
	return b
}

// link draws the arrow that leads to a card.
func (b board) link(i int) dot.Edge {
	from, to, direction, weight := b.nodes[i-1], b.nodes[i], "forward", 1
	if i%b.columns == 0 {
		weight = 100
	} else if i/b.columns%2 == 1 {
		// Within a row, Graphviz puts an edge's tail on the left.
		from, to, direction = to, from, "back"
	}
	edge := b.graph.Edge(from, to)
	edge.Attrs("dir", direction, "weight", weight, "color", black, "penwidth", 2)
	return edge
}
