package reports

import (
	"bufio"
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"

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

	labels := make([]string, len(m.Labels))
	for i := range m.Labels {
		label, fault := &m.Labels[i], ""
		if label.Fault != nil {
			fault = " !" + string(label.Fault.Kind)
		}
		labels[i] = aldebaranLabel(words.Move(m.Model.Program, label), fault)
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

// longestLabel is the most characters that CADP takes in a label, with its two quotes.
const longestLabel = 5000

// aldebaranLabel writes a step in printable ASCII, as CADP asks. Readers also end a label at the next
// quote, and mCRL2 splits it at a bar. A label that is too long keeps its start, and ends in a digest
// of the whole, so that different steps keep different labels. The suffix is always kept.
func aldebaranLabel(step, suffix string) string {
	const digestSize = 16
	room := longestLabel - len(`""`) - len(suffix)
	var label []byte
	cut := 0 // the end of the last whole character that leaves room for the digest
	for _, r := range step {
		switch {
		case r == '\\':
			label = append(label, `\\`...)
		case r == '"', r == '|', r < ' ', r == 0x7f:
			label = fmt.Appendf(label, `\x%02x`, r)
		case r > 0xffff:
			label = fmt.Appendf(label, `\U%08x`, r)
		case r > 0x7f:
			label = fmt.Appendf(label, `\u%04x`, r)
		default:
			label = append(label, byte(r))
		}
		if len(label) > room {
			sum := sha256.Sum256([]byte(step))
			return fmt.Sprintf("%s...#%x%s", label[:cut], sum[:digestSize], suffix)
		}
		if len(label) <= room-len("...#")-2*digestSize {
			cut = len(label)
		}
	}
	return string(label) + suffix
}
