// SPDX-License-Identifier: GPL-2.0-or-later
/* What every cart's driver promises, as far as its capabilities go, through library and daemon. */
#include "tests/carts/rows.h"
#include "tests/support/daemon.h"

#define SIZE 20001

#define MEMORY (XPLORER_CAN_READ | XPLORER_CAN_WRITE)

#define for_each_row(row, needs)                 \
	for ((row) = rows; (row)->spec; (row)++) \
		if (((row)->can & (needs)) == (needs))

#define assert_row(xp, row, call, wanted)                                          \
	do {                                                                       \
		const int ret_ = (call);                                           \
		expect(ret_ == (wanted), "%s: %s gave %s: %s", (row)->spec, #call, \
		       xplorer_error_name(ret_), xplorer_error_message(xp));       \
	} while (0)

static struct xplorer *begin(const struct row *row, const char *faults)
{
	char port[400];
	int len;

	len = snprintf(port, sizeof(port), "sim:%s%s,memory=%s", row->spec, faults,
		       daemon_file("memory"));
	snprintf(port + len, sizeof(port) - len, ",stats=%s", daemon_file("stats"));
	start_daemon("--port", port, NULL);
	return connect_client(0);
}

static void end(struct xplorer *xp)
{
	xplorer_free(xp);
	stop_daemon();
}

static size_t read_result(const char *name, long offset, void *buf, size_t len)
{
	FILE *file = fopen(daemon_file(name), "r");

	expect(file && !fseek(file, offset, SEEK_SET), "no %s", name);
	len = fread(buf, 1, len, file);
	fclose(file);
	return len;
}

static void assert_console_has(const struct row *row, uint32_t offset, const void *bytes,
			       size_t len)
{
	static uint8_t seen[PROGRAM_SIZE];

	expect(read_result("memory", offset, seen, len) == len && !memcmp(seen, bytes, len),
	       "%s: the console has other bytes at %X", row->spec, offset);
}

static unsigned long statistic(const char *key)
{
	char text[4096] = "", quoted[40];
	const char *at;

	read_result("stats", 0, text, sizeof(text) - 1);
	snprintf(quoted, sizeof(quoted), "\"%s\":", key);
	at = strstr(text, quoted);
	expect(at, "no %s", key);
	return strtoul(at + strlen(quoted), NULL, 10);
}

static int run(struct xplorer *xp, const struct sample *sample, unsigned int flags)
{
	return sample->at ? xplorer_run_at(xp, sample->at, sample->file, sample->len, flags)
			  : xplorer_run(xp, sample->file, sample->len, flags);
}

/* The range begins and ends inside a word, whose other bytes must stay. */
static void round_trip(const struct row *row, const char *faults, unsigned int flags)
{
	static uint8_t sent[SIZE + 3], got[SIZE + 3];
	struct xplorer *xp = begin(row, faults);

	fill_random(sent, sizeof(sent), 1);
	assert_row(xp, row, xplorer_write(xp, row->ram, sent, 4, flags), 0);
	assert_row(xp, row, xplorer_write(xp, row->ram + SIZE - 1, sent + SIZE - 1, 4, flags), 0);
	fill_random(sent + 1, SIZE, 2);
	assert_row(xp, row, xplorer_write(xp, row->ram + 1, sent + 1, SIZE, flags), 0);

	memset(got, 0, sizeof(got));
	assert_row(xp, row, xplorer_read(xp, row->ram, got, 1, flags), 0);
	assert_row(xp, row, xplorer_read(xp, row->ram + 1, got + 1, SIZE + 2, flags), 0);
	expect(!memcmp(got, sent, sizeof(sent)), "%s: other bytes came back", row->spec);

	end(xp);
	if (row->ram_offset >= 0)
		assert_console_has(row, row->ram_offset, sent, sizeof(sent));
}

static void run_sample(const struct row *row, const char *faults)
{
	static struct sample sample;
	struct xplorer *xp = begin(row, faults);

	row->make_sample(&sample);
	assert_row(xp, row, run(xp, &sample, 0), 0);
	end(xp);
	assert_console_has(row, sample.offset, sample.bytes, PROGRAM_SIZE);
	expect(statistic("calls"), "%s: nothing was started", row->spec);
}

TEST(info_names_the_cart_and_lists_what_it_can_do)
{
	struct xplorer_info *info;
	const struct row *row;
	struct xplorer *xp;

	for_each_row(row, 0) {
		xp = begin(row, "");
		assert_row(xp, row, xplorer_get_info(xp, &info), 0);
		assert_string_equal(xplorer_info_get_cart(info), row->cart);
		assert_int_equal(xplorer_info_get_capabilities(info) & ROW_CAPABILITIES, row->can);
		xplorer_info_free(info);
		end(xp);
		expect(!statistic("stray_accesses"), "%s: another adapter was probed", row->spec);
	}
}

static int attempt(struct xplorer *xp, const struct row *row, enum xplorer_capability what)
{
	uint8_t bytes[128] = { 0 };

	switch (what) {
	case XPLORER_CAN_READ:
		return xplorer_read(xp, row->ram, bytes, 4, 0);
	case XPLORER_CAN_WRITE:
		return xplorer_write(xp, row->ram, bytes, 4, 0);
	case XPLORER_CAN_CALL:
		return xplorer_call(xp, row->ram);
	case XPLORER_CAN_FREEZE:
		return xplorer_freeze(xp, 0);
	case XPLORER_CAN_REBOOT:
		return xplorer_reboot(xp, 0);
	case XPLORER_CAN_CARDS:
		return xplorer_card_read(xp, 1, 0, bytes, 1);
	default:
		return xplorer_reboot(xp, XPLORER_REBOOT_HARD);
	}
}

TEST(what_a_cart_cannot_do_is_refused_in_one_clear_message)
{
	static const enum xplorer_capability deeds[] = { XPLORER_CAN_READ,	 XPLORER_CAN_WRITE,
							 XPLORER_CAN_CALL,	 XPLORER_CAN_FREEZE,
							 XPLORER_CAN_REBOOT,	 XPLORER_CAN_CARDS,
							 XPLORER_CAN_REBOOT_HARD };
	const struct row *row;
	struct xplorer *xp;
	size_t i;

	for_each_row(row, 0) {
		xp = begin(row, "");
		for (i = 0; i < ARRAY_SIZE(deeds); i++) {
			if (row->can & deeds[i])
				continue;
			assert_row(xp, row, attempt(xp, row, deeds[i]), XPLORER_ERR_UNSUPPORTED);
			assert_contains(xplorer_error_message(xp), "this cart cannot ");
			assert_true(*xplorer_error_hint(xp));
		}
		end(xp);
	}
}

TEST(bytes_come_back_as_they_were_written)
{
	const struct row *row;

	for_each_row(row, MEMORY)
		round_trip(row, "", 0);
}

TEST(a_program_arrives_whole_and_starts)
{
	const struct row *row;

	for_each_row(row, XPLORER_CAN_RUN)
		run_sample(row, "");
}

TEST(damaged_bytes_are_sent_again)
{
	const struct row *row;

	for_each_row(row, MEMORY) {
		round_trip(row, ",idle=off,noise=0.0002", XPLORER_TRANSFER_VERIFY);
		expect(statistic("damaged_bytes"), "%s: nothing was damaged", row->spec);
	}
	for_each_row(row, XPLORER_CAN_RUN) {
		/* It hangs after a wrong checksum: see tests/firmwares/test-xplorer64.c. */
		if (strcmp(row->cart, "xplorer64") != 0)
			run_sample(row, ",idle=off,noise=0.0001,seed=3");
	}
}

TEST(a_cable_that_damages_everything_gives_an_error)
{
	static uint8_t bytes[1000];
	const struct row *row;
	struct xplorer *xp;

	for_each_row(row, MEMORY) {
		xp = begin(row, ",idle=off,noise=0.5");
		fill_random(bytes, sizeof(bytes), 1);
		expect(xplorer_write(xp, row->ram, bytes, sizeof(bytes), XPLORER_TRANSFER_VERIFY) <
			       0,
		       "%s: the write passed", row->spec);
		end(xp);
	}
}

TEST(a_console_that_is_off_times_out)
{
	static struct sample sample;
	const struct row *row;
	struct xplorer *xp;

	for_each_row(row, XPLORER_CAN_RUN) {
		xp = begin(row, ",state=off");
		row->make_sample(&sample);
		assert_row(xp, row, run(xp, &sample, 0), XPLORER_ERR_NO_CONSOLE);
		end(xp);
	}
}

static void note_progress(void *stop, size_t done, size_t total __attribute__((unused)))
{
	*(bool *)stop = done;
}

static bool wants_stop(void *stop)
{
	return *(bool *)stop;
}

TEST(after_a_cancelled_transfer_the_cart_is_in_step)
{
	static uint8_t sent[KIB(64)], got[100];
	const struct row *row;
	struct xplorer *xp;
	bool stop;

	fill_random(sent, sizeof(sent), 1);
	for_each_row(row, MEMORY) {
		xp = begin(row, "");
		stop = false;
		xplorer_set_progress_handler(xp, note_progress, &stop);
		xplorer_set_cancel_handler(xp, wants_stop, &stop);
		assert_row(xp, row, xplorer_write(xp, row->ram, sent, sizeof(sent), 0),
			   XPLORER_ERR_CANCELLED);

		xplorer_set_cancel_handler(xp, NULL, NULL);
		assert_row(xp, row, xplorer_read(xp, row->ram, got, sizeof(got), 0), 0);
		assert_memory_equal(got, sent, sizeof(got));
		end(xp);
	}
}

static bool is_third_ask(void *asks)
{
	return ++*(int *)asks >= 3;
}

TEST(the_wait_for_a_console_can_be_cancelled)
{
	static struct sample sample;
	const struct row *row;
	struct xplorer *xp;
	int asks;

	for_each_row(row, XPLORER_CAN_RUN) {
		xp = begin(row, ",state=off");
		row->make_sample(&sample);
		asks = 0;
		xplorer_set_cancel_handler(xp, is_third_ask, &asks);
		assert_row(xp, row, run(xp, &sample, XPLORER_RUN_WAIT), XPLORER_ERR_CANCELLED);
		end(xp);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(info_names_the_cart_and_lists_what_it_can_do, end_daemon),
		cmocka_unit_test_teardown(what_a_cart_cannot_do_is_refused_in_one_clear_message,
					  end_daemon),
		cmocka_unit_test_teardown(bytes_come_back_as_they_were_written, end_daemon),
		cmocka_unit_test_teardown(a_program_arrives_whole_and_starts, end_daemon),
		cmocka_unit_test_teardown(damaged_bytes_are_sent_again, end_daemon),
		cmocka_unit_test_teardown(a_cable_that_damages_everything_gives_an_error,
					  end_daemon),
		cmocka_unit_test_teardown(a_console_that_is_off_times_out, end_daemon),
		cmocka_unit_test_teardown(after_a_cancelled_transfer_the_cart_is_in_step,
					  end_daemon),
		cmocka_unit_test_teardown(the_wait_for_a_console_can_be_cancelled, end_daemon),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
