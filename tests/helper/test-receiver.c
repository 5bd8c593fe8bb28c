// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes to the receiver: their time, their bytes, what guards them, and what follows a failure. */
#include "tests/support/baseline.h"
#include "tests/support/scene.h"

#include "console/checker/protocol.h"
#include "daemon/cart/helper/helper.h"
#include "daemon/port/sim.h"
#include "formats/bytes.h"

#define CART_DELAY   0x1f801008
#define COMMON_DELAY 0x1f801020

#define CUTS 60

static struct scene scene;
static uint8_t data[KIB(64)];

/* What has gone to the receiver. */
static uint64_t streamed_bytes;
/* What happens to its next block. */
static enum {
	UNHARMED,
	SWAPPED,
	KEPT_WAITING
} trouble;
/* The simulator's keys for the cable while its stream runs, or NULL. */
static const char *stream_faults;

static int run_with_trouble(struct port *port, struct xplorer_cycle *cycles, uint32_t count)
{
	static uint8_t swapped[sizeof(data)];
	uint8_t *buffers[XPLORER_MAX_CYCLES];
	int err;

	for (uint32_t i = 0; i < count; i++) {
		assert_int_equal(wire_check(&cycles[i]), 0);
		buffers[i] = (uint8_t *)(uintptr_t)cycles[i].buf;
	}
	if (count != 2 || cycles[1].type != XPLORER_CYCLE_KEYED_TX)
		return wire_run(&port->wire, cycles, buffers, count);

	streamed_bytes += cycles[1].len;
	if (trouble == KEPT_WAITING) {
		sim_sleep(scene.rig.sim, 200 * NS_PER_MS);
		assert_false(sim_get_state(scene.rig.sim).in_routine);
	}
	if (trouble == SWAPPED) {
		memcpy(swapped, buffers[1], cycles[1].len);
		assert_int_not_equal(swapped[0], swapped[1]);
		swapped[0] = buffers[1][1];
		swapped[1] = buffers[1][0];
		buffers[1] = swapped;
	}
	trouble = UNHARMED;
	if (!stream_faults)
		return wire_run(&port->wire, cycles, buffers, count);

	rig_faults(&scene.rig, stream_faults);
	err = wire_run(&port->wire, cycles, buffers, count);
	rig_faults(&scene.rig, "skew_ns=0,stall=0,noise=0");
	return err;
}

static void begin(const char *keys, uint32_t access_ns)
{
	static struct port_ops ops;

	scene_open(&scene, "%s,access_ns=%u", keys, access_ns);
	scene.client.method = XPLORER_METHOD_AUTO;
	fill_random(data, sizeof(data), 1);

	ops = sim_ops;
	ops.run = run_with_trouble;
	scene.rig.port->ops = &ops;
	streamed_bytes = 0;
	stream_faults = NULL;
}

static void end(void)
{
	assert_int_equal(trouble, UNHARMED);
	scene_check(&scene);
	scene_close(&scene);
}

static void freeze(void)
{
	const struct message message = { .type = MESSAGE_FREEZE };

	assert_done(&scene.rig, client_ask(&scene.client, message));
}

static void resume(void)
{
	const struct message message = { .type = MESSAGE_RESUME };

	assert_done(&scene.rig, client_ask(&scene.client, message));
}

/* The speed of a write beside Tx. */
static double measure(const char *keys, uint32_t access_ns, uint32_t len)
{
	uint64_t ns;

	begin(keys, access_ns);
	freeze();
	scene.client.longest_turn_ns = 0;
	ns = sim_now_ns(scene.rig.sim);
	scene_write(&scene, &scene.client, FREE_RAM, data, len);
	ns = sim_now_ns(scene.rig.sim) - ns;
	assert_in_range(scene.client.longest_turn_ns, 1, 30 * NS_PER_MS);
	resume();
	end();
	return (double)baseline_ns(keys, access_ns, STOCK_TX, len) / (double)ns;
}

TEST(from_32_kb_on_a_write_keeps_up_with_tx_on_each_fast_port)
{
	static const char *const consoles[] = { "fw=4.52,state=game",  "fw=4.52,state=menu",
						"fw=2.005,state=game", "fw=2.005,state=menu",
						"fw=1.091,state=game", "fw=1.091,state=menu" };
	const bool is_exhaustive = getenv("XPLORER_EXHAUSTIVE");
	uint32_t step_ns = 200, step = KIB(16);
	double ratio, worst = 2;

	if (is_exhaustive) {
		step_ns = 25;
		step = KIB(4);
	}
	for (size_t i = 0; i < ARRAY_SIZE(consoles); i++) {
		for (uint32_t access_ns = 100; access_ns <= 350; access_ns += step_ns) {
			for (uint32_t len = KIB(32); len < KIB(56); len += step) {
				ratio = measure(consoles[i], access_ns, len);
				expect(ratio >= 0.95, "%s, %u ns, %u bytes: %.2f", consoles[i],
				       access_ns, len, ratio);
				worst = MIN(worst, ratio);
			}
		}
	}
	figure("a write on a fast port has at least %.2f of the speed of Tx", worst);
}

TEST(the_stream_carries_a_write_once_at_any_address_and_length)
{
	for (uint32_t i = 0; i < 5; i++) {
		begin("state=game", 100 + 25 * i);
		scene_write(&scene, &scene.client, FREE_RAM + i, data, 21000 + 3 * i);
		assert_in_range(streamed_bytes, 20990, 21000 + 3 * i);
		assert_int_equal(scene_helper_starts(&scene), 0);
		assert_int_equal(scene.rig.cart->retries, 0);
		end();
	}
}

TEST(a_write_may_cover_the_receiver)
{
	for (uint32_t before = 512; before <= 1536; before += 512) {
		begin("state=game", 100);
		/* The kernel's bytes in front stay as they are. */
		sim_read_ram(scene.rig.sim, HELPER_AREA - before, data, before);
		scene_write(&scene, &scene.client, HELPER_AREA - before, data, KIB(8));
		assert_true(streamed_bytes > KIB(6));
		end();
	}
}

TEST(sender_and_receiver_take_turns_in_the_same_ram)
{
	begin("state=game", 100);
	freeze();
	for (uint32_t i = 0; i < 2; i++) {
		scene_write(&scene, &scene.client, FREE_RAM, data + i, KIB(32));
		scene_read(&scene, &scene.client, FREE_RAM, KIB(32));
	}
	assert_int_equal(streamed_bytes, KIB(64));
	assert_int_equal(scene.rig.cart->helper->sender.bursts.state, BURSTS_ON);
	assert_int_equal(scene.rig.cart->retries, 0);
	resume();
	end();
}

TEST(an_acknowledged_write_is_left_to_the_helper)
{
	begin("state=game", 100);
	scene.client.flags = XPLORER_TRANSFER_ACKNOWLEDGED;
	scene_write(&scene, &scene.client, FREE_RAM, data, KIB(32));
	assert_int_equal(streamed_bytes, 0);
	end();
}

TEST(a_game_gets_its_wait_states_back)
{
	uint8_t before[COMMON_DELAY + 4 - CART_DELAY], after[sizeof(before)];

	begin("state=game", 100);
	assert_done(&scene.rig, client_read(&scene.client, CART_DELAY, before, sizeof(before)));
	scene_write(&scene, &scene.client, FREE_RAM, data, KIB(16));
	assert_int_equal(streamed_bytes, KIB(16));
	assert_done(&scene.rig, client_read(&scene.client, CART_DELAY, after, sizeof(after)));
	assert_memory_equal(before, after, sizeof(before));
	assert_true(rig_game_runs(&scene.rig));
	end();
}

TEST(damage_that_keeps_the_sum_is_caught_by_the_hash)
{
	begin("state=menu", 100);
	trouble = SWAPPED;
	scene_write(&scene, &scene.client, FREE_RAM, data, KIB(32));
	assert_int_equal(streamed_bytes, KIB(16));
	end();
}

TEST(a_silent_pc_gets_the_firmware_back_and_the_write_goes_on)
{
	begin("state=game", 100);
	trouble = KEPT_WAITING;
	scene_write(&scene, &scene.client, FREE_RAM, data, KIB(32));
	end();
}

static const struct helper_transport *true_transport;
static uint32_t damaged_offset;

/* One address moves by 256 bytes, and the head's plain sum stays the same. */
static int call_with_damaged_range(struct cart *cart, const struct checker_call *call)
{
	struct checker_call damaged = *call;
	uint8_t head[RECEIVER_HEAD_SIZE];

	if (call->head_size != sizeof(head))
		return true_transport->call_checker(cart, call);

	memcpy(head, call->head, sizeof(head));
	head[damaged_offset + 1]++;
	head[RECEIVER_SPARE]--;
	damaged.head = head;
	return true_transport->call_checker(cart, &damaged);
}

TEST(a_range_that_was_damaged_on_its_way_is_not_written)
{
	struct helper_transport transport;
	struct helper *helper;

	for (damaged_offset = RECEIVER_RANGE; damaged_offset < RECEIVER_SPARE;
	     damaged_offset += 4) {
		begin("state=game", 100);
		client_begin(&scene.client, MESSAGE_WRITE, FREE_RAM, data, KIB(16));
		helper = scene.rig.cart->helper;
		while (!helper->work_area->held)
			assert_int_equal(client_turn(&scene.client), CART_AGAIN);

		true_transport = helper->transport;
		transport = *true_transport;
		transport.call_checker = call_with_damaged_range;
		helper->transport = &transport;
		while (!streamed_bytes)
			assert_int_equal(client_turn(&scene.client), CART_AGAIN);
		assert_true(bytes_are_all(sim_ram(scene.rig.sim) + FREE_RAM % SIM_RAM_SIZE, KIB(17),
					  0));

		assert_done(&scene.rig, client_finish(&scene.client));
		scene_adopt(&scene, FREE_RAM, KIB(16));
		assert_memory_equal(scene.model + FREE_RAM % SIM_RAM_SIZE, data, KIB(16));
		end();
	}
}

TEST(the_stream_bears_stalls_and_skew_and_the_helper_mends_worse)
{
	static const struct {
		const char *faults;
		bool is_borne;
	} cables[] = { { "skew_ns=250", true },
		       { "stall=0.01,stall_ns=700", true },
		       { "stall=0.002,stall_ns=100000,skew_ns=100", true },
		       { "skew_ns=600", false },
		       { "noise=0.001", false } };

	for (uint32_t access_ns = 100; access_ns <= 200; access_ns += 50) {
		for (size_t i = 0; i < ARRAY_SIZE(cables); i++) {
			begin("state=game", access_ns);
			stream_faults = cables[i].faults;
			scene_write(&scene, &scene.client, FREE_RAM, data, KIB(24));
			assert_int_equal(scene.rig.cart->retries == 0, cables[i].is_borne);
			assert_int_equal(streamed_bytes == KIB(24), cables[i].is_borne);
			end();
		}
	}
}

/* The faults begin when the receiver is at work, since `auto` keeps it off a noisy cable. */
TEST(no_stall_skew_or_noise_gives_a_wrong_or_stray_byte)
{
	static const char *const faults[] = { "skew_ns=60", "skew_ns=250", "noise=0.0003",
					      "stall=0.002,stall_ns=300000",
					      "stall=0.0001,skew_ns=100,noise=0.0001" };
	static const char *const states[] = { "state=game", "state=menu" };
	uint32_t step_ns = 50;
	unsigned int links = 0;

	if (getenv("XPLORER_EXHAUSTIVE"))
		step_ns = 5;
	for (uint32_t access_ns = 100; access_ns <= 200; access_ns += step_ns) {
		for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
			begin(states[(access_ns / step_ns + i) % 2], access_ns);
			client_begin(&scene.client, MESSAGE_WRITE, FREE_RAM, data, KIB(24));
			while (!streamed_bytes)
				assert_int_equal(client_turn(&scene.client), CART_AGAIN);

			rig_faults(&scene.rig, faults[i]);
			assert_done(&scene.rig, client_finish(&scene.client));
			scene_adopt(&scene, FREE_RAM, KIB(24));
			assert_memory_equal(scene.model + FREE_RAM % SIM_RAM_SIZE, data, KIB(24));
			end();
			links++;
		}
	}
	figure("%u links with stalls, skew or noise: no wrong byte by the receiver", links);
}

static int write_some(struct rig *rig __always_unused)
{
	return client_write(&scene.client, FREE_RAM, data, KIB(8));
}

static uint64_t count_accesses(void)
{
	uint64_t accesses;

	begin("state=game", 100);
	scene_write(&scene, &scene.client, FREE_RAM, data, KIB(8));
	assert_int_equal(streamed_bytes, KIB(8));
	accesses = sim_get_counters(scene.rig.sim).accesses;
	end();
	return accesses;
}

static void unplug_at(uint64_t point)
{
	sim_unplug(scene.rig.sim, point);
	if (!write_some(NULL))
		assert_memory_equal(sim_ram(scene.rig.sim) + FREE_RAM % SIM_RAM_SIZE, data, KIB(8));
	sim_replug(scene.rig.sim, 0);
}

TEST(a_kill_or_a_pulled_cable_changes_nothing_outside_the_range)
{
	const uint64_t accesses = count_accesses();
	unsigned int back = 0;

	for (unsigned int cut = 0; cut < CUTS; cut++) {
		begin("state=game", 100);
		if (cut % 2)
			scene_kill_during(&scene, accesses * cut / CUTS, write_some);
		else
			unplug_at(accesses * cut / CUTS);

		back += scene_resume_after_cut(&scene);
		scene_adopt(&scene, FREE_RAM, KIB(8));
		end();
	}
	assert_true(back > CUTS * 9 / 10);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(from_32_kb_on_a_write_keeps_up_with_tx_on_each_fast_port),
		cmocka_unit_test(the_stream_carries_a_write_once_at_any_address_and_length),
		cmocka_unit_test(a_write_may_cover_the_receiver),
		cmocka_unit_test(sender_and_receiver_take_turns_in_the_same_ram),
		cmocka_unit_test(an_acknowledged_write_is_left_to_the_helper),
		cmocka_unit_test(a_game_gets_its_wait_states_back),
		cmocka_unit_test(damage_that_keeps_the_sum_is_caught_by_the_hash),
		cmocka_unit_test(a_silent_pc_gets_the_firmware_back_and_the_write_goes_on),
		cmocka_unit_test(a_range_that_was_damaged_on_its_way_is_not_written),
		cmocka_unit_test(the_stream_bears_stalls_and_skew_and_the_helper_mends_worse),
		cmocka_unit_test(no_stall_skew_or_noise_gives_a_wrong_or_stray_byte),
		cmocka_unit_test(a_kill_or_a_pulled_cable_changes_nothing_outside_the_range),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
