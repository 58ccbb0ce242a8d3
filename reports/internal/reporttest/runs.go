package reporttest

import (
	"slices"
	"testing"

	"acton/examples"
	"acton/frontend"
	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/semantics"
)

// Markup is text that means something to HTML, JavaScript, templates or Mermaid.
const Markup = `</script><img src=x onerror=alert(1)><!-- 'q' \ {{.}} ${x} &amp; #35; %% $$x$$; <br/> سلام`

// Speaker is a model that prints, stores and sends Markup, and then fails with it.
const Speaker = `// "` + Markup + `"
actor Speaker(2) {
    knownactors { }
    actorvars { string last; }
    msghandler initial() { self.say("` + Markup + `"); }
    msghandler say(string text) {
        last = text;
        print(text);
        assert(false, "` + Markup + `");
    }
}
main { Speaker speaker():(); }
`

// Example returns the text of a file in examples/.
func Example(t *testing.T, name string) string {
	t.Helper()
	for _, example := range examples.All() {
		for _, file := range example.Files {
			if file.Name == name {
				return string(file.Data)
			}
		}
	}
	t.Fatalf("there is no example %s", name)
	return ""
}

// Run compiles a model, and lets the named actors take a step each, with the first alternative of every choice.
func Run(t *testing.T, name, text string, actors ...string) (*ir.Program, *trace.Trace) {
	t.Helper()
	p, diagnostics := frontend.Compile(name, []byte(text), frontend.Options{})
	if p == nil {
		t.Fatal(diagnostics)
	}
	first := func(int) int { return 0 }
	run, err := semantics.NewMachine(p, p.Defaults).Begin(t.Context(), first)
	if err != nil {
		t.Fatal(err)
	}
	for _, actor := range actors {
		index := slices.IndexFunc(p.Instances, func(i ir.Instance) bool { return i.Name == actor })
		if _, err := run.Step(t.Context(), index, first); err != nil {
			t.Fatal(err)
		}
	}
	return p, run.Trace()
}

// Ticker is a model that counts and prints for ever, in two steps a round.
const Ticker = `actor Ticker(1) {
    knownactors { }
    actorvars { int n; }
    msghandler initial() { self.tick(); }
    msghandler tick() { n = n + 1; print(n); self.tick(); }
}
main { Ticker ticker():(); }
`

// Record joins a run with its program's default settings. The violation may be nil.
func Record(p *ir.Program, run *trace.Trace, v *result.Violation) record.Record {
	return record.Record{Model: &result.Model{Program: p, Settings: p.Defaults}, Trace: run, Violation: v}
}
