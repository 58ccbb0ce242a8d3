package draw

import (
	"maps"
	"slices"

	"github.com/emicklei/dot"

	"acton/internal/ir"
	"acton/internal/trace"
	"acton/reports/internal/words"
)

// drawLifelines draws each actor's name, and its line through the rows in which it is alive.
func (c *compact) drawLifelines() {
	for _, actor := range slices.Sorted(maps.Keys(c.lanes)) {
		x, top := c.lanes[actor], -1.0
		alive := func(s *trace.Step) bool { return actor < len(s.After) && s.After[actor].Life == ir.Alive }
		finish := func(y float64) {
			if top >= 0 {
				c.line(lightGrey, "solid", c.dot(point{x, top}), c.dot(point{x, y})).Attr("penwidth", 2.5)
			}
			top = -1
		}
		for i, row := range c.rows {
			s, born := row.step, slices.Contains(row.step.Made, actor)
			if s.Action == trace.Restart && s.Actor == actor {
				finish(row.y - rowHeight)
			}
			switch {
			case top >= 0 && !alive(s) && s.Action == trace.Crash:
				finish(row.y)
			case (top >= 0 || born && i > 0) && !alive(s):
				end := row.y
				if s.Actor == actor || born {
					end += 0.72 * rowHeight
				}
				finish(end)
				c.cross(point{x, end}, actorColour(actor))
			case top < 0 && alive(s) && (i == 0 || row.skipped > 0 && !born):
				top = c.rows[max(0, i-1)].y * float64(min(i, 1))
				c.marks[mark{0, actor}] = c.dot(point{x, row.y})
				c.head(point{x, top}, actor)
			case top < 0 && alive(s):
				top = row.y
			}
		}
		finish(c.bottom)
	}
}

func (c *compact) head(at point, actor int) dot.Node {
	return c.pill(at, actorColour(actor), actorColour(actor), coloured(paper, strong(text(c.tell.Name(c.Trace.Last().After, actor)))))
}

func (c *compact) cross(at point, colour string) dot.Node {
	return c.label(at, `<FONT POINT-SIZE="20">`+coloured(colour, strong(text("×")))+"</FONT>")
}

// drawBoxes puts a step on its actor's lifeline, and starts the lifelines of the actors that it makes.
func (c *compact) drawBoxes(row compactRow) {
	s := row.step
	if s.Actor < 0 {
		return
	}
	border, background := actorColour(s.Actor), paper
	if s.Fault != nil {
		border, background = red, paleRed
	} else if s.Action.IsFault() {
		border, background = amber, paleAmber
	}
	own := c.pill(point{c.lanes[s.Actor], row.y}, border, background, coloured(border, text(c.caption(s))))
	c.marks[mark{row.number, s.Actor}] = own
	for _, actor := range s.Made {
		c.marks[mark{row.number, actor}] = c.head(point{c.lanes[actor], row.y}, actor)
		c.line(actorColour(s.Actor), "dashed", own, c.marks[mark{row.number, actor}]).Attr("arrowhead", "vee")
	}
}

// drawMessages draws an arrow from each send to whatever became of its message, where both are in view.
func (c *compact) drawMessages() {
	heights := map[int]float64{}
	for _, row := range c.rows {
		heights[row.number] = row.y
	}
	for _, j := range c.tell.History.Journeys {
		from, sent := c.marks[mark{j.Sent, j.From}]
		x, placed := c.lanes[j.To]
		if !sent || !placed {
			continue
		}
		colour, style := actorColour(j.From), "solid"
		if j.Reply {
			style = "dashed"
		}
		arrow := func(colour, style, head string, y float64, to dot.Node) {
			switch top := heights[j.Sent]; {
			case j.From < j.To:
				c.line(colour, style, from, to).Attrs("arrowhead", head, "tailport", "e", "headport", "w")
			case j.From > j.To:
				c.line(colour, style, from, to).Attrs("arrowhead", head, "tailport", "w", "headport", "e")
			default: // a message to oneself goes round the boxes on the lifeline
				side := x - c.reach[j.To]
				c.line(colour, style, from, c.dot(point{side, top + 4}), c.dot(point{side, y - 4}), to).Attr("arrowhead", head)
			}
		}
		for _, number := range j.Copies {
			if to, ok := c.marks[mark{number, j.To}]; ok {
				arrow(amber+":"+paper+":"+amber, style, "normal", heights[number], to)
			}
		}
		y, settled := heights[j.Left]
		to, boxed := c.marks[mark{j.Left, j.To}]
		switch {
		case j.Fate == words.Waiting && j.Sent > 0:
			arrow(colour, "dotted", "odot", c.bottom, c.dot(point{x, c.bottom}))
		case j.Fate == words.Waiting, !settled, j.Left == 0:
		case j.Fate == words.Taken && boxed:
			arrow(colour, style, "normal", y, to)
		case j.Fate == words.Lost:
			arrow(amber, "dashed", "tee", y, to)
		case j.Fate == words.Cleared && boxed:
			arrow(grey, "dotted", "tee", y, to)
		case j.Fate == words.Full:
			c.line(red, "dashed", from, c.cross(point{x, y + rowHeight*0.72}, red))
		default:
			c.line(grey, "dashed", from, c.cross(point{x, y + rowHeight*0.72}, grey))
		}
	}
	if c.Violation == nil {
		return
	}
	for i, w := range c.Violation.Cycle {
		from, to, y := c.lanes[w.Actor], c.lanes[w.For], c.bottom+float64(i)*rowHeight/2
		if w.Actor == w.For {
			from -= 30
		}
		c.line(red, "solid", c.dot(point{from, y}), c.dot(point{to, y})).Attr("arrowhead", "normal")
	}
	c.bottom += float64(len(c.Violation.Cycle)) * rowHeight / 2
}
