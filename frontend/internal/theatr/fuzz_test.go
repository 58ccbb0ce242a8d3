package theatr

import (
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/source"
)

func seeds(t testing.TB) []string {
	texts := slices.Collect(maps.Values(samples(t, "testdata/programs/*.th")))
	return slices.Sorted(slices.Values(slices.AppendSeq(texts, maps.Values(samples(t, "../../testdata/errors/*.th")))))
}

func FuzzTheatr(f *testing.F) {
	for _, text := range seeds(f) {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if file, _ := source.Decode("m.th", data); file != nil {
			soundOrRefused(t, file.Text)
		}
	})
}

// Changing whole words reaches the checker far more often than changing bytes does.
func TestAProgramWithWordsChangedIsSoundOrRefused(t *testing.T) {
	r, word := rand.New(rand.NewPCG(3, 4)), regexp.MustCompile(`(?s)(?:\w+|[-+=<>&|!]+|.) *`)
	accepted := 0
	for _, text := range seeds(t) {
		words := word.FindAllString(regexp.MustCompile(`//.*`).ReplaceAllString(text, ""), -1)
		for range 400 {
			changed := slices.Clone(words)
			for range 1 + r.IntN(2) {
				i, other := r.IntN(len(words)), words[r.IntN(len(words))]
				changed[i] = []string{"", other, other, other + " " + words[i]}[r.IntN(4)]
			}
			if soundOrRefused(t, strings.Join(changed, "")) {
				accepted++
			}
		}
	}
	if accepted < 100 {
		t.Errorf("only %d programs were accepted, so the code of few was checked", accepted)
	}
}

// soundOrRefused reports whether a text compiles, and then checks that its code is well typed.
func soundOrRefused(t *testing.T, text string) bool {
	t.Helper()
	p, diagnostics := compileText(text, Options{CheckOnly: true})
	if diagnostics.Failed() {
		return false
	}
	if p == nil {
		t.Fatalf("no program and no error for\n%s", text)
	}
	sent := map[int]bool{}
	for _, class := range p.Classes {
		for _, f := range class.Funcs {
			for _, in := range f.Code {
				sent[in.Index] = sent[in.Index] || in.Code == ir.Send
			}
		}
	}
	for i, class := range p.Classes {
		c := &codeCheck{program: p, class: class}
		for _, c.fn = range class.Funcs {
			for _, in := range c.fn.Code {
				if c.instruction(&in); c.wrong {
					t.Fatalf("%+v in %s.%s is ill formed:\n%s", in, class.Name, c.fn.Name, text)
				}
			}
		}
		for m, message := range p.Messages {
			f, ok := class.Handlers[m]
			if ok {
				c.require(slices.EqualFunc(message.Params, class.Funcs[f].Locals[:class.Funcs[f].Params], func(t ir.Type, v ir.Var) bool { return t.Kind == v.Type.Kind }))
			}
			if c.wrong || !ok && sent[m] && i > 0 {
				t.Fatalf("%s has no fitting handler for %s:\n%s", class.Name, message.Name, text)
			}
		}
	}
	return true
}

type codeCheck struct {
	program *ir.Program
	class   *ir.Class
	fn      *ir.Func
	wrong   bool
}

func (c *codeCheck) require(holds bool) { c.wrong = c.wrong || !holds }

func kindOf(e ir.Expr) ir.Kind { return e.Type().Kind }

func (c *codeCheck) expr(e ir.Expr) {
	c.require(e != nil && !slices.Contains(ir.Operands(e), nil))
	switch e := e.(type) {
	case *ir.Load:
		vars := c.fn.Locals
		if e.Space == ir.State {
			vars = c.class.Vars
		}
		c.require(e.Instance == 0 && e.Var < len(vars) && vars[e.Var].Type.Kind == kindOf(e))
	case *ir.Binary:
		c.require(!c.wrong && kindOf(e.X) == kindOf(e.Y))
	case *ir.Convert:
		c.require(!c.wrong && (kindOf(e.X) != ir.Double || e.To != ir.Object) && (kindOf(e.X) != ir.Object || e.To != ir.Double))
	}
}

func (c *codeCheck) call(args []ir.Expr, f *ir.Func) {
	c.require(slices.EqualFunc(args, f.Locals[:f.Params], func(e ir.Expr, v ir.Var) bool { return kindOf(e) == v.Type.Kind }))
}

func (c *codeCheck) instruction(in *ir.Instr) {
	c.require(in.Span.File != nil && !slices.Contains(in.Args, nil) && !slices.ContainsFunc(in.Targets, func(pc int) bool { return pc > len(c.fn.Code) }))
	for _, e := range in.Reads() {
		ir.Walk(e, c.expr)
	}
	if in.Dst != nil {
		c.expr(in.Dst)
	}
	switch in.Code {
	case ir.Assign:
		c.require(kindOf(in.X) == kindOf(in.Dst))
	case ir.Branch, ir.Assert:
		c.require(kindOf(in.X) == ir.Bool)
	case ir.Send:
		params := c.program.Messages[in.Index].Params
		c.require(kindOf(in.X) == ir.Actor && slices.EqualFunc(in.Args, params, func(e ir.Expr, t ir.Type) bool { return kindOf(e) == t.Kind }))
	case ir.New:
		c.call(in.Args, c.program.Classes[in.Index].Funcs[in.Func])
	case ir.Call:
		c.call(in.Args, c.class.Funcs[in.Index])
		for _, last := range c.class.Funcs[in.Index].Code {
			c.require(last.Code != ir.Return || in.Dst == nil || last.X != nil && kindOf(last.X) == kindOf(in.Dst))
		}
	default:
	}
}
