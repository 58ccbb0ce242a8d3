package check

import (
	"maps"
	"slices"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
	"acton/internal/source"
)

// propertyState is the state of checking properties.
type propertyState struct {
	definitions map[string]*definition
	defined     int // how many of the definitions can be used
	bound       map[string]*boundValue
	trials      int // open checks of a body whose variables have no values
	members     map[*class][]int
	total       int // the size of all properties so far

	scope    Scope                // nil unless the language checks expressions itself
	temporal map[syntax.Expr]bool // with a scope, the nodes that have a temporal operator in them
}

// Properties checks properties against a program. They are usable only if the log has no error.
func Properties(file *syntax.PropertyFile, program *ir.Program, rules *Rules, log *source.Log) []ir.Property {
	c := newChecker(program, rules, log)
	c.enterProgram()
	c.defineNames(file.Definitions)
	type key struct {
		name string
		kind ir.PropertyKind
	}
	var properties []ir.Property
	names := map[key]*syntax.Name{}
	for _, entry := range file.Properties {
		if first := names[key{entry.Name.Text, entry.Kind}]; first != nil {
			c.log.Warnf(entry.Name.Span, "the property on line %d is also named '%s'; both are checked", first.Span.Line(), first.Text)
		}
		names[key{entry.Name.Text, entry.Kind}] = entry.Name
		properties = append(properties, c.property(entry))
	}
	if c.joins && c.canMoveStrings() {
		c.moveStrings(properties)
	}
	return properties
}

func (c *checker) enterProgram() {
	p := c.program
	c.props = &propertyState{definitions: map[string]*definition{}, bound: map[string]*boundValue{}, members: map[*class][]int{}}
	switch scope := p.Scope.(type) {
	case Scope:
		c.props.scope, c.props.temporal = scope, map[syntax.Expr]bool{}
		return
	case *declarations:
		c.declarations = *scope
		c.constants = maps.Clone(c.constants)
	default:
		c.recoverDeclarations()
	}
	for _, text := range p.Strings {
		c.intern(text)
	}
	if _, declared := c.constants[p.Words.Nobody]; !declared {
		c.constants[p.Words.Nobody] = c.literal(&syntax.Literal{Kind: ir.Actor})
	}
}

// recoverDeclarations reads names and types off a program that another checker has made.
func (c *checker) recoverDeclarations() {
	p := c.program
	for i, laidOut := range p.Classes {
		k := &class{name: laidOut.Name, laidOut: laidOut, index: i, concrete: []int{i}, varByName: map[string]*field{}}
		k.supertypes, k.rank = []*class{k}, map[*class]int{k: 0}
		for v, variable := range laidOut.Vars {
			if variable.Name != "" {
				k.varByName[variable.Name] = &field{typ: typ{Type: variable.Type, valid: true}, index: v}
			}
		}
		c.classes[k.name], c.laidOut = k, append(c.laidOut, k)
	}
	for i, in := range p.Instances {
		c.instances[in.Name] = &instance{value: actorOf(c.laidOut[in.Class]).of(&ir.Const{Kind: ir.Actor, Value: ir.ActorValue(i)})}
	}
	for _, constant := range p.Constants {
		c.constants[constant.Name] = constantOperand(typ{Type: constant.Type, valid: true}, constant)
	}
	for _, k := range c.laidOut {
		for _, f := range k.laidOut.Funcs {
			for _, in := range f.Code {
				if in.Code == ir.New && in.Born == 0 {
					c.spawns, c.laidOut[in.Index].hasMade = true, true
				}
			}
		}
	}
}

func (c *checker) moveStrings(properties []ir.Property) {
	strings, done := lower.NewHeapStrings(c.texts, !c.heapStrings), map[*ir.Formula]bool{}
	for i := range properties {
		p := &properties[i]
		p.Condition, p.Cases = strings.Expr(p.Condition), slices.Clone(p.Cases)
		for j := range p.Cases {
			p.Cases[j].Condition = strings.Expr(p.Cases[j].Condition)
		}
		p.Formula.Walk(func(f *ir.Formula) {
			if !done[f] {
				f.Atom, done[f] = strings.Expr(f.Atom), true
			}
		})
	}
}

// measured checks the expression of a definition or a property, and that it is not too large.
func (c *checker) measured(entry syntax.Entry) operand {
	c.visited = 0
	if c.props.scope != nil {
		e := c.expanded(entry)
		if e.faulty {
			return operand{}
		}
		x := c.expr(e.Expr)
		c.visited = e.size
		return x
	}
	x := c.expr(entry.Value)
	if c.visited > limit.Formula {
		return c.tooLarge(entry.Name)
	}
	return x
}

func (c *checker) tooLarge(at syntax.Expr) operand {
	return c.fail(at, "with its defined names and quantifiers written out, this has more than the limit of %d operators and operands", limit.Formula)
}

func (c *checker) property(entry syntax.Entry) ir.Property {
	p := ir.Property{Name: entry.Name.Text, Kind: entry.Kind, Span: entry.Value.Where()}
	if c.props.total > limit.Formulas {
		return p
	}
	if p.Kind == ir.LTL && c.program.Defaults.Time != "" {
		c.fail(entry.Name, "LTL is not supported on a timed model; use an Assertion, or a Final or Reachable condition")
		return p
	}
	checked := c.measured(entry)
	x := c.asCondition(checked, entry.Value, "a property")
	switch {
	case !x.valid:
		return p
	case p.Kind == ir.LTL:
		p.Formula = x.asFormula(entry.Value)
	case x.formula != nil:
		c.fail(entry.Value, "temporal operators belong in an LTL property; this one is about a single state")
		return p
	default:
		p.Condition = x.expr
	}
	p.Cases = checked.cases.list
	c.spend(c.visited, entry.Name)
	return p
}

// spend counts toward the limit on a whole file, and reports whether that still holds.
func (c *checker) spend(size int, at syntax.Expr) bool {
	within := c.props.total <= limit.Formulas
	if c.props.total += size; within && c.props.total > limit.Formulas {
		c.fail(at, "together the properties have more than the limit of %d operators and operands", limit.Formulas)
	}
	return c.props.total <= limit.Formulas
}

// temporalOperator returns the operator that a name stands for, and how many operands it takes.
func temporalOperator(name string) (op ir.Temporal, operands int) {
	switch name {
	case "G":
		return ir.Always, 1
	case "F":
		return ir.Eventually, 1
	case "X":
		return ir.Next, 1
	case "U":
		return ir.Until, 2
	case "W":
		return ir.WeakUntil, 2
	case "R":
		return ir.Release, 2
	}
	return ir.Atom, 0
}

func (c *checker) propertyCall(e *syntax.Call) operand {
	name := e.Name.Text
	if e.Target != nil {
		return c.fail(e, "a property cannot call a method or send a message")
	}
	if d := c.defined(name); d != nil && len(d.Params) > 0 {
		return c.useDefinition(e, d)
	}
	if builtin, ok := c.rules.Builtins[name]; ok {
		return c.builtin(e, builtin, true)
	}
	op, count := temporalOperator(name)
	switch why, refused := c.rules.Unsupported[name]; {
	case refused:
		return c.fail(e.Name, "%s", why)
	case count == 0 && c.defined(name) != nil:
		return c.fail(e.Name, "'%s' is defined without parameters, so it takes no parentheses", name)
	case count == 0 && c.props.definitions[name] != nil:
		return c.tooEarly(e.Name, c.props.definitions[name])
	case count == 0 && slices.Contains([]string{"forall", "exists", "count", "sum"}, name):
		return c.fail(e.Name, "'%s' declares a variable first, as in %[1]s(Node a: ...)", name)
	case count == 0:
		return c.fail(e.Name, "'%s' is not an operator; the temporal ones are G(p), F(p), X(p), U(p, q), W(p, q) and R(p, q)%s", name,
			c.suggest(e.Name, maps.Keys(c.props.definitions), maps.Keys(c.rules.Builtins)))
	case !c.takes(e, count):
		return operand{}
	}
	var formulas [2]*ir.Formula
	var inner cases
	valid := true
	for i, arg := range e.Args {
		x := c.logical(arg, name)
		formulas[i], valid = x.asFormula(arg), valid && x.valid
		inner.list = append(inner.list, x.cases.list...)
	}
	if !valid {
		return operand{}
	}
	x := temporal(op, e, formulas[0], formulas[1])
	x.cases, c.work = inner, c.work+len(inner.list)
	return x
}

func temporal(op ir.Temporal, at syntax.Expr, x, y *ir.Formula) operand {
	return operand{typ: scalar(ir.Bool), formula: &ir.Formula{Op: op, X: x, Y: y, Span: at.Where()}}
}

func (x operand) asFormula(at syntax.Expr) *ir.Formula {
	if x.formula != nil {
		return x.formula
	}
	return &ir.Formula{Op: ir.Atom, Atom: x.expr, Span: at.Where()}
}
