//go:build !noasm

#include "go_asm.h"
#include "textflag.h"

// R8: wave   SI: Seen   DI: Next   R9, R10: the next node and the end of their list
// AX: a node's offset in Seen and Next   R11: offsets   R12: heads
// CX, DX: the node's next arc and the end of its arcs

#define OPEN_WAVE \
	MOVQ Wave_Seen(R8), SI; \
	MOVQ Wave_Next(R8), DI; \
	LEAQ (R9)(R10*4), R10

#define TAKE_NODE \
	CMPQ R9, R10;          \
	JAE  done;             \
	MOVL (R9), AX;         \
	ADDQ $4, R9;           \
	MOVL (R11)(AX*4), CX;  \
	MOVL 4(R11)(AX*4), DX; \
	SHLQ $6, AX

// HEAD gives the offset of the head of the i-th next arc.
#define HEAD(i, to) \
	MOVL (i*4)(R12)(CX*4), to; \
	SHLQ $6, to

// TAKE_GROUP goes on to the single arcs unless four are left.
#define TAKE_GROUP \
	LEAQ 4(CX), BX; \
	CMPQ BX, DX;    \
	JA   single

// func pullAVX512(w *Wave, nodes []int32, offsets []uint32, heads []int32)
TEXT ·pullAVX512(SB), NOSPLIT, $0-80
	MOVQ       w+0(FP), R8
	MOVQ       nodes_base+8(FP), R9
	MOVQ       nodes_len+16(FP), R10
	MOVQ       offsets_base+32(FP), R11
	MOVQ       heads_base+56(FP), R12
	OPEN_WAVE
	VMOVDQU64  Wave_Idle(R8), Z3
	VPTERNLOGQ $0x55, Z3, Z3, Z3        // the live searches

node:
	TAKE_NODE
	VMOVDQU64 (SI)(AX*1), Z0

group:
	TAKE_GROUP
	HEAD(0, BX)
	HEAD(1, R13)
	VMOVDQU64  (SI)(BX*1), Z1
	VPTERNLOGQ $0xfe, (SI)(R13*1), Z1, Z0
	HEAD(2, BX)
	HEAD(3, R13)
	VMOVDQU64  (SI)(BX*1), Z1
	VPTERNLOGQ $0xfe, (SI)(R13*1), Z1, Z0
	ADDQ       $4, CX
	VPANDNQ    Z3, Z0, Z1
	VPTESTMD   Z1, Z1, K1
	KORTESTW   K1, K1
	JNZ        group

store:
	VMOVDQU64 Z0, (DI)(AX*1)
	JMP       node

single:
	CMPQ  CX, DX
	JAE   store
	HEAD(0, BX)
	VPORQ (SI)(BX*1), Z0, Z0
	INCQ  CX
	JMP   single

done:
	VZEROUPPER
	RET

#define PULL256(i) \
	HEAD(i, BX);             \
	VPOR (SI)(BX*1), Y0, Y0; \
	VPOR 32(SI)(BX*1), Y1, Y1

// TEST_FULL256 sets the carry flag if Y0 and Y1, with the idle searches in Y4
// and Y5, have every bit of Y6.
#define TEST_FULL256 \
	VPOR   Y4, Y0, Y2; \
	VPOR   Y5, Y1, Y3; \
	VPAND  Y3, Y2, Y2; \
	VPTEST Y6, Y2

#define LOAD_IDLE256 \
	VMOVDQU  Wave_Idle(R8), Y4;      \
	VMOVDQU  (Wave_Idle+32)(R8), Y5; \
	VPCMPEQB Y6, Y6, Y6

// func pullAVX2(w *Wave, nodes []int32, offsets []uint32, heads []int32)
TEXT ·pullAVX2(SB), NOSPLIT, $0-80
	MOVQ w+0(FP), R8
	MOVQ nodes_base+8(FP), R9
	MOVQ nodes_len+16(FP), R10
	MOVQ offsets_base+32(FP), R11
	MOVQ heads_base+56(FP), R12
	OPEN_WAVE
	LOAD_IDLE256

node:
	TAKE_NODE
	VMOVDQU (SI)(AX*1), Y0
	VMOVDQU 32(SI)(AX*1), Y1

group:
	TAKE_GROUP
	PULL256(0)
	PULL256(1)
	PULL256(2)
	PULL256(3)
	ADDQ $4, CX
	TEST_FULL256
	JCC  group

store:
	VMOVDQU Y0, (DI)(AX*1)
	VMOVDQU Y1, 32(DI)(AX*1)
	JMP     node

single:
	CMPQ CX, DX
	JAE  store
	PULL256(0)
	INCQ CX
	JMP  single

done:
	VZEROUPPER
	RET

// func pushAVX512(w *Wave, nodes []int32, offsets []uint32, heads []int32)
TEXT ·pushAVX512(SB), NOSPLIT, $0-80
	MOVQ w+0(FP), R8
	MOVQ nodes_base+8(FP), R9
	MOVQ nodes_len+16(FP), R10
	MOVQ offsets_base+32(FP), R11
	MOVQ heads_base+56(FP), R12
	OPEN_WAVE

node:
	TAKE_NODE
	VMOVDQU64 (SI)(AX*1), Z0

arc:
	CMPQ CX, DX
	JAE  node
	HEAD(0, BX)
	VPORQ (DI)(BX*1), Z0, Z2
	VMOVDQU64 Z2, (DI)(BX*1)
	INCQ CX
	JMP  arc

done:
	VZEROUPPER
	RET

// func pushAVX2(w *Wave, nodes []int32, offsets []uint32, heads []int32)
TEXT ·pushAVX2(SB), NOSPLIT, $0-80
	MOVQ w+0(FP), R8
	MOVQ nodes_base+8(FP), R9
	MOVQ nodes_len+16(FP), R10
	MOVQ offsets_base+32(FP), R11
	MOVQ heads_base+56(FP), R12
	OPEN_WAVE

node:
	TAKE_NODE
	VMOVDQU (SI)(AX*1), Y0
	VMOVDQU 32(SI)(AX*1), Y1

arc:
	CMPQ CX, DX
	JAE  node
	HEAD(0, BX)
	VPOR (DI)(BX*1), Y0, Y2
	VPOR 32(DI)(BX*1), Y1, Y3
	VMOVDQU Y2, (DI)(BX*1)
	VMOVDQU Y3, 32(DI)(BX*1)
	INCQ CX
	JMP  arc

done:
	VZEROUPPER
	RET
