package theatr

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/theatr/library"
	"acton/frontend/internal/theatr/parse"
	"acton/internal/ir"
	"acton/internal/source"
)

// class is a class of actors.
type class struct {
	*parse.Class
	ir    *ir.Class
	index int

	start, drop, after *function
	handlers           map[string]*function
	all                []*function // but for start
	callsItself        bool
}

func (c *compiler) repeated(what string, again, first *parse.Name) {
	c.errorf(again, "the %s '%s' is already declared on line %d", what, again.Text, first.Span.Line())
}

// declare enters the top-level names, which are visible everywhere.
func (c *compiler) declare() {
	tree := c.tree
	unique := c.uniqueNames()
	for i, s := range tree.Structs {
		names := library.StructNames{Name: s.Name.Text}
		for _, field := range s.Fields {
			names.Fields = append(names.Fields, field.Name.Text)
		}
		if c.names.Structs = append(c.names.Structs, names); unique[s.Name] {
			c.structs[s.Name.Text] = &typ{word: "struct", structure: s, shape: library.FirstStruct + library.Shape(i)}
		}
	}
	for _, written := range tree.Classes {
		class := &class{Class: written, index: len(c.program.Classes), handlers: map[string]*function{}}
		class.ir = &ir.Class{Name: written.Name.Text, Span: written.Name.Span}
		if c.classList, c.program.Classes = append(c.classList, class), append(c.program.Classes, class.ir); unique[written.Name] {
			c.classes[written.Name.Text] = class
		}
		if len(c.classList) == limit.Classes+1 {
			c.errorf(written.Name, "this passes the limit of %d classes", limit.Classes)
		}
	}
	for _, s := range tree.Structs {
		if unique[s.Name] {
			c.resolveStruct(c.structs[s.Name.Text], s.Name)
		}
	}
	for _, g := range tree.Globals {
		c.declareGlobal(g)
	}
	for _, written := range tree.Funcs {
		c.refuseBuiltinName(written.Name)
		if f := c.newFunction(written); unique[written.Name] {
			c.named[written.Name.Text] = f
		}
	}
	for _, class := range c.classList {
		c.declareBlocks(class)
	}
	c.declareMain()
}

// uniqueNames reports each function, class or struct whose name came before, and returns the others.
func (c *compiler) uniqueNames() map[*parse.Name]bool {
	var names []*parse.Name
	for _, s := range c.tree.Structs {
		names = append(names, s.Name)
	}
	for _, f := range c.tree.Funcs {
		names = append(names, f.Name)
	}
	for _, class := range c.tree.Classes {
		names = append(names, class.Name)
	}
	slices.SortFunc(names, func(a, b *parse.Name) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	first, unique := map[string]*parse.Name{}, map[*parse.Name]bool{}
	for _, name := range names {
		if first[name.Text] != nil {
			c.repeated("name", name, first[name.Text])
		} else {
			first[name.Text], unique[name] = name, true
		}
	}
	return unique
}

func (c *compiler) refuseBuiltinName(name *parse.Name) {
	if name.Text == "geturl" || name.Text == "flush" {
		c.errorf(name, "'%s' is a built-in function; give this one another name", name.Text)
	}
}

func (c *compiler) declareGlobal(g *parse.Declare) {
	t, main := c.resolve(g.Type), c.program.Classes[0]
	s := &symbol{name: g.Name, typ: t, global: &global{first: t.zeroValue()}}
	if literal, ok := g.Value.(*parse.Literal); ok {
		s.global.first = c.fit(c.literal(literal), t, literal, "'"+g.Name.Text+"'").Expr
	}
	if first := c.globals[g.Name.Text]; first != nil {
		c.repeated("global", g.Name, first.name)
		return
	}
	s.place = &ir.Load{Space: ir.State, Instance: globalMark, Var: len(main.Vars), VarType: t.irType(), Span: g.Name.Span}
	main.Vars = append(main.Vars, ir.Var{Name: g.Name.Text, Type: t.irType(), Span: g.Name.Span})
	c.globals[g.Name.Text] = s
}

func (c *compiler) declareBlocks(class *class) {
	block := func(written *parse.Func, role role) *function {
		if written == nil {
			return nil
		}
		f := c.newFunction(written)
		f.class, f.role, f.result, f.typed = class, role, c.voidType, true
		if role != startUpRole {
			class.all = append(class.all, f)
		}
		return f
	}
	class.start = block(&class.Func, startUpRole)
	class.start.code.Name = "start-up"
	for _, written := range class.Handlers {
		name, f := written.Name.Text, block(written, handlerRole)
		if first := class.handlers[name]; first != nil {
			c.repeated("handler", written.Name, first.Name)
		} else {
			class.handlers[name], c.handlers[name] = f, append(c.handlers[name], f)
		}
	}
	class.drop, class.after = block(class.Drop, handlerRole), block(class.After, afterRole)
}

func (c *compiler) declareMain() {
	if c.main = c.named["main"]; c.main == nil {
		c.log.Errorf(source.Span{File: c.program.File}, "there is no function named 'main', with which a program starts")
		return
	}
	params := c.main.params
	if len(params) > 1 || len(params) == 1 && params[0] != nil && (!params[0].is("List") || params[0].arg(0) != c.stringType) {
		c.errorf(c.main.Name, "'main' takes no parameters, or one List<string>")
	}
	c.program.Classes[0].Span, c.program.Instances[0].Span = c.main.Name.Span, c.main.Name.Span
}

// applySettings gives constants the values of --set.
func (c *compiler) applySettings() {
	for _, text := range c.Set {
		file := source.NewFile("--set", text)
		name, written, found := strings.Cut(text, "=")
		at, s := &parse.Node{Span: source.Span{File: file, End: len(name)}}, c.globals[strings.TrimSpace(name)]
		switch {
		case !found:
			c.errorf(at, "expected NAME=VALUE, found '%s'", text)
		case s == nil:
			c.errorf(at, "the model has no global named '%s'%s", name, source.DidYouMean(name, slices.Sorted(maps.Keys(c.globals))))
		case s.global.assigned:
			c.errorf(at, "'%s' is assigned in the model, so it is not a constant", name)
		case s.typ == c.stringType && !strings.HasPrefix(written, `"`): // The shell has taken the quotes.
			s.global.first = c.text(written)
		default:
			if literal := parse.Constant(file, len(name)+1, c.log); literal != nil {
				s.global.first = c.fit(c.literal(literal), s.typ, literal, "'"+name+"'").Expr
			}
		}
	}
}

// checkSharing finds the assigned globals that an actor other than main could use.
func (c *compiler) checkSharing() {
	var work []*function
	seen := map[*function]bool{}
	visit := func(f *function) {
		if !seen[f] {
			seen[f], work = true, append(work, f)
		}
	}
	for _, f := range c.functions {
		if f.class != nil || f.valueType != nil {
			visit(f)
		}
	}
	var shared []use
	for i := 0; i < len(work); i++ {
		for _, callee := range work[i].reaches {
			visit(callee)
		}
		for _, u := range work[i].uses {
			if u.global.assigned {
				shared = append(shared, u)
			}
		}
	}
	if len(shared) == 0 {
		return
	}
	first := slices.MinFunc(shared, func(a, b use) int { return cmp.Compare(a.at.Span.Start, b.at.Span.Start) }).at
	const why = "the global '%s' is assigned, and other actors than main can use it here; that is shared memory, "
	const advice = "; keep the value in an actor, and send it messages"
	if c.CheckOnly || c.log.Failed() {
		c.log.Warnf(first.Span, why+"so the model cannot be run or verified"+advice, first.Text)
	} else {
		c.errorf(first, why+"which cannot be run or verified"+advice, first.Text)
	}
}
