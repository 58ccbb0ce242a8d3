package theatr

import (
	"maps"
	"slices"

	"acton/frontend/internal/limit"
	"acton/frontend/internal/theatr/library"
	"acton/frontend/internal/theatr/parse"
	"acton/internal/ir"
	"acton/internal/source"
)

// message is a kind of message that some statement sends.
type message struct {
	name     *parse.Name
	handlers map[*class]*function // those that it matches
}

// construct evaluates 'new'. An actor that is given a name becomes an instance.
func (b *body) construct(e *parse.New, name *parse.Name) value {
	word := e.Type.Word
	class := b.classes[word]
	if class == nil {
		return b.constructData(e)
	}
	args, _ := b.arguments(e, "'"+word+"'", class.start.params, e.Args)
	in := ir.Instr{Code: ir.New, Span: e.Span, Index: class.index, Args: words(args), Dst: b.Local("", b.actorType.irType(), e.Span)}
	if p := b.program; name != nil && !b.born[name.Text] && len(p.Instances) < limit.Instances {
		p.Instances = append(p.Instances, ir.Instance{Name: name.Text, Span: name.Span, Class: class.index, Unborn: true})
		in.Born, b.born[name.Text] = len(p.Instances), true
	}
	b.Emit(in)
	return value{in.Dst, b.actorType}
}

func (b *body) constructData(e *parse.New) value {
	word := e.Type.Word
	if len(e.Type.Args) == 0 && b.known[word] == nil && b.structs[word] == nil && word != "Tuple" {
		names := slices.Concat(slices.Sorted(maps.Keys(b.classes)), slices.Sorted(maps.Keys(b.structs)))
		b.errorf(e.Type, "there is no class or struct named '%s'%s", word, source.DidYouMean(word, names))
		return b.unchecked(e.Args...)
	}
	switch t := b.resolveResult(e.Type); {
	case t == nil:
		return value{}
	case !t.isContainer() && !t.is("struct", "Tuple"):
		return b.errorf(e.Type, "'new' makes an actor of a class, a struct or a container, not %s", t.a())
	case len(e.Args) > 0:
		b.errorf(e, "new %s() takes no arguments; it gives the zero value, whose parts can then be assigned", t)
		return value{t.zeroValue(), t}
	default:
		return value{t.zeroValue(), t}
	}
}

func (b *body) send(s *parse.Send) {
	written := s.Args
	if variable := b.lookup(s.Name.Text); s.Bare && variable != nil && variable.function == nil {
		written = []parse.Expr{s.Name}
	}
	var args []value
	if handler := b.namedHandler(s); handler != nil {
		args, _ = b.arguments(s.Name, "'"+s.Class.Text+"."+s.Name.Text+"'", handler.params, written)
	} else {
		args = b.inOrder(written, func(_ int, e parse.Expr) value { return b.expr(e, nil) })
	}
	if _, plain := s.To.(*parse.Name); !plain {
		for i := range args {
			args[i] = b.keep(args[i])
		}
	}
	to := b.typed(s.To, b.actorType, "what follows '|'")
	if types := typesOf(args); !slices.Contains(types, nil) {
		b.Emit(ir.Instr{Code: ir.Send, Span: s.Span, X: to.Expr, Args: words(args), Index: b.message(s, types)})
	}
}

// namedHandler returns the handler that C.m names, and warns if there is none.
func (b *body) namedHandler(s *parse.Send) *function {
	if s.Class == nil {
		return nil
	}
	const dropped = "so this message can only go to 'drop'"
	class, name := b.classes[s.Class.Text], s.Name.Text
	switch {
	case class != nil && class.handlers[name] != nil:
		return class.handlers[name]
	case name == "die", b.log.Full():
	case class == nil:
		b.log.Warnf(s.Class.Span, "there is no class named '%s', %s%s", s.Class.Text, dropped, source.DidYouMean(s.Class.Text, slices.Sorted(maps.Keys(b.classes))))
	case !class.Broken:
		b.log.Warnf(s.Name.Span, "'%s' has no handler named '%s', %s%s", s.Class.Text, name, dropped, source.DidYouMean(name, slices.Sorted(maps.Keys(class.handlers))))
	}
	return nil
}

// message returns the index of what a send queues. C.m is the same message as m, unless
// some class would treat the two differently.
func (b *body) message(s *parse.Send, types []*typ) int {
	name, named := s.Name.Text, ""
	if s.Class != nil {
		named = s.Class.Text
	}
	written := typeKey(named+":"+name, types)
	if index, ok := b.sent[written]; ok {
		return index
	}
	m, shown := &message{name: s.Name, handlers: map[*class]*function{}}, name
	for _, f := range b.handlers[name] {
		switch {
		case !slices.Equal(f.params, types):
		case named == "" || f.class.Name.Text == named && name != "die":
			m.handlers[f.class] = f
		default:
			shown = named + "." + name
		}
	}
	key := typeKey(shown, types)
	index, ok := b.sent[key]
	if !ok {
		index, b.messages = len(b.messages), append(b.messages, m)
		b.program.Messages = append(b.program.Messages, describeMessage(shown, name, types))
	}
	b.sent[key], b.sent[written] = index, index
	return index
}

// describeMessage takes the name that traces show, and the one that flush prints.
func describeMessage(shown, name string, types []*typ) ir.Message {
	var params []ir.Type
	var hidden []*library.Hidden
	for _, t := range types {
		params, hidden = append(params, t.irType()), append(hidden, t.hidden)
	}
	return ir.Message{Name: shown, Params: params, Flushed: library.Flushed(name, params, hidden)}
}

// inReaction checks that something stands in a handler, in drop or in after.
func (b *body) inReaction(at parse.Expr, what string) bool {
	inside := b.fn.role == handlerRole || b.fn.role == afterRole
	if !inside {
		b.errorf(at, "%s can stand only directly in a handler, in 'drop' or in 'after'", what)
	}
	return inside
}

// selfCall sets the parameters, which are the first state variables, and returns without ending.
func (b *body) selfCall(e *parse.Call) {
	class := b.class
	if class.callsItself = true; !b.inReaction(e, "a self-call") {
		b.unchecked(e.Args...)
		return
	}
	if len(e.Args) > 0 {
		args, _ := b.arguments(e, "'"+class.Name.Text+"'", class.start.params, e.Args)
		for i := range args {
			args[i] = b.keep(args[i])
		}
		for i, arg := range args {
			b.Store(&ir.Load{Space: ir.State, Var: i, VarType: class.ir.Vars[i].Type, Span: e.Span}, arg.Expr)
		}
	}
	b.Emit(ir.Instr{Code: ir.Return})
}
