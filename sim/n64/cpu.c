// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The VR4300, for 32-bit code in kernel mode. Arithmetic and jumps are those of the PlayStation's
 * CPU, in sim/cpu/execute.c. This file has what differs: big-endian loads without a delay, the
 * "likely" branches, CACHE, and the registers Status and Count.
 *
 * There is no interrupt, no TLB, no FPU and no 64-bit instruction. An exception stops the console.
 * An instruction takes one cycle, and the time of its accesses.
 */
#include "sim/n64/n64.h"

#include "sim/cart/handler.h"
#include "sim/cpu/execute.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"
#include "sim/n64/bus.h"
#include "sim/n64/cache.h"

/* The shortest time that is whole in both units. */
#define SPAN_NS	    32
#define SPAN_CYCLES 3

#define SEGMENT_MASK 0xc0000000u

/* What the firmware hands to the code that it calls. */
#define FIRMWARE_STACK	0x803ffe00u
#define FIRMWARE_RETURN 0x80012a40u
#define FIRMWARE_STATUS 0x34000400u

#define MIPS_SYNC 0x0000000fu

/* What turns a branch into its "likely" form: in the opcode, or in the rt field of BCOND. */
#define LIKELY_OPCODE 0x40000000u
#define LIKELY_BCOND  0x00020000u

#define COP0_COUNT  9
#define COP0_STATUS 12

#define OPCODE(word) ((word) >> 26)
#define RS(word)     ((word) >> 21 & 31)
#define RT(word)     ((word) >> 16 & 31)
#define RD(word)     ((word) >> 11 & 31)

#define JUMP_TO_ITSELF MIPS_I(MIPS_BEQ, 0, 0, -1)

uint64_t sim_n64_now_ns(const struct sim *sim)
{
	return sim->n64.cycles * SPAN_NS / SPAN_CYCLES;
}

static uint64_t to_cycles(uint64_t ns)
{
	return (ns * SPAN_CYCLES + SPAN_NS - 1) / SPAN_NS;
}

void sim_n64_stall(struct sim *sim, uint64_t ns)
{
	sim->n64.cycles += to_cycles(ns);
}

static bool runs(const struct sim *sim)
{
	return sim->console.runner == SIM_RUN_N64;
}

static bool may_access(struct sim *sim, uint32_t addr, unsigned int size)
{
	if ((addr & SEGMENT_MASK) != SIM_KSEG0 || addr % size)
		sim_console_stop(sim, "exception at %08Xh: the address %08Xh", sim->cpu.pc, addr);
	return runs(sim);
}

static uint32_t read_memory(struct sim *sim, uint32_t addr, unsigned int size)
{
	if (!may_access(sim, addr, size))
		return 0;
	if (addr & SIM_N64_UNCACHED)
		return sim_n64_bus_read(sim, addr & SIM_PHYSICAL, size);
	return sim_n64_cache_read(sim, addr & SIM_PHYSICAL, size);
}

static void write_memory(struct sim *sim, uint32_t addr, unsigned int size, uint32_t value)
{
	if (!may_access(sim, addr, size))
		return;
	if (addr & SIM_N64_UNCACHED)
		sim_n64_bus_write(sim, addr & SIM_PHYSICAL, size, value);
	else
		sim_n64_cache_write(sim, addr & SIM_PHYSICAL, size, value);
}

static uint32_t fetch(struct sim *sim, uint32_t addr)
{
	if (addr & SIM_N64_UNCACHED)
		return read_memory(sim, addr, 4);
	if (!may_access(sim, addr, 4))
		return 0;
	return sim_n64_cache_fetch(sim, addr & SIM_PHYSICAL);
}

static void stop_at_instruction(struct sim *sim, uint32_t pc, uint32_t word)
{
	sim_console_stop(sim, "the instruction %08Xh at %08Xh traps, or is not simulated", word,
			 pc);
}

/* Stores the low @count bytes of @value. */
static void write_bytes(struct sim *sim, uint32_t addr, unsigned int count, uint32_t value)
{
	for (unsigned int i = 0; i < count; i++)
		write_memory(sim, addr + i, 1, value >> 8 * (count - 1 - i));
}

static void access_memory(struct sim *sim, uint32_t word)
{
	const uint32_t addr = sim->cpu.r[RS(word)] + (int16_t)word;
	const unsigned int before = addr % 4, after = 3 - before; /* bytes of its word */
	uint32_t *const t = &sim->cpu.r[RT(word)];

	switch (OPCODE(word)) {
	case MIPS_LB:
		*t = (read_memory(sim, addr, 1) ^ 0x80) - 0x80;
		break;
	case MIPS_LBU:
		*t = read_memory(sim, addr, 1);
		break;
	case MIPS_LH:
		*t = (int16_t)read_memory(sim, addr, 2);
		break;
	case MIPS_LHU:
		*t = read_memory(sim, addr, 2);
		break;
	case MIPS_LW:
		*t = read_memory(sim, addr, 4);
		break;
	case MIPS_LWL:
		*t &= ~(UINT32_MAX << 8 * before);
		*t |= read_memory(sim, addr - before, 4) << 8 * before;
		break;
	case MIPS_LWR:
		*t &= ~(UINT32_MAX >> 8 * after);
		*t |= read_memory(sim, addr - before, 4) >> 8 * after;
		break;
	case MIPS_SB:
		write_memory(sim, addr, 1, *t);
		break;
	case MIPS_SH:
		write_memory(sim, addr, 2, *t);
		break;
	case MIPS_SW:
		write_memory(sim, addr, 4, *t);
		break;
	case MIPS_SWL:
		write_bytes(sim, addr, after + 1, *t >> 8 * before);
		break;
	case MIPS_SWR:
		write_bytes(sim, addr - before, before + 1, *t);
		break;
	case MIPS_CACHE:
		if (may_access(sim, addr, 1))
			sim_n64_cache_operate(sim, RT(word), addr & SIM_PHYSICAL);
		break;
	default:
		stop_at_instruction(sim, sim->cpu.pc, word);
	}
}

static void move_cop0(struct sim *sim, uint32_t word)
{
	struct sim_n64 *const n64 = &sim->n64;
	const uint32_t ticks = n64->cycles / 2;
	uint32_t *const t = &sim->cpu.r[RT(word)];

	if (RS(word) == MIPS_MFC && RD(word) == COP0_COUNT)
		*t = ticks + n64->count_offset;
	else if (RS(word) == MIPS_MTC && RD(word) == COP0_COUNT)
		n64->count_offset = *t - ticks;
	else if (RS(word) == MIPS_MFC && RD(word) == COP0_STATUS)
		*t = n64->status;
	else if (RS(word) == MIPS_MTC && RD(word) == COP0_STATUS)
		n64->status = *t;
	else
		stop_at_instruction(sim, sim->cpu.pc, word);
}

/* The R3000A's core shows an exception by going to its vector. */
static void execute_shared(struct sim *sim, uint32_t word)
{
	const uint32_t pc = sim->cpu.pc;

	sim_execute(sim, word);
	if (sim->cpu.pc == SIM_GENERAL_VECTOR)
		stop_at_instruction(sim, pc, word);
}

/* A "likely" branch that is not taken skips its delay slot. */
static void branch_likely(struct sim *sim, uint32_t plain_branch)
{
	execute_shared(sim, plain_branch);
	if (!sim->cpu.branch_taken)
		execute_shared(sim, MIPS_NOP);
}

/* Moves on to the next instruction, and sets r0 to 0 again. */
static void finish(struct sim *sim)
{
	if (runs(sim))
		execute_shared(sim, MIPS_NOP);
}

static void execute(struct sim *sim, uint32_t word)
{
	const unsigned int opcode = OPCODE(word);

	if (opcode >= MIPS_LB) {
		access_memory(sim, word);
		finish(sim);
	} else if (opcode == MIPS_COP0) {
		move_cop0(sim, word);
		finish(sim);
	} else if (word == MIPS_SYNC) {
		finish(sim);
	} else if (opcode >= MIPS_BEQL && opcode <= MIPS_BGTZL) {
		branch_likely(sim, word & ~LIKELY_OPCODE);
	} else if (opcode == MIPS_BCOND && word & LIKELY_BCOND) {
		branch_likely(sim, word & ~LIKELY_BCOND);
	} else {
		execute_shared(sim, word);
	}
}

static void return_to_firmware(struct sim *sim)
{
	sim->console.ns = sim_n64_now_ns(sim);
	sim->firmware.in_routine = false;
	if (sim_firmware_registers_survived(sim, &sim->firmware.call))
		sim_handler_end_command(sim);
}

static void step(struct sim *sim)
{
	const uint32_t pc = sim->cpu.pc;
	uint32_t word;

	if (pc == FIRMWARE_RETURN) {
		return_to_firmware(sim);
		return;
	}

	word = fetch(sim, pc);
	sim->n64.cycles++;
	if (runs(sim) && word == JUMP_TO_ITSELF && fetch(sim, pc + 4) == MIPS_NOP)
		sim_console_wait_until(sim, SIM_NEVER);
	if (runs(sim))
		execute(sim, word);
}

void sim_n64_run(struct sim *sim, uint64_t until_ns)
{
	const uint64_t until = to_cycles(until_ns);

	while (sim->n64.cycles < until && runs(sim))
		step(sim);
}

void sim_n64_call(struct sim *sim, uint32_t addr)
{
	struct sim_registers registers = sim_firmware_registers(sim, addr);

	registers.r[MIPS_SP] = FIRMWARE_STACK;
	registers.r[MIPS_RA] = FIRMWARE_RETURN;
	sim_firmware_call(sim, &registers);
	sim_cpu_load(sim, &registers);
	sim->n64.cycles = to_cycles(sim->console.ns);
	sim->n64.status = FIRMWARE_STATUS;
	sim->console.runner = SIM_RUN_N64;
}

void sim_n64_reset(struct sim *sim)
{
	/* The caches of a CPU that has not run are empty, and their pages stay untouched. */
	if (sim->n64.cycles)
		memset(&sim->store.n64_caches, 0, sizeof(sim->store.n64_caches));
	sim->n64 = (struct sim_n64){ 0 };
}
