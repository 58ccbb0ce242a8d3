package reports

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"acton/internal/result"
	"acton/internal/source"
	"acton/reports/internal/words"
)

// Case writes one line for a test, and after a surprise all that verify would have said.
func (p *Printer) Case(c *result.Case) {
	name := words.Clip(caseName(c), messageLength)
	if c.Passed() {
		p.linef("%s    %s: %s", p.paint(green, "ok"), name, c.Got())
		return
	}
	p.linef("%s  %s: %s, expected %s", p.paint(red, "FAIL"), name, c.Got(), c.Want)
	p.blank()
	p.surprise(c)
	p.blank()
}

func (p *Printer) surprise(c *result.Case) {
	if diagnostics, ok := errors.AsType[source.Diagnostics](c.Err); ok {
		p.Diagnostics(diagnostics)
	} else if c.Err != nil {
		p.Note(c.Err.Error())
	} else {
		p.Result(c.Model, c.Result)
	}
}

func caseName(c *result.Case) string { return strings.Join(append([]string{c.Path}, c.Flags...), " ") }

// CaseTable writes a row for each test, and a column for each property.
func (p *Printer) CaseTable(cases []result.Case) {
	rows := [][]string{{"Model", "Result"}}
	for i := range cases {
		c := &cases[i]
		row := []string{words.Clip(caseName(c), messageLength), c.Got()}
		for k := 0; c.Result != nil && k < len(c.Result.Properties); k++ {
			property := &c.Result.Properties[k]
			name := words.Clip(property.Name, mostValue)
			if !slices.Contains(rows[0][2:], name) {
				rows[0] = append(rows[0], name)
			}
			row = append(row, make([]string, len(rows[0])-len(row))...)
			row[2+slices.Index(rows[0][2:], name)] = map[result.Verdict]string{
				result.Verified: "holds", result.Violated: "fails", result.Inconclusive: "not decided",
			}[property.Verdict]
		}
		rows = append(rows, row)
	}
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for column, cell := range row {
			widths[column] = max(widths[column], words.Width(cell))
		}
	}
	p.blank()
	for _, row := range rows {
		for column, cell := range row {
			row[column] = words.Pad(cell, widths[column])
		}
		p.linef("%s", strings.Join(row, "  "))
	}
}

// CaseTotals writes how many of the tests that ran passed, of so many in all.
func (p *Printer) CaseTotals(ran []result.Case, all int) {
	failed := 0
	for i := range ran {
		if !ran[i].Passed() {
			failed++
		}
	}
	text := fmt.Sprintf("%d passed, %d failed", len(ran)-failed, failed)
	if len(ran) < all {
		text += fmt.Sprintf(", %d not run because of a signal", all-len(ran))
	}
	p.blank()
	p.linef("%s", text)
}
