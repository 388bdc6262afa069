//go:build !noasm

#include "textflag.h"

// nearLeast: DI: mask   SI: left   DX: right   CX: bytes of each list   AX: offset

#define NEAR_ARGUMENTS \
	MOVQ mask_base+0(FP), DI; \
	MOVQ mask_len+8(FP), CX;  \
	MOVQ left+24(FP), SI;     \
	MOVQ right+32(FP), DX;    \
	SHLQ $8, CX;              \
	XORL AX, AX

// LIMIT returns the least of Y0's lanes, and leaves that plus the slack in X0.
#define LIMIT \
	VEXTRACTI128 $1, Y0, X1;       \
	VPMINSD      X1, X0, X0;       \
	VPSHUFD      $0x4e, X0, X1;    \
	VPMINSD      X1, X0, X0;       \
	VPSHUFD      $0xb1, X0, X1;    \
	VPMINSD      X1, X0, X0;       \
	VMOVD        X0, BX;           \
	MOVL         BX, least+48(FP); \
	ADDL         slack+40(FP), BX; \
	VMOVD        BX, X0;           \
	XORL         AX, AX

// minPlusTile: R8: mask   CX: words left   SI: left   DX: right   DI: rows
// R9: base   R10: the word's remaining bits   AX: a term's row   BX: its shift

#define TILE_ARGUMENTS \
	MOVQ mask_base+8(FP), R8; \
	MOVQ mask_len+16(FP), CX; \
	MOVQ left+32(FP), SI;     \
	MOVQ right+40(FP), DX;    \
	MOVQ rows+48(FP), DI;     \
	MOVL base+56(FP), R9

#define FIRST_TERM \
	MOVQ  (R8), R10; \
	TESTQ R10, R10;  \
	JZ    nextWord

#define TAKE_TERM \
	TZCNTQ R10, AX;        \
	MOVL   (SI)(AX*4), BX; \
	ADDL   (DX)(AX*4), BX; \
	SUBL   R9, BX;         \
	SHLQ   $6, AX

#define NEXT_TERM \
	LEAQ -1(R10), AX; \
	ANDQ AX, R10;     \
	JNZ  term

#define NEXT_WORD \
	ADDQ $8, R8;    \
	ADDQ $256, SI;  \
	ADDQ $256, DX;  \
	ADDQ $4096, DI; \
	DECQ CX;        \
	JNZ  word;      \
	MOVQ out+0(FP), DI

// func nearLeastAVX512(mask []uint64, left, right *int32, slack int32) (least int32)
TEXT ·nearLeastAVX512(SB), NOSPLIT, $0-52
	NEAR_ARGUMENTS
	VMOVDQU32 (SI), Z0
	VPADDD    (DX), Z0, Z0

findLeast:
	VMOVDQU32 (SI)(AX*1), Z1
	VPADDD    (DX)(AX*1), Z1, Z1
	VPMINSD   Z1, Z0, Z0
	ADDQ      $64, AX
	CMPQ      AX, CX
	JB        findLeast

	VEXTRACTI64X4 $1, Z0, Y1
	VPMINSD       Y1, Y0, Y0
	LIMIT
	VPBROADCASTD  X0, Z0

mark:
	VMOVDQU32 (SI)(AX*1), Z1
	VPADDD    (DX)(AX*1), Z1, Z1
	VPCMPD    $2, Z0, Z1, K1     // sum <= limit
	KMOVW     K1, (DI)
	ADDQ      $2, DI
	ADDQ      $64, AX
	CMPQ      AX, CX
	JB        mark
	VZEROUPPER
	RET

// func nearLeastAVX2(mask []uint64, left, right *int32, slack int32) (least int32)
TEXT ·nearLeastAVX2(SB), NOSPLIT, $0-52
	NEAR_ARGUMENTS
	VMOVDQU (SI), Y0
	VPADDD  (DX), Y0, Y0

findLeast:
	VMOVDQU (SI)(AX*1), Y1
	VPADDD  (DX)(AX*1), Y1, Y1
	VPMINSD Y1, Y0, Y0
	ADDQ    $32, AX
	CMPQ    AX, CX
	JB      findLeast

	LIMIT
	VPBROADCASTD X0, Y0

mark:
	VMOVDQU   (SI)(AX*1), Y1
	VPADDD    (DX)(AX*1), Y1, Y1
	VPCMPGTD  Y0, Y1, Y1
	VMOVMSKPS Y1, BX
	NOTL      BX
	MOVB      BX, (DI)
	INCQ      DI
	ADDQ      $32, AX
	CMPQ      AX, CX
	JB        mark
	VZEROUPPER
	RET

// func minPlusTileAVX512(out *Tile, mask []uint64, left, right *int32, rows *Tile, base int32)
TEXT ·minPlusTileAVX512(SB), NOSPLIT, $0-60
	TILE_ARGUMENTS
	VPTERNLOGD $0xff, Z0, Z0, Z0

word:
	FIRST_TERM

term:
	TAKE_TERM
	VPBROADCASTB BX, Z1
	VPADDUSB     (DI)(AX*1), Z1, Z1
	VPMINUB      Z1, Z0, Z0
	NEXT_TERM

nextWord:
	NEXT_WORD
	VMOVDQU64 Z0, (DI)
	VZEROUPPER
	RET

// func minPlusTileAVX2(out *Tile, mask []uint64, left, right *int32, rows *Tile, base int32)
TEXT ·minPlusTileAVX2(SB), NOSPLIT, $0-60
	TILE_ARGUMENTS
	VPCMPEQB Y0, Y0, Y0
	VPCMPEQB Y1, Y1, Y1

word:
	FIRST_TERM

term:
	TAKE_TERM
	VMOVD        BX, X2
	VPBROADCASTB X2, Y2
	VPADDUSB     (DI)(AX*1), Y2, Y3
	VPADDUSB     32(DI)(AX*1), Y2, Y2
	VPMINUB      Y3, Y0, Y0
	VPMINUB      Y2, Y1, Y1
	NEXT_TERM

nextWord:
	NEXT_WORD
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	VZEROUPPER
	RET
