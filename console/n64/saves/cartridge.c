// SPDX-License-Identifier: GPL-2.0-or-later
/* The SRAM and the FlashRAM. A cartridge has one of them at most, at the same address. */
#include "console/n64/saves/memory.h"

#define PI_RAM_ADDRESS	   0xa4600000
#define PI_CART_ADDRESS	   0xa4600004
#define PI_TO_CART	   0xa4600008
#define PI_TO_RAM	   0xa460000c
#define PI_CLEAR_INTERRUPT 0x2

#define FLASH_COMMAND 0xa8010000

#define SRAM_SIZE 0x8000

#define FLASH_SIZE   0x20000
#define FLASH_PAGE   SAVES_FLASHRAM_UNIT
#define FLASH_SECTOR 0x4000
#define FLASH_TYPE   0x11118001 /* the first word of every chip's ID */

/* The low half of a command is a page's number, where it needs one. */
#define FLASH_CHOOSE_SECTOR 0x4b000000
#define FLASH_ERASE	    0x78000000
#define FLASH_PROGRAM	    0xa5000000
#define FLASH_LOAD_PAGE	    0xb4000000
#define FLASH_SHOW_STATUS   0xd2000000
#define FLASH_SHOW_ID	    0xe1000000
#define FLASH_SHOW_DATA	    0xf0000000

#define FLASH_PROGRAMMING 0x01
#define FLASH_ERASING	  0x02
#define FLASH_PROGRAMMED  0x04
#define FLASH_ERASED	  0x08

#define FLASH_LIMIT_MS 2000

#define REREADS	   3
#define REREAD_MAX FLASH_PAGE

static const uint8_t sram_timings[N64_PI_TIMINGS] = N64_SRAM_TIMINGS;
static const uint8_t flash_timings[N64_PI_TIMINGS] = { 0x05, 0x0c, 0x0f, 0x02 };

/* The older chips count their addresses in halfwords. */
static const struct {
	uint32_t id, address_shift;
} flash_chips[] = {
	{ 0x00c20000, 1 }, /* MX29L0000 */
	{ 0x00c20001, 1 }, /* MX29L0001 */
	{ 0x00c2001e, 1 }, /* MX29L1100 */
	{ 0x00c2001d, 0 }, /* MX29L1101 */
	{ 0x003200f1, 0 }, /* MN63F8MPN */
};

static volatile uint8_t *const sector = BUFFER(SAVES_SECTOR);
static volatile uint8_t *const reread = BUFFER(SAVES_SCRATCH);

static uint8_t borrowed_timings[N64_PI_TIMINGS];
static uint32_t address_shift;

static void set_timings(const uint8_t *timings)
{
	for (uint32_t i = 0; i < N64_PI_TIMINGS; i++)
		n64_cart_write(N64_PI_SAVE_TIMINGS + 4 * i, timings[i]);
}

static void borrow(void)
{
	for (uint32_t i = 0; i < N64_PI_TIMINGS; i++)
		borrowed_timings[i] = n64_read(N64_PI_SAVE_TIMINGS + 4 * i);
	game_connect();
}

static void give_back(void)
{
	game_disconnect();
	set_timings(borrowed_timings);
}

static const struct bus cartridge_bus = { borrow, give_back };

static void transfer(uint32_t direction, volatile uint8_t *buffer, uint32_t offset, uint32_t len)
{
	n64_await_pi();
	n64_write(PI_RAM_ADDRESS, PHYSICAL(buffer));
	n64_write(PI_CART_ADDRESS, PHYSICAL(N64_SAVE_CHIP) + offset);
	n64_write(direction, len - 1);
	n64_await_pi();
	n64_write(N64_PI_STATUS, PI_CLEAR_INTERRUPT);
}

/* Neither chip has a CRC, and a contact may be bad. Returns whether two reads in a row agree. */
static bool read_twice(volatile uint8_t *data, uint32_t offset, uint32_t len)
{
	transfer(PI_TO_RAM, data, offset, len);
	for (int try = 0; try < REREADS; try++) {
		transfer(PI_TO_RAM, reread, offset, len);
		if (is_same(data, reread, len))
			return true;
		copy(data, reread, len);
	}
	return false;
}

/* The PC has looked for the chip. */
static enum saves_status probe_sram(struct job *job)
{
	set_timings(sram_timings);
	job->size = SRAM_SIZE;
	return SAVES_DONE;
}

static enum saves_status read_sram(const struct job *job)
{
	uint32_t len = REREAD_MAX;

	for (uint32_t at = 0; at < job->len; at += len) {
		if (len > job->len - at)
			len = job->len - at;
		if (!read_twice(job->data + at, job->offset + at, len))
			return SAVES_FAILED;
	}
	return SAVES_DONE;
}

static enum saves_status write_sram(const struct job *job)
{
	transfer(PI_TO_CART, job->data, job->offset, job->len);
	return SAVES_DONE;
}

const struct memory sram = { &cartridge_bus, SAVES_SRAM_UNIT, probe_sram, read_sram, write_sram };

/* An SRAM repeats over the command's address, and takes a command for its first word. */
static enum saves_status probe_flash(struct job *job)
{
	const volatile uint32_t *const id = (volatile uint32_t *)sector;
	uint32_t first_word;

	set_timings(flash_timings);
	first_word = n64_cart_read(N64_SAVE_CHIP);
	n64_cart_write(FLASH_COMMAND, FLASH_SHOW_STATUS);
	n64_cart_write(FLASH_COMMAND, FLASH_SHOW_ID);
	transfer(PI_TO_RAM, sector, 0, 8);
	if (id[0] != FLASH_TYPE) {
		if (n64_cart_read(N64_SAVE_CHIP) != first_word)
			n64_cart_write(N64_SAVE_CHIP, first_word);
		return SAVES_ABSENT;
	}

	n64_cart_write(FLASH_COMMAND, FLASH_SHOW_DATA);
	job->chip_id = id[1];
	for (uint32_t i = 0; i < sizeof(flash_chips) / sizeof(flash_chips[0]); i++) {
		if (flash_chips[i].id == job->chip_id) {
			address_shift = flash_chips[i].address_shift;
			job->size = FLASH_SIZE;
			return SAVES_DONE;
		}
	}
	return SAVES_UNKNOWN_CHIP;
}

/* A longer transfer could cross a border at which the chip's address wraps. */
static bool read_pages(volatile uint8_t *data, uint32_t offset, uint32_t len)
{
	n64_cart_write(FLASH_COMMAND, FLASH_SHOW_DATA);
	n64_cart_read(N64_SAVE_CHIP);
	for (uint32_t at = 0; at < len; at += FLASH_PAGE)
		if (!read_twice(data + at, (offset + at) >> address_shift, FLASH_PAGE))
			return false;
	return true;
}

static enum saves_status read_flash(const struct job *job)
{
	if (!read_pages(job->data, job->offset, job->len))
		return SAVES_FAILED;
	return SAVES_DONE;
}

static void clear_flash_status(void)
{
	n64_cart_write(FLASH_COMMAND, FLASH_SHOW_STATUS);
	n64_cart_write(N64_SAVE_CHIP, 0);
}

/* Gives the @command, and returns whether the status shows @success once it is no longer @busy. */
static bool run_flash_command(uint32_t command, uint32_t busy, uint32_t success)
{
	const uint32_t start = n64_count();
	uint32_t status;

	n64_cart_write(FLASH_COMMAND, command);
	while (n64_cart_read(N64_SAVE_CHIP) & busy)
		if (has_passed(start, FLASH_LIMIT_MS))
			return false;

	status = n64_cart_read(N64_SAVE_CHIP);
	clear_flash_status();
	return status & success;
}

static bool is_erased(const volatile uint8_t *page)
{
	return page[0] == 0xff && is_same(page, page + 1, FLASH_PAGE - 1);
}

/* Makes the sector at @start equal to the buffer. */
static bool write_sector(uint32_t start)
{
	clear_flash_status();
	n64_cart_write(FLASH_COMMAND, FLASH_CHOOSE_SECTOR | start / FLASH_PAGE);
	if (!run_flash_command(FLASH_ERASE, FLASH_ERASING, FLASH_ERASED))
		return false;

	for (uint32_t at = 0; at < FLASH_SECTOR; at += FLASH_PAGE) {
		if (is_erased(sector + at))
			continue;
		n64_cart_write(FLASH_COMMAND, FLASH_LOAD_PAGE);
		transfer(PI_TO_CART, sector + at, 0, FLASH_PAGE);
		if (!run_flash_command(FLASH_PROGRAM | (start + at) / FLASH_PAGE, FLASH_PROGRAMMING,
				       FLASH_PROGRAMMED))
			return false;
	}
	return true;
}

/* Puts the job's pages into the buffer of the sector at @start. Returns whether any differ. */
static bool patch_sector(const struct job *job, uint32_t start)
{
	bool differs = false;

	for (uint32_t at = 0; at < FLASH_SECTOR; at += FLASH_PAGE) {
		const uint32_t in_job = start + at - job->offset;

		if (in_job < job->len && !is_same(sector + at, job->data + in_job, FLASH_PAGE)) {
			copy(sector + at, job->data + in_job, FLASH_PAGE);
			differs = true;
		}
	}
	return differs;
}

static bool update_sector(const struct job *job, uint32_t start)
{
	if (!read_pages(sector, start, FLASH_SECTOR))
		return false;
	if (!patch_sector(job, start))
		return true;
	return write_sector(start);
}

static enum saves_status write_flash(const struct job *job)
{
	const uint32_t end = job->offset + job->len;
	enum saves_status status = SAVES_DONE;

	for (uint32_t start = job->offset & -FLASH_SECTOR; start < end && status == SAVES_DONE;
	     start += FLASH_SECTOR) {
		if (!update_sector(job, start))
			status = SAVES_FAILED;
	}
	n64_cart_write(FLASH_COMMAND, FLASH_SHOW_DATA);
	return status;
}

const struct memory flashram = { &cartridge_bus, SAVES_FLASHRAM_UNIT, probe_flash, read_flash,
				 write_flash };
