package library

import (
	"math/big"
	"slices"
	"testing"

	"acton/internal/heap"
	"acton/internal/ir"
)

// edges returns the numbers around each size at which an Integer changes its form or a word overflows.
func edges() []*big.Int {
	var numbers []*big.Int
	for _, bits := range []uint{0, 2, 30, 31, 32, 53, 61, 62, 63, 64, 128, 200} {
		for delta := int64(-1); delta <= 1; delta++ {
			n := new(big.Int).Lsh(big.NewInt(1), bits)
			n.Add(n, big.NewInt(delta))
			numbers = append(numbers, n, new(big.Int).Neg(n))
		}
	}
	return numbers
}

// floored divides through exact fractions, which shares nothing with the code under test.
func floored(a, b *big.Int) *big.Int {
	fraction := new(big.Rat).SetFrac(a, b)
	return new(big.Int).Div(fraction.Num(), fraction.Denom())
}

func TestIntegersAreExactAndHaveOneFormAtEverySize(t *testing.T) {
	h := &heap.Heap{}
	value := func(n *big.Int) word {
		v, _ := integerConstant(n).Make(h)
		return v
	}
	for _, a := range edges() {
		if got, _ := negate(h, []word{value(a)}); !equal(h, got, value(new(big.Int).Neg(a))) {
			t.Errorf("-(%v) = %s", a, brief(h, got))
		}
		for _, b := range edges() {
			want := map[ir.Op]*big.Int{ir.Add: new(big.Int).Add(a, b), ir.Sub: new(big.Int).Sub(a, b), ir.Mul: new(big.Int).Mul(a, b)}
			if b.Sign() != 0 {
				want[ir.Div] = floored(a, b)
				want[ir.Rem] = new(big.Int).Sub(a, new(big.Int).Mul(b, want[ir.Div]))
			}
			for op, n := range want {
				got, err := Operator(op).Run(h, []word{value(a), value(b)})
				small := n.IsInt64() && heap.FitsInt(n.Int64())
				if text, _ := format(h, got, false, longestOutput); err != nil || text != n.String() || heap.IsInt(got) != small {
					t.Fatalf("%v %s %v = %s, %v; want %v", a, Symbol(op), b, text, err, n)
				}
			}
			order := a.Cmp(b)
			for op, holds := range map[ir.Op]bool{ir.Eq: order == 0, ir.Ne: order != 0, ir.Lt: order < 0, ir.Le: order <= 0, ir.Gt: order > 0, ir.Ge: order >= 0} {
				if got, _ := Operator(op).Run(h, []word{value(a), value(b)}); got != ir.Truth(holds) {
					t.Fatalf("comparison %d of %v and %v gives %d", op, a, b, got)
				}
			}
		}
	}
}

func TestSmallIntegersAllocateNothing(t *testing.T) {
	h, args := &heap.Heap{}, []word{heap.Int(-1 << 30), heap.Int(1<<30 + 7)}
	for _, op := range []ir.Op{ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Rem, ir.Neg, ir.Lt, ir.Eq} {
		run := Operator(op).Run
		if n := testing.AllocsPerRun(10, func() { _, _ = run(h, args) }); n > 0 || h.Words() > 0 {
			t.Errorf("operator %d allocates %v times, and leaves %d words", op, n, h.Words())
		}
	}
}

func TestATextGivesItsValues(t *testing.T) {
	for text, want := range map[string][]string{
		"":                              nil,
		" ":                             nil,
		`1..3, push, "101"`:             {"1", "2", "3", `"push"`, `"101"`},
		`-2..-1,007,-0,-0.0,1.50`:       {"-2", "-1", "7", "0", "0.0", "1.5"},
		`'a, "b"' , "it's\t\q\\"`:       {`"a, \"b\""`, `"it's\t\\q\\"`},
		`it's, two words, 1., .5, 1e3`:  {`"it's"`, `"two words"`, `"1."`, `".5"`, `"1e3"`},
		`true, True, !iF, !no, 1..x, -`: {`"true"`, "True", "!If", `"!no"`, `"1..x"`, `"-"`},
		"2305843009213693951..2305843009213693952": {"2305843009213693951", "2305843009213693952"},
	} {
		values, err := ParseValues(text, 10)
		var got []string
		for _, v := range values {
			got = append(got, v.String())
			if again, err := ParseConstant(v.String()); err != nil || !again.Same(v) {
				t.Errorf("%s does not read back", v)
			}
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s gives %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{",", "1,", "1,,2", `"a`, `"a"b`, `"a" "b"`, "3..1", "1..11", "1..10,1", "0..99999999999999999999999"} {
		if values, err := ParseValues(text, 10); err == nil {
			t.Errorf("%s gives %v", text, values)
		}
	}
}
