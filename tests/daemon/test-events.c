// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/support/daemon.h"

#include <poll.h>

static struct xplorer_event *next_event(struct xplorer *xp, enum xplorer_event_type type)
{
	struct xplorer_event *event = NULL;

	assert_ok(xp, await_event(xp, &event));
	assert_int_equal(xplorer_event_get_type(event), type);
	return event;
}

static void assert_state(struct xplorer *xp, enum xplorer_state state)
{
	struct xplorer_event *event = next_event(xp, XPLORER_EVENT_STATE);

	assert_string_equal(xplorer_state_name(xplorer_event_get_state(event)),
			    xplorer_state_name(state));
	xplorer_event_free(event);
}

static void assert_memory(struct xplorer *xp, int watch, const char *bytes)
{
	struct xplorer_event *event = next_event(xp, XPLORER_EVENT_MEMORY);
	size_t len;
	const void *data = xplorer_event_get_data(event, &len);

	assert_int_equal(xplorer_event_get_watch(event), watch);
	assert_int_equal(xplorer_event_get_address(event), FREE_RAM);
	assert_int_equal(len, 4);
	assert_memory_equal(data, bytes, 4);
	xplorer_event_free(event);
}

TEST(a_subscriber_sees_the_game_go_and_the_menu_come)
{
	struct xplorer *xp, *other;

	start_daemon("--port", "sim:state=game", NULL);
	xp = connect_client(0);
	other = connect_client(0);
	assert_ok(xp, xplorer_subscribe(xp, XPLORER_EVENT_STATE));
	assert_state(xp, XPLORER_STATE_GAME);

	assert_ok(other, xplorer_reboot(other, 0));
	assert_state(xp, XPLORER_STATE_OFF);
	assert_state(xp, XPLORER_STATE_MENU);
	xplorer_free(other);
	xplorer_free(xp);
}

TEST(a_watch_tells_how_it_is_and_then_each_change_and_nothing_else)
{
	struct xplorer *xp, *other;
	int watch;

	start_daemon("--port", "sim:state=game", NULL);
	xp = connect_client(0);
	other = connect_client(0);
	watch = xplorer_watch_add(xp, FREE_RAM, 4, 10);
	assert_memory(xp, watch, "\0\0\0");

	assert_ok(other, xplorer_write(other, FREE_RAM + 4, "near", 4, 0));
	assert_ok(other, xplorer_write(other, FREE_RAM, "here", 4, 0));
	assert_memory(xp, watch, "here");

	assert_ok(xp, xplorer_watch_remove(xp, watch));
	assert_error(xp, xplorer_watch_remove(xp, watch), XPLORER_ERR_INVALID, "no watch");
	assert_ok(other, xplorer_write(other, FREE_RAM, "next", 4, 0));
	assert_memory(xp, xplorer_watch_add(xp, FREE_RAM, 4, 10), "next");
	xplorer_free(other);
	xplorer_free(xp);
}

TEST(a_watch_never_shows_what_a_lock_hides)
{
	struct xplorer *xp, *other;
	int watch, round;

	start_daemon("--port", "sim:state=game", NULL);
	xp = connect_client(0);
	other = connect_client(0);
	watch = xplorer_watch_add(xp, FREE_RAM, 4, 10);
	assert_memory(xp, watch, "\0\0\0");

	assert_ok(other, xplorer_lock(other));
	for (round = 0; round < 30; round++) {
		assert_ok(other, xplorer_write(other, FREE_RAM, "half", 4, 0));
		poll(NULL, 0, 2);
	}
	assert_ok(other, xplorer_write(other, FREE_RAM, "done", 4, 0));
	assert_ok(other, xplorer_unlock(other));
	assert_memory(xp, watch, "done");
	xplorer_free(other);
	xplorer_free(xp);
}

TEST(an_event_that_came_during_a_call_still_makes_the_descriptor_readable)
{
	struct pollfd input = { .events = POLLIN };
	struct xplorer_event *event;
	struct xplorer *xp;
	int watch;

	start_daemon("--port", "sim:state=game", NULL);
	xp = connect_client(0);
	input.fd = xplorer_get_event_fd(xp);
	assert_int_equal(poll(&input, 1, 0), 0);

	watch = xplorer_watch_add(xp, FREE_RAM, 4, 60000);
	assert_true(game_runs(xp));
	assert_int_equal(poll(&input, 1, 0), 1);
	assert_memory(xp, watch, "\0\0\0");
	assert_int_equal(poll(&input, 1, 0), 0);
	assert_int_equal(xplorer_event_next(xp, &event), 0);

	stop_daemon();
	assert_int_equal(await_event(xp, &event), XPLORER_ERR_DISCONNECTED);
	xplorer_free(xp);
}

TEST(a_breakpoint_is_an_event)
{
	const uint32_t args[] = { htobe32(FRAME_COUNTER), ~0U, htobe32(0xea800000) };
	struct xplorer_event *event;
	struct xplorer *xp;
	size_t len;

	start_daemon("--port", "sim:state=game", NULL);
	xp = connect_client(0);
	assert_ok(xp, xplorer_subscribe(xp, XPLORER_EVENT_BREAKPOINT));
	assert_ok(xp, xplorer_command_run(xp, "set-breakpoint", args, sizeof(args), NULL, 0));

	event = next_event(xp, XPLORER_EVENT_BREAKPOINT);
	xplorer_event_get_data(event, &len);
	assert_int_equal(len, 32 * 4);
	xplorer_event_free(event);
	xplorer_free(xp);
}

TEST(a_refused_watch_names_its_limit)
{
	struct xplorer *xp;
	int i;

	start_daemon("--port", "sim", NULL);
	xp = connect_client(0);
	assert_error(xp, xplorer_watch_add(xp, FREE_RAM, 4097, 10), XPLORER_ERR_LIMIT,
		     "4096 bytes");
	assert_error(xp, xplorer_watch_add(xp, FREE_RAM, 4, 9), XPLORER_ERR_LIMIT, "10 ms");
	assert_error(xp, xplorer_watch_add(xp, 0x40000000, 4, 10), XPLORER_ERR_RANGE, "no memory");
	for (i = 0; i < 32; i++)
		assert_int_equal(xplorer_watch_add(xp, FREE_RAM, 4, 60000), i + 1);
	assert_error(xp, xplorer_watch_add(xp, FREE_RAM, 4, 10), XPLORER_ERR_LIMIT, "32 watches");
	xplorer_free(xp);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(a_subscriber_sees_the_game_go_and_the_menu_come,
					  end_daemon),
		cmocka_unit_test_teardown(
			a_watch_tells_how_it_is_and_then_each_change_and_nothing_else, end_daemon),
		cmocka_unit_test_teardown(a_watch_never_shows_what_a_lock_hides, end_daemon),
		cmocka_unit_test_teardown(
			an_event_that_came_during_a_call_still_makes_the_descriptor_readable,
			end_daemon),
		cmocka_unit_test_teardown(a_breakpoint_is_an_event, end_daemon),
		cmocka_unit_test_teardown(a_refused_watch_names_its_limit, end_daemon),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
