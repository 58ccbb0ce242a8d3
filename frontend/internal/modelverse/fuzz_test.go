package modelverse_test

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/source"
	"acton/jobs"
)

// Any text is refused with an error that has a place, or is a program that the machine can run.
func FuzzModelverse(f *testing.F) {
	for _, statements := range []string{
		`Integer n ; n = input() ; while n > 0 and not n == 5: ; 	n = n - 1 ; 	if n % 2 == 0: ; 		continue ; 	elif n < -3.5: ; 		break! ; 	else: ; 		output(n)`,
		`Element f ; f = ?(half, plus, set_pop, 'a\n', !If) ; output(f(input())) ; assert(f != True, "why")`,
		`Element d ; d = dict_add(create_node(), "k", string_split("a,b", ",")) ; output(d["k"][1] + cast_v2s(d)) ; set_pop(dict_keys(d))`,
	} {
		f.Add("Element shared = ?a/b\nFloat x = -1\n"+program(statements)+functions, `1..3, a, "b", 0.5`)
	}
	f.Fuzz(func(t *testing.T, text, input string) {
		m, err := jobs.Load(options(text, ir.Settings{Inputs: []string{input}}))
		if list, refused := errors.AsType[source.Diagnostics](err); refused {
			if !list.Failed() || list[0].Place.File == "" {
				t.Fatalf("refused without a place: %v", list)
			}
			return
		} else if err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		defer cancel()
		how := jobs.SimulateOptions{Scheduler: record.Random, Steps: 50, Stdin: strings.NewReader(""), Print: func(string) error { return nil }}
		if _, err := jobs.Simulate(ctx, m, how); err != nil {
			t.Fatal(err)
		}
	})
}
