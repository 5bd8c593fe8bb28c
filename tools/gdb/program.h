/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Starting programs for GDB: `load`, `run` and `monitor reset`. The protocol has no packet for a
 * load. It shows as a row of writes, after which the pc is in one of them.
 */
#ifndef TOOLS_GDB_PROGRAM_H
#define TOOLS_GDB_PROGRAM_H

#include "libclient/xplorer.h"

#define GDB_WRITES_MAX 64

/* What GDB is asked for. */
enum gdb_symbol {
	GDB_SYMBOL_BSS_START,
	GDB_SYMBOL_BSS_END,
	GDB_SYMBOL_END,
	GDB_SYMBOL_GP,
	GDB_SYMBOLS,
};

struct gdb_program {
	const void *file; /* of the command line, or NULL */
	size_t file_len;
	uint32_t symbols[GDB_SYMBOLS]; /* 0 for one that GDB lacks */

	struct gdb_write {
		uint32_t start, end;
	} writes[GDB_WRITES_MAX]; /* the row so far, without segment bits */
	unsigned int write_count;

	struct xplorer_loaded loaded; /* its size is 0 until a load */
	bool is_fresh;		      /* it stands at its entry point, and has not run */
	bool is_placeholder;	      /* it is our own loop, which only waits for a load */
};

extern const char *const gdb_symbol_names[GDB_SYMBOLS];

/* An int is the library's error. A start leaves the handle attached and stopped. */

int gdb_program_write(struct xplorer *xp, struct gdb_program *program, uint32_t address,
		      const uint8_t *data, size_t len);

/* Whether the writes so far are a program that starts at @pc. */
bool gdb_program_is_load(const struct gdb_program *program, uint32_t pc);
int gdb_program_start_load(struct xplorer *xp, struct gdb_program *program, uint32_t pc);

/* Starts the last load again, or else the file, or else the placeholder. */
int gdb_program_restart(struct xplorer *xp, struct gdb_program *program);

#endif
