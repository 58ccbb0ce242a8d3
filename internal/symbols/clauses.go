package symbols

import "slices"

// maxNesting bounds the depth of clauses and of types, and with it the cost of a look-up.
const maxNesting = 200

// clause is a statement or a declaration. If it has a block, its own tokens are the header.
type clause struct {
	start, stop int // its own tokens, of which a bare block has none
	end         int // the token after it and its block
	children    []*clause
	braced      bool
}

// tree builds clauses. Its stack holds the blocks that are open, with the whole text at the bottom.
type tree struct{ open []*clause }

func newTree() *tree { return &tree{open: []*clause{{}}} }

func (t *tree) depth() int { return len(t.open) - 1 }

func (t *tree) innermost() *clause { return t.open[t.depth()] }

func (t *tree) add(start, stop int) *clause {
	c := &clause{start: start, stop: stop, end: stop}
	t.innermost().children = append(t.innermost().children, c)
	return c
}

func (t *tree) push(c *clause) {
	if t.depth() < maxNesting {
		t.open = append(t.open, c)
	}
}

// closeTo ends blocks before a token until only depth of them are open.
func (t *tree) closeTo(depth, end int) {
	for t.depth() > max(depth, 0) {
		t.innermost().end = end
		t.open = t.open[:t.depth()]
	}
}

func (t *tree) pop(end int) { t.closeTo(t.depth()-1, end) }

func (t *tree) finish(end int) []*clause {
	t.closeTo(0, end)
	return t.open[0].children
}

// nestByBraces trusts the braces if they all pair up. If they do not, the indentation says which
// one is missing or spare. A word that can only start a class or a member also ends what is open.
func (f *File) nestByBraces() []*clause {
	t, l := newTree(), f.language
	balanced := !slices.ContainsFunc(f.tokens, func(t token) bool { return t.pair < 0 && (t.text == "{" || t.text == "}") })
	for i := 0; i < len(f.tokens); {
		here, spare := f.at(i), false
		for !balanced && here.first && t.depth() > 0 && f.indented(t.innermost()) {
			header := f.at(t.innermost().start).indent
			if here.indent > header || here.indent == header && f.is(i, "{", "}") {
				spare = here.indent > header
				break
			}
			t.pop(i)
		}
		if l.tops.has(here.text) && here.kind == keyword {
			t.closeTo(0, i)
		} else if l.handlers.has(here.text) || l.sections.has(here.text) {
			t.closeTo(1, i)
		}
		if here.text == "}" && !spare {
			t.pop(i + 1)
		}
		if f.is(i, "}", ";") {
			i++
			continue
		}
		c := t.add(i, f.bracedStop(i))
		if i = c.stop; f.is(i, "{") {
			c.braced = true
			t.push(c)
			i++
		}
	}
	return t.finish(len(f.tokens))
}

// indented reports whether the text of a block starts deeper than its header, or on the same line.
func (f *File) indented(c *clause) bool {
	first := f.at(c.stop + 1)
	return !first.first || first.indent > f.at(c.start).indent
}

// bracedStop finds the end of a clause. Where the ';' is missing, a line that starts a declaration ends it.
func (f *File) bracedStop(start int) int {
	header := -1 // the ')' of a for or a fork, before which a ';' ends nothing
	for i := start; i < len(f.tokens); i++ {
		switch t := f.at(i); {
		case t.text == "(" && f.is(i-1, "for", "fork"):
			header = t.pair
		case t.text == "{" && f.is(i-1, "=", "]") && t.pair > i && f.find(i+1, t.pair, ";") == t.pair:
			i = t.pair // the items of an array
		case t.text == "{" || t.text == "}" || t.text == ";" && i > header:
			return i
		case i > start && t.first && f.startsDeclaration(i):
			return i
		}
	}
	return len(f.tokens)
}

func (f *File) startsDeclaration(i int) bool {
	l, word := f.language, f.at(i).text
	switch {
	case l.property:
		return f.at(i).kind == name && f.is(i+1, ":", "=", "{") && !f.is(i-1, "?", "..", "in")
	case f.at(i).kind == keyword:
		return l.classes.has(word) || l.tops.has(word) || l.handlers.has(word) || l.sections.has(word) || word == "react" ||
			l.modifiers.has(word) && !f.is(i-1, "(", ",")
	}
	_, declares := f.typedName(i)
	return declares && !f.is(i-1, "(", ",", ";")
}

// nestByIndent puts a line into the nearest line above it that is indented less, so a missing ':'
// does no harm. Theatr also has blocks in braces, and blocks on the rest of the header's line.
func (f *File) nestByIndent() []*clause {
	t := newTree()
	for i := 0; i < len(f.tokens); {
		here := f.at(i)
		for here.first && t.depth() > 0 && !f.is(i, "{", "}") && f.endsBlock(here, t.innermost()) {
			t.pop(i)
		}
		switch here.text {
		case "{":
			if c := t.innermost(); t.depth() == 0 || c.braced || len(c.children) > 0 {
				t.push(t.add(i, i))
			}
			t.innermost().braced = true
		case "}":
			for depth := t.depth(); depth > 0; depth-- {
				if t.open[depth].braced {
					t.closeTo(depth-1, i+1)
					break
				}
			}
		case ";", ":":
		default:
			c := t.add(i, f.lineStop(i, ";", ":", "{", "}"))
			if f.is(c.stop, ":", "{") || !f.continues(c.stop) && (!t.innermost().braced || f.at(i).kind == keyword) {
				t.push(c)
			}
			i = c.stop - 1
		}
		i++
	}
	return t.finish(len(f.tokens))
}

// endsBlock reports whether the line that a token starts is outside a block.
func (f *File) endsBlock(here *token, block *clause) bool {
	if block.braced && f.at(f.find(block.stop, block.stop+2, "{")).pair >= 0 {
		return false
	}
	return here.indent <= f.at(block.start).indent
}

// lineStop finds the end of a line, or one of some signs outside brackets. A line goes on inside brackets.
func (f *File) lineStop(start int, signs ...string) int {
	i := f.after(start)
	for f.continues(i) && !f.is(i, signs...) {
		if f.is(i, "(") && f.at(i).pair < 0 {
			signs = nil // the rest of the line is inside the bracket
		}
		i = f.after(i)
	}
	return i
}

// nestByEnd reads Atalk, where 'end' closes a block. A receiver belongs to the actor above it,
// however many an 'end' is missing or spare.
func (f *File) nestByEnd() []*clause {
	t := newTree()
	var actor *clause
	for i := 0; i < len(f.tokens); {
		stop := i + 1
		for f.continues(stop) {
			stop++
		}
		switch f.at(i).text {
		case "actor":
			t.closeTo(0, i)
			actor = t.add(i, stop)
			t.push(actor)
		case "receiver":
			if t.closeTo(0, i); actor != nil {
				t.push(actor)
			}
			t.push(t.add(i, stop))
		case "else", "elseif":
			t.closeTo(max(t.depth()-1, 2), i)
			t.push(t.add(i, stop))
		case "if", "foreach", "begin":
			t.push(t.add(i, stop))
		case "end":
			t.pop(stop)
		default:
			t.add(i, stop)
		}
		i = stop
	}
	return t.finish(len(f.tokens))
}
