package machine

import (
	"cmp"
	"fmt"
	"strings"

	"acton/internal/heap"
	"acton/internal/ir"
	"acton/internal/space"
	"acton/internal/trace"
	"acton/semantics/internal/local"
	"acton/semantics/internal/vm"
)

// explain words the fault with which a step, or a constructor, led to a state.
func (m *Machine) explain(now *moment, n *local.Node, step *trace.Step) *trace.Fault {
	p, t, f := m.program, m.rules.At(n.Events.Slot), n.Events.Fault
	if f == nil {
		f = &n.Events.Outcome.Detail.Fault
	}
	actor, class := t.Number, t.Class
	who, where := p.Name(actor), "its constructor"
	if m.indexOf(now, t.Slot) == step.Actor && step.Message.Name != "" {
		where = step.Message.Name
	}
	fault := &trace.Fault{Kind: f.Cause.Kind(), Place: f.Span.Place(), Stack: callStack(class, f)}
	say := func(message string, hints ...string) { fault.Message, fault.Hints = message, hints }
	switch f.Cause {
	case vm.FullMailbox:
		m.explainOverflow(actor, f, fault)
	case vm.FailedAssertion:
		say(fmt.Sprintf("an assertion of %s fails in %s", who, where), p.FollowVariables())
		if why := reason(class, f); why != "" {
			fault.Message += ": " + why
		}
	case vm.DivisionByZero:
		say(fmt.Sprintf("%s divides by zero in %s", who, where),
			"Test the divisor first, or find the step that made it zero.")
	case vm.BadIndex:
		say(fmt.Sprintf("%s uses the index %d in %s, but the array's indexes run from 0 to %d", who, f.Index, where, f.Size-1),
			"Test the index first, or find the step that gave it this value.")
	case vm.SendToNobody:
		say(fmt.Sprintf("%s sends %s to %s", who, p.MessageName(f.Message), p.Words.Nobody),
			"Bind the actor in main, or give the variable an actor before this send.")
	case vm.NoHandler:
		to := p.Name(f.To)
		say(fmt.Sprintf("%s sends %s to %s, which has no such %s", who, m.signature(f.Message), to, p.Words.Handler),
			fmt.Sprintf("Give %s a %s with this name and these parameter types, or change the send.", p.ClassOf(f.To).Name, p.Words.Handler))
	case vm.NoResult:
		say(fmt.Sprintf("%s uses the result of %s, which ended without returning one", who, class.Funcs[class.Instr(f.Site).Index].Name),
			"Return a value on every path through the method.")
	case vm.TooDeep:
		say(fmt.Sprintf("%s nests calls more than %d deep in %s", who, m.rules.Code.MaxCalls(), where),
			"Check that the recursion has a case in which it ends.")
	case vm.Refused:
		say(fmt.Sprintf("%s fails in %s: %s", who, where, reason(class, f)),
			"Find the step that gave it this value, and test for it first.")
	case vm.Endless:
		say(fmt.Sprintf("%s can loop for ever in %s: it comes back to this line with the same values", who, where),
			"Give the loop a way out that does not depend on a choice, or let the actor send itself a message for each pass.")
		if p.User != nil {
			fault.Hints = []string{"Give the loop a way out for these values too, or refuse the input that leads to them."}
		}
	case vm.TooLong:
		say(fmt.Sprintf("%s runs too long in %s: one step may make %d loop passes and calls", who, where, vm.MaxPasses),
			"Check that the loop ends, or split the work over several messages.")
	case vm.TooManyQueries:
		say(fmt.Sprintf("%s makes or reads other actors too often in one step of %s", who, where),
			"Check that the loop ends, or split the work over several messages.")
	case vm.TooMuchData:
		say(fmt.Sprintf("%s sends, prints or keeps too much data in one step of %s", who, where),
			"Make its arrays smaller, or split the work over several messages.")
	case vm.NoInput:
		say(noInput(class.Instr(f.Site)))
	case vm.EmptyRange:
		say(fmt.Sprintf("%s chooses from the empty range %d..%d in %s", who, f.Index, f.Size, where), "Test the bounds first.")
	case vm.NegativeTime:
		say(fmt.Sprintf("%s gives the negative time %d in %s", who, f.Index, where), "Time cannot go back: test the amount first.")
	case vm.MissedDeadline: // explainDeadline knows the rest of the run
		fault.Place = class.Func(f.Site.Func).Span.Place()
	case vm.NoReply:
		say(fmt.Sprintf("%s waits in %s for a reply that cannot come before the initial state", who, where),
			"Let the constructors ask each other in one direction only.")
	case vm.TooLarge:
		say(fmt.Sprintf("%s holds too much data in %s: %v", who, where, cmp.Or[error](f.Err, heap.Limit(fmt.Sprintf("one actor may have %d words", heap.MaxWords)))),
			"Check that the data stops growing, or make the model smaller.")
	case vm.ActorBound, vm.MailboxBound:
		bound := Bound(&m.rules.Settings, f.Cause)
		say(fmt.Sprintf("%s cannot go on in %s, because %s", who, where, bound.Reason), bound.Advice...)
	default:
		say(fmt.Sprintf("%s can choose in more than %d ways in one step of %s", who, vm.MaxAlternatives, where),
			"Split the choices over several messages.")
	}
	return fault
}

// Bound says which bound kept a step from being taken, and what to do about it.
func Bound(s *ir.Settings, cause vm.Cause) *space.Cutoff {
	if cause == vm.ActorBound {
		return &space.Cutoff{
			Reason: fmt.Sprintf("a step would pass the bound of %d live actors made at run time (--max-actors)", cmp.Or(s.MaxActors, ir.DefaultMaxActors)),
			Advice: []string{"Raise the bound with --max-actors N, or let actors end or be forgotten."},
		}
	}
	return &space.Cutoff{
		Reason: fmt.Sprintf("a step would pass the bound of %d messages in a mailbox (--mailbox)", ir.DefaultMailbox),
		Advice: []string{"Give the size with --mailbox N. A full mailbox is then an overflow, with a trace."},
	}
}

func reason(class *vm.Class, f *vm.Fault) string {
	if f.Err != nil {
		return f.Err.Error()
	}
	return class.Instr(f.Site).Text
}

// callStack lists the functions that were open at a fault, if there is more than one. A
// function without a name is a front end's own, and is left out.
func callStack(class *vm.Class, f *vm.Fault) []trace.Call {
	var stack []trace.Call
	for i, at := range append([]vm.Site{f.Site}, f.Calls...) {
		span := class.Span(at)
		if i == 0 {
			span = f.Span
		}
		if name := class.Func(at.Func).Name; name != "" && int(at.Func) < len(class.Funcs) && span.File != nil {
			stack = append(stack, trace.Call{Func: name, Place: span.Place()})
		}
	}
	if len(stack) < 2 {
		return nil
	}
	return stack
}

func (m *Machine) explainOverflow(actor int, f *vm.Fault, fault *trace.Fault) {
	p, class := m.program, m.rules.Code.ClassOf(f.To)
	to := p.Name(f.To)
	receiver := to + ", whose mailbox"
	if f.To == actor {
		receiver = "itself, but its mailbox"
	}
	fault.Message = fmt.Sprintf("%s sends %s to %s is full (it holds %s)",
		p.Name(actor), p.Messages[f.Message].Name, receiver, count(class.Slots, "message"))
	fault.Hints = []string{
		fmt.Sprintf("Make the mailbox larger, as in %s.", fmt.Sprintf(p.Words.Capacity, class.Name, class.Capacity+1)),
		fmt.Sprintf("If it fills at any size, messages come faster than %s takes them: let the sender wait for a reply.", to),
	}
	if class.Capacity == 0 {
		fault.Hints[0] = fmt.Sprintf("Make the mailboxes larger, as with --mailbox %d.", class.Slots+1)
	}
	if m.rules.Policy.KeepsSlot() {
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
		params[i] = [...]string{"boolean", "byte", "short", "int", "char", "float", "double", "string", "actor", "long", "object"}[t.Kind]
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
