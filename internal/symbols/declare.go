package symbols

// typeStop returns the index after the type that starts at a token, or start if none does.
// A type is on one line, so that a line which is still being typed does not join the next.
func (f *File) typeStop(start int) int {
	i := start + 1
	switch t := f.at(start); {
	case t.text == "(" && f.language.types.has("Tuple") && t.pair > start && f.find(i, t.pair, ",") < t.pair:
		return t.pair + 1
	case t.kind != name && t.kind != builtinType:
		return start
	}
	for f.language.openMembers && f.is(i, ".") && f.continues(i+1) && f.at(i+1).kind == name && i < start+maxNesting {
		i += 2
	}
	if f.is(i, "<") {
		for open := 0; ; {
			switch {
			case f.is(i, "<"):
				open++
			case f.is(i, ">"):
				open--
			case !f.at(i).isWord() && !f.is(i, ",", ".", "[", "]", "(", ")"), i > start+maxNesting:
				return start
			}
			if i++; open == 0 {
				break
			}
		}
	}
	for f.is(i, "[") && f.at(i).pair > i && f.continues(i) {
		i = f.after(i)
	}
	return i
}

// typedName reports whether a type and a name start at a token, and where the name is.
func (f *File) typedName(start int) (int, bool) {
	i := f.typeStop(start)
	return i, i > start && f.continues(i) && f.at(i).kind == name
}

// readType marks the names of a type as such. Of a container it keeps the last type argument.
func (f *File) readType(start, stop int) typeName {
	var of typeName
	for i := start; i < stop; i++ {
		switch t := f.at(i); {
		case t.isWord():
			t.role, of.name = typeRole, t.text
		case t.text == "<":
			of.depth++
		case t.text == "[":
			of.depth++
			i = f.after(i) - 1
		}
	}
	return of
}

// add declares the name at a token. The signature is the tokens from start to stop.
func (f *File) add(at int, kind Kind, in *scope, start, stop int) *Symbol {
	s := &Symbol{
		Name: f.at(at).text, Kind: kind, Signature: f.written(start, stop),
		At: f.span(at, at+1), Extent: f.span(start, max(stop, at+1)), Owner: in.owner, home: in,
	}
	f.at(at).declares = s
	in.add(s)
	switch {
	case kind == Local || kind == Parameter:
	case in.owner == nil:
		f.Outline = append(f.Outline, s)
	default:
		in.owner.Children = append(in.owner.Children, s)
	}
	return s
}

// addBlock declares something that a whole clause defines, and gives it a scope.
func (f *File) addBlock(at int, kind Kind, in *scope, c *clause) *Symbol {
	s := f.add(at, kind, in, c.start, c.stop)
	s.Extent, s.body = f.span(c.start, max(c.end, at+1)), in.inner(s)
	return s
}

// addRoutine is addBlock for a name that is followed by parameters, which are of the given kind.
func (f *File) addRoutine(at int, kind Kind, in *scope, c *clause, parameters Kind) *Symbol {
	s := f.addBlock(at, kind, in, c)
	if open := at + 1; open < c.stop && f.is(open, "(") {
		shut := f.closing(open, c.stop)
		s.arity = f.parameters(open+1, shut, parameters, s.body)
		f.cover(open, c.stop, s.body)
	}
	return s
}

// parameters declares a list of them, and returns its length.
func (f *File) parameters(start, stop int, kind Kind, in *scope) int {
	count := 0
	for i := start; i < stop; count++ {
		first := f.skipModifiers(i, stop)
		at, typed := f.typedName(first)
		end := min(f.find(max(at, i), stop, ","), stop)
		switch {
		case typed && at < stop:
			f.variable(first, at, at, end, kind, in)
		case f.is(i, "func") && f.at(i+1).kind == name && i+1 < stop:
			f.add(i+1, kind, in, i, end)
		case f.at(i).kind == name && f.is(i+1, ":") && f.language.sharedTop:
			f.add(i, kind, in, i, end)
		}
		i = end + 1
	}
	return count
}

// variable declares the name at a token, whose type runs from start to typeStop, and whose
// initialiser ends at stop.
func (f *File) variable(start, typeStop, at, stop int, kind Kind, in *scope) *Symbol {
	end := at + 1
	of := f.readType(start, typeStop)
	for ; end < stop && f.is(end, "["); end = f.after(end) {
		of.depth++
	}
	if kind == Constant || kind == Instance {
		end = stop // the value is what the reader wants to know
	}
	s := f.add(at, kind, in, at, min(end, stop))
	s.of, s.Signature = of, f.written(start, typeStop)+" "+s.Signature
	if kind == Local {
		s.from = stop
	}
	return s
}

// variables declares the likes of "int a = 1, b", if that is what a range of tokens holds.
func (f *File) variables(start, stop int, kind Kind, in *scope) []*Symbol {
	typeStop, typed := f.typedName(start)
	if !typed {
		return nil
	}
	var declared []*Symbol
	for at := typeStop; at < stop; {
		end := min(f.find(at, stop, ","), stop)
		if other, typed := f.typedName(at); typed && at > typeStop && other < end {
			start, typeStop, at = at, other, other // Theatr's for gives each variable a type
		}
		if f.at(at).kind == name {
			declared = append(declared, f.variable(start, typeStop, at, end, kind, in))
		}
		at = end + 1
	}
	return declared
}

// skipModifiers also skips annotations.
func (f *File) skipModifiers(i, stop int) int {
	for i < stop {
		switch {
		case f.is(i, "@"):
			if i += 2; f.is(i, "(") {
				i = f.after(i)
			}
		case f.language.modifiers.has(f.at(i).text) && (f.at(i).kind == keyword || f.at(i+1).isWord() && !f.is(i+2, ";", "=", ",", ")")):
			i++
		default:
			return i
		}
	}
	return stop
}

// loopVariables declares what the for headers of a clause declare, and returns the scope of its block.
func (f *File) loopVariables(c *clause, in *scope) *scope {
	var inner *scope
	for i, loops := c.start, 0; i+1 < c.stop && loops < maxNesting; i++ {
		if f.is(i, "for") && f.is(i+1, "(") {
			in = in.inner(in.owner)
			inner, loops = in, loops+1
			f.cover(i, c.stop, in)
			stop := f.find(i+2, f.closing(i+1, c.stop), ";", ":")
			f.variables(f.skipModifiers(i+2, stop), stop, Local, in)
		}
	}
	return inner
}

// variableKind says what a variable is that is declared directly in a scope.
func variableKind(in *scope) Kind {
	switch {
	case in.parent == nil:
		return Global
	case in.class() != nil:
		return Field
	}
	return Local
}
