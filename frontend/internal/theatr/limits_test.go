package theatr

import (
	"fmt"
	"strings"
	"testing"

	"acton/frontend/internal/limit"
)

// numbered repeats a pattern, with # replaced by each number of a range and @ by the one before.
func numbered(pattern string, from, to int) string {
	var text strings.Builder
	for i := from; i <= to; i++ {
		text.WriteString(strings.ReplaceAll(strings.ReplaceAll(pattern, "#", fmt.Sprint(i)), "@", fmt.Sprint(i-1)))
	}
	return text.String()
}

func TestWhatFitsALimitCompilesAndWhatIsPastItGetsAnError(t *testing.T) {
	const deep = limit.Nesting - 10
	nested := func(open, inner, closer string, n int) string {
		return strings.Repeat(open, n) + inner + strings.Repeat(closer, n)
	}
	for name, c := range map[string]struct {
		most  int
		model func(n int) string
	}{
		"parentheses": {deep, func(n int) string { return "main(): print " + nested("(", "1", ")", n) }},
		"prefixes":    {deep, func(n int) string { return "main(): print " + nested("-", "1", "", n) }},
		"lambdas":     {deep, func(n int) string { return "main(): int k = 1; " + nested("() -> ", "k", "", n) }},
		"braces":      {deep, func(n int) string { return "main(): " + nested("{", "", "}", n) }},
		"conditions":  {deep, func(n int) string { return "main(): " + nested("if (true): ", "print 1", "", n) }},
		"types":       {deep, func(n int) string { return "main(): " + nested("List<", "int", ">", n) + " x" }},
		"operators":   {limit.Operators, func(n int) string { return "main(): int k; print " + nested("", "k", " + k", n) }},
		"methods":     {limit.Operators, func(n int) string { return "main(): print " + nested("", "[1]", ".add(1)", n) }},
		"structs": {deep, func(n int) string {
			return numbered("struct s@ { s# next }\n", 1, n) + fmt.Sprintf("struct s%d { }\nmain(): s0 s", n)
		}},
		"doubled tuples": {12, func(n int) string { return "main():\n int t0\n" + numbered(" Tuple t# = (t@, t@)\n", 1, n) }},
		"inferred results": {deep, func(n int) string {
			return numbered("func f@(): return f#()\n", 1, n) + fmt.Sprintf("func f%d(): return 1\nmain(): print f0()", n)
		}},
		"locals": {mostNestedLocals, func(n int) string { return "func f():\n f()\n" + numbered(" int v#\n", 1, n) + "main(): f()" }},
		"copies": {450, func(n int) string {
			return "func f():\n" + strings.Repeat(" print 1\n", 1000) + numbered("c#(): f()\n", 1, n) + "main():"
		}},
		"messages for classes": {690, func(n int) string { return numbered("c#():\n", 1, n) + "main():\n" + numbered(" m# | none\n", 1, n) }},
	} {
		t.Run(name, func(t *testing.T) {
			if _, diagnostics := compileText(c.model(c.most), Options{}); len(diagnostics) > 0 {
				t.Errorf("at the limit: %.300s", diagnostics.Error())
			}
			_, diagnostics := compileText(c.model(c.most+c.most/5), Options{})
			if len(diagnostics) != 1 || !strings.Contains(diagnostics[0].Message, "limit of") {
				t.Errorf("past the limit: %.300s", diagnostics.Error())
			}
		})
	}
}
