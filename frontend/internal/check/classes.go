package check

import (
	"iter"
	"slices"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// class is an actor type or an interface. A child numbers its variables and
// function slots after its parent's, so inherited code runs in it unchanged.
type class struct {
	*syntax.Class
	name     string
	stage    stage
	capacity int
	extended bool

	parent     *class
	supertypes []*class       // itself, its parents, then its interfaces
	rank       map[*class]int // the index of each in supertypes
	// incomplete is set if an ancestor is unknown. Anything might then be inherited.
	incomplete bool

	vars         []*field
	varByName    map[string]*field
	varCount     int // with the inherited ones
	declared     []*function
	funcs        map[string][]*function // without constructors
	visible      map[string][]*function // a cache for lookup
	constructors []*function
	starter      *function         // a handler whose message is queued at the start
	slots        map[int]*function // the entries of the method table that this class adds or overrides
	slotCount    int

	laidOut  *ir.Class // nil if it has no actors
	index    int       // of Program.Classes
	concrete []int     // the classes with actors that are of this type
	made     bool      // a 'new' names it
	hasMade  bool      // a 'new' names it or one of its descendants
}

type stage uint8

const (
	named stage = iota
	declaring
	declared
)

type field struct {
	*syntax.Var
	typ   typ
	index int
}

func (c *checker) nameClasses(decls []*syntax.Class) []*class {
	classes := make([]*class, len(decls))
	for i, decl := range decls {
		k := &class{Class: decl, name: decl.Name.Text}
		classes[i] = k
		if first := c.classes[k.name]; first != nil {
			c.redefined(c.rules.Class, decl.Name, first.Name)
		} else {
			c.classes[k.name] = k
		}
	}
	for _, decl := range decls {
		if decl.Parent != nil && c.classes[decl.Parent.Text] != nil {
			c.classes[decl.Parent.Text].extended = true
		}
	}
	return classes
}

// declareClass declares the ancestors of k before k itself. The descendants are the classes
// whose declaration is waiting for k, so meeting one of them again means a cycle.
func (c *checker) declareClass(k *class, descendants []*class) {
	if k.stage != named {
		return
	}
	k.stage = declaring
	descendants = append(descendants, k)
	k.supertypes, k.rank = []*class{k}, map[*class]int{k: 0}
	if k.Parent != nil {
		k.parent = c.inherit(descendants, k.Parent, false)
	}
	for _, name := range k.Interfaces {
		c.inherit(descendants, name, true)
	}
	if k.parent != nil {
		k.varCount, k.slotCount = k.parent.varCount, k.parent.slotCount
	}
	if k.Capacity != nil {
		k.capacity = c.size(k.Capacity, "a mailbox", limit.Mailbox)
	}
	k.varByName, k.funcs, k.slots = map[string]*field{}, map[string][]*function{}, map[int]*function{}
	k.visible = map[string][]*function{}
	for _, v := range k.Vars {
		c.declareField(k, v)
	}
	for _, f := range k.Funcs {
		c.declareFunction(k, f)
	}
	k.stage = declared
}

// inherit gives the last of the descendants the ancestor of this name, and returns that
// ancestor, or nil after an error.
func (c *checker) inherit(descendants []*class, name *syntax.Name, wantInterface bool) *class {
	k, ancestor := descendants[len(descendants)-1], c.classNamed(name)
	switch {
	case ancestor == nil:
	case ancestor.stage == declaring:
		c.reportCycle(descendants[slices.Index(descendants, ancestor):])
	case ancestor.Interface && !wantInterface:
		c.fail(name, "'%s' is an interface; write 'implements' before it", name.Text)
	case !ancestor.Interface && wantInterface:
		c.fail(name, "'%s' is not an interface", name.Text)
	default:
		if c.declareClass(ancestor, descendants); k.adopt(ancestor) {
			return ancestor
		}
		c.fail(k.Name, "'%s' has more than the limit of %d ancestors", k.name, limit.Ancestors)
	}
	k.incomplete = true
	return nil
}

func (k *class) adopt(ancestor *class) bool {
	if len(k.supertypes)-1+len(ancestor.supertypes) > limit.Ancestors {
		return false
	}
	// An interface that is inherited twice goes last, so none comes before one that extends it.
	k.supertypes = append(slices.DeleteFunc(k.supertypes, ancestor.isA), ancestor.supertypes...)
	for rank, a := range k.supertypes {
		k.rank[a] = rank
	}
	k.incomplete = k.incomplete || ancestor.incomplete
	return true
}

func (k *class) isA(other *class) bool {
	_, ok := k.rank[other]
	return ok
}

func (c *checker) reportCycle(cycle []*class) {
	first := slices.MinFunc(cycle, func(a, b *class) int { return a.Name.Span.Start - b.Name.Span.Start })
	through := ""
	if len(cycle) > 1 {
		through = ", through '" + cycle[(slices.Index(cycle, first)+1)%len(cycle)].name + "'"
	}
	c.fail(first.Name, "the inheritance is cyclic: '%s' extends itself%s", first.name, through)
}

func (c *checker) declareField(k *class, v *syntax.Var) {
	f := &field{Var: v, index: k.varCount}
	if c.namesTimer(v.Type.Name) && !v.Known {
		f.typ = c.timerType(v)
	} else {
		f.typ = c.resolveType(v.Type)
	}
	if v.Known && f.typ.valid && (f.typ.Kind != ir.Actor || f.typ.list) {
		f.typ = c.fail(v.Type.Name, "%s must be an actor, not %s", article(c.rules.Known), c.aType(f.typ)).typ
	}
	if first := k.field(v.Name.Text); first != nil && (k.varByName[v.Name.Text] != nil || !c.rules.Overrides) {
		c.redefined("variable", v.Name, first.Name)
		if !first.typ.same(f.typ) {
			f.typ = typ{} // A use could mean either declaration, so it must not get a type error.
		}
	}
	k.vars, k.varByName[v.Name.Text] = append(k.vars, f), f
	k.varCount++
}

// field finds a variable that k declares or inherits. A nil k has none.
func (k *class) field(name string) *field {
	for ; k != nil; k = k.parent {
		if f := k.varByName[name]; f != nil {
			return f
		}
	}
	return nil
}

// fields returns all variables in the order of their indexes.
func (k *class) fields() []*field {
	all := make([]*field, k.varCount)
	for ; k != nil; k = k.parent {
		for _, f := range k.vars {
			all[f.index] = f
		}
	}
	return all
}

func (k *class) fieldNames() iter.Seq[string] {
	return inherited(k, func(a *class) map[string]*field { return a.varByName })
}

// inherited lists the names in one table of k and of its ancestors.
func inherited[Member any](k *class, table func(*class) map[string]Member) iter.Seq[string] {
	return func(yield func(string) bool) {
		if k == nil {
			return
		}
		for _, a := range k.supertypes {
			for name := range table(a) {
				if !yield(name) {
					return
				}
			}
		}
	}
}

// layOut adds a class to the program, with all that it inherits. Only a class that has actors needs that.
func (c *checker) layOut(k *class) {
	k.index = len(c.program.Classes)
	k.laidOut = &ir.Class{
		Name: k.name, Span: k.Name.Span, Capacity: k.capacity,
		Vars: make([]ir.Var, k.varCount), Funcs: make([]*ir.Func, k.slotCount), Handlers: map[int]int{},
	}
	c.program.Classes, c.laidOut = append(c.program.Classes, k.laidOut), append(c.laidOut, k)
	for _, a := range k.supertypes[1:] {
		k.laidOut.Ancestors = append(k.laidOut.Ancestors, a.name)
	}
	seen := map[string]bool{}
	for _, a := range k.supertypes {
		a.concrete = append(a.concrete, k.index)
		for _, f := range a.vars {
			name := f.Name.Text
			if seen[name] {
				name = a.name + "." + name
			}
			seen[name] = true
			k.laidOut.Vars[f.index] = ir.Var{Name: name, Type: f.typ.Type, Known: f.Known && f.typ.is(ir.Actor), Timer: f.typ.timer, Span: f.Name.Span}
		}
		for slot, f := range a.slots {
			if k.laidOut.Funcs[slot] == nil {
				k.laidOut.Funcs[slot] = f.code
			}
		}
	}
	c.layOutHandlers(k)
}

func (c *checker) layOutHandlers(k *class) {
	seen := map[string]bool{}
	for _, a := range k.supertypes {
		for _, f := range a.declared {
			if f.Role == syntax.Constructor || seen[f.signature] {
				continue
			}
			seen[f.signature] = true
			if f.Body == nil && !k.incomplete {
				c.fail(k.Name, "'%s' must implement %s of '%s', or be abstract", k.name, f.signature, a.name)
			} else if f.Role == syntax.Handler {
				k.laidOut.Handlers[c.message(f.Name.Text, f.params)] = f.slot
			}
		}
	}
}
