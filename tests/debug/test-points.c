// SPDX-License-Identifier: GPL-2.0-or-later
/* Adding and removing breakpoints and the watchpoint, judged by where the program stops. */
#include "tests/support/turns.h"

#include "daemon/debug/inside.h"

#define AT(instruction) (FREE_RAM + 4 * (instruction))
#define VARIABLE	0x80100000

static const uint32_t program[] = {
	0x3c088010, /* lui  t0, 0x8010 */
	0x00000000, /* nop */
	0x00000000, /* nop */
	0xad000000, /* sw   zero, 0(t0) */
	0x00002025, /* move a0, zero */
	0x08000028, /* j    0xa0 */
	0x24090006, /*  li  t1, 6 */
};

static struct rig rig;
static struct client client;

#define ask(type, ...) client_ask(&client, (struct message){ type, .word = { __VA_ARGS__ } })

#define add(kind, address, len)	 ask(MESSAGE_DEBUG_POINT, kind, address, len, true)
#define drop(kind, address, len) ask(MESSAGE_DEBUG_POINT, kind, address, len, false)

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

static void attach_on(const char *spec)
{
	const struct message load = {
		MESSAGE_RUN_LOAD, { [RUN_LOAD_ADDRESS] = FREE_RAM }, program, sizeof(program)
	};

	rig_open(&rig, "%s", spec);
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
	assert_done(&rig, ask(MESSAGE_RUN_BEGIN, XPLORER_RUN_STOPPED));
	assert_done(&rig, client_ask(&client, load));
	assert_done(&rig, ask(MESSAGE_RUN_START, FREE_RAM, 0, 0x801fff00));
	assert_int_equal(poll_for_stop(), XPLORER_STOP_HALT);
	assert_done(&rig, ask(MESSAGE_DEBUG_ATTACH, 0));
}

static void attach(void)
{
	attach_on("state=menu");
}

static void assert_next_stop(enum xplorer_stop stop, uint32_t pc)
{
	assert_done(&rig, ask(MESSAGE_DEBUG_GO, false));
	assert_int_equal(poll_for_stop(), stop);
	assert_int_equal(sim_read_word(rig.sim, IN_BOX(frame[FRAME_PC])), pc);
}

static void assert_runs_to_its_end(void)
{
	assert_done(&rig, ask(MESSAGE_DEBUG_GO, false));
	assert_int_equal(poll_for_stop(), XPLORER_STOP_EXIT);
	client_close(&client);
	rig_close(&rig);
}

TEST(removing_one_breakpoint_leaves_the_others)
{
	attach();
	for (int i = 1; i <= 3; i++)
		assert_done(&rig, add(XPLORER_POINT_SOFTWARE, AT(i), 0));
	assert_done(&rig, drop(XPLORER_POINT_SOFTWARE, AT(1), 0));
	assert_done(&rig, drop(XPLORER_POINT_SOFTWARE, AT(4), 0));

	assert_next_stop(XPLORER_STOP_BREAKPOINT, AT(2));
	assert_next_stop(XPLORER_STOP_BREAKPOINT, AT(3));
	assert_runs_to_its_end();
}

/* GDB reads an instruction before it sets a breakpoint there. */
static void add_above_2_mb(uint32_t address)
{
	address += PSX_RAM_SIZE;
	assert_done(&rig, ask(MESSAGE_READ, [MEMORY_ADDRESS] = address, [MEMORY_LENGTH] = 4));
	assert_done(&rig, add(XPLORER_POINT_SOFTWARE, address, 0));
}

TEST(breakpoints_2_mb_apart_are_one_in_a_mirror_and_two_on_8_mb)
{
	attach();
	add_above_2_mb(AT(1));
	assert_done(&rig, drop(XPLORER_POINT_SOFTWARE, AT(1), 0));
	assert_runs_to_its_end();

	attach_on("state=menu,ram=8");
	add_above_2_mb(AT(1));
	assert_done(&rig, add(XPLORER_POINT_SOFTWARE, AT(1), 0));
	assert_done(&rig, add(XPLORER_POINT_SOFTWARE, AT(2), 0));
	assert_done(&rig, drop(XPLORER_POINT_SOFTWARE, AT(2) + PSX_RAM_SIZE, 0));

	assert_next_stop(XPLORER_STOP_BREAKPOINT, AT(1));
	assert_next_stop(XPLORER_STOP_BREAKPOINT, AT(2));
	assert_runs_to_its_end();
}

TEST(a_second_hardware_breakpoint_is_refused_and_the_first_stays)
{
	attach();
	assert_done(&rig, add(XPLORER_POINT_HARDWARE, AT(2), 0));
	assert_int_equal(add(XPLORER_POINT_HARDWARE, AT(1), 0), XPLORER_ERR_LIMIT);
	assert_done(&rig, drop(XPLORER_POINT_HARDWARE, AT(1), 0));

	assert_next_stop(XPLORER_STOP_BREAKPOINT, AT(2));
	assert_runs_to_its_end();
}

TEST(a_second_watchpoint_is_refused_and_the_first_stays)
{
	attach();
	assert_done(&rig, add(XPLORER_POINT_WRITE, VARIABLE, 4));
	assert_int_equal(add(XPLORER_POINT_WRITE, VARIABLE + 4, 4), XPLORER_ERR_LIMIT);
	assert_done(&rig, drop(XPLORER_POINT_READ, VARIABLE, 4));

	assert_next_stop(XPLORER_STOP_WATCHPOINT, AT(3));
	assert_done(&rig, drop(XPLORER_POINT_WRITE, VARIABLE, 4));
	assert_runs_to_its_end();
}

TEST(a_point_that_is_empty_unknown_or_on_the_monitor_is_refused)
{
	attach();
	assert_int_equal(add(XPLORER_POINT_SOFTWARE, MONITOR_BASE, 0), XPLORER_ERR_RANGE);
	assert_int_equal(add(XPLORER_POINT_HARDWARE, 0x80000080, 0), XPLORER_ERR_RANGE);
	assert_int_equal(add(XPLORER_POINT_READ, MONITOR_BASE, 4), XPLORER_ERR_RANGE);
	assert_int_equal(add(XPLORER_POINT_READ, VARIABLE, 0), XPLORER_ERR_INVALID);
	assert_int_equal(add(100, VARIABLE, 4), XPLORER_ERR_UNSUPPORTED);
	assert_runs_to_its_end();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(removing_one_breakpoint_leaves_the_others),
		cmocka_unit_test(breakpoints_2_mb_apart_are_one_in_a_mirror_and_two_on_8_mb),
		cmocka_unit_test(a_second_hardware_breakpoint_is_refused_and_the_first_stays),
		cmocka_unit_test(a_second_watchpoint_is_refused_and_the_first_stays),
		cmocka_unit_test(a_point_that_is_empty_unknown_or_on_the_monitor_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
