// SPDX-License-Identifier: GPL-2.0-or-later
/* There is a function for each value of an instruction's first hex digit that has several. */
#include "sim/saturn/sh2.h"

#include <stddef.h>

#define SR_BITS (SH2_SR_T | SH2_SR_S | SH2_SR_MASK | SH2_SR_Q | SH2_SR_M)

#define MAC_48_MAX ((INT64_C(1) << 47) - 1)

/* One instruction under way. */
struct step {
	struct sh2 *cpu;
	const struct sh2_bus *bus;
	uint16_t opcode;
	uint32_t *rn, *rm; /* by its second and third digit */
	uint32_t base;	   /* of addresses relative to the PC */
	uint32_t next_pc;
	unsigned int cycles;
	bool is_in_slot;
};

static int32_t sign_extend(uint32_t value, unsigned int bits)
{
	const uint32_t sign = 1u << (bits - 1);

	return ((value & (2 * sign - 1)) ^ sign) - sign;
}

static uint32_t load(const struct step *s, uint32_t addr, unsigned int size)
{
	return sign_extend(s->bus->read(s->bus->context, addr, size), 8 * size);
}

static uint32_t pop(const struct step *s, uint32_t *pointer, unsigned int size)
{
	const uint32_t value = load(s, *pointer, size);

	*pointer += size;
	return value;
}

static void store(const struct step *s, uint32_t addr, unsigned int size, uint32_t value)
{
	s->bus->write(s->bus->context, addr, size, value);
}

static void push(const struct step *s, unsigned int size, uint32_t value)
{
	*s->rn -= size;
	store(s, *s->rn, size, value);
}

static bool flag(const struct step *s, uint32_t bit)
{
	return s->cpu->sr & bit;
}

static void set_flag(const struct step *s, uint32_t bit, bool value)
{
	s->cpu->sr &= ~bit;
	if (value)
		s->cpu->sr |= bit;
}

static void set_t(const struct step *s, bool value)
{
	set_flag(s, SH2_SR_T, value);
}

static bool branch_after_slot(struct step *s, uint32_t target)
{
	s->cpu->in_slot = true;
	s->cpu->target = target;
	s->cycles = 2;
	return !s->is_in_slot;
}

static bool call(struct step *s, uint32_t target)
{
	s->cpu->pr = s->base;
	return branch_after_slot(s, target);
}

static bool branch_if(struct step *s, bool condition, bool has_slot)
{
	const uint32_t target = s->base + 2 * sign_extend(s->opcode, 8);

	if (condition && has_slot)
		return branch_after_slot(s, target);
	if (condition) {
		s->next_pc = target;
		s->cycles = 3;
	}
	return !s->is_in_slot;
}

static uint64_t get_mac(const struct sh2 *cpu)
{
	return (uint64_t)cpu->mach << 32 | cpu->macl;
}

static void set_mac(struct step *s, uint64_t value)
{
	s->cpu->mach = value >> 32;
	s->cpu->macl = value;
	s->cycles = 2;
}

static int64_t saturate(int64_t value, int64_t max)
{
	if (value > max)
		return max;
	if (value < -max - 1)
		return -max - 1;
	return value;
}

static void multiply_and_add(struct step *s, unsigned int size)
{
	const int64_t first = (int32_t)pop(s, s->rn, size);
	const int64_t product = first * (int32_t)pop(s, s->rm, size);
	const uint64_t sum = get_mac(s->cpu) + product;

	if (!flag(s, SH2_SR_S))
		set_mac(s, sum);
	else if (size == 4)
		set_mac(s, saturate(sum, MAC_48_MAX));
	else
		s->cpu->macl = saturate((int32_t)s->cpu->macl + product, INT32_MAX);
}

/* What STC and LDC, or else STS and LDS, name by their third digit. NULL if there is none. */
static uint32_t *special_register(const struct step *s, bool is_control)
{
	struct sh2 *const cpu = s->cpu;
	uint32_t *const control[] = { &cpu->sr, &cpu->gbr, &cpu->vbr };
	uint32_t *const system[] = { &cpu->mach, &cpu->macl, &cpu->pr };
	const unsigned int index = s->opcode >> 4 & 0xf;

	if (index > 2)
		return NULL;
	if (is_control)
		return control[index];
	return system[index];
}

static bool execute_without_operands(struct step *s)
{
	struct sh2 *const cpu = s->cpu;
	uint32_t target;

	switch (s->opcode) {
	case 0x0008: /* CLRT */
	case 0x0018: /* SETT */
		set_t(s, s->opcode & 0x10);
		return true;
	case 0x0028: /* CLRMAC */
		set_mac(s, 0);
		return true;
	case 0x0009: /* NOP */
		return true;
	case 0x0019: /* DIV0U */
		cpu->sr &= ~(SH2_SR_M | SH2_SR_Q | SH2_SR_T);
		return true;
	case 0x000b: /* RTS */
		return branch_after_slot(s, cpu->pr);
	case 0x002b: /* RTE */
		target = pop(s, &cpu->r[SH2_SP], 4);
		cpu->sr = pop(s, &cpu->r[SH2_SP], 4) & SR_BITS;
		return branch_after_slot(s, target);
	default:
		return false;
	}
}

static bool execute_0(struct step *s)
{
	const unsigned int last = s->opcode & 0xf, size = 1u << (last & 3);
	const uint32_t r0 = s->cpu->r[0];
	const uint32_t *special;

	switch (last) {
	case 0x2: /* STC */
	case 0xa: /* STS */
		special = special_register(s, last == 0x2);
		if (special)
			*s->rn = *special;
		return special;
	case 0x4 ... 0x6: /* MOV Rm,@(R0,Rn) */
		store(s, r0 + *s->rn, size, *s->rm);
		return true;
	case 0x7: /* MUL.L */
		s->cpu->macl = *s->rn * *s->rm;
		s->cycles = 2;
		return true;
	case 0xc ... 0xe: /* MOV @(R0,Rm),Rn */
		*s->rn = load(s, r0 + *s->rm, size);
		return true;
	case 0xf: /* MAC.L */
		multiply_and_add(s, 4);
		return true;
	default:
		break;
	}

	switch (s->opcode & 0xff) {
	case 0x03: /* BSRF */
		return call(s, s->base + *s->rn);
	case 0x23: /* BRAF */
		return branch_after_slot(s, s->base + *s->rn);
	case 0x29: /* MOVT */
		*s->rn = flag(s, SH2_SR_T);
		return true;
	default:
		return execute_without_operands(s);
	}
}

static bool has_zero_byte(uint32_t value)
{
	for (unsigned int shift = 0; shift < 32; shift += 8)
		if (!(value >> shift & 0xff))
			return true;
	return false;
}

static bool execute_2(struct step *s)
{
	const unsigned int size = 1u << (s->opcode & 3);
	const uint32_t n = *s->rn, m = *s->rm;

	switch (s->opcode & 0xf) {
	case 0x0 ... 0x2: /* MOV Rm,@Rn */
		store(s, n, size, m);
		break;
	case 0x4 ... 0x6: /* MOV Rm,@-Rn */
		push(s, size, m);
		break;
	case 0x7: /* DIV0S */
		set_flag(s, SH2_SR_Q, n >> 31);
		set_flag(s, SH2_SR_M, m >> 31);
		set_t(s, (n ^ m) >> 31);
		break;
	case 0x8: /* TST */
		set_t(s, !(n & m));
		break;
	case 0x9: /* AND */
		*s->rn = n & m;
		break;
	case 0xa: /* XOR */
		*s->rn = n ^ m;
		break;
	case 0xb: /* OR */
		*s->rn = n | m;
		break;
	case 0xc: /* CMP/STR */
		set_t(s, has_zero_byte(n ^ m));
		break;
	case 0xd: /* XTRCT */
		*s->rn = m << 16 | n >> 16;
		break;
	case 0xe: /* MULU.W */
		s->cpu->macl = (n & 0xffff) * (m & 0xffff);
		break;
	case 0xf: /* MULS.W */
		s->cpu->macl = sign_extend(n, 16) * sign_extend(m, 16);
		break;
	default:
		return false;
	}
	return true;
}

/* One step of a division that does not restore. */
static void divide_step(const struct step *s)
{
	const bool subtracts = flag(s, SH2_SR_Q) == flag(s, SH2_SR_M);
	const bool shifted_out = *s->rn >> 31;
	uint64_t result;

	*s->rn = *s->rn << 1 | flag(s, SH2_SR_T);
	result = *s->rn;
	if (subtracts)
		result -= *s->rm;
	else
		result += *s->rm;

	*s->rn = result;
	set_flag(s, SH2_SR_Q, shifted_out ^ flag(s, SH2_SR_M) ^ (result >> 32 & 1));
	set_t(s, flag(s, SH2_SR_Q) == flag(s, SH2_SR_M));
}

static void set_with_carry(const struct step *s, uint64_t result)
{
	*s->rn = result;
	set_t(s, result >> 32);
}

static void set_with_overflow(const struct step *s, int64_t result)
{
	*s->rn = result;
	set_t(s, result != (int32_t)result);
}

static bool execute_3(struct step *s)
{
	const uint64_t n = *s->rn, m = *s->rm;
	const int64_t signed_n = (int32_t)n, signed_m = (int32_t)m;

	switch (s->opcode & 0xf) {
	case 0x0: /* CMP/EQ */
		set_t(s, n == m);
		break;
	case 0x2: /* CMP/HS */
		set_t(s, n >= m);
		break;
	case 0x3: /* CMP/GE */
		set_t(s, signed_n >= signed_m);
		break;
	case 0x4: /* DIV1 */
		divide_step(s);
		break;
	case 0x5: /* DMULU.L */
		set_mac(s, n * m);
		break;
	case 0x6: /* CMP/HI */
		set_t(s, n > m);
		break;
	case 0x7: /* CMP/GT */
		set_t(s, signed_n > signed_m);
		break;
	case 0x8: /* SUB */
		*s->rn = n - m;
		break;
	case 0xa: /* SUBC */
		set_with_carry(s, n - m - flag(s, SH2_SR_T));
		break;
	case 0xb: /* SUBV */
		set_with_overflow(s, signed_n - signed_m);
		break;
	case 0xc: /* ADD */
		*s->rn = n + m;
		break;
	case 0xd: /* DMULS.L */
		set_mac(s, signed_n * signed_m);
		break;
	case 0xe: /* ADDC */
		set_with_carry(s, n + m + flag(s, SH2_SR_T));
		break;
	case 0xf: /* ADDV */
		set_with_overflow(s, signed_n + signed_m);
		break;
	default:
		return false;
	}
	return true;
}

static bool move_special_register(struct step *s)
{
	const unsigned int last = s->opcode & 0xf;
	uint32_t *const special = special_register(s, last & 1 || last == 0xe);

	if (!special)
		return false;

	if (last <= 0x3) /* STS.L, STC.L */
		push(s, 4, *special);
	else if (last <= 0x7) /* LDS.L, LDC.L */
		*special = pop(s, s->rn, 4);
	else /* LDS, LDC */
		*special = *s->rn;
	s->cpu->sr &= SR_BITS;
	return true;
}

static void shift_left(const struct step *s, bool new_bit)
{
	set_t(s, *s->rn >> 31);
	*s->rn = *s->rn << 1 | new_bit;
}

static void shift_right(const struct step *s, bool new_bit)
{
	set_t(s, *s->rn & 1);
	*s->rn = *s->rn >> 1 | (uint32_t)new_bit << 31;
}

static void test_and_set(struct step *s)
{
	const uint32_t byte = load(s, *s->rn, 1);

	set_t(s, !byte);
	store(s, *s->rn, 1, byte | 0x80);
	s->cycles = 4;
}

static bool execute_4(struct step *s)
{
	static const uint8_t distances[] = { 2, 8, 16 };
	const unsigned int third = s->opcode >> 4 & 0xf;
	const uint32_t n = *s->rn;

	switch (s->opcode & 0xf) {
	case 0x2:
	case 0x3:
	case 0x6:
	case 0x7:
	case 0xa:
	case 0xe:
		return move_special_register(s);
	case 0xf: /* MAC.W */
		multiply_and_add(s, 2);
		return true;
	default:
		break;
	}

	switch (s->opcode & 0xff) {
	case 0x00: /* SHLL */
	case 0x20: /* SHAL */
		shift_left(s, false);
		break;
	case 0x01: /* SHLR */
		shift_right(s, false);
		break;
	case 0x21: /* SHAR */
		shift_right(s, n >> 31);
		break;
	case 0x04: /* ROTL */
		shift_left(s, n >> 31);
		break;
	case 0x05: /* ROTR */
		shift_right(s, n & 1);
		break;
	case 0x24: /* ROTCL */
		shift_left(s, flag(s, SH2_SR_T));
		break;
	case 0x25: /* ROTCR */
		shift_right(s, flag(s, SH2_SR_T));
		break;
	case 0x08: /* SHLL2, SHLL8, SHLL16 */
	case 0x18:
	case 0x28:
		*s->rn = n << distances[third];
		break;
	case 0x09: /* SHLR2, SHLR8, SHLR16 */
	case 0x19:
	case 0x29:
		*s->rn = n >> distances[third];
		break;
	case 0x10: /* DT */
		*s->rn = n - 1;
		set_t(s, n == 1);
		break;
	case 0x11: /* CMP/PZ */
		set_t(s, (int32_t)n >= 0);
		break;
	case 0x15: /* CMP/PL */
		set_t(s, (int32_t)n > 0);
		break;
	case 0x1b: /* TAS.B */
		test_and_set(s);
		break;
	case 0x0b: /* JSR */
		return call(s, n);
	case 0x2b: /* JMP */
		return branch_after_slot(s, n);
	default:
		return false;
	}
	return true;
}

static void execute_6(struct step *s)
{
	const unsigned int size = 1u << (s->opcode & 3);
	const uint32_t m = *s->rm;
	uint32_t value;

	switch (s->opcode & 0xf) {
	case 0x0 ... 0x2: /* MOV @Rm,Rn */
		value = load(s, m, size);
		break;
	case 0x3: /* MOV */
		value = m;
		break;
	case 0x4 ... 0x6: /* MOV @Rm+,Rn */
		value = pop(s, s->rm, size);
		break;
	case 0x7: /* NOT */
		value = ~m;
		break;
	case 0x8: /* SWAP.B */
		value = (m & 0xffff0000) | __builtin_bswap16(m);
		break;
	case 0x9: /* SWAP.W */
		value = m << 16 | m >> 16;
		break;
	case 0xa: /* NEGC */
		set_with_carry(s, -(uint64_t)m - flag(s, SH2_SR_T));
		return;
	case 0xb: /* NEG */
		value = -m;
		break;
	case 0xc: /* EXTU.B */
		value = m & 0xff;
		break;
	case 0xd: /* EXTU.W */
		value = m & 0xffff;
		break;
	case 0xe: /* EXTS.B */
		value = sign_extend(m, 8);
		break;
	default: /* EXTS.W */
		value = sign_extend(m, 16);
	}
	*s->rn = value;
}

static bool execute_8(struct step *s)
{
	const unsigned int second = s->opcode >> 8 & 0xf, size = 1u << (second & 1);
	const uint32_t addr = *s->rm + size * (s->opcode & 0xf);
	uint32_t *const r0 = &s->cpu->r[0];

	switch (second) {
	case 0x0 ... 0x1: /* MOV R0,@(disp,Rn) */
		store(s, addr, size, *r0);
		return true;
	case 0x4 ... 0x5: /* MOV @(disp,Rm),R0 */
		*r0 = load(s, addr, size);
		return true;
	case 0x8: /* CMP/EQ #imm,R0 */
		set_t(s, (int32_t)*r0 == sign_extend(s->opcode, 8));
		return true;
	case 0x9: /* BT, BT/S */
	case 0xd:
		return branch_if(s, flag(s, SH2_SR_T), second & 4);
	case 0xb: /* BF, BF/S */
	case 0xf:
		return branch_if(s, !flag(s, SH2_SR_T), second & 4);
	default:
		return false;
	}
}

/* AND, XOR or OR with the instruction's last byte. */
static uint32_t combine(const struct step *s, uint32_t value)
{
	const uint32_t immediate = s->opcode & 0xff;

	switch (s->opcode >> 8 & 3) {
	case 2:
		return value ^ immediate;
	case 3:
		return value | immediate;
	default:
		return value & immediate;
	}
}

static uint32_t long_after_pc(const struct step *s)
{
	return (s->base & ~3u) + 4 * (s->opcode & 0xff);
}

static bool execute_c(struct step *s)
{
	const unsigned int second = s->opcode >> 8 & 0xf, size = 1u << (second & 3);
	uint32_t *const r0 = &s->cpu->r[0];
	const uint32_t displaced = s->cpu->gbr + size * (s->opcode & 0xff);
	const uint32_t indexed = s->cpu->gbr + *r0;

	switch (second) {
	case 0x0 ... 0x2: /* MOV R0,@(disp,GBR) */
		store(s, displaced, size, *r0);
		break;
	case 0x4 ... 0x6: /* MOV @(disp,GBR),R0 */
		*r0 = load(s, displaced, size);
		break;
	case 0x7: /* MOVA */
		*r0 = long_after_pc(s);
		break;
	case 0x8: /* TST #imm,R0 */
		set_t(s, !combine(s, *r0));
		break;
	case 0x9 ... 0xb:
		*r0 = combine(s, *r0);
		break;
	case 0xc: /* TST.B #imm,@(R0,GBR) */
		set_t(s, !combine(s, load(s, indexed, 1)));
		s->cycles = 3;
		break;
	case 0xd ... 0xf:
		store(s, indexed, 1, combine(s, load(s, indexed, 1)));
		s->cycles = 3;
		break;
	default: /* TRAPA */
		return false;
	}
	return true;
}

static bool execute(struct step *s)
{
	const uint16_t opcode = s->opcode;

	switch (opcode >> 12) {
	case 0x0:
		return execute_0(s);
	case 0x1: /* MOV.L Rm,@(disp,Rn) */
		store(s, *s->rn + 4 * (opcode & 0xf), 4, *s->rm);
		return true;
	case 0x2:
		return execute_2(s);
	case 0x3:
		return execute_3(s);
	case 0x4:
		return execute_4(s);
	case 0x5: /* MOV.L @(disp,Rm),Rn */
		*s->rn = load(s, *s->rm + 4 * (opcode & 0xf), 4);
		return true;
	case 0x6:
		execute_6(s);
		return true;
	case 0x7: /* ADD #imm,Rn */
		*s->rn += sign_extend(opcode, 8);
		return true;
	case 0x8:
		return execute_8(s);
	case 0x9: /* MOV.W @(disp,PC),Rn */
		*s->rn = load(s, s->base + 2 * (opcode & 0xff), 2);
		return true;
	case 0xa: /* BRA */
		return branch_after_slot(s, s->base + 2 * sign_extend(opcode, 12));
	case 0xb: /* BSR */
		return call(s, s->base + 2 * sign_extend(opcode, 12));
	case 0xc:
		return execute_c(s);
	case 0xd: /* MOV.L @(disp,PC),Rn */
		*s->rn = load(s, long_after_pc(s), 4);
		return true;
	case 0xe: /* MOV #imm,Rn */
		*s->rn = sign_extend(opcode, 8);
		return true;
	default:
		return false;
	}
}

bool sh2_execute(struct sh2 *cpu, const struct sh2_bus *bus, uint16_t opcode, unsigned int *cycles)
{
	struct step s = {
		.cpu = cpu,
		.bus = bus,
		.opcode = opcode,
		.rn = &cpu->r[opcode >> 8 & 0xf],
		.rm = &cpu->r[opcode >> 4 & 0xf],
		.base = cpu->pc + 4,
		.next_pc = cpu->pc + 2,
		.cycles = 1,
		.is_in_slot = cpu->in_slot,
	};
	bool is_done;

	/* In a delay slot the PC has moved on to the branch's target already. */
	if (s.is_in_slot) {
		s.base = cpu->target + 2;
		s.next_pc = cpu->target;
	}
	cpu->in_slot = false;

	is_done = execute(&s);
	if (is_done)
		cpu->pc = s.next_pc;
	*cycles = s.cycles;
	return is_done;
}
