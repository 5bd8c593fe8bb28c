// SPDX-License-Identifier: GPL-2.0-or-later
/* The monitor in modelled time: what it does when the PC goes, and the daemon's breakpoints. */
#include "tests/support/turns.h"

#include "daemon/debug/inside.h"

#define ROUNDS		  40
#define IN_LOOP		  (FREE_RAM + 4)
#define R_S0		  16
#define MONITOR_TIMEOUT_S (DEFAULT_LOCK_TIME_S + 5)

/* It writes 100 bytes in each round, and exits with the number of rounds. */
static const uint32_t printer[] = {
	0x00008025,	     /*    move  s0, zero */
	0x26100001,	     /* 1: addiu s0, 1 */
	0x24040001,	     /*    li    a0, 1 */
	0x3c058008,	     /*    lui   a1, 0x8008 */
	0x24060064,	     /*    li    a2, 100 */
	0x0c000028,	     /*    jal   0xa0 */
	0x24090003,	     /*     li   t1, 3 */
	0x2a080000 | ROUNDS, /* slti t0, s0, ROUNDS */
	0x1500fff8,	     /*    bnez  t0, 1b */
	0x02002025,	     /*     move a0, s0 */
	0x08000028,	     /*    j     0xa0 */
	0x24090006,	     /*     li   t1, 6 */
};

static struct rig rig;
static struct client client;

#define ask(type, ...) client_ask(&client, (struct message){ type, .word = { __VA_ARGS__ } })

static uint32_t in_box(uint32_t address)
{
	return sim_read_word(rig.sim, address);
}

static bool has_exited(void)
{
	return in_box(IN_BOX(news.why)) == MONITOR_EXITED && in_box(IN_BOX(frame[R_A0])) == ROUNDS;
}

static void pass_seconds(unsigned int seconds)
{
	port_idle(rig.port, seconds * NS_PER_S);
}

static enum xplorer_stop poll_for_stop(void)
{
	struct worker *worker = client.session->worker;

	for (int polls = 0; polls < 20; polls++) {
		assert_done(&rig, debug_poll(worker));
		if (debug_of(worker)->stop)
			break;
		port_idle(rig.port, 10 * NS_PER_MS);
	}
	return debug_of(worker)->stop;
}

static int start_stopped(void **state __always_unused)
{
	rig_open(&rig, "state=menu");
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
	assert_done(&rig, ask(MESSAGE_RUN_BEGIN, XPLORER_RUN_STOPPED));
	assert_done(&rig, client_ask(&client, (struct message){ MESSAGE_RUN_LOAD,
								{ [RUN_LOAD_ADDRESS] = FREE_RAM },
								printer,
								sizeof(printer) }));
	assert_done(&rig, ask(MESSAGE_RUN_START, FREE_RAM, 0, 0x801fff00));
	assert_int_equal(poll_for_stop(), XPLORER_STOP_HALT);
	return 0;
}

static int end(void **state __always_unused)
{
	client_close(&client);
	rig_close(&rig);
	return 0;
}

static void run_to_breakpoint(void)
{
	assert_done(&rig, ask(MESSAGE_DEBUG_ATTACH, 0));
	assert_done(&rig, ask(MESSAGE_DEBUG_POINT, XPLORER_POINT_SOFTWARE, IN_LOOP, 0, true));
	assert_done(&rig, ask(MESSAGE_DEBUG_GO, false));
	assert_int_equal(poll_for_stop(), XPLORER_STOP_BREAKPOINT);
}

/* Lets the program go behind the daemon's back. */
static void release_with(uint32_t listeners)
{
	const struct monitor_orders orders = { listeners, .halt = 1, .release = 1 };

	assert_done(&rig, rig_write(&rig, IN_BOX(orders), &orders, sizeof(orders)));
}

TEST(a_breakpoint_that_stays_is_hit_once_a_round_and_never_shows)
{
	run_to_breakpoint();
	for (uint32_t round = 0; round < 5; round++) {
		assert_int_equal(in_box(IN_BOX(frame[FRAME_PC])), IN_LOOP);
		assert_int_equal(in_box(IN_BOX(frame[R_S0])), round);
		assert_int_equal(in_box(IN_LOOP), printer[1]);
		assert_done(&rig, ask(MESSAGE_DEBUG_GO, false));
		assert_int_equal(ask(MESSAGE_DEBUG_GO, false), XPLORER_ERR_NOT_STOPPED);
		assert_int_equal(poll_for_stop(), XPLORER_STOP_BREAKPOINT);
	}
}

TEST(a_debugger_that_goes_while_stopped_leaves_no_breakpoint)
{
	run_to_breakpoint();
	debug_feature.session_end(client.session);
	assert_int_equal(poll_for_stop(), XPLORER_STOP_EXIT);
	assert_true(has_exited());
}

TEST(a_daemon_lifts_the_breakpoints_of_its_predecessor)
{
	run_to_breakpoint();
	client_vanish(&client);
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
	assert_int_equal(poll_for_stop(), XPLORER_STOP_EXIT);
	assert_true(has_exited());
}

TEST(with_no_daemon_left_the_monitor_lifts_them_itself)
{
	run_to_breakpoint();
	pass_seconds(DEFAULT_LOCK_TIME_S);
	assert_int_equal(in_box(IN_BOX(news.why)), MONITOR_TRAPPED);
	pass_seconds(MONITOR_TIMEOUT_S);
	assert_true(has_exited());
}

TEST(a_program_waits_at_its_entry_point_for_good)
{
	pass_seconds(3 * MONITOR_TIMEOUT_S);
	assert_int_equal(in_box(IN_BOX(news.why)), MONITOR_HALTED);
	assert_int_equal(in_box(IN_BOX(frame[FRAME_PC])), FREE_RAM);
}

TEST(output_outwaits_a_lock_but_not_a_silent_pc)
{
	release_with(MONITOR_TERMINAL);
	pass_seconds(DEFAULT_LOCK_TIME_S);
	assert_int_equal(in_box(IN_BOX(news.written)), MONITOR_OUTPUT_SIZE);
	pass_seconds(MONITOR_TIMEOUT_S);
	assert_true(has_exited());
}

TEST(a_command_that_is_cut_off_is_given_up)
{
	uint8_t cut[] = { 0x57, 0x53, 0x80, 0x10 }, byte;
	struct xplorer_cycle tx = cycle_on(XPLORER_CYCLE_TX, cut, sizeof(cut), 250000);

	assert_done(&rig, port_run(rig.port, &tx, 1, &rig.cart->fault));
	pass_seconds(2);
	assert_done(&rig, rig_read(&rig, FREE_RAM, &byte, 1, 0));
	assert_int_equal(byte, printer[0] & 0xff);
	assert_int_equal(rig.cart->retries, 0);
}

TEST(an_order_with_a_wrong_checksum_is_not_acted_on)
{
	/* A write of the number of the present stop to the box, with FFh for a checksum. */
	uint8_t bytes[] = { 0x57, 0x53, 0, 0, 0, 0, 0, 0, 0, 1, 1 }, verdict[4];
	const uint32_t address = htobe32(IN_BOX(orders.release));
	struct xplorer_cycle cycles[] = { cycle_on(XPLORER_CYCLE_TX, bytes, sizeof(bytes), 250000),
					  cycle_on(XPLORER_CYCLE_CHECKSUM, verdict, 4, 250000) };

	memcpy(bytes + 2, &address, sizeof(address));
	cycles[1].arg = 0xff;
	assert_done(&rig, port_run(rig.port, cycles, 2, &rig.cart->fault));
	assert_memory_equal(verdict + 2, "CF", 2);
	pass_seconds(1);
	assert_int_equal(in_box(IN_BOX(news.why)), MONITOR_HALTED);

	release_with(0);
	pass_seconds(1);
	assert_true(has_exited());
}

TEST(the_loader_gives_the_bios_its_hooks_back)
{
	static const uint32_t loop[] = { 0x1000ffff, 0 };
	struct rig fresh;

	assert_int_equal(in_box(MONITOR_SIGN), MONITOR_EXIT);
	assert_done(&rig, rig_run(&rig, FREE_RAM, loop, sizeof(loop), 0));
	rig_open(&fresh, "state=menu");
	assert_done(&fresh, rig_run(&fresh, FREE_RAM, loop, sizeof(loop), 0));
	assert_memory_equal(sim_ram(rig.sim), sim_ram(fresh.sim), 0x7800);
	rig_close(&fresh);
}

TEST(the_breakpoint_after_the_last_is_refused)
{
	assert_done(&rig, ask(MESSAGE_DEBUG_ATTACH, 0));
	for (uint32_t i = 0; i <= MONITOR_POINTS_MAX; i++)
		assert_int_equal(ask(MESSAGE_DEBUG_POINT, XPLORER_POINT_SOFTWARE,
				     0x80100000 + 4 * i, 0, true),
				 i < MONITOR_POINTS_MAX ? 0 : XPLORER_ERR_LIMIT);
	assert_done(&rig, ask(MESSAGE_DEBUG_GO, false));
	assert_int_equal(poll_for_stop(), XPLORER_STOP_EXIT);
	assert_int_equal(in_box(0x80100000 + 4 * (MONITOR_POINTS_MAX - 1)), 0);
}

#define CASE(name) cmocka_unit_test_setup_teardown(name, start_stopped, end)

int main(void)
{
	const struct CMUnitTest tests[] = {
		CASE(a_breakpoint_that_stays_is_hit_once_a_round_and_never_shows),
		CASE(a_debugger_that_goes_while_stopped_leaves_no_breakpoint),
		CASE(a_daemon_lifts_the_breakpoints_of_its_predecessor),
		CASE(with_no_daemon_left_the_monitor_lifts_them_itself),
		CASE(a_program_waits_at_its_entry_point_for_good),
		CASE(output_outwaits_a_lock_but_not_a_silent_pc),
		CASE(a_command_that_is_cut_off_is_given_up),
		CASE(an_order_with_a_wrong_checksum_is_not_acted_on),
		CASE(the_loader_gives_the_bios_its_hooks_back),
		CASE(the_breakpoint_after_the_last_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
