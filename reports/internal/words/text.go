// Package words turns the parts of a run into short, safe phrases.
//
// The text report and the pictures say the same things in the same words, so the
// wording lives here. A model's text can be huge or hold control characters:
// whatever is shown goes through Clip or Visible first.
package words

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dustin/go-humanize"
	"golang.org/x/text/width"
)

// Visible spells out each character that would act on a terminal or break a label.
func Visible(text string) string {
	if !strings.ContainsFunc(text, hidden) {
		return text
	}
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == '\n':
			out.WriteString(`\n`)
		case r == '\t':
			out.WriteString(`\t`)
		case !hidden(r), r == utf8.RuneError && size > 1:
			out.WriteRune(r)
		case size == 1:
			fmt.Fprintf(&out, `\x%02x`, text[0])
		default:
			fmt.Fprintf(&out, `\u%04x`, r)
		}
		text = text[size:]
	}
	return out.String()
}

// hidden leaves out the joiners and direction marks that Persian text needs, but not the overrides.
func hidden(r rune) bool {
	return unicode.IsControl(r) || r == utf8.RuneError || r == 0xfffe || r == 0xffff ||
		0x2028 <= r && r <= 0x202e || 0x2066 <= r && r <= 0x2069
}

// Clip makes text visible, and ends it with "…" if it has more than n characters.
func Clip(text string, n int) string {
	for i := range text {
		if n--; n < 0 {
			return Visible(text[:i]) + "…"
		}
	}
	return Visible(text)
}

// Width returns how many columns of a terminal visible text takes.
func Width(text string) int {
	columns := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// Pad fills text with spaces up to a width.
func Pad(text string, columns int) string {
	return text + strings.Repeat(" ", max(0, columns-Width(text)))
}

// Wrap puts items on lines of about the given width, with a separator between those of one line.
func Wrap(items []string, separator string, columns int) []string {
	var lines []string
	for _, item := range items {
		if last := len(lines) - 1; last >= 0 && Width(lines[last]+separator+item) <= columns {
			lines[last] += separator + item
		} else {
			lines = append(lines, item)
		}
	}
	return lines
}

// List wraps items that are separated by commas.
func List(items []string, columns int) []string {
	lines := Wrap(items, ", ", columns)
	for i := range len(lines) - 1 {
		lines[i] += ","
	}
	return lines
}

// Number groups the digits of n.
func Number[N int | int64](n N) string { return humanize.Comma(int64(n)) }

// Count gives a number with its noun: "1 step", "1,200 steps".
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Number(n) + " " + noun
}

// First keeps at most n items, the last of which then says how many more there are.
func First(items []string, n int) []string {
	if len(items) <= n {
		return items
	}
	return append(items[:n-1:n-1], "and "+Number(len(items)-n+1)+" more")
}

// Stretch is the steps with the indexes From up to, but without, To.
type Stretch struct{ From, To int }

// Excerpt picks about most of a run's steps: the first, those where a cycle starts, and above all the last.
func Excerpt(steps, loop, most int) []Stretch {
	if steps <= most {
		return []Stretch{{0, steps}}
	}
	few := most / 6
	kept := []Stretch{{0, few}}
	wanted := []Stretch{{steps - 3*few, steps}}
	if loop >= 0 {
		wanted = slices.Insert(wanted, 0, Stretch{max(0, min(loop-1, wanted[0].From)), min(loop+few, steps)})
	}
	for _, next := range wanted {
		if last := &kept[len(kept)-1]; next.From <= last.To+1 {
			last.To = max(last.To, next.To)
		} else {
			kept = append(kept, next)
		}
	}
	return kept
}
