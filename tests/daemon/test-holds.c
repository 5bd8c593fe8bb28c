// SPDX-License-Identifier: GPL-2.0-or-later
/* What a client holds, and what is left of it afterwards. The test hands out the turns. */
#include "tests/support/turns.h"

#include "daemon/core/session.h"

static const struct message lock = { .type = MESSAGE_LOCK };

TEST(a_lock_that_has_run_out_keeps_nobody_out_even_if_the_worker_was_late)
{
	struct client holder, other;
	uint8_t bytes[4];
	struct rig rig;

	rig_open(&rig, "state=menu");
	client_open(&holder, &rig, XPLORER_METHOD_AUTO);
	client_join(&other, &holder, XPLORER_METHOD_AUTO);
	assert_done(&rig, client_ask(&holder, lock));
	assert_int_equal(client_read(&other, FREE_RAM, bytes, sizeof(bytes)), XPLORER_ERR_BUSY);

	holder.session->worker->config.lock_time_ns = 1;
	holder.session->heard_ns--;
	assert_done(&rig, client_read(&other, FREE_RAM, bytes, sizeof(bytes)));
	assert_int_equal(client_read(&holder, FREE_RAM, bytes, sizeof(bytes)), XPLORER_ERR_LIMIT);

	client_close(&other);
	client_close(&holder);
	rig_close(&rig);
}

/* Work on the flash holds the console as a transfer does, so the read counts as a later piece. */
TEST(a_read_is_not_blamed_for_a_reset_that_followed_an_earlier_transfer)
{
	struct client client;
	uint8_t bytes[4];
	struct rig rig;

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
		cmocka_unit_test(
			a_lock_that_has_run_out_keeps_nobody_out_even_if_the_worker_was_late),
		cmocka_unit_test(
			a_read_is_not_blamed_for_a_reset_that_followed_an_earlier_transfer),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
