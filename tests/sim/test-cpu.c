// SPDX-License-Identifier: GPL-2.0-or-later
/* What is special about the R3000A, and about this one. */
#include "sim/bios/kernel.h"
#include "sim/machine.h"
#include "tests/sim/code.h"

#define BCC   0xfffe0130u
#define LATCH 0x1f060001u

/* Our own handler at the general or the debug vector; it halts. */
static void catch_exceptions(uint32_t vector)
{
	const uint32_t code[] = { htole32(IMM(BEQ, ZERO, ZERO, -1)), NOP };

	sim_write_ram(sim, vector, code, sizeof(code));
}

static unsigned int exception_code(void)
{
	return sim->cpu.cop0[SIM_CAUSE] >> 2 & 31;
}

PC_TEST(a_load_arrives_one_instruction_late)
{
	pc_open("state=menu");
	CALL(STORE(RESULT, 7), SET(V0, 1), IMM(LW, V0, T0, 0), MOVE(T2, V0), MOVE(T3, V0), HALT);
	assert_int_equal(reg(T2), 1);
	assert_int_equal(reg(T3), 7);
}

PC_TEST(a_write_in_the_load_delay_wins)
{
	pc_open("state=menu");
	CALL(STORE(RESULT, 7), IMM(LW, V0, T0, 0), SET(V0, 2), HALT);
	assert_int_equal(reg(V0), 2);
}

PC_TEST(lwl_and_lwr_need_no_delay_between_them)
{
	pc_open("state=menu");
	sim_write_ram(sim, RESULT, "\x00\x11\x22\x33\x44", 5);
	CALL(LI(T0, RESULT), IMM(LWL, V0, T0, 4), IMM(LWR, V0, T0, 1), HALT);
	assert_int_equal(reg(V0), 0x44332211);
}

PC_TEST(a_division_never_traps)
{
	static const struct {
		uint32_t function, dividend, divisor, hi, lo;
	} cases[] = {
		{ MIPS_DIVU, 5, 0, 5, 0xffffffff },
		{ MIPS_DIV, 5, 0, 5, 0xffffffff },
		{ MIPS_DIV, 0xfffffffb, 0, 0xfffffffb, 1 },
		{ MIPS_DIV, 0x80000000, 0xffffffff, 0, 0x80000000 },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		pc_open("state=menu");
		CALL(LI(T0, cases[i].dividend), LI(T1, cases[i].divisor),
		     MIPS_R(cases[i].function, 0, T0, T1), HALT);
		assert_int_equal(sim_get_registers(sim).hi, cases[i].hi);
		assert_int_equal(sim_get_registers(sim).lo, cases[i].lo);
	}
}

PC_TEST(each_exception_has_its_code_and_spares_the_target)
{
	static const struct {
		uint32_t t0, instruction, code;
	} cases[] = {
		{ RESULT + 2, IMM(LW, V0, T0, 0), SIM_EXC_LOAD_ADDRESS },
		{ RESULT + 1, IMM(SH, V0, T0, 0), SIM_EXC_STORE_ADDRESS },
		{ 0x80800000, IMM(LW, V0, T0, 0), SIM_EXC_DATA_BUS },
		{ 0xbf800000, IMM(LW, V0, T0, 0), SIM_EXC_DATA_BUS },
		{ 0x7fffffff, IMM(ADDI, V0, T0, 1), SIM_EXC_OVERFLOW },
		{ 0, MIPS_SYSCALL, SIM_EXC_SYSCALL },
		{ 0, MIPS_BREAK, SIM_EXC_BREAK },
		{ 0, 0x70000002, SIM_EXC_RESERVED },
		{ 0, IMM(COP1, V0, 0, 0), SIM_EXC_COPROCESSOR },
		{ 0, IMM(COP0, 0, MIPS_BC, 0), SIM_EXC_COPROCESSOR },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		pc_open("state=menu");
		catch_exceptions(SIM_GENERAL_VECTOR);
		CALL(LI(T0, cases[i].t0), SET(V0, 9), cases[i].instruction, HALT);
		assert_int_equal(exception_code(), cases[i].code);
		assert_int_equal(sim->cpu.cop0[SIM_EPC], FREE_RAM + 12);
		assert_int_equal(reg(V0), 9);
	}
}

PC_TEST(an_exception_in_a_delay_slot_points_at_the_branch)
{
	pc_open("state=menu");
	catch_exceptions(SIM_GENERAL_VECTOR);
	CALL(NOP, IMM(BEQ, ZERO, ZERO, 4), MIPS_BREAK);
	assert_int_equal(sim->cpu.cop0[SIM_EPC], FREE_RAM + 4);
	assert_true(sim->cpu.cop0[SIM_CAUSE] & SIM_CAUSE_BD);
	assert_int_equal(sim->cpu.cop0[SIM_TAR], FREE_RAM + 24);
	assert_int_equal(sim_get_registers(sim).sr & 0x3f, SIM_SR_IEP);
}

PC_TEST(the_scratchpad_holds_data_but_no_code)
{
	pc_open("state=menu");
	CALL(STORE(0x1f8003fc, 5), IMM(LW, MIPS_K1, T0, 0), JUMP(T0));
	assert_int_equal(reg(MIPS_K1), 5);
	pc_assert_stopped("bus error in a fetch");
}

PC_TEST(ram_has_four_mirrors)
{
	pc_open("state=menu");
	CALL(STORE(0xa0690000, 5), RETURN);
	assert_int_equal(sim_read_word(sim, RESULT), 5);
}

PC_TEST(a_code_breakpoint_goes_to_the_debug_vector)
{
	pc_open("state=menu");
	catch_exceptions(SIM_DEBUG_VECTOR);
	CALL(LI(T0, FREE_RAM + 40), MTC0(T0, SIM_BPC), LI(T0, ~0u), MTC0(T0, SIM_BPCM),
	     LI(T0, 0xe1800000), MTC0(T0, SIM_DCIC), SET(V0, 1), SET(V0, 2), HALT);
	assert_int_equal(reg(V0), 1);
	assert_int_equal(sim->cpu.cop0[SIM_EPC], FREE_RAM + 40);
	assert_int_equal(sim->cpu.cop0[SIM_DCIC] & 0x3f, 3);
}

static uint32_t run_storing(uint32_t value)
{
	CALL(STORE(RESULT, value), RETURN);
	return sim_read_word(sim, RESULT);
}

PC_TEST(new_code_is_stale_until_the_bios_flushes_the_cache)
{
	pc_open("state=menu");
	assert_int_equal(run_storing(1), 1);
	assert_int_equal(run_storing(2), 1);
	CALL_AT(UNCACHED(FREE_RAM + 0x800), MOVE(MIPS_K1, MIPS_RA), BIOS(0xa0, 0x44),
		JUMP(MIPS_K1));
	assert_int_equal(run_storing(3), 3);
}

#define CLEAR_TAGS(bcc)                                                            \
	MTC0(ZERO, SIM_SR), STORE(BCC, bcc), LI(T1, SIM_SR_ISC), MTC0(T1, SIM_SR), \
		SET(T2, 0x1000), IMM(ADDIU, T2, T2, -16), IMM(BNE, ZERO, T2, -2),  \
		IMM(SW, ZERO, T2, 0), MTC0(ZERO, SIM_SR), STORE(BCC, 0x1e988), RETURN

PC_TEST(clearing_the_isolated_tags_flushes_the_cache_and_spares_ram)
{
	pc_open("state=menu");
	run_storing(1);
	CALL_AT(UNCACHED(FREE_RAM + 0x800), CLEAR_TAGS(SIM_BCC_TAG | SIM_BCC_IS1));
	assert_int_equal(run_storing(2), 2);
	assert_int_not_equal(sim_read_word(sim, 0xa0), 0);
}

PC_TEST(isolated_stores_without_tag_mode_flush_nothing)
{
	uint32_t word;

	pc_open("state=menu");
	run_storing(1);
	CALL_AT(UNCACHED(FREE_RAM + 0x800), CLEAR_TAGS(SIM_BCC_IS1));
	assert_true(sim_icache_hit(&sim->store.icache, FREE_RAM, &word));
	assert_int_equal(word, NOP);
}

PC_TEST(cached_code_cannot_flush_the_cache)
{
	pc_open("state=menu");
	CALL(CLEAR_TAGS(SIM_BCC_TAG | SIM_BCC_IS1));
	pc_assert_stopped("isolated cache");
}

#define BIOS_COM_DELAY 0x1125

/* The cycles of @word, from how often a loop around it comes round in 10 ms. */
static unsigned int cycles_of(uint32_t word, uint32_t addr, uint32_t exp1_delay)
{
	const unsigned int loop_cycles = 2;
	uint32_t rounds;

	pc_open("state=game");
	CALL(STORE(0x1f801020, BIOS_COM_DELAY), STORE(0x1f801008, exp1_delay), LI(T0, addr), word,
	     IMM(BEQ, ZERO, ZERO, -2), IMM(ADDIU, V0, V0, 1));
	rounds = reg(V0);
	sim_sleep(sim, 10 * SIM_MS);
	rounds = reg(V0) - rounds;
	return (sim_ns_to_cycles(10 * SIM_MS) + rounds / 2) / rounds - loop_cycles;
}

PC_TEST(accesses_have_their_wait_states)
{
	const uint32_t usual = 0x0013243f, fastest = 0x00130000;

	assert_int_equal(cycles_of(IMM(LW, T1, T0, 0), 0x1f800000, usual), 1);
	assert_int_equal(cycles_of(IMM(LW, T1, T0, 0), 0x1f801070, usual), 5);
	assert_int_equal(cycles_of(IMM(LW, T1, T0, 0), RESULT, usual), 7);
	assert_int_equal(cycles_of(IMM(LW, T1, T0, 0), 0xbfc00000, usual), 27);
	assert_int_equal(cycles_of(IMM(LBU, T1, T0, 0), LATCH, usual), 9);
	assert_int_equal(cycles_of(IMM(LBU, T1, T0, 0), LATCH, fastest), 5);
	assert_int_equal(cycles_of(IMM(SB, T1, T0, 0), UNCACHED(LATCH) | SIM_KSEG0, usual), 20);
	assert_int_equal(cycles_of(IMM(SB, T1, T0, 0), UNCACHED(LATCH) | SIM_KSEG0, fastest), 4);
}

PC_TEST(a_skipped_idle_loop_still_sees_ram_change)
{
	pc_open("state=game");
	CALL(LI(T0, RESULT), IMM(LW, V0, T0, 0), NOP, IMM(BEQ, ZERO, V0, -3), NOP, RETURN);
	sim_idle(sim, 60 * SIM_S);
	assert_true(sim_get_state(sim).in_routine);
	sim_write_ram(sim, RESULT, "\1", 1);
	sim_sleep(sim, 10 * SIM_US);
	assert_false(sim_get_state(sim).in_routine);
}

PC_TEST(running_data_as_code_never_harms_the_host)
{
	uint8_t data[1024];

	for (unsigned int seed = 0; seed < 200; seed++) {
		pc_open("state=menu");
		pc_random(data, sizeof(data), seed);
		sim_write_ram(sim, RESULT, data, sizeof(data));

		/* This handler steps over whatever traps. */
		sim_kernel_put_code(sim, SIM_GENERAL_VECTOR,
				    (const uint32_t[]){ MFC0(K0, SIM_EPC), NOP,
							IMM(ADDIU, K0, K0, 4), JUMP(K0) },
				    5);
		CALL(LI(T0, RESULT), LI(T1, 0x1f801000), LI(T2, LATCH), JUMP(T0));
		assert_int_equal(sim_get_counters(sim).calls, 1);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(a_load_arrives_one_instruction_late),
		PC_RUN(a_write_in_the_load_delay_wins),
		PC_RUN(lwl_and_lwr_need_no_delay_between_them),
		PC_RUN(a_division_never_traps),
		PC_RUN(each_exception_has_its_code_and_spares_the_target),
		PC_RUN(an_exception_in_a_delay_slot_points_at_the_branch),
		PC_RUN(the_scratchpad_holds_data_but_no_code),
		PC_RUN(ram_has_four_mirrors),
		PC_RUN(a_code_breakpoint_goes_to_the_debug_vector),
		PC_RUN(new_code_is_stale_until_the_bios_flushes_the_cache),
		PC_RUN(clearing_the_isolated_tags_flushes_the_cache_and_spares_ram),
		PC_RUN(isolated_stores_without_tag_mode_flush_nothing),
		PC_RUN(cached_code_cannot_flush_the_cache),
		PC_RUN(accesses_have_their_wait_states),
		PC_RUN(a_skipped_idle_loop_still_sees_ram_change),
		PC_RUN(running_data_as_code_never_harms_the_host),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
