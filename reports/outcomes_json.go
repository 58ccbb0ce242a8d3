package reports

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strings"

	"acton/internal/record"
	"acton/internal/result"
	"acton/internal/trace"
)

type outcomesJSON struct {
	record.Header
	Exact       bool              `json:"exact"`
	States      int               `json:"states"`
	Transitions int               `json:"transitions"`
	Endless     *endlessJSON      `json:"endless,omitempty"`
	Diagnostics []diagnosticJSON  `json:"diagnostics,omitempty"`
	Violation   *record.Violation `json:"violation,omitempty"`
	Input       *string           `json:"input,omitempty"`
	Covers      string            `json:"covers,omitempty"`
}

// endingJSON follows the list, which a signal can cut short while it is being written.
type endingJSON struct {
	Complete bool   `json:"complete"`
	Reason   string `json:"reason,omitempty"`
}

type endlessJSON struct {
	Stem  string `json:"stem"`
	Cycle string `json:"cycle"`
}

type outcomeJSON struct {
	Output    string       `json:"output"`
	Schedules string       `json:"schedules"`
	Parts     *partingJSON `json:"parts,omitempty"`
	record.Run
}

type partingJSON struct {
	From int `json:"from"`
	Line int `json:"line"`
	Step int `json:"step"`
}

// OutcomesJSON writes the object that outcomes prints, with an outcome on each line.
func OutcomesJSON(ctx context.Context, w io.Writer, l *result.Outcomes) error {
	buffer, index := bufio.NewWriter(w), 0
	fmt.Fprintf(buffer, "{%s,\n\"outcomes\":[", members(outcomesJSON{
		Header: record.NewHeader(l.Model), Exact: l.Exact,
		States: l.Graph.States, Transitions: len(l.Graph.Edges), Endless: (*endlessJSON)(l.Endless),
		Diagnostics: newDiagnostics(l.Model.Warnings), Violation: record.NewViolation(l.Model, l.Violation),
		Input: failingInput(l.Model, l.Violation), Covers: coveredInputs(l.Model.Program),
	}))
	err := l.Traces(ctx, func(o *result.Outcome, t *trace.Trace) error {
		item, separator := outcomeJSON{Output: o.Output, Schedules: "infinite", Run: record.NewRun(t)}, ""
		if o.Schedules != nil {
			item.Schedules = o.Schedules.String()
		}
		if o.Parting != nil {
			item.Parts, separator = &partingJSON{From: index - 1, Line: o.Parting.Line, Step: o.Parting.Step}, ","
		}
		index++
		_, err := fmt.Fprintf(buffer, "%s\n%s", separator, marshal(item, ""))
		return err
	})
	if err != nil {
		return err
	}
	fmt.Fprintf(buffer, "\n],\n%s}\n", members(endingJSON{Complete: l.Complete(), Reason: strings.Join(reasons(l), "; ")}))
	return buffer.Flush()
}
