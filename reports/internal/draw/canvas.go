package draw

import (
	"fmt"
	"strings"

	"github.com/emicklei/dot"

	"acton/reports/internal/words"
)

// The measures of text on a canvas, in points. A character is taken to be wide, so that text fits in any font.
const (
	fontSize       = 14
	characterWidth = 8.6
	lineHeight     = 17.0
)

// canvas is a graph whose nodes are all pinned, so that Graphviz only draws. That gives a
// drawing of our own in every format that Graphviz has. Points count from the top left.
type canvas struct {
	*dot.Graph
	nodes int
}

type point struct{ x, y float64 }

func newCanvas(title markup) *canvas {
	c := &canvas{Graph: newPicture(title)}
	c.Attrs("layout", "neato", "inputscale", 72, "outputorder", "edgesfirst", "fontsize", 18)
	return c
}

// pin adds a node. Later ones are drawn over earlier ones.
func (c *canvas) pin(at point) dot.Node {
	c.nodes++
	node := c.Node(fmt.Sprintf("n%06d", c.nodes))
	node.Attrs("pos", fmt.Sprintf("%.1f,%.1f!", at.x, -at.y), "fontsize", fontSize)
	return node
}

func (c *canvas) dot(at point) dot.Node {
	node := c.pin(at)
	node.Attrs("shape", "point", "width", 0, "style", "invis", "label", "")
	return node
}

// label centres a text on a point.
func (c *canvas) label(at point, m markup) dot.Node {
	node := c.pin(at)
	node.Attrs("shape", "plain", "label", dot.HTML(m))
	return node
}

// left sets a text flush left in a box that starts at a point.
func (c *canvas) left(at point, width float64, attributes string, m markup) {
	c.label(point{at.x + width/2, at.y}, table(`BORDER="0" CELLPADDING="1"`, row(cell(fmt.Sprintf(`WIDTH="%.0f" %s`, width, attributes), m))))
}

// pill centres a text in a rounded box.
func (c *canvas) pill(at point, border, background string, m markup) dot.Node {
	node := c.pin(at)
	node.Attrs("shape", "box", "style", "rounded,filled", "color", border, "fillcolor", background,
		"height", 0.27, "width", 0.27, "margin", "0.07,0.01", "label", dot.HTML(m))
	return node
}

// line joins nodes with straight strokes, and returns the last, which alone can have a head.
func (c *canvas) line(colour, style string, nodes ...dot.Node) (last dot.Edge) {
	for i := 1; i < len(nodes); i++ {
		last = c.Edge(nodes[i-1], nodes[i])
		last.Attrs("color", colour, "style", style, "penwidth", 1.4, "arrowhead", "none", "arrowsize", 0.7)
	}
	return last
}

func textWidth(lines ...string) float64 { return float64(widest(lines)) * characterWidth }

// folded breaks a text into lines and leaves nothing out, up to a length that no picture could hold.
func folded(whole string, columns int) []string {
	const longest = 2000
	var parts []string
	for word := range strings.SplitSeq(words.Clip(whole, longest), " ") {
		runes := []rune(word)
		for ; len(runes) > columns; runes = runes[columns:] {
			parts = append(parts, string(runes[:columns]))
		}
		parts = append(parts, string(runes))
	}
	return words.Wrap(parts, " ", columns)
}
