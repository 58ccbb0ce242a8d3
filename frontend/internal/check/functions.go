package check

import (
	"iter"
	"slices"
	"strings"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// function is a declared handler, constructor or method.
type function struct {
	*syntax.Func
	owner     *class
	params    []typ
	result    typ
	signature string
	slot      int
	ownSlot   int // a second slot that is never overridden, for calls through super
	code      *ir.Func
}

func (f *function) faulty() bool {
	return slices.ContainsFunc(f.params, func(t typ) bool { return !t.valid })
}

func (c *checker) signature(name string, params []typ) string {
	names := make([]string, len(params))
	for i, t := range params {
		names[i] = c.typeName(t)
	}
	return name + "(" + strings.Join(names, ", ") + ")"
}

func (c *checker) roleName(role syntax.Role) string {
	switch role {
	case syntax.Handler:
		return c.program.Words.Handler
	case syntax.Constructor:
		return c.rules.Constructor
	default:
		return "method"
	}
}

// message returns the index of a kind of message.
func (c *checker) message(name string, params []typ) int {
	signature := c.signature(name, params)
	index, ok := c.messages[signature]
	if !ok {
		index = len(c.program.Messages)
		c.messages[signature] = index
		message := ir.Message{Name: name}
		for _, t := range params {
			message.Params = append(message.Params, t.Type)
		}
		c.program.Messages = append(c.program.Messages, message)
	}
	return index
}

func (c *checker) declareFunction(k *class, decl *syntax.Func) {
	name := decl.Name.Text
	f := &function{Func: decl, owner: k, code: &ir.Func{Name: name, Span: decl.Name.Span, Params: len(decl.Params)}}
	k.declared = append(k.declared, f)
	for _, p := range decl.Params {
		f.params = append(f.params, c.resolveType(p.Type))
	}
	if decl.Result != nil {
		f.result = c.resolveType(*decl.Result)
	}
	f.signature, f.code.Priority = c.signature(name, f.params), c.priority(decl.Priority)
	namesakes := k.constructors
	if f.Role != syntax.Constructor {
		namesakes = k.lookup(name)
	}
	if len(namesakes) >= limit.Overloads {
		c.fail(decl.Name, "'%s' has more than the limit of %d overloads", name, limit.Overloads)
		return
	}
	overridden := c.clash(f, namesakes)
	if f.Role == syntax.Constructor {
		k.constructors = append(k.constructors, f)
		return
	}
	if slices.ContainsFunc(k.funcs[name], func(g *function) bool { return g.signature == f.signature }) {
		return
	}
	k.funcs[name] = append(k.funcs[name], f)
	if f.Starts {
		k.starter = f
	}
	if !k.Interface {
		k.assignSlot(f, overridden)
	}
	if f.Role == syntax.Handler {
		c.noteHandler(f)
	}
}

// clash reports a function that may not stand beside the others of its name, or returns the one it overrides.
func (c *checker) clash(f *function, namesakes []*function) *function {
	i := slices.IndexFunc(namesakes, func(g *function) bool {
		return !c.rules.Overloads || g.signature == f.signature && !f.faulty() && !g.faulty()
	})
	if i < 0 {
		return nil
	}
	switch first := namesakes[i]; {
	case first.owner == f.owner:
		c.redefined(c.roleName(first.Role), f.Name, first.Name)
	case !c.rules.Overrides:
		c.fail(f.Name, "'%s' is inherited from '%s' (line %d), and cannot be overridden", f.Name.Text, first.owner.name, first.Name.Span.Line())
	case first.Role != f.Role:
		c.fail(f.Name, "'%s' is %s in '%s', so it must be one here", f.Name.Text, article(c.roleName(first.Role)), first.owner.name)
	case (first.Result == nil) != (f.Result == nil), !first.result.sameShape(f.result), c.cost(f.result, first.result) == never:
		c.fail(f.Name, "'%s' must have the result type that it has in '%s'", f.Name.Text, first.owner.name)
	case !first.owner.Interface:
		return first
	}
	return nil
}

func (k *class) assignSlot(f, overridden *function) {
	if overridden == nil {
		f.slot = k.addSlot(f)
	} else {
		f.slot, k.slots[overridden.slot] = overridden.slot, f
	}
	if f.Role == syntax.Method && k.extended {
		f.ownSlot = k.addSlot(f)
	}
}

func (k *class) addSlot(f *function) int {
	k.slots[k.slotCount] = f
	k.slotCount++
	return k.slotCount - 1
}

// noteHandler records a handler by its name, since a send to an actor of unknown class can mean any of them.
func (c *checker) noteHandler(f *function) {
	name := f.Name.Text
	switch known := c.handlers[name]; {
	case slices.ContainsFunc(known, func(g *function) bool { return g.signature == f.signature }):
	case len(known) == limit.Overloads:
		c.fail(f.Name, "'%s' has more than the limit of %d overloads", name, limit.Overloads)
	default:
		c.handlers[name] = append(known, f)
	}
}

// lookup finds the functions of one name that k declares or inherits, and does not override.
func (k *class) lookup(name string) []*function {
	if len(k.supertypes) == 1 {
		return k.funcs[name]
	}
	if found, ok := k.visible[name]; ok {
		return found
	}
	var found []*function
	seen := map[string]bool{}
	for _, a := range k.supertypes {
		for _, f := range a.funcs[name] {
			if !seen[f.signature] {
				seen[f.signature], found = true, append(found, f)
			}
		}
	}
	if k.stage == declared {
		k.visible[name] = found
	}
	return found
}

// functionNames lists what k can be called with. A nil k has none.
func (k *class) functionNames() iter.Seq[string] {
	return inherited(k, func(a *class) map[string][]*function { return a.funcs })
}
