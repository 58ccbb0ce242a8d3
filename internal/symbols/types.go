package symbols

// valueType is a resolved typeName. The class is nil if the type is built in or not known.
type valueType struct {
	class *Symbol
	depth int
}

// item is the type of what an array or a container holds.
func (t valueType) item() valueType { return valueType{t.class, max(t.depth-1, 0)} }

// typeOf works out the type of the operand that ends at a token, whose names are already resolved.
func (p *Program) typeOf(f *File, last, nesting int) valueType {
	t := f.at(last)
	switch open := t.pair; {
	case nesting > maxNesting:
	case len(t.refers) > 0 && t.kind == name:
		return p.typeOfSymbol(t.refers[0])
	case f.is(last, "self", "this", "super"):
		class := t.scope.owner
		for class != nil && !class.Kind.isType() {
			class = class.Owner
		}
		if class != nil && t.text == "super" && len(class.parents) > 0 {
			class = p.typeNamed(class.parents[0], class.home)
		}
		return valueType{class: class}
	case t.text == "]" && open >= 0:
		return p.typeOf(f, open-1, nesting+1).item()
	case t.text != ")" || open < 0:
	case f.at(open-1).refers == nil && f.is(open-2, ".") && f.is(open-1, "get", "peek", "poll", "remove", "head"):
		return p.typeOf(f, open-3, nesting+1).item()
	case f.at(open-1).kind == name && f.continues(open):
		callee := f.at(open - 1).refers
		result := p.typeOf(f, open-1, nesting+1)
		if len(callee) > 0 && !callee[0].Kind.isRoutine() && (!callee[0].Kind.isType() || !f.is(open-2, "new", ".")) && result.class != nil {
			return p.resolveType(result.class.of, result.class.home) // a request gives the actor's reply
		}
		return result
	case f.is(open+1, "(") && f.is(open+3, ")") && open+4 < last:
		return p.typeOf(f, open+2, nesting+1) // a cast, as in ((Node) sender)
	default:
		return p.typeOf(f, last-1, nesting+1)
	}
	return valueType{}
}

// typeOfSymbol takes a class for its own type, because its name can stand before a member.
func (p *Program) typeOfSymbol(s *Symbol) valueType {
	if s.Kind.isType() {
		return valueType{class: s}
	}
	return p.resolveType(s.of, s.home)
}

func (p *Program) resolveType(of typeName, in *scope) valueType {
	return valueType{p.typeNamed(of.name, in), of.depth}
}

// typeNamed looks in the scopes around a place, then in the model, and last among its nested classes.
func (p *Program) typeNamed(typeName string, from *scope) *Symbol {
	among := func(in *scope) *Symbol {
		for _, s := range in.named[typeName] {
			if s.Kind.isType() {
				return s
			}
		}
		return nil
	}
	for in := from; in != nil; in = in.parent {
		if s := among(in); s != nil {
			return s
		}
	}
	model := p.files[0]
	if s := among(model.top); s != nil || !model.language.openMembers {
		return s
	}
	for _, outer := range model.top.list {
		if outer.Kind.isType() {
			if s := among(outer.body); s != nil {
				return s
			}
		}
	}
	return nil
}
