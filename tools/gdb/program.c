// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/gdb/program.h"

#include <sys/param.h>

#include "formats/machine/psx-memory.h"

#define USER_RAM (PSX_RAM + PSX_KERNEL_RAM_SIZE)

/* Some linker scripts put the header of a PS-X EXE in front of the code, where the monitor is. */
#define EXE_HEADER_SIZE 0x800

/* Up to this, a write is an assignment. */
#define VARIABLE_MAX 8

const char *const gdb_symbol_names[GDB_SYMBOLS] = {
	[GDB_SYMBOL_BSS_START] = "__bss_start",
	[GDB_SYMBOL_BSS_END] = "__bss_end",
	[GDB_SYMBOL_END] = "_end",
	[GDB_SYMBOL_GP] = "_gp",
};

static void note_write(struct gdb_program *program, uint32_t start, size_t len)
{
	struct gdb_write *const next = program->writes + program->write_count;

	if (program->write_count && next[-1].end == start) {
		next[-1].end += len;
	} else if (program->write_count == GDB_WRITES_MAX) {
		next[-1].start = MIN(next[-1].start, start);
		next[-1].end = MAX(next[-1].end, start + len);
	} else {
		*next = (struct gdb_write){ start, start + len };
		program->write_count++;
	}
}

int gdb_program_write(struct xplorer *xp, struct gdb_program *program, uint32_t address,
		      const uint8_t *data, size_t len)
{
	const uint32_t start = psx_strip_kseg(address);
	size_t skipped = 0;

	if (start < PSX_KERNEL_RAM_SIZE && start >= PSX_KERNEL_RAM_SIZE - EXE_HEADER_SIZE &&
	    len > VARIABLE_MAX)
		skipped = MIN(len, PSX_KERNEL_RAM_SIZE - start);
	if (len == skipped)
		return 0;

	if (start < PSX_RAM_WINDOW)
		note_write(program, start + skipped, len - skipped);
	return xplorer_write(xp, address + skipped, data + skipped, len - skipped, 0);
}

static const struct gdb_write *find_write(const struct gdb_program *program, uint32_t start,
					  uint32_t end)
{
	for (unsigned int i = 0; i < program->write_count; i++)
		if (program->writes[i].start < psx_strip_kseg(end) &&
		    psx_strip_kseg(start) < program->writes[i].end)
			return &program->writes[i];
	return NULL;
}

bool gdb_program_is_load(const struct gdb_program *program, uint32_t pc)
{
	const struct gdb_write *write = find_write(program, pc, pc + 4);

	return write && write->end - write->start > VARIABLE_MAX;
}

/* GDB sends no bss. Without symbols that fit this load, it may be anywhere above the program. */
static void find_bss(const struct gdb_program *program, struct xplorer_loaded *loaded)
{
	const uint32_t *symbols = program->symbols;
	uint32_t start = symbols[GDB_SYMBOL_BSS_START], end = symbols[GDB_SYMBOL_BSS_END];

	if (!end)
		end = symbols[GDB_SYMBOL_END];

	if (start < USER_RAM || end < start || find_write(program, start, end)) {
		start = USER_RAM;
		for (unsigned int i = 0; i < program->write_count; i++)
			start = MAX(start, PSX_RAM + program->writes[i].end);
		end = MAX(start, PSX_DEFAULT_SP);
	}
	loaded->bss = start;
	loaded->bss_len = end - start;
}

/* A run ends the debugger's attachment. The events of all this are no news to GDB. */
static int attach_again(struct xplorer *xp)
{
	struct xplorer_event *event;
	uint32_t unused;
	int ret;

	ret = xplorer_debug_attach(xp);
	if (ret)
		return ret;

	/* This makes the daemon poll, so the stop's event has come when it returns. */
	ret = xplorer_snapshot_registers(xp, &unused, 1);
	if (ret)
		return ret;

	while ((ret = xplorer_event_next(xp, &event)) > 0)
		xplorer_event_free(event);
	return ret;
}

static int start(struct xplorer *xp, struct gdb_program *program)
{
	static const uint8_t loop[] = { 0xff, 0xff, 0x00, 0x10, 0, 0, 0, 0 }; /* 1: b 1b; nop */
	int err;

	program->write_count = 0;
	program->is_placeholder = !program->loaded.size && !program->file;
	if (program->loaded.size)
		err = xplorer_run_loaded(xp, &program->loaded, XPLORER_RUN_STOPPED);
	else if (program->file)
		err = xplorer_run(xp, program->file, program->file_len, XPLORER_RUN_STOPPED);
	else
		err = xplorer_run_at(xp, USER_RAM, loop, sizeof(loop), XPLORER_RUN_STOPPED);
	if (err)
		return err;

	program->is_fresh = true;
	return attach_again(xp);
}

int gdb_program_start_load(struct xplorer *xp, struct gdb_program *program, uint32_t pc)
{
	program->loaded = (struct xplorer_loaded){ .size = sizeof(program->loaded),
						   .entry = pc,
						   .gp = program->symbols[GDB_SYMBOL_GP],
						   .sp = PSX_DEFAULT_SP };
	find_bss(program, &program->loaded);
	return start(xp, program);
}

/* Unirom's launch.json resets after its load, and that must not lose the program. */
int gdb_program_restart(struct xplorer *xp, struct gdb_program *program)
{
	if (program->is_fresh)
		return 0;
	return start(xp, program);
}
