/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Disturbs one write to a memory that keeps its contents: by a cut cable, by a killed daemon, and
 * by noise. Each time the memory has to be as the write promises, and the same write has to succeed
 * afterwards. The points are a sample unless XPLORER_EXHAUSTIVE is set, and the same in every run.
 */
#ifndef TESTS_SUPPORT_SWEEP_H
#define TESTS_SUPPORT_SWEEP_H

#include "tests/support/turns.h"

enum sweep_state {
	SWEEP_OLD,
	SWEEP_NEW,
	SWEEP_PARTLY, /* neither, but only bytes that the write is for have changed */
	SWEEP_HARMED,
	SWEEP_STATES
};

struct sweep {
	const char *name;
	const char *spec;  /* the simulator's keys */
	const char *noise; /* a fault key, which damages a few bytes of each write */
	enum xplorer_method method;
	uint32_t flags;
	bool may_end_partly;
	bool outlasts_noise; /* so the write must not fail */
	bool is_rebooted;    /* by the next client, as soon as the daemon lets it */
	/* NULL, or the words by which an error owns that noise may have changed other bytes. */
	const char *stray_words;
	const void *data; /* the test's */

	/* Opens @client and its rig, with a journal, and with @keys for the simulator. */
	struct client *(*open)(const struct sweep *sweep, const char *keys);
	int (*write)(struct rig *rig);
	enum sweep_state (*look)(void);
};

/* Runs three tests for each of @count @sweeps, and then @others. Returns what main() has to. */
int sweep_all(const struct sweep *sweeps, size_t count, const struct CMUnitTest *others,
	      size_t other_count);

/* The state of @len bytes @now, of which the write is for @count from @offset on. */
enum sweep_state sweep_compare(const uint8_t *now, const uint8_t *old, const uint8_t *new,
			       size_t len, size_t offset, size_t count);

#endif
