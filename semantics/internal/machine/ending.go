package machine

import (
	"fmt"
	"strings"

	"acton/internal/ir"
	"acton/internal/trace"
)

const declareEnd = "If the program is meant to end here, pass --allow-stop, or say what a proper end is with --final EXPR."

// Deadlock describes the run's stop, or its cycle of waiting, as a deadlock.
func (r *Run) Deadlock() trace.Fault {
	m, now := r.machine, r.now
	if r.Stuck() {
		return cycleFault(now.view, m.viewWaits(&now, m.rules.Cycle(now.node)))
	}
	fault := trace.Fault{
		Kind:    trace.Deadlock,
		Message: "every mailbox is empty, so no actor can ever take another step",
		Hints:   []string{"If the actors should go on, look for a message that one of them waits for and nobody sends.", declareEnd},
	}
	var waiting []string
	for _, actor := range now.view {
		if actor.Life == ir.Alive && (m.program.MustEnd || len(actor.Waits) > 0) {
			waiting = append(waiting, actor.Name)
		}
	}
	for _, class := range m.rules.Abandoned(now.node) {
		waiting = append(waiting, fmt.Sprintf("an actor of the class %s that nothing refers to any more", m.program.Classes[class].Name))
	}
	if verb := "wait"; len(waiting) > 0 {
		if len(waiting) == 1 {
			verb = "waits"
		}
		fault.Message = fmt.Sprintf("no actor can take another step, but %s still %s for a message", list(waiting), verb)
	}
	return fault
}

func cycleFault(state trace.State, cycle []trace.Wait) trace.Fault {
	var clauses []string
	for _, w := range cycle {
		whom := state[w.For].Name
		if w.For == w.Actor {
			whom = "itself"
		}
		clauses = append(clauses, fmt.Sprintf("%s waits for %s (line %d)", state[w.Actor].Name, whom, w.Place.Line))
	}
	return trace.Fault{
		Kind: trace.Deadlock, Place: cycle[0].Place, Cycle: cycle,
		Message: "a cycle of requests can never be answered: " + list(clauses),
		Hints: []string{
			"An actor takes no message while it waits for a reply. Turn one of these requests into a plain message, or let them all go in one direction.",
		},
	}
}

func list(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return items[0]
}

// explainDeadline says by how much a step missed a deadline, and why. The actor took the message previous before it.
func explainDeadline(step *trace.Step, previous trace.Message, fault *trace.Fault) {
	who, m := step.After[step.Actor].Name, step.Message
	t := m.Times
	fault.Message = fmt.Sprintf("%s takes %s at time %d, which is %d after its deadline, %d", who, m.Name, step.Time, step.Time-t.Deadline, t.Deadline)
	if t.Arrival > t.Deadline || previous.Name == "" {
		fault.Message += fmt.Sprintf("; it was sent at %d, and arrived only at %d", t.Sent, t.Arrival)
		fault.Hints = []string{"Both after and deadline count from the send, so the deadline must be the greater."}
		return
	}
	fault.Message += fmt.Sprintf("; it arrived at %d, and %s was busy with %s until %d", t.Arrival, who, previous.Name, step.Time)
	fault.Hints = []string{fmt.Sprintf("Give %s a later deadline, or %s less to do before it.", m.Name, who)}
}
