package draw

import (
	"fmt"
	"html"
	"strings"

	"github.com/emicklei/dot"

	"acton/internal/ir"
	"acton/reports/internal/words"
)

// The colours. Red is kept for failures, so no actor has it.
const (
	black     = "#1f2937"
	grey      = "#6b7280"
	lightGrey = "#d1d5db"
	paper     = "#ffffff"
	red       = "#dc2626"
	paleRed   = "#fee2e2"
	marker    = "#fef08a"
	purple    = "#7e22ce"
	paleGreen = "#dcfce7"
	green     = "#15803d"
	paleGrey  = "#e5e7eb"
	amber     = "#c2410c" // of the faults that the flags allow
	paleAmber = "#ffedd5"
)

// actorColour returns an actor's colour, which is dark enough for text on white and under white text.
func actorColour(actor int) string {
	palette := [...]string{"#1d4ed8", "#047857", "#b45309", "#0e7490", "#a21caf", "#4d7c0f", "#4338ca", "#78350f"}
	if actor < 0 {
		return black
	}
	if ir.IsMade(actor) {
		// Its number is a row of bit fields, and a prime lets each of them count.
		actor %= 11
	}
	return palette[actor%len(palette)]
}

// markup is a piece of an HTML-like label, in which all text is escaped.
type markup string

// text escapes. Graphviz expands \N and the like even in these labels, after it has read the entities.
func text(s string) markup {
	if s == "" {
		return " " // an empty element is a syntax error
	}
	return markup(html.EscapeString(strings.ReplaceAll(words.LeftToRight(words.Visible(s)), `\`, `\\`)))
}

func strong(m markup) markup { return "<B>" + m + "</B>" }

func coloured(colour string, m markup) markup {
	return `<FONT COLOR="` + markup(colour) + `">` + m + "</FONT>"
}

// lines sets texts flush left, one under the other.
func lines(texts []string) markup {
	var m markup
	for _, line := range texts {
		m += text(line) + `<BR ALIGN="LEFT"/>`
	}
	if m == "" {
		return text("")
	}
	return m
}

// paragraph wraps a sentence.
func paragraph(sentence string, columns int) markup {
	var parts []string
	for word := range strings.FieldsSeq(words.Clip(sentence, 10*columns)) {
		parts = append(parts, words.Clip(word, columns))
	}
	return lines(words.Wrap(parts, " ", columns))
}

func cell(attributes string, m markup) markup {
	return markup(fmt.Sprintf(`<TD ALIGN="LEFT" %s>%s</TD>`, attributes, m))
}

func fill(colour string) string { return `BGCOLOR="` + colour + `"` }

func row(cells ...markup) markup { return "<TR>" + join(cells) + "</TR>" }

func table(attributes string, rows ...markup) markup {
	return markup(fmt.Sprintf(`<TABLE CELLBORDER="0" CELLSPACING="0" %s>%s</TABLE>`, attributes, join(rows)))
}

func join(parts []markup) markup {
	var all strings.Builder
	for _, part := range parts {
		all.WriteString(string(part))
	}
	return markup(all.String())
}

// newPicture starts a graph with a title, and with one typeface throughout.
func newPicture(title markup) *dot.Graph {
	const face = "Helvetica"
	g := dot.NewGraph(dot.Directed)
	g.Attrs("label", dot.HTML(title), "labelloc", "t", "fontname", face, "fontsize", 16, "fontcolor", black, "pad", 0.2)
	g.NodeInitializer(func(n dot.Node) { n.Attrs("fontname", face, "fontsize", 13, "fontcolor", black) })
	g.EdgeInitializer(func(e dot.Edge) { e.Attrs("fontname", face, "fontsize", 12) })
	return g
}
