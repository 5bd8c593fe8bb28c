// SPDX-License-Identifier: GPL-2.0-or-later
/* The terminals of the Saturn and the N64. The test makes the polls, so a seed says what is
 * damaged. */
#include "daemon/cart/terminal.h"
#include "tests/support/rig.h"

#include <libgen.h>
#include <limits.h>
#include <unistd.h>

#define MAX_POLLS 1000

#define LINE "Input Input Input Input Input Input Input Input Input Input Input Input \n"

struct echo {
	const char *cart, *file, *greeting;
	uint32_t address;
};

static const struct echo saturn = { "saturn", "saturn-echo.bin",
				    "This is the Saturn. Type a line.\n", 0x06004000 };
static const struct echo n64 = { "xplorer64", "n64-echo.bin", "This is the N64. Type a line.\n",
				 0x80210000 };

static struct rig rig;
static uint8_t code[KIB(16)];

static size_t read_code(const struct echo *echo)
{
	char self[PATH_MAX] = "", path[PATH_MAX];
	FILE *file;
	size_t len;

	expect(readlink("/proc/self/exe", self, sizeof(self) - 1) > 0, "no /proc");
	snprintf(path, sizeof(path), "%s/../../%s", dirname(self), echo->file);
	file = fopen(path, "r");
	expect(file, "no %s", path);
	len = fread(code, 1, sizeof(code), file);
	fclose(file);
	return len;
}

/* Polls come between the turns of a run too. */
static void run_code(uint32_t address, size_t len)
{
	struct terminal_news news;
	int ret = rig_run(&rig, address, code, len, 0);

	while (ret == CART_AGAIN) {
		assert_done(&rig, rig.cart->ops->poll_terminal(rig.cart, NULL, &news));
		ret = rig.cart->ops->run_start(rig.cart, address, 0, 0);
	}
	assert_done(&rig, ret);
}

static void start(const struct echo *echo, unsigned int seed)
{
	rig_open(&rig, "cart=%s,seed=%u", echo->cart, seed);
	run_code(echo->address, read_code(echo));
}

/* The line is typed after @quiet_polls. */
static void converse(const char *greeting, unsigned int quiet_polls)
{
	const uint8_t *line = (const uint8_t *)LINE;
	struct terminal_news news = { 0 };
	char output[200] = "", expected[sizeof(output)];
	size_t len = 0;

	for (unsigned int polls = 0; !news.has_exited; polls++) {
		const uint8_t *input = NULL;

		expect(polls < MAX_POLLS, "%s: the program does not exit", rig.spec);
		if (polls >= quiet_polls && *line)
			input = line;
		assert_done(&rig, rig.cart->ops->poll_terminal(rig.cart, input, &news));

		expect(len + news.len < sizeof(output), "%s: too much output", rig.spec);
		memcpy(output + len, news.output, news.len);
		len += news.len;
		line += news.took_input;
	}

	snprintf(expected, sizeof(expected), "%s" LINE, greeting);
	assert_string_equal(output, expected);
	assert_int_equal(news.status, strlen(LINE) - 1);
}

static void converse_through_noise(const struct echo *echo)
{
	for (unsigned int seed = 1; seed <= 3; seed++) {
		for (unsigned int quiet_polls = 0; quiet_polls < 4; quiet_polls++) {
			start(echo, seed);
			rig_faults(&rig, "noise=0.002");
			converse(echo->greeting, quiet_polls);
			assert_true(sim_get_counters(rig.sim).damaged_bytes > 0);
			rig_close(&rig);
		}
	}
}

TEST(a_program_prints_reads_a_line_and_exits_through_noise)
{
	converse_through_noise(&saturn);
	converse_through_noise(&n64);
}

TEST(an_n64_program_waits_a_second_for_a_terminal_and_finds_a_later_one)
{
	start(&n64, 1);
	sim_idle(rig.sim, 500 * NS_PER_MS);
	converse(n64.greeting, 0);

	run_code(n64.address, read_code(&n64));
	sim_idle(rig.sim, 1500 * NS_PER_MS);
	converse("", 0);
	assert_done(&rig, rig_info(&rig));
	rig_close(&rig);
}

TEST(polls_disturb_neither_an_xplorer64_s_upload_nor_its_helper)
{
	struct terminal_news news;
	uint8_t byte;

	rig_open(&rig, "cart=xplorer64");
	read_code(&n64);
	run_code(n64.address, sizeof(code));
	converse(n64.greeting, 0);

	for (int i = 0; i < 3; i++) {
		assert_done(&rig, rig_read(&rig, n64.address, &byte, 1, 0));
		assert_int_equal(byte, code[0]);
		assert_done(&rig, rig.cart->ops->poll_terminal(rig.cart, NULL, &news));
	}
	assert_int_equal(sim_get_counters(rig.sim).calls, 2);
	assert_int_equal(rig.cart->retries, 0);
	rig_close(&rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_program_prints_reads_a_line_and_exits_through_noise),
		cmocka_unit_test(
			an_n64_program_waits_a_second_for_a_terminal_and_finds_a_later_one),
		cmocka_unit_test(polls_disturb_neither_an_xplorer64_s_upload_nor_its_helper),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
