package vm

import (
	"slices"

	"acton/internal/heap"
	"acton/internal/ir"
	"acton/semantics/internal/flow"
)

// Besides a program's own messages and ir.ReplyMessage, the machine hands an actor two
// kinds that never lie in a mailbox. They are messages so that steps can be memoized on them.
const (
	// AnswerMessage holds the answer to a Query, as one Object.
	AnswerMessage = -2
	// StartMessage runs an instance's Start.
	StartMessage = -3
)

// ConstructMessage returns the message that makes a new actor run a function. It is its own inverse.
func ConstructMessage(f int) int { return -4 - f }

// layout says which words of some variables refer to actors, and which are Objects.
type layout struct {
	size            int
	actors, objects []int
}

func layoutOf(vars []ir.Var) (l layout) {
	for _, v := range vars {
		size := v.Type.Size()
		for w := 0; v.Type.Kind == ir.Actor && w < size; w++ {
			l.actors = append(l.actors, l.size+w)
		}
		for w := 0; v.Type.Kind == ir.Object && w < size; w++ {
			l.objects = append(l.objects, l.size+w)
		}
		l.size += size
	}
	return l
}

func (l *layout) each(kind ir.Kind, words []ir.Value, visit func(*ir.Value)) {
	indexes := l.objects
	if kind == ir.Actor {
		indexes = l.actors
	}
	for _, w := range indexes {
		visit(&words[w])
	}
}

// params returns the layout of the arguments of a message to the class.
func (c *Class) params(message int) *layout {
	switch {
	case message >= 0:
		return &c.code.messages[message]
	case message <= ConstructMessage(0):
		return &c.funcs[ConstructMessage(message)].params
	}
	return &c.code.special[-1-message]
}

// eachOfKind visits the words of an actor that have the kind Actor, or Object. Its heap is left out.
func (c *Class) eachOfKind(kind ir.Kind, vars, frame []ir.Value, visit func(*ir.Value)) {
	c.vars.each(kind, vars, visit)
	var few [2]Strand
	c.eachInStrands(kind, Strands(few[:0], frame), visit)
}

func (c *Class) eachInStrands(kind ir.Kind, strands []Strand, visit func(*ir.Value)) {
	for _, s := range strands {
		if kind == ir.Actor {
			visit(&s.Stack[0])
			for i := range s.Awaited() {
				visit(&s.data[3+2*i])
			}
		}
		c.eachFunction(s.Stack, func(at Site, locals []ir.Value) { c.funcs[at.Func].locals.each(kind, locals, visit) })
	}
}

// References returns which words refer to actors, in the variables followed by a frame. It is for actors without a heap.
func (c *Class) References(frame []ir.Value) []int {
	marked := slices.Concat(make([]ir.Value, c.Size()), frame)
	const mark = -1 << 62
	c.eachOfKind(ir.Actor, marked, marked[c.Size():], func(word *ir.Value) { *word = mark })
	var refs []int
	for w, word := range marked {
		if word == mark && (w < c.Size() || frame[w-c.Size()] != mark) {
			refs = append(refs, w)
		}
	}
	return slices.Clip(refs)
}

// Mentioned appends the actors that an actor's variables, heap and frame refer to.
func (c *Class) Mentioned(actors []int, vars, frame []ir.Value) []int {
	return mentioned(actors, vars[c.Size():], func(kind ir.Kind, visit func(*ir.Value)) { c.eachOfKind(kind, vars, frame, visit) })
}

// MentionedIn appends the actors that the arguments of a message refer to.
func (c *Class) MentionedIn(actors []int, message int, args []ir.Value) []int {
	params := c.params(message)
	return mentioned(actors, args[params.size:], func(kind ir.Kind, visit func(*ir.Value)) { params.each(kind, args, visit) })
}

func mentioned(actors []int, cells []ir.Value, each func(ir.Kind, func(*ir.Value))) []int {
	each(ir.Actor, func(word *ir.Value) {
		if *word != ir.Nobody {
			actors = append(actors, int(*word)-1)
		}
	})
	object := func(word *ir.Value) {
		if heap.IsActor(*word) {
			actors = append(actors, int(heap.Payload(*word))-1)
		}
	}
	each(ir.Object, object)
	heap.EachItem(cells, func(i int) { object(&cells[i]) })
	return actors
}

// RenameArgs returns the arguments of a message with other names for the actors that they refer to.
func (c *Class) RenameArgs(message int, args []ir.Value, rename func(actor int) int) []ir.Value {
	args = slices.Clone(args)
	params := c.params(message)
	params.each(ir.Actor, args, func(word *ir.Value) {
		if *word != ir.Nobody {
			*word = ir.ActorValue(rename(int(*word) - 1))
		}
	})
	object := func(word *ir.Value) {
		if heap.IsActor(*word) {
			*word = heap.Actor(ir.ActorValue(rename(int(heap.Payload(*word)) - 1)))
		}
	}
	params.each(ir.Object, args, object)
	heap.EachItem(args[params.size:], func(i int) { object(&args[params.size+i]) })
	return args
}

// Forget zeroes whatever is dead in an actor, so that actors which will act alike are equal.
// It returns the variables, whose heap has lost the cells that only dead words led to.
func (c *Class) Forget(vars, frame []ir.Value) []ir.Value {
	if c.zeroDead(vars, frame); len(vars) == c.Size() {
		return vars
	}
	return c.encode(heap.Decoded(slices.Clone(vars[c.Size():])), vars[:c.Size()], frame)
}

// encode appends to the variables the cells that they and the frame lead to.
func (c *Class) encode(h *heap.Heap, vars, frame []ir.Value) []ir.Value {
	var roots []*ir.Value
	c.eachOfKind(ir.Object, vars, frame, func(word *ir.Value) { roots = append(roots, word) })
	return h.Encode(vars, roots)
}

func (c *Class) zeroDead(vars, frame []ir.Value) {
	if len(frame) == 0 {
		for _, v := range c.deadIdle {
			clear(vars[c.Offsets[v]:c.Offsets[v+1]])
		}
		return
	}
	var few [2]Strand
	var live flow.Live
	for _, s := range Strands(few[:0], frame) {
		if s.Wait == Constructing { // no state shows it, and a Start has no liveness
			return
		}
		if live = c.Live.Before[s.Stack[1]][s.Stack[2]]; !live.Sender() {
			s.Stack[0] = ir.Nobody
		}
		if s.Wait == Delayed && c.code.options.ForgetDead {
			clear(s.data[timingWords:])
		}
		c.eachFunction(s.Stack, func(at Site, locals []ir.Value) {
			c.zeroLocals(at.Func, c.Live.Before[at.Func][at.PC], locals, len(c.funcs[at.Func].Locals))
		})
	}
	for v := range c.Vars {
		if !live.Var(v) {
			clear(vars[c.Offsets[v]:c.Offsets[v+1]])
		}
	}
}

func (c *Class) zeroLocals(f int32, live flow.Live, words []ir.Value, count int) {
	offsets := c.funcs[f].offsets
	for v := range count {
		if !live.Local(v) {
			clear(words[offsets[v]:offsets[v+1]])
		}
	}
}

// ForgetArgs zeroes the arguments that the handler of a message does not need, and returns them.
func (c *Class) ForgetArgs(message int, args []ir.Value) []ir.Value {
	f, params := c.handlers[message], c.params(message)
	if c.zeroLocals(f, c.Live.Before[f][0], args, c.funcs[f].Params); len(args) == params.size {
		return args
	}
	return params.encode(heap.Decoded(slices.Clone(args[params.size:])), slices.Clone(args[:params.size]), 0)
}

// encode appends the cells that the arguments, which start at index from, lead to.
func (l *layout) encode(h *heap.Heap, words []ir.Value, from int) []ir.Value {
	roots := make([]*ir.Value, len(l.objects))
	for i, w := range l.objects {
		roots[i] = &words[from+w]
	}
	return h.Encode(words, roots)
}

// NeedsSender reports whether the handler of a message needs to know who sent it.
func (c *Class) NeedsSender(message int) bool { return c.Live.Before[c.handlers[message]][0].Sender() }

// Handles reports whether the class has a handler for one of the program's messages.
func (c *Class) Handles(message int) bool { return c.handlers[message] >= 0 }
