// SPDX-License-Identifier: GPL-2.0-or-later
/* Memory cards: on the serial port, through the sector commands, and in their files. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "tests/sim/code.h"

#define IO	0x1f801000u
#define SELECT1 0x1003
#define SELECT2 0x3003

#define READ_SIZE  140
#define WRITE_SIZE 138

static uint8_t image[SIM_CARD_SIZE], transfer[160];
static uint16_t baud, wake_rounds;
static uint64_t transfer_ns;

static void open_with_card(const char *spec, enum sim_card_kind kind)
{
	pc_open("%s", spec);
	pc_random(image, sizeof(image), 1);
	sim_insert_card(sim, 1, kind, image);
	baud = 0x88;
	wake_rounds = 100;
}

static const uint8_t *sector_of(const uint8_t *card, size_t sector)
{
	return card + sector * SIM_SECTOR_SIZE;
}

/* Exchanges transfer[] as the BIOS does, until a byte gets no IRQ7. Returns the number of bytes. */
static unsigned int exchange(uint16_t select)
{
	const uint32_t code[] = {
		MTC0(ZERO, 12),
		LI(T0, IO),
		LI(A0, RESULT),
		SET(V0, 0),
		SET(T1, 0x0d),
		IMM(SH, T1, T0, 0x48),
		SET(T1, baud),
		IMM(SH, T1, T0, 0x4e),
		SET(A1, select | 0x10),
		IMM(SH, A1, T0, 0x4a),
		DELAY(wake_rounds),
		/* Each byte. */
		IMM(LBU, T1, A0, 0),
		IMM(ADDIU, V0, V0, 1),
		IMM(SB, T1, T0, 0x40),
		IMM(LHU, T1, T0, 0x44),
		NOP,
		IMM(ANDI, T1, T1, 2),
		IMM(BEQ, ZERO, T1, -4),
		NOP,
		IMM(LBU, T1, T0, 0x40),
		SET(T3, 4000),
		IMM(SB, T1, A0, 0),
		IMM(LHU, T1, T0, 0x70),
		IMM(BEQ, ZERO, T3, 14),
		IMM(ANDI, T1, T1, 0x80),
		IMM(BEQ, ZERO, T1, -4),
		IMM(ADDIU, T3, T3, -1),
		IMM(LHU, T1, T0, 0x44),
		NOP,
		IMM(ANDI, T1, T1, 0x80),
		IMM(BNE, ZERO, T1, -4),
		SET(T1, 0xff7f),
		IMM(SH, T1, T0, 0x70),
		IMM(SH, A1, T0, 0x4a),
		NOP,
		NOP,
		IMM(BEQ, ZERO, ZERO, -26),
		IMM(ADDIU, A0, A0, 1),
		/* No /ACK came. */
		IMM(SH, ZERO, T0, 0x4a),
		RETURN,
	};
	uint64_t start;

	sim_write_ram(sim, RESULT, transfer, sizeof(transfer));
	assert_true(pc_command(0x4c));
	pc_call(UNCACHED(FREE_RAM), code, COUNT(code));
	for (start = sim_now_ns(sim) - SIM_MS; sim_get_state(sim).in_routine;)
		sim_sleep(sim, 50 * SIM_US);
	transfer_ns = sim_now_ns(sim) - start;
	sim_read_ram(sim, RESULT, transfer, sizeof(transfer));
	return reg(V0);
}

static unsigned int ask(uint8_t command, unsigned int sector)
{
	const uint8_t head[] = { 0x81, command, 0, 0, sector >> 8, sector };

	memcpy(transfer, head, sizeof(head));
	return exchange(SELECT1);
}

static uint8_t checksum(unsigned int sector, const uint8_t *bytes)
{
	uint8_t sum = sector >> 8 ^ sector;

	for (size_t i = 0; i < SIM_SECTOR_SIZE; i++)
		sum ^= bytes[i];
	return sum;
}

/* Returns the end byte. */
static int serial_write(unsigned int sector, const uint8_t *bytes, uint8_t damage)
{
	memcpy(transfer + 6, bytes, SIM_SECTOR_SIZE);
	transfer[134] = checksum(sector, bytes) ^ damage;
	return ask('W', sector) == WRITE_SIZE ? transfer[WRITE_SIZE - 1] : -1;
}

static void open_events(void)
{
	assert_true(pc_command(0x07));
	assert_int_equal(pc_rx(), 0);
}

static int card_status(uint8_t slot)
{
	if (pc_command(0x0b) && pc_tx(slot))
		return pc_rx();
	return -1;
}

static void stock_read(uint8_t slot, unsigned int sector, uint8_t *bytes)
{
	assert_true(pc_command(0x0d) && pc_tx(slot << 4) && pc_tx(sector >> 8) && pc_tx(sector));
	assert_true(pc_rx_bytes(bytes, SIM_SECTOR_SIZE));
}

static void stock_write(uint8_t slot, unsigned int sector, const uint8_t *bytes)
{
	assert_true(pc_command(0x0e) && pc_tx(slot << 4) && pc_tx(sector >> 8) && pc_tx(sector));
	assert_true(pc_tx_bytes(bytes, SIM_SECTOR_SIZE));
	sim_idle(sim, 3 * FRAME_NS);
}

PC_TEST(a_serial_read_has_the_documented_bytes)
{
	open_with_card("", SIM_CARD_SONY);
	assert_int_equal(ask('R', 0x123), READ_SIZE);
	assert_memory_equal(transfer, "\xff\x08\x5a\x5d\x00\x01\x5c\x5d\x01\x23", 10);
	assert_memory_equal(transfer + 10, sector_of(image, 0x123), SIM_SECTOR_SIZE);
	assert_int_equal(transfer[138], checksum(0x123, transfer + 10));
	assert_int_equal(transfer[139], 'G');
	assert_int_equal(ask('S', 0), 10);
	assert_memory_equal(transfer + 2, "\x5a\x5d\x5c\x5d\x04\x00\x00\x80", 8);
	assert_int_equal(ask('R', 0x400), 10);
	assert_memory_equal(transfer + 8, "\xff\xff", 2);
	assert_int_equal(ask('X', 0), 2);
}

PC_TEST(a_clone_has_no_late_ack_and_no_id_but_a_tail)
{
	uint64_t sony_ns, clone_ns;

	open_with_card("", SIM_CARD_SONY);
	ask('R', 1);
	sony_ns = transfer_ns;
	sim_insert_card(sim, 1, SIM_CARD_CLONE, NULL);
	assert_int_equal(ask('R', 0x401), READ_SIZE + 8);
	assert_memory_equal(transfer + 10, sector_of(image, 1), SIM_SECTOR_SIZE);
	clone_ns = transfer_ns - 8 * sim_cycles_to_ns(1700);
	assert_in_range(sony_ns - clone_ns, 800 * SIM_US, 1050 * SIM_US);
	assert_int_equal(ask('S', 0), 2);
}

PC_TEST(a_serial_write_clears_the_flag_and_leaves_the_card_busy)
{
	open_with_card("", SIM_CARD_CLONE);
	assert_int_equal(serial_write(7, image, 0), 'G');
	assert_int_equal(transfer[1], 0x28);
	assert_memory_equal(sector_of(sim_card(sim, 1), 7), image, SIM_SECTOR_SIZE);
	assert_int_equal(ask('R', 7), 1);
	sim_idle(sim, 20 * SIM_MS);
	assert_true(ask('R', 7) >= READ_SIZE);
	assert_int_equal(transfer[1], 0x20);
}

PC_TEST(a_failed_write_changes_nothing_and_sets_the_error_flag)
{
	open_with_card("bad_sector=9", SIM_CARD_SONY);
	assert_int_equal(serial_write(7, image, 1), 'N');
	assert_int_equal(serial_write(0x400, image, 0), 0xff);
	assert_int_equal(transfer[1], 0x0c);
	assert_int_equal(serial_write(9, image, 0), 0xff);
	assert_memory_equal(sim_card(sim, 1), image, sizeof(image));
}

PC_TEST(a_flaky_sector_fails_its_checksum)
{
	open_with_card("flaky_sector=9", SIM_CARD_SONY);
	assert_int_equal(ask('R', 9), READ_SIZE);
	assert_int_not_equal(transfer[138], checksum(9, transfer + 10));
	pc_faults("flaky_sector=none");
	ask('R', 9);
	assert_int_equal(transfer[138], checksum(9, transfer + 10));
}

PC_TEST(a_card_ignores_a_console_that_is_too_fast)
{
	open_with_card("", SIM_CARD_SONY);
	baud = 0x44;
	assert_int_equal(ask('S', 0), 1);
	baud = 0x88;
	wake_rounds = 0;
	assert_int_equal(ask('S', 0), 1);
}

/* Selects the card, and sends its address. */
#define ADDRESS_CARD                                                                            \
	LI(T0, IO), SET(T1, 0x0d), IMM(SH, T1, T0, 0x48), SET(T1, 0x88), IMM(SH, T1, T0, 0x4e), \
		SET(T1, SELECT1), IMM(SH, T1, T0, 0x4a), DELAY(100), SET(T1, 0x81),             \
		IMM(SB, T1, T0, 0x40)

/* Asks for the ID, and returns the answers to both bytes in V0. */
#define ASK_ID SET(T1, 'S'), IMM(SB, T1, T0, 0x40), DELAY(1000), IMM(LHU, V0, T0, 0x40), HALT

PC_TEST(a_byte_that_does_not_wait_for_the_ack_is_lost)
{
	for (int waits_longer = 0; waits_longer < 2; waits_longer++) {
		open_with_card("state=game", SIM_CARD_SONY);
		CALL(ADDRESS_CARD, DELAY(waits_longer ? 800 : 600), ASK_ID);
		assert_int_equal(reg(V0), waits_longer ? 0x08ff : 0xffff);
	}
}

PC_TEST(the_bios_ends_a_transfer_when_it_reads_the_pads)
{
	for (int interrupts = 0; interrupts < 2; interrupts++) {
		open_with_card(interrupts ? "state=menu" : "state=game", SIM_CARD_SONY);
		CALL(ADDRESS_CARD, IMM(LHU, V0, T0, 0x4a), IMM(BEQ, ZERO, ZERO, -2), NOP);
		assert_int_equal(reg(V0), SELECT1);
		sim_idle(sim, FRAME_NS);
		assert_int_equal(reg(V0), interrupts ? 0 : SELECT1);
	}
}

PC_TEST(only_the_serial_port_tells_a_ps2_card_from_none)
{
	open_with_card("", SIM_CARD_PS2);
	open_events();
	assert_int_equal(ask('R', 0), 2);
	transfer[0] = 0x81;
	assert_int_equal(exchange(SELECT2), 1);
	assert_int_equal(card_status(0), 2);
	assert_int_equal(card_status(1), 2);
	pc_faults("slot2=sony");
	assert_int_equal(card_status(1), 0);
}

PC_TEST(the_old_firmware_tells_of_both_slots_at_once)
{
	pc_open("fw=1.091,slot2=sony");
	assert_true(pc_command(0x0b));
	assert_int_equal(pc_rx_number(2), 0x0202);
	assert_true(pc_command(0x07) && pc_command(0x0b));
	assert_int_equal(pc_rx_number(2), 0x0200);
}

PC_TEST(the_firmware_moves_a_sector_every_second_frame)
{
	uint8_t bytes[SIM_SECTOR_SIZE];
	uint64_t start;

	open_with_card("fw=2.005", SIM_CARD_SONY);
	open_events();
	assert_true(pc_command(0x4c));
	stock_read(0, 0x3ff, bytes);
	assert_memory_equal(bytes, sector_of(image, 0x3ff), sizeof(bytes));
	start = sim_now_ns(sim);
	stock_read(0, 1, bytes);
	assert_in_range(sim_now_ns(sim) - start, 33 * SIM_MS, 34 * SIM_MS);
}

PC_TEST(a_failed_stock_read_gives_the_sector_before)
{
	uint8_t bytes[SIM_SECTOR_SIZE];

	open_with_card("", SIM_CARD_SONY);
	open_events();
	stock_read(0, 5, bytes);
	sim_pull_card(sim, 1);
	stock_read(0, 6, bytes);
	assert_memory_equal(bytes, sector_of(image, 5), sizeof(bytes));
}

PC_TEST(noise_hits_sectors_both_ways)
{
	uint8_t bytes[SIM_SECTOR_SIZE];

	open_with_card("noise=0.1", SIM_CARD_SONY);
	open_events();
	stock_read(0, 0, bytes);
	assert_memory_not_equal(bytes, image, sizeof(bytes));
	stock_write(0, 0, image);
	assert_memory_not_equal(sim_card(sim, 1), image, sizeof(bytes));
}

PC_TEST(a_card_leaves_its_slot_after_the_chosen_write)
{
	open_with_card("pull_after=2", SIM_CARD_SONY);
	open_events();
	for (unsigned int sector = 10; sector < 13; sector++)
		stock_write(0, sector, image);
	assert_int_equal(card_status(0), 2);
	assert_int_equal(sim_get_sector_write(sim, 1)->sector, 11);
	assert_null(sim_get_sector_write(sim, 2));
	assert_memory_equal(sector_of(sim_card(sim, 1), 11), image, SIM_SECTOR_SIZE);

	pc_faults("slot1=sony,slot2=sony,swap_after=1");
	stock_write(0, 12, image);
	assert_memory_equal(sim_card(sim, 1), "MC", 2);
	assert_memory_equal(sector_of(sim_card(sim, 2), 12), image, SIM_SECTOR_SIZE);
	ask('S', 0);
	assert_int_equal(transfer[1], 0x08);
}

PC_TEST(a_cards_file_has_each_write_at_once)
{
	const char *const path = pc_make_file(NULL, 0);
	uint8_t bytes[SIM_SECTOR_SIZE];
	char why[512];

	pc_open("card2=%s", path);
	open_events();
	pc_random(bytes, sizeof(bytes), 2);
	stock_write(1, 100, bytes);
	pc_open("card1=%s", path);
	open_events();
	assert_memory_equal(sim_card(sim, 1), "MC", 2);
	assert_int_equal(sim_card(sim, 1)[0x7f], 0x0e);
	assert_memory_equal(sector_of(sim_card(sim, 1), 100), bytes, sizeof(bytes));

	unlink(path);
	stock_write(0, 100, bytes);
	assert_int_equal(sim_finish(sim, why, sizeof(why)), -1);
	assert_non_null(strstr(why, "cannot write"));
}

PC_TEST(a_file_that_is_no_raw_card_is_refused)
{
	const char *path;

	pc_assert_refused("image of 131072 bytes or an empty file", "card1=%s",
			  pc_make_file(image, 100));
	pc_assert_refused("Is a directory", "card2=/");
	path = pc_make_file(NULL, 0);
	pc_assert_refused("the same file", "card1=%s,card2=%s", path, path);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(a_serial_read_has_the_documented_bytes),
		PC_RUN(a_clone_has_no_late_ack_and_no_id_but_a_tail),
		PC_RUN(a_serial_write_clears_the_flag_and_leaves_the_card_busy),
		PC_RUN(a_failed_write_changes_nothing_and_sets_the_error_flag),
		PC_RUN(a_flaky_sector_fails_its_checksum),
		PC_RUN(a_card_ignores_a_console_that_is_too_fast),
		PC_RUN(a_byte_that_does_not_wait_for_the_ack_is_lost),
		PC_RUN(the_bios_ends_a_transfer_when_it_reads_the_pads),
		PC_RUN(only_the_serial_port_tells_a_ps2_card_from_none),
		PC_RUN(the_old_firmware_tells_of_both_slots_at_once),
		PC_RUN(the_firmware_moves_a_sector_every_second_frame),
		PC_RUN(a_failed_stock_read_gives_the_sector_before),
		PC_RUN(noise_hits_sectors_both_ways),
		PC_RUN(a_card_leaves_its_slot_after_the_chosen_write),
		PC_RUN(a_cards_file_has_each_write_at_once),
		PC_RUN(a_file_that_is_no_raw_card_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
