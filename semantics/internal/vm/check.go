package vm

import (
	"acton/internal/heap"
	"acton/internal/ir"
)

// A checkpoint comes from outside, so its words are checked before anything runs on them.

// Holds reports whether words have the shape of the variables and the frame of one of the class's actors.
func (c *Class) Holds(vars, frame []ir.Value) bool {
	if len(vars) < c.Size() || !c.HoldsFrame(frame) {
		return false
	}
	var roots []ir.Value
	c.eachOfKind(ir.Object, vars, frame, func(word *ir.Value) { roots = append(roots, *word) })
	return (c.code.heaps || len(vars) == c.Size()) && heap.Valid(vars[c.Size():], roots)
}

// HoldsFrame is Holds for a frame alone.
func (c *Class) HoldsFrame(frame []ir.Value) bool {
	if len(frame) == 0 || !c.code.stranded {
		return len(frame) == 0 || frame[0] != strandsMark && c.holdsStack(frame)
	}
	for rest := frame[1:]; len(rest) > 0; rest = rest[strandHeader+rest[1]+rest[2]:] {
		room := uint64(len(rest) - strandHeader)
		if len(rest) < strandHeader || uint64(rest[1]) > room || uint64(rest[2]) > room-uint64(rest[1]) {
			return false
		}
	}
	for _, s := range Strands(nil, frame) {
		awaits := s.Wait == Awaiting && len(s.data) >= 2 && len(s.data)%2 == 0
		other := uint64(s.Wait) <= uint64(Constructing) && s.Wait != Awaiting && (!c.code.timed || len(s.data) >= timingWords)
		if !awaits && !other || !c.holdsStack(s.Stack) {
			return false
		}
	}
	return frame[0] == strandsMark && len(frame) > 1
}

func (c *Class) holdsStack(stack []ir.Value) bool {
	for at := 1; at < len(stack); at += 2 + c.funcs[stack[at]].size {
		if at+2 > len(stack) || uint64(stack[at]) >= uint64(len(c.funcs)) {
			return false
		}
		f, pc := &c.funcs[stack[at]], uint64(stack[at+1])
		if pc > uint64(len(f.Code)) || at+2+f.size > len(stack) || at > 1 && (pc == uint64(len(f.Code)) || f.Code[pc].Code != ir.Call) {
			return false
		}
	}
	return len(stack) > 1
}

// Takes reports whether words have the shape of a message to the class.
func (c *Class) Takes(message int, args []ir.Value) bool {
	if message >= len(c.handlers) || message >= 0 && c.handlers[message] < 0 || message <= ConstructMessage(len(c.Funcs)) {
		return false
	}
	params := c.params(message)
	if len(args) < params.size || !c.code.heaps && len(args) > params.size {
		return false
	}
	var roots []ir.Value
	for _, w := range params.objects {
		roots = append(roots, args[w])
	}
	return heap.Valid(args[params.size:], roots)
}

// HasSite reports whether a site names one of the class's instructions.
func (c *Class) HasSite(at Site) bool {
	return uint(at.Func) < uint(len(c.funcs)) && uint(at.PC) < uint(len(c.funcs[at.Func].Code))
}
