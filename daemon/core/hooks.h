/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * How a feature plugs into the core. The core names no feature: it gets the request table and the
 * list of features as a struct registry, and calls their hooks in the order of that list.
 */
#ifndef DAEMON_CORE_HOOKS_H
#define DAEMON_CORE_HOOKS_H

#include "daemon/core/job.h"

#define FEATURES_MAX 16

struct cart;
struct worker;

/* Every member may be left out. But for open and close, hooks run on the worker's thread. */
struct feature {
	/* The core keeps this many bytes for the feature, zeroed at first. */
	size_t worker_state_size;
	size_t session_state_size;

	/* Returns 0 or -errno. Close is called even if open failed. */
	int (*open)(struct worker *worker, const char *journal);
	void (*close)(struct worker *worker);

	/* Background work, between turns. worker_schedule() asks for the next tick. */
	void (*tick)(struct worker *worker, uint64_t now);
	/* The daemon stops, and all sessions have ended. This is the last use of the cart. */
	void (*stop)(struct worker *worker);

	/* The session's job is about to have a turn. */
	void (*before_turn)(struct session *session);
	/* A tick is about to ask the console for its state or its memory. */
	void (*before_poll)(struct worker *worker);
	/* A tick is about to read this range. */
	void (*before_read)(struct worker *worker, uint32_t address, uint32_t len);

	/* The session's transfer, run or flash write is over, or it had none. */
	void (*work_end)(struct session *session);
	void (*session_end)(struct session *session);

	/* The console was rebooted or taken over, so no freeze is left. */
	void (*reset)(struct worker *worker);
	/* The console has stopped at a breakpoint of the cart's. */
	void (*breakpoint)(struct worker *worker, const uint8_t *registers, size_t len);
	/* Keeps the core from thawing the console. */
	bool (*wants_frozen)(const struct worker *worker);

	/* The enum xplorer_event_type that the feature sends. */
	uint32_t event_types;
	/* The session's subscription is about to become @types. An error refuses that. */
	int (*subscribe)(struct session *session, uint32_t types);

	/* A run is about to end whatever the console runs. */
	void (*before_run)(struct worker *worker);
	/* It has done so. */
	void (*run_begun)(struct worker *worker);

	/* A run with one of these flags is checked and started by this feature. */
	uint32_t run_flags;
	bool (*starts_runs_on)(const struct cart *cart); /* NULL: on any */
	int (*check_run)(struct session *session, const struct message *run_begin);
	int (*start_run)(struct session *session, uint32_t flags, const struct message *run_start);
};

struct registry {
	const struct request_type *requests; /* indexed by enum message_type */
	size_t request_count;
	const struct feature *const *features; /* FEATURES_MAX at most, and then NULL */
};

/* Declares @name, which points to each feature in turn. */
#define for_each_feature(name, worker)                                                          \
	for (const struct feature *const *next_ = (worker)->config.registry->features, *(name); \
	     ((name) = *next_); next_++)

/* Calls @hook of every feature that has it, with the remaining arguments. */
#define call_hooks(worker, hook, ...)                        \
	do {                                                 \
		for_each_feature(feature_, worker)           \
			if (feature_->hook)                  \
				feature_->hook(__VA_ARGS__); \
	} while (0)

/* What the core keeps for @feature, which must be in the registry. */
void *worker_state(const struct worker *worker, const struct feature *feature);
void *session_state(const struct session *session, const struct feature *feature);

/* For the core. The first two return 0 or -errno; undo them even after a failure. */
int features_open(struct worker *worker);
int features_open_session(struct session *session);
void features_close(struct worker *worker);
void features_close_session(struct session *session);
bool features_want_frozen(const struct worker *worker);

#endif
