// SPDX-License-Identifier: LGPL-2.1-or-later
/* Starting a program: the file is read here, and the daemon gets its segments. */
#include "formats/program/arguments.h"
#include "libclient/handle.h"
#include "protocol/segments.h"

#include <errno.h>
#include <stdlib.h>

_Static_assert(MACHINE_SATURN == (int)XPLORER_CONSOLE_SATURN &&
		       MACHINE_N64 == (int)XPLORER_CONSOLE_N64,
	       "the consoles go by their numbers");

/* Names every segment first, so that the daemon can refuse before it touches the console. */
static int send_begin(struct xplorer *xp, const struct program *program, unsigned int flags)
{
	struct message m = { MESSAGE_RUN_BEGIN,
			     .word = { [RUN_BEGIN_FLAGS] = flags, [RUN_BEGIN_METHOD] = xp->method },
			     .len = program->count * SEGMENT_ENTRY_SIZE };
	uint8_t *list;
	int err;

	if (m.len > MESSAGE_MAX_BYTES)
		return xp_fail(xp, XPLORER_ERR_LIMIT, "Convert it to a PS-X EXE.",
			       "the program has %zu separate parts, and the limit is %d",
			       program->count, MESSAGE_MAX_BYTES / SEGMENT_ENTRY_SIZE);

	list = malloc(m.len + 1);
	if (!list)
		return xp_fail_plainly(xp, XPLORER_ERR_NO_MEMORY);
	for (size_t i = 0; i < program->count; i++)
		segment_put(list, i, program->segments[i].address, program->segments[i].size);

	m.bytes = list;
	err = xp_ask(xp, &m);
	free(list);
	return err;
}

static int send_zeros(struct xplorer *xp, const struct program_segment *segment)
{
	struct message m = { MESSAGE_RUN_CLEAR, .word = { [RUN_CLEAR_ADDRESS] = segment->address,
							  [RUN_CLEAR_LENGTH] = segment->size } };

	return xp_ask(xp, &m);
}

static int send_data(struct xplorer *xp, const struct program_segment *segment, size_t *done,
		     size_t total)
{
	struct message m;
	uint32_t piece;
	int err;

	for (uint32_t at = 0; at < segment->size; at += piece) {
		piece = MIN(segment->size - at, RUN_PIECE_SIZE);
		m = (struct message){ MESSAGE_RUN_LOAD,
				      .word = { [RUN_LOAD_ADDRESS] = segment->address + at },
				      .bytes = segment->data + at, .len = piece };
		err = xp_ask(xp, &m);
		if (err)
			return err;

		*done += piece;
		err = xp_advance(xp, *done, total);
		if (err)
			return err;
	}
	return 0;
}

static int send_program(struct xplorer *xp, const struct program *program, unsigned int flags)
{
	struct message start = { MESSAGE_RUN_START, .word = { [RUN_START_PC] = program->entry,
							      [RUN_START_GP] = program->gp,
							      [RUN_START_SP] = program->sp } };
	size_t done = 0, total = 0;
	int err;

	for (size_t i = 0; i < program->count; i++)
		if (program->segments[i].data)
			total += program->segments[i].size;

	err = xp_advance(xp, 0, total);
	if (err)
		return err;

	err = send_begin(xp, program, flags);
	if (err)
		return err;

	for (size_t i = 0; i < program->count; i++) {
		if (program->segments[i].data)
			err = send_data(xp, &program->segments[i], &done, total);
		else
			err = send_zeros(xp, &program->segments[i]);
		if (err)
			return err;
	}
	return xp_ask(xp, &start);
}

/* Only the daemon can tell whether a stack above 2 MB is in a mirror. */
static int send_with_arguments(struct xplorer *xp, struct program *program, unsigned int flags)
{
	const int err = send_program(xp, program, flags);

	if (err != XPLORER_ERR_RANGE || !program_move_arguments_to_mirror(program))
		return err;
	return send_program(xp, program, flags);
}

static int run(struct xplorer *xp, const void *file, size_t len, const uint32_t *address,
	       const char *const *argv, unsigned int flags)
{
	uint8_t arguments[PROGRAM_ARGUMENTS_MAX];
	struct program *program = NULL;
	struct format_error why;
	int err;

	err = program_parse_for(machine_find(xp->console), address, file, len, &program, &why);
	if (!err && argv)
		err = program_add_arguments(program, argv, arguments, &why);

	if (err == -ENOMEM)
		err = xp_fail(xp, XPLORER_ERR_NO_MEMORY, why.next, "%s", why.what);
	else if (err)
		err = xp_fail(xp, XPLORER_ERR_BAD_FILE, why.next, "%s", why.what);
	else if (argv)
		err = send_with_arguments(xp, program, flags);
	else
		err = send_program(xp, program, flags);
	program_free(program);
	return err;
}

int xplorer_run(struct xplorer *xp, const void *file, size_t len, unsigned int flags)
{
	return run(xp, file, len, NULL, NULL, flags);
}

int xplorer_run_with_arguments(struct xplorer *xp, const void *file, size_t len,
			       const char *const *argv, unsigned int flags)
{
	if (xp->console != XPLORER_CONSOLE_PLAYSTATION)
		return xp_fail(xp, XPLORER_ERR_UNSUPPORTED, "Leave them out.",
			       "only a PlayStation's program takes arguments");
	return run(xp, file, len, NULL, argv, flags);
}

int xplorer_run_at(struct xplorer *xp, uint32_t address, const void *code, size_t len,
		   unsigned int flags)
{
	return run(xp, code, len, &address, NULL, flags);
}

int xplorer_run_loaded(struct xplorer *xp, const struct xplorer_loaded *loaded, unsigned int flags)
{
	struct program_segment bss;
	struct program program;

	if (loaded->size < sizeof(*loaded))
		return xp_fail(xp, XPLORER_ERR_INVALID, "", "the structure's size is not set");

	bss = (struct program_segment){ loaded->bss, loaded->bss_len, NULL };
	program = (struct program){
		.entry = loaded->entry, .gp = loaded->gp, .sp = loaded->sp, .segments = &bss
	};
	if (loaded->bss_len)
		program.count = 1;
	return send_program(xp, &program, flags);
}
