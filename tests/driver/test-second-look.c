// SPDX-License-Identifier: GPL-2.0-or-later
/* Each rule of the second look, on a driver whose chunks go wrong with a right checksum. */
#include "tests/support/turns.h"

#define LEN	  64
#define ELSEWHERE (FREE_RAM + KIB(4))

static struct rig rig;
static struct client client;
static uint8_t sent[LEN], seen[LEN];

static const struct cart_ops *real_ops;
static struct cart_ops ops;

/* Each has a bit for each read or write, from the first. */
static struct troubles {
	uint32_t wrong_reads, changed_reads, wrong_writes, misplaced_writes;
	uint32_t strayed_writes; /* their first try has gone to the chunk before */
} troubles;
static unsigned int reads, writes;

/* Wrong reads are all wrong in the same way, and changed ones each in its own. */
static int troubled_read(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
			 uint32_t flags)
{
	const int err = real_ops->read(cart, address, buf, len, flags);

	if (troubles.wrong_reads & 1U << reads)
		buf[0] ^= 1;
	if (troubles.changed_reads & 1U << reads)
		buf[1] += reads + 1;
	reads++;
	return err;
}

static int troubled_write(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	uint8_t bytes[LEN];

	*len = MIN(*len, LEN);
	memcpy(bytes, buf, *len);
	if (troubles.strayed_writes & 1U << writes) {
		sim_write_ram(rig.sim, address - LEN, bytes, *len);
		cart->retries++;
	}
	if (troubles.wrong_writes & 1U << writes)
		bytes[0] ^= 1;
	if (troubles.misplaced_writes & 1U << writes)
		address = ELSEWHERE;
	writes++;
	return real_ops->write(cart, address, bytes, len);
}

static void begin(const char *spec, enum xplorer_method method, struct troubles planned)
{
	rig_open(&rig, "%s", spec);
	client_open(&client, &rig, method);
	fill_random(sent, LEN, 1);

	real_ops = rig.cart->ops;
	ops = *real_ops;
	ops.read = troubled_read;
	ops.write = troubled_write;
	rig.cart->ops = &ops;
	troubles = planned;
	reads = 0;
	writes = 0;
}

static void end(void)
{
	rig.cart->ops = real_ops;
	client_close(&client);
	rig_close(&rig);
}

static void expect_right_read(unsigned int read_count)
{
	sim_write_ram(rig.sim, FREE_RAM, sent, LEN);
	assert_done(&rig, client_read(&client, FREE_RAM, seen, LEN));
	assert_memory_equal(seen, sent, LEN);
	assert_int_equal(reads, read_count);
}

TEST(a_read_takes_two_copies_in_one_frame)
{
	uint32_t counter;

	begin("state=game", XPLORER_METHOD_AUTO, (struct troubles){ 0 });
	counter = sim_get_layout(rig.sim).frame_counter;
	assert_done(&rig, client_read(&client, counter, seen, 4));
	assert_int_equal(reads, 2);
	assert_true(rig_game_runs(&rig));
	end();
}

TEST(a_wrong_copy_gives_way)
{
	for (unsigned int wrong = 0; wrong < 2; wrong++) {
		begin("", XPLORER_METHOD_AUTO, (struct troubles){ .wrong_reads = 1U << wrong });
		expect_right_read(3);
		end();
	}
}

TEST(after_an_error_two_equal_copies_are_not_enough)
{
	begin("", XPLORER_METHOD_AUTO, (struct troubles){ .wrong_reads = 0x3 });
	rig.cart->retries++;
	expect_right_read(5);
	end();
}

TEST(memory_that_keeps_changing_is_no_error)
{
	begin("", XPLORER_METHOD_AUTO, (struct troubles){ .changed_reads = UINT32_MAX });
	assert_done(&rig, client_read(&client, FREE_RAM, seen, LEN));
	assert_int_equal(seen[1], reads);
	assert_int_equal(rig.cart->line.unchecked, 0);
	end();
}

TEST(damaged_data_is_written_again)
{
	begin("", XPLORER_METHOD_AUTO, (struct troubles){ .wrong_writes = 0x3 });
	assert_done(&rig, client_write(&client, FREE_RAM, sent, LEN));
	sim_read_ram(rig.sim, FREE_RAM, seen, LEN);
	assert_memory_equal(seen, sent, LEN);
	assert_int_equal(rig.cart->line.damaged_writes, 1);
	end();
}

TEST(a_write_that_lands_elsewhere_fails_and_is_not_repeated)
{
	begin("", XPLORER_METHOD_AUTO, (struct troubles){ .misplaced_writes = 1 });
	assert_int_equal(client_write(&client, FREE_RAM, sent, LEN), XPLORER_ERR_DAMAGED);
	assert_contains(rig.cart->fault.next, "landed elsewhere");
	assert_int_equal(writes, 1);
	end();
}

TEST(a_damaged_try_that_lands_on_an_earlier_chunk_fails_the_write)
{
	uint8_t bytes[2 * LEN];

	begin("", XPLORER_METHOD_AUTO, (struct troubles){ .strayed_writes = 1 << 1 });
	fill_random(bytes, sizeof(bytes), 2);
	assert_int_equal(client_write(&client, FREE_RAM, bytes, sizeof(bytes)),
			 XPLORER_ERR_DAMAGED);
	assert_contains(rig.cart->fault.what, "changed after they were written");
	end();
}

TEST(only_a_console_that_runs_may_undo_a_write)
{
	const struct troubles undone = { .wrong_writes = UINT32_MAX };

	begin("cart=saturn", XPLORER_METHOD_AUTO, undone);
	assert_done(&rig, client_write(&client, 0x06080000, sent, LEN));
	end();

	begin("state=game", XPLORER_METHOD_AUTO, undone);
	assert_int_equal(client_write(&client, FREE_RAM, sent, LEN), XPLORER_ERR_DAMAGED);
	end();
}

TEST(what_gets_no_second_look_is_counted_after_an_error)
{
	begin("", XPLORER_METHOD_STOCK, (struct troubles){ 0 });
	expect_right_read(1);
	assert_int_equal(rig.cart->line.unchecked, 0);

	rig.cart->retries++;
	expect_right_read(2);
	assert_int_equal(rig.cart->line.unchecked, 1);

	client.method = XPLORER_METHOD_AUTO;
	assert_done(&rig, client_read(&client, 0x1f801074, seen, 1));
	assert_int_equal(reads, 3);
	assert_int_equal(rig.cart->line.unchecked, 2);
	end();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_read_takes_two_copies_in_one_frame),
		cmocka_unit_test(a_wrong_copy_gives_way),
		cmocka_unit_test(after_an_error_two_equal_copies_are_not_enough),
		cmocka_unit_test(memory_that_keeps_changing_is_no_error),
		cmocka_unit_test(damaged_data_is_written_again),
		cmocka_unit_test(a_write_that_lands_elsewhere_fails_and_is_not_repeated),
		cmocka_unit_test(a_damaged_try_that_lands_on_an_earlier_chunk_fails_the_write),
		cmocka_unit_test(only_a_console_that_runs_may_undo_a_write),
		cmocka_unit_test(what_gets_no_second_look_is_counted_after_an_error),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
