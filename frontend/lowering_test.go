package frontend

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"acton/internal/ir"
)

// listing writes out all of a program that a checkpoint of format 1 depends on.
func listing(p *ir.Program) string {
	var text strings.Builder
	line := func(parts ...any) { fmt.Fprintln(&text, parts...) }
	variables := func(vars []ir.Var) {
		for _, v := range vars {
			line("var", v.Type.Kind, v.Type.Dims, v.Known)
		}
	}
	expression := func(e ir.Expr) {
		switch fmt.Fprintf(&text, "%T ", e); e := e.(type) {
		case *ir.Const:
			line(e.Kind, e.Value)
		case *ir.Load:
			line(e.Space, e.Var, len(e.Indexes))
		case *ir.Unary:
			line(e.Op)
		case *ir.Binary:
			line(e.Op)
		case *ir.Convert:
			line(e.To)
		case *ir.Is:
			line(e.Classes)
		}
	}
	function := func(f *ir.Func) {
		line("func", f.Params)
		variables(f.Locals)
		for _, in := range f.Code {
			if line("instr", in.Code, in.Index, in.Targets); in.Dst != nil {
				ir.Walk(in.Dst, expression)
			}
			for _, e := range in.Reads() {
				ir.Walk(e, expression)
			}
		}
	}
	line(fmt.Sprintf("%t %q", p.KeepsSlot, p.Strings))
	for _, m := range p.Messages {
		line("message", m.Name)
		for _, t := range m.Params {
			line(t.Kind, t.Dims)
		}
	}
	for _, class := range p.Classes {
		line("class", class.Capacity, class.Handlers)
		variables(class.Vars)
		for _, f := range class.Funcs {
			function(f)
		}
	}
	for _, in := range p.Instances {
		if line("instance", in.Class, in.Bindings); in.Start != nil {
			function(in.Start)
		}
	}
	return text.String()
}

func fingerprint(data []byte) string { return fmt.Sprintf("%.8x", sha256.Sum256(data)) }

// A checkpoint of format 1 names its model by a digest of the lowered code, so a change to the
// lowering of an old model makes its checkpoints useless. Each line of testdata/lowering.txt was
// recorded with the release that wrote that format. It has the fingerprint of a listing, and the
// model's path. If a model itself is changed on purpose, remove its line.
func TestOldModelsAreLoweredAsReleased(t *testing.T) {
	for line := range strings.Lines(string(read(t, "testdata/lowering.txt"))) {
		want, path, _ := strings.Cut(strings.TrimSpace(line), " ")
		p := compile(t, path, string(read(t, filepath.Join("..", path))))
		if got := fingerprint([]byte(listing(p))); got != want {
			t.Errorf("%s is no longer lowered as it was", path)
		}
	}
}
