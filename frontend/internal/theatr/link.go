package theatr

import (
	"fmt"
	"slices"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/theatr/library"
	"acton/frontend/internal/theatr/parse"
	"acton/internal/ir"
)

// endsOneShot is the Index of a Return that ends a one-shot actor, until the link.
const endsOneShot = 1

// linker gives one class its functions.
type linker struct {
	*compiler
	class   *ir.Class
	at      *parse.Name
	oneShot bool
	indexes map[*function]int
	work    []linked
}

// linked is a function that has an index in the class, and still has to be copied.
type linked struct {
	from *function
	to   *ir.Func
	// entry says that this is main as the first actor runs it, rather than as a function.
	entry bool
}

func (c *compiler) link() {
	callees := map[*typ][]*function{}
	for _, f := range c.functions {
		callees[f.valueType] = append(callees[f.valueType], f)
	}
	types := map[*function]*typ{}
	for t, caller := range c.callers {
		types[caller] = t
	}
	for _, f := range c.functions {
		if t := types[f]; t != nil {
			c.writeCaller(f, callees[t])
		}
	}
	c.instructions = 0
	c.linkMain()
	timeout := -1
	for _, class := range c.classList {
		l := c.newLinker(class.ir, class.Name)
		l.oneShot = class.callsItself || !c.tree.Qualifies
		l.index(class.start) // A New runs the first function.
		l.handleMessages(class)
		l.keepUnsent(class)
		if class.Wait != nil {
			if timeout < 0 {
				timeout = c.addMessage(ir.Message{Name: "after", Timeout: true})
			}
			class.ir.Handlers[timeout] = l.index(class.after)
		}
		l.copyAll()
	}
}

func (c *compiler) addMessage(m ir.Message) int {
	c.program.Messages = append(c.program.Messages, m)
	return len(c.program.Messages) - 1
}

func (c *compiler) newLinker(class *ir.Class, at *parse.Name) *linker {
	class.Handlers = map[int]int{}
	return &linker{compiler: c, class: class, at: at, indexes: map[*function]int{}}
}

// linkMain makes main the handler of a first message, which it sends itself before the initial state.
func (c *compiler) linkMain() {
	main, span := c.main, c.main.Span
	l := c.newLinker(c.program.Classes[0], main.Name)
	start := &ir.Func{Name: "main", Span: span}
	for i, v := range l.class.Vars {
		g := c.globals[v.Name].global
		start.Code = append(start.Code, ir.Instr{Code: ir.Assign, Span: v.Span, Dst: &ir.Load{Space: ir.State, Var: i, VarType: v.Type, Span: v.Span}, X: g.first})
		if constant, ok := g.first.(*ir.Const); ok && !g.assigned && v.Type.Kind != ir.Object {
			c.program.Constants = append(c.program.Constants, ir.Constant{Name: v.Name, Type: v.Type, Words: []ir.Value{constant.Value}})
		}
	}
	first, send := ir.Message{Name: "main"}, ir.Instr{Code: ir.Send, Span: span, X: &ir.Self{}}
	if len(main.params) > 0 {
		var inputs []ir.Expr
		for _, text := range c.Inputs {
			inputs = append(inputs, c.text(text))
		}
		first.Params, send.Args = []ir.Type{{Kind: ir.Object}}, []ir.Expr{builtin(library.Make(library.List), span, inputs...)}
	}
	send.Index = c.addMessage(first)
	start.Code, c.program.Instances[0].Start = append(start.Code, send), start
	l.class.Handlers[send.Index] = l.add(linked{from: main, entry: true}, nil)
	l.copyAll()
}

// handleMessages gives the class a handler for every message, since any can be sent to any actor.
func (l *linker) handleMessages(class *class) {
	if !l.spend(len(l.messages), l.at) {
		return
	}
	stub := func(code ...ir.Instr) *function { // It has no name, since the program does not have it.
		return &function{code: &ir.Func{Span: class.Span, Code: code}}
	}
	die, drop := stub(ir.Instr{Code: ir.End, Span: class.Span}), class.drop
	if drop == nil {
		drop = stub()
	}
	others := map[string]int{}
	for i, m := range l.messages {
		if f := m.handlers[class]; f != nil {
			l.class.Handlers[i] = l.index(f)
			continue
		}
		f, params := drop, l.program.Messages[i].Params
		if m.name.Text == "die" {
			f = die
		}
		key := fmt.Sprint(f == die, params)
		if _, ok := others[key]; !ok {
			others[key] = l.add(linked{from: f}, params)
		}
		l.class.Handlers[i] = others[key]
	}
}

// keepUnsent adds the handlers that no send matches, so that a search can warn that they never run.
func (l *linker) keepUnsent(class *class) {
	for _, f := range class.all {
		if _, known := l.indexes[f]; !known && class.handlers[f.Name.Text] == f {
			l.class.Handlers[l.addMessage(describeMessage(f.Name.Text, f.Name.Text, f.params))] = l.index(f)
		}
	}
}

// index returns a function's index in the class.
func (l *linker) index(f *function) int {
	if _, ok := l.indexes[f]; !ok {
		l.indexes[f] = l.add(linked{from: f}, nil)
	}
	return l.indexes[f]
}

// add gives the class a copy of a function, which first takes some parameters that it ignores.
func (l *linker) add(f linked, ignored []ir.Type) int {
	from := f.from.code
	f.to = &ir.Func{Name: from.Name, Span: from.Span, Params: len(ignored) + from.Params}
	for _, t := range ignored {
		f.to.Locals = append(f.to.Locals, ir.Var{Type: t, Span: from.Span})
	}
	l.work, l.class.Funcs = append(l.work, f), append(l.class.Funcs, f.to)
	return len(l.class.Funcs) - 1
}

func (l *linker) copyAll() {
	for i := 0; i < len(l.work); i++ {
		f := l.work[i]
		from, shift := f.from.code, len(f.to.Locals)
		if !l.spend(shift+len(from.Code), l.at) {
			return
		}
		f.to.Locals, f.to.Code = append(f.to.Locals, from.Locals...), make([]ir.Instr, 0, len(from.Code))
		for _, in := range from.Code {
			f.to.Code = append(f.to.Code, l.instruction(in, shift, f.entry))
		}
		calls := slices.ContainsFunc(from.Code, func(in ir.Instr) bool { return in.Code == ir.Call })
		if calls && !f.entry && f.from.class == nil && len(from.Locals) > mostNestedLocals {
			l.errorf(f.from.Name, "this passes the limit of %d variables and partial results in a function that calls others", mostNestedLocals)
		}
	}
}

// mostNestedLocals keeps the deepest stack as small as in the other languages, whose calls nest 1,000 deep.
const mostNestedLocals = limit.NestedData * 1000 / maxCalls

func (l *linker) instruction(in ir.Instr, shift int, entry bool) ir.Instr {
	switch {
	case in.Code == ir.Call:
		in.Index = l.index(l.functions[in.Index])
	case in.Code == ir.New && !entry:
		in.Born = 0
	case in.Code == ir.Return && (entry || in.Index == endsOneShot && l.oneShot):
		return ir.Instr{Code: ir.End, Span: in.Span}
	case in.Code == ir.Return:
		in.Index = 0
	}
	r := relocation{linker: l, shift: shift}
	if in.X, in.Args = r.expr(in.X), r.exprs(in.Args); in.Dst != nil {
		in.Dst = r.expr(in.Dst).(*ir.Load)
	}
	if r.shared { // Such a program is only checked, but its code should still be well formed.
		return ir.Instr{Code: ir.Fail, Span: in.Span, Text: "this uses a global that belongs to main"}
	}
	return in
}

// relocation copies expressions. It moves the locals up, and replaces constant globals by their values.
type relocation struct {
	*linker
	shift  int
	shared bool
}

func (r *relocation) exprs(list []ir.Expr) (copied []ir.Expr) {
	for _, e := range list {
		copied = append(copied, r.expr(e))
	}
	return copied
}

func (r *relocation) expr(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Load:
		load := *e
		if e.Space == ir.Local {
			load.Var += r.shift
		} else if main := r.program.Classes[0]; e.Instance == globalMark {
			g := r.globals[main.Vars[e.Var].Name].global
			if !g.assigned {
				return g.first
			}
			load.Instance, r.shared = 0, r.shared || r.class != main
		}
		return &load
	case *ir.Unary:
		return &ir.Unary{Op: e.Op, X: r.expr(e.X)}
	case *ir.Binary:
		return &ir.Binary{Op: e.Op, X: r.expr(e.X), Y: r.expr(e.Y), Span: e.Span}
	case *ir.Convert:
		return &ir.Convert{To: e.To, X: r.expr(e.X)}
	case *ir.Builtin:
		return &ir.Builtin{Func: e.Func, Args: r.exprs(e.Args), Span: e.Span}
	}
	return e
}
