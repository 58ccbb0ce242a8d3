package words

import (
	"strings"

	"golang.org/x/text/unicode/bidi"
)

const leftToRightMark = "\u200e"

// LeftToRight keeps the parts of a line in their order where some are Persian. Left alone, a renderer
// joins neighbouring strings into one right-to-left run, and "old" → "new" is drawn as "new" → "old".
// So an invisible mark ends the run with each string, whole or clipped, and another starts the line.
func LeftToRight(line string) string {
	var out strings.Builder
	inRun, mixed := false, false
	for _, r := range line {
		out.WriteRune(r)
		switch properties, _ := bidi.LookupRune(r); properties.Class() {
		case bidi.R, bidi.AL, bidi.AN:
			inRun, mixed = true, true
		case bidi.L:
			inRun = false
		}
		if inRun && strings.ContainsRune(`"'”…`, r) {
			out.WriteString(leftToRightMark)
			inRun = false
		}
	}
	if !mixed {
		return line
	}
	return leftToRightMark + out.String()
}
