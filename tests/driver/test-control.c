// SPDX-License-Identifier: GPL-2.0-or-later
/* Running, calling and rebooting, through the boot phases. */
#include "tests/support/rig.h"

#define MARK (FREE_RAM + 0x100)

/* Stores @value at MARK, and returns. */
static void make_routine(uint32_t code[4], uint16_t value)
{
	code[0] = 0x3c088008;	      /* lui t0, 8008h */
	code[1] = 0x34090000 | value; /* li t1, value */
	code[2] = 0x03e00008;	      /* jr ra */
	code[3] = 0xad090100;	      /* sw t1, 100h(t0) */
}

static const uint32_t spin[] = { 0x1000ffff, 0 };

static void assert_spinning(struct rig *rig, uint32_t address)
{
	struct sim_registers registers;

	sim_idle(rig->sim, 50 * NS_PER_MS);
	registers = sim_get_registers(rig->sim);
	expect(!sim_get_state(rig->sim).stopped, "%s: %s", rig->spec,
	       sim_get_state(rig->sim).stopped);
	assert_in_range(registers.pc, address, address + 4);
	assert_int_equal(registers.r[28], 0x1234);
	assert_int_equal(registers.r[29], 0x801ff000);
	assert_int_equal(registers.r[30], 0x801ff000);
}

TEST(a_call_runs_new_code_at_an_address_that_ran_before)
{
	unsigned int console;
	uint32_t code[4];
	struct rig rig;
	uint16_t value;

	for (console = 0; console < ARRAY_SIZE(every_console); console++) {
		rig_open(&rig, "%s", every_console[console]);
		for (value = 1; value <= 3; value++) {
			make_routine(code, value);
			assert_done(&rig, rig_write(&rig, FREE_RAM, code, sizeof(code)));
			assert_done(&rig, rig.cart->ops->call(rig.cart, FREE_RAM));
			sim_idle(rig.sim, NS_PER_MS);
			assert_int_equal(sim_read_word(rig.sim, MARK), value);
		}
		assert_true(sim_get_state(rig.sim).alive);
		rig_close(&rig);
	}
}

TEST(a_damaged_call_is_made_once_at_most_and_success_means_once)
{
	uint32_t code[4], nth;
	struct rig rig;
	int err;

	make_routine(code, 1);
	for (nth = 11; nth <= 10 + 112 + 6; nth++) {
		rig_open(&rig, "state=game");
		sim_write_ram(rig.sim, FREE_RAM, code, sizeof(code));
		assert_done(&rig, rig_info(&rig));
		sim_damage_byte(rig.sim, nth, 0x04);

		err = rig.cart->ops->call(rig.cart, FREE_RAM);
		sim_idle(rig.sim, NS_PER_MS);
		assert_int_equal(sim_get_counters(rig.sim).calls, 1);
		assert_int_equal(sim_read_word(rig.sim, MARK), 1);
		expect(!err || strstr(rig.cart->fault.what, "may have called"), "byte %u", nth);
		rig_close(&rig);
	}
}

TEST(a_program_may_cover_the_running_firmware)
{
	static uint32_t image[KIB(80) / 4];
	struct sim_range firmware;
	unsigned int console;
	struct rig rig;

	for (console = 0; console < ARRAY_SIZE(every_console); console++) {
		rig_open(&rig, "%s", every_console[console]);
		firmware = sim_get_layout(rig.sim).firmware;
		fill_random(image, firmware.size + 0x400, console);
		memcpy(image, spin, sizeof(spin));

		assert_done(&rig,
			    rig_run(&rig, firmware.start - 0x200, image, firmware.size + 0x400, 0));
		assert_spinning(&rig, firmware.start - 0x200);
		assert_memory_equal(sim_ram(rig.sim) + (firmware.start - 0x200) % SIM_RAM_SIZE,
				    image, firmware.size + 0x400);
		assert_int_equal(sim_get_counters(rig.sim).unknown, 0);
		rig_close(&rig);
	}
}

TEST(a_program_replaces_code_that_is_still_in_the_cache)
{
	uint32_t code[4];
	struct rig rig;

	/* The game's loop is in the cache, and the loader's own entry flushed it once already. */
	rig_open(&rig, "state=game");
	make_routine(code, 7);
	assert_done(&rig, rig_write(&rig, FREE_RAM + 0x800, code, sizeof(code)));
	assert_done(&rig, rig.cart->ops->call(rig.cart, FREE_RAM + 0x800));
	assert_done(&rig, rig_run(&rig, FREE_RAM + 0x800, spin, sizeof(spin), 0));
	assert_spinning(&rig, FREE_RAM + 0x800);
	rig_close(&rig);
}

TEST(a_program_arrives_whole_through_noise)
{
	static uint32_t image[KIB(128) / 4];
	struct rig rig;

	rig_open(&rig, "noise=0.0001");
	fill_random(image, sizeof(image), 5);
	memcpy(image, spin, sizeof(spin));
	assert_done(&rig, rig_run(&rig, FREE_RAM, image, sizeof(image), 0));
	assert_true(rig.cart->retries > 0);
	assert_memory_equal(sim_ram(rig.sim) + FREE_RAM % SIM_RAM_SIZE, image, sizeof(image));
	rig_close(&rig);
}

TEST(a_program_that_returns_brings_the_menu_back)
{
	uint32_t code[4];
	struct rig rig;

	rig_open(&rig, "state=game");
	make_routine(code, 1);
	assert_done(&rig, rig_run(&rig, FREE_RAM, code, sizeof(code), 0));
	sim_idle(rig.sim, 6 * NS_PER_S);
	assert_int_equal(sim_get_state(rig.sim).phase, SIM_PHASE_MENU);
	rig_close(&rig);
}

TEST(reboot_works_in_menu_and_game_without_a_missing_command)
{
	unsigned int console;
	struct rig rig;

	for (console = 0; console < ARRAY_SIZE(every_console); console++) {
		rig_open(&rig, "%s", every_console[console]);
		assert_done(&rig, rig.cart->ops->freeze(rig.cart, true));
		assert_done(&rig, rig.cart->ops->reboot(rig.cart));
		sim_idle(rig.sim, 6 * NS_PER_S);
		assert_int_equal(sim_get_counters(rig.sim).reboots, 1);
		assert_int_equal(sim_get_counters(rig.sim).unknown, 0);
		assert_int_equal(rig.cart->motion, CART_RUNNING);
		assert_done(&rig, rig_info(&rig));
		rig_close(&rig);
	}
}

static void run_from(const char *start, uint32_t flags, bool vectors)
{
	static const char *const firmwares[] = { "1.091", "2.005", "4.52" };
	struct rig rig;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(firmwares); i++) {
		rig_open(&rig, "fw=%s,%s", firmwares[i], start);
		assert_done(&rig, rig_run(&rig, FREE_RAM, spin, sizeof(spin), flags));
		assert_spinning(&rig, FREE_RAM);
		expect(sim_get_state(rig.sim).bios_vectors == vectors, "%s", rig.spec);
		rig_close(&rig);
	}
}

TEST(wait_gets_past_the_pre_boot_calls)
{
	run_from("state=boot", XPLORER_RUN_WAIT, true);
	run_from("state=off,reset_us=20000000", XPLORER_RUN_WAIT, true);
	run_from("state=menu", XPLORER_RUN_WAIT, true);
	run_from("state=game", XPLORER_RUN_WAIT, true);
}

TEST(a_plain_run_during_the_boot_gets_past_them_too)
{
	run_from("state=boot", 0, true);
	run_from("state=off,reset_us=2000000", 0, true);
}

TEST(a_loader_that_errors_have_damaged_unseen_is_sent_again)
{
	unsigned int damaged = 0;
	struct rig rig;

	for (unsigned int seed = 1; seed <= 20; seed++) {
		rig_open(&rig, "noise=0.002,seed=%u", seed);
		rig.cart->method = XPLORER_METHOD_STOCK;
		assert_done(&rig, rig_run(&rig, FREE_RAM, spin, sizeof(spin), 0));
		assert_spinning(&rig, FREE_RAM);
		damaged += rig.cart->line.damaged_writes;
		rig_close(&rig);
	}
	assert_true(damaged);
}

TEST(pre_boot_starts_before_the_bios_vectors_exist)
{
	run_from("state=boot", XPLORER_RUN_PRE_BOOT, false);
	run_from("state=off,reset_us=20000000", XPLORER_RUN_PRE_BOOT, false);
	run_from("state=menu", XPLORER_RUN_PRE_BOOT, false);
	run_from("state=game", XPLORER_RUN_PRE_BOOT, false);
}

/* The boot falls between two strobes for some of these. */
TEST(pre_boot_is_caught_whenever_it_comes)
{
	struct rig rig;
	unsigned int ms;

	for (ms = 1; ms < 260; ms += 7) {
		rig_open(&rig, "fw=1.091,state=off,reset_us=%u", ms * 1000);
		assert_done(&rig,
			    rig_run(&rig, FREE_RAM, spin, sizeof(spin), XPLORER_RUN_PRE_BOOT));
		assert_false(sim_get_state(rig.sim).bios_vectors);
		rig_close(&rig);
	}
}

TEST(a_silent_console_is_reported_after_five_seconds)
{
	static const char *const silences[] = { "state=off", "cable=off", "state=game,switch=off",
						"state=game,hook=off" };
	struct rig rig;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(silences); i++) {
		rig_open(&rig, "%s", silences[i]);
		assert_int_equal(rig_info(&rig), XPLORER_ERR_NO_CONSOLE);
		assert_string_equal(rig.cart->fault.what, "no answer from the console in 5 s");
		assert_in_range(sim_now_ns(rig.sim), 5000 * NS_PER_MS, 5600 * NS_PER_MS);
		rig_close(&rig);
	}
}

TEST(silence_is_blamed_on_a_program_only_until_the_cart_has_answered_again)
{
	const uint32_t branch_to_self[] = { 0x1000ffff, 0 };
	struct rig rig;

	rig_open(&rig, "state=menu");
	assert_done(&rig, rig_run(&rig, FREE_RAM, branch_to_self, sizeof(branch_to_self), 0));
	rig.cart->timeout_ms = CART_SHORT_TIMEOUT_MS;
	assert_int_equal(rig_info(&rig), XPLORER_ERR_NO_CONSOLE);
	assert_contains(rig.cart->fault.next, "`run` started");

	sim_reset(rig.sim);
	rig.cart->timeout_ms = CART_TIMEOUT_MS;
	assert_done(&rig, rig_info(&rig));
	sim_power_off(rig.sim);
	assert_int_equal(rig_info(&rig), XPLORER_ERR_NO_CONSOLE);
	assert_contains(rig.cart->fault.next, "switch");
	rig_close(&rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_call_runs_new_code_at_an_address_that_ran_before),
		cmocka_unit_test(a_damaged_call_is_made_once_at_most_and_success_means_once),
		cmocka_unit_test(a_program_may_cover_the_running_firmware),
		cmocka_unit_test(a_program_replaces_code_that_is_still_in_the_cache),
		cmocka_unit_test(a_program_arrives_whole_through_noise),
		cmocka_unit_test(a_program_that_returns_brings_the_menu_back),
		cmocka_unit_test(reboot_works_in_menu_and_game_without_a_missing_command),
		cmocka_unit_test(wait_gets_past_the_pre_boot_calls),
		cmocka_unit_test(a_plain_run_during_the_boot_gets_past_them_too),
		cmocka_unit_test(a_loader_that_errors_have_damaged_unseen_is_sent_again),
		cmocka_unit_test(pre_boot_starts_before_the_bios_vectors_exist),
		cmocka_unit_test(pre_boot_is_caught_whenever_it_comes),
		cmocka_unit_test(a_silent_console_is_reported_after_five_seconds),
		cmocka_unit_test(
			silence_is_blamed_on_a_program_only_until_the_cart_has_answered_again),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
