// SPDX-License-Identifier: GPL-2.0-or-later
/* Blocks that are written ahead, on a simulated port that takes batches as the bridge does. */
#include "tests/support/scene.h"

#include "daemon/port/sim.h"

#include <limits.h>

#define SIZE   KIB(80)
#define NO_HIT UINT_MAX

enum hit {
	FLIPPED_BIT, /* the seal is wrong */
	LOST_BYTES,  /* the helper waits for more, and the batch times out */
	HITS
};

static uint8_t data[SIZE];

static struct {
	unsigned int submitted, collected, queued;
	int errors[PORT_MAX_SUBMITTED];
	unsigned int hit_at; /* the number of the batch that goes wrong */
	enum hit hit;
} bridge;

static void spoil(struct xplorer_cycle *cycle, uint8_t *bytes)
{
	if (bridge.hit == FLIPPED_BIT)
		bytes[cycle->len / 2] ^= 0x10;
	else
		cycle->len -= XPLORER_KEYED_BYTES;
}

/* It runs at once, and keeps the result for later. */
static int submit(struct port *port, struct xplorer_cycle *cycles, uint32_t count, bool queued)
{
	const unsigned int number = bridge.submitted++;
	int *error = &bridge.errors[number % PORT_MAX_SUBMITTED];
	static uint8_t copy[CART_MAX_AHEAD];
	uint8_t *buffers[XPLORER_MAX_CYCLES] = { NULL };

	for (uint32_t i = 0; i < count; i++) {
		buffers[i] = (uint8_t *)(uintptr_t)cycles[i].buf;
		if (cycles[i].type == XPLORER_CYCLE_KEYED_TX && number == bridge.hit_at) {
			buffers[i] = memcpy(copy, buffers[i], cycles[i].len);
			spoil(&cycles[i], copy);
		}
	}

	bridge.queued += queued;
	if (queued && bridge.errors[(number - 1) % PORT_MAX_SUBMITTED])
		*error = -ETIMEDOUT;
	else
		*error = wire_run(&port->wire, cycles, buffers, count);
	return 0;
}

static int collect(struct port *port __always_unused, struct xplorer_cycle *cycles __always_unused,
		   uint32_t count __always_unused)
{
	return bridge.errors[bridge.collected++ % PORT_MAX_SUBMITTED];
}

static void open_bridge(struct scene *s, unsigned int hit_at, enum hit hit)
{
	static struct port_ops ops;

	scene_open(s, "state=game");
	ops = sim_ops;
	ops.submit = submit;
	ops.collect = collect;
	s->rig.port->ops = &ops;

	memset(&bridge, 0, sizeof(bridge));
	bridge.hit_at = hit_at;
	bridge.hit = hit;
	fill_random(data, SIZE, 1);
}

TEST(each_block_is_sent_before_the_last_is_collected_also_across_pieces)
{
	struct scene s;

	open_bridge(&s, NO_HIT, 0);
	scene_write(&s, &s.client, FREE_RAM, data, SIZE);
	assert_int_equal(bridge.submitted, 5);
	assert_int_equal(bridge.queued, 4);
	assert_int_equal(bridge.collected, 5);
	assert_int_equal(s.rig.cart->retries, 0);
	scene_check(&s);
	scene_close(&s);
}

TEST(whichever_block_fails_is_written_again)
{
	struct scene s;

	for (enum hit hit = 0; hit < HITS; hit++) {
		for (unsigned int block = 0; block < 5; block++) {
			open_bridge(&s, block, hit);
			scene_write(&s, &s.client, FREE_RAM, data, SIZE);
			assert_true(s.rig.cart->retries > 0);
			scene_check(&s);
			scene_close(&s);
		}
	}
}

TEST(two_writers_that_take_turns_both_get_their_bytes_there)
{
	const uint32_t second = FREE_RAM + SIZE;
	int ret, other_ret;
	struct client other;
	struct scene s;

	for (unsigned int block = 0; block < 4; block++) {
		open_bridge(&s, block, FLIPPED_BIT);
		client_join(&other, &s.client, XPLORER_METHOD_HELPER);
		client_begin(&s.client, MESSAGE_WRITE, FREE_RAM, data, SIZE);
		client_begin(&other, MESSAGE_WRITE, second, data, SIZE);

		ret = CART_AGAIN;
		other_ret = CART_AGAIN;
		while (ret == CART_AGAIN || other_ret == CART_AGAIN) {
			if (ret == CART_AGAIN)
				ret = client_turn(&s.client);
			if (other_ret == CART_AGAIN)
				other_ret = client_turn(&other);
		}
		assert_done(&s.rig, ret);
		assert_done(&s.rig, other_ret);
		assert_memory_equal(sim_ram(s.rig.sim) + FREE_RAM - RAM, data, SIZE);
		assert_memory_equal(sim_ram(s.rig.sim) + second - RAM, data, SIZE);

		client_close(&other);
		scene_close(&s);
	}
}

TEST(a_write_that_is_cancelled_gives_the_borrowed_ram_back)
{
	struct scene s;

	open_bridge(&s, 1, LOST_BYTES);
	client_begin(&s.client, MESSAGE_WRITE, FREE_RAM, data, SIZE);
	while (bridge.submitted < 2)
		assert_int_equal(client_turn(&s.client), CART_AGAIN);
	client_cancel(&s.client);
	assert_int_equal(client_finish(&s.client), XPLORER_ERR_CANCELLED);

	assert_true(rig_game_runs(&s.rig));
	scene_adopt(&s, FREE_RAM, SIZE);
	scene_check(&s);
	scene_close(&s);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			each_block_is_sent_before_the_last_is_collected_also_across_pieces),
		cmocka_unit_test(whichever_block_fails_is_written_again),
		cmocka_unit_test(two_writers_that_take_turns_both_get_their_bytes_there),
		cmocka_unit_test(a_write_that_is_cancelled_gives_the_borrowed_ram_back),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
