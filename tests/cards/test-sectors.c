// SPDX-License-Identifier: GPL-2.0-or-later
/* A card's sectors, by the firmware's commands and by our routine. */
#include "tests/support/scene.h"

#include "daemon/cart/helper/helper.h"

#define SECTOR XPLORER_CARD_SECTOR_SIZE

/* Menus get the firmware's commands here, and games the routine. */
static const char *const ways[] = { "fw=4.52,state=menu", "fw=1.091,state=game" };

static uint8_t image[SIM_CARD_SIZE], data[SIM_CARD_SIZE], seen[SIM_CARD_SIZE];

/* A card of random bytes is in slot 2, and @data is other random bytes. */
static void open_with_card(struct scene *s, const char *console, const char *faults)
{
	scene_open(s, "%s", console);
	s->client.method = strstr(console, "menu") && !strstr(console, "1.091")
				   ? XPLORER_METHOD_STOCK
				   : XPLORER_METHOD_AUTO;
	fill_random(image, sizeof(image), 1);
	fill_random(data, sizeof(data), 2);
	sim_insert_card(s->rig.sim, 2, SIM_CARD_SONY, image);
	rig_faults(&s->rig, faults);
}

static int read_sectors(struct scene *s, uint32_t slot, uint32_t sector, uint32_t count)
{
	const struct message request = { MESSAGE_CARD_READ,
					 .word = { slot, sector, count, 0, s->client.method } };
	const int err = client_ask(&s->client, request);

	if (!err)
		memcpy(seen, client_reply(&s->client), (size_t)count * SECTOR);
	return err;
}

static int write_sectors(struct scene *s, uint32_t sector, uint32_t count)
{
	return client_ask(&s->client, (struct message){ MESSAGE_CARD_WRITE,
							{ 2, sector, count, 0, s->client.method },
							data,
							(size_t)count * SECTOR });
}

static void expect_error(struct scene *s, int got, int error, const char *words)
{
	expect(got == error, "%s: %d: %s", s->rig.spec, got, s->rig.cart->fault.what);
	assert_contains(s->rig.cart->fault.what, words);
}

static void round_trip(struct scene *s, uint32_t sector, uint32_t count)
{
	const size_t at = (size_t)sector * SECTOR, len = (size_t)count * SECTOR;

	assert_done(&s->rig, read_sectors(s, 2, sector, count));
	assert_memory_equal(seen, image + at, len);
	assert_done(&s->rig, write_sectors(s, sector, count));
	memcpy(image + at, data, len);
	assert_memory_equal(sim_card(s->rig.sim, 2), image, sizeof(image));
}

TEST(sectors_move_on_every_console_and_no_ram_changes)
{
	struct scene s;

	for (size_t i = 0; i < ARRAY_SIZE(every_console); i++) {
		open_with_card(&s, every_console[i], "");
		round_trip(&s, 0, 2);
		round_trip(&s, 1021, 3);
		scene_check(&s);

		/* Only the newer menus do without the routine. */
		assert_int_equal(!sim_get_counters(s.rig.sim).calls, i == 2 || i == 4);
		assert_int_equal(sim_get_counters(s.rig.sim).unknown, 0);
		assert_true(i % 2 == 0 || rig_game_runs(&s.rig));
		scene_close(&s);
	}
}

TEST(auto_takes_the_routine_and_falls_back_on_the_firmware)
{
	static const uint8_t returns_at_once[KIB(1)] = { 0x08, 0x00, 0xe0, 0x03 };
	static const uint32_t size = sizeof(returns_at_once);
	struct helper_transport broken;
	struct scene s;
	uint64_t start;

	open_with_card(&s, ways[0], "");
	s.client.method = XPLORER_METHOD_AUTO;
	round_trip(&s, 64, 1);
	assert_true(sim_get_counters(s.rig.sim).calls > 0);

	broken = *s.rig.cart->helper->transport;
	broken.image = returns_at_once;
	broken.image_size = &size;
	s.rig.cart->helper->transport = &broken;
	start = sim_get_counters(s.rig.sim).sector_writes;
	round_trip(&s, 65, 1);
	assert_int_equal(sim_get_counters(s.rig.sim).sector_writes, start + 1);
	scene_check(&s);
	scene_close(&s);
}

TEST(a_clone_card_works_by_the_routine)
{
	struct scene s;

	open_with_card(&s, ways[1], "");
	sim_insert_card(s.rig.sim, 2, SIM_CARD_CLONE, image);
	round_trip(&s, 500, 3);
	scene_close(&s);
}

TEST(the_routine_leaves_the_port_s_registers_as_they_were)
{
	const uint8_t set[] = { 0x0e, 0x00, 0x00, 0x10, 0x00, 0x00, 0x44, 0x00 };
	uint8_t before[8 + 1], after[sizeof(before)];
	struct scene s;

	open_with_card(&s, ways[1], "");
	for (size_t i = 0; i < sizeof(set); i += 2)
		assert_done(&s.rig, client_write(&s.client, 0x1f801048 + i, set + i, 1));
	assert_done(&s.rig, client_read(&s.client, 0x1f801048, before, 8));
	assert_int_equal(before[6], 0x44);

	round_trip(&s, 64, 1);
	assert_done(&s.rig, client_read(&s.client, 0x1f801048, after, 8));
	assert_done(&s.rig, client_read(&s.client, 0x1f801070, after + 8, 1));
	assert_memory_equal(after, before, 8);
	assert_false(after[8] & 0x80);
	scene_close(&s);
}

TEST(a_game_that_is_talking_to_a_card_is_left_alone)
{
	const uint8_t selected = 0x03;
	struct scene s;

	open_with_card(&s, ways[1], "");
	assert_done(&s.rig, client_ask(&s.client, (struct message){ .type = MESSAGE_FREEZE }));
	assert_done(&s.rig, client_write(&s.client, 0x1f80104a, &selected, 1));
	expect_error(&s, write_sectors(&s, 64, 1), XPLORER_ERR_CARD_FAILED, "the game is using");
	assert_int_equal(sim_get_counters(s.rig.sim).sector_reads, 0);
	scene_close(&s);
}

TEST(a_sector_that_is_already_right_is_not_written)
{
	struct scene s;

	for (size_t i = 0; i < ARRAY_SIZE(ways); i++) {
		open_with_card(&s, ways[i], "");
		memcpy(data, image, (size_t)4 * SECTOR);
		data[2 * SECTOR + 7] ^= 1;
		round_trip(&s, 0, 4);
		assert_int_equal(sim_get_counters(s.rig.sim).sector_writes, 1);
		scene_close(&s);
	}
}

TEST(sectors_stay_right_through_noise)
{
	struct scene s;

	for (size_t i = 0; i < ARRAY_SIZE(ways); i++) {
		open_with_card(&s, ways[i], "noise=0.0005");
		round_trip(&s, 100, 60);
		assert_true(sim_get_counters(s.rig.sim).damaged_bytes > 5);
		scene_check(&s);
		scene_close(&s);
	}
}

TEST(a_card_whose_sectors_are_all_alike_is_read)
{
	struct scene s;

	open_with_card(&s, ways[0], "");
	memset(image, 0xff, sizeof(image));
	sim_insert_card(s.rig.sim, 2, SIM_CARD_SONY, image);
	round_trip(&s, 0, 4);
	scene_close(&s);
}

TEST(an_empty_slot_and_a_ps2_card_are_named)
{
	struct scene s;

	for (size_t i = 0; i < ARRAY_SIZE(ways); i++) {
		open_with_card(&s, ways[i], "");
		expect_error(&s, read_sectors(&s, 1, 0, 1), XPLORER_ERR_NO_CARD, "slot 1");
		rig_faults(&s.rig, "slot1=ps2");
		expect_error(&s, read_sectors(&s, 1, 0, 1), XPLORER_ERR_NO_CARD, "slot 1");
		assert_contains(s.rig.cart->fault.next, "PS2");
		scene_check(&s);
		scene_close(&s);
	}
}

TEST(a_card_that_is_pulled_or_swapped_ends_the_write)
{
	struct scene s;

	for (size_t i = 0; i < 2 * ARRAY_SIZE(ways); i++) {
		open_with_card(&s, ways[i / 2], i % 2 ? "swap_after=2" : "pull_after=2");
		fill_random(seen, sizeof(seen), 3);
		sim_insert_card(s.rig.sim, 1, SIM_CARD_SONY, seen);
		expect_error(&s, write_sectors(&s, 64, 8), XPLORER_ERR_CARD_CHANGED,
			     i % 2 ? "swapped" : "pulled");
		assert_int_equal(sim_get_counters(s.rig.sim).sector_writes, 2);
		scene_check(&s);
		scene_close(&s);
	}
}

TEST(a_worn_sector_is_named_and_never_passes_for_good)
{
	struct scene s;

	for (size_t i = 0; i < ARRAY_SIZE(ways); i++) {
		open_with_card(&s, ways[i], "bad_sector=66,flaky_sector=70");
		expect_error(&s, write_sectors(&s, 64, 4), XPLORER_ERR_CARD_FAILED, "sector 66");
		expect_error(&s, read_sectors(&s, 2, 68, 4), XPLORER_ERR_CARD_FAILED, "sector 70");
		scene_close(&s);
	}
}

TEST(the_stock_method_uploads_nothing)
{
	struct scene s;

	open_with_card(&s, ways[1], "");
	s.client.method = XPLORER_METHOD_STOCK;
	expect_error(&s, read_sectors(&s, 2, 0, 1), XPLORER_ERR_UNSUPPORTED, "no command");
	assert_int_equal(sim_get_counters(s.rig.sim).calls, 0);
	assert_true(rig_game_runs(&s.rig));
	scene_close(&s);
}

TEST(a_request_outside_the_card_touches_nothing)
{
	struct scene s;

	open_with_card(&s, ways[0], "");
	expect_error(&s, read_sectors(&s, 3, 0, 1), XPLORER_ERR_INVALID, "1 or 2");
	expect_error(&s, read_sectors(&s, 2, 1023, 2), XPLORER_ERR_RANGE, "1023");
	expect_error(&s, read_sectors(&s, 2, 0, 513), XPLORER_ERR_LIMIT, "512");
	expect_error(&s, write_sectors(&s, UINT32_MAX, 1), XPLORER_ERR_RANGE, "1023");
	assert_int_equal(sim_get_counters(s.rig.sim).commands, 0);
	scene_close(&s);
}

/* Returns whether the write was still going on when the cable was pulled. */
static bool cut_write(const char *console, uint64_t at)
{
	struct scene s;
	uint64_t start;
	bool was_cut;
	int err;

	open_with_card(&s, console, "");
	start = sim_get_counters(s.rig.sim).accesses;
	sim_unplug(s.rig.sim, at);
	write_sectors(&s, 65, 1);
	was_cut = sim_get_counters(s.rig.sim).accesses - start > at;
	sim_replug(s.rig.sim, 0);

	s.rig.cart->timeout_ms = CART_TIMEOUT_MS;
	err = was_cut ? rig_info(&s.rig) : 0;
	expect(!err || err == XPLORER_ERR_NEEDS_RESET, "access %u: %s", (unsigned int)at,
	       s.rig.cart->fault.what);
	sim_idle(s.rig.sim, 200 * NS_PER_MS);
	memcpy(image + (size_t)65 * SECTOR, sim_card(s.rig.sim, 2) + (size_t)65 * SECTOR, SECTOR);
	assert_memory_equal(sim_card(s.rig.sim, 2), image, sizeof(image));
	assert_null(sim_get_state(s.rig.sim).stopped);
	scene_close(&s);
	return was_cut;
}

TEST(a_pulled_cable_changes_no_other_sector)
{
	uint64_t at = 0;

	while (cut_write(ways[0], at))
		at += 11;
	assert_true(at > 3000);
}

TEST(a_write_to_slot_2_by_the_firmware_leaves_card_1_alone_however_the_slot_is_read)
{
	static uint8_t first[SIM_CARD_SIZE];
	struct scene s;

	fill_random(first, sizeof(first), 3);
	for (int low = 0; low < 2; low++) {
		open_with_card(&s, low ? "state=menu,sector_port=low" : "state=menu", "");
		sim_insert_card(s.rig.sim, 1, SIM_CARD_SONY, first);
		assert_int_equal(write_sectors(&s, 0, 2), low ? XPLORER_ERR_CARD_FAILED : 0);
		assert_memory_equal(sim_card(s.rig.sim, 1), first, sizeof(first));
		assert_memory_equal(sim_card(s.rig.sim, 2), low ? image : data, (size_t)2 * SECTOR);
		scene_close(&s);
	}
}

TEST(of_two_equal_cards_the_firmware_changes_just_the_chosen_sector_of_the_second)
{
	struct scene s;

	open_with_card(&s, "state=menu", "");
	sim_insert_card(s.rig.sim, 1, SIM_CARD_SONY, image);
	assert_done(&s.rig, write_sectors(&s, 64, 1));
	assert_memory_equal(sim_card(s.rig.sim, 1), image, sizeof(image));
	memcpy(image + (size_t)64 * SECTOR, data, SECTOR);
	assert_memory_equal(sim_card(s.rig.sim, 2), image, sizeof(image));
	scene_close(&s);
}

TEST(the_card_events_are_opened_first_and_may_take_seconds)
{
	struct scene s;

	open_with_card(&s, "state=menu,events_ms=2500", "");
	assert_done(&s.rig, read_sectors(&s, 2, 0, 2));
	assert_memory_equal(seen, image, (size_t)2 * SECTOR);
	assert_int_equal(s.rig.cart->retries, 0);
	scene_close(&s);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(sectors_move_on_every_console_and_no_ram_changes),
		cmocka_unit_test(auto_takes_the_routine_and_falls_back_on_the_firmware),
		cmocka_unit_test(a_clone_card_works_by_the_routine),
		cmocka_unit_test(the_routine_leaves_the_port_s_registers_as_they_were),
		cmocka_unit_test(a_game_that_is_talking_to_a_card_is_left_alone),
		cmocka_unit_test(a_sector_that_is_already_right_is_not_written),
		cmocka_unit_test(sectors_stay_right_through_noise),
		cmocka_unit_test(a_card_whose_sectors_are_all_alike_is_read),
		cmocka_unit_test(an_empty_slot_and_a_ps2_card_are_named),
		cmocka_unit_test(a_card_that_is_pulled_or_swapped_ends_the_write),
		cmocka_unit_test(a_worn_sector_is_named_and_never_passes_for_good),
		cmocka_unit_test(the_stock_method_uploads_nothing),
		cmocka_unit_test(a_request_outside_the_card_touches_nothing),
		cmocka_unit_test(
			a_write_to_slot_2_by_the_firmware_leaves_card_1_alone_however_the_slot_is_read),
		cmocka_unit_test(
			of_two_equal_cards_the_firmware_changes_just_the_chosen_sector_of_the_second),
		cmocka_unit_test(the_card_events_are_opened_first_and_may_take_seconds),
		cmocka_unit_test(a_pulled_cable_changes_no_other_sector),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
