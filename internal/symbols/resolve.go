package symbols

import "slices"

// Program is the files that see each other's names: a model, what it includes, and its property file.
type Program struct{ files []*File }

// Link resolves every name. The model comes first.
func Link(files ...*File) *Program {
	p := &Program{files: files}
	for _, f := range files {
		// A member depends only on the tokens before it, but a send also on those after it.
		for i := range f.tokens {
			if t := &f.tokens[i]; t.kind == name && t.role != messageRole || t.declares != nil {
				t.refers = p.resolve(f, i)
			}
		}
		for i := range f.tokens {
			if t := &f.tokens[i]; t.role == messageRole && t.declares == nil {
				t.refers = p.resolve(f, i)
			} else if f.language.openMembers && f.is(i, "<--", "(") {
				t.refers = p.reactor(f, i)
			}
		}
	}
	return p
}

// resolve returns several symbols where the text does not say which is meant, as in sender.m().
func (p *Program) resolve(f *File, i int) []*Symbol {
	t := f.at(i)
	if s := t.declares; s != nil && (!f.language.sharedTop || s.home != f.top) {
		return []*Symbol{s}
	}
	if scopes, wanted, isMember := p.memberScopes(f, i); isMember {
		found := f.pick(i, scopes, wanted)
		// A '.' that ends a line is more often unfinished than continued.
		if found != nil || !t.first && (t.role != messageRole || f.is(i+1, "(")) {
			return found
		}
	}
	scopes := [][]*scope{p.visibleScopes(t.scope)}
	isCall := f.is(i+1, "(")
	fits := func(s *Symbol) bool {
		switch {
		case t.role == typeRole || f.is(i-1, "new", "instanceof"):
			return s.Kind.isType()
		case isCall && !f.language.oneNamespace:
			return s.Kind.isRoutine()
		}
		return !s.Kind.isType() && (f.language.oneNamespace || !s.Kind.isRoutine())
	}
	if found := f.pick(i, scopes, func(s *Symbol) bool { return f.canName(s, i) && fits(s) }); found != nil {
		return found
	}
	return f.pick(i, scopes, func(s *Symbol) bool { return f.canName(s, i) && (t.role != typeRole || s.Kind.isType()) })
}

// canName reports whether a token can refer to a symbol of a scope around it by the name alone.
func (f *File) canName(s *Symbol, at int) bool {
	switch {
	case s.Kind == Section || s.Kind == Property || s.Kind == Constructor:
		return false
	case s.Kind == Handler:
		return f.language.bareSends
	case s.home.file != f && f.language.property:
		return s.Kind != Local && s.Kind != Parameter && s.Kind != Global && (s.Kind != Function || s.Name == "main")
	}
	return s.home.file != f || s.from <= at
}

// pick looks for the name at a token along each chain of scopes, and takes what the first scope
// that has it offers. A call passes over routines with another number of parameters, if it can.
func (f *File) pick(at int, chains [][]*scope, wanted func(*Symbol) bool) []*Symbol {
	var all []*Symbol
	for _, chain := range chains {
		var found, misfits []*Symbol
		for _, in := range chain {
			shared := in.parent == nil && in.file.language.sharedTop
			if found != nil && (!shared || found[0].home.parent != nil) {
				break
			}
			for _, s := range in.named[f.at(at).text] {
				switch {
				case !wanted(s):
				case s.Kind.isRoutine() && !f.language.oneNamespace && f.is(at+1, "(") && s.arity != f.countArguments(at+1):
					misfits = append(misfits, s)
				case s.Kind.isRoutine() || shared:
					found = append(found, s)
				default:
					found = append(found[:0], s) // a later declaration hides an earlier one
				}
			}
		}
		if found == nil {
			found = misfits
		}
		for _, s := range found {
			if len(chains) == 1 || !slices.Contains(all, s) {
				all = append(all, s)
			}
		}
	}
	return all
}

func (f *File) countArguments(open int) int {
	count, shut := 0, f.at(open).pair
	for i := open + 1; i < shut; i = f.find(i, shut, ",") + 1 {
		count++
	}
	return count
}

// visibleScopes lists the scopes whose names can stand alone in a scope, the innermost first.
func (p *Program) visibleScopes(from *scope) []*scope {
	var scopes []*scope
	for in := from; in != nil; in = in.parent {
		if class := in.class(); class != nil {
			scopes = append(scopes, p.ancestry(class)...)
		} else {
			scopes = append(scopes, in)
		}
	}
	for _, other := range p.files {
		if other == from.file || other.language.property {
			continue
		}
		if from.file.language.property && other.main != nil {
			scopes = append(scopes, other.main)
		}
		scopes = append(scopes, other.top)
	}
	return scopes
}

// ancestry lists the members of a class, and then those that it inherits.
func (p *Program) ancestry(class *Symbol) []*scope {
	scopes := []*scope{class.body}
	for i := 0; i < len(scopes) && i < maxNesting; i++ {
		child := scopes[i].owner
		for _, parent := range child.parents {
			if s := p.typeNamed(parent, child.home); s != nil && !slices.Contains(scopes, s.body) {
				scopes = append(scopes, s.body)
			}
		}
	}
	return scopes
}

// memberScopes says where to look for a token that follows a receiver, and which symbols count there.
// If the receiver's class is not known, there is a chain of scopes for every class.
func (p *Program) memberScopes(f *File, i int) (chains [][]*scope, wanted func(*Symbol) bool, isMember bool) {
	l, last := f.language, i-2
	if f.at(i).role == messageRole {
		last = f.at(i).receiver
	} else if !f.is(i-1, l.member) || l.lines && f.at(i).first {
		return nil, nil, false
	}
	own := f.is(last, "self", "super") && l.member == "." && !l.oneNamespace
	wanted = func(s *Symbol) bool {
		switch {
		case s.Kind == Constructor || s.Kind == Section:
			return false
		case l.property:
			return !s.Kind.isRoutine() && (!s.Kind.isType() || s.Owner != nil) && s.Kind != Instance && (s.Kind != Local || s.home.file.language.sharedTop)
		case l.openMembers:
			return s.Kind != Handler && (len(s.home.named[s.Name]) == 1 || (s.Kind == Function) == f.is(i+1, "("))
		}
		return own || s.Kind == Handler || s.Owner.Kind != Class
	}
	if r := f.at(last).refers; l.property && len(r) > 0 && r[0].Kind == Function {
		chain := []*scope{r[0].body} // main.x is a variable of main() or a global
		for _, other := range p.files {
			if other != f {
				chain = append(chain, other.top)
			}
		}
		return [][]*scope{chain}, wanted, true
	}
	of := p.typeOf(f, last, 0)
	if of.class != nil && of.depth == 0 {
		return [][]*scope{p.ancestry(of.class)}, wanted, true
	}
	if of.depth == 0 && !l.property && !l.openMembers {
		for _, s := range f.top.list {
			if s.Kind == Class {
				chains = append(chains, []*scope{s.body})
			}
		}
	}
	return chains, wanted, true
}

// reactor finds the reactor that an ActiveJava send or request goes to, by the type of its message.
func (p *Program) reactor(f *File, at int) []*Symbol {
	last := f.at(at).pair - 1
	if f.is(at, "<--") {
		for last = at; f.continues(last+1) && !f.is(last+1, ";", "<--"); {
			last = f.after(last+1) - 1
		}
	} else if r := f.at(at - 1).refers; f.at(at-1).declares != nil || len(r) > 0 && r[0].Kind == Function || f.is(at-2, "new") {
		return nil
	}
	receiver := p.typeOf(f, at-1, 0)
	if receiver.class == nil || receiver.depth > 0 {
		return nil
	}
	var reactors []*Symbol
	for _, in := range p.ancestry(receiver.class) {
		reactors = append(reactors, in.named["react"]...)
	}
	if message := p.typeOf(f, last, 0); message.class != nil {
		for _, in := range p.ancestry(message.class) {
			if i := slices.IndexFunc(reactors, func(s *Symbol) bool { return s.accepts == typeName{in.owner.Name, message.depth} }); i >= 0 {
				return reactors[i : i+1]
			}
		}
	}
	// A message of a built-in type can go to any reactor that takes no declared type.
	return slices.DeleteFunc(reactors, func(s *Symbol) bool { return s.accepts.name == "" || p.typeNamed(s.accepts.name, s.home) != nil })
}
