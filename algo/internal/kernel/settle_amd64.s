//go:build !noasm

#include "go_asm.h"
#include "textflag.h"

// R8: wave   SI: Seen   DI: Next   R9, R10: the next pending node and the end of their list
// AX: a node's offset in Seen   R11, R12: the ends of the waiting and the changed nodes
// R13, DX: the first plane's slice header and the end of the last

#define OPEN_WAVE \
	MOVQ Wave_Seen(R8), SI; \
	MOVQ Wave_Next(R8), DI; \
	LEAQ (R9)(R10*4), R10;  \
	MOVQ R9, R11;           \
	LEAQ (DX)(DX*2), DX;    \
	LEAQ (R13)(DX*8), DX

// TAKE_NODE writes the node after both lists; moving a list's end keeps it there.
#define TAKE_NODE \
	CMPQ R9, R10;   \
	JAE  done;      \
	MOVL (R9), AX;  \
	ADDQ $4, R9;    \
	MOVL AX, (R11); \
	MOVL AX, (R12); \
	SHLQ $6, AX

#define TAKE_PLANE \
	CMPQ CX, DX;   \
	JAE  waiting;  \
	MOVQ (CX), BX; \
	ADDQ $24, CX

// ADD_ARRIVALS adds up the four counts in Y11.
#define ADD_ARRIVALS \
	VEXTRACTI128 $1, Y11, X0; \
	VPADDQ       X11, X0, X0; \
	VPSRLDQ      $8, X0, X1;  \
	VPADDQ       X1, X0, X0;  \
	VMOVQ        X0, AX;      \
	ADDQ         AX, Wave_Arrivals(R8)

// func settleAVX512(w *Wave, pending, changed []int32, planes [][]Lanes) (kept, moved int)
TEXT ·settleAVX512(SB), NOSPLIT, $0-96
	MOVQ       w+0(FP), R8
	MOVQ       pending_base+8(FP), R9
	MOVQ       pending_len+16(FP), R10
	MOVQ       changed_base+32(FP), R12
	MOVQ       planes_base+56(FP), R13
	MOVQ       planes_len+64(FP), DX
	OPEN_WAVE
	VMOVDQU64  Wave_Moved(R8), Z4
	VMOVDQU64  Wave_Idle(R8), Z3
	VPTERNLOGQ $0x55, Z3, Z3, Z3        // the live searches
	VPXORQ     Z5, Z5, Z5               // the arrivals

node:
	TAKE_NODE
	VMOVDQU64 (SI)(AX*1), Z0
	VPANDNQ   (DI)(AX*1), Z0, Z1 // the new searches
	VPTESTMD  Z1, Z1, K1
	KORTESTW  K1, K1
	JZ        waiting
	ADDQ      $4, R12
	VPORQ     Z1, Z4, Z4
	VPOPCNTQ  Z1, Z2
	VPADDQ    Z2, Z5, Z5
	VPORQ     Z1, Z0, Z0
	VMOVDQU64 Z0, (SI)(AX*1)
	MOVQ      R13, CX

plane:
	TAKE_PLANE
	VPORQ     (BX)(AX*1), Z1, Z2
	VMOVDQU64 Z2, (BX)(AX*1)
	JMP       plane

waiting:
	VPANDNQ  Z3, Z0, Z1
	VPTESTMD Z1, Z1, K1
	LEAQ     4(R11), BX
	KORTESTW K1, K1
	CMOVQNE  BX, R11
	JMP      node

done:
	VEXTRACTI64X4 $1, Z5, Y11
	VPADDQ        Y5, Y11, Y11
	ADD_ARRIVALS

	VMOVDQU64 Z4, Wave_Moved(R8)
	SUBQ      pending_base+8(FP), R11
	SUBQ      changed_base+32(FP), R12
	SHRQ      $2, R11
	SHRQ      $2, R12
	MOVQ      R11, kept+80(FP)
	MOVQ      R12, moved+88(FP)
	VZEROUPPER
	RET

// COUNT_BITS adds the bits set in a vector to Y11, looking up each half byte in Y12.
#define COUNT_BITS(bits) \
	VPSRLW  $4, bits, Y5;  \
	VPAND   Y13, bits, Y4; \
	VPAND   Y13, Y5, Y5;   \
	VPSHUFB Y4, Y12, Y4;   \
	VPSHUFB Y5, Y12, Y5;   \
	VPADDB  Y5, Y4, Y4;    \
	VPSADBW Y14, Y4, Y4;   \
	VPADDQ  Y4, Y11, Y11

DATA bitsInNibble<>+0(SB)/8, $0x0302020102010100
DATA bitsInNibble<>+8(SB)/8, $0x0403030203020201
GLOBL bitsInNibble<>(SB), RODATA|NOPTR, $16

// func settleAVX2(w *Wave, pending, changed []int32, planes [][]Lanes) (kept, moved int)
TEXT ·settleAVX2(SB), NOSPLIT, $0-96
	MOVQ     w+0(FP), R8
	MOVQ     pending_base+8(FP), R9
	MOVQ     pending_len+16(FP), R10
	MOVQ     changed_base+32(FP), R12
	MOVQ     planes_base+56(FP), R13
	MOVQ     planes_len+64(FP), DX
	OPEN_WAVE
	VMOVDQU  Wave_Idle(R8), Y6
	VMOVDQU  (Wave_Idle+32)(R8), Y7
	VMOVDQU  Wave_Moved(R8), Y8
	VMOVDQU  (Wave_Moved+32)(R8), Y9
	VPCMPEQB Y10, Y10, Y10

	VPXOR          Y11, Y11, Y11
	VBROADCASTI128 bitsInNibble<>(SB), Y12
	MOVL           $0x0f, AX
	VMOVD          AX, X13
	VPBROADCASTB   X13, Y13
	VPXOR          Y14, Y14, Y14

node:
	TAKE_NODE
	VMOVDQU (SI)(AX*1), Y0
	VMOVDQU 32(SI)(AX*1), Y1
	VPANDN  (DI)(AX*1), Y0, Y2   // the new searches
	VPANDN  32(DI)(AX*1), Y1, Y3
	VPOR    Y2, Y3, Y4
	VPTEST  Y4, Y4
	JZ      waiting
	ADDQ    $4, R12
	VPOR    Y2, Y8, Y8
	VPOR    Y3, Y9, Y9
	VPOR    Y2, Y0, Y0
	VPOR    Y3, Y1, Y1
	VMOVDQU Y0, (SI)(AX*1)
	VMOVDQU Y1, 32(SI)(AX*1)
	COUNT_BITS(Y2)
	COUNT_BITS(Y3)
	MOVQ    R13, CX

plane:
	TAKE_PLANE
	VPOR    (BX)(AX*1), Y2, Y4
	VPOR    32(BX)(AX*1), Y3, Y5
	VMOVDQU Y4, (BX)(AX*1)
	VMOVDQU Y5, 32(BX)(AX*1)
	JMP     plane

waiting:
	VPOR    Y6, Y0, Y0
	VPOR    Y7, Y1, Y1
	VPAND   Y1, Y0, Y0
	LEAQ    4(R11), BX
	VPTEST  Y10, Y0    // carry: no bit is missing
	CMOVQCC BX, R11
	JMP     node

done:
	ADD_ARRIVALS
	VMOVDQU Y8, Wave_Moved(R8)
	VMOVDQU Y9, (Wave_Moved+32)(R8)
	SUBQ    pending_base+8(FP), R11
	SUBQ    changed_base+32(FP), R12
	SHRQ    $2, R11
	SHRQ    $2, R12
	MOVQ    R11, kept+80(FP)
	MOVQ    R12, moved+88(FP)
	VZEROUPPER
	RET
