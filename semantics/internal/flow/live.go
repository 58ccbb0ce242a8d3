package flow

import (
	"slices"

	"acton/internal/ir"
)

// Live says which values can still matter at one point of the code.
type Live struct {
	bits []uint64 // the sender, then the state variables, then the locals
	vars int
}

// Sender reports whether the sender of the current message matters.
func (l Live) Sender() bool { return l.has(0) }

// Var reports whether a state variable matters.
func (l Live) Var(v int) bool { return l.has(1 + v) }

// Local reports whether a local or a parameter matters.
func (l Live) Local(v int) bool { return l.has(1 + l.vars + v) }

func (l Live) has(bit int) bool { return l.bits[bit/64]&(1<<(bit%64)) != 0 }
func (l Live) set(bit int)      { l.bits[bit/64] |= 1 << (bit % 64) }
func (l Live) unset(bit int)    { l.bits[bit/64] &^= 1 << (bit % 64) }

func (l Live) bit(load *ir.Load) int {
	if load.Space == ir.State {
		return 1 + load.Var
	}
	return 1 + l.vars + load.Var
}

// add takes in the first n bits of other, and reports whether any was new.
func (l Live) add(other Live, n int) bool {
	grew := false
	for w := 0; w*64 < n; w++ {
		fresh := other.bits[w] &^ l.bits[w]
		if rest := n - w*64; rest < 64 {
			fresh &= 1<<rest - 1
		}
		l.bits[w] |= fresh
		grew = grew || fresh != 0
	}
	return grew
}

func (l Live) use(e ir.Expr) {
	ir.Walk(e, func(e ir.Expr) {
		switch e := e.(type) {
		case *ir.Load:
			l.set(l.bit(e))
		case *ir.Sender:
			l.set(0)
		}
	})
}

func newLive(vars, locals int) Live {
	return Live{bits: make([]uint64, (vars+locals)/64+1), vars: vars}
}

// ClassLive is the liveness of one class.
type ClassLive struct {
	Idle   Live     // between handlers
	Before [][]Live // by function and instruction, the function's end included; nil if it never runs
	result []bool   // a caller needs the function's result
	class  *ir.Class
	// needed has the calls of primitives whose results matter.
	needed       map[call]bool
	pinned       Live // what matters everywhere
	constructors []int
	forks        bool
}

type solver struct {
	strict bool     // only the reads that have an effect count
	args   [][]bool // by message and parameter: some handler needs it
	grew   bool
}

type call struct {
	in      *ir.Instr
	builtin *ir.Builtin
}

// Skips reports whether a call of a primitive has no effect on anything that matters. It must
// then not be made where dead values are forgotten, because its arguments may be among them.
func (c *ClassLive) Skips(f int, in *ir.Instr, builtin *ir.Builtin) bool {
	return f < len(c.Before) && c.Before[f] != nil && !c.needed[call{in, builtin}]
}

// Solve finds, for each class, the values that matter. It is a backward data-flow analysis,
// repeated over all classes until nothing changes, since an argument matters only if it does
// to some handler of its message.
//
// With observed nil, a value matters if it can be read again, and every state variable does.
// Otherwise it matters only if it can affect a send, a branch, a fault or an observed variable
// (listed by class), so what only feeds itself or a print does not.
func Solve(p *ir.Program, observed [][]bool) []*ClassLive {
	s := &solver{strict: observed != nil, grew: true}
	for _, m := range p.Messages {
		s.args = append(s.args, make([]bool, len(m.Params)))
	}
	classes := make([]*ClassLive, len(p.Classes))
	constructors := p.Constructors()
	for i, class := range p.Classes {
		classes[i] = newClassLive(class, constructors[i])
		for v := range class.Vars {
			if !s.strict || observed[i][v] {
				classes[i].pinned.set(1 + v)
			}
		}
	}
	p.EachInstr(func(in *ir.Instr) {
		for _, class := range in.Classes { // another actor can Peek at any moment
			classes[class].pinned.set(1 + in.Index)
		}
	})
	for s.grew {
		s.grew = false
		for _, c := range classes {
			s.class(c)
		}
	}
	return classes
}

func newClassLive(class *ir.Class, constructors []int) *ClassLive {
	vars := len(class.Vars)
	c := &ClassLive{
		Idle: newLive(vars, 0), pinned: newLive(vars, 0), class: class, constructors: constructors, needed: map[call]bool{},
		Before: make([][]Live, len(class.Funcs)), result: make([]bool, len(class.Funcs)),
	}
	class.EachInstr(func(in *ir.Instr) { c.forks = c.forks || in.Code == ir.Fork }, constructors...)
	for _, f := range class.Running(constructors...) {
		c.Before[f] = make([]Live, len(class.Funcs[f].Code)+1)
		for pc := range c.Before[f] {
			c.Before[f][pc] = newLive(vars, len(class.Funcs[f].Locals))
		}
	}
	return c
}

func (s *solver) merge(into, from Live, n int) { s.grew = into.add(from, n) || s.grew }

func (s *solver) need(flag *bool, needed bool) {
	if needed && !*flag {
		*flag, s.grew = true, true
	}
}

func (s *solver) class(c *ClassLive) {
	shared := 1 + len(c.class.Vars)
	s.merge(c.Idle, c.pinned, shared)
	for _, f := range c.constructors {
		s.merge(c.Before[f][len(c.Before[f])-1], c.Idle, shared)
	}
	for message, f := range c.class.Handlers {
		points := c.Before[f]
		s.merge(points[len(points)-1], c.Idle, shared)
		entry := Live{bits: slices.Clone(points[0].bits)}
		entry.unset(0)
		s.merge(c.Idle, entry, shared)
		for i := range s.args[message] {
			s.need(&s.args[message][i], points[0].Local(i))
		}
	}
	for f, points := range c.Before {
		if points == nil {
			continue
		}
		fn := c.class.Funcs[f]
		live := newLive(len(c.class.Vars), len(fn.Locals))
		all := 64 * len(live.bits)
		for pc := len(fn.Code) - 1; pc >= 0; pc-- {
			clear(live.bits)
			for _, next := range fn.Next(pc) {
				live.add(points[next], all)
			}
			if fn.Code[pc].Code == ir.Return {
				live.add(points[len(fn.Code)], shared)
			}
			s.transfer(c, f, &fn.Code[pc], live)
			live.add(c.pinned, shared)
			s.merge(points[pc], live, all)
			if c.forks { // another strand may run between any two steps of this one
				live.unset(0)
				s.merge(c.pinned, live, shared)
			}
		}
	}
}

// transfer turns what is live after an instruction into what is live before it.
func (s *solver) transfer(c *ClassLive, f int, in *ir.Instr, live Live) {
	stored := in.Dst != nil && live.has(live.bit(in.Dst))
	if in.Dst != nil && len(in.Dst.Indexes) == 0 {
		live.unset(live.bit(in.Dst))
	}
	use := func(e ir.Expr) {
		live.use(e)
		ir.Walk(e, func(e ir.Expr) {
			if builtin, ok := e.(*ir.Builtin); ok {
				c.needed[call{in, builtin}] = true
			}
		})
	}
	read := func(e ir.Expr, matters bool) {
		if matters || !s.strict {
			use(e)
		} else if e != nil {
			Deciders(e, use)
		}
	}
	switch in.Code {
	case ir.Assign:
		read(in.X, stored)
		for _, index := range in.Dst.Indexes {
			use(index)
		}
	case ir.Send:
		use(in.X)
		for i, arg := range in.Args {
			read(arg, s.args[in.Index][i])
		}
		use(in.After)
		use(in.Deadline)
	case ir.Fork:
		live.add(c.Before[in.Index][0], 1+live.vars)
		for _, arg := range in.Args {
			use(arg)
		}
	case ir.Call:
		callee, shared := c.Before[in.Index], 1+live.vars
		s.need(&c.result[in.Index], stored)
		s.merge(callee[len(callee)-1], live, shared)
		live.add(callee[0], shared)
		for i, arg := range in.Args {
			read(arg, callee[0].Local(i))
		}
	case ir.Return:
		read(in.X, c.result[f])
	case ir.Print:
		read(in.X, false)
	case ir.Assert, ir.Fail:
		use(in.X)
		for _, text := range in.Args {
			read(text, false)
		}
	default:
		for _, e := range in.Reads() {
			use(e)
		}
	}
}
