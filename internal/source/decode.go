package source

import (
	"bytes"
	"fmt"
	"strings"
	stdunicode "unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode turns a file as it was saved into UTF-8 with "\n" line ends. The File
// is nil if the data is not text.
func Decode(name string, data []byte) (*File, Diagnostics) {
	if len(data) > MaxSize {
		return nil, Refusal(name, tooLarge)
	}
	if format := documentFormat(data); format != "" {
		return nil, Refusal(name, "this is "+format+", not plain text; save the text itself as UTF-8")
	}
	if wide := wideEncoding(data); wide != nil {
		data = decoded(wide, data)
	}
	if before, _, found := bytes.Cut(bytes.TrimRight(data, "\x00"), []byte{0}); found {
		return nil, Refusal(name, fmt.Sprintf("this is not a text file: line %d holds a NUL byte", 1+bytes.Count(before, []byte("\n"))))
	}
	text := strings.TrimRight(strings.TrimLeft(string(data), "\uFEFF"), "\x00\x1a")
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	if utf8.ValidString(text) {
		return NewFile(name, text), nil
	}
	page, pageName := codePage(text)
	var mended strings.Builder
	for line := range strings.Lines(text) {
		// A file edited on two machines can mix a code page with UTF-8.
		if !utf8.ValidString(line) {
			line = fromCodePage(page, line)
		}
		mended.WriteString(line)
	}
	file := NewFile(name, mended.String())
	file.CodePage = pageName
	return file, nil
}

func decoded(e encoding.Encoding, data []byte) []byte {
	text, _ := e.NewDecoder().Bytes(data) // these decoders replace what they cannot read
	return text
}

func documentFormat(data []byte) string {
	switch {
	case bytes.HasPrefix(data, []byte("%PDF-")):
		return "a PDF document"
	case bytes.HasPrefix(data, []byte(`{\rtf`)):
		return "a rich text (RTF) document"
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return "a zip archive or a Word document"
	}
	return ""
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or UTF-16 by
// the zero bytes that ASCII leaves on one side.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostly := func(side int) bool { return zeros[side] > 4*zeros[1-side] && zeros[side] > len(data)/50 }
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), mostly(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case mostly(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// codePage guesses between Windows-1256, for Persian, and Windows-1252, which covers Latin-1.
// Each run of letters outside ASCII has a vote. A Persian word is a whole run, while Western
// accents stand alone or in twos and threes inside a word of ASCII letters, as in Größe.
func codePage(text string) (*charmap.Charmap, string) {
	const longestAccents = 3
	persianLetter := func(b byte) bool { return b >= utf8.RuneSelf && stdunicode.IsLetter(charmap.Windows1256.DecodeByte(b)) }
	persian, western := 0, 0
	for line := range strings.Lines(text) {
		if utf8.ValidString(line) {
			continue
		}
		for start := 0; start < len(line); start++ {
			end := start
			for end < len(line) && persianLetter(line[end]) {
				end++
			}
			switch length := end - start; {
			case length == 0:
			case length > longestAccents, length > 1 && !inASCIIWord(line, start-1) && !inASCIIWord(line, end):
				persian += length
			default:
				western += length
			}
			start = end
		}
	}
	if persian > western {
		return charmap.Windows1256, "Windows-1256"
	}
	return charmap.Windows1252, "Windows-1252"
}

// inASCIIWord reports whether a line has an ASCII letter at an offset, other than that of an escape.
func inASCIIWord(line string, at int) bool {
	if at < 0 || at >= len(line) || at > 0 && line[at-1] == '\\' {
		return false
	}
	lower := line[at] | 0x20
	return 'a' <= lower && lower <= 'z'
}

// fromCodePage keeps the bytes that the page does not define apart, as control characters.
func fromCodePage(page *charmap.Charmap, line string) string {
	runes := make([]rune, len(line))
	for i := range runes {
		if runes[i] = page.DecodeByte(line[i]); runes[i] == utf8.RuneError {
			runes[i] = rune(line[i])
		}
	}
	return string(runes)
}
