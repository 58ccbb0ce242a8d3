package pack

import (
	"slices"
	"unsafe"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// run interprets a step of a ByValue actor, straight from and to the packed words.
func (c *Codec) run(a *actor, core *local.Core, head *local.Message, state []uint64, index int, out *space.Batch) {
	x := a.exec
	vars, before := c.load(a, state)
	c.Begin(x, a.index, core.Frame, head)
	c.posted.sends = c.posted.sends[:0]
	for x.Next() {
		next, fault := c.post(a, state, out)
		if _, frame := c.Finish(x, a.index); len(frame)+len(core.Frame) > 0 {
			c.flip(next, a, idField, uint64(core.ID^c.FrameCore(a.index, frame).ID))
		}
		c.store(a, next, vars, before)
		if fault != vm.NoFault || out.Labelled {
			Conclude(out, index, c.Label(x, a.index, core.Frame, head), fault)
		}
	}
	c.Passes += x.Passes
}

// posted is the state being expanded, with the messages that its last outcome sent already delivered.
type posted struct {
	sends []local.Send
	state []uint64
}

// post adds a successor that has the sends of a ByValue actor's outcome. The alternatives
// of a step often send the same, so it starts from the last one's result where it can.
func (c *Codec) post(a *actor, state []uint64, out *space.Batch) (next []uint64, fault vm.Cause) {
	x, last := a.exec, &c.posted
	same := len(x.Sends) == len(last.sends) && len(last.sends) > 0
	for s := 0; same && s < len(x.Sends); s++ {
		same = *c.sent(a, &x.Sends[s]) == last.sends[s]
	}
	if same {
		return Successor(out, last.state), x.Fault.Cause
	}
	next, last.sends = Successor(out, state), last.sends[:0]
	for s := range x.Sends {
		send := c.sent(a, &x.Sends[s])
		if last.sends = append(last.sends, *send); !c.deliver(next, a.index, send) {
			last.sends = last.sends[:0]
			return next, vm.FullMailbox
		}
	}
	last.state = space.Append(last.state[:0], next)
	return next, x.Fault.Cause
}

func (c *Codec) sent(a *actor, raw *vm.Send) *local.Send {
	send := &a.sent[raw.At]
	if send.Message == nil || send.To != raw.To || !slices.Equal(send.Args, a.exec.Args(raw)) {
		*send = c.Sent(a.exec, a.index, raw)
	}
	return send
}

// load puts a ByValue actor's variables in its interpreter, and returns them and a copy.
func (c *Codec) load(a *actor, state []uint64) (vars, before []ir.Value) {
	vars, before = a.exec.Vars(), c.before[:len(a.bases)]
	for w, base := range a.bases {
		before[w] = atDistance(a.fields[firstVar+w].get(state), base)
		vars[w] = before[w]
	}
	return vars, before
}

// store writes the variables that have changed.
func (c *Codec) store(a *actor, state []uint64, vars, before []ir.Value) {
	vars, before = vars[a.firstWritten:a.endWritten], before[a.firstWritten:a.endWritten]
	// Many alternatives change nothing in a large actor, and the library compares memory much faster than a loop.
	if len(vars) > 2*usualWords && sameWords(vars, before) {
		return
	}
	for i, value := range vars {
		if value != before[i] {
			w := a.firstWritten + i
			delta := distance(value, a.bases[w]) ^ distance(before[i], a.bases[w])
			if f := &a.fields[firstVar+w]; delta <= f.mask {
				state[f.word] ^= delta << (f.shift & 63)
			} else {
				c.flip(state, a, firstVar+w, delta)
			}
		}
	}
}

func sameWords(a, b []ir.Value) bool {
	return unsafe.String((*byte)(unsafe.Pointer(&a[0])), 8*len(a)) == unsafe.String((*byte)(unsafe.Pointer(&b[0])), 8*len(b))
}
