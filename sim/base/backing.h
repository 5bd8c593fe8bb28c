/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The files behind cards, saves and flash. None stays open:
 * any process may be the next to write.
 */
#ifndef SIM_BASE_BACKING_H
#define SIM_BASE_BACKING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct sim;
struct sim_spec;

struct sim_backing {
	const char *key; /* of the SPEC */
	char *path;	 /* PATH_MAX bytes */
	uint8_t *bytes;
	size_t size;
};

/* Returns 0, or -1 with the reason in @why if two of the spec's keys name one file. */
int sim_backing_check_apart(const struct sim_spec *spec, char *why, size_t why_size);

/* Reads the file, and makes its path absolute. Returns 0, or -1 with the reason in @why. */
int sim_backing_load(const struct sim_backing *backing, bool *is_empty, char *why, size_t why_size);

/* Writes a part of @bytes to the same place in @path, if there is one. */
void sim_backing_store(struct sim *sim, const char *path, const uint8_t *bytes, size_t offset,
		       size_t size);

#endif
