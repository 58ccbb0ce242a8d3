package vm

import (
	"encoding/binary"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"

	"acton/internal/ir"
)

// An actor that is stored by value runs its code for every transition, and then dispatching
// instructions is most of the search. So the instructions of the inner loop are translated,
// one by one, to x86-64. The invariant is that native.compute does exactly what compute does,
// apart from also narrowing integers: it stops at the same instruction, with the same registers
// and fuel. Everything else, faults included, stays in Go.
//
// RDI points to the registers, ESI is the fuel, and EAX returns where the code stopped. The
// code uses no stack and calls nothing, and its fuel bounds how long it keeps Go waiting.

// native is the machine code of a class.
type native struct {
	text    []byte
	entries []int32 // by instruction
}

// enter calls machine code. It is written in assembly.
//
//go:noescape
func enter(code *byte, registers *ir.Value, fuel int32) (stoppedAt, fuelLeft int32)

func (n *native) compute(registers []ir.Value, pc, fuel int32) (stoppedAt, fuelLeft int32) {
	stoppedAt, fuelLeft = enter(&n.text[n.entries[pc]], unsafe.SliceData(registers), fuel)
	runtime.KeepAlive(n) // its memory is unmapped once it is unreachable
	return stoppedAt, fuelLeft
}

// translate returns nil where the system does not let a program run code that it has made.
func translate(code []instr) *native {
	a := assembler{entries: make([]int32, 2*len(code)), stops: int32(len(code))}
	for i := range code {
		a.entries[i] = int32(len(a.text))
		a.instruction(&code[i])
	}
	for pc := range a.stops {
		a.entries[a.stops+pc] = int32(len(a.text))
		a.stop(pc)
	}
	for _, j := range a.jumps {
		binary.LittleEndian.PutUint32(a.text[j.end-4:], uint32(a.entries[j.label]-j.end))
	}
	text, err := unix.Mmap(-1, 0, len(a.text), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	if err != nil {
		return nil
	}
	n := &native{text: text, entries: a.entries[:len(code)]}
	runtime.AddCleanup(n, func(text []byte) { _ = unix.Munmap(text) }, text) // a failure only leaks the pages
	if copy(text, a.text); unix.Mprotect(text, unix.PROT_READ|unix.PROT_EXEC) != nil {
		return nil
	}
	return n
}

// assembler writes machine code. Label i is instruction i, and label stops+i is code that stops there.
type assembler struct {
	text    []byte
	entries []int32 // by label
	stops   int32
	jumps   []struct{ end, label int32 }
}

// The encodings. Each of the first two groups is followed by the 32-bit offset of a register,
// [R] = [RDI+offset]; the second adds an index, [I] = [RDI+8*RAX+offset].
const (
	movEAX     = "\x8b\x87"         // mov eax, [R]
	movECX     = "\x8b\x8f"         // mov ecx, [R]
	movRAX     = "\x48\x8b\x87"     // mov rax, [R]
	movRCX     = "\x48\x8b\x8f"     // mov rcx, [R]
	movByte    = "\x48\x0f\xbe\x87" // movsx rax, byte [R]
	movShort   = "\x48\x0f\xbf\x87" // movsx rax, word [R]
	movInt     = "\x48\x63\x87"     // movsxd rax, dword [R]
	storeRAX   = "\x48\x89\x87"     // mov [R], rax
	addEAX     = "\x03\x87"         // add eax, [R]
	addRAX     = "\x48\x03\x87"     // add rax, [R]
	subEAX     = "\x2b\x87"         // sub eax, [R]
	mulEAX     = "\x0f\xaf\x87"     // imul eax, [R]
	compareRAX = "\x48\x3b\x87"     // cmp rax, [R]

	getRAX = "\x48\x8b\x84\xc7" // mov rax, [I]
	putRCX = "\x48\x89\x8c\xc7" // mov [I], rcx

	// These are followed by a 32-bit number.
	setEAX     = "\xb8"         // mov eax, N
	compareEAX = "\x3d"         // cmp eax, N
	scaleRAX   = "\x48\x69\xc0" // imul rax, rax, N

	signExtend = "\x48\x98"     // cdqe
	testECX    = "\x85\xc9"     // test ecx, ecx
	burnFuel   = "\x83\xee\x01" // sub esi, 1
	ret        = "\xc3"
	// Dividing 64 bits cannot trap on the least int over -1.
	divide       = "\x48\x63\xc9\x48\x99\x48\xf7\xf9" // movsxd rcx, ecx; cqo; idiv rcx
	remainder    = divide + "\x48\x89\xd0"            // and then mov rax, rdx
	unlessWithin = "\x78\x04\x39\xc8\x72\x0b"         // js +4; cmp eax, ecx; jb past the remainder

	// These are followed by a 32-bit distance.
	always         = "\xe9"
	ifAboveOrEqual = "\x0f\x83"
	ifEqual        = "\x0f\x84"
	ifNotEqual     = "\x0f\x85"
	ifNotNegative  = "\x0f\x89"
	ifLess         = "\x0f\x8c"
	ifNotLess      = "\x0f\x8d"
	ifNotGreater   = "\x0f\x8e"
	ifGreater      = "\x0f\x8f"
)

func (a *assembler) plain(code string) { a.text = append(a.text, code...) }

func (a *assembler) number(code string, n int32) {
	a.text = binary.LittleEndian.AppendUint32(append(a.text, code...), uint32(n))
}

func (a *assembler) register(code string, index int32) { a.number(code, 8*index) }

func (a *assembler) jump(code string, label int32) {
	a.number(code, 0)
	a.jumps = append(a.jumps, struct{ end, label int32 }{int32(len(a.text)), label})
}

func (a *assembler) stop(pc int32) {
	a.number(setEAX, pc)
	a.plain(ret)
}

// index leaves an instruction's index in RAX, or stops if it is out of range.
func (a *assembler) index(in *instr) {
	a.register(movEAX, in.c)
	a.number(compareEAX, in.d)
	a.jump(ifAboveOrEqual, a.stops+in.pc)
}

func (a *assembler) instruction(in *instr) {
	switch {
	case in.op >= opJump && in.op <= opAddIfLt:
		a.branch(in)
	case in.op == opPut:
		a.index(in)
		a.register(movRCX, in.b)
		a.register(putRCX, in.a)
	case in.op == opPutAt:
		a.register(movEAX, in.a)
		a.register(movRCX, in.b)
		a.register(putRCX, 0)
	case a.value(in):
		a.register(storeRAX, in.a)
	default:
		a.stop(in.pc)
	}
}

// value computes an instruction's result in RAX, and reports whether it knows how.
func (a *assembler) value(in *instr) bool {
	switch in.op {
	case opMove:
		a.register(movRAX, in.b)
	case opAdd, opSub, opMul:
		a.register(movEAX, in.b)
		a.register([...]string{addEAX, subEAX, mulEAX}[in.op-opAdd], in.c)
		a.plain(signExtend)
	case opDiv, opRem:
		a.register(movInt, in.b)
		a.register(movECX, in.c)
		a.plain(testECX)
		if a.jump(ifEqual, a.stops+in.pc); in.op == opDiv {
			a.plain(divide + signExtend)
		} else {
			a.plain(unlessWithin + remainder)
		}
	case opGet:
		a.index(in)
		a.register(getRAX, in.b)
	case opAddGet:
		a.index(in)
		a.register(getRAX, in.b)
		a.register(addEAX, in.e)
		a.plain(signExtend)
	case opIndex:
		a.index(in)
		a.number(scaleRAX, in.e)
		a.register(addRAX, in.b)
	case opGetAt:
		a.register(movEAX, in.b)
		a.register(getRAX, 0)
	case opConvert:
		if ir.Kind(in.d) > ir.Char || ir.Kind(in.e) != ir.Byte && ir.Kind(in.e) != ir.Short {
			return false
		}
		a.register([...]string{ir.Byte: movByte, ir.Short: movShort}[in.e], in.b)
	default:
		return false
	}
	return true
}

func (a *assembler) branch(in *instr) {
	taken, otherwise := always, ""
	if in.op == opAddIfLt {
		a.register(movEAX, in.a)
		a.register(addEAX, in.d)
		a.plain(signExtend)
		a.register(storeRAX, in.a)
	}
	if in.op != opJump {
		a.register(movRAX, in.a)
		a.register(compareRAX, in.b)
		taken = [...]string{ifEqual, ifNotEqual, ifLess, ifNotGreater, ifLess}[in.op-opIfEq]
		otherwise = [...]string{ifNotEqual, ifEqual, ifNotLess, ifGreater, ifNotLess}[in.op-opIfEq]
	}
	if in.e == 0 {
		a.jump(taken, in.c)
		return
	}
	if otherwise != "" {
		a.jump(otherwise, in.pc+1)
	}
	a.plain(burnFuel)
	a.jump(ifNotNegative, in.c)
	a.stop(in.c)
}
