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

// claims is the state of checking properties. A defined name is checked once and
// shared by its uses, but counted at each, since those who evaluate it see a tree.
type claims struct {
	definitions map[string]*definition
	instances   map[string]int
	vars        []map[string]int // of each class, made on demand
	total       int

	scope    Scope                // nil unless the language checks expressions itself
	temporal map[syntax.Expr]bool // with a scope, the nodes that have a temporal operator in them
}

type definition struct {
	operand
	name    *syntax.Name
	size    int
	checked bool

	expansion expansion // in place of the operand, with a Scope
}

// Claims checks properties against a program. They are usable only if the log has no error.
func Claims(file *syntax.Claims, program *ir.Program, rules *Rules, log *source.Log) []ir.Property {
	c := newChecker(program, rules, log)
	c.enterProgram()
	c.defineNames(file.Definitions)
	var properties []ir.Property
	names := map[string]*syntax.Name{}
	for _, claim := range file.Properties {
		if first := names[claim.Name.Text]; first != nil {
			c.redefined("property", claim.Name, first)
		}
		names[claim.Name.Text] = claim.Name
		properties = append(properties, c.property(claim))
	}
	return properties
}

func (c *checker) enterProgram() {
	p := c.program
	c.claims = &claims{definitions: map[string]*definition{}, instances: map[string]int{}, vars: make([]map[string]int, len(p.Classes))}
	if scope, ok := p.Scope.(Scope); ok {
		c.claims.scope, c.claims.temporal = scope, map[syntax.Expr]bool{}
		return
	}
	for _, text := range p.Strings {
		c.intern(text)
	}
	c.constants[p.Words.Nobody] = c.literal(&syntax.Literal{Kind: ir.Actor})
	for _, constant := range p.Constants {
		c.constants[constant.Name] = constantOperand(typ{Type: constant.Type, valid: true}, constant)
	}
	for i, in := range p.Instances {
		c.claims.instances[in.Name] = i
	}
}

func (c *checker) defineNames(list []syntax.Claim) {
	all := c.claims.definitions
	for _, d := range list {
		if first := all[d.Name.Text]; first != nil {
			c.redefined("name", d.Name, first.name)
		} else {
			all[d.Name.Text] = &definition{name: d.Name}
		}
	}
	for _, d := range list {
		checked := definition{name: d.Name, checked: true}
		if c.claims.scope != nil {
			checked.expansion = c.defineInScope(d)
		} else {
			checked.operand = c.measured(d)
			checked.size = c.visited
		}
		if entry := all[d.Name.Text]; !entry.checked {
			*entry = checked
		}
	}
}

// measured checks a claim's expression, and that it is not too large.
func (c *checker) measured(claim syntax.Claim) operand {
	c.visited = 0
	if c.claims.scope != nil {
		e := c.expanded(claim)
		if e.faulty {
			return operand{}
		}
		x := c.expr(e.Expr)
		c.visited = e.size
		return x
	}
	x := c.expr(claim.Value)
	if x.valid && c.visited > limit.Formula {
		return c.tooLarge(claim.Name)
	}
	return x
}

func (c *checker) tooLarge(at syntax.Expr) operand {
	return c.fail(at, "with its defined names written out, this has more than the limit of %d operators and operands", limit.Formula)
}

func (c *checker) property(claim syntax.Claim) ir.Property {
	p := ir.Property{Name: claim.Name.Text, Kind: claim.Kind, Span: claim.Value.Where()}
	if c.claims.total > limit.Formulas {
		return p
	}
	x := c.asCondition(c.measured(claim), claim.Value, "a property")
	switch {
	case !x.valid:
		return p
	case p.Kind == ir.LTL:
		p.Formula = x.asFormula(claim.Value)
	case x.formula != nil:
		c.fail(claim.Value, "temporal operators belong in an LTL property; this one is about a single state")
		return p
	default:
		p.Condition = x.expr
	}
	if c.spend(c.visited, claim.Name) && slices.ContainsFunc(p.Atoms(), lower.NeedsCode) {
		c.fail(claim.Value, "in a property, an array that is not a state variable takes only a constant index within its size")
	}
	return p
}

// spend counts toward the limit on a whole file, and reports whether that still holds.
func (c *checker) spend(size int, at syntax.Expr) bool {
	within := c.claims.total <= limit.Formulas
	if c.claims.total += size; within && c.claims.total > limit.Formulas {
		c.fail(at, "together the properties have more than the limit of %d operators and operands", limit.Formulas)
	}
	return c.claims.total <= limit.Formulas
}

func (c *checker) claimName(e *syntax.Name) operand {
	d := c.claims.definitions[e.Text]
	if d != nil && d.checked {
		if d.valid {
			c.visited += d.size
		}
		return d.operand
	}
	if i, ok := c.claims.instances[e.Text]; ok {
		return actorOf(nil).of(&ir.Const{Kind: ir.Actor, Value: ir.ActorValue(i)})
	}
	if x, ok := c.constants[e.Text]; ok {
		return x
	}
	if d != nil {
		return c.fail(e, "'%s' is used before its definition on line %d is complete", e.Text, d.name.Span.Line())
	}
	return c.fail(e, "'%s' is not a defined name, a constant or an instance%s", e.Text, c.suggestInClaim(e))
}

func (c *checker) suggestInClaim(e *syntax.Name) string {
	for i, in := range c.program.Instances {
		if _, ok := c.varsOf(i)[e.Text]; ok {
			return "; did you mean '" + in.Name + "." + e.Text + "'?"
		}
	}
	return c.suggest(e, maps.Keys(c.claims.definitions), maps.Keys(c.constants), maps.Keys(c.claims.instances), slices.Values(c.rules.Keywords))
}

func (c *checker) varsOf(instance int) map[string]int {
	vars := &c.claims.vars[c.program.Instances[instance].Class]
	if *vars == nil {
		*vars = map[string]int{}
		for i, v := range c.program.ClassOf(instance).Vars {
			if v.Name != "" {
				(*vars)[v.Name] = i
			}
		}
	}
	return *vars
}

func (c *checker) stateVariable(e *syntax.Member) operand {
	owner, ok := e.X.(*syntax.Name)
	if !ok {
		if !c.value(e.X).valid {
			return operand{}
		}
		return c.fail(e, "a property reads a variable as instance.variable, with the name of one instance before the dot")
	}
	instance, ok := c.claims.instances[owner.Text]
	if !ok {
		return c.unknownInstance(owner)
	}
	vars := c.varsOf(instance)
	index, ok := vars[e.Name.Text]
	if !ok && e.Name.Text == "alive" && (c.program.MustEnd || c.program.Instances[instance].Unborn) {
		return scalar(ir.Bool).of(&ir.Lives{Instance: instance, Life: ir.Alive})
	}
	if !ok {
		return c.fail(e.Name, "'%s' has no variable named '%s'%s", owner.Text, e.Name.Text, c.suggest(e.Name, maps.Keys(vars)))
	}
	t := typ{Type: c.program.ClassOf(instance).Vars[index].Type, valid: true}
	if t.Kind == ir.Object {
		return c.fail(e, "a property can read only numbers, truth values, characters and actors, and '%s' is none of these", excerpt(e))
	}
	return t.of(&ir.Load{Space: ir.State, Instance: instance, Var: index, VarType: t.Type, Span: e.Span})
}

func (c *checker) unknownInstance(name *syntax.Name) operand {
	for i, in := range c.program.Instances {
		if c.program.ClassOf(i).Name == name.Text {
			return c.fail(name, "'%s' is a type; a property names one of its instances, such as '%s'", name.Text, in.Name)
		}
	}
	return c.fail(name, "there is no instance named '%s'%s", name.Text, c.suggest(name, maps.Keys(c.claims.instances)))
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

func (c *checker) temporalCall(e *syntax.Call) operand {
	name := e.Name.Text
	if e.Target != nil {
		return c.fail(e, "a property cannot call a method or send a message")
	}
	if builtin, ok := c.rules.Builtins[name]; ok {
		return c.builtin(e, builtin, true)
	}
	op, count := temporalOperator(name)
	switch why, refused := c.rules.Unsupported[name]; {
	case refused:
		return c.fail(e.Name, "%s", why)
	case count == 0:
		return c.fail(e.Name, "'%s' is not an operator; the temporal ones are G(p), F(p), X(p), U(p, q), W(p, q) and R(p, q)", name)
	case !c.takes(e, count):
		return operand{}
	}
	var formulas [2]*ir.Formula
	valid := true
	for i, arg := range e.Args {
		x := c.logical(arg, name)
		formulas[i], valid = x.asFormula(arg), valid && x.valid
	}
	if !valid {
		return operand{}
	}
	return temporal(op, e, formulas[0], formulas[1])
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

// asArray lets a string be compared with an array of chars.
func (c *checker) asArray(x operand, e syntax.Expr) operand {
	if text, ok := e.(*syntax.Literal); ok && text.Kind == ir.String && text.Text != "" {
		return c.chars(text)
	}
	return x
}

// compareItems compares arrays item by item where one is written out, since a
// property has no temporary to put it in. Each item repeats the operands, at that cost.
func (c *checker) compareItems(e *syntax.Binary, x, y ir.Expr, each int) ir.Expr {
	_, leftWritten := x.(*lower.Array)
	_, rightWritten := y.(*lower.Array)
	if !leftWritten && !rightWritten || c.visited > limit.Formula {
		return lower.Binary(e.Op, x, y, e.Span)
	}
	item := func(array ir.Expr, i int) ir.Expr {
		if written, ok := array.(*lower.Array); ok {
			return written.Items[i]
		}
		return lower.Item(array, lower.Int(i), e.Span)
	}
	all, count := lower.Bool(e.Op == ir.Eq), x.Type().Dims[0]
	for i := count - 1; i >= 0 && c.visited <= limit.Formula && c.spend(each, e); i-- {
		c.visited += each
		if pair := c.compareItems(e, item(x, i), item(y, i), each); e.Op == ir.Eq {
			all = lower.Cond(pair, all, lower.Bool(false))
		} else {
			all = lower.Cond(pair, lower.Bool(true), all)
		}
	}
	return all
}
