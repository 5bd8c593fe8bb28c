// SPDX-License-Identifier: GPL-2.0-or-later
#include "daemon/debug/branch.h"

#include <stdbool.h>

enum {
	SPECIAL,
	REGIMM,
	J,
	JAL,
	BEQ,
	BNE,
	BLEZ,
	BGTZ
};

enum {
	JR = 8,
	JALR = 9
};

uint32_t branch_follow(uint32_t pc, uint32_t opcode, const uint32_t *r)
{
	const int32_t s = r[opcode >> 21 & 31], t = r[opcode >> 16 & 31];
	const uint32_t slot = pc + 4;
	bool taken;

	switch (opcode >> 26) {
	case SPECIAL:
		return (opcode & 63) == JR || (opcode & 63) == JALR ? (uint32_t)s : slot;
	case J:
	case JAL:
		return (slot & 0xf0000000) | (opcode & 0x03ffffff) << 2;
	case REGIMM:
		/* This CPU looks at one bit alone to tell bgez from bltz. */
		taken = opcode >> 16 & 1 ? s >= 0 : s < 0;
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
		return slot;
	}
	return slot + (taken ? 4 * (int16_t)opcode : 4);
}
