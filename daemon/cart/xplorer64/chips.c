// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The two 8-bit flash chips, side by side, as the firmware's own code reaches them. The N64 moves
 * only whole words. So a read of one address first opens the cart for the even half word, or of
 * another for the odd one; then comes the access, and a third read closes it again.
 *
 * The cart scrambles the address lines. Addresses here are the chips' own, and count half words.
 */
#include "daemon/cart/xplorer64/cart64.h"

#include "formats/bytes.h"
#include "formats/flash/scramble.h"

#include <endian.h>
#include <string.h>

#define OPEN_EVEN 0xb0760000
#define OPEN_ODD  0xb0770000
#define CLOSE	  0xb0740000

#define COMMAND_ID	0x9090
#define COMMAND_LONG	0x8080 /* three more bytes follow */
#define COMMAND_LONG_ID 0x6060
#define COMMAND_PROGRAM 0xa0a0
#define COMMAND_LEAVE	0xf0f0

/* More than any page chip takes to program, or to enter or leave ID mode. */
#define BUSY_MS 25

/* So many reads of the cart take the 27 us that the firmware waits after its wrong command. */
#define PAUSE_READS 15

/* Of every chip that flash.c lets be written. */
#define CHIP_PAGE 128

static bool is_odd(uint32_t address)
{
	return flash_scramble_source(2 * address) & 2;
}

/* Returns the step that has the word. */
static const struct x64_script_step *add_access(struct x64_script *script, enum x64_step kind,
						uint32_t address, uint16_t value)
{
	if (is_odd(address))
		x64_script_add(script, OPEN_ODD | X64_STEP_READ, 0);
	else
		x64_script_add(script, OPEN_EVEN | X64_STEP_READ, 0);
	x64_script_add(script, X64_FLASH | (flash_scramble_source(2 * address) & ~3u) | kind,
		       (uint32_t)value << 16 | value);
	x64_script_add(script, CLOSE | X64_STEP_READ, 0);
	return &script->steps[script->count - 2];
}

static uint16_t half_word_read(const struct x64_script_step *step, uint32_t address)
{
	if (is_odd(address))
		return be32toh(step->word);
	return be32toh(step->word) >> 16;
}

static void add_command(struct x64_script *script, uint16_t command)
{
	add_access(script, X64_STEP_WRITE, 0x5555, 0xaaaa);
	add_access(script, X64_STEP_WRITE, 0x2aaa, 0x5555);
	add_access(script, X64_STEP_WRITE, 0x5555, command);
}

int x64_chips_identify(struct cart64 *cart64, uint16_t ids[FLASH_MAX_CHIPS])
{
	const struct x64_script_step *data[2], *id[2];
	struct x64_script script = { .count = 0 };
	int err;

	for (uint32_t i = 0; i < 2; i++)
		data[i] = add_access(&script, X64_STEP_READ, i, 0);
	add_command(&script, COMMAND_ID);
	x64_script_add(&script, X64_STEP_WAIT, BUSY_MS);
	for (uint32_t i = 0; i < 2; i++)
		id[i] = add_access(&script, X64_STEP_READ, i, 0);
	add_command(&script, COMMAND_LEAVE);
	x64_script_add(&script, X64_STEP_WAIT, BUSY_MS);

	err = x64_script_run(cart64, &script);
	if (err)
		return err;

	for (unsigned int chip = 0; chip < FLASH_MAX_CHIPS; chip++) {
		const unsigned int shift = 8 * (1 - chip);
		uint16_t unchanged = 0;

		ids[chip] = 0;
		for (uint32_t i = 0; i < 2; i++) {
			ids[chip] = ids[chip] << 8 | (half_word_read(id[i], i) >> shift & 0xff);
			unchanged = unchanged << 8 | (half_word_read(data[i], i) >> shift & 0xff);
		}
		if (ids[chip] == unchanged)
			ids[chip] = 0;
	}
	return 0;
}

int x64_chips_keep_id(struct cart64 *cart64, bool *keep)
{
	struct x64_script script = { .count = 0 };
	const struct x64_script_step *before, *after;
	int err;

	/* This sets the protection, without which the wrong command would be a page's data. */
	add_command(&script, COMMAND_PROGRAM);
	x64_script_add(&script, X64_STEP_WAIT, BUSY_MS);
	add_command(&script, COMMAND_ID);
	x64_script_add(&script, X64_STEP_WAIT, BUSY_MS);
	before = add_access(&script, X64_STEP_READ, 0, 0);

	add_command(&script, COMMAND_LONG);
	add_access(&script, X64_STEP_WRITE, 0x5555, 0xaaaa);
	add_access(&script, X64_STEP_WRITE, 0x2aaa, 0xaaaa);
	add_access(&script, X64_STEP_WRITE, 0x5555, COMMAND_LONG_ID);
	for (unsigned int i = 0; i < PAUSE_READS; i++)
		x64_script_add(&script, CLOSE | X64_STEP_READ, 0);
	after = add_access(&script, X64_STEP_READ, 0, 0);

	x64_script_add(&script, X64_STEP_WAIT, BUSY_MS);
	add_command(&script, COMMAND_LEAVE);
	x64_script_add(&script, X64_STEP_WAIT, BUSY_MS);

	err = x64_script_run(cart64, &script);
	if (err)
		return err;

	*keep = half_word_read(after, 0) == half_word_read(before, 0);
	return 0;
}

/* @page is the first address of one, within the block at @offset. */
static int mend_page(struct cart64 *cart64, uint32_t offset, uint32_t page, const uint8_t *held,
		     const uint8_t *wanted)
{
	struct x64_script script = { .count = 0 };
	bool differs = false;

	add_command(&script, COMMAND_PROGRAM);
	for (uint32_t address = page; address < page + CHIP_PAGE; address++) {
		const uint32_t source = flash_scramble_source(2 * address);

		differs |= memcmp(held + source, wanted + source, 2) != 0;
		add_access(&script, X64_STEP_WRITE, offset / 2 + address,
			   bytes_be(wanted + source, 2));
	}
	x64_script_add(&script, X64_STEP_WAIT, BUSY_MS);

	if (!differs)
		return 0;
	return x64_script_run(cart64, &script);
}

int x64_chips_mend_block(struct cart64 *cart64, uint32_t offset, const uint8_t *held,
			 const uint8_t *wanted)
{
	int err = 0;

	for (uint32_t page = 0; !err && page < FLASH_SCRAMBLE_BLOCK / 2; page += CHIP_PAGE)
		err = mend_page(cart64, offset, page, held, wanted);
	return err;
}
