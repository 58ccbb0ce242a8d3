package words

import (
	"slices"
	"strings"
	"testing"

	"acton/internal/trace"
)

func TestOnlyWhatActsOnATerminalIsSpelledOut(t *testing.T) {
	for text, want := range map[string]string{
		"\x1b[2J\a\r\n\t":      `\x1b[2J\x07\x0d\n\t`,
		"\u009b\u202e\xff":     `\u009b\u202e\xff`,
		"می\u200cروم \ufffd\\": "می\u200cروم \ufffd\\",
	} {
		if got := Visible(text); got != want {
			t.Errorf("%q is shown as %s, want %s", text, got, want)
		}
	}
}

func TestARightToLeftRunEndsWithItsString(t *testing.T) {
	// A bar stands for the mark.
	for line, want := range map[string]string{
		`s: "یک" → "دو"`:  `|s: "یک"| → "دو"|`,
		`go("سلا…, 1, 2)`: `|go("سلا…|, 1, 2)`,
		`"سه x", 'ب', 3`:  `|"سه x", 'ب'|, 3`,
		`s: "a" → "b"`:    `s: "a" → "b"`,
	} {
		if got := strings.ReplaceAll(LeftToRight(line), leftToRightMark, "|"); got != want {
			t.Errorf("%s becomes %s, want %s", line, got, want)
		}
	}
}

func TestALongArrayShowsOnlyItsChangedElements(t *testing.T) {
	step := trace.Step{Changes: []trace.Change{{Name: "a", Old: "[[0, 0, 0], [0, 0, 0]]", New: "[[0, 0, 0], [0, -7, 0]]"}}}
	if got := (Teller{Value: 12, Items: 5}).Changes(&step); !slices.Equal(got, []string{"a[1][1]: 0 → -7"}) {
		t.Errorf("got %q", got)
	}
}

func TestALongListKeepsItsLastItem(t *testing.T) {
	step := trace.Step{Prints: strings.Split("abcdefg", "")}
	want := []string{` "a"`, ` "b"`, "… 4 more …", ` "g"`}
	if got := (Teller{Value: 9, Items: 4}).Prints(&step); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestAnExcerptIsShortAndHasTheStartTheEndAndTheCycle(t *testing.T) {
	const most = 12
	for steps := 1; steps < 60; steps++ {
		for loop := -1; loop <= steps; loop++ {
			var shown []int
			for _, s := range Excerpt(steps, loop, most) {
				for i := s.From; i < s.To; i++ {
					shown = append(shown, i)
				}
			}
			if len(shown) > most+1 || !slices.IsSorted(shown) || len(slices.Compact(slices.Clone(shown))) != len(shown) ||
				shown[0] != 0 || shown[len(shown)-1] != steps-1 || loop >= 0 && loop < steps && !slices.Contains(shown, loop) {
				t.Fatalf("%d steps with a cycle at %d show %v", steps, loop, shown)
			}
		}
	}
}
