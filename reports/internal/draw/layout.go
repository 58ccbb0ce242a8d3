package draw

import (
	"fmt"
	"math"
	"slices"

	"github.com/emicklei/dot"

	"acton/internal/graph/statemap"
	"acton/reports/internal/words"
)

// Graphviz's layered layout reads best, but it routes each arrow through every layer that it
// passes, so its time soars on a graph with many cycles. It also draws a long graph as a strip.
// So it is kept for small graphs. A long and thin one winds through columns, and any other is
// left to the spring model of neato, whose time depends only on the number of states.
const (
	layeredArrows = 120
	layeredDepth  = 24
	layeredWidth  = 20
	thinWidth     = 4
)

// layOut picks a layout that suits the graph's shape.
func (p *Picture) layOut(g *dot.Graph, states map[uint32]dot.Node, faults []dot.Node) {
	layers := p.layers(states, faults)
	width := 0
	for _, layer := range layers {
		width = max(width, len(layer))
	}
	switch {
	case len(p.Arrows) <= layeredArrows && p.longestPath() <= layeredDepth && width <= layeredWidth:
		g.Attrs("nodesep", 0.3, "ranksep", 0.35)
	case len(layers) > layeredDepth && width <= thinWidth:
		g.Attrs("layout", "neato", "outputorder", "edgesfirst")
		p.wind(layers, width)
	default:
		g.Attrs("layout", "neato", "outputorder", "edgesfirst", "overlap", "vpsc", "sep", "+40", "maxiter", 300)
		cellWidth, cellHeight := p.cell()
		// The more arrows meet in a state, the more room their labels need.
		length := math.Sqrt(cellWidth*cellHeight) * max(1.5, 1.2*math.Sqrt(float64(len(p.Arrows))/float64(len(p.States)+1)))
		for _, edges := range g.EdgesMap() {
			for _, e := range edges {
				e.Attr("len", fmt.Sprintf("%.1f", length))
			}
		}
	}
}

// longestPath is about how many layers Graphviz would make: it breaks cycles in a depth-first walk.
func (p *Picture) longestPath() (longest int) {
	heights := map[uint32]int{} // 0 for a state that is still on the walk's stack
	var visit func(state uint32) int
	visit = func(state uint32) int {
		if height, seen := heights[state]; seen {
			return height
		}
		heights[state] = 0
		below := 0
		for _, a := range p.Arrows {
			if a.From == state && !a.Fails {
				below = max(below, visit(a.To))
			}
		}
		heights[state] = below + 1
		return below + 1
	}
	for _, s := range p.States {
		longest = max(longest, visit(s.Number))
	}
	return longest
}

// layers groups the nodes by their distance from the start. The arrows are in breadth-first order.
func (p *Picture) layers(states map[uint32]dot.Node, faults []dot.Node) [][]dot.Node {
	depths, faultDepths := map[uint32]int{}, map[uint32]int{}
	for _, s := range p.States {
		if s.Mark&statemap.Initial != 0 {
			depths[s.Number] = 0
		}
	}
	for _, a := range p.Arrows {
		targets := depths
		if a.Fails {
			targets = faultDepths
		}
		if _, seen := targets[a.To]; !seen {
			targets[a.To] = depths[a.From] + 1
		}
	}
	var layers [][]dot.Node
	add := func(depth int, node dot.Node) {
		layers = append(layers, make([][]dot.Node, max(0, depth+1-len(layers)))...)
		layers[depth] = append(layers[depth], node)
	}
	for _, s := range p.States {
		add(depths[s.Number], states[s.Number])
	}
	for i, node := range faults {
		add(faultDepths[uint32(i)], node)
	}
	return layers
}

// wind pins the layers in columns that run down and up in turn, so that the picture is about square.
func (p *Picture) wind(layers [][]dot.Node, width int) {
	cellWidth, cellHeight := p.cell()
	rows := int(math.Ceil(math.Sqrt(float64(len(layers)*width) * cellWidth / cellHeight)))
	for depth, layer := range layers {
		column, row := depth/rows, depth%rows
		if column%2 == 1 {
			row = rows - 1 - row
		}
		for i, node := range layer {
			x := float64(column*width+i) + float64(width-len(layer))/2
			node.Attr("pos", fmt.Sprintf("%.2f,%.2f!", x*cellWidth, float64(rows-row)*cellHeight))
		}
	}
}

// cell estimates the room that the largest node and the label of an arrow need, in inches.
func (p *Picture) cell() (width, height float64) {
	const character, line = 0.115, 0.25
	columns, lines, label := 0, 0, 0
	for _, s := range p.States {
		names, texts, count := 0, 0, 1
		for _, a := range s.Actors {
			names, texts, count = max(names, words.Width(a.Name)), max(texts, widest(a.Lines)), count+len(a.Lines)
		}
		columns, lines = max(columns, names+texts, words.Width(s.Title)), max(lines, count)
	}
	for _, f := range p.Faults {
		columns, lines = max(columns, stateText), max(lines, 2+min(10, len(f.Message)/stateText))
	}
	for _, a := range p.Arrows {
		label = max(label, widest(a.Lines))
	}
	return float64(columns+label)*character + 0.5, float64(lines)*line + 0.8
}

func widest(lines []string) int {
	if len(lines) == 0 {
		return 0
	}
	return words.Width(slices.MaxFunc(lines, func(a, b string) int { return words.Width(a) - words.Width(b) }))
}
