// SPDX-License-Identifier: GPL-2.0-or-later
/* Programs are loaded by helper. */
#include "tests/support/scene.h"

#define LEN KIB(40)
#define BSS 70001

#define BRANCH_TO_SELF 0x1000ffff

static uint8_t program[LEN];

static void make_program(uint32_t len)
{
	const uint32_t code[] = { BRANCH_TO_SELF, 0 };

	fill_mixed(program, len, len);
	memcpy(program, code, sizeof(code));
}

static void expect_running(struct scene *s, uint32_t address, uint32_t len, uint32_t bss)
{
	const uint8_t *ram = sim_ram(s->rig.sim) + address % SIM_RAM_SIZE;

	sim_idle(s->rig.sim, 5 * NS_PER_MS);
	assert_in_range(sim_get_registers(s->rig.sim).pc, address, address + 4);
	assert_int_equal(sim_get_registers(s->rig.sim).r[29], 0x801ff000);
	assert_memory_equal(ram, program, len);
	for (uint32_t at = len; at < len + bss; at++)
		assert_int_equal(ram[at], 0);
}

static void run_and_check(struct scene *s, uint32_t address, uint32_t len, uint32_t bss)
{
	make_program(len);
	assert_done(&s->rig, client_run(&s->client, address, program, len, bss, address));
	expect_running(s, address, len, bss);
}

TEST(a_program_may_cover_the_firmware_on_every_console)
{
	struct scene s;
	uint32_t address;

	for (size_t i = 0; i < ARRAY_SIZE(every_console); i++) {
		scene_open(&s, "%s", every_console[i]);
		address = i % 2 ? RAM + 0x400 : sim_get_layout(s.rig.sim).firmware.start - KIB(8);
		run_and_check(&s, address, LEN, i % 2 ? 0 : BSS);
		assert_int_equal(s.rig.cart->retries, 0);
		scene_close(&s);
	}
}

TEST(a_program_may_cover_the_helper)
{
	struct scene s;

	scene_open(&s, "state=menu");
	run_and_check(&s, WORKSPACE_START - LEN, LEN, 0);
	scene_close(&s);
}

TEST(a_program_arrives_whole_over_bad_cables)
{
	static const char *const links[] = { "noise=0.0003", "access_ns=200", "skew_ns=400",
					     "stall=0.00005,stall_ns=200000000" };
	struct scene s;

	for (size_t i = 0; i < 3 * ARRAY_SIZE(links); i++) {
		scene_open(&s, "%s,%s,seed=%zu", every_console[i % 3 * 2], links[i / 3], i + 1);
		run_and_check(&s, sim_get_layout(s.rig.sim).firmware.start, LEN, 100);
		scene_close(&s);
	}
}

TEST(wait_starts_after_the_bios_vectors_and_pre_boot_before_them)
{
	struct scene s;

	for (size_t i = 0; i < ARRAY_SIZE(every_console); i++) {
		scene_open(&s, "%s", every_console[i]);
		if (i % 2 == 0)
			sim_reset(s.rig.sim);
		s.client.flags = i % 2 ? XPLORER_RUN_PRE_BOOT : XPLORER_RUN_WAIT;
		run_and_check(&s, FREE_RAM, KIB(8), 0);
		assert_int_equal(sim_get_state(s.rig.sim).bios_vectors, i % 2 == 0);
		scene_close(&s);
	}
}

TEST(a_run_by_stock_method_uploads_no_helper)
{
	struct scene s;

	scene_open(&s, "state=menu");
	s.client.method = XPLORER_METHOD_STOCK;
	run_and_check(&s, FREE_RAM, KIB(8), 100);
	assert_memory_equal(sim_ram(s.rig.sim) + HELPER_AREA % SIM_RAM_SIZE,
			    s.model + HELPER_AREA % SIM_RAM_SIZE, WORKSPACE_START - HELPER_AREA);
	scene_close(&s);
}

TEST(a_run_overtakes_another_client_s_transfer)
{
	static uint8_t copy[KIB(96)];
	struct client other;
	struct scene s;

	scene_open(&s, "state=game");
	client_join(&other, &s.client, XPLORER_METHOD_HELPER);
	client_begin(&other, MESSAGE_READ, RAM, copy, sizeof(copy));
	while (!other.done)
		assert_int_equal(client_turn(&other), CART_AGAIN);

	run_and_check(&s, FREE_RAM, LEN, 0);
	assert_int_equal(client_finish(&other), XPLORER_ERR_BUSY);
	client_close(&other);
	scene_close(&s);
}

TEST(after_a_cut_anywhere_the_next_run_works_or_a_reset_is_asked_for)
{
	unsigned int back = 0, cuts = 0;
	struct scene s;
	int err;

	make_program(KIB(12));
	for (uint64_t point = 100;; point += 601, cuts++) {
		scene_open(&s, "%s", every_console[cuts % 3 * 2]);
		sim_unplug(s.rig.sim, point);
		err = client_run(&s.client, FREE_RAM, program, KIB(12), 0, FREE_RAM);
		if (!err || sim_get_registers(s.rig.sim).pc - FREE_RAM < 8)
			break;

		sim_replug(s.rig.sim, 0);
		err = client_run(&s.client, FREE_RAM, program, KIB(12), 0, FREE_RAM);
		expect(!err || err == XPLORER_ERR_NEEDS_RESET, "cut at %lu: %s",
		       (unsigned long)point, s.rig.cart->fault.what);
		if (!err)
			expect_running(&s, FREE_RAM, KIB(12), 0);
		back += !err;
		scene_close(&s);
	}
	scene_close(&s);
	figure("%u of %u runs by helper recovered from a pulled cable", back, cuts);
	assert_true(back > cuts * 3 / 4);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_program_may_cover_the_firmware_on_every_console),
		cmocka_unit_test(a_program_may_cover_the_helper),
		cmocka_unit_test(a_program_arrives_whole_over_bad_cables),
		cmocka_unit_test(wait_starts_after_the_bios_vectors_and_pre_boot_before_them),
		cmocka_unit_test(a_run_by_stock_method_uploads_no_helper),
		cmocka_unit_test(a_run_overtakes_another_client_s_transfer),
		cmocka_unit_test(after_a_cut_anywhere_the_next_run_works_or_a_reset_is_asked_for),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
