// Package source holds input files, places in them, and diagnostics about them.
//
// A place is a byte range, which is cheap to carry through every phase. Lines
// and columns are worked out only when something is reported.
package source

import (
	"sort"
	"strings"
	"unicode/utf8"
)

// File is a named text in UTF-8 whose lines end in "\n".
type File struct {
	Name string
	Text string
	// CodePage names the encoding that was guessed for a file that is not Unicode.
	CodePage string
	lines    []int // offset of each line's first byte
}

// NewFile wraps text that is already decoded.
func NewFile(name, text string) *File {
	lines := []int{0}
	for i := range len(text) {
		if text[i] == '\n' {
			lines = append(lines, i+1)
		}
	}
	return &File{Name: name, Text: text, lines: lines}
}

// Line returns line n, counted from 1, without its end. It is empty out of range.
func (f *File) Line(n int) string {
	if n < 1 || n > len(f.lines) {
		return ""
	}
	line, _, _ := strings.Cut(f.Text[f.lines[n-1]:], "\n")
	return line
}

// Span is a byte range of a file. The zero Span is nowhere.
type Span struct {
	File       *File
	Start, End int
}

// Text returns what the span covers.
func (s Span) Text() string {
	if s.File == nil {
		return ""
	}
	return s.File.Text[s.Start:s.End]
}

// Line returns the line on which the span starts, or 0 for nowhere.
func (s Span) Line() int {
	if s.File == nil {
		return 0
	}
	return sort.SearchInts(s.File.lines, s.Start+1)
}

// Place is a span as people read it. Columns and widths count characters.
type Place struct {
	File   string
	Line   int
	Column int
	Width  int    // characters covered on this line
	Source string // the whole line
}

// Place resolves the span. Nowhere gives the zero Place.
func (s Span) Place() Place {
	if s.File == nil {
		return Place{}
	}
	line := s.Line()
	covered, _, _ := strings.Cut(s.Text(), "\n")
	return Place{
		File:   s.File.Name,
		Line:   line,
		Column: utf8.RuneCountInString(s.File.Text[s.File.lines[line-1]:s.Start]) + 1,
		Width:  utf8.RuneCountInString(covered),
		Source: s.File.Line(line),
	}
}
