// SPDX-License-Identifier: GPL-2.0-or-later
/* How holds are counted, and what is left of them afterwards. The test hands out the turns. */
#include "tests/support/turns.h"

#include "daemon/core/session.h"

static const struct message lock = { .type = MESSAGE_LOCK };

static struct rig rig;
static struct client client;

static int ask(uint16_t type, uint32_t flags)
{
	return client_ask(&client, (struct message){ type, .word = { flags } });
}

static void open_game(void)
{
	rig_open(&rig, "state=game");
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
}

static void close_game(void)
{
	client_close(&client);
	rig_close(&rig);
}

TEST(the_lock_after_the_last_is_refused_and_not_counted)
{
	open_game();
	for (int i = 0; i < LIMIT_NESTING; i++)
		assert_done(&rig, ask(MESSAGE_LOCK, 0));
	assert_int_equal(ask(MESSAGE_LOCK, 0), XPLORER_ERR_LIMIT);

	for (int i = 0; i < LIMIT_NESTING; i++)
		assert_done(&rig, ask(MESSAGE_UNLOCK, 0));
	assert_int_equal(ask(MESSAGE_UNLOCK, 0), XPLORER_ERR_INVALID);
	close_game();
}

TEST(a_reboot_ends_a_freeze_of_either_kind)
{
	for (uint32_t flags = 0; flags <= XPLORER_FREEZE_SHARED; flags++) {
		open_game();
		assert_done(&rig, ask(MESSAGE_FREEZE, flags));
		assert_done(&rig, ask(MESSAGE_REBOOT, 0));

		assert_done(&rig, ask(MESSAGE_FREEZE, 0));
		assert_true(sim_get_state(rig.sim).frozen);
		assert_done(&rig, ask(MESSAGE_RESUME, 0));
		assert_false(sim_get_state(rig.sim).frozen);
		close_game();
	}
}

/* The simulator is asked, and not the daemon: any request would thaw the console by itself. */
TEST(a_client_that_dies_frozen_leaves_the_game_running)
{
	struct client other;

	for (int locks = 0; locks <= 1; locks++) {
		open_game();
		client_join(&other, &client, XPLORER_METHOD_AUTO);
		assert_done(&rig, ask(MESSAGE_FREEZE, 0));
		if (locks)
			assert_done(&rig, ask(MESSAGE_LOCK, 0));
		assert_false(rig_game_runs(&rig));

		client_close(&client);
		assert_true(rig_game_runs(&rig));
		client_close(&other);
		rig_close(&rig);
	}
}

TEST(a_client_that_dies_between_two_pieces_leaves_the_game_running)
{
	const struct message piece = { MESSAGE_READ, .word = { [MEMORY_ADDRESS] = FREE_RAM,
							       [MEMORY_LENGTH] = 4,
							       [MEMORY_REMAINING] = KIB(64) } };

	open_game();
	assert_done(&rig, client_ask(&client, piece));
	assert_false(rig_game_runs(&rig));

	client_close(&client);
	assert_true(rig_game_runs(&rig));
	rig_close(&rig);
}

TEST(a_lock_that_has_run_out_keeps_nobody_out_even_if_the_worker_was_late)
{
	struct client holder, other;
	uint8_t bytes[4];

	rig_open(&rig, "state=menu");
	client_open(&holder, &rig, XPLORER_METHOD_AUTO);
	client_join(&other, &holder, XPLORER_METHOD_AUTO);
	assert_done(&rig, client_ask(&holder, lock));
	assert_int_equal(client_read(&other, FREE_RAM, bytes, sizeof(bytes)), XPLORER_ERR_BUSY);

	holder.session->worker->config.lock_time_ns = 1;
	holder.session->last_request_ns--;
	assert_done(&rig, client_read(&other, FREE_RAM, bytes, sizeof(bytes)));
	assert_int_equal(client_read(&holder, FREE_RAM, bytes, sizeof(bytes)), XPLORER_ERR_LIMIT);

	client_close(&other);
	client_close(&holder);
	rig_close(&rig);
}

/* Work on the flash holds the console as a transfer does, so the read counts as a later piece. */
TEST(a_read_is_not_blamed_for_a_reset_that_followed_an_earlier_transfer)
{
	uint8_t bytes[4];

	rig_open(&rig, "state=menu");
	client_open(&client, &rig, XPLORER_METHOD_AUTO);
	assert_done(&rig, client_read(&client, FREE_RAM, bytes, sizeof(bytes)));
	rig.cart->resets++;

	assert_done(&rig, client_ask(&client, lock));
	assert_done(&rig, client_ask(&client, (struct message){ .type = MESSAGE_FLASH_INFO }));
	assert_done(&rig, client_read(&client, FREE_RAM, bytes, sizeof(bytes)));
	client_close(&client);
	rig_close(&rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_lock_after_the_last_is_refused_and_not_counted),
		cmocka_unit_test(a_reboot_ends_a_freeze_of_either_kind),
		cmocka_unit_test(a_client_that_dies_frozen_leaves_the_game_running),
		cmocka_unit_test(a_client_that_dies_between_two_pieces_leaves_the_game_running),
		cmocka_unit_test(
			a_lock_that_has_run_out_keeps_nobody_out_even_if_the_worker_was_late),
		cmocka_unit_test(
			a_read_is_not_blamed_for_a_reset_that_followed_an_earlier_transfer),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
