package check

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// call checks a call or a send. One that gives no value is emitted at once, and is an error
// if it stands where a value is wanted.
func (c *checker) call(e *syntax.Call, wanted bool) operand {
	if c.props != nil {
		return c.propertyCall(e)
	}
	if e.Target == nil {
		return c.bareCall(e, wanted)
	}
	if k, own := c.ownClass(e.Target); own {
		return c.invoke(e, k, &ir.Self{}, wanted)
	}
	switch target := c.value(e.Target); {
	case target.valid && target.list:
		c.untimed(e)
		return c.listMethod(e, target)
	case target.is(ir.Actor) && target.class == nil:
		return c.reply(e, target.expr, wanted)
	case target.is(ir.Actor):
		return c.invoke(e, target.class, target.expr, wanted)
	case target.valid:
		c.fail(e.Target, "only an actor can be sent a message, but '%s' is %s", excerpt(e.Target), c.aType(target.typ))
	}
	c.values(e.Args)
	return operand{}
}

func (c *checker) bareCall(e *syntax.Call, wanted bool) operand {
	name := e.Name.Text
	declared := c.class != nil && len(c.class.lookup(name)) > 0
	if declared && c.rules.BareCalls {
		return c.invoke(e, c.class, &ir.Self{}, wanted)
	}
	if builtin, ok := c.rules.Builtins[name]; ok && (!declared || wanted || builtin == Assert) {
		c.untimed(e)
		return c.builtin(e, builtin, wanted)
	}
	c.values(e.Args)
	if _, clock := c.rules.Clocks[name]; clock {
		return c.fail(e.Name, "'%s' is written without parentheses", name)
	}
	switch why, refused := c.rules.Unsupported[name]; {
	case declared:
		return c.fail(e.Name, "a send must name its receiver; to send '%s' to this actor, that is 'self'", name)
	case refused:
		return c.fail(e.Name, "%s", why)
	case c.rules.BareCalls && c.class != nil && c.class.incomplete:
		return operand{}
	}
	return c.fail(e.Name, "there is no function named '%s'%s", name,
		c.suggest(e.Name, c.class.functionNames(), maps.Keys(c.rules.Builtins), slices.Values(c.rules.Keywords)))
}

// invoke checks a call on an actor of class k, which is nil after an error.
func (c *checker) invoke(e *syntax.Call, k *class, target ir.Expr, wanted bool) operand {
	args, times := c.values(e.Args), c.timing(e)
	if k == nil {
		return operand{}
	}
	candidates := k.lookup(e.Name.Text)
	if len(candidates) == 0 {
		if !k.incomplete {
			c.fail(e.Name, "'%s' has no %s named '%s'%s", k.name, c.program.Words.Handler, e.Name.Text, c.suggest(e.Name, k.functionNames()))
		}
		return operand{}
	}
	f, values := c.resolve(candidates, e.Name, e.Args, args)
	_, super := e.Target.(*syntax.Super)
	_, own := target.(*ir.Self)
	switch {
	case f == nil:
	case f.Role == syntax.Handler && super:
		c.fail(e, "a message cannot be sent to 'super'; only a method can be called on it")
	case f.Role == syntax.Handler:
		if c.valueless(e, wanted) {
			c.send(target, c.message(f.Name.Text, f.params), values, times)
		}
	case !own:
		c.fail(e.Name, "'%s' is a local method, which only its own actor can call; make it %s", f.Name.Text, article(c.program.Words.Handler))
	case super && f.Body == nil:
		c.fail(e.Name, "'%s' is abstract in '%s'", f.Name.Text, k.name)
	default:
		return c.callMethod(e, f, values, wanted)
	}
	return operand{}
}

func (c *checker) send(target ir.Expr, message int, args []ir.Expr, times timing) {
	c.out.Emit(ir.Instr{Code: ir.Send, X: target, Index: message, Args: args, After: times.after, Deadline: times.deadline})
}

func (c *checker) callMethod(e *syntax.Call, f *function, args []ir.Expr, wanted bool) operand {
	c.untimed(e)
	call := &lower.Call{Result: f.result.Type, Func: f.slot, Args: args, Span: e.Span}
	if _, super := e.Target.(*syntax.Super); super {
		call.Func = f.ownSlot
	}
	if f.Result != nil {
		return f.result.of(call)
	}
	if c.valueless(e, wanted) {
		c.out.Do(call)
	}
	return operand{}
}

func (c *checker) valueless(e *syntax.Call, wanted bool) bool {
	if wanted {
		c.fail(e, "'%s' gives no value, so it must be a statement of its own", e.Name.Text)
	}
	return !wanted
}

// reply checks a send to an actor of unknown class, such as the sender. If several overloads
// fit, the code tests the receiver's class to choose one.
func (c *checker) reply(e *syntax.Call, target ir.Expr, wanted bool) operand {
	name, args, times := e.Name.Text, c.values(e.Args), c.timing(e)
	if !c.valueless(e, wanted) || !allValid(args) {
		return operand{}
	}
	fitting := slices.DeleteFunc(slices.Clone(c.handlers[name]), func(f *function) bool { return c.callCost(f, args) == never })
	if len(fitting) == 0 {
		c.log.Warnf(e.Name.Span, "no actor has the %s %s, so this send fails if it happens%s",
			c.program.Words.Handler, c.signature(name, typesOf(args)), c.suggest(e.Name, maps.Keys(c.handlers)))
		fitting = []*function{{params: typesOf(args)}}
	}
	if len(fitting) > 1 {
		target = c.out.Save(target)
	}
	receivers := c.receivers(fitting, name, args)
	done := c.out.Label()
	for i, f := range fitting {
		if !c.withinInstructions() {
			break
		}
		last, next := i == len(fitting)-1, c.out.Label()
		if !last {
			c.out.Unless(&ir.Is{X: target, Classes: receivers[f.signature]}, next)
		}
		if values, ok := c.arguments(f, e.Args, args); ok {
			c.send(target, c.message(name, f.params), values, times)
		}
		if !last {
			c.out.Jump(done)
		}
		c.out.Mark(next)
	}
	c.out.Mark(done)
	return operand{}
}

// receivers lists the classes that would take a send, by the signature that each would choose.
func (c *checker) receivers(fitting []*function, name string, args []operand) map[string][]int {
	if len(fitting) == 1 {
		return nil
	}
	key := c.signature(name, typesOf(args))
	if c.replies[key] == nil {
		c.replies[key] = map[string][]int{}
		for i, laidOut := range c.program.Classes {
			if f, _ := c.best(c.classes[laidOut.Name].lookup(name), args); f != nil {
				c.replies[key][f.signature] = append(c.replies[key][f.signature], i)
			}
		}
	}
	return c.replies[key]
}

func typesOf(args []operand) []typ {
	types := make([]typ, len(args))
	for i, x := range args {
		types[i] = x.typ
	}
	return types
}

func (c *checker) callCost(f *function, args []operand) int {
	if len(args) != len(f.params) {
		return never
	}
	total := 0
	for i, x := range args {
		cost := c.cost(x.typ, f.params[i])
		if cost == never {
			return never
		}
		total += cost
	}
	return total
}

// best returns the overload that needs the cheapest conversions, and another if two are tied.
func (c *checker) best(candidates []*function, args []operand) (best, tie *function) {
	least := 0
	for _, f := range candidates {
		switch cost := c.callCost(f, args); {
		case cost == never:
		case best == nil || cost < least:
			best, tie, least = f, nil, cost
		case cost == least && f.signature != best.signature:
			tie = f
		}
	}
	return best, tie
}

// resolve picks an overload and converts the arguments. It returns nil after an error.
func (c *checker) resolve(candidates []*function, at *syntax.Name, written []syntax.Expr, args []operand) (*function, []ir.Expr) {
	f, tie := c.best(candidates, args)
	first := candidates[0]
	switch {
	case len(candidates) == 1 && len(args) == len(first.params):
		f = first
	case slices.ContainsFunc(candidates, (*function).faulty):
		return nil, nil
	case len(candidates) == 1:
		c.fail(at, "%s of '%s' takes %s, but is given %d", first.signature, first.owner.name, counted(len(first.params), "argument"), len(args))
		return nil, nil
	case !allValid(args):
		return nil, nil
	case f == nil:
		c.fail(at, "'%s' has no %s; it has %s", first.owner.name, c.signature(first.Name.Text, typesOf(args)), listSignatures(candidates))
		return nil, nil
	case tie != nil:
		c.fail(at, "these arguments fit both %s and %s; cast them to choose one", f.signature, tie.signature)
		return nil, nil
	}
	values, ok := c.arguments(f, written, args)
	if !ok {
		return nil, nil
	}
	return f, values
}

func listSignatures(candidates []*function) string {
	const most = 5
	var signatures []string
	for _, f := range candidates[:min(most, len(candidates))] {
		signatures = append(signatures, f.signature)
	}
	if len(candidates) > most {
		signatures = append(signatures, "more")
	}
	return strings.Join(signatures, " and ")
}

func (c *checker) arguments(f *function, written []syntax.Expr, args []operand) ([]ir.Expr, bool) {
	values, ok := make([]ir.Expr, len(args)), true
	for i, x := range args {
		if c.cost(x.typ, f.params[i]) == never {
			x = c.fit(x, f.params[i], written[i], fmt.Sprintf("argument %d of %s", i+1, f.signature))
		}
		x = c.convert(x, f.params[i], written[i])
		values[i], ok = x.expr, ok && x.valid
	}
	return values, ok
}
