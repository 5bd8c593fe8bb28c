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
	int (*parse)(struct loader *loader, const uint8_t *file, size_t len);
};

static const struct parser parsers[] = {
	{ "ps-x exe", EXE_MAGIC, loader_parse_exe },
	{ "elf", ELFMAG, loader_parse_elf },
	{ "cpe", CPE_MAGIC, loader_parse_cpe },
};

static int parse_with(const struct parser *parser, const uint8_t *file, size_t len,
		      struct program **out, struct format_error *error)
{
	struct loader loader;
	int err;

	err = loader_init(&loader, error);
	if (err)
		goto out;

	loader.program->format = parser->format;
	err = parser->parse(&loader, file, len);
	if (!err)
		err = loader_finish(&loader, out);
out:
	loader_release(&loader);

	return err == -ENOMEM ? format_no_memory(error) : err;
}

int program_parse(const void *file, size_t len, struct program **out, struct format_error *error)
{
	*out = NULL;
	if (!len)
		return format_refuse(error, NEXT_COPY_AGAIN, "the file is empty");

	for (size_t i = 0; i < sizeof(parsers) / sizeof(parsers[0]); i++) {
		const char *magic = parsers[i].magic;

		if (len < strlen(magic) && !memcmp(file, magic, len))
			return format_refuse(error, NEXT_COPY_AGAIN,
					     "the file is cut off: it ends inside its signature");
		if (!bytes_match(file, len, 0, magic))
			continue;
		if (len > PROGRAM_FILE_MAX)
			return format_refuse(error, "Strip its debug information.",
					     "the file is larger than the limit of %u MB",
					     PROGRAM_FILE_MAX >> 20);

		return parse_with(&parsers[i], file, len, out, error);
	}

	return foreign_refuse(file, len, error);
}

void program_free(struct program *program)
{
	if (!program)
		return;

	free(program->segments);
	free(program->ram);
	free(program);
}
