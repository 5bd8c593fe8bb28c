// SPDX-License-Identifier: GPL-2.0-or-later
/* How locks and freezes are counted, in modelled time. */
#include "tests/support/turns.h"

#include "daemon/base/limits.h"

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

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_lock_after_the_last_is_refused_and_not_counted),
		cmocka_unit_test(a_reboot_ends_a_freeze_of_either_kind),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
