package draw

import (
	"fmt"

	"github.com/emicklei/dot"

	"acton/internal/graph/statemap"
	"acton/internal/trace"
)

// Graphviz draws the picture with a node for each state and an edge for each step, and one node for each way to fail.
func (p *Picture) Graphviz() *dot.Graph {
	g := newPicture(strong(text(p.Title)) + coloured(grey, text("   "+p.Caption)) + "<BR/> ")
	// Nodes are written in the order of their names.
	states := map[uint32]dot.Node{}
	for _, s := range p.States {
		node := g.Node(fmt.Sprintf("s%09d", s.Number))
		border, background := stateColours(s.Mark)
		style, thickness := "rounded,filled", 1
		if s.Mark&statemap.Cut != 0 {
			style += ",dashed"
		}
		if s.Mark != 0 {
			thickness = 3
		}
		node.Attrs("shape", "box", "style", style, "color", border, "fillcolor", background, "penwidth", thickness,
			"margin", 0.06, "label", dot.HTML(stateLabel(s, border)))
		states[s.Number] = node
	}
	var faults []dot.Node
	for i, f := range p.Faults {
		node := g.Node(fmt.Sprintf("t%09d", i))
		node.Attrs("shape", "box", "style", "filled", "color", red, "fillcolor", paleRed, "penwidth", 3,
			"label", dot.HTML(coloured(red, strong(lines([]string{faultTitle(f)})))+paragraph(f.Message, stateText)))
		faults = append(faults, node)
	}
	for _, a := range p.Arrows {
		to, colour, style := states[a.To], actorColour(a.Actor), "solid"
		if a.Fails {
			to, style = faults[a.To], "bold"
		}
		if a.Fault {
			style = "dashed"
		}
		g.Edge(states[a.From], to).Attrs("color", colour, "fontcolor", colour, "style", style, "penwidth", 1.5, "label", dot.HTML(arrowLabel(a)))
	}
	p.layOut(g, states, faults)
	return g
}

func stateColours(mark statemap.Mark) (border, background string) {
	switch {
	case mark&statemap.Violating != 0:
		return red, paleRed
	case mark&statemap.Initial != 0:
		return green, paleGreen
	case mark&statemap.Stopped != 0:
		return black, paleGrey
	}
	return grey, paper
}

func faultTitle(f *trace.Fault) string {
	if f.Place.Line == 0 {
		return string(f.Kind)
	}
	return fmt.Sprintf("%s at line %d", f.Kind, f.Place.Line)
}

func stateLabel(s State, colour string) markup {
	rows := []markup{row(cell(`COLSPAN="2"`, coloured(colour, strong(text(s.Title)))))}
	for _, a := range s.Actors {
		rows = append(rows, row(cell(`VALIGN="TOP"`, coloured(actorColour(a.Actor), strong(lines([]string{a.Name})))), cell(`VALIGN="TOP"`, lines(a.Lines))))
	}
	return table(`BORDER="0" CELLPADDING="2"`, rows...)
}

// arrowLabel keeps the text off the line.
func arrowLabel(a Arrow) markup {
	return table(`BORDER="0" CELLPADDING="3"`, row(cell("", lines(a.Lines))))
}
