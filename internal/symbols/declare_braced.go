package symbols

// declareBraced reads a clause of ACTon, Rebeca or ActiveJava.
func (f *File) declareBraced(c *clause, in *scope) *scope {
	l, class := f.language, in.class()
	i := f.skipModifiers(c.start, c.stop)
	for f.is(i, "case", "default") && i < c.stop {
		i = f.find(i, c.stop, ":") + 1
	}
	if class != nil && class.Kind == Enum {
		f.enumValues(c, class)
		return nil
	}
	if i >= c.stop {
		return nil
	}
	word, named := f.at(i).text, i+1 < c.stop && f.at(i+1).kind == name
	at, typed := f.typedName(i)
	switch {
	case l.classes.has(word) && named:
		return f.class(i+1, c, in).body
	case word == "enum" && named && c.braced:
		return f.addBlock(i+1, Enum, in, c).body
	case word == "message" && named && l.openMembers && f.is(i+2, "("):
		return f.addRoutine(i+1, Struct, in, c, Field).body
	case l.sections.has(word):
		return in
	case word == "main" && l.tops.has(word):
		f.main = f.addBlock(i, Section, in, c).body
		return f.main
	case l.handlers.has(word):
		if i = f.skipModifiers(i+1, c.stop); i < c.stop && f.at(i).isWord() {
			return f.addRoutine(i, Handler, in, c, Parameter).body
		}
	case word == "react" && l.openMembers:
		s := f.addRoutine(i, Handler, in, c, Parameter)
		if len(s.body.list) > 0 {
			s.accepts = s.body.list[0].of
		}
		return s.body
	case class != nil && word == class.Name && f.is(i+1, "("):
		return f.addRoutine(i, Constructor, in, c, Parameter).body
	case in == f.main:
		f.variables(i, c.stop, Instance, in)
	case typed && at < c.stop && f.is(at+1, "(") && (class != nil || c.braced):
		s := f.addRoutine(at, Function, in, c, Parameter)
		s.of = f.readType(i, at)
		return s.body
	case word == "fork" && f.is(i+1, "("):
		// The replies stay visible after the fork.
		for item, shut := i+2, f.closing(i+1, c.stop); item < shut; {
			end := f.find(item, shut, ";")
			f.variables(item, end, Local, in)
			item = end + 1
		}
	case typed && f.is(c.start, "env"):
		f.variables(i, c.stop, Constant, in)
	case typed:
		f.variables(i, c.stop, variableKind(in), in)
	default:
		return f.loopVariables(c, in)
	}
	return nil
}

func (f *File) class(at int, c *clause, in *scope) *Symbol {
	s := f.addBlock(at, Class, in, c)
	for i := f.find(at, c.stop, "extends", "implements", "returns"); i < c.stop; i = f.after(i) {
		if f.is(i, "returns") {
			s.of = f.readType(i+1, f.typeStop(i+1))
			break
		}
		if t := f.at(i); t.kind == name {
			t.role, s.parents = typeRole, append(s.parents, t.text)
		}
	}
	return s
}

// enumValues declares each value in its enum and beside it, because both ways of naming it are allowed.
func (f *File) enumValues(c *clause, enum *Symbol) {
	for i := c.start; i < c.stop; i++ {
		if f.at(i).kind == name {
			enum.home.add(f.add(i, EnumValue, enum.body, i, i+1))
		}
	}
}

// declareProperty reads a clause of a property file.
func (f *File) declareProperty(c *clause, in *scope) *scope {
	i := c.start
	switch {
	case c.braced && c.stop > i && f.at(c.stop-1).kind == name && !f.is(c.stop-1, "property"):
		return f.addBlock(c.stop-1, Section, f.top, c).body
	case c.braced:
		return in
	case f.at(i).kind != name:
	case f.is(i+1, ":"):
		f.addBlock(i, Property, in, c)
	case f.is(i+1, "=") || f.is(i+1, "(") && f.is(f.after(i+1), "="):
		f.top.add(f.addRoutine(i, Definition, in, c, Parameter)) // every section sees it
	}
	for depth := 0; i+2 < c.stop && depth < maxNesting; i++ {
		if _, typed := f.typedName(i + 2); typed && f.is(i, "forall", "exists", "count", "sum") && f.is(i+1, "(") {
			outer, shut := f.at(i).scope, f.closing(i+1, c.stop)
			inner := outer.inner(outer.owner)
			f.cover(i+1, shut, inner)
			f.parameters(i+2, f.find(i+2, shut, ":"), Parameter, inner)
			depth++
		}
	}
	return nil
}
