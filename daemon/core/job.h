/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A job is a request that is being served. It takes one step in each of its turns. */
#ifndef DAEMON_CORE_JOB_H
#define DAEMON_CORE_JOB_H

#include "protocol/message.h"

struct session;

struct job {
	struct message request;
	struct message reply;
	uint8_t *buffer;   /* holds the request's bytes, or the reply's */
	uint64_t ready_ns; /* since when it has waited for this turn */
	uint32_t turns;	   /* that it has had */
	uint32_t done;	   /* its progress, in whatever unit the step counts */
	uint32_t waits;	   /* turns that went to getting the helper ready */
};

/*
 * Returns 0 when the request is done, CART_AGAIN for another turn, or an enum xplorer_error with
 * the cart's fault filled in. Answers go into the job's reply.
 */
typedef int job_step(struct session *session, struct job *job);

enum request_flag {
	USES_CART = 1 << 0,	 /* it talks to the cart, so it waits for another client's lock */
	WAITS_FOR_LOCK = 1 << 1, /* it waits too, but its result says nothing about the console */
	TAKES_BYTES = 1 << 2,
	CONTINUES = 1 << 3, /* it does not end the session's transfer or run */
	RELEASES = 1 << 4,  /* it gives something up, so it is served even if it was cancelled */
};

/* A row of the request table. */
struct request_type {
	job_step *step;
	unsigned int words; /* any word behind these must be zero */
	uint32_t needs;	    /* the enum xplorer_capability that the cart must have, or 0 */
	unsigned int flags; /* enum request_flag */
};

/* Gives the session's job one turn, and returns as its step does. */
int job_take_turn(struct session *session);

bool job_waits_for_lock(const struct session *session);

/* The rest is for steps. Each returns 0, or an error for the step to return. */

#define job_fail(session, ...) fail(&cart_of(session)->fault, __VA_ARGS__)

int job_fail_no_memory(struct session *session);

/* For a client that is newer than the daemon. @what ends "the daemon does not know ...". */
int job_fail_unknown(struct session *session, const char *what);

/* Replaces the request's bytes by room for @size bytes of the reply. */
int job_alloc_reply(struct session *session, size_t size);

int job_check_flags(struct session *session, uint32_t flags, uint32_t known);
int job_check_not_loading(struct session *session);

/* The method holds until the end of the turn. */
int job_set_method(struct session *session, uint32_t method);

#endif
