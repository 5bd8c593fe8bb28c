// SPDX-License-Identifier: GPL-2.0-or-later
/* A client and a daemon of different releases work together, or say why not. */
#include "tests/release/line.h"

#include "tests/support/daemon.h"

#include <sys/socket.h>
#include <unistd.h>

#define WELCOME "< 8001 1"

static struct xplorer *xp;
static int peer = -1;

/* Connects to a daemon that says these lines, whatever it is asked. */
static int connect_to(const char *const *lines)
{
	struct line line;
	char text[200];
	int pair[2] = { -1, -1 };

	xp = xplorer_new();
	expect(xp && !socketpair(AF_UNIX, SOCK_STREAM, 0, pair), "cannot make a handle");
	peer = pair[1];
	for (; *lines; lines++) {
		snprintf(text, sizeof(text), "%s", *lines);
		line_parse(&line, text);
		send_raw(peer, &line.m);
	}
	return xplorer_connect_fd(xp, pair[0], 0);
}

#define daemon_says(...) connect_to((const char *const[]){ __VA_ARGS__, NULL })

static int end(void **state)
{
	xplorer_free(xp);
	xp = NULL;
	close(peer);
	return end_daemon(state);
}

TEST(a_newer_client_that_still_speaks_this_version_is_served_in_it)
{
	struct message m = { MESSAGE_HELLO,
			     { [HELLO_MAGIC] = MESSAGE_MAGIC,
			       [HELLO_OLDEST_VERSION] = 1,
			       [HELLO_NEWEST_VERSION] = 9,
			       [HELLO_WORDS] = 77 },
			     "more",
			     5 };

	start_cart("state=menu");
	peer = connect_raw();
	send_raw(peer, &m);
	assert_true(receive_raw(peer, &m));
	assert_int_equal(m.type, MESSAGE_REPLY);
	assert_int_equal(m.word[HELLO_REPLY_VERSION], MESSAGE_VERSION);

	send_raw(peer, &(struct message){ .type = MESSAGE_INFO });
	assert_true(receive_raw(peer, &m));
	assert_string_equal(message_take_text(&m), "xplorer");
}

TEST(what_a_newer_program_asks_of_this_release_is_unsupported_and_names_the_cure)
{
	const int unsupported = XPLORER_ERR_UNSUPPORTED;
	const unsigned int flag = 1U << 30;
	struct xplorer_files *files;
	uint32_t word = 0;
	uint64_t value;

	start_cart("state=game");
	peer = -1;
	xp = connect_client(0);

#define assert_too_new(call)                                       \
	do {                                                       \
		assert_error(xp, call, unsupported, "not know");   \
		assert_contains(xplorer_error_hint(xp), "Update"); \
	} while (0)

	assert_too_new(xplorer_set_method(xp, 99));
	assert_too_new(xplorer_files_new(xp, ".", flag, &files));
	assert_too_new(xplorer_read(xp, FREE_RAM, &word, 4, flag));
	assert_too_new(xplorer_write(xp, FREE_RAM, &word, 4, flag));
	assert_too_new(xplorer_run_at(xp, FREE_RAM, &word, 4, flag));
	assert_too_new(xplorer_reboot(xp, flag));
	assert_too_new(xplorer_freeze(xp, flag));
	assert_too_new(xplorer_resume(xp, flag));
	assert_too_new(xplorer_subscribe(xp, flag));
	assert_too_new(xplorer_get_counter(xp, 99, &value));
	assert_too_new(xplorer_cheat_on(xp, NULL, "80020000 0063", XPLORER_FAMILY_ANY, flag));
	assert_too_new(xplorer_cheat_on(xp, NULL, "80020000 0063", 99, 0));
	assert_true(game_runs(xp));
}

TEST(a_daemon_with_no_version_in_common_is_quoted)
{
	assert_error(xp, daemon_says("< 8005 6 ; \"the daemon speaks 2\" \"Update the client.\""),
		     XPLORER_ERR_PROTOCOL, "the daemon speaks 2");
	assert_string_equal(xplorer_error_hint(xp), "Update the client.");
}

TEST(a_daemon_that_picks_a_version_that_was_not_offered_is_left)
{
	assert_error(xp, daemon_says("< 8001 2"), XPLORER_ERR_PROTOCOL, "does not talk like");
	assert_int_equal(xplorer_lock(xp), XPLORER_ERR_DISCONNECTED);
}

TEST(an_error_of_a_newer_daemon_keeps_its_number_and_its_words)
{
	assert_ok(xp, daemon_says(WELCOME, "< 8002 63 5 ; \"it is new\" \"Cope.\" \"more\""));
	assert_error(xp, xplorer_lock(xp), -99, "it is new");
	assert_string_equal(xplorer_error_hint(xp), "Cope.");
	assert_string_equal(xplorer_error_name(-99), "unknown");
}

TEST(a_newer_daemon_can_add_states_capabilities_words_and_texts)
{
	struct xplorer_info *info;

	assert_ok(xp,
		  daemon_says("< 8001 1 9 7", "< 8077 1 ; 00",
			      "< 8001 63 0 80000001 5 ; \"new\" \"9\" \"port\" \"kind\" \"more\""));
	assert_int_equal(xplorer_get_console(xp), 9);
	assert_ok(xp, xplorer_get_info(xp, &info));
	assert_string_equal(xplorer_state_name(xplorer_info_get_state(info)), "unknown");
	assert_int_equal(xplorer_info_get_capabilities(info), 0x80000001);
	assert_string_equal(xplorer_info_get_port_kind(info), "kind");
	xplorer_info_free(info);
}

TEST(what_only_a_playstation_has_is_not_tried_on_a_console_of_the_future)
{
	unsigned int width, height, depth;

	assert_ok(xp, daemon_says("< 8001 1 9", "< 8001 ; 00000000"));
	assert_error(xp, xplorer_vram_get_display(xp, &width, &height, &depth),
		     XPLORER_ERR_UNSUPPORTED, "video memory");
	assert_error(xp, xplorer_run(xp, "code", 4, 0), XPLORER_ERR_BAD_FILE, "are not known");
}

static void check_cheat(void *seen, const struct xplorer_cheat *cheat)
{
	assert_int_equal(cheat->size, sizeof(*cheat));
	assert_string_equal(cheat->name, "name");
	assert_string_equal(cheat->codes, cheat->id == 1 ? "codes" : "");
	++*(int *)seen;
}

TEST(an_item_with_more_or_fewer_fields_is_whole)
{
	int seen = 0;

	assert_ok(xp, daemon_says(WELCOME, "< 8003 1 1 1 7 ; \"name\" \"codes\" \"more\"",
				  "< 8003 2 ; \"name\"", "< 8001"));
	assert_ok(xp, xplorer_cheat_list(xp, check_cheat, &seen));
	assert_int_equal(seen, 2);
}

TEST(an_event_answers_only_the_getters_of_its_type)
{
	struct xplorer_event *event;

	assert_ok(xp, daemon_says(WELCOME, "< 8004 10000 1 2 3 4 ; 11223344"));
	assert_int_equal(xplorer_event_next(xp, &event), 1);
	assert_int_equal(xplorer_event_get_type(event), 0x10000);
	assert_int_equal(xplorer_event_get_state(event), 0);
	assert_int_equal(xplorer_event_get_stop(event), 0);
	assert_int_equal(xplorer_event_get_watch(event), 0);
	assert_int_equal(xplorer_event_get_value(event), 0);
	assert_int_equal(xplorer_event_get_address(event), 0);
	assert_int_equal(xplorer_event_get_register(event, 0), 0);
	xplorer_event_free(event);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(
			a_newer_client_that_still_speaks_this_version_is_served_in_it, end),
		cmocka_unit_test_teardown(
			what_a_newer_program_asks_of_this_release_is_unsupported_and_names_the_cure,
			end),
		cmocka_unit_test_teardown(a_daemon_with_no_version_in_common_is_quoted, end),
		cmocka_unit_test_teardown(
			a_daemon_that_picks_a_version_that_was_not_offered_is_left, end),
		cmocka_unit_test_teardown(an_error_of_a_newer_daemon_keeps_its_number_and_its_words,
					  end),
		cmocka_unit_test_teardown(
			a_newer_daemon_can_add_states_capabilities_words_and_texts, end),
		cmocka_unit_test_teardown(
			what_only_a_playstation_has_is_not_tried_on_a_console_of_the_future, end),
		cmocka_unit_test_teardown(an_item_with_more_or_fewer_fields_is_whole, end),
		cmocka_unit_test_teardown(an_event_answers_only_the_getters_of_its_type, end),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
