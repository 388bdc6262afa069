//go:build !noasm

#include "textflag.h"

// Both functions take a positive multiple of 64 bytes.
// DI: row   SI: via   CX: bytes   AX: offset   DX: kind   vector 0: base

// REPEAT closes a loop over vectors of the given size, and returns after it.
#define REPEAT(size, loop) \
	ADDQ $size, AX; \
	CMPQ AX, CX;    \
	JB   loop;      \
	VZEROUPPER;     \
	RET

// DISPATCH jumps by the size of an integer cell, and falls through for reals.
#define DISPATCH \
	XORL AX, AX;      \
	CMPQ DX, $1;      \
	JEQ  bytes;       \
	CMPQ DX, $2;      \
	JEQ  words;       \
	CMPQ DX, $4;      \
	JEQ  doubleWords; \
	CMPQ DX, $8;      \
	JEQ  integers

// func relaxAVX512(row, via []byte, base uint64, kind int)
TEXT ·relaxAVX512(SB), NOSPLIT, $0-64
	MOVQ         row_base+0(FP), DI
	MOVQ         row_len+8(FP), CX
	MOVQ         via_base+24(FP), SI
	MOVQ         kind+56(FP), DX
	VPBROADCASTQ base+48(FP), Z0
	DISPATCH

realLoop:
	VADDPD  (SI)(AX*1), Z0, Z1
	VMINPD  (DI)(AX*1), Z1, Z1
	VMOVUPD Z1, (DI)(AX*1)
	REPEAT(64, realLoop)

integers:
	VPADDQ    (SI)(AX*1), Z0, Z1
	VPMINSQ   (DI)(AX*1), Z1, Z1
	VMOVDQU64 Z1, (DI)(AX*1)
	REPEAT(64, integers)

doubleWords:
	// No instruction saturates 32 bits, so via is first capped at the room above base.
	VPBROADCASTD X0, Z0
	VMOVDQA64    Z0, Z2
	VPTERNLOGD   $0x55, Z2, Z2, Z2

doubleWordLoop:
	VPMINUD   (SI)(AX*1), Z2, Z1
	VPADDD    Z0, Z1, Z1
	VPMINUD   (DI)(AX*1), Z1, Z1
	VMOVDQU64 Z1, (DI)(AX*1)
	REPEAT(64, doubleWordLoop)

words:
	VPBROADCASTW X0, Z0

wordLoop:
	VPADDUSW  (SI)(AX*1), Z0, Z1
	VPMINUW   (DI)(AX*1), Z1, Z1
	VMOVDQU64 Z1, (DI)(AX*1)
	REPEAT(64, wordLoop)

bytes:
	VPBROADCASTB X0, Z0

byteLoop:
	VPADDUSB  (SI)(AX*1), Z0, Z1
	VPMINUB   (DI)(AX*1), Z1, Z1
	VMOVDQU64 Z1, (DI)(AX*1)
	REPEAT(64, byteLoop)

// func relaxAVX2(row, via []byte, base uint64, kind int)
TEXT ·relaxAVX2(SB), NOSPLIT, $0-64
	MOVQ         row_base+0(FP), DI
	MOVQ         row_len+8(FP), CX
	MOVQ         via_base+24(FP), SI
	MOVQ         kind+56(FP), DX
	VPBROADCASTQ base+48(FP), Y0
	DISPATCH

realLoop:
	VADDPD  (SI)(AX*1), Y0, Y1
	VMINPD  (DI)(AX*1), Y1, Y1
	VMOVUPD Y1, (DI)(AX*1)
	REPEAT(32, realLoop)

integers:
	VPADDQ    (SI)(AX*1), Y0, Y1
	VMOVDQU   (DI)(AX*1), Y2
	VPCMPGTQ  Y1, Y2, Y3
	VPBLENDVB Y3, Y1, Y2, Y1
	VMOVDQU   Y1, (DI)(AX*1)
	REPEAT(32, integers)

doubleWords:
	VPBROADCASTD X0, Y0
	VPCMPEQD     Y2, Y2, Y2
	VPXOR        Y0, Y2, Y2

doubleWordLoop:
	VPMINUD (SI)(AX*1), Y2, Y1
	VPADDD  Y0, Y1, Y1
	VPMINUD (DI)(AX*1), Y1, Y1
	VMOVDQU Y1, (DI)(AX*1)
	REPEAT(32, doubleWordLoop)

words:
	VPBROADCASTW X0, Y0

wordLoop:
	VPADDUSW (SI)(AX*1), Y0, Y1
	VPMINUW  (DI)(AX*1), Y1, Y1
	VMOVDQU  Y1, (DI)(AX*1)
	REPEAT(32, wordLoop)

bytes:
	VPBROADCASTB X0, Y0

byteLoop:
	VPADDUSB (SI)(AX*1), Y0, Y1
	VPMINUB  (DI)(AX*1), Y1, Y1
	VMOVDQU  Y1, (DI)(AX*1)
	REPEAT(32, byteLoop)
