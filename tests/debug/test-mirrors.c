// SPDX-License-Identifier: GPL-2.0-or-later
/* A call and a watch above 2 MB, as a daemon's first request that names such an address. */
#include "tests/support/turns.h"

#include "daemon/debug/inside.h"

static struct rig rig;
static struct client client;

#define ask(type, ...) client_ask(&client, (struct message){ type, .word = { __VA_ARGS__ } })

static void open_console(unsigned int megabytes)
{
	rig_open(&rig, "state=game,ram=%u", megabytes);
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
}

static void close_console(void)
{
	client_close(&client);
	rig_close(&rig);
}

TEST(a_call_is_refused_in_a_mirror_of_its_stub_and_made_on_8_mb)
{
	static const uint32_t code[] = {
		0x3c088008, /* lui t0, 0x8008 */
		0x03e00008, /* jr  ra */
		0xad080000, /*  sw t0, 0(t0) */
	};
	const uint32_t address = WORKSPACE_START + PSX_RAM_SIZE;

	open_console(2);
	assert_int_equal(ask(MESSAGE_CALL, address), XPLORER_ERR_RANGE);
	close_console();

	open_console(8);
	assert_done(&rig, rig_write(&rig, address, code, sizeof(code)));
	assert_done(&rig, ask(MESSAGE_CALL, address));
	assert_true(rig_game_runs(&rig));
	assert_int_equal(sim_read_word(rig.sim, FREE_RAM), FREE_RAM);
	close_console();
}

static uint32_t watched;

/* The bytes are the end of an event. */
static void take_event(void *worker)
{
	struct outgoing_queue queue = STAILQ_HEAD_INITIALIZER(queue);
	struct outgoing *event;

	worker_collect(worker, &queue);
	event = STAILQ_FIRST(&queue);
	watched = message_get32(event->bytes + event->len - sizeof(watched));
	free(event);
}

static void watch_during_a_transfer(bool is_added_under_a_lock)
{
	static uint8_t bytes[KIB(256)];
	const uint32_t address = HELPER_BASE + PSX_RAM_SIZE, value = 0x12345678;
	struct worker *worker;
	struct client other;

	open_console(8);
	worker = client.session->worker;
	assert_done(&rig, rig_write(&rig, address, &value, sizeof(value)));
	client_join(&other, &client, XPLORER_METHOD_HELPER);

	if (is_added_under_a_lock)
		assert_done(&rig, holds_lock(other.session));
	assert_done(&rig, ask(MESSAGE_WATCH_ADD, address, sizeof(value), 100));
	if (is_added_under_a_lock)
		assert_done(&rig, holds_unlock(other.session));

	client_begin(&other, MESSAGE_READ, FREE_RAM, bytes, sizeof(bytes));
	while (!other.done)
		assert_int_equal(client_turn(&other), CART_AGAIN);

	watched = 0;
	worker->config.notify = take_event;
	call_hooks(worker, tick, worker, monotonic_ns());
	assert_int_equal(watched, value);

	client_close(&other);
	close_console();
}

TEST(a_watch_on_8_mb_does_not_get_the_bytes_that_the_helper_has_borrowed)
{
	watch_during_a_transfer(false);
	watch_during_a_transfer(true);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_call_is_refused_in_a_mirror_of_its_stub_and_made_on_8_mb),
		cmocka_unit_test(
			a_watch_on_8_mb_does_not_get_the_bytes_that_the_helper_has_borrowed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
