// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The N64's save memories. Our program reaches them all. The BIOS reaches two, as libcd64 has it:
 * the SRAM on the cartridge bus, and a pak through its scratch RAM while it is in its pak menu.
 *
 * The BIOS reads the SRAM by default. It writes it only for the method "stock", since its write
 * ends wherever the cable is cut.
 */
#include "daemon/cart/cd64/saves.h"
#include "daemon/cart/cd64/link.h"
#include "daemon/cart/cd64/program.h"
#include "daemon/cart/common/retry.h"
#include "formats/volume/n64/pak.h"

#define SRAM_SIZE KIB(32)

/* A pak has to cross the cable in one piece. */
#define PAK_TRIES 12

struct description {
	enum saves_memory memory;
	enum xplorer_card_kind kind;
	uint32_t unit;
};

static int run_program(struct cart *cart, enum saves_operation operation,
		       struct save_access *access)
{
	const struct description *description = access->memory->data;

	if (cart->method == XPLORER_METHOD_STOCK)
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Leave out --method.",
			    "the CD64's BIOS cannot reach %s", access->memory->title);

	access->layout.kind = description->kind;
	access->layout.write_unit = description->unit;
	return cd64_program_step(cart, operation, description->memory, access);
}

static int probe_by_program(struct cart *cart, struct save_access *access)
{
	return run_program(cart, SAVES_PROBE, access);
}

static int read_by_program(struct cart *cart, struct save_access *access)
{
	return run_program(cart, SAVES_READ, access);
}

static int write_by_program(struct cart *cart, struct save_access *access)
{
	return run_program(cart, SAVES_WRITE, access);
}

static int probe_sram(struct cart *cart, struct save_access *access)
{
	bool answers;
	const int err = cd64_bus_answers(cart, CD64_BUS, &answers);

	if (err)
		return err;
	if (!answers)
		return cd64_fail_absent(cart, access->memory);

	access->layout = (struct save_layout){ .kind = XPLORER_CARD_N64_SRAM,
					       .size = SRAM_SIZE,
					       .write_unit = SAVES_SRAM_UNIT };
	return 0;
}

static int read_sram(struct cart *cart, struct save_access *access)
{
	if (cart->method == XPLORER_METHOD_HELPER)
		return read_by_program(cart, access);
	return cart_read_all(cart, CD64_BUS + access->offset, access->bytes, access->len);
}

static int write_sram(struct cart *cart, struct save_access *access)
{
	if (cart->method != XPLORER_METHOD_STOCK)
		return write_by_program(cart, access);
	return cart_write_all(cart, CD64_BUS + access->offset, access->bytes, access->len);
}

static int probe_pak(struct cart *cart, struct save_access *access)
{
	bool has_pak;
	int err;

	if (cart->method != XPLORER_METHOD_STOCK)
		return probe_by_program(cart, access);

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
		return read_by_program(cart, access);
	return cart_read_all(cart, CD64_SCRATCH + access->offset, access->bytes, access->len);
}

static int write_pak(struct cart *cart, struct save_access *access)
{
	static const struct retry_limits limits = { .max_tries = PAK_TRIES };
	int err;

	if (cart->method != XPLORER_METHOD_STOCK)
		return write_by_program(cart, access);

	err = cd64_deliver(cart, CD64_SCRATCH, access->bytes, access->len);
	if (err == XPLORER_ERR_DAMAGED)
		fault_set(&cart->fault, ADAPTER_HINT, "the pak's image was damaged on the cable");
	return cart_retry(cart, &limits, err, ++access->phase);
}

#define MEMORY(name, what, kind_name, ...)                                                       \
	&(const struct save_memory)                                                              \
	{                                                                                        \
		.slot = XPLORER_SLOT_N64_##name, .title = what,                                  \
		.data = &(const struct description){ SAVES_##name, XPLORER_CARD_N64_##kind_name, \
						     SAVES_##kind_name##_UNIT },                 \
		__VA_ARGS__                                                                      \
	}

#define BY_PROGRAM .probe = probe_by_program, .read = read_by_program, .write = write_by_program

const struct save_memory *const cd64_save_memories[] = {
	MEMORY(PAK_1, "the pak in controller 1", PAK, .probe = probe_pak, .read = read_pak,
	       .write = write_pak),
	MEMORY(PAK_2, "the pak in controller 2", PAK, BY_PROGRAM),
	MEMORY(PAK_3, "the pak in controller 3", PAK, BY_PROGRAM),
	MEMORY(PAK_4, "the pak in controller 4", PAK, BY_PROGRAM),
	MEMORY(SRAM, "the cartridge's SRAM", SRAM, .probe = probe_sram, .read = read_sram,
	       .write = write_sram),
	MEMORY(EEPROM, "the cartridge's EEPROM", EEPROM, BY_PROGRAM),
	MEMORY(FLASHRAM, "the cartridge's FlashRAM", FLASHRAM, BY_PROGRAM),
	NULL,
};
