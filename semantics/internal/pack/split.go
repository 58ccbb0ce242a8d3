package pack

import (
	"acton/internal/space"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// stepParts adds the steps of a Split or ByValue actor, and reports whether it is enabled.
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
	if a.form == ByValue {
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
	a := c.actors[send.To]
	if a.form == Whole {
		return c.arrive(state, a, send.Message) || c.Drop(from, send)
	}
	length := a.fields[lengthField].get(state)
	// Whether the actor is handling a message can matter only when one slot is left.
	if c.Policy.Room(a.capacity, int(length), true) <= 0 &&
		c.Policy.Room(a.capacity, int(length), send.To == from || a.cores.At(a.id.get(state)).Handling) <= 0 {
		return c.Drop(from, send)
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
// equally wide, since a message moves up through them. A long mailbox grows by half at a time.
func (c *Codec) growSlots(a *actor, slot int, id uint32) bool {
	if !c.Outgrown {
		c.layout.extendSlots(a.index, min(slot+1+slot/16*8, a.capacity), width(uint64(id)))
		c.refresh()
	}
	return !c.Outgrown
}
