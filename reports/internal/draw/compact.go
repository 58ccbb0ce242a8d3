package draw

import (
	"fmt"
	"slices"
	"strings"

	"github.com/emicklei/dot"

	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/trace"
	"acton/reports/internal/words"
)

const (
	rowHeight    = 25.0
	compactValue = 26 // the most characters on a lifeline
	watchColumns = 28
	noteColumns  = 52
	laneGap      = 36.0
)

// compact is a sequence diagram with one line for each step, which fits a slide.
// From the left it has the step's number, its time, the lifelines, a column for
// each variable that is watched, and a note of whatever else the step did.
type compact struct {
	*canvas
	record.Record
	tell    words.Teller
	rows    []compactRow
	lanes   map[int]float64 // where each actor's lifeline is
	reach   map[int]float64 // and how far its lane goes to each side
	watched []watch
	marks   map[mark]dot.Node
	start   float64 // where the lifelines' part begins
	end     float64 // and ends
	bottom  float64
}

type compactRow struct {
	number  int // of the step; 0 for the start
	step    *trace.Step
	y       float64
	skipped int // how many steps before it are left out
}

// mark names the box that a step has on an actor's lifeline.
type mark struct{ number, actor int }

// watch is a variable that has a column.
type watch struct {
	actor    int
	name     string
	x, width float64
}

// Compact draws a run as a sequence diagram. It watches the variables that the
// failed property reads, or all that the run has if the user has picked them.
func Compact(r record.Record) *dot.Graph {
	c := &compact{canvas: newCanvas(traceTitle(r)), Record: r, tell: words.NewTeller(r, compactValue, cardItems), marks: map[mark]dot.Node{}}
	c.rows = []compactRow{{step: &r.Trace.Start}}
	for _, stretch := range words.Excerpt(len(r.Trace.Steps), r.Loop(), mostSteps) {
		for i := stretch.From; i < stretch.To; i++ {
			c.rows = append(c.rows, compactRow{number: i + 1, step: &r.Trace.Steps[i], skipped: i - c.rows[len(c.rows)-1].number})
		}
	}
	c.placeLanes()
	notes := c.placeWatched()
	c.placeRows()
	c.drawLifelines()
	right := notes
	for i := range c.rows {
		right = max(right, notes+c.drawRow(i, notes))
	}
	c.drawMessages()
	c.drawEnding(right)
	return c.Graph
}

// caption is what a step's box says.
func (c *compact) caption(s *trace.Step) string {
	call := words.Clip(words.Call(s.Message), compactValue)
	switch s.Action {
	case trace.Timeout:
		return "timeout"
	case trace.Crash, trace.Restart:
		return faultSign(s.Action) + " " + c.tell.Action(s)
	case trace.Lose:
		return "lost: " + call
	case trace.Duplicate:
		return "2× " + call
	}
	if s.Resumed {
		return "… " + words.Clip(s.Message.Name, compactValue)
	}
	return call
}

// placeLanes gives a lifeline to each actor that takes part in the rows, as wide as its boxes need.
func (c *compact) placeLanes() {
	state, widths := c.Trace.Last().After, map[int]float64{}
	need := func(actor int, text string) {
		if actor >= 0 {
			widths[actor] = max(widths[actor], textWidth(text), 1.1*textWidth(c.tell.Name(state, actor)))
		}
	}
	for _, row := range c.rows[1:] {
		need(row.step.Actor, c.caption(row.step))
		if words.Takes(row.step) {
			need(row.step.Message.From, "")
		}
		for _, send := range row.step.Sends {
			need(send.Message.To, "")
		}
		for _, actor := range row.step.Made {
			need(actor, "")
		}
	}
	if c.Violation != nil {
		for _, w := range c.Violation.Cycle {
			need(w.Actor, "")
		}
	}
	for i, actor := range state {
		if actor.Life != ir.Absent && len(state) <= cardActors {
			need(i, "")
		}
	}
	if c.start = 34; c.tell.Time != "" {
		c.start += 14 + max(textWidth("time"), textWidth(fmt.Sprint(c.Trace.Last().Time+c.Trace.Last().Elapsed)))
	}
	c.lanes, c.reach, c.end = map[int]float64{}, map[int]float64{}, c.start
	for actor := range state {
		if width, ok := widths[actor]; ok {
			c.reach[actor] = (width+laneGap)/2 - 2
			c.lanes[actor], c.end = c.end+(width+laneGap)/2, c.end+width+laneGap
		}
	}
}

// placeWatched makes the columns of variables, and returns where the notes start.
func (c *compact) placeWatched() float64 {
	x, reads := c.end+10, words.Reads(c.Record)
	for actor, a := range c.Trace.Last().After {
		for _, v := range a.Vars {
			if !reads(a, v.Name) && (len(c.Model.Show) == 0 || !words.Shown(v)) {
				continue
			}
			w := watch{actor: actor, name: v.Name, x: x, width: 1.1 * textWidth(words.Visible(a.Name), words.Visible(v.Name))}
			for _, row := range c.rows {
				w.width = max(w.width, textWidth(folded(w.value(row.step), watchColumns)...))
			}
			c.watched, x = append(c.watched, w), x+w.width+12
		}
	}
	return x
}

func (w watch) value(s *trace.Step) (value string) {
	if w.actor < len(s.After) && s.After[w.actor].Life != ir.Absent {
		for _, v := range s.After[w.actor].Vars {
			if v.Name == w.name {
				value = v.Value
			}
		}
	}
	return value
}

// news returns the lines of a watched value in a row, if it differs from the row above.
func (c *compact) news(w watch, i int) []string {
	if value := w.value(c.rows[i].step); i == 0 || value != w.value(c.rows[i-1].step) {
		return folded(value, watchColumns)
	}
	return nil
}

func (c *compact) placeRows() {
	y := rowHeight
	for i := range c.rows {
		height := rowHeight
		for _, w := range c.watched {
			height = max(height, float64(len(c.news(w, i)))*lineHeight+6)
		}
		if c.rows[i].skipped > 0 {
			y += rowHeight
		}
		c.rows[i].y, y = y+height/2, y+height
	}
	c.bottom = y + 6
}

// drawRow draws one step, and returns the width of its note.
func (c *compact) drawRow(i int, notes float64) float64 {
	row := c.rows[i]
	s := row.step
	if row.skipped > 0 {
		gap := fmt.Sprintf("steps %s to %s are left out", words.Number(row.number-row.skipped), words.Number(row.number-1))
		c.pill(point{(c.start + c.end) / 2, row.y - rowHeight}, paper, paper, coloured(grey, text(gap)))
	}
	c.label(point{14, row.y}, coloured(grey, text(fmt.Sprint(row.number))))
	c.drawTime(i)
	c.drawBoxes(row)
	for _, w := range c.watched {
		if i == 0 {
			name := coloured(actorColour(w.actor), lines([]string{c.Trace.Last().After[w.actor].Name})) + strong(lines([]string{w.name}))
			c.left(point{w.x, 0}, w.width, "", name)
		}
		if value := c.news(w, i); i > 0 && value != nil {
			c.left(point{w.x, row.y}, w.width, fill(marker), lines(value))
		} else if value != nil {
			c.left(point{w.x, row.y}, w.width, "", lines(value))
		}
	}
	if i == 0 {
		return 0
	}
	note := c.note(s)
	if note != "" {
		c.left(point{notes, row.y}, textWidth(note), "", text(note))
	}
	return textWidth(note)
}

// note words what the lifelines and the columns do not show.
func (c *compact) note(s *trace.Step) string {
	var parts []string
	if due := words.Due(s.Message, s.Time); due != "" && words.Takes(s) {
		parts = append(parts, strings.Trim(due, " ()"))
	}
	for _, choice := range s.Choices {
		parts = append(parts, "? "+choice.Text)
	}
	for _, change := range s.Changes {
		if change.Name == "" || change.Actor != s.Actor || slices.ContainsFunc(c.watched, func(w watch) bool { return w.actor == change.Actor && w.name == change.Name }) {
			continue
		}
		for _, part := range c.tell.Narrow(change) {
			parts = append(parts, part.Name+" = "+part.New)
		}
	}
	for _, send := range s.Sends {
		if send.Message.Reply {
			parts = append(parts, words.Call(send.Message))
		}
	}
	for _, line := range s.Prints {
		parts = append(parts, "“"+line+"”")
	}
	return words.Clip(strings.Join(append(parts, c.tell.Holding(s)...), ", "), noteColumns)
}

// drawTime marks the time axis wherever the time is new, and rules off each step in which it passes.
func (c *compact) drawTime(i int) {
	if c.tell.Time == "" {
		return
	}
	reached := func(s *trace.Step) int64 {
		if s.Action == trace.Tick {
			return s.Time + s.Elapsed
		}
		return s.Time
	}
	row, x := c.rows[i], (34+c.start-8)/2
	if i == 0 {
		c.label(point{x, 0}, coloured(grey, text("time")))
		c.line(grey, "solid", c.dot(point{c.start - 4, rowHeight / 2}), c.dot(point{c.start - 4, c.bottom})).Attr("arrowhead", "normal")
	}
	if i == 0 || reached(row.step) != reached(c.rows[i-1].step) {
		c.label(point{x, row.y}, strong(text(fmt.Sprint(reached(row.step)))))
	}
	if row.step.Action == trace.Tick {
		c.line(grey, "dotted", c.dot(point{c.start - 4, row.y}), c.dot(point{c.end, row.y}))
	}
}

// drawEnding brackets the steps that repeat, and writes the cause of the violation underneath.
func (c *compact) drawEnding(right float64) {
	v := c.Violation
	if v == nil {
		return
	}
	texts := []string{words.Kind(v.Kind, v.Property) + ": " + v.Message}
	if v.Place.Line > 0 && v.Property == "" && len(v.Cycle) == 0 {
		texts[0] += fmt.Sprintf(" (line %d)", v.Place.Line)
	}
	if first := slices.IndexFunc(c.rows, func(r compactRow) bool { return v.Loop >= 0 && r.number > v.Loop }); first >= 0 {
		top, last := c.rows[first].y, c.rows[len(c.rows)-1].y+rowHeight/2
		c.line(purple, "solid", c.dot(point{26, last}), c.dot(point{-14, last}), c.dot(point{-14, top}), c.dot(point{2, top})).Attr("arrowhead", "normal")
		texts = append(texts, fmt.Sprintf("After step %d it loops back to step %d, for ever.", len(c.Trace.Steps), v.Loop+1))
	} else if v.Loop >= 0 {
		texts = append(texts, "The run stays in its last state for ever.")
	}
	tell := c.tell
	tell.Value = cardValue
	texts = append(texts, tell.Details(c.Trace, &v.Fault)...)
	var values []string
	for _, value := range v.Values {
		values = append(values, value.Name+" = "+value.Value)
	}
	width := max(right, 500)
	columns := int(width / characterWidth)
	var all []string
	for _, line := range texts {
		all = append(all, folded(line, columns)...)
	}
	for _, line := range words.List(values, columns) {
		all = append(all, folded(line, columns)...)
	}
	c.left(point{0, c.bottom + 22 + float64(len(all))*lineHeight/2}, width, fill(paleRed)+` CELLPADDING="5"`, lines(all))
}
