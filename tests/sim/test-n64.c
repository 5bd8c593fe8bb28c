// SPDX-License-Identifier: GPL-2.0-or-later
/* The N64's caches and PI. test-unicorn.c judges its instructions. */
#include <endian.h>

#include "tests/sim/code.h"

#define CODE	  0xa0300000u
#define DATA	  0x80310000u
#define PI	  0xa4600000u
#define CART_PORT 0xb0300000u

#define CACHE(operation, rs) IMM(CACHE, operation, rs, 0)
#define AWAIT_PI	     LI(T2, PI), IMM(LW, T3, T2, 0x10), IMM(BNE, T3, ZERO, -2), NOP

static void call(const uint32_t *code, size_t count)
{
	uint32_t words[64];

	for (size_t i = 0; i < count; i++)
		words[i] = htobe32(code[i]);
	assert_int_equal(pc_write(0x58, CODE, words, 4 * count), PC_OK);
	sim_idle(sim, SIM_MS);
}

#define RUN(...)                                         \
	do {                                             \
		const uint32_t code[] = { __VA_ARGS__ }; \
		call(code, COUNT(code));                 \
	} while (0)

static uint32_t word_at(uint32_t addr)
{
	uint32_t word;

	assert_true(sim_read_memory(sim, addr, &word, sizeof(word)));
	return be32toh(word);
}

PC_TEST(code_that_returns_leaves_the_firmware_listening)
{
	pc_open("cart=xplorer64");
	RUN(STORE(UNCACHED(DATA), 0x12345678), RETURN);
	assert_int_equal(word_at(DATA), 0x12345678);
	assert_int_equal(pc_state(), 0x36);

	RUN(SET(MIPS_S0, 0), RETURN);
	pc_assert_stopped("r16 changed");
}

PC_TEST(a_cached_store_reaches_ram_when_its_line_is_written_back_or_evicted)
{
	pc_open("cart=xplorer64");
	RUN(STORE(DATA, 1), RETURN);
	assert_int_equal(word_at(DATA), 0);
	RUN(LI(T0, DATA), CACHE(0x19, T0), RETURN);
	assert_int_equal(word_at(DATA), 1);
	RUN(STORE(DATA, 2), CACHE(0x11, T0), CACHE(0x01, T0), RETURN);
	assert_int_equal(word_at(DATA), 1);
	RUN(STORE(DATA, 3), IMM(LW, T1, T0, 0x2000), RETURN);
	assert_int_equal(word_at(DATA), 3);
}

PC_TEST(cached_code_is_stale_until_its_line_is_invalidated)
{
	const uint32_t cached = CODE - 0x20000000 + 32;

	pc_open("cart=xplorer64");
	RUN(LI(T0, cached), NOP, JUMP(T0), NOP, NOP, NOP, SET(V0, 1), RETURN);
	RUN(LI(T0, cached), NOP, JUMP(T0), NOP, NOP, NOP, SET(V0, 2), RETURN);
	assert_int_equal(reg(V0), 1);
	RUN(LI(T0, cached), CACHE(0x10, T0), JUMP(T0), NOP, NOP, NOP, SET(V0, 3), RETURN);
	assert_int_equal(reg(V0), 3);
}

PC_TEST(the_cartridge_bus_must_be_idle_before_each_access)
{
	pc_open("cart=xplorer64");
	RUN(STORE(CART_PORT, 0), AWAIT_PI, STORE(CART_PORT, 0x500), HALT);
	assert_int_equal(pc_nibble(), 5);

	pc_open("cart=xplorer64");
	RUN(STORE(CART_PORT, 0), IMM(SW, T1, T0, 0), HALT);
	pc_assert_stopped("busy");
}

PC_TEST(a_dma_moves_words_from_the_cartridge_bus_to_ram)
{
	pc_open("cart=xplorer64");
	RUN(STORE(PI, DATA), STORE(PI + 4, CART_PORT & 0x1fffffff), STORE(PI + 12, 3), AWAIT_PI,
	    RETURN);
	assert_int_equal(word_at(DATA), 0x03000300 | 0x10001 * sim_get_port_state(sim).data);
}

PC_TEST(an_exception_stops_the_console)
{
	pc_open("cart=xplorer64");
	RUN(IMM(LW, T0, ZERO, 0));
	pc_assert_stopped("the address 00000000h");

	pc_open("cart=xplorer64");
	RUN(REG(BREAK, 0, 0, 0));
	pc_assert_stopped("traps");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(code_that_returns_leaves_the_firmware_listening),
		PC_RUN(a_cached_store_reaches_ram_when_its_line_is_written_back_or_evicted),
		PC_RUN(cached_code_is_stale_until_its_line_is_invalidated),
		PC_RUN(the_cartridge_bus_must_be_idle_before_each_access),
		PC_RUN(a_dma_moves_words_from_the_cartridge_bus_to_ram),
		PC_RUN(an_exception_stops_the_console),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
