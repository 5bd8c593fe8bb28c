// SPDX-License-Identifier: GPL-2.0-or-later
/* The PCdrv calls, with the arguments that no well-behaved program of ours passes. */
#include "tests/library/peer.h"

#define PC_OPEN	 0x103
#define PC_CLOSE 0x104
#define PC_READ	 0x105
#define PC_LSEEK 0x107

static struct peer peer;
static struct xplorer_files *files;
static uint32_t program;

static void serve_folder(void)
{
	FILE *file = fopen(daemon_file("ten"), "w");

	expect(file && fputs("0123456789", file) >= 0 && !fclose(file), "no file");
	peer = peer_open();
	assert_ok(peer.xp, xplorer_files_new(peer.xp, daemon_file(""), 0, &files));
}

static void close_folder(void)
{
	xplorer_files_free(files);
	peer_close(&peer);
	end_daemon(NULL);
}

/* Returns what the program gets in v1. With @name, the call is expected to fetch it. */
static int call(uint32_t code, uint32_t a1, uint32_t a2, uint32_t a3, const char *name)
{
	const uint32_t registers[8] = { [5] = htole32(a1), htole32(a2), htole32(a3) };
	struct xplorer_event *event;
	struct message answer;
	char memory[64] = "";
	int err;

	peer_send(&peer, MESSAGE_EVENT,
		  .word = { [EVENT_TYPE] = XPLORER_EVENT_FILE,
			    [FILE_EVENT_PROGRAM] = program,
			    [FILE_EVENT_CODE] = code,
			    [FILE_EVENT_CALL] = 1 },
		  .bytes = registers, .len = sizeof(registers));
	assert_int_equal(xplorer_event_next(peer.xp, &event), 1);

	peer_send(&peer, MESSAGE_REPLY);
	if (name) {
		snprintf(memory, sizeof(memory), "%s", name);
		peer_send(&peer, MESSAGE_REPLY, .bytes = memory, .len = sizeof(memory));
	}
	peer_send(&peer, MESSAGE_REPLY);
	err = xplorer_files_serve(peer.xp, files, event);
	xplorer_event_free(event);

	peer_expect(&peer, MESSAGE_FILE_ANSWER);
	if (name)
		peer_expect(&peer, MESSAGE_READ);
	answer = peer_expect(&peer, MESSAGE_FILE_ANSWER);
	assert_int_equal(err, answer.word[FILE_ANSWER_V0] ? XPLORER_ERR_FILE_REFUSED : 0);
	return answer.word[FILE_ANSWER_V1];
}

static int open_ten(void)
{
	return call(PC_OPEN, FREE_RAM, 0, 0, "ten");
}

static int seek(int handle, int offset, int origin)
{
	return call(PC_LSEEK, handle, offset, origin, NULL);
}

#define assert_refused(call, words) assert_error(peer.xp, call, -1, words)

TEST(a_program_seeks_both_ways_but_not_before_the_start)
{
	int handle;

	serve_folder();
	handle = open_ten();
	assert_int_equal(seek(handle, -3, SEEK_END), 7);
	assert_int_equal(seek(handle, -2, SEEK_CUR), 5);
	assert_refused(seek(handle, -6, SEEK_CUR), "no such position");
	assert_refused(seek(handle, 0, 3), "no such position");
	assert_int_equal(seek(handle, 1, SEEK_CUR), 6);
	close_folder();
}

TEST(the_file_after_the_last_is_refused_until_one_is_closed)
{
	serve_folder();
	for (int i = 0; i < 64; i++)
		assert_int_equal(open_ten(), 3 + i);
	assert_refused(open_ten(), "64 open files");

	assert_int_equal(call(PC_CLOSE, 20, 0, 0, NULL), 0);
	assert_refused(call(PC_CLOSE, 20, 0, 0, NULL), "handle 20");
	assert_int_equal(open_ten(), 20);
	close_folder();
}

TEST(a_program_does_not_inherit_the_files_of_the_one_before)
{
	int handle;

	serve_folder();
	handle = open_ten();
	program++;
	assert_refused(seek(handle, 0, SEEK_SET), "no open file");
	close_folder();
}

TEST(a_call_that_makes_no_sense_fails_and_the_program_goes_on)
{
	serve_folder();
	assert_refused(call(0x108, 0, 0, 0, NULL), "108h");
	assert_refused(call(PC_OPEN, FREE_RAM, 3, 0, NULL), "mode 3");
	assert_refused(call(PC_READ, 2, 1, FREE_RAM, NULL), "handle 2");
	assert_refused(call(PC_READ, open_ten(), -1, FREE_RAM, NULL), "more than a console holds");
	close_folder();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_program_seeks_both_ways_but_not_before_the_start),
		cmocka_unit_test(the_file_after_the_last_is_refused_until_one_is_closed),
		cmocka_unit_test(a_program_does_not_inherit_the_files_of_the_one_before),
		cmocka_unit_test(a_call_that_makes_no_sense_fails_and_the_program_goes_on),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
