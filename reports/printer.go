// Package reports turns results into text, JSON, pictures and pages.
//
// It draws from plain values and never searches. A Printer writes for people at a
// terminal, the functions that end in JSON write for programs, and SaveTrace and
// GraphFile write files in the format that is asked for. A model's text stays
// text in all of them.
package reports

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"acton/reports/internal/words"
)

// Printer writes reports as text. Nothing is sure to be written before Flush.
type Printer struct {
	w      *bufio.Writer
	colour bool
	whole  bool // leave nothing out of a long trace
}

// NewPrinter returns a printer that uses terminal colours if asked to.
func NewPrinter(w io.Writer, colour bool) *Printer {
	return &Printer{w: bufio.NewWriter(w), colour: colour}
}

// Flush writes what is waiting, and returns the first error of any write.
func (p *Printer) Flush() error { return p.w.Flush() }

// Note writes a remark. It may hold a user's text.
func (p *Printer) Note(text string) {
	for line := range strings.SplitSeq(strings.TrimRight(text, "\n"), "\n") {
		p.linef("%s", words.Clip(line, messageLength))
	}
}

const (
	lineWidth     = 100  // where lists wrap
	messageLength = 2000 // the most characters of one sentence
)

// ink is the parameter of a terminal's "select graphic rendition" sequence.
type ink string

const (
	bold   ink = "1"
	faint  ink = "2"
	red    ink = "1;31"
	green  ink = "1;32"
	yellow ink = "1;33"
	cyan   ink = "36"
	purple ink = "1;35"
)

func (p *Printer) paint(i ink, text string) string {
	if !p.colour || text == "" {
		return text
	}
	return "\x1b[" + string(i) + "m" + text + "\x1b[0m"
}

func (p *Printer) linef(format string, args ...any) {
	fmt.Fprintln(p.w, strings.TrimRight(fmt.Sprintf(format, args...), " "))
}

func (p *Printer) blank() { p.linef("") }

// section writes a titled list of sentences and a blank line, or nothing for an empty list.
func (p *Printer) section(title string, sentences []string) {
	if len(sentences) == 0 {
		return
	}
	p.linef("%s", p.paint(bold, title))
	for _, sentence := range sentences {
		p.linef("  - %s", words.Clip(sentence, messageLength))
	}
	p.blank()
}

// hanging writes lines so that the first follows a label, and the others stand under the first.
func (p *Printer) hanging(label string, lines []string) {
	for _, line := range lines {
		p.linef("%s%s", label, line)
		label = strings.Repeat(" ", words.Width(label))
	}
}
