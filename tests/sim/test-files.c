// SPDX-License-Identifier: GPL-2.0-or-later
/* The old firmware's file commands. */
#include <string.h>

#include "tests/sim/pc.h"

#define BLOCK	    0x2000
#define ENTRY	    0x28
#define FILE_HANDLE 0x02

static uint8_t save[3 * BLOCK], received[4 * BLOCK];

/* The port is slow, so that waiting for a card takes few accesses. */
static void open_with_cards(const char *more)
{
	pc_open("fw=1.091,slot1=sony,slot2=sony,access_ns=100000,%s", more);
	pc_timeout_ns = 5 * SIM_S;
	pc_random(save, sizeof(save), 5);
}

static const uint8_t *sector(unsigned int slot, size_t number)
{
	return sim_card(sim, slot) + number * SIM_SECTOR_SIZE;
}

static void set_mem(uint32_t addr, const void *bytes, size_t size)
{
	assert_true(pc_tx32(addr) && pc_tx32(size) && pc_tx_bytes(bytes, size));
	assert_int_equal(pc_checksum(bytes, size), PC_OK);
}

static void send_name(uint8_t opcode, const char *path)
{
	assert_true(pc_command(opcode));
	set_mem(pc_rx_number(4), path, strlen(path) + 1);
}

static void rx_turbo(size_t size)
{
	assert_true(pc_tx32(pc_rx_number(4)) && pc_tx32(size) && pc_rx_fast(received, size));
	assert_int_equal(pc_checksum(received, size), PC_OK);
}

static size_t rx_fragments(void)
{
	size_t size = 0;

	for (;;) {
		size_t length;

		assert_int_equal(pc_rx_number(2), 0xffee);
		if (pc_rx() != 'W')
			break;
		length = pc_rx_number(4);
		assert_in_range(length, 1, sizeof(received) - size);
		assert_true(pc_rx_bytes(received + size, length));
		size += length;
	}
	assert_int_equal(pc_rx(), 'A');
	return size;
}

static int write_file(const char *path, size_t blocks)
{
	uint32_t addr;

	send_name(0x05, path);
	assert_true(pc_rx_bytes(received, 0x26));
	assert_string_equal((char *)received, path);
	addr = pc_rx_number(4);
	assert_true(pc_tx(blocks));
	for (size_t i = 0; i < blocks; i++)
		set_mem(addr, save + i % 3 * BLOCK, BLOCK);
	return pc_rx();
}

static size_t read_file(const char *path)
{
	send_name(0x03, path);
	return rx_fragments();
}

static void finish(void)
{
	sim_idle(sim, 30 * SIM_S);
	assert_int_equal(pc_last_command()->outcome, SIM_COMMAND_DONE);
}

/* Puts the card back with one byte changed, and the sector's checksum right if @seal. */
static void edit_card(size_t offset, uint8_t value, bool seal)
{
	static uint8_t image[SIM_CARD_SIZE];

	memcpy(image, sim_card(sim, 1), sizeof(image));
	if (seal)
		image[offset | (SIM_SECTOR_SIZE - 1)] ^= image[offset] ^ value;
	image[offset] = value;
	sim_insert_card(sim, 1, SIM_CARD_SONY, image);
}

PC_TEST(a_file_is_written_directory_first_and_read_back)
{
	open_with_cards("");
	assert_int_equal(write_file("bu10:BESLES-00001SAVEGAME", 2), FILE_HANDLE);
	assert_memory_equal(sector(2, 1), "\x51\0\0\0\0\x40\0\0\1\0BESLES-00001SAVEGAME", 31);
	assert_memory_equal(sector(2, 2), "\x53\0\0\0\0\0\0\0\xff\xff", 11);
	assert_int_equal(sector(2, 2)[0x7f], 0x53);
	assert_memory_equal(sector(2, 64), save, 2 * (size_t)BLOCK);
	assert_int_equal(sim_get_sector_write(sim, 0)->sector, 1);
	assert_in_range(sim_get_sector_write(sim, 65)->at_ns - sim_get_sector_write(sim, 2)->at_ns,
			2100 * SIM_MS, 2110 * SIM_MS);

	assert_int_equal(read_file("bu10:BESLES-00001SAVEGAM?"), 2 * BLOCK);
	assert_memory_equal(received, save, 2 * (size_t)BLOCK);
	assert_int_equal(read_file("bu10:BESLES-00001"), 0);
	assert_int_equal(read_file("bu00:BESLES-00001SAVEGAME"), 0);
}

PC_TEST(a_file_that_cannot_be_made_is_taken_and_dropped)
{
	open_with_cards("slot2=empty");
	assert_int_equal(write_file("bu00:A", 1), FILE_HANDLE);
	assert_int_equal(write_file("bu00:A", 1), 0xff);
	assert_int_equal(write_file("bu00:B", 15), 0xff);
	assert_int_equal(write_file("bu10:B", 1), 0xff);
	assert_int_equal(write_file("cdrom:B", 0), 0xff);
	assert_int_equal(sim_get_counters(sim).sector_writes, 65);
}

PC_TEST(a_deleted_files_blocks_are_marked_and_used_again)
{
	open_with_cards("");
	write_file("bu00:A", 1);
	write_file("bu00:B", 1);
	send_name(0x04, "bu00:A");
	finish();
	assert_memory_equal(sector(1, 1),
			    "\xa1\0\0\0\0\x20\0\0\xff\xff"
			    "A",
			    12);
	write_file("bu00:C", 3);
	assert_int_equal(sector(1, 1)[8], 2);
	assert_int_equal(sector(1, 3)[0], 0x52);
	assert_int_equal(read_file("bu00:C"), sizeof(save));
	assert_memory_equal(received, save, sizeof(save));
}

PC_TEST(a_copy_shows_in_the_directory_until_a_format)
{
	static const uint8_t unused[ENTRY];

	open_with_cards("");
	write_file("bu00:NAME", 2);
	send_name(0x09, "bu00:NAME");
	finish();
	assert_memory_equal(sim_card(sim, 1), sim_card(sim, 2), SIM_CARD_SIZE);
	assert_true(pc_command(0x0a) && pc_tx(0));
	finish();
	assert_memory_equal(sector(1, 64), save, BLOCK);

	assert_true(pc_command(0x07) && pc_command(0x4d));
	rx_turbo(0x4b0);
	assert_memory_equal(received, unused, ENTRY);
	assert_string_equal((char *)received + 0x258, "NAME");
	assert_memory_equal(received + 0x258 + 0x14, "\x50\0\0\0\0\x40\0\0\0\0\0\0\x40\0\0", 16);
	assert_memory_equal(received + 0x258 + ENTRY, unused, ENTRY);
}

PC_TEST(a_header_is_the_files_first_sector)
{
	open_with_cards("");
	write_file("bu00:A", 2);
	send_name(0x06, "bu00:A");
	assert_int_equal(pc_rx_number(2), 0);
	rx_turbo(SIM_SECTOR_SIZE);
	assert_int_equal(pc_rx(), 2);
	assert_memory_equal(received, save, SIM_SECTOR_SIZE);
	assert_true(pc_command(0x50));
	assert_int_equal(rx_fragments(), SIM_SECTOR_SIZE);
}

PC_TEST(a_damaged_directory_is_used_unless_its_checksum_is_wrong)
{
	open_with_cards("");
	write_file("bu00:A", 2);
	edit_card(SIM_SECTOR_SIZE + 8, 0, true);
	assert_int_equal(read_file("bu00:A"), 2 * BLOCK);
	assert_memory_equal(received + BLOCK, save, BLOCK);
	edit_card(9 * (size_t)SIM_SECTOR_SIZE + 0x40, 1, false);
	assert_int_equal(read_file("bu00:A"), 0);
}

PC_TEST(a_sector_that_is_listed_as_broken_has_a_spare)
{
	open_with_cards("");
	for (size_t i = 0; i < 4; i++)
		edit_card(17 * (size_t)SIM_SECTOR_SIZE + i, i ? 0 : 64, true);
	write_file("bu00:A", 1);
	assert_memory_equal(sector(1, 37), save, SIM_SECTOR_SIZE);
	assert_int_equal(sector(1, 64)[0], 0xff);
	assert_int_equal(read_file("bu00:A"), BLOCK);
	assert_memory_equal(received, save, BLOCK);
}

PC_TEST(a_write_ends_unnoticed_when_the_card_is_swapped)
{
	open_with_cards("swap_after=10");
	assert_int_equal(write_file("bu00:A", 2), FILE_HANDLE);
	assert_int_equal(sim_get_counters(sim).sector_writes, 10);
}

PC_TEST(noise_hits_a_files_data)
{
	open_with_cards("");
	write_file("bu00:A", 1);
	send_name(0x03, "bu00:A");
	pc_faults("noise=0.01");
	assert_int_equal(rx_fragments(), BLOCK);
	assert_memory_not_equal(received, save, BLOCK);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(a_file_is_written_directory_first_and_read_back),
		PC_RUN(a_file_that_cannot_be_made_is_taken_and_dropped),
		PC_RUN(a_deleted_files_blocks_are_marked_and_used_again),
		PC_RUN(a_copy_shows_in_the_directory_until_a_format),
		PC_RUN(a_header_is_the_files_first_sector),
		PC_RUN(a_damaged_directory_is_used_unless_its_checksum_is_wrong),
		PC_RUN(a_sector_that_is_listed_as_broken_has_a_spare),
		PC_RUN(a_write_ends_unnoticed_when_the_card_is_swapped),
		PC_RUN(noise_hits_a_files_data),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
