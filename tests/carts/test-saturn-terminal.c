// SPDX-License-Identifier: GPL-2.0-or-later
/* A Saturn's terminal through noise. The test makes the polls, so a seed says what is damaged. */
#include "daemon/cart/terminal.h"
#include "tests/support/rig.h"

#include <libgen.h>
#include <limits.h>
#include <unistd.h>

#define LOAD_ADDRESS 0x06004000
#define MAX_POLLS    1000

#define GREETING "This is the Saturn. Type a line.\n"
#define LINE	 "Input Input Input Input Input Input Input Input Input Input Input Input \n"

static void run_echo(struct rig *rig)
{
	char self[PATH_MAX] = "", path[PATH_MAX];
	uint8_t code[KIB(4)];
	FILE *file;
	size_t len;

	expect(readlink("/proc/self/exe", self, sizeof(self) - 1) > 0, "no /proc");
	snprintf(path, sizeof(path), "%s/../../saturn-echo.bin", dirname(self));
	file = fopen(path, "r");
	expect(file, "no %s", path);
	len = fread(code, 1, sizeof(code), file);
	fclose(file);

	assert_done(rig, rig_run(rig, LOAD_ADDRESS, code, len, 0));
}

/* The line is typed after @quiet_polls. */
static void converse(unsigned int seed, unsigned int quiet_polls)
{
	const uint8_t *line = (const uint8_t *)LINE;
	struct terminal_news news = { 0 };
	char output[sizeof(GREETING LINE)] = "";
	uint64_t damaged;
	struct rig rig;
	size_t len = 0;

	rig_open(&rig, "cart=saturn,noise=0.002,seed=%u", seed);
	run_echo(&rig);
	damaged = sim_get_counters(rig.sim).damaged_bytes;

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

	assert_string_equal(output, GREETING LINE);
	assert_int_equal(news.status, strlen(LINE) - 1);
	assert_true(sim_get_counters(rig.sim).damaged_bytes > damaged);
	rig_close(&rig);
}

TEST(a_program_prints_reads_a_line_and_exits_through_noise)
{
	for (unsigned int seed = 1; seed <= 3; seed++)
		for (unsigned int quiet_polls = 0; quiet_polls < 4; quiet_polls++)
			converse(seed, quiet_polls);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_program_prints_reads_a_line_and_exits_through_noise),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
