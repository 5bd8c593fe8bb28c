// SPDX-License-Identifier: LGPL-2.1-or-later
/* Capstone knows MIPS32. This keeps it to the R3000A's part, and adds the two coprocessors. */
#include "formats/machine/psx-disassemble.h"

#include <capstone/capstone.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "formats/bytes.h"
#include "formats/wording.h"

#define OPERATION(opcode) ((opcode) >> 26)
#define RS(opcode)	  ((opcode) >> 21 & 31)
#define RT(opcode)	  ((opcode) >> 16 & 31)
#define RD(opcode)	  ((opcode) >> 11 & 31)
#define FUNCTION(opcode)  ((opcode)&63)

enum operation {
	SPECIAL = 0x00,
	REGIMM = 0x01,
	J = 0x02,
	JAL = 0x03,
	BGTZ = 0x07,
	COP0 = 0x10,
	COP2 = 0x12,
	SB = 0x28,
	SWR = 0x2e,
	LWC2 = 0x32,
	SWC2 = 0x3a,
};

/* A bit for each operation, each function of SPECIAL and each branch of REGIMM that exists. */
#define OPERATIONS UINT64_C(0x00004f7f0000ffff)
#define FUNCTIONS  UINT64_C(0x00000cff0f0f33dd)
#define BRANCHES   0x00030003u

/* In rs. */
#define MOVE_CONTROL 2
#define MOVE_TO	     4
#define COMMAND	     0x10

#define RFE 0x42000010

#define GTE_SHIFTS(opcode) ((opcode) >> 19 & 1)
#define GTE_LIMITS(opcode) ((opcode) >> 10 & 1)
#define GTE_MVMVA	   0x12

/* clang-format off */
const char *const psx_gte_register_names[PSX_GTE_REGISTERS] = {
	"vxy0", "vz0", "vxy1", "vz1", "vxy2", "vz2", "rgbc", "otz",
	"ir0", "ir1", "ir2", "ir3", "sxy0", "sxy1", "sxy2", "sxyp",
	"sz0", "sz1", "sz2", "sz3", "rgb0", "rgb1", "rgb2", "res1",
	"mac0", "mac1", "mac2", "mac3", "irgb", "orgb", "lzcs", "lzcr",
	"rt11rt12", "rt13rt21", "rt22rt23", "rt31rt32", "rt33", "trx", "try", "trz",
	"l11l12", "l13l21", "l22l23", "l31l32", "l33", "rbk", "gbk", "bbk",
	"lr1lr2", "lr3lg1", "lg2lg3", "lb1lb2", "lb3", "rfc", "gfc", "bfc",
	"ofx", "ofy", "h", "dqa", "dqb", "zsf3", "zsf4", "flag",
};

static const char *const gte_commands[64] = {
	[0x01] = "rtps", [0x06] = "nclip", [0x0c] = "op", [0x10] = "dpcs", [0x11] = "intpl",
	[0x12] = "mvmva", [0x13] = "ncds", [0x14] = "cdp", [0x16] = "ncdt", [0x1b] = "nccs",
	[0x1c] = "cc", [0x1e] = "ncs", [0x20] = "nct", [0x28] = "sqr", [0x29] = "dcpl",
	[0x2a] = "dpct", [0x2d] = "avsz3", [0x2e] = "avsz4", [0x30] = "rtpt", [0x3d] = "gpf",
	[0x3e] = "gpl", [0x3f] = "ncct",
};

static const char *const cop0_registers[32] = {
	[3] = "bpc", [5] = "bda", [6] = "tar", [7] = "dcic", [8] = "badvaddr", [9] = "bdam",
	[11] = "bpcm", [12] = "sr", [13] = "cause", [14] = "epc", [15] = "prid",
};
/* clang-format on */

/* These three return false for an opcode that is not theirs. */

static bool print_gte_command(uint32_t opcode, char *text, size_t size)
{
	static const char *const matrices[] = { "rt", "llm", "lcm", "none" };
	static const char *const vectors[] = { "v0", "v1", "v2", "ir" };
	static const char *const offsets[] = { "tr", "bk", "fc", "none" };
	const char *const name = gte_commands[FUNCTION(opcode)];

	if (!name)
		return false;

	if (FUNCTION(opcode) == GTE_MVMVA)
		snprintf(text, size, "%s sf=%u, mx=%s, v=%s, cv=%s, lm=%u", name,
			 GTE_SHIFTS(opcode), matrices[opcode >> 17 & 3], vectors[opcode >> 15 & 3],
			 offsets[opcode >> 13 & 3], GTE_LIMITS(opcode));
	else
		snprintf(text, size, "%s sf=%u, lm=%u", name, GTE_SHIFTS(opcode),
			 GTE_LIMITS(opcode));
	return true;
}

static bool print_move(csh capstone, uint32_t opcode, char *text, size_t size)
{
	const bool is_control = RS(opcode) & MOVE_CONTROL;
	const char *name = NULL;
	char mnemonic[] = "mfc";

	if (RS(opcode) & ~(MOVE_CONTROL | MOVE_TO))
		return false;

	if (OPERATION(opcode) == COP2 && is_control)
		name = psx_gte_register_names[32 + RD(opcode)];
	else if (OPERATION(opcode) == COP2)
		name = psx_gte_register_names[RD(opcode)];
	else if (!is_control)
		name = cop0_registers[RD(opcode)];
	if (!name)
		return false;

	if (is_control)
		mnemonic[0] = 'c';
	if (RS(opcode) & MOVE_TO)
		mnemonic[1] = 't';
	snprintf(text, size, "%s%u $%s, %s", mnemonic, OPERATION(opcode) - COP0,
		 cs_reg_name(capstone, MIPS_REG_0 + RT(opcode)), name);
	return true;
}

static bool print_gte_access(csh capstone, const char *mnemonic, uint32_t opcode, char *text,
			     size_t size)
{
	const int offset = (int16_t)opcode;

	snprintf(text, size, "%s %s, %s%#x($%s)", mnemonic, psx_gte_register_names[RT(opcode)],
		 text_if(offset < 0, "-"), abs(offset),
		 cs_reg_name(capstone, MIPS_REG_0 + RS(opcode)));
	return true;
}

static bool print_by_capstone(csh capstone, uint32_t opcode, uint32_t address, char *text,
			      size_t size)
{
	cs_insn *instruction;
	uint8_t bytes[4];

	if (!(OPERATIONS >> OPERATION(opcode) & 1))
		return false;
	if (OPERATION(opcode) == SPECIAL && !(FUNCTIONS >> FUNCTION(opcode) & 1))
		return false;
	if (OPERATION(opcode) == REGIMM && !(BRANCHES >> RT(opcode) & 1))
		return false;

	bytes_put_le(bytes, sizeof(bytes), opcode);
	if (!cs_disasm(capstone, bytes, sizeof(bytes), address, 1, &instruction))
		return false;

	snprintf(text, size, "%s%s%s", instruction->mnemonic, text_if(*instruction->op_str, " "),
		 instruction->op_str);
	cs_free(instruction, 1);
	return true;
}

static bool print(csh capstone, uint32_t opcode, uint32_t address, char *text, size_t size)
{
	if (opcode == RFE) {
		snprintf(text, size, "rfe");
		return true;
	}

	switch (OPERATION(opcode)) {
	case COP2:
		if (RS(opcode) & COMMAND)
			return print_gte_command(opcode, text, size);
		return print_move(capstone, opcode, text, size);
	case COP0:
		return print_move(capstone, opcode, text, size);
	case LWC2:
		return print_gte_access(capstone, "lwc2", opcode, text, size);
	case SWC2:
		return print_gte_access(capstone, "swc2", opcode, text, size);
	default:
		return print_by_capstone(capstone, opcode, address, text, size);
	}
}

int psx_disassemble(uint32_t opcode, uint32_t address, char *text, size_t size)
{
	csh capstone;

	if (cs_open(CS_ARCH_MIPS, CS_MODE_MIPS32 | CS_MODE_LITTLE_ENDIAN, &capstone) != CS_ERR_OK)
		return -ENOMEM;

	if (!print(capstone, opcode, address, text, size))
		snprintf(text, size, ".word 0x%08x", opcode);
	cs_close(&capstone);
	return 0;
}

bool psx_branch_target(uint32_t opcode, uint32_t address, uint32_t *target)
{
	const uint32_t slot = address + 4;

	if (OPERATION(opcode) == J || OPERATION(opcode) == JAL)
		*target = (slot & 0xf0000000) | 4 * (opcode & 0x03ffffff);
	else if (OPERATION(opcode) >= REGIMM && OPERATION(opcode) <= BGTZ)
		*target = slot + 4 * (int16_t)opcode;
	else
		return false;
	return true;
}

bool psx_is_store(uint32_t opcode)
{
	return (OPERATION(opcode) >= SB && OPERATION(opcode) <= SWR) || OPERATION(opcode) == SWC2;
}
