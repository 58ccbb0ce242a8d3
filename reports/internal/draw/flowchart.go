package draw

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"acton/internal/graph/statemap"
	"acton/reports/internal/words"
)

// What Mermaid draws unless the page that shows it is set up for more.
const (
	MermaidArrows = 500
	MermaidBytes  = 50_000
)

// Mermaid writes the picture as a flowchart.
func (p *Picture) Mermaid() string {
	var out strings.Builder
	fmt.Fprintf(&out, "flowchart TD\n  %%%% %s: %s\n", escape(p.Title), p.Caption)
	styles := map[string][]string{} // nodes by their style
	for _, s := range p.States {
		texts := []string{s.Title}
		for _, a := range s.Actors {
			for _, line := range a.Lines {
				texts = append(texts, strings.TrimPrefix(a.Name+": "+line, ": "))
			}
		}
		fmt.Fprintf(&out, "  s%d(%s)\n", s.Number, mermaidLabel(texts))
		border, background := stateColours(s.Mark)
		style := mermaidStyle(border, background)
		if s.Mark&statemap.Cut != 0 {
			style += ",stroke-dasharray:6 4"
		}
		styles[style] = append(styles[style], fmt.Sprintf("s%d", s.Number))
	}
	for i, f := range p.Faults {
		texts := append([]string{faultTitle(f)}, words.Wrap(strings.Fields(words.Clip(f.Message, 10*stateText)), " ", stateText)...)
		fmt.Fprintf(&out, "  f%d[%s]\n", i, mermaidLabel(texts))
		style := mermaidStyle(red, paleRed)
		styles[style] = append(styles[style], fmt.Sprintf("f%d", i))
	}
	colours := map[string][]string{} // arrows by their colour
	for i, a := range p.Arrows {
		kind, colour := "s", actorColour(a.Actor)
		if a.Fails {
			kind = "f"
		}
		line := "-->"
		if a.Fault {
			line = "-.->"
		}
		fmt.Fprintf(&out, "  s%d %s|%s| %s%d\n", a.From, line, mermaidLabel(a.Lines), kind, a.To)
		colours[colour] = append(colours[colour], fmt.Sprint(i))
	}
	for i, style := range slices.Sorted(maps.Keys(styles)) {
		fmt.Fprintf(&out, "  classDef look%d %s\n  class %s look%[1]d\n", i, style, strings.Join(styles[style], ","))
	}
	for _, colour := range slices.Sorted(maps.Keys(colours)) {
		fmt.Fprintf(&out, "  linkStyle %s stroke:%s,stroke-width:2px\n", strings.Join(colours[colour], ","), colour)
	}
	return out.String()
}

func mermaidStyle(border, background string) string {
	return "fill:" + background + ",stroke:" + border + ",color:" + black + ",stroke-width:2px"
}

func mermaidLabel(texts []string) string {
	escaped := make([]string, len(texts))
	for i, line := range texts {
		escaped[i] = escape(line)
	}
	return `"` + strings.Join(escaped, "<br/>") + `"`
}
