package simulate

import (
	"acton/internal/result"
	"acton/internal/trace"
	"acton/properties"
	"acton/semantics"
)

// Violation says what is wrong at the end of a run, with the run as its trace, or returns nil.
// A step that outran a limit is no violation. Every job asks here, so all word one alike.
func Violation(monitor *properties.Monitor, run *semantics.Run) *result.Violation {
	fault, stop := run.Trace().Last().Fault, len(run.Enabled()) == 0
	if fault == nil {
		if v := monitor.Blame(run.Vars, stop); v != nil {
			v.Trace = run.Trace()
			return v
		}
		if monitor.Deadlocked(run.Vars, stop) {
			fault = new(run.Deadlock())
		}
	}
	if fault == nil || fault.Kind == trace.Limit {
		return nil
	}
	return &result.Violation{Fault: *fault, Trace: run.Trace(), Loop: -1}
}
