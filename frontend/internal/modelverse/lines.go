package modelverse

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/modelverse/library"
	"acton/frontend/internal/syntax"
	"acton/internal/source"
)

// The headers that need no file.
const (
	primitivesHeader = "primitives.alh"
	ioHeader         = "io.alh"
)

// line is a line that holds code.
type line struct {
	indent int // counting that of the includes that lead to it; -1 after the last line
	// tokens end with a lineEnd. An include that brought no lines leaves a line with only that.
	tokens []token
}

// openFile is a file whose lines are being read.
type openFile struct {
	*document
	at      int
	indent  int
	include token // the end of the line that included it
	before  int   // how many lines had been read by then
}

// reader gives the lines of a program one at a time, with those of an included file in
// place of the include, and checks their layout. It reads a line only when it is asked to,
// so the error that is reported is the first in the text.
type reader struct {
	*finder
	log    *source.Log
	strict bool

	open       []openFile
	links      []*document // still to be read
	primitives bool        // primitives.alh has been included

	last                    line // includes count too
	lines, tokens, includes int
	bytes                   int
}

func (r *reader) next() line {
	for {
		if len(r.open) == 0 && len(r.links) == 0 {
			if r.opensBlock() {
				abandon(r.log, r.last.tokens[0].span, "expected a block after this line, one tab deeper, but the text ends")
			}
			return line{indent: -1}
		}
		if len(r.open) == 0 {
			r.enter(r.links[0], 0, token{})
			r.links = r.links[1:]
			continue
		}
		top := &r.open[len(r.open)-1]
		if top.at >= len(top.file.Text) {
			if r.open = r.open[:len(r.open)-1]; top.before == r.lines && top.indent > 0 {
				return r.counted(line{top.indent, []token{top.include}})
			}
			continue
		}
		l, ok := r.scan(top)
		switch {
		case !ok:
		case l.tokens[0].text != "include":
			return r.counted(l)
		case !r.include(l) && l.indent > 0:
			return r.counted(line{l.indent, l.tokens[len(l.tokens)-1:]})
		}
	}
}

func (r *reader) counted(l line) line {
	r.lines++
	return l
}

// scan reads the next line of a file, and reports whether it holds code.
func (r *reader) scan(f *openFile) (line, bool) {
	text, _, _ := strings.Cut(f.file.Text[f.at:], "\n")
	s := scanner{file: f.file, at: f.at, end: f.at + len(text), log: r.log, strict: r.strict}
	f.at = s.end + 1
	code := strings.TrimLeftFunc(text, syntax.IsInvisible)
	if code == "" || isComment(code) {
		return line{}, false
	}
	margin := text[:len(text)-len(code)]
	l := line{indent: f.indent + strings.Count(margin, "\t")}
	for i, blank := range margin {
		// A character without width changes nothing that a reader sees, so the scanner only warns of it.
		if blank != '\t' && strings.TrimSpace(string(blank)) == "" {
			r.wrongBlank(source.Span{File: f.file, Start: s.at + i, End: s.at + len(margin)}, blank)
		}
	}
	for {
		t := s.next()
		if l.tokens = append(l.tokens, t); len(l.tokens) == 1 {
			r.checkIndent(l)
		}
		if r.tokens++; r.tokens > limit.Tokens {
			abandon(r.log, t.span, "with its includes, the program has more than the limit of %d words and symbols", limit.Tokens)
		}
		if t.kind == lineEnd {
			r.last = l
			return l, true
		}
	}
}

func (r *reader) wrongBlank(at source.Span, blank rune) {
	what := "spaces"
	if blank >= utf8.RuneSelf || blank < ' ' {
		what = syntax.Describe(blank)
	}
	abandon(r.log, at, "this line is indented with %s; indent with tabs only, one for each level", what)
}

func (r *reader) opensBlock() bool {
	n := len(r.last.tokens)
	return n > 1 && r.last.tokens[n-2].text == ":"
}

func (r *reader) checkIndent(l line) {
	switch at, deeper := l.tokens[0].span, l.indent-r.last.indent; {
	case r.opensBlock() && deeper < 1:
		abandon(r.log, at, "expected a block here, one tab deeper than the line before it")
	case r.opensBlock() && deeper > 1:
		abandon(r.log, at, "this block is %d tabs deeper than its header, and must be exactly one", deeper)
	case !r.opensBlock() && deeper > 0:
		abandon(r.log, at, "this line is indented deeper, but no line that ends in ':' opens a block before it")
	}
}

// include follows an include, and reports whether that opened a file.
func (r *reader) include(l line) bool {
	name := l.tokens[1]
	if name.kind != constant || name.value.Type != library.String {
		abandon(r.log, name.span, "expected a file's name in quotes after 'include', found %s", name.describe())
	}
	if l.tokens[2].kind != lineEnd {
		abandon(r.log, l.tokens[2].span, "expected the end of the line after an include, found %s", l.tokens[2].describe())
	}
	switch path := name.value.Text(); {
	case path == primitivesHeader && l.indent > 0:
		abandon(r.log, name.span, "%s declares functions, so it can be included only outside every block", path)
	case path == primitivesHeader:
		r.primitives = true
	case path != ioHeader:
		d, err := r.find(path, filepath.Dir(name.span.File.Name))
		if err != nil {
			abandon(r.log, name.span, "%v", err)
		}
		r.checkInclude(d, name.span)
		return r.enter(d, l.indent, l.tokens[2])
	}
	return false
}

func (r *reader) checkInclude(d *document, at source.Span) {
	if i := slices.IndexFunc(r.open, func(f openFile) bool { return f.document == d }); i >= 0 {
		var names []string
		for _, f := range r.open[i:] {
			names = append(names, filepath.Base(f.file.Name))
		}
		abandon(r.log, at, "this include closes a cycle: %s includes %s", strings.Join(names, " includes "), names[0])
	}
	if len(r.open) > limit.IncludeDepth {
		abandon(r.log, at, "includes are nested deeper than the limit of %d files", limit.IncludeDepth)
	}
	if r.includes++; r.includes > limit.Includes {
		abandon(r.log, at, "the program has more than the limit of %d includes", limit.Includes)
	}
}

// enter starts on a file, unless it is at top level and the program holds it already.
func (r *reader) enter(d *document, indent int, include token) bool {
	if d.held && indent == 0 {
		return false
	}
	if r.bytes += len(d.file.Text); r.bytes > limit.IncludedText {
		at := include.span
		if at.File == nil {
			at.File = d.file
		}
		abandon(r.log, at, "with its includes, the program has more than the limit of %d MiB of text", limit.IncludedText>>20)
	}
	d.held = true
	r.open = append(r.open, openFile{document: d, indent: indent, include: include, before: r.lines})
	return true
}
