package reports

import (
	"strings"
	"testing"
	"time"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/source"
	"acton/internal/trace"
)

func printed(t *testing.T, colour bool, write func(*Printer)) string {
	t.Helper()
	var out strings.Builder
	p := NewPrinter(&out, colour)
	write(p)
	if err := p.Flush(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func quoted(t *testing.T, line, word string, colour bool) string {
	t.Helper()
	start := strings.Index(line, word)
	span := source.Span{File: source.NewFile("m.act", line), Start: start, End: start + len(word)}
	return printed(t, colour, func(p *Printer) {
		p.Diagnostics(source.Diagnostics{{Severity: source.Error, Place: span.Place(), Message: "no"}})
	})
}

func TestTheCaretStandsUnderItsPlace(t *testing.T) {
	for _, c := range [][3]string{
		{"\tx = y;", "y", "m.act:1:6: error: no\n   1 |     x = y;\n     |         ^\n"},
		{`"日本" + 語`, "語", "m.act:1:8: error: no\n   1 | \"日本\" + 語\n     |          ^^\n"},
		{"e\u0301\u200c y", "y", "m.act:1:5: error: no\n   1 | e\u0301\u200c y\n     |   ^\n"},
		{"\x1b y", "y", "m.act:1:3: error: no\n   1 | \\x1b y\n     |      ^\n"},
	} {
		if got := quoted(t, c[0], c[1], false); got != c[2] {
			t.Errorf("got\n%swant\n%s", got, c[2])
		}
	}
}

func TestOfAHugeLineOnlyThePartNearThePlaceIsQuoted(t *testing.T) {
	side := strings.Repeat("a", 1<<20)
	lines := strings.Split(quoted(t, side+"X"+side, "X", false), "\n")
	if at := strings.Index(lines[2], "^"); len(lines[1]) > 300 || []rune(lines[1])[at] != 'X' {
		t.Errorf("got %.400q", lines)
	}
}

func TestColourIsUsedOnRequest(t *testing.T) {
	if got := quoted(t, "x", "x", true); !strings.Contains(got, "\x1b[1;31merror:\x1b[0m") {
		t.Errorf("got %q", got)
	}
}

func metered(columns int, step ir.StepMode, length time.Duration) string {
	var out strings.Builder
	m := NewMeter(&out, columns, step)
	for at := time.Duration(0); at <= length; at += time.Second / 4 {
		m.Show(result.Progress{Elapsed: at, Frontier: 5, Memory: 1 << 20, Counts: result.Counts{States: at.Milliseconds(), Depth: 3}})
	}
	m.Clear()
	return out.String()
}

func TestProgressIsSilentForASecondAndThenSparingInALog(t *testing.T) {
	if got := metered(80, ir.StepSend, 900*time.Millisecond); got != "" {
		t.Errorf("a short search shows %q", got)
	}
	got := metered(0, ir.StepHandler, time.Minute)
	if !strings.HasPrefix(got, "1s: 1,000 states, 1,000/s, depth 3, frontier 5, 1.0 MiB\n") || strings.Count(got, "\n") != 5 || strings.Contains(got, "\r") {
		t.Errorf("a log gets %q", got)
	}
}

func TestProgressOnATerminalIsOneLineThatFitsAndGoesAway(t *testing.T) {
	got := metered(30, ir.StepHandler, 3*time.Second)
	updates := strings.Split(got, "\r")
	for _, line := range updates {
		if len([]rune(line)) >= 30 || strings.Contains(line, "\n") {
			t.Errorf("%q does not stay on its line", line)
		}
	}
	if len(updates) < 9 || strings.TrimSpace(updates[len(updates)-2]) != "" {
		t.Errorf("a terminal gets %q", got)
	}
}

func TestALongSearchUnderStepSendMentionsStepHandlerOnce(t *testing.T) {
	if got := metered(0, ir.StepSend, time.Minute); strings.Count(got, "--step handler") != 1 {
		t.Errorf("got %q", got)
	}
}

func TestAFinalConditionThatFailsIsNotCalledADeadlock(t *testing.T) {
	r := ring(t, 2, 3)
	r.Violation = &result.Violation{Fault: trace.Fault{Kind: trace.Deadlock, Message: "Done is false"}, Property: "Done", Loop: -1}
	texts := []string{printed(t, false, func(p *Printer) { p.Replay(r) }), saved(t, r, "dot"), saved(t, r, "mmd")}
	for _, text := range texts {
		if strings.Contains(text, "deadlock") || !strings.Contains(text, "final condition") {
			t.Error(text)
		}
	}
	if text := saved(t, r, "json"); !strings.Contains(text, `"kind": "deadlock"`) {
		t.Error(text)
	}
}
