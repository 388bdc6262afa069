//go:build !noasm

#include "textflag.h"

// DI: rows   BX: the head's offset in them   Y0 to Y7: via
// Y8: the arc's length   Y9: the room above it, at which via is capped to saturate

#define LOWER(i, via) \
	VPMINUD Y9, via, Y10;               \
	VPADDD  Y8, Y10, Y10;               \
	VPMINUD (i*32)(DI)(BX*1), Y10, Y10; \
	VMOVDQU Y10, (i*32)(DI)(BX*1)

// func spreadAVX2(rows, via *uint32, heads []int32, lengths *uint32)
TEXT ·spreadAVX2(SB), NOSPLIT, $0-48
	MOVQ     rows+0(FP), DI
	MOVQ     via+8(FP), SI
	MOVQ     heads_base+16(FP), R8
	MOVQ     heads_len+24(FP), CX
	MOVQ     lengths+40(FP), R9
	VMOVDQU  (SI), Y0
	VMOVDQU  32(SI), Y1
	VMOVDQU  64(SI), Y2
	VMOVDQU  96(SI), Y3
	VMOVDQU  128(SI), Y4
	VMOVDQU  160(SI), Y5
	VMOVDQU  192(SI), Y6
	VMOVDQU  224(SI), Y7
	VPCMPEQD Y11, Y11, Y11
	XORL     AX, AX

arc:
	MOVL         (R8)(AX*4), BX
	SHLQ         $8, BX
	VPBROADCASTD (R9)(AX*4), Y8
	VPXOR        Y8, Y11, Y9
	LOWER(0, Y0)
	LOWER(1, Y1)
	LOWER(2, Y2)
	LOWER(3, Y3)
	LOWER(4, Y4)
	LOWER(5, Y5)
	LOWER(6, Y6)
	LOWER(7, Y7)
	INCQ         AX
	CMPQ         AX, CX
	JB           arc
	VZEROUPPER
	RET
