// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns, locks, freezes and cancelling, as clients of the library see them. */
#include "tests/support/daemon.h"

#include <poll.h>
#include <signal.h>
#include <unistd.h>

static uint8_t big[MIB(1)];

static const struct message peek = { MESSAGE_READ,
				     .word = { [MEMORY_ADDRESS] = FREE_RAM, [MEMORY_LENGTH] = 4 } };

static void start_game(void)
{
	start_daemon("--port", "sim:state=game", NULL);
}

/* A PS-X EXE that spins at 80010000h, with @size bytes in all. */
static size_t make_program(size_t size)
{
	const uint32_t header[] = { 0x80010000, 0, 0x80010000, size };

	memset(big, 0, 0x800 + size);
	memcpy(big, "PS-X EXE", 9);
	memcpy(big + 0x10, header, sizeof(header));
	message_put32(big + 0x800, 0x1000ffff);
	return 0x800 + size;
}

static bool has_input(int fd)
{
	return poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, 0);
}

static void assert_reply(int fd, int error)
{
	struct message m;

	expect(receive_raw(fd, &m), "the connection closed");
	assert_int_equal(m.type, error ? MESSAGE_ERROR : MESSAGE_REPLY);
	if (error)
		assert_int_equal(m.word[ERROR_CODE], -error);
}

TEST(one_clients_resume_does_not_undo_anothers_freeze)
{
	struct xplorer *a, *b;

	start_game();
	a = connect_client(0);
	b = connect_client(0);
	assert_true(game_runs(a));

	assert_ok(a, xplorer_freeze(a, 0));
	assert_ok(a, xplorer_freeze(a, 0));
	assert_ok(b, xplorer_freeze(b, 0));
	assert_ok(b, xplorer_resume(b, 0));
	assert_ok(b, xplorer_resume(b, 0));
	assert_ok(b, xplorer_resume(b, XPLORER_FREEZE_SHARED));
	assert_ok(a, xplorer_resume(a, 0));
	assert_false(game_runs(b));

	assert_ok(a, xplorer_resume(a, 0));
	assert_true(game_runs(b));
	xplorer_free(a);
	xplorer_free(b);
}

/* Any request of the other client thaws the console too. test-holds.c looks without one. */
TEST(a_client_that_dies_frozen_keeps_nobody_from_the_running_game)
{
	struct xplorer *a, *b;

	start_game();
	a = connect_client(0);
	b = connect_client(0);
	assert_ok(a, xplorer_freeze(a, 0));
	assert_ok(a, xplorer_lock(a));
	xplorer_free(a);
	assert_true(game_runs(b));
	xplorer_free(b);
}

TEST(the_shared_freeze_outlives_its_client_and_anyone_ends_it)
{
	struct xplorer *xp;

	start_game();
	xp = connect_client(0);
	assert_ok(xp, xplorer_freeze(xp, XPLORER_FREEZE_SHARED));
	xplorer_free(xp);

	xp = connect_client(0);
	assert_false(game_runs(xp));
	assert_ok(xp, xplorer_resume(xp, XPLORER_FREEZE_SHARED));
	assert_true(game_runs(xp));
	xplorer_free(xp);
}

TEST(a_lock_keeps_others_waiting_until_its_last_unlock)
{
	struct message m;
	struct xplorer *xp;
	int other;

	start_game();
	xp = connect_client(0);
	other = connect_greeted();
	assert_ok(xp, xplorer_lock(xp));
	assert_ok(xp, xplorer_lock(xp));

	send_raw(other, &peek);
	assert_ok(xp, xplorer_write(xp, FREE_RAM, "half", 4, 0));
	assert_ok(xp, xplorer_unlock(xp));
	assert_ok(xp, xplorer_write(xp, FREE_RAM, "done", 4, 0));
	assert_false(has_input(other));

	assert_ok(xp, xplorer_unlock(xp));
	assert_true(receive_raw(other, &m));
	assert_memory_equal(m.bytes, "done", 4);
	assert_error(xp, xplorer_unlock(xp), XPLORER_ERR_INVALID, "does not hold the lock");
	close(other);
	xplorer_free(xp);
}

TEST(a_silent_holder_loses_the_lock_and_is_told_which_limit_it_hit)
{
	struct xplorer *a, *b;

	start_daemon("--port", "sim", "--lock-time", "0.05", NULL);
	a = connect_client(0);
	b = connect_client(0);
	assert_ok(a, xplorer_lock(a));
	assert_ok(b, xplorer_read(b, FREE_RAM, big, 4, 0));
	assert_error(a, xplorer_write(a, FREE_RAM, "late", 4, 0), XPLORER_ERR_LIMIT, "lock time");
	assert_ok(a, xplorer_read(a, FREE_RAM, big, 4, 0));
	assert_memory_not_equal(big, "late", 4);
	xplorer_free(a);
	xplorer_free(b);
}

/*
 * A run that waits for its console is never silent, and holds the cart for ever. The daemon has
 * read the request before it greets a client that connects later.
 */
static int start_endless_run(void)
{
	const int fd = connect_greeted();

	send_raw(fd, &(struct message){ MESSAGE_RUN_BEGIN,
					.word = { [RUN_BEGIN_FLAGS] = XPLORER_RUN_WAIT } });
	return fd;
}

TEST(those_who_wait_for_a_busy_holder_give_up)
{
	struct xplorer *xp;
	int holder;

	start_daemon("--port", "sim:state=off", "--lock-time", "0.05", NULL);
	holder = start_endless_run();
	xp = connect_client(0);
	assert_error(xp, xplorer_read(xp, FREE_RAM, big, 4, 0), XPLORER_ERR_BUSY, "lock time");
	close(holder);
	xplorer_free(xp);
}

TEST(cancel_ends_a_wait_for_the_lock_and_a_wait_for_the_console)
{
	static const struct message cancel = { .type = MESSAGE_CANCEL };
	int holder, waiter;

	start_daemon("--port", "sim:state=off", NULL);
	holder = start_endless_run();
	waiter = connect_greeted();
	send_raw(waiter, &peek);
	send_raw(waiter, &cancel);
	assert_reply(waiter, XPLORER_ERR_CANCELLED);

	send_raw(holder, &cancel);
	assert_reply(holder, XPLORER_ERR_CANCELLED);
	close(holder);
	close(waiter);
}

/* Both wait behind a lock, the long one first. */
TEST(a_short_write_is_served_between_the_chunks_of_a_long_read)
{
	const struct message dump = { MESSAGE_READ,
				      .word = { [MEMORY_ADDRESS] = FREE_RAM,
						[MEMORY_LENGTH] = KIB(64),
						[MEMORY_METHOD] = XPLORER_METHOD_STOCK } };
	const struct message poke = {
		MESSAGE_WRITE, { [MEMORY_ADDRESS] = FREE_RAM + KIB(64) - 4 }, "late", 4
	};
	struct xplorer *holder;
	struct message m;
	int slow, quick;

	start_game();
	holder = connect_client(0);
	slow = connect_greeted();
	quick = connect_greeted();

	assert_ok(holder, xplorer_lock(holder));
	send_raw(slow, &dump);
	assert_true(game_runs(holder));
	send_raw(quick, &poke);
	assert_true(game_runs(holder));
	assert_ok(holder, xplorer_unlock(holder));

	assert_true(receive_raw(slow, &m));
	assert_int_equal(m.len, KIB(64));
	assert_memory_equal((const char *)m.bytes + KIB(64) - 4, "late", 4);
	close(slow);
	close(quick);
	xplorer_free(holder);
}

struct observer {
	struct xplorer *xp;
	size_t last_done, stop_at;
	int reports, moved;
};

static void observe(void *data, size_t done, size_t total)
{
	struct observer *observer = data;

	assert_true(done > observer->last_done || !observer->reports);
	observer->reports++;
	observer->last_done = done;
	if (observer->xp && done && done < total && game_runs(observer->xp))
		observer->moved++;
}

static bool has_seen_enough(void *data)
{
	const struct observer *observer = data;

	return observer->last_done >= observer->stop_at;
}

TEST(the_game_stands_still_for_a_whole_long_transfer_and_then_runs)
{
	struct observer observer = { 0 };
	struct xplorer *xp;

	start_game();
	xp = connect_client(0);
	observer.xp = connect_client(0);
	xplorer_set_progress_handler(xp, observe, &observer);

	assert_ok(xp, xplorer_read(xp, FREE_RAM, big, KIB(256), 0));
	assert_int_equal(observer.last_done, KIB(256));
	assert_true(observer.reports > 2);
	assert_int_equal(observer.moved, 0);
	assert_true(game_runs(observer.xp));
	xplorer_free(observer.xp);
	xplorer_free(xp);
}

TEST(a_cancelled_transfer_stops_and_lets_the_game_go)
{
	struct observer observer = { .stop_at = 1 };
	struct xplorer *xp, *other;

	start_game();
	xp = connect_client(0);
	other = connect_client(0);
	xplorer_set_progress_handler(xp, observe, &observer);
	xplorer_set_cancel_handler(xp, has_seen_enough, &observer);

	memset(big, 0xaa, sizeof(big));
	assert_int_equal(xplorer_write(xp, FREE_RAM, big, MIB(1), 0), XPLORER_ERR_CANCELLED);
	assert_true(game_runs(other));
	assert_ok(other, xplorer_read(other, FREE_RAM + MIB(1) - 4, big, 4, 0));
	assert_int_equal(message_get32(big), 0);
	xplorer_free(xp);
	xplorer_free(other);
}

TEST(a_cancelled_run_brings_the_menu_back)
{
	struct observer observer = { .stop_at = 1 };
	struct xplorer_info *info;
	struct xplorer *xp;

	start_game();
	xp = connect_client(0);
	xplorer_set_progress_handler(xp, observe, &observer);
	xplorer_set_cancel_handler(xp, has_seen_enough, &observer);
	assert_int_equal(xplorer_run(xp, big, make_program(KIB(512)), 0), XPLORER_ERR_CANCELLED);

	xplorer_set_cancel_handler(xp, NULL, NULL);
	assert_ok(xp, xplorer_get_info(xp, &info));
	assert_int_equal(xplorer_info_get_state(info), XPLORER_STATE_MENU);
	xplorer_info_free(info);
	xplorer_free(xp);
}

static void reboot_halfway(void *other, size_t done, size_t total)
{
	if (done && done < total)
		assert_ok(other, xplorer_reboot(other, 0));
}

TEST(a_transfer_does_not_span_another_clients_reboot)
{
	struct xplorer *xp, *other;

	start_game();
	xp = connect_client(0);
	other = connect_client(0);
	xplorer_set_progress_handler(xp, reboot_halfway, other);
	assert_error(xp, xplorer_read(xp, FREE_RAM, big, KIB(256), 0), XPLORER_ERR_BUSY,
		     "restarted");
	xplorer_free(xp);
	xplorer_free(other);
}

TEST(a_transfer_does_not_span_a_reset)
{
	struct xplorer *xp;

	start_daemon("--port", "sim:reset_access=100000,idle=off", NULL);
	xp = connect_client(0);
	fill_random(big, sizeof(big), 1);
	assert_error(xp, xplorer_write(xp, FREE_RAM, big, MIB(1), 0), XPLORER_ERR_TIMEOUT,
		     "stopped answering");
	assert_ok(xp, xplorer_write(xp, FREE_RAM, big, KIB(64), XPLORER_TRANSFER_VERIFY));
	xplorer_free(xp);
}

TEST(verify_notices_memory_that_does_not_keep_what_was_written)
{
	const uint32_t irq_status = 0x1f801070, ones = ~0U;
	struct xplorer *xp;

	start_game();
	xp = connect_client(0);
	assert_ok(xp, xplorer_write(xp, irq_status, &ones, 4, 0));
	assert_error(xp, xplorer_write(xp, irq_status, &ones, 4, XPLORER_TRANSFER_VERIFY),
		     XPLORER_ERR_DAMAGED, "read back other");
	assert_ok(xp, xplorer_read(xp, FRAME_COUNTER, big, 4, XPLORER_TRANSFER_VERIFY));
	assert_true(game_runs(xp));
	xplorer_free(xp);
}

TEST(each_cart_has_its_own_memory_lock_and_turns)
{
	struct xplorer *xp[2];
	int holder;

	start_daemon("--port", "sim:state=off", "--port", "sim:fw=1.091", "--port", "sim", NULL);
	holder = start_endless_run();
	xp[0] = connect_client(1);
	xp[1] = connect_client(2);

	assert_ok(xp[0], xplorer_lock(xp[0]));
	assert_ok(xp[0], xplorer_write(xp[0], FREE_RAM, "one", 4, 0));
	assert_ok(xp[1], xplorer_write(xp[1], FREE_RAM, "two", 4, 0));
	assert_ok(xp[0], xplorer_read(xp[0], FREE_RAM, big, 4, 0));
	assert_string_equal(big, "one");
	assert_error(xp[1], xplorer_connect(xp[1], daemon_socket(), 3), XPLORER_ERR_NO_PORT,
		     "no cart 3");

	/* The daemon stops cleanly with all of this under way. */
	stop_daemon();
	close(holder);
	xplorer_free(xp[0]);
	xplorer_free(xp[1]);
}

TEST(a_lost_daemon_is_an_error_and_no_sigpipe_and_the_handle_connects_again)
{
	struct xplorer *xp;

	signal(SIGPIPE, SIG_DFL);
	start_game();
	xp = connect_client(0);
	stop_daemon();
	assert_error(xp, xplorer_write(xp, FREE_RAM, big, MIB(1), 0), XPLORER_ERR_DISCONNECTED,
		     "closed the connection");
	assert_int_equal(xplorer_reboot(xp, 0), XPLORER_ERR_DISCONNECTED);
	assert_int_equal(xplorer_connect(xp, daemon_socket(), 0), XPLORER_ERR_NO_DAEMON);

	start_game();
	assert_ok(xp, xplorer_connect(xp, daemon_socket(), 0));
	assert_true(game_runs(xp));
	xplorer_free(xp);
}

TEST(raw_cycles_need_the_lock_and_the_next_command_recovers_from_them)
{
	uint8_t bytes[] = { 0x57, 0x57 };
	struct xplorer *xp;

	start_game();
	xp = connect_client(0);
	assert_error(xp, xplorer_wire(xp, XPLORER_WIRE_TX, 0, bytes, 2), XPLORER_ERR_INVALID,
		     "lock");
	assert_ok(xp, xplorer_lock(xp));
	assert_int_equal(xplorer_wire(xp, XPLORER_WIRE_RX_FAST, 0, bytes, 1), XPLORER_ERR_INVALID);
	assert_ok(xp, xplorer_wire(xp, XPLORER_WIRE_TX, 0, bytes, 2));
	assert_ok(xp, xplorer_wire(xp, XPLORER_WIRE_STATUS, 0, bytes, 1));
	assert_int_equal(bytes[0], 0xd);
	assert_ok(xp, xplorer_wire(xp, XPLORER_WIRE_SELECT, 1, NULL, 0));
	assert_ok(xp, xplorer_unlock(xp));
	assert_true(game_runs(xp));
	xplorer_free(xp);
}

/* Reads the trace as an analyser would: the data lines at each rising /SEL. */
TEST(the_trace_shows_the_bytes_that_were_strobed)
{
	uint8_t data = 0, strobed[8] = { 0 }, query[] = { 0x57, 0x4c };
	unsigned long long time, last = 0;
	unsigned int count = 0;
	struct xplorer *xp;
	char line[80];
	FILE *trace;

	start_daemon("--port", "sim", "--trace", daemon_file("pins.vcd"), NULL);
	xp = connect_client(0);
	assert_ok(xp, xplorer_lock(xp));
	assert_ok(xp, xplorer_wire(xp, XPLORER_WIRE_TX, 0, query, 2));
	xplorer_free(xp);
	stop_daemon();

	trace = fopen(daemon_file("pins.vcd"), "r");
	expect(trace, "no trace");
	while (fgets(line, sizeof(line), trace)) {
		if (line[0] == '#') {
			time = strtoull(line + 1, NULL, 10);
			assert_true(time >= last);
			last = time;
		} else if (!strcmp(line, "1i\n") && count < sizeof(strobed)) {
			strobed[count++] = data;
		} else if (line[0] != '$' && line[1] >= 'a' && line[1] <= 'h') {
			const uint8_t bit = 1 << (line[1] - 'a');

			if (line[0] == '1')
				data |= bit;
			else
				data &= ~bit;
		}
	}
	fclose(trace);
	assert_int_equal(count, 2);
	assert_memory_equal(strobed, query, 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(one_clients_resume_does_not_undo_anothers_freeze,
					  end_daemon),
		cmocka_unit_test_teardown(
			a_client_that_dies_frozen_keeps_nobody_from_the_running_game, end_daemon),
		cmocka_unit_test_teardown(the_shared_freeze_outlives_its_client_and_anyone_ends_it,
					  end_daemon),
		cmocka_unit_test_teardown(a_lock_keeps_others_waiting_until_its_last_unlock,
					  end_daemon),
		cmocka_unit_test_teardown(
			a_silent_holder_loses_the_lock_and_is_told_which_limit_it_hit, end_daemon),
		cmocka_unit_test_teardown(those_who_wait_for_a_busy_holder_give_up, end_daemon),
		cmocka_unit_test_teardown(
			cancel_ends_a_wait_for_the_lock_and_a_wait_for_the_console, end_daemon),
		cmocka_unit_test_teardown(a_short_write_is_served_between_the_chunks_of_a_long_read,
					  end_daemon),
		cmocka_unit_test_teardown(
			the_game_stands_still_for_a_whole_long_transfer_and_then_runs, end_daemon),
		cmocka_unit_test_teardown(a_cancelled_transfer_stops_and_lets_the_game_go,
					  end_daemon),
		cmocka_unit_test_teardown(a_cancelled_run_brings_the_menu_back, end_daemon),
		cmocka_unit_test_teardown(a_transfer_does_not_span_another_clients_reboot,
					  end_daemon),
		cmocka_unit_test_teardown(a_transfer_does_not_span_a_reset, end_daemon),
		cmocka_unit_test_teardown(verify_notices_memory_that_does_not_keep_what_was_written,
					  end_daemon),
		cmocka_unit_test_teardown(each_cart_has_its_own_memory_lock_and_turns, end_daemon),
		cmocka_unit_test_teardown(
			a_lost_daemon_is_an_error_and_no_sigpipe_and_the_handle_connects_again,
			end_daemon),
		cmocka_unit_test_teardown(
			raw_cycles_need_the_lock_and_the_next_command_recovers_from_them,
			end_daemon),
		cmocka_unit_test_teardown(the_trace_shows_the_bytes_that_were_strobed, end_daemon),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
