package words

import (
	"fmt"
	"path/filepath"
	"slices"

	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/result"
	"acton/internal/source"
	"acton/internal/trace"
)

// Kind names the kind of a violation for a reader. JSON files a final condition
// that fails under deadlocks, but a system that stops in the wrong state is not stuck.
func Kind(kind trace.Kind, property string) string {
	if kind == trace.Deadlock && property != "" {
		return "final condition"
	}
	return string(kind)
}

// Headline names a violation in a few words.
func Headline(v *result.Violation) string {
	name := Clip(v.Property, 60)
	switch v.Kind {
	case trace.Invariant:
		return "invariant " + name + " fails"
	case trace.LTL:
		return "LTL property " + name + " fails"
	case trace.Unreachable:
		return name + " is unreachable"
	case trace.Overflow:
		return "mailbox overflow"
	case trace.Assertion:
		return "assertion fails"
	case trace.Runtime:
		return "runtime error"
	case trace.Deadline:
		return "missed deadline"
	case trace.Deadlock:
		if name != "" {
			return "final condition " + name + " fails"
		}
		if len(v.Cycle) > 0 {
			return "deadlock in a cycle of requests"
		}
	}
	return string(v.Kind)
}

// Details explains a fault at the end of a run, a line each: who waits for whom, which calls
// are open, or what kept an actor from meeting a deadline. The run may be nil.
func (t Teller) Details(run *trace.Trace, f *trace.Fault) []string {
	var lines []string
	if run != nil {
		for _, w := range f.Cycle {
			state := run.Last().After
			lines = append(lines, t.Name(state, w.Actor)+" waits for "+t.Name(state, w.For)+at(w.Place, f.Place))
		}
	}
	lines = append(First(lines, t.Items), t.stack(f)...)
	if run != nil && f.Kind == trace.Deadline {
		lines = append(lines, First(t.busy(run), t.Items)...)
	}
	return lines
}

// at gives a line, and its file if that is not the fault's.
func at(place, fault source.Place) string {
	switch {
	case place.Line == 0:
		return ""
	case place.File != fault.File && fault.File != "":
		return fmt.Sprintf(", at line %d of %s", place.Line, Clip(filepath.Base(place.File), 60))
	}
	return fmt.Sprintf(", at line %d", place.Line)
}

// stack lists the open calls, the innermost first. A recursion takes one line.
func (t Teller) stack(f *trace.Fault) []string {
	var lines []string
	for i := 0; i < len(f.Stack); {
		call, first, verb := f.Stack[i], i, "called from "
		for i < len(f.Stack) && f.Stack[i] == call {
			i++
		}
		if first == 0 {
			verb = "in "
		}
		line := verb + Clip(call.Func, t.Value) + at(call.Place, f.Place)
		if i-first > 1 {
			line += " (" + Count(i-first, "time") + ")"
		}
		lines = append(lines, line)
	}
	return tell(t, lines, func(line string) string { return line })
}

// busy lists the delays that held an actor while the message that it is too late for waited.
func (t Teller) busy(run *trace.Trace) []string {
	last := run.Last()
	times := last.Message.Times
	if times == nil {
		return nil
	}
	if times.Arrival > times.Deadline {
		return []string{fmt.Sprintf("the message arrived at %d, which is after its deadline", times.Arrival)}
	}
	var lines []string
	for i := range run.Steps[:len(run.Steps)-1] {
		s := &run.Steps[i]
		if until := t.busyUntil(s); s.Actor == last.Actor && until > max(s.Time, times.Arrival) {
			lines = append(lines, fmt.Sprintf("%s was busy with %s from %d to %d (step %d)",
				t.Who(s), Clip(s.Message.Name, t.Value), s.Time, until, t.Skipped+i+1))
		}
	}
	if len(lines) == 1 {
		return nil // the fault's own message names the last delay
	}
	slices.Reverse(lines) // the last delay matters most
	return lines
}

// busyUntil returns when the delays of an actor's step end.
func (t Teller) busyUntil(s *trace.Step) int64 {
	switch {
	case s.Actor < 0:
		return s.Time
	case t.Time == ir.TimeGlobal && s.After[s.Actor].Handling != "":
		return s.After[s.Actor].Resumes
	}
	return s.Time + s.Elapsed
}

// Reads returns a test of whether the property that a run violates reads a variable of an actor.
func Reads(r record.Record) func(a *trace.Actor, variable string) bool {
	type key struct{ owner, variable string }
	byActor, byClass, p := map[key]bool{}, map[key]bool{}, r.Model.Program
	note := func(e ir.Expr) {
		switch e := e.(type) {
		case *ir.Load:
			if e.Space == ir.State {
				byActor[key{p.Name(e.Instance), p.ClassOf(e.Instance).Vars[e.Var].Name}] = true
			}
		case *ir.Field:
			for _, class := range e.Classes {
				byClass[key{p.Classes[class].Name, p.Classes[class].Vars[e.Var].Name}] = true
			}
		}
	}
	for _, property := range r.Model.Properties {
		if r.Violation != nil && property.Name == r.Violation.Property {
			ir.Walk(property.Condition, note)
			property.Formula.Walk(func(f *ir.Formula) { ir.Walk(f.Atom, note) })
		}
	}
	return func(a *trace.Actor, variable string) bool {
		return variable != "" && (byActor[key{a.Name, variable}] || byClass[key{a.Class, variable}])
	}
}
