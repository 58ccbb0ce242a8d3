// Package properties decides what users claim about a model.
//
// A Condition is a claim about one state. It is compiled once to closures, so the
// search can afford it in every state, and a Monitor applies those of a verification.
// Refute decides a claim about whole runs, in linear temporal logic: it turns the negated
// formula into a Büchi automaton, and searches the product of that automaton and the state
// graph for a fair cycle that the automaton accepts.
package properties

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"acton/internal/heap"
	"acton/internal/ir"
	"acton/internal/trace"
)

// Condition is a compiled boolean expression over the variables of a state.
// It is safe for concurrent use.
type Condition struct {
	program *ir.Program
	expr    ir.Expr
	word    word
	heaps   *sync.Pool // of *objects; nil if the expression uses no heap
}

// Compile prepares an expression of an ir.Property.
func Compile(p *ir.Program, e ir.Expr) *Condition {
	compiler := &compiler{program: p}
	c := &Condition{program: p, expr: e, word: compiler.compile(e)}
	if compiler.usesHeap {
		c.heaps = &sync.Pool{New: func() any { return &objects{} }}
	}
	return c
}

// Holds evaluates the condition. A fault is of kind runtime, or of kind limit if a primitive
// ran into a bound. Without objects, it allocates only for a fault.
func (c *Condition) Holds(vars func(instance int) []ir.Value) (bool, *trace.Fault) {
	v, fault := c.value(vars)
	return fault == nil && v != 0, fault
}

func (c *Condition) value(vars ir.Variables) (ir.Value, *trace.Fault) {
	if c.heaps == nil {
		return c.word(state{vars: vars})
	}
	o := c.heaps.Get().(*objects)
	defer c.heaps.Put(o)
	o.reset()
	return c.word(state{vars, o})
}

// Values returns what the condition reads, in the order in which it is written.
// An array is shown as far as constant indexes narrow it down.
func (c *Condition) Values(vars func(instance int) []ir.Value) []trace.Var {
	var values []trace.Var
	listed := map[string]bool{}
	ir.Walk(c.expr, func(e ir.Expr) {
		if name, show := c.reading(e, vars); show != nil && !listed[name] {
			listed[name], values = true, append(values, trace.Var{Name: name, Value: show()})
		}
	})
	return values
}

// Values returns what all the conditions of a property read, each thing once.
func Values(p *ir.Program, prop ir.Property, vars ir.Variables) []trace.Var {
	var values []trace.Var
	listed := map[trace.Var]bool{}
	for _, atom := range prop.Atoms() {
		for _, value := range Compile(p, atom).Values(vars) {
			if !listed[value] {
				listed[value], values = true, append(values, value)
			}
		}
	}
	return values
}

// reading names what an expression itself reads of a state, and returns how to show it.
// That is nil if it reads nothing, or only a variable of the front end's own.
func (c *Condition) reading(e ir.Expr, vars ir.Variables) (name string, show func() string) {
	p := c.program
	switch e := e.(type) {
	case *ir.Load:
		if p.ClassOf(e.Instance).Vars[e.Var].Name != "" {
			name, start, typ, _ := (&compiler{program: p}).narrowed(e)
			return name, func() string { return c.format(vars, e.Instance, start, typ) }
		}
	case *ir.Builtin:
		if e.Func.Shown != "" {
			return e.Func.Shown, func() string {
				o := &objects{}
				o.reset()
				v, _ := Compile(p, e).word(state{vars, o}) // A primitive that is shown cannot fail.
				return p.FormatIn(&o.heap, e.Type(), []ir.Value{v})
			}
		}
	case *ir.Field:
		reference, fault := Compile(p, e.X).value(vars)
		if fault != nil || !p.IsOf(reference, e.Classes) {
			break
		}
		actor := int(reference - 1)
		if all := p.ClassOf(actor).Vars; all[e.Var].Name != "" {
			return p.Name(actor) + "." + all[e.Var].Name, func() string { return c.format(vars, actor, ir.Offsets(all)[e.Var], all[e.Var].Type) }
		}
	case *ir.Lives:
		name, life := p.Name(e.Instance)+".alive", ir.Alive
		if e.Life == ir.Crashed {
			name, life = "crashed("+p.Name(e.Instance)+")", ir.Crashed
		}
		return name, func() string { return strconv.FormatBool(ir.Situation(vars(ir.Environment)).Life(e.Instance) == life) }
	}
	return "", nil
}

// format shows the value that starts at an index of an actor's words.
func (c *Condition) format(vars ir.Variables, actor, start int, typ ir.Type) string {
	words, size := vars(actor), slices.Max(ir.Offsets(c.program.ClassOf(actor).Vars))
	if len(words) == 0 {
		words = make([]ir.Value, size)
	}
	if typ.Kind != ir.Object {
		return c.program.Format(typ, words[start:])
	}
	return c.program.FormatIn(heap.Decoded(words[size:]), typ, words[start:])
}

// maxCasesNamed keeps the list of a quantifier's failed instances short enough to read.
const maxCasesNamed = 3

// failedCases says for which instances the quantifiers inside a false condition fail, as
// " for a = n[0]", or returns "".
func failedCases(p *ir.Program, cases []ir.Case, vars ir.Variables) string {
	var bindings []string
	failed := map[string]bool{}
	for _, c := range cases {
		if holds, fault := Compile(p, c.Condition).Holds(vars); !holds && fault == nil && !failed[c.Binding] {
			failed[c.Binding], bindings = true, append(bindings, c.Binding)
		}
	}
	if len(bindings) == 0 {
		return ""
	}
	if more := len(bindings) - maxCasesNamed; more > 0 {
		bindings = append(bindings[:maxCasesNamed], strconv.Itoa(more)+" more")
	}
	return " for " + strings.Join(bindings, ", and for ")
}
