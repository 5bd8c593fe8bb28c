// SPDX-License-Identifier: GPL-2.0-or-later
/* Compressed reads: the console's packer against the PC's dictionary, and when they are used. */
#include "tests/support/program.h"
#include "tests/support/scene.h"

#include "daemon/cart/helper/helper.h"
#include "formats/bytes.h"

static uint8_t data[KIB(192)], copy[KIB(192)];

static bool packs(struct scene *s)
{
	return s->rig.cart->helper->packing.in_step;
}

/* Reads @len bytes of @data, and tells in how many turns they were packed. */
static uint64_t timed_read(struct scene *s, uint32_t address, uint32_t len,
			   unsigned int *packed_turns)
{
	const uint64_t start_ns = sim_now_ns(s->rig.sim);
	int ret;

	scene_plant(s, address, data, len);
	client_begin(&s->client, MESSAGE_READ, address, copy, len);
	*packed_turns = 0;
	do {
		ret = client_turn(&s->client);
		*packed_turns += packs(s);
	} while (ret == CART_AGAIN);

	assert_done(&s->rig, ret);
	assert_memory_equal(copy, data, len);
	return sim_now_ns(s->rig.sim) - start_ns;
}

TEST(code_is_read_faster_than_random_bytes_which_are_never_packed)
{
	static const char *const consoles[] = { "state=game", "fw=1.091,state=menu", "fw=n00brom",
						"fw=caetla", "cart=datel" };
	uint64_t random_ns, code_ns;
	unsigned int turns;
	struct scene s;

	for (size_t i = 0; i < ARRAY_SIZE(consoles); i++) {
		scene_open(&s, "%s", consoles[i]);
		assert_done(&s.rig,
			    client_ask(&s.client, (struct message){ .type = MESSAGE_FREEZE }));
		scene_read(&s, &s.client, FREE_RAM, KIB(4));
		s.client.longest_turn_ns = 0;

		fill_random(data, KIB(160), 1);
		random_ns = timed_read(&s, FREE_RAM, KIB(160), &turns);
		assert_int_equal(turns, 0);

		fill_like_code(data, KIB(160), 1);
		code_ns = timed_read(&s, FREE_RAM, KIB(160) - 3, &turns);
		expect(turns > 0, "%s: nothing was packed", consoles[i]);
		assert_in_range(code_ns, 1, random_ns * 9 / 10);
		assert_in_range(s.client.longest_turn_ns, 1, i < 2 ? 30 * NS_PER_MS : UINT64_MAX);
		scene_close(&s);
	}
}

TEST(packing_ends_where_the_bytes_stop_packing_and_all_borrowed_ram_comes_back)
{
	unsigned int turns;
	struct scene s;

	scene_open(&s, "state=game");
	fill_random(data, sizeof(data), 1);
	scene_plant(&s, ROUTINE_BASE, data, ROUTINE_STACK - ROUTINE_BASE);
	fill_like_code(data, KIB(64), 2);
	timed_read(&s, FREE_RAM, sizeof(data), &turns);

	/* A turn is some 10 KB. */
	assert_in_range(turns, 4, 8);
	scene_check(&s);
	scene_close(&s);
}

TEST(a_read_over_the_packer_s_own_ram_gives_the_true_bytes)
{
	const uint32_t start = HELPER_AREA - KIB(20);
	struct client other;
	struct scene s;

	scene_open(&s, "state=game");
	fill_like_code(data, sizeof(data), 3);
	scene_plant(&s, ROUTINE_BASE, data, ROUTINE_STACK - ROUTINE_BASE);
	scene_plant(&s, FREE_RAM, data, sizeof(data));
	client_begin(&s.client, MESSAGE_READ, FREE_RAM, copy, sizeof(copy));
	while (!packs(&s))
		assert_int_equal(client_turn(&s.client), CART_AGAIN);

	client_join(&other, &s.client, XPLORER_METHOD_HELPER);
	scene_read(&s, &other, start, ROUTINE_STACK + KIB(1) - start);
	assert_done(&s.rig, client_finish(&s.client));
	assert_memory_equal(copy, data, sizeof(data));
	client_close(&other);
	scene_check(&s);
	scene_close(&s);
}

TEST(a_dictionary_that_is_changed_behind_our_back_costs_a_retry_and_no_byte)
{
	uint8_t junk[PACKER_SUCCESSORS];
	struct scene s;

	scene_open(&s, "state=game");
	fill_like_code(data, sizeof(data), 4);
	scene_plant(&s, FREE_RAM, data, sizeof(data));
	client_begin(&s.client, MESSAGE_READ, FREE_RAM, copy, sizeof(copy));
	while (!packs(&s))
		assert_int_equal(client_turn(&s.client), CART_AGAIN);

	fill_random(junk, sizeof(junk), 1);
	memcpy(s.rig.cart->helper->packing.dictionary.words, junk, sizeof(junk));
	assert_done(&s.rig, client_finish(&s.client));
	assert_memory_equal(copy, data, sizeof(data));
	assert_int_equal(s.rig.cart->retries, 1);
	scene_check(&s);
	scene_close(&s);
}

TEST(no_stall_skew_or_noise_gives_a_wrong_byte_in_a_packed_read)
{
	static const char *const faults[] = { "skew_ns=250", "skew_ns=340", "noise=0.0001",
					      "stall=0.00005,stall_ns=700",
					      "stall=0.00002,skew_ns=200,noise=0.00005" };
	const uint32_t step_ns = getenv("XPLORER_EXHAUSTIVE") ? 25 : 625;
	unsigned int seed = 0, packed = 0, turns;
	struct scene s;

	for (uint32_t access_ns = 375; access_ns <= 2100; access_ns += step_ns) {
		for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
			scene_open(&s, "state=game,access_ns=%u,%s,seed=%u", access_ns, faults[i],
				   ++seed);
			fill_like_code(data, KIB(64), seed);
			timed_read(&s, FREE_RAM, KIB(64), &turns);
			packed += turns > 0;
			scene_check(&s);
			scene_close(&s);
		}
	}
	figure("%u links with stalls, skew or noise, %u with packed reads: no wrong byte", seed,
	       packed);
	assert_true(packed > seed * 3 / 4);
}

TEST(an_output_that_is_cut_off_too_long_or_has_another_sum_is_refused)
{
	/* One new word, and 15 that the dictionary then has. */
	uint8_t packed[4 + 4 + 1 + 1] = { 0 }, group[PACKER_GROUP_SIZE];
	const uint32_t word = 0x12345678, slot = 0x56 + 0x34 + (word >> 23), sum = 16 * word;
	const uint32_t len = sizeof(packed) - 1;

	bytes_put_le(packed, 4, (uint32_t)PACKER_NEW << 30 | PACKER_KNOWN << 28);
	bytes_put_le(packed + 4, 4, word);
	packed[8] = slot;

	for (uint32_t given = 0; given <= sizeof(packed); given++) {
		struct dictionary dictionary = { 0 };

		assert_int_equal(
			dictionary_unpack(&dictionary, packed, given, group, sizeof(group), sum),
			given == len);
	}
	assert_int_equal(bytes_le32(group + sizeof(group) - 4), word);
	assert_false(dictionary_unpack(&(struct dictionary){ 0 }, packed, len, group, sizeof(group),
				       sum + 1));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(code_is_read_faster_than_random_bytes_which_are_never_packed),
		cmocka_unit_test(
			packing_ends_where_the_bytes_stop_packing_and_all_borrowed_ram_comes_back),
		cmocka_unit_test(a_read_over_the_packer_s_own_ram_gives_the_true_bytes),
		cmocka_unit_test(
			a_dictionary_that_is_changed_behind_our_back_costs_a_retry_and_no_byte),
		cmocka_unit_test(no_stall_skew_or_noise_gives_a_wrong_byte_in_a_packed_read),
		cmocka_unit_test(an_output_that_is_cut_off_too_long_or_has_another_sum_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
