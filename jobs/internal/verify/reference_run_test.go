package verify

import (
	"errors"
	"slices"

	"acton/internal/heap"
	"acton/internal/ir"
	"acton/internal/trace"
)

// naiveMode says how far code runs.
type naiveMode int

const (
	upToSend naiveMode = iota
	wholeHandler
	constructing // to its end or to a Yield
)

func (c *naiveCall) instruction() ir.Instr {
	if c.PC < len(c.Func.Code) {
		return c.Func.Code[c.PC]
	}
	return ir.Instr{Code: ir.Return}
}

// run runs the actor's Calls to the end of the step. It may change the state.
func (n *naive) run(state naiveState, actor int, mode naiveMode) []naiveOutcome {
	for len(state[actor].Calls) > 0 {
		f := n.frame(state, actor)
		in := f.call.instruction()
		f.call.PC++
		n.fault = ""
		x, args := f.operands(&in)
		if n.fault != "" {
			return failed(n.fault)
		}
		switch in.Code {
		case ir.Choose:
			return n.branch(state, actor, mode, len(in.Targets), func(f naiveFrame, i int) { f.call.PC = in.Targets[i] })
		case ir.ChooseRange:
			if args[0][0] > args[1][0] {
				return failed(trace.Runtime)
			}
			return n.branch(state, actor, mode, int(args[1][0]-args[0][0])+1, func(f naiveFrame, i int) { f.eval(in.Dst)[0] = args[0][0] + ir.Value(i) })
		case ir.New:
			return then(n.create(state, actor, &in, args), func(state naiveState) []naiveOutcome {
				if mode == upToSend && !in.Quiet {
					return n.pause(state, actor)
				}
				return n.run(state, actor, mode)
			})
		case ir.Yield:
			return n.suspend(state, actor, naiveStrand{})
		case ir.Await:
			return n.suspend(state, actor, naiveStrand{Tickets: in.Tickets, Debtors: slices.Concat(args...)})
		case ir.End:
			n.end(f.own)
			return reached(state)
		case ir.Delay:
			if x[0] < 0 {
				return failed(trace.Runtime)
			}
			if n.settings.Time == ir.TimeGlobal {
				return n.suspend(state, actor, naiveStrand{Resume: f.own.Clock + x[0]})
			}
			n.advance(f.own, f.own.Clock+x[0])
		default:
			f.perform(&in, x, args)
		}
		if n.fault != "" {
			return failed(n.fault)
		}
		if mode == upToSend && !in.Quiet && slices.Contains([]ir.Code{ir.Send, ir.Print, ir.Reply, ir.Flush}, in.Code) {
			return n.pause(state, actor)
		}
	}
	if own := &state[actor]; own.idle() {
		own.Current, own.HoldsSlot = naiveMessage{}, false
	}
	return reached(state)
}

// branch goes on from a choice with each of its alternatives.
func (n *naive) branch(state naiveState, actor int, mode naiveMode, count int, choose func(naiveFrame, int)) (outcomes []naiveOutcome) {
	for i := range count {
		next := state.clone()
		for k := range next {
			if len(next[k].Calls) > 0 { // The chooser, and those who are making it.
				n.ownCells(&next[k])
			}
		}
		choose(n.frame(next, actor), i)
		outcomes = append(outcomes, n.run(next, actor, mode)...)
	}
	return outcomes
}

// pause ends a step. If only jumps, plain returns and an End are left, they are part of it.
func (n *naive) pause(state naiveState, actor int) []naiveOutcome {
	calls := state[actor].Calls
	for depth, call := range slices.Backward(calls) {
		for call.instruction().Code == ir.Jump {
			call.PC = call.instruction().Targets[0]
		}
		in := call.instruction()
		if in.Code == ir.End {
			break
		}
		if in.Code != ir.Return || in.X != nil || depth > 0 && calls[depth-1].Func.Code[calls[depth-1].PC-1].Dst != nil {
			return n.suspend(state, actor, naiveStrand{})
		}
	}
	return n.run(state, actor, wholeHandler)
}

func (n *naive) suspend(state naiveState, actor int, strand naiveStrand) []naiveOutcome {
	own := &state[actor]
	strand.Calls, own.Calls = own.Calls, nil
	// Without time or ending actors dead locals can stay, which tests that the engine forgets only those.
	if n.settings.Time != "" || n.program.MustEnd || len(state) > len(n.program.Instances) {
		n.forgetDead(strand.Calls)
	}
	own.Strands = append(own.Strands, strand)
	return reached(state)
}

type naivePlace struct {
	f  *ir.Func
	pc int
}

// forgetDead clears the locals that cannot be read any more.
func (n *naive) forgetDead(calls []naiveCall) {
	for depth, call := range calls {
		at := naivePlace{call.Func, call.PC}
		if n.live[at] == nil {
			for v := range call.Locals {
				n.live[at] = append(n.live[at], canRead(call.Func, call.PC, v, map[int]bool{}))
			}
		}
		for v := range call.Locals {
			awaitsResult := depth < len(calls)-1 && overwrites(&call.Func.Code[call.PC-1], v)
			if !n.live[at][v] || awaitsResult {
				clear(call.Locals[v])
			}
		}
	}
}

func overwrites(in *ir.Instr, v int) bool {
	return in.Dst != nil && in.Dst.Space == ir.Local && in.Dst.Var == v && len(in.Dst.Indexes) == 0
}

// canRead reports whether some path from pc reads a local before it overwrites it.
func canRead(f *ir.Func, pc, v int, seen map[int]bool) (reads bool) {
	if pc == len(f.Code) || seen[pc] {
		return false
	}
	seen[pc] = true
	for _, e := range f.Code[pc].Reads() {
		ir.Walk(e, func(e ir.Expr) {
			load, ok := e.(*ir.Load)
			reads = reads || ok && load.Space == ir.Local && load.Var == v
		})
	}
	return reads || !overwrites(&f.Code[pc], v) && slices.ContainsFunc(f.Next(pc), func(next int) bool { return canRead(f, next, v, seen) })
}

// naiveFrame is the innermost call of a running actor.
type naiveFrame struct {
	*naive
	state naiveState
	own   *naiveActor
	call  *naiveCall
}

func (n *naive) frame(state naiveState, actor int) naiveFrame {
	own := &state[actor]
	return naiveFrame{n, state, own, &own.Calls[len(own.Calls)-1]}
}

// failIf notes the first fault of an instruction.
func (n *naive) failIf(failed bool, kind trace.Kind) {
	if failed && n.fault == "" {
		n.fault = kind
	}
}

func (f naiveFrame) operands(in *ir.Instr) (x []ir.Value, args [][]ir.Value) {
	if in.X != nil {
		x = slices.Clone(f.eval(in.X))
	}
	for _, arg := range in.Args {
		args = append(args, slices.Clone(f.eval(arg)))
	}
	return x, args
}

// perform runs an instruction after which the actor can go straight on.
func (f naiveFrame) perform(in *ir.Instr, x []ir.Value, args [][]ir.Value) {
	own, class := f.own, f.program.ClassOf(f.own.Number)
	switch in.Code {
	case ir.Assign, ir.Perform:
		if in.Dst != nil {
			copy(f.eval(in.Dst), x)
		}
	case ir.Clear:
		clear(f.eval(in.Dst))
	case ir.Jump:
		f.call.PC = in.Targets[0]
	case ir.Branch:
		f.call.PC = in.Targets[1-x[0]]
	case ir.Send:
		f.send(x[0], f.envelope(in, args))
	case ir.Print:
	case ir.Flush:
		own.Mailbox = nil
	case ir.Assert:
		f.failIf(x[0] == 0, trace.Assertion)
	case ir.Fail:
		f.fault = trace.Runtime
	case ir.Call:
		own.call(class.Funcs[in.Index], args)
	case ir.Return:
		if own.Calls = own.Calls[:len(own.Calls)-1]; len(own.Calls) > 0 {
			f.call = &own.Calls[len(own.Calls)-1]
			if dst := f.call.Func.Code[f.call.PC-1].Dst; dst != nil {
				f.failIf(copy(f.eval(dst), x) == 0, trace.Runtime)
			}
		}
	default:
		f.performAmongActors(in, x, args)
	}
}

func (f naiveFrame) word(e ir.Expr) ir.Value { return f.eval(e)[0] }

// eval returns a Load's own words, so that it also names what is written.
func (f naiveFrame) eval(e ir.Expr) []ir.Value {
	load, ok := e.(*ir.Load)
	if !ok {
		return []ir.Value{f.scalar(e)}
	}
	vars := f.own.Vars
	if load.Space == ir.Local {
		vars = f.call.Locals
	}
	words := vars[load.Var]
	for d, index := range load.Indexes {
		i, size := int(f.word(index)), len(words)/load.VarType.Dims[d]
		if i < 0 || i >= load.VarType.Dims[d] {
			i = 0
			f.failIf(true, trace.Runtime)
		}
		words = words[i*size:][:size]
	}
	return words
}

func (f naiveFrame) scalar(e ir.Expr) ir.Value {
	switch e := e.(type) {
	case *ir.Cond:
		if f.word(e.If) != 0 {
			return f.word(e.Then)
		}
		return f.word(e.Else)
	case *ir.Binary:
		if len(e.X.Type().Dims) > 0 {
			return ir.Truth(slices.Equal(f.eval(e.X), f.eval(e.Y)) == (e.Op == ir.Eq))
		}
		v, ok := ir.Apply(e.Op, e.X.Type().Kind, f.word(e.X), f.word(e.Y))
		f.failIf(!ok, trace.Runtime)
		return v
	case *ir.Unary:
		return ir.ApplyUnary(e.Op, e.Type().Kind, f.word(e.X))
	case *ir.Convert:
		return ir.Converted(e.X.Type().Kind, e.To, f.word(e.X))
	case *ir.Is:
		return ir.Truth(f.program.IsOf(f.word(e.X), e.Classes))
	case *ir.Builtin:
		return f.builtin(e)
	case *ir.Clock:
		return f.own.read(e.Reading)
	case *ir.Self:
		return ir.ActorValue(f.own.Number)
	case *ir.Sender:
		return f.own.Current.Sender
	}
	return e.(*ir.Const).Value
}

func (f naiveFrame) builtin(e *ir.Builtin) ir.Value {
	var args []ir.Value
	for _, arg := range e.Args {
		args = append(args, f.word(arg))
	}
	if f.fault != "" {
		return 0
	}
	v, err := e.Func.Run(&f.heap, args)
	_, limit := errors.AsType[heap.Limit](err)
	f.failIf(limit, trace.Limit)
	f.failIf(err != nil, trace.Runtime)
	return v
}
