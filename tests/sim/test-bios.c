// SPDX-License-Identifier: GPL-2.0-or-later
/* The BIOS as a debugger and a program use it: its hooks, its events and its terminal. */
#include <endian.h>
#include <string.h>

#include "sim/cpu/cop0.h"
#include "tests/sim/code.h"

#define HOOK   (FREE_RAM + 0x400)
#define SECOND (FREE_RAM + 0x500)
#define DATA   (FREE_RAM + 0x600)
#define TEXT   (FREE_RAM + 0x700)
#define OUTPUT (RESULT + 0x100)

#define V1 MIPS_V1
#define A2 MIPS_A2
#define A3 MIPS_A3
#define K1 MIPS_K1
#define SP MIPS_SP

#define COUNT_AT(addr) \
	LI(T0, addr), IMM(LW, T1, T0, 0), NOP, IMM(ADDIU, T1, T1, 1), IMM(SW, T1, T0, 0)
#define KEEP(r, addr) LI(T0, addr), IMM(SW, r, T0, 0)
#define FRAME(r)      IMM(LW, r, ZERO, 0x108), NOP, IMM(LW, r, r, 0), NOP
#define SKIP_OPCODE \
	FRAME(T2), IMM(LW, T3, T2, 0x88), NOP, IMM(ADDIU, T3, T3, 4), IMM(SW, T3, T2, 0x88)
#define ENQUEUE(chain, element) SET(A0, chain), LI(A1, element), BIOS(0xc0, 0x02)

#define PUT(addr, ...)                                    \
	do {                                              \
		const uint32_t words[] = { __VA_ARGS__ }; \
		put(addr, words, COUNT(words));           \
	} while (0)

static void put(uint32_t addr, const uint32_t *words, size_t count)
{
	for (size_t i = 0; i < count; i++)
		sim_write_ram(sim, addr + 4 * i, &(uint32_t){ htole32(words[i]) }, 4);
}

static uint32_t result(unsigned int index)
{
	return sim_read_word(sim, RESULT + 4 * index);
}

static void assert_runs(void)
{
	if (sim_get_state(sim).stopped)
		fail_msg("%s", sim_get_state(sim).stopped);
}

PC_TEST(a_break_reaches_a_chain_which_changes_the_threads_registers)
{
	pc_open("state=menu");
	PUT(DATA, 0, SECOND, HOOK);
	PUT(HOOK, FRAME(T2), IMM(LW, V0, T2, 0x98), RETURN);
	PUT(SECOND, KEEP(A0, RESULT), SKIP_OPCODE, SET(T3, 77), IMM(SW, T3, T2, 8 + 4 * A2),
	    BIOS(0xb0, 0x17));
	CALL(ENQUEUE(0, DATA), SET(A2, 1), SET(A3, 2), MIPS_BREAK, HALT);
	assert_runs();
	assert_int_equal(result(0), SIM_EXC_BREAK << 2);
	assert_int_equal(reg(A2), 77);
	assert_int_equal(reg(A3), 2);
}

PC_TEST(a_crash_goes_through_the_a_table_and_can_be_survived)
{
	pc_open("state=menu");
	PUT(HOOK, COUNT_AT(RESULT), SKIP_OPCODE, SET(V0, 0), RETURN);
	CALL(STORE(0x200 + 4 * 0x40, HOOK), IMM(LW, T0, ZERO, 1), SET(V0, 9), HALT);
	assert_runs();
	assert_int_equal(result(0), 1);
	assert_int_equal(reg(V0), 9);
}

PC_TEST(a_slot_of_the_exception_handler_can_be_patched)
{
	pc_open("state=game");
	PUT(HOOK, LI(V0, RESULT), IMM(LW, V1, V0, 0), NOP, IMM(ADDIU, V1, V1, 1),
	    IMM(SW, V1, V0, 0), RETURN);
	PUT(sim_read_word(sim, 0x674 + 4 * 6) + 0x80, LI(V0, HOOK), REG(JALR, MIPS_RA, V0, 0), NOP);
	sim_idle(sim, SIM_S);
	assert_int_equal(result(0), 59);
	assert_int_equal(sim_read_word(sim, sim_get_layout(sim).frame_counter), 59);
}

PC_TEST(the_vertical_blank_gets_past_chain_1_only_if_the_program_asks)
{
	for (unsigned int acknowledges = 0; acknowledges < 2; acknowledges++) {
		pc_open("state=menu");
		PUT(DATA, SECOND, RESULT + 0x800);
		PUT(DATA + 0x40, 0, 0, HOOK);
		PUT(HOOK, COUNT_AT(RESULT), SET(V0, 0), RETURN);
		PUT(SECOND, COUNT_AT(RESULT + 4), STORE(0x1f801070, 0), BIOS(0xb0, 0x17));
		CALL(ENQUEUE(1, DATA + 0x40), LI(A0, DATA), BIOS(0xb0, 0x19), SET(A0, 3),
		     SET(A1, acknowledges), BIOS(0xc0, 0x0a), HALT);
		sim_idle(sim, SIM_S);
		assert_in_range(result(0), 59, 60);
		assert_int_equal(result(1), acknowledges ? 0 : result(0));
	}
}

PC_TEST(only_a_chains_first_element_can_be_removed)
{
	pc_open("state=menu");
	CALL(ENQUEUE(2, DATA), ENQUEUE(2, DATA + 16), ENQUEUE(2, DATA + 32), SET(A0, 2),
	     LI(A1, DATA), BIOS(0xc0, 0x03), SET(A0, 2), LI(A1, DATA + 32), BIOS(0xc0, 0x03), HALT);
	assert_int_equal(sim_read_word(sim, sim_read_word(sim, 0x100) + 2 * 8), DATA + 16);
	assert_int_equal(sim_read_word(sim, DATA + 16), DATA);
}

#define OPEN_VBLANK_EVENT(mode)                                                        \
	LI(A0, 0xf2000003), SET(A1, 2), SET(A2, mode), LI(A3, HOOK), BIOS(0xb0, 0x08), \
		MOVE(K1, V0), MOVE(A0, K1), BIOS(0xb0, 0x0c)

PC_TEST(events_call_back_and_end_a_wait)
{
	pc_open("state=menu");
	PUT(HOOK, COUNT_AT(RESULT), RETURN);
	CALL(OPEN_VBLANK_EVENT(0x1000), OPEN_VBLANK_EVENT(0x2000), MOVE(A0, K1), BIOS(0xb0, 0x0a),
	     COUNT_AT(RESULT + 4), IMM(BEQ, ZERO, ZERO, -11), NOP);
	sim_idle(sim, 10 * FRAME_NS);
	assert_int_equal(result(0), 10);
	assert_int_equal(result(1), 10);
}

PC_TEST(a_program_gets_eleven_of_the_sixteen_events)
{
	pc_open("state=menu");
	for (uint32_t opened = 0; opened <= 11; opened++) {
		CALL(MOVE(K1, MIPS_RA), BIOS(0xb0, 0x08), LI(T0, RESULT), IMM(SW, V0, T0, 0),
		     JUMP(K1));
		assert_int_equal(result(0), opened < 11 ? 0xf1000005 + opened : UINT32_MAX);
	}
}

PC_TEST(the_debug_vector_is_the_programs_and_fatal_while_empty)
{
	for (unsigned int hooked = 0; hooked < 2; hooked++) {
		pc_open("state=menu");
		if (hooked)
			PUT(SIM_DEBUG_VECTOR, MFC0(K1, SIM_EPC), HALT);
		CALL(LI(T0, RESULT), MTC0(T0, SIM_BDA), LI(T1, ~0u), MTC0(T1, SIM_BDAM),
		     LI(T1, 0xea800000), MTC0(T1, SIM_DCIC), IMM(SW, T1, T0, 0), HALT);
		if (hooked)
			assert_int_equal(reg(K1), FREE_RAM + 9 * 4);
		else
			pc_assert_stopped("crash at 80000068h");
	}
}

/* A tty that appends to OUTPUT, and reads as bytes of C1h. */
static void open_with_terminal(const char *text)
{
	pc_open("state=menu");
	sim_write_ram(sim, TEXT, text, strlen(text) + 1);
	sim_write_ram(sim, DATA + 0x50, "tty", 4);
	PUT(SECOND, SET(V0, 0), RETURN);
	PUT(DATA, DATA + 0x50, 3, 1, DATA + 0x50, SECOND, SECOND, HOOK, SECOND, SECOND);
	PUT(DATA + 0x48, SECOND);
	PUT(RESULT, OUTPUT);
	PUT(HOOK, IMM(LW, T0, A0, 8), IMM(LW, V0, A0, 12), IMM(ANDI, A1, A1, 2), SET(T3, 0xc1),
	    IMM(BNE, ZERO, A1, 3), REG(ADDU, A2, T0, V0), REG(JR, 0, MIPS_RA, 0),
	    IMM(SB, T3, T0, 0), LI(T1, RESULT), IMM(LW, T2, T1, 0), IMM(LBU, T3, T0, 0),
	    IMM(ADDIU, T0, T0, 1), IMM(SB, T3, T2, 0), IMM(BNE, A2, T0, -4), IMM(ADDIU, T2, T2, 1),
	    IMM(SW, T2, T1, 0), RETURN);
}

#define REPLACE_TTY \
	LI(A0, DATA + 0x50), BIOS(0xb0, 0x48), LI(A0, DATA), BIOS(0xb0, 0x47), BIOS(0xc0, 0x13)

static void assert_output(const char *expected)
{
	sim_idle(sim, FRAME_NS);
	assert_runs();
	assert_string_equal((const char *)sim_ram(sim) + OUTPUT % SIM_RAM_SIZE, expected);
}

PC_TEST(text_reaches_a_tty_that_replaces_the_first)
{
	open_with_terminal("a\tb\n");
	CALL(LI(A0, TEXT), BIOS(0xa0, 0x3e), REPLACE_TTY, LI(A0, TEXT), BIOS(0xa0, 0x3e),
	     SET(A0, '!'), BIOS(0xa0, 0x3c), SET(A0, 1), LI(A1, TEXT), SET(A2, 4), BIOS(0xb0, 0x35),
	     HALT);
	assert_output("a       b\r\n!a\tb\n");
	assert_int_equal(reg(V0), 4);
}

PC_TEST(printf_converts_what_psx_spx_lists)
{
	static const struct {
		const char *format;
		uint32_t a, b;
		const char *output;
	} cases[] = {
		{ "%d %u", -12, -1, "-12 4294967295" },
		{ "%05d|%-4x|", -12, 0xab, "-0012|ab  |" },
		{ "%#X %#o%%", 0xab, 8, "0XAB 010%" },
		{ "%+.3d %c", 5, 'z', "+005 z" },
		{ "%*d|", -3, 7, "7  |" },
		{ "%hu %p", 0x8000, TEXT, "4294934528 80080700" },
		{ "%s %5.2s", DATA + 0x50, DATA + 0x50, "tty    tt" },
		{ "%d%d%d%d%", 1, 2, "1234" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		open_with_terminal(cases[i].format);
		CALL(REPLACE_TTY, IMM(ADDIU, SP, SP, -24), SET(A3, 4), IMM(SW, A3, SP, 16),
		     LI(A0, TEXT), LI(A1, cases[i].a), LI(A2, cases[i].b), SET(A3, 3),
		     BIOS(0xa0, 0x3f), HALT);
		assert_output(cases[i].output);
	}
}

PC_TEST(a_hook_on_putchar_gets_printf_but_not_puts)
{
	open_with_terminal("abc");
	PUT(DATA + 0x80, COUNT_AT(RESULT + 4), RETURN);
	CALL(REPLACE_TTY, STORE(0x874 + 4 * 0x3d, DATA + 0x80),
	     STORE(0x200 + 4 * 0x3c, DATA + 0x80), LI(A0, TEXT), BIOS(0xa0, 0x3f), LI(A0, TEXT + 1),
	     BIOS(0xb0, 0x3f), HALT);
	assert_output("bc");
	assert_int_equal(result(1), 3);
}

PC_TEST(getchar_drops_bit_7_and_descriptor_2_is_closed)
{
	open_with_terminal("");
	CALL(REPLACE_TTY, BIOS(0xa0, 0x3b), KEEP(V0, RESULT + 4), SET(A0, 0), LI(A1, OUTPUT),
	     SET(A2, 1), BIOS(0xa0, 0x02), SET(A0, 2), LI(A1, TEXT), SET(A2, 1), BIOS(0xa0, 0x03),
	     HALT);
	assert_output("\xc1");
	assert_int_equal(result(1), 0x41);
	assert_int_equal(reg(V0), UINT32_MAX);
}

PC_TEST(exit_takes_the_tty_away_and_ends_in_the_a_table)
{
	open_with_terminal("late");
	PUT(DATA + 0x80, MOVE(K1, A0), LI(A0, TEXT), BIOS(0xa0, 0x3e), HALT);
	CALL(REPLACE_TTY, STORE(0x200 + 4 * 0x3a, DATA + 0x80), SET(A0, 42), BIOS(0xb0, 0x38));
	assert_output("");
	assert_int_equal(reg(K1), 42);

	pc_open("state=menu");
	CALL(SET(A0, 42), BIOS(0xa0, 0x06));
	pc_assert_stopped("exited with code 42");
}

PC_TEST(the_kernels_free_heap_may_be_used_but_not_its_code)
{
	pc_open("state=menu");
	CALL(STORE(0xe4f4, 0), STORE(0xfffc, 0), SET(A0, 0), MIPS_SYSCALL, RETURN);
	assert_int_equal(pc_state(), 'X');
	CALL_AT(HOOK, STORE(0xbffc, 0), RETURN);
	pc_assert_stopped("the kernel's RAM was overwritten");
}

#define OPEN_IRQ_EVENT(class, callback)                                                      \
	LI(A0, class), SET(A1, 0x1000), SET(A2, 0x1000), LI(A3, callback), BIOS(0xb0, 0x08), \
		MOVE(A0, V0), BIOS(0xb0, 0x0c)

PC_TEST(a_timers_interrupt_delivers_the_timers_event_and_not_the_pads)
{
	pc_open("state=menu");
	PUT(HOOK, COUNT_AT(RESULT), RETURN);
	PUT(SECOND, COUNT_AT(RESULT + 4), RETURN);
	CALL(OPEN_IRQ_EVENT(0xf0000006, HOOK), OPEN_IRQ_EVENT(0xf0000008, SECOND), SET(A0, 6),
	     SET(A1, 1), BIOS(0xc0, 0x0d), STORE(0x1f801128, 0x8000), STORE(0x1f801124, 0x58),
	     SET(A0, 2), BIOS(0xb0, 0x04), HALT);
	sim_idle(sim, 10 * SIM_MS);
	assert_runs();
	assert_in_range(result(0), 9, 11);
	assert_int_equal(result(1), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(a_break_reaches_a_chain_which_changes_the_threads_registers),
		PC_RUN(a_crash_goes_through_the_a_table_and_can_be_survived),
		PC_RUN(a_slot_of_the_exception_handler_can_be_patched),
		PC_RUN(the_vertical_blank_gets_past_chain_1_only_if_the_program_asks),
		PC_RUN(only_a_chains_first_element_can_be_removed),
		PC_RUN(events_call_back_and_end_a_wait),
		PC_RUN(the_debug_vector_is_the_programs_and_fatal_while_empty),
		PC_RUN(text_reaches_a_tty_that_replaces_the_first),
		PC_RUN(printf_converts_what_psx_spx_lists),
		PC_RUN(a_hook_on_putchar_gets_printf_but_not_puts),
		PC_RUN(getchar_drops_bit_7_and_descriptor_2_is_closed),
		PC_RUN(exit_takes_the_tty_away_and_ends_in_the_a_table),
		PC_RUN(the_kernels_free_heap_may_be_used_but_not_its_code),
		PC_RUN(a_program_gets_eleven_of_the_sixteen_events),
		PC_RUN(a_timers_interrupt_delivers_the_timers_event_and_not_the_pads),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
