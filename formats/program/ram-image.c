// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/program/ram-image.h"

#include <stdlib.h>
#include <string.h>

/* The BIOS sets up an 8 MB window, in which the 2 MB repeat. */
#define RAM_WINDOW	0x800000u
#define SCRATCHPAD_BASE 0x1f800000u
#define SCRATCHPAD_SIZE 0x400u

#define NEXT_LINK	"Link it between 80010000h and 801FFFFFh."
#define NEXT_LINK_ENTRY "Check ENTRY() in the linker script, or the tool that converted the file."

enum use {
	USE_NONE,
	USE_DATA,
	USE_BSS,
};

uint32_t loader_physical(uint32_t address)
{
	return address >> 30 == 2 ? address & 0x1fffffff : address;
}

bool loader_in_scratchpad(uint32_t address, uint32_t size)
{
	return size <= SCRATCHPAD_SIZE &&
	       loader_physical(address) - SCRATCHPAD_BASE <= SCRATCHPAD_SIZE - size;
}

int loader_init(struct loader *loader, struct format_error *error)
{
	*loader = (struct loader){ .error = error, .low = RAM_SIZE };

	loader->program = calloc(1, sizeof(*loader->program));
	if (!loader->program)
		return -ENOMEM;

	loader->program->sp = PROGRAM_DEFAULT_SP;

	return 0;
}

/* Not before the first byte is placed, since most bad files never come so far. */
static int provide_ram(struct loader *loader)
{
	if (loader->use)
		return 0;

	loader->program->ram = malloc(RAM_SIZE);
	loader->use = calloc(1, RAM_SIZE);

	return loader->program->ram && loader->use ? 0 : -ENOMEM;
}

void loader_release(struct loader *loader)
{
	program_free(loader->program);
	free(loader->use);
}

static int claim(struct loader *loader, uint32_t address, uint32_t size, enum use use)
{
	uint32_t start = loader_physical(address);

	if (!size)
		return 0;
	if (start >= RAM_SIZE || size > RAM_SIZE - start)
		return format_refuse(
			loader->error, NEXT_LINK,
			"the program %s %u bytes at %08Xh, outside the console's 2 MB of RAM",
			use == USE_BSS ? "clears" : "loads", size, address);
	if (provide_ram(loader))
		return -ENOMEM;

	for (uint32_t i = start; i < start + size; i++)
		if (loader->use[i] != USE_BSS)
			loader->use[i] = use;
	if (start < loader->low)
		loader->low = start;
	if (start + size > loader->high)
		loader->high = start + size;

	return 0;
}

int loader_add_data(struct loader *loader, uint32_t address, const uint8_t *data, uint32_t size)
{
	int err = claim(loader, address, size, USE_DATA);

	if (!err && size)
		memcpy(loader->program->ram + loader_physical(address), data, size);

	return err;
}

int loader_add_bss(struct loader *loader, uint32_t address, uint32_t size)
{
	return claim(loader, address, size, USE_BSS);
}

int loader_refuse_cut_off(struct loader *loader, size_t len, uint64_t needed)
{
	return format_refuse(loader->error, NEXT_COPY_AGAIN,
			     "the file is cut off: it has %zu bytes and needs at least %llu", len,
			     (unsigned long long)needed);
}

static int check_entry(const struct loader *loader)
{
	static const uint8_t instruction[] = { USE_DATA, USE_DATA, USE_DATA, USE_DATA };
	uint32_t entry = loader->program->entry;
	uint32_t offset = loader_physical(entry);

	if (entry % 4)
		return format_refuse(loader->error, NEXT_LINK_ENTRY,
				     "the entry point %08Xh is not a multiple of 4", entry);
	if (offset < RAM_SIZE && loader->use[offset] == USE_BSS)
		return format_refuse(loader->error, NEXT_LINK_ENTRY,
				     "the entry point %08Xh is in the bss, which is cleared",
				     entry);
	if (offset >= RAM_SIZE || memcmp(loader->use + offset, instruction, 4) != 0)
		return format_refuse(loader->error, NEXT_LINK_ENTRY,
				     "the entry point %08Xh is outside what the file loads", entry);

	return 0;
}

/* A stack grows down, so it is the word below sp that must exist. */
static int check_stack(const struct loader *loader)
{
	static const char next[] = "Set it to 801FFF00h, or to 0 for the default.";
	uint32_t sp = loader->program->sp;

	if (sp % 4)
		return format_refuse(loader->error, next,
				     "the stack pointer %08Xh is not a multiple of 4", sp);
	if (loader_physical(sp - 4) >= RAM_WINDOW && !loader_in_scratchpad(sp - 4, 4))
		return format_refuse(loader->error, next,
				     "the stack pointer %08Xh is outside the console's RAM", sp);

	return 0;
}

/* Counts the runs of used bytes, and stores them if there is a place. */
static size_t find_segments(const struct loader *loader, struct program_segment *segments)
{
	size_t count = 0;

	for (uint32_t start = loader->low, end; start < loader->high; start = end) {
		uint8_t use = loader->use[start];

		for (end = start + 1; end < loader->high && loader->use[end] == use; end++)
			;
		if (use == USE_NONE)
			continue;
		if (segments)
			segments[count] = (struct program_segment){
				.address = RAM_BASE + start,
				.size = end - start,
				.data = use == USE_DATA ? loader->program->ram + start : NULL,
			};
		count++;
	}

	return count;
}

int loader_finish(struct loader *loader, struct program **out)
{
	struct program *program = loader->program;
	int err;

	program->count = find_segments(loader, NULL);
	if (!program->count)
		return format_refuse(loader->error, "Check that the linker was given the code.",
				     "the file holds nothing to load");

	err = check_entry(loader);
	if (!err)
		err = check_stack(loader);
	if (err)
		return err;

	program->segments = calloc(program->count, sizeof(*program->segments));
	if (!program->segments)
		return -ENOMEM;
	find_segments(loader, program->segments);

	*out = program;
	loader->program = NULL;

	return 0;
}
