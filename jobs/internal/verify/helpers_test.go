package verify

import (
	"os"
	"path/filepath"
	"testing"

	"acton/frontend"
	"acton/internal/ir"
	"acton/internal/result"
)

func compile(t testing.TB, name, text string) *ir.Program {
	t.Helper()
	p, diagnostics := frontend.Compile(name, []byte(text), frontend.Options{})
	if p == nil {
		t.Fatalf("%v\n%s", diagnostics, text)
	}
	return p
}

// load compiles a file of the repository.
func load(t testing.TB, path string) *ir.Program {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("..", "..", "..", path))
	if err != nil {
		t.Fatal(err)
	}
	return compile(t, path, string(text))
}

func property(t testing.TB, p *ir.Program, kind ir.PropertyKind, text string) ir.Property {
	t.Helper()
	checked, diagnostics := frontend.Property(p, kind, text, "", nil)
	if diagnostics.Failed() {
		t.Fatal(diagnostics)
	}
	return checked
}

func run(t testing.TB, request result.Request) *result.Result {
	t.Helper()
	r, err := Run(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func allReductions() result.Reductions {
	return result.Reductions{Sender: true, Dead: true, Order: true, Symmetry: true}
}
