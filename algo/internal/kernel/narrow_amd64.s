//go:build !noasm

#include "textflag.h"

// Both functions write a positive multiple of 32 bytes.
// DI: to   SI: from   CX: the bytes left to write   DX: the size of a cell

// COARSEN turns eight cells into their bins, or -1 where they equal Y8.
// Y9: shift   Y10: the largest   Y11: the sums of pairs as 64 bits   Y12: those of their upper cells
#define COARSEN(cells) \
	VPCMPEQD Y8, cells, Y4;    \
	VPANDN   cells, Y4, cells; \
	VPMAXUD  cells, Y10, Y10;  \
	VPADDQ   cells, Y11, Y11;  \
	VPSRLQ   $32, cells, Y5;   \
	VPADDQ   Y5, Y12, Y12;     \
	VPSRLVD  Y9, cells, cells; \
	VPMINUD  Y13, cells, cells; \
	VPOR     Y4, cells, cells

// STEP writes the bins of the 32 cells in Y0 to Y3, which took so many bytes.
#define STEP(bytes, loop) \
	COARSEN(Y0); COARSEN(Y1); COARSEN(Y2); COARSEN(Y3); \
	VPACKSSDW Y1, Y0, Y0;  \
	VPACKSSDW Y3, Y2, Y2;  \
	VPACKSSWB Y2, Y0, Y0;  \
	VPERMD    Y0, Y14, Y0; \
	VMOVDQU   Y0, (DI);    \
	ADDQ      $bytes, SI;  \
	ADDQ      $32, DI;     \
	SUBQ      $32, CX;     \
	JNZ       loop

// func coarsenAVX2(to []uint8, cells *byte, size int, shift uint) (sum uint64, largest uint32)
TEXT ·coarsenAVX2(SB), NOSPLIT, $0-60
	MOVQ         to_base+0(FP), DI
	MOVQ         to_len+8(FP), CX
	MOVQ         cells+24(FP), SI
	MOVQ         size+32(FP), DX
	MOVQ         shift+40(FP), AX
	VMOVQ        AX, X9
	VPBROADCASTD X9, Y9
	VPCMPEQD     Y8, Y8, Y8
	VPSRLD       $25, Y8, Y13            // 127
	MOVQ         $0x0703060205010400, AX // the order that undoes the packing
	VMOVQ        AX, X14
	VPMOVZXBD    X14, Y14
	VPXOR        Y10, Y10, Y10
	VPXOR        Y11, Y11, Y11
	VPXOR        Y12, Y12, Y12
	CMPQ         DX, $4
	JEQ          doubleWords
	VPSRLD       $16, Y8, Y8

words:
	VPMOVZXWD (SI), Y0
	VPMOVZXWD 16(SI), Y1
	VPMOVZXWD 32(SI), Y2
	VPMOVZXWD 48(SI), Y3
	STEP(64, words)
	JMP       fold

doubleWords:
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	VMOVDQU 64(SI), Y2
	VMOVDQU 96(SI), Y3
	STEP(128, doubleWords)

fold:
	// The upper cells went into Y11 at 2³² times their value.
	VPSLLQ       $32, Y12, Y0
	VPSUBQ       Y0, Y11, Y11
	VPADDQ       Y12, Y11, Y11
	VEXTRACTI128 $1, Y11, X0
	VPADDQ       X11, X0, X0
	VPSRLDQ      $8, X0, X1
	VPADDQ       X1, X0, X0
	VMOVQ        X0, sum+48(FP)

	VEXTRACTI128 $1, Y10, X0
	VPMAXUD      X10, X0, X0
	VPSRLDQ      $8, X0, X1
	VPMAXUD      X1, X0, X0
	VPSRLDQ      $4, X0, X1
	VPMAXUD      X1, X0, X0
	VMOVD        X0, AX
	MOVL         AX, largest+56(FP)
	VZEROUPPER
	RET

// HALVE packs the bits that Y2 selects.
#define HALVE(pack, loop) \
	VPAND   (SI), Y2, Y0;   \
	VPAND   32(SI), Y2, Y1; \
	pack    Y1, Y0, Y0;     \
	VPERMQ  $0xd8, Y0, Y0;  \
	VMOVDQU Y0, (DI);       \
	ADDQ    $64, SI;        \
	ADDQ    $32, DI;        \
	SUBQ    $32, CX;        \
	JNZ     loop;           \
	VZEROUPPER;             \
	RET

// func halveAVX2(to []byte, from *byte, size int)
TEXT ·halveAVX2(SB), NOSPLIT, $0-40
	MOVQ     to_base+0(FP), DI
	MOVQ     to_len+8(FP), CX
	MOVQ     from+24(FP), SI
	MOVQ     size+32(FP), DX
	VPCMPEQD Y3, Y3, Y3
	VPSRLW   $8, Y3, Y2
	CMPQ     DX, $1
	JEQ      bytes
	VPSRLD   $16, Y3, Y2

words:
	HALVE(VPACKUSDW, words)

bytes:
	HALVE(VPACKUSWB, bytes)
