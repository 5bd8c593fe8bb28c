/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What program.h promises of any input, for the property test and the fuzzer. */
#ifndef TESTS_FORMATS_PROMISES_H
#define TESTS_FORMATS_PROMISES_H

#include <stdbool.h>

#include "formats/program/program.h"

static inline bool segments_are_in_order(const struct program *program)
{
	uint32_t free_from = 0x80000000;

	for (size_t i = 0; i < program->count; i++) {
		const struct program_segment *segment = &program->segments[i];

		if (!segment->size || segment->address < free_from ||
		    (uint64_t)segment->address + segment->size > 0x80200000)
			return false;
		if (i && segment->address == free_from && !segment->data == !segment[-1].data)
			return false;
		free_from = segment->address + segment->size;
	}

	return true;
}

static inline bool entry_is_loaded(const struct program *program)
{
	uint32_t entry = 0x80000000 | (program->entry & 0x1fffffff);

	for (size_t i = 0; i < program->count; i++) {
		const struct program_segment *segment = &program->segments[i];

		if (segment->data && entry - segment->address < segment->size)
			return entry % 4 == 0;
	}

	return false;
}

/* The file gives a valid program, or a refusal with cause and next step. */
static inline bool promises_hold(const uint8_t *file, size_t len)
{
	struct format_error error = { 0 };
	struct program *program;
	int err = program_parse(file, len, &program, &error);
	bool is_valid;

	if (err)
		return err == -EINVAL && !program && error.what[0] && error.next[0];

	is_valid =
		segments_are_in_order(program) && entry_is_loaded(program) && program->sp % 4 == 0;
	program_free(program);

	return is_valid;
}

#endif
