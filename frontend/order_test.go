package frontend

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// world is what a random expression works on: an array, a state variable and a local.
type world [6]int32

const cells = 4

type fault struct{}

// term is an expression's text, and its meaning written directly in Go.
type term struct {
	text string
	eval func(*world) int32
}

func randomPlace(r *rand.Rand, depth int) (string, func(*world) *int32) {
	if i := r.IntN(3); i < 2 {
		return []string{"s", "v"}[i], func(w *world) *int32 { return &w[cells+i] }
	}
	index := randomTerm(r, depth-1)
	return "a[" + index.text + " & 3]", func(w *world) *int32 { return &w[index.eval(w)&3] }
}

func randomTerm(r *rand.Rand, depth int) term {
	if depth < 0 {
		n := r.Int32N(5)
		return term{fmt.Sprint(n), func(*world) int32 { return n }}
	}
	name, place := randomPlace(r, depth)
	if depth == 0 {
		return term{name, func(w *world) int32 { return *place(w) }}
	}
	x, y := randomTerm(r, depth-1-r.IntN(2)), randomTerm(r, depth-1-r.IntN(2))
	forms := []term{
		{"(X - Y)", func(w *world) int32 { return x.eval(w) - y.eval(w) }},
		{"(X * Y + 1)", func(w *world) int32 { return x.eval(w)*y.eval(w) + 1 }},
		{"(X / Y)", func(w *world) int32 { return divide(x.eval(w), y.eval(w)) }},
		{"(P = X)", func(w *world) int32 { p, v := place(w), x.eval(w); *p = v; return v }},
		{"(P -= X)", func(w *world) int32 { p := place(w); old := *p; old -= x.eval(w); *p = old; return old }},
		{"(P++)", func(w *world) int32 { p := place(w); *p++; return *p - 1 }},
		{"(--P)", func(w *world) int32 { p := place(w); *p--; return *p }},
		{"f(X, Y)", func(w *world) int32 { p, q := x.eval(w), y.eval(w); w[cells] += p; w[1]++; return q }},
		{"({X, Y}[s & 1])", func(w *world) int32 { return []int32{x.eval(w), y.eval(w)}[later(w)] }},
		{"(X > 1 ? Y : P)", func(w *world) int32 {
			if x.eval(w) > 1 {
				return y.eval(w)
			}
			return *place(w)
		}},
		{"(X > 1 && Y > 1 ? 1 : 0)", func(w *world) int32 { return bit(x.eval(w) > 1 && y.eval(w) > 1) }},
		{"((X > 1 || Y > 1) == true ? 1 : 0)", func(w *world) int32 { return bit(x.eval(w) > 1 || y.eval(w) > 1) }},
	}
	form := forms[r.IntN(len(forms))]
	return term{strings.NewReplacer("X", x.text, "Y", y.text, "P", name).Replace(form.text), form.eval}
}

// later is a call, so that Go reads s after the operands before it.
func later(w *world) int32 { return w[cells] & 1 }

func divide(a, b int32) int32 {
	if b == 0 {
		panic(fault{})
	}
	return a / b
}

func bit(b bool) int32 {
	if b {
		return 1
	}
	return 0
}

func (e term) outcome() (text string) {
	defer func() {
		if recover() != nil {
			text = "runtime"
		}
	}()
	w := &world{1, 2, 3, 4, 5, 6}
	value := e.eval(w)
	return "result=" + strings.ReplaceAll(fmt.Sprint(append(w[:], value)), " ", ", ")
}

func TestRandomSideEffectsHappenLeftToRight(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 1500 {
		e := randomTerm(r, 1+r.IntN(4))
		got := outcomes(t, compile(t, "m.rebeca", `reactiveclass A(1) {
			statevars { int[7] result; int[4] a; int s; }
			int f(int p, int q) { s += p; a[1]++; return q; }
			A() { a = {1, 2, 3, 4}; s = 5; int v = 6; int value = `+e.text+`; result = {a[0], a[1], a[2], a[3], s, v, value}; }
		} main { A a():(); }`))
		if want := e.outcome(); len(got) != 1 || !strings.HasPrefix(got[0], want) {
			t.Fatalf("%s gave %v, want %s", e.text, got, want)
		}
	}
}
