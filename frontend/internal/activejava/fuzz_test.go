package activejava_test

import (
	"context"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"acton/frontend"
	"acton/internal/ir"
	"acton/internal/source"
	"acton/semantics"
)

func samples(t testing.TB) []string {
	return slices.Concat(glob(t, "testdata/*/*.ajava"), glob(t, "../../../cmd/acton/testdata/cases/activejava/*.ajava"))
}

func FuzzActiveJava(f *testing.F) {
	for _, path := range samples(f) {
		f.Add(read(f, path))
	}
	f.Fuzz(soundOrRefused)
}

// Changing whole words reaches the checker far more often than changing bytes does.
func FuzzWords(f *testing.F) {
	word := regexp.MustCompile(`(?s)(?://[^\n]*|\w+|[-+=<>&|!]+|.)\s*`)
	var programs [][]string
	for _, path := range samples(f) {
		programs = append(programs, word.FindAllString(read(f, path), -1))
	}
	for seed := range uint64(len(programs)) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		r, words := rand.New(rand.NewPCG(seed, 1)), programs[seed%uint64(len(programs))]
		for range 20 {
			changed := slices.Clone(words)
			for range 1 + r.IntN(2) {
				i, other := r.IntN(len(words)), words[r.IntN(len(words))]+" "
				changed[i] = []string{"", other, other, other + words[i]}[r.IntN(4)]
			}
			soundOrRefused(t, strings.Join(changed, ""))
		}
	})
}

// soundOrRefused holds a program that compiles to what package ir promises, and runs it for some steps.
func soundOrRefused(t *testing.T, text string) {
	defer func() {
		if failure := recover(); failure != nil || t.Failed() {
			t.Log(text)
			if failure != nil {
				panic(failure)
			}
		}
	}()
	p, diagnostics := frontend.Compile("m.ajava", []byte(text), frontend.Options{CheckOnly: true, Settings: ir.Settings{Args: []string{"1"}}})
	if (p == nil) != diagnostics.Failed() || slices.ContainsFunc(diagnostics, inLibrary) {
		t.Fatalf("program %v with diagnostics %v", p, diagnostics)
	}
	if p == nil {
		return
	}
	for _, class := range p.Classes {
		for _, fn := range class.Funcs {
			wellTyped(t, p, class, fn)
		}
	}
	for i, in := range p.Instances {
		wellTyped(t, p, p.ClassOf(i), in.Start)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Second/10) // A changed program may loop.
	defer cancel()
	first := func(int) int { return 0 }
	run, err := semantics.NewMachine(p, p.Defaults).Begin(ctx, first)
	for steps := 0; err == nil && steps < 100 && len(run.Enabled()) > 0; steps++ {
		_, err = run.Step(ctx, run.Enabled()[steps%len(run.Enabled())], first)
	}
}

func wantKind(t *testing.T, root ir.Expr, want ir.Kind) {
	t.Helper()
	if root.Type().Kind != want {
		t.Fatalf("%#v has kind %v, want %v", root, root.Type().Kind, want)
	}
	ir.Walk(root, func(e ir.Expr) {
		switch e := e.(type) {
		case *ir.Binary:
			if k := e.X.Type().Kind; k != e.Y.Type().Kind || k == ir.Object {
				t.Fatalf("%#v has the wrong operands", e)
			}
		case *ir.Cond:
			if e.If.Type().Kind != ir.Bool || e.Then.Type().Kind != e.Else.Type().Kind {
				t.Fatalf("%#v has the wrong operands", e)
			}
		case *ir.Builtin:
			if e.Func.Writes && e != root {
				t.Fatalf("%s writes inside an expression", e.Func.Name)
			}
		}
	})
}

func wellTyped(t *testing.T, p *ir.Program, class *ir.Class, fn *ir.Func) {
	for _, in := range fn.Code {
		if in.Span.File != p.File || slices.ContainsFunc(in.Targets, func(pc int) bool { return pc > len(fn.Code) }) {
			t.Fatalf("%s: %+v has no place in the program, or a target out of range", fn.Name, in)
		}
		for _, e := range in.Reads() {
			wantKind(t, e, e.Type().Kind)
		}
		switch in.Code {
		case ir.Assign:
			wantKind(t, in.X, in.Dst.VarType.Kind)
		case ir.Branch:
			wantKind(t, in.X, ir.Bool)
		case ir.Send:
			wantKind(t, in.X, ir.Actor)
			for i, param := range p.Messages[in.Index].Params {
				wantKind(t, in.Args[i], param.Kind)
			}
		case ir.Call:
			for i, param := range class.Funcs[in.Index].Locals[:class.Funcs[in.Index].Params] {
				wantKind(t, in.Args[i], param.Type.Kind)
			}
		}
	}
}

// inLibrary reports whether an error is placed where the user cannot look.
func inLibrary(d source.Diagnostic) bool { return d.Place.File != "m.ajava" }
