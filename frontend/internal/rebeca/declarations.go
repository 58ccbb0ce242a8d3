package rebeca

import (
	"slices"

	"acton/frontend/internal/syntax"
)

// Parse reads a whole model.
func Parse(p *syntax.Parser) *syntax.Model {
	m := p.Declarations(func(m *syntax.Model) { declaration(p, m) }, func() *syntax.Instance {
		if p.At("CAN") && p.Peek(1).Is("{") {
			refuseBlock(p)
		}
		priority := priorityAnnotation(p)
		in := p.Instance()
		if priority != nil && priority.Global {
			p.Errorf(priority.Span, "'@globalPriority' belongs before a msgsrv; an instance takes '@priority'")
		} else {
			in.Priority = priority
		}
		return in
	})
	settleStyle(p, m)
	return m
}

// refuseBlock refuses the network settings that end a hybrid model.
func refuseBlock(p *syntax.Parser) {
	start := p.Tok
	p.SkipTo(p.AtTop)
	p.Failf(start.Span, "%s", refusal(start.Text, hybrid))
}

// settleStyle tells the older syntax from the newer. In a model with
// constructors 'initial' is an ordinary msgsrv, unless main has arguments for it.
func settleStyle(p *syntax.Parser, m *syntax.Model) {
	constructs := func(class *syntax.Class) bool {
		return slices.ContainsFunc(class.Funcs, func(f *syntax.Func) bool { return f.Role == syntax.Constructor })
	}
	if !slices.ContainsFunc(m.Classes, constructs) {
		return
	}
	given := map[string]bool{}
	for _, in := range m.Instances {
		given[in.Class.Text] = given[in.Class.Text] || len(in.Args) > 0
	}
	for _, made := range m.Made {
		given[made.Class.Text] = given[made.Class.Text] || len(made.Args) > 0
	}
	for _, class := range m.Classes {
		if given[class.Name.Text] || constructs(class) {
			continue
		}
		for _, f := range class.Funcs {
			if f.Starts {
				f.Starts = false
				p.Warnf(f.Name.Span, "this model has constructors, so 'initial' runs only if it is sent; to run it at the start, make it the constructor %s()", class.Name.Text)
			}
		}
	}
}

func declaration(p *syntax.Parser, m *syntax.Model) {
	annotations(p)
	switch {
	case p.Accept("env"):
		m.Constants = append(m.Constants, variables(p)...)
		p.Semicolon()
	case p.At("enum"):
		m.Enums = append(m.Enums, p.Enum())
	case p.At("abstract", "reactiveclass"):
		m.Classes = append(m.Classes, reactiveClass(p))
	case p.Accept("interface"):
		m.Classes = append(m.Classes, interfaceClass(p))
	case p.At("physicalclass"):
		p.Failf(p.Tok.Span, "%s", refusal(p.Tok.Text, hybrid))
	case p.At("featurevar", "feature"):
		p.Errorf(p.Tok.Span, "%s", refusal(p.Tok.Text, productLines))
		p.Next()
		p.Name("the name of the feature")
		p.Semicolon()
		p.Spoil()
	default:
		p.Unexpected("'reactiveclass', 'env' or 'main'", "reactiveclass", "env", "main", "interface", "abstract", "enum")
	}
}

func names(p *syntax.Parser) []*syntax.Name {
	var list []*syntax.Name
	for more := true; more; more = p.Accept(",") {
		list = append(list, p.Name("the name of an interface"))
	}
	return list
}

func interfaceClass(p *syntax.Parser) *syntax.Class {
	class := &syntax.Class{Name: p.Name("the name of the interface"), Interface: true}
	if p.Accept("extends") {
		class.Interfaces = names(p)
	}
	p.ClassBody(func() {
		annotations(p)
		p.Expect("msgsrv", "or '}' in an interface")
		class.Funcs = append(class.Funcs, function(p, &syntax.Func{}, true))
	})
	return class
}

func reactiveClass(p *syntax.Parser) *syntax.Class {
	class := &syntax.Class{Abstract: p.Accept("abstract")}
	p.Expect("reactiveclass", "after 'abstract'")
	class.Name = p.Name("the name of the class")
	p.Head(func() {
		if p.Accept("extends") {
			class.Parent = p.Name("the class that is extended")
		}
		if p.Accept("implements") {
			class.Interfaces = names(p)
		}
		if !p.Accept("(") {
			p.Unexpected("the size of the mailbox, as in "+class.Name.Text+"(10)", "extends", "implements")
		}
		class.Capacity = p.Expr()
		p.Expect(")", "after the size of the mailbox")
	})
	p.ClassBody(func() { member(p, class) })
	return class
}

func member(p *syntax.Parser, class *syntax.Class) {
	f := &syntax.Func{Priority: priorityAnnotation(p)}
	if !p.At("msgsrv") {
		misplaced(p, f.Priority)
		f.Priority = nil
	}
	if p.At("knownrebecs", "statevars") {
		section(p, class)
		return
	}
	if p.At("public", "protected", "private") {
		p.Errorf(p.Tok.Span, "Rebeca has no '%s'; leave it out", p.Tok.Text)
		p.Next()
	}
	abstract := p.Accept("abstract")
	switch {
	case p.Accept("msgsrv"):
		f.Starts = p.At("initial")
	case p.At("enum") && p.Peek(2).Is("{"):
		p.Failf(p.Tok.Span, "an enum is declared outside the classes")
	case p.Tok.Kind != syntax.Word, p.Peek(1).Is("{"):
		p.Unexpected("'msgsrv', a constructor, a method or '}'", "knownrebecs", "statevars")
	case p.Peek(1).Is("("):
		f.Role = syntax.Constructor
		if !p.At(class.Name.Text) {
			p.Failf(p.Tok.Span, "'%s' needs 'msgsrv' or a result type before it; a constructor is named '%s'", p.Tok.Text, class.Name.Text)
		}
	case p.Accept("void"):
		f.Role = syntax.Method
	default:
		result := valueType(p)
		f.Role, f.Result = syntax.Method, &result
		if p.Peek(1).Is(";", ",", "=") {
			p.Failf(result.Name.Span, "a class declares its variables inside 'statevars { }' or 'knownrebecs { }'")
		}
	}
	class.Funcs = append(class.Funcs, function(p, f, abstract && f.Role != syntax.Constructor))
}

func section(p *syntax.Parser, class *syntax.Class) {
	keyword := p.Next()
	p.Braced("after '"+keyword.Text+"'", func() {
		annotations(p)
		for _, v := range variables(p) {
			if v.Known = keyword.Is("knownrebecs"); v.Value != nil {
				p.Errorf(v.Value.Where(), "'%s' cannot be given a value here; assign it in the constructor", v.Name.Text)
			}
			class.Vars = append(class.Vars, v)
		}
		p.Semicolon()
	})
}

func function(p *syntax.Parser, f *syntax.Func, abstract bool) *syntax.Func {
	f.Name = p.Name("the name of the msgsrv or method")
	parameters := func() {
		p.Expect("(", "to start the parameters")
		p.List(")", func() { f.Params = append(f.Params, variable(p, valueType(p))) })
	}
	if abstract {
		parameters()
		p.Expect(";", "in place of a body, since '"+f.Name.Text+"' is abstract")
	} else {
		p.Head(parameters)
		f.Body = p.Body(p.Statement)
	}
	return f
}

func valueType(p *syntax.Parser) syntax.Type {
	t := syntax.Type{Name: p.Name("a type")}
	if p.Accept("<") {
		t.Element = p.Name("the type of the items")
		p.Expect(">", "after the type of the items")
	}
	t.Sizes = sizes(p)
	return t
}

func sizes(p *syntax.Parser) []syntax.Expr {
	var list []syntax.Expr
	for p.Accept("[") {
		if p.At("]") {
			p.Unexpected("the size of the array, as in int[3]")
		}
		list = append(list, p.Expr())
		p.Expect("]", "after the size of the array")
	}
	return list
}

func variable(p *syntax.Parser, t syntax.Type) *syntax.Var {
	v := &syntax.Var{Name: p.Name("the name of the variable"), Type: t}
	if outer := sizes(p); outer != nil {
		v.Type.Sizes = slices.Concat(outer, t.Sizes)
	}
	return v
}

func variables(p *syntax.Parser) []*syntax.Var {
	t := valueType(p)
	var vars []*syntax.Var
	for more := true; more; more = p.Accept(",") {
		v := variable(p, t)
		if p.Accept("=") {
			v.Value = p.Expr()
		}
		vars = append(vars, v)
	}
	return vars
}
