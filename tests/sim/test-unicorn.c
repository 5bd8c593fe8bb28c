// SPDX-License-Identifier: GPL-2.0-or-later
/* Both CPUs beside Unicorn's, on what they have in common with MIPS32. */
#include <string.h>
#include <unicorn/unicorn.h>

#include "sim/base/random.h"
#include "sim/machine.h"
#include "sim/n64/cache.h"
#include "tests/sim/code.h"

#define PROGRAMS   400
#define ITEMS	   150
#define MAX_WORDS  (ITEMS * 12 + 2)
#define DATA_SIZE  256
#define BASE	   MIPS_GP /* holds RESULT throughout */
#define PICK(from) ((from)[below(COUNT(from))])

static bool is_n64;
static uint64_t seed;
static uint32_t program[MAX_WORDS];
static size_t length;

static uint32_t below(uint64_t limit)
{
	return sim_random(&seed) % limit;
}

static uint32_t any_value(void)
{
	static const uint32_t edges[] = { 0,	      1,	  31,	     32,
					  0x7fff,     0x8000,	  0xffff,    0x7fffffff,
					  0x80000000, 0xffff8000, 0xffffffff };

	if (below(3))
		return (uint32_t)sim_random(&seed);
	return PICK(edges);
}

static unsigned int any_target(void)
{
	const unsigned int r = below(32);

	return r == BASE ? 0 : r;
}

static void emit(uint32_t word)
{
	program[length++] = word;
}

static void emit_value(unsigned int r, uint32_t value)
{
	emit(IMM(LUI, r, 0, value >> 16));
	emit(IMM(ORI, r, r, value));
}

static void emit_alu(void)
{
	static const uint8_t functions[] = { MIPS_SLLV, MIPS_SRLV, MIPS_SRAV, MIPS_ADDU,
					     MIPS_SUBU, MIPS_AND,  MIPS_OR,   MIPS_XOR,
					     MIPS_NOR,	MIPS_SLT,  MIPS_SLTU };
	static const uint8_t shifts[] = { MIPS_SLL, MIPS_SRL, MIPS_SRA };
	const unsigned int to = any_target(), s = below(32), t = below(32), by = below(32);
	const unsigned int opcode = MIPS_ADDIU + below(MIPS_LUI - MIPS_ADDIU + 1);
	const unsigned int kind = below(3);

	if (kind == 0)
		emit(MIPS_R(PICK(functions), to, s, t));
	else if (kind == 1)
		emit(MIPS_SHIFT(PICK(shifts), to, t, by));
	else
		emit(MIPS_I(opcode, to, opcode == MIPS_LUI ? 0 : s, any_value()));
}

/* Halved operands cannot overflow. */
static void emit_trapping(void)
{
	const uint32_t choices[] = { REG(ADD, T2, T0, T1), REG(SUB, T2, T0, T1),
				     IMM(ADDI, T2, T0, any_value()) };

	emit(MIPS_SHIFT(MIPS_SRA, T0, below(32), 1));
	emit(MIPS_SHIFT(MIPS_SRA, T1, below(32), 1));
	emit(PICK(choices));
}

static void emit_hi_lo(void)
{
	static const uint8_t functions[] = { MIPS_MULT, MIPS_MULTU, MIPS_DIV,
					     MIPS_DIVU, MIPS_MTHI,  MIPS_MTLO };
	const uint8_t function = PICK(functions);
	const uint32_t value = any_value();

	/* MIPS32 leaves a division by zero undefined. */
	emit_value(T0, value ? value : 3);
	emit(MIPS_R(function, 0, below(32), function >= MIPS_MULT ? T0 : 0));
	emit(REG(MFHI, any_target(), 0, 0));
	emit(REG(MFLO, any_target(), 0, 0));
}

/* The NOP fills the load delay, which MIPS32 lacks. */
static void emit_access(void)
{
	static const struct access {
		uint8_t opcode, align;
	} accesses[] = {
		{ MIPS_LB, 1 }, { MIPS_LBU, 1 }, { MIPS_LH, 2 },  { MIPS_LHU, 2 },
		{ MIPS_LW, 4 }, { MIPS_LWL, 1 }, { MIPS_LWR, 1 }, { MIPS_SB, 1 },
		{ MIPS_SH, 2 }, { MIPS_SW, 4 },	 { MIPS_SWL, 1 }, { MIPS_SWR, 1 },
	};
	const struct access access = PICK(accesses);
	const unsigned int r = any_target();

	emit(MIPS_I(access.opcode, r, BASE, below(DATA_SIZE) & ~(access.align - 1u)));
	emit(NOP);
}

/* Each has a delay slot, and jumps over one instruction. */
static void emit_branch(void)
{
	const uint32_t target = FREE_RAM + 4 * (length + 2 + 3);
	const unsigned int s = below(31), t = below(2) ? s : below(32);
	const uint32_t choices[] = {
		IMM(BEQ, t, s, 2),
		IMM(BNE, t, s, 2),
		IMM(BLEZ, 0, s, 2),
		IMM(BGTZ, 0, s, 2),
		IMM(BCOND, 0x00, s, 2),
		IMM(BCOND, 0x01, s, 2),
		IMM(BCOND, 0x10, s, 2),
		IMM(BCOND, 0x11, s, 2),
		MIPS_J << 26 | (target & 0x0fffffff) >> 2,
		MIPS_JAL << 26 | (target & 0x0fffffff) >> 2,
		REG(JR, 0, T3, 0),
		REG(JALR, T2, T3, 0),
	};
	const uint32_t likely_choices[] = {
		IMM(BEQL, t, s, 2),	IMM(BNEL, t, s, 2),	IMM(BLEZL, 0, s, 2),
		IMM(BGTZL, 0, s, 2),	IMM(BCOND, 0x02, s, 2), IMM(BCOND, 0x03, s, 2),
		IMM(BCOND, 0x12, s, 2), IMM(BCOND, 0x13, s, 2),
	};

	emit_value(T3, target);
	if (is_n64 && below(2))
		emit(PICK(likely_choices));
	else
		emit(PICK(choices));
	emit_alu();
	emit_alu();
}

/* Returns the address of the final loop. */
static uint32_t make_program(void)
{
	static void (*const kinds[])(void) = { emit_alu,    emit_alu,	emit_trapping,
					       emit_access, emit_hi_lo, emit_branch };

	length = 0;
	emit(REG(MTHI, 0, T0, 0));
	emit(REG(MTLO, 0, T1, 0));
	for (unsigned int i = 0; i < ITEMS; i++)
		PICK(kinds)();
	emit(REG(MFHI, K0, 0, 0));
	emit(REG(MFLO, MIPS_K1, 0, 0));
	emit(IMM(BEQ, ZERO, ZERO, -1));
	emit(NOP);
	for (size_t i = 0; i < length; i++) {
		if (is_n64)
			program[i] = htobe32(program[i]);
		else
			program[i] = htole32(program[i]);
	}
	return FREE_RAM + 4 * (length - 2);
}

static void run_unicorn(struct sim_registers *registers, uint8_t *data, uint32_t end)
{
	uc_mode mode = UC_MODE_MIPS32;
	uc_engine *uc;

	if (is_n64)
		mode |= UC_MODE_BIG_ENDIAN;
	assert_int_equal(uc_open(UC_ARCH_MIPS, mode, &uc), 0);
	assert_int_equal(uc_mem_map(uc, 0, SIM_RAM_SIZE, UC_PROT_ALL), 0);
	assert_int_equal(uc_mem_write(uc, FREE_RAM - SIM_KSEG0, program, 4 * length), 0);
	assert_int_equal(uc_mem_write(uc, RESULT - SIM_KSEG0, data, DATA_SIZE), 0);
	for (int r = 1; r < 32; r++)
		uc_reg_write(uc, UC_MIPS_REG_0 + r, &registers->r[r]);
	assert_int_equal(uc_emu_start(uc, FREE_RAM, end, 0, 0), 0);
	for (int r = 1; r < 32; r++)
		uc_reg_read(uc, UC_MIPS_REG_0 + r, &registers->r[r]);
	assert_int_equal(uc_mem_read(uc, RESULT - SIM_KSEG0, data, DATA_SIZE), 0);
	uc_close(uc);
}

/* Each leaves in @result what the program has made of @data. */
static void run_playstation(const struct sim_registers *registers, const uint8_t *data,
			    uint8_t *result)
{
	pc_open("state=off");
	sim_write_ram(sim, FREE_RAM, program, 4 * length);
	sim_write_ram(sim, RESULT, data, DATA_SIZE);
	sim_console_start_cpu(sim, registers);
	sim_sleep(sim, SIM_MS);
	sim_read_ram(sim, RESULT, result, DATA_SIZE);
}

static void run_n64(const struct sim_registers *registers, const uint8_t *data, uint8_t *result)
{
	pc_open("cart=xplorer64");
	assert_true(sim_write_memory(sim, FREE_RAM, program, 4 * length));
	assert_true(sim_write_memory(sim, RESULT, data, DATA_SIZE));
	sim_n64_call(sim, FREE_RAM);
	sim_cpu_load(sim, registers);
	sim_sleep(sim, SIM_MS);
	for (uint32_t i = 0; i < DATA_SIZE; i++)
		result[i] = sim_n64_cache_read(sim, RESULT - SIM_KSEG0 + i, 1);
}

static void compare_programs(unsigned int count)
{
	for (unsigned int number = 0; number < count; number++) {
		struct sim_registers registers = { .pc = FREE_RAM };
		uint8_t data[DATA_SIZE], result[DATA_SIZE];
		uint32_t end;

		seed = number;
		end = make_program();
		pc_random(data, sizeof(data), number);
		for (int r = 1; r < 32; r++)
			registers.r[r] = r == BASE ? RESULT : any_value();

		if (is_n64)
			run_n64(&registers, data, result);
		else
			run_playstation(&registers, data, result);
		assert_in_range(sim_get_registers(sim).pc, end, end + 4);

		run_unicorn(&registers, data, end);
		for (int r = 0; r < 32; r++) {
			if (reg(r) != registers.r[r])
				fail_msg("program %u: r%d is %08x, not %08x", number, r, reg(r),
					 registers.r[r]);
		}
		assert_memory_equal(result, data, sizeof(data));
	}
}

PC_TEST(random_programs_end_as_they_do_in_unicorn)
{
	is_n64 = false;
	compare_programs(PROGRAMS);
}

PC_TEST(so_do_those_of_the_n64)
{
	is_n64 = true;
	compare_programs(PROGRAMS / 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(random_programs_end_as_they_do_in_unicorn),
		PC_RUN(so_do_those_of_the_n64),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
