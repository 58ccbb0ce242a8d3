// Package judge says what is wrong at the end of one run.
//
// Single runs, replays and the list of outcomes all ask here, with the monitor that
// a search uses, so they word a violation as verify does.
package judge

import (
	"acton/internal/machine"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/properties"
)

// Run returns the violation with the run as its trace, or nil. A step that outran a limit is none.
func Run(monitor *properties.Monitor, run *machine.Run) *result.Violation {
	fault, stop := run.Trace().Last().Fault, len(run.Enabled()) == 0
	if fault == nil {
		if v := monitor.Blame(run.Vars, stop); v != nil {
			v.Trace = run.Trace()
			return v
		}
		if stop && !monitor.AllowsStop() {
			fault = new(run.Deadlock())
		}
	}
	if fault == nil || fault.Kind == trace.Limit {
		return nil
	}
	return &result.Violation{Fault: *fault, Trace: run.Trace(), Loop: -1}
}
