package machine

import (
	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics/internal/vm"
)

// View describes a configuration.
func (m *Machine) View(config ir.Config) trace.State {
	state := make(trace.State, len(config))
	for i := range config {
		state[i] = m.viewActor(&config[i], i)
	}
	return state
}

func (m *Machine) viewActor(actor *ir.ActorState, index int) *trace.Actor {
	instance, class := &m.program.Instances[index], m.code.ClassOf(index)
	view := &trace.Actor{Name: instance.Name, Class: class.Name, Capacity: class.Capacity}
	view.Vars = make([]trace.Var, len(class.Vars))
	for v, variable := range class.Vars {
		view.Vars[v] = trace.Var{
			Name:  variable.Name,
			Value: m.program.Format(variable.Type, actor.Vars[class.Offsets[v]:]),
			Fixed: variable.Known && !class.Written[v],
		}
	}
	for _, message := range actor.Mailbox {
		view.Mailbox = append(view.Mailbox, m.viewMessage(message, index))
	}
	if sites := class.Sites(actor.Frame); len(sites) > 0 {
		view.Handling, view.Line = class.Handling(actor.Frame), nextLine(class, sites[0])
	}
	return view
}

// nextLine looks past jumps, which have no line that a reader would expect.
func nextLine(class *vm.Class, at vm.Site) int {
	code := class.Funcs[at.Func].Code
	for range code {
		if int(at.PC) == len(code) || code[at.PC].Code != ir.Jump {
			break
		}
		at.PC = int32(code[at.PC].Targets[0])
	}
	return class.Span(at).Line()
}

func (m *Machine) viewMessage(message ir.Envelope, to int) trace.Message {
	return trace.Message{
		ID: message.ID, Name: m.program.Messages[message.Index].Name,
		Args: m.program.FormatArgs(message.Index, message.Args), From: int(message.Sender) - 1, To: to,
	}
}

func viewChoice(class *vm.Class, choice vm.Choice) trace.Choice {
	in := class.Instr(choice.Site)
	view := trace.Choice{Line: in.Span.Line(), Index: choice.Index, Of: choice.Of, Text: choice.Input, Read: in.Code == ir.Read}
	if choice.Index < len(in.Alternatives) {
		view.Text = in.Alternatives[choice.Index]
	}
	return view
}
