package vm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"acton/internal/ir"
)

// randomCode works on registers 0 to 15. Register 16 holds an address, and only opIndex writes it.
func randomCode(r *rand.Rand) []instr {
	const size, address, zero = 24, 16, 17
	code := make([]instr, size+1)
	for pc := range int32(size) {
		in := instr{op: opcode(r.IntN(int(opAddIfLt) + 1)), a: r.Int32N(12), b: r.Int32N(12), c: r.Int32N(16), d: 1 + r.Int32N(4), e: r.Int32N(16), pc: pc}
		switch {
		case in.op == opIndex:
			in.a, in.b, in.e = address, zero, r.Int32N(5)
		case in.op == opGetAt:
			in.b = address
		case in.op == opPutAt:
			in.a = address
		case in.op >= opJump:
			in.c = r.Int32N(size + 1)
			in.e = int32(ir.Truth(in.c <= pc))
		}
		code[pc] = in
	}
	code[size] = instr{op: opReturn, pc: size}
	return code
}

func TestMachineCodeDoesWhatTheInterpreterDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	values := []ir.Value{0, 1, 1, 2, 2, 3, 0, -1, -3, 7, 1000, math.MinInt32, math.MaxInt32}
	ended, tired := 0, 0
	for range 3000 {
		code := randomCode(r)
		n := translate(code)
		if n == nil {
			t.Skip("this system does not let a program run code that it has made")
		}
		for range 10 {
			want := make([]ir.Value, 18)
			for i := range 16 {
				want[i] = values[r.IntN(len(values))]
			}
			got, from, fuel := slices.Clone(want), r.Int32N(int32(len(code))), r.Int32N(6)
			wantPC, wantFuel := compute(code, want, from, fuel)
			if pc, left := n.compute(got, from, fuel); pc != wantPC || left != wantFuel || !slices.Equal(got, want) {
				t.Fatalf("from %d: stops at %d with %d and %v, want %d with %d and %v\n%+v", from, pc, left, got, wantPC, wantFuel, want, code)
			}
			ended, tired = ended+int(ir.Truth(code[wantPC].op == opReturn)), tired+int(ir.Truth(wantFuel < 0))
		}
	}
	if ended < 1000 || tired < 1000 {
		t.Errorf("only %d runs ended, and %d ran out of fuel", ended, tired)
	}
}

func TestMachineCodeNarrowsIntegers(t *testing.T) {
	for _, to := range []ir.Kind{ir.Byte, ir.Short} {
		n := translate([]instr{{op: opConvert, b: 1, d: int32(ir.Int), e: int32(to)}, {op: opReturn, pc: 1}})
		for _, v := range []ir.Value{5, -5, 128, 255, -129, 40000, math.MinInt32} {
			if registers := []ir.Value{0, v}; n != nil {
				if pc, _ := n.compute(registers, 0, 0); pc != 1 || registers[0] != ir.Converted(ir.Int, to, v) {
					t.Errorf("%d becomes %d as kind %d", v, registers[0], to)
				}
			}
		}
	}
}
