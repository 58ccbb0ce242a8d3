package machine

import (
	"fmt"
	"strings"

	"acton/internal/ir"
	"acton/internal/trace"
	"acton/semantics/internal/vm"
)

// Deadlock describes the run's stop as a deadlock.
func (r *Run) Deadlock() trace.Fault {
	return trace.Fault{
		Kind:    trace.Deadlock,
		Message: "every mailbox is empty, so no actor can ever take another step",
		Hints: []string{
			"If the actors should go on, look for a message that one of them waits for and nobody sends.",
			"If the program is meant to end here, pass --allow-stop, or say what a proper end is with --final EXPR.",
		},
	}
}

// explain words a fault of an actor, in a handler or, if that is empty, in its constructor.
func (m *Machine) explain(actor int, handler string, f *vm.Fault) *trace.Fault {
	p, class := m.program, m.code.ClassOf(actor)
	who, where := p.Instances[actor].Name, "its constructor"
	if handler != "" {
		where = handler
	}
	fault := &trace.Fault{Kind: f.Cause.Kind(), Place: f.Span.Place()}
	say := func(message string, hints ...string) { fault.Message, fault.Hints = message, hints }
	switch f.Cause {
	case vm.FullMailbox:
		m.explainOverflow(actor, f, fault)
	case vm.FailedAssertion:
		say(fmt.Sprintf("an assertion of %s fails in %s", who, where),
			"Follow the variables that it reads back through the steps: which order of messages did the code not expect?")
		if why := class.Instr(f.Site).Text; why != "" {
			fault.Message += ": " + why
		}
	case vm.DivisionByZero:
		say(fmt.Sprintf("%s divides by zero in %s", who, where),
			"Test the divisor first, or find the step that made it zero.")
	case vm.BadIndex:
		say(fmt.Sprintf("%s uses the index %d in %s, but the array's indexes run from 0 to %d", who, f.Index, where, f.Size-1),
			"Test the index first, or find the step that gave it this value.")
	case vm.SendToNobody:
		say(fmt.Sprintf("%s sends %s to %s", who, p.Messages[f.Message].Name, p.Words.Nobody),
			"Bind the actor in main, or give the variable an actor before this send.")
	case vm.NoHandler:
		to := p.Instances[f.To].Name
		say(fmt.Sprintf("%s sends %s to %s, which has no such %s", who, m.signature(f.Message), to, p.Words.Handler),
			fmt.Sprintf("Give %s a %s with this name and these parameter types, or change the send.", p.ClassOf(f.To).Name, p.Words.Handler))
	case vm.NoResult:
		say(fmt.Sprintf("%s uses the result of %s, which ended without returning one", who, class.Funcs[class.Instr(f.Site).Index].Name),
			"Return a value on every path through the method.")
	case vm.TooDeep:
		say(fmt.Sprintf("%s nests calls more than %d deep in %s", who, vm.MaxCalls, where),
			"Check that the recursion has a case in which it ends.")
	case vm.Refused:
		say(fmt.Sprintf("%s fails in %s: %s", who, where, class.Instr(f.Site).Text),
			"Find the step that gave it this value, and test for it first.")
	case vm.Endless:
		say(fmt.Sprintf("%s can loop for ever in %s: it comes back to this line with the same values", who, where),
			"Give the loop a way out that does not depend on a choice, or let the actor send itself a message for each pass.")
	case vm.TooLong:
		say(fmt.Sprintf("%s runs too long in %s: one step may make %d loop passes and calls", who, where, vm.MaxPasses),
			"Check that the loop ends, or split the work over several messages.")
	case vm.TooMuchData:
		say(fmt.Sprintf("%s sends, prints or keeps too much data in one step of %s", who, where),
			"Make its arrays smaller, or split the work over several messages.")
	case vm.NoInput:
		say(noInput(class.Instr(f.Site).Dst.Type().Size()))
	default:
		say(fmt.Sprintf("%s can choose in more than %d ways in one step of %s", who, vm.MaxAlternatives, where),
			"Split the choices over several messages.")
	}
	return fault
}

func (m *Machine) explainOverflow(actor int, f *vm.Fault, fault *trace.Fault) {
	p, class := m.program, m.program.ClassOf(f.To)
	to := p.Instances[f.To].Name
	receiver := to + ", whose mailbox"
	if f.To == actor {
		receiver = "itself, but its mailbox"
	}
	fault.Message = fmt.Sprintf("%s sends %s to %s is full (it holds %s)",
		p.Instances[actor].Name, p.Messages[f.Message].Name, receiver, count(class.Capacity, "message"))
	fault.Hints = []string{
		fmt.Sprintf("Make the mailbox larger, as in %s.", fmt.Sprintf(p.Words.Capacity, class.Name, class.Capacity+1)),
		fmt.Sprintf("If it fills at any size, messages come faster than %s takes them: let the sender wait for a reply.", to),
	}
	if p.KeepsSlot {
		fault.Hints = append(fault.Hints, "The message being handled keeps its slot until its "+p.Words.Handler+" ends.")
	}
	if p.Defaults.Overflow == ir.OverflowError {
		fault.Hints = append(fault.Hints, "If losing the message is what should happen, pass --overflow drop.")
	}
}

func (m *Machine) signature(index int) string {
	message := m.program.Messages[index]
	params := make([]string, len(message.Params))
	for i, t := range message.Params {
		params[i] = [...]string{"boolean", "byte", "short", "int", "char", "float", "double", "string", "actor"}[t.Kind]
		for _, size := range t.Dims {
			params[i] += fmt.Sprintf("[%d]", size)
		}
	}
	return message.Name + "(" + strings.Join(params, ", ") + ")"
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
