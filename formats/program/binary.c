// SPDX-License-Identifier: LGPL-2.1-or-later
/* Programs that are one block of bytes: bare code, and N64 ROMs. */
#include "formats/program/program.h"

#include <elf.h>
#include <stdlib.h>

#include "formats/array.h"
#include "formats/bytes.h"
#include "formats/file-type.h"
#include "formats/program/ram-image.h"

/* The header, the boot code, and something for it to start. */
#define ROM_MIN_SIZE 0x1004
#define ROM_ENTRY    8
#define ROM_MARK     0x80 /* the first byte of a big-endian ROM */
#define ROM_MARK_2   0x37

/* The second byte may be 27h too. */
#define ROM_MARK_2_OPTIONAL 0x10

/* The N64 that runs it fetches whole words. */
#define WORD 4

/* Byte N of the ROM is byte N xor @swap of the file. */
static const struct rom_order {
	const char *format;
	unsigned int swap;
} rom_orders[] = { { "z64", 0 }, { "v64", 1 }, { "n64", 3 } };

static const struct {
	size_t offset;
	const char *magic, *name;
} headers[] = {
	{ 0, EXE_MAGIC, "a PS-X EXE" },
	{ 0, SCE_MAGIC, "a PS-X EXE" },
	{ 0, CPE_MAGIC, "a PlayStation CPE file" },
	{ 0, ELFMAG, "an ELF file" },
	{ 0, "SEGA SEGASATURN", "a Saturn disc's boot sector" },
	{ 16, "SEGA SEGASATURN", "a Saturn disc image" },
};

/* What @file is if it is anything but bare code, or NULL. */
static const char *known_as(const uint8_t *file, size_t len)
{
	for (size_t i = 0; i < ARRAY_SIZE(headers); i++)
		if (bytes_match(file, len, headers[i].offset, headers[i].magic))
			return headers[i].name;

	return file_type_name(file, len);
}

/* A program of one segment, whose @size bytes are zero. */
static int make_program(const char *format, uint32_t address, size_t size, struct program **out,
			struct format_error *error)
{
	struct program *program = calloc(1, sizeof(*program));

	if (program) {
		program->segments = malloc(sizeof(*program->segments));
		program->ram = calloc(size, 1);
	}
	if (!program || !program->segments || !program->ram) {
		program_free(program);
		return format_no_memory(error);
	}

	program->format = format;
	program->entry = address;
	program->count = 1;
	program->segments[0] = (struct program_segment){ address, size, program->ram };
	*out = program;

	return 0;
}

static int parse_bare(uint32_t address, const uint8_t *file, size_t len, struct program **out,
		      struct format_error *error)
{
	const char *name = known_as(file, len);
	int err;

	if (name)
		return format_refuse(error,
				     "Give the code alone, as `objcopy -O binary` writes it.",
				     "not bare code: it looks like %s", name);

	err = make_program("binary", address, len, out, error);
	if (!err)
		memcpy((*out)->ram, file, len);

	return err;
}

/* The rest of the first word sets the bus's speed, and differs between ROMs. */
static const struct rom_order *find_order(const uint8_t *file, size_t len)
{
	for (size_t i = 0; len >= WORD && i < ARRAY_SIZE(rom_orders); i++)
		if (file[rom_orders[i].swap] == ROM_MARK &&
		    (file[1 ^ rom_orders[i].swap] | ROM_MARK_2_OPTIONAL) == ROM_MARK_2)
			return &rom_orders[i];

	return NULL;
}

static int refuse_rom(const uint8_t *file, size_t len, struct format_error *error)
{
	const char *next = "Give a .z64, .v64 or .n64 file, or bare code with --at.";
	const char *name = known_as(file, len);

	if (name)
		return format_refuse(error, next, "not an N64 ROM: it looks like %s", name);
	return format_refuse(error, next, "not an N64 ROM: it has no ROM's header");
}

static int parse_rom(const uint8_t *file, size_t len, struct program **out,
		     struct format_error *error)
{
	const struct rom_order *order = find_order(file, len);
	uint8_t *rom;
	int err;

	if (!order)
		return refuse_rom(file, len, error);
	if (len < ROM_MIN_SIZE)
		return format_refuse(error, HINT_COPY_AGAIN, "the ROM is cut off after %zu bytes",
				     len);

	err = make_program(order->format, PROGRAM_N64_ROM_ADDRESS, (len + WORD - 1) / WORD * WORD,
			   out, error);
	if (err)
		return err;

	rom = (*out)->ram;
	for (size_t i = 0; i < len; i++)
		rom[i ^ order->swap] = file[i];
	(*out)->entry = bytes_be(rom + ROM_ENTRY, WORD);

	return 0;
}

int program_parse_for(const struct machine *machine, const uint32_t *address, const void *file,
		      size_t len, struct program **out, struct format_error *error)
{
	const struct program_parser *parser;
	int err;

	*out = NULL;
	if (!address && !machine)
		return format_refuse(error, "Update the library, or name an address.",
				     "the programs of this console are not known");
	if (!address && machine->programs == MACHINE_PROGRAMS_PSX)
		return program_parse(file, len, out, error);
	if (!len)
		return format_refuse(error, HINT_COPY_AGAIN, "the file is empty");
	if (len > PROGRAM_FILE_MAX)
		return format_refuse(error, "Is it the right file?",
				     "the file is larger than the limit of %u MB",
				     PROGRAM_FILE_MAX >> 20);
	if (!address && machine->programs == MACHINE_PROGRAMS_N64_ROM)
		return parse_rom(file, len, out, error);

	if (!address) {
		parser = program_find_parser(machine, file, len);
		if (parser)
			return program_parse_with(parser, file, len, out, error);
	}

	if (address)
		err = parse_bare(*address, file, len, out, error);
	else
		err = parse_bare(machine->load_address, file, len, out, error);
	if (err)
		return err;

	if (machine)
		(*out)->sp = machine->default_sp;

	return 0;
}
