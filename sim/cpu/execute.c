// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cpu/execute.h"

#include "sim/cpu/mips.h"
#include "sim/machine.h"

#define DIVIDE_CYCLES 36

/* The rt field of BLTZ, BGEZ, BLTZAL and BGEZAL. */
#define BCOND_NOT_NEGATIVE 0x01
#define BCOND_LINK	   0x10
#define BCOND_LINK_MASK	   0x1e

/* An instruction under way. Its operands are read before a delayed load arrives. */
struct op {
	uint32_t word;
	uint32_t s, t;
	uint8_t arrived; /* the register that a load has just filled */
	bool branches, taken;
	uint32_t target;
};

#define OPCODE(op)   ((op)->word >> 26)
#define RS(op)	     ((op)->word >> 21 & 31)
#define RT(op)	     ((op)->word >> 16 & 31)
#define RD(op)	     ((op)->word >> 11 & 31)
#define SHIFT(op)    ((op)->word >> 6 & 31)
#define FUNCTION(op) ((op)->word & 63)
#define UNSIGNED(op) ((uint32_t)(uint16_t)(op)->word)
#define SIGNED(op)   ((uint32_t)(int16_t)(op)->word)

/* Functions that return bool here say whether the instruction finished. */
static bool trap(struct sim *sim, enum sim_exception code)
{
	sim_cop0_raise(sim, code);
	return false;
}

static bool reserved(struct sim *sim)
{
	if (sim_firmware_catch(sim, sim->cpu.pc))
		return false;
	return trap(sim, SIM_EXC_RESERVED);
}

static bool set(struct sim *sim, unsigned int r, uint32_t value)
{
	sim->cpu.r[r] = value;
	sim->cpu.r[MIPS_ZERO] = 0;
	return true;
}

static bool set_checked(struct sim *sim, unsigned int r, int64_t value)
{
	if (value == (int32_t)value)
		return set(sim, r, value);
	return trap(sim, SIM_EXC_OVERFLOW);
}

/* Of two loads in a row to one register, the first never arrives. */
static bool set_delayed(struct sim *sim, const struct op *op, uint32_t value)
{
	if (op->arrived == RT(op))
		sim->cpu.r[RT(op)] = op->t;
	sim->cpu.load_register = RT(op);
	sim->cpu.load_value = value;
	return true;
}

static bool jump(struct op *op, bool taken, uint32_t target)
{
	op->branches = true;
	op->taken = taken;
	op->target = target;
	return true;
}

static bool branch(const struct sim *sim, struct op *op, bool taken)
{
	return jump(op, taken, sim->cpu.next_pc + (SIGNED(op) << 2));
}

static void link_to(struct sim *sim, unsigned int r)
{
	set(sim, r, sim->cpu.next_pc + 4);
}

static bool set_hi_lo(struct sim_cpu *cpu, uint32_t hi, uint32_t lo, unsigned int cycles)
{
	cpu->hi = hi;
	cpu->lo = lo;
	cpu->hi_lo_ready_at = cpu->cycles + cycles;
	return true;
}

static bool get_hi_lo(struct sim *sim, const struct op *op, uint32_t value)
{
	sim->cpu.cycles = sim_max(sim->cpu.cycles, sim->cpu.hi_lo_ready_at + 1);
	return set(sim, RD(op), value);
}

/* The smaller the first operand, the sooner the product is ready. */
static unsigned int multiply_cycles(uint32_t magnitude)
{
	if (magnitude < 0x800)
		return 6;
	if (magnitude < 0x100000)
		return 9;
	return 13;
}

static uint32_t magnitude_of(int32_t value)
{
	if (value < 0)
		return ~value;
	return value;
}

static bool multiply(struct sim_cpu *cpu, uint64_t product, uint32_t magnitude)
{
	return set_hi_lo(cpu, product >> 32, product, multiply_cycles(magnitude));
}

static bool divide(struct sim_cpu *cpu, int64_t s, int64_t t)
{
	if (!t && s < 0)
		return set_hi_lo(cpu, s, 1, DIVIDE_CYCLES);
	if (!t)
		return set_hi_lo(cpu, s, UINT32_MAX, DIVIDE_CYCLES);
	return set_hi_lo(cpu, s % t, s / t, DIVIDE_CYCLES);
}

static bool special(struct sim *sim, struct op *op)
{
	struct sim_cpu *const cpu = &sim->cpu;
	const uint32_t s = op->s, t = op->t;
	const int64_t signed_s = (int32_t)s, signed_t = (int32_t)t;
	const unsigned int rd = RD(op);

	switch (FUNCTION(op)) {
	case MIPS_SLL:
		return set(sim, rd, t << SHIFT(op));
	case MIPS_SRL:
		return set(sim, rd, t >> SHIFT(op));
	case MIPS_SRA:
		return set(sim, rd, signed_t >> SHIFT(op));
	case MIPS_SLLV:
		return set(sim, rd, t << s % 32);
	case MIPS_SRLV:
		return set(sim, rd, t >> s % 32);
	case MIPS_SRAV:
		return set(sim, rd, signed_t >> s % 32);
	case MIPS_JALR:
		link_to(sim, rd);
		return jump(op, true, s);
	case MIPS_JR:
		return jump(op, true, s);
	case MIPS_SYSCALL:
		return trap(sim, SIM_EXC_SYSCALL);
	case MIPS_BREAK:
		return trap(sim, SIM_EXC_BREAK);
	case MIPS_MFHI:
		return get_hi_lo(sim, op, cpu->hi);
	case MIPS_MFLO:
		return get_hi_lo(sim, op, cpu->lo);
	case MIPS_MTHI:
		return set_hi_lo(cpu, s, cpu->lo, 0);
	case MIPS_MTLO:
		return set_hi_lo(cpu, cpu->hi, s, 0);
	case MIPS_MULT:
		return multiply(cpu, signed_s * signed_t, magnitude_of(signed_s));
	case MIPS_MULTU:
		return multiply(cpu, (uint64_t)s * t, s);
	case MIPS_DIV:
		return divide(cpu, signed_s, signed_t);
	case MIPS_DIVU:
		return divide(cpu, s, t);
	case MIPS_ADD:
		return set_checked(sim, rd, signed_s + signed_t);
	case MIPS_ADDU:
		return set(sim, rd, s + t);
	case MIPS_SUB:
		return set_checked(sim, rd, signed_s - signed_t);
	case MIPS_SUBU:
		return set(sim, rd, s - t);
	case MIPS_AND:
		return set(sim, rd, s & t);
	case MIPS_OR:
		return set(sim, rd, s | t);
	case MIPS_XOR:
		return set(sim, rd, s ^ t);
	case MIPS_NOR:
		return set(sim, rd, ~(s | t));
	case MIPS_SLT:
		return set(sim, rd, signed_s < signed_t);
	case MIPS_SLTU:
		return set(sim, rd, s < t);
	default:
		return reserved(sim);
	}
}

static bool is_isolated(const struct sim *sim, uint32_t addr)
{
	return sim->cpu.cop0[SIM_SR] & SIM_SR_ISC && sim_bus_is_cached(addr);
}

static bool may_access(struct sim *sim, uint32_t addr, unsigned int align, bool writes)
{
	enum sim_exception code = SIM_EXC_LOAD_ADDRESS;

	if (writes)
		code = SIM_EXC_STORE_ADDRESS;
	if (!sim_cop0_may_access(sim, addr, align, code))
		return false;
	return !(sim->cpu.cop0[SIM_DCIC] & SIM_DCIC_ENABLE) ||
	       !sim_cop0_breaks_on_data(sim, addr, writes);
}

static uint32_t sign_extend_byte(uint8_t byte)
{
	if (byte & 0x80)
		return byte | 0xffffff00u;
	return byte;
}

static bool load(struct sim *sim, const struct op *op, unsigned int size)
{
	const uint32_t addr = op->s + SIGNED(op);
	const bool partial = OPCODE(op) == MIPS_LWL || OPCODE(op) == MIPS_LWR;
	const unsigned int shift = addr % 4 * 8;
	const uint32_t old = sim->cpu.r[RT(op)]; /* LWL and LWR see a load that is still due */
	uint32_t value;
	unsigned int align = size;

	if (partial)
		align = 1;
	if (!may_access(sim, addr, align, false))
		return false;
	if (is_isolated(sim, addr))
		value = sim_icache_read_isolated(sim, addr);
	else if (!sim_bus_read(sim, addr & ~(size - 1), size, &value))
		return trap(sim, SIM_EXC_DATA_BUS);

	switch (OPCODE(op)) {
	case MIPS_LB:
		return set_delayed(sim, op, sign_extend_byte(value));
	case MIPS_LH:
		return set_delayed(sim, op, (int16_t)value);
	case MIPS_LWL:
		return set_delayed(sim, op, (old & 0x00ffffffu >> shift) | value << (24 - shift));
	case MIPS_LWR:
		return set_delayed(sim, op, (old & ~(UINT32_MAX >> shift)) | value >> shift);
	default:
		return set_delayed(sim, op, value);
	}
}

static bool put(struct sim *sim, uint32_t addr, unsigned int size, uint32_t value)
{
	if (is_isolated(sim, addr))
		return sim_icache_write_isolated(sim, addr, value);
	if (!sim_bus_write(sim, addr, size, value))
		return trap(sim, SIM_EXC_DATA_BUS);
	return true;
}

static bool store(struct sim *sim, const struct op *op, unsigned int size)
{
	const uint32_t addr = op->s + SIGNED(op);

	return may_access(sim, addr, size, true) && put(sim, addr, size, op->t);
}

static bool store_part(struct sim *sim, const struct op *op)
{
	const uint32_t addr = op->s + SIGNED(op);
	const unsigned int offset = addr % 4;

	if (!may_access(sim, addr, 1, true))
		return false;
	if (OPCODE(op) == MIPS_SWL)
		return put(sim, addr - offset, offset + 1, op->t >> 8 * (3 - offset));
	return put(sim, addr, 4 - offset, op->t);
}

static bool is_gte_move(const struct op *op)
{
	return OPCODE(op) == MIPS_COP2 && RS(op) < MIPS_BC && !(RS(op) & 1);
}

static bool move_gte(struct sim *sim, const struct op *op)
{
	const bool is_control = RS(op) == MIPS_CFC || RS(op) == MIPS_CTC;
	uint32_t *const reg = &sim->cpu.gte[is_control][RD(op)];

	if (RS(op) == MIPS_MFC || RS(op) == MIPS_CFC)
		return set_delayed(sim, op, *reg);

	*reg = op->t;
	sim_idle_forget(&sim->idle);
	return true;
}

static bool coprocessor(struct sim *sim, const struct op *op)
{
	const unsigned int number = OPCODE(op) % 4;
	const uint32_t sr = sim->cpu.cop0[SIM_SR];
	const bool enabled = sr & SIM_SR_CU0 << number || (!number && !(sr & SIM_SR_KUC));
	uint32_t value;

	if (enabled && is_gte_move(op))
		return move_gte(sim, op);
	if (enabled && number) {
		sim_console_stop(sim, "coprocessor %u, used at %08Xh, is not simulated", number,
				 sim->cpu.pc);
		return false;
	}
	if (!enabled || OPCODE(op) != MIPS_COP0 || RS(op) == MIPS_BC) {
		sim_cop0_raise(sim, SIM_EXC_COPROCESSOR);
		sim->cpu.cop0[SIM_CAUSE] |= number << SIM_CAUSE_CE_SHIFT;
		return false;
	}
	if (RS(op) == MIPS_MFC && sim_cop0_read(sim, RD(op), &value))
		return set_delayed(sim, op, value);
	if (RS(op) == MIPS_MTC)
		sim_cop0_write(sim, RD(op), op->t);
	else if (RS(op) & MIPS_COMMAND && FUNCTION(op) == MIPS_RFE)
		sim_cop0_write(sim, SIM_SR, sim_cop0_popped(sr));
	else
		return reserved(sim);
	return true;
}

static bool dispatch(struct sim *sim, struct op *op)
{
	const uint32_t s = op->s;
	const unsigned int rt = RT(op);

	switch (OPCODE(op)) {
	case MIPS_SPECIAL:
		return special(sim, op);
	case MIPS_BCOND:
		if ((rt & BCOND_LINK_MASK) == BCOND_LINK)
			link_to(sim, MIPS_RA);
		if (rt & BCOND_NOT_NEGATIVE)
			return branch(sim, op, (int32_t)s >= 0);
		return branch(sim, op, (int32_t)s < 0);
	case MIPS_JAL:
		link_to(sim, MIPS_RA);
		__attribute__((fallthrough));
	case MIPS_J:
		return jump(op, true,
			    (sim->cpu.next_pc & 0xf0000000) | (op->word & 0x03ffffff) << 2);
	case MIPS_BEQ:
		return branch(sim, op, s == op->t);
	case MIPS_BNE:
		return branch(sim, op, s != op->t);
	case MIPS_BLEZ:
		return branch(sim, op, (int32_t)s <= 0);
	case MIPS_BGTZ:
		return branch(sim, op, (int32_t)s > 0);
	case MIPS_ADDI:
		return set_checked(sim, rt, (int64_t)(int32_t)s + (int32_t)SIGNED(op));
	case MIPS_ADDIU:
		return set(sim, rt, s + SIGNED(op));
	case MIPS_SLTI:
		return set(sim, rt, (int32_t)s < (int32_t)SIGNED(op));
	case MIPS_SLTIU:
		return set(sim, rt, s < SIGNED(op));
	case MIPS_ANDI:
		return set(sim, rt, s & UNSIGNED(op));
	case MIPS_ORI:
		return set(sim, rt, s | UNSIGNED(op));
	case MIPS_XORI:
		return set(sim, rt, s ^ UNSIGNED(op));
	case MIPS_LUI:
		return set(sim, rt, op->word << 16);
	case MIPS_LB:
	case MIPS_LBU:
		return load(sim, op, 1);
	case MIPS_LH:
	case MIPS_LHU:
		return load(sim, op, 2);
	case MIPS_LW:
	case MIPS_LWL:
	case MIPS_LWR:
		return load(sim, op, 4);
	case MIPS_SB:
		return store(sim, op, 1);
	case MIPS_SH:
		return store(sim, op, 2);
	case MIPS_SW:
		return store(sim, op, 4);
	case MIPS_SWL:
	case MIPS_SWR:
		return store_part(sim, op);
	case MIPS_COP0 ... MIPS_COP3:
	case MIPS_LWC0 ... MIPS_LWC3:
	case MIPS_SWC0 ... MIPS_SWC3:
		return coprocessor(sim, op);
	default:
		return reserved(sim);
	}
}

void sim_execute(struct sim *sim, uint32_t word)
{
	struct sim_cpu *const cpu = &sim->cpu;
	struct op op = { .word = word, .arrived = cpu->load_register };

	op.s = cpu->r[RS(&op)];
	op.t = cpu->r[RT(&op)];
	sim_cpu_finish_load(cpu);
	cpu->cycles++;
	if (!dispatch(sim, &op))
		return;
	cpu->pc = cpu->next_pc;
	if (op.taken)
		cpu->next_pc = op.target;
	else
		cpu->next_pc = cpu->pc + 4;
	cpu->in_delay_slot = op.branches;
	cpu->branch_taken = op.taken;
}
