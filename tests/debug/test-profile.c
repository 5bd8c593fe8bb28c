// SPDX-License-Identifier: GPL-2.0-or-later
/* The profiler in modelled time: how true its shares are, and what it costs the program. */
#include "tests/support/turns.h"

#include "daemon/debug/inside.h"

#include <math.h>

#define SECONDS	    5
#define LOOP_CYCLES 3
#define ROUNDS_AT   (FREE_RAM + 0x100)

/* A function: li t0, count; 1: addiu t0, -1; bnez t0, 1b; nop */
#define SPIN(count) 0x34080000 | (count), 0x2508ffff, 0x1500fffe, 0
#define SPIN_SIZE   16

static const double shares[] = { 0.6, 0.3, 0.1 };

static struct rig rig;
static struct client client;
static uint32_t samples[ARRAY_SIZE(shares) + 1], total, lost;

#define ask(type, ...) client_ask(&client, (struct message){ type, .word = { __VA_ARGS__ } })

static void count_samples(void *worker)
{
	struct outgoing_queue queue = STAILQ_HEAD_INITIALIZER(queue);
	struct outgoing *outgoing;
	struct message event;

	worker_collect(worker, &queue);
	outgoing = STAILQ_FIRST(&queue);
	message_decode(outgoing->bytes, &event);
	client.session->unsent = 0;

	if (event.type == MESSAGE_EVENT && event.word[EVENT_TYPE] == XPLORER_EVENT_SAMPLES) {
		lost += event.word[SAMPLES_EVENT_LOST];
		for (size_t at = 0; at < event.len; at += 4) {
			const uint32_t pc = message_get32((const uint8_t *)event.bytes + at);

			samples[MIN((pc - FREE_RAM) / SPIN_SIZE, ARRAY_SIZE(shares))]++;
			total++;
		}
	}
	free(outgoing);
}

/* Starts a program that goes through its three functions once in @cycles. */
static void start(uint32_t cycles)
{
	const uint32_t tenth = cycles / 10 / LOOP_CYCLES;
	const uint32_t program[] = {
		SPIN(6 * tenth),
		SPIN(3 * tenth),
		SPIN(tenth),
		0x3c090000 | ROUNDS_AT >> 16,	  /* lui   t1, ROUNDS_AT */
		0x26100001,			  /* addiu s0, 1 */
		PSX_JUMP(FREE_RAM),		  /* j     the first */
		0xad300000 | ROUNDS_AT % 0x10000, /*  sw   s0, ROUNDS_AT(t1) */
	};

	rig_open(&rig, "state=menu");
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
	client.session->worker->config.notify = count_samples;
	assert_done(&rig, ask(MESSAGE_RUN_BEGIN, XPLORER_RUN_MONITOR));
	assert_done(&rig, client_ask(&client, (struct message){ MESSAGE_RUN_LOAD,
								{ [RUN_LOAD_ADDRESS] = FREE_RAM },
								program,
								sizeof(program) }));
	assert_done(&rig, ask(MESSAGE_RUN_START, FREE_RAM, 0, 0x801fff00));
	port_idle(rig.port, NS_PER_S / 10);
}

/* Polls at the intervals that the daemon asks for. Returns the program's rounds a second. */
static double measure(bool polls)
{
	struct worker *worker = client.session->worker;
	const uint64_t start_ns = sim_now_ns(rig.sim);
	const uint32_t first = sim_read_word(rig.sim, ROUNDS_AT);

	if (!polls)
		port_idle(rig.port, SECONDS * NS_PER_S);
	while (sim_now_ns(rig.sim) - start_ns < SECONDS * NS_PER_S) {
		assert_done(&rig, debug_poll(worker));
		port_idle(rig.port, debug_of(worker)->profile.interval_ns);
	}
	return (sim_read_word(rig.sim, ROUNDS_AT) - first) * (double)NS_PER_S /
	       (sim_now_ns(rig.sim) - start_ns);
}

static void check_profile(uint32_t cycles)
{
	double alone, profiled;

	memset(samples, 0, sizeof(samples));
	total = 0;
	lost = 0;
	start(cycles);
	alone = measure(false);
	assert_done(&rig, ask(MESSAGE_RECORD, XPLORER_EVENT_SAMPLES));
	profiled = measure(true);

	print_message("a round of %u cycles: %u samples, %.1f %.1f %.1f%%, %.2f%% slower\n", cycles,
		      total, 100.0 * samples[0] / total, 100.0 * samples[1] / total,
		      100.0 * samples[2] / total, 100 * (1 - profiled / alone));
	assert_int_equal(lost, 0);
	assert_in_range(total, SECONDS * XPLORER_PROFILE_RATE * 0.9,
			SECONDS * XPLORER_PROFILE_RATE * 1.1);
	for (size_t i = 0; i < ARRAY_SIZE(shares); i++)
		assert_true(fabs((double)samples[i] / total - shares[i]) < 0.03);
	assert_true(profiled > 0.97 * alone);

	client_close(&client);
	rig_close(&rig);
}

TEST(a_program_whose_round_is_half_a_frame_is_measured_truly)
{
	check_profile(282240);
}

TEST(so_is_one_in_step_with_the_mean_period_of_the_samples)
{
	check_profile(49152);
}

TEST(and_one_whose_round_is_much_shorter)
{
	check_profile(9000);
}

TEST(an_emulator_that_falls_behind_for_a_while_loses_no_sample)
{
	struct worker *worker;
	uint64_t idle_ns;

	total = 0;
	lost = 0;
	start(9000);
	worker = client.session->worker;
	assert_done(&rig, ask(MESSAGE_RECORD, XPLORER_EVENT_SAMPLES));

	for (int poll = 0; poll < 10; poll++) {
		assert_done(&rig, debug_poll(worker));
		idle_ns = debug_of(worker)->profile.interval_ns;
		if (poll == 4 || poll == 5)
			idle_ns /= 2;
		port_idle(rig.port, idle_ns);
	}

	assert_true(total > XPLORER_PROFILE_RATE);
	assert_int_equal(lost, 0);
	client_close(&client);
	rig_close(&rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_program_whose_round_is_half_a_frame_is_measured_truly),
		cmocka_unit_test(so_is_one_in_step_with_the_mean_period_of_the_samples),
		cmocka_unit_test(and_one_whose_round_is_much_shorter),
		cmocka_unit_test(an_emulator_that_falls_behind_for_a_while_loses_no_sample),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
