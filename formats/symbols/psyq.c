// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * The .SYM file of Psy-Q's linker. After 8 bytes of header, each record is a 32-bit value, a tag,
 * and the fields that the tag calls for. All is little-endian, and a text has its length in front.
 */
#include "formats/bytes.h"
#include "formats/machine/psx-memory.h"
#include "formats/symbols/reader.h"

#define HEADER_SIZE 8

enum tag {
	/* Each below this is a symbol, with its name. */
	TAG_NEXT_LINE = 0x80,
	TAG_ADD_BYTE_TO_LINE = 0x82,
	TAG_ADD_HALF_TO_LINE = 0x84,
	TAG_SET_LINE = 0x86,
	TAG_SET_LINE_AND_FILE = 0x88,
	TAG_END_OF_LINES = 0x8a,
	TAG_FUNCTION = 0x8c,
	TAG_FUNCTION_END = 0x8e,
	TAG_BLOCK = 0x90,
	TAG_BLOCK_END = 0x92,
	TAG_DEFINITION = 0x94,
	TAG_DEFINITION_WITH_TYPE = 0x96,
	TAG_OVERLAY = 0x98,
	TAG_SET_OVERLAY = 0x9a,
	TAG_FUNCTION_WITH_FPU = 0x9c,
	TAG_MANGLED_NAME = 0x9e,
};

/* What a function's record tells of its stack frame, and its first line. */
#define FRAME_SIZE	    20
#define FRAME_WITH_FPU_SIZE 28

/* Of a definition. The other classes are types, members and local variables. */
#define CLASS_EXTERNAL 2
#define CLASS_STATIC   3

struct text {
	const char *at;
	size_t len;
};

struct reader {
	const uint8_t *at, *end;
	bool is_cut_off;
	struct symbols *symbols;
	uint32_t line;
	struct text function; /* the one that has begun */
	uint32_t function_start;
};

static const uint8_t *take(struct reader *reader, size_t len)
{
	const uint8_t *const start = reader->at;

	if (len > (size_t)(reader->end - start)) {
		reader->is_cut_off = true;
		return NULL;
	}
	reader->at += len;
	return start;
}

static uint32_t take_number(struct reader *reader, size_t size)
{
	const uint8_t *const bytes = take(reader, size);

	if (bytes)
		return bytes_le(bytes, size);
	return 0;
}

static struct text take_text(struct reader *reader)
{
	const size_t len = take_number(reader, 1);
	const uint8_t *const bytes = take(reader, len);

	if (!bytes)
		return (struct text){ "", 0 };
	return (struct text){ (const char *)bytes, len };
}

/* The linker also lists its constants, such as the sizes of sections. They name no place. */
static int add(struct reader *reader, struct text name, uint32_t address, uint32_t size)
{
	struct symbol symbol = { .address = address, .size = size };

	if (!name.len)
		return 0;
	if (!size && address >= PSX_SCRATCHPAD) {
		symbol.is_label = true;
		symbol.size = LABEL_UNBOUNDED;
	}
	return symbols_add(reader->symbols, name.at, name.len, symbol);
}

static int set_line(struct reader *reader, uint32_t address, uint32_t line)
{
	reader->line = line;
	return symbols_add_line(reader->symbols, address, line);
}

static int read_line_and_file(struct reader *reader, uint32_t address)
{
	const uint32_t line = take_number(reader, 4);
	const struct text file = take_text(reader);
	const int err = symbols_set_file(reader->symbols, file.at, file.len);

	if (err)
		return err;
	return set_line(reader, address, line);
}

static void read_function(struct reader *reader, uint32_t address, size_t frame_size)
{
	take(reader, frame_size);
	take_text(reader); /* its file */
	reader->function = take_text(reader);
	reader->function_start = address;
}

static int read_function_end(struct reader *reader, uint32_t address)
{
	const struct text name = reader->function;

	take(reader, 4);
	reader->function.len = 0;
	if (address < reader->function_start)
		return 0;
	return add(reader, name, reader->function_start, address - reader->function_start);
}

static int read_definition(struct reader *reader, uint32_t address, bool has_type)
{
	const uint32_t class = take_number(reader, 2);
	struct text name;
	uint32_t size;

	take(reader, 2);
	size = take_number(reader, 4);
	if (has_type) {
		take(reader, 4 * (size_t)take_number(reader, 2)); /* an array's dimensions */
		take_text(reader);
	}
	name = take_text(reader);

	if (class != CLASS_EXTERNAL && class != CLASS_STATIC)
		return 0;
	return add(reader, name, address, size);
}

static int read_record(struct reader *reader)
{
	const uint32_t value = take_number(reader, 4);
	const uint32_t tag = take_number(reader, 1);

	if (tag < TAG_NEXT_LINE)
		return add(reader, take_text(reader), value, 0);

	switch (tag) {
	case TAG_NEXT_LINE:
		return set_line(reader, value, reader->line + 1);
	case TAG_ADD_BYTE_TO_LINE:
		return set_line(reader, value, reader->line + take_number(reader, 1));
	case TAG_ADD_HALF_TO_LINE:
		return set_line(reader, value, reader->line + take_number(reader, 2));
	case TAG_SET_LINE:
		return set_line(reader, value, take_number(reader, 4));
	case TAG_SET_LINE_AND_FILE:
		return read_line_and_file(reader, value);
	case TAG_END_OF_LINES:
		return set_line(reader, value, 0);
	case TAG_FUNCTION:
		read_function(reader, value, FRAME_SIZE);
		return 0;
	case TAG_FUNCTION_WITH_FPU:
		read_function(reader, value, FRAME_WITH_FPU_SIZE);
		return 0;
	case TAG_FUNCTION_END:
		return read_function_end(reader, value);
	case TAG_BLOCK:
	case TAG_BLOCK_END:
		take(reader, 4);
		return 0;
	case TAG_DEFINITION:
	case TAG_DEFINITION_WITH_TYPE:
		return read_definition(reader, value, tag == TAG_DEFINITION_WITH_TYPE);
	case TAG_OVERLAY:
		take(reader, 8);
		return 0;
	case TAG_SET_OVERLAY:
		return 0;
	case TAG_MANGLED_NAME:
		take_text(reader);
		take_text(reader);
		return 0;
	default:
		return -EINVAL;
	}
}

int symbols_read_psyq(const uint8_t *file, size_t len, struct symbols *symbols,
		      struct format_error *error)
{
	struct reader reader = { .at = file, .end = file + len, .symbols = symbols };

	take(&reader, HEADER_SIZE);
	do {
		const size_t offset = reader.at - file;
		int err = 0;

		if (reader.at < reader.end)
			err = read_record(&reader);

		if (reader.is_cut_off)
			return format_refuse(error, "Build or copy it again.",
					     "the .SYM file is cut off");
		if (err == -EINVAL)
			return format_refuse(
				error, "Give the linker's map in its place.",
				"the .SYM file has a record of no known kind at byte %zu", offset);
		if (err)
			return err;
	} while (reader.at < reader.end);
	return 0;
}
