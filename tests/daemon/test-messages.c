// SPDX-License-Identifier: GPL-2.0-or-later
/* Clients that break the protocol or a limit. Each ends its own connection and no other. */
#include "tests/support/daemon.h"

#include "daemon/base/limits.h"

#include <sys/socket.h>
#include <unistd.h>

static struct xplorer *bystander;

static void start(void)
{
	start_daemon("--port", "sim:state=game", NULL);
	bystander = connect_client(0);
}

static void finish(void)
{
	await_game(bystander);
	xplorer_free(bystander);
}

static void assert_refusal(struct message *m, enum message_type type, int error, const char *words)
{
	const char *text = message_take_text(m);

	assert_int_equal(m->type, type);
	assert_int_equal(m->word[ERROR_CODE], -error);
	assert_contains(text, words);
}

/* Skips what came before the goodbye. */
static void assert_goodbye(int fd, int error, const char *words)
{
	struct message m;

	do
		expect(receive_raw(fd, &m), "no goodbye");
	while (m.type != MESSAGE_GOODBYE);

	assert_refusal(&m, MESSAGE_GOODBYE, error, words);
	assert_false(receive_raw(fd, &m));
	close(fd);
}

static void assert_refused(int fd, struct message m, int error, const char *words)
{
	send_raw(fd, &m);
	expect(receive_raw(fd, &m), "the connection closed");
	assert_refusal(&m, MESSAGE_ERROR, error, words);
}

TEST(the_bytes_of_a_greeting_and_a_read_are_as_documented)
{
	static const char request[] = "\x0c\0\0\0\x01\0\x03\0XPLR\x01\0\0\0\x01\0\0\0"
				      "\x08\0\0\0\x04\0\x02\0\0\0\x02\x80\x02\0\0\0";
	static const char reply[] = "\x04\0\0\0\x01\x80\x01\0\x01\0\0\0"
				    "\x02\0\0\0\x01\x80\0\0hi";
	char got[sizeof(reply) - 1];
	size_t i;
	int fd;

	start();
	assert_ok(bystander, xplorer_write(bystander, 0x80020000, "hi", 2, 0));
	fd = connect_raw();
	for (i = 0; i < sizeof(request) - 1; i++)
		assert_int_equal(write(fd, request + i, 1), 1);
	assert_int_equal(recv(fd, got, sizeof(got), MSG_WAITALL), sizeof(got));
	assert_memory_equal(got, reply, sizeof(got));
	close(fd);
	finish();
}

TEST(a_stranger_or_another_version_is_told_why_it_is_sent_away)
{
	int fd;

	start();
	fd = connect_raw();
	assert_int_equal(write(fd, "GET / HTTP/1.0\r\n\r\n", 18), 18);
	assert_goodbye(fd, XPLORER_ERR_LIMIT, "malformed");

	fd = connect_raw();
	send_raw(fd, &(struct message){ MESSAGE_INFO, .len = 0 });
	assert_goodbye(fd, XPLORER_ERR_PROTOCOL, "no greeting");

	fd = connect_raw();
	send_raw(fd, &(struct message){ MESSAGE_HELLO, .word = { [HELLO_MAGIC] = MESSAGE_MAGIC,
								 [HELLO_OLDEST_VERSION] = 7,
								 [HELLO_NEWEST_VERSION] = 9 } });
	assert_goodbye(fd, XPLORER_ERR_PROTOCOL, "versions 7 to 9");
	finish();
}

TEST(an_oversized_message_ends_its_connection_and_its_freeze)
{
	uint8_t header[MESSAGE_HEADER_SIZE];
	struct message m = { .type = MESSAGE_FREEZE };
	int fd;

	start();
	fd = connect_greeted();
	send_raw(fd, &m);
	assert_true(receive_raw(fd, &m));
	assert_false(game_runs(bystander));

	message_put32(header, MESSAGE_MAX_BYTES + 1);
	message_put32(header + 4, MESSAGE_WRITE);
	assert_int_equal(write(fd, header, sizeof(header)), sizeof(header));
	assert_goodbye(fd, XPLORER_ERR_LIMIT, "65536 bytes");
	finish();
}

TEST(a_half_sent_write_stalls_nobody_and_writes_nothing)
{
	const struct message poke = { MESSAGE_WRITE, { [MEMORY_ADDRESS] = FREE_RAM }, NULL, 8 };
	uint8_t head[MESSAGE_MAX_HEAD];
	uint32_t word;
	int fd;

	start();
	fd = connect_greeted();
	assert_true(write(fd, head, message_encode_head(&poke, head)) > 0);
	assert_int_equal(write(fd, "half", 4), 4);
	assert_true(game_runs(bystander));
	close(fd);

	assert_true(game_runs(bystander));
	assert_ok(bystander, xplorer_read(bystander, FREE_RAM, &word, 4, 0));
	assert_int_equal(word, 0);
	finish();
}

TEST(what_a_newer_client_adds_is_refused_and_the_connection_goes_on)
{
	const int unsupported = XPLORER_ERR_UNSUPPORTED;
	int fd;

	start();
	fd = connect_greeted();
	assert_refused(fd, (struct message){ 999, .len = 0 }, unsupported, "this request");
	assert_refused(fd, (struct message){ MESSAGE_REBOOT, .word = { [REBOOT_WORDS] = 1 } },
		       unsupported, "all of");
	assert_refused(fd, (struct message){ MESSAGE_REBOOT, { 0 }, "x", 1 }, unsupported,
		       "all of");
	assert_refused(fd, (struct message){ MESSAGE_FREEZE, .word = { [FREEZE_FLAGS] = 0x80 } },
		       unsupported, "flags");
	assert_refused(fd,
		       (struct message){ MESSAGE_READ, .word = { [MEMORY_ADDRESS] = FREE_RAM,
								 [MEMORY_LENGTH] = 4,
								 [MEMORY_METHOD] = 99 } },
		       unsupported, "method");
	close(fd);
	finish();
}

TEST(requests_out_of_order_or_out_of_range_are_refused)
{
	int fd;

	start();
	fd = connect_greeted();
	assert_refused(fd,
		       (struct message){
			       MESSAGE_READ,
			       .word = { [MEMORY_ADDRESS] = FREE_RAM, [MEMORY_LENGTH] = 65537 } },
		       XPLORER_ERR_LIMIT, "65536 bytes");
	assert_refused(fd,
		       (struct message){ MESSAGE_READ, .word = { [MEMORY_ADDRESS] = FREE_RAM,
								 [MEMORY_LENGTH] = 4,
								 [MEMORY_REMAINING] = ~0U } },
		       XPLORER_ERR_RANGE, "past the end of RAM");
	assert_refused(fd,
		       (struct message){ MESSAGE_RUN_START, .word = { [RUN_START_PC] = FREE_RAM } },
		       XPLORER_ERR_INVALID, "no run has begun");
	assert_refused(fd, (struct message){ MESSAGE_RUN_BEGIN, { 0 }, "\0\xd0\0\x80\4\0\0", 8 },
		       XPLORER_ERR_RANGE, "in the way");
	close(fd);
	finish();
}

TEST(a_raw_cycle_may_pause_for_two_seconds_and_rx_faster_pauses_twice_a_byte)
{
	const uint32_t pause_ns = 10000000;
	uint8_t bytes[201] = { 0 };
	struct xplorer *xp;

	start_daemon("--port", "sim", NULL);
	xp = connect_client(0);
	assert_ok(xp, xplorer_lock(xp));
	assert_ok(xp, xplorer_wire(xp, XPLORER_WIRE_DATA, pause_ns, bytes, 200));
	assert_error(xp, xplorer_wire(xp, XPLORER_WIRE_DATA, pause_ns, bytes, 201),
		     XPLORER_ERR_LIMIT, "pauses is 2 s");
	assert_error(xp, xplorer_wire(xp, XPLORER_WIRE_RX_FASTER, pause_ns, bytes, 100),
		     XPLORER_ERR_TIMEOUT, "after 0 of 100 bytes");
	assert_error(xp, xplorer_wire(xp, XPLORER_WIRE_RX_FASTER, pause_ns, bytes, 101),
		     XPLORER_ERR_LIMIT, "pauses is 2 s");
	xplorer_free(xp);
}

TEST(a_client_that_floods_and_never_reads_is_sent_away)
{
	const struct message dump = {
		MESSAGE_READ,
		.word = { [MEMORY_ADDRESS] = FREE_RAM, [MEMORY_LENGTH] = MESSAGE_MAX_BYTES }
	};
	static uint8_t flood[KIB(200)];
	size_t len = 0;
	int fd;

	start();
	fd = connect_greeted();
	while (len < sizeof(flood) - MESSAGE_MAX_HEAD)
		len += message_encode_head(&dump, flood + len);
	send(fd, flood, len, MSG_NOSIGNAL);
	assert_goodbye(fd, XPLORER_ERR_LIMIT, "queued bytes");
	finish();
}

TEST(a_watcher_that_never_reads_is_sent_away_and_loses_its_freeze)
{
	struct message m = { .type = MESSAGE_FREEZE };
	uint32_t value = 0;
	int fd, i;

	start();
	fd = connect_greeted();
	send_raw(fd, &m);
	for (i = 0; i < LIMIT_WATCHES; i++)
		send_raw(fd, &(struct message){ MESSAGE_WATCH_ADD,
						.word = { [WATCH_ADD_ADDRESS] = FREE_RAM,
							  [WATCH_ADD_LENGTH] = 4096,
							  [WATCH_ADD_INTERVAL_MS] = 10 } });
	assert_true(receive_raw(fd, &m));

	while (!game_runs(bystander)) {
		expect(++value < 100000, "its events pile up without a limit");
		assert_ok(bystander, xplorer_write(bystander, FREE_RAM, &value, 4, 0));
	}
	assert_goodbye(fd, XPLORER_ERR_LIMIT, "queued bytes");
	finish();
}

TEST(one_client_too_many_is_told_the_limit)
{
	int fds[LIMIT_CLIENTS - 1], i;
	struct xplorer *late = xplorer_new();

	start();
	for (i = 0; i < LIMIT_CLIENTS - 1; i++)
		fds[i] = connect_greeted();
	assert_error(late, xplorer_connect(late, daemon_socket(), 0), XPLORER_ERR_LIMIT,
		     "256 clients");

	for (i = 0; i < LIMIT_CLIENTS - 1; i++)
		close(fds[i]);
	for (i = 0; xplorer_connect(late, daemon_socket(), 0); i++)
		expect(i < HANG_TIMEOUT_MS && !usleep(1000), "no room was made");
	xplorer_free(late);
	finish();
}

/* The library's side: what it makes of a peer that is no daemon of this version. */
static int connect_to_bytes(struct xplorer *xp, const char *bytes, size_t len, int *peer)
{
	int pair[2];

	assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, pair), 0);
	assert_int_equal(write(pair[1], bytes, len), len);
	*peer = pair[1];
	return xplorer_connect_fd(xp, pair[0], 0);
}

TEST(the_library_refuses_a_stranger_and_skips_what_a_newer_daemon_adds)
{
	static const char newer[] = "\x08\0\0\0\x01\x80\x02\0\x01\0\0\0\x09\0\0\0"
				    "\x01\0\0\0\x77\x80\0\0?"
				    "\x06\0\0\0\x01\x80\x01\0\x09\0\0\0hi";
	struct xplorer *xp = xplorer_new();
	char got[2];
	int peer;

	assert_error(xp, connect_to_bytes(xp, "SSH-2.0-OpenSSH\r\n", 17, &peer),
		     XPLORER_ERR_PROTOCOL, "does not talk like xplorerd");
	close(peer);

	assert_ok(xp, connect_to_bytes(xp, newer, sizeof(newer) - 1, &peer));
	assert_ok(xp, xplorer_read(xp, FREE_RAM, got, 2, 0));
	assert_memory_equal(got, "hi", 2);
	close(peer);
	xplorer_free(xp);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(the_bytes_of_a_greeting_and_a_read_are_as_documented,
					  end_daemon),
		cmocka_unit_test_teardown(a_stranger_or_another_version_is_told_why_it_is_sent_away,
					  end_daemon),
		cmocka_unit_test_teardown(an_oversized_message_ends_its_connection_and_its_freeze,
					  end_daemon),
		cmocka_unit_test_teardown(a_half_sent_write_stalls_nobody_and_writes_nothing,
					  end_daemon),
		cmocka_unit_test_teardown(
			what_a_newer_client_adds_is_refused_and_the_connection_goes_on, end_daemon),
		cmocka_unit_test_teardown(requests_out_of_order_or_out_of_range_are_refused,
					  end_daemon),
		cmocka_unit_test_teardown(
			a_raw_cycle_may_pause_for_two_seconds_and_rx_faster_pauses_twice_a_byte,
			end_daemon),
		cmocka_unit_test_teardown(a_client_that_floods_and_never_reads_is_sent_away,
					  end_daemon),
		cmocka_unit_test_teardown(
			a_watcher_that_never_reads_is_sent_away_and_loses_its_freeze, end_daemon),
		cmocka_unit_test_teardown(one_client_too_many_is_told_the_limit, end_daemon),
		cmocka_unit_test_teardown(
			the_library_refuses_a_stranger_and_skips_what_a_newer_daemon_adds,
			end_daemon),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
