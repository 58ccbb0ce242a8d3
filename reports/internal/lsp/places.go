package lsp

import (
	"net/url"
	"path/filepath"
	"strings"
	"unicode/utf16"

	"acton/internal/source"
)

// pathOf returns the path of a file's URI. Any other URI, such as that of a new buffer, stands for itself.
func pathOf(uri string) string {
	u, err := url.Parse(uri)
	if err != nil || u.Scheme != "file" {
		return uri
	}
	path := u.Path
	if u.Host != "" && u.Host != "localhost" {
		path = "//" + u.Host + path
	} else if rest := strings.TrimPrefix(path, "/"); filepath.VolumeName(rest) != "" {
		path = rest // /C:/x on Windows
	}
	return filepath.Clean(filepath.FromSlash(path))
}

func uriOf(path string) string {
	u := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	if shared, found := strings.CutPrefix(u.Path, "//"); found {
		host, rest, _ := strings.Cut(shared, "/")
		u.Host, u.Path = host, "/"+rest
	}
	return u.String()
}

// offsetOf takes a position past the end of its line, or of the text, for that end.
func offsetOf(text string, p position) int {
	start := 0
	for range p.Line {
		next := strings.IndexByte(text[start:], '\n')
		if next < 0 {
			return len(text)
		}
		start += next + 1
	}
	units := 0
	for i, r := range text[start:] {
		if r == '\n' || units >= p.Character {
			return start + i
		}
		units += utf16.RuneLen(r)
	}
	return len(text)
}

// unitsIn counts the UTF-16 code units of the first characters of a line.
func unitsIn(line string, characters int) int {
	units := 0
	for _, r := range line {
		if characters--; characters < 0 {
			break
		}
		units += utf16.RuneLen(r)
	}
	return units
}

// rangeOfPlace puts what is about a whole file at its start.
func rangeOfPlace(p source.Place) textRange {
	line := max(p.Line-1, 0)
	return textRange{position{line, unitsIn(p.Source, p.Column-1)}, position{line, unitsIn(p.Source, p.Column-1+p.Width)}}
}

func rangeOf(s source.Span) textRange {
	end := source.Span{File: s.File, Start: s.End, End: s.End}
	return textRange{rangeOfPlace(s.Place()).Start, rangeOfPlace(end.Place()).Start}
}

func (c change) apply(text string) string {
	if c.Range == nil {
		return c.Text
	}
	start := offsetOf(text, c.Range.Start)
	return text[:start] + c.Text + text[max(start, offsetOf(text, c.Range.End)):]
}
