package verify

import (
	"slices"

	"acton/internal/ir"
)

// This file is a deliberately naive checker: it walks expression trees, copies whole
// states, and keeps them in a map. It shares only the intermediate form and its
// arithmetic with the engine. Its models must have no endless loops.

type naiveMessage struct {
	Index  int
	Sender ir.Value
	Args   [][]ir.Value
}

type naiveCall struct {
	Func   int // -1 for the instance's Start
	PC     int
	Locals [][]ir.Value
}

type naiveActor struct {
	Vars    [][]ir.Value
	Calls   []naiveCall
	Sender  ir.Value
	Mailbox []naiveMessage
}

type naiveState []naiveActor

func copyWords(lists [][]ir.Value) [][]ir.Value {
	copied := make([][]ir.Value, len(lists))
	for i, list := range lists {
		copied[i] = slices.Clone(list)
	}
	return copied
}

func (s naiveState) clone() naiveState {
	c := slices.Clone(s)
	for i := range c {
		c[i].Vars, c[i].Mailbox, c[i].Calls = copyWords(c[i].Vars), slices.Clone(c[i].Mailbox), slices.Clone(c[i].Calls)
		for f := range c[i].Calls {
			c[i].Calls[f].Locals = copyWords(c[i].Calls[f].Locals)
		}
	}
	return c
}

func (s naiveState) key() string {
	var key []byte
	add := func(lists [][]ir.Value, numbers ...ir.Value) {
		key = ir.AppendWords(key, append(slices.Concat(lists...), numbers...))
	}
	for _, a := range s {
		add(a.Vars, a.Sender, ir.Value(len(a.Calls)), ir.Value(len(a.Mailbox)))
		for _, call := range a.Calls {
			add(call.Locals, ir.Value(call.Func), ir.Value(call.PC))
		}
		for _, m := range a.Mailbox {
			add(m.Args, ir.Value(m.Index), m.Sender)
		}
	}
	return string(key)
}

func zeros(vars []ir.Var) [][]ir.Value {
	words := make([][]ir.Value, len(vars))
	for i, v := range vars {
		words[i] = make([]ir.Value, v.Type.Size())
	}
	return words
}

// naive is a search and all that it saw.
type naive struct {
	program  *ir.Program
	settings ir.Settings

	states      []naiveState
	depths      []int
	stops       []naiveState
	transitions int
	failure     int // the length of a shortest run that ends in a failed step, or -1
	stop        int // the same for a stop
	drops       bool
	fills       []int
	faulted     bool
}

// exploreNaively goes on past failed steps. It returns nil for a model with more than limit states.
func exploreNaively(p *ir.Program, s ir.Settings, limit int) *naive {
	n := &naive{program: p, settings: s, failure: -1, stop: -1, fills: make([]int, len(p.Instances))}
	seen := map[string]bool{}
	add := func(depth int, states []naiveState) {
		for _, state := range states {
			if key := state.key(); state == nil && n.failure < 0 {
				n.failure = depth
			} else if state != nil && !seen[key] {
				seen[key], n.states, n.depths = true, append(n.states, state), append(n.depths, depth)
			}
		}
	}
	add(0, n.initial())
	for i := 0; i < len(n.states); i++ {
		if len(n.states) > limit {
			return nil
		}
		var next []naiveState
		for actor := range n.states[i] {
			next = append(next, n.steps(n.states[i], actor)...)
		}
		if n.transitions += len(next); len(next) == 0 {
			if n.stops = append(n.stops, n.states[i]); n.stop < 0 {
				n.stop = n.depths[i]
			}
		}
		add(n.depths[i]+1, next)
	}
	return n
}

func (n *naive) initial() []naiveState {
	first := make(naiveState, len(n.program.Instances))
	for i, instance := range n.program.Instances {
		first[i].Vars = zeros(n.program.ClassOf(i).Vars)
		for v, bound := range instance.Bindings {
			first[i].Vars[v][0] = bound
		}
	}
	states := []naiveState{first}
	for i, instance := range n.program.Instances {
		if instance.Start == nil {
			continue
		}
		var next []naiveState
		for _, state := range states {
			if state == nil {
				next = append(next, nil)
				continue
			}
			state[i].Calls, state[i].Sender = []naiveCall{{Func: -1, Locals: zeros(instance.Start.Locals)}}, ir.ActorValue(i)
			next = append(next, n.run(state, i, true)...)
		}
		states = next
	}
	return states
}

// steps returns an actor's successors, with nil for each that fails.
func (n *naive) steps(from naiveState, actor int) []naiveState {
	if len(from[actor].Calls)+len(from[actor].Mailbox) == 0 {
		return nil
	}
	state := from.clone()
	own, whole := &state[actor], n.settings.Step == ir.StepHandler
	if len(own.Calls) == 0 {
		taken := own.Mailbox[0]
		own.Mailbox, own.Sender = own.Mailbox[1:], taken.Sender
		n.call(state, actor, n.program.ClassOf(actor).Handlers[taken.Index], taken.Args)
		if !whole && n.settings.Overflow == ir.OverflowDrop {
			return []naiveState{n.pause(state, actor)}
		}
	}
	return n.run(state, actor, whole)
}

func (n *naive) call(state naiveState, actor, f int, args [][]ir.Value) {
	locals := zeros(n.program.ClassOf(actor).Funcs[f].Locals)
	copy(locals, copyWords(args))
	state[actor].Calls = append(state[actor].Calls, naiveCall{Func: f, Locals: locals})
}

func (n *naive) code(actor int, call naiveCall) []ir.Instr {
	if call.Func < 0 {
		return n.program.Instances[actor].Start.Code
	}
	return n.program.ClassOf(actor).Funcs[call.Func].Code
}

// pause ends the handler if only jumps and plain returns are left of it.
func (n *naive) pause(state naiveState, actor int) naiveState {
	for depth, call := range state[actor].Calls {
		code := n.code(actor, call)
		if depth < len(state[actor].Calls)-1 && code[call.PC-1].Dst != nil {
			return state
		}
		for call.PC < len(code) && code[call.PC].Code == ir.Jump {
			call.PC = code[call.PC].Targets[0]
		}
		if call.PC < len(code) && (code[call.PC].Code != ir.Return || code[call.PC].X != nil) {
			return state
		}
	}
	state[actor].Calls, state[actor].Sender = nil, 0
	return state
}

func (n *naive) run(state naiveState, actor int, whole bool) []naiveState {
	for own := &state[actor]; len(own.Calls) > 0; {
		call := &own.Calls[len(own.Calls)-1]
		in := ir.Instr{Code: ir.Return}
		if code := n.code(actor, *call); call.PC < len(code) {
			in = code[call.PC]
		}
		call.PC++
		if in.Code == ir.Choose {
			var outcomes []naiveState
			for _, call.PC = range in.Targets {
				outcomes = append(outcomes, n.run(state.clone(), actor, whole)...)
			}
			return outcomes
		}
		if n.faulted = false; !n.perform(state, actor, &in) || n.faulted {
			return []naiveState{nil}
		}
		if !whole && (in.Code == ir.Send || in.Code == ir.Print) {
			return []naiveState{n.pause(state, actor)}
		}
	}
	state[actor].Sender = 0
	return []naiveState{state}
}

func (n *naive) perform(state naiveState, actor int, in *ir.Instr) bool {
	own := &state[actor]
	call := &own.Calls[len(own.Calls)-1]
	var x []ir.Value
	if in.X != nil {
		x = slices.Clone(n.eval(state, actor, in.X))
	}
	var args [][]ir.Value
	for _, arg := range in.Args {
		args = append(args, slices.Clone(n.eval(state, actor, arg)))
	}
	switch in.Code {
	case ir.Assign:
		copy(n.eval(state, actor, in.Dst), x)
	case ir.Clear:
		clear(n.eval(state, actor, in.Dst))
	case ir.Jump:
		call.PC = in.Targets[0]
	case ir.Branch:
		call.PC = in.Targets[1-x[0]]
	case ir.Send:
		return n.faulted || n.send(state, int(x[0])-1, naiveMessage{Index: in.Index, Sender: ir.ActorValue(actor), Args: args})
	case ir.Assert:
		return x[0] != 0
	case ir.Call:
		n.call(state, actor, in.Index, args)
	case ir.Return:
		if own.Calls = own.Calls[:len(own.Calls)-1]; len(own.Calls) > 0 {
			caller := own.Calls[len(own.Calls)-1]
			if dst := n.code(actor, caller)[caller.PC-1].Dst; dst != nil {
				return copy(n.eval(state, actor, dst), x) > 0
			}
		}
	default:
	}
	return in.Code != ir.Fail
}

func (n *naive) send(state naiveState, to int, m naiveMessage) bool {
	if to < 0 {
		return false
	}
	if _, handles := n.program.ClassOf(to).Handlers[m.Index]; !handles {
		return false
	}
	used := len(state[to].Mailbox)
	if calls := state[to].Calls; n.program.KeepsSlot && len(calls) > 0 && calls[0].Func >= 0 {
		used++
	}
	if used == n.program.ClassOf(to).Capacity {
		n.drops = true
		return n.settings.Overflow == ir.OverflowDrop
	}
	state[to].Mailbox, n.fills[to] = append(state[to].Mailbox, m), max(n.fills[to], used+1)
	return true
}

// eval returns a Load's own words, so that it also names what is written.
func (n *naive) eval(state naiveState, actor int, e ir.Expr) []ir.Value {
	word := func(e ir.Expr) ir.Value { return n.eval(state, actor, e)[0] }
	switch e := e.(type) {
	case *ir.Load:
		vars := state[actor].Vars
		if e.Space == ir.Local {
			vars = state[actor].Calls[len(state[actor].Calls)-1].Locals
		}
		words := vars[e.Var]
		for d, index := range e.Indexes {
			i, size := int(word(index)), len(words)/e.VarType.Dims[d]
			if i < 0 || i >= e.VarType.Dims[d] {
				i, n.faulted = 0, true
			}
			words = words[i*size:][:size]
		}
		return words
	case *ir.Cond:
		if word(e.If) != 0 {
			return n.eval(state, actor, e.Then)
		}
		return n.eval(state, actor, e.Else)
	case *ir.Binary:
		if len(e.X.Type().Dims) > 0 {
			return []ir.Value{ir.Truth(slices.Equal(n.eval(state, actor, e.X), n.eval(state, actor, e.Y)) == (e.Op == ir.Eq))}
		}
		v, ok := ir.Apply(e.Op, e.X.Type().Kind, word(e.X), word(e.Y))
		n.faulted = n.faulted || !ok
		return []ir.Value{v}
	case *ir.Unary:
		return []ir.Value{ir.ApplyUnary(e.Op, e.Type().Kind, word(e.X))}
	case *ir.Convert:
		return []ir.Value{ir.Converted(e.X.Type().Kind, e.To, word(e.X))}
	case *ir.Is:
		return []ir.Value{ir.Truth(n.program.IsOf(word(e.X), e.Classes))}
	case *ir.Const:
		return []ir.Value{e.Value}
	case *ir.Self:
		return []ir.Value{ir.ActorValue(actor)}
	}
	return []ir.Value{state[actor].Sender}
}
