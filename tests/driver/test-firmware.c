// SPDX-License-Identifier: GPL-2.0-or-later
/* Telling firmwares apart, their commands, and carts that another tool left behind. */
#include "tests/support/rig.h"

#include "daemon/cart/xplorer/firmware/stock/commands.h"

static size_t reply_len;

static int command(struct rig *rig, const char *name, const char *args, size_t len, uint8_t *reply)
{
	return rig->cart->ops->command(rig->cart, name, (const uint8_t *)args, len, reply,
				       &reply_len);
}

/* By bytes, since a halfword would bring the helper. */
static void read_irq_mask(struct rig *rig, uint8_t mask[2])
{
	assert_done(rig, rig_read(rig, 0x1f801074, mask, 1, 0));
	assert_done(rig, rig_read(rig, 0x1f801075, mask + 1, 1, 0));
}

TEST(every_firmware_is_told_in_menu_and_game_and_no_ram_changes)
{
	static const char *const names[] = { "1.x", "2.x", "4.x" };
	uint8_t mask_before[2], mask_after[2];
	struct cart_info info;
	unsigned int console;
	struct rig rig;

	for (size_t i = 0; i < 2 * ARRAY_SIZE(every_console); i++) {
		const bool has_banner = i % 2;

		console = i / 2;
		rig_open(&rig, "%s,banner=%s", every_console[console], has_banner ? "on" : "off");
		read_irq_mask(&rig, mask_before);
		assert_done(&rig, rig.cart->ops->get_info(rig.cart, &info));
		assert_string_equal(info.firmware, names[console / 2]);
		assert_int_equal(info.state, console % 2 ? XPLORER_STATE_GAME : XPLORER_STATE_MENU);

		/* Without a banner the probe is sent once, and only 2.x lacks it. */
		assert_done(&rig, rig_info(&rig));
		assert_int_equal(sim_get_counters(rig.sim).unknown,
				 !has_banner && console / 2 == 1);
		assert_int_equal(sim_get_counters(rig.sim).stray_bytes, 0);
		read_irq_mask(&rig, mask_after);
		assert_memory_equal(mask_before, mask_after, 2);
		assert_true(console % 2 == 0 || rig_game_runs(&rig));
		rig_close(&rig);
	}
}

TEST(a_pro_that_answers_the_probe_is_told_by_its_banner)
{
	struct cart_info info;
	struct rig rig;

	for (int in_game = 0; in_game < 2; in_game++) {
		rig_open(&rig, "fw=2.005,pro=on,state=%s", in_game ? "game" : "menu");
		assert_done(&rig, rig.cart->ops->get_info(rig.cart, &info));
		assert_string_equal(info.firmware, "2.x");
		rig_close(&rig);
	}
}

TEST(lines_that_settle_apart_do_not_make_old_firmware_look_new)
{
	struct cart_info info;
	unsigned int seed;
	struct rig rig;

	for (seed = 1; seed <= 40; seed++) {
		rig_open(&rig, "fw=1.091,state=game,access_ns=200,skew_ns=300,seed=%u", seed);
		assert_done(&rig, rig.cart->ops->get_info(rig.cart, &info));
		assert_string_equal(info.firmware, "1.x");
		assert_int_equal(sim_get_counters(rig.sim).unknown, 0);
		rig_close(&rig);
	}
}

/* The simulator's table was written apart from ours. Each opcode gets a console of its own. */
TEST(the_table_claims_no_command_that_the_simulated_firmware_lacks)
{
	const struct command *row;
	unsigned int console;
	struct rig rig;

	for (console = 0; console < ARRAY_SIZE(every_console); console++) {
		for (row = commands; row < commands + command_count; row++) {
			uint8_t opening[] = { 0x57, row->opcode };
			struct xplorer_cycle tx = cycle_on(XPLORER_CYCLE_TX, opening, 2, 100000);

			if (!command_exists(row, 1 << console / 2, 1 << console % 2))
				continue;
			rig_open(&rig, "%s", every_console[console]);
			port_run(rig.port, &tx, 1, &rig.cart->fault);
			sim_idle(rig.sim, NS_PER_MS);
			assert_int_equal(sim_get_counters(rig.sim).commands, 1);
			expect(!sim_get_counters(rig.sim).unknown, "%s lacks %s", rig.spec,
			       row->name);
			rig_close(&rig);
		}
	}
}

TEST(a_command_that_the_firmware_lacks_is_never_sent)
{
	static const struct {
		const char *console, *name;
		size_t args;
		int error;
	} cases[] = {
		{ "fw=1.091,state=game", "swap-irq-mask", 2, XPLORER_ERR_UNSUPPORTED },
		{ "fw=2.005,state=game", "swap-irq-mask", 2, XPLORER_ERR_UNSUPPORTED },
		{ "fw=4.52,state=menu", "cheat-add", 6, XPLORER_ERR_UNSUPPORTED },
		{ "fw=4.52,state=menu", "write-and-burn", 8, XPLORER_ERR_UNSUPPORTED },
		{ "fw=4.52,state=menu", "execute", 4, XPLORER_ERR_UNSUPPORTED },
		{ "fw=4.52,state=menu", "read-byte", 3, XPLORER_ERR_INVALID },
		{ "fw=4.52,state=menu", "no-such-thing", 0, XPLORER_ERR_INVALID },
	};
	uint64_t sent, index;
	struct rig rig;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		rig_open(&rig, "%s", cases[i].console);
		assert_done(&rig, rig_info(&rig));
		sent = sim_get_counters(rig.sim).commands;

		assert_int_equal(
			command(&rig, cases[i].name, "\0\0\0\0\0\0\0", cases[i].args, NULL),
			cases[i].error);
		for (index = sent; index < sim_get_counters(rig.sim).commands; index++)
			assert_int_equal(sim_get_command(rig.sim, index)->opcode, 0x57);
		rig_close(&rig);
	}
}

TEST(commands_of_fixed_shape_run_by_name)
{
	uint8_t reply[XPLORER_REPLY_MAX], old[2];
	struct rig rig;

	rig_open(&rig, "state=game");
	sim_write_ram(rig.sim, FREE_RAM + 3, "\xa5", 1);
	assert_done(&rig, command(&rig, "read-byte", "\x80\x08\x00\x03", 4, reply));
	assert_int_equal(reply_len, 1);
	assert_int_equal(reply[0], 0xa5);
	assert_done(&rig, command(&rig, "read-byte-24", "\x08\x00\x03", 3, reply));
	assert_int_equal(reply_len, 1);
	assert_int_equal(reply[0], 0xa5);

	assert_done(&rig, command(&rig, "swap-irq-mask", "\x02\x09", 2, old));
	assert_int_equal(reply_len, 2);
	assert_true(old[1] & 1);
	assert_done(&rig, command(&rig, "swap-irq-mask", (char *)old, 2, reply));
	assert_int_equal(reply_len, 2);
	assert_memory_equal(reply, "\x02\x09", 2);
	rig_close(&rig);
}

struct listener {
	struct cart_host host;
	uint8_t registers[128];
	int hits;
};

static bool never(struct cart_host *host __always_unused)
{
	return false;
}

static void hit(struct cart_host *host, const uint8_t *registers, size_t len)
{
	struct listener *listener = container_of(host, struct listener, host);

	assert_int_equal(len, sizeof(listener->registers));
	memcpy(listener->registers, registers, len);
	listener->hits++;
}

/* With no pause, our next strobe stands when the cart begins to talk, and takes half a byte. */
TEST(a_breakpoint_brings_its_registers_whether_or_not_a_prefix_was_offered)
{
	struct listener listener;
	uint32_t args[3], sp;
	unsigned int pause;
	struct rig rig;

	for (pause = 0; pause <= 100; pause += 100) {
		listener = (struct listener){ .host = { never, hit } };
		rig_open(&rig, "state=game");
		rig.cart->host = &listener.host;
		args[0] = htobe32(sim_get_layout(rig.sim).frame_counter);
		args[1] = htobe32(0xffffffff);
		args[2] = htobe32(0xea800000);

		assert_done(&rig,
			    command(&rig, "set-breakpoint", (char *)args, sizeof(args), NULL));
		sim_idle(rig.sim, pause * NS_PER_MS);
		assert_done(&rig, rig_info(&rig));
		assert_done(&rig, rig_info(&rig));

		assert_int_equal(listener.hits, 1);
		memcpy(&sp, listener.registers + 4 * 29, 4);
		assert_int_equal(be32toh(sp), sim_get_registers(rig.sim).r[29]);
		assert_true(rig_game_runs(&rig));
		rig_close(&rig);
	}
}

TEST(a_read_that_another_tool_abandoned_is_walked_out)
{
	static const struct {
		uint8_t opcode;
		enum xplorer_cycle_type cycle;
	} reads[] = { { 0x47, XPLORER_CYCLE_RX }, { 0x54, XPLORER_CYCLE_RX_FAST } };
	uint8_t noise[KIB(16)], some[10];
	struct rig rig;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(reads); i++) {
		uint8_t header[] = { 0x57, reads[i].opcode, 0x80, 0x08, 0, 0, 0, 0, 0x40, 0 };
		struct xplorer_cycle cycles[] = {
			cycle_on(XPLORER_CYCLE_TX, header, sizeof(header), 100000),
			cycle_on(reads[i].cycle, some, sizeof(some), 100000),
		};

		rig_open(&rig, "state=game");
		fill_random(noise, sizeof(noise), 1);
		sim_write_ram(rig.sim, FREE_RAM, noise, sizeof(noise));
		assert_int_equal(port_run(rig.port, cycles, 2, &rig.cart->fault), 0);

		assert_done(&rig, rig_info(&rig));
		assert_true(rig_game_runs(&rig));
		rig_close(&rig);
	}
}

static int freeze_and_read(struct rig *rig)
{
	uint8_t buf[4096];
	const int err = rig->cart->ops->freeze(rig->cart, true);

	if (err)
		return err;
	return rig_read(rig, FREE_RAM, buf, sizeof(buf), 0);
}

TEST(a_successor_knows_that_the_console_may_be_frozen)
{
	struct rig rig;

	rig_open(&rig, "state=game");
	rig_keep_journal(&rig);
	assert_true(rig_kill_during(&rig, 10000, freeze_and_read));
	assert_int_equal(rig.cart->motion, CART_MAYBE_FROZEN);
	assert_done(&rig, rig.cart->ops->freeze(rig.cart, false));
	assert_true(rig_game_runs(&rig));
	rig_close(&rig);
}

/* Bytes 7 to 10 are the length. */
TEST(a_write_with_a_damaged_length_is_not_fed_until_the_reset)
{
	static const uint8_t zeros[KIB(8)];
	struct rig rig;
	int tries;

	rig_open(&rig, "state=menu");
	assert_done(&rig, rig_info(&rig));
	sim_damage_byte(rig.sim, 9, 0x10);
	assert_int_equal(rig_write(&rig, FREE_RAM, "abcd", 4), XPLORER_ERR_NEEDS_RESET);
	for (tries = 0; tries < 5; tries++)
		assert_int_equal(rig_info(&rig), XPLORER_ERR_NEEDS_RESET);
	assert_contains(rig.cart->fault.what, "reset the console");

	/* The checksum's first byte went as data before anything could be known. */
	assert_memory_equal(sim_ram(rig.sim) + FREE_RAM % SIM_RAM_SIZE + 5, zeros, sizeof(zeros));
	rig_close(&rig);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_firmware_is_told_in_menu_and_game_and_no_ram_changes),
		cmocka_unit_test(a_pro_that_answers_the_probe_is_told_by_its_banner),
		cmocka_unit_test(lines_that_settle_apart_do_not_make_old_firmware_look_new),
		cmocka_unit_test(the_table_claims_no_command_that_the_simulated_firmware_lacks),
		cmocka_unit_test(a_command_that_the_firmware_lacks_is_never_sent),
		cmocka_unit_test(commands_of_fixed_shape_run_by_name),
		cmocka_unit_test(
			a_breakpoint_brings_its_registers_whether_or_not_a_prefix_was_offered),
		cmocka_unit_test(a_read_that_another_tool_abandoned_is_walked_out),
		cmocka_unit_test(a_successor_knows_that_the_console_may_be_frozen),
		cmocka_unit_test(a_write_with_a_damaged_length_is_not_fed_until_the_reset),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
