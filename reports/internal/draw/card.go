package draw

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/trace"
	"acton/reports/internal/words"
)

// What one card holds at most.
const (
	cardActors = 10
	busyActors = 4  // in a model with more than cardActors, before the last card
	readActors = 24 // of those that the failed property reads, before the last card
	cardItems  = 6
	cardValue  = 40
	cardText   = 48 // the columns of a paragraph
)

// cards draws the labels of a trace.
type cards struct {
	record.Record
	tell  words.Teller
	reads func(a *trace.Actor, variable string) bool
	read  []int // the actors that the failed property reads
}

func newCards(r record.Record) cards {
	c := cards{Record: r, tell: words.NewTeller(r, cardValue, cardItems), reads: words.Reads(r)}
	for i, a := range r.Trace.Last().After {
		if slices.ContainsFunc(a.Vars, func(v trace.Var) bool { return c.reads(a, v.Name) }) {
			c.read = append(c.read, i)
		}
	}
	return c
}

func wide(attributes string, m markup) markup { return row(cell(`COLSPAN="3" `+attributes, m)) }

func banner(colour string, m markup) markup {
	return wide(fill(colour)+` CELLPADDING="5"`, coloured(paper, m))
}

func card(border string, thickness int, rows ...markup) markup {
	return table(fmt.Sprintf(`BORDER="%d" COLOR="%s" CELLPADDING="3" %s`, thickness, border, fill(paper)), rows...)
}

func gap(from, to int) markup {
	return card(lightGrey, 1, wide(`CELLPADDING="16"`, coloured(grey, lines([]string{
		fmt.Sprintf("steps %s to %s are left out;", words.Number(from), words.Number(to)),
		"a .html or .txt trace has them all",
	}))))
}

func (c cards) start() markup {
	s := &c.Trace.Start
	return c.frame(s, 0, banner(black, strong(text("Start"))), slices.Concat(c.tell.Choices(s), c.tell.Made(s), c.tell.Prints(s)))
}

func (c cards) step(i int) markup {
	s := &c.Trace.Steps[i]
	colour := actorColour(s.Actor)
	if s.Fault != nil {
		colour = red
	} else if s.Action == trace.Tick {
		colour = grey
	}
	title := fmt.Sprintf("%d. %s %s", i+1, c.tell.Who(s), c.tell.Action(s))
	if when := c.tell.When(s); when != "" && s.Action != trace.Tick {
		title = fmt.Sprintf("%d. [%s] %s %s", i+1, when, c.tell.Who(s), c.tell.Action(s))
	}
	head := banner(colour, strong(paragraph(title, cardText)))
	if s.Action.IsFault() {
		head = wide(fill(paleAmber), coloured(amber, strong(text(faultSign(s.Action)+" "+string(s.Action))))) + head
	}
	if i == c.Loop() {
		head = banner(purple, strong(text("The cycle starts here"))) + head
	}
	effects := slices.Concat(c.tell.Before(s), c.tell.After(s))
	if where := words.Lines(s); where != "" && len(effects) == 0 {
		effects = []string{where}
	} else if where != "" {
		effects[0] = where + ": " + effects[0]
	}
	return c.frame(s, i+1, head, effects)
}

// faultSign gives each fault a mark of its own, from characters that common fonts have.
func faultSign(a trace.Action) string {
	return map[trace.Action]string{trace.Lose: "–×", trace.Duplicate: "»»", trace.Crash: "■", trace.Restart: "↻"}[a]
}

// frame draws a step's heading and effects over the state that it leads to. The start is number 0.
func (c cards) frame(s *trace.Step, number int, head markup, effects []string) markup {
	rows := []markup{head}
	if len(effects) > 0 {
		var wrapped markup
		for _, effect := range effects {
			wrapped += lines(words.Wrap(strings.Split(effect, " "), " ", cardValue+cardText/2))
		}
		rows = append(rows, wide("", coloured(grey, wrapped)))
	}
	last, loop := number == len(c.Trace.Steps), c.Loop()
	room := cardActors
	if words.Present(s.After) > cardActors && !last {
		room = busyActors
	}
	actors := words.Notable(s, c.Violation, room)
	if last || len(c.read) <= readActors {
		actors = append(actors, slices.DeleteFunc(slices.Clone(c.read), func(i int) bool { return i >= len(s.After) || s.After[i].Life == ir.Absent })...)
		slices.Sort(actors)
		actors = slices.Compact(actors)
	}
	for _, actor := range actors {
		rows = append(rows, c.actor(s, actor))
	}
	if rest := words.Present(s.After) - len(actors); rest > 0 {
		rows = append(rows, wide(rule, coloured(grey, text("and "+words.Count(rest, "other actor")))))
	}
	switch {
	case last && loop == number:
		return card(purple, 3, append(rows, banner(purple, strong(text("The run stays in this state for ever"))))...)
	case last && loop >= 0:
		return card(purple, 3, append(rows, banner(purple, strong(text(fmt.Sprintf("Loops back to step %d, for ever", loop+1)))))...)
	case loop >= 0 && number > loop:
		return card(purple, 3, rows...)
	case last && c.Violation != nil:
		return card(red, 3, rows...)
	}
	return card(grey, 1, rows...)
}

// rule draws a line over a cell.
const rule = `BORDER="1" SIDES="T" COLOR="` + lightGrey + `"`

// entry is one line of an actor, in one of its three columns.
type entry struct {
	text       markup
	background string
}

func plain(line string) entry  { return entry{text(line), paper} }
func marked(line string) entry { return entry{text(line), marker} }
func faint(line string) entry  { return entry{coloured(grey, text(line)), paper} }

// actor draws an actor's name, variables and mailbox side by side.
func (c cards) actor(s *trace.Step, actor int) markup {
	name := []entry{{coloured(actorColour(actor), strong(text(c.tell.Name(s.After, actor)))), paper}}
	columns := [...][]entry{name, c.variables(s, actor), c.mailbox(s, actor)}
	if a := s.After[actor]; a.Handling != "" {
		columns[1] = append(columns[1], faint(c.tell.Position(a)))
	}
	for _, line := range c.tell.Status(s.After, actor) {
		if s.After[actor].Life == ir.Crashed {
			columns[1] = append(columns[1], entry{coloured(amber, strong(text(line))), paleAmber})
		} else {
			columns[1] = append(columns[1], faint(line))
		}
	}
	var rows []markup
	for i := range max(len(columns[0]), len(columns[1]), len(columns[2])) {
		var cells []markup
		for _, column := range columns {
			e := plain("")
			if i < len(column) {
				e = column[i]
			}
			var attributes []string
			if i == 0 {
				attributes = append(attributes, rule)
			}
			if e.background != paper {
				attributes = append(attributes, fill(e.background))
			}
			cells = append(cells, cell(strings.Join(attributes, " "), e.text))
		}
		rows = append(rows, row(cells...))
	}
	return join(rows)
}

// variables marks what the step changed, which is never left out for something that it did not.
func (c cards) variables(s *trace.Step, actor int) []entry {
	changed := map[string]trace.Change{}
	for _, change := range s.Changes {
		if change.Actor == actor && !words.IsStart(s) {
			changed[change.Name] = change
		}
	}
	var entries []entry
	marks, others, left := 2*cardItems, cardItems-len(changed), 0
	for _, v := range s.After[actor].Vars {
		switch change, ok := changed[v.Name]; {
		case c.reads(s.After[actor], v.Name):
			entries = append(entries, whole(v, change, ok)...)
		case !words.Shown(v):
		case ok && marks > 0:
			marks--
			for _, line := range c.tell.Changes(&trace.Step{Actor: actor, Made: s.Made, Changes: []trace.Change{change}}) {
				entries = append(entries, marked(line))
			}
		case !ok && others > 0:
			others--
			entries = append(entries, plain(c.tell.Variable(v)))
		default:
			left++
		}
	}
	if left > 0 {
		entries = append(entries, faint("and "+words.Number(left)+" more"))
	}
	return entries
}

// whole shows a variable with nothing cut, and with its old value too if both fit a line.
func whole(v trace.Var, change trace.Change, changed bool) (entries []entry) {
	line, show := v.Name+" = "+v.Value, plain
	if changed {
		show = marked
	}
	if both := v.Name + ": " + change.Old + " → " + change.New; changed && change.Old != "" && words.Width(both) <= cardText {
		line = both
	}
	for _, part := range folded(line, cardText) {
		entries = append(entries, show(part))
	}
	return entries
}

// mailbox marks the messages that the step added, and in red one that found no room.
func (c cards) mailbox(s *trace.Step, actor int) []entry {
	a, added, lost := s.After[actor], map[int]bool{}, ""
	for _, send := range s.Sends {
		if send.Message.To == actor && send.Lost {
			lost = "no room for " + words.Clip(send.Message.Name, cardValue)
		}
		added[send.Message.ID] = s.Actor >= 0
	}
	entries := []entry{faint(fmt.Sprintf("mailbox %d/%d", len(a.Mailbox), a.Capacity))}
	for i, line := range c.tell.Mailbox(s.After, actor) {
		switch hidden := len(a.Mailbox) - cardItems + 1; {
		case hidden > 1 && i == 2:
			entries = append(entries, faint("… "+words.Number(hidden)+" more …"))
		case hidden > 1 && i > 2 && i < 2+hidden:
		case added[a.Mailbox[i].ID]:
			entries = append(entries, marked(line))
		default:
			entries = append(entries, plain(line))
		}
	}
	if s.Action == trace.Lose && s.Actor == actor {
		entries = append(entries, entry{coloured(amber, "<S>"+text(c.tell.Message(s.After, s.Message))+"</S>"), paleAmber})
	}
	if lost != "" {
		entries = append(entries, entry{coloured(red, strong(text(lost))), paleRed})
	}
	return entries
}

// failure draws the cause, the offending line and the values that the property read.
func (c cards) failure() markup {
	v := c.Violation
	body := fill(paleRed) + ` CELLPADDING="5"`
	rows := []markup{banner(red, strong(text("Violation: "+words.Kind(v.Kind, v.Property)))), wide(body, paragraph(v.Message, cardText))}
	if place := v.Place; place.Line > 0 {
		where := fmt.Sprintf("%s, line %d:", words.Clip(filepath.Base(place.File), cardValue), place.Line)
		rows = append(rows, wide(body, coloured(grey, lines([]string{where}))+strong(paragraph(strings.TrimSpace(place.Source), cardText))))
	}
	if details := c.tell.Details(c.Trace, &v.Fault); len(details) > 0 {
		rows = append(rows, wide(body, lines(details)))
	}
	var values []string
	for _, value := range v.Values {
		values = append(values, folded(value.Name+" = "+value.Value, cardText)...)
	}
	if v.Forgotten {
		values = append(values, "The cycle closes up to data that has no effect.")
	}
	if len(values) > 0 {
		rows = append(rows, wide(body, lines(values)))
	}
	return card(red, 3, rows...)
}
