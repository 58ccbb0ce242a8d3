package symbols

import "strings"

// declareAtalk reads a line of Atalk.
func (f *File) declareAtalk(c *clause, in *scope) *scope {
	i := c.start
	named := i+1 < c.stop && f.at(i+1).kind == name
	switch {
	case f.is(i, "actor") && named:
		return f.addBlock(i+1, Class, in, c).body
	case f.is(i, "receiver") && named:
		return f.addRoutine(i+1, Handler, in, c, Parameter).body
	case f.is(i, "foreach") && named:
		inner := in.inner(in.owner)
		f.add(i+1, Local, inner, i, c.stop)
		return inner
	case f.at(i).kind == builtinType:
		f.variables(i, c.stop, variableKind(in), in)
	}
	return nil
}

// declareModelverse reads a line of the Modelverse language.
func (f *File) declareModelverse(c *clause, in *scope) *scope {
	i := c.start
	switch {
	case f.is(i, "include") && i+1 < c.stop && f.at(i+1).kind == literal:
		f.Includes = append(f.Includes, strings.Trim(f.at(i+1).text, `"'`))
	case f.is(i+1, "function") && i+2 < c.stop && f.at(i+2).kind == name:
		s := f.addRoutine(i+2, Function, f.top, c, Parameter)
		if s.Name == "main" {
			f.main = s.body
		}
		return s.body
	case f.at(i).kind == builtinType:
		f.variables(i, c.stop, variableKind(in), in)
	}
	return nil
}

// declareTheatr reads a clause of Theatr.
func (f *File) declareTheatr(c *clause, in *scope) *scope {
	i, top := c.start, in.parent == nil
	if i == c.stop {
		return nil
	}
	named := i+1 < c.stop && f.at(i+1).kind == name
	header := f.at(i).kind == name && f.is(i+1, "(")
	switch {
	case f.is(i, "struct") && named:
		return f.addBlock(i+1, Struct, in, c).body
	case f.is(i, "func") && named && (!f.is(c.stop, ":", "{") && len(c.children) == 0 && !top || f.find(i, c.stop, "=") < c.stop):
		f.add(i+1, variableKind(in), in, i, f.find(i, c.stop, "=")).from = c.stop // a variable that holds a function
		f.theatrLambdas(c)
		return nil
	case f.is(i, "func") && named:
		return f.theatrFunction(i+1, c, in)
	case header && top && !f.is(i, "main"):
		return f.addRoutine(i, Class, in, c, Field).body
	case f.is(i, "receive") && in.class() != nil:
		f.theatrHandlers(c, in)
		return nil
	case f.at(i).declares != nil:
		return f.at(i).declares.body // a handler, which theatrHandlers has declared
	case header && (top || f.is(f.after(i+1), ":", "->")):
		return f.theatrFunction(i, c, in)
	case f.is(i, "drop", "after") && in.class() != nil:
		return f.addBlock(i, Section, in, c).body
	case f.is(i, "case") && f.is(i+1, "("):
		inner := in.inner(in.owner)
		f.parameters(i+2, f.closing(i+1, c.stop), Local, inner)
		return inner
	}
	f.theatrVariables(c, in)
	f.theatrSend(c)
	inner := f.loopVariables(c, in)
	f.theatrLambdas(c)
	return inner
}

func (f *File) theatrFunction(at int, c *clause, in *scope) *scope {
	s := f.addRoutine(at, Function, in, c, Parameter)
	if arrow := f.after(at + 1); f.is(arrow, "->") {
		s.of = f.readType(arrow+1, f.typeStop(arrow+1))
	}
	if s.Name == "main" && in == f.top {
		f.main = s.body
	}
	return s.body
}

// theatrHandlers declares the clauses under 'receive' as members of the class.
func (f *File) theatrHandlers(receive *clause, class *scope) {
	for _, c := range receive.children {
		if c.start < c.stop && f.at(c.start).kind == name {
			f.addRoutine(c.start, Handler, class, c, Parameter)
		}
	}
}

// theatrVariables also reads "x = new C()" and "(a, b) = t", which declare the names that are not yet visible.
func (f *File) theatrVariables(c *clause, in *scope) {
	i, kind := c.start, variableKind(in)
	equals := f.find(i, c.stop, "=")
	makes := equals+2 < c.stop && f.is(equals+1, "new")
	if makes && in == f.main && f.isClass(equals+2) {
		kind = Instance
	}
	declared := f.variables(i, c.stop, kind, in)
	if declared == nil && equals < c.stop && (makes && equals == i+1 || f.at(i).pair == equals-1) {
		for at := i; at < equals; at++ {
			if f.at(at).kind == name && !isVisible(f.at(at).text, in, at) {
				declared = append(declared, f.add(at, kind, in, i, c.stop))
			}
		}
	}
	for _, s := range declared {
		if kind != Global {
			s.from = c.stop
		}
		if makes && f.at(equals+2).kind == name {
			s.of = typeName{name: f.at(equals + 2).text}
		}
	}
}

func (f *File) isClass(at int) bool {
	for _, s := range f.top.named[f.at(at).text] {
		if s.Kind == Class {
			return true
		}
	}
	return false
}

func isVisible(variable string, in *scope, at int) bool {
	for ; in != nil; in = in.parent {
		for _, s := range in.named[variable] {
			if s.from <= at && !s.Kind.isType() && s.Kind != Handler {
				return true
			}
		}
	}
	return false
}

// theatrSend marks the names of "C.m(..) | a" and "m(..) | a", which are apart from those of variables.
func (f *File) theatrSend(c *clause) {
	i := c.start
	if f.is(i, "if", "while", "for") {
		i = f.after(i + 1)
	} else if f.is(i, "else") {
		i++
	}
	if f.at(i).kind != name || f.find(i, c.stop, "|") >= c.stop {
		return
	}
	if f.is(i+1, ".") {
		f.at(i).role = typeRole
	} else {
		f.at(i).role, f.at(i).receiver = messageRole, c.stop-1
	}
}

func (f *File) theatrLambdas(c *clause) {
	for i, depth := c.start, 0; i < c.stop && depth < maxNesting; i++ {
		shut := f.at(i).pair
		if !f.is(i, "(") || shut < 0 || shut >= c.stop || !f.is(shut+1, "->") {
			continue
		}
		outer := f.at(i).scope
		inner := outer.inner(outer.owner)
		f.cover(i, min(f.find(shut+1, c.stop, ",", ")", "]"), c.stop), inner)
		f.parameters(i+1, shut, Parameter, inner)
		for at := i + 1; at < shut; at++ {
			if t := f.at(at); t.kind == name && t.declares == nil && t.role != typeRole {
				f.add(at, Parameter, inner, at, at+1)
			}
		}
		depth++
	}
}
