// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The N64's save memories, by our program. The firmware's menu reads the controllers, and looks
 * for a plug-in on the first pak. It writes to no save memory, and it stands still, with interrupts
 * off, while the helper runs.
 *
 * The paks do not depend on the cart. By RWeick's drawing of the board, every line of the slot on
 * top is the console's own, but for /READ, which comes from the cart's logic. So the EEPROM is
 * always there, and every write reaches an SRAM or a FlashRAM. Those two are read as a game reads
 * them, after X64_SHOW_GAME. That the logic lets such reads through is an inference: the firmware
 * starts games in that mode, and has cheats for games with an SRAM.
 *
 * An EEPROM and a FlashRAM prove the path, since they answer a command with their type. An SRAM
 * cannot: a backup of it might hold something else, and the write would still arrive.
 */
#include "daemon/cart/xplorer64/cart64.h"

#include "console/n64/hardware.h"
#include "daemon/cart/n64/saves.h"

#include <endian.h>
#include <string.h>
#include <zlib.h>

#define WORD sizeof(uint32_t)

/* A script cannot get shorter on a noisy cable, as a read does. So it gets more rounds of tries. */
#define SCRIPT_ROUNDS 4

extern const uint8_t n64_xplorer64_saves_image[];
extern const uint32_t n64_xplorer64_saves_size;

/* The program's variables follow its image, so the last cell overlaps the one before. */
static int compare(struct cart *cart, uint32_t address, const uint8_t *bytes, uint32_t len,
		   bool *is_same)
{
	*is_same = true;
	for (uint32_t next = 0; next < len && *is_same; next += X64_CELL_SIZE) {
		const uint32_t at = MIN(next, len - X64_CELL_SIZE);
		uint32_t crc = 0;
		struct x64_request request = { .operation = X64_CRCS,
					       .address = address + at,
					       .len = X64_CELL_SIZE,
					       .in = &crc };
		const int err = x64_helper_ask(to_cart64(cart), &request);

		if (err)
			return err;
		*is_same = be32toh(crc) == crc32(0, bytes + at, X64_CELL_SIZE);
	}
	return 0;
}

static const struct n64_runner runner = {
	.title = "the Xplorer64",
	.firmware = "firmware",
	.damage_hint = DOCTOR_HINT,
	.silence_hint = CUT_OFF_HINT,
	.base = X64_SAVES_BASE,
	.image = n64_xplorer64_saves_image,
	.size = &n64_xplorer64_saves_size,
	.compare = compare,
	.call = x64_helper_launch,
	.await = x64_helper_await,
};

static int run_script(struct cart64 *cart64, struct x64_script *script)
{
	int err = XPLORER_ERR_DAMAGED;

	for (int round = 0; round < SCRIPT_ROUNDS && err == XPLORER_ERR_DAMAGED && !cart64->hung;
	     round++)
		err = x64_script_run(cart64, script);
	return err;
}

static int get_timings(struct cart64 *cart64, uint8_t timings[N64_PI_TIMINGS])
{
	struct x64_script script = { .count = 0 };
	int err;

	for (uint32_t i = 0; i < N64_PI_TIMINGS; i++)
		x64_script_add(&script, (N64_PI_SAVE_TIMINGS + WORD * i) | X64_STEP_READ, 0);
	err = run_script(cart64, &script);
	if (err)
		return err;

	for (uint32_t i = 0; i < N64_PI_TIMINGS; i++)
		timings[i] = be32toh(script.steps[i].word);
	return 0;
}

static void add_timings(struct x64_script *script, const uint8_t timings[N64_PI_TIMINGS])
{
	for (uint32_t i = 0; i < N64_PI_TIMINGS; i++)
		x64_script_add(script, (N64_PI_SAVE_TIMINGS + WORD * i) | X64_STEP_WRITE,
			       timings[i]);
}

static int sample_chip(struct cart64 *cart64, uint8_t sample[N64_BUS_SAMPLE])
{
	static const uint8_t chip_timings[] = N64_SRAM_TIMINGS;
	const struct x64_script_step *reads[N64_BUS_SAMPLE / WORD];
	struct x64_script script = { .count = 0 };
	uint8_t old_timings[N64_PI_TIMINGS];
	int err;

	err = get_timings(cart64, old_timings);
	if (err)
		return err;

	add_timings(&script, chip_timings);
	x64_script_add(&script, X64_SHOW_GAME | X64_STEP_READ, 0);
	for (uint32_t i = 0; i < ARRAY_SIZE(reads); i++)
		reads[i] = x64_script_add(&script, (N64_SAVE_CHIP + WORD * i) | X64_STEP_READ, 0);
	x64_script_add(&script, X64_SHOW_SELF | X64_STEP_READ, 0);
	add_timings(&script, old_timings);
	err = run_script(cart64, &script);
	if (err)
		return err;

	for (uint32_t i = 0; i < ARRAY_SIZE(reads); i++)
		memcpy(sample + WORD * i, &reads[i]->word, WORD);
	return 0;
}

/* Asking for a FlashRAM's ID overwrites a word of an SRAM, which only a read lets us put back. */
static int probe_chip(struct cart *cart, struct save_access *access)
{
	uint8_t sample[N64_BUS_SAMPLE];
	int err;

	if (access->phase || cart->method == XPLORER_METHOD_STOCK)
		return n64_saves_probe(cart, access);

	err = sample_chip(to_cart64(cart), sample);
	if (err)
		return err;
	if (n64_is_open_bus(sample))
		return n64_saves_fail_absent(cart, access->memory);
	return n64_saves_probe(cart, access);
}

static int probe_sram(struct cart *cart, struct save_access *access)
{
	access->layout.warning = "only a drawing of the board shows that an Xplorer64 reaches it";
	return probe_chip(cart, access);
}

const struct save_memory *const x64_save_memories[] = {
	N64_PAK(&runner, 1, N64_BY_PROGRAM),
	N64_PAK(&runner, 2, N64_BY_PROGRAM),
	N64_PAK(&runner, 3, N64_BY_PROGRAM),
	N64_PAK(&runner, 4, N64_BY_PROGRAM),
	N64_SRAM(&runner, probe_sram, n64_saves_read, n64_saves_write),
	N64_EEPROM(&runner, N64_BY_PROGRAM),
	N64_FLASHRAM(&runner, probe_chip, n64_saves_read, n64_saves_write),
	NULL,
};
