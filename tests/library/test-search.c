// SPDX-License-Identifier: GPL-2.0-or-later
/* A search through the library, on consoles of both byte orders. */
#include "tests/support/daemon.h"

#define SATURN_RAM 0x06020000

static struct xplorer *xp;

static void open_cart(const char *port)
{
	start_daemon("--port", port, NULL);
	xp = connect_client(0);
}

static int close_cart(void **state)
{
	xplorer_free(xp);
	return end_daemon(state);
}

/* Of three halfwords at @address. */
static struct xplorer_search *start_with(uint32_t address, const char *bytes)
{
	struct xplorer_search *search;

	assert_ok(xp, xplorer_write(xp, address, bytes, 6, 0));
	assert_ok(xp, xplorer_search_start(xp, address, 6, 2, &search));
	assert_int_equal(xplorer_search_get_hit_count(search), 3);
	return search;
}

static void assert_cheat(const struct xplorer_search *search, uint32_t value, const char *expected)
{
	char *codes;

	assert_ok(xp, xplorer_search_make_cheat(xp, search, 0, value, &codes));
	assert_string_equal(codes, expected);
	free(codes);
}

TEST(a_search_is_narrowed_stored_and_undone_without_a_connection)
{
	struct xplorer *offline = xplorer_new();
	struct xplorer_search *search, *copy;
	size_t len;
	void *file;

	open_cart("sim:state=game");
	search = start_with(FREE_RAM, "\3\0\3\0\0\3");
	assert_ok(xp, xplorer_write(xp, FREE_RAM + 2, "\2\0\0\2", 4, 0));
	assert_ok(xp, xplorer_search_narrow(xp, search, XPLORER_SEARCH_DIFFERENCE, -1));
	assert_int_equal(xplorer_search_get_hit_count(search), 1);
	assert_int_equal(xplorer_search_get_hit_address(search, 0), FREE_RAM + 2);
	assert_int_equal(xplorer_search_get_hit_value(search, 0), 2);
	assert_int_equal(xplorer_search_get_hit_address(search, 1), 0);
	assert_cheat(search, 99, "80080002 0063\n");
	await_game(xp);

	assert_ok(offline, xplorer_search_save(offline, search, &file, &len));
	assert_error(offline, xplorer_search_load(offline, file, len - 1, &copy),
		     XPLORER_ERR_BAD_FILE, "damaged");
	assert_ok(offline, xplorer_search_load(offline, file, len, &copy));
	assert_int_equal(xplorer_search_get_step_count(copy), 1);
	assert_ok(offline, xplorer_search_undo(offline, copy));
	assert_int_equal(xplorer_search_get_hit_value(copy, 2), 0x300);
	assert_error(offline, xplorer_search_undo(offline, copy), XPLORER_ERR_INVALID, "no step");

	free(file);
	xplorer_search_free(copy);
	xplorer_search_free(search);
	xplorer_free(offline);
}

TEST(a_saturn_is_searched_high_byte_first_and_gets_its_own_codes)
{
	struct xplorer_search *search;

	open_cart("sim:cart=saturn,state=game");
	search = start_with(SATURN_RAM, "\3\0\0\3\0\0");
	assert_int_equal(xplorer_search_get_console(search), XPLORER_CONSOLE_SATURN);
	assert_ok(xp, xplorer_search_narrow(xp, search, XPLORER_SEARCH_EQUAL, 3));
	assert_int_equal(xplorer_search_get_hit_count(search), 1);
	assert_cheat(search, 99, "16020002 0063\n");
	xplorer_search_free(search);

	assert_ok(xp, xplorer_search_start(xp, SATURN_RAM, 4, 4, &search));
	assert_int_equal(xplorer_search_get_hit_value(search, 0), 0x03000003);
	assert_cheat(search, 0x12345678, "16020000 1234\n16020002 5678\n");
	xplorer_search_free(search);

	assert_ok(xp, xplorer_search_start(xp, 0x20200001, 1, 1, &search));
	assert_cheat(search, 7, "30200001 0007\n");
	xplorer_search_free(search);
}

static void note_progress(void *started, size_t done, size_t total)
{
	(void)done;
	(void)total;
	*(bool *)started = true;
}

static bool read_flag(void *flag)
{
	return *(bool *)flag;
}

TEST(a_cancelled_step_leaves_the_search_alone_and_the_console_free)
{
	struct xplorer_search *search;
	struct xplorer *other;
	bool started = false;

	open_cart("sim:state=game");
	search = start_with(FREE_RAM, "\1\0\2\0\3\0");
	xplorer_set_progress_handler(xp, note_progress, &started);
	xplorer_set_cancel_handler(xp, read_flag, &started);
	assert_int_equal(xplorer_search_narrow(xp, search, XPLORER_SEARCH_CHANGED, 0),
			 XPLORER_ERR_CANCELLED);
	assert_int_equal(xplorer_search_get_step_count(search), 0);
	assert_int_equal(xplorer_search_get_hit_count(search), 3);

	xplorer_set_cancel_handler(xp, NULL, NULL);
	assert_int_equal(xplorer_unlock(xp), XPLORER_ERR_INVALID);
	other = connect_client(0);
	await_game(other);
	xplorer_free(other);
	xplorer_search_free(search);
}

TEST(bad_arguments_are_refused)
{
	struct xplorer_search *search;
	char *codes;

	open_cart("sim:");
	assert_int_equal(xplorer_search_start(xp, FREE_RAM, 6, 0, &search), XPLORER_ERR_INVALID);
	assert_int_equal(xplorer_search_start(xp, FREE_RAM, 6, 4, &search), XPLORER_ERR_INVALID);
	assert_int_equal(xplorer_search_start(xp, FREE_RAM + 1, 6, 2, &search),
			 XPLORER_ERR_INVALID);

	search = start_with(FREE_RAM, "\1\0\2\0\3\0");
	assert_int_equal(xplorer_search_narrow(xp, search, 8, 0), XPLORER_ERR_UNSUPPORTED);
	assert_error(xp, xplorer_search_make_cheat(xp, search, 3, 0, &codes), XPLORER_ERR_INVALID,
		     "no hit");
	assert_error(xp, xplorer_search_make_cheat(xp, search, 0, 0x10000, &codes),
		     XPLORER_ERR_INVALID, "16 bits");
	xplorer_search_free(search);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(
			a_search_is_narrowed_stored_and_undone_without_a_connection, close_cart),
		cmocka_unit_test_teardown(
			a_saturn_is_searched_high_byte_first_and_gets_its_own_codes, close_cart),
		cmocka_unit_test_teardown(
			a_cancelled_step_leaves_the_search_alone_and_the_console_free, close_cart),
		cmocka_unit_test_teardown(bad_arguments_are_refused, close_cart),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
