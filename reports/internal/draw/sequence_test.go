package draw

import (
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/reports/internal/reporttest"
)

func draw(t *testing.T, run *trace.Trace, v *result.Violation) string {
	t.Helper()
	var out strings.Builder
	if err := Sequence(&out, reporttest.Record(&ir.Program{}, run, v)); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestADiagramShowsStepsChangesWaitingMessagesAndTheCycle(t *testing.T) {
	_, run := reporttest.Run(t, "m.act", reporttest.Example(t, "bridge.act"), "controller", "east", "east", "east")
	got := draw(t, run, &result.Violation{Fault: trace.Fault{Kind: trace.LTL, Message: "west starves"}, Loop: 2})
	want := `sequenceDiagram
  participant a0 as east
  participant a1 as controller
  participant a2 as west
  a0->>a1: 1. request()
  Note over a1: busy = true<br/>sends go()
  a1->>a0: 2. go()
  Note over a0: onBridge = true<br/>sends leave()
  loop for ever
  a0->>a0: 3. leave()
  Note over a0: onBridge = false<br/>sends release()
  Note over a0: 4. goes on with leave<br/>sends request()
  end
  a2--)a1: request() (waiting)
  a0--)a1: release() (waiting)
  a0--)a1: request() (waiting)
  rect rgba(220, 38, 38, 0.25)
  Note over a0,a2: ltl#58; west starves
  end
`
	if got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestADroppedMessageEndsInACross(t *testing.T) {
	_, run := reporttest.Run(t, "m.atk", reporttest.Example(t, "doorbell.atk"), "Courier", "Courier", "Neighbour", "Neighbour")
	if got := draw(t, run, nil); !strings.Contains(got, "a2-xa1: ring(#34;cake#34;) (mailbox full)") {
		t.Error(got)
	}
}

func TestAModelsTextStaysText(t *testing.T) {
	text := reporttest.Markup + "\"`ﬂ°¶ß wrap: "
	entity := regexp.MustCompile(`#\d+;`)
	escaped := escape(text)
	if bare := entity.ReplaceAllString(escaped, ""); strings.ContainsAny(bare, "<>&#;:%$`\"'\\{}ﬂ¶") {
		t.Errorf("syntax is left in %q", escaped)
	}
	decoded := entity.ReplaceAllStringFunc(escaped, func(code string) string {
		n, _ := strconv.Atoi(strings.Trim(code, "#;"))
		return string(rune(n))
	})
	if strings.NewReplacer("\u200e", "", "\u2060", "").Replace(decoded) != text {
		t.Errorf("%q comes back as %q", text, decoded)
	}
	if got := escape("a\nb"); got != "a#92;#8288;nb" {
		t.Errorf("a line break gives %q", got)
	}
	if got := escape("go direction LR"); got != "go direction#32;LR" {
		t.Errorf("the words of a statement give %q", got)
	}
	_, run := reporttest.Run(t, "m.act", reporttest.Speaker, "speaker", "speaker")
	if got := draw(t, run, nil); strings.Contains(got, "<img") || !strings.Contains(got, escape("“"+reporttest.Markup+"”")) {
		t.Error(got)
	}
}

func TestALongRunKeepsItsEndWithinMermaidsLimit(t *testing.T) {
	_, run := reporttest.Run(t, "m.act", reporttest.Ticker, slices.Repeat([]string{"ticker"}, 4000)...)
	got := draw(t, run, &result.Violation{Loop: 0})
	if len(got) > 50_000 || !strings.Contains(got, "are left out") || !strings.Contains(got, "4000. goes on") {
		t.Errorf("%d bytes, starting:\n%.300s", len(got), got)
	}
	if !strings.Contains(got, "  loop for ever") {
		t.Error("the cycle's box is closed but never opened")
	}
}

func TestNothingThatMermaidLooksForSurvivesItsEntityCodes(t *testing.T) {
	entity, pattern := regexp.MustCompile(`#(\d+;)`), regexp.MustCompile(`fa[bklrs]?:fa-|\$\$|\\n|<\w|&[\w#]|\*\*|  `)
	for _, text := range []string{"fa:fa-user", "fab:fa-github", "$$x$$", `a\nb`, "<br>", "&amp;", "**b**", "a  b"} {
		if read := html.UnescapeString(entity.ReplaceAllString(escape(text), "&#$1")); pattern.MatchString(read) {
			t.Errorf("%s is read as %q", text, read)
		}
	}
}
