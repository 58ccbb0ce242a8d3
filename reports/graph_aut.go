package reports

import (
	"bufio"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"acton/internal/graph"
	"acton/internal/graph/statemap"
	"acton/reports/internal/words"
)

// writeAldebaran writes the format of CADP and mCRL2. It has one initial state, numbered 0, and every
// transition has a target. So several starts get a root before all other states, and failing steps a sink after them.
func writeAldebaran(ctx context.Context, w *bufio.Writer, m *statemap.Map) error {
	fails := func(e graph.Edge) bool { return e.To == graph.Failed }
	var starts []graph.Edge
	var shift uint64
	if len(m.Starts) != 1 || fails(m.Starts[0]) {
		starts, shift = m.Starts, 1
	}
	sink := uint64(m.States) + shift
	states := sink
	if slices.ContainsFunc(starts, fails) || slices.ContainsFunc(m.Edges, fails) {
		states++
	}
	fmt.Fprintf(w, "des (0,%d,%d)\n", len(starts)+len(m.Edges), states)

	// Readers end a label at the next quote, and mCRL2 splits it at a bar.
	escapes := strings.NewReplacer(`\`, `\\`, `"`, `\x22`, "|", `\x7c`)
	labels := make([]string, len(m.Labels))
	for i := range m.Labels {
		label := &m.Labels[i]
		labels[i] = words.Visible(escapes.Replace(words.Move(m.Model.Program, label)))
		if label.Fault != nil {
			labels[i] += " !" + string(label.Fault.Kind)
		}
	}
	var text []byte
	write := func(from uint64, edges []graph.Edge) error {
		text = text[:0]
		for _, e := range edges {
			to := uint64(e.To) + shift
			if fails(e) {
				to = sink
			}
			text = append(strconv.AppendUint(append(text, '('), from, 10), `,"`...)
			text = append(append(text, labels[e.Label]...), `",`...)
			text = append(strconv.AppendUint(text, to, 10), ")\n"...)
		}
		_, err := w.Write(text)
		return err
	}
	if err := write(0, starts); err != nil {
		return err
	}
	return eachState(ctx, m, func(state uint32) error { return write(uint64(state)+shift, m.Steps(state)) })
}
