package words

import (
	"fmt"
	"slices"
	"strings"

	"acton/internal/trace"
)

// Changes words the variables that a step changed. Of a long array it gives the changed elements.
func (t Teller) Changes(s *trace.Step) []string {
	var changes []trace.Change
	for _, c := range s.Changes {
		if c.Name != "" {
			changes = append(changes, t.Narrow(c)...)
		}
	}
	return tell(t, changes, func(c trace.Change) string {
		name := Clip(c.Name, t.Value)
		if c.Actor != s.Actor {
			name = t.Name(s.After, c.Actor) + "." + name
		}
		if IsStart(s) || slices.Contains(s.Made, c.Actor) {
			return name + " = " + Clip(c.New, t.Value)
		}
		before, after := differing(c.Old, c.New, t.Value)
		return name + ": " + before + " → " + after
	})
}

// differing clips two long values so that the place where they first differ stays in view.
func differing(a, b string, n int) (string, string) {
	x, y, same := []rune(a), []rune(b), 0
	for same < min(len(x), len(y)) && x[same] == y[same] {
		same++
	}
	if skip := same - n/3; skip > 0 && max(len(x), len(y)) > n {
		return "…" + Clip(string(x[skip:]), n-1), "…" + Clip(string(y[skip:]), n-1)
	}
	return Clip(a, n), Clip(b, n)
}

// Narrow splits the change of an array that is too long to show into changes of its elements.
func (t Teller) Narrow(c trace.Change) []trace.Change {
	before, after := elements(c.Old), elements(c.New)
	if max(len(c.Old), len(c.New)) <= t.Value/2 || len(after) == 0 || len(before) != len(after) {
		return []trace.Change{c}
	}
	var changes []trace.Change
	for i := range after {
		if before[i] != after[i] {
			element := trace.Change{Actor: c.Actor, Name: fmt.Sprintf("%s[%d]", c.Name, i), Old: before[i], New: after[i]}
			changes = append(changes, t.Narrow(element)...)
		}
	}
	return changes
}

// elements splits an array's literal. It gives none where quoted text or another container could hold a comma or a bracket.
func elements(literal string) []string {
	if !strings.HasPrefix(literal, "[") || !strings.HasSuffix(literal, "]") || strings.ContainsAny(literal, `"'({<`) {
		return nil
	}
	var items []string
	depth, from := 0, 1
	for i, r := range literal {
		switch r {
		case '[':
			depth++
		case ']':
			depth--
		}
		if depth == 0 || depth == 1 && r == ',' {
			items, from = append(items, strings.TrimSpace(literal[from:i])), i+1
		}
	}
	return items
}
