// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/program/ram-image.h"

#include <stdlib.h>
#include <string.h>

#define HINT_LINK	"Link it between 80010000h and 801FFFFFh."
#define HINT_LINK_ENTRY "Check ENTRY() in the linker script, or the tool that converted the file."

enum use {
	USE_NONE,
	USE_DATA,
	USE_BSS,
};

int ram_image_init(struct ram_image *image, struct format_error *error)
{
	*image = (struct ram_image){ .error = error, .low = PSX_RAM_SIZE };

	image->program = calloc(1, sizeof(*image->program));
	if (!image->program)
		return -ENOMEM;

	image->program->sp = PSX_DEFAULT_SP;

	return 0;
}

/* Called for the first byte that is placed. Most bad files are refused before that. */
static int allocate_ram(struct ram_image *image)
{
	if (image->use)
		return 0;

	image->program->ram = malloc(PSX_RAM_SIZE);
	image->use = calloc(1, PSX_RAM_SIZE);

	if (image->program->ram && image->use)
		return 0;

	return -ENOMEM;
}

void ram_image_release(struct ram_image *image)
{
	program_free(image->program);
	free(image->use);
}

static int mark_used(struct ram_image *image, uint32_t address, uint32_t size, enum use use)
{
	uint32_t start = psx_strip_kseg(address);

	if (!size)
		return 0;
	if (start >= PSX_RAM_SIZE || size > PSX_RAM_SIZE - start)
		return format_refuse(
			image->error, HINT_LINK,
			"the program %s %u bytes at %08Xh, outside the console's 2 MB of RAM",
			use == USE_BSS ? "clears" : "loads", size, address);
	if (allocate_ram(image))
		return -ENOMEM;

	for (uint32_t i = start; i < start + size; i++)
		if (image->use[i] != USE_BSS)
			image->use[i] = use;
	if (start < image->low)
		image->low = start;
	if (start + size > image->high)
		image->high = start + size;

	return 0;
}

int ram_image_add_data(struct ram_image *image, uint32_t address, const uint8_t *data,
		       uint32_t size)
{
	int err = mark_used(image, address, size, USE_DATA);

	if (!err && size)
		memcpy(image->program->ram + psx_strip_kseg(address), data, size);

	return err;
}

int ram_image_add_bss(struct ram_image *image, uint32_t address, uint32_t size)
{
	return mark_used(image, address, size, USE_BSS);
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
	uint32_t entry = image->program->entry;
	uint32_t offset = psx_strip_kseg(entry);

	if (entry % 4)
		return format_refuse(image->error, HINT_LINK_ENTRY,
				     "the entry point %08Xh is not a multiple of 4", entry);
	if (offset < PSX_RAM_SIZE && image->use[offset] == USE_BSS)
		return format_refuse(image->error, HINT_LINK_ENTRY,
				     "the entry point %08Xh is in the bss, which is cleared",
				     entry);
	if (offset >= PSX_RAM_SIZE || memcmp(image->use + offset, instruction, 4) != 0)
		return format_refuse(image->error, HINT_LINK_ENTRY,
				     "the entry point %08Xh is outside what the file loads", entry);

	return 0;
}

/* A stack grows down, so it is the word below sp that must exist. */
static int check_stack(const struct ram_image *image)
{
	static const char next[] = "Set it to 801FFF00h, or to 0 for the default.";
	uint32_t sp = image->program->sp;

	if (sp % 4)
		return format_refuse(image->error, next,
				     "the stack pointer %08Xh is not a multiple of 4", sp);
	if (psx_strip_kseg(sp - 4) >= PSX_RAM_WINDOW && !psx_in_scratchpad(sp - 4, 4))
		return format_refuse(image->error, next,
				     "the stack pointer %08Xh is outside the console's RAM", sp);

	return 0;
}

/* Counts the runs of used bytes, and stores them unless @segments is NULL. */
static size_t find_segments(const struct ram_image *image, struct program_segment *segments)
{
	size_t count = 0;

	for (uint32_t start = image->low, end; start < image->high; start = end) {
		uint8_t use = image->use[start];

		for (end = start + 1; end < image->high && image->use[end] == use; end++)
			;
		if (use == USE_NONE)
			continue;
		if (segments)
			segments[count] = (struct program_segment){
				.address = PSX_RAM + start,
				.size = end - start,
				.data = use == USE_DATA ? image->program->ram + start : NULL,
			};
		count++;
	}

	return count;
}

int ram_image_finish(struct ram_image *image, struct program **out)
{
	struct program *program = image->program;
	int err;

	program->count = find_segments(image, NULL);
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
	find_segments(image, program->segments);

	*out = program;
	image->program = NULL;

	return 0;
}
