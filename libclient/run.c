// SPDX-License-Identifier: LGPL-2.1-or-later
/* Starting a program: the file is read here, and the daemon gets its segments. */
#include "formats/program/program.h"
#include "libclient/handle.h"

#include <errno.h>
#include <stdlib.h>

#define RANGE_SIZE 8

_Static_assert(MACHINE_SATURN == (int)XPLORER_CONSOLE_SATURN &&
		       MACHINE_N64 == (int)XPLORER_CONSOLE_N64,
	       "the consoles go by their numbers");

/* Names every segment first, so that the daemon can refuse before it touches the console. */
static int begin(struct xplorer *xp, const struct program *program, unsigned int flags)
{
	struct message m = { MESSAGE_RUN_BEGIN, .word = { flags, xp->method } };
	uint8_t *ranges;
	size_t i;
	int err;

	m.len = program->count * RANGE_SIZE;
	if (m.len > MESSAGE_MAX_BYTES)
		return xp_fail(xp, XPLORER_ERR_LIMIT, "Convert it to a PS-X EXE.",
			       "the program has %zu separate parts, and the limit is %d",
			       program->count, MESSAGE_MAX_BYTES / RANGE_SIZE);

	m.bytes = ranges = malloc(m.len + 1);
	if (!ranges)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);
	for (i = 0; i < program->count; i++) {
		message_put32(ranges + i * RANGE_SIZE, program->segments[i].address);
		message_put32(ranges + i * RANGE_SIZE + 4, program->segments[i].size);
	}

	err = xp_ask(xp, &m);
	free(ranges);
	return err;
}

static int send_segment(struct xplorer *xp, const struct program_segment *segment, size_t *done,
			size_t total)
{
	struct message m = { MESSAGE_RUN_CLEAR, .word = { segment->address, segment->size } };
	uint32_t at, piece;
	int err = 0;

	if (!segment->data)
		return xp_ask(xp, &m);

	for (at = 0; !err && at < segment->size; at += piece) {
		piece = segment->size - at < PIECE_SIZE ? segment->size - at : PIECE_SIZE;
		m = (struct message){
			MESSAGE_RUN_LOAD, { segment->address + at }, segment->data + at, piece
		};
		*done += piece;
		err = xp_ask(xp, &m);
		if (!err)
			err = xp_advance(xp, *done, total);
	}
	return err;
}

static int send_program(struct xplorer *xp, const struct program *program, unsigned int flags)
{
	struct message start = { MESSAGE_RUN_START,
				 .word = { program->entry, program->gp, program->sp } };
	size_t done = 0, total = 0, i;
	int err;

	for (i = 0; i < program->count; i++)
		total += program->segments[i].data ? program->segments[i].size : 0;

	err = xp_advance(xp, 0, total);
	if (!err)
		err = begin(xp, program, flags);
	for (i = 0; !err && i < program->count; i++)
		err = send_segment(xp, &program->segments[i], &done, total);
	return err ? err : xp_ask(xp, &start);
}

static int run(struct xplorer *xp, const void *file, size_t len, const uint32_t *address,
	       unsigned int flags)
{
	struct format_error why;
	struct program *program;
	int err;

	err = program_parse_for(machine_find(xp->console), address, file, len, &program, &why);
	if (err)
		return xp_fail(xp, err == -ENOMEM ? XPLORER_ERR_NO_MEMORY : XPLORER_ERR_BAD_FILE,
			       why.next, "%s", why.what);

	err = send_program(xp, program, flags);
	program_free(program);
	return err;
}

int xplorer_run(struct xplorer *xp, const void *file, size_t len, unsigned int flags)
{
	return run(xp, file, len, NULL, flags);
}

int xplorer_run_at(struct xplorer *xp, uint32_t address, const void *code, size_t len,
		   unsigned int flags)
{
	return run(xp, code, len, &address, flags);
}
