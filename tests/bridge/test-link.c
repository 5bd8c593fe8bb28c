// SPDX-License-Identifier: GPL-2.0-or-later
/* The daemon's end of the USB link, against answers that the real firmware would rarely give. */
#include "tests/support/test.h"

#include "daemon/port/usb/usb.h"

#include <pthread.h>
#include <sys/socket.h>
#include <unistd.h>

#define LAST_BATCH 41
#define THIS_BATCH 42

static struct usb_link usb;
static int bridge_fd;
static uint8_t sent[3], received[4];
static struct xplorer_cycle cycles[3];

static int open_link(void **state __always_unused)
{
	int fds[2];

	expect(!socketpair(AF_UNIX, SOCK_STREAM, 0, fds), "no socket pair");
	usb_link_init(&usb, fds[0]);
	bridge_fd = fds[1];
	usb.greeting = (struct bridge_greeting){ BRIDGE_LINK_VERSION, wire_cycle_types(), 16, "" };
	usb.batch_number = LAST_BATCH;

	cycles[0] = cycle_on(XPLORER_CYCLE_TX, sent, sizeof(sent), 0);
	cycles[1] = cycle_on(XPLORER_CYCLE_RX, received, sizeof(received), 0);
	cycles[2] = cycle_pause(1);
	return 0;
}

static int close_link(void **state __always_unused)
{
	usb_link_close(&usb);
	close(bridge_fd);
	return 0;
}

static void say(enum bridge_message type, uint32_t tag, const void *payload, size_t len)
{
	uint8_t frame[FRAME_MAX_SIZE];
	const ssize_t size = (ssize_t)frame_write(frame, type, tag, payload, len);

	expect(write(bridge_fd, frame, size) == size, "cannot write");
}

static const struct bridge_result stopped_in_rx = {
	.status = BRIDGE_TIMED_OUT,
	.count = 2,
	.cycles = { { 3, XPLORER_STAGE_COMPLETE, 0 }, { 2, XPLORER_STAGE_WITHIN, 1 } },
};

static void say_result(uint32_t number)
{
	say(BRIDGE_RESULT, number, &stopped_in_rx, BRIDGE_RESULT_SIZE(stopped_in_rx.count));
}

static int run(void)
{
	return usb_link_run(&usb, cycles, ARRAY_SIZE(cycles));
}

static void assert_stopped_in_rx(void)
{
	assert_int_equal(cycles[0].stage, XPLORER_STAGE_COMPLETE);
	assert_int_equal(cycles[1].stage, XPLORER_STAGE_WITHIN);
	assert_int_equal(cycles[1].done, 2);
	assert_int_equal(cycles[1].result, 1);
	assert_int_equal(cycles[2].stage, XPLORER_STAGE_UNTOUCHED);
}

TEST(a_failed_batch_tells_how_far_it_came)
{
	say(BRIDGE_INPUT, 0, "a", 1);
	say(BRIDGE_BUSY, THIS_BATCH, &(uint32_t){ 1 }, sizeof(uint32_t));
	say(BRIDGE_INPUT, 1, "b\0\0", 3);
	say_result(THIS_BATCH);

	assert_int_equal(run(), -ETIMEDOUT);
	assert_stopped_in_rx();
	assert_memory_equal(received, "ab\0\0", 4);
}

TEST(damage_fails_the_batch_and_keeps_its_progress)
{
	expect(write(bridge_fd, "x", 1) == 1, "cannot write");
	say_result(THIS_BATCH);

	assert_int_equal(run(), -EBADMSG);
	assert_stopped_in_rx();
}

TEST(input_that_is_missing_is_damage)
{
	say(BRIDGE_INPUT, 0, "ab", 2);
	say_result(THIS_BATCH);
	assert_int_equal(run(), -EBADMSG);
}

TEST(input_beyond_the_buffers_is_refused)
{
	say(BRIDGE_INPUT, 0, "abcde", 5);
	assert_int_equal(run(), -EPROTO);
}

TEST(the_result_of_an_earlier_batch_means_that_this_one_never_began)
{
	say_result(LAST_BATCH);
	assert_int_equal(run(), -EBADMSG);
	assert_int_equal(cycles[0].stage, XPLORER_STAGE_UNTOUCHED);
}

TEST(a_batch_that_does_not_fit_is_not_sent)
{
	usb.greeting.capacity = sizeof(sent) + sizeof(received) - 1;
	assert_int_equal(run(), -E2BIG);
	assert_int_equal(usb.outgoing_len, 0);
}

TEST(after_silence_the_next_link_recalls_the_progress)
{
	struct xplorer_cycle running[ARRAY_SIZE(cycles)];

	usb.silence_ms = 1;
	assert_int_equal(run(), -ETIME);
	assert_int_equal(cycles[0].stage, XPLORER_STAGE_RUNNING);
	memcpy(running, cycles, sizeof(cycles));
	usb.inherited = stopped_in_rx;

	/* The bridge was unplugged, or another program has used it. */
	usb_link_recall(&usb, cycles, ARRAY_SIZE(cycles));
	usb.inherited_number = THIS_BATCH + 1;
	usb_link_recall(&usb, cycles, ARRAY_SIZE(cycles));
	assert_memory_equal(cycles, running, sizeof(cycles));

	usb.inherited_number = THIS_BATCH;
	usb_link_recall(&usb, cycles, ARRAY_SIZE(cycles));
	assert_stopped_in_rx();

	memcpy(cycles, running, sizeof(cycles));
	usb.inherited_number = LAST_BATCH;
	usb_link_recall(&usb, cycles, ARRAY_SIZE(cycles));
	assert_int_equal(cycles[0].stage, XPLORER_STAGE_UNTOUCHED);
}

TEST(an_unplugged_bridge_has_come_at_least_as_far_as_it_said)
{
	struct xplorer_cycle running[ARRAY_SIZE(cycles)];

	say(BRIDGE_BUSY, THIS_BATCH, &(uint32_t){ 1 }, sizeof(uint32_t));
	shutdown(bridge_fd, SHUT_WR);
	assert_int_equal(run(), -ENODEV);

	/* Opening the port again runs batches of its own. */
	close_link(NULL);
	memcpy(running, cycles, sizeof(cycles));
	open_link(NULL);
	usb.batch_number = 7;
	say(BRIDGE_INPUT, 0, "ab\0\0", 4);
	say_result(8);
	assert_int_equal(run(), -ETIMEDOUT);

	memcpy(cycles, running, sizeof(cycles));
	usb_link_recall(&usb, cycles, ARRAY_SIZE(cycles));
	usb_link_recall(&usb, cycles + 1, ARRAY_SIZE(cycles) - 1);
	assert_int_equal(cycles[0].stage, XPLORER_STAGE_COMPLETE);
	assert_int_equal(cycles[0].done, sizeof(sent));
	assert_int_equal(cycles[1].stage, XPLORER_STAGE_RUNNING);
}

TEST(two_batches_under_way_each_get_their_own_result)
{
	static const struct bridge_result skipped = { .status = BRIDGE_SKIPPED };
	struct xplorer_cycle next = cycle_pause(1);

	assert_int_equal(usb_link_submit(&usb, cycles, ARRAY_SIZE(cycles), false), 0);
	assert_int_equal(usb_link_submit(&usb, &next, 1, true), 0);
	say(BRIDGE_INPUT, 0, "ab\0\0", 4);
	say_result(THIS_BATCH);
	say(BRIDGE_RESULT, THIS_BATCH + 1, &skipped, BRIDGE_RESULT_SIZE(0));

	assert_int_equal(usb_link_collect(&usb, cycles, ARRAY_SIZE(cycles)), -ETIMEDOUT);
	assert_stopped_in_rx();
	assert_int_equal(usb_link_collect(&usb, &next, 1), -ETIMEDOUT);
	assert_int_equal(next.stage, XPLORER_STAGE_UNTOUCHED);
}

/* A greeting for a dead daemon comes first, and then that of a later firmware. */
static void *greet_with_another_version(void *unused __always_unused)
{
	struct bridge_greeting greeting = { .link_version = BRIDGE_LINK_VERSION };
	struct frame_reader reader = { 0 };
	const uint8_t *at;
	uint8_t byte;

	do {
		at = &byte;
		if (read(bridge_fd, &byte, 1) != 1)
			return NULL;
	} while (frame_read(&reader, &at, at + 1) != FRAME_COMPLETE);

	say(BRIDGE_GREETING, reader.frame.header.tag - 1, &greeting, sizeof(greeting));
	greeting.link_version++;
	say(BRIDGE_GREETING, reader.frame.header.tag, &greeting, sizeof(greeting.link_version));
	return NULL;
}

TEST(another_version_of_the_link_is_refused)
{
	pthread_t bridge;

	expect(!pthread_create(&bridge, NULL, greet_with_another_version, NULL), "no thread");
	assert_int_equal(usb_link_greet(&usb), -EPROTONOSUPPORT);
	assert_int_equal(usb.greeting.link_version, BRIDGE_LINK_VERSION + 1);
	pthread_join(bridge, NULL);
}

#define ON_A_LINK(test) cmocka_unit_test_setup_teardown(test, open_link, close_link)

int main(void)
{
	const struct CMUnitTest tests[] = {
		ON_A_LINK(a_failed_batch_tells_how_far_it_came),
		ON_A_LINK(damage_fails_the_batch_and_keeps_its_progress),
		ON_A_LINK(input_that_is_missing_is_damage),
		ON_A_LINK(input_beyond_the_buffers_is_refused),
		ON_A_LINK(the_result_of_an_earlier_batch_means_that_this_one_never_began),
		ON_A_LINK(a_batch_that_does_not_fit_is_not_sent),
		ON_A_LINK(after_silence_the_next_link_recalls_the_progress),
		ON_A_LINK(an_unplugged_bridge_has_come_at_least_as_far_as_it_said),
		ON_A_LINK(two_batches_under_way_each_get_their_own_result),
		ON_A_LINK(another_version_of_the_link_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
