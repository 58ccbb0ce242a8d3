package check

import (
	"acton/frontend/internal/lower"
	"acton/frontend/internal/syntax"
	"acton/internal/ir"
)

// This file checks what Timed Rebeca adds. A model is timed as soon as it uses any of it.

func (c *checker) makeTimed() { c.program.Defaults.Time = ir.TimeGlobal }

// timing is the checked after and deadline of a send. Each may be nil.
type timing struct{ after, deadline ir.Expr }

func (c *checker) timing(e *syntax.Call) timing {
	check := func(time syntax.Expr, what string) ir.Expr {
		if time == nil {
			return nil
		}
		c.makeTimed()
		return c.expect(time, scalar(ir.Int), what).expr
	}
	return timing{check(e.After, "the time of 'after'"), check(e.Deadline, "the time of 'deadline'")}
}

// untimed refuses an after or a deadline on a call that is no send.
func (c *checker) untimed(e *syntax.Call) {
	if e.After != nil || e.Deadline != nil {
		c.fail(e.Name, "'%s' is not %s, so it cannot have 'after' or 'deadline'", e.Name.Text, article(c.program.Words.Handler))
	}
}

func (c *checker) clock(e *syntax.Name, reading ir.Reading) operand {
	if c.class == nil {
		return c.fail(e, "'%s' has no meaning outside %s", e.Text, article(c.rules.Class))
	}
	c.makeTimed()
	if line := e.Span.Line(); reading != ir.Waiting && line != c.clockLine {
		c.clockLine = line
		c.log.Warnf(e.Span, "reading '%s' puts the absolute time into every state, so if the model never stops, only a limit ends the search; a Timer measures time without that", e.Text)
	}
	return operand{typ: scalar(ir.Int), expr: &ir.Clock{Reading: reading, Span: e.Span}, readOnly: "'" + e.Text + "' is a reading of the clock"}
}

func (c *checker) delay(e *syntax.Call, wanted bool) {
	c.makeTimed()
	switch {
	case len(e.Args) == 2:
		c.fail(e.Name, "an interval of time, as in delay(1, 2), is not supported; delay(?(1..2)) tries each whole number in it")
	case !c.takes(e, 1), !c.valueless(e, wanted):
	case c.function.Role == syntax.Constructor:
		c.fail(e.Name, "'delay' cannot be used in a constructor, which runs at one instant; send a message to self, and delay in its msgsrv")
	default:
		if x := c.expect(e.Args[0], scalar(ir.Int), "the time of 'delay'"); x.valid {
			c.out.Emit(ir.Instr{Code: ir.Delay, X: x.expr})
		}
	}
}

// checkConstructorDelays refuses a delay in a method that a constructor can call.
func (c *checker) checkConstructorDelays(k *class) {
	funcs := k.laidOut.Funcs
	seen := make([]bool, len(funcs))
	var open []int
	for slot := k.slotCount; slot < len(funcs); slot++ { // constructors come after all slots
		open, seen[slot] = append(open, slot), true
	}
	for len(open) > 0 {
		f := funcs[open[len(open)-1]]
		open = open[:len(open)-1]
		for _, in := range f.Code {
			if in.Code == ir.Delay {
				c.log.Errorf(in.Span, "'delay' cannot be used in '%s', since the constructor of '%s' calls that and runs at one instant", f.Name, k.name)
			} else if in.Code == ir.Call && !seen[in.Index] {
				open, seen[in.Index] = append(open, in.Index), true
			}
		}
	}
}

// namesTimer reports whether a type's name is the built-in one of timers.
func (c *checker) namesTimer(name *syntax.Name) bool {
	return name.Text == c.rules.Timer && c.classes[name.Text] == nil && c.enums[name.Text] == nil
}

func (c *checker) timerType(v *syntax.Var) typ {
	c.makeTimed()
	if len(v.Type.Sizes) > 0 {
		return c.fail(v.Type.Name, "an array of timers is not supported; declare each %s by itself", c.rules.Timer).typ
	}
	return timerType()
}

func timerType() typ {
	t := scalar(ir.Int)
	t.timer = true
	return t
}

func (c *checker) timerCall(e *syntax.Call, which Builtin, wanted bool) operand {
	if !c.takes(e, 1) {
		return operand{}
	}
	what := "the argument of '" + e.Name.Text + "'"
	if c.props != nil { // a property sees a timer as an int
		return c.expect(e.Args[0], scalar(ir.Int), what)
	}
	timer := c.expect(e.Args[0], timerType(), what)
	place, variable := timer.expr.(*ir.Load)
	switch {
	case !timer.valid:
	case which == ReadTimer:
		return scalar(ir.Int).of(timer.expr)
	case !variable:
		c.fail(e.Args[0], "%s must be the name of a %s", what, c.rules.Timer)
	case !c.valueless(e, wanted):
	case which == StartTimer:
		c.out.Store(place, lower.Int(0))
	default:
		c.out.Store(place, lower.Int(-1))
	}
	return operand{}
}

// priority evaluates an annotation, which may be nil.
func (c *checker) priority(p *syntax.Priority) *int {
	if p == nil {
		return nil
	}
	c.makeTimed()
	if c.firstPriority == nil {
		c.firstPriority, c.program.GlobalPriority = p, p.Global
	} else if c.firstPriority.Global != p.Global {
		c.fail(p, "a model cannot have both '@priority' and '@globalPriority', and line %d has the other", c.firstPriority.Span.Line())
	}
	n, ok := c.constantInt(p.Value, "a priority")
	if !ok {
		return nil
	}
	return &n
}
