package reports

import (
	"fmt"
	"strconv"
	"strings"

	"acton/internal/source"
	"acton/reports/internal/words"
)

// Diagnostics writes each diagnostic with its source line and a caret.
func (p *Printer) Diagnostics(diagnostics source.Diagnostics) {
	for _, d := range diagnostics {
		colour := red
		if d.Severity == source.Warning {
			colour = yellow
		}
		head := p.paint(colour, string(d.Severity)+":")
		if where := position(d.Place); where != "" {
			head = p.paint(bold, where+":") + " " + head
		}
		p.linef("%s %s", head, words.Clip(d.Message, messageLength))
		p.quote(d.Place, colour)
	}
}

// position gives file:line:column, as far as they are known.
func position(place source.Place) string {
	if place.Line == 0 {
		return words.Visible(place.File)
	}
	return fmt.Sprintf("%s:%d:%d", words.Visible(place.File), place.Line, place.Column)
}

// quote writes a place's line, and carets under the place.
func (p *Printer) quote(place source.Place, colour ink) {
	if place.Line == 0 {
		return
	}
	before, marked, after := splitLine(place)
	number := strconv.Itoa(place.Line)
	gutter := max(4, len(number)+1)
	p.linef("%s %s", p.paint(faint, fmt.Sprintf("%*s |", gutter, number)), before+marked+after)
	p.linef("%s %s%s", p.paint(faint, strings.Repeat(" ", gutter)+" |"),
		strings.Repeat(" ", words.Width(before)), p.paint(colour, strings.Repeat("^", max(1, words.Width(marked)))))
}

// splitLine cuts a line round a place, as visible text. Of a long line it keeps what is near the place.
func splitLine(place source.Place) (before, marked, after string) {
	const context = 120
	line := place.Source
	start := offset(line, place.Column-1)
	end := start + offset(line[start:], place.Width)
	before = line[:start]
	if skip := place.Column - 1 - context; skip > 0 {
		before = "…" + before[offset(before, skip+context/2):]
	}
	// A tab has no width of its own, so a caret could not be placed after one.
	show := func(text string, n int) string { return words.Clip(strings.ReplaceAll(text, "\t", "    "), n) }
	if marked = show(line[start:end], context); place.Width <= context {
		after = show(line[end:], context)
	}
	return show(before, 4*context), marked, after
}

// offset returns where the character with an index starts, or the text's length.
func offset(text string, index int) int {
	for i := range text {
		if index--; index < 0 {
			return i
		}
	}
	return len(text)
}
