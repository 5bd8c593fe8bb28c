/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A failure in the words that the user will read: what happened, and what to do next. */
#ifndef DAEMON_BASE_FAULT_H
#define DAEMON_BASE_FAULT_H

#include "libclient/xplorer.h"

#define DOCTOR_HINT "`xplorer doctor` checks the cable."

struct fault {
	char what[512];
	char next[256];
};

__attribute__((format(printf, 3, 4))) void fault_set(struct fault *fault, const char *next,
						     const char *format, ...);

/* Fills in @fault, and evaluates to @error, an enum xplorer_error. */
#define fail(fault, error, next, ...) (fault_set(fault, next, __VA_ARGS__), (error))

/* Receives a diagnosis, check by check. */
struct findings {
	void (*add)(struct findings *findings, const char *check, enum xplorer_verdict verdict,
		    const char *text, const char *cure);
};

/* Returns whether the diagnosis can go on, which it can after anything but a fault. */
__attribute__((format(printf, 5, 6))) bool finding(struct findings *findings, const char *check,
						   enum xplorer_verdict verdict, const char *cure,
						   const char *format, ...);

#define found_ok(findings, check, ...)	 finding(findings, check, XPLORER_VERDICT_OK, "", __VA_ARGS__)
#define found_note(findings, check, ...) finding(findings, check, XPLORER_VERDICT_NOTE, __VA_ARGS__)
#define found_fault(findings, check, ...) \
	finding(findings, check, XPLORER_VERDICT_FAULT, __VA_ARGS__)

#endif
