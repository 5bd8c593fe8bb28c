/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A real xplorerd, from the same build tree as the test, on a socket of the test's own. */
#ifndef TESTS_SUPPORT_DAEMON_H
#define TESTS_SUPPORT_DAEMON_H

#include "tests/support/test.h"

#include "libclient/xplorer.h"
#include "protocol/message.h"

#include <sys/types.h>

#define FREE_RAM      0x80080000
#define FRAME_COUNTER 0x801f0030 /* of the simulator's stand-in game */

/* Only a hang takes this long, however busy the machine is. */
#define HANG_TIMEOUT_MS 120000

/* The options end in NULL. */
void start_daemon(const char *option, ...) __attribute__((sentinel));
pid_t daemon_pid(void);
const char *daemon_socket(void);

/* A path in the daemon's folder, which is removed with it. */
const char *daemon_file(const char *name);

/* Stops the daemon with SIGTERM. It must exit with 0, so a sanitizer's report fails the test. */
void stop_daemon(void);

/* A teardown: stops the daemon if the test has not, and removes its folder. */
int end_daemon(void **state);

struct xplorer *connect_client(unsigned int cart);

/* Waits for the handle's next event, by its descriptor. Returns what xplorer_event_next() did. */
int await_event(struct xplorer *xp, struct xplorer_event **event);

/* Whether the stand-in game advances between two reads. */
bool game_runs(struct xplorer *xp);
void await_game(struct xplorer *xp);

/* For talking without the library. */
int connect_raw(void);
int connect_greeted(void);
void send_raw(int fd, const struct message *m);
/* Returns false at the end of the stream. The bytes last until the next call. */
bool receive_raw(int fd, struct message *m);

#define assert_ok(xp, call)                                                    \
	do {                                                                   \
		const int ret_ = (call);                                       \
		expect(ret_ >= 0, "%s: %s", #call, xplorer_error_message(xp)); \
	} while (0)

#define assert_error(xp, call, error, words)                       \
	do {                                                       \
		assert_int_equal(call, error);                     \
		assert_contains(xplorer_error_message(xp), words); \
	} while (0)

#endif
