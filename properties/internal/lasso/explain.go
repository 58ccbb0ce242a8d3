package lasso

import (
	"fmt"
	"slices"
	"strings"

	"acton/internal/ir"
)

const (
	// maxClauses keeps an explanation to one sentence that can be read.
	maxClauses = 3
	// maxExplained bounds the values that an explanation may compute.
	maxExplained = 1 << 29
)

// Explain says in a clause why a formula is false on the run.
func (l Lasso) Explain(f *ir.Formula, truth Truth) string {
	if n := size(f); n*n > maxExplained/l.positions() {
		return "it is false on this run"
	}
	clauses := explainer{l, truth}.why(f, 0, false)
	if len(clauses) > maxClauses {
		// In an implication, the assumptions come first and the broken promise last.
		return "among other things, " + clauses[len(clauses)-1]
	}
	return strings.Join(clauses, ", and ")
}

type explainer struct {
	Lasso
	truth Truth
}

// why returns the facts that give f its value at a position.
func (e explainer) why(f *ir.Formula, at int, value bool) []string {
	switch f.Op {
	case ir.Atom:
		return []string{fmt.Sprintf("%s is %t %s", quoted(f), value, moment(at))}
	case ir.Negation:
		return e.why(f.X, at, !value)
	case ir.Next:
		return e.why(f.X, e.after(at), value)
	case ir.Conjunction, ir.Disjunction:
		if value == (f.Op == ir.Conjunction) {
			return append(e.why(f.X, at, value), e.why(f.Y, at, value)...)
		}
		if e.values(f.X, e.truth)[at] == value {
			return e.why(f.X, at, value)
		}
		return e.why(f.Y, at, value)
	case ir.Always, ir.Eventually:
		if value == (f.Op == ir.Always) {
			return []string{forever(f.X, at, value)}
		}
		return e.why(f.X, e.first(f.X, at, value), value)
	}
	if value {
		return []string{fmt.Sprintf("%s is true %s", quoted(f), moment(at))}
	}
	broken, awaited := f.X, f.Y
	if f.Op == ir.Release {
		broken, awaited = f.Y, f.X
	}
	end := e.first(broken, at, false)
	if end < 0 || f.Op == ir.Until && e.first(awaited, at, true) < 0 {
		return []string{forever(awaited, at, false)}
	}
	clauses := e.why(broken, end, false)
	wait := fmt.Sprintf("the wait for %s that began %s is not over", quoted(awaited), moment(at))
	return slices.Concat(clauses, []string{wait})
}

// first returns the first position from one on at which f has a value, or -1.
func (e explainer) first(f *ir.Formula, from int, value bool) int {
	values := e.values(f, e.truth)
	for _, start := range []int{from, e.Loop} {
		if i := slices.Index(values[start:], value); i >= 0 {
			return start + i
		}
	}
	return -1
}

// forever says that f has a value at every position from one on.
func forever(f *ir.Formula, from int, value bool) string {
	switch {
	case f.Op == ir.Negation:
		return forever(f.X, from, !value)
	case f.Op == ir.Always && !value, f.Op == ir.Eventually && value:
		return fmt.Sprintf("%s is %t again and again", quoted(f.X), value)
	case f.Op == ir.Always, f.Op == ir.Eventually:
		return forever(f.X, from, value)
	case from > 0:
		return fmt.Sprintf("%s stays %t for ever after step %d", quoted(f), value, from)
	}
	return fmt.Sprintf("%s is never %t on this run", quoted(f), !value)
}

func moment(position int) string {
	if position == 0 {
		return "in the initial state"
	}
	return fmt.Sprintf("after step %d", position)
}

func quoted(f *ir.Formula) string {
	return "'" + strings.Join(strings.Fields(f.Span.Text()), " ") + "'"
}
