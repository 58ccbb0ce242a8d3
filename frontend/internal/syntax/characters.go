package syntax

import (
	"fmt"
	"unicode"
	"unicode/utf8"
)

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isLetter(r rune) bool { return r == '_' || unicode.IsLetter(r) }

// isInvisible covers odd spaces, direction marks, joiners and the like.
func isInvisible(r rune) bool {
	return unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.In(r, unicode.Cf, unicode.Variation_Selector)
}

// plain returns the ASCII character that a word processor or a Persian keyboard
// turned into r, or else r.
func plain(r rune) rune {
	if r >= utf8.RuneSelf {
		r, _ = lookalike(r)
	}
	return r
}

func lookalike(r rune) (ascii rune, name string) {
	switch {
	case '۰' <= r && r <= '۹':
		return r - '۰' + '0', "the Persian digit"
	case '٠' <= r && r <= '٩':
		return r - '٠' + '0', "the Arabic digit"
	case '！' <= r && r <= '～':
		return r - '！' + '!', "the full-width character"
	case '‐' <= r && r <= '—', r == '−':
		return '-', "the dash"
	}
	switch r {
	case '“', '”', '„':
		return '"', "the curly quote"
	case '«', '»':
		return '"', "the angle quote"
	case '‘', '’':
		return '\'', "the curly quote"
	case '؛':
		return ';', "the Persian semicolon"
	case '\u037e':
		return ';', "the Greek question mark"
	case '،':
		return ',', "the Persian comma"
	case '؟':
		return '?', "the Persian question mark"
	case '٪':
		return '%', "the Persian percent sign"
	case '×', '∗':
		return '*', "the multiplication sign"
	}
	return r, "the character"
}

// describe names a character so that it can be found even if it cannot be seen.
func describe(r rune) string {
	switch {
	case r == '\u00a0':
		return "a non-breaking space (U+00A0)"
	case r == '\u200c':
		return "an invisible zero-width non-joiner (U+200C)"
	case unicode.Is(unicode.Bidi_Control, r):
		return fmt.Sprintf("an invisible direction mark (%U)", r)
	case isInvisible(r), !unicode.IsGraphic(r):
		return fmt.Sprintf("an invisible character (%U)", r)
	}
	_, name := lookalike(r)
	return fmt.Sprintf("%s %c (%U)", name, r, r)
}

// IsInvisible reports whether r is a blank or a mark that cannot be seen. It is for languages with a scanner of their own.
func IsInvisible(r rune) bool { return isInvisible(r) }

// PlainCharacter returns the ASCII character that r looks like, or else r.
func PlainCharacter(r rune) rune { return plain(r) }

// Describe names a character for a message.
func Describe(r rune) string { return describe(r) }
