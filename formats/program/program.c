// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/program/program.h"

#include <elf.h>
#include <stdlib.h>
#include <sys/param.h>

#include "formats/array.h"
#include "formats/bytes.h"
#include "formats/file-type.h"
#include "formats/program/ram-image.h"

#define MAGIC(text) text, sizeof(text) - 1

static const struct program_parser parsers[] = {
	{ MACHINE_PLAYSTATION, "ps-x exe", MAGIC(EXE_MAGIC), program_load_exe },
	{ MACHINE_PLAYSTATION, "ps-x exe", MAGIC(SCE_MAGIC), program_load_exe },
	{ MACHINE_PLAYSTATION, "elf", MAGIC(ELFMAG), program_load_elf },
	{ MACHINE_PLAYSTATION, "cpe", MAGIC(CPE_MAGIC), program_load_cpe },
	{ MACHINE_PLAYSTATION, "ecoff", MAGIC("\x62\x01"), program_load_ecoff },
	{ MACHINE_SATURN, "elf", MAGIC(ELFMAG), program_load_elf },
	/* No SH-2 instruction is 0500h, so bare code never begins like this. */
	{ MACHINE_SATURN, "coff", MAGIC("\x05\x00"), program_load_sh_coff },
};

/* The BIOS does not look at the signature, and some discs have none. */
static const struct program_parser unsigned_exe = { MACHINE_PLAYSTATION, "ps-x exe", MAGIC(""),
						    program_load_unsigned_exe };

const struct program_parser *program_find_parser(const struct machine *machine, const uint8_t *file,
						 size_t len)
{
	for (size_t i = 0; i < ARRAY_SIZE(parsers); i++)
		if (parsers[i].machine == machine->id &&
		    !memcmp(file, parsers[i].magic, MIN(len, parsers[i].magic_size)))
			return &parsers[i];

	return NULL;
}

int program_parse_with(const struct program_parser *parser, const uint8_t *file, size_t len,
		       struct program **out, struct format_error *error)
{
	struct ram_image image;
	int err;

	if (len < parser->magic_size)
		return format_refuse(error, HINT_COPY_AGAIN,
				     "the file is cut off: it ends inside its signature");
	if (len > PROGRAM_FILE_MAX)
		return format_refuse(error, "Strip its debug information.",
				     "the file is larger than the limit of %u MB",
				     PROGRAM_FILE_MAX >> 20);

	err = ram_image_init(&image, &machines[parser->machine], error);
	if (err)
		goto out;

	image.program->format = parser->format;
	err = parser->load(&image, file, len);
	if (!err)
		err = ram_image_finish(&image, out);
out:
	ram_image_release(&image);

	if (err == -ENOMEM)
		return format_no_memory(error);

	return err;
}

int program_parse(const void *file, size_t len, struct program **out, struct format_error *error)
{
	const struct program_parser *parser;

	*out = NULL;
	if (!len)
		return format_refuse(error, HINT_COPY_AGAIN, "the file is empty");

	parser = program_find_parser(&machines[MACHINE_PLAYSTATION], file, len);
	if (!parser && program_is_unsigned_exe(file, len) && !file_type_name(file, len))
		parser = &unsigned_exe;
	if (!parser)
		return file_type_refuse_as_program(file, len, error);

	return program_parse_with(parser, file, len, out, error);
}

void program_free(struct program *program)
{
	if (!program)
		return;

	free(program->segments);
	free(program->ram);
	free(program);
}
