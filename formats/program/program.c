// SPDX-License-Identifier: LGPL-2.1-or-later
#include "formats/program/program.h"

#include <elf.h>
#include <stdlib.h>

#include "formats/bytes.h"
#include "formats/file-type.h"
#include "formats/program/ram-image.h"

struct parser {
	const char *format;
	const char *magic;
	int (*parse)(struct ram_image *image, const uint8_t *file, size_t len);
};

static const struct parser parsers[] = {
	{ "ps-x exe", EXE_MAGIC, program_load_exe },
	{ "elf", ELFMAG, program_load_elf },
	{ "cpe", CPE_MAGIC, program_load_cpe },
};

static int parse_with(const struct parser *parser, const uint8_t *file, size_t len,
		      struct program **out, struct format_error *error)
{
	struct ram_image image;
	int err;

	err = ram_image_init(&image, error);
	if (err)
		goto out;

	image.program->format = parser->format;
	err = parser->parse(&image, file, len);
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
	*out = NULL;
	if (!len)
		return format_refuse(error, HINT_COPY_AGAIN, "the file is empty");

	for (size_t i = 0; i < sizeof(parsers) / sizeof(parsers[0]); i++) {
		const char *magic = parsers[i].magic;

		if (len < strlen(magic) && !memcmp(file, magic, len))
			return format_refuse(error, HINT_COPY_AGAIN,
					     "the file is cut off: it ends inside its signature");
		if (!bytes_match(file, len, 0, magic))
			continue;
		if (len > PROGRAM_FILE_MAX)
			return format_refuse(error, "Strip its debug information.",
					     "the file is larger than the limit of %u MB",
					     PROGRAM_FILE_MAX >> 20);

		return parse_with(&parsers[i], file, len, out, error);
	}

	return file_type_refuse_as_program(file, len, error);
}

void program_free(struct program *program)
{
	if (!program)
		return;

	free(program->segments);
	free(program->ram);
	free(program);
}
