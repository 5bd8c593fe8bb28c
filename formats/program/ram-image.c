// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/program/ram-image.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#define HINT_LINK_ENTRY "Check ENTRY() in the linker script, or the tool that converted the file."

enum use {
	USE_NONE,
	USE_DATA,
	USE_BSS,
};

/* Parts may overlap, and a bss costs the file nothing. This keeps the time in bounds. */
#define PLACED_MAX (64u << 20)

#define SEGMENT_SHIFT 29

int ram_image_init(struct ram_image *image, const struct machine *machine,
		   struct format_error *error)
{
	*image = (struct ram_image){ .machine = machine, .error = error, .low = UINT32_MAX };

	image->program = calloc(1, sizeof(*image->program));
	if (!image->program)
		return -ENOMEM;

	image->program->sp = machine->default_sp;

	return 0;
}

/* Called for the first byte that is placed. Most bad files are refused before that. */
static int allocate_ram(struct ram_image *image)
{
	size_t size = 0;

	if (image->use)
		return 0;

	for (int i = 0; i < MACHINE_RAM_REGIONS; i++)
		size += image->machine->ram[i].len;
	image->program->ram = malloc(size);
	image->use = calloc(1, size);

	if (image->program->ram && image->use)
		return 0;

	return -ENOMEM;
}

void ram_image_release(struct ram_image *image)
{
	program_free(image->program);
	free(image->use);
}

/* Whether one region holds all of the range, and where that lies in the image. */
static bool locate(const struct machine *machine, uint32_t address, uint32_t size, uint32_t *offset)
{
	uint32_t base = 0;

	if (!(machine->segments & 1 << (address >> SEGMENT_SHIFT)))
		return false;

	for (int i = 0; i < MACHINE_RAM_REGIONS; i++) {
		const struct machine_region *region = &machine->ram[i];
		const uint32_t inside = machine_physical(machine, address) -
					machine_physical(machine, region->address);

		if (inside < region->len && size <= region->len - inside) {
			*offset = base + inside;
			return true;
		}
		base += region->len;
	}

	return false;
}

static int refuse_outside(struct ram_image *image, uint32_t address, uint32_t size, enum use use)
{
	const struct machine_region *usual = &image->machine->game_ram;
	char next[sizeof(image->error->next)];
	const char *verb = "loads";

	snprintf(next, sizeof(next), "Link it between %08Xh and %08Xh.", usual->address,
		 usual->address + usual->len - 1);

	if (use == USE_BSS)
		verb = "clears";
	return format_refuse(image->error, next,
			     "the program %s %u bytes at %08Xh, outside the console's RAM", verb,
			     size, address);
}

/* @size is not 0. */
static int mark_used(struct ram_image *image, uint32_t address, uint32_t size, enum use use,
		     uint32_t *offset)
{
	uint32_t start;

	if (!locate(image->machine, address, size, &start))
		return refuse_outside(image, address, size, use);

	image->placed += size;
	if (image->placed > PLACED_MAX)
		return format_refuse(image->error, "Check the linker script.",
				     "the program's parts overlap, and add up to more than %u MB",
				     PLACED_MAX >> 20);
	if (allocate_ram(image))
		return -ENOMEM;

	for (uint32_t i = start; i < start + size; i++)
		if (image->use[i] != USE_BSS)
			image->use[i] = use;
	if (start < image->low)
		image->low = start;
	if (start + size > image->high)
		image->high = start + size;
	*offset = start;

	return 0;
}

int ram_image_add_data(struct ram_image *image, uint32_t address, const uint8_t *data,
		       uint32_t size)
{
	uint32_t offset;
	int err;

	if (!size)
		return 0;

	err = mark_used(image, address, size, USE_DATA, &offset);
	if (err)
		return err;

	memcpy(image->program->ram + offset, data, size);

	return 0;
}

/*
 * A Saturn's BIOS loads bare code, so its programs clear their own bss. Clearing it here could only
 * hit the cart's firmware while that still runs.
 */
int ram_image_add_bss(struct ram_image *image, uint32_t address, uint32_t size)
{
	uint32_t offset;

	if (!size || image->machine->programs == MACHINE_PROGRAMS_BARE)
		return 0;

	return mark_used(image, address, size, USE_BSS, &offset);
}

int ram_image_refuse_foreign(struct ram_image *image, const char *next, const char *what)
{
	return format_refuse(image->error, next, "not a %s program: it is %s", image->machine->name,
			     what);
}

int ram_image_refuse_cut_off(struct ram_image *image, size_t len, uint64_t needed)
{
	return format_refuse(image->error, HINT_COPY_AGAIN,
			     "the file is cut off: it has %zu bytes and needs at least %llu", len,
			     (unsigned long long)needed);
}

static int check_entry(const struct ram_image *image)
{
	static const uint8_t instruction[] = { USE_DATA, USE_DATA, USE_DATA, USE_DATA };
	const uint32_t entry = image->program->entry, size = image->machine->code_alignment;
	uint32_t offset = 0;
	const bool is_in_ram = locate(image->machine, entry, size, &offset);

	if (entry % size)
		return format_refuse(image->error, HINT_LINK_ENTRY,
				     "the entry point %08Xh is not a multiple of %u", entry, size);
	if (is_in_ram && image->use[offset] == USE_BSS)
		return format_refuse(image->error, HINT_LINK_ENTRY,
				     "the entry point %08Xh is in the bss, which is cleared",
				     entry);
	if (!is_in_ram || memcmp(image->use + offset, instruction, size) != 0)
		return format_refuse(image->error, HINT_LINK_ENTRY,
				     "the entry point %08Xh is outside what the file loads", entry);

	return 0;
}

/* A stack grows down, so it is the word below sp that must exist. */
static int check_stack(const struct ram_image *image)
{
	static const char next[] = "Set it to 801FFF00h, or to 0 for the default.";
	uint32_t sp = image->program->sp;

	if (!image->machine->default_sp)
		return 0;
	if (sp % 4)
		return format_refuse(image->error, next,
				     "the stack pointer %08Xh is not a multiple of 4", sp);
	if (psx_strip_kseg(sp - 4) >= PSX_RAM_WINDOW && !psx_in_scratchpad(sp - 4, 4))
		return format_refuse(image->error, next,
				     "the stack pointer %08Xh is outside the console's RAM", sp);

	return 0;
}

/* Adds the runs of used bytes in @region, which lies at @base, to the count and to any array. */
static void find_in_region(const struct ram_image *image, const struct machine_region *region,
			   uint32_t base, struct program *program)
{
	const uint32_t limit = MIN(image->high, base + region->len);

	for (uint32_t start = MAX(image->low, base), end; start < limit; start = end) {
		uint8_t use = image->use[start];
		uint8_t *data = NULL;

		for (end = start + 1; end < limit && image->use[end] == use; end++)
			;
		if (use == USE_NONE)
			continue;
		if (use == USE_DATA)
			data = program->ram + start;
		if (program->segments)
			program->segments[program->count] = (struct program_segment){
				.address = region->address + (start - base),
				.size = end - start,
				.data = data,
			};
		program->count++;
	}
}

static void find_segments(const struct ram_image *image, struct program *program)
{
	uint32_t base = 0;

	program->count = 0;
	for (int i = 0; i < MACHINE_RAM_REGIONS; i++) {
		find_in_region(image, &image->machine->ram[i], base, program);
		base += image->machine->ram[i].len;
	}
}

int ram_image_finish(struct ram_image *image, struct program **out)
{
	struct program *program = image->program;
	int err;

	find_segments(image, program);
	if (!program->count)
		return format_refuse(image->error, "Check that the linker was given the code.",
				     "the file holds nothing to load");

	err = check_entry(image);
	if (!err)
		err = check_stack(image);
	if (err)
		return err;

	program->segments = calloc(program->count, sizeof(*program->segments));
	if (!program->segments)
		return -ENOMEM;
	find_segments(image, program);

	*out = program;
	image->program = NULL;

	return 0;
}
