/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What program.h promises of any input, for the property test and the fuzzer. */
#ifndef TESTS_FORMATS_PROMISES_H
#define TESTS_FORMATS_PROMISES_H

#include <stdbool.h>
#include <string.h>

#include "formats/program/program.h"

static inline bool segments_are_in_order(const struct program *program)
{
	uint32_t free_from = 0x80000000;

	for (size_t i = 0; i < program->count; i++) {
		const struct program_segment *segment = &program->segments[i];

		if (!segment->size || segment->address < free_from ||
		    (uint64_t)segment->address + segment->size > 0x80800000)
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

static inline bool is_refusal(int err, const struct program *program,
			      const struct format_error *error)
{
	return err == -EINVAL && !program && error->what[0] && error->next[0];
}

/* Bare code is as long as its file, and the daemon checks where that ends. */
static inline bool saturn_promises_hold(const uint8_t *file, size_t len)
{
	const struct machine *saturn = &machines[MACHINE_SATURN];
	struct format_error error = { 0 };
	struct program *program;
	const int err = program_parse_for(saturn, NULL, file, len, &program, &error);
	bool is_valid;

	if (err)
		return is_refusal(err, program, &error);

	is_valid = program->count && machine_is_ram(saturn, program->entry, 2);
	for (size_t i = 0; strcmp(program->format, "binary") != 0 && i < program->count; i++)
		is_valid &= program->segments[i].data &&
			    machine_is_ram(saturn, program->segments[i].address,
					   program->segments[i].size);
	program_free(program);

	return is_valid;
}

/* The file gives a valid program, or a refusal with cause and next step. */
static inline bool promises_hold(const uint8_t *file, size_t len)
{
	struct format_error error = { 0 };
	struct program *program;
	int err = program_parse(file, len, &program, &error);
	bool is_valid;

	if (err)
		return is_refusal(err, program, &error);

	is_valid =
		segments_are_in_order(program) && entry_is_loaded(program) && program->sp % 4 == 0;
	program_free(program);

	return is_valid;
}

#endif
