package draw

import (
	"fmt"
	"strings"
	"unicode"

	"acton/reports/internal/words"
)

const (
	// maxRunes keeps one text from dwarfing a diagram.
	maxRunes = 200
	// wordJoiner has no width, and allows no line break.
	wordJoiner = '\u2060'
	// patternMarks can start or end something that Mermaid looks for in a label after it has
	// read the entity codes: an icon (fa:fa-user), mathematics ($$), a line break (\n),
	// Markdown, or an entity once more.
	patternMarks = `:$\&#<*~` + "`"
)

// escape makes a text read as itself in Mermaid. An entity code hides a character from the parser,
// but not from the passes that follow. So a word joiner also parts each mark from its neighbour.
func escape(text string) string {
	var out strings.Builder
	runes := []rune(words.LeftToRight(words.Clip(text, maxRunes)))
	inWord := func(i int) bool {
		return 0 <= i && i < len(runes) && (unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i]))
	}
	for i, r := range runes {
		switch {
		case r == ' ' && (i == 0 || runes[i-1] == ' '):
			out.WriteString("#160;") // plain spaces in a row would be shown as one
		case r == '_' && (!inWord(i-1) || !inWord(i+1)):
			fmt.Fprintf(&out, "#%d;", r)
		case r != 'ﬂ' && (inWord(i) || strings.ContainsRune(" .,()[]=_-“”", r)): // Mermaid marks entities with ﬂ while it works
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, "#%d;", r)
		}
		if strings.ContainsRune(patternMarks, r) && i+1 < len(runes) && runes[i+1] != ' ' && (r != '#' || !inWord(i-1)) {
			fmt.Fprintf(&out, "#%d;", wordJoiner)
		}
	}
	// In a flowchart, a line with "direction TB" anywhere in it is a statement, even inside quotes.
	return strings.ReplaceAll(out.String(), "direction ", "direction#32;")
}
