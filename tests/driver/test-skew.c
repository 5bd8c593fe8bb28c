// SPDX-License-Identifier: GPL-2.0-or-later
/* Replies that no checksum covers, on a cable whose lines settle apart. */
#include "tests/support/scene.h"

#include "daemon/cart/card.h"
#include "daemon/cart/cheat-engine.h"

#define SEEDS 6

/* From a damaged byte now and then, to most of them. */
static const unsigned int skews_ns[] = { 500, 700, 900 };

static struct scene s;
static uint8_t sent[SIM_CARD_SIZE], got[XPLORER_CARD_BLOCK_SIZE];

static void on_skewed_cables(const char *console, unsigned int seeds, void (*check)(void))
{
	for (unsigned int i = 0; i < seeds * ARRAY_SIZE(skews_ns); i++) {
		scene_open(&s, "%s,skew_ns=%u,seed=%u", console, skews_ns[i / seeds], i + 1);
		s.client.method = XPLORER_METHOD_STOCK;
		fill_random(sent, sizeof(sent), i + 1);
		check();
		scene_close(&s);
	}
}

static void check_mask(void)
{
	const uint32_t irq_mask = 0x1f801074;
	const uint8_t mask = 0x4d;

	assert_done(&s.rig, rig_write(&s.rig, irq_mask, &mask, 1));
	assert_done(&s.rig, rig_info(&s.rig));
	rig_faults(&s.rig, "skew_ns=0");
	assert_done(&s.rig, rig_read(&s.rig, irq_mask, got, 2, 0));
	expect(got[0] == mask && !got[1], "%s: the mask is %02X%02Xh", s.rig.spec, got[1], got[0]);
}

TEST(telling_the_firmware_leaves_a_game_its_interrupt_mask)
{
	on_skewed_cables("fw=4.52,state=game,banner=off", SEEDS, check_mask);
}

static void check_indices(void)
{
	struct cart *cart = s.rig.cart;
	uint8_t named;

	for (int index = 0; index < 8; index++) {
		assert_done(&s.rig, cart->ops->cheats->add(cart, FREE_RAM, 0, &named));
		assert_int_equal(named, index);
	}
}

TEST(a_cheat_s_index_comes_right)
{
	on_skewed_cables("fw=4.52,state=game", SEEDS, check_indices);
}

static void check_sectors(void)
{
	sim_insert_card(s.rig.sim, 1, SIM_CARD_SONY, sent);
	assert_done(&s.rig, client_ask(&s.client, (struct message){ MESSAGE_CARD_READ,
								    .word = { 1, 0, 8, 0,
									      s.client.method } }));
	assert_memory_equal(client_reply(&s.client), sent, (size_t)8 * SECTOR_SIZE);
}

TEST(sectors_come_right)
{
	on_skewed_cables("fw=4.52", SEEDS, check_sectors);
}

static void check_pixels(void)
{
	const struct message write = {
		MESSAGE_VRAM_WRITE, { 0, 0, 32, 32, 0, s.client.method }, sent, 2048
	};

	assert_done(&s.rig, client_ask(&s.client, write));
	assert_int_equal(sim_vram_pixel(s.rig.sim, 31, 31), sent[2046] | sent[2047] << 8);
}

static void check_screen(void)
{
	const struct message read = { MESSAGE_VRAM_READ,
				      .word = { 0, 0, 32, 32, 0, s.client.method } };
	uint16_t pixels[32 * 32];

	fill_random(pixels, sizeof(pixels), sent[0]);
	sim_write_vram(s.rig.sim, 0, 0, 32, 32, pixels);
	assert_done(&s.rig, client_ask(&s.client, read));
	assert_memory_equal(client_reply(&s.client), pixels, sizeof(pixels));
}

TEST(pixels_go_and_come_right)
{
	on_skewed_cables("fw=4.52", 1, check_pixels);
	on_skewed_cables("fw=4.52", 1, check_screen);
}

static void stay_alive(void *data __always_unused)
{
}

static void check_save(void)
{
	const struct card_ops *cards = s.rig.cart->ops->cards;
	struct save save = { 1, "ONE", sent, XPLORER_CARD_BLOCK_SIZE, .alive = stay_alive };

	assert_done(&s.rig, cards->write_save(s.rig.cart, &save));
	assert_memory_equal(sim_card(s.rig.sim, 1) + XPLORER_CARD_BLOCK_SIZE, sent, save.len);
}

TEST(a_whole_save_goes_right)
{
	on_skewed_cables("fw=1.091,slot1=sony", 1, check_save);
}

static void check_memory(void)
{
	sim_write_ram(s.rig.sim, FREE_RAM, sent, KIB(2));
	assert_done(&s.rig, rig_read(&s.rig, FREE_RAM, got, KIB(2), 0));
	assert_memory_equal(got, sent, KIB(2));

	/* Two reads of so little may be wrong alike. */
	for (uint32_t at = 0; at < 32; at++) {
		assert_done(&s.rig, rig_read(&s.rig, FREE_RAM + at, got, 1, 0));
		expect(got[0] == sent[at], "%s: wrong byte %u", s.rig.spec, at);
	}
}

TEST(memory_comes_right_from_caetla)
{
	on_skewed_cables("fw=caetla", 2, check_memory);
}

static void check_calls(void)
{
	const uint32_t returns[] = { 0x03e00008, 0 };

	sim_write_ram(s.rig.sim, FREE_RAM, returns, sizeof(returns));
	assert_done(&s.rig, s.rig.cart->ops->call(s.rig.cart, FREE_RAM));
	sim_idle(s.rig.sim, NS_PER_MS);
	assert_int_equal(sim_get_counters(s.rig.sim).calls, 1);
}

static void check_start(void)
{
	const uint32_t free_n64_ram = 0x80300000;

	assert_done(&s.rig, client_run(&s.client, free_n64_ram, sent, 64, 0, free_n64_ram));
	assert_int_equal(s.rig.cart->retries, 0);
}

TEST(the_verdict_on_a_call_comes_right)
{
	on_skewed_cables("fw=4.52", SEEDS, check_calls);
	on_skewed_cables("cart=xplorer64", SEEDS, check_start);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(telling_the_firmware_leaves_a_game_its_interrupt_mask),
		cmocka_unit_test(a_cheat_s_index_comes_right),
		cmocka_unit_test(sectors_come_right),
		cmocka_unit_test(pixels_go_and_come_right),
		cmocka_unit_test(a_whole_save_goes_right),
		cmocka_unit_test(memory_comes_right_from_caetla),
		cmocka_unit_test(the_verdict_on_a_call_comes_right),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
