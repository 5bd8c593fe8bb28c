// SPDX-License-Identifier: GPL-2.0-or-later
/* The library on a narrow socket, and under a flood of events. */
#include "tests/library/peer.h"

#include <fcntl.h>
#include <pthread.h>
#include <sys/socket.h>

/* This many events of this size are more than the library's queue holds. */
#define FLOOD 200

static uint8_t bytes[KIB(32)];

static void send_event(struct peer *peer, uint32_t number)
{
	peer_send(peer, MESSAGE_EVENT,
		  .word = { [EVENT_TYPE] = XPLORER_EVENT_MEMORY,
			    [MEMORY_EVENT_WATCH] = 1,
			    [MEMORY_EVENT_ADDRESS] = number },
		  .bytes = bytes, .len = sizeof(bytes));
}

/* Returns what xplorer_event_next() did. An event must be the one of that @number. */
static int take_event(struct peer *peer, uint32_t number)
{
	struct xplorer_event *event;
	const int ret = xplorer_event_next(peer->xp, &event);

	if (ret > 0) {
		assert_int_equal(xplorer_event_get_address(event), number);
		xplorer_event_free(event);
	}
	return ret;
}

TEST(a_program_that_takes_its_events_never_loses_one)
{
	struct peer peer = peer_open();

	for (uint32_t i = 0; i < FLOOD; i++) {
		send_event(&peer, i);
		assert_int_equal(take_event(&peer, i), 1);
	}
	peer_close(&peer);
}

TEST(a_program_that_leaves_its_events_gets_the_oldest_and_hears_of_the_loss)
{
	struct peer peer = peer_open();
	uint32_t kept = 0;
	int ret;

	for (uint32_t i = 0; i < FLOOD; i++) {
		send_event(&peer, i);
		peer_send(&peer, MESSAGE_REPLY);
		assert_ok(peer.xp, xplorer_lock(peer.xp));
		peer_expect(&peer, MESSAGE_LOCK);
	}

	while ((ret = take_event(&peer, kept)) > 0)
		kept++;
	assert_error(peer.xp, ret, XPLORER_ERR_LIMIT, "events were lost");
	assert_int_equal(kept, MIB(4) / sizeof(bytes) - 1);

	send_event(&peer, FLOOD);
	assert_int_equal(take_event(&peer, FLOOD), 1);
	peer_close(&peer);
}

static void *write_bytes(void *xp)
{
	if (xplorer_write(xp, FREE_RAM, bytes, sizeof(bytes), 0))
		return NULL;
	return xp;
}

TEST(a_request_arrives_whole_through_a_socket_that_takes_little_at_a_time)
{
	struct peer peer = peer_open();
	const int least = 1;
	pthread_t writer;
	struct message m;
	void *succeeded;

	fill_random(bytes, sizeof(bytes), 1);
	assert_int_equal(setsockopt(peer.library_fd, SOL_SOCKET, SO_SNDBUF, &least, sizeof(least)),
			 0);
	assert_int_equal(fcntl(peer.library_fd, F_SETFL, O_NONBLOCK), 0);

	assert_int_equal(pthread_create(&writer, NULL, write_bytes, peer.xp), 0);
	m = peer_expect(&peer, MESSAGE_WRITE);
	peer_send(&peer, MESSAGE_REPLY);
	pthread_join(writer, &succeeded);

	assert_non_null(succeeded);
	assert_int_equal(m.len, sizeof(bytes));
	assert_memory_equal(m.bytes, bytes, sizeof(bytes));
	peer_close(&peer);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_program_that_takes_its_events_never_loses_one),
		cmocka_unit_test(
			a_program_that_leaves_its_events_gets_the_oldest_and_hears_of_the_loss),
		cmocka_unit_test(
			a_request_arrives_whole_through_a_socket_that_takes_little_at_a_time),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
