// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The N64's save memories. Our program reaches them all. The BIOS reaches two, as libcd64 has it:
 * the SRAM on the cartridge bus, and a pak through its scratch RAM while it is in its pak menu.
 *
 * The BIOS reads the SRAM by default. It writes it only for the method "stock", since its write
 * ends wherever the cable is cut.
 */
#include "daemon/cart/cd64/saves.h"
#include "daemon/cart/cd64/bios-write.h"
#include "daemon/cart/cd64/link.h"
#include "daemon/cart/cd64/program.h"
#include "formats/volume/n64/pak.h"

static int probe_sram(struct cart *cart, struct save_access *access)
{
	bool answers;
	const int err = cd64_bus_answers(cart, CD64_BUS, &answers);

	if (err)
		return err;
	if (!answers)
		return n64_saves_fail_absent(cart, access->memory);

	access->layout = (struct save_layout){ .kind = XPLORER_CARD_N64_SRAM,
					       .size = CD64_SRAM_SIZE,
					       .write_unit = SAVES_SRAM_UNIT };
	return 0;
}

static int read_sram(struct cart *cart, struct save_access *access)
{
	if (cart->method == XPLORER_METHOD_HELPER)
		return n64_saves_read(cart, access);
	return cart_read_all(cart, CD64_BUS + access->offset, access->bytes, access->len);
}

static int write_sram(struct cart *cart, struct save_access *access)
{
	if (cart->method != XPLORER_METHOD_STOCK)
		return n64_saves_write(cart, access);
	return cd64_bios_write_sram(cart, access);
}

static int probe_pak(struct cart *cart, struct save_access *access)
{
	bool has_pak;
	int err;

	if (cart->method != XPLORER_METHOD_STOCK)
		return n64_saves_probe(cart, access);

	err = cd64_scratch_has_pak(cart, &has_pak);
	if (err)
		return err;
	if (!has_pak)
		return fail(&cart->fault, XPLORER_ERR_NO_CARD,
			    "Choose " CD64_PAK_MENU ", or leave out --method.",
			    "the CD64's BIOS shows no pak that is formatted");

	access->layout = (struct save_layout){
		.kind = XPLORER_CARD_N64_PAK,
		.size = PAK_SIZE,
		.write_unit = PAK_SIZE,
		.warning = "only the BIOS's copy of it can be read back",
	};
	return 0;
}

static int read_pak(struct cart *cart, struct save_access *access)
{
	if (cart->method != XPLORER_METHOD_STOCK)
		return n64_saves_read(cart, access);
	return cart_read_all(cart, CD64_SCRATCH + access->offset, access->bytes, access->len);
}

static int write_pak(struct cart *cart, struct save_access *access)
{
	if (cart->method != XPLORER_METHOD_STOCK)
		return n64_saves_write(cart, access);
	return cd64_bios_write_pak(cart, access);
}

const struct save_memory *const cd64_save_memories[] = {
	N64_PAK(&cd64_runner, 1, probe_pak, read_pak, write_pak),
	N64_PAK(&cd64_runner, 2, N64_BY_PROGRAM),
	N64_PAK(&cd64_runner, 3, N64_BY_PROGRAM),
	N64_PAK(&cd64_runner, 4, N64_BY_PROGRAM),
	N64_SRAM(&cd64_runner, probe_sram, read_sram, write_sram),
	N64_EEPROM(&cd64_runner, N64_BY_PROGRAM),
	N64_FLASHRAM(&cd64_runner, N64_BY_PROGRAM),
	NULL,
};
