//go:build !noasm

#include "textflag.h"

// Both functions take 1 to 127 times 64 cells, and count the values from first on.

// COUNT_EIGHT turns each index in Z0 into the bit that table gives it, transposes
// each 8×8 matrix of bits, and so adds to byte i of each word of sums how often
// the i-th value is among eight cells.
#define COUNT_EIGHT(table, sums) \
	VPSHUFB        Z0, table, Z1;   \
	VGF2P8AFFINEQB $0, Z1, Z10, Z1; \
	VPOPCNTB       Z1, Z1;          \
	VPADDB         Z1, sums, sums

// WIDEN adds the bytes of a vector, whose lower half is low, to the 16-bit totals.
#define WIDEN(sums, low, totals) \
	VPMOVZXBW     low, Z1;            \
	VPADDW        Z1, totals, totals; \
	VEXTRACTI64X4 $1, sums, Y1;       \
	VPMOVZXBW     Y1, Z1;             \
	VPADDW        Z1, totals, totals

// FOLD adds up the four groups of eight totals.
#define FOLD(totals, low, to) \
	VEXTRACTI64X4 $1, totals, Y1; \
	VPADDW        low, Y1, Y1;    \
	VEXTRACTI128  $1, Y1, X0;     \
	VPADDW        X0, X1, X1;     \
	VMOVDQU       X1, to

// func countAVX512(found *[16]uint16, cells []uint8, first int)
TEXT ·countAVX512(SB), NOSPLIT, $0-40
	MOVQ         found+0(FP), DI
	MOVQ         cells_base+8(FP), SI
	MOVQ         cells_len+16(FP), CX
	MOVQ         first+32(FP), AX
	NEGQ         AX
	VPBROADCASTB AX, Z8
	MOVL         $0x70, AX
	VPBROADCASTB AX, Z9
	MOVQ         $0x8040201008040201, AX
	VPBROADCASTQ AX, Z10
	VPSRLDQ      $8, Z10, Z11            // bits for the indexes 0 to 7
	VPSLLDQ      $8, Z10, Z12            // and for 8 to 15
	VPXORQ       Z4, Z4, Z4
	VPXORQ       Z5, Z5, Z5
	SHRQ         $6, CX

run:
	// A byte holds the sums of 31 vectors.
	MOVL    $31, DX
	CMPQ    CX, DX
	CMOVQLT CX, DX
	SUBQ    DX, CX
	VPXORQ  Z2, Z2, Z2
	VPXORQ  Z3, Z3, Z3

vector:
	PREFETCHT0 2048(SI)
	VPADDB     (SI), Z8, Z0
	VPADDUSB   Z9, Z0, Z0   // an index above 15 gets its top bit set, and selects 0
	COUNT_EIGHT(Z11, Z2)
	COUNT_EIGHT(Z12, Z3)
	ADDQ       $64, SI
	DECQ       DX
	JNZ        vector

	WIDEN(Z2, Y2, Z4)
	WIDEN(Z3, Y3, Z5)
	TESTQ CX, CX
	JNZ   run

	FOLD(Z4, Y4, (DI))
	FOLD(Z5, Y5, 16(DI))
	VZEROUPPER
	RET

// MATCH counts the cells of Y8 that equal value: a match is -1.
#define MATCH(value, sums) \
	VPCMPEQB value, Y8, Y9; \
	VPSUBB   Y9, sums, sums

// TOTAL adds up the bytes of sums. Y8 is zero.
#define TOTAL(sums, to) \
	VPSADBW      Y8, sums, Y9; \
	VEXTRACTI128 $1, Y9, X10;  \
	VPADDQ       X10, X9, X9;  \
	VPSRLDQ      $8, X9, X10;  \
	VPADDQ       X10, X9, X9;  \
	VPEXTRW      $0, X9, to

// func countAVX2(found *[8]uint16, cells []uint8, first int)
TEXT ·countAVX2(SB), NOSPLIT, $0-40
	MOVQ         found+0(FP), DI
	MOVQ         cells_base+8(FP), SI
	MOVQ         cells_len+16(FP), CX
	MOVQ         first+32(FP), AX
	VMOVQ        AX, X10
	VPBROADCASTB X10, Y10             // Y10 to Y13: the first four values
	VPCMPEQB     Y14, Y14, Y14
	VPSUBB       Y14, Y10, Y11
	VPSUBB       Y14, Y11, Y12
	VPSUBB       Y14, Y12, Y13
	VPADDB       Y14, Y14, Y14
	VPADDB       Y14, Y14, Y14        // -4
	VPXOR        Y0, Y0, Y0
	VPXOR        Y1, Y1, Y1
	VPXOR        Y2, Y2, Y2
	VPXOR        Y3, Y3, Y3
	VPXOR        Y4, Y4, Y4
	VPXOR        Y5, Y5, Y5
	VPXOR        Y6, Y6, Y6
	VPXOR        Y7, Y7, Y7

vector:
	VMOVDQU (SI), Y8
	MATCH(Y10, Y0)
	MATCH(Y11, Y1)
	MATCH(Y12, Y2)
	MATCH(Y13, Y3)
	VPADDB  Y14, Y8, Y8
	MATCH(Y10, Y4)
	MATCH(Y11, Y5)
	MATCH(Y12, Y6)
	MATCH(Y13, Y7)
	ADDQ    $32, SI
	SUBQ    $32, CX
	JNZ     vector

	VPXOR Y8, Y8, Y8
	TOTAL(Y0, 0(DI))
	TOTAL(Y1, 2(DI))
	TOTAL(Y2, 4(DI))
	TOTAL(Y3, 6(DI))
	TOTAL(Y4, 8(DI))
	TOTAL(Y5, 10(DI))
	TOTAL(Y6, 12(DI))
	TOTAL(Y7, 14(DI))
	VZEROUPPER
	RET
