// Package record holds a run together with its model, and the JSON that stores it.
//
// A stored run names actors and messages, never their numbers, so it still reads
// well and still replays after the model has been edited. It lists what each step
// did but only the last state, which keeps its size in step with its length.
// A trace file and the output of verify --json share these parts, and Read takes both.
package record

import (
	"acton/internal/result"
	"acton/internal/trace"
)

// Record is a run of a model.
type Record struct {
	Model     *result.Model
	Trace     *trace.Trace
	Violation *result.Violation // nil if nothing is wrong
	// Skipped counts the steps before Trace.Steps that were not kept.
	Skipped int
	// Stdin says that reads took standard input, and were no choices.
	Stdin bool
}

// Loop returns how many steps come before a lasso's cycle, or -1.
func (r Record) Loop() int {
	if r.Violation == nil {
		return -1
	}
	return r.Violation.Loop
}
