// SPDX-License-Identifier: GPL-2.0-or-later
/* A verified read, on a driver that now and then returns wrong bytes with a right checksum. */
#include "tests/support/turns.h"

#define LEN 16

static struct rig rig;
static struct client client;
static uint8_t sent[LEN], seen[LEN];

static const struct cart_ops *real_ops;
static uint32_t damaged_reads; /* a bit for each read, from the first */
static unsigned int reads;

/* Each damaged read is wrong in its own way. */
static int read_and_damage(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
			   uint32_t flags)
{
	const int err = real_ops->read(cart, address, buf, len, flags);

	if (damaged_reads & 1u << reads)
		buf[reads % LEN] ^= 0xff;
	reads++;
	return err;
}

static int read_verified(uint32_t damaged)
{
	struct cart_ops ops;
	int err;

	rig_open(&rig, "state=game");
	client_open(&client, &rig, XPLORER_METHOD_STOCK);
	fill_random(sent, LEN, 1);
	assert_done(&rig, client_write(&client, FREE_RAM, sent, LEN));

	real_ops = rig.cart->ops;
	ops = *real_ops;
	ops.read = read_and_damage;
	rig.cart->ops = &ops;
	damaged_reads = damaged;
	reads = 0;

	client.flags = XPLORER_TRANSFER_VERIFY;
	err = client_read(&client, FREE_RAM, seen, LEN);

	rig.cart->ops = real_ops;
	client_close(&client);
	rig_close(&rig);
	return err;
}

TEST(a_wrong_first_read_gives_way_to_two_that_agree)
{
	assert_int_equal(read_verified(1 << 0), 0);
	assert_memory_equal(seen, sent, LEN);
	assert_int_equal(reads, 3);
}

TEST(a_wrong_second_read_is_not_the_result)
{
	assert_int_equal(read_verified(1 << 1), 0);
	assert_memory_equal(seen, sent, LEN);
}

TEST(reads_that_never_agree_are_an_error)
{
	assert_int_equal(read_verified(UINT32_MAX), XPLORER_ERR_DAMAGED);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_wrong_first_read_gives_way_to_two_that_agree),
		cmocka_unit_test(a_wrong_second_read_is_not_the_result),
		cmocka_unit_test(reads_that_never_agree_are_an_error),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
