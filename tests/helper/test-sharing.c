// SPDX-License-Identifier: GPL-2.0-or-later
/* Other clients' requests arrive between the turns of a transfer by helper. */
#include "tests/support/scene.h"

#define ELSEWHERE (RAM + KIB(768))
#define ROUTINE	  (ELSEWHERE + KIB(64))

static uint8_t data[KIB(128)], copy[KIB(128)];

/* Copies the first word of the helper's RAM to ROUTINE + 100h. */
static const uint32_t spy[] = { 0x3c088001, 0x8d09c000, 0x3c08800d, 0x03e00008, 0xad090100 };

static void interfere(struct scene *s, struct client *other, uint32_t *seed)
{
	const uint32_t kind = next_random(seed) % 8, len = 1 + next_random(seed) % 600;
	const uint32_t address = (kind % 2 ? ELSEWHERE : HELPER_AREA) + next_random(seed) % KIB(4);
	uint8_t bytes[600];

	other->method = next_random(seed) % 3;
	if (kind < 2) {
		scene_read(s, other, address, len);
	} else if (kind < 4) {
		fill_random(bytes, len, *seed);
		scene_write(s, other, address, bytes, len);
	} else if (kind == 4) {
		assert_done(&s->rig, client_ask(other, (struct message){ .type = MESSAGE_INFO }));
	} else if (kind == 5) {
		assert_done(&s->rig, client_ask(other, (struct message){ .type = MESSAGE_FREEZE }));
		assert_done(&s->rig, client_ask(other, (struct message){ .type = MESSAGE_RESUME }));
	} else if (kind == 6) {
		assert_done(&s->rig, client_ask(other, (struct message){ MESSAGE_CALL,
									 .word = { ROUTINE } }));
		sim_idle(s->rig.sim, NS_PER_MS);
		scene_adopt(s, CALL_BASE, CALL_ROOM);
		memcpy(s->model + ROUTINE % SIM_RAM_SIZE + 0x100,
		       s->model + HELPER_AREA % SIM_RAM_SIZE, 4);
	}
}

TEST(requests_of_every_kind_and_method_see_the_console_as_if_no_helper_were_there)
{
	struct client other;
	struct scene s;
	uint32_t seed = 1;
	int ret;

	for (size_t i = 0; i < ARRAY_SIZE(every_console); i++) {
		scene_open(&s, "%s", every_console[i]);
		client_join(&other, &s.client, XPLORER_METHOD_AUTO);
		scene_plant(&s, ROUTINE, spy, sizeof(spy));
		fill_random(data, sizeof(data), i);
		memcpy(s.model + FREE_RAM % SIM_RAM_SIZE, data, sizeof(data));

		client_begin(&s.client, MESSAGE_WRITE, FREE_RAM, data, sizeof(data));
		while ((ret = client_turn(&s.client)) == CART_AGAIN)
			interfere(&s, &other, &seed);
		assert_done(&s.rig, ret);

		client_begin(&s.client, MESSAGE_READ, FREE_RAM, copy, sizeof(copy));
		while ((ret = client_turn(&s.client)) == CART_AGAIN)
			interfere(&s, &other, &seed);
		assert_done(&s.rig, ret);

		assert_memory_equal(copy, data, sizeof(data));
		scene_check(&s);
		assert_false(sim_get_state(s.rig.sim).frozen);
		assert_int_equal(sim_get_counters(s.rig.sim).stray_bytes, 0);
		client_close(&other);
		scene_close(&s);
	}
}

TEST(a_transfer_ends_though_a_call_drives_the_helper_out_after_every_turn)
{
	struct client other;
	struct scene s;
	int ret, turns = 0;

	scene_open(&s, "state=game");
	client_join(&other, &s.client, XPLORER_METHOD_AUTO);
	scene_plant(&s, ROUTINE, spy, sizeof(spy));
	fill_random(data, KIB(20), 1);

	client_begin(&s.client, MESSAGE_WRITE, FREE_RAM, data, KIB(20));
	while ((ret = client_turn(&s.client)) == CART_AGAIN) {
		assert_true(++turns < 100);
		assert_done(&s.rig, client_ask(&other, (struct message){ MESSAGE_CALL,
									 .word = { ROUTINE } }));
	}
	assert_done(&s.rig, ret);
	assert_memory_equal(sim_ram(s.rig.sim) + FREE_RAM % SIM_RAM_SIZE, data, KIB(20));
	client_close(&other);
	scene_close(&s);
}

TEST(two_transfers_share_one_helper_and_the_last_gives_the_ram_back)
{
	int first = CART_AGAIN, second = CART_AGAIN;
	struct client other;
	struct scene s;

	scene_open(&s, "state=game");
	client_join(&other, &s.client, XPLORER_METHOD_HELPER);
	fill_random(data, sizeof(data), 1);
	memcpy(s.model + FREE_RAM % SIM_RAM_SIZE, data, KIB(40));
	scene_plant(&s, ELSEWHERE, data, sizeof(data));

	client_begin(&s.client, MESSAGE_WRITE, FREE_RAM, data, KIB(40));
	client_begin(&other, MESSAGE_READ, ELSEWHERE, copy, sizeof(copy));
	while (first == CART_AGAIN || second == CART_AGAIN) {
		first = first == CART_AGAIN ? client_turn(&s.client) : first;
		second = second == CART_AGAIN ? client_turn(&other) : second;
	}
	assert_done(&s.rig, first);
	assert_done(&s.rig, second);
	assert_memory_equal(copy, data, sizeof(data));
	assert_int_equal(scene_helper_starts(&s), 1);
	scene_check(&s);
	client_close(&other);
	scene_close(&s);
}

TEST(a_client_s_freeze_outlasts_a_transfer_by_helper)
{
	struct scene s;

	scene_open(&s, "state=game");
	assert_done(&s.rig, client_ask(&s.client, (struct message){ .type = MESSAGE_FREEZE }));
	scene_read(&s, &s.client, FREE_RAM, KIB(2));
	scene_check(&s);
	assert_false(rig_game_runs(&s.rig));
	assert_done(&s.rig, client_ask(&s.client, (struct message){ .type = MESSAGE_RESUME }));
	assert_true(rig_game_runs(&s.rig));
	scene_close(&s);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			requests_of_every_kind_and_method_see_the_console_as_if_no_helper_were_there),
		cmocka_unit_test(
			a_transfer_ends_though_a_call_drives_the_helper_out_after_every_turn),
		cmocka_unit_test(two_transfers_share_one_helper_and_the_last_gives_the_ram_back),
		cmocka_unit_test(a_client_s_freeze_outlasts_a_transfer_by_helper),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
