package vm

import (
	"slices"

	"acton/internal/ir"
	"acton/semantics/internal/flow"
)

// A frame is a suspended handler, as words: the sender, then for each active
// function from the innermost out its index, its instruction and its locals. It
// names instructions of the intermediate form, so it fits any Code of a program.
// An idle actor has an empty frame.

// Frame appends the frame that the outcome leaves, with nothing forgotten yet.
func (x *Exec) Frame(frame []ir.Value) []ir.Value {
	if !x.Suspended {
		return frame
	}
	at, stack := x.resume, x.stack
	locals := x.regs[x.class.locals:][:x.class.funcs[at.Func].size]
	frame = append(frame, x.regs[regSender])
	for {
		frame = append(append(frame, ir.Value(at.Func), ir.Value(at.PC)), locals...)
		if len(stack) == 0 {
			return frame
		}
		at, locals, stack = x.caller(stack)
	}
}

// Resume prepares the step that goes on with a frame.
func (x *Exec) Resume(self int, frame []ir.Value) {
	x.begin(self, frame[0])
	x.load(frame[1:], true)
}

func (x *Exec) load(frame []ir.Value, innermost bool) {
	at, locals, rest := x.class.split(frame)
	if len(rest) > 0 {
		x.load(rest, false)
	}
	f := &x.class.funcs[at.Func]
	if innermost {
		copy(x.regs[x.class.locals:], locals)
		x.pc, x.Last = f.entries[at.PC], at
	} else {
		x.push(at.Func, locals, f.returns[at.PC])
	}
}

func (c *Class) split(frame []ir.Value) (at Site, locals, rest []ir.Value) {
	at = Site{Func: int32(frame[0]), PC: int32(frame[1])}
	end := 2 + c.funcs[at.Func].size
	return at, frame[2:end], frame[end:]
}

// Sites returns where each function of a frame goes on, from the innermost out.
func (c *Class) Sites(frame []ir.Value) []Site {
	var sites []Site
	c.eachFunction(frame, func(at Site, _ int) { sites = append(sites, at) })
	return sites
}

// Handling returns the name of a frame's handler.
func (c *Class) Handling(frame []ir.Value) string {
	sites := c.Sites(frame)
	return c.funcs[sites[len(sites)-1].Func].Name
}

// Holds reports whether words from outside have the shape of one of the class's frames.
func (c *Class) Holds(frame []ir.Value) bool {
	for at := 1; at < len(frame); at += 2 + c.funcs[frame[at]].size {
		if at+2 > len(frame) || uint64(frame[at]) >= uint64(len(c.Funcs)) ||
			uint64(frame[at+1]) >= uint64(len(c.Live.Before[frame[at]])) || at+2+c.funcs[frame[at]].size > len(frame) {
			return false
		}
	}
	return len(frame) != 1
}

// Takes reports whether words from outside have the shape of a message to the class.
func (c *Class) Takes(message int, args []ir.Value) bool {
	if uint(message) >= uint(len(c.handlers)) || c.handlers[message] < 0 {
		return false
	}
	f := &c.funcs[c.handlers[message]]
	return len(args) == f.offsets[f.Params]
}

// eachFunction gives the next instruction of each function, and the offset of its locals.
func (c *Class) eachFunction(frame []ir.Value, visit func(at Site, locals int)) {
	for offset := 1; offset < len(frame); {
		at, locals, _ := c.split(frame[offset:])
		if offset > 1 {
			at.PC++ // a caller goes on after its Call
		}
		visit(at, offset+2)
		offset += 2 + len(locals)
	}
}

// Forget zeroes whatever is dead in an actor, so that equal futures are equal states.
func (c *Class) Forget(vars, frame []ir.Value) {
	live := c.Live.Idle
	if len(frame) > 0 {
		if live = c.Live.Before[frame[1]][frame[2]]; !live.Sender() {
			frame[0] = ir.Nobody
		}
		c.eachFunction(frame, func(at Site, locals int) {
			c.forgetLocals(at.Func, c.Live.Before[at.Func][at.PC], frame[locals:], len(c.funcs[at.Func].Locals))
		})
	}
	for v := range c.Vars {
		if !live.Var(v) {
			clear(vars[c.Offsets[v]:c.Offsets[v+1]])
		}
	}
}

// ForgetArgs zeroes the arguments that the handler of a message does not need.
func (c *Class) ForgetArgs(message int, args []ir.Value) {
	f := c.handlers[message]
	c.forgetLocals(f, c.Live.Before[f][0], args, c.funcs[f].Params)
}

// NeedsSender reports whether the handler of a message needs to know who sent it.
func (c *Class) NeedsSender(message int) bool { return c.Live.Before[c.handlers[message]][0].Sender() }

func (c *Class) forgetLocals(f int32, live flow.Live, words []ir.Value, count int) {
	offsets := c.funcs[f].offsets
	for v := range count {
		if !live.Local(v) {
			clear(words[offsets[v]:offsets[v+1]])
		}
	}
}

// References returns which words refer to actors, in the variables followed by a frame.
func (c *Class) References(frame []ir.Value) []int {
	refs := references(nil, c.Vars, 0)
	if len(frame) > 0 {
		refs = append(refs, c.Size())
	}
	c.eachFunction(frame, func(at Site, locals int) {
		refs = references(refs, c.funcs[at.Func].Locals, c.Size()+locals)
	})
	return slices.Clip(refs)
}

func references(refs []int, vars []ir.Var, at int) []int {
	for _, v := range vars {
		size := v.Type.Size()
		for w := 0; v.Type.Kind == ir.Actor && w < size; w++ {
			refs = append(refs, at+w)
		}
		at += size
	}
	return refs
}
