package pack

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/internal/vm"
	"acton/semantics/internal/local"
)

// stepParts adds the steps of a Split or Loose actor, and reports whether it is enabled.
func (c *Codec) stepParts(a *actor, state []uint64, index int, out *space.Batch) bool {
	core := a.cores.At(a.id.get(state))
	var head *local.Message
	if len(core.Frame) == 0 {
		length := a.fields[lengthField].get(state)
		if length == 0 {
			return false
		}
		base := space.Append(c.base[:0], state)
		c.base, state, head = base, base, a.messages.At(a.pop(base, int(length)))
	}
	if a.form == Loose {
		c.run(a, core, head, state, index, out)
		return true
	}
	outcomes := c.Stepper.Step(a.index, core, head).Outcomes
	for i := range outcomes {
		o := &outcomes[i]
		next, fault := Successor(out, state), o.Fault
		for s := range o.Sends {
			if !c.deliver(next, a.index, &o.Sends[s]) {
				fault = vm.FullMailbox
				break
			}
		}
		if fault == vm.NoFault && o.Core != core {
			c.flip(next, a, idField, uint64(core.ID^o.Core.ID))
		}
		if fault != vm.NoFault || out.Labelled {
			Conclude(out, index, o.Label, fault)
		}
	}
	return true
}

// pop moves each message up a slot, and returns the number of the first.
func (a *actor) pop(state []uint64, length int) uint64 {
	a.fields[lengthField].flip(state, uint64(length^(length-1)))
	if a.queue.bits > 0 {
		queue := a.queue.get(state)
		a.queue.flip(state, queue^queue>>a.fields[a.slots].bits)
		return queue & a.slotMax
	}
	var behind uint64
	slots := a.fields[a.slots:][:length]
	for i := length - 1; i >= 0; i-- {
		here := slots[i].get(state)
		slots[i].flip(state, here^behind)
		behind = here
	}
	return behind
}

// deliver adds a message to any actor, and reports whether the step goes on.
func (c *Codec) deliver(state []uint64, from int, send *local.Send) bool {
	a := &c.actors[send.To]
	if a.form == Whole {
		return c.arrive(state, a, send.Message) || c.Drop(from, send)
	}
	length := a.fields[lengthField].get(state)
	if length+1 >= a.capacity {
		held := c.Program.KeepsSlot && (send.To == from || len(a.cores.At(a.id.get(state)).Frame) > 0)
		if held || length == a.capacity {
			return c.Drop(from, send)
		}
	}
	if slot := int(length); a.holds(slot, send.ID) || c.growSlots(a, slot, send.ID) {
		a.fields[a.slots+slot].flip(state, uint64(send.ID))
		c.flip(state, a, lengthField, length^(length+1))
	}
	return true
}

func (a *actor) holds(slot int, id uint32) bool {
	return a.slots+slot < len(a.fields) && uint64(id) <= a.slotMax
}

// growSlots makes room for a message, and reports whether states have it. All slots are
// equally wide, since a message moves up through them. A long mailbox grows in strides.
func (c *Codec) growSlots(a *actor, slot int, id uint32) bool {
	if !c.Outgrown {
		c.layout.extendSlots(a.index, min(slot+1+slot/16*8, int(a.capacity)), width(uint64(id)))
		c.refresh()
	}
	return !c.Outgrown
}

// run interprets a step of a Loose actor, straight from and to the packed words.
func (c *Codec) run(a *actor, core *local.Core, head *local.Message, state []uint64, index int, out *space.Batch) {
	x := a.exec
	vars, before := c.load(a, state)
	c.Begin(x, a.index, core.Frame, head)
	for x.Next() {
		next, fault := Successor(out, state), x.Fault.Cause
		for s := range x.Sends {
			raw := &x.Sends[s]
			send := &a.sent[raw.At]
			if send.Message == nil || send.To != int(raw.To) || !slices.Equal(send.Args, x.Args(raw)) {
				*send = c.Sent(x, a.index, raw)
			}
			if !c.deliver(next, a.index, send) {
				fault = vm.FullMailbox
				break
			}
		}
		if frame := c.Finish(x, a.index); len(frame)+len(core.Frame) > 0 {
			c.flip(next, a, idField, uint64(core.ID^c.FrameCore(a.index, frame).ID))
		}
		c.store(a, next, vars, before)
		if fault != vm.NoFault || out.Labelled {
			Conclude(out, index, c.Label(x, a.index, core.Frame, head), fault)
		}
	}
	c.Passes += x.Passes
}

// load puts a Loose actor's variables in its interpreter, and returns them and a copy.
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
	for _, w := range a.written {
		if vars[w] != before[w] {
			c.flip(state, a, firstVar+w, distance(vars[w], a.bases[w])^distance(before[w], a.bases[w]))
		}
	}
}
