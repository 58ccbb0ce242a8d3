// Package properties decides what users claim about a model.
//
// A Condition is a claim about one state. It is compiled once to closures, so the
// search can afford it in every state. Refute decides a claim about whole runs: it
// turns the negated formula into an automaton, and searches the product of that
// automaton and the state graph for a fair cycle that the automaton accepts.
package properties

import (
	"fmt"
	"slices"

	"acton/internal/ir"
	"acton/internal/trace"
)

// Condition is a compiled boolean expression over the variables of a state.
// It is safe for concurrent use.
type Condition struct {
	program *ir.Program
	expr    ir.Expr
	word    word
}

// state gives the words of an instance's variables, laid end to end.
type state = func(instance int) []ir.Value

// word computes one word from a state.
type word func(state) (ir.Value, *trace.Fault)

// Compile prepares an expression of an ir.Property.
func Compile(p *ir.Program, e ir.Expr) *Condition {
	c := &Condition{program: p, expr: e}
	c.word = c.compile(e)
	return c
}

// Holds evaluates the condition. It allocates only for a fault, which is of kind runtime.
func (c *Condition) Holds(vars func(instance int) []ir.Value) (bool, *trace.Fault) {
	v, fault := c.word(vars)
	return fault == nil && v != 0, fault
}

// Values returns what the condition reads, in the order in which it is written.
// An array is shown as far as constant indexes narrow it down.
func (c *Condition) Values(vars func(instance int) []ir.Value) []trace.Var {
	var values []trace.Var
	ir.Walk(c.expr, func(e ir.Expr) {
		load, ok := e.(*ir.Load)
		if !ok {
			return
		}
		name, start, typ, _ := c.narrowed(load)
		value := trace.Var{Name: name, Value: c.program.Format(typ, vars(load.Instance)[start:start+typ.Size()])}
		if !slices.Contains(values, value) {
			values = append(values, value)
		}
	})
	return values
}

// narrowed follows a load's indexes for as long as they are constants in range.
// It returns the part of the variable that is left, and the remaining indexes.
func (c *Condition) narrowed(e *ir.Load) (name string, start int, typ ir.Type, rest []ir.Expr) {
	vars := c.program.ClassOf(e.Instance).Vars
	name = c.program.Instances[e.Instance].Name + "." + vars[e.Var].Name
	start, typ = ir.Offsets(vars)[e.Var], e.VarType
	for rest = e.Indexes; len(rest) > 0; rest = rest[1:] {
		index, ok := rest[0].(*ir.Const)
		if !ok || index.Value < 0 || index.Value >= ir.Value(typ.Dims[0]) {
			break
		}
		typ = typ.Indexed(1)
		name = fmt.Sprintf("%s[%d]", name, index.Value)
		start += int(index.Value) * typ.Size()
	}
	return name, start, typ, rest
}
