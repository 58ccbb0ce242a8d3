package frontend

import (
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/properties"
	"acton/semantics"
)

func seed(f *testing.F, extension string) {
	for _, path := range glob(f, filepath.Join("testdata", "*", "*"+extension)) {
		f.Add(read(f, path))
	}
}

func fuzzModels(f *testing.F, extension string) {
	seed(f, extension)
	f.Fuzz(func(t *testing.T, data []byte) { soundOrRefused(t, "m"+extension, data) })
}

func soundOrRefused(t *testing.T, name string, data []byte) {
	p, diagnostics := Compile(name, data, Options{})
	if (p == nil) != diagnostics.Failed() {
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
		if in.Start != nil {
			wellTyped(t, p, p.ClassOf(i), in.Start)
		}
	}
	semantics.NewMachine(p, p.Defaults)
}

// Changing whole words reaches the checker far more often than changing bytes does.
func TestAModelWithWordsChangedIsSoundOrRefused(t *testing.T) {
	r, word := rand.New(rand.NewPCG(3, 4)), regexp.MustCompile(`(?s)(?:\w+|[-+=<>&|!]+|.) *`)
	for _, path := range slices.Concat(glob(t, "testdata/programs/*"), glob(t, "testdata/errors/*.[ar]*")) {
		words := word.FindAllString(string(read(t, path)), -1)
		for range 200 {
			changed := slices.Clone(words)
			for range 1 + r.IntN(2) {
				i, other := r.IntN(len(words)), words[r.IntN(len(words))]+" "
				changed[i] = []string{"", other, other, other + words[i]}[r.IntN(4)]
			}
			soundOrRefused(t, path, []byte(strings.Join(changed, "")))
		}
	}
}

func FuzzACTon(f *testing.F)  { fuzzModels(f, ".act") }
func FuzzAtalk(f *testing.F)  { fuzzModels(f, ".atk") }
func FuzzRebeca(f *testing.F) { fuzzModels(f, ".rebeca") }

func FuzzProperties(f *testing.F) {
	seed(f, ".property")
	f.Add([]byte(`property { define { d = a.grid[a.n] != {1, 2}; } LTL { L: G(d -> U(a.letters == "ok", (byte) b.n < LIMIT)); } }`))
	f.Add([]byte(`property { define { d(Cell c, int i) = c.peer.grid[i][PRIMES[c.n]] + c.word == "0hi"; }
		LTL { L: forall(Cell c, int i in 0..1: c == a || F(d(c, i) && count(Base b: b.n > 0) < max(i, abs(c.n)))); } }`))
	p := propertyModel(f)
	vars := begin(f, p).Vars
	f.Fuzz(func(t *testing.T, data []byte) {
		checked, _ := Properties(p, "m.property", data)
		if flag, diagnostics := Property(p, ir.LTL, string(data), "", nil); !diagnostics.Failed() {
			checked = append(checked, flag)
		}
		for _, property := range checked {
			for _, atom := range property.Atoms() {
				wellFormed(t, atom)
				properties.Compile(p, atom).Holds(vars)
			}
		}
	})
}

func sameType(t *testing.T, got, want ir.Type) {
	t.Helper()
	if got.Kind != want.Kind || !slices.Equal(got.Dims, want.Dims) {
		t.Fatalf("got the type %v, want %v", got, want)
	}
}

// wellFormed holds an expression to what package ir promises of it.
func wellFormed(t *testing.T, root ir.Expr) {
	ir.Walk(root, func(e ir.Expr) {
		switch e := e.(type) {
		case *ir.Load:
			for _, index := range e.Indexes {
				sameType(t, index.Type(), ir.Type{Kind: ir.Int})
			}
			return
		case *ir.Binary:
			sameType(t, e.X.Type(), e.Y.Type())
		case *ir.Cond:
			sameType(t, e.If.Type(), ir.Type{Kind: ir.Bool})
			sameType(t, e.Then.Type(), e.Else.Type())
		case *ir.Const, *ir.Self, *ir.Sender, *ir.Unary, *ir.Convert, *ir.Is, *ir.Builtin, *ir.Clock, *ir.Field, *ir.Lives:
		default:
			t.Fatalf("%T was not lowered", e)
		}
		sameType(t, e.Type(), ir.Type{Kind: e.Type().Kind})
	})
}

func wellTyped(t *testing.T, p *ir.Program, class *ir.Class, fn *ir.Func) {
	for _, in := range fn.Code {
		if in.Span.File == nil || slices.ContainsFunc(in.Targets, func(pc int) bool { return pc > len(fn.Code) }) {
			t.Fatalf("%+v has no place, or a target out of range", in)
		}
		for _, e := range in.Reads() {
			wellFormed(t, e)
		}
		for i, arg := range in.Args {
			switch in.Code {
			case ir.Send:
				sameType(t, arg.Type(), p.Messages[in.Index].Params[i])
			case ir.New:
				sameType(t, arg.Type(), p.Classes[in.Index].Funcs[in.Func].Locals[i].Type)
			case ir.ChooseRange:
				sameType(t, arg.Type(), ir.Type{Kind: ir.Int})
			default:
				sameType(t, arg.Type(), class.Funcs[in.Index].Locals[i].Type)
			}
		}
		if in.Code == ir.Assign {
			sameType(t, in.X.Type(), in.Dst.Type())
		}
	}
}
