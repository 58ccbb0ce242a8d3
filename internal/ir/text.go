package ir

import (
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// An escape such as \ud83d can put half of a surrogate pair in a string. UTF-8 has no bytes
// for it, and Go would turn every such half into one replacement character, so that different
// strings became equal. The strings of a program therefore give a lone half the three bytes
// that its number would have in UTF-8, an encoding known as WTF-8.

// EncodeText returns the string of some code points. Two halves that form a pair become one character.
func EncodeText(runes []rune) string {
	var text []byte
	for i := 0; i < len(runes); i++ {
		r := runes[i]
		if i+1 < len(runes) {
			if pair := utf16.DecodeRune(r, runes[i+1]); pair != utf8.RuneError {
				r = pair
				i++
			}
		}
		if utf16.IsSurrogate(r) {
			text = append(text, 0xE0|byte(r>>12), 0x80|byte(r>>6)&0x3F, 0x80|byte(r)&0x3F)
		} else {
			text = utf8.AppendRune(text, r)
		}
	}
	return string(text)
}

// DecodeText is the inverse of EncodeText.
func DecodeText(text string) []rune {
	var runes []rune
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if size == 1 && len(text) >= 3 && text[0] == 0xED {
			r, size = 0xD000|rune(text[1]&0x3F)<<6|rune(text[2]&0x3F), 3
		}
		runes, text = append(runes, r), text[size:]
	}
	return runes
}

// Quote shows a string as a literal on one line.
func Quote(text string) string { return quote(text, '"') }

// escapeSurrogates makes a string valid UTF-8, by writing each lone half as its escape.
func escapeSurrogates(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	var shown strings.Builder
	for _, r := range DecodeText(text) {
		if utf16.IsSurrogate(r) {
			fmt.Fprintf(&shown, `\u%04x`, r)
		} else {
			shown.WriteRune(r)
		}
	}
	return shown.String()
}
