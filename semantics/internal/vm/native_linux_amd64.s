#include "textflag.h"

// func enter(code *byte, registers *ir.Value, fuel int32) (stoppedAt, fuelLeft int32)
TEXT ·enter(SB), NOSPLIT, $8-32
	MOVQ code+0(FP), AX
	MOVQ registers+8(FP), DI
	MOVL fuel+16(FP), SI
	CALL AX
	MOVL AX, stoppedAt+24(FP)
	MOVL SI, fuelLeft+28(FP)
	RET
