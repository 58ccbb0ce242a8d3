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

// Explain says in a clause why a formula is false on a run. What cases returns for a false
// atom and a state is added to the words about it.
func (c *Checker) Explain(r Run, f *ir.Formula, cases func(atom ir.Expr, state uint32) string) string {
	if n := size(f); n*n > maxExplained/r.positions() {
		return "it is false on this run"
	}
	clauses := explainer{r, c, cases}.why(f, 0, false)
	if len(clauses) > maxClauses {
		// In an implication, the assumptions come first and the broken promise last.
		return "among other things, " + clauses[len(clauses)-1]
	}
	return strings.Join(clauses, ", and ")
}

type explainer struct {
	Run
	checker *Checker
	cases   func(atom ir.Expr, state uint32) string
}

// why returns the facts that give f its value at a position.
func (e explainer) why(f *ir.Formula, at int, value bool) []string {
	if at < 0 { // only if the budget ran out, so that values are unknown
		return []string{"it is false on this run"}
	}
	clauses := e.facts(f, at, value)
	if f.Binding != "" && !strings.HasPrefix(clauses[0], "for ") {
		clauses[0] = "for " + f.Binding + ", " + clauses[0]
	}
	return clauses
}

func (e explainer) facts(f *ir.Formula, at int, value bool) []string {
	switch f.Op {
	case ir.Atom:
		if value {
			return []string{fmt.Sprintf("%s is true %s", quoted(f), moment(at))}
		}
		return []string{fmt.Sprintf("%s is false %s%s", quoted(f), moment(at), e.cases(f.Atom, e.Path[at].To))}
	case ir.Negation:
		return e.why(f.X, at, !value)
	case ir.Next:
		return e.why(f.X, e.after(at), value)
	case ir.Conjunction, ir.Disjunction:
		if value == (f.Op == ir.Conjunction) {
			return append(e.why(f.X, at, value), e.why(f.Y, at, value)...)
		}
		if e.checker.values(e.Run, f.X)[at] == truthOf(value) {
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
	if end < 0 || f.Op == ir.Until && e.Loop != NoLoop && e.first(awaited, at, true) < 0 {
		return []string{forever(awaited, at, false)}
	}
	clauses := e.why(broken, end, false)
	wait := fmt.Sprintf("the wait for %s that began %s is not over", quoted(awaited), moment(at))
	return slices.Concat(clauses, []string{wait})
}

// first returns the first position from one on at which f has a value, or -1.
func (e explainer) first(f *ir.Formula, from int, value bool) int {
	values := e.checker.values(e.Run, f)
	for _, start := range []int{from, e.Loop} {
		if start == NoLoop {
			break
		}
		if i := slices.Index(values[start:], truthOf(value)); i >= 0 {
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
