/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One row for each cart driver and adapter. tests/carts/test-every.c holds each to its word. */
#ifndef TESTS_CARTS_ROWS_H
#define TESTS_CARTS_ROWS_H

#include <stddef.h>
#include <stdint.h>

#define PROGRAM_SIZE 20480

/* The capabilities that a row states. The later ones have suites of their own. */
#define ROW_CAPABILITIES (2 * XPLORER_CAN_REBOOT_HARD - 1)

/* A file for xplorer_run(), and what must come of it. */
struct sample {
	uint8_t file[PROGRAM_SIZE + 2048];
	size_t len;
	const uint8_t *bytes; /* PROGRAM_SIZE of them, in @file or not */
	uint32_t offset;      /* of those in the simulator's "memory" file */
	uint32_t at;	      /* for xplorer_run_at(), or 0 */
};

struct row {
	const char *spec; /* of the simulator */
	const char *cart; /* as info names it */
	uint32_t can;	  /* enum xplorer_capability */
	/* 64 KB that nothing uses, and their offset in the "memory" file, or -1. */
	uint32_t ram;
	int32_t ram_offset;
	void (*make_sample)(struct sample *sample);
};

/* They end in one without a spec. */
extern const struct row rows[];

#endif
