package reports

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/reports/internal/words"
)

// Meter shows how a search is going, once it has taken a second.
type Meter struct {
	w       io.Writer
	columns int
	advise  bool          // the advice on --step handler is still to be given
	due     time.Duration // when to write next
	live    int           // the width of the line that is on the terminal
	// The rate is taken since before, which is a few seconds old, so that a pause does not make it jump.
	before, recent result.Progress
}

// NewMeter keeps one line up to date on a terminal of so many columns. With 0 columns it writes a line now and then.
func NewMeter(w io.Writer, columns int, step ir.StepMode) *Meter {
	return &Meter{w: w, columns: columns, advise: step == ir.StepSend, due: time.Second}
}

// Show takes the newest figures.
func (m *Meter) Show(p result.Progress) {
	if p.Elapsed < m.due {
		return
	}
	if m.advise && p.Phase != result.RandomPhase && p.Elapsed >= longSearch {
		m.Clear()
		m.advise = false
		fmt.Fprintln(m.w, "This search uses --step send. "+stepHandlerAdvice)
	}
	if p.Elapsed-m.recent.Elapsed >= 2*time.Second {
		m.before, m.recent = m.recent, p
	}
	line := m.line(p)
	if m.columns == 0 {
		// A log gets a line soon, and then at most one a minute.
		m.due = p.Elapsed + min(max(p.Elapsed, 4*time.Second), time.Minute)
		fmt.Fprintln(m.w, line)
		return
	}
	// A line that wraps could not be rewritten.
	line = words.Pad(words.Clip(line, max(1, m.columns-2)), m.live)
	m.live = words.Width(line)
	fmt.Fprint(m.w, "\r"+line)
}

// Clear takes the live line away, so that something else can be written.
func (m *Meter) Clear() {
	if m.live > 0 {
		fmt.Fprint(m.w, "\r"+strings.Repeat(" ", m.live)+"\r")
		m.live = 0
	}
}

func (m *Meter) line(p result.Progress) string {
	unit, random := "state", p.Phase == result.RandomPhase
	if random {
		unit = "step"
	}
	parts := []string{words.Count(p.Counts.States, unit)}
	if found, took := p.Counts.States-m.before.Counts.States, p.Elapsed-m.before.Elapsed; found >= 0 && took > 0 {
		parts = append(parts, words.Number(int64(float64(found)/took.Seconds()))+"/s")
	}
	if p.Counts.Depth >= 0 && !random {
		parts = append(parts, "depth "+words.Number(p.Counts.Depth))
	}
	if !random {
		parts = append(parts, "frontier "+words.Number(p.Frontier), humanize.IBytes(uint64(max(0, p.Memory))))
	}
	head := p.Elapsed.Round(time.Second).String() + ": "
	if p.Phase != "" {
		head += words.Clip(p.Phase, 40) + ": "
	}
	return head + strings.Join(parts, ", ")
}
