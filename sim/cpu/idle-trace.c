// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Follows one round of a loop. Each register has a slope: by how much it will differ at this place
 * in the next round. A value with a slope may be added to, copied and compared, and nothing else.
 */
#include "sim/cpu/idle.h"

#include "sim/cpu/mips.h"
#include "sim/machine.h"

#define SIGN_BIT 0x80000000u

struct term {
	uint32_t value, slope;
};

static const struct term zero;

static void stay_short_of(struct sim_idle_watch *idle, struct term count, uint32_t mark)
{
	uint32_t rounds;

	if (count.slope & SIGN_BIT)
		rounds = (count.value - mark) / -count.slope;
	else
		rounds = (mark - count.value) / count.slope;

	if (rounds)
		rounds--;
	idle->safe_rounds = sim_min(idle->safe_rounds, rounds);
}

/* A comparison keeps its result until the count meets the other side, or changes its sign. */
static bool compare(struct sim_idle_watch *idle, struct term a, struct term b)
{
	struct term count = a, fixed = b;

	if (!a.slope) {
		count = b;
		fixed = a;
	}
	if (count.slope) {
		stay_short_of(idle, count, fixed.value);
		stay_short_of(idle, count, 0);
		stay_short_of(idle, count, SIGN_BIT);
	}
	return !fixed.slope;
}

static bool set(struct sim_idle_watch *idle, unsigned int r, uint32_t slope)
{
	idle->slope[r] = slope;
	idle->slope[MIPS_ZERO] = 0;
	return true;
}

static bool special(struct sim_idle_watch *idle, uint32_t word, struct term s, struct term t)
{
	const unsigned int rd = word >> 11 & 31;
	const bool copies = (!s.value && !s.slope) || (!t.value && !t.slope);

	switch (word & 63) {
	case MIPS_ADDU:
		return set(idle, rd, s.slope + t.slope);
	case MIPS_SUBU:
		return set(idle, rd, s.slope - t.slope);
	case MIPS_SLT:
	case MIPS_SLTU:
		return compare(idle, s, t) && set(idle, rd, 0);
	case MIPS_OR:
		return (copies || (!s.slope && !t.slope)) && set(idle, rd, s.slope + t.slope);
	case MIPS_JR:
		return !s.slope;
	case MIPS_SLL ... MIPS_SRAV:
	case MIPS_JALR:
	case MIPS_AND:
	case MIPS_XOR:
	case MIPS_NOR:
		return !s.slope && !t.slope && set(idle, rd, 0);
	default:
		return false;
	}
}

static bool follow(struct sim_idle_watch *idle, uint32_t word, struct term s, struct term t)
{
	const unsigned int rt = word >> 16 & 31;

	switch (word >> 26) {
	case MIPS_SPECIAL:
		return special(idle, word, s, t);
	case MIPS_BCOND:
	case MIPS_BLEZ:
	case MIPS_BGTZ:
		return rt < 2 && compare(idle, s, zero);
	case MIPS_BEQ:
	case MIPS_BNE:
		return compare(idle, s, t);
	case MIPS_J:
		return true;
	case MIPS_JAL:
		return set(idle, MIPS_RA, 0);
	case MIPS_ADDIU:
		return set(idle, rt, s.slope);
	case MIPS_SLTI:
	case MIPS_SLTIU:
		return compare(idle, s, (struct term){ .value = (int16_t)word }) &&
		       set(idle, rt, 0);
	case MIPS_ANDI ... MIPS_LUI:
		return !s.slope && set(idle, rt, 0);
	case MIPS_LB:
	case MIPS_LH:
	case MIPS_LW:
	case MIPS_LBU:
	case MIPS_LHU:
		/* A second load would keep the first from arriving. */
		return !s.slope && idle->slope[rt] == t.slope;
	default:
		return false;
	}
}

void sim_idle_trace(struct sim *sim, uint32_t word)
{
	struct sim_idle_watch *const idle = &sim->idle;
	const struct sim_cpu *const cpu = &sim->cpu;
	const unsigned int rs = word >> 21 & 31, rt = word >> 16 & 31;
	const struct term s = { cpu->r[rs], idle->slope[rs] }, t = { cpu->r[rt], idle->slope[rt] };

	set(idle, cpu->load_register, 0);
	idle->tracing = follow(idle, word, s, t);
}
