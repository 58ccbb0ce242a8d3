package source

import (
	"bytes"
	"fmt"
	"strings"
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
			line = string(decoded(page, []byte(line)))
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

// codePage guesses between two code pages: Persian words are runs of high
// bytes, while Western accents mostly stand alone.
func codePage(text string) (encoding.Encoding, string) {
	high, following := 0, 0
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			high++
			if i > 0 && text[i-1] >= utf8.RuneSelf {
				following++
			}
		}
	}
	if 2*following >= high {
		return charmap.Windows1256, "Windows-1256"
	}
	return charmap.Windows1252, "Windows-1252"
}
