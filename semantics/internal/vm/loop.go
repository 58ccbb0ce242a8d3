package vm

import (
	"unsafe"

	"acton/internal/ir"
)

// word returns a register. The compiler made every fixed index, and the loop
// checks every computed one, so Go's own bounds checks would only cost time.
func word(regs unsafe.Pointer, index int32) *ir.Value {
	return (*ir.Value)(unsafe.Add(regs, int(index)*8))
}

func at(code unsafe.Pointer, index int32) *instr {
	return (*instr)(unsafe.Add(code, int(index)*int(unsafe.Sizeof(instr{}))))
}

// compute runs until the fuel is gone, or up to an instruction that faults or is
// not its own. It makes no calls, so that its state stays in machine registers.
func compute(code []instr, registers []ir.Value, pc, fuel int32) (stoppedAt, fuelLeft int32) {
	r, first := unsafe.Pointer(unsafe.SliceData(registers)), unsafe.Pointer(unsafe.SliceData(code))
	// The cursor is a pointer, because Go would work an index out anew for every operand.
	in := at(first, pc)
	for ; ; in = at(unsafe.Pointer(in), 1) {
	jumped:
		switch in.op {
		case opMove:
			*word(r, in.a) = *word(r, in.b)
			continue
		case opAdd:
			*word(r, in.a) = ir.Value(int32(*word(r, in.b) + *word(r, in.c)))
			continue
		case opSub:
			*word(r, in.a) = ir.Value(int32(*word(r, in.b) - *word(r, in.c)))
			continue
		case opMul:
			*word(r, in.a) = ir.Value(int32(*word(r, in.b) * *word(r, in.c)))
			continue
		case opDiv:
			y := int32(*word(r, in.c))
			if y == 0 {
				return in.pc, fuel
			}
			*word(r, in.a) = ir.Value(int32(*word(r, in.b)) / y)
			continue
		case opRem:
			x, y := int32(*word(r, in.b)), int32(*word(r, in.c))
			if y == 0 {
				return in.pc, fuel
			}
			if x < 0 || x >= y { // a counter that wraps seldom needs the division
				x %= y
			}
			*word(r, in.a) = ir.Value(x)
			continue
		case opGet:
			i := int32(*word(r, in.c))
			if uint32(i) >= uint32(in.d) {
				return in.pc, fuel
			}
			*word(r, in.a) = *word(r, in.b+i)
			continue
		case opAddGet:
			i := int32(*word(r, in.c))
			if uint32(i) >= uint32(in.d) {
				return in.pc, fuel
			}
			*word(r, in.a) = ir.Value(int32(*word(r, in.e) + *word(r, in.b+i)))
			continue
		case opPut:
			i := int32(*word(r, in.c))
			if uint32(i) >= uint32(in.d) {
				return in.pc, fuel
			}
			*word(r, in.a+i) = *word(r, in.b)
			continue
		case opIndex:
			i := int32(*word(r, in.c))
			if uint32(i) >= uint32(in.d) {
				return in.pc, fuel
			}
			*word(r, in.a) = *word(r, in.b) + ir.Value(i*in.e)
			continue
		case opGetAt:
			*word(r, in.a) = *word(r, int32(*word(r, in.b)))
			continue
		case opPutAt:
			*word(r, int32(*word(r, in.a))) = *word(r, in.b)
			continue
		case opJump:
		case opIfEq:
			if *word(r, in.a) != *word(r, in.b) {
				continue
			}
		case opIfNe:
			if *word(r, in.a) == *word(r, in.b) {
				continue
			}
		case opIfLt:
			if *word(r, in.a) >= *word(r, in.b) {
				continue
			}
		case opIfLe:
			if *word(r, in.a) > *word(r, in.b) {
				continue
			}
		case opAddIfLt:
			sum := ir.Value(int32(*word(r, in.a) + *word(r, in.d)))
			if *word(r, in.a) = sum; sum >= *word(r, in.b) {
				continue
			}
		default:
			return in.pc, fuel
		}
		if fuel -= in.e; fuel < 0 {
			return in.c, fuel
		}
		in = at(first, in.c)
		goto jumped
	}
}
