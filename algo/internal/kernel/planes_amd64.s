//go:build !noasm

#include "textflag.h"

// LOAD_PAIR reads 16 bytes of a node and of the node eight further on.
#define LOAD_PAIR(node, low, both) \
	VMOVDQU     (node*64)(SI), low; \
	VINSERTI128 $1, (node*64+512)(SI), both, both

// STORE_PAIR writes two rows of 16 nodes, which arrive in halves of eight.
#define STORE_PAIR(both, low) \
	VPERMQ       $0xd8, both, both;    \
	VMOVDQU      low, (AX);            \
	VEXTRACTI128 $1, both, (AX)(DX*1); \
	LEAQ         (AX)(DX*2), AX

// func transposeAVX2(to *byte, stride int, plane []Lanes)
// It takes a positive multiple of 16 nodes, in tiles of 16×16 bytes.
TEXT ·transposeAVX2(SB), NOSPLIT, $0-40
	MOVQ to+0(FP), DI
	MOVQ stride+8(FP), DX
	MOVQ plane_base+16(FP), SI
	MOVQ plane_len+24(FP), CX

nodes:
	MOVQ DI, AX
	MOVL $4, BX
	LEAQ 2048(SI), R8

tile:
	PREFETCHT0 (R8)
	PREFETCHT0 64(R8)
	PREFETCHT0 128(R8)
	PREFETCHT0 192(R8)
	ADDQ       $256, R8
	LOAD_PAIR(0, X0, Y0)
	LOAD_PAIR(1, X1, Y1)
	LOAD_PAIR(2, X2, Y2)
	LOAD_PAIR(3, X3, Y3)
	LOAD_PAIR(4, X4, Y4)
	LOAD_PAIR(5, X5, Y5)
	LOAD_PAIR(6, X6, Y6)
	LOAD_PAIR(7, X7, Y7)

	VPUNPCKLBW Y1, Y0, Y8
	VPUNPCKHBW Y1, Y0, Y9
	VPUNPCKLBW Y3, Y2, Y10
	VPUNPCKHBW Y3, Y2, Y11
	VPUNPCKLBW Y5, Y4, Y12
	VPUNPCKHBW Y5, Y4, Y13
	VPUNPCKLBW Y7, Y6, Y14
	VPUNPCKHBW Y7, Y6, Y15

	VPUNPCKLWD Y10, Y8, Y0
	VPUNPCKHWD Y10, Y8, Y1
	VPUNPCKLWD Y11, Y9, Y2
	VPUNPCKHWD Y11, Y9, Y3
	VPUNPCKLWD Y14, Y12, Y4
	VPUNPCKHWD Y14, Y12, Y5
	VPUNPCKLWD Y15, Y13, Y6
	VPUNPCKHWD Y15, Y13, Y7

	VPUNPCKLDQ Y4, Y0, Y8
	VPUNPCKHDQ Y4, Y0, Y9
	VPUNPCKLDQ Y5, Y1, Y10
	VPUNPCKHDQ Y5, Y1, Y11
	VPUNPCKLDQ Y6, Y2, Y12
	VPUNPCKHDQ Y6, Y2, Y13
	VPUNPCKLDQ Y7, Y3, Y14
	VPUNPCKHDQ Y7, Y3, Y15

	STORE_PAIR(Y8, X8)
	STORE_PAIR(Y9, X9)
	STORE_PAIR(Y10, X10)
	STORE_PAIR(Y11, X11)
	STORE_PAIR(Y12, X12)
	STORE_PAIR(Y13, X13)
	STORE_PAIR(Y14, X14)
	STORE_PAIR(Y15, X15)
	ADDQ $16, SI
	DECL BX
	JNZ  tile

	ADDQ $(15*64), SI
	ADDQ $16, DI
	SUBQ $16, CX
	JNZ  nodes
	VZEROUPPER
	RET

// The unpack functions take a positive multiple of 32 cells.
// DI: rows   DX: the offset in each   SI: planes   AX, CX: the offset in each, and its end

#define SPLAT(bits, low, all) \
	MOVL         $bits, BX; \
	VMOVD        BX, low;   \
	VPBROADCASTB low, all

// LOAD_PLANE reads a vector of a plane and complements it.
#define LOAD_PLANE(p, to) \
	MOVQ  (p*24)(SI), BX; \
	VPXOR (BX)(AX*1), Y13, to

#define STORE_ROW(r, from) \
	MOVQ    (r*24)(DI), BX; \
	VMOVDQU from, (BX)(DX*1)

// SWAP exchanges the bits of low outside mask with those of high inside it.
#define SWAP(shift, mask, low, high) \
	VPSRLQ $shift, low, Y8; \
	VPXOR  high, Y8, Y8;    \
	VPAND  mask, Y8, Y8;    \
	VPXOR  Y8, high, high;  \
	VPSLLQ $shift, Y8, Y8;  \
	VPXOR  Y8, low, low

// func unpackAVX2(rows *[Group][]byte, column int, planes *[8][]byte, from, length int)
TEXT ·unpackAVX2(SB), NOSPLIT, $0-40
	MOVQ rows+0(FP), DI
	MOVQ column+8(FP), DX
	MOVQ planes+16(FP), SI
	MOVQ from+24(FP), AX
	MOVQ length+32(FP), CX
	ADDQ AX, CX
	SPLAT(0x55, X10, Y10)
	SPLAT(0x33, X11, Y11)
	SPLAT(0x0f, X12, Y12)
	SPLAT(0xff, X13, Y13)

vector:
	LOAD_PLANE(0, Y0); LOAD_PLANE(1, Y1); LOAD_PLANE(2, Y2); LOAD_PLANE(3, Y3)
	LOAD_PLANE(4, Y4); LOAD_PLANE(5, Y5); LOAD_PLANE(6, Y6); LOAD_PLANE(7, Y7)
	SWAP(1, Y10, Y0, Y1); SWAP(1, Y10, Y2, Y3); SWAP(1, Y10, Y4, Y5); SWAP(1, Y10, Y6, Y7)
	SWAP(2, Y11, Y0, Y2); SWAP(2, Y11, Y1, Y3); SWAP(2, Y11, Y4, Y6); SWAP(2, Y11, Y5, Y7)
	SWAP(4, Y12, Y0, Y4); SWAP(4, Y12, Y1, Y5); SWAP(4, Y12, Y2, Y6); SWAP(4, Y12, Y3, Y7)
	STORE_ROW(0, Y0); STORE_ROW(1, Y1); STORE_ROW(2, Y2); STORE_ROW(3, Y3)
	STORE_ROW(4, Y4); STORE_ROW(5, Y5); STORE_ROW(6, Y6); STORE_ROW(7, Y7)
	ADDQ $32, DX
	ADDQ $32, AX
	CMPQ AX, CX
	JB   vector
	VZEROUPPER
	RET

// SPLIT writes the complements of the two halves of each byte to rows r and s.
#define SPLIT(both, r, s) \
	VPSRLQ $4, both, Y8;    \
	VPANDN Y12, both, both; \
	VPANDN Y12, Y8, Y8;     \
	STORE_ROW(r, both);     \
	STORE_ROW(s, Y8)

// func unpackFewAVX2(rows *[Group][]byte, column int, planes *[FewPlanes][]byte, from, length int)
TEXT ·unpackFewAVX2(SB), NOSPLIT, $0-40
	MOVQ rows+0(FP), DI
	MOVQ column+8(FP), DX
	MOVQ planes+16(FP), SI
	MOVQ from+24(FP), AX
	MOVQ length+32(FP), CX
	ADDQ AX, CX
	MOVQ (SI), R8
	MOVQ 24(SI), R9
	MOVQ 48(SI), R10
	MOVQ 72(SI), R11
	SPLAT(0x55, X10, Y10)
	SPLAT(0x33, X11, Y11)
	SPLAT(0x0f, X12, Y12)

vector:
	VMOVDQU (R8)(AX*1), Y0
	VMOVDQU (R9)(AX*1), Y1
	VMOVDQU (R10)(AX*1), Y2
	VMOVDQU (R11)(AX*1), Y3
	SWAP(1, Y10, Y0, Y1); SWAP(1, Y10, Y2, Y3)
	SWAP(2, Y11, Y0, Y2); SWAP(2, Y11, Y1, Y3)
	SPLIT(Y0, 0, 4); SPLIT(Y1, 1, 5); SPLIT(Y2, 2, 6); SPLIT(Y3, 3, 7)
	ADDQ    $32, DX
	ADDQ    $32, AX
	CMPQ    AX, CX
	JB      vector
	VZEROUPPER
	RET
