package pack

import (
	"slices"

	"acton/internal/ir"
	"acton/internal/space"
	"acton/semantics/internal/vm"
)

// FollowLoop follows a ByValue actor that is the only one enabled and that keeps sending
// itself the message it has just taken, which is how an actor writes a loop. Its
// mailbox then stays as it is, and its variables can stay in the interpreter. FollowLoop
// appends up to n successive states to run, and stops at any state that plain refuses.
func (c *Codec) FollowLoop(run, state []uint64, n int, plain func(state []uint64) bool) []uint64 {
	a := c.looper(state)
	if a == nil {
		return run
	}
	x, head := a.exec, a.messages.At(a.fields[a.slots].get(state))
	vars, before := c.load(a, state)
	c.Begin(x, a.index, nil, head)
	for work := 0; n > 0 && work < MostWork && (plain == nil || plain(state)); n-- {
		if x.Next(); x.Fault.Cause != vm.NoFault || x.Suspended || len(x.Choices) > 0 || len(x.Sends) != 1 {
			break
		}
		send := &x.Sends[0]
		if send.To != a.index || int(send.Message) != head.Index || !slices.Equal(x.Args(send), head.Args) {
			break
		}
		c.Finish(x, a.index)
		at := len(run)
		run = space.Append(run, state)
		state = run[at:]
		if c.store(a, state, vars, before); c.Outgrown {
			return run[:at]
		}
		for w := a.firstWritten; w < a.endWritten; w++ {
			before[w] = vars[w]
		}
		work += x.Passes + 1
		x.Take(a.index, &head.Envelope)
	}
	return run
}

// looper returns the only enabled actor, if it is ByValue and idle, and has one message, as from itself.
func (c *Codec) looper(state []uint64) *actor {
	var only *actor
	for i := range c.actors {
		if c.CanStep(state, i) {
			if only != nil {
				return nil
			}
			only = c.actors[i]
		}
	}
	if only == nil || only.form != ByValue || only.fields[lengthField].get(state) != 1 ||
		len(c.Core(state, only.index).Frame) > 0 || c.Policy.Room(only.capacity, 0, true) == 0 {
		return nil
	}
	head := only.messages.At(only.fields[only.slots].get(state))
	if c.Message(only.index, head.Index, ir.ActorValue(only.index), slices.Clone(head.Args)) != head {
		return nil
	}
	return only
}
