// SPDX-License-Identifier: GPL-2.0-or-later
/* What the Xplorer64's real code has shown. tests/real/xplorer64.bats runs that code itself. */
#include "tests/support/scene.h"

#include <endian.h>

#define FREE_N64_RAM 0x80300000

static struct rig rig;
static struct client client;
static uint8_t sent[KIB(10)], got[KIB(10)];

static void begin(const char *spec)
{
	rig_open(&rig, "%s", spec);
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
	fill_mixed(sent, sizeof(sent), 1);
	memcpy(sent, (const uint8_t[8]){ 0x10, 0x00, 0xff, 0xff }, 8); /* a jump to itself */
}

static void end(void)
{
	client_close(&client);
	expect(!sim_get_state(rig.sim).stopped, "%s: %s", rig.spec, sim_get_state(rig.sim).stopped);
	rig_close(&rig);
}

static int run_at(uint32_t address)
{
	return client_run(&client, address, sent, sizeof(sent), 0, address);
}

static void assert_only_a_reset_helps(void)
{
	assert_int_equal(sim_get_counters(rig.sim).calls, 0);
	assert_int_equal(rig_info(&rig), XPLORER_ERR_NO_CONSOLE);
	assert_contains(rig.cart->fault.next, "Reset the console");

	sim_reset(rig.sim);
	assert_done(&rig, run_at(FREE_N64_RAM));
}

TEST(an_xplorer64_answers_though_its_version_bit_stays_up)
{
	begin("cart=xplorer64");
	assert_done(&rig, rig_info(&rig));
	end();
}

TEST(stock_firmware_works_if_its_version_bit_stays_up_too)
{
	static const char *const specs[] = {
		"fw=2.005,version_bit=stays",
		"fw=4.52,version_bit=stays,state=game",
		"fw=4.52,version_bit=stays,latency_ns=30000",
	};

	for (size_t i = 0; i < ARRAY_SIZE(specs); i++) {
		begin(specs[i]);
		assert_done(&rig, rig_info(&rig));
		assert_done(&rig, client_write(&client, FREE_RAM, sent, sizeof(sent)));
		assert_done(&rig, client_read(&client, FREE_RAM, got, sizeof(got)));
		assert_memory_equal(got, sent, sizeof(sent));
		assert_done(&rig, rig_read(&rig, FREE_RAM, got, 100, XPLORER_READ_RX));

		memcpy(sent, (const uint32_t[]){ 0x1000ffff, 0 }, 8);
		assert_done(&rig, run_at(FREE_RAM));
		assert_int_equal(rig.cart->retries, 0);
		end();
	}
}

TEST(code_goes_to_and_starts_at_an_uncached_address)
{
	begin("cart=xplorer64");
	assert_done(&rig, run_at(FREE_N64_RAM));
	sim_idle(rig.sim, NS_PER_MS);
	assert_int_equal(sim_last_call(rig.sim).pc, 0xa0300000);
	assert_true(sim_read_memory(rig.sim, FREE_N64_RAM, got, sizeof(got)));
	assert_memory_equal(got, sent, sizeof(sent));
	end();
}

TEST(the_firmware_s_own_ram_and_stack_are_refused_and_all_between_is_free)
{
	static const struct {
		uint32_t address;
		int result;
	} cases[] = {
		{ 0x80000400, XPLORER_ERR_RANGE }, { 0xa00d3000, XPLORER_ERR_RANGE },
		{ 0x801317fc, XPLORER_ERR_RANGE }, { 0x80131800, 0 },
		{ 0xa03ff000 - sizeof(sent), 0 },  { 0x803ff004 - sizeof(sent), XPLORER_ERR_RANGE },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		begin("cart=xplorer64");
		assert_int_equal(run_at(cases[i].address), cases[i].result);
		sim_idle(rig.sim, NS_PER_MS);
		assert_int_equal(sim_get_counters(rig.sim).calls, !cases[i].result);
		end();
	}
}

TEST(a_wrong_checksum_is_not_tried_again_and_asks_for_a_reset)
{
	begin("cart=xplorer64");
	sim_damage_byte(rig.sim, 1000, 0x01);
	assert_int_equal(run_at(FREE_N64_RAM), XPLORER_ERR_DAMAGED);
	assert_contains(rig.cart->fault.next, "Reset the console");
	assert_only_a_reset_helps();
	end();
}

TEST(a_cancelled_upload_starts_nothing_and_asks_for_a_reset)
{
	begin("cart=xplorer64");
	assert_done(&rig, rig.cart->ops->run_begin(rig.cart, 0, &(uint32_t){ 0 }));
	assert_done(&rig, cart_load_all(rig.cart, FREE_N64_RAM, sent, sizeof(sent)));
	assert_int_equal(rig.cart->ops->run_start(rig.cart, FREE_N64_RAM, 0, 0), CART_AGAIN);
	assert_done(&rig, rig.cart->ops->run_abort(rig.cart));
	assert_only_a_reset_helps();
	end();
}

static uint64_t uploads(void)
{
	return sim_get_counters(rig.sim).calls;
}

static void assert_ram_has(uint32_t address, const void *bytes, size_t len)
{
	assert_true(sim_read_memory(rig.sim, address, got, len));
	expect(!memcmp(got, bytes, len), "%s: other bytes at %08X", rig.spec, address);
}

static int write_all(struct rig *on)
{
	return rig_write(on, FREE_N64_RAM + 1, sent, sizeof(sent));
}

static void round_trip(void)
{
	assert_done(&rig, write_all(&rig));
	assert_ram_has(FREE_N64_RAM + 1, sent, sizeof(sent));
	memset(got, 0, sizeof(got));
	assert_done(&rig, client_read(&client, FREE_N64_RAM + 1, got, sizeof(got)));
	assert_memory_equal(got, sent, sizeof(sent));
}

TEST(one_small_upload_serves_all_requests_until_the_helper_has_rested_for_a_second)
{
	begin("cart=xplorer64");
	round_trip();
	sim_idle(rig.sim, 500 * NS_PER_MS);
	assert_done(&rig, rig_info(&rig));
	round_trip();
	assert_int_equal(uploads(), 1);
	assert_in_range(sim_get_command(rig.sim, sim_get_counters(rig.sim).commands - 1)->args[1],
			1, 256);

	/* Asking for the state does not keep the menu waiting. */
	for (int i = 0; i < 15; i++) {
		sim_idle(rig.sim, 100 * NS_PER_MS);
		assert_done(&rig, rig_info(&rig));
	}
	assert_false(sim_get_state(rig.sim).in_routine);
	round_trip();
	assert_int_equal(uploads(), 2);

	assert_done(&rig, run_at(FREE_N64_RAM));
	assert_int_equal(rig.cart->retries, 0);
	end();
}

TEST(memory_is_refused_where_a_write_or_even_a_read_would_do_harm)
{
	static const struct {
		enum cart_access access;
		uint32_t address;
		int result;
	} cases[] = {
		{ CART_READ, 0x80000000, 0 },
		{ CART_READ, 0xa03ffff8, 0 },
		{ CART_READ, 0x803ffffc, XPLORER_ERR_RANGE },
		{ CART_READ, 0xb043fff8, 0 },
		{ CART_READ, 0xb043fffc, XPLORER_ERR_RANGE },
		{ CART_READ, 0xb02f0000, XPLORER_ERR_RANGE },
		{ CART_READ, 0x00200000, XPLORER_ERR_RANGE },
		{ CART_WRITE, 0x801317fc, XPLORER_ERR_RANGE },
		{ CART_WRITE, 0x803efff8, 0 },
		{ CART_WRITE, 0xa03efffc, XPLORER_ERR_RANGE },
		{ CART_WRITE, 0x803f3000, 0 },
		{ CART_WRITE, 0x803feffc, XPLORER_ERR_RANGE },
		{ CART_WRITE, 0x80400000, XPLORER_ERR_RANGE },
		{ CART_WRITE, 0xb0400000, XPLORER_ERR_RANGE },
	};

	begin("cart=xplorer64");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		int result;

		if (cases[i].access == CART_READ)
			result = client_read(&client, cases[i].address, got, 8);
		else
			result = client_write(&client, cases[i].address, sent, 8);
		expect(result == cases[i].result, "%08X: %d", cases[i].address, result);
	}
	end();
}

/* Adds @step to the word at 80310000h, through the cache. */
static void load_counter(uint8_t step)
{
	const uint32_t code[] = { htobe32(0x3c088031), htobe32(0x8d090000),
				  htobe32(0x25290000 | step), htobe32(0x03e00008),
				  htobe32(0xad090000) };

	assert_done(&rig, client_write(&client, FREE_N64_RAM, code, sizeof(code)));
}

static uint32_t counter(void)
{
	uint32_t word = 0;

	assert_done(&rig, client_read(&client, 0x80310000, &word, sizeof(word)));
	return be32toh(word);
}

TEST(a_call_sees_the_code_that_was_written_last_and_a_read_what_that_has_stored)
{
	begin("cart=xplorer64");
	for (uint8_t step = 1; step <= 3; step++) {
		load_counter(step);
		assert_done(&rig, rig.cart->ops->call(rig.cart, FREE_N64_RAM));
	}
	assert_int_equal(counter(), 1 + 2 + 3);
	end();
}

TEST(on_a_noisy_cable_a_call_is_made_once)
{
	begin("cart=xplorer64");
	load_counter(1);
	rig_faults(&rig, "noise=0.002");
	for (int i = 0; i < 300; i++)
		assert_done(&rig, rig.cart->ops->call(rig.cart, FREE_N64_RAM));
	rig_faults(&rig, "noise=0");
	assert_int_equal(counter(), 300);
	assert_in_range(rig.cart->retries, 4, 100);
	end();
}

TEST(noise_gives_the_right_bytes_or_hangs_the_firmware_before_any_is_written)
{
	const unsigned int seeds = getenv("XPLORER_EXHAUSTIVE") ? 200 : 12;
	unsigned int hangs = 0, retries = 0;
	char spec[80];

	for (unsigned int seed = 1; seed <= seeds; seed++) {
		snprintf(spec, sizeof(spec), "cart=xplorer64,noise=0.0002,seed=%u", seed);
		begin(spec);
		if (client_read(&client, FREE_N64_RAM, got, 1)) {
			assert_contains(rig.cart->fault.next, "Reset the console");
			hangs++;
		} else {
			round_trip();
		}
		retries += rig.cart->retries;
		end();
	}
	figure("at 2 errors in 10,000 bytes, %u of %u starts of the helper hung the firmware",
	       hangs, seeds);
	assert_true(hangs < seeds / 4 && retries > seeds);
}

TEST(the_helper_works_where_the_lines_settle_apart)
{
	begin("cart=xplorer64,skew_ns=900");
	round_trip();
	end();
}

/* Only a cut within the stub's upload may cost a reset. */
static void recover_from_cut(uint64_t point, unsigned int *resets)
{
	static const uint8_t zeros[16];

	if (rig_info(&rig)) {
		expect(!uploads(), "at %u: %s", (unsigned int)point, rig.cart->fault.what);
		++*resets;
		sim_reset(rig.sim);
		rig.cart->ops->note_reset(rig.cart);
	}
	assert_done(&rig, write_all(&rig));
	assert_ram_has(FREE_N64_RAM + 1, sent, sizeof(sent));
	assert_ram_has(FREE_N64_RAM + 1 + sizeof(sent), zeros, sizeof(zeros));
	assert_null(sim_get_state(rig.sim).stopped);
	rig_close(&rig);
}

TEST(a_write_that_loses_its_cable_or_its_daemon_can_be_made_again)
{
	const unsigned int cuts = getenv("XPLORER_EXHAUSTIVE") ? 400 : 24;
	unsigned int resets = 0;
	uint64_t accesses;

	begin("cart=xplorer64");
	assert_done(&rig, write_all(&rig));
	accesses = sim_get_counters(rig.sim).accesses;
	end();

	for (unsigned int cut = 0; cut < cuts; cut++) {
		const uint64_t point = 1 + accesses * cut / cuts;

		rig_open(&rig, "cart=xplorer64");
		rig_keep_journal(&rig);
		if (cut % 2) {
			assert_true(rig_kill_during(&rig, point, write_all));
		} else {
			sim_unplug(rig.sim, point);
			assert_true(write_all(&rig) < 0);
			sim_replug(rig.sim, 0);
		}
		recover_from_cut(point, &resets);
	}
	assert_true(resets < cuts / 8);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_xplorer64_answers_though_its_version_bit_stays_up),
		cmocka_unit_test(stock_firmware_works_if_its_version_bit_stays_up_too),
		cmocka_unit_test(code_goes_to_and_starts_at_an_uncached_address),
		cmocka_unit_test(
			the_firmware_s_own_ram_and_stack_are_refused_and_all_between_is_free),
		cmocka_unit_test(a_wrong_checksum_is_not_tried_again_and_asks_for_a_reset),
		cmocka_unit_test(a_cancelled_upload_starts_nothing_and_asks_for_a_reset),
		cmocka_unit_test(
			one_small_upload_serves_all_requests_until_the_helper_has_rested_for_a_second),
		cmocka_unit_test(memory_is_refused_where_a_write_or_even_a_read_would_do_harm),
		cmocka_unit_test(
			a_call_sees_the_code_that_was_written_last_and_a_read_what_that_has_stored),
		cmocka_unit_test(on_a_noisy_cable_a_call_is_made_once),
		cmocka_unit_test(
			noise_gives_the_right_bytes_or_hangs_the_firmware_before_any_is_written),
		cmocka_unit_test(the_helper_works_where_the_lines_settle_apart),
		cmocka_unit_test(a_write_that_loses_its_cable_or_its_daemon_can_be_made_again),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
