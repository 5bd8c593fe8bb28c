/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The R3000A's instruction encoding, for the interpreter and for the little code that we plant. */
#ifndef SIM_CPU_MIPS_H
#define SIM_CPU_MIPS_H

#include <stdint.h>

enum mips_register {
	MIPS_ZERO,
	MIPS_AT,
	MIPS_V0,
	MIPS_V1,
	MIPS_A0,
	MIPS_A1,
	MIPS_A2,
	MIPS_A3,
	MIPS_T0,
	MIPS_T1,
	MIPS_T2,
	MIPS_T3,
	MIPS_T7 = 15,
	MIPS_S0,
	MIPS_T8 = 24,
	MIPS_T9,
	MIPS_K0,
	MIPS_K1,
	MIPS_GP,
	MIPS_SP,
	MIPS_FP,
	MIPS_RA,
};

enum mips_opcode {
	MIPS_SPECIAL,
	MIPS_BCOND,
	MIPS_J,
	MIPS_JAL,
	MIPS_BEQ,
	MIPS_BNE,
	MIPS_BLEZ,
	MIPS_BGTZ,
	MIPS_ADDI,
	MIPS_ADDIU,
	MIPS_SLTI,
	MIPS_SLTIU,
	MIPS_ANDI,
	MIPS_ORI,
	MIPS_XORI,
	MIPS_LUI,
	MIPS_COP0,
	MIPS_COP1,
	MIPS_COP2,
	MIPS_COP3,
	MIPS_BEQL, /* the VR4300 alone has the "likely" branches, and CACHE */
	MIPS_BNEL,
	MIPS_BLEZL,
	MIPS_BGTZL,
	MIPS_LB = 0x20,
	MIPS_LH,
	MIPS_LWL,
	MIPS_LW,
	MIPS_LBU,
	MIPS_LHU,
	MIPS_LWR,
	MIPS_SB = 0x28,
	MIPS_SH,
	MIPS_SWL,
	MIPS_SW,
	MIPS_SWR = 0x2e,
	MIPS_CACHE,
	MIPS_LWC0 = 0x30,
	MIPS_LWC3 = 0x33,
	MIPS_SWC0 = 0x38,
	MIPS_SWC3 = 0x3b,
	MIPS_RESERVED = 0x3f,
};

enum mips_function {
	MIPS_SLL,
	MIPS_SRL = 2,
	MIPS_SRA,
	MIPS_SLLV,
	MIPS_SRLV = 6,
	MIPS_SRAV,
	MIPS_JR,
	MIPS_JALR,
	MIPS_SYSCALL = 0x0c,
	MIPS_BREAK,
	MIPS_MFHI = 0x10,
	MIPS_MTHI,
	MIPS_MFLO,
	MIPS_MTLO,
	MIPS_MULT = 0x18,
	MIPS_MULTU,
	MIPS_DIV,
	MIPS_DIVU,
	MIPS_ADD = 0x20,
	MIPS_ADDU,
	MIPS_SUB,
	MIPS_SUBU,
	MIPS_AND,
	MIPS_OR,
	MIPS_XOR,
	MIPS_NOR,
	MIPS_SLT = 0x2a,
	MIPS_SLTU,
};

/* In the rs field of a coprocessor instruction. */
enum mips_move {
	MIPS_MFC = 0,
	MIPS_CFC = 2,
	MIPS_MTC = 4,
	MIPS_CTC = 6,
	MIPS_BC = 8,
	MIPS_COMMAND = 0x10,
};

#define MIPS_RFE 0x10 /* COP0's only command */
#define MIPS_NOP 0

#define MIPS_I(opcode, rt, rs, imm) \
	((uint32_t)(opcode) << 26 | (uint32_t)(rs) << 21 | (uint32_t)(rt) << 16 | (0xffff & (imm)))
#define MIPS_R(function, rd, rs, rt)	 MIPS_I(MIPS_SPECIAL, rt, rs, (rd) << 11 | (function))
#define MIPS_SHIFT(function, rd, rt, by) (MIPS_R(function, rd, 0, rt) | (by) << 6)
#define MIPS_JUMP(target)		 ((uint32_t)MIPS_J << 26 | ((target)&0x0fffffff) >> 2)

/* Two instructions. */
#define MIPS_LI(rt, value) \
	MIPS_I(MIPS_LUI, rt, 0, (uint32_t)(value) >> 16), MIPS_I(MIPS_ORI, rt, rt, value)

#endif
