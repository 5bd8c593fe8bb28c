/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Shorthand for the MIPS code of tests. */
#ifndef TESTS_SIM_CODE_H
#define TESTS_SIM_CODE_H

#include "sim/cpu/mips.h"
#include "tests/sim/pc.h"

#define UNCACHED(addr) ((addr) | 0x20000000u)
#define RESULT	       0x80090000u

#define ZERO MIPS_ZERO
#define V0   MIPS_V0
#define A0   MIPS_A0
#define A1   MIPS_A1
#define T0   MIPS_T0
#define T1   MIPS_T1
#define T2   MIPS_T2
#define T3   MIPS_T3
#define K0   MIPS_K0

#define NOP		     MIPS_NOP
#define LI(rt, value)	     MIPS_LI(rt, value)
#define SET(rt, value)	     MIPS_I(MIPS_ORI, rt, ZERO, value)
#define IMM(op, rt, rs, imm) MIPS_I(MIPS_##op, rt, rs, imm)
#define REG(op, rd, rs, rt)  MIPS_R(MIPS_##op, rd, rs, rt)
#define MOVE(rd, rs)	     REG(OR, rd, rs, ZERO)
#define MFC0(rt, number)     MIPS_I(MIPS_COP0, rt, MIPS_MFC, (number) << 11)
#define MTC0(rt, number)     MIPS_I(MIPS_COP0, rt, MIPS_MTC, (number) << 11)
#define STORE(addr, value)   LI(T0, addr), LI(T1, value), IMM(SW, T1, T0, 0)
#define JUMP(rs)	     REG(JR, 0, rs, 0), NOP
#define RETURN		     JUMP(MIPS_RA)
#define HALT		     IMM(BEQ, ZERO, ZERO, -1), NOP
#define DELAY(rounds)	     SET(T3, rounds), IMM(BNE, ZERO, T3, -1), IMM(ADDIU, T3, T3, -1)
#define BIOS(vector, number) SET(T2, vector), REG(JALR, MIPS_RA, T2, 0), SET(T1, number)

#define CALL_AT(addr, ...)                               \
	do {                                             \
		const uint32_t code[] = { __VA_ARGS__ }; \
		pc_call(addr, code, COUNT(code));        \
	} while (0)

#define CALL(...) CALL_AT(FREE_RAM, __VA_ARGS__)

static inline uint32_t reg(unsigned int number)
{
	return sim_get_registers(sim).r[number];
}

#endif
