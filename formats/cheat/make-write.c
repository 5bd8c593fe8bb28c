// SPDX-License-Identifier: LGPL-2.1-or-later
/* The codes that hold a variable at one value. */
#include "formats/cheat/types.h"

/* On a PlayStation the writes of 8 and 16 bits are the same in every family. */
static enum family family_for(const struct machine *machine)
{
	if (machine->cheats == MACHINE_CHEATS_SATURN)
		return FAMILY_SATURN;
	return FAMILY_GAMESHARK;
}

/* Of 8 or 16 bits. */
static int add_write(const struct machine *machine, uint32_t address, uint32_t size, uint32_t value,
		     struct rows *rows, struct format_error *error)
{
	const enum family family = family_for(machine);
	const struct code code = { .kind = CODE_WRITE, .size = size };
	const uint32_t prefix = code_type_for(family, &code)->prefix;
	const struct row row = { .word = prefix << 24 | machine_physical(machine, address),
				 .value = value };

	return rows_add(rows, &row, error);
}

int codes_make_write(const struct machine *machine, uint32_t address, uint32_t size, uint32_t value,
		     struct rows *rows, struct format_error *error)
{
	uint32_t step = 2;
	uint8_t bytes[4];

	if (size == 1)
		step = 1;

	if (machine->cheats == MACHINE_CHEATS_NONE) {
		format_error_set(error, "`xplorer poke` can write the value.",
				 "no cheat codes are known for the %s", machine->name);
		return -ENOTSUP;
	}
	if (!machine_is_ram(machine, address, size)) {
		format_error_set(error, "`xplorer poke` can write there.",
				 "a code reaches only RAM, not %08Xh", address);
		return -ERANGE;
	}

	machine_put_value(machine, bytes, size, value);
	for (uint32_t at = 0; at < size; at += step) {
		const uint32_t part = machine_get_value(machine, bytes + at, step);
		const int err = add_write(machine, address + at, step, part, rows, error);

		if (err)
			return err;
	}

	return 0;
}
