/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where an instruction leads. The daemon steps by this, and the monitor ends a traced access. */
#ifndef CONSOLE_MONITOR_BRANCH_H
#define CONSOLE_MONITOR_BRANCH_H

#include <stdbool.h>
#include <stdint.h>

/* The fields of an instruction. */
#define OPERATION(opcode) ((opcode) >> 26)
#define RS(opcode)	  ((opcode) >> 21 & 31)
#define RT(opcode)	  ((opcode) >> 16 & 31)
#define FUNCTION(opcode)  ((opcode)&63)
#define OFFSET(opcode)	  (4 * (int16_t)(opcode))
#define TARGET(opcode)	  (4 * ((opcode)&0x03ffffff))

/* A jump stays in the 256 MB of its delay slot. */
#define JUMP_REGION 0xf0000000

/* This CPU looks at one bit of rt alone to tell bgez from bltz. */
#define RT_IS_BGEZ 1

enum operation {
	SPECIAL,
	REGIMM,
	J,
	JAL,
	BEQ,
	BNE,
	BLEZ,
	BGTZ
};

enum function {
	JR = 8,
	JALR = 9
};

/* The pc after @opcode at @pc, and after its delay slot if it has one. @r is r0 to r31. */
static inline uint32_t branch_follow(uint32_t pc, uint32_t opcode, const uint32_t *r)
{
	const int32_t s = r[RS(opcode)], t = r[RT(opcode)];
	const uint32_t slot = pc + 4;
	bool taken;

	switch (OPERATION(opcode)) {
	case SPECIAL:
		if (FUNCTION(opcode) == JR || FUNCTION(opcode) == JALR)
			return s;
		return pc + 4;
	case J:
	case JAL:
		return (slot & JUMP_REGION) | TARGET(opcode);
	case REGIMM:
		if (RT(opcode) & RT_IS_BGEZ)
			taken = s >= 0;
		else
			taken = s < 0;
		break;
	case BEQ:
		taken = s == t;
		break;
	case BNE:
		taken = s != t;
		break;
	case BLEZ:
		taken = s <= 0;
		break;
	case BGTZ:
		taken = s > 0;
		break;
	default:
		return pc + 4;
	}

	if (taken)
		return slot + OFFSET(opcode);
	return slot + 4;
}

#endif
